"""The dispatch by type, in the report's order and colours."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from . import _native
from ._errors import optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A band that never reaches this many MW is left out.
LEAST_MW = 1e-3


def dispatch(outcome: _native.Outcome, index: pd.Index, ax: "Axes | None") -> "Axes":
    """Stacks output above zero and charging below it. Each period is a step of its own width."""
    if ax is None:
        ax = optional("matplotlib.pyplot", "plot").subplots(figsize=(10, 4), layout="constrained")[
            1
        ]
    edges = _edges(index)
    above, below, entries = np.zeros(len(edges)), np.zeros(len(edges)), []
    for label, colour, output, charge in outcome.stack():
        style: dict[str, Any] = {"step": "post", "color": colour, "linewidth": 0}
        if max(output) >= LEAST_MW:
            entries.append((ax.fill_between(edges, above, above + _held(output), **style), label))
            above = above + _held(output)
        if max(charge) >= LEAST_MW:
            band = ax.fill_between(edges, below, below - _held(charge), alpha=0.5, **style)
            entries.insert(0, (band, f"{label} charging"))
            below = below - _held(charge)
    [line] = ax.step(edges, _held(outcome.demand()), where="post", color="black", linewidth=1)
    handles, labels = zip((line, "Demand"), *reversed(entries), strict=True)
    legend = ax.legend(
        handles,
        labels,
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
        fontsize="small",
        ncols=1 + len(labels) // 20,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    if isinstance(edges, pd.DatetimeIndex):
        dates = optional("matplotlib.dates", "plot")
        locator = dates.AutoDateLocator(tz=edges.tz)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, tz=edges.tz))
    else:
        ax.set_xlabel("Period")
    ax.set_ylabel("MW")
    ax.margins(x=0)
    return ax


def _held(values: list[float]) -> np.ndarray:
    """The values, with the last one held to the end of its period."""
    return np.array([*values, values[-1]])


def _edges(index: pd.Index) -> pd.Index:
    """Where each period begins, and where the last one ends."""
    index = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index
    if len(index) < 2 or index.dtype.kind not in "Mif":
        return pd.RangeIndex(1, len(index) + 2)
    last, before = index[-1], index[-2]
    return index.append(pd.Index([last + (last - before)]))
