"""Which leaves are FV: bounds on each leaf, and one budget of false FV over all trees.

The cases of a dike fail together, so every bound counts a dike as one sample.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sklearn.tree import DecisionTreeClassifier

from ...datasets.core.records import Floats, Mask
from ...rules.schema import Leaf, Node, routes
from .examples import CLEAR_OF_ZONES, ZONE_COLUMN, Examples
from .growing import as_rule, grown_trees

_STANDARD_ERRORS = 1.645  # a one-sided bound of 95%
_MOST_MEAN_RATIO = 1.0  # on average, the pipes of an FV leaf must meet their requirement
MOST_LEAVES = 16
_LEAST_LEAF_GAIN = 0.002  # the share of its tree's cases that one more FV leaf must clear, to be worth reading


class Labelling(NamedTuple):
    """A tree with the nodes of its FV leaves, and a bound on the unsafe cases in those.

    `worth` is the safe cases in them, less a little for each leaf.
    """

    estimator: DecisionTreeClassifier | None
    fv_leaves: frozenset[int]
    worth: float
    false_fv_bound: float

    def as_rule(self, examples: Examples | None = None) -> Node:
        """The rule, with what these examples show on each FV leaf."""
        return Leaf(verdict="VB") if self.estimator is None else as_rule(self.estimator, self.fv_leaves, examples)

    def clears(self, examples: Examples) -> Mask:
        if self.estimator is None or not len(examples.ratio):
            return np.zeros(len(examples.ratio), bool)
        return np.isin(self.estimator.apply(examples.bins), list(self.fv_leaves))


def labellings(examples: Examples, *, trees: int, margin: float, min_dikes: int) -> list[Labelling]:
    """The best ways to judge these examples, from this many `trees`. Each is worth more than the one before."""
    grown = grown_trees(examples, trees, margin)
    found = [one for estimator in grown for one in _opened_in_turn(estimator, examples, min_dikes)]
    best = [Labelling(None, frozenset(), 0, 0)]
    for one in sorted(found, key=lambda one: (one.false_fv_bound, -one.worth)):
        if one.worth > best[-1].worth and len(list(routes(one.as_rule()))) <= MOST_LEAVES:
            best.append(one)
    return best


def within_budget(options: Sequence[Sequence[Labelling]], most_false_fv: float) -> list[Labelling]:
    """One labelling from each list: those worth most in all, whose bounds add up to at most this many unsafe cases."""
    choices: list[tuple[float, float, list[Labelling]]] = [(0, 0, [])]  # each with its total bound and worth
    for of_tree in options:
        longer = [
            (bound + one.false_fv_bound, worth + one.worth, [*chosen, one])
            for bound, worth, chosen in choices
            for one in of_tree
            if bound + one.false_fv_bound <= most_false_fv
        ]
        choices = []
        for choice in sorted(longer, key=lambda choice: choice[0]):
            if not choices or choice[1] > choices[-1][1]:  # a higher bound must buy something
                choices.append(choice)
    return choices[-1][2]


def _opened_in_turn(estimator: DecisionTreeClassifier, examples: Examples, min_dikes: int) -> Iterator[Labelling]:
    """Turn leaves FV, the cheapest first. A leaf takes with it every leaf that can hold a better pipe."""
    leaves, lowest, highest = _leaf_boxes(estimator)
    leaf = np.searchsorted(leaves, estimator.apply(examples.bins))
    shape = len(leaves), int(examples.dike.max()) + 1
    cell = np.ravel_multi_index((leaf, examples.dike), shape)

    def by_leaf_and_dike(values: Floats | Mask | None) -> Floats:
        return np.bincount(cell, values, shape[0] * shape[1]).reshape(shape).astype(float)

    cases, unsafe = by_leaf_and_dike(None), by_leaf_and_dike(~examples.safe)
    ratio = by_leaf_and_dike(np.nan_to_num(examples.ratio, posinf=0))  # a failed case counts only as unsafe
    gain, cost = (cases - unsafe).sum(axis=1), upper_bound(unsafe)
    if len(examples.blanked):
        gain += np.bincount(np.searchsorted(leaves, estimator.apply(examples.blanked)), minlength=len(leaves))
    may_be_fv = (
        ((cases > 0).sum(axis=1) >= min_dikes)
        & (upper_bound(ratio) <= _MOST_MEAN_RATIO * cases.sum(axis=1))
        & (highest[:, ZONE_COLUMN] < CLEAR_OF_ZONES + 1)
    )
    needs = _needs(lowest, highest)
    is_open = np.zeros(len(leaves), bool)
    is_candidate = ~(needs & ~may_be_fv).any(axis=1)
    while is_candidate.any():
        added = needs & ~is_open
        price = (added @ cost) / np.maximum(added @ gain, 1)
        is_open |= needs[np.argmin(np.where(is_candidate, price, np.inf))]
        is_candidate &= ~is_open
        bound = float(upper_bound(unsafe[is_open].sum(axis=0)))
        worth = gain[is_open].sum() - _LEAST_LEAF_GAIN * len(leaf) * is_open.sum()
        yield Labelling(estimator, frozenset(leaves[is_open].tolist()), worth, bound)


def upper_bound(by_dike: Floats) -> Floats:
    """A bound on the sum over as many other dikes, of something that few dikes have. The last axis runs over dikes.

    >>> float(upper_bound(np.array([0, 0, 3, 4.0])))
    15.225
    """
    return by_dike.sum(axis=-1) + _STANDARD_ERRORS * np.sqrt((by_dike**2).sum(axis=-1))


def _leaf_boxes(estimator: DecisionTreeClassifier) -> tuple[NDArray[np.intp], Floats, Floats]:
    """The node of each leaf, and for each column the bounds between which its bins lie."""
    tree = estimator.tree_
    lowest = np.full((tree.node_count, estimator.n_features_in_), -np.inf)
    highest = -lowest
    for node in np.flatnonzero(tree.children_left >= 0):  # a parent comes before its children
        left, right, column = tree.children_left[node], tree.children_right[node], tree.feature[node]
        lowest[[left, right]], highest[[left, right]] = lowest[node], highest[node]
        highest[left, column] = lowest[right, column] = tree.threshold[node]
    leaves = np.flatnonzero(tree.children_left < 0)
    return leaves, lowest[leaves], highest[leaves]


def _needs(lowest: Floats, highest: Floats) -> Mask:
    """For each leaf, those that must be FV if it is: all that can hold a case that is no worse in any column."""
    needs = np.array([(lowest < worst).all(axis=1) for worst in highest])
    for between in range(len(needs)):  # and what those need in turn
        needs |= np.outer(needs[:, between], needs[between])
    return needs
