"""Holds uc to PyPSA on seeded systems with fuels, a CO₂ cap, lines, lossy links and reservoirs.

Usage: against_pypsa.py UC COUNT. Odd seeds have commitment. Even ones have none, and so have prices
to compare.

Where the two tools' rules differ, the systems keep to what they share:
- A PyPSA link loses power one way only, so a link is two of them. Those could run at once, which
  never pays here, since a bid at each bus takes any surplus for nothing.
- Only units without commitment have ramps.
- A PyPSA store has no final level, and its initial energy is what is left after the first period's
  standing loss.
"""

import csv
import json
import logging
import random
import subprocess
import sys
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pypsa

Row = dict[str, Any]

PERIODS = 8
BUSES = "abcdef"
# Three islands: a triangle, a pair, and a bus on its own.
LINES = ("ab", "bc", "ca", "de")
LINKS = ("ad", "ec", "fb")
CO2_T = {"coal": 0.34, "gas": 0.2, "biomass": 0.0}
COST_TOLERANCE = 1e-6
PRICE_TOLERANCE = 1e-3


@dataclass
class System:
    """The tables of a case folder: some with a row for each name, and some with a series."""

    step_h: float
    carbon_price: float
    tables: dict[str, list[Row]]
    series: dict[str, dict[str, list[float]]]


def generators(dice: random.Random, step_h: float, commits: bool) -> list[Row]:
    rows: list[Row] = []
    for number, fuel in enumerate(["coal", "coal", "coal", "gas", "gas", *["biomass"] * 6]):
        # Each bus has a dear, clean unit, so there is always a schedule.
        is_last_resort, p_max = fuel == "biomass", dice.uniform(60, 160)
        row = {
            "name": f"G{number}",
            "bus": BUSES[number - 5] if is_last_resort else dice.choice(BUSES),
            "fuel": fuel,
            "p_max_mw": 200.0 if is_last_resort else p_max,
            "heat_rate": dice.uniform(1.8, 2.8),
            "om_cost": dice.uniform(1, 6),
            "committable": "yes" if commits and not is_last_resort else "no",
        }
        if row["committable"] == "yes":
            row["p_min_mw"] = p_max * dice.uniform(0.3, 0.6)
            row["no_load_cost"], row["startup_cost"] = dice.uniform(50, 400), dice.uniform(0, 1500)
            row["min_up_h"], row["min_down_h"] = (step_h * dice.randint(1, 3) for _ in range(2))
        elif not is_last_resort:
            row["ramp_mw_per_h"] = p_max * dice.uniform(0.2, 0.8) / step_h
        rows.append(row)
    return rows


def store(dice: random.Random, name: str, step_h: float, charge_mw: float) -> Row:
    energy, is_cyclic = step_h * dice.uniform(40, 120), dice.random() < 0.5
    return {
        "name": name,
        "bus": dice.choice(BUSES),
        "energy_mwh": energy,
        "charge_mw": charge_mw,
        "discharge_mw": dice.uniform(20, 50),
        "charge_efficiency": dice.uniform(0.8, 1),
        "discharge_efficiency": dice.uniform(0.8, 1),
        "initial_mwh": 0 if is_cyclic else energy * dice.random(),
        "final_mwh": 0,
        "loss_per_h": dice.choice([0, 0.01, 0.05]),
        "discharge_cost": dice.uniform(0, 3),
        "cyclic": "yes" if is_cyclic else "no",
        "simultaneous": dice.choice(["yes", "no"]),
    }


