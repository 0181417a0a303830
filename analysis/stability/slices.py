"""The compiled loops that cut a part of a slip surface into slices, and weigh them. None of them allocates.

They work in a `workspace`, which has a row for each field and a place in it for each node or slice. A node is where
two slices meet. With the fields apart like this, the loops over them can use the processor's vector units.
"""

import math
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from .cells import (
    BOTTOM,
    COHESION,
    EXPONENT,
    FRICTION,
    LEAST_NORMAL,
    RATIO,
    STRENGTH,
    STRESS,
    WEIGHT,
    YIELD,
    YIELD_SLOPE,
    effective_stress_in,
)
from .columns import Table
from .compiled import inlined

# The workspace's rows. A node has an x, a level of the base and a level of the ground.
NODE_X, NODE_Z, NODE_TOP = range(3)
# A drained slice is kept until the factor is known. BASE is its base length times its lever.
BASE, EFFECTIVE, TAN_BASE, SLICE_COHESION, SLICE_FRICTION, SLICE_LEAST_NORMAL = range(3, 9)
_WORK_FIELDS = 9

ON_BOUNDARY_M = 0.001  # a level this near a layer boundary lies on it
NO_WIDTH_M = 1e-9

_MAX_PIECES = 6  # a slice is split where its base passes into another soil, at most this often
_MOST_STEPS_PER_SLICE = 2  # the parts round their own numbers of steps up, and tight arcs get more
_SPARE_STEPS = 6
_AIR_M = 0.005  # a surface may pass this far above the ground
_THINNEST_PIECE_M = 1e-4
_NO_SOIL = 1e3  # how far from admissible a surface is that meets an empty column


class Arc(NamedTuple):
    """The part of a circle between two x. The circle's lowest point lies at `tangent_z`."""

    centre_x: float
    radius: float
    tangent_z: float
    from_x: float
    to_x: float


def workspace(table: Table, slices: int) -> Floats:
    """Room for a surface of about this many slices."""
    most_nodes = _MOST_STEPS_PER_SLICE * slices + _SPARE_STEPS + len(table.cuts)
    return np.empty((_WORK_FIELDS, _MAX_PIECES * most_nodes))


@inlined
def column_at(table: Table, x: float) -> int:
    return min(max(int((x - table.from_x) * (1 / table.width_m)), 0), len(table.counts) - 1)


@inlined
def _corner_before(surface: Floats, x: float) -> int:
    """The corner at which the straight stretch of ground that holds x begins."""
    low, high = 0, len(surface) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if surface[middle, 0] < x else (low, middle)
    return low


@inlined
def _rise(surface: Floats, corner: int) -> float:
    return (surface[corner + 1, 1] - surface[corner, 1]) / (surface[corner + 1, 0] - surface[corner, 0])


@inlined
def ground_level(surface: Floats, x: float) -> float:
    corner = _corner_before(surface, x)
    return surface[corner, 1] + _rise(surface, corner) * (x - surface[corner, 0])


@inlined
def _arc_level(arc: Arc, x: float) -> float:
    return arc.tangent_z + arc.radius - math.sqrt(max(0.0, arc.radius**2 - (x - arc.centre_x) ** 2))


@inlined
def place_nodes(cuts: Floats, arc: Arc, steps: int, turn: float, work: Floats) -> int:
    """Put nodes along an arc, and return their number. There is one at each step, and one at each of the `cuts`.

    Each step turns through the angle `turn`. If that is 0, the steps are equally wide instead. An arc of no radius
    stands for the level bar.
    """
    x, z = work[NODE_X], work[NODE_Z]
    x[0], z[0] = arc.from_x, _arc_level(arc, arc.from_x)
    across, down = x[0] - arc.centre_x, arc.tangent_z + arc.radius - z[0]  # from the centre to the node
    sin_turn, cos_turn = math.sin(turn), math.cos(turn)
    step_width = (arc.to_x - arc.from_x) / steps
    count, cut = 1, 0
    while cuts[cut] <= x[0] + NO_WIDTH_M:
        cut += 1
    for step in range(1, steps + 1):
        if turn > 0 and step < steps:
            # Turn on by one step, without calling sin and cos again.
            across, down = across * cos_turn + down * sin_turn, down * cos_turn - across * sin_turn
            step_x, step_z = arc.centre_x + across, arc.tangent_z + arc.radius - down
        else:
            step_x = arc.from_x + step * step_width
            step_z = _arc_level(arc, step_x)
        while cuts[cut] < step_x + NO_WIDTH_M:
            if cuts[cut] < step_x - NO_WIDTH_M:
                x[count], z[count] = cuts[cut], _arc_level(arc, cuts[cut])
                count += 1
            cut += 1
        x[count], z[count] = step_x, step_z
        count += 1
    return count


