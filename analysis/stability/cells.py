"""The compiled loop that turns one stage into columns of cells, within which every stress is linear in z.

Levels are in m, stresses in kPa and weights in kN/m³. `cells[column, cell, field]` runs from the ground down, and
`counts[column]` says how many cells a column has.
"""

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Floats
from .compiled import compiled, inlined

# A cell's fields. Total stress is STRESS - WEIGHT·z, pore pressure PORE + PORE_SLOPE·z, and likewise the yield stress
# that a state or an earlier stage left. EXCESS is the pore pressure of a load. STRENGTH is a row of the strength table.
BOTTOM, STRESS, WEIGHT, PORE, PORE_SLOPE, EXCESS, YIELD, YIELD_SLOPE, STRENGTH = range(9)
FIELDS = 9
# A layer's fields. With no state, OCR is 0.
AREA, WEIGHT_ABOVE, WEIGHT_BELOW, STRENGTH_ABOVE, STRENGTH_BELOW, POP, OCR = range(7)
# The fields of a polygon's edge, with X0 < X1.
X0, Z0, X1, Z1, LAYER = range(5)
# What is sampled of a line of heads or of POP, in each column.
LINE_Z, VALUE_ABOVE, VALUE_BELOW = range(3)
# A row of the strength table. Mohr-Coulomb has τ = COHESION + FRICTION·σn′, where σn′ is at least LEAST_NORMAL; a
# negative EXPONENT marks it. SHANSEP has τ = RATIO·σ′·OCR^EXPONENT.
COHESION, FRICTION, EXPONENT, LEAST_NORMAL = range(4)
RATIO = COHESION

THIN_M = 1e-7  # no cell is thinner
_THINNEST_KINK_M = 1e-3  # a kink this near the end of a cell does not split it
_LEAST_CROSSING_KPA2 = 1e-3  # two stress lines cross if the product of their gaps at a cell's ends is below minus this
Counts = NDArray[np.int64]


@inlined
def cell_at(cells: Floats, counts: Counts, column: int, z: float) -> int:
    """The cell of a column that holds this level, or else the nearest one."""
    cell = 0
    while cell < counts[column] - 1 and z < cells[column, cell, BOTTOM]:
        cell += 1
    return cell


@inlined
def effective_stress_in(cell: Floats, z: float) -> float:
    """σ′ = max(0, σ − u − the pore pressure of a load), at level z in a cell."""
    pore = max(0.0, cell[PORE] + cell[PORE_SLOPE] * z)
    return max(0.0, cell[STRESS] - cell[WEIGHT] * z - pore - cell[EXCESS])


@inlined
def effective_stress(cells: Floats, column: int, cell: int, z: float) -> float:
    return effective_stress_in(cells[column, cell], z)


@inlined
def _sort_down(values: Floats, count: int) -> None:
    """Sort the first `count` values from high to low, in place."""
    for place in range(1, count):
        value = values[place]
        while place > 0 and values[place - 1] < value:
            values[place] = values[place - 1]
            place -= 1
        values[place] = value


@inlined
def _between_lines(lines: Floats, column: int, z: float, top_level: float, top_value: float) -> tuple[float, float]:
    """Value at z = 0 and slope of what is linear between lines of (level, value above, value below).

    The list starts at `top_level`, and lines at or above it do not count. Past its ends the value is constant.
    """
    upper_z, upper, lower_z, lower = top_level, top_value, -np.inf, 0.0
    for line in range(lines.shape[0]):
        at = lines[line, LINE_Z, column]
        if z < at <= upper_z and at < top_level:
            upper_z, upper = at, lines[line, VALUE_BELOW, column]
        elif lower_z < at <= z:
            lower_z, lower = at, lines[line, VALUE_ABOVE, column]
    if lower_z == -np.inf:
        return upper, 0.0
    if upper_z == np.inf:
        return lower, 0.0
    slope = (upper - lower) / (upper_z - lower_z)
    return lower - slope * lower_z, slope