def random_system(seed: int) -> System:
    dice = random.Random(seed)
    step_h = dice.choice([1.0, 1.0, 0.5, 3.0])

    def wander(least: float, most: float) -> list[float]:
        return [dice.uniform(least, most) for _ in range(PERIODS)]

    def branch(ends: str, **ranges: tuple[float, float]) -> Row:
        figures = {column: dice.uniform(*limits) for column, limits in ranges.items()}
        return {"name": ends, "from_bus": ends[0], "to_bus": ends[1], **figures}

    demand = {f"bus:{bus}": wander(20, 90) for bus in BUSES}
    cap = step_h * sum(map(sum, demand.values())) * dice.uniform(0.2, 0.45)
    prices = {"coal": dice.uniform(8, 12), "gas": 25.0, "biomass": dice.uniform(50, 70)}
    tables: dict[str, list[Row]] = {
        "buses": [{"bus": bus} for bus in BUSES],
        "fuels": [{"name": fuel, "price": prices[fuel], "co2_t": CO2_T[fuel]} for fuel in CO2_T],
        "generators": generators(dice, step_h, commits=seed % 2 == 1),
        "lines": [branch(ends, reactance_pu=(0.05, 0.3), limit_mw=(25, 90)) for ends in LINES],
        "links": [
            branch(ends, max_mw=(20, 80), reverse_mw=(10, 60), efficiency=(0.85, 1), cost=(0, 2))
            for ends in LINKS
        ],
        "storage": [store(dice, "lake", step_h, 0), store(dice, "pump", step_h, 30)],
        "bids": [{"name": f"sink_{bus}", "bus": bus, "max_mw": 900, "value": 0} for bus in BUSES],
        "renewable_buses": [{"name": "wind", "bus": dice.choice(BUSES)}],
        "budgets": [{"name": "cap", "of": "co2", "max": cap}],
    }
    series = {
        "demand": {**demand, "step_minutes": [60 * step_h] * PERIODS},
        "renewables": {"wind": wander(0, 120)},
        "fuels-price": {"gas": wander(18, 32)},
        "storage-inflow_mw": {"lake": wander(0, dice.choice([30, 140]))},
    }
    return System(step_h, dice.choice([0, 15]), tables, series)


def solve_with_uc(uc: str, system: System, folder: Path) -> Row:
    files = dict(system.tables)
    for name, columns in system.series.items():
        files[name] = [{key: row[t] for key, row in columns.items()} for t in range(PERIODS)]
    for name, rows in files.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list({key: None for row in rows for key in row}))
            writer.writeheader()
            writer.writerows(rows)
    flags = ["--gap", "1e-7", "--carbon-price", str(system.carbon_price), "--format", "json"]
    done = subprocess.run([uc, "solve", str(folder), *flags], stdout=subprocess.PIPE, check=True)
    return dict(json.loads(done.stdout))


def add_generator(network: Any, system: System, row: Row) -> None:
    fuel = next(fuel for fuel in system.tables["fuels"] if fuel["name"] == row["fuel"])
    prices = system.series["fuels-price"].get(fuel["name"], [fuel["price"]] * PERIODS)
    carbon, p_max = system.carbon_price * fuel["co2_t"], row["p_max_mw"]
    ramp = row.get("ramp_mw_per_h", float("nan")) * system.step_h / p_max
    network.add(
        "Generator",
        row["name"],
        bus=row["bus"],
        carrier=row["fuel"],
        p_nom=p_max,
        p_min_pu=row.get("p_min_mw", 0) / p_max,
        efficiency=1 / row["heat_rate"],
        marginal_cost=[row["om_cost"] + row["heat_rate"] * (price + carbon) for price in prices],
        committable=row["committable"] == "yes",
        stand_by_cost=row.get("no_load_cost", 0),
        start_up_cost=row.get("startup_cost", 0),
        min_up_time=round(row.get("min_up_h", 0) / system.step_h),
        min_down_time=round(row.get("min_down_h", 0) / system.step_h),
        up_time_before=0 if row["committable"] == "yes" else 1,
        down_time_before=PERIODS if row["committable"] == "yes" else 0,
        ramp_limit_up=ramp,
        ramp_limit_down=ramp,
    )


def add_store(network: Any, system: System, row: Row) -> None:
    network.add(
        "StorageUnit",
        row["name"],
        bus=row["bus"],
        p_nom=row["discharge_mw"],
        p_min_pu=-row["charge_mw"] / row["discharge_mw"],
        max_hours=row["energy_mwh"] / row["discharge_mw"],
        efficiency_store=row["charge_efficiency"],
        efficiency_dispatch=row["discharge_efficiency"],
        state_of_charge_initial=row["initial_mwh"] * (1 - row["loss_per_h"]) ** system.step_h,
        standing_loss=row["loss_per_h"],
        marginal_cost=row["discharge_cost"],
        cyclic_state_of_charge=row["cyclic"] == "yes",
        inflow=system.series["storage-inflow_mw"].get(row["name"], 0),
    )


