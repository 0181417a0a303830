"""Years and dates as people write them, each as the span of time that it can mean."""

import re
from calendar import isleap
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
import pandas as pd

from ..core.records import Floats, Mask
from .numbers import distinct_texts

FIRST_YEAR, LAST_YEAR = 1501, 2199

_EXCEL_ZERO = date(1899, 12, 30)  # also what databases show for no date
_MONTHS = "jan feb mar|maa|mrt apr may|mei jun jul aug sep oct|okt nov dec"
_MONTH_OF = {name: number for number, names in enumerate(_MONTHS.split(), 1) for name in names.split("|")}
_TIME = re.compile(r"(?:t|,? )[0-9]{1,2}:[0-9]{2}.*")
_YEAR = re.compile(r"([12])[.,]?([0-9]{3})(?:[.,]0+)?")
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/. ]([0-9]{1,2})(?:[-/. ]([0-9]{1,2}))?|([0-9]{4})([0-9]{2})([0-9]{2})")
_YEAR_LAST = re.compile(r"(?:([0-9]{1,2})[-/. ])?([0-9]{1,2})[-/. ]([0-9]{4})")
_NAMED = re.compile(
    r"(?:[a-z]+,? )??(?:([0-9]{1,2})[a-z]{0,2}[-/. ]+)?([a-z]{3})[a-z]*[-/., ]+(?:([0-9]{1,2})[a-z]{0,2},? )?([0-9]{4})"
)
_SERIAL = re.compile(r"([1-6][0-9]{4})(?:[.,][0-9]+)?")

Span = tuple[float, float]


@dataclass(frozen=True)
class Dates:
    """Moments in years with a fraction: 1979 runs from 1979.0 to 1980.0. NaN for a blank or unreadable cell."""

    earliest: Floats
    latest: Floats
    unreadable: Mask

    @property
    def years(self) -> Floats:
        return np.floor(self.earliest)


def moment(day: date) -> float:
    """The start of a day, in years.

    >>> moment(date(2020, 7, 2))
    2020.5
    """
    return day.year + (day.timetuple().tm_yday - 1) / (365 + isleap(day.year))


def parse_dates(cells: pd.Series) -> Dates:
    """A column of years or dates. 01/02/2024 spans both its readings, unless other cells show the column's order.

    >>> parse_dates(pd.Series(["1979", "1968/07/01 00:00:00+00", "3 mei 1955", "31-12-2001", "old"])).years.tolist()
    [1979.0, 1968.0, 1955.0, 2001.0, nan]
    """
    codes, texts = distinct_texts(cells)
    readings = [_readings(_TIME.sub("", text.lower().removeprefix("'"))) for text in texts]
    orders = {day_first is None for day_first, month_first in readings if (day_first is None) != (month_first is None)}
    if len(orders) == 1:
        order = int(orders.pop())
        readings = [(both[order],) for both in readings]
    spans = [[span for span in both if span] or [(np.nan, np.nan)] for both in readings]
    earliest, latest = np.array([(min(some)[0], max(some)[1]) for some in spans]).T
    return Dates(earliest[codes], latest[codes], (np.isnan(earliest) & (np.array(texts, object) != ""))[codes])


@lru_cache(maxsize=100_000)
def _readings(text: str) -> tuple[Span | None, Span | None]:
    """What the text means if the day comes before the month, and if it comes after."""
    span = None
    if found := _YEAR.fullmatch(text):
        span = _span(found[1] + found[2])
    elif found := _YEAR_FIRST.fullmatch(text):
        span = _span(*filter(None, found.groups()))
    elif found := _YEAR_LAST.fullmatch(text):
        if found[1]:
            return _span(found[3], found[2], found[1]), _span(found[3], found[1], found[2])
        span = _span(found[3], found[2])
    elif (found := _NAMED.fullmatch(text)) and found[2] in _MONTH_OF:
        span = _span(found[4], str(_MONTH_OF[found[2]]), found[1] or found[3])
    elif found := _SERIAL.fullmatch(text):
        span = _span(*(_EXCEL_ZERO + timedelta(int(found[1]))).isoformat().split("-"))
    return span, span


def _span(year: str, month: str | None = None, day: str | None = None) -> Span | None:
    if not FIRST_YEAR <= int(year) <= LAST_YEAR:
        return None
    if month is None:
        return int(year), int(year) + 1
    try:
        first = date(int(year), int(month), int(day or 1))
    except ValueError:
        return None
    after = first + timedelta(1) if day else (first + timedelta(31)).replace(day=1)
    return None if first == _EXCEL_ZERO else (moment(first), moment(after))
