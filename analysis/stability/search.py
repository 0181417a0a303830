"""The factor of a given slip surface, and the search for the weakest one.

`optimiser.py` explains the box and the bands in which a surface is a point. The search is this project's own.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.core.text import Text, translated
from ...datasets.dikes.cross_section import Bounds, Method, SearchLimits, SlipSurface
from ..ground.lines import level, mirrored, runs_of
from .columns import Columns
from .equilibrium import INADMISSIBLE, NO_SLIP, SURFACE_FIELDS, safety_factor, workspace
from .optimiser import AXES, EXIT_AXIS, TRIED, UNSETTLED, Space, descend, evolve, factor_at, factors_at

SEARCH_SLICES = 50
FINAL_SLICES = 200

_ROUGH_SLICES = 20
_LINE_POINTS = 120

# Finding where a given surface cuts the ground
_COARSE_SCAN_POINTS = 10_001
_FINE_SCAN_POINTS = 1001
_FREE_END_M = 0.5  # an upright arc may stop this far short of the ground; one that ends deeper has no free end

# The bands
_BAND_PROBES = 7  # the verticals on which layer boundaries are sought
_THINNEST_TOP_BAND_M = 0.02
_SLOPING_BAND_M = 0.5

# The size of each round of the search, at an effort of 1
_SAMPLES_PER_BAND = 96
_EXIT_STRETCHES = 6  # toe, berm and ditch each make a hollow of their own, so each stretch of exits gets a start
_ROUGH_DESCENTS = 14
_FINE_DESCENTS = 9
_OTHER_EXIT_DESCENTS = 5
_POLISHED_BANDS = 2
_POLISH_WITHIN = 0.04  # a band is polished if its factor is within this share of the lowest
_POLISH_POINTS = 16
_POLISH_TRIALS = 400

_EXIT_SCAN = 24
_MOST_POLISH_POINTS = 48
_POLISH_SCATTER = (0.03, 0.06, 0.12, 0.12, 0.3)  # the standard deviation along each axis

# Samples are drawn from a box with these corners, and then clipped to the unit box.
_SAMPLE_LOW = np.array([-0.1, -0.12, -0.6, 0.1, -0.4])
_SAMPLE_HIGH = np.array([2.2, 1.06, 1.25, 1.15, 1.08])
_ROBERTS_RATIO = 1.134724138401519  # the root of x⁶ = x + 1, for five axes


class StabilityError(ArithmeticError):
    """No factor could be found. This never counts as safe."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


class NoSurfaceError(StabilityError):
    """There is no such surface in this section, as opposed to one whose factor could not be computed."""


@dataclass(frozen=True)
class Slip:
    """A slip surface and its safety factor, which is infinite if nothing drives it."""

    method: Method
    factor: float
    surface: SlipSurface
    entry_x: float
    exit_x: float
    surfaces_tried: int = 1

    def mirrored(self) -> "Slip":
        return Slip(self.method, self.factor, self.surface.mirrored(), -self.entry_x, -self.exit_x, self.surfaces_tried)

    def line(self) -> Floats:
        """Points along the surface, with rising x. They lie closer together at its steep ends."""
        if self.entry_x > self.exit_x:
            return mirrored(self.mirrored().line())
        x = self.entry_x + (self.exit_x - self.entry_x) * (1 - np.cos(np.linspace(0, math.pi, _LINE_POINTS))) / 2
        return np.column_stack([x, _base_level(self.surface, x)])


def _base_level(surface: SlipSurface, x: Floats) -> Floats:
    active = x < surface.active_x
    tangent_z = surface.tangent_z
    radius = np.where(active, surface.active_z, surface.passive_z) - tangent_z
    run = np.where(active, surface.active_x - x, np.maximum(x - surface.passive_x, 0))
    return tangent_z + radius - np.sqrt(np.maximum(radius**2 - run**2, 0))