def solve_with_pypsa(system: System) -> Any:
    network: Any = pypsa.Network()
    network.set_snapshots(range(PERIODS))
    network.snapshot_weightings = network.snapshot_weightings * system.step_h
    network.add("Carrier", list(CO2_T), co2_emissions=list(CO2_T.values()))
    for bus in BUSES:
        network.add("Bus", bus)
        network.add("Load", bus, bus=bus, p_set=system.series["demand"][f"bus:{bus}"])
    for row in system.tables["generators"]:
        add_generator(network, system, row)
    for row in system.tables["storage"]:
        add_store(network, system, row)
    for row in system.tables["bids"]:
        takes = {"p_nom": row["max_mw"], "p_min_pu": -1, "p_max_pu": 0}
        network.add("Generator", row["name"], bus=row["bus"], marginal_cost=row["value"], **takes)
    for row in system.tables["renewable_buses"]:
        available = system.series["renewables"][row["name"]]
        network.add("Generator", row["name"], bus=row["bus"], p_nom=1, p_max_pu=available)
    for row in system.tables["lines"]:
        ends = {"bus0": row["from_bus"], "bus1": row["to_bus"]}
        network.add("Line", row["name"], x=row["reactance_pu"], s_nom=row["limit_mw"], **ends)
    for row in system.tables["links"]:
        terms = {"efficiency": row["efficiency"], "marginal_cost": row["cost"]}
        for name, mw in ((row["name"], row["max_mw"]), (row["name"][::-1], row["reverse_mw"])):
            network.add("Link", name, bus0=name[0], bus1=name[1], p_nom=mw, **terms)
    network.add("GlobalConstraint", "cap", sense="<=", constant=system.tables["budgets"][0]["max"])
    options = {"output_flag": False, "mip_rel_gap": 1e-8, "threads": 1}
    outcome = network.optimize(solver_name="highs", solver_options=options, io_api="direct")
    if outcome != ("ok", "optimal"):
        sys.exit(f"PyPSA ended with {outcome}")
    return network


def price_error(result: Row, network: Any) -> float:
    """The largest difference in the price of energy at a bus, or in that of CO₂."""
    pairs = [(result["budgets"]["cap"]["price"][0], -network.global_constraints.mu["cap"])]
    for bus in BUSES:
        theirs = network.buses_t.marginal_price[bus]
        pairs += zip(result["prices"]["buses"][bus], theirs, strict=True)
    return float(max(abs(ours - theirs) for ours, theirs in pairs))


def main() -> None:
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    uc, count = sys.argv[1], int(sys.argv[2])
    failed, capped, spilled = 0, 0, 0
    for seed in range(count):
        system = random_system(seed)
        with tempfile.TemporaryDirectory() as folder:
            result = solve_with_uc(uc, system, Path(folder))
        network = solve_with_pypsa(system)
        error = abs(result["cost"] / network.objective - 1)
        agrees = result["status"] == "optimal" and error <= COST_TOLERANCE
        line = f"seed {seed}: {result['status']} at {result['cost']:.2f}, off by {error:.1e}"
        if seed % 2 == 0:
            error = price_error(result, network)
            agrees = agrees and error <= PRICE_TOLERANCE
            line += f"; prices off by {error:.1e}"
        print(f"{'ok' if agrees else 'FAILED'}  {line}", flush=True)
        failed += not agrees
        capped += result["budgets"]["cap"]["price"][0] > PRICE_TOLERANCE
        spilled += bool(network.storage_units_t.spill.to_numpy().sum() > 1)
    print(f"PyPSA: {failed} of {count} differ; the cap binds in {capped}, and {spilled} spill")
    sys.exit(failed > 0 or not capped or not spilled)


if __name__ == "__main__":
    main()
