"""A slip, and the safety factor of a given slip surface."""

import math
from dataclasses import dataclass

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.core.text import Text, translated
from ...datasets.dikes.cross_section import Bounds, Method, SlipSurface
from ..ground.lines import level, mirrored, runs_of
from .columns import Columns
from .equilibrium import INADMISSIBLE, NO_SLIP, Scheme, safety_factor
from .slices import workspace

SEARCH_SLICES = 50
FINAL_SLICES = 200

_D_STABILITY_SLICE_M = 0.5
_LINE_POINTS = 120

# Finding where a given surface cuts the ground
_COARSE_SCAN_POINTS = 10_001
_FINE_SCAN_POINTS = 1001
_FREE_END_M = 0.5  # an upright arc may stop this far short of the ground; one that ends deeper has no free end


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
    return slip_of(columns, slip.method, fields, slices, tried=1)


def _ends(columns: Columns, surface: SlipSurface) -> Bounds:
    """Where a surface enters and leaves the ground. If it does so more than once, the largest mass counts."""

    def depth_m(x: Floats) -> Floats:
        return level(columns.table.surface, x) - _base_level(surface, x)

    reach = (
        surface.active_x - surface.active_z + surface.tangent_z,
        surface.passive_x + surface.passive_z - surface.tangent_z,
    )
    x = np.linspace(*overlap(reach, columns.extent), _COARSE_SCAN_POINTS)
    # A search ends where a surface just leaves the ground, which at the corner of a ditch is over less than a step.
    corners_x = columns.table.surface[:, 0]
    x = np.sort(np.append(x, corners_x[(corners_x > x[0]) & (corners_x < x[-1])])) if x[0] < x[-1] else x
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


def slip_of(columns: Columns, method: Method, slip: Floats, slices: int, tried: int) -> Slip:
    """The `Slip` for a surface's fields, free of any search limits. The lowest factor of three slicings counts.

    Fine slices can find that a surface grazes a strong layer, or the air, where a surface just beside it would not. So
    the search's own slices count too. And D-Stability's even slices cut the corner of a steep end, which can lower the
    factor; the model factors rest on those.
    """
    table, bishop = columns.table, method == "bishop"
    entry_x, active_x, active_r, passive_x, passive_r, tangent_z, exit_x = slip.tolist()
    even_slices = min(max(math.ceil((exit_x - entry_x) / _D_STABILITY_SLICE_M), SEARCH_SLICES), FINAL_SLICES)
    schemes = Scheme(bishop, slices), Scheme(bishop, SEARCH_SLICES), Scheme(bishop, even_slices, even_widths=True)
    work = workspace(table, max(slices, FINAL_SLICES))
    factors = [safety_factor(table, slip, scheme, work) for scheme in schemes]
    factor = min(factors)
    if factor >= INADMISSIBLE or any(map(math.isnan, factors)):
        raise StabilityError(translated("no equilibrium was found on the slip surface"))
    surface = SlipSurface(active_x, tangent_z + active_r, passive_x, tangent_z + passive_r, tangent_z)
    return Slip(method, factor if factor < NO_SLIP else math.inf, surface, entry_x, exit_x, tried)


def overlap(bounds: Bounds, outer: Bounds) -> Bounds:
    return max(bounds[0], outer[0]), min(bounds[1], outer[1])
