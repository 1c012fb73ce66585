"""What a solve gives."""

import html
import json
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
import pandas as pd

from . import _flags, _native, _plot
from ._flags import Drawing, Path, Solving
from ._frames import from_columns
from ._listener import Listener

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._case import Case

NOTEBOOK_HEIGHT = 640


class Result:
    """A schedule with its cost, bound and prices, or the reason why there is none.

    Its data frames are periods by names, in MW, MWh and money per MWh. With scenarios, their rows
    are by scenario and period. Without a schedule they have no rows.
    """

    case: "Case"
    """What was solved. For a rolling run that stopped early, that is its finished windows."""
    status: str
    """`optimal` (within the gap), `feasible`, `infeasible` (proven) or `unknown`."""
    stop_reason: str | None
    """Why the solve ended, such as `gap_reached`, `time_limit` or `interrupted`."""
    cost: float | None
    bound: float | None
    """A proven lower bound on the cost of any schedule."""
    gap: float | None
    """(cost − bound) / |cost|."""
    explanation: str | None
    """Why there is no schedule, and what would help."""

    def __init__(self, outcome: _native.Outcome, case: "Case") -> None:
        self._native, self.case, outline = outcome, case, outcome.outline()
        self.status, self.stop_reason = outline["status"], outline["stop_reason"]
        self.cost, self.bound, self.gap = outline["cost"], outline["bound"], outline["gap"]
        self.explanation, self._has_schedule = outline["explanation"], outline["has_schedule"]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (type(self), self._native, type(self.case), self.case.index)

    @cached_property
    def _names(self) -> dict[str, Any]:
        return self._native.case().outline()

    def _frame(self, figure: str, names: list[str]) -> pd.DataFrame:
        index, scenarios = self.case.index, self._names["scenarios"]
        if scenarios:
            index = pd.MultiIndex.from_product([scenarios, index], names=["scenario", index.name])
        values, columns = (
            np.frombuffer(self._native.series(figure)),
            pd.Index(names, dtype=str, name="name"),
        )
        if not values.size:
            has_rows = self._has_schedule and not names
            return pd.DataFrame(
                index=index if has_rows else index[:0], columns=columns, dtype=float
            )
        by_period = values.reshape(-1, len(names), len(self.case.index)).transpose(0, 2, 1)
        return pd.DataFrame(by_period.reshape(len(index), len(names)), index, columns)

    @cached_property
    def on(self) -> pd.DataFrame:
        """Whether each generator is on, which is the same in every scenario."""
        on = self._frame("on", self._names["generators"]).iloc[: len(self.case.index)].astype(bool)
        return on.set_axis(self.case.index[: len(on)])

    @cached_property
    def power(self) -> pd.DataFrame:
        """What each generator, renewable and store gives the grid. Charging is negative."""
        power = self._frame("power", self._names["generators"])
        renewables = self._frame("renewables", self._names["renewables"])
        for kind, more in (("renewable", renewables), ("storage", self.discharge - self.charge)):
            apart = {name: f"{name} ({kind})" for name in more.columns if name in power.columns}
            power = pd.concat([power, more.rename(columns=apart)], axis=1)
        return power

    @cached_property
    def prices(self) -> pd.DataFrame:
        """The price of energy at each bus. Without a network, the one column is `energy`."""
        return self._frame("prices", self._names["buses"] or ["energy"])

    @cached_property
    def reserve(self) -> pd.DataFrame:
        """The spinning reserve that each generator holds for the demand's `reserve_mw`."""
        return self._frame("reserve", self._names["generators"])

    @cached_property
    def reserve_prices(self) -> pd.DataFrame:
        """The price of that reserve, under `reserve_mw`, and of each product."""
        return self._frame("reserve_prices", ["reserve_mw", *self._names["reserves"]])

    @cached_property
    def charge(self) -> pd.DataFrame:
        """What each store takes from the grid."""
        return self._frame("charge", self._names["storage"])

    @cached_property
    def discharge(self) -> pd.DataFrame:
        """What each store gives to the grid."""
        return self._frame("discharge", self._names["storage"])

    @cached_property
    def stored(self) -> pd.DataFrame:
        """Each store's energy at the end of the period."""
        return self._frame("stored", self._names["storage"])

    @cached_property
    def flows(self) -> pd.DataFrame:
        """The flow on each line, from its `from_bus`."""
        return self._frame("flows", self._names["lines"])

    @cached_property
    def link_flows(self) -> pd.DataFrame:
        """What each link sends. It is negative from its `to_bus`."""
        return self._frame("link_flows", self._names["links"])

    @cached_property
    def shed(self) -> pd.DataFrame:
        """The unserved demand at each bus. Without a network, the one column is `system`."""
        return self._frame("shed", self._names["buses"] or ["system"])

    @property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """The tables of a result folder, such as `unit_totals`. Each is made when asked for."""
        return _Tables(self._native)

    def to_dict(self) -> dict[str, Any]:
        """All that `result.json` holds."""
        return dict(json.loads(self._native.json()))

    def check(self) -> list[str]:
        """Each rule that the schedule breaks, by the checker. A solve never gives one that does."""
        return self._native.violations()

    def gantt(self, **flags: Unpack[Drawing]) -> str:
        """The summary and the Gantt table, as `uc solve` prints them."""
        return self._native.gantt(_flags.arguments({"color": "never", **flags}, Drawing))

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Stacks the output by type against the demand, with Matplotlib."""
        if not self._has_schedule:
            raise ValueError(f"the result is {self.status}, and has no schedule to plot")
        return _plot.dispatch(self._native, self.case.index, ax)

    def save(self, path: Path) -> None:
        """Writes `result.json` and CSV tables into a folder, or the tables into an `.xlsx` file."""
        self._write(out=path)

    def report(self, path: Path) -> None:
        """Writes the report: one HTML file that needs no network."""
        self._write(report=path)

    def _write(self, **paths: Path) -> None:
        flags = {name: os.fspath(path) for name, path in paths.items()}
        with Listener() as listener:
            self._native.write(_flags.arguments(flags, Solving), listener)

    def __repr__(self) -> str:
        figures = [
            ("cost", self.cost, ",.2f"),
            ("bound", self.bound, ",.2f"),
            ("gap", self.gap, ".4%"),
        ]
        parts = [f"{name} {value:{form}}" for name, value, form in figures if value is not None]
        why = f"\n{self.explanation}" if self.explanation else ""
        return f"<Result: {', '.join([self.status, *parts])}{why}>"

    def _repr_html_(self) -> str:
        # A frame keeps the report's styles and script apart from the notebook's.
        return (
            f'<iframe srcdoc="{html.escape(self._native.html())}" sandbox="allow-scripts" '
            f'title="Result" style="width:100%;height:{NOTEBOOK_HEIGHT}px;border:0"></iframe>'
        )


def _restore(
    kind: type[Result], outcome: _native.Outcome, case: "type[Case]", index: pd.Index
) -> Result:
    return kind(outcome, case._of(outcome.case(), index))


class _Tables(Mapping[str, pd.DataFrame]):
    def __init__(self, outcome: _native.Outcome) -> None:
        self._outcome, self._names = outcome, outcome.table_names()

    def __getitem__(self, name: str) -> pd.DataFrame:
        return from_columns(self._outcome.table(name)[0][1])

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<tables: {', '.join(self._names)}>"
