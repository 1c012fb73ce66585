"""Times uc on pglib-uc cases, and on each with ten times the units, periods and scenarios."""

import json
import random
import tempfile
from pathlib import Path

from generate import more_periods, more_units, scenarios
from runs import Run, find_cases, label, parser, print_header, print_row, run_uc


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="+", help="pglib-uc .json files")
    arguments.add_argument("--gap", default="0.005")
    args = arguments.parse_args()

    def run(case: Path) -> Run:
        return run_uc(args.uc, case, args.threads, ["--gap", args.gap])

    print_header("Case", "as given", "10× units", "10× periods", "10 scenarios")
    for case in find_cases(args.cases):
        # The short run is the noisier, so it is the median of three.
        base = sorted((run(case) for _ in range(3)), key=lambda run: run.seconds)[1]
        cells = [f"{base.seconds:.2f} s, {base.peak_mb:.0f} MB"]
        given = json.loads(case.read_text())
        with tempfile.TemporaryDirectory() as folder:
            units, periods, uncertain = (Path(folder) / it for it in ("u.json", "p.json", "s"))
            units.write_text(json.dumps(more_units(given, 10, random.Random(1))))
            periods.write_text(json.dumps(more_periods(given, 10)))
            scenarios(args.uc, case, 10, uncertain, random.Random(1))
            for large in map(run, (units, periods, uncertain)):
                time, memory = large.seconds / base.seconds, large.peak_mb / base.peak_mb
                at_least = "" if large.proven else "≥ "
                cells.append(f"{at_least}{time:.1f}× time, {memory:.1f}× memory")
        print_row(label(case), *cells)


if __name__ == "__main__":
    main()
