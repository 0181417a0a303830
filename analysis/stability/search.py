"""The factor of a given slip surface, and the search for the weakest one."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.core.text import Text, translated
from ...datasets.dikes.cross_section import Bounds, Method, SearchLimits, SlipSurface
from ..ground.lines import level
from .columns import Columns
from .equilibrium import INADMISSIBLE, NO_SLIP, safety_factor, workspace
from .optimiser import Space, descend, evolve, factor_at, factors_at

SEARCH_SLICES = 50
FINAL_SLICES = 200

_SAMPLES_PER_BAND = 96
_EXIT_STRETCHES = 6  # toe, berm and ditch each make a hollow of their own, so each stretch of exits gets a start
_EXIT_SCAN = 24
_POLISH_TRIALS = 400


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
        """Points along the surface, with rising x."""
        if self.entry_x > self.exit_x:
            return self.mirrored().line()[::-1] * (-1.0, 1.0)
        x = self.entry_x + (self.exit_x - self.entry_x) * (1 - np.cos(np.linspace(0, math.pi, 120))) / 2
        return np.column_stack([x, _base_level(self.surface, x)])


def _base_level(surface: SlipSurface, x: Floats) -> Floats:
    active, tangent_z = x < surface.active_x, surface.tangent_z
    radius = np.where(active, surface.active_z, surface.passive_z) - tangent_z
    run = np.where(active, surface.active_x - x, np.maximum(x - surface.passive_x, 0))
    return tangent_z + radius - np.sqrt(np.maximum(radius**2 - run**2, 0))


def evaluate_surface(columns: Columns, method: Method, surface: SlipSurface, *, slices: int = FINAL_SLICES) -> Slip:
    """The factor of a surface that slides toward +x."""
    return refactored(columns, Slip(method, math.nan, surface, *_ends(columns, surface)), slices=slices)


def refactored(columns: Columns, slip: Slip, *, slices: int = FINAL_SLICES) -> Slip:
    """The same slip with the factor that it has in these columns, which have the same ground."""
    surface = slip.surface
    active = surface.active_x, surface.active_z - surface.tangent_z
    passive = surface.passive_x, surface.passive_z - surface.tangent_z
    return _finish(
        columns, slip.method, np.array([slip.entry_x, *active, *passive, surface.tangent_z, slip.exit_x]), slices, 1
    )


def _ends(columns: Columns, surface: SlipSurface) -> Bounds:
    """Where a surface enters and leaves the ground. If it does so more than once, the largest mass counts."""

    def depth_m(x: Floats) -> Floats:
        return level(columns.table.surface, x) - _base_level(surface, x)

    reach = (
        surface.active_x - surface.active_z + surface.tangent_z,
        surface.passive_x + surface.passive_z - surface.tangent_z,
    )
    x = np.linspace(*_within(reach, columns.extent), 10_001)
    depth = depth_m(x)
    runs = np.flatnonzero(np.diff(np.concatenate([[0], depth > 0, [0]]))).reshape(-1, 2)
    if len(runs) and x[0] < x[-1] and reach[0] < surface.active_x <= surface.passive_x < reach[1]:
        first, after = max(runs, key=lambda run: depth[run[0] : run[1]].sum())
        # An upright arc may stop just short of the ground; a surface that ends deeper has no free end.
        if (first > 0 or depth[0] < 0.5) and (after < len(x) or depth[-1] < 0.5):
            near_entry = np.linspace(x[max(first - 1, 0)], x[first], 1001)
            near_exit = np.linspace(x[after - 1], x[min(after, len(x) - 1)], 1001)
            return near_entry[depth_m(near_entry) > 0][0], near_exit[depth_m(near_exit) > 0][-1]
    cause = translated("the slip surface does not cut the ground twice")
    raise NoSurfaceError(cause)


def _finish(columns: Columns, method: Method, slip: Floats, slices: int, tried: int) -> Slip:
    table, factor = columns.table, math.nan
    # Finer slices can find that a surface grazes the air where those of the search did not.
    for count in (slices, SEARCH_SLICES):
        factor = safety_factor(
            table, slip, method == "bishop", count, 0.0, 0.0, np.empty((0, 4)), workspace(table, count)
        )
        if factor < INADMISSIBLE:
            break
    if not factor < INADMISSIBLE:
        raise StabilityError(translated("no equilibrium was found on the slip surface"))
    entry_x, active_x, active_r, passive_x, passive_r, tangent_z, exit_x = slip.tolist()
    surface = SlipSurface(active_x, tangent_z + active_r, passive_x, tangent_z + passive_r, tangent_z)
    return Slip(method, factor if factor < NO_SLIP else math.inf, surface, entry_x, exit_x, tried)


def find_weakest(columns: Columns, method: Method, limits: SearchLimits, *, effort: int = 1) -> Slip:
    """The weakest surface that slides toward +x within these limits. `effort` multiplies samples and starts."""
    space, table = search_space(columns, method, limits), columns.table
    rough = space._replace(slices=20)
    starts = _starts(columns, rough, effort)
    # Each band's best start takes part, however poor: a band's hollow can be narrow.
    starts = starts[: 14 * effort] + _best_of_each_band(starts)
    starts = _descended(columns, rough, {id(start): start for start in starts}.values(), 0.2, 0.06)
    starts = _descended(columns, space, starts[: 9 * effort], 0.1, 0.01)
    others = [other for band in range(len(space.levels)) for other in _other_exits(columns, rough, starts[0], band)]
    starts = _ranked(starts + _descended(columns, space, _ranked(others)[: 5 * effort], 0.04, 0.015))
    close = [start for start in _best_of_each_band(starts) if start.factor <= starts[0].factor * (1 + 0.04 * effort)]
    starts = _ranked(_evolved(columns, space, start, effort) for start in close[: 2 * effort])
    _, band, point = _descended(columns, space, starts[:effort], 0.02, 0.002)[0]
    factor = factor_at(table, space, band, point)
    if space.tally[1]:
        raise StabilityError(translated("the equilibrium did not settle"))
    if factor >= INADMISSIBLE:
        raise NoSurfaceError(translated("no slip surface fits the search limits"))
    return _finish(columns, method, space.slip, FINAL_SLICES, int(space.tally[0]))


class _Start(NamedTuple):
    factor: float
    band: int
    point: Floats


def _ranked(starts: Iterable[_Start]) -> list[_Start]:
    return sorted(starts, key=lambda start: start.factor)


def _best_of_each_band(ranked: list[_Start]) -> list[_Start]:
    return _ranked({start.band: start for start in reversed(ranked)}.values())


def _descended(
    columns: Columns, space: Space, starts: Iterable[_Start], first_step: float, last_step: float
) -> list[_Start]:
    return _ranked(
        _Start(descend(columns.table, space, band, at, first_step, last_step), band, at) for _, band, at in starts
    )


def _other_exits(columns: Columns, space: Space, start: _Start, band: int) -> list[_Start]:
    """The hollows that the same active circle meets along the exits, as where a crater lays a weak layer bare."""
    entry, _, own_level, active, _ = start.point
    own_level = own_level if band == start.band else 0.0
    shapes = [(0.0, active, 0.0), (own_level, active, 0.4), (1.0, active, 0.2), (0.8, 1.0, 0.0), (0.9, 1.0, 0.8)]
    points = np.array([(entry, 0.0, *shape) for shape in shapes])[:, None].repeat(_EXIT_SCAN, axis=1)
    points[..., 1] = np.linspace(0, 1, _EXIT_SCAN)
    factors = factors_at(columns.table, space, band, points.reshape(-1, 5)).reshape(-1, _EXIT_SCAN)
    least = np.pad(factors.min(axis=0), 1, constant_values=np.inf)
    hollows = np.flatnonzero((least[1:-1] < least[:-2]) & (least[1:-1] <= least[2:]))
    return [_Start(float(least[at + 1]), band, points[factors[:, at].argmin(), at].copy()) for at in hollows]


def _starts(columns: Columns, space: Space, effort: int) -> list[_Start]:
    """The best sample of each band and each stretch of exits."""
    samples, stretches = _samples(_SAMPLES_PER_BAND * effort), _EXIT_STRETCHES * effort
    stretch = np.minimum(samples[:, 1] * stretches, stretches - 1).astype(int)
    starts = []
    for band in range(len(space.levels)):
        points = samples.copy()
        factors = factors_at(columns.table, space, band, points)
        order = np.argsort(factors, kind="stable")
        starts += [
            _Start(float(factors[best]), band, points[best])
            for best in order[np.unique(stretch[order], return_index=True)[1]]
        ]
    return _ranked(starts)


def _evolved(columns: Columns, space: Space, start: _Start, effort: int) -> _Start:
    scatter, draws = _polish_numbers(effort)
    points = np.clip(start.point + scatter, 0, 1)
    factors = evolve(columns.table, space, start.band, points, draws)
    return _Start(factors.min(), start.band, points[factors.argmin()])


@cache
def _polish_numbers(effort: int) -> tuple[Floats, Floats]:
    random = np.random.default_rng(0)
    scatter = random.normal(0, (0.03, 0.06, 0.12, 0.12, 0.3), (min(16 * effort, 48), 5))
    scatter[0] = 0
    return scatter, random.random((_POLISH_TRIALS * effort, 3))


def search_space(columns: Columns, method: Method, limits: SearchLimits) -> Space:
    entry, leave = (_within(bounds, columns.extent) for bounds in (limits.entry_x, limits.exit_x))
    if entry[0] > entry[1] or leave[0] > leave[1] or leave[1] <= entry[0]:
        raise NoSurfaceError(translated("the search limits lie outside the section"))
    entry, leave = (entry[0], min(entry[1], leave[1])), (max(leave[0], entry[0]), leave[1])
    bounds = np.array([entry, leave, limits.tangent_z, *limits.active_centre, *limits.passive_centre], float)
    forbidden = np.array(limits.forbidden_lines, float).reshape(-1, 4)
    levels = _band_levels(columns, entry, leave, limits.tangent_z)
    sizes = float(limits.min_depth_m), float(limits.min_length_m)
    work = workspace(columns.table, SEARCH_SLICES)
    return Space(method == "bishop", SEARCH_SLICES, bounds, levels, *sizes, forbidden, work, np.zeros(7), np.zeros(2))


def _within(bounds: Bounds, outer: Bounds) -> Bounds:
    return max(bounds[0], outer[0]), min(bounds[1], outer[1])


def _band_levels(columns: Columns, entry: Bounds, leave: Bounds, tangent: Bounds) -> Floats:
    """The layer boundaries between entry and exit. Of those that slope, a level for each half metre is kept."""
    x = np.linspace(min(entry[1], leave[0]), leave[1], 7)
    found = [columns.boundaries(at) for at in x]
    if not any(len(levels) for levels in found):
        raise NoSurfaceError(translated("the search limits hold no soil"))
    levels, seen = np.unique(np.concatenate(found).round(7), return_counts=True)
    surface = columns.table.surface
    exits = np.append(level(surface, leave), surface[(surface[:, 0] > leave[0]) & (surface[:, 0] < leave[1]), 1])
    low, high = _within(tangent, (levels[0], exits.max()))
    inner = (levels > low) & (levels < high - 0.02)
    kept = list(levels[inner & (seen > 1)])
    for z in levels[inner & (seen == 1)]:
        if all(abs(z - other) > 0.5 for other in (*kept, high)):
            kept.append(z)
    return np.array([low, *sorted(kept), max(high, low)])


@cache
def _samples(count: int) -> Floats:
    """Evenly spread points (Roberts' additive sequence), with a share of them on the faces of the box."""
    spread = (0.5 + np.outer(np.arange(1, count + 1), 1.134724138401519 ** -np.arange(1.0, 6.0))) % 1
    low, high = np.array([-0.1, -0.12, -0.6, 0.1, -0.4]), np.array([2.2, 1.06, 1.25, 1.15, 1.08])
    return np.clip(low + (high - low) * spread, 0, 1)
