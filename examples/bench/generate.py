"""Writes the larger cases that the benchmarks use, from a pglib-uc file or from a seed."""

import argparse
import csv
import json
import math
import random
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]
RENEWABLE_SERIES = ("power_output_minimum", "power_output_maximum")


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(rows)


def more_units(case: Json, times: int, rng: random.Random) -> Json:
    """Copies of every unit, with costs up to 2% apart so that none are identical."""
    units = {}
    for copy in range(times):
        for name, unit in case["thermal_generators"].items():
            factor = rng.uniform(0.98, 1.02)
            curve = [{**p, "cost": p["cost"] * factor} for p in unit["piecewise_production"]]
            new_name = f"{name}/{copy}"
            units[new_name] = {**unit, "name": new_name, "piecewise_production": curve}
    renewables = {
        name: {**source, **{key: [mw * times for mw in source[key]] for key in RENEWABLE_SERIES}}
        for name, source in case["renewable_generators"].items()
    }
    series = {key: [mw * times for mw in case[key]] for key in ("demand", "reserves")}
    return {**case, **series, "thermal_generators": units, "renewable_generators": renewables}


def unlike_units(case: Json, rng: random.Random) -> Json:
    """Each unit up to 3% larger or smaller, and up to 3% dearer or cheaper: no two are alike."""
    units = {}
    for name, unit in case["thermal_generators"].items():
        size = rng.uniform(0.97, 1.03)
        cost = size * rng.uniform(0.97, 1.03)
        sized = {key: unit[key] * size for key in unit if key.startswith(("power_", "ramp_"))}
        points = unit["piecewise_production"]
        curve = [{"mw": point["mw"] * size, "cost": point["cost"] * cost} for point in points]
        starts = [{**tier, "cost": tier["cost"] * cost} for tier in unit["startup"]]
        units[name] = {**unit, **sized, "piecewise_production": curve, "startup": starts}
    return {**case, "thermal_generators": units}


def more_periods(case: Json, times: int) -> Json:
    """The series over and over, forwards and backwards by turns so that they have no jump."""

    def repeat(series: list[float]) -> list[float]:
        return [mw for turn in range(times) for mw in (series[::-1] if turn % 2 else series)]

    renewables = {
        name: {**source, **{key: repeat(source[key]) for key in RENEWABLE_SERIES}}
        for name, source in case["renewable_generators"].items()
    }
    series = {key: repeat(case[key]) for key in ("demand", "reserves")}
    periods = case["time_periods"] * times
    return {**case, **series, "time_periods": periods, "renewable_generators": renewables}


def scenarios(uc: str, source: Path, count: int, out: Path, rng: random.Random) -> None:
    """Equally likely demands, each off the case's by a slowly drifting error of about 2%."""
    subprocess.run([uc, "convert", str(source), "--out", str(out)], check=True, capture_output=True)
    case = json.loads(source.read_text())
    rows = []
    for number in range(count):
        error = rng.gauss(0, 0.02)
        for t, (demand, reserve) in enumerate(zip(case["demand"], case["reserves"], strict=True)):
            error = 0.9 * error + rng.gauss(0, 0.02 * math.sqrt(1 - 0.9**2))
            rows.append(
                (f"s{number + 1}", 1 / count, t + 1, round(demand * (1 + error), 2), reserve)
            )
    header = ("scenario", "probability", "period", "demand_mw", "reserve_mw")
    write_table(out / "scenarios.csv", header, rows)
    (out / "demand.csv").unlink()


def grid(buses: int, units: int, out: Path, rng: random.Random) -> None:
    """A day on a meshed grid whose cheap units lie in the west, so that lines congest."""
    out.mkdir(parents=True, exist_ok=True)
    width = round(math.sqrt(buses * 1.6))
    lines: list[tuple[str, int, int, float, int]] = []
    for bus in range(buses):
        east = [bus + 1] if (bus + 1) % width else []
        south = [bus + width] if bus % width == 0 or rng.random() < 0.55 else []
        for other in (other for other in east + south if other < buses):
            reactance, limit = round(rng.uniform(0.02, 0.1), 4), rng.choice((350, 500, 700))
            lines.append((f"L{len(lines) + 1}", bus, other, reactance, limit))
    write_table(
        out / "lines.csv", ("name", "from_bus", "to_bus", "reactance_pu", "limit_mw"), lines
    )
    shares = [(bus, round(rng.uniform(0, 2), 3)) for bus in range(buses)]
    write_table(out / "buses.csv", ("bus", "load_share"), shares)
    fleet, capacity = [], 0
    for number in range(units):
        bus, size = rng.randrange(buses), rng.choice((50, 100, 155, 200, 350, 400))
        cost = round(12 + 20 * (bus % width) / width + rng.uniform(0, 12) + 600 / size, 2)
        hours = 1 + size // 60
        limits = (0.35 * size, size, cost, 3 * size, 12 * size, hours, hours, 0.5 * size)
        fleet.append((f"G{number + 1}", bus, *limits, 24 if cost < 30 else -24))
        capacity += size
    columns = "name bus p_min_mw p_max_mw linear_cost no_load_cost startup_cost min_up_h min_down_h"
    write_table(out / "generators.csv", [*columns.split(), "ramp_up_mw_per_h", "initial_h"], fleet)
    demand = [capacity * (0.56 - 0.14 * math.cos((t - 3) * math.pi / 12)) for t in range(24)]
    rows = [(t + 1, round(mw), round(0.03 * mw)) for t, mw in enumerate(demand)]
    write_table(out / "demand.csv", ("period", "demand_mw", "reserve_mw"), rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=("units", "unlike", "periods", "scenarios", "grid"))
    parser.add_argument("out", type=Path, help="a folder for scenarios and grid, else a .json file")
    parser.add_argument("--case", type=Path, help="the pglib-uc file to start from")
    parser.add_argument("--times", type=int, default=10)
    parser.add_argument("--uc", default="target/release/uc")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rng = random.Random(args.seed)
    if args.kind == "grid":
        grid(1000, 200, args.out, rng)
    elif args.case is None:
        parser.error(f"{args.kind} needs --case")
    elif args.kind == "scenarios":
        scenarios(args.uc, args.case, args.times, args.out, rng)
    elif args.kind == "unlike":
        args.out.write_text(json.dumps(unlike_units(json.loads(args.case.read_text()), rng)))
    else:
        case = json.loads(args.case.read_text())
        units = args.kind == "units"
        larger = more_units(case, args.times, rng) if units else more_periods(case, args.times)
        args.out.write_text(json.dumps(larger))


if __name__ == "__main__":
    main()
