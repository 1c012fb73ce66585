"""Times each rts_gmlc day beside itself with three reserve products, a budget and a battery."""

import csv
import json
import subprocess
import tempfile
from pathlib import Path

from generate import write_table
from runs import find_cases, geometric_mean, label, parser, print_header, print_row, run_uc, show

# Name, direction, minutes, share of the demand, and the product that it counts towards.
PRODUCTS = (
    ("spinning", "up", 10, 0.03, ""),
    ("regulation_up", "up", 5, 0.01, "spinning"),
    ("regulation_down", "down", 5, 0.01, ""),
)
# The steam units may give this share of what they give on a mean day of the plain case.
BUDGET_SHARE = 0.9


def add_features(uc: str, source: Path, out: Path) -> None:
    """Writes the day as a folder. Its own reserve requirement stays."""
    subprocess.run([uc, "convert", str(source), "--out", str(out)], check=True, capture_output=True)
    with (out / "demand.csv").open() as file:
        demand = [float(row["demand_mw"]) for row in csv.DictReader(file)]
    solve = [uc, "solve", str(source), "--format", "json"]
    units = json.loads(subprocess.run(solve, check=True, capture_output=True).stdout)["generators"]

    names = [product[0] for product in PRODUCTS]
    header = ("name", "direction", "response_min", "amount_mw", "counts_towards")
    write_table(out / "reserves.csv", header, [(*row[:3], 0, row[4]) for row in PRODUCTS])
    amounts = [[round(product[3] * mw, 1) for product in PRODUCTS] for mw in demand]
    write_table(out / "reserves-amount_mw.csv", names, amounts)
    offers = [(product, name) for product in names for name in (*units, "battery")]
    write_table(out / "reserve_offers.csv", ("reserve", "name"), offers)

    steam = [name for name in units if "STEAM" in name]
    daily_mwh = sum(sum(units[name]["power_mw"]) for name in steam) * 24 / len(demand)
    budget = ("steam", "energy", "|".join(steam), 24, round(BUDGET_SHARE * daily_mwh, -2))
    write_table(out / "budgets.csv", ("name", "of", "members", "every_h", "max"), [budget])

    columns = "name energy_mwh charge_mw discharge_mw charge_efficiency discharge_efficiency"
    battery = ("battery", 150, 50, 50, 0.92, 0.92, 75)
    write_table(out / "storage.csv", [*columns.split(), "initial_mwh"], [battery])


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("cases", type=Path, nargs="+", help="cases, or folders of them")
    arguments.add_argument("--keep", type=Path, help="write the new cases to this folder")
    arguments.add_argument("--time-limit", default="60")
    args = arguments.parse_args()
    print_header("Case", "s, plain", "s, with features", "ratio", "cost", "gap")
    ratios, flags = [], ["--time-limit", args.time_limit]
    with tempfile.TemporaryDirectory() as scratch:
        for case in find_cases(args.cases):
            folder = (args.keep or Path(scratch)) / case.stem
            add_features(args.uc, case, folder)
            plain, full = (run_uc(args.uc, path, args.threads, flags) for path in (case, folder))
            ratios.append(full.seconds / plain.seconds)
            seconds = [f"{figure:.2f}" for figure in (plain.seconds, full.seconds, ratios[-1])]
            print_row(label(case), *seconds, show(full.cost, ",.2f"), show(full.gap(), ".3%"))
    print(f"\nThe ratio is {geometric_mean(ratios):.2f} in the geometric mean.")


if __name__ == "__main__":
    main()
