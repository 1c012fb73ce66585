"""Times two builds of uc in turn on every case in some folders, and compares their least times."""

from pathlib import Path

from runs import find_cases, geometric_mean, label, parser, print_header, print_row, run_uc, show


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("other", help="the binary to compare with")
    arguments.add_argument("cases", type=Path, nargs="+", help="cases, or folders of them")
    arguments.add_argument("--gap", type=float, default=1e-3)
    arguments.add_argument("--time-limit", type=float, default=60.0)
    arguments.add_argument("--repeats", type=int, default=3)
    args = arguments.parse_args()
    flags = ["--gap", str(args.gap), "--time-limit", str(args.time_limit)]
    print_header("Case", "gap", "other's gap", "s", "other's s", "ratio")
    ratios = []
    for case in find_cases(args.cases):
        rounds = [
            [run_uc(binary, case, args.threads, flags) for binary in (args.uc, args.other)]
            for _ in range(args.repeats)
        ]
        ours, theirs = (
            min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)
        )
        ratios.append(ours.seconds / theirs.seconds)
        gaps = [show(run.gap(), ".3%") for run in (ours, theirs)]
        times = [f"{run.seconds:.2f}" for run in (ours, theirs)]
        print_row(label(case), *gaps, *times, f"{ratios[-1]:.2f}")
    print(f"\nGeometric mean of {len(ratios)} ratios: {geometric_mean(ratios):.3f}")


if __name__ == "__main__":
    main()
