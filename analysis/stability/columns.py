"""A section as narrow columns of ready-made stresses, so that trying a slip surface only looks values up."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.dikes.cross_section import Bounds, Layer, Section, Shansep, Stage, State, Strength
from ..ground.lines import between, flat, level, lower_of, merged, simplified, spliced
from .cells import (
    BOTTOM,
    FIELDS,
    LAYER,
    STRENGTH,
    THIN_M,
    X0,
    X1,
    Z0,
    Z1,
    Counts,
    cell_at,
    effective_stress,
    fill_cells,
)

COLUMN_WIDTH_M = 0.1
_MAX_COLUMNS = 20_000  # a longer section gets wider columns
_CUT_TOLERANCE_M = 0.04  # slices are cut at each corner of the ground that stands out by more than this
_DRY = flat(-1e6)
_HAIR_M = 1e-6  # a level is sampled this far beside a corner, where it may jump
_STRAIGHT_M = 1e-5  # a corner of the ground that stands out less is dropped
_SPARE_CELLS = 8  # the first guess at how many more cells a column has than in the stage before


class Table(NamedTuple):
    """What the compiled code reads: columns of `width_m` from `from_x` on, with the fields that `cells.py` names.

    `ground` and `phreatic` hold a level for each column. `surface` is the ground line, and `cuts` the x at which every
    slip surface is cut into slices.
    """

    from_x: float
    width_m: float
    cells: Floats
    counts: Counts
    ground: Floats
    phreatic: Floats
    water_weight: float
    strengths: Floats
    surface: Floats
    cuts: Floats


class _Filled(NamedTuple):
    """The columns of one stage."""

    cells: Floats
    counts: Counts
    ground: Floats


@dataclass(frozen=True, eq=False)
class Columns:
    """The last stage of a section, ready for slip surfaces."""

    stage: Stage
    strengths: tuple[Strength, ...]
    table: Table

    @property
    def extent(self) -> Bounds:
        return self.table.from_x, self.table.from_x + self.table.width_m * len(self.table.counts)

    def within(self, from_x: float, to_x: float) -> "Columns":
        """Only the columns between these x, and one beside them. Nothing is copied."""
        table = self.table
        part = slice(max(self._column(from_x) - 1, 0), self._column(to_x) + 2)
        of_columns = {name: getattr(table, name)[part] for name in ("cells", "counts", "ground", "phreatic")}
        return replace(self, table=table._replace(from_x=table.from_x + part.start * table.width_m, **of_columns))

    def followed_by(self, stage: Stage, changed_x: Bounds | None = None) -> "Columns":
        """The columns of a next stage with the same layers, which differs from this one only within `changed_x`."""
        old = self.table
        first, last = (self._column(x) for x in changed_x or self.extent)
        part = slice(max(first - 1, 0), last + 2)
        x = old.from_x + old.width_m * (np.arange(len(old.counts))[part] + 0.5)
        surface = _excavated(old.surface, stage.excavations[len(self.stage.excavations) :], self.extent)
        new = _fill(stage, surface, x, self.strengths, _Filled(old.cells[part], old.counts[part], old.ground[part]))
        cells = np.empty((len(old.counts), max(old.cells.shape[1], new.cells.shape[1]), FIELDS))
        cells[:, : old.cells.shape[1]] = old.cells
        cells[part, : new.cells.shape[1]] = new.cells
        counts, ground, phreatic = old.counts.copy(), old.ground.copy(), old.phreatic.copy()
        counts[part] = new.counts
        ground[part] = new.ground
        phreatic[part] = level(_phreatic(stage), x)
        table = old._replace(cells=cells, counts=counts, ground=ground, phreatic=phreatic)
        return Columns(stage, self.strengths, table._replace(surface=surface, cuts=_cuts(stage, surface)))

    def with_strengths(self, change: Callable[[Strength], Strength]) -> "Columns":
        """The same stresses, with `change` applied to each strength model."""
        return replace(self, table=self.table._replace(strengths=_strength_table([*map(change, self.strengths)])))

    def with_soils_of(self, earlier: "Columns") -> "Columns":
        """These stresses, with the strength model that each place had in earlier columns with the same ground."""
        cells, old = self.table.cells.copy(), earlier.table
        has_cell_below = np.arange(old.cells.shape[1]) < old.counts[:, None] - 1
        old_bottoms = np.where(has_cell_below, old.cells[:, :, BOTTOM], -np.inf)
        # The number of old boundaries above a cell's bottom is the number of the old cell that it lies in.
        old_cell = (old_bottoms[:, None, :] - THIN_M > cells[:, :, BOTTOM, None]).sum(axis=2)
        cells[:, :, STRENGTH] = np.take_along_axis(old.cells[:, :, STRENGTH], old_cell, axis=1)
        return replace(self, table=self.table._replace(cells=cells))

    def boundaries(self, x: Floats) -> Floats:
        """The levels at which the strength changes in the columns at these x, and the bases of those columns."""
        columns = [self._column(at) for at in x.tolist()]
        cells, counts = self.table.cells[columns], self.table.counts[columns, None]
        number = np.arange(cells.shape[1])
        ends_soil = number == counts - 1
        ends_soil[:, :-1] |= (cells[:, 1:, STRENGTH] != cells[:, :-1, STRENGTH]) & (number[1:] < counts)
        return cells[:, :, BOTTOM][ends_soil]

    def soil_at(self, x: float, z: float) -> tuple[Strength, float, bool]:
        """The strength model at a point, its effective stress, and whether it lies below the phreatic line."""
        table, column = self.table, self._column(x)
        cell = cell_at(table.cells, table.counts, column, z)
        strength = self.strengths[int(table.cells[column, cell, STRENGTH])]
        return strength, effective_stress(table.cells, column, cell, z), bool(z < table.phreatic[column])

    def _column(self, x: float) -> int:
        return int(min(max((x - self.table.from_x) // self.table.width_m, 0), len(self.table.counts) - 1))


def build_columns(section: Section, extent: Bounds | None = None) -> Columns:
    """The stresses in a section's last stage, with the yield stress that the earlier stages left.

    The columns cover the section's own width, or the x of `extent`, with the layers run on level past their ends.
    """
    last = section.stages[-1]
    from_x, to_x = extent or _outline(last.layers)[[0, -1], 0]
    count = min(math.ceil((to_x - from_x) / COLUMN_WIDTH_M - 1e-6), _MAX_COLUMNS)
    width_m = float(to_x - from_x) / count
    x = from_x + width_m * (np.arange(count) + 0.5)
    soils = [layer.soil for stage in section.stages for layer in stage.layers]
    strengths = tuple(dict.fromkeys(strength for soil in soils for strength in (soil.above, soil.below)))
    filled = _nothing(count)
    for stage in section.stages:
        filled = _fill(stage, ground_line(stage, (from_x, to_x)), x, strengths, filled)
    surface = ground_line(last, (from_x, to_x))
    table = Table(
        from_x=float(from_x),
        width_m=width_m,
        cells=filled.cells,
        counts=filled.counts,
        ground=filled.ground,
        phreatic=level(_phreatic(last), x),
        water_weight=float(last.water_weight_kn_m3),
        strengths=_strength_table(strengths),
        surface=surface,
        cuts=_cuts(last, surface),
    )
    return Columns(last, strengths, table)


def ground_line(stage: Stage, extent: Bounds | None = None) -> Floats:
    """The top of a stage's soil after its excavations, over its own width or over the x of `extent`."""
    surface = _outline(stage.layers)
    return _excavated(surface, stage.excavations, extent or (surface[0, 0], surface[-1, 0]))


