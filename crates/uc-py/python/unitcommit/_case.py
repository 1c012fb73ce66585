"""A case, and the ways to get one."""

import os
from typing import TYPE_CHECKING, Any, Self, Unpack

import pandas as pd

from . import _flags, _native, _periods, _stretches, _workers
from ._errors import InputError, warn
from ._flags import Path, Reading, ReadingFiles, Solving
from ._frames import Frames, from_columns, step_of, times_of, to_frame, to_text
from ._listener import Listener
from ._matrix import MatrixForm, matrix_form
from ._result import Result

if TYPE_CHECKING:
    from distributed import Client


class Case:
    """A valid unit-commitment case. It never changes: `replace` gives another.

    Each keyword is a table of a case folder, such as `generators`, `demand` or `fuels_price`, or a
    flag that says how to read them, such as `map` or `shed_cost`. Bad input raises `InputError`.
    """

    index: pd.Index
    """The periods, as results label them."""

    def __init__(self, **tables: Any) -> None:
        flags = {name: tables.pop(name) for name in _flags.names(Reading) if name in tables}
        if _is_table(flags.get("initial_state")):
            tables["initial_state"] = flags.pop("initial_state")
        # A number is no table, so this says which keyword was meant.
        _flags.confirm(
            {name: it for name, it in tables.items() if isinstance(it, int | float)}, Reading
        )
        frames = Frames({name: table for name, table in tables.items() if table is not None})
        if frames.demand is not None and flags.get("step_minutes") is None:
            flags["step_minutes"] = step_of(frames.demand)
        with Listener(place=frames.place) as listener:
            try:
                line, texts = _flags.arguments(flags, Reading), list(frames.texts.items())
                self._native = _native.read(line, texts, listener)
            except InputError as error:
                raise frames.placed(error) if type(error) is InputError else error from None
        outline = self._native.outline()
        frames.warn_of_labels(outline["generators"])
        self.index = _periods.index_of(outline, frames.demand)

    @classmethod
    def _of(cls, native: _native.Case, index: pd.Index | None = None) -> Self:
        case = cls.__new__(cls)
        case._native = native
        case.index = _periods.index_of(native.outline(), None) if index is None else index
        return case

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """A copy of its tables, as `uc convert` writes them. Series are indexed by period."""
        first, tables = self._native.outline()["first_period"], {}
        for name, columns in self._native.tables():
            frame = from_columns(columns).drop(columns="step_minutes", errors="ignore")
            if "time" in frame and isinstance(self.index, pd.DatetimeIndex):
                frame["time"] = self.index[frame.index % len(self.index)]
            keys = [key for key in ("scenario", "probability", "period", "time") if key in frame]
            frame = frame.set_index(keys) if keys else frame
            if len(keys) == 1 and first == 1 and self._is_read_back(keys[0]):
                frame.index = self.index
            tables[name] = frame
        return tables

    def _is_read_back(self, key: str) -> bool:
        """Whether the reader would take its index for the column with this name."""
        is_time = isinstance(self.index, pd.DatetimeIndex | pd.PeriodIndex)
        return is_time if key == "time" else self.index.dtype.kind == "i" and not self.index.name

    def replace(self, **changes: Any) -> "Case":
        """This case with other tables or flags, as for `Case`. A table that is None is left out."""
        own = {name.replace("-", "_"): table for name, table in self.tables.items()}
        changes = {name.replace("-", "_"): change for name, change in changes.items()}
        keywords = self._native.keywords()
        has_demand = changes.get("demand") is not None or changes.get("scenarios") is not None
        if has_demand:
            own = {name: it for name, it in own.items() if name not in ("demand", "scenarios")}
            given = changes["scenarios"] if changes.get("demand") is None else changes["demand"]
            if _has_step(to_frame("demand", given)):
                del keywords["step_minutes"]
        case = Case(**{**keywords, **own, **changes})
        if not has_demand and _axis(case) == _axis(self):
            case.index = self.index
        may_lose = "generators" in changes and "initial_state" not in changes
        if may_lose and _has_state(own["generators"]) and not _has_state(case.tables["generators"]):
            warn("generators: the initial state went with the old table. Give initial_state too.")
        return case

    def solve(
        self,
        *,
        client: "Client | None" = None,
        stretches: int | None = None,
        progress: bool | None = None,
        **flags: Unpack[Solving],
    ) -> Result:
        """Finds a schedule, with a proven bound. The keywords are the flags of `uc solve`.

        Other threads run meanwhile, and Ctrl-C gives the best schedule so far. `progress` shows or
        hides the bar, which by default is shown in a terminal or a notebook.

        With a Dask `client`, the solve runs on its workers. A rolling run is then split into
        `stretches`, which are solved at the same time and joined exactly.
        """
        _flags.confirm(flags, Solving)
        if stretches is not None and (client is None or flags.get("horizon") is None):
            raise InputError(
                "stretches splits a rolling run on Dask, so it needs horizon and client"
            )
        with Listener(progress) as listener:
            if client is None:
                outcome = _workers.solve(self._native, *self._request(flags), listener)
            elif flags.get("horizon") is None:
                outcome = _workers.solve_on(client, self._native, *self._request(flags), listener)
            else:
                outcome = _stretches.roll(client, self._native, dict(flags), stretches, listener)
        return self._result(outcome)

    def _request(self, flags: Solving) -> tuple[dict[str, Any], str | None]:
        """The flags, and the text of any commitment that is a data frame."""
        if not _is_table(plan := flags.get("commitment")):
            return dict(flags), None
        frame = to_frame("commitment", plan)
        if frame.index.equals(self.index):
            frame = frame.reset_index(drop=True)
        elif isinstance(frame.index, pd.DatetimeIndex) and isinstance(self.index, pd.DatetimeIndex):
            warn("commitment: its times are not the case's, so its rows are taken in order.")
        text = to_text("commitment", frame, getattr(self.index, "tz", None))
        return {**flags, "commitment": "commitment"}, text

    def _result(self, outcome: _native.Outcome) -> Result:
        """The result, with the part of this case that it is for."""
        own, part = self._native.outline(), outcome.case().outline()
        first = part["first_period"] - own["first_period"]
        return Result(
            outcome, Case._of(outcome.case(), self.index[first : first + part["periods"]])
        )

    def load(self, path: Path) -> Result:
        """Reads a saved result of this case, from any solver. It warns if the check fails."""
        with Listener() as listener:
            return self._result(_native.load(self._native, path, listener))

    def save(self, path: Path) -> None:
        """Writes a case folder, or a workbook if the name ends in `.xlsx`."""
        with Listener() as listener:
            self._native.save(path, listener)

    def matrix_form(self, formulation: str = "tight") -> MatrixForm:
        """The case as a mixed-binary QP, in SciPy's sparse arrays."""
        return matrix_form(self._native, formulation)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and self._native == other._native

    def __hash__(self) -> int:
        return hash(self._native.summary())

    def __repr__(self) -> str:
        return f"<Case: {self._native.summary()}>"


