"""Seeded networks, beside PyPSA with HiGHS. `UC_SEEDS=0..100` runs other seeds."""

import os

import numpy as np
import pytest
from networks import make, solve_with_highs

import unitcommit as uc

SEEDS = range(*map(int, os.environ.get("UC_SEEDS", "0..12").split("..")))


@pytest.mark.filterwarnings("ignore:.*cannot start, or cannot stop")
@pytest.mark.parametrize("seed", SEEDS)
def test_the_cost_is_pypsas(seed):
    ours = make(seed)
    theirs = ours.copy()
    result = uc.pypsa.optimize(ours, gap=1e-7)
    assert result == solve_with_highs(theirs)
    if result.cost is None:
        return
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-6)

    # PyPSA's own rows hold for what was written, and its objective there is ours.
    for name, variable in theirs.model.variables.items():
        component, attribute = name.split("-")
        series = ours.c[component].dynamic["p0" if attribute == "s" else attribute]
        values = series[variable.indexes["name"]].rename_axis(index="snapshot", columns="name")
        variable.solution = variable.solution.copy(
            data=values.to_numpy() if variable.dims[0] == "snapshot" else values.to_numpy().T
        )
    for name, rows in theirs.model.constraints.items():
        excess = (rows.lhs.solution - rows.rhs).where(rows.labels >= 0, 0)
        assert not (
            (excess > 2e-4) & (rows.sign != ">=") | (excess < -2e-4) & (rows.sign != "<=")
        ).any() or name.startswith("Kirchhoff"), name
    assert float(theirs.model.objective.expression.solution) == pytest.approx(
        ours.objective, rel=1e-7
    )

    prices = ours.buses_t.marginal_price
    if not ours.generators.committable.any():
        assert np.allclose(prices, theirs.buses_t.marginal_price[prices.columns], atol=1e-2)
        assert np.allclose(
            ours.global_constraints.mu.fillna(0), theirs.global_constraints.mu.fillna(0), atol=1e-2
        )
    # Every bus can always buy at under 200, and sell at over -20.
    assert prices.stack().between(-20.01, 200.01).all() and prices.to_numpy().any()
