"""Finding a box: a few conditions that together hold many safe cases and no unsafe one."""

from collections.abc import Iterator
from itertools import combinations

import numba
import numpy as np
from numpy.typing import NDArray
from sklearn.tree import DecisionTreeClassifier

from ...datasets.core.records import Mask

Bins = NDArray[np.int16]  # a row a case and a column a question; a lower bin is safer
Box = dict[int, int]  # for each column that it limits, the last bin inside

_UNSAFE_WEIGHTS = (5, 50)
_ROWS_TO_PROPOSE = 2500
_PRUNING = 1e-4
_WORTH_A_CONDITION = 1.06
_NO_LIMIT = np.iinfo(np.int16).max


def inside(bins: Bins, box: Box) -> Mask:
    rows = np.ones(len(bins), bool)
    for column, last in box.items():
        rows &= bins[:, column] <= last
    return rows


def good_boxes(safe: Bins, unsafe: Bins, required: Box, most_conditions: int) -> Iterator[Box]:
    """Boxes that are at least as tight as `required`, each with its limits next to its last safe case."""
    safe, unsafe = (np.asfortranarray(bins[inside(bins, required)]) for bins in (safe, unsafe))
    if not len(safe):
        return
    if not len(unsafe):
        yield {column: int(safe[:, column].max()) for column in required}
        return
    box = required
    starts = [] if required else list(_proposals(safe, unsafe, most_conditions))
    for size in range(max(len(required), 2), most_conditions + 1):
        tried = (box, *(dict(list(start.items())[:size]) for start in starts))
        worth, box = max((_improved(safe, unsafe, start, required, size) for start in tried), key=lambda one: one[0])
        if worth:
            held = safe[inside(safe, box)]
            yield {column: int(held[:, column].max()) for column in box}


def _proposals(safe: Bins, unsafe: Bins, depth: int) -> Iterator[Box]:
    """The way to the safest leaf of a monotonic tree, for each weight on the unsafe cases."""
    some = [bins[:: len(bins) // _ROWS_TO_PROPOSE + 1] for bins in (safe, unsafe)]
    is_safe = np.repeat([1, 0], [len(bins) for bins in some])
    for weight in _UNSAFE_WEIGHTS:
        estimator = DecisionTreeClassifier(
            max_depth=depth,
            monotonic_cst=[-1] * safe.shape[1],
            class_weight={0: weight, 1: 1},
            ccp_alpha=_PRUNING,
            random_state=0,
        )
        tree, node, box = estimator.fit(np.vstack(some), is_safe).tree_, 0, {}
        while tree.children_left[node] >= 0:
            box[int(tree.feature[node])] = int(tree.threshold[node])
            node = tree.children_left[node]
        yield box


def _improved(safe: Bins, unsafe: Bins, box: Box, required: Box, size: int) -> tuple[float, Box]:
    """Free two conditions at a time and set them at their best, until that gains nothing."""

    def worth(count: int, conditions: int) -> float:
        return count / _WORTH_A_CONDITION**conditions

    best = 0.0 if inside(unsafe, box).any() else worth(int(inside(safe, box).sum()), len(box))
    caps, columns = np.full(safe.shape[1], _NO_LIMIT), range(safe.shape[1])
    caps[list(required)] = list(required.values())
    while True:
        before = box
        for freed in (chosen for count in (0, 1, 2) for chosen in combinations(before, count)):
            rest = {column: last for column, last in before.items() if column not in freed}
            kept = [column for column in freed if column in required]
            if len(rest) + 2 > size:
                continue
            firsts = kept[:1] or freed or ([] if rest else columns)
            seconds = kept[1:] or [column for column in columns if column not in rest]
            pairs = [(one, other) for one in firsts for other in seconds if one != other and (freed or one < other)]
            if not pairs:
                continue
            rows = (np.flatnonzero(inside(bins, rest)) for bins in (safe, unsafe))
            found = _best_corners(safe, unsafe, *rows, np.array(pairs), caps)
            for pair, (count, *lasts) in zip(pairs, found.tolist(), strict=True):
                limits = rest | {column: last for column, last in zip(pair, lasts, strict=True) if last < _NO_LIMIT}
                if worth(count, len(limits)) > best:
                    best, box = worth(count, len(limits)), limits
        if box is before:
            return best, box


@numba.njit(cache=True)
def _best_corners(
    safe: Bins,
    unsafe: Bins,
    safe_rows: NDArray[np.intp],
    unsafe_rows: NDArray[np.intp],
    pairs: NDArray[np.intp],
    caps: NDArray[np.intp],
) -> NDArray[np.int64]:
    """For each pair of columns: the most safe cases that two limits can hold without an unsafe one, and the limits."""
    found = np.zeros((len(pairs), 3), np.int64)
    ceiling = np.empty(256, np.int64)
    changes = np.empty(257, np.int64)
    until = np.empty(256, np.int64)
    for number in range(len(pairs)):
        one, other = pairs[number]
        # The staircase under the unsafe cases: with the first limit at a bin, the second stays under its ceiling.
        ceiling[:] = 256
        for row in unsafe_rows:
            ceiling[unsafe[row, one]] = min(ceiling[unsafe[row, one]], unsafe[row, other])
        until[:] = 0
        for step in range(256):
            ceiling[step] = min(ceiling[step], ceiling[max(step - 1, 0)])
            if ceiling[step]:
                until[ceiling[step] - 1] = step + 1
        for level in range(254, -1, -1):
            until[level] = max(until[level], until[level + 1])
        changes[:] = 0
        for row in safe_rows:
            start, end = safe[row, one], until[safe[row, other]]
            if start < end:
                changes[start] += 1
                changes[end] -= 1
        count = 0
        for step in range(256):
            count += changes[step]
            if count > found[number, 0] or (count == found[number, 0] and step == 255):
                found[number, 0] = count
                found[number, 1] = min(caps[one], _NO_LIMIT if step == 255 else step)
                found[number, 2] = min(caps[other], _NO_LIMIT if ceiling[step] == 256 else ceiling[step] - 1)
    return found
