"""Arithmetic on values that are known only within bounds, with the blanks that made them so."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Floats, Mask

FAR = 1e9  # stands for no bound; finite, so that zero times it is zero


@dataclass(frozen=True)
class Span:
    """For each row, the least and the most that a value can be.

    `blanks` has a bit for each blank column that the value rests on; `trained_ranges.blank_columns` names them.
    Arithmetic gives a span that holds every possible outcome.
    """

    low: Floats
    high: Floats
    blanks: NDArray[np.int64]

    @staticmethod
    def exact(value: Any) -> "Span":
        """The span of a value that is known."""
        value = np.asarray(value, float)
        return Span(value, value, np.zeros(value.shape, np.int64))

    @staticmethod
    def choose(rows: Mask, these: "Span", others: "Span") -> "Span":
        """`these` where `rows` is true, and `others` elsewhere."""
        return Span(
            np.where(rows, these.low, others.low),
            np.where(rows, these.high, others.high),
            np.where(rows, these.blanks, others.blanks).astype(np.int64, copy=False),
        )

    def __getitem__(self, rows: Any) -> "Span":
        return Span(self.low[rows], self.high[rows], self.blanks[rows])

    def __neg__(self) -> "Span":
        return Span(-self.high, -self.low, self.blanks)

    def __add__(self, other: "Operand") -> "Span":
        other = _span(other)
        return Span(self.low + other.low, self.high + other.high, self.blanks | other.blanks)

    def __sub__(self, other: "Operand") -> "Span":
        other = _span(other)
        return Span(self.low - other.high, self.high - other.low, self.blanks | other.blanks)

    def __mul__(self, other: "Operand") -> "Span":
        other = _span(other)
        corners = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high]
        return Span(reduce(np.minimum, corners), reduce(np.maximum, corners), self.blanks | other.blanks)

    def __truediv__(self, positive: "Operand") -> "Span":
        divisor = _span(positive)
        least = 1 / FAR  # in place of a divisor of zero
        return self * Span(1 / np.maximum(divisor.high, least), 1 / np.maximum(divisor.low, least), divisor.blanks)

    def at_most(self, other: "Operand") -> "Span":
        other = _span(other)
        # A bound that cannot bind adds no doubt.
        blanks = np.where(self.low < other.high, self.blanks, 0) | np.where(other.low < self.high, other.blanks, 0)
        return Span(
            np.minimum(self.low, other.low), np.minimum(self.high, other.high), blanks.astype(np.int64, copy=False)
        )

    def at_least(self, other: "Operand") -> "Span":
        return -(-self).at_most(-_span(other))

    def root(self) -> "Span":
        return Span(np.sqrt(self.low), np.sqrt(self.high), self.blanks)

    def only_if(self, other: "Span", *, at_most: float) -> "Span":
        """This value, which is not negative, where `other` is at most that much; elsewhere zero."""
        surely, possibly = other.high <= at_most, ~(other.low > at_most)  # NaN leaves it possible
        blanks = np.where(possibly, self.blanks, 0) | np.where(possibly & ~surely, other.blanks, 0)
        return Span(self.low * surely, self.high * possibly, blanks.astype(np.int64, copy=False))

    def or_else(self, other: "Span") -> "Span":
        """The span that holds both."""
        return Span(np.minimum(self.low, other.low), np.maximum(self.high, other.high), self.blanks | other.blanks)


def given_or(column: Floats, otherwise: Span) -> Span:
    """The column's own value where it has one, and `otherwise` where it is blank."""
    return Span.choose(np.isnan(column), otherwise, Span.exact(column))


Operand = Span | Floats | float


def _span(value: Operand) -> Span:
    return value if isinstance(value, Span) else Span.exact(value)
