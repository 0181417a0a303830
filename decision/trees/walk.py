"""Walking a tree for many pipes at once. Where an answer is in doubt, both branches are followed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Floats, Mask
from ...rules.schema import Condition, Node, routes
from .spans import Span

_ROUNDING = 1e-9  # as a share of the threshold


@dataclass(frozen=True)
class Walk:
    """For each row, the verdicts that it can reach, and the blanks that left an answer on its way in doubt.

    `leaf` is the one to show, numbered as in `routes`: the first VB leaf that the row reaches, or else the first FV.
    """

    reaches_fv: Mask
    reaches_vb: Mask
    leaf: NDArray[np.intp]
    blanks: NDArray[np.int64]


def walk(rule: Node, answers: Mapping[str, Span]) -> Walk:
    """Follow every route through a tree, given the answer to each question for each row."""
    count = len(answers["pdd"].low)
    reaches = {"FV": np.zeros(count, bool), "VB": np.zeros(count, bool)}
    shown_leaf = np.zeros(count, np.intp)
    blanks = np.zeros(count, np.int64)
    asked: dict[Condition, tuple[Mask, Mask]] = {}
    for number, (route, leaf) in enumerate(routes(rule)):
        on_route = np.ones(count, bool)
        for condition, answer in route:
            value = answers[condition.question]
            if condition not in asked:
                asked[condition] = possible_answers(condition, value)
            can_be_yes, can_be_no = asked[condition]
            blanks |= np.where(on_route & can_be_yes & can_be_no, value.blanks, 0)
            on_route &= can_be_yes if answer else can_be_no
        shown_leaf[on_route & ~reaches["VB"] & ~reaches[leaf.verdict]] = number
        reaches[leaf.verdict] |= on_route
    return Walk(reaches["FV"], reaches["VB"], shown_leaf, blanks)


def possible_answers(condition: Condition, value: Span) -> tuple[Mask, Mask]:
    """The rows in which the answer can be yes, and those in which it can be no. For NaN it can be both."""
    threshold = condition.threshold
    low, high = _snapped(value.low, threshold), _snapped(value.high, threshold)
    match condition.operator:
        case "<":
            surely_yes, surely_no = high < threshold, low >= threshold
        case "<=":
            surely_yes, surely_no = high <= threshold, low > threshold
        case ">":
            surely_yes, surely_no = low > threshold, high <= threshold
        case ">=":
            surely_yes, surely_no = low >= threshold, high < threshold
    return ~surely_no, ~surely_yes


def _snapped(values: Floats, threshold: float) -> Floats:
    """Values that miss a threshold by rounding alone, as 0.1 + 0.2 misses 0.3, are on it."""
    tolerance = _ROUNDING * abs(threshold) if threshold else _ROUNDING
    return np.where(np.abs(values - threshold) <= tolerance, threshold, values)
