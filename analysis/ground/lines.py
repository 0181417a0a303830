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


def merged(first: Floats, second: Floats) -> Floats:
    """The values of both, in rising order and each once. On short arrays this is far quicker than `np.union1d`."""
    x = np.concatenate((first, second))
    x.sort()
    return np.concatenate((x[:1], x[1:][x[1:] > x[:-1]]))


def line_through(x: Floats, z: ArrayLike) -> Floats:
    """The line with these x and z."""
    line = np.empty((len(x), 2))
    line[:, 0], line[:, 1] = x, z
    return line


def shared_x(first: Floats, second: Floats) -> Floats:
    """The corners of two lines and their crossings, between which both are straight and keep their order."""
    x = merged(first[:, 0], second[:, 0])
    gap = level(first, x) - level(second, x)
    [at] = (gap[:-1] * gap[1:] < 0).nonzero()
    return merged(x, x[at] + (x[at + 1] - x[at]) * gap[at] / (gap[at] - gap[at + 1])) if len(at) else x


def lower_of(first: Floats, second: Floats) -> Floats:
    """The line that follows whichever of the two is lower."""
    x = shared_x(first, second)
    return line_through(x, np.minimum(level(first, x), level(second, x)))


def higher_of(first: Floats, second: Floats) -> Floats:
    """The line that follows whichever of the two is higher."""
    x = shared_x(first, second)
    return line_through(x, np.maximum(level(first, x), level(second, x)))


def between(line: Floats, from_x: float, to_x: float) -> Floats:
    """The part of the line from one x to another, with a point at each end."""
    corners_x = line[:, 0]
    x = np.concatenate(((from_x,), corners_x[(corners_x > from_x) & (corners_x < to_x)], (to_x,)))
    return line_through(x, level(line, x))


def spliced(line: Floats, part: Floats) -> Floats:
    """The line with this part in place of its own stretch, joined by steps."""
    ends_x = np.array((part[0, 0] - _STEP_WIDTH_M, part[-1, 0] + _STEP_WIDTH_M))
    ends = line_through(ends_x, level(line, ends_x))
    return np.concatenate((line[line[:, 0] < ends_x[0]], ends[:1], part, ends[1:], line[line[:, 0] > ends_x[1]]))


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
