"""Growing one decision tree in which no FV leaf holds an unsafe case, and no worse pipe does better.

A single scikit-learn tree with `monotonic_cst` can have only one pure leaf: a split caps the values on its unsafe side.
So a tree is grown by grafting. Each graft is a chain of conditions that ends in FV, and takes the place of a VB leaf.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Mask
from ...rules.questions import QUESTIONS
from ...rules.schema import MAX_LEAVES, Leaf, Node, branch
from .binning import BODY_QUESTIONS, COLUMNS, MAIN_QUESTIONS, ROUND_NUMBERS, Examples, clear_of_zones, condition_for
from .boxes import Bins, Box, good_boxes, inside

_MOST_CONDITIONS = 4
_MOST_SAFE_ROWS = 25_000
_LEAST_GAIN = 0.004  # of the safe cases, for each leaf that a graft adds
_PATIENCE = (1, 4)  # the higher, the more a large graft is preferred to a short one
_DRAWN_SETS = 3  # growth is greedy, so it is also tried with some of the questions left out
_WORTH_PLAIN_QUESTIONS = 1.2  # with more questions a tree also fits more of what is chance

_ORDERED = np.array([QUESTIONS[name].worse is not None for name, _ in COLUMNS])  # a higher bin never turns VB into FV
_TOP_BINS = np.array([len(ROUND_NUMBERS[name]) for name, _ in COLUMNS])  # these lie beyond every threshold


@dataclass(eq=False)
class Fitted:
    """A node: a leaf, or a condition that holds up to `last_bin` of a column."""

    is_fv: bool = False
    column: int = -1
    last_bin: int = 0
    children: "tuple[Fitted, Fitted] | None" = None

    def clears(self, bins: Bins) -> Mask:
        if self.children is None:
            return np.full(len(bins), self.is_fv)
        holds, cleared = bins[:, self.column] <= self.last_bin, np.empty(len(bins), bool)
        cleared[holds], cleared[~holds] = self.children[0].clears(bins[holds]), self.children[1].clears(bins[~holds])
        return cleared

    def fv_leaves(self, examples: Examples) -> Iterator[Examples]:
        if self.children is not None:
            holds = examples.bins[:, self.column] <= self.last_bin
            yield from self.children[0].fv_leaves(examples[holds])
            yield from self.children[1].fv_leaves(examples[~holds])
        elif self.is_fv:
            yield examples

    def as_rule(self, examples: Examples) -> Node:
        """The rule, with what these examples show on each FV leaf."""
        if self.children is not None:
            holds = examples.bins[:, self.column] <= self.last_bin
            then, otherwise = self.children[0].as_rule(examples[holds]), self.children[1].as_rule(examples[~holds])
            return branch(condition_for(self.column, self.last_bin), then, otherwise)
        if not self.is_fv:
            return Leaf(verdict="VB")
        worst = float(f"{examples.ratio.max():.2g}")
        return Leaf(verdict="FV", cases=len(examples.ratio), dikes=len(set(examples.dike)), worst_ratio=worst)


@dataclass(frozen=True)
class _Lesson:
    """What a tree learns from, in the `columns` that it may ask about."""

    safe: Bins
    dike: NDArray[np.intp]  # of each safe case
    unsafe: Bins
    columns: NDArray[np.intp]


@dataclass(eq=False)
class _Opening:
    """A VB leaf with its cases. A graft here must be as tight as `required`, which its FV neighbour sets."""

    node: Fitted
    lesson: _Lesson
    required: Box
    grafts: list[tuple[int, Box]] = field(default_factory=list)


def fit_tree(safe: Examples, unsafe: Bins, *, min_dikes: int, in_dike: bool = False) -> Fitted:
    """The tree of at most `MAX_LEAVES` leaves that clears the most. An FV leaf needs cases of `min_dikes` dikes."""
    # Direct failure follows from the geometry, so every tree asks that first and leaves it to no sample.
    guard, last_bin = clear_of_zones()
    safe, unsafe = safe[safe.bins[:, guard] <= last_bin], unsafe[unsafe[:, guard] <= last_bin]
    random = np.random.default_rng(0)
    some = random.permutation(len(safe.bins))[:_MOST_SAFE_ROWS]
    is_main = np.array([name in MAIN_QUESTIONS + BODY_QUESTIONS * in_dike for name, _ in COLUMNS])
    drawn = (is_main & (random.random(len(COLUMNS)) < 0.8) for _ in range(_DRAWN_SETS))
    best, most = Fitted(), 0.0
    for asked in (is_main, *drawn, is_main | True):
        columns, known = np.flatnonzero(asked), {}
        lesson = _Lesson(safe.bins[some][:, columns], safe.dike[some], unsafe[:, columns], columns)
        for tree in (_grown(lesson, min_dikes, patience, known) for patience in _PATIENCE):
            if (cleared := tree.clears(safe.bins).sum() / (_WORTH_PLAIN_QUESTIONS if asked.all() else 1)) > most:
                best, most = tree, cleared
    return Fitted(column=guard, last_bin=last_bin, children=(best, Fitted())) if most else best


def _grown(lesson: _Lesson, min_dikes: int, patience: int, known: dict[bytes, list[tuple[int, Box]]]) -> Fitted:
    root, leaves = Fitted(), 2
    fresh, openings = [_Opening(root, lesson, {})], []
    while True:
        for opening in fresh:
            key = opening.lesson.safe.tobytes() + repr((len(opening.lesson.unsafe), opening.required)).encode()
            if key not in known:
                known[key] = list(_grafts(opening, min_dikes, _LEAST_GAIN * len(lesson.safe)))
            opening.grafts = known[key]
        openings += fresh
        options = [
            (gain / (len(box) + patience), opening, box)
            for opening in openings
            for gain, box in opening.grafts
            if leaves + len(box) <= MAX_LEAVES
        ]
        if not options:
            return root
        _, opening, box = max(options, key=lambda option: option[0])
        openings.remove(opening)
        fresh, leaves = list(_graft(opening, box)), leaves + len(box)


def _grafts(opening: _Opening, min_dikes: int, least_gain: float) -> Iterator[tuple[int, Box]]:
    lesson = opening.lesson
    if len(lesson.safe) >= least_gain:
        for box in good_boxes(lesson.safe, lesson.unsafe, opening.required, _MOST_CONDITIONS):
            dikes = lesson.dike[inside(lesson.safe, box)]
            has_thresholds = all(last < _TOP_BINS[lesson.columns[column]] for column, last in box.items())
            if has_thresholds and len(dikes) >= least_gain * len(box) and len(np.unique(dikes)) >= min_dikes:
                yield len(dikes), box


def _graft(opening: _Opening, box: Box) -> Iterator[_Opening]:
    """Turn the leaf into the box's chain, and give the new VB leaves."""
    node, lesson = opening.node, opening.lesson

    def shut_out(column: int) -> int:
        others = {other: last for other, last in box.items() if other != column}
        return int((inside(lesson.safe, others) & (lesson.safe[:, column] > box[column])).sum())

    # Questions on the dike come first, as their other branch is free. Where most is left to gain comes last.
    ordered = _ORDERED[lesson.columns]
    chain = sorted(box, key=lambda column: (ordered[column], shut_out(column) * (1 if ordered[column] else -1)))
    required = dict(opening.required)
    for place, column in enumerate(chain):
        node.column, node.last_bin, node.children = int(lesson.columns[column]), box[column], (Fitted(), Fitted())
        holds = lesson.safe[:, column] <= box[column], lesson.unsafe[:, column] <= box[column]
        if ordered[column]:
            # A pipe that fails here is worse than one that passes, so it must pass all that follows too.
            after = {later: box[later] for later in chain[place + 1 :]}
            yield _Opening(node.children[1], _part(lesson, ~holds[0], ~holds[1]), required | after)
        else:
            yield _Opening(node.children[1], _part(lesson, ~holds[0], ~holds[1]), dict(required))
        required.pop(column, None)
        node, lesson = node.children[0], _part(lesson, *holds)
    node.is_fv = True


def _part(lesson: _Lesson, safe: Mask, unsafe: Mask) -> _Lesson:
    return _Lesson(lesson.safe[safe], lesson.dike[safe], lesson.unsafe[unsafe], lesson.columns)
