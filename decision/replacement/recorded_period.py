"""The period over which breaks were recorded. The rules that infer it from their dates are our own choice."""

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
_MOST_YEARS_NAMED = 12
_LONGEST_MONTH_YEARS = 0.09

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

    That is whole years, without strays before and after the record, and not beyond today. `earliest` and
    `latest` bound the moment of each break, in years. Raises `InputError` if that gives no period.
    """
    now = moment(date.today() + timedelta(1))
    start = end = None
    if first is not None:
        start, _ = _given(first, "--from", now)
    if last is not None:
        _, end = _given(last, "--to", now)
    inferred = start is None or end is None
    if start is None or end is None:
        past = earliest < now
        inferred_start, inferred_end = _from_dates(earliest[past], latest[past])
        start, end = start or inferred_start, end or inferred_end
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
    if not quiet:
        return []
    if len(quiet) > _MOST_YEARS_NAMED:
        quiet = [*quiet[:_MOST_YEARS_NAMED], "..."]
    return [_GAPS.format(years=", ".join(quiet))]


def _given(cell: object, option: str, now: float) -> tuple[float, float]:
    """The start and the end of the year, month or day that an option's value names."""
    dates = parse_dates(pd.Series([str(cell)]))
    start, end = dates.earliest[0], dates.latest[0]
    has_two_readings = _LONGEST_MONTH_YEARS < end - start < 1  # such as 03/07/2015: March or July
    if np.isnan(start) or has_two_readings:
        raise InputError(_NOT_A_DATE.format(cell=str(cell)), option)
    if start >= now:
        raise InputError(_FUTURE.format(cell=str(cell)), option)
    return float(start), float(end)


def _usual(counts: np.ndarray) -> float:
    """The usual number of breaks a year: the median over the years that are not mere strays.

    Those have at least a tenth as many breaks as the year in which a typical break falls.
    """
    typical = np.median(np.repeat(counts, counts))
    return float(np.median(counts[counts >= typical / 10]))


def _from_dates(earliest: Floats, latest: Floats) -> tuple[float, float]:
    years, counts = np.unique(np.floor(earliest), return_counts=True)
    if not len(years):
        raise InputError(_NO_DATES)
    usual = _usual(counts)
    recorded = np.flatnonzero(counts >= STRAY_SHARE * usual)
    first, last = recorded[0], recorded[-1]
    start, end = years[first], years[last] + 1
    # A record that starts or stops in mid-year would otherwise count months in which nothing could be seen.
    partial = (counts < PARTIAL_SHARE * usual) & (usual >= _BUSY_YEAR)
    if partial[first]:
        start = earliest[earliest >= start].min()
    if partial[last]:
        end = latest[earliest < end].max()
    return float(start), float(end)


def _day(when: float) -> date:
    year = int(when)
    days = (date(year + 1, 1, 1) - date(year, 1, 1)).days
    return date(year, 1, 1) + timedelta(round((when - year) * days))
