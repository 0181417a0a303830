"""The ground that a dike's line has a say over, by the side of it that the ground lies on.

A pipe is judged from its nearest line, and from every other line that it lies square to (see `pieces.py`).
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
import shapely

from ...datasets.core.records import Floats
from .dike_lines import DikeLine, length_of
from .pieces import GAP_M

Shape = Any  # a shapely geometry

RIGHT, LEFT, NO_SIDE = 1, -1, 0
# A pipe is measured in pieces this long, and a line that has a say over one end of a piece has it over both.
PIECE_M = 2.0
_NODE_SPACING_M = 0.5
_SPARE_M = 0.05  # for the chords of a buffer
_PROBE_INSET_M = 0.02
_PROBE_SPACING_M = 2.0
_SMALLEST_CELL_M = 8.0


def crossing_strip(line: DikeLine) -> Shape:
    """So near the line, a pipe may be taken to cross it."""
    return line.line.buffer(GAP_M + _SPARE_M)


def facing_ground(line: DikeLine, near: Sequence[DikeLine], reach_m: float) -> dict[int, Shape]:
    """The ground up to `reach_m` from `line` that is square to it, or nearer to one of its ends than to any line.

    It comes by side. A pipe on `NO_SIDE` cannot be placed: it lies past the dike's end, or where the side flips.
    `near` holds all lines that may matter, and `line` too. Leaving out the crossing strips parts the sides.
    """
    own_nodes = _nodes(line)
    all_nodes = np.vstack([_nodes(other) for other in near])
    strips = shapely.union_all([crossing_strip(other) for other in near])
    reach = line.line.buffer(reach_m)
    parts, past_ends = [], []
    for end, before_end, beyond in zip(own_nodes[[0, -1]], own_nodes[[1, -2]], line.beyond, strict=True):
        past_end = _nearest_to(end, own_nodes, _half_plane(end, end - before_end, 2 * reach_m), reach_m)
        past_ends.append(past_end)
        own_say = _nearest_to(end, all_nodes, past_end, reach_m).intersection(reach)
        parts += _by_side(line, own_say.difference(strips)) if beyond.any() else [(NO_SIDE, own_say)]
    past = shapely.union_all(past_ends)
    beside = list(_by_side(line, reach.difference(past).difference(crossing_strip(line))))
    for side, part in beside:
        # The other end of a piece of pipe on this part may lie past the line's end, and be found on the other side.
        rim = part.buffer(PIECE_M + _SPARE_M).intersection(past).difference(strips)
        parts += [(NO_SIDE, flipped) for on, flipped in _by_side(line, rim, placed_or_not=True) if on != side]
    parts += beside
    return {side: shapely.union_all([part for on, part in parts if on == side]) for side in (RIGHT, LEFT, NO_SIDE)}


def _nodes(line: DikeLine) -> Floats:
    return shapely.get_coordinates(shapely.segmentize(line.line, _NODE_SPACING_M))


def _half_plane(start: Floats, direction: Floats, size_m: float) -> Shape:
    """The ground ahead of `start` in this direction, as far as `size_m` ahead and to each side."""
    ahead = direction / length_of(direction) * size_m
    aside = ahead[::-1] * (1, -1)
    return shapely.Polygon([start + aside, start + aside + ahead, start - aside + ahead, start - aside])


def _nearest_to(point: Floats, nodes: Floats, ground: Shape, reach_m: float) -> Shape:
    """The part of this convex ground that no node is nearer to than `point` is."""
    away = nodes - point
    distance_m = length_of(away)
    away = away[np.argsort(distance_m)][np.sort(distance_m) <= 2 * reach_m]
    while not ground.is_empty:
        corners = shapely.get_coordinates(ground) - point
        # How far each corner lies past the line halfway to each node, times the distance to that node.
        past = corners @ away.T - (away**2).sum(axis=1) / 2
        cutting = np.flatnonzero((past > 1e-6).any(axis=0))
        if not len(cutting):
            break
        nearest, away = away[cutting[0]], away[cutting[1:]]
        ground = ground.intersection(_half_plane(point + nearest / 2, -nearest, 10 * reach_m))
    return ground


def _by_side(line: DikeLine, ground: Shape, *, placed_or_not: bool = False) -> Iterator[tuple[int, Shape]]:
    """The ground in polygons, each with the side that the screening finds all along its outline."""
    for polygon in shapely.get_parts(ground):
        probes = shapely.get_coordinates(shapely.segmentize(polygon.buffer(-_PROBE_INSET_M), _PROBE_SPACING_M))
        if not len(probes):  # so thin a polygon lies within the margin of those beside it
            continue
        across_m, _, can_be_placed = line.measure(probes)
        sides = np.unique(np.sign(across_m) * (can_be_placed | placed_or_not))
        west, south, east, north = polygon.bounds
        if len(sides) == 1:
            yield int(sides[0]), polygon
        elif max(east - west, north - south) <= _SMALLEST_CELL_M:
            yield NO_SIDE, polygon
        else:  # a line that curls has ground where its left meets its right; close in on that
            x, y = (west + east) / 2, (south + north) / 2
            for corner in product((west, east), (south, north)):
                yield from _by_side(line, polygon.intersection(shapely.box(x, y, *corner)), placed_or_not=placed_or_not)
