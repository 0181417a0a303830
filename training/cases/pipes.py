"""The pipes that are tried on a dike: the report's grid, or a draw from a population."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from ...analysis.ground.lines import level
from ...analysis.mechanisms.zones import position_at, zone_limits_m
from ...datasets.core.records import DIAMETER_LIMIT_MM, MATERIALS, MEDIA, Floats, Landmarks, Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.dikes.population import PipeRanges
from ...datasets.published.tables import leak_rates, published_table

_WATER_PRESSURES_BAR = (3.0, 4.0, 6.0)
_ROUND_DIAMETERS_MM = {89: 90, 124: 125}  # the report takes these classes at the size just above their bound
_SHALLOW_SHARE = 0.25  # of the drawn pipes
_DEEP_SHARE = 0.25
_NEAR_M = 80.0  # from the toe; no slip reaches further
_NEAR_SHARE = 0.75  # of the pipes that lie anywhere in the foreland or the hinterland
_WITHIN_RANGE_SHARE = 0.95  # of the drawn sizes; the rest lie on the upper limit
_LEAST_DITCH_M = 0.5  # lower ground that is shallower than this is no ditch
_DITCH_SCAN_STEP_M = 0.05
_SIZE = ["medium", "diameter_mm", "pressure_bar"]


@cache
def report_grid() -> pd.DataFrame:
    """Every class that has a leak rate, at its upper bound (Deltares 11205513-002, section 2.9)."""
    water = published_table("leak_rate_water").merge(pd.Series(_WATER_PRESSURES_BAR, name="pressure_bar"), how="cross")
    gas = published_table("leak_rate_gas").rename(columns={"pressure_class_bar": "pressure_bar"})
    grid = pd.concat([water.assign(medium="water"), gas.assign(medium="gas")], ignore_index=True)
    grid["diameter_mm"] = grid["diameter_to_mm"].replace(_ROUND_DIAMETERS_MM).astype(float)
    grid = grid.rename(columns={"leaks_per_m_year": "leak_rate_per_m_year"})
    return grid[[*_SIZE, "material", "leak_rate_per_m_year"]]


def grid_pipes(marks: Landmarks, settings: Settings) -> pd.DataFrame:
    """The report's grid at the report's point of each position."""
    points = [(position.value, start) for position, (start, _) in zone_limits_m(marks, settings).items()]
    places = pd.DataFrame(points, columns=["position", "offset_m"])
    return places.merge(report_grid(), how="cross").assign(depth_m=settings.depth_m)


def drawn_pipes(
    marks: Landmarks,
    ranges: PipeRanges,
    settings: Settings,
    random: np.random.Generator,
    also_at_m: Sequence[float] = (),
) -> pd.DataFrame:
    """Pipes at each position, and one size of each medium at each of the further offsets `also_at_m`.

    Sizes come in turn from `ranges` and from the report's grid. Places go in pairs: two at the report's point of the
    position, then two anywhere within it. So each kind of size meets each kind of place.
    """
    offsets = [
        draw_offset(position, marks, ranges, settings, random, at_point=number // 2 % 2 == 0)
        for position in zone_limits_m(marks, settings)
        for number in range(ranges.sizes_per_position)
    ]
    sizes = []
    for number, offset in enumerate([*offsets, *also_at_m]):
        for medium in MEDIA:
            diameter, pressure = _grid_size(medium, random) if number % 2 else any_size(medium, ranges, random)
            depth = _draw_depth_m(ranges, settings, random)
            sizes.append((position_at(offset, marks, settings).value, offset, medium, diameter, pressure, depth))
    return in_every_material(pd.DataFrame(sizes, columns=["position", "offset_m", *_SIZE, "depth_m"]), settings)


def _draw_depth_m(ranges: PipeRanges, settings: Settings, random: np.random.Generator) -> float:
    """The usual depth, a shallower one or a deeper one."""
    usual_m, along, kind = settings.depth_m, random.random(), random.random()
    if kind < _SHALLOW_SHARE:
        return round(float(np.interp(along, (0, 1), (min(ranges.shallowest_m, usual_m), usual_m))), 2)
    if kind > 1 - _DEEP_SHARE:
        return round(float(np.interp(along, (0, 1), (usual_m, max(ranges.deepest_m or 0, usual_m)))), 2)
    return usual_m


def low_ground_m(surface: Floats, marks: Landmarks, ranges: PipeRanges) -> list[float]:
    """The middle and the banks of the lowest ditch behind the toe, which pipes drawn at random seldom hit."""
    x = np.arange(marks.inner_toe_m, marks.inner_toe_m + min(ranges.farthest_m, _NEAR_M), _DITCH_SCAN_STEP_M)
    z = level(surface, x)
    depth_m = z[0] - z.min()
    if depth_m < _LEAST_DITCH_M:
        return []
    above_half_depth = np.flatnonzero(z > z.min() + depth_m / 2)
    near_bank = above_half_depth[above_half_depth < z.argmin()].max()
    far_bank = above_half_depth[above_half_depth > z.argmin()].min(initial=len(x) - 1)
    return np.linspace(x[near_bank], x[far_bank], 3).round(2).tolist()


def in_every_material(sizes: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Each size in the materials for which a leak rate is published."""
    pipes = sizes.merge(pd.Series(MATERIALS, name="material"), how="cross")
    rate, borrowed = leak_rates(
        pipes["medium"], pipes["material"], pipes["diameter_mm"], pipes["pressure_bar"], settings
    )
    return pipes.assign(leak_rate_per_m_year=rate)[~borrowed]


