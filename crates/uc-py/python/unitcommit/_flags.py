"""Keywords, which are the command's flags. Its own parser reads their values."""

import difflib
import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import Any, Literal, TypeAlias, TypedDict

import pandas as pd

from ._errors import KeywordError

Path: TypeAlias = str | os.PathLike[str]
Pairs: TypeAlias = Mapping[str, Any] | Sequence[str] | str


class Rules(TypedDict, total=False):
    """What reading and solving both take."""

    balance: Literal["exact", "at-least"] | None
    shed_cost: float | Literal["none"] | None
    carbon_price: float | None
    security: Literal["intact", "n-1"] | None


class Reading(Rules, total=False):
    """How to read tables."""

    network: Path | None
    initial_state: Path | pd.DataFrame | None
    from_: int | str | date | None
    to: int | str | date | None
    step_minutes: float | timedelta | None
    map: Pairs | None
    keep_rows: Pairs | None
    drop_rows: Pairs | None
    decimal: Literal["point", "comma"] | None
    date_order: Literal["dmy", "mdy"] | None


class ReadingFiles(Reading, total=False):
    """How to read a case from files."""

    generators: Path | pd.DataFrame | None
    demand: Path | pd.DataFrame | None
    fuels: Path | pd.DataFrame | None
    table: Pairs | None
    encoding: str | None


class Search(TypedDict, total=False):
    """What solving a case and solving a QP both take."""

    gap: float | str | None
    time_limit: float | timedelta | None
    threads: int | None
    method: Literal["auto", "fixed-penalty", "increasing-penalty"] | None
    rho: float | None
    objective_cuts: int | None
    trace: bool
    progress_log: Path | None


class Solving(Search, Rules, total=False):
    """How to solve a case."""

    formulation: Literal["tight", "thesis"] | None
    prices: Literal["dispatch", "convex-hull"] | None
    commitment: Path | pd.DataFrame | None
    without: Sequence[str] | str | None
    horizon: float | timedelta | None
    lookahead: float | timedelta | None
    resume: bool
    out: Path | None
    report: Path | None
    final_state: Path | None


class Drawing(TypedDict, total=False):
    """How to draw the Gantt table."""

    settlement: bool
    units: Sequence[str] | str | None
    all: bool
    width: int | None
    ascii: bool
    color: Literal["auto", "always", "never"]


SWITCHES = {"trace", "resume", "settlement", "all", "ascii"}
# The seconds in the unit of each flag that is a length of time.
SECONDS = {"time_limit": 1, "step_minutes": 60, "horizon": 3600, "lookahead": 3600}
# The flags that name a file to write.
OUTPUTS = ("out", "report", "final_state")


def names(kind: type) -> Collection[str]:
    """The keywords of one of the classes above."""
    return kind.__annotations__.keys()


def confirm(keywords: Mapping[str, Any], kind: type) -> None:
    """Refuses keywords that are not of this kind."""
    problems = []
    for name in [name for name in keywords if name not in names(kind)]:
        near = difflib.get_close_matches(name, names(kind), 1)
        if name in names(ReadingFiles):
            remedy = "Give it to uc.read, uc.Case or case.replace."
        elif name in names(Solving):
            remedy = "Give it to case.solve."
        else:
            remedy = f"Did you mean {near[0]}?" if near else f"Give {', '.join(names(kind))}."
        problems.append(f"{name!r} is not a keyword here. {remedy}")
    if problems:
        raise KeywordError("\n".join(problems), [(problem,) for problem in problems])


def is_given(value: object) -> bool:
    """Whether a keyword's value is more than its default."""
    return value is not None and value is not False


def arguments(keywords: Mapping[str, Any], kind: type) -> list[str]:
    """The keywords as a command line."""
    confirm(keywords, kind)
    line = []
    for name, value in keywords.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if name in SWITCHES:
            line += [flag] if value else []
        elif value is not None:
            line += [f"{flag}={text}" for text in _spell(name, value)]
    return line


def _spell(name: str, value: Any) -> Iterator[str]:
    if isinstance(value, Mapping):
        for key, items in value.items():
            several = items if isinstance(items, list | tuple) else [items]
            yield f"{key}=" + ("+" if name == "map" else "|").join(map(str, several))
    elif isinstance(value, list | tuple | pd.Index):
        yield from [",".join(map(str, value))] if name == "units" else map(str, value)
    elif isinstance(value, timedelta) and name in SECONDS:
        yield str(value.total_seconds() / SECONDS[name])
    else:
        yield os.fspath(value) if isinstance(value, os.PathLike) else str(value)
