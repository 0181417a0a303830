"""Where a pipe, its crater and the part of the dike that must survive lie in the cross-section."""

import math

import numpy as np

from ...datasets.core.records import Core, Floats, Landmarks, Position
from ...datasets.core.settings import Settings
from ..ground.lines import between, level, lower_of, shared_x
from .craters import Crater

_ELLIPSE = np.linspace(0, math.pi, 17)
# Stretched so that the straight pieces lie around the ellipse, and never make the crater smaller than it is.
_ELLIPSE_STRETCH = 1 / math.cos(_ELLIPSE[1] / 2)


def zone_limits_m(marks: Landmarks, settings: Settings) -> dict[Position, tuple[float, float]]:
    """Each position's stretch, from the point that the report computes to its other end."""
    foreland = marks.outer_toe_m - settings.foreland_from_m
    near, far = (marks.inner_toe_m + gap for gap in (settings.near_hinterland_from_m, settings.hinterland_from_m))
    berm = {
        Position.BERM: (marks.berm_start_m, marks.berm_end_m),
        Position.BERM_EDGE: (marks.berm_end_m, marks.inner_toe_m),
    }
    return {
        Position.FORELAND: (foreland, -math.inf),
        Position.OUTER_TOE: (marks.outer_toe_m, foreland),
        Position.OUTER_CREST: (0.0, marks.outer_toe_m),
        Position.INNER_CREST: (marks.inner_crest_m, marks.berm_start_m),
        **(berm if marks.has_berm else {}),
        Position.INNER_TOE: (marks.inner_toe_m, near),
        Position.NEAR_HINTERLAND: (near, far),
        Position.HINTERLAND: (far, math.inf),
    }


def position_at(offset_m: float, marks: Landmarks, settings: Settings) -> Position:
    limits = zone_limits_m(marks, settings)
    if offset_m <= 0:
        return next(position for position, (start, _) in limits.items() if offset_m <= start + 1e-9)
    reached = [position for position, (start, _) in limits.items() if offset_m >= start - 1e-9]
    return max([Position.INNER_CREST, *reached])


def crater_line(surface: Floats, offset_m: float, crater: Crater, settings: Settings) -> Floats:
    """The ground where the crater has lowered it, from rim to rim.

    Half an ellipse hangs from the ground at the pipe. Where the ground is higher, a wall climbs on from its rim.
    """
    rim_level = float(level(surface, offset_m))
    x = offset_m - crater.half_width_m * _ELLIPSE_STRETCH * np.cos(_ELLIPSE)
    z = rim_level - crater.depth_m * _ELLIPSE_STRETCH * np.sin(_ELLIPSE)
    rise = surface[:, 1].max() - rim_level + 1.0
    run = rise / math.tan(math.radians(settings.crater_wall_deg))
    bowl = np.vstack([(x[0] - run, rim_level + rise), np.column_stack([x, z]), (x[-1] + run, rim_level + rise)])
    ground = between(surface, bowl[0, 0], bowl[-1, 0])
    shared = shared_x(bowl, ground)
    cut = np.flatnonzero(level(bowl, shared) < level(ground, shared) - 1e-9)
    return between(lower_of(bowl, ground), float(shared[cut[0] - 1]), float(shared[cut[-1] + 1]))


def zone1_line(surface: Floats, marks: Landmarks, core: Core, settings: Settings) -> Floats:
    """The top of zone 1: the outer slope, a strip of crest, and a slope down to the level of the inner toe."""
    slope = settings.zone1_slope_sand if core == "sand" else settings.zone1_slope_clay
    edge_m = settings.zone1_crest_m
    crest_level = float(level(surface, [0.0, min(edge_m, marks.inner_crest_m)]).max())
    toe_level = float(level(surface, marks.inner_toe_m))
    inner = np.array([(edge_m, crest_level), (edge_m + slope * (crest_level - toe_level), toe_level)])
    return np.vstack([between(surface, marks.outer_toe_m, 0.0), inner])


def zone2_end_m(crater_depth_m: float, settings: Settings) -> float:
    """Where the strip of crest ends that the crater of a pipe in the crest must spare."""
    return settings.zone1_crest_m + settings.zone2_crater_depths * crater_depth_m


def cuts_zone1(hole: Floats, surface: Floats, zone1: Floats) -> bool:
    """Whether a crater line takes soil from zone 1."""
    from_x, to_x = max(hole[0, 0], zone1[0, 0]), min(hole[-1, 0], zone1[-1, 0])
    if from_x >= to_x:
        return False
    soil_top = between(lower_of(surface, zone1), from_x, to_x)
    x = np.union1d(soil_top[:, 0], between(hole, from_x, to_x)[:, 0])
    return bool((level(hole, x) < level(soil_top, x) - 1e-9).any())