def draw_offset(
    position: Position,
    marks: Landmarks,
    ranges: PipeRanges,
    settings: Settings,
    random: np.random.Generator,
    *,
    at_point: bool,
) -> float:
    """An offset within a position, or the report's own point of it."""
    start, end = zone_limits_m(marks, settings)[position]
    if at_point:
        return start
    along = random.random()
    if position == Position.HINTERLAND:
        return round(marks.inner_toe_m + _toe_distance_m(along, settings.hinterland_from_m, ranges), 2)
    if position == Position.FORELAND:
        return round(marks.outer_toe_m - _toe_distance_m(1 - along, settings.foreland_from_m, ranges), 2)
    low, high = sorted((0.0 if position == Position.INNER_CREST else start, end))
    return round(low + along * (high - low), 2)


def _toe_distance_m(along: float, from_m: float, ranges: PipeRanges) -> float:
    """From `from_m` at 0 to the farthest at 1. Far pipes are nearly all safe, so few are drawn."""
    to_m = max(from_m, ranges.farthest_m)
    if from_m < _NEAR_M < to_m:
        return float(np.interp(along, (0, _NEAR_SHARE, 1), (from_m, _NEAR_M, to_m)))
    return from_m + along * (to_m - from_m)


@cache
def _grid_sizes(medium: Medium) -> list[list[float]]:
    grid = report_grid()
    within = grid[(grid["medium"] == medium) & (grid["diameter_mm"] < DIAMETER_LIMIT_MM)]
    return within[_SIZE[1:]].drop_duplicates().to_numpy().tolist()


def _grid_size(medium: Medium, random: np.random.Generator) -> list[float]:
    sizes = _grid_sizes(medium)
    return sizes[random.integers(len(sizes))]


def any_size(medium: Medium, ranges: PipeRanges, random: np.random.Generator) -> list[float]:
    """A diameter and a pressure, each drawn evenly on a log scale.

    One draw in twenty lies on each upper limit, so that the trained range reaches it.
    """

    def draw(low: float, high: float) -> float:
        return low * (high / low) ** min(1.0, random.random() / _WITHIN_RANGE_SHARE)

    pressure = draw(*(ranges.water_pressure_bar if medium == "water" else ranges.gas_pressure_bar))
    return [float(round(draw(*ranges.diameter_mm))), float(f"{pressure:.2g}")]
