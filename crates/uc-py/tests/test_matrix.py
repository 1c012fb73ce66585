"""The matrix form, and the engine on its own."""

from itertools import product

import numpy as np
import pytest
from scipy import sparse

import unitcommit as uc


@pytest.mark.parametrize("formulation", ["tight", "thesis"])
def test_the_form_has_the_cases_optimum(fleet, formulation):
    case = uc.Case(generators=fleet.assign(quadratic_cost=0.1, startup_cost=50), demand=[60, 150])
    form = case.matrix_form(formulation)
    assert form.M.shape == (len(form.rows), len(form.columns)) and "on[Gas,2]" in form.columns
    bounds = {
        "row_lower": form.q - form.slack_max,
        "row_upper": form.q,
        "lower": form.lower,
        "upper": form.upper,
    }
    answer = uc.solve_qp(
        form.c, Q=form.Q, A=form.M, binary=form.binary, constant=form.constant, **bounds
    )
    assert answer.objective == pytest.approx(3600 + 100 + 0.1 * (60**2 + 100**2 + 50**2))


@pytest.mark.parametrize("seed", range(6))
def test_any_binary_qp_agrees_with_enumeration(seed):
    dice = np.random.default_rng(seed)
    half, c, rows = dice.normal(size=(6, 6)), dice.normal(size=6), dice.integers(0, 4, (2, 6))
    Q = half + half.T
    points = [x for x in map(np.array, product([0, 1], repeat=6)) if (rows @ x <= 5).all()]
    kind = sparse.coo_array if seed % 2 else np.ndarray.tolist
    answer = uc.solve_qp(c, Q=kind(Q), A=kind(rows), row_upper=5, binary=True)
    assert answer.status == "optimal"
    assert answer.objective == pytest.approx(min(x @ Q @ x / 2 + c @ x for x in points), abs=1e-5)
    assert answer.x @ Q @ answer.x / 2 + c @ answer.x == pytest.approx(answer.objective)


def test_a_problem_with_no_point_has_none():
    answer = uc.solve_qp([1], A=[[2]], row_lower=1, row_upper=1, binary=True)
    assert (answer.status, answer.x) == ("infeasible", None)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"Q": [[0, 1], [0, 0]]}, "symmetric"),
        ({"A": [[1, 2, 3]]}, "shape"),
        ({"upper": [1]}, "shape"),
        ({"binary": [0, 2]}, "binary"),
        ({"lower": np.nan}, "not a number"),
    ],
)
def test_a_malformed_problem_is_refused(given, message):
    with pytest.raises(uc.InputError, match=message):
        uc.solve_qp([1, 1], **given)
