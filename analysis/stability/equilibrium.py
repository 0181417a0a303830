"""The safety factor of one slip surface that slides toward +x, by Bishop or Uplift-Van. No compiled loop allocates.

An Uplift-Van surface is an active arc, a level bar and a passive arc; Bishop's is one circle, with no bar.
The equations were inferred from the slices that D-Stability stores in its files, not taken from a manual.
A slice has weight V, thrust H of free water on its top at z_t, base length l, base angle α and shear strength τ.

    Bishop       F = R·Σ τ·l / Σ (V·(x_c − x) + H·(z_c − z_t))
    Uplift-Van   Each arc's moment about its centre gives the thrust on the vertical through that centre. The effective
                 thrust acts at a third of the soil's height there. F makes the forces on the bar balance.
"""

import math
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from .cells import BOTTOM, PORE, PORE_SLOPE
from .columns import Table
from .compiled import compiled, inlined, lean
from .slices import (
    BASE,
    EFFECTIVE,
    NO_WIDTH_M,
    SLICE_COHESION,
    SLICE_FRICTION,
    SLICE_LEAST_NORMAL,
    TAN_BASE,
    Arc,
    column_at,
    crossings,
    measure_ground,
    place_nodes,
    weigh_arc,
    weigh_bar,
)

# A surface's fields.
ENTRY_X, ACTIVE_X, ACTIVE_RADIUS, PASSIVE_X, PASSIVE_RADIUS, TANGENT_Z, EXIT_X = range(7)
SURFACE_FIELDS = 7
_ACTIVE_ARC, _BAR, _PASSIVE_ARC = range(3)

# Results above any factor. What they exceed these marks by tells a search which way to go.
NO_SLIP = 1e3  # nothing drives the slip
INADMISSIBLE = 1e4

_LEAST_DRIVING_KN_M = 1e-9
_RADIANS_FOR_ALL_SLICES = 8  # a short, tight arc gets slices by its angle, as its length would give it too few

# Solving for the factor
_FIRST_GUESS = 1.2
_RELATIVE_TOLERANCE = 1e-5
_NEGLIGIBLE_FACTOR = 1e-3
_SECANT_ITERATIONS = 20  # after these, plain substitution takes over
_MAX_ITERATIONS = 200


class Scheme(NamedTuple):
    """How a surface is computed, and which surfaces are admissible.

    It gets about `slices` slices. Their bases are equally long, or with `even_widths` they are equally wide.
    Each row of `forbidden` is a line x0, z0, x1, z1 that no surface may cross.
    """

    bishop: bool
    slices: int
    even_widths: bool = False
    min_depth_m: float = 0.0
    min_length_m: float = 0.0
    forbidden: Floats = np.empty((0, 4))


@inlined
def _interface(table: Table, x: float, tangent_z: float) -> tuple[float, float]:
    """The soil height on the vertical through a centre, and the moment of its pore pressure about a third of it."""
    column = column_at(table, x)
    cells, top = table.cells[column], table.ground[column]
    height, moment = top - tangent_z, 0.0
    pivot = tangent_z + height / 3
    for cell in range(table.counts[column]):
        bottom = max(cells[cell, BOTTOM], tangent_z)
        if top <= bottom:
            break
        # Both the pressure and the arm are linear within a cell, so this is their exact integral.
        upper = max(0.0, cells[cell, PORE] + cells[cell, PORE_SLOPE] * top)
        lower = max(0.0, cells[cell, PORE] + cells[cell, PORE_SLOPE] * bottom)
        moment += (top - bottom) / 6 * ((2 * upper + lower) * (top - pivot) + (upper + 2 * lower) * (bottom - pivot))
        top = bottom
    return height, moment


@inlined
def _angle(arc: Arc, x: float) -> float:
    return math.asin(min(1.0, max(-1.0, (x - arc.centre_x) / arc.radius)))