def _is_table(value: object) -> bool:
    return value is not None and not isinstance(value, str | os.PathLike)


def _has_step(demand: pd.DataFrame) -> bool:
    has_times = times_of(demand) is not None or step_of(demand) is not None
    return has_times or not {"time", "step_minutes"}.isdisjoint(demand)


def _axis(case: Case) -> list[Any]:
    outline = case._native.outline()
    return [outline[key] for key in ("first_period", "periods", "times")]


def _has_state(generators: pd.DataFrame) -> bool:
    return bool(generators.filter(["initial_h", "initial_mw"]).notna().any(axis=None))


def read(case: Path | None = None, /, *scenarios: Path, **flags: Unpack[ReadingFiles]) -> Case:
    """Reads whatever `uc solve` takes: a folder, a workbook, another tool's file or a name.

    The keywords are its flags. A data frame among them then replaces that table of the case.
    """
    keywords: dict[str, Any] = dict(flags)
    tables = ("generators", "demand", "fuels", "initial_state")
    frames = {name: keywords.pop(name) for name in tables if _is_table(keywords.get(name))}
    if any(map(_is_table, [case, *scenarios])):
        raise InputError("uc.read takes a path or a name. Give data frames to uc.Case.")
    paths = [os.fspath(path) for path in (case, *scenarios) if path is not None]
    with Listener() as listener:
        native = _native.read(
            [*_flags.arguments(keywords, ReadingFiles), "--", *paths], None, listener
        )
    return Case._of(native).replace(**frames) if frames else Case._of(native)
