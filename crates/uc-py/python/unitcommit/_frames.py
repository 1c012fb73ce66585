"""Data frames on their way to the table reader, and tables on their way back."""

import csv
from collections.abc import Mapping
from datetime import tzinfo
from typing import Any

import numpy as np
import pandas as pd

from ._errors import Fault, InputError, input_error, warn

# The tables in which an index of text, with no name of its own, holds the names.
NAMED = {
    *("generators", "storage", "buses", "lines", "links", "bids", "fuels", "reserves", "budgets"),
    *("constraints", "renewable_buses", "cost_curves", "startup_tiers", "initial_state"),
}


def to_frame(table: str, given: Any) -> pd.DataFrame:
    """A data frame of whatever pandas makes one from. One series alone is a column."""
    if hasattr(given, "to_pandas"):
        given = given.to_pandas()
    is_list = isinstance(given, list | tuple | np.ndarray)
    if is_list and all(map(np.isscalar, given)):
        given = pd.Series(given)
    if isinstance(given, pd.Series):
        unnamed = "demand_mw" if table == "demand" else table
        return given.to_frame(unnamed if given.name is None else given.name)
    try:
        frame = given if isinstance(given, pd.DataFrame) else pd.DataFrame(given)
    except (TypeError, ValueError) as error:
        remedy = "Give a data frame, or read files with uc.read."
        raise InputError(
            f"{table}: a {type(given).__name__} is no table ({error}). {remedy}"
        ) from None
    if frame.columns.nlevels > 1:
        raise InputError(f"{table}: has several rows of headings. Give each column one name.")
    return frame


def times_of(frame: pd.DataFrame) -> pd.DatetimeIndex | pd.PeriodIndex | None:
    """The first level of its index, or else the first column, that holds times."""
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    is_time = [dtype.kind == "M" for dtype in frame.dtypes]
    columns = [pd.Index(frame.iloc[:, int(at)]) for at in np.flatnonzero(is_time)]
    found = (it for it in levels + columns if isinstance(it, pd.DatetimeIndex | pd.PeriodIndex))
    return next(found, None)


def to_text(table: str, frame: pd.DataFrame, zone: tzinfo | None) -> str:
    """The CSV text of a frame and its index, with any times that have a zone in this one."""
    levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
    columns = [frame.iloc[:, at] for at in range(frame.shape[1])]
    # An index that repeats a column is written with no heading, which the reader skips.
    headings = [_heading(table, level) for level in levels]
    headings = ["" if heading in frame.columns else heading for heading in headings]
    cells = {at: _cells(column, zone) for at, column in enumerate([*levels, *columns])}
    if not headings[0] and levels[0].dtype.kind == "M":
        cells[0] = np.arange(len(frame))
    return pd.DataFrame(cells).to_csv(
        header=headings + [str(heading) for heading in frame.columns],
        index=False,
        quoting=csv.QUOTE_NONNUMERIC,
        lineterminator="\n",
    )


def _heading(table: str, level: pd.Index) -> str:
    name = "" if level.name is None else str(level.name)
    if isinstance(level, pd.DatetimeIndex | pd.PeriodIndex):
        # The reader moves the ends of periods to their beginnings.
        return name if "end" in name.lower() else "time"
    return name or ("name" if table in NAMED and any(isinstance(it, str) for it in level) else "")


def _cells(column: Any, zone: tzinfo | None) -> Any:
    values = pd.Index(column, tupleize_cols=False) if column.dtype.kind in "MO" else column
    if isinstance(values, pd.PeriodIndex):
        values = values.to_timestamp()
    if isinstance(values, pd.DatetimeIndex):
        return (values.tz_convert(zone) if values.tz and zone else values).array
    if values.dtype == object:
        return ["|".join(map(str, it)) if isinstance(it, list | tuple) else it for it in values]
    return values.array


def step_of(demand: pd.DataFrame) -> pd.Timedelta | None:
    """The length of a period, if the demand's index has lengths of time or intervals of it."""
    index = demand.index
    starts = index.left if isinstance(index, pd.IntervalIndex) else index
    if isinstance(index, pd.DatetimeIndex) or starts.dtype.kind not in "mM":
        return None
    steps = np.unique(index.length if isinstance(index, pd.IntervalIndex) else np.diff(index))
    if len(steps) > 1:
        raise InputError("demand: the steps of its index differ. Resample it to one step.")
    return pd.Timedelta(steps[0]) if len(steps) else None


def _is_unread(index: pd.Index) -> bool:
    """Whether it has labels of its own that the reader is not given."""
    is_plain = index.equals(pd.RangeIndex(len(index)))
    return not (
        is_plain or any(index.names) or isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)
    )


class Frames:
    """The data frames of a case, by table."""

    def __init__(self, tables: Mapping[str, Any]) -> None:
        self.frames: dict[str, pd.DataFrame] = {}
        faults = []
        for table, given in tables.items():
            try:
                self.frames[table] = to_frame(table, given)
            except InputError as error:
                faults += error.faults
        if faults:
            raise input_error(faults, "the input")
        self.demand = self.frames.get("demand", self.frames.get("scenarios"))
        times = None if self.demand is None else times_of(self.demand)
        zone = getattr(times, "tz", None)
        self.texts = {table: to_text(table, frame, zone) for table, frame in self.frames.items()}

    def warn_of_labels(self, generators: list[str]) -> None:
        """Warns where rows were taken by their position, and their labels say otherwise."""
        numbers = [str(row + 1) for row in range(len(generators))]
        for table, frame in self.frames.items():
            if not _is_unread(frame.index):
                continue
            if table == "generators" and generators == numbers != list(map(str, frame.index)):
                warn(f"{table}: are numbered from 1, not by their index. Call the index 'name'.")
            elif table not in NAMED and self.demand is not None:
                own = self.demand.index
                if len(own) == len(frame) and not own.name and not own.equals(frame.index):
                    warn(f"{table}: its index is not the demand's, so its rows are taken in order.")

    def place(self, fault: Fault) -> Fault:
        """The fault, with the label of its row after its line."""
        table, row = fault.table or "", (fault.line or 0) - 2
        frame = self.frames.get(table)
        if frame is None or row < 0 or self.texts[table].count("\n") != len(frame) + 1:
            return fault
        line, label = f"{table}, line {fault.line}", frame.index[row]
        shown = repr(label) if isinstance(label, str) else str(label)
        return fault._replace(text=fault.text.replace(line, f"{line} (row {shown})", 1))

    def placed(self, error: InputError) -> InputError:
        """The error, with each fault placed."""
        lines = {fault.text: self.place(fault) for fault in error.faults}
        message = "\n".join(
            line.replace(line.strip(), lines[line.strip()].text) if line.strip() in lines else line
            for line in str(error).split("\n")
        )
        return InputError(message, [lines[fault.text] for fault in error.faults])


def from_columns(columns: list[tuple[str, bytearray | list[str | None]]]) -> pd.DataFrame:
    """A table of the compiled part's, whose numbers come as bytes."""
    frame = pd.DataFrame(
        {
            name: np.frombuffer(cells) if isinstance(cells, bytearray) else cells
            for name, cells in columns
        }
    )
    return frame.astype({name: int for name in ("period", "first_period") if name in frame})
