"""Times uc on files of UnitCommitment.jl, and on some days from each month of RTS-GMLC."""

from pathlib import Path

from runs import Run, find_cases, label, parser, print_header, print_row, run_uc, show


def report(name: str, run: Run) -> None:
    figures = [show(run.cost, ",.2f"), show(run.gap(), ".3%"), f"{run.seconds:.1f}"]
    print_row(name, *figures, f"{run.peak_mb:.0f}")


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="*", help="files, or folders of them")
    arguments.add_argument("--rts-gmlc", type=Path, help="its folder")
    arguments.add_argument("--days", type=int, default=2, help="from the 6th of each month")
    arguments.add_argument("--gap", default="0.001")
    arguments.add_argument("--time-limit", default="180")
    args = arguments.parse_args()
    flags = ["--gap", args.gap, "--time-limit", args.time_limit]
    print_header("Case", "cost", "proven gap", "seconds", "MB")
    for case in find_cases(args.cases):
        report(label(case), run_uc(args.uc, case, args.threads, flags))
    for month in range(1, 13) if args.rts_gmlc else ():
        days = ["--from", f"2020-{month:02}-06", "--to", f"2020-{month:02}-{5 + args.days:02}"]
        report(days[1], run_uc(args.uc, args.rts_gmlc, args.threads, days + flags))


if __name__ == "__main__":
    main()
