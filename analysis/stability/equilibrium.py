"""The safety factor of one slip surface that slides toward +x, by Bishop or Uplift-Van. No compiled loop allocates.

An Uplift-Van surface is an active arc, a level bar and a passive arc; Bishop's is one circle, with no bar.
The equations were inferred from the slices that D-Stability stores in its files, not taken from a manual.
A slice has weight V, thrust H of free water on its top at z_t, base length l, base angle α and shear strength τ.

    Bishop       F = R·Σ τ·l / Σ (V·(x_c − x) + H·(z_c − z_t))
    Uplift-Van   Each arc's moment about its centre gives the thrust on the vertical through that centre. The effective
                 thrust acts at a third of the soil's height there. F makes the forces on the bar balance.
"""

import math

import numpy as np

from ...datasets.core.records import Floats
from .cells import (
    BOTTOM,
    COHESION,
    EXPONENT,
    FRICTION,
    LEAST_NORMAL,
    PORE,
    PORE_SLOPE,
    RATIO,
    STRENGTH,
    STRESS,
    WEIGHT,
    YIELD,
    YIELD_SLOPE,
    Counts,
    cell_at,
    effective_stress,
)
from .columns import Table
from .compiled import inlined, lean

# A surface's fields.
ENTRY_X, ACTIVE_X, ACTIVE_RADIUS, PASSIVE_X, PASSIVE_RADIUS, TANGENT_Z, EXIT_X = range(7)
SURFACE_FIELDS = 7
# A surface's parts. The third is the passive arc.
_ACTIVE_ARC, _BAR = 0, 1
# The fields of a drained slice in the workspace. _BASE is its base length times its lever.
_BASE, _STRESS, _TAN_BASE, _COHESION, _FRICTION, _LEAST_NORMAL = range(6)
_WORK_FIELDS = 6

# Results above any factor. What they exceed these marks by tells a search which way to go.
NO_SLIP = 1e3  # nothing drives the slip
INADMISSIBLE = 1e4

_MAX_PIECES = 6  # a slice is split where its base passes into another soil, at most this often
_SPARE_SLICES = 6  # the three parts round their own numbers of slices up
_AIR_M = 0.005  # a surface may pass this far above the ground
ON_BOUNDARY_M = 0.001  # a level this near a layer boundary lies on it
_NO_WIDTH_M = 1e-9
_THINNEST_PIECE_M = 1e-4
_NO_SOIL = 1e3  # how far from admissible a surface is that meets an empty column
_LEAST_DRIVING_KN_M = 1e-9

# Solving for the factor
_FIRST_GUESS = 1.2
_RELATIVE_TOLERANCE = 1e-5
_NEGLIGIBLE_FACTOR = 1e-3
_SECANT_ITERATIONS = 20  # after these, plain substitution takes over
_MAX_ITERATIONS = 200


def workspace(table: Table, slices: int) -> Floats:
    """Room for the slices whose strength depends on the factor."""
    return np.empty((_MAX_PIECES * (slices + _SPARE_SLICES + len(table.cuts)), _WORK_FIELDS))


@inlined
def _column(from_x: float, width_m: float, count: int, x: float) -> int:
    return min(max(int((x - from_x) / width_m), 0), count - 1)


@inlined
def _power(base: float, exponent: float) -> float:
    return float(np.float32(base) ** np.float32(exponent))  # faster than in double precision, and good to 1e-7


@inlined
def _undrained(cells: Floats, strengths: Floats, column: int, cell: int, z: float, stress: float) -> float:
    """SHANSEP: τ = S·σ′·OCR^m, where `stress` is σ′ and OCR is the yield stress over σ′."""
    if stress <= 0:
        return 0.0
    row = int(cells[column, cell, STRENGTH])
    ocr = (cells[column, cell, YIELD] + cells[column, cell, YIELD_SLOPE] * z) / stress
    return strengths[row, RATIO] * stress * (_power(ocr, strengths[row, EXPONENT]) if ocr > 1 else 1.0)


