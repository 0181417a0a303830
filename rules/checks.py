"""What is doubtful in a rule file that loads: gaps, dead branches, and trees that favour a worse pipe."""

import math
from collections.abc import Iterator

from ..datasets.core.records import LABELS, MEDIA, Position
from ..datasets.core.text import Text, translated
from .questions import QUESTIONS
from .schema import MAX_LEAVES, Route, RuleSet, Tree, routes

Keys = tuple[str | int, ...]
# An end of an interval is a threshold, and whether the end lies a hair below it, on it, or a hair above it.
_End = tuple[float, int]
_JUST_BELOW = -1
_ON = 0
_JUST_ABOVE = 1
_Region = dict[str, tuple[_End, _End]]  # the least and the most of the answer to each question
_ANY: tuple[_End, _End] = ((-math.inf, _ON), (math.inf, _ON))

_USUAL_RANGES = ("diameter_mm", "pressure_bar", "norm_years", "crest_width_m", "cover_layer_m", "dike_height_m")

_NO_TREE = translated("no tree covers {medium} at position {positions}; such pipes are VB")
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
        covered = {position for tree in rules.trees.values() if tree.medium == medium for position in tree.positions}
        missing = [str(position.value) for position in Position if position not in covered]
        if missing:
            yield ("trees",), _NO_TREE.format(medium=LABELS[medium], positions=", ".join(missing))
        if medium in rules.ranges:
            unlimited = [name for name in _USUAL_RANGES if name not in rules.ranges[medium]]
            if unlimited:
                yield ("ranges", medium), _NO_RANGE.format(names=", ".join(unlimited))
    for name, tree in rules.trees.items():
        for keys, doubt in _tree_doubts(tree):
            yield ("trees", name, *keys), doubt


def _tree_doubts(tree: Tree) -> Iterator[tuple[Keys, Text]]:
    leaves = [(route, leaf, _region(route)) for route, leaf in routes(tree.rule)]
    if len(leaves) > MAX_LEAVES:
        yield (), _MANY.format(count=len(leaves), most=MAX_LEAVES)
    vb_regions = [region for _, leaf, region in leaves if leaf.verdict == "VB" and region is not None]
    for route, leaf, region in leaves:
        keys = ("rule", *("then" if answer else "else" for _, answer in route))
        if region is None:
            yield keys, _DEAD
        elif leaf.verdict == "FV" and any(_holds_worse(region, other) for other in vb_regions):
            yield keys, _FAVOURS_WORSE
        if leaf.verdict == "FV" and (leaf.worst_ratio or 0) > 1:
            yield keys, _UNSAFE


def _region(route: Route) -> _Region | None:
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
