"""The labels of a case's periods: the user's own where there are any."""

from typing import Any

import pandas as pd

from ._frames import times_of

# Times as the compiled part spells them, when they have a date.
DATED = r"\d{4}-\d\d-\d\d \d\d:\d\d(?::\d\d)?([+-]\d\d:\d\d)?"


def index_of(outline: dict[str, Any], demand: pd.DataFrame | None) -> pd.Index:
    """The case's times, or else the rows of its demand, or else the numbers of its periods."""
    first, count = outline["first_period"], outline["periods"]
    times = _parse(outline["times"] or [""])
    if times is not None:
        return _like(times, None if demand is None else times_of(demand))
    is_numbered = demand is None or "period" in demand.columns or demand.index.name == "period"
    if demand is None or is_numbered or outline["scenarios"] or len(demand) < first - 1 + count:
        return pd.RangeIndex(first, first + count, name="period")
    return demand.index[first - 1 : first - 1 + count]


def _parse(times: list[str]) -> pd.DatetimeIndex | None:
    texts = pd.Series(times)
    if not texts.str.fullmatch(DATED).all():
        return None
    # Several offsets name no zone, so such times come back in UTC.
    offsets = texts.str.extract(DATED)[0].nunique(dropna=False)
    return pd.to_datetime(times, format="ISO8601", utc=offsets > 1).rename("time")


def _like(times: pd.DatetimeIndex, given: pd.DatetimeIndex | pd.PeriodIndex | None) -> pd.Index:
    """The same times as a stretch of those given, or at least in their zone."""
    if given is None:
        return times
    given = given if given.is_unique else given.unique()
    starts = given.to_timestamp() if isinstance(given, pd.PeriodIndex) else given
    if (starts.tz is None) != (times.tz is None):
        return times
    times = times.tz_convert(starts.tz) if starts.tz else times
    first = int(starts.get_indexer(times[:1])[0])
    own = slice(first, first + len(times))
    is_same = first >= 0 and len(starts[own]) == len(times) and (starts[own] == times).all()
    return given[own] if is_same else times
