"""The search for the weakest slip surface.

`optimiser.py` explains the box and the bands in which a surface is a point. The search is this project's own.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...datasets.core.records import Floats
from ...datasets.core.text import translated
from ...datasets.dikes.cross_section import ANYWHERE, Bounds, Method, SearchLimits
from ..ground.lines import between
from .columns import Columns
from .equilibrium import INADMISSIBLE, SURFACE_FIELDS, Scheme
from .optimiser import (
    AXES,
    ENTRY,
    ENTRY_AXIS,
    EXIT,
    EXIT_AXIS,
    TANGENT_AXIS,
    TRIED,
    UNSETTLED,
    Space,
    descend_each,
    evolve,
    factor_at,
    factors_in_bands,
)
from .slices import ON_BOUNDARY_M, workspace
from .slips import FINAL_SLICES, SEARCH_SLICES, NoSurfaceError, Slip, StabilityError, overlap, slip_of

_ROUGH_SLICES = 12

# The bands
_BAND_PROBES = np.linspace(0, 1, 7)  # the verticals on which layer boundaries are sought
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
_SETTLED_SHARE = 0.004

# Following a hollow beyond the search areas
_MOST_MOVES = 10
_MOVE_SHARE = 0.25  # of the slip's length
_MOVE_EFFORT = 3
_LEAST_GAIN_OF_A_MOVE = 0.002

# The size of an estimate
_ESTIMATE_SLICES = 14
_ESTIMATE_SAMPLES = 16
_ESTIMATE_DESCENTS = 4
_ESTIMATE_EXITS = 4

_SHORT_ENTRIES = 12
_SHORT_SPANS_M = np.array([2.5, 4.0, 8.0, 16.0])
_SHORT_GAP_M = 8.0  # no short slip bridges more than this from the entries to the exits
_EXIT_SCAN = 24
_MOST_POLISH_POINTS = 48
_POLISH_SCATTER = (0.03, 0.06, 0.12, 0.12, 0.3)  # the standard deviation along each axis

# Samples are drawn from a box with these corners, and then clipped to the unit box.
_SAMPLE_LOW = np.array([-0.1, -0.12, -0.6, 0.1, -0.4])
_SAMPLE_HIGH = np.array([2.2, 1.06, 1.25, 1.15, 1.08])
_ROBERTS_RATIO = 1.134724138401519  # the root of x⁶ = x + 1, for five axes


def find_weakest(columns: Columns, method: Method, limits: SearchLimits, *, effort: int = 1) -> Slip:
    """The weakest slip toward +x within these limits. `effort` multiplies the samples and the starts.

    Raises `StabilityError` if any surface's factor does not settle, and its kind `NoSurfaceError` if no surface fits.
    """
    space = search_space(columns, method, limits)
    rough = space._replace(scheme=space.scheme._replace(slices=_ROUGH_SLICES))

    # Descend from the best samples. Each band's best takes part, however poor: a band's hollow can be narrow.
    samples = _starts(columns, rough, _SAMPLES_PER_BAND * effort, _EXIT_STRETCHES * effort)
    starts = samples[: _ROUGH_DESCENTS * effort]
    starts += [best for best in _best_of_each_band(samples) if not any(best is start for start in starts)]
    starts = _descended(columns, rough, starts, first_step=0.2, last_step=0.06)
    short = _short_starts(columns, rough, _SHORT_ENTRIES * effort)[:effort]
    starts = _ranked(starts + _descended(columns, rough, short, first_step=0.02, last_step=0.01))
    starts = _descended(columns, space, starts[: _FINE_DESCENTS * effort], first_step=0.1, last_step=0.01)

    # Try the best entry with other exits.
    others = _other_exits(columns, rough, starts[0], _EXIT_SCAN)[: _OTHER_EXIT_DESCENTS * effort]
    starts = _ranked(starts + _descended(columns, space, others, first_step=0.04, last_step=0.015))

    # Polish the bands that are still in the running.
    close_factor = starts[0].factor * (1 + _POLISH_WITHIN * effort)
    close = [start for start in _best_of_each_band(starts) if start.factor <= close_factor]
    starts = _ranked(_evolved(columns, space, start, effort) for start in close[: _POLISHED_BANDS * effort])
    best = _descended(columns, space, starts[:effort], first_step=0.02, last_step=0.002)[0]
    return _slip_at(columns, method, space, best, FINAL_SLICES)


def follow_downhill(columns: Columns, slip: Slip, limits: SearchLimits) -> Slip:
    """The weakest slip in the same hollow as this one, wherever its centres and its tangent level then lie.

    The other `limits` still hold. It searches around the slip, and again around each weaker one that it finds.
    """
    for _ in range(_MOST_MOVES):
        reach_m = _MOVE_SHARE * (slip.exit_x - slip.entry_x)
        tangent_z = slip.surface.tangent_z
        around = replace(
            limits,
            entry_x=overlap((slip.entry_x - reach_m, slip.entry_x + reach_m), limits.entry_x),
            exit_x=overlap((slip.exit_x - reach_m, slip.exit_x + reach_m), limits.exit_x),
            tangent_z=(tangent_z - reach_m / 2, tangent_z + reach_m / 2),
            active_centre=(ANYWHERE, ANYWHERE),
            passive_centre=(ANYWHERE, ANYWHERE),
        )
        try:
            found = find_weakest(columns, slip.method, around, effort=_MOVE_EFFORT)
        except NoSurfaceError:
            break
        if not found.factor < slip.factor * (1 - _LEAST_GAIN_OF_A_MOVE):
            break
        slip = found
    return slip


def estimate_weakest(columns: Columns, method: Method, limits: SearchLimits) -> Slip:
    """A weak slip, for a small share of the work of `find_weakest`. Its factor is mostly a few per cent too high.

    It raises as `find_weakest` does, and can do so where that would succeed.
    """
    space = search_space(columns, method, limits, _ESTIMATE_SLICES)
    starts = _starts(columns, space, _ESTIMATE_SAMPLES, stretches=1)[:_ESTIMATE_DESCENTS]
    starts = _descended(columns, space, starts, first_step=0.25, last_step=0.08)
    other = _other_exits(columns, space, starts[0], _ESTIMATE_EXITS)[:1]
    best = _ranked(starts + _descended(columns, space, other, first_step=0.15, last_step=0.08))[0]
    return _slip_at(columns, method, space, best, SEARCH_SLICES)


def _slip_at(columns: Columns, method: Method, space: Space, best: "_Start", slices: int) -> Slip:
    factor = factor_at(columns.table, space, best.band, best.point)  # this leaves the surface in `space.slip`
    if space.tally[UNSETTLED]:
        raise StabilityError(translated("the equilibrium did not settle"))
    if factor >= INADMISSIBLE:
        raise NoSurfaceError(translated("no slip surface fits the search limits"))
    return slip_of(columns, method, space.slip, slices, int(space.tally[TRIED]))


class _Start(NamedTuple):
    factor: float
    band: int
    point: Floats


def _ranked(starts: Iterable[_Start]) -> list[_Start]:
    return sorted(starts, key=attrgetter("factor"))


def _best_of_each_band(ranked: list[_Start]) -> list[_Start]:
    best: dict[int, _Start] = {}
    for start in reversed(ranked):  # from worst to best, so a better start takes the place of a worse
        best[start.band] = start
    return _ranked(best.values())


def _descended(
    columns: Columns, space: Space, starts: list[_Start], first_step: float, last_step: float
) -> list[_Start]:
    """The starts, each moved downhill, and ranked anew."""
    if not starts:
        return []
    _, bands, points = zip(*starts, strict=True)
    moved = np.array(points)
    factors = descend_each(columns.table, space, np.array(bands, np.int64), moved, first_step, last_step)
    return _ranked(map(_Start, factors.tolist(), bands, moved))


def _other_exits(columns: Columns, space: Space, start: _Start, exits: int) -> list[_Start]:
    """The hollows that the same active circle meets along the exits, as where a crater lays a weak layer bare."""
    entry, _, own_level, active, _ = start.point.tolist()
    # Each shape is a tangent level and the flatness of the two arcs.
    shapes = [(0.0, active, 0.0), (0.0, active, 0.4), (1.0, active, 0.2), (0.8, 1.0, 0.0), (0.9, 1.0, 0.8)]
    points = np.empty((len(space.levels), exits, len(shapes), AXES))
    points[...] = [(entry, 0.0, *shape) for shape in shapes]
    points[..., EXIT_AXIS] = np.arange(exits)[:, None] / (exits - 1)
    points[start.band, :, 1, TANGENT_AXIS] = own_level
    factors = factors_in_bands(columns.table, space, points.reshape(len(points), -1, AXES)).reshape(points.shape[:3])
    least = np.full((len(points), exits + 2), np.inf)  # over the shapes, between two ends that are no hollow
    least[:, 1:-1] = factors.min(axis=2)
    is_hollow = (least[:, 1:-1] < least[:, :-2]) & (least[:, 1:-1] <= least[:, 2:])
    shape = factors.argmin(axis=2)
    return _ranked(
        _Start(least[band, at + 1], band, points[band, at, shape[band, at]])
        for band, at in np.argwhere(is_hollow).tolist()
    )


def _starts(columns: Columns, space: Space, count: int, stretches: int) -> list[_Start]:
    """The best sample of each band and each stretch of exits."""
    samples = _samples(count)
    points = np.repeat(samples[None], len(space.levels), axis=0)
    factors = factors_in_bands(columns.table, space, points)
    starts = []
    for in_stretch in _stretches(count, stretches):
        best = in_stretch[factors[:, in_stretch].argmin(axis=1)].tolist()
        starts += [_Start(factors[band, at], band, points[band, at]) for band, at in enumerate(best)]
    return _ranked(starts)


def _short_starts(columns: Columns, space: Space, entries: int) -> list[_Start]:
    """Each band's best short slip. Where entries and exits meet or overlap, even samples seldom hold one."""
    (first_entry, last_entry), (first_exit, last_exit) = space.bounds[ENTRY], space.bounds[EXIT]
    from_x = max(first_entry, first_exit - _SHORT_GAP_M)
    if last_entry < from_x:
        return []
    entry_x = np.linspace(from_x, last_entry, entries)[:, None]
    points = np.full((len(space.levels), entries, len(_SHORT_SPANS_M), AXES), 0.5)
    points[..., ENTRY_AXIS] = (entry_x - first_entry) / max(last_entry - first_entry, ON_BOUNDARY_M)
    points[..., EXIT_AXIS] = np.clip(
        (entry_x + _SHORT_SPANS_M - first_exit) / max(last_exit - first_exit, ON_BOUNDARY_M), 0, 1
    )
    points = points.reshape(len(space.levels), -1, AXES)
    factors = factors_in_bands(columns.table, space, points)
    return _ranked(_Start(factors[band, at], band, points[band, at]) for band, at in enumerate(factors.argmin(axis=1)))


