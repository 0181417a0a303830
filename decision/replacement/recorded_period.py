"""The period over which breaks were recorded."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from ...datasets.core.records import Floats
from ...datasets.core.text import InputError, Text, translated
from ...datasets.values.dates import moment, parse_dates

# Shares of the median year's breaks. Under the first a year holds only strays; under the second it may be partial.
STRAY_SHARE, PARTIAL_SHARE = 0.25, 0.75
_BUSY_YEAR = 10  # with fewer breaks a year, a quiet spell is chance

_NOT_A_DATE = translated("'{cell}' is not a year, or a date such as 2015-07-01")
_FUTURE = translated("{cell} lies in the future")
_BACKWARDS = translated("the period ends ({last}) before it starts ({first})")
_NO_DATES = translated("no break has a usable date, so the recorded period is unknown; give --from and --to")
_GAPS = translated(
    "These years have under a quarter of the usual number of breaks: {years}. If their record is incomplete, the rates"
    " are too low; choose the period with --from and --to."
)
_GIVEN = translated("Recorded period: {first} to {last}.")
_INFERRED = translated(
    "Recorded period: {first} to {last}, inferred from the breaks' dates; set it with --from and --to."
)


@dataclass(frozen=True)
class Period:
    """In years with a fraction: 1997 to 2022 is 1997.0 to 2023.0."""

    start: float
    end: float
    inferred: bool = False

    @property
    def first_day(self) -> date:
        return _day(self.start)

    @property
    def last_day(self) -> date:
        return _day(self.end) - timedelta(1)

    @property
    def text(self) -> Text:
        return (_INFERRED if self.inferred else _GIVEN).format(first=self.first_day, last=self.last_day)


def recorded_period(earliest: Floats, latest: Floats, first: object = None, last: object = None) -> Period:
    """From the year or date `first` up to and including `last`. What is not given follows from the breaks' dates.

    That is whole years, without strays before and after the record, and not beyond today.
    """
    now = moment(date.today() + timedelta(1))
    start = None if first is None else _given(first, "--from", now)[0]
    end = None if last is None else _given(last, "--to", now)[1]
    inferred = start is None or end is None
    if start is None or end is None:
        found = _from_dates(earliest[earliest < now], latest[earliest < now])
        start, end = start or found[0], end or found[1]
    period = Period(float(start), float(min(end, now)), inferred)
    if period.end <= period.start:
        raise InputError(_BACKWARDS.format(first=period.first_day, last=period.last_day), "--from, --to")
    return period


def gap_warnings(earliest: Floats, period: Period) -> list[Text]:
    """Whole years within the period that look unrecorded."""
    years, counts = np.unique(np.floor(earliest[~np.isnan(earliest)]), return_counts=True)
    if not len(years) or (usual := _usual(counts)) < _BUSY_YEAR:
        return []
    full = set(years[counts >= STRAY_SHARE * usual])
    quiet = [str(year) for year in range(int(np.ceil(period.start)), int(period.end)) if year not in full]
    return [_GAPS.format(years=", ".join(quiet[:12] + ["..."] * (len(quiet) > 12)))] if quiet else []


def _given(cell: object, option: str, now: float) -> tuple[float, float]:
    dates = parse_dates(pd.Series([str(cell)]))
    start, end = dates.earliest[0], dates.latest[0]
    has_two_readings = 0.09 < end - start < 1
    if np.isnan(start) or has_two_readings:
        raise InputError(_NOT_A_DATE.format(cell=str(cell)), option)
    if start >= now:
        raise InputError(_FUTURE.format(cell=str(cell)), option)
    return float(start), float(end)


def _usual(counts: np.ndarray) -> float:
    """The median year, among those that are not dwarfed by the year of the median break."""
    typical = np.median(np.repeat(counts, counts))
    return float(np.median(counts[counts >= typical / 10]))


def _from_dates(earliest: Floats, latest: Floats) -> tuple[float, float]:
    years, counts = np.unique(np.floor(earliest), return_counts=True)
    if not len(years):
        raise InputError(_NO_DATES)
    usual = _usual(counts)
    head, tail = np.flatnonzero(counts >= STRAY_SHARE * usual)[[0, -1]]
    start, end = years[head], years[tail] + 1
    # A record that starts or stops in mid-year would otherwise count months in which nothing could be seen.
    partial = (counts < PARTIAL_SHARE * usual) & (usual >= _BUSY_YEAR)
    if partial[head]:
        start = earliest[earliest >= start].min()
    if partial[tail]:
        end = latest[earliest < end].max()
    return float(start), float(end)


def _day(when: float) -> date:
    year = int(when)
    days = (date(year + 1, 1, 1) - date(year, 1, 1)).days
    return date(year, 1, 1) + timedelta(round((when - year) * days))
