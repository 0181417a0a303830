"""The trees of all media and positions, while they are being fitted."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from joblib import Parallel, delayed

from ...datasets.core.records import Position
from ...rules.schema import Tree
from .binning import COLUMNS, Examples, Place
from .boxes import Bins
from .tree import Fitted, fit_tree

Group = tuple[Place, ...]

_ALIKE = 0.9  # the share of the pipes that either tree clears, which both must clear
_KEPT_WHEN_MERGED = 0.99
_ROWS_FOR_WORKERS = 100_000


@dataclass(eq=False)
class Forest:
    """`safe` holds the safe cases of each place, and `unsafe` all that no FV leaf may hold."""

    safe: dict[Place, Examples]
    unsafe: dict[Place, Bins]
    min_dikes: int
    workers: int = -1
    trees: dict[Group, Fitted] = field(default_factory=dict)

    def fit(self, groups: Iterable[Group], progress: Callable[[int, int], None]) -> None:
        groups = list(groups)
        jobs = (delayed(self._fitter(group))() for group in groups)
        is_large = sum(len(examples.row) for examples in self.safe.values()) > _ROWS_FOR_WORKERS
        parallel: Any = Parallel(n_jobs=self.workers if is_large else 1, return_as="generator")
        for done, (tree, group) in enumerate(zip(parallel(jobs), groups, strict=True), 1):
            self.trees[group] = tree
            progress(done, len(groups))

    def _fitter(self, group: Group) -> Callable[[], Fitted]:
        in_dike = any(Position.OUTER_CREST <= position <= Position.BERM_EDGE for _, position in group)
        return partial(fit_tree, *self.pooled(group), min_dikes=self.min_dikes, in_dike=in_dike)

    def pooled(self, group: Group) -> tuple[Examples, Bins]:
        safe = sum((self.safe[place] for place in group[1:]), self.safe[group[0]])
        none = np.empty((0, len(COLUMNS)), np.int16)
        return safe, np.vstack([self.unsafe.get(place, none) for place in group])

    def merge_alike(self) -> None:
        """One tree for neighbouring positions whose trees clear much the same pipes, if it clears as many."""
        merged: list[tuple[Group, Fitted]] = []
        for group, tree in self.trees.items():
            if merged and (one := self._one_for_both(*merged[-1], group, tree)):
                merged[-1] = merged[-1][0] + group, one
            else:
                merged.append((group, tree))
        self.trees = dict(merged)

    def _one_for_both(self, group: Group, tree: Fitted, next_group: Group, next_tree: Fitted) -> Fitted | None:
        (medium, position), (next_medium, next_position) = group[-1], next_group[0]
        if (medium, position + 1) != (next_medium, next_position):
            return None
        safe = self.pooled(group + next_group)[0]
        one, other = tree.clears(safe.bins), next_tree.clears(safe.bins)
        if (one & other).sum() < _ALIKE * (one | other).sum():
            return None
        first = len(self.pooled(group)[0].row)
        both = self._fitter(group + next_group)()
        apart = one[:first].sum() + other[first:].sum()
        return both if both.clears(safe.bins).sum() >= _KEPT_WHEN_MERGED * apart else None

    def as_trees(self) -> dict[str, Tree]:
        trees = {}
        for group, fitted in self.trees.items():
            medium, positions = group[0][0], tuple(position for _, position in group)
            numbers = "-".join(str(at.value) for at in dict.fromkeys((positions[0], positions[-1])))
            about = f"{medium.capitalize()} pipe: {', '.join(at.label.en for at in positions)}"
            rule = fitted.as_rule(self.pooled(group)[0])
            trees[medium[0].upper() + numbers] = Tree(about=about, medium=medium, positions=positions, rule=rule)
        return trees
