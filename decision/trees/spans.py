"""Arithmetic on values that are known only within bounds, with the blanks that made them so."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Floats, Mask

FAR = 1e9  # stands for no bound; finite, so that zero times it is zero


@dataclass(frozen=True)
class Span:
    """For each row, the least and the most that a value can be. `blanks` has a bit for each blank column behind it."""

    low: Floats
    high: Floats
    blanks: NDArray[np.int64]

    @staticmethod
    def exact(value: Any) -> "Span":
        value = np.asarray(value, float)
        return Span(value, value, np.zeros(value.shape, np.int64))

    @staticmethod
    def choose(rows: Mask, these: "Span", others: "Span") -> "Span":
        pairs = zip((these.low, these.high, these.blanks), (others.low, others.high, others.blanks), strict=True)
        low, high, blanks = (np.where(rows, *pair) for pair in pairs)
        return Span(low, high, blanks.astype(np.int64))

    def __getitem__(self, rows: Any) -> "Span":
        return Span(self.low[rows], self.high[rows], self.blanks[rows])

    def __neg__(self) -> "Span":
        return Span(-self.high, -self.low, self.blanks)

    def __add__(self, other: "Operand") -> "Span":
        other = _span(other)
        return Span(self.low + other.low, self.high + other.high, self.blanks | other.blanks)

    def __sub__(self, other: "Operand") -> "Span":
        return self + -_span(other)

    def __mul__(self, other: "Operand") -> "Span":
        other = _span(other)
        corners = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Span(np.min(corners, axis=0), np.max(corners, axis=0), self.blanks | other.blanks)

    def __truediv__(self, positive: "Operand") -> "Span":
        by = _span(positive)
        return self * Span(1 / np.maximum(by.high, 1 / FAR), 1 / np.maximum(by.low, 1 / FAR), by.blanks)

    def at_most(self, other: "Operand") -> "Span":
        other = _span(other)
        # A bound that cannot bind adds no doubt.
        blanks = np.where(self.low < other.high, self.blanks, 0) | np.where(other.low < self.high, other.blanks, 0)
        return Span(np.minimum(self.low, other.low), np.minimum(self.high, other.high), blanks.astype(np.int64))

    def at_least(self, other: "Operand") -> "Span":
        return -(-self).at_most(-_span(other))

    def or_else(self, other: "Span") -> "Span":
        """The span that holds both."""
        return Span(np.minimum(self.low, other.low), np.maximum(self.high, other.high), self.blanks | other.blanks)


Operand = Span | Floats | float


def _span(value: Operand) -> Span:
    return value if isinstance(value, Span) else Span.exact(value)
