"""Holds uc to the files of UnitCommitment.jl: its published costs, the referee, and a MILP.

Usage: ucjl.py UC FOLDER [all], where the folder has the reference data. `all` adds the large files.

The MILP is written from the file itself, in the format's own steps, and is solved by HiGHS.
"""

import csv
import gzip
import json
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from typing import Any

import highspy
from checks import Checks, conclude

Json = dict[str, Any]
REFUSED = {"case14-flex": "flexiramp", "case14-storage": "minimum charge rate"}
NO_LIMIT = 1e6
MILP_SECONDS = 90.0


def load(path: Path) -> Json:
    with gzip.open(path, "rt") as file:
        return dict(json.JSONDecoder().raw_decode(file.read())[0])


def at(item: Json, key: str, t: int, default: Any = None) -> Any:
    value = item.get(key, default)
    return value[t] if isinstance(value, list) else value


class Milp:
    """With `as_published`, a unit that starts in the first step has no ramp there."""

    def __init__(self, case: Json, as_published: bool = False) -> None:
        self.case, self.as_published, self.highs = case, as_published, highspy.Highs()
        self.highs.silent()
        given = case["Parameters"]
        self.per_hour = 60 // given.get("Time step (min)", 60)
        self.steps = range(given.get("Time horizon (h)", given.get("Time (h)")) * self.per_hour)
        self.net: Json = {bus: [0.0 for _ in self.steps] for bus in case["Buses"]}
        self.reserves = case.get("Reserves", {})
        if "Spinning (MW)" in self.reserves:
            self.reserves = {"": {"Amount (MW)": self.reserves["Spinning (MW)"]}}
        self.held: Json = {name: [0.0 for _ in self.steps] for name in self.reserves}

    def column(self, least: float, most: float, cost: float = 0) -> Any:
        return self.highs.addVariable(least, most, cost)

    def give(self, bus: str, t: int, power: Any) -> None:
        self.net[bus][t] = self.net[bus][t] + power

    def states(self, unit: Json) -> tuple[list[Any], list[Any], list[Any]]:
        add, status = self.highs.addConstr, unit["Initial status (h)"] * self.per_hour
        on = [self.highs.addBinary(unit["Production cost curve ($)"][0]) for _ in self.steps]
        start, stop = ([self.column(0, 1) for _ in self.steps] for _ in range(2))
        up, down = (
            max(1, unit.get(f"Minimum {it}time (h)", 1) * self.per_hour) for it in ("up", "down")
        )
        delays = [hours * self.per_hour for hours in unit.get("Startup delays (h)", [1])]
        for t in self.steps:
            add(on[t] - (on[t - 1] if t else int(status > 0)) == start[t] - stop[t])
            add(sum(start[max(0, t - up + 1) : t + 1]) <= on[t])
            add(sum(stop[max(0, t - down + 1) : t + 1]) <= 1 - on[t])
            if t < (up if status > 0 else down) - abs(status):
                add(on[t] == int(status > 0))
            for state in (at(unit, "Must run?", t) or None, at(unit, "Commitment status", t)):
                if state is not None:
                    add(on[t] == int(state))
            kinds = [self.column(0, 1, cost) for cost in unit.get("Startup costs ($)", [0])]
            add(sum(kinds) == start[t])
            for kind, (first, end) in zip(kinds, pairwise(delays), strict=False):
                stops = [stop[t - off] for off in range(first, min(end, t + 1))]
                add(kind <= sum(stops) + int(status < 0 and first <= t - status < end))
        return on, start, stop

    def thermal(self, unit: Json) -> None:
        add, (on, start, stop) = self.highs.addConstr, self.states(unit)
        mw, cost = unit["Production cost curve (MW)"], unit["Production cost curve ($)"]
        rise, fall, first, last = (
            unit.get(f"{it} limit (MW)", NO_LIMIT)
            for it in ("Ramp up", "Ramp down", "Startup", "Shutdown")
        )
        older = [""] if "" in self.held and unit.get("Provides spinning reserves?", True) else []
        was_on = unit["Initial status (h)"] > 0
        before = unit["Initial power (MW)"] - mw[0] if was_on else 0.0
        if unit["Initial power (MW)"] > last:
            add(stop[0] == 0)
        for t in self.steps:
            above = used = 0 * on[t]
            for (low, low_cost), (high, high_cost) in pairwise(zip(mw, cost, strict=True)):
                piece = self.column(0, high - low, (high_cost - low_cost) / (high - low))
                add(piece <= (high - low) * on[t])
                above, used = above + piece, used + piece
            for name in unit.get("Reserve eligibility", older):
                reserve = self.column(0, NO_LIMIT)
                self.held[name][t], used = self.held[name][t] + reserve, used + reserve
            room = (mw[-1] - mw[0]) * on[t]
            add(used <= room - max(0, mw[-1] - first) * start[t])
            if t + 1 in self.steps:
                add(used <= room - max(0, mw[-1] - last) * stop[t + 1])
            if t or was_on or not self.as_published:
                add(used - before <= rise)
            add(before - above <= fall)
            self.give(unit["Bus"], t, mw[0] * on[t] + above)
            before = above

    def store(self, unit: Json) -> None:
        level = unit.get("Initial level (MWh)", 0)
        for t in self.steps:
            taken, given = (
                self.column(0, unit[f"Maximum {it.lower()} rate (MW)"], unit[f"{it} cost ($/MW)"])
                for it in ("Charge", "Discharge")
            )
            gain = taken * unit.get("Charge efficiency", 1)
            gain = gain - given * (1 / unit.get("Discharge efficiency", 1))
            kept = level * (1 - unit.get("Loss factor", 0))
            level = self.column(unit.get("Minimum level (MWh)", 0), unit["Maximum level (MWh)"])
            self.highs.addConstr(level == kept + gain * (1 / self.per_hour))
            self.give(unit["Bus"], t, given - taken)
        self.highs.addConstr(level >= unit.get("Last period minimum level (MWh)", 0))
        self.highs.addConstr(level <= unit.get("Last period maximum level (MWh)", NO_LIMIT))

    def grid(self, t: int) -> None:
        """Angles of their own for the intact grid and for each outage."""
        lines = self.case.get("Transmission lines", {})
        outages = [it["Affected lines"][0] for it in self.case.get("Contingencies", {}).values()]
        over = {
            name: self.column(0, NO_LIMIT, line.get("Flow limit penalty ($/MW)", 5000))
            for name, line in lines.items()
        }
        for out in [None, *outages] if lines else []:
            angles = {bus: self.column(-NO_LIMIT, NO_LIMIT) for bus in self.net}
            left = {bus: series[t] for bus, series in self.net.items()}
            for name, line in ((name, line) for name, line in lines.items() if name != out):
                source, target = line["Source bus"], line["Target bus"]
                flow = line["Susceptance (S)"] * (angles[source] - angles[target])
                left[source], left[target] = left[source] - flow, left[target] + flow
                limit = at(line, f"{'Emergency' if out else 'Normal'} flow limit (MW)", t)
                for sign in (1, -1) if limit is not None else ():
                    self.highs.addConstr(sign * flow - over[name] <= limit)
            self.highs.addConstrs(rest == 0 for rest in left.values())

    def solve(self, gap: float) -> tuple[float, float]:
        """The bound and the cost."""
        case, shed_cost = self.case, self.case["Parameters"].get("Power balance penalty ($/MW)")
        profiled = [it for it in case["Generators"].values() if it.get("Type") == "Profiled"]
        for unit in case["Generators"].values():
            if unit.get("Type") != "Profiled":
                self.thermal(unit)
        for unit in case.get("Storage units", {}).values():
            self.store(unit)
        for t in self.steps:
            for unit in profiled:
                keys = ("Minimum power (MW)", "Maximum power (MW)", "Cost ($/MW)")
                self.give(unit["Bus"], t, self.column(*(at(unit, key, t, 0) for key in keys)))
            for it in case.get("Price-sensitive loads", {}).values():
                served = self.column(0, at(it, "Demand (MW)", t), -at(it, "Revenue ($/MW)", t))
                self.give(it["Bus"], t, -1 * served)
            for name, bus in case["Buses"].items():
                demand = at(bus, "Load (MW)", t)
                self.give(name, t, self.column(0, max(demand, 0), shed_cost or 1000) - demand)
            for name, reserve in self.reserves.items():
                penalty = reserve.get("Shortfall penalty ($/MW)", -1)
                short = self.column(0, NO_LIMIT * (penalty >= 0), max(penalty, 0))
                self.highs.addConstr(self.held[name][t] + short >= at(reserve, "Amount (MW)", t))
            total: Any = sum(series[t] for series in self.net.values())
            self.highs.addConstr(total == 0)
            self.grid(t)
        self.highs.setOptionValue("mip_rel_gap", gap)
        self.highs.setOptionValue("time_limit", MILP_SECONDS)
        self.highs.run()
        return self.highs.getInfo().mip_dual_bound, self.highs.getInfo().objective_function_value