@inlined
def _level_strength(cells: Floats, strengths: Floats, column: int, cell: int, z: float) -> float:
    """On a level base, strength does not depend on the factor."""
    stress, row = effective_stress(cells, column, cell, z), int(cells[column, cell, STRENGTH])
    if strengths[row, EXPONENT] < 0:
        return strengths[row, COHESION] + strengths[row, FRICTION] * stress
    return _undrained(cells, strengths, column, cell, z, stress)


@inlined
def _bar_strength(cells: Floats, counts: Counts, strengths: Floats, column: int, cell: int, z: float) -> float:
    """A bar that lies on a layer boundary takes the weaker side, slice by slice, as D-Stability's stored slices do."""
    strength = _level_strength(cells, strengths, column, cell, z)
    for other in (cell - 1, cell + 1):
        if 0 <= other < counts[column] and abs(cells[column, min(cell, other), BOTTOM] - z) < ON_BOUNDARY_M:
            strength = min(strength, _level_strength(cells, strengths, column, other, z))
    return strength


@inlined
def ground_level(surface: Floats, x: float) -> float:
    return _ground_from(surface, 0, x)[1]


@inlined
def _ground_from(surface: Floats, corner: int, x: float) -> tuple[int, float]:
    """The last corner before x, sought onward from `corner`, and the ground's level at x."""
    while corner < len(surface) - 2 and surface[corner + 1, 0] < x:
        corner += 1
    share = (x - surface[corner, 0]) / (surface[corner + 1, 0] - surface[corner, 0])
    return corner, surface[corner, 1] + share * (surface[corner + 1, 1] - surface[corner, 1])


@lean
def _interface(table: Table, x: float, tangent_z: float) -> tuple[float, float]:
    """The soil height on the vertical through a centre, and the moment of its pore pressure about a third of it."""
    column = _column(table.from_x, table.width_m, len(table.counts), x)
    cells, top = table.cells, table.ground[column]
    height, moment = top - tangent_z, 0.0
    pivot = tangent_z + height / 3
    for cell in range(table.counts[column]):
        bottom = max(cells[column, cell, BOTTOM], tangent_z)
        if top <= bottom:
            break
        for z, share in ((top, 1.0), ((top + bottom) / 2, 4.0), (bottom, 1.0)):  # Simpson's rule
            pore = max(0.0, cells[column, cell, PORE] + cells[column, cell, PORE_SLOPE] * z)
            moment += share / 6 * (top - bottom) * pore * (z - pivot)
        top = bottom
    return height, moment


@inlined
def _crosses(lines: Floats, x0: float, z0: float, x1: float, z1: float) -> bool:
    """Whether the segment from (x0, z0) to (x1, z1) crosses any of these lines."""
    for line in range(len(lines)):
        ax, az, bx, bz = lines[line, 0], lines[line, 1], lines[line, 2], lines[line, 3]
        sides = ((bx - ax) * (z0 - az) - (bz - az) * (x0 - ax)) * ((bx - ax) * (z1 - az) - (bz - az) * (x1 - ax))
        if (
            sides <= 0
            and ((x1 - x0) * (az - z0) - (z1 - z0) * (ax - x0)) * ((x1 - x0) * (bz - z0) - (z1 - z0) * (bx - x0)) < 0
        ):
            return True
    return False


