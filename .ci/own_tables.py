"""Solves other projects' tables with no file edited, and has a referee test the results.

Usage: own_tables.py UC FOLDER, where the folder has `wild/` and the referee. The referee gets a
case that is worked out here from the same tables, so it shares no reading with uc.
"""

import csv
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from checks import Checks, conclude

HEADINGS = "name p_min_mw p_max_mw no_load_cost linear_cost startup_cost min_up_h min_down_h"


def table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def write(path: Path, headings: str, rows: Sequence[Sequence[object]]) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([headings.split(), *rows])


def run(*command: object, text: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(list(map(str, command)), input=text, capture_output=True, text=True)


def is_accepted(folder: Path, case: Path, result: str) -> bool:
    referee = folder / "tools/check_schedule.py"
    return run(sys.executable, "-B", referee, case, "-", text=result).returncode == 0


def course(uc: str, folder: Path, scratch: Path) -> Checks:
    theirs, copy, clean = folder / "wild/pso-course", scratch / "course", scratch / "course-clean"
    copy.mkdir()
    for path in theirs.iterdir():
        shutil.copyfile(path, copy / path.name)
    (copy / "flags.txt").write_text(run(uc, "check", copy).stderr.partition("tables:\n")[2])
    solved = run(uc, "solve", copy, "--to", 12, "--gap", 0.01, "--format", "json")
    yield "pso-course solves with the suggested flags", solved.returncode == 0

    prices = {row["Fuel"]: float(row["Cost_per_MMBtu"]) for row in table(copy / "Fuels_data.csv")}
    units = []
    for row in table(copy / "Generators_data.csv"):
        count = int(row["num_units"]) if row["THERM"] == "1" else 0
        size, price = float(row["Cap_size"]), prices[row["Fuel"]]
        energy = float(row["Var_OM_cost_per_MWh"]) + price * float(row["Heat_rate_MMBTU_per_MWh"])
        start = float(row["Start_cost_per_MW"]) + price * float(row["Start_fuel_MMBTU_per_MW"])
        figures = [size * float(row["Min_power"]), size, 0, energy, size * start]
        ramps = [size * float(row[f"Ramp_{way}_percentage"]) for way in ("Up", "Dn")]
        for number in range(1, count + 1):
            name = row["R_ID"] if count == 1 else f"{row['R_ID']}-{number}"
            units.append([name, *figures, row["Up_time"], row["Down_time"], *ramps])
    write(clean / "generators.csv", f"{HEADINGS} ramp_up_mw_per_h ramp_down_mw_per_h", units)
    demand = [[row["Hour"], row["Demand"]] for row in table(copy / "Demand.csv")[:12]]
    write(clean / "demand.csv", "period demand_mw", demand)
    yield "the referee accepts its schedule and cost", is_accepted(folder, clean, solved.stdout)


def minpower(uc: str, folder: Path, scratch: Path) -> Checks:
    theirs, clean = folder / "wild/minpower", scratch / "minpower-clean"
    refused = run(uc, "solve", theirs)
    is_named = re.search(r'initial.csv, line 2, column power, value "250".*200 MW', refused.stderr)
    yield "minpower's output above capacity is named", refused.returncode == 2 and bool(is_named)

    solved = run(uc, "solve", theirs, "--map", "unused=initial.csv:power", "--format", "json")
    units = []
    states = {row["name"]: row for row in table(theirs / "initial.csv")}
    for row in table(theirs / "generators.csv"):
        state = states[row["name"]]
        terms = row["heat rate equation"].rstrip("P").split("+")
        costs = [float(term) * float(row["fuel cost"]) for term in terms]
        times = [row["min up time"], row["min down time"]]
        hours = int(state["hours in status"]) * (1 if state["status"] == "1" else -1)
        sizes = [row["Pmin"], row["Pmax"]]
        units.append([row["name"], *sizes, *costs, row["start up cost"], *times, hours])
    write(clean / "generators.csv", f"{HEADINGS} initial_h", units)
    pattern = table(theirs / "load-pattern.csv")
    demand = [[f"2026-01-05 {row['time']:0>5}", row["power"]] for row in pattern]
    write(clean / "demand.csv", "time demand_mw", demand)
    yield "without that column, the referee accepts it", is_accepted(folder, clean, solved.stdout)


def main() -> None:
    uc, folder = sys.argv[1], Path(sys.argv[2])
    with tempfile.TemporaryDirectory() as scratch:
        groups = [course(uc, folder, Path(scratch)), minpower(uc, folder, Path(scratch))]
        conclude("own_tables", groups)


if __name__ == "__main__":
    main()
