"""The ages at which a group of pipes is replaced: Kiwa BTO 2005.047, appendix III.

`survival(age)` is the share still in the ground at the end of the year in which the pipes reach that age.
"""

import math
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from ...datasets.core.records import Floats, Record
from ...datasets.core.text import InputError, Text, translated, verbatim
from .economics import MAX_AGE_YEARS

HerzAge = Annotated[float, Field(ge=0, le=MAX_AGE_YEARS)]

_ODDS_AT_T10 = 9  # 90% replaced against 10% left; at t50 the odds are 1
_BISECTIONS = 80  # more than a float has bits
_PERCENT_TOLERANCE = 0.11  # so that three steps of 33.3% will do

_BACKWARDS = translated("the window ends ({last}) before it starts ({first})")
_NOT_AGES = translated("a window holds ages from 1 to {most} years, not calendar years; this one is {first} to {last}")
_OVERLAP = translated("the steps overlap at age {age}")
_NOT_ALL = translated("the steps add up to {total}%, not 100%")
_T50 = translated("t50 ({t50}) must lie between t100 ({t100}) and t10 ({t10})")
_LONG_TAIL = translated(
    "no Herz curve has so long a tail: t10 ({t10}) must be under {limit}, which is t100 + 9 × (t50 − t100)"
)
_ONE_LIFE = translated("give one of window, steps and herz")


class Window(Record):
    """An equal share at each age, both ends included: 109 to 131 is 4.35% a year."""

    from_years: int = Field(alias="from")
    to_years: int = Field(alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        ends = {"first": self.from_years, "last": self.to_years}
        if self.to_years < self.from_years:
            raise InputError(_BACKWARDS.format(**ends))
        if self.from_years < 1 or self.to_years > MAX_AGE_YEARS:
            raise InputError(_NOT_AGES.format(most=MAX_AGE_YEARS, **ends))
        return self

    def survival(self, age_years: ArrayLike) -> Floats:
        return np.clip((self.to_years - np.asarray(age_years)) / (self.to_years - self.from_years + 1), 0, 1)


class Step(Window):
    """A window in which `percent` of the group is replaced."""

    percent: float = Field(gt=0, le=100)


class Herz(Record):
    """Herz's survival curve, given by the ages at which 100%, 50% and 10% are left.

        S(t) = 1 up to age c, and (a + 1) / (a + exp(b · (t − c))) after it

    Appendix III names a, b and c but prints no formula; this one has not been checked against Herz's own papers. The
    three ages give c = t100 and a = exp(b · (t50 − c)) − 2, which leaves b to be solved.
    """

    t100: HerzAge
    t50: HerzAge
    t10: HerzAge

    @model_validator(mode="after")
    def _solvable(self) -> Self:
        if not self.t100 < self.t50 < self.t10:
            raise InputError(_T50.format(t100=self.t100, t50=self.t50, t10=self.t10))
        limit = self.t100 + _ODDS_AT_T10 * (self.t50 - self.t100)  # the t10 of a curve whose b tends to 0
        if self.t10 >= limit:
            raise InputError(_LONG_TAIL.format(t10=self.t10, limit=limit))
        return self

    @property
    def b_per_year(self) -> float:
        """The b at which 10% is left at t10.

        The odds of having been replaced are (exp(b · (t − c)) − 1) / (exp(b · (t50 − c)) − 1).
        """
        span_ratio = (self.t10 - self.t100) / (self.t50 - self.t100)
        log_odds_at_t10 = math.log(_ODDS_AT_T10)
        # Bisect on b · (t50 − c).
        low, high = 0.0, log_odds_at_t10 / max(span_ratio - 1, 1e-12)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            if _log_expm1(span_ratio * middle) - _log_expm1(middle) < log_odds_at_t10:
                low = middle
            else:
                high = middle
        return high / (self.t50 - self.t100)

    def survival(self, age_years: ArrayLike) -> Floats:
        # S = 1 / (1 + odds), in logarithms because Herz's a overflows for a steep curve.
        b = self.b_per_year
        past_years = np.maximum(np.asarray(age_years, float) - self.t100, 0)
        log_odds = _log_expm1(b * past_years) - _log_expm1(b * (self.t50 - self.t100))
        return np.exp(-np.logaddexp(0, log_odds))


def _log_expm1(x: ArrayLike) -> Floats:
    """ln(exp(x) − 1), without overflow."""
    with np.errstate(divide="ignore"):
        return np.add(x, np.log(-np.expm1(np.negative(x))))


class Life(Record):
    """When a group is replaced: in one `window`, in several `steps`, or along a `herz` curve. Give exactly one."""

    window: Window | None = None
    steps: tuple[Step, ...] = ()
    herz: Herz | None = None

    @model_validator(mode="after")
    def _one_whole_form(self) -> Self:
        if sum(map(bool, (self.window, self.steps, self.herz))) != 1:
            raise InputError(_ONE_LIFE)
        for earlier, later in pairwise(sorted(self.steps, key=lambda step: step.from_years)):
            if later.from_years <= earlier.to_years:
                raise InputError(_OVERLAP.format(age=later.from_years))
        total = sum(step.percent for step in self.steps)
        if self.steps and abs(total - 100) > _PERCENT_TOLERANCE:
            raise InputError(_NOT_ALL.format(total=total))
        return self

    def survival(self, age_years: ArrayLike) -> Floats:
        if form := self.window or self.herz:
            return form.survival(age_years)
        left = sum(step.percent * step.survival(age_years) for step in self.steps)
        return np.divide(left, sum(step.percent * step.survival(0) for step in self.steps))

    @property
    def label(self) -> Text:
        if self.herz:
            return translated("Herz {t100} / {t50} / {t10}").format(**self.herz.model_dump())
        if self.window:
            return Text.join([f"{self.window.from_years}–{self.window.to_years}"])
        wording = verbatim("{from_years}–{to_years}: {percent}%")
        return Text.join((wording.format(**step.model_dump()) for step in self.steps), "; ")