@lean
def safety_factor(
    table: Table,
    slip: Floats,
    bishop: bool,
    slices: int,
    min_depth_m: float,
    min_length_m: float,
    forbidden: Floats,
    work: Floats,
) -> float:
    """The factor of the surface whose fields are in `slip`, or a value from NO_SLIP or INADMISSIBLE up.

    Both methods come down to F = Σ lever·τ·l / driving. The levers are those of Uplift-Van's three parts.
    A surface is inadmissible if it is too shallow or too short, leaves the soil, or crosses a `forbidden` line, which
    is a row of x0, z0, x1, z1. `work` is a `workspace`. The result is NaN if the factor does not settle.
    """
    cells, counts, strengths, surface, cuts = table.cells, table.counts, table.strengths, table.surface, table.cuts
    from_x, width_m, phreatic = table.from_x, table.width_m, table.phreatic
    tangent_z, active_r, passive_r = slip[TANGENT_Z], slip[ACTIVE_RADIUS], slip[PASSIVE_RADIUS]
    active_arm, passive_arm, driving = active_r, passive_r, 0.0
    if not bishop:
        active_h, active_moment = _interface(table, slip[ACTIVE_X], tangent_z)
        passive_h, passive_moment = _interface(table, slip[PASSIVE_X], tangent_z)
        # The method is singular where a centre lies as deep as the thrust.
        buried = max(active_h - 2 * active_r, passive_h - 2 * passive_r)
        if buried > 0:
            return INADMISSIBLE + buried
        active_arm, passive_arm = active_r - active_h / 3, passive_r - passive_h / 3
        driving = active_moment / active_arm - passive_moment / passive_arm

    ends = (slip[ENTRY_X], min(slip[ACTIVE_X], slip[EXIT_X]), min(slip[PASSIVE_X], slip[EXIT_X]), slip[EXIT_X])
    entry_angle = math.asin(max(-1.0, (ends[0] - slip[ACTIVE_X]) / active_r))
    active_turn = math.asin(max(-1.0, (ends[1] - slip[ACTIVE_X]) / active_r)) - entry_angle
    passive_turn = math.asin(min(1.0, max(0.0, ends[3] - slip[PASSIVE_X]) / passive_r))
    lengths = (active_r * active_turn, ends[2] - ends[1], passive_r * passive_turn)
    length = lengths[0] + lengths[1] + lengths[2]
    if not length > min_length_m:
        return INADMISSIBLE + min_length_m - length

    x0, z0 = ends[0], tangent_z + active_r * (1 - math.cos(entry_angle))
    corner, top0 = _ground_from(surface, 0, x0)
    cut = 0
    drained_count = 0  # the slices in `work`
    fixed_resistance = 0.0  # Σ lever·τ·l of the other slices, whose strength does not depend on the factor
    depth = 0.0
    outside = 0.0  # how far the surface is from admissible
    for part in range(3):
        if ends[part + 1] - x0 < _NO_WIDTH_M:
            continue
        centre_x, radius, arm = (
            (slip[ACTIVE_X], active_r, active_arm) if part == _ACTIVE_ARC else (slip[PASSIVE_X], passive_r, passive_arm)
        )
        lever = 1.0 if part == _BAR else radius / arm
        # A short, tight arc needs more slices than its length would give it.
        steps = max(
            int(slices * lengths[part] / length + 0.5),
            1 if part == _BAR else int(slices * lengths[part] / radius / 8) + 1,
        )
        turn = lengths[part] / radius / steps
        sin_turn, cos_turn = math.sin(turn), math.cos(turn)
        sine, cosine = (math.sin(entry_angle), math.cos(entry_angle)) if part == _ACTIVE_ARC else (0.0, 1.0)
        for step in range(1, steps + 1):
            # Turn on along the arc by one step, without calling sin and cos again.
            sine, cosine = sine * cos_turn + cosine * sin_turn, cosine * cos_turn - sine * sin_turn
            step_x = ends[1] + lengths[1] * step / steps if part == _BAR else centre_x + radius * sine
            # A step is cut into slices at the ground's corners, and a slice into pieces where the soil changes.
            while step_x - x0 > _NO_WIDTH_M:
                while cuts[cut] <= x0 + _NO_WIDTH_M:
                    cut += 1
                x1 = min(step_x, cuts[cut])
                z1 = (
                    tangent_z
                    if part == _BAR
                    else tangent_z + radius - math.sqrt(max(0.0, radius**2 - (x1 - centre_x) ** 2))
                )
                if len(forbidden) > 0 and _crosses(forbidden, x0, z0, x1, z1):
                    outside += 1.0
                tan_base = (z0 - z1) / (x1 - x0)
                secant = math.sqrt(1 + tan_base**2)
                for piece in range(_MAX_PIECES):
                    column = _column(from_x, width_m, len(counts), (x0 + x1) / 2)
                    end_x, end_z = x1, z1
                    if part != _BAR and piece < _MAX_PIECES - 1:
                        for cell in range(counts[column] - 1):
                            z = cells[column, cell, BOTTOM]
                            between = min(z0, end_z) + _THINNEST_PIECE_M < z < max(z0, end_z) - _THINNEST_PIECE_M
                            if between and cells[column, cell, STRENGTH] != cells[column, cell + 1, STRENGTH]:
                                end_x, end_z = x0 + (z0 - z) / tan_base, z
                    x, z, width = (x0 + end_x) / 2, (z0 + end_z) / 2, end_x - x0
                    column = _column(from_x, width_m, len(counts), x)
                    corner, top1 = _ground_from(surface, corner, end_x)
                    if counts[column] == 0:
                        return INADMISSIBLE + _NO_SOIL
                    cell = cell_at(cells, counts, column, z)
                    depth = max(depth, top1 - end_z)
                    outside += max(0.0, end_z - top1 - _AIR_M) + max(0.0, cells[column, cell, BOTTOM] - z)

                    top = (top0 + top1) / 2
                    thrust = table.water_weight * max(0.0, phreatic[column] - top) * (top1 - top0)
                    weight = width * max(0.0, cells[column, cell, STRESS] - cells[column, cell, WEIGHT] * z)
                    driving += (
                        thrust
                        if part == _BAR
                        else (weight * (centre_x - x) + thrust * (tangent_z + radius - top)) / arm
                    )

                    stress, row = effective_stress(cells, column, cell, z), int(cells[column, cell, STRENGTH])
                    base = lever * width * secant
                    if part == _BAR:
                        fixed_resistance += base * _bar_strength(cells, counts, strengths, column, cell, z)
                    elif strengths[row, EXPONENT] < 0:
                        work[drained_count, _BASE] = base
                        work[drained_count, _STRESS] = stress
                        work[drained_count, _TAN_BASE] = tan_base
                        work[drained_count, _COHESION] = strengths[row, COHESION]
                        work[drained_count, _FRICTION] = strengths[row, FRICTION]
                        work[drained_count, _LEAST_NORMAL] = strengths[row, LEAST_NORMAL]
                        drained_count += 1
                    else:
                        fixed_resistance += base * _undrained(cells, strengths, column, cell, z, stress)
                    x0, z0, top0 = end_x, end_z, top1
                    if end_x == x1:
                        break
    outside += max(0.0, min_depth_m - depth)
    if outside > 0:
        return INADMISSIBLE + outside
    if driving <= _LEAST_DRIVING_KN_M:
        return NO_SLIP + min(-driving, NO_SLIP)
    return min(_solve(work, drained_count, fixed_resistance, driving), NO_SLIP)