@inlined
def measure_ground(surface: Floats, nodes: int, work: Floats) -> tuple[float, float]:
    """Find the ground over each node. Returns the greatest depth of a node, and how far they stick out in all."""
    x, z, top = work[NODE_X], work[NODE_Z], work[NODE_TOP]
    corner = _corner_before(surface, x[0])
    rise = _rise(surface, corner)
    depth = in_air = 0.0
    for node in range(nodes):
        while surface[corner + 1, 0] < x[node] and corner < len(surface) - 2:
            corner += 1
            rise = _rise(surface, corner)
        top[node] = surface[corner, 1] + rise * (x[node] - surface[corner, 0])
        depth = max(depth, top[node] - z[node])
        in_air += max(0.0, z[node] - top[node] - _AIR_M)
    return depth, in_air


@inlined
def crossings(lines: Floats, nodes: int, work: Floats) -> int:
    """How often the bases between the nodes cross these lines, which are rows of x0, z0, x1, z1."""
    count = 0
    for line in range(len(lines)):
        ax, az, bx, bz = lines[line, 0], lines[line, 1], lines[line, 2], lines[line, 3]
        for node in range(nodes - 1):
            x0, z0, x1, z1 = work[NODE_X, node], work[NODE_Z, node], work[NODE_X, node + 1], work[NODE_Z, node + 1]
            # Two segments cross if the ends of each lie on either side of the other.
            base_ends = ((bx - ax) * (z0 - az) - (bz - az) * (x0 - ax)) * (
                (bx - ax) * (z1 - az) - (bz - az) * (x1 - ax)
            )
            line_ends = ((x1 - x0) * (az - z0) - (z1 - z0) * (ax - x0)) * (
                (x1 - x0) * (bz - z0) - (z1 - z0) * (bx - x0)
            )
            if base_ends <= 0 and line_ends < 0:
                count += 1
    return count


@inlined
def _cell_near(cells: Floats, count: int, cell: int, z: float) -> int:
    """The cell of one column that holds this level, sought from the cell of the slice before."""
    cell = min(cell, count - 1)
    while cell < count - 1 and z < cells[cell, BOTTOM]:
        cell += 1
    while cell > 0 and z >= cells[cell - 1, BOTTOM]:
        cell -= 1
    return cell


@inlined
def _end_of_soil(cells: Floats, count: int, cell: int, from_z: float, to_z: float) -> float:
    """The first level at which a base that starts in this cell passes into another soil, or else `to_z`."""
    if to_z < from_z:
        while cell < count - 1 and cells[cell, BOTTOM] > to_z + _THINNEST_PIECE_M:
            if cells[cell, STRENGTH] != cells[cell + 1, STRENGTH] and cells[cell, BOTTOM] < from_z - _THINNEST_PIECE_M:
                return cells[cell, BOTTOM]
            cell += 1
    else:
        while cell > 0 and cells[cell - 1, BOTTOM] < to_z - _THINNEST_PIECE_M:
            cell -= 1
            if cells[cell, STRENGTH] != cells[cell + 1, STRENGTH] and cells[cell, BOTTOM] > from_z + _THINNEST_PIECE_M:
                return cells[cell, BOTTOM]
    return to_z


@inlined
def _undrained(cell: Floats, strength: Floats, z: float, stress: float) -> float:
    """SHANSEP: τ = S·σ′·OCR^m, where `stress` is σ′ and OCR is the yield stress over σ′."""
    yield_stress = cell[YIELD] + cell[YIELD_SLOPE] * z
    if stress <= 0 or yield_stress <= stress:
        return strength[RATIO] * stress
    # Single precision is faster, and good to 1e-7.
    return strength[RATIO] * stress * float(np.float32(yield_stress / stress) ** np.float32(strength[EXPONENT]))


@inlined
def _level_strength(cell: Floats, strengths: Floats, z: float) -> float:
    """On a level base, strength does not depend on the factor."""
    stress, strength = effective_stress_in(cell, z), strengths[int(cell[STRENGTH])]
    if strength[EXPONENT] < 0:
        return strength[COHESION] + strength[FRICTION] * stress
    return _undrained(cell, strength, z, stress)


