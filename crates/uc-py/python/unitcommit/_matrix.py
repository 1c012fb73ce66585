"""The matrix form of a case, and the engine on its own."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _flags, _native
from ._errors import InputError, optional
from ._flags import Search, Solving
from ._listener import Listener

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class QpResult:
    """The engine's answer."""

    status: str
    """`optimal` (within the gap), `feasible`, `infeasible`, `unbounded` or `unknown`."""
    stop_reason: str
    objective: float | None
    bound: float | None
    """A proven lower bound on the objective."""
    x: NDArray[np.float64] | None
    duals: NDArray[np.float64] | None
    """One for each row, with the binaries fixed."""


@dataclass(frozen=True, eq=False, repr=False)
class MatrixForm:
    """Minimise ½xᵀQx + cᵀx + constant, with Mx + s = q, 0 ≤ s ≤ slack_max and lower ≤ x ≤ upper."""

    M: "csr_array[np.float64]"
    q: NDArray[np.float64]
    slack_max: NDArray[np.float64]
    Q: "csr_array[np.float64]"
    c: NDArray[np.float64]
    constant: float
    lower: NDArray[np.float64]
    upper: NDArray[np.float64]
    binary: NDArray[np.bool_]
    """Which of x must be 0 or 1."""
    rows: list[str]
    """The name of each row, such as `min_up[A,7]`."""
    columns: list[str]

    def __repr__(self) -> str:
        return (
            f"<MatrixForm: {len(self.q)} rows, {len(self.c)} columns, {self.binary.sum()} binary>"
        )


def matrix_form(case: _native.Case, formulation: str) -> MatrixForm:
    """The form with this formulation's rows."""
    sparse = optional("scipy.sparse", "scipy")
    fields = _native.matrix_form(case, _flags.arguments({"formulation": formulation}, Solving))
    for name in ("M", "Q"):
        values, columns, offsets = fields[name]
        shape = (len(offsets) - 1, len(fields["columns"]))
        fields[name] = sparse.csr_array((np.frombuffer(values), columns, offsets), shape=shape)
    for name in ("q", "slack_max", "c", "lower", "upper"):
        fields[name] = np.frombuffer(fields[name])
    return MatrixForm(**{**fields, "binary": np.array(fields["binary"], dtype=bool)})


def solve_qp(
    c: ArrayLike,
    *,
    Q: Any = None,
    A: Any = None,
    row_lower: ArrayLike = -np.inf,
    row_upper: ArrayLike = np.inf,
    lower: ArrayLike = 0.0,
    upper: ArrayLike = np.inf,
    binary: ArrayLike = False,
    constant: float = 0.0,
    progress: bool | None = None,
    **flags: Unpack[Search],
) -> QpResult:
    """Minimises ½xᵀQx + cᵀx + constant, with row_lower ≤ Ax ≤ row_upper and lower ≤ x ≤ upper.

    `Q` is symmetric, and need not be convex. The matrices may be dense or SciPy's, and a scalar
    stands for a whole vector. `binary` is true where x must be 0 or 1. The other keywords are the
    flags of `uc qp`.
    """
    linear = _array("c", c)
    if linear.ndim != 1:
        raise InputError(f"c has the shape {linear.shape}. Give one number for each variable.")
    count = len(linear)
    rows = _by_rows("A", A, None, count)
    height = len(rows[2]) - 1
    is_binary = _vector("binary", binary, count)
    if not set(is_binary) <= {0, 1}:
        raise InputError("binary has other values than true and false. Give one for each variable.")
    fields = {
        "linear": linear.tolist(),
        "quadratic": _by_rows("Q", Q, count, count),
        "constant": constant,
        "rows": rows,
        "row_lower": _vector("row_lower", row_lower, height),
        "row_upper": _vector("row_upper", row_upper, height),
        "lower": _vector("lower", lower, count),
        "upper": _vector("upper", upper, count),
        "binary": [bool(value) for value in is_binary],
    }
    with Listener(progress) as listener:
        answer = _native.solve_qp(fields, _flags.arguments(flags, Search), listener)
    for name in ("x", "duals"):
        answer[name] = None if answer[name] is None else np.array(answer[name])
    return QpResult(**answer)


def _array(name: str, given: Any) -> NDArray[np.float64]:
    try:
        return np.asarray(given, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is no array of numbers: {error}") from None


def _vector(name: str, given: ArrayLike, length: int) -> list[float]:
    values = _array(name, given)
    if values.shape not in ((), (length,)):
        raise InputError(f"{name} has the shape {values.shape}. Give one value, or {length}.")
    return list(np.broadcast_to(values, length).tolist())


def _by_rows(name: str, given: Any, height: int | None, width: int) -> tuple[list[Any], ...]:
    """A matrix's values, their columns, and where each row begins."""
    if given is None:
        return [], [], [0] * ((height or 0) + 1)
    matrix = given if hasattr(given, "tocsr") else _array(name, given)
    if len(matrix.shape) != 2 or matrix.shape[1] != width or height not in (None, matrix.shape[0]):
        raise InputError(
            f"{name} has the shape {matrix.shape}. Give ({height or 'rows'}, {width})."
        )
    if isinstance(matrix, np.ndarray):
        rows, columns = matrix.nonzero()
        offsets = np.searchsorted(rows, np.arange(len(matrix) + 1))
        return matrix[rows, columns].tolist(), columns.tolist(), offsets.tolist()
    matrix = matrix.tocsr(copy=True).astype(float)
    matrix.sum_duplicates()
    return matrix.data.tolist(), matrix.indices.tolist(), matrix.indptr.tolist()