def evaluate_surface(columns: Columns, method: Method, surface: SlipSurface, *, slices: int = FINAL_SLICES) -> Slip:
    """The slip along a given surface that slides toward +x, computed with about this many slices.

    Raises `StabilityError` if the surface does not cut the ground twice, or if no equilibrium is found.
    """
    return refactored(columns, Slip(method, math.nan, surface, *_ends(columns, surface)), slices=slices)


def refactored(columns: Columns, slip: Slip, *, slices: int = FINAL_SLICES) -> Slip:
    """The same slip with the factor that it has in these columns, which have the same ground."""
    surface = slip.surface
    active = surface.active_x, surface.active_z - surface.tangent_z
    passive = surface.passive_x, surface.passive_z - surface.tangent_z
    fields = np.array([slip.entry_x, *active, *passive, surface.tangent_z, slip.exit_x])
    return _finish(columns, slip.method, fields, slices, tried=1)


def _ends(columns: Columns, surface: SlipSurface) -> Bounds:
    """Where a surface enters and leaves the ground. If it does so more than once, the largest mass counts."""

    def depth_m(x: Floats) -> Floats:
        return level(columns.table.surface, x) - _base_level(surface, x)

    reach = (
        surface.active_x - surface.active_z + surface.tangent_z,
        surface.passive_x + surface.passive_z - surface.tangent_z,
    )
    x = np.linspace(*_within(reach, columns.extent), _COARSE_SCAN_POINTS)
    depth = depth_m(x)
    runs = runs_of(depth > 0)
    if len(runs) and x[0] < x[-1] and reach[0] < surface.active_x <= surface.passive_x < reach[1]:
        first, after = max(runs, key=lambda run: depth[run[0] : run[1]].sum())
        if (first > 0 or depth[0] < _FREE_END_M) and (after < len(x) or depth[-1] < _FREE_END_M):
            near_entry = np.linspace(x[max(first - 1, 0)], x[first], _FINE_SCAN_POINTS)
            near_exit = np.linspace(x[after - 1], x[min(after, len(x) - 1)], _FINE_SCAN_POINTS)
            return near_entry[depth_m(near_entry) > 0][0], near_exit[depth_m(near_exit) > 0][-1]
    cause = translated("the slip surface does not cut the ground twice")
    raise NoSurfaceError(cause)


def _finish(columns: Columns, method: Method, slip: Floats, slices: int, tried: int) -> Slip:
    """The `Slip` for a surface's fields, with its factor free of any search limits."""
    table = columns.table
    no_lines = np.empty((0, 4))
    factor = math.nan
    # Finer slices can find that a surface grazes the air where those of the search did not.
    for count in (slices, SEARCH_SLICES):
        factor = safety_factor(table, slip, method == "bishop", count, 0.0, 0.0, no_lines, workspace(table, count))
        if factor < INADMISSIBLE:
            break
    if factor >= INADMISSIBLE or math.isnan(factor):
        raise StabilityError(translated("no equilibrium was found on the slip surface"))
    entry_x, active_x, active_r, passive_x, passive_r, tangent_z, exit_x = slip.tolist()
    surface = SlipSurface(active_x, tangent_z + active_r, passive_x, tangent_z + passive_r, tangent_z)
    return Slip(method, factor if factor < NO_SLIP else math.inf, surface, entry_x, exit_x, tried)


