"""Unit commitment in seconds, with a proven bound.

>>> import unitcommit as uc
>>> uc.read("ieee24").solve(gap=1e-3).status
'optimal'
"""

from . import pypsa
from ._case import Case, read
from ._errors import Fault, InputError, UcWarning
from ._matrix import MatrixForm, QpResult, solve_qp
from ._native import VERSION as __version__
from ._result import Result
from ._study import Failure, solve_many

__all__ = [
    "Case",
    "Failure",
    "Fault",
    "InputError",
    "MatrixForm",
    "QpResult",
    "Result",
    "UcWarning",
    "__version__",
    "pypsa",
    "read",
    "solve_many",
    "solve_qp",
]
