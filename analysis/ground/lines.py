"""Lines in a cross-section: arrays of (x, z) points with rising x, which run on level past their ends."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...datasets.core.records import Floats, Mask

MARGIN_M = 110.0  # how far a cross-section runs on beyond each toe
_STEP_WIDTH_M = 1e-4  # x must rise, so a vertical step gets this width


def level(line: Floats, x: ArrayLike) -> Floats:
    """The line's z at each x."""
    return np.asarray(np.interp(np.asarray(x), line[:, 0], line[:, 1]))


def mirrored(line: Floats) -> Floats:
    """The line's mirror image in x = 0."""
    return line[::-1] * (-1.0, 1.0)


def shared_x(first: Floats, second: Floats) -> Floats:
    """The corners of two lines and their crossings, between which both are straight and keep their order."""
    x = np.union1d(first[:, 0], second[:, 0])
    gap = level(first, x) - level(second, x)
    at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    return np.union1d(x, x[at] + (x[at + 1] - x[at]) * gap[at] / (gap[at] - gap[at + 1]))


def lower_of(first: Floats, second: Floats) -> Floats:
    """The line that follows whichever of the two is lower."""
    x = shared_x(first, second)
    return np.column_stack([x, np.minimum(level(first, x), level(second, x))])


def higher_of(first: Floats, second: Floats) -> Floats:
    """The line that follows whichever of the two is higher."""
    x = shared_x(first, second)
    return np.column_stack([x, np.maximum(level(first, x), level(second, x))])


def between(line: Floats, from_x: float, to_x: float) -> Floats:
    """The part of the line from one x to another, with a point at each end."""
    x = np.concatenate([[from_x], line[(line[:, 0] > from_x) & (line[:, 0] < to_x), 0], [to_x]])
    return np.column_stack([x, level(line, x)])


def spliced(line: Floats, part: Floats) -> Floats:
    """The line with this part in place of its own stretch, joined by steps."""
    from_x, to_x = part[0, 0] - _STEP_WIDTH_M, part[-1, 0] + _STEP_WIDTH_M
    ends = between(line, from_x, to_x)
    return np.vstack([line[line[:, 0] < from_x], ends[0], part, ends[-1], line[line[:, 0] > to_x]])


def flat(z: float) -> Floats:
    """A level line. One point is enough, since a line runs on past its ends."""
    return np.array([[0.0, z]])


def simplified(line: Floats, tolerance_m: float) -> Floats:
    """The line without the corners that stand out by less than this."""
    import shapely  # here, so that the other functions do not wait for it

    return shapely.get_coordinates(shapely.simplify(shapely.linestrings(line), tolerance_m, preserve_topology=False))


def runs_of(mask: Mask) -> NDArray[np.intp]:
    """Each unbroken run of True, as a row of its first index and the index after its last.

    >>> runs_of(np.array([True, True, False, True])).tolist()
    [[0, 2], [3, 4]]
    """
    return np.flatnonzero(np.diff(np.concatenate([[0], mask, [0]]))).reshape(-1, 2)
