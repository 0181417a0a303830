"""The compiled search for the weakest slip surface.

A surface is a point in a unit box: entry, exit, tangent level, and the flatness of the two arcs. The usual limits
on a search are then faces of the box, where the weakest surface mostly lies. The tangent level is searched one band
between two layer boundaries at a time, because the factor jumps at each.
"""

import math
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from .cells import Counts
from .columns import Table
from .compiled import compiled, inlined, lean
from .equilibrium import (
    ACTIVE_RADIUS,
    ACTIVE_X,
    ENTRY_X,
    EXIT_X,
    INADMISSIBLE,
    PASSIVE_RADIUS,
    PASSIVE_X,
    TANGENT_Z,
    Scheme,
    safety_factor,
)
from .slices import ground_level

HAIR_M = 1e-5  # how far above a layer boundary the tangent of a band's lowest surface lies
_SHALLOW_EXIT_M = 0.5  # the tangent of the extra band lies at most this far under the lower end
_UNDER_ENDS_M = 1e-3  # and any tangent at least this far
_LEAST_SPAN_M = 0.1
_LEAST_FALL_M = 0.01
_BOUNDS_SLACK_M = 1e-4

# Misfits of points that make no surface at all. They rank behind surfaces that merely break a limit.
_NO_TANGENT = 100.0
_NO_SPAN = 200.0

# Descent
_MAX_SWEEPS = 200
_PATTERN_MOVES = 3
_LEAST_GAIN = 1e-7
_STEP_GROWTH = 1.3
_STEP_SHRINKAGE = 0.45

# The axes of a point in the box. Bishop's circle has only the first three.
ENTRY_AXIS, EXIT_AXIS, TANGENT_AXIS, ACTIVE_AXIS, PASSIVE_AXIS = range(5)
AXES = 5
_BISHOP_AXES = 3
# The fields of `Space.tally`.
TRIED, UNSETTLED = range(2)
# Rows of `Space.bounds`.
ENTRY, EXIT, TANGENT, ACTIVE_CENTRE_X, ACTIVE_CENTRE_Z, PASSIVE_CENTRE_X, PASSIVE_CENTRE_Z = range(7)


class Space(NamedTuple):
    """What one search may try, and its scratch arrays: `work` for the slices and `slip` for the latest surface.

    Band i lies between `levels` i and i + 1. One extra band, the last, holds the surfaces that leave the ground nearly
    level (Uplift-Van) or going down (Bishop).
    """

    scheme: Scheme
    bounds: Floats
    levels: Floats
    work: Floats
    slip: Floats
    tally: Floats  # surfaces tried, and those whose factor did not settle


@inlined
def _copy(source: Floats, target: Floats) -> None:
    for axis in range(len(source)):  # slice assignment is slower, and slow to compile
        target[axis] = source[axis]


@inlined
def _beyond(bounds: Floats, row: int, value: float) -> float:
    """How far a value lies outside one row of bounds."""
    return max(0.0, bounds[row, 0] - value - _BOUNDS_SLACK_M, value - bounds[row, 1] - _BOUNDS_SLACK_M)


@inlined
def _arc_run(height: float, room: float, share: float) -> float:
    """From upright at share 0 to filling the room at 1. Given much room, the run goes with the height alone."""
    usual = 2 * height + 1
    return height + room * share * usual / (share * usual + (1 - share) * room + 1e-12)


@lean
def _shape(surface: Floats, space: Space, band: int, point: Floats) -> float:
    """Write the surface at this point to `space.slip`, and return how far it is from being allowed.

    `active` and `passive` are the arcs' horizontal runs; `_h` is an arc's height and `_r` its radius.
    """
    bounds, slip, levels = space.bounds, space.slip, space.levels
    entry = bounds[ENTRY, 0] + point[ENTRY_AXIS] * (bounds[ENTRY, 1] - bounds[ENTRY, 0])
    leave = bounds[EXIT, 0] + point[EXIT_AXIS] * (bounds[EXIT, 1] - bounds[EXIT, 0])
    span, entry_z, exit_z = leave - entry, ground_level(surface, entry), ground_level(surface, leave)
    if span < _LEAST_SPAN_M:
        return _NO_SPAN - span
    is_extra_band = band == len(levels) - 1
    if is_extra_band and space.scheme.bishop:
        if entry_z - exit_z < _LEAST_FALL_M:
            return _NO_TANGENT + exit_z - entry_z
        active = span * (1 + 2 * point[TANGENT_AXIS] ** 2)
        rise = (active**2 - (active - span) ** 2 + entry_z**2 - exit_z**2) / (2 * (entry_z - exit_z)) - entry_z
        active_r = passive_r = math.hypot(active, rise)
        tangent, passive, misfit = entry_z + rise - active_r, span - active, max(0.0, -rise)
    else:
        high = min(entry_z, exit_z) - _UNDER_ENDS_M
        low = high - _SHALLOW_EXIT_M if is_extra_band else levels[band] + HAIR_M
        high = high if is_extra_band else min(levels[band + 1] - HAIR_M, high)
        if high < low - 2 * HAIR_M:
            return _NO_TANGENT + low - high
        tangent = low + point[TANGENT_AXIS] * max(0.0, high - low)
        active_h, passive_h = entry_z - tangent, exit_z - tangent
        # Each arc reaches at least as far as it is high, or it would overhang.
        slack = span - active_h - passive_h
        if space.scheme.bishop:
            drop = active_h - passive_h
            root = math.sqrt(active_h * passive_h * (span**2 + drop**2))
            active = active_h * (span**2 - passive_h * drop) / (active_h * span + root)
            passive = span - active
            misfit = max(0.0, active_h - active, passive_h - passive)
        else:
            passive = _arc_run(passive_h, max(slack, 0.0), point[PASSIVE_AXIS])
            active = _arc_run(active_h, max(slack, 0.0) - (passive - passive_h), point[ACTIVE_AXIS])
            misfit = max(0.0, -slack)
        active_r = (active**2 + active_h**2) / (2 * active_h)
        passive_r = active_r if space.scheme.bishop else (passive**2 + passive_h**2) / (2 * passive_h)
    slip[ENTRY_X], slip[ACTIVE_X], slip[ACTIVE_RADIUS], slip[TANGENT_Z] = entry, entry + active, active_r, tangent
    slip[EXIT_X], slip[PASSIVE_X], slip[PASSIVE_RADIUS] = leave, max(leave - passive, entry + active), passive_r
    misfit += _beyond(bounds, TANGENT, tangent)
    misfit += _beyond(bounds, ACTIVE_CENTRE_X, slip[ACTIVE_X]) + _beyond(bounds, ACTIVE_CENTRE_Z, tangent + active_r)
    misfit += _beyond(bounds, PASSIVE_CENTRE_X, slip[PASSIVE_X]) + _beyond(
        bounds, PASSIVE_CENTRE_Z, tangent + passive_r
    )
    return misfit


