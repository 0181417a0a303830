"""A renewal window from the residual lives of single pipes: Kiwa BTO 2005.047, appendix II."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from ...datasets.core.records import Floats
from ...datasets.core.text import InputError, Text, translated
from .economics import MAX_AGE_YEARS

WINDOW_NAMES = (translated("all lives"), translated("without the extremes"))
WINDOW_HEADERS = (
    translated("window, in years from now"),
    translated("lives"),
    translated("from"),
    translated("to"),
)

_SEARCH_DEVIATIONS = 6  # no end of a window lies further than this from the outermost life
_TOLERANCE_YEARS = 1e-9

_NO_LIVES = translated("give at least one residual life")
_BAD_LIFE = translated("a residual life is a number of years from 0 to {most}, not {value}")
_BAD_DEVIATION = translated("the deviation must be from 0.01 to 100 years, not {value}")
_BAD_COVERAGE = translated("the coverage must be from 1% to 99.9%, not {value}%")
_TOO_FEW = translated("Leaving out the extremes takes at least three lives.")
_OVERDUE = translated("The window starts in the past: part of this group is due now.")


@dataclass(frozen=True)
class RenewalWindow:
    """The first and the last year in which a group is due, counted from now, with the inputs that gave them."""

    from_years: float
    to_years: float
    lives_years: tuple[float, ...]
    deviation_years: float
    coverage: float

    def share_due(self, years: ArrayLike) -> Floats:
        """The share of the group whose life has ended after so many years."""
        return _share_due(years, self.lives_years, self.deviation_years)

    def share_per_year(self, years: ArrayLike) -> Floats:
        """The share that falls due per year at these moments: the mean of the normal densities."""
        distance = np.subtract.outer(years, self.lives_years) / self.deviation_years
        return np.exp(-(distance**2) / 2).mean(axis=-1) / (self.deviation_years * np.sqrt(2 * np.pi))

    def without_extremes(self) -> "RenewalWindow | None":
        """The window less the shortest and the longest life; None if that leaves no life."""
        rest = sorted(self.lives_years)[1:-1]
        return renewal_window(rest, deviation_years=self.deviation_years, coverage=self.coverage) if rest else None

    @property
    def warnings(self) -> list[Text]:
        warnings = []
        if len(self.lives_years) < 3:
            warnings.append(_TOO_FEW)
        if self.from_years < 0:
            warnings.append(_OVERDUE)
        return warnings


def renewal_window(
    lives_years: Sequence[float], *, deviation_years: float = 5.0, coverage: float = 0.9
) -> RenewalWindow:
    """The years in which the middle `coverage` of a group of pipes reaches the end of its life.

    Each residual life in `lives_years` is the mean of a normal distribution with `deviation_years`, and the window is
    cut from their mixture. The defaults are those of Kiwa BTO 2005.047, appendix II, and the example is its table 4;
    the report sums by whole years, and so prints 40 to 84. Raises `InputError` if there is no life or a value is out of
    range.

    >>> window = renewal_window([53, 85, 64, 42, 57, 60, 68, 56, 50, 51])
    >>> round(window.from_years, 1), round(window.to_years, 1)
    (41.1, 85.0)
    """
    lives = tuple(map(float, lives_years))
    if not lives:
        raise InputError(_NO_LIVES)
    for life in lives:
        if not 0 <= life <= MAX_AGE_YEARS:
            raise InputError(_BAD_LIFE.format(most=MAX_AGE_YEARS, value=life))
    if not 0.01 <= deviation_years <= 100:
        raise InputError(_BAD_DEVIATION.format(value=deviation_years))
    if not 0.01 <= coverage <= 0.9991:  # 99.9 / 100 is a little over 0.999
        raise InputError(_BAD_COVERAGE.format(value=100 * coverage))
    tail = (1 - coverage) / 2
    # The upper end by mirroring, so that both ends are found alike where the mixture has a gap.
    upper = -_quantile(tail, [-life for life in lives], deviation_years)
    return RenewalWindow(_quantile(tail, lives, deviation_years), upper, lives, deviation_years, coverage)


def _share_due(years: ArrayLike, lives_years: Sequence[float], deviation_years: float) -> Floats:
    return np.vectorize(NormalDist(0, deviation_years).cdf)(np.subtract.outer(years, lives_years)).mean(axis=-1)


def _quantile(share: float, lives_years: Sequence[float], deviation_years: float) -> float:
    """The moment at which this share is due, by bisection."""
    low = min(lives_years) - _SEARCH_DEVIATIONS * deviation_years
    high = max(lives_years) + _SEARCH_DEVIATIONS * deviation_years
    while high - low > _TOLERANCE_YEARS:
        middle = (low + high) / 2
        if _share_due(middle, lives_years, deviation_years) < share:
            low = middle
        else:
            high = middle
    return (low + high) / 2