def _excavated(surface: Floats, excavations: Sequence[Floats], extent: Bounds) -> Floats:
    for line in excavations:
        surface = spliced(surface, lower_of(between(surface, line[0, 0], line[-1, 0]), line))
    return between(surface, *extent)


@lru_cache(maxsize=16)
def _edges(layers: tuple[Layer, ...]) -> Floats:
    """Each edge of the layers' polygons that is not vertical, turned to run toward +x."""
    rows = [
        np.column_stack([layer.polygon, np.roll(layer.polygon, -1, axis=0), np.full(len(layer.polygon), number)])
        for number, layer in enumerate(layers)
    ]
    edges = np.vstack(rows).astype(float)
    backward = edges[:, X0] > edges[:, X1]
    edges[backward] = edges[backward][:, [X1, Z1, X0, Z0, LAYER]]
    return edges[edges[:, X0] < edges[:, X1]]


@lru_cache(maxsize=16)
def _outline(layers: tuple[Layer, ...]) -> Floats:
    """The top of the polygons; a vertical face becomes a very steep one."""
    edges = _edges(layers)
    corners = np.unique(edges[:, [X0, X1]])
    x = np.unique(np.concatenate([corners[[0, -1]], corners[:-1] + _HAIR_M, corners[1:] - _HAIR_M]))
    z = np.full(len(x), -np.inf)
    for x0, z0, x1, z1, _ in edges:
        part = slice(np.searchsorted(x, x0), np.searchsorted(x, x1, "right"))
        z[part] = np.maximum(z[part], z0 + (x[part] - x0) * (z1 - z0) / (x1 - x0))
    return simplified(np.column_stack([x, z])[np.isfinite(z)], _STRAIGHT_M)


def _phreatic(stage: Stage) -> Floats:
    return _DRY if stage.phreatic is None else stage.phreatic