class Files:
    def __init__(self, uc: str, folder: Path, scratch: Path) -> None:
        self.uc, self.folder, self.scratch = uc, folder, scratch
        with (folder / "ucjl/reference.csv").open(newline="") as file:
            self.published = {row["case"]: row for row in csv.DictReader(file)}

    def run(self, *arguments: object) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.uc, *map(str, arguments)], capture_output=True, text=True)

    def solve(self, case: Path, gap: float) -> Json:
        return dict(json.loads(self.run("solve", case, "--gap", gap, "--format", "json").stdout))

    def agrees(self, path: Path, case: Json) -> bool:
        """Whether the file, and the folder that it converts to, cost what the MILP does."""
        self.run("convert", path, "--out", self.scratch / "copy")
        costs = [self.solve(it, 1e-7)["cost"] for it in (path, self.scratch / "copy")]
        wanted = Milp(case).solve(1e-8)[1]
        return all(abs(cost - wanted) <= 1e-6 * abs(wanted) for cost in costs)

    def fixtures(self) -> Checks:
        for path in sorted((self.folder / "ucjl/fixtures").iterdir()):
            name, case = path.name.removesuffix(".json.gz"), load(path)
            if name in REFUSED:
                done = self.run("solve", path)
                yield name, done.returncode == 2 and REFUSED[name] in done.stderr
            elif any(
                "Production cost curve (MW)" in it and "Initial status (h)" not in it
                for it in case["Generators"].values()
            ):
                yield name, self.solve(path, 1e-3)["status"] == "optimal"
            else:
                yield name, self.agrees(path, case)

    def edited(self) -> Checks:
        """Half-hour steps, with stores and with limits that bind after outages."""
        case = load(self.folder / "ucjl/fixtures/case14-storage.json.gz")
        case["Parameters"] |= {"Time horizon (h)": 2, "Time step (min)": 30}
        stores = case["Storage units"]
        lossy = {key: it for key, it in stores["su2"].items() if "Minimum charge" not in key}
        lossy |= {"Minimum discharge rate (MW)": 0, "Last period minimum level (MWh)": 55}
        lossy |= {"Last period maximum level (MWh)": 56}
        case["Storage units"] = {"su1": stores["su1"], "su2": lossy}
        for line in list(case["Transmission lines"].values())[::3]:
            line |= {"Normal flow limit (MW)": 45, "Emergency flow limit (MW)": [60, 50, 70, 55]}
        (path := self.scratch / "edited.json").write_text(json.dumps(case))
        yield "half-hour steps, stores and tight lines", self.agrees(path, case)

    def brackets(self, name: str, bound: float, cost: float) -> bool:
        row = self.published[f"{name}.json.gz"]
        return bound <= float(row["best_cost"]) + 0.01 and cost >= float(row["best_bound"]) - 0.01

    def benchmark(self, name: str, gap: float = 1e-3) -> Checks:
        path = self.folder / f"ucjl/{name}.json.gz"
        result = self.solve(path, gap)
        yield f"{name} is proven", result["status"] == "optimal"
        if name.startswith("or-lib"):
            # These costs differ by the ramp in a first step, so the MILP is solved both ways.
            (bound, cost), published = (Milp(load(path), it).solve(gap) for it in (False, True))
            yield f"{name} beside the MILP", result["bound"] <= cost and bound <= result["cost"]
            yield f"{name} as published", self.brackets(name, *published)
        elif "limit (MW)" not in json.dumps(load(path).get("Transmission lines")):
            yield f"{name} as published", self.brackets(name, result["bound"], result["cost"])
        if name.startswith("matpower"):
            (saved := self.scratch / "result.json").write_text(json.dumps(result))
            command = [sys.executable, "-B", self.folder / "tools/check_grid.py", path, saved]
            done = subprocess.run(list(map(str, command)), capture_output=True)
            yield f"{name} before the referee", done.returncode == 0


def main() -> None:
    uc, folder, *extent = sys.argv[1:]
    names = ["matpower/case118", "matpower/case1354pegase", "tejada19/UC_24h_290g"]
    with tempfile.TemporaryDirectory() as scratch:
        files = Files(uc, Path(folder), Path(scratch))
        if extent:
            names = [name.removesuffix(".json.gz") for name in files.published]
        groups = [files.fixtures(), files.edited(), files.benchmark("matpower/case300", 1e-6)]
        conclude("ucjl", [*groups, *map(files.benchmark, names)])


if __name__ == "__main__":
    main()
