"""A case in the making, as the fields of the model's types.

A network's variable need not be one of the case's. It is a `Figure`: a weighted sum of the case's
outputs and flows. Where a component does what none of ours can, several of ours stand for it, tied
together by constraints, on a private bus if need be.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from .. import _native
from ._network import Series, is_constant

# The largest power that a case may hold, which stands in for no limit.
NO_LIMIT_MW = 1e7
# A generator's output cannot be negative. One that stands for a draw is shifted by at most this.
MOST_SHIFT_MW = 1e6
# A figure that follows a varying factor takes a generator for each value of it.
MOST_PIECE_PERIODS = 200_000


@dataclass(frozen=True)
class Figure:
    """`constant` plus the terms, each a series of the result, a name in it and a coefficient."""

    terms: tuple[tuple[str, str, float], ...] = ()
    constant: float = 0.0
    least: float = 0.0
    most: float = 0.0

    def __add__(self, other: "Figure") -> "Figure":
        ends = (self.least + other.least, self.most + other.most)
        return Figure(self.terms + other.terms, self.constant + other.constant, *ends)

    def __mul__(self, factor: float) -> "Figure":
        terms = tuple((series, name, factor * weight) for series, name, weight in self.terms)
        return Figure(
            terms, factor * self.constant, *sorted((factor * self.least, factor * self.most))
        )

    def base(self, scale: float) -> float:
        """The value nearest 0 for which scale × (figure − base) is never negative."""
        return min(self.least, 0.0) if scale > 0 else max(self.most, 0.0)


def offset(value: float) -> Figure:
    """A figure that is always this."""
    return Figure((), value, value, value)


def by_period(values: Series, usual: float) -> list[float | None]:
    """The series that replaces a column, which is empty if it never differs."""
    is_usual = (values == usual) | np.isnan(values)
    return (
        []
        if is_usual.all()
        else [None if same else it for it, same in zip(values.tolist(), is_usual, strict=True)]
    )


@dataclass
class Draft:
    """The parts of the case so far."""

    periods: int
    step_h: float
    cost_weights: Series
    """What PyPSA multiplies a snapshot's costs by, over what the case does."""
    demand: dict[str, Series] = field(default_factory=dict)
    parts: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    available: list[Series] = field(default_factory=list)
    _taken: set[tuple[str, str]] = field(default_factory=set)

    def _unique(self, kind: str, name: str, component: str) -> str:
        """The name, with its component after it if something that a term could mean has it."""
        space = {"generator": "", "renewable": "", "store": "", "link": "line"}.get(kind, kind)
        while (space, name) in self._taken or not name:
            name += f" ({component})"
        self._taken.add((space, name))
        return name

    def add(self, kind: str, name: str, component: str, /, **fields: Any) -> dict[str, Any]:
        """Adds a part, with the model's defaults for the fields that are not given."""
        part = _native.blank(kind) | fields | {"name": self._unique(kind, name, component)}
        self.parts.setdefault(kind, []).append(part)
        return part

    def add_bus(self, name: str, component: str) -> str:
        """Adds a bus with no demand, and gives its name in the case."""
        name = str(self.add("bus", name, component)["name"])
        self.demand[name] = np.zeros(self.periods)
        return name

    def add_source(
        self, name: str, component: str, least: Series, most: Series, **fields: Any
    ) -> Figure:
        """Adds free power between two limits."""
        must_take = least.tolist() if least.any() else None
        source = self.add("renewable", name, component, must_take_mw=must_take, **fields)
        self.available.append(most)
        return Figure((("renewables", source["name"], 1.0),), 0.0, least.min(), most.max())

    def add_sink(self, name: str, component: str, most_mw: float) -> str:
        """Adds a private bus that takes any power for nothing."""
        bus = self.add_bus(name, component)
        self.add("bid", name, component, bus=bus, max_mw=min(most_mw, NO_LIMIT_MW))
        return bus

    def constrain(
        self, name: str, figure: Figure, least: float, most: float, *, is_summed: bool = False
    ) -> str:
        """Limits a figure in each period, or its sum over all periods times their length."""
        span = self.periods * self.step_h if is_summed else None
        terms = [
            {"name": member, "of": "Flow" if "flows" in series else "Output", "coefficient": weight}
            for series, member, weight in figure.terms
        ]
        terms = terms or [
            {"name": self.parts["generator"][0]["name"], "of": "Output", "coefficient": 0.0}
        ]
        low, high = (
            it - figure.constant * (span or 1) if np.isfinite(it) else None for it in (least, most)
        )
        return str(
            self.add("constraint", name, "limit", terms=terms, min=low, max=high, every_h=span)[
                "name"
            ]
        )

    def _pieces(
        self, name: str, bus: str, figure: Figure, groups: Series, scales: Series
    ) -> dict[float, Figure]:
        """A generator for each of the groups, which in its periods is scale × (figure − base)."""
        base = figure.base(scales[0])
        pieces, total = {}, offset(base)
        for group in np.unique(groups):
            scale = float(scales[groups == group][0])
            most = min(abs(scale) * max(figure.most - base, base - figure.least), NO_LIMIT_MW)
            profile = None if is_constant(groups) else np.where(groups == group, most, 0.0).tolist()
            label = name if profile is None else f"{name} × {group:g}"
            unit = self.add(
                "generator",
                label,
                "part",
                bus=bus,
                committable=False,
                p_max_mw=most,
                availability_mw=profile,
            )
            pieces[float(group)] = Figure((("power", unit["name"], 1.0),), 0.0, 0.0, most)
            total += pieces[float(group)] * (1 / scale)
        self.constrain(name, total + figure * -1.0, 0.0, 0.0)
        return pieces

    def inject(self, name: str, bus: str, figure: Figure, scales: Series) -> None:
        """Gives a bus `scales` times a figure. They all have the same sign, and none is 0."""
        self._pieces(name, bus, figure, scales, scales)
        self.demand[bus] = self.demand[bus] - scales * figure.base(scales[0])

    def weighted(self, name: str, figure: Figure, weights: Series) -> Figure:
        """A figure whose sum over time, as a constraint takes it, is Σ weights × the given one."""
        if is_constant(weights):
            return figure * float(weights[0] / self.step_h)
        # The generators that follow it are in MW, however large its coefficients or its range.
        largest = max((abs(weight) for _, _, weight in figure.terms), default=0.0)
        scale = max(largest, (figure.most - figure.base(1.0)) / NO_LIMIT_MW) or 1.0
        figure *= 1 / scale
        base = figure.base(1.0)
        bus = self.add_sink(name, "sum", figure.most - base)
        pieces = self._pieces(name, bus, figure, weights, np.ones(self.periods))
        total = offset(base * float(weights.mean()))
        for weight, piece in pieces.items():
            total += piece * weight
        return total * (scale / self.step_h)

    def has_room_for(self, factors: Series) -> bool:
        """Whether a figure can follow so many different factors."""
        return is_constant(factors) or len(np.unique(factors)) * self.periods <= MOST_PIECE_PERIODS

    def build(self, snapshots: pd.Index, name: str | None) -> _native.Case:
        """The case, which has a network unless it has one bus."""
        if (sum(self.demand.values(), np.zeros(self.periods)) < 0).any():
            # The total demand of a case cannot be negative, so what loads give is a source.
            for bus, demand in self.demand.items():
                if (given := np.maximum(-demand, 0.0)).any():
                    self.add_source(f"Loads at {bus}", "Load", given, given, bus=bus)
                    self.demand[bus] = demand + given
        case, parts = _native.blank("case"), self.parts
        by_bus = np.array(list(self.demand.values()))
        scenario = case["scenarios"][0]
        scenario["demand_mw"], scenario["reserve_mw"] = (
            by_bus.sum(axis=0).tolist(),
            [0.0] * self.periods,
        )
        scenario["renewable_mw"] = [series.tolist() for series in self.available]
        if len(by_bus) > 1:
            grid = {
                "buses": parts["bus"],
                "lines": parts.get("line", []),
                "links": parts.get("link", []),
            }
            case["network"], scenario["bus_demand_mw"] = (
                _native.blank("network") | grid,
                by_bus.tolist(),
            )
        for key, kind in (
            ("generators", "generator"),
            ("renewables", "renewable"),
            ("storage", "store"),
            ("bids", "bid"),
            ("constraints", "constraint"),
        ):
            case[key] = parts.get(kind, [])
        case["step_minutes"], case["times"] = 60 * self.step_h, self._times(snapshots)
        return _native.build(case, name)

    def _times(self, snapshots: pd.Index) -> list[dict[str, Any]] | None:
        """The snapshots as the case's times, if they are one step apart."""
        if not isinstance(snapshots, pd.DatetimeIndex) or snapshots.tz is not None:
            return None
        if not (snapshots[1:] - snapshots[:-1] == pd.Timedelta(hours=self.step_h)).all():
            return None
        return [
            {
                "date": {"year": it.year, "month": it.month, "day": it.day},
                "second_of_day": 3600 * it.hour + 60 * it.minute + it.second,
                "utc_offset_minutes": None,
            }
            for it in snapshots
        ]
