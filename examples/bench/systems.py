"""Times uc on files of UnitCommitment.jl or case folders, and on some days of RTS-GMLC."""

import argparse
import gzip
import json
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from pathlib import Path

from runs import (
    Run,
    export,
    find_cases,
    label,
    parser,
    print_header,
    print_row,
    run_peer,
    run_uc,
    show,
)

# Each is a factor on every load, and the hours by which the day begins later.
OTHER_LOADS = ((0.88, 0), (1.06, 0), (0.96, 5))


def figures(run: Run) -> list[str]:
    return [show(run.cost, ",.2f"), show(run.gap(), ".3%"), f"{run.seconds:.1f}"]


def report(args: argparse.Namespace, name: str, case: Path, days: Sequence[str] = ()) -> None:
    limits = ["--gap", str(args.gap), "--time-limit", str(args.time_limit)]
    run = run_uc(args.uc, case, args.threads, [*days, *limits])
    cells = [*figures(run), f"{run.peak_mb:.0f}"]
    if args.highs:
        with tempfile.TemporaryDirectory() as folder:
            try:
                mps = export(args.uc, case, Path(folder) / "case.mps", days)
            except subprocess.CalledProcessError as error:
                cells += [error.stderr.decode().splitlines()[-1], "", ""]
            else:
                cells += figures(run_peer("highs", mps, args.threads, args.gap, args.time_limit))
    print_row(name, *cells)


def with_other_load(case: Path, factor: float, hours: int, out: Path) -> Path:
    """The hours that the horizon gains at its end repeat those of a day before."""
    given = json.loads(gzip.decompress(case.read_bytes()))
    for bus in given["Buses"].values():
        load = bus["Load (MW)"]
        if isinstance(load, list):
            bus["Load (MW)"] = [round(factor * mw, 5) for mw in load[hours:] + load[-24:][:hours]]
        else:
            bus["Load (MW)"] = factor * load
    out.write_text(json.dumps(given))
    return out


def first_days(args: argparse.Namespace) -> Iterator[date]:
    if args.all_year:
        yield from (date(2020, 1, 1) + timedelta(k * args.days) for k in range(366 // args.days))
    else:
        yield from (date(2020, month, 6) for month in range(1, 13))


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="*", help="files, or folders of them")
    arguments.add_argument("--other-loads", action="store_true", help="in each .json.gz file")
    arguments.add_argument("--rts-gmlc", type=Path, help="its folder")
    arguments.add_argument("--days", type=int, default=2, help="from the 6th of each month")
    arguments.add_argument("--all-year", action="store_true", help="or one run after the other")
    arguments.add_argument("--highs", action="store_true", help="also solve the export with it")
    arguments.add_argument("--gap", type=float, default=0.001)
    arguments.add_argument("--time-limit", type=float, default=180)
    args = arguments.parse_args()
    peer = ["HiGHS's cost", "its gap", "its seconds"] if args.highs else []
    print_header("Case", "cost", "proven gap", "seconds", "MB", *peer)
    for case in find_cases(args.cases):
        if not args.other_loads:
            report(args, label(case), case)
        for factor, hours in OTHER_LOADS if args.other_loads else ():
            with tempfile.TemporaryDirectory() as folder:
                other = with_other_load(case, factor, hours, Path(folder) / "case.json")
                report(args, f"{label(case)} × {factor}, {hours} h later", other)
    for first in first_days(args) if args.rts_gmlc else ():
        days = ["--from", str(first), "--to", str(first + timedelta(args.days - 1))]
        report(args, str(first), args.rts_gmlc, days)


if __name__ == "__main__":
    main()
