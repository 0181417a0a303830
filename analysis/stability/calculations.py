"""The calculations of a D-Stability file, repeated with our own engine."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial
from os import PathLike
from typing import Any, Literal

import numpy as np

from ...datasets.core.text import Language, Text, translated
from ...datasets.dikes.cross_section import Method, SearchLimits, SlipSurface
from ...datasets.stix import UNKNOWN_STRENGTH, Calculation, SearchAreas, read_stix
from ..ground.lines import level
from .columns import Columns, build_columns
from .search import find_weakest, follow_downhill
from .slices import ON_BOUNDARY_M
from .slips import NoSurfaceError, Slip, StabilityError, evaluate_surface

SurfaceChoice = Literal["stored", "search"]

SEARCH_EFFORT = 10
_NOTABLE = 0.01  # a stored surface that is weaker than ours by this share gets a warning
_EDGE_SHARE = 0.02  # of an area's size: this near its edge is on it
_PROBES_ALONG_SLIP = 1000

_NO_STORED = translated("the file holds no slip surface for it")
_NO_SEARCH = translated("the file holds no search area for it")
_NO_DRIVE = translated("nothing drives a slip here")
_NO_FIT = translated("no slip surface fits the search limits")
_FIXED = translated("it has one given slip surface and no search")
_STORED_WEAKER = translated(
    "the search found {factor}, but the stored surface is weaker and counts; it may lie outside the search areas"
)
_BEYOND_AREAS = translated("the search ended on the edge of its areas, and went on beyond them")
_ABOVE_STORED = translated(
    "on the stored slip surface the factor is {ours}, over 1% above D-Stability's {stored}, so no pipe is cleared on "
    "this calculation; if the stored result is older than the input, calculate the file again"
)
_AVOIDED = translated("{what}; the slip surface does not pass through it")
_LEAST_STRESS = translated("not modelled: a minimum effective stress")
_LEAST_STRESS_UNUSED = translated(
    "the minimum effective stress of {kpa} kPa is not modelled; below the phreatic line this slip surface exceeds it"
)


@dataclass(frozen=True, eq=False)
class Recalculation:
    """Our result for one calculation, in the file's own x. Without a `slip`, the warnings say why."""

    calculation: Calculation
    slip: Slip | None
    warnings: tuple[Text, ...] = ()

    @property
    def factor(self) -> float | None:
        return self.slip.factor if self.slip else None

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The result as plain values for JSON, with its warnings in this language."""
        read, slip = self.calculation, self.slip
        return {
            "name": read.name,
            "label": read.label,
            "method": read.method,
            "analysis_type": read.analysis_type,
            "calculation_type": read.calculation_type,
            "factor": self.factor,
            "stored_factor": read.stored_factor,
            "warnings": [warning.say(language) for warning in self.warnings],
            "surface": {**asdict(slip.surface), "entry_x": slip.entry_x, "exit_x": slip.exit_x} if slip else None,
        }


@dataclass(frozen=True, eq=False)
class FileStability:
    """Our results for the calculations of one file.

    `skipped` names those that were never filled in: they have no result, surface or search.
    """

    calculations: tuple[Recalculation, ...]
    skipped: tuple[str, ...]

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        return {"calculations": [one.as_dict(language) for one in self.calculations], "skipped": list(self.skipped)}


def stix_stability(
    path: str | PathLike[str], *, surface: SurfaceChoice = "search", progress: Callable[[int, int], None] | None = None
) -> FileStability:
    """Compute our safety factor for each calculation in a D-Stability file.

    With `surface="stored"` it is that of the file's own critical surface. With "search" it is that of the weakest
    surface that we find from the file's search areas. `progress` is called after each calculation, with the number
    done and the total. A calculation that cannot be repeated gets no factor, and warnings that say why.

    Raises `InputError` if the file cannot be read, and `ValueError` for another `surface`.
    """
    if surface not in ("stored", "search"):
        raise ValueError(f"surface must be 'stored' or 'search', not {surface!r}")
    calculations = read_stix(path)
    set_up = [one for one in calculations if one.is_set_up]
    done = []
    for calculation in set_up:
        done.append(recalculate(calculation, surface=surface))
        if progress:
            progress(len(done), len(set_up))
    return FileStability(tuple(done), tuple(one.name for one in calculations if not one.is_set_up))


def recalculate(calculation: Calculation, *, surface: SurfaceChoice = "search") -> Recalculation:
    """Repeat one calculation, as `stix_stability` does.

    A file does not say which way the soil slides, so both ways are tried and the weaker counts.
    """
    section, method = calculation.partial_section, calculation.method
    if section is None or method is None:
        return Recalculation(calculation, None, calculation.unsupported)
    ways = build_columns(section), build_columns(section.mirrored())
    given = calculation.fixed_surface
    if surface == "stored" and calculation.stored_surface:
        given = calculation.stored_surface
    try:
        if given:
            slip = _weaker_way(ways, partial(_on_surface, method, given))
            warnings = [_FIXED] if surface == "search" else []
            if given == calculation.stored_surface and (doubt := above_stored(slip.factor, calculation.stored_factor)):
                warnings.append(doubt)
        elif surface == "search" and calculation.search:
            slip = _weaker_way(ways, partial(_searched, method, calculation.search))
            warnings = [_BEYOND_AREAS] if _is_outside(slip, calculation.search) else []
            if stored := _weaker_stored(ways, slip, calculation.stored_surface):
                slip, warnings = stored, [_STORED_WEAKER.format(factor=slip.factor)]
        else:
            raise StabilityError(_NO_STORED if surface == "stored" else _NO_SEARCH)
    except StabilityError as error:
        return Recalculation(calculation, None, (*calculation.unsupported, error.text))
    if obstacles := _obstacles(calculation, ways[0], slip):
        return Recalculation(calculation, None, obstacles)
    warnings += [_AVOIDED.format(what=what) for what in calculation.unsupported]
    if calculation.min_effective_stress_kpa:
        warnings.append(_LEAST_STRESS_UNUSED.format(kpa=calculation.min_effective_stress_kpa))
    return Recalculation(calculation, slip, tuple(warnings))


def above_stored(factor: float | None, stored_factor: float | None) -> Text | None:
    """A warning if our factor on the stored surface errs on the unsafe side of the one that D-Stability stored."""
    if factor is None or not stored_factor or factor <= stored_factor * (1 + _NOTABLE):
        return None
    return _ABOVE_STORED.format(ours=round(factor, 3), stored=round(stored_factor, 3))


def _obstacles(calculation: Calculation, columns: Columns, slip: Slip) -> tuple[Text, ...]:
    """What we do not model and this slip meets.

    An unknown strength counted as none, so a weakest surface that avoids it is the weakest whatever it is.
    A minimum effective stress leaves the stored slices above the phreatic line as they are.
    """
    if not (calculation.unsupported or calculation.min_effective_stress_kpa):
        return ()
    line = slip.line()
    x = np.union1d(line[:, 0], np.linspace(line[0, 0], line[-1, 0], _PROBES_ALONG_SLIP))[1:-1]  # not the ends
    met = [
        columns.soil_at(at, z + off)
        for at, z in zip(x, level(line, x), strict=True)
        for off in (-ON_BOUNDARY_M, ON_BOUNDARY_M)
    ]
    found = calculation.unsupported if any(strength == UNKNOWN_STRENGTH for strength, *_ in met) else ()
    if any(wet and stress < calculation.min_effective_stress_kpa for _, stress, wet in met):
        found += (_LEAST_STRESS,)
    return found


_Ways = tuple[Columns, Columns]  # the section and its mirror image
_Attempts = Iterator[Callable[[], Slip]]


def _weaker_stored(ways: _Ways, found: Slip, stored: SlipSurface | None) -> Slip | None:
    """The stored surface, if it is clearly the weaker. D-Stability's swarm can come upon one far from its areas."""
    if stored is None:
        return None
    try:
        slip = _weaker_way(ways, partial(_on_surface, found.method, stored))
    except StabilityError:
        return None
    return slip if slip.factor < found.factor * (1 - _NOTABLE) else None


