"""Runs uc and HiGHS, one after the other, on every case in some folders.

Both get the same threads and gap. HiGHS gets uc's tight formulation, which must be linear.
"""

import tempfile
from pathlib import Path

from runs import (
    Run,
    export,
    find_cases,
    geometric_mean,
    label,
    parser,
    print_header,
    print_row,
    run_peer,
    run_uc,
    show,
)


def cells(run: Run, good_cost: float) -> list[str]:
    early = run.seconds_to(good_cost)
    return [
        show(run.cost, ",.2f"),
        show(run.bound, ",.2f"),
        f"≥ {run.seconds:.0f}" if early is None else f"{early:.2f}",
        f"{run.seconds:.2f}" if run.proven else f"≥ {run.seconds:.0f}",
        f"{run.peak_mb:.0f}",
    ]


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="+", help="cases, or folders of them")
    arguments.add_argument("--gap", type=float, default=1e-3)
    arguments.add_argument("--time-limit", type=float, default=120.0, help="for each solver")
    args = arguments.parse_args()
    columns = ("cost", "bound", "s to 1%", "s to gap", "MB")
    print_header("Case", "Solver", *columns, "speed-up")
    speedups, capped = [], False
    for case in find_cases(args.cases):
        flags = ["--gap", str(args.gap), "--time-limit", str(args.time_limit)]
        ours = run_uc(args.uc, case, args.threads, flags)
        with tempfile.TemporaryDirectory() as folder:
            mps = export(args.uc, case, Path(folder) / "case.mps")
            theirs = run_peer("highs", mps, args.threads, args.gap, args.time_limit)
        best = min((run.cost for run in (ours, theirs) if run.cost is not None), default=0.0)
        good_cost, speedup = best + 0.01 * abs(best), theirs.seconds / ours.seconds
        sign = "≤ " if not ours.proven else "" if theirs.proven else "≥ "
        ratio = f"{sign}{speedup:.1f}×" if ours.proven or theirs.proven else "unknown"
        print_row(label(case), "uc", *cells(ours, good_cost), ratio)
        print_row("", "HiGHS", *cells(theirs, good_cost), "")
        speedups.append(speedup if ours.proven else None)
        capped |= not theirs.proven
    known = [speedup for speedup in speedups if speedup is not None]
    if known:
        mean = f"{'at least ' if capped else ''}{geometric_mean(known):.0f}×"
        print(f"\nGeometric mean: {mean}. uc proves the gap on {len(known)} of {len(speedups)}.")


if __name__ == "__main__":
    main()