def find_weakest(columns: Columns, method: Method, limits: SearchLimits, *, effort: int = 1) -> Slip:
    """The weakest slip toward +x within these limits. `effort` multiplies the samples and the starts.

    Raises `StabilityError` if any surface's factor does not settle, and its kind `NoSurfaceError` if no surface fits.
    """
    space = search_space(columns, method, limits)
    rough = space._replace(slices=_ROUGH_SLICES)

    # Descend from the best samples. Each band's best takes part, however poor: a band's hollow can be narrow.
    samples = _starts(columns, rough, effort)
    starts = samples[: _ROUGH_DESCENTS * effort]
    starts += [best for best in _best_of_each_band(samples) if not any(best is start for start in starts)]
    starts = _descended(columns, rough, starts, first_step=0.2, last_step=0.06)
    starts = _descended(columns, space, starts[: _FINE_DESCENTS * effort], first_step=0.1, last_step=0.01)

    # Try the best entry with other exits.
    others = [other for band in range(len(space.levels)) for other in _other_exits(columns, rough, starts[0], band)]
    others = _ranked(others)[: _OTHER_EXIT_DESCENTS * effort]
    starts = _ranked(starts + _descended(columns, space, others, first_step=0.04, last_step=0.015))

    # Polish the bands that are still in the running.
    close_factor = starts[0].factor * (1 + _POLISH_WITHIN * effort)
    close = [start for start in _best_of_each_band(starts) if start.factor <= close_factor]
    starts = _ranked(_evolved(columns, space, start, effort) for start in close[: _POLISHED_BANDS * effort])
    best = _descended(columns, space, starts[:effort], first_step=0.02, last_step=0.002)[0]

    factor = factor_at(columns.table, space, best.band, best.point)  # this leaves the surface in `space.slip`
    if space.tally[UNSETTLED]:
        raise StabilityError(translated("the equilibrium did not settle"))
    if factor >= INADMISSIBLE:
        raise NoSurfaceError(translated("no slip surface fits the search limits"))
    return _finish(columns, method, space.slip, FINAL_SLICES, int(space.tally[TRIED]))


class _Start(NamedTuple):
    factor: float
    band: int
    point: Floats


def _ranked(starts: Iterable[_Start]) -> list[_Start]:
    return sorted(starts, key=lambda start: start.factor)


def _best_of_each_band(ranked: list[_Start]) -> list[_Start]:
    best: dict[int, _Start] = {}
    for start in reversed(ranked):  # from worst to best, so a better start takes the place of a worse
        best[start.band] = start
    return _ranked(best.values())


def _descended(
    columns: Columns, space: Space, starts: Iterable[_Start], first_step: float, last_step: float
) -> list[_Start]:
    """The starts, each moved downhill in place, and ranked anew."""
    return _ranked(
        _Start(descend(columns.table, space, band, point, first_step, last_step), band, point)
        for _, band, point in starts
    )


def _other_exits(columns: Columns, space: Space, start: _Start, band: int) -> list[_Start]:
    """The hollows that the same active circle meets along the exits, as where a crater lays a weak layer bare."""
    entry, _, own_level, active, _ = start.point
    own_level = own_level if band == start.band else 0.0
    # Each shape is a tangent level and the flatness of the two arcs.
    shapes = [(0.0, active, 0.0), (own_level, active, 0.4), (1.0, active, 0.2), (0.8, 1.0, 0.0), (0.9, 1.0, 0.8)]
    points = np.array([(entry, 0.0, *shape) for shape in shapes])[:, None].repeat(_EXIT_SCAN, axis=1)
    points[..., EXIT_AXIS] = np.linspace(0, 1, _EXIT_SCAN)
    factors = factors_at(columns.table, space, band, points.reshape(-1, AXES)).reshape(-1, _EXIT_SCAN)
    least = factors.min(axis=0)  # at each exit, over the shapes
    padded = np.pad(least, 1, constant_values=np.inf)
    hollows = np.flatnonzero((least < padded[:-2]) & (least <= padded[2:]))
    return [_Start(float(least[at]), band, points[factors[:, at].argmin(), at].copy()) for at in hollows]


def _starts(columns: Columns, space: Space, effort: int) -> list[_Start]:
    """The best sample of each band and each stretch of exits."""
    samples = _samples(_SAMPLES_PER_BAND * effort)
    stretches = _EXIT_STRETCHES * effort
    stretch = np.minimum(samples[:, EXIT_AXIS] * stretches, stretches - 1).astype(int)
    starts = []
    for band in range(len(space.levels)):
        points = samples.copy()
        factors = factors_at(columns.table, space, band, points)
        order = np.argsort(factors, kind="stable")
        _, first_of_stretch = np.unique(stretch[order], return_index=True)
        starts += [_Start(float(factors[best]), band, points[best]) for best in order[first_of_stretch]]
    return _ranked(starts)


