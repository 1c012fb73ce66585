import logging
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import unitcommit as uc

os.environ["MPLBACKEND"] = "Agg"
for name in ("pypsa", "linopy"):
    logging.getLogger(name).setLevel(logging.ERROR)


@pytest.fixture
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def fleet():
    """Coal gives up to 100 MW at 10, and gas the rest at 40."""
    return pd.DataFrame(
        {
            "type": ["coal", "gas"],
            "p_min_mw": [30, 10],
            "p_max_mw": [100, 80],
            "linear_cost": [10, 40],
        },
        index=["Coal", "Gas"],
    )


@pytest.fixture
def small(fleet):
    return uc.Case(generators=fleet, demand=[60, 150])


@pytest.fixture(scope="session")
def endless():
    """A case that soon has a schedule, and at a gap of 0 never has a proof."""
    dice, count = np.random.default_rng(1), 150
    most = dice.uniform(50, 300, count)
    columns = {
        "p_max_mw": most,
        "p_min_mw": most * dice.uniform(0.6, 0.95, count),
        "linear_cost": dice.uniform(20, 22, count),
        "no_load_cost": dice.uniform(100, 400, count),
        "startup_cost": dice.uniform(500, 3000, count),
        "min_up_h": dice.integers(2, 8, count),
        "min_down_h": dice.integers(2, 8, count),
    }
    demand = most.sum() * (0.55 + 0.2 * np.sin(np.arange(24) / 4))
    return uc.Case(generators=pd.DataFrame(columns), demand=demand)