@compiled
def fill_cells(
    x: Floats,
    edges: Floats,
    layers: Floats,
    ground: Floats,
    phreatic: Floats,
    heads: Floats,
    pops: Floats,
    load: Floats,
    excess: Floats,
    water_weight: float,
    earlier: Floats,
    earlier_counts: Counts,
    earlier_ground: Floats,
    cells: Floats,
    counts: Counts,
) -> bool:
    """Fill `cells` and `counts` for the columns at `x`; False if `cells` has too little room.

    `edges` and `layers` have a row of fields for each polygon edge and each layer. `ground`, `phreatic` and `load`
    have a value for each column, and `excess` for each layer and column. `heads` and `pops` are the sampled reference
    lines and state lines. The three `earlier` arrays are those of the stage before.
    """
    crossing_z, crossing_layer = np.empty(len(edges)), np.empty(len(edges), np.int64)
    levels = np.empty(len(edges) + len(heads) + len(pops) + 2 * earlier.shape[1] + 3)
    inside = np.zeros(len(layers), np.bool_)
    for column in range(len(x)):
        # Gather each level at which something changes. The cells lie between these.
        crossings, base = 0, ground[column]
        for edge in range(len(edges)):
            if edges[edge, X0] <= x[column] < edges[edge, X1]:
                share = (x[column] - edges[edge, X0]) / (edges[edge, X1] - edges[edge, X0])
                levels[crossings] = crossing_z[crossings] = edges[edge, Z0] + share * (
                    edges[edge, Z1] - edges[edge, Z0]
                )
                crossing_layer[crossings] = int(edges[edge, LAYER])
                base = min(base, crossing_z[crossings])
                crossings += 1
        levels[crossings], levels[crossings + 1] = phreatic[column], earlier_ground[column]
        count = crossings + 2
        for lines in (heads, pops):
            for line in range(len(lines)):
                levels[count] = lines[line, LINE_Z, column]
                count += 1
        count = _add_earlier_levels(earlier, earlier_counts, earlier_ground, column, levels, count)
        _sort_down(levels, count)

        top, cell, layer = ground[column], 0, 0
        stress = water_weight * max(0.0, phreatic[column] - top) + load[column]
        next_level = 0
        while next_level < count:
            bottom = levels[next_level]
            if bottom > top - THIN_M or bottom < base - THIN_M:
                next_level += 1
                continue
            if cell == cells.shape[1]:
                return False
            middle = (top + bottom) / 2
            layer = _layer_at(middle, crossing_z, crossing_layer, crossings, layers, inside, layer)
            wet = middle < phreatic[column]
            weight = layers[layer, WEIGHT_BELOW if wet else WEIGHT_ABOVE]
            cells[column, cell, :] = 0.0
            cells[column, cell, BOTTOM] = bottom
            cells[column, cell, STRESS], cells[column, cell, WEIGHT] = stress + weight * top, weight
            cells[column, cell, STRENGTH] = layers[layer, STRENGTH_BELOW if wet else STRENGTH_ABOVE]
            if wet:
                water_top = min(phreatic[column], ground[column])
                head, head_slope = _between_lines(heads, column, middle, water_top, phreatic[column])
                cells[column, cell, PORE] = water_weight * head
                cells[column, cell, PORE_SLOPE] = water_weight * (head_slope - 1)
                cells[column, cell, EXCESS] = excess[layer, column]
                # The yield stress follows σ′, and can only do so as a straight line where σ′ has no kink.
                bottom = cells[column, cell, BOTTOM] = _first_kink(cells, column, cell, top, bottom)

            # The yield stress comes from the layer's state, or else from state lines, or else from the stage before.
            at_top = effective_stress(cells, column, cell, top)
            at_bottom = effective_stress(cells, column, cell, bottom)
            if layers[layer, OCR] > 0:
                at_top = at_top * layers[layer, OCR] + layers[layer, POP]
                at_bottom = at_bottom * layers[layer, OCR] + layers[layer, POP]
            elif len(pops) > 0:
                pop, pop_slope = _between_lines(pops, column, middle, np.inf, 0.0)
                at_top, at_bottom = at_top + pop + pop_slope * top, at_bottom + pop + pop_slope * bottom
            elif earlier_counts[column] > 0 and middle < earlier_ground[column]:
                old = cell_at(earlier, earlier_counts, column, middle)
                at_top = _yield_stress(earlier, column, old, top)
                at_bottom = _yield_stress(earlier, column, old, bottom)
            slope = (at_top - at_bottom) / (top - bottom)
            cells[column, cell, YIELD], cells[column, cell, YIELD_SLOPE] = at_top - slope * top, slope
            stress += weight * (top - bottom)
            top, cell = bottom, cell + 1
        counts[column] = cell
    return True


@inlined
def _first_kink(cells: Floats, column: int, cell: int, top: float, bottom: float) -> float:
    """The highest level within a cell at which the pore pressure or σ′ passes zero, or else its bottom."""
    pore, pore_slope = cells[column, cell, PORE], cells[column, cell, PORE_SLOPE]
    without_pore = cells[column, cell, STRESS] - cells[column, cell, EXCESS]
    no_pore_z = -pore / pore_slope
    no_stress_z = (without_pore - pore) / (cells[column, cell, WEIGHT] + pore_slope)
    for z in (no_pore_z, no_stress_z):
        if bottom + _THINNEST_KINK_M < z < top - _THINNEST_KINK_M:
            bottom = z
    return bottom


@inlined
def _yield_stress(cells: Floats, column: int, cell: int, z: float) -> float:
    """The larger of the yield stress that a cell was left with and its own effective stress."""
    left = cells[column, cell, YIELD] + cells[column, cell, YIELD_SLOPE] * z
    return max(left, effective_stress(cells, column, cell, z))


@inlined
def _add_earlier_levels(
    earlier: Floats, counts: Counts, ground: Floats, column: int, levels: Floats, count: int
) -> int:
    """Add to `levels` those at which the yield stress of the stage before has a kink, and return the new count."""
    top = ground[column]
    for cell in range(counts[column]):
        bottom = levels[count] = earlier[column, cell, BOTTOM]
        count += 1
        left, slope = earlier[column, cell, YIELD], earlier[column, cell, YIELD_SLOPE]
        over_top = effective_stress(earlier, column, cell, top) - left - slope * top
        over_bottom = effective_stress(earlier, column, cell, bottom) - left - slope * bottom
        if over_top * over_bottom < -_LEAST_CROSSING_KPA2:
            levels[count] = top + (bottom - top) * over_top / (over_top - over_bottom)
            count += 1
        top = bottom
    return count


@inlined
def _layer_at(
    z: float,
    crossing_z: Floats,
    crossing_layer: Counts,
    count: int,
    layers: Floats,
    inside: NDArray[np.bool_],
    above: int,
) -> int:
    """The smallest polygon around a point; in a gap between polygons, the layer above."""
    for crossing in range(count):  # a point is inside a polygon if an odd number of its edges lie above it
        if crossing_z[crossing] > z:
            inside[crossing_layer[crossing]] ^= True
    found, area = above, np.inf
    for crossing in range(count):
        layer = crossing_layer[crossing]
        if inside[layer] and layers[layer, AREA] < area:
            found, area = layer, layers[layer, AREA]
        inside[layer] = False
    return found