def _cuts(stage: Stage, surface: Floats) -> Floats:
    load_ends = [x for load in stage.loads for x in (load.from_x, load.to_x)]
    return merged(simplified(surface, _CUT_TOLERANCE_M)[:, 0], np.array([*load_ends, np.inf]))


def _strength_table(strengths: Sequence[Strength]) -> Floats:
    """A row for each strength model, with the fields that `cells.py` names.

    For Mohr-Coulomb with dilatancy ψ, cohesion is k·c·cos φ and friction k·sin φ, where k = cos ψ / (1 − sin φ·sin ψ).
    """

    def row(strength: Strength) -> tuple[float, float, float, float]:
        if isinstance(strength, Shansep):
            return strength.ratio, 0.0, strength.exponent, 0.0
        friction, dilatancy = math.radians(strength.friction_deg), math.radians(strength.dilatancy_deg)
        flow = math.cos(dilatancy) / (1 - math.sin(friction) * math.sin(dilatancy))
        least_normal = -math.inf if strength.allows_tension else 0.0
        return flow * strength.cohesion_kpa * math.cos(friction), flow * math.sin(friction), -1.0, least_normal

    return np.array([row(strength) for strength in strengths])


def _nothing(count: int) -> _Filled:
    """Empty columns, which stand for the stage before the first."""
    return _Filled(np.empty((count, 0, FIELDS)), np.zeros(count, np.int64), np.full(count, -np.inf))


def _fill(stage: Stage, surface: Floats, x: Floats, strengths: tuple[Strength, ...], earlier: _Filled) -> _Filled:
    """The columns of a stage at these x, given those of the stage before."""

    def sampled(lines: list[tuple[Floats, Floats, Floats]]) -> Floats:
        """Each line's level, the value above it and the value below it, at each x."""
        return np.array([level(part, x) for parts in lines for part in parts]).reshape(len(lines), 3, len(x))

    phreatic = _phreatic(stage)
    ground = level(surface, x)
    edges = _edges(stage.layers)
    head_lines = []
    for reference in stage.reference_lines:
        head = phreatic if reference.head is None else reference.head
        head_lines.append((reference.line, head, head))
    heads = sampled(head_lines)
    pops = sampled([(line.line, line.pop_above, line.pop_below) for line in stage.state_lines])
    load, excess = np.zeros(len(x)), np.zeros((len(stage.layers), len(x)))
    for strip in stage.loads:
        pressure = strip.pressure_kpa * ((x > strip.from_x) & (x < strip.to_x))
        load += pressure
        excess += np.outer(1 - np.array(strip.consolidation), pressure)
    layers = np.array(
        [(*_soil_fields(layer, strengths), *_pop_and_ocr(layer.state, stage, strengths)) for layer in stage.layers]
    )
    within = np.clip(x, edges[:, X0].min() + _HAIR_M, edges[:, X1].max() - _HAIR_M)
    water_and_loads = level(phreatic, x), heads, pops, load, excess, float(stage.water_weight_kn_m3)
    room = earlier.cells.shape[1] + _SPARE_CELLS
    while True:
        cells, counts = np.empty((len(x), room, FIELDS)), np.zeros(len(x), np.int64)
        if fill_cells(within, edges, layers, ground, *water_and_loads, *earlier, cells, counts):
            return _Filled(np.ascontiguousarray(cells[:, : max(counts.max(), 1)]), counts, ground)
        room *= 2


@lru_cache(maxsize=256)  # every crater's stage has the same layers
def _soil_fields(layer: Layer, strengths: tuple[Strength, ...]) -> tuple[float, ...]:
    """A layer's fields, as `cells.py` names them, but for its state."""
    x, z = layer.polygon.T
    area = abs(x[:-1] @ z[1:] - x[1:] @ z[:-1] + x[-1] * z[0] - x[0] * z[-1]) / 2  # the shoelace formula
    soil = layer.soil
    rows = strengths.index(soil.above), strengths.index(soil.below)
    return area, soil.weight_above_kn_m3, soil.weight_below_kn_m3, *rows


def _pop_and_ocr(state: State | None, stage: Stage, strengths: tuple[Strength, ...]) -> tuple[float, float]:
    """A state as yield stress = OCR·σ′ + POP. A yield stress at one point becomes the POP at that point."""
    if state is None:
        return 0.0, 0.0
    if state.kind == "ocr":
        return 0.0, state.value
    if state.kind == "yield_stress":
        cells, counts, _ = _fill(stage.following(), ground_line(stage), np.array([state.x]), strengths, _nothing(1))
        stress_kpa = effective_stress(cells, 0, cell_at(cells, counts, 0, state.z), state.z)
        return max(0.0, state.value - stress_kpa), 1.0
    return state.value, 1.0