@cache
def _stretches(count: int, stretches: int) -> list[NDArray[np.intp]]:
    """The samples that leave the ground in each stretch of the exits."""
    stretch = np.minimum(_samples(count)[:, EXIT_AXIS] * stretches, stretches - 1).astype(int)
    return [np.flatnonzero(stretch == one) for one in np.unique(stretch)]


def _evolved(columns: Columns, space: Space, start: _Start, effort: int) -> _Start:
    scatter, draws = _polish_numbers(effort)
    points = np.clip(start.point + scatter, 0, 1)
    factors = evolve(columns.table, space, start.band, points, draws, _SETTLED_SHARE)
    return _Start(factors.min(), start.band, points[factors.argmin()])


@cache
def _polish_numbers(effort: int) -> tuple[Floats, Floats]:
    """The scatter around a start, and the draws for `evolve`. The seed is fixed, so a search can be repeated."""
    random = np.random.default_rng(0)
    scatter = random.normal(0, _POLISH_SCATTER, (min(_POLISH_POINTS * effort, _MOST_POLISH_POINTS), AXES))
    scatter[0] = 0  # the start itself takes part
    return scatter, random.random((_POLISH_TRIALS * effort, 3))


def search_space(columns: Columns, method: Method, limits: SearchLimits, slices: int = SEARCH_SLICES) -> Space:
    """The limits as the compiled search reads them. Raises `NoSurfaceError` if they hold no soil."""
    entry, leave = (overlap(bounds, columns.extent) for bounds in (limits.entry_x, limits.exit_x))
    if entry[0] > entry[1] or leave[0] > leave[1] or leave[1] <= entry[0]:
        raise NoSurfaceError(translated("the search limits lie outside the section"))
    entry, leave = (entry[0], min(entry[1], leave[1])), (max(leave[0], entry[0]), leave[1])
    return Space(
        scheme=Scheme(
            bishop=method == "bishop",
            slices=slices,
            min_depth_m=float(limits.min_depth_m),
            min_length_m=float(limits.min_length_m),
            forbidden=np.array(limits.forbidden_lines, float).reshape(-1, 4),
        ),
        bounds=np.array([entry, leave, limits.tangent_z, *limits.active_centre, *limits.passive_centre], float),
        levels=_band_levels(columns, entry, leave, limits.tangent_z),
        work=workspace(columns.table, slices),
        slip=np.zeros(SURFACE_FIELDS),
        tally=np.zeros(2),
    )


