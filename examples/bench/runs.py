"""Runs one solver process, and records what the benchmarks compare."""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]


@dataclass
class Run:
    """One solve. `found` lists each new best cost with the time at which it was found."""

    cost: float | None
    bound: float | None
    proven: bool
    seconds: float
    peak_mb: float
    found: list[tuple[float, float]]

    def gap(self) -> float | None:
        if self.cost is None or self.bound is None or self.cost == 0:
            return None
        return (self.cost - self.bound) / abs(self.cost)

    def seconds_to(self, cost: float) -> float | None:
        """When a schedule of at most this cost was first found."""
        return next((seconds for seconds, own in self.found if own <= cost), None)


def parser(description: str | None) -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(description=description)
    common.add_argument("--uc", default="target/release/uc", help="the binary to measure")
    common.add_argument("--threads", type=int, default=2)
    return common


def measure(command: Sequence[str]) -> tuple[Json, float, float]:
    """The JSON that a command prints, its wall time, and its peak memory in MB."""
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return json.load(output), seconds, peak_mb


def run_uc(uc: str, case: Path | str, threads: int, flags: Sequence[str]) -> Run:
    """Times the whole process, from reading the case to printing the result."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "progress.jsonl"
        options = ["--format", "json", "--threads", str(threads), "--progress-log", str(log)]
        result, seconds, peak_mb = measure([uc, "solve", str(case), *options, *flags])
        lines = [json.loads(line) for line in log.read_text().splitlines()]
    found = [(line["seconds"], line["cost"]) for line in lines if line.get("cost") is not None]
    proven = result["status"] == "optimal"
    return Run(result["cost"], result["bound"], proven, seconds, peak_mb, found)


def run_peer(name: str, mps: Path, threads: int, gap: float, limit: float) -> Run:
    """Times another solver on an MPS file. Starting Python and reading the file do not count."""
    script = str(Path(__file__).with_name("peers.py"))
    command = [sys.executable, script, name, str(mps), str(threads), str(gap), str(limit)]
    result, _, peak_mb = measure(command)
    found = [(seconds, cost) for seconds, cost in result["found"]]
    return Run(result["cost"], result["bound"], result["proven"], result["seconds"], peak_mb, found)


def export(uc: str, case: Path, mps: Path, flags: Sequence[str] = ()) -> Path:
    command = [uc, "export", str(case), "--out", str(mps), *flags]
    subprocess.run(command, check=True, capture_output=True)
    return mps


def find_cases(paths: Iterable[Path]) -> list[Path]:
    """The pglib-uc files and case folders that these paths are, or hold."""
    cases = []
    for path in paths:
        tables = [table.parent for table in path.rglob("generators.csv")]
        files = [*path.rglob("*.json"), *path.rglob("*.json.gz")]
        cases += [path] if path.is_file() else sorted(tables or files)
    return cases


def label(case: Path) -> str:
    return f"{case.parent.name}/{case.name.removesuffix('.gz').removesuffix('.json')}"


def geometric_mean(values: Sequence[float]) -> float:
    return math.exp(sum(map(math.log, values)) / len(values))


def show(value: float | None, form: str) -> str:
    return "none" if value is None else format(value, form)


def print_header(*columns: str) -> None:
    print_row(*columns)
    print("|---" + "|--:" * (len(columns) - 1) + "|")


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
