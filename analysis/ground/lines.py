"""Lines in a cross-section: arrays of (x, z) points with rising x, which run on level past their ends."""

import numpy as np
from numpy.typing import ArrayLike

from ...datasets.core.records import Floats

MARGIN_M = 110.0  # how far a cross-section runs on beyond each toe


def level(line: Floats, x: ArrayLike) -> Floats:
    return np.asarray(np.interp(np.asarray(x), line[:, 0], line[:, 1]))


def mirrored(line: Floats) -> Floats:
    return line[::-1] * (-1.0, 1.0)


def shared_x(first: Floats, second: Floats) -> Floats:
    """The corners of two lines and their crossings, between which both are straight and keep their order."""
    x = np.union1d(first[:, 0], second[:, 0])
    gap = level(first, x) - level(second, x)
    at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    return np.union1d(x, x[at] + (x[at + 1] - x[at]) * gap[at] / (gap[at] - gap[at + 1]))


def lower_of(first: Floats, second: Floats) -> Floats:
    x = shared_x(first, second)
    return np.column_stack([x, np.minimum(level(first, x), level(second, x))])


def higher_of(first: Floats, second: Floats) -> Floats:
    x = shared_x(first, second)
    return np.column_stack([x, np.maximum(level(first, x), level(second, x))])


def between(line: Floats, from_x: float, to_x: float) -> Floats:
    x = np.concatenate([[from_x], line[(line[:, 0] > from_x) & (line[:, 0] < to_x), 0], [to_x]])
    return np.column_stack([x, level(line, x)])


def spliced(line: Floats, part: Floats) -> Floats:
    """The line with this part in place of its own stretch, joined by steps."""
    step_m = 1e-4
    from_x, to_x = part[0, 0] - step_m, part[-1, 0] + step_m
    ends = between(line, from_x, to_x)
    return np.vstack([line[line[:, 0] < from_x], ends[0], part, ends[-1], line[line[:, 0] > to_x]])


def flat(z: float) -> Floats:
    return np.array([[0.0, z]])


def simplified(line: Floats, tolerance_m: float) -> Floats:
    """The line without the corners that stand out by less than this."""
    import shapely

    return shapely.get_coordinates(shapely.simplify(shapely.linestrings(line), tolerance_m, preserve_topology=False))
