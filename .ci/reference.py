"""Holds uc to published optima, an independent referee and HiGHS.

Usage: reference.py UC FOLDER, where the folder has the reference cases and the referee.
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import highspy
from checks import Checks, conclude

Json = dict[str, Any]


def table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def near(value: float | None, wanted: float, tolerance: float) -> bool:
    return value is not None and abs(value - wanted) <= tolerance * max(1, abs(wanted))


class Reference:
    def __init__(self, uc: str, folder: Path, scratch: Path) -> None:
        self.uc, self.folder, self.scratch = uc, folder, scratch

    def run(self, *arguments: object, folder: Path | None = None) -> Json:
        command = [self.uc, *map(str, arguments), "--format", "json"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        return {**json.loads(done.stdout), "exit": done.returncode}

    def write(self, *arguments: object) -> None:
        subprocess.run([self.uc, *map(str, arguments)], check=True, capture_output=True)

    def referee(self, case: Path, result: Json) -> bool:
        command = [sys.executable, "-B", self.folder / "tools/check_schedule.py", case, "-"]
        text = json.dumps(result).encode()
        return (
            subprocess.run(list(map(str, command)), input=text, capture_output=True).returncode == 0
        )

    def edge_cases(self) -> Checks:
        for row in table(self.folder / "cases/edge/expected.csv"):
            case = self.folder / "cases/edge" / row["case"]
            result = self.run("solve", case, "--gap", 1e-7)
            if row["cost"] == "infeasible":
                yield row["case"], (result["status"], result["exit"]) == ("infeasible", 1)
            else:
                right = near(result["cost"], float(row["cost"]), 1e-7)
                yield row["case"], right and self.referee(case, result)

    def faults(self) -> Checks:
        """Inputs that are easy to get wrong. For some, only the right cost will do."""
        folder, modelled = self.folder / "faults", ("heat-rate-ignored", "matpower-phase-shift")
        command = [sys.executable, "-B", str(self.folder / "tools/run_faults.py"), self.uc]
        *wrong, summary = subprocess.run(
            command, capture_output=True, text=True
        ).stdout.splitlines()
        rows = table(folder / "expected.csv")
        yield "every fault is run", summary.endswith(f"of {len(rows)} hold.")
        for row in rows:
            arguments = row["command"].split()
            holds = not any(line.startswith(f"{row['command']}: ") for line in wrong)
            if arguments[1] in modelled:
                result = self.run(*arguments, "--gap", 1e-7, folder=folder)
                holds = holds and near(result["cost"], float(row["right"]), 2e-7)
            yield arguments[1], holds

    def built_in_cases(self) -> Checks:
        for name, least, most in (
            ("kazarlis10", 563937.68, 563937.70),
            ("ieee24", 703400, 703539.6),
        ):
            result = self.run("solve", name, "--gap", 1e-6, "--time-limit", 15)
            accepted = self.referee(self.folder / "cases" / name, result)
            yield name, accepted and least <= result["cost"] <= most

    def fleets(self) -> Checks:
        for row in table(self.folder / "pglib-uc/reference.csv"):
            case, copy = self.folder / "pglib-uc" / row["case"], self.scratch / "copy"
            result = self.run("solve", case)
            sound = result["status"] == "optimal" and self.referee(case, result)
            sound = sound and result["bound"] <= float(row["best_known_cost"]) + 0.01
            yield row["case"], sound and result["cost"] >= float(row["best_known_bound"]) - 0.01
            if row["case"].startswith(("rts_gmlc/2020-07", "ca/2015-03")):
                self.write("convert", case, "--out", copy)
                again = self.run("solve", copy)
                yield f"{row['case']} as CSV", again["generators"] == result["generators"]
            if row["case"].startswith("rts_gmlc/2020-01"):
                again = self.run("solve", case, "--threads", 3)
                same = all(again[key] == result[key] for key in ("generators", "bound"))
                yield f"{row['case']} on other threads", same

    def quadratic_programs(self) -> Checks:
        for row in table(self.folder / "qp/optima.csv"):
            file, wanted = self.folder / "qp" / row["file"], float(row["minimum"])
            result = self.run(
                "qp", file, "--time-limit", 6 if row["convex_objective"] == "yes" else 3
            )
            tolerance = 1e-6 if row["binaries"] == "0" else 1e-5
            bounded = result["bound"] is None or result["bound"] <= wanted + 1e-6 * max(
                1, abs(wanted)
            )
            tolerance = tolerance if row["convex_objective"] == "yes" else 1e-2
            yield row["file"], bounded and near(result["objective"], wanted, tolerance)

    def linear_copy(self, name: str, limit_share: float) -> Path:
        """A built-in case without quadratic costs, and with its line limits scaled."""
        case = self.scratch / f"{name}-linear"
        self.write("convert", name, "--out", case)
        for file, column, factor in (
            ("generators", "quadratic_cost", 0),
            ("lines", "limit_mw", limit_share),
        ):
            path = case / f"{file}.csv"
            if path.exists():
                rows = [{**row, column: str(float(row[column]) * factor)} for row in table(path)]
                with path.open("w", newline="") as out:
                    writer = csv.DictWriter(out, list(rows[0]))
                    writer.writeheader()
                    writer.writerows(rows)
        return case

    def agrees_with_highs(self, case: Path, *flags: object) -> bool:
        mps, highs = self.scratch / "case.mps", highspy.Highs()
        self.write("export", case, "--out", mps, *flags)
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 1e-6)
        highs.readModel(str(mps))
        highs.run()
        result = self.run("solve", case, "--gap", 1e-6, "--time-limit", 120, *flags)
        by_bus = result["prices"].get("buses", {}).values()
        spread = max((max(hour) - min(hour) for hour in zip(*by_bus, strict=True)), default=1)
        binds = spread > 0.01
        optimum = highs.getInfo().objective_function_value
        is_proven = result["status"] == "optimal" and near(result["bound"], optimum, 3e-6)
        return binds and is_proven and near(result["cost"], optimum, 2e-6)

    def exports(self) -> Checks:
        yield "kazarlis10 in HiGHS", self.agrees_with_highs(self.linear_copy("kazarlis10", 1))
        for security, share in (("intact", 0.6), ("n-1", 0.95)):
            case, flags = (
                self.linear_copy("ieee24-network", share),
                ("--security", security, "--to", 8),
            )
            yield f"the grid, {security}, in HiGHS", self.agrees_with_highs(case, *flags)
            header = "name,bus,energy_mwh,charge_mw,discharge_mw,charge_efficiency"
            (case / "storage.csv").write_text(f"{header}\nbattery,6,300,80,80,0.9\n")
            yield (
                f"the grid, {security}, with storage, in HiGHS",
                self.agrees_with_highs(case, *flags),
            )


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        reference = Reference(sys.argv[1], Path(sys.argv[2]), Path(scratch))
        groups = (
            reference.edge_cases,
            reference.faults,
            reference.built_in_cases,
            reference.fleets,
            reference.quadratic_programs,
            reference.exports,
        )
        conclude("reference", (group() for group in groups))


if __name__ == "__main__":
    main()