def _band_levels(columns: Columns, entry: Bounds, leave: Bounds, tangent: Bounds) -> Floats:
    """The layer boundaries between entry and exit. Of those that slope, a level for each half metre is kept."""
    from_x = min(entry[1], leave[0])
    found = columns.boundaries(from_x + (leave[1] - from_x) * _BAND_PROBES)
    if not len(found):
        raise NoSurfaceError(translated("the search limits hold no soil"))
    seen = Counter(found.round(7).tolist())
    levels = sorted(seen)
    low, high = overlap(tangent, (levels[0], between(columns.table.surface, *leave)[:, 1].max()))
    inner = [z for z in levels if low < z < high - _THINNEST_TOP_BAND_M]
    kept = [z for z in inner if seen[z] > 1]  # a boundary that two probes find at one level does not slope
    for z in inner:
        if all(abs(z - other) > _SLOPING_BAND_M for other in (*kept, high)):
            kept.append(z)
    return np.array([low, *sorted(kept), max(high, low)])


@cache
def _samples(count: int) -> Floats:
    """Evenly spread points (Roberts' additive sequence), with a share of them on the faces of the box."""
    spread = (0.5 + np.outer(np.arange(1, count + 1), _ROBERTS_RATIO ** -np.arange(1.0, AXES + 1))) % 1
    return np.clip(_SAMPLE_LOW + (_SAMPLE_HIGH - _SAMPLE_LOW) * spread, 0, 1)
