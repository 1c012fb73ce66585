"""Reads a network's components for some snapshots, and gathers what is wrong with them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import Fault, InputError, input_error, optional

Series: TypeAlias = NDArray[np.float64]

# The components whose dependent values PyPSA works out, and those that they follow from.
DEPENDENT = ("Bus", "LineType", "TransformerType", "Line", "Transformer", "Store")


def is_constant(values: Series) -> bool:
    """Whether all are the same, or all are missing."""
    return bool((values == values[0]).all() or np.isnan(values).all())


class Reading:
    """A network, which it never changes."""

    def __init__(self, network: Any, snapshots: Any) -> None:
        if not isinstance(network, optional("pypsa", "pypsa").Network):
            raise InputError(f"a {type(network).__name__} is no pypsa.Network")
        self.network, self.faults = network, dict[Fault, None]()
        self.snapshots: pd.Index = network.snapshots
        if snapshots is not None and not network.has_periods:
            wanted = pd.Index(snapshots if pd.api.types.is_list_like(snapshots) else [snapshots])
            positions = network.snapshots.get_indexer(wanted)
            if len(wanted) == 0 or (positions < 0).any() or not wanted.is_unique:
                raise InputError("snapshots must be some of the network's, each of them once")
            self.snapshots = network.snapshots[positions]
        # How many of the network's snapshots come before those to solve.
        self.start = int(network.snapshots.get_indexer(self.snapshots[:1])[0])
        self._series: dict[tuple[str, str], Series] = {}

    def refuse(
        self,
        component: str,
        name: str | None,
        column: str | None,
        value: Any,
        problem: str,
        remedy: str,
    ) -> None:
        """Notes a fault."""
        place = [component if name is None else f"{component} {name!r}"]
        if column is not None:
            place.append(column if value is None else f"{column} = {value}")
        shown = None if value is None else str(value)
        fault = Fault(
            f"{', '.join(place)}: {problem}. {remedy}", component, None, column, shown, remedy
        )
        self.faults[fault] = None

    def finish(self) -> None:
        """Raises the faults so far, if there are any."""
        if self.faults:
            raise input_error(list(self.faults), "the network, which is left as it was")

    def weights(self, kind: str) -> Series:
        """The `objective`, `stores` or `generators` weight of each snapshot."""
        return np.asarray(self.network.snapshot_weightings.loc[self.snapshots, kind], dtype=float)

    @cached_property
    def _dependent(self) -> Any:
        """Copies of the components whose dependent values we need, with those worked out."""
        scratch = optional("pypsa", "pypsa").Network()
        for component in DEPENDENT:
            scratch.c[component].static = self.network.c[component].static.copy()
        for component in ("Line", "Transformer"):
            static, types = scratch.c[component].static, scratch.c[f"{component}Type"].static.index
            for name in static.index[(static["type"] != "") & ~static["type"].isin(types)]:
                remedy = f"Correct it, or add the {component}Type."
                self.refuse(
                    component, name, "type", repr(static.at[name, "type"]), "is unknown", remedy
                )
                static.loc[name, ["type", "x"]] = ["", 1.0]
        scratch.calculate_dependent_values()
        return scratch

    def static(self, component: str) -> pd.DataFrame:
        """A component's table, with its dependent values."""
        is_dependent = component in DEPENDENT and not self.network.c[component].static.empty
        frame: pd.DataFrame = (
            (self._dependent if is_dependent else self.network).c[component].static
        )
        return frame

    def dense(self, component: str, attribute: str) -> Series:
        """An attribute as `[asset][snapshot]`, whether or not it varies."""
        if (component, attribute) not in self._series:
            static, dynamic = (
                self.static(component),
                self.network.c[component].dynamic.get(attribute),
            )
            usual = static[attribute] if attribute in static else pd.Series(np.nan, static.index)
            values = np.repeat(usual.to_numpy(dtype=float)[:, None], len(self.snapshots), axis=1)
            if dynamic is not None and not dynamic.empty:
                names = dynamic.columns.intersection(static.index)
                given = dynamic.reindex(index=self.snapshots, columns=names).to_numpy(dtype=float)
                values[static.index.get_indexer(names)] = given.T
            self._series[component, attribute] = values
        return self._series[component, attribute]

    def assets(self, component: str) -> Iterator["Asset"]:
        """Its rows that are active."""
        static = self.static(component)
        rows = zip(static.index, static.to_dict("records"), strict=True)
        for position, (name, row) in enumerate(rows):
            if row.get("active", True):
                yield Asset(
                    self, component, str(name), position, {str(key): it for key, it in row.items()}
                )


@dataclass
class Asset:
    """One row of a component."""

    reading: Reading
    component: str
    name: str
    position: int
    static: dict[str, Any] = field(repr=False)

    def refuse(self, column: str, value: Any, problem: str, remedy: str) -> None:
        """Notes a fault in one of its attributes."""
        self.reading.refuse(self.component, self.name, column, value, problem, remedy)

    def refuse_where(
        self, is_wrong: NDArray[np.bool_], column: str, values: Series, problem: str, remedy: str
    ) -> None:
        """Notes the first snapshot in which an attribute is wrong, if there is one."""
        if is_wrong.any():
            at = int(is_wrong.argmax())
            when = "" if is_wrong.all() else f" in snapshot {self.reading.snapshots[at]}"
            self.refuse(column, f"{values[at]:g}", problem + when, remedy)

    def number(self, attribute: str, least: float = -np.inf) -> float:
        """A static number that must be there, and be at least so much."""
        value = float(self.static[attribute])
        if not value >= least:
            problem = "is missing" if np.isnan(value) else f"is below {least:g}"
            self.refuse(attribute, value, problem, "Correct it.")
            return max(least, 0.0)
        return value

    def optional(self, attribute: str) -> Series:
        """An attribute in each snapshot, with NaN where it has no value."""
        values: Series = self.reading.dense(self.component, attribute)[self.position]
        return values

    def series(self, attribute: str) -> Series:
        """An attribute that every snapshot must have."""
        values = self.optional(attribute)
        is_wrong = ~np.isfinite(values)
        self.refuse_where(is_wrong, attribute, values, "is no finite number", "Give a value.")
        return np.where(is_wrong, 0.0, values)

    def constant(self, attribute: str, values: Series) -> float:
        """The one value of an attribute that cannot vary in our model."""
        if not is_constant(values):
            self.refuse(attribute, None, "varies in time, which is not modelled", "Give one value.")
        return float(values[0])

    def bus(self, attribute: str = "bus") -> str:
        """One of its buses. A fault gives the first bus, so that the rest can be looked at."""
        buses = self.reading.network.c["Bus"].static.index
        if self.static[attribute] in buses:
            return str(self.static[attribute])
        self.refuse(
            attribute, repr(self.static[attribute]), "is no bus", "Correct it, or add the bus."
        )
        return str(buses[0])

    def history(self, attribute: str) -> Series | None:
        """What an earlier solve wrote for the snapshots before those to solve."""
        frame = self.reading.network.c[self.component].dynamic[attribute]
        if self.reading.start == 0 or frame.empty or self.name not in frame:
            return None
        return np.asarray(frame[self.name].iloc[: self.reading.start], dtype=float)