@lean
def safety_factor(table: Table, slip: Floats, scheme: Scheme, work: Floats) -> float:
    """The factor of the surface whose fields are in `slip`, or a value from NO_SLIP or INADMISSIBLE up.

    Both methods come down to F = Σ lever·τ·l / driving. The levers are those of Uplift-Van's three parts.
    A surface is inadmissible if it is too shallow or too short, leaves the soil, or crosses a forbidden line.
    `work` is a `workspace`. The result is NaN if the factor does not settle.
    """
    tangent_z = slip[TANGENT_Z]
    # A circle can leave the ground before its lowest point, and its mirror image enters after it.
    bar_from_x = min(max(slip[ACTIVE_X], slip[ENTRY_X]), slip[EXIT_X])
    bar_to_x = min(max(slip[PASSIVE_X], bar_from_x), slip[EXIT_X])
    active = Arc(slip[ACTIVE_X], slip[ACTIVE_RADIUS], tangent_z, slip[ENTRY_X], bar_from_x)
    bar = Arc(bar_from_x, 0.0, tangent_z, bar_from_x, bar_to_x)
    passive = Arc(slip[PASSIVE_X], slip[PASSIVE_RADIUS], tangent_z, bar_to_x, slip[EXIT_X])

    # An arc's moment, over its arm, is the thrust that it passes on.
    active_arm, passive_arm, driving = active.radius, passive.radius, 0.0
    if not scheme.bishop:
        active_h, active_moment = _interface(table, active.centre_x, tangent_z)
        passive_h, passive_moment = _interface(table, passive.centre_x, tangent_z)
        # The method is singular where a centre lies as deep as the thrust.
        buried = max(active_h - 2 * active.radius, passive_h - 2 * passive.radius)
        if buried > 0:
            return INADMISSIBLE + buried
        active_arm, passive_arm = active.radius - active_h / 3, passive.radius - passive_h / 3
        driving = active_moment / active_arm - passive_moment / passive_arm

    active_turn = _angle(active, active.to_x) - _angle(active, active.from_x)
    turns = (active_turn, 0.0, _angle(passive, passive.to_x) - _angle(passive, passive.from_x))
    lengths = (active.radius * turns[_ACTIVE_ARC], bar_to_x - bar_from_x, passive.radius * turns[_PASSIVE_ARC])
    length = lengths[0] + lengths[1] + lengths[2]
    if not length > scheme.min_length_m:
        return INADMISSIBLE + scheme.min_length_m - length

    drained = 0  # the slices in `work`
    fixed_resistance = 0.0  # Σ lever·τ·l of the other slices, whose strength does not depend on the factor
    depth = 0.0
    outside = 0.0  # how far the surface is from admissible
    for part in range(3):
        arc = active if part == _ACTIVE_ARC else bar if part == _BAR else passive
        if arc.to_x - arc.from_x < NO_WIDTH_M:
            continue
        if scheme.even_widths:
            steps, turn = math.ceil(scheme.slices * (arc.to_x - arc.from_x) / (passive.to_x - active.from_x)), 0.0
        else:
            by_length = int(scheme.slices * lengths[part] / length + 0.5)
            steps = max(by_length, int(scheme.slices * turns[part] / _RADIANS_FOR_ALL_SLICES) + 1)
            turn = turns[part] / steps
        nodes = place_nodes(table.cuts, arc, steps, turn, work)
        part_depth, in_air = measure_ground(table.surface, nodes, work)
        if part == _BAR:
            thrust, resistance, under_soil = weigh_bar(table, nodes, work)
        else:
            arm = active_arm if part == _ACTIVE_ARC else passive_arm
            moment, resistance, under_soil, drained = weigh_arc(table, arc, arc.radius / arm, nodes, drained, work)
            thrust = moment / arm
        driving += thrust
        fixed_resistance += resistance
        depth = max(depth, part_depth)
        outside += in_air + under_soil + crossings(scheme.forbidden, nodes, work)
    outside += max(0.0, scheme.min_depth_m - depth)
    if outside > 0:
        return INADMISSIBLE + outside
    if driving <= _LEAST_DRIVING_KN_M:
        return NO_SLIP + min(-driving, NO_SLIP)
    return min(_solve(work, drained, fixed_resistance, driving), NO_SLIP)


@compiled
def safety_factors(table: Table, slips: Floats, scheme: Scheme, work: Floats) -> Floats:
    """`safety_factor` for each row of `slips`."""
    factors = np.empty(len(slips))
    for row in range(len(slips)):
        factors[row] = safety_factor(table, slips[row], scheme, work)
    return factors


@inlined
def _drained_resistance(work: Floats, count: int, factor: float) -> float:
    """Σ lever·τ·l, where τ = c + t·σn′ and σn′ = (σ′ − c·tan α / F) / (1 + t·tan α / F)."""
    total, inverse = 0.0, 1 / factor
    for place in range(count):
        cohesion, friction = work[SLICE_COHESION, place], work[SLICE_FRICTION, place]
        mobilised = friction * inverse
        # No steeper than the passive wedge: tan(atan(y)/2 - 45°) = y - √(1 + y²)
        tan_base = max(work[TAN_BASE, place], mobilised - math.sqrt(1 + mobilised**2))
        normal = (work[EFFECTIVE, place] - cohesion * tan_base * inverse) / (1 + mobilised * tan_base)
        total += work[BASE, place] * (cohesion + friction * max(normal, work[SLICE_LEAST_NORMAL, place]))
    return total


@inlined
def _solve(work: Floats, drained: int, fixed_resistance: float, driving: float) -> float:
    """F = resistance(F) / driving, by secant steps. NaN if it does not settle."""
    factor, last, last_gap = _FIRST_GUESS, 0.0, 0.0
    for iteration in range(_MAX_ITERATIONS):
        result = (fixed_resistance + _drained_resistance(work, drained, factor)) / driving
        gap = result - factor
        if drained == 0 or abs(gap) < _RELATIVE_TOLERANCE * result or result < _NEGLIGIBLE_FACTOR:
            return result
        secant = factor - gap * (factor - last) / (gap - last_gap) if 0 < iteration < _SECANT_ITERATIONS else result
        last, last_gap = factor, gap
        factor = secant if result / 4 < secant < result * 4 else result
    return np.nan