def _evolved(columns: Columns, space: Space, start: _Start, effort: int) -> _Start:
    scatter, draws = _polish_numbers(effort)
    points = np.clip(start.point + scatter, 0, 1)
    factors = evolve(columns.table, space, start.band, points, draws)
    return _Start(factors.min(), start.band, points[factors.argmin()])


@cache
def _polish_numbers(effort: int) -> tuple[Floats, Floats]:
    """The scatter around a start, and the draws for `evolve`. The seed is fixed, so a search can be repeated."""
    random = np.random.default_rng(0)
    scatter = random.normal(0, _POLISH_SCATTER, (min(_POLISH_POINTS * effort, _MOST_POLISH_POINTS), AXES))
    scatter[0] = 0  # the start itself takes part
    return scatter, random.random((_POLISH_TRIALS * effort, 3))


def search_space(columns: Columns, method: Method, limits: SearchLimits) -> Space:
    """The limits as the compiled search reads them. Raises `NoSurfaceError` if they hold no soil."""
    entry, leave = (_within(bounds, columns.extent) for bounds in (limits.entry_x, limits.exit_x))
    if entry[0] > entry[1] or leave[0] > leave[1] or leave[1] <= entry[0]:
        raise NoSurfaceError(translated("the search limits lie outside the section"))
    entry, leave = (entry[0], min(entry[1], leave[1])), (max(leave[0], entry[0]), leave[1])
    return Space(
        bishop=method == "bishop",
        slices=SEARCH_SLICES,
        bounds=np.array([entry, leave, limits.tangent_z, *limits.active_centre, *limits.passive_centre], float),
        levels=_band_levels(columns, entry, leave, limits.tangent_z),
        min_depth_m=float(limits.min_depth_m),
        min_length_m=float(limits.min_length_m),
        forbidden=np.array(limits.forbidden_lines, float).reshape(-1, 4),
        work=workspace(columns.table, SEARCH_SLICES),
        slip=np.zeros(SURFACE_FIELDS),
        tally=np.zeros(2),
    )


def _within(bounds: Bounds, outer: Bounds) -> Bounds:
    return max(bounds[0], outer[0]), min(bounds[1], outer[1])


def _band_levels(columns: Columns, entry: Bounds, leave: Bounds, tangent: Bounds) -> Floats:
    """The layer boundaries between entry and exit. Of those that slope, a level for each half metre is kept."""
    x = np.linspace(min(entry[1], leave[0]), leave[1], _BAND_PROBES)
    found = [columns.boundaries(at) for at in x]
    if not any(len(levels) for levels in found):
        raise NoSurfaceError(translated("the search limits hold no soil"))
    levels, seen = np.unique(np.concatenate(found).round(7), return_counts=True)
    surface = columns.table.surface
    exits = np.append(level(surface, leave), surface[(surface[:, 0] > leave[0]) & (surface[:, 0] < leave[1]), 1])
    low, high = _within(tangent, (levels[0], exits.max()))
    inner = (levels > low) & (levels < high - _THINNEST_TOP_BAND_M)
    kept = list(levels[inner & (seen > 1)])  # a boundary that two probes find at one level does not slope
    for z in levels[inner & (seen == 1)]:
        if all(abs(z - other) > _SLOPING_BAND_M for other in (*kept, high)):
            kept.append(z)
    return np.array([low, *sorted(kept), max(high, low)])


@cache
def _samples(count: int) -> Floats:
    """Evenly spread points (Roberts' additive sequence), with a share of them on the faces of the box."""
    spread = (0.5 + np.outer(np.arange(1, count + 1), _ROBERTS_RATIO ** -np.arange(1.0, AXES + 1))) % 1
    return np.clip(_SAMPLE_LOW + (_SAMPLE_HIGH - _SAMPLE_LOW) * spread, 0, 1)
