"""What is doubtful in a rule file that loads: gaps, dead branches, and trees that favour a worse pipe."""

import math
from collections.abc import Iterator

from ..datasets.core.records import LABELS, MEDIA, Position
from ..datasets.core.text import Text, translated
from .questions import QUESTIONS
from .schema import MAX_LEAVES, Route, RuleSet, Tree, routes

Keys = tuple[str | int, ...]
_End = tuple[float, int]  # a threshold, and whether the end lies a hair below it, on it, or a hair above it
_Region = dict[str, tuple[_End, _End]]
_ANY: tuple[_End, _End] = ((-math.inf, 0), (math.inf, 0))

_NO_TREE = translated("no tree covers {medium} at position {positions}; such pipes are VB")
_USUAL_RANGES = ("diameter_mm", "pressure_bar", "norm_years", "crest_width_m", "cover_layer_m", "dike_height_m")
_NO_RANGE = translated("sets no limit on {names}")
_MANY = translated("has {count} leaves, more than {most}")
_DEAD = translated("no pipe can reach this leaf: its conditions contradict each other")
_FAVOURS_WORSE = translated("this FV can go to a bigger or leakier pipe, or a stricter norm, than one that gets VB")
_UNSAFE = translated("this FV leaf holds unsafe cases")
_CHANGED = translated("differs from the default, {default}")


def doubts(rules: RuleSet) -> Iterator[tuple[Keys, Text]]:
    """Each doubt, with the keys that lead to its place in the file."""
    for name in rules.settings.changes():
        yield ("settings", name), _CHANGED.format(default=type(rules.settings).model_fields[name].default)
    for medium in MEDIA:
        covered = {at for tree in rules.trees.values() if tree.medium == medium for at in tree.positions}
        if missing := [str(at.value) for at in Position if at not in covered]:
            yield ("trees",), _NO_TREE.format(medium=LABELS[medium], positions=", ".join(missing))
        if medium in rules.ranges and (names := [name for name in _USUAL_RANGES if name not in rules.ranges[medium]]):
            yield ("ranges", medium), _NO_RANGE.format(names=", ".join(names))
    for name, tree in rules.trees.items():
        yield from ((("trees", name, *keys), doubt) for keys, doubt in _tree_doubts(tree))


def _tree_doubts(tree: Tree) -> Iterator[tuple[Keys, Text]]:
    leaves = [(route, leaf, _region(route)) for route, leaf in routes(tree.rule)]
    if len(leaves) > MAX_LEAVES:
        yield (), _MANY.format(count=len(leaves), most=MAX_LEAVES)
    refused = [region for _, leaf, region in leaves if leaf.verdict == "VB" and region is not None]
    for route, leaf, region in leaves:
        keys = ("rule", *("then" if answer else "else" for _, answer in route))
        if region is None:
            yield keys, _DEAD
        elif leaf.verdict == "FV" and any(_holds_worse(region, other) for other in refused):
            yield keys, _FAVOURS_WORSE
        if leaf.verdict == "FV" and (leaf.worst_ratio or 0) > 1:
            yield keys, _UNSAFE


def _region(route: Route) -> _Region | None:
    """The least and the most of each answer on this route; None if no value fits."""
    region: _Region = {}
    for condition, answer in route:
        low, high = region.get(condition.question, _ANY)
        is_open = (condition.operator in ("<", ">")) == answer
        if (condition.operator[0] == "<") == answer:
            high = min(high, (condition.threshold, -is_open))
        else:
            low = max(low, (condition.threshold, +is_open))
        region[condition.question] = low, high
    return region if all(low <= high for low, high in region.values()) else None


def _holds_worse(cleared: _Region, refused: _Region) -> bool:
    """Whether, on one dike, a pipe in the first region can be at least as bad in every way as one in the second."""
    for name in {*cleared, *refused}:
        (low, high), (other_low, other_high) = cleared.get(name, _ANY), refused.get(name, _ANY)
        worse = QUESTIONS[name].worse
        if (worse != "lower" and high < other_low) or (worse != "higher" and low > other_high):
            return False
    return True
