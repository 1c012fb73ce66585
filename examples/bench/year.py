"""Rolls through RTS-GMLC's year, 24 + 24 hours at a time, and prints its energy by type."""

from pathlib import Path

from runs import measure, parser, print_header, print_row


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("rts_gmlc", type=Path, help="its folder")
    arguments.add_argument("--gap", default="0.005")
    args = arguments.parse_args()
    flags = ["--horizon", "24", "--lookahead", "24", "--gap", args.gap, "--format", "json"]
    command = [args.uc, "solve", str(args.rts_gmlc), *flags, "--threads", str(args.threads)]
    result, seconds, peak_mb = measure(command)
    windows = result["horizons"]
    proven = sum(window["status"] == "optimal" for window in windows)
    slowest = max(window["seconds"] for window in windows)
    print(
        f"{proven} of {len(windows)} windows prove the gap, and the slowest takes {slowest:.1f} s."
    )
    print(f"In all {seconds:.0f} s and {peak_mb:.0f} MB. The costs are {result['costs']}.\n")
    print_header("Type", "GWh")
    for name, totals in result["types"].items():
        print_row(name, f"{totals['energy_mwh'] / 1000:,.0f}")


if __name__ == "__main__":
    main()
