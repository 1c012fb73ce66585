"""Shows what each stage of the default method earns, by leaving it out."""

from pathlib import Path

from runs import Run, find_cases, geometric_mean, parser, print_header, print_row, run_uc

STAGES = (
    *("bundle", "continuation", "annealing", "neighbourhoods"),
    *("counts", "cuts", "dives", "branching"),
)


def mean_gap(runs: list[Run], costs: list[float | None]) -> str:
    """The mean distance of these costs from the runs' final bounds."""
    pairs = [(cost, run.bound) for run, cost in zip(runs, costs, strict=True)]
    gaps = [1 - bound / cost for cost, bound in pairs if cost and bound is not None]
    return f"{sum(gaps) / len(gaps):.3%}" if len(gaps) == len(runs) else "no schedule"


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="+", help="cases, or folders of them")
    arguments.add_argument("--gap", default="0.001")
    arguments.add_argument("--time-limit", default="10")
    args = arguments.parse_args()
    cases = find_cases(args.cases)
    print_header("Left out", "gap proven", "seconds", "first schedule's gap", "final gap")
    for stage in ("nothing", *STAGES):
        flags = ["--gap", args.gap, "--time-limit", args.time_limit]
        flags += ["--without", stage] if stage in STAGES else []
        runs = [run_uc(args.uc, case, args.threads, flags) for case in cases]
        print_row(
            stage,
            f"{sum(run.proven for run in runs)} of {len(runs)}",
            f"{geometric_mean([run.seconds for run in runs]):.2f}",
            mean_gap(runs, [run.found[0][1] if run.found else None for run in runs]),
            mean_gap(runs, [run.cost for run in runs]),
        )


if __name__ == "__main__":
    main()
