"""Years and dates as people write them, each as the span of time that it can mean."""

import re
from calendar import isleap
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..core.records import Floats, Mask
from .numbers import distinct_texts

FIRST_YEAR = 1501
LAST_YEAR = 2199

_EXCEL_ZERO = date(1899, 12, 30)  # also what databases show for no date
_MONTHS = "jan feb mar|maa|mrt apr may|mei jun jul aug sep oct|okt nov dec"  # English|Dutch
_MONTH_OF = {name: number for number, names in enumerate(_MONTHS.split(), 1) for name in names.split("|")}
_LONGEST_MONTH = timedelta(days=31)

_TIME = re.compile(r"(?:t|,? )[0-9]{1,2}:[0-9]{2}.*")  # the time of day after a date
_YEAR = re.compile(r"(?P<thousands>[12])[.,]?(?P<rest>[0-9]{3})(?:[.,]0+)?")  # 1979, 1.979 or 1979.0
_YEAR_FIRST = re.compile(
    r"([0-9]{4})[-/. ]([0-9]{1,2})(?:[-/. ]([0-9]{1,2}))?"  # 1979-05 or 1979-05-03
    r"|([0-9]{4})([0-9]{2})([0-9]{2})"  # 19790503
)
_YEAR_LAST = re.compile(r"(?:([0-9]{1,2})[-/. ])?([0-9]{1,2})[-/. ]([0-9]{4})")  # 05-1979, 03-05-1979 or 05-03-1979
_NAMED_MONTH = re.compile(
    r"(?:[a-z]+,? )??"  # a weekday
    r"(?:(?P<day_before>[0-9]{1,2})[a-z]{0,2}[-/. ]+)?"  # 3 mei 1979
    r"(?P<month>[a-z]{3})[a-z]*[-/., ]+"
    r"(?:(?P<day_after>[0-9]{1,2})[a-z]{0,2},? )?"  # may 3rd, 1979
    r"(?P<year>[0-9]{4})"
)
_SERIAL = re.compile(r"(?P<days>[1-6][0-9]{4})(?:[.,][0-9]+)?")  # Excel's count of days, from 1927 to 2091

Span = tuple[float, float]  # the earliest and the latest moment


class _Readings(NamedTuple):
    """What a text means if the day comes before the month, and if it comes after. None if it is no date that way."""

    day_first: Span | None
    month_first: Span | None


@dataclass(frozen=True)
class Dates:
    """Moments in years with a fraction: 1979 runs from 1979.0 to 1980.0. NaN for a blank or unreadable cell."""

    earliest: Floats
    latest: Floats
    unreadable: Mask

    @property
    def years(self) -> Floats:
        """The calendar year in which each span starts."""
        return np.floor(self.earliest)


def moment(day: date) -> float:
    """The start of a day, in years.

    >>> moment(date(2020, 7, 2))
    2020.5
    """
    days_in_year = 366 if isleap(day.year) else 365
    return day.year + (day.timetuple().tm_yday - 1) / days_in_year


def parse_dates(cells: pd.Series) -> Dates:
    """A column of years or dates. 01/02/2024 spans both its readings, unless other cells show the column's order.

    >>> parse_dates(pd.Series(["1979", "1968/07/01 00:00:00+00", "3 mei 1955", "31-12-2001", "old"])).years.tolist()
    [1979.0, 1968.0, 1955.0, 2001.0, nan]
    """
    codes, texts = distinct_texts(cells)
    readings = [_readings(_TIME.sub("", text.lower().removeprefix("'"))) for text in texts]
    earliest, latest = np.array([_covering(spans) for spans in _in_column_order(readings)]).T
    unreadable = np.isnan(earliest) & (np.array(texts, object) != "")
    return Dates(earliest[codes], latest[codes], unreadable[codes])


def _in_column_order(readings: list[_Readings]) -> Sequence[tuple[Span | None, ...]]:
    """The readings that count: only those in one order if cells such as 31-12-2001 show it and none shows the other."""
    shows_day_first = any(day_first and not month_first for day_first, month_first in readings)
    shows_month_first = any(month_first and not day_first for day_first, month_first in readings)
    if shows_day_first == shows_month_first:
        return readings
    return [(day_first if shows_day_first else month_first,) for day_first, month_first in readings]


def _covering(readings: tuple[Span | None, ...]) -> Span:
    """The span that holds all of these readings; NaN if there is none."""
    spans = [span for span in readings if span]
    if not spans:
        return np.nan, np.nan
    (earliest, _), (_, latest) = min(spans), max(spans)
    return earliest, latest


@lru_cache(maxsize=100_000)
def _readings(text: str) -> _Readings:
    span = None
    if found := _YEAR.fullmatch(text):
        span = _span(found["thousands"] + found["rest"])
    elif found := _YEAR_FIRST.fullmatch(text):
        span = _span(*filter(None, found.groups()))
    elif found := _YEAR_LAST.fullmatch(text):
        first, second, year = found.groups()
        if first:
            return _Readings(_span(year, month=second, day=first), _span(year, month=first, day=second))
        span = _span(year, month=second)
    elif found := _SERIAL.fullmatch(text):
        day = _EXCEL_ZERO + timedelta(days=int(found["days"]))
        span = _span(str(day.year), str(day.month), str(day.day))
    elif found := _NAMED_MONTH.fullmatch(text):
        month = _MONTH_OF.get(found["month"])
        span = _span(found["year"], str(month), found["day_before"] or found["day_after"]) if month else None
    return _Readings(span, span)


def _span(year: str, month: str | None = None, day: str | None = None) -> Span | None:
    """A whole year, a month or a day. None if there is no such date, or if it stands for no date."""
    if not FIRST_YEAR <= int(year) <= LAST_YEAR:
        return None
    if month is None:
        return int(year), int(year) + 1
    try:
        first = date(int(year), int(month), int(day or 1))
    except ValueError:
        return None
    after = first + timedelta(days=1) if day else (first + _LONGEST_MONTH).replace(day=1)
    return None if first == _EXCEL_ZERO else (moment(first), moment(after))
