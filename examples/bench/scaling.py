"""Times uc on pglib-uc cases, and on each with ten times the units and ten times the periods."""

import json
import random
import tempfile
from pathlib import Path

from generate import more_periods, more_units
from runs import Run, find_cases, label, parser, print_header, print_row, run_uc


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="+", help="pglib-uc .json files")
    arguments.add_argument("--gap", default="0.005")
    args = arguments.parse_args()

    def run(case: Path) -> Run:
        return run_uc(args.uc, case, args.threads, ["--gap", args.gap])

    print_header("Case", "as given", "10× units", "10× periods")
    for case in find_cases(args.cases):
        # The short run is the noisier, so it is the median of three.
        base = sorted((run(case) for _ in range(3)), key=lambda run: run.seconds)[1]
        cells = [f"{base.seconds:.2f} s, {base.peak_mb:.0f} MB"]
        given = json.loads(case.read_text())
        for larger in (more_units(given, 10, random.Random(1)), more_periods(given, 10)):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "larger.json"
                path.write_text(json.dumps(larger))
                large = run(path)
            time, memory = large.seconds / base.seconds, large.peak_mb / base.peak_mb
            cells.append(f"{'' if large.proven else '≥ '}{time:.1f}× time, {memory:.1f}× memory")
        print_row(label(case), *cells)


if __name__ == "__main__":
    main()
