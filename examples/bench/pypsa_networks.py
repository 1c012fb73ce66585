"""Solves PyPSA networks with uc and then with PyPSA and HiGHS, to the same gap and time limit."""

import argparse
import logging
import time
import warnings
from pathlib import Path
from typing import Any

import pypsa
from runs import Run, print_header, print_row, show

import unitcommit as uc


def with_uc(network: Any, args: argparse.Namespace) -> tuple[float | None, float | None]:
    limits = {"gap": args.gap, "time_limit": args.time_limit, "threads": args.threads}
    result = uc.pypsa.optimize(network, network.snapshots[: args.snapshots], **limits)
    return result.cost, result.bound


def with_highs(network: Any, args: argparse.Namespace) -> tuple[float | None, float | None]:
    options = {"mip_rel_gap": args.gap, "time_limit": args.time_limit, "threads": args.threads}
    _, condition = network.optimize(
        network.snapshots[: args.snapshots],
        solver_options={**options, "output_flag": False},
        io_api="direct",
    )
    info = network.model.solver_model.getInfo()
    cost = info.objective_function_value if info.primal_solution_status == 2 else None
    if network.generators["committable"].any():
        return cost, info.mip_dual_bound
    return cost, cost if condition == "optimal" else None


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("networks", type=Path, nargs="+", help="folders or netCDF files")
    arguments.add_argument("--snapshots", type=int, default=24, help="solve the first so many")
    arguments.add_argument("--gap", type=float, default=0.005)
    arguments.add_argument("--time-limit", type=float, default=200)
    arguments.add_argument("--threads", type=int, default=2)
    args = arguments.parse_args()
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    print_header("Network", "solver", "cost", "bound", "proven gap", "seconds")
    for path in args.networks:
        for name, solve in (("uc", with_uc), ("HiGHS", with_highs)):
            network, began = pypsa.Network(path), time.perf_counter()
            run = Run(*solve(network, args), False, time.perf_counter() - began, 0, [])
            figures = [show(run.cost, ",.2f"), show(run.bound, ",.2f"), show(run.gap(), ".3%")]
            print_row(path.name, name, *figures, f"{run.seconds:.1f}")


if __name__ == "__main__":
    main()
