"""Walking a tree for many pipes at once. Where an answer is in doubt, both branches are followed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Floats, Mask
from ...rules.schema import Condition, Node, routes
from .spans import Span


@dataclass(frozen=True)
class Walk:
    """For each row: the verdicts it can reach, a leaf to show (a VB one if it reaches any), and the blanks met."""

    reaches_fv: Mask
    reaches_vb: Mask
    leaf: NDArray[np.intp]
    blanks: NDArray[np.int64]


def snapped(values: Floats, threshold: float) -> Floats:
    """Values that miss a threshold by rounding alone, as 0.1 + 0.2 misses 0.3, are on it."""
    return np.where(np.abs(values - threshold) <= 1e-9 * (abs(threshold) or 1), threshold, values)


def possible_answers(condition: Condition, value: Span) -> tuple[Mask, Mask]:
    """Where the answer can be yes, and where it can be no. NaN can be both."""
    limit = condition.threshold
    low, high = snapped(value.low, limit), snapped(value.high, limit)
    if condition.operator in (">", ">="):
        low, high, limit = -high, -low, -limit
    if condition.operator in ("<", ">"):
        return ~(low >= limit), ~(high < limit)
    return ~(low > limit), ~(high <= limit)


def walk(rule: Node, answers: Mapping[str, Span]) -> Walk:
    count = len(answers["pdd"].low)
    reaches = {"FV": np.zeros(count, bool), "VB": np.zeros(count, bool)}
    shown, blanks = np.zeros(count, np.intp), np.zeros(count, np.int64)
    asked: dict[Condition, tuple[Mask, Mask]] = {}
    for number, (route, leaf) in enumerate(routes(rule)):
        rows = np.ones(count, bool)
        for condition, answer in route:
            if condition not in asked:
                asked[condition] = possible_answers(condition, answers[condition.question])
            yes, no = asked[condition]
            blanks |= np.where(rows & yes & no, answers[condition.question].blanks, 0)
            rows &= yes if answer else no
        shown[rows & ~reaches["VB"] & ~reaches[leaf.verdict]] = number
        reaches[leaf.verdict] |= rows
    return Walk(reaches["FV"], reaches["VB"], shown, blanks)
