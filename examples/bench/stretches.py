"""Rolls a part of RTS-GMLC's year serially, and in stretches on local Dask workers."""

import argparse
import os
import signal
import threading
import time
from pathlib import Path
from typing import Any

from distributed import Client, LocalCluster
from runs import print_header, print_row

import unitcommit as uc

LOCAL = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}


def report(name: str, case: uc.Case, **keywords: Any) -> float:
    """Prints a row for one run, and gives its seconds."""
    began = time.perf_counter()
    result = case.solve(horizon=24, lookahead=24, gap=0.005, progress=False, **keywords)
    seconds, windows = time.perf_counter() - began, result.tables["windows"]
    proven = f"{(windows['status'] == 'optimal').sum()} of {len(windows)}"
    print_row(name, f"{result.cost:,.0f}", proven, str(len(result.check())), f"{seconds:.0f}")
    return seconds


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("rts_gmlc", type=Path, help="its folder")
    arguments.add_argument("--first", default="2020-01-01")
    arguments.add_argument("--last", default="2020-03-31")
    arguments.add_argument("--workers", type=int, default=2)
    args = arguments.parse_args()
    case = uc.read(args.rts_gmlc, from_=args.first, to=args.last)
    print_header("Run", "cost", "windows proven", "faults", "seconds")
    report("Serial, one thread", case, threads=1)
    with LocalCluster(n_workers=1, **LOCAL) as cluster, Client(cluster) as client:
        report("One worker", case, client=client)
    with LocalCluster(n_workers=args.workers, **LOCAL) as cluster, Client(cluster) as client:
        seconds = report(f"{args.workers} workers", case, client=client)
        victim = next(iter(client.run(os.getpid).values()))
        threading.Timer(seconds / 3, os.kill, (victim, signal.SIGKILL)).start()
        report("The same, with one killed", case, client=client)


if __name__ == "__main__":
    main()
