"""Holds the Python package to the costs that PyPSA with HiGHS gives for public networks.

Usage: networks.py UC FOLDER, where the folder has `pypsa/`. The installed package does the solving.
"""

import logging
import sys
import warnings
from pathlib import Path

import pypsa
from checks import Checks, conclude

import unitcommit as uc

# The least and the most that the optimum of the first 24 hours is known to be.
OPTIMA = {
    "scigrid-de": (6_684_817.31, 6_684_817.33),
    "pypsa-gb-3days": (12_145_964.64, 12_146_907.91),
}
GAP = 1e-3


def network_checks(folder: Path, least: float, most: float) -> Checks:
    network = pypsa.Network(folder)
    result = uc.pypsa.optimize(network, network.snapshots[:24], gap=GAP, time_limit=300)
    yield f"{folder.name}: {result.status}", result.status == "optimal"
    cost, bound = result.cost or 0.0, result.bound or most + 1
    allowed = most / (1 - GAP) if network.generators["committable"].any() else most
    yield f"{folder.name}: a cost of {cost:,.2f}", least <= cost <= allowed
    yield f"{folder.name}: a bound of {bound:,.2f}", bound <= most


def main() -> None:
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    folder = Path(sys.argv[2]) / "pypsa"
    conclude("PyPSA's networks", (network_checks(folder / it, *OPTIMA[it]) for it in OPTIMA))


if __name__ == "__main__":
    main()
