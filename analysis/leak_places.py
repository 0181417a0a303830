"""Where in a cross-section a pipe's leak is tried, given what its row says of its place."""

import math

import numpy as np

from ..datasets.core.records import Position
from .failure import FailureAnalysis
from .mechanisms.zones import position_at, zone_limits_m

POINTS_PER_ZONE = 5
_OPEN_ZONE_M = 20  # how much of the foreland or the hinterland those points cover
_INSIDE_ZONE_M = 0.01  # a point this far from a zone's limit is surely in the zone
_AGREEMENT_M = 0.05  # a given offset may lie this far outside its given position
_LEAST_HOLLOW_M = 0.2  # a shallower dip is no ditch


def leak_offsets_m(
    analysis: FailureAnalysis, position: Position | None, offset_m: float | None, from_toe_m: float | None
) -> list[float]:
    """Where to put the leak; nowhere if the dike has no such position there."""
    marks = analysis.profile.landmarks
    if position is None:
        return [] if offset_m is None else [offset_m]
    if from_toe_m is not None:
        on_river_side = position <= Position.OUTER_TOE
        return [marks.outer_toe_m - from_toe_m if on_river_side else marks.inner_toe_m + from_toe_m]
    limits = zone_limits_m(marks, analysis.settings)
    if position not in limits:
        return []
    start_m, end_m = limits[position]
    if offset_m is None:
        return [*_spread_over_zone(start_m, end_m), *_hollows(analysis, *sorted((start_m, end_m)))]

    if position == Position.INNER_CREST:
        start_m = 0.0  # this position takes in the crest itself
    low_m, high_m = sorted((start_m, end_m))
    if not low_m - _AGREEMENT_M <= offset_m <= high_m + _AGREEMENT_M:
        return []
    if position_at(offset_m, marks, analysis.settings) == position:
        return [offset_m]
    # The offset lies just outside its position. Either may be right, so both are tried.
    return [offset_m, min(max(offset_m, low_m + _INSIDE_ZONE_M), high_m - _INSIDE_ZONE_M)]


def _spread_over_zone(start_m: float, end_m: float) -> list[float]:
    direction = math.copysign(1, end_m - start_m)
    if not math.isfinite(end_m):
        end_m = start_m + _OPEN_ZONE_M * direction
    return np.linspace(start_m, end_m - _INSIDE_ZONE_M * direction, POINTS_PER_ZONE).tolist()


def _hollows(analysis: FailureAnalysis, from_m: float, to_m: float) -> list[float]:
    """The corners of the ground in the deepest ditches of a zone, where a crater reaches lowest."""
    x, z = analysis.surface.T
    highest_before = np.maximum.accumulate(z)
    highest_after = np.maximum.accumulate(z[::-1])[::-1]
    hollow_m = np.minimum(highest_before, highest_after) - z
    inside = np.flatnonzero((x > from_m) & (x < to_m) & (hollow_m > _LEAST_HOLLOW_M))
    deepest = inside[np.argsort(z[inside], kind="stable")[:POINTS_PER_ZONE]]
    return x[np.union1d(deepest, inside[:1])].tolist()