@inlined
def _water_thrust(table: Table, column: int, top: float, rise: float) -> float:
    """H: the horizontal push of free water on a slice's top, which lies at level `top` and rises by `rise`."""
    return table.water_weight * max(0.0, table.phreatic[column] - top) * rise


@inlined
def weigh_bar(table: Table, nodes: int, work: Floats) -> tuple[float, float, float]:
    """Σ H and Σ τ·l over the bar, and how far it lies outside the soil.

    A bar that lies on a layer boundary takes the weaker side, slice by slice, as D-Stability's stored slices do.
    """
    x, top, z = work[NODE_X], work[NODE_TOP], work[NODE_Z, 0]
    thrust = resistance = outside = 0.0
    cell = 0
    for node in range(nodes - 1):
        column = column_at(table, (x[node] + x[node + 1]) / 2)
        cells, count = table.cells[column], table.counts[column]
        if count == 0:
            return 0.0, 0.0, _NO_SOIL
        cell = _cell_near(cells, count, cell, z)
        outside += max(0.0, cells[cell, BOTTOM] - z)
        strength = _level_strength(cells[cell], table.strengths, z)
        if cell > 0 and cells[cell - 1, BOTTOM] - z < ON_BOUNDARY_M:
            strength = min(strength, _level_strength(cells[cell - 1], table.strengths, z))
        if cell < count - 1 and z - cells[cell, BOTTOM] < ON_BOUNDARY_M:
            strength = min(strength, _level_strength(cells[cell + 1], table.strengths, z))
        resistance += strength * (x[node + 1] - x[node])
        thrust += _water_thrust(table, column, (top[node] + top[node + 1]) / 2, top[node + 1] - top[node])
    return thrust, resistance, outside


@inlined
def weigh_arc(
    table: Table, arc: Arc, lever: float, nodes: int, drained: int, work: Floats
) -> tuple[float, float, float, int]:
    """Weigh the slices between the nodes. Drained ones are added to the `drained` that the workspace holds already.

    Returns the driving moment about the centre, Σ lever·τ·l of the undrained slices, how far the arc lies outside the
    soil, and the new number of drained slices.
    """
    x, z, top = work[NODE_X], work[NODE_Z], work[NODE_TOP]
    moment = resistance = outside = 0.0
    place = 0
    for node in range(nodes - 1):
        x0, z0, x1, z1 = x[node], z[node], x[node + 1], z[node + 1]
        tan_base = (z0 - z1) / (x1 - x0)
        base_per_width = lever * math.sqrt(1 + tan_base**2)
        column, middle_top = column_at(table, (x0 + x1) / 2), (top[node] + top[node + 1]) / 2
        thrust = _water_thrust(table, column, middle_top, top[node + 1] - top[node])
        moment += thrust * (arc.tangent_z + arc.radius - middle_top)
        for piece in range(_MAX_PIECES):
            column = column_at(table, (x0 + x1) / 2)
            cells, count = table.cells[column], table.counts[column]
            if count == 0:
                return 0.0, 0.0, _NO_SOIL, drained
            place = _cell_near(cells, count, place, z0)
            end_x, end_z = x1, _end_of_soil(cells, count, place, z0, z1) if piece < _MAX_PIECES - 1 else z1
            if end_z != z1:
                end_x = x0 + (z0 - end_z) / tan_base
                column = column_at(table, (x0 + end_x) / 2)
                cells, count = table.cells[column], table.counts[column]
                if count == 0:
                    return 0.0, 0.0, _NO_SOIL, drained
            base_x, base_z, width = (x0 + end_x) / 2, (z0 + end_z) / 2, end_x - x0
            place = _cell_near(cells, count, place, base_z)
            cell = cells[place]
            outside += max(0.0, cell[BOTTOM] - base_z)
            moment += width * max(0.0, cell[STRESS] - cell[WEIGHT] * base_z) * (arc.centre_x - base_x)

            stress, strength = effective_stress_in(cell, base_z), table.strengths[int(cell[STRENGTH])]
            if strength[EXPONENT] < 0:
                work[BASE, drained] = base_per_width * width
                work[EFFECTIVE, drained] = stress
                work[TAN_BASE, drained] = tan_base
                work[SLICE_COHESION, drained] = strength[COHESION]
                work[SLICE_FRICTION, drained] = strength[FRICTION]
                work[SLICE_LEAST_NORMAL, drained] = strength[LEAST_NORMAL]
                drained += 1
            else:
                resistance += base_per_width * width * _undrained(cell, strength, base_z, stress)
            if end_z == z1:
                break
            x0, z0 = end_x, end_z
    return moment, resistance, outside, drained
