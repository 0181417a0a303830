"""The compiled loop that turns one stage into columns of cells, within which every stress is linear in z."""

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

THIN_M = 1e-7
Counts = NDArray[np.int64]


@inlined
def cell_at(cells: Floats, counts: Counts, column: int, z: float) -> int:
    cell = 0
    while cell < counts[column] - 1 and z < cells[column, cell, BOTTOM]:
        cell += 1
    return cell


@inlined
def effective_stress(cells: Floats, column: int, cell: int, z: float) -> float:
    pore = max(0.0, cells[column, cell, PORE] + cells[column, cell, PORE_SLOPE] * z)
    return max(0.0, cells[column, cell, STRESS] - cells[column, cell, WEIGHT] * z - pore - cells[column, cell, EXCESS])


@inlined
def _sort_down(values: Floats, count: int) -> None:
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
        at = lines[line, 0, column]
        if z < at <= upper_z and at < top_level:
            upper_z, upper = at, lines[line, 2, column]
        elif lower_z < at <= z:
            lower_z, lower = at, lines[line, 1, column]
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

    `edges` holds x0, z0, x1, z1 and the layer of each polygon edge, with x0 < x1.
    """
    crossing_z, crossing_layer = np.empty(len(edges)), np.empty(len(edges), np.int64)
    levels = np.empty(len(edges) + len(heads) + len(pops) + 2 * earlier.shape[1] + 3)
    inside = np.zeros(len(layers), np.bool_)
    for column in range(len(x)):
        crossings, base = 0, ground[column]
        for edge in range(len(edges)):
            if edges[edge, 0] <= x[column] < edges[edge, 2]:
                share = (x[column] - edges[edge, 0]) / (edges[edge, 2] - edges[edge, 0])
                levels[crossings] = crossing_z[crossings] = edges[edge, 1] + share * (edges[edge, 3] - edges[edge, 1])
                crossing_layer[crossings] = int(edges[edge, 4])
                base = min(base, crossing_z[crossings])
                crossings += 1
        levels[crossings], levels[crossings + 1] = phreatic[column], earlier_ground[column]
        count = crossings + 2
        for lines in (heads, pops):
            for line in range(len(lines)):
                levels[count] = lines[line, 0, column]
                count += 1
        count = _add_earlier_levels(earlier, earlier_counts, earlier_ground, column, levels, count)
        _sort_down(levels, count)

        top, cell, layer = ground[column], 0, 0
        stress = water_weight * max(0.0, phreatic[column] - top) + load[column]
        for bottom in levels[:count]:
            if bottom > top - THIN_M or bottom < base - THIN_M:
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

            at_top, at_bottom = (
                effective_stress(cells, column, cell, top),
                effective_stress(cells, column, cell, bottom),
            )
            if layers[layer, OCR] > 0:
                at_top = at_top * layers[layer, OCR] + layers[layer, POP]
                at_bottom = at_bottom * layers[layer, OCR] + layers[layer, POP]
            elif len(pops) > 0:
                pop, pop_slope = _between_lines(pops, column, middle, np.inf, 0.0)
                at_top, at_bottom = at_top + pop + pop_slope * top, at_bottom + pop + pop_slope * bottom
            elif earlier_counts[column] > 0 and middle < earlier_ground[column]:
                old = cell_at(earlier, earlier_counts, column, middle)
                at_top, at_bottom = (
                    _yield_stress(earlier, column, old, top),
                    _yield_stress(earlier, column, old, bottom),
                )
            slope = (at_top - at_bottom) / (top - bottom)
            cells[column, cell, YIELD], cells[column, cell, YIELD_SLOPE] = at_top - slope * top, slope
            stress += weight * (top - bottom)
            top, cell = bottom, cell + 1
        counts[column] = cell
    return True


@inlined
def _yield_stress(cells: Floats, column: int, cell: int, z: float) -> float:
    left = cells[column, cell, YIELD] + cells[column, cell, YIELD_SLOPE] * z
    return max(left, effective_stress(cells, column, cell, z))


@inlined
def _add_earlier_levels(
    earlier: Floats, counts: Counts, ground: Floats, column: int, levels: Floats, count: int
) -> int:
    """The levels at which the yield stress of the stage before has a kink."""
    top = ground[column]
    for cell in range(counts[column]):
        bottom = levels[count] = earlier[column, cell, BOTTOM]
        count += 1
        left, slope = earlier[column, cell, YIELD], earlier[column, cell, YIELD_SLOPE]
        over_top = effective_stress(earlier, column, cell, top) - left - slope * top
        over_bottom = effective_stress(earlier, column, cell, bottom) - left - slope * bottom
        if over_top * over_bottom < -1e-3:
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
    for crossing in range(count):
        if crossing_z[crossing] > z:
            inside[crossing_layer[crossing]] ^= True
    found, area = above, np.inf
    for crossing in range(count):
        layer = crossing_layer[crossing]
        if inside[layer] and layers[layer, AREA] < area:
            found, area = layer, layers[layer, AREA]
        inside[layer] = False
    return found
