"""The ground that a dike's line has a say over, in parts that each lie on one side of it.

A pipe is judged from its nearest line, and from every other line that it lies square to (see `pieces.py`).
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...datasets.core.records import Floats
from .dike_lines import DikeLine, length_of
from .pieces import GAP_M

Shape = Any  # a shapely geometry

RIGHT, LEFT = 1, -1
_NODE_SPACING_M = 2.0  # as `DikeLine.measure` has it
_SPARE_M = 0.05  # for the chords of a buffer
_PROBE_INSET_M = 0.02
_PROBE_SPACING_M = 5.0


class Part(NamedTuple):
    """Some ground, and the line's sides that it lies on: one, both if in doubt, or none past a dike's end."""

    ground: Shape
    sides: tuple[int, ...]


def crossing_strip(line: DikeLine) -> Shape:
    """So near the line, a pipe may be taken to cross it."""
    return line.line.buffer(GAP_M + _SPARE_M)


def facing_parts(line: DikeLine, near: Sequence[DikeLine], reach_m: float) -> list[Part]:
    """The ground up to `reach_m` from `line` that is square to it, or nearer to one of its ends than to any line.

    `near` holds all lines that may matter, and `line` too. Leaving out the crossing strips parts the sides.
    """
    own_nodes = _nodes(line)
    all_nodes = np.vstack([_nodes(other) for other in near])
    strips = shapely.union_all([crossing_strip(other) for other in near])
    beside = reach = line.line.buffer(reach_m)
    parts = []
    for end, before_end, goes_on in zip(own_nodes[[0, -1]], own_nodes[[1, -2]], line.beyond.any(axis=1), strict=True):
        past_end = _nearest_to(end, own_nodes, _half_plane(end, end - before_end, 2 * reach_m), reach_m)
        beside = beside.difference(past_end)
        own_say = _nearest_to(end, all_nodes, past_end, reach_m).intersection(reach)
        parts += _by_side(line, own_say.difference(strips)) if goes_on else [Part(own_say, ())]
    return [*_by_side(line, beside.difference(crossing_strip(line))), *parts]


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


def _by_side(line: DikeLine, ground: Shape) -> Iterator[Part]:
    """Each polygon of the ground, with the sides that the screening finds along its outline."""
    for polygon in shapely.get_parts(ground):
        probes = shapely.get_coordinates(shapely.segmentize(polygon.buffer(-_PROBE_INSET_M), _PROBE_SPACING_M))
        if len(probes):  # what is thinner lies within the margin of the parts beside it
            across_m, _, can_be_placed = line.measure(probes)
            sides = np.unique(np.where(across_m > 0, RIGHT, LEFT)).tolist()
            yield Part(polygon, tuple(sides) if can_be_placed.all() else ())
