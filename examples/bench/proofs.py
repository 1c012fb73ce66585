"""Times uc alone to each of some gaps, on every case in some folders."""

from pathlib import Path

from runs import (
    Run,
    find_cases,
    geometric_mean,
    label,
    parser,
    print_header,
    print_row,
    run_uc,
    show,
)


def seconds(run: Run) -> str:
    """The time to the gap, or the gap that the time limit left."""
    return f"{run.seconds:.2f}" if run.proven else f"{show(run.gap(), '.3%')} left"


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="+", help="cases, or folders of them")
    arguments.add_argument("--gaps", type=float, nargs="+", default=[1e-3, 1e-4])
    arguments.add_argument("--time-limit", default="30")
    args = arguments.parse_args()
    names = [f"{100 * gap:g}%" for gap in args.gaps]
    print_header("Case", "cost", *(f"s to {name}" for name in names), "least cost", "MB")
    rows: list[list[Run]] = []
    for case in find_cases(args.cases):
        flags = [["--gap", str(gap), "--time-limit", args.time_limit] for gap in args.gaps]
        runs = [run_uc(args.uc, case, args.threads, own) for own in flags]
        least = min((run.cost for run in runs if run.cost is not None), default=None)
        peak = f"{max(run.peak_mb for run in runs):.0f}"
        costs = [show(cost, ",.2f") for cost in (runs[0].cost, least)]
        print_row(label(case), costs[0], *map(seconds, runs), costs[1], peak)
        rows.append(runs)
    print()
    for name, column in zip(names, zip(*rows, strict=True), strict=True):
        times = [run.seconds for run in column]
        print(
            f"{name}: proven on {sum(run.proven for run in column)} of {len(column)}, in",
            f"{geometric_mean(times):.2f} s in the geometric mean and {max(times):.2f} s at most.",
        )


if __name__ == "__main__":
    main()