def _room_to_edge(surface: SlipSurface, limits: SearchLimits) -> float:
    """How far the centres and the tangent level stay within their areas, as a share of those. Below 0 is outside."""
    areas = (limits.tangent_z, *limits.active_centre, *limits.passive_centre)
    values = (surface.tangent_z, surface.active_x, surface.active_z, surface.passive_x, surface.passive_z)
    return min(
        min(value - low, high - value) / max(high - low, ON_BOUNDARY_M)
        for (low, high), value in zip(areas, values, strict=True)
    )


def _is_outside(slip: Slip, search: SearchAreas) -> bool:
    return slip.method == "uplift_van" and all(
        _room_to_edge(slip.surface, limits) < -_EDGE_SHARE for limits in search.readings()
    )


def _weaker_way(ways: _Ways, attempts: Callable[[Columns, bool], _Attempts]) -> Slip:
    """The weakest slip of all attempts in the section and its mirror image, in the section's own x."""
    slips = []
    cause = _NO_FIT
    for mirror, columns in zip((False, True), ways, strict=True):
        for attempt in attempts(columns, mirror):
            try:
                slip = attempt()
                slips.append(slip.mirrored() if mirror else slip)
            except NoSurfaceError as error:  # any other failure may hide the weakest surface
                cause = error.text
    weakest = min(slips, key=lambda slip: slip.factor, default=None)
    if weakest is None or math.isinf(weakest.factor):
        raise StabilityError(_NO_DRIVE if weakest else cause)
    return weakest


