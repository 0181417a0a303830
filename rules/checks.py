"""What is doubtful in a rule file that loads: gaps, dead branches, and trees that favour a worse pipe."""

from collections.abc import Iterator

from ..datasets.core.records import LABELS, MEDIA, Position
from ..datasets.core.text import Text, translated
from .common_sense import region_of, suspect_routes
from .schema import MAX_LEAVES, RuleSet, Tree, routes

Keys = tuple[str | int, ...]

_USUAL_RANGES = ("diameter_mm", "pressure_bar", "norm_years", "crest_width_m", "cover_layer_m", "dike_height_m")

_NO_TREE = translated("no tree covers {medium} at position {positions}; such pipes are VB")
_NO_RANGE = translated("sets no limit on {names}")
_MANY = translated("has {count} leaves, more than {most}")
_DEAD = translated("no pipe can reach this leaf: its conditions contradict each other")
_FAVOURS_WORSE = translated(
    "this FV may go to a bigger or leakier pipe than one that gets VB, or to one nearer to the dike, on a thinner "
    "cover or under a stricter norm"
)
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
        for keys, doubt in _tree_doubts(rules, tree):
            yield ("trees", name, *keys), doubt


def _tree_doubts(rules: RuleSet, tree: Tree) -> Iterator[tuple[Keys, Text]]:
    leaves, suspects = list(routes(tree.rule)), suspect_routes(rules, tree)
    if len(leaves) > MAX_LEAVES:
        yield (), _MANY.format(count=len(leaves), most=MAX_LEAVES)
    for route, leaf in leaves:
        keys = ("rule", *("then" if answer else "else" for _, answer in route))
        if region_of(route) is None:
            yield keys, _DEAD
        if route in suspects:
            yield keys, _FAVOURS_WORSE
        if leaf.verdict == "FV" and (leaf.worst_ratio or 0) > 1:
            yield keys, _UNSAFE