@lean
def _solve(work: Floats, drained_count: int, fixed_resistance: float, driving: float) -> float:
    """F = resistance(F) / driving, by secant steps. NaN if it does not settle.

    A drained slice has τ = c + t·σn′, with σn′ = (σ′ − c·tan α / F) / (1 + t·tan α / F).
    """
    factor, last, last_gap = _FIRST_GUESS, 0.0, 0.0
    for iteration in range(_MAX_ITERATIONS):
        resisting, inverse = fixed_resistance, 1 / factor
        for row in range(drained_count):
            tan_base, cohesion, friction = work[row, _TAN_BASE], work[row, _COHESION], work[row, _FRICTION]
            mobilised = friction * inverse
            if tan_base < 0:  # no steeper than the passive wedge: tan(atan(y)/2 - 45°) = y - √(1 + y²)
                tan_base = max(tan_base, mobilised - math.sqrt(1 + mobilised**2))
            normal = max(
                work[row, _LEAST_NORMAL],
                (work[row, _STRESS] - cohesion * tan_base * inverse) / (1 + mobilised * tan_base),
            )
            resisting += work[row, _BASE] * (cohesion + friction * normal)
        result = resisting / driving
        gap = result - factor
        if drained_count == 0 or abs(gap) < _RELATIVE_TOLERANCE * result or result < _NEGLIGIBLE_FACTOR:
            return result
        secant = factor - gap * (factor - last) / (gap - last_gap) if 0 < iteration < _SECANT_ITERATIONS else result
        last, last_gap = factor, gap
        factor = secant if result / 4 < secant < result * 4 else result
    return np.nan