def _on_surface(method: Method, surface: SlipSurface, columns: Columns, mirror: bool) -> _Attempts:
    """A file does not say which of the two arcs is the active one, so each order that fits is tried."""
    if mirror:
        surface = surface.mirrored()
    swapped = SlipSurface(surface.passive_x, surface.passive_z, surface.active_x, surface.active_z, surface.tangent_z)
    for one in dict.fromkeys((surface, swapped)):
        if one.active_x <= one.passive_x:
            yield partial(evaluate_surface, columns, method, one)


def _searched(method: Method, search: SearchAreas, columns: Columns, mirror: bool) -> _Attempts:
    def weakest(limits: SearchLimits, narrowed: SearchLimits) -> Slip:
        slip = find_weakest(columns, method, narrowed, effort=SEARCH_EFFORT)
        # D-Stability's swarm only starts in its areas. Bishop's grid stays where it is, unless it is free anyway.
        if method == "uplift_van" and _room_to_edge(slip.surface, limits) <= _EDGE_SHARE:
            return follow_downhill(columns, slip, limits)
        return slip

    for reading in search.readings():
        limits = reading.mirrored() if mirror else reading
        if narrowed := _narrowed(limits, method):
            yield partial(weakest, limits, narrowed)


def _narrowed(limits: SearchLimits, method: Method) -> SearchLimits | None:
    """The limits without the entries and exits that their centres rule out; None if no surface can fit."""
    (active_x, active_z), (passive_x, passive_z) = limits.active_centre, limits.passive_centre
    lowest_z = limits.tangent_z[0]
    # An arc reaches no further from its centre than its largest radius.
    entry_from = max(limits.entry_x[0], active_x[0] - (active_z[1] - lowest_z))
    entry_to = min(limits.entry_x[1], active_x[1])
    exit_from = limits.exit_x[0]
    exit_to = min(limits.exit_x[1], passive_x[1] + (passive_z[1] - lowest_z))
    if method == "uplift_van":  # Bishop's circle may leave the ground before its lowest point
        exit_from = max(exit_from, passive_x[0], active_x[0])
    fits = entry_from <= entry_to and exit_from <= exit_to and entry_from < exit_to and active_x[0] <= passive_x[1]
    return replace(limits, entry_x=(entry_from, entry_to), exit_x=(exit_from, exit_to)) if fits else None
