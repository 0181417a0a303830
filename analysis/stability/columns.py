"""A section as narrow columns of ready-made stresses, so that trying a slip surface only looks values up."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.dikes.cross_section import Bounds, Layer, Section, Shansep, Stage, Strength
from ..ground.lines import between, flat, level, lower_of, simplified, spliced
from .cells import BOTTOM, FIELDS, STRENGTH, THIN_M, Counts, cell_at, effective_stress, fill_cells

COLUMN_WIDTH_M = 0.1
_MAX_COLUMNS = 20_000  # a longer section gets wider columns
_CUT_TOLERANCE_M = 0.04  # slices are cut at each corner of the ground that stands out by more than this
_DRY = flat(-1e6)


class Table(NamedTuple):
    """What the compiled code reads.

    A row of `strengths` is (c*, t, -1, least normal stress) for Mohr-Coulomb, or (S, 0, m, 0) for SHANSEP.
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


@dataclass(frozen=True, eq=False)
class Columns:
    """The last stage of a section, ready for slip surfaces."""

    stage: Stage
    strengths: tuple[Strength, ...]
    table: Table

    @property
    def extent(self) -> Bounds:
        return self.table.from_x, self.table.from_x + self.table.width_m * len(self.table.counts)

    def followed_by(self, stage: Stage, changed_x: Bounds | None = None) -> "Columns":
        """The columns of a next stage with the same layers, which differs from this one only within `changed_x`."""
        old = self.table
        first, last = (self._column(x) for x in changed_x or self.extent)
        part = slice(max(first - 1, 0), last + 2)
        x = old.from_x + old.width_m * (np.arange(len(old.counts))[part] + 0.5)
        surface = _excavated(old.surface, stage.excavations[len(self.stage.excavations) :], self.extent)
        new = _fill(stage, surface, x, self.strengths, (old.cells[part], old.counts[part], old.ground[part]))
        cells = np.empty((len(old.counts), max(old.cells.shape[1], new[0].shape[1]), FIELDS))
        cells[:, : old.cells.shape[1]] = old.cells
        cells[part, : new[0].shape[1]] = new[0]
        counts, ground, phreatic = old.counts.copy(), old.ground.copy(), old.phreatic.copy()
        counts[part], ground[part], phreatic[part] = new[1], new[2], level(_phreatic(stage), x)
        table = old._replace(cells=cells, counts=counts, ground=ground, phreatic=phreatic)
        return Columns(stage, self.strengths, table._replace(surface=surface, cuts=_cuts(stage, surface)))

    def with_strengths(self, change: Callable[[Strength], Strength]) -> "Columns":
        return replace(self, table=self.table._replace(strengths=_strength_table([*map(change, self.strengths)])))

    def with_soils_of(self, earlier: "Columns") -> "Columns":
        """These stresses, with the strength model that each place had in earlier columns with the same ground."""
        cells, old = self.table.cells.copy(), earlier.table
        real = np.arange(old.cells.shape[1]) < old.counts[:, None] - 1
        old_bottoms = np.where(real, old.cells[:, :, BOTTOM], -np.inf)
        above = (old_bottoms[:, None, :] - THIN_M > cells[:, :, BOTTOM, None]).sum(axis=2)
        cells[:, :, STRENGTH] = np.take_along_axis(old.cells[:, :, STRENGTH], above, axis=1)
        return replace(self, table=self.table._replace(cells=cells))

    def boundaries(self, x: float) -> Floats:
        """The levels at which the strength changes in one column, and its base, from the top down."""
        column = self._column(x)
        cells = self.table.cells[column, : self.table.counts[column]]
        return cells[np.append(np.diff(cells[:, STRENGTH]) != 0, True)[: len(cells)], BOTTOM]

    def soil_at(self, x: float, z: float) -> tuple[Strength, float, bool]:
        """The strength model at a point, its effective stress, and whether it lies below the phreatic line."""
        table, column = self.table, self._column(x)
        cell = cell_at(table.cells, table.counts, column, z)
        strength = self.strengths[int(table.cells[column, cell, STRENGTH])]
        return strength, effective_stress(table.cells, column, cell, z), bool(z < table.phreatic[column])

    def _column(self, x: float) -> int:
        return int(np.clip((x - self.table.from_x) // self.table.width_m, 0, len(self.table.counts) - 1))


def build_columns(section: Section, extent: Bounds | None = None) -> Columns:
    """Columns over the section's own width, or over `extent`, with the layers run on level past their ends."""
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
    water = level(_phreatic(last), x), float(last.water_weight_kn_m3)
    table = Table(float(from_x), width_m, *filled, *water, _strength_table(strengths), surface, _cuts(last, surface))
    return Columns(last, strengths, table)


def ground_line(stage: Stage, extent: Bounds | None = None) -> Floats:
    surface = _outline(stage.layers)
    return _excavated(surface, stage.excavations, extent or (surface[0, 0], surface[-1, 0]))


def _excavated(surface: Floats, excavations: Sequence[Floats], extent: Bounds) -> Floats:
    for line in excavations:
        surface = spliced(surface, lower_of(between(surface, line[0, 0], line[-1, 0]), line))
    return between(surface, *extent)


@lru_cache(maxsize=16)
def _edges(layers: tuple[Layer, ...]) -> Floats:
    rows = [
        np.column_stack([layer.polygon, np.roll(layer.polygon, -1, axis=0), np.full(len(layer.polygon), number)])
        for number, layer in enumerate(layers)
    ]
    edges = np.vstack(rows).astype(float)
    backward = edges[:, 0] > edges[:, 2]
    edges[backward] = edges[backward][:, [2, 3, 0, 1, 4]]
    return edges[edges[:, 0] < edges[:, 2]]


@lru_cache(maxsize=16)
def _outline(layers: tuple[Layer, ...]) -> Floats:
    """The top of the polygons; a vertical face becomes a very steep one."""
    edges = _edges(layers)
    corners = np.unique(edges[:, [0, 2]])
    x = np.unique(np.concatenate([corners[[0, -1]], corners[:-1] + 1e-6, corners[1:] - 1e-6]))
    z = np.full(len(x), -np.inf)
    for x0, z0, x1, z1, _ in edges:
        part = slice(np.searchsorted(x, x0), np.searchsorted(x, x1, "right"))
        z[part] = np.maximum(z[part], z0 + (x[part] - x0) * (z1 - z0) / (x1 - x0))
    return simplified(np.column_stack([x, z])[np.isfinite(z)], 1e-5)


def _phreatic(stage: Stage) -> Floats:
    return _DRY if stage.phreatic is None else stage.phreatic


def _cuts(stage: Stage, surface: Floats) -> Floats:
    load_ends = [x for load in stage.loads for x in (load.from_x, load.to_x)]
    return np.append(np.union1d(simplified(surface, _CUT_TOLERANCE_M)[:, 0], load_ends), np.inf)


def _strength_table(strengths: Sequence[Strength]) -> Floats:
    def row(strength: Strength) -> tuple[float, float, float, float]:
        if isinstance(strength, Shansep):
            return strength.ratio, 0.0, strength.exponent, 0.0
        friction, dilatancy = math.radians(strength.friction_deg), math.radians(strength.dilatancy_deg)
        flow = math.cos(dilatancy) / (1 - math.sin(friction) * math.sin(dilatancy))
        least_normal = -math.inf if strength.allows_tension else 0.0
        return flow * strength.cohesion_kpa * math.cos(friction), flow * math.sin(friction), -1.0, least_normal

    return np.array([row(strength) for strength in strengths])


_Filled = tuple[Floats, Counts, Floats]


def _nothing(count: int) -> _Filled:
    return np.empty((count, 0, FIELDS)), np.zeros(count, np.int64), np.full(count, -np.inf)


def _fill(stage: Stage, surface: Floats, x: Floats, strengths: tuple[Strength, ...], earlier: _Filled) -> _Filled:
    def sampled(lines: list[tuple[Floats, ...]]) -> Floats:
        return np.array([[level(line, x) for line in three] for three in lines]).reshape(len(lines), 3, len(x))

    phreatic, ground, edges = _phreatic(stage), level(surface, x), _edges(stage.layers)
    heads = sampled([(ref.line, *[phreatic if ref.head is None else ref.head] * 2) for ref in stage.reference_lines])
    pops = sampled([(line.line, line.pop_above, line.pop_below) for line in stage.state_lines])
    load, excess = np.zeros(len(x)), np.zeros((len(stage.layers), len(x)))
    for strip in stage.loads:
        pressure = strip.pressure_kpa * ((x > strip.from_x) & (x < strip.to_x))
        load += pressure
        excess += np.outer(1 - np.array(strip.consolidation), pressure)
    layers = np.array([_layer_row(layer, stage, strengths) for layer in stage.layers])
    within = np.clip(x, edges[:, 0].min() + 1e-6, edges[:, 2].max() - 1e-6)
    water = level(phreatic, x), heads, pops, load, excess, float(stage.water_weight_kn_m3)
    room = earlier[0].shape[1] + 8
    while True:
        cells, counts = np.empty((len(x), room, FIELDS)), np.zeros(len(x), np.int64)
        if fill_cells(within, edges, layers, ground, *water, *earlier, cells, counts):
            return np.ascontiguousarray(cells[:, : max(counts.max(), 1)]), counts, ground
        room *= 2


def _layer_row(layer: Layer, stage: Stage, strengths: tuple[Strength, ...]) -> tuple[float, ...]:
    x, z = layer.polygon.T
    area = abs(x[:-1] @ z[1:] - x[1:] @ z[:-1] + x[-1] * z[0] - x[0] * z[-1]) / 2
    pop, ocr, state, soil = 0.0, 0.0, layer.state, layer.soil
    if state:
        pop, ocr = (0.0, state.value) if state.kind == "ocr" else (state.value, 1.0)
    if state and state.kind == "yield_stress":
        cells, counts, _ = _fill(stage.following(), ground_line(stage), np.array([state.x]), strengths, _nothing(1))
        pop = max(0.0, state.value - effective_stress(cells, 0, cell_at(cells, counts, 0, state.z), state.z))
    rows = strengths.index(soil.above), strengths.index(soil.below)
    return area, soil.weight_above_kn_m3, soil.weight_below_kn_m3, *rows, pop, ocr
