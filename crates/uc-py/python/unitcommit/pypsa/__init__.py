"""PyPSA's operational networks, solved in place.

>>> status, condition = uc.pypsa.optimize(network, gap=1e-3)  # doctest: +SKIP
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .. import _flags
from .._case import Case
from .._result import Result
from ._network import Reading
from ._refusals import sort_keywords
from ._translate import translate
from ._write import write

if TYPE_CHECKING:
    from pypsa import Network

__all__ = ["NetworkResult", "optimize", "to_case"]

CONDITIONS = {"time_limit": "time_limit", "interrupted": "user_interrupt"}


class NetworkResult(Result):
    """A result that also unpacks and compares as PyPSA's `(status, condition)`."""

    def __iter__(self) -> Iterator[str]:
        if self.status in ("optimal", "infeasible"):
            condition = self.status
        else:
            otherwise = "unknown" if self.cost is None else "suboptimal"
            condition = CONDITIONS.get(self.stop_reason or "", otherwise)
        return iter(("warning" if self.cost is None else "ok", condition))

    def __getitem__(self, at: int) -> str:
        return tuple(self)[at]

    def __eq__(self, other: object) -> bool:
        return tuple(self) == other if isinstance(other, tuple) else self is other

    def __hash__(self) -> int:
        return hash(tuple(self))


def to_case(network: "Network", snapshots: Any = None) -> Case:
    """The network as a case, for all its snapshots or those given. The network is left as it is.

    `InputError` names all that cannot be modelled.
    """
    return translate(Reading(network, snapshots)).case


def optimize(network: "Network", snapshots: Any = None, **keywords: Any) -> NetworkResult:
    """Stands in for `network.optimize()`, with the keywords of `Case.solve`.

    It writes dispatch, status, flows, levels, nodal prices and the objective into the network. If
    there is no schedule, or `InputError` names what cannot be modelled, it is left as it is.
    """
    reading = Reading(network, snapshots)
    keywords = sort_keywords(keywords, reading)
    own = {
        name: keywords.pop(name) for name in ("client", "stretches", "progress") if name in keywords
    }
    _flags.confirm(keywords, _flags.Solving)
    translation = translate(reading)
    result = translation.case.solve(**own, **keywords)
    if result.cost is not None:
        write(reading, translation, result)
    return NetworkResult(result._native, result.case)
