"""The proof that rules never favour a worse pipe, within a tree and across the borders between trees.

A smaller crater, a lower leak rate, a looser norm, a thicker cover, or a place further out (outside the toes and past
any ditch) moves each answer to its better side or not at all. So an FV is never lost by these, unless some VB leaf can
hold answers that are nowhere worse than those in some FV leaf. Answers are taken to be free of each other, so a leaf
can be suspect although no real pipe shows it.
"""

import math
from collections.abc import Iterator

from ..datasets.core.records import Position
from .questions import QUESTIONS
from .schema import Leaf, Node, Route, RuleSet, Tree, routes

# An end of an interval is a threshold, and whether the end lies a hair below it, on it, or a hair above it.
_End = tuple[float, int]
_JUST_BELOW = -1
_ON = 0
_JUST_ABOVE = 1
_Region = dict[str, tuple[_End, _End]]  # the least and the most of the answer to each question
_ANY: tuple[_End, _End] = ((-math.inf, _ON), (math.inf, _ON))

_NEXT_OUTWARD = {
    Position.OUTER_TOE: Position.FORELAND,
    Position.INNER_TOE: Position.NEAR_HINTERLAND,
    Position.NEAR_HINTERLAND: Position.HINTERLAND,
}


def is_proved(rules: RuleSet) -> bool:
    """Whether no pipe within the trained ranges can lose an FV by being better."""
    return not any(suspect_routes(rules, tree) for tree in rules.trees.values())


def suspect_routes(rules: RuleSet, tree: Tree) -> list[Route]:
    """The routes to the FV leaves of this tree that may hold a worse pipe than one that gets VB."""
    reachable = [tree.rule, *_rules_further_out(rules, tree)]
    vb_regions = [region for rule in reachable for _, region in _leaves(rule, "VB")]
    return [
        route for route, region in _leaves(tree.rule, "FV") if any(_holds_worse(region, other) for other in vb_regions)
    ]


def _rules_further_out(rules: RuleSet, tree: Tree) -> Iterator[Node]:
    """The rules that a pipe of this tree meets in the next position outward. Without a tree it is VB there."""
    rule_at = {
        at: other.rule for other in rules.trees.values() if other.medium == tree.medium for at in other.positions
    }
    for position in _NEXT_OUTWARD.keys() & tree.positions:
        yield rule_at.get(_NEXT_OUTWARD[position], Leaf(verdict="VB"))


def _leaves(rule: Node, verdict: str) -> Iterator[tuple[Route, _Region]]:
    for route, leaf in routes(rule):
        if leaf.verdict == verdict and (region := region_of(route)) is not None:
            yield route, region


def region_of(route: Route) -> _Region | None:
    """The least and the most of each answer on this route; None if no value fits."""
    region: _Region = {}
    for condition, answer in route:
        low, high = region.get(condition.question, _ANY)
        # The answer no turns the condition round: not `< x` is `>= x`.
        is_upper_limit = (condition.operator in ("<", "<=")) == answer
        is_strict = (condition.operator in ("<", ">")) == answer
        if is_upper_limit:
            high = min(high, (condition.threshold, _JUST_BELOW if is_strict else _ON))
        else:
            low = max(low, (condition.threshold, _JUST_ABOVE if is_strict else _ON))
        region[condition.question] = low, high
    return region if all(low <= high for low, high in region.values()) else None


def _holds_worse(fv_region: _Region, vb_region: _Region) -> bool:
    """Whether, on one dike, a pipe in the first region can be at least as bad in every way as one in the second."""
    for name in {*fv_region, *vb_region}:
        fv_low, fv_high = fv_region.get(name, _ANY)
        vb_low, vb_high = vb_region.get(name, _ANY)
        # A gap between the regions rules it out, unless the FV pipes lie on its worse side.
        worse = QUESTIONS[name].worse
        if fv_high < vb_low and worse != "lower":
            return False
        if fv_low > vb_high and worse != "higher":
            return False
    return True