@lean
def factor_at(table: Table, space: Space, band: int, point: Floats) -> float:
    """The factor of the surface at a point in the box, or a value from INADMISSIBLE up if that is not allowed."""
    misfit = _shape(table.surface, space, band, point)
    if misfit > 0:
        return 2 * INADMISSIBLE + misfit
    factor = safety_factor(table, space.slip, space.scheme, space.work)
    space.tally[TRIED] += 1
    if math.isnan(factor):
        space.tally[UNSETTLED] += 1
        return INADMISSIBLE
    return factor


@compiled
def factors_in_bands(table: Table, space: Space, points: Floats) -> Floats:
    """The factors at `points[band, number]`."""
    factors = np.empty(points.shape[:2])
    for band in range(len(points)):
        for number in range(points.shape[1]):
            factors[band, number] = factor_at(table, space, band, points[band, number])
    return factors


@compiled
def descend_each(
    table: Table, space: Space, bands: Counts, points: Floats, first_step: float, last_step: float
) -> Floats:
    """`_descend` for each row of `points`. One call from Python costs as much as several surfaces."""
    factors = np.empty(len(points))
    for number in range(len(points)):
        factors[number] = _descend(table, space, bands[number], points[number], first_step, last_step)
    return factors


@compiled
def _descend(table: Table, space: Space, band: int, point: Floats, first_step: float, last_step: float) -> float:
    """Move `point` downhill along each axis in turn, then along the way that it came (Hooke and Jeeves).

    Steps begin at `first_step` and end under `last_step`. Returns the factor at the point where it stops.
    """
    axes = _BISHOP_AXES if space.scheme.bishop else AXES
    best = factor_at(table, space, band, point)
    steps, before, trial = np.full(axes, first_step), point.copy(), point.copy()
    for _ in range(_MAX_SWEEPS):
        _copy(point, before)
        at_start = best
        for axis in range(axes):
            moved = False
            for _ in range(2):  # one way, then the other
                _copy(point, trial)
                trial[axis] = min(1.0, max(0.0, point[axis] + steps[axis]))
                if trial[axis] != point[axis]:
                    factor = factor_at(table, space, band, trial)
                    if factor < best - _LEAST_GAIN:
                        best, moved = factor, True
                        _copy(trial, point)
                        break
                steps[axis] = -steps[axis]
            if not moved:
                steps[axis] *= _STEP_SHRINKAGE
            elif abs(steps[axis]) < first_step:
                steps[axis] *= _STEP_GROWTH
        for _ in range(_PATTERN_MOVES):
            if best == at_start:
                break
            for axis in range(axes):
                trial[axis] = min(1.0, max(0.0, 2 * point[axis] - before[axis]))
            factor = factor_at(table, space, band, trial)
            if factor >= best - _LEAST_GAIN:
                break
            best = factor
            _copy(trial, point)
        if max(steps.max(), -steps.min()) < last_step:
            break
    return best


@inlined
def _count_below(values: Floats, limit: float) -> int:
    count = 0
    for value in values:
        count += 1 if value < limit else 0
    return count


@compiled
def evolve(table: Table, space: Space, band: int, points: Floats, draws: Floats, settled: float) -> Floats:
    """Differential evolution on `points`, in place, which follows a slanting limit where steps along an axis stall.

    Each row of `draws` holds the uniform numbers for one trial. It stops early once most points are within the share
    `settled` of the best. Returns the factor at each point.
    """
    count = len(points)
    factors = np.empty(count)
    for number in range(count):
        factors[number] = factor_at(table, space, band, points[number])
    trial = points[0].copy()
    for number in range(len(draws)):
        target, best = number % count, np.argmin(factors)
        if target == 0 and 2 * _count_below(factors, factors[best] * (1 + settled)) > count:
            break
        one, other = int(draws[number, 0] * count), int(draws[number, 1] * count)
        scale = 0.4 + 0.5 * draws[number, 2]  # of the pull, from 0.4 to 0.9
        for axis in range(points.shape[1]):
            pull = points[best, axis] - points[target, axis] + points[one, axis] - points[other, axis]
            trial[axis] = min(1.0, max(0.0, points[target, axis] + scale * pull))
        factor = factor_at(table, space, band, trial)
        if factor < factors[target]:
            factors[target] = factor
            _copy(trial, points[target])
    return factors
