"""Where a pipe, its crater and the part of the dike that must survive lie in the cross-section.

Sections are those of Deltares 11205513-002 (2020). The sizes of the zones are this project's own, and are `Settings`.
Throughout, x and `offset_m` count from the outer crest line toward the land, and `surface` is the ground line.
"""

import math

import numpy as np

from ...datasets.core.records import Core, Floats, Landmarks, Position
from ...datasets.core.settings import Settings
from ..ground.lines import between, level, line_through, lower_of, merged, shared_x
from .craters import Crater

_ELLIPSE_PIECES = 16
_ELLIPSE_ANGLES = np.linspace(0, math.pi, _ELLIPSE_PIECES + 1)
# Stretched so that the straight pieces lie around the ellipse, and never make the crater smaller than it is.
_ELLIPSE_STRETCH = 1 / math.cos(math.pi / _ELLIPSE_PIECES / 2)
_WALL_ABOVE_GROUND_M = 1.0  # a crater's wall is drawn to this far above the highest ground, and then cut off
ROUNDING_M = 1e-9


def zone_limits_m(marks: Landmarks, settings: Settings) -> dict[Position, tuple[float, float]]:
    """Each position's stretch of x, from the point that the report computes (section 2.4) to its other end.

    On the river's side that end is the lower x. A dike without a berm lacks the berm's two positions.
    """
    foreland_m = marks.outer_toe_m - settings.foreland_from_m
    near_hinterland_m = marks.inner_toe_m + settings.near_hinterland_from_m
    hinterland_m = marks.inner_toe_m + settings.hinterland_from_m
    limits = {
        Position.FORELAND: (foreland_m, -math.inf),
        Position.OUTER_TOE: (marks.outer_toe_m, foreland_m),
        Position.OUTER_CREST: (0.0, marks.outer_toe_m),
        Position.INNER_CREST: (marks.inner_crest_m, marks.berm_start_m),
        Position.BERM: (marks.berm_start_m, marks.berm_end_m),
        Position.BERM_EDGE: (marks.berm_end_m, marks.inner_toe_m),
        Position.INNER_TOE: (marks.inner_toe_m, near_hinterland_m),
        Position.NEAR_HINTERLAND: (near_hinterland_m, hinterland_m),
        Position.HINTERLAND: (hinterland_m, math.inf),
    }
    if not marks.has_berm:
        del limits[Position.BERM], limits[Position.BERM_EDGE]
    return limits


def position_at(offset_m: float, marks: Landmarks, settings: Settings) -> Position:
    """The position of a pipe at this offset.

    A limit belongs to the position that starts there, and the crest itself to `INNER_CREST`.
    """
    limits = zone_limits_m(marks, settings)
    if offset_m <= 0:
        return next(position for position, (start_m, _) in limits.items() if offset_m <= start_m + ROUNDING_M)
    reached = [position for position, (start_m, _) in limits.items() if offset_m >= start_m - ROUNDING_M]
    return max([Position.INNER_CREST, *reached])


def crater_line(surface: Floats, offset_m: float, crater: Crater, settings: Settings) -> Floats:
    """The ground where the crater of a pipe at `offset_m` has lowered it, from rim to rim (section 2.2.5).

    Half an ellipse hangs from the ground at the pipe. Where the ground is higher, a wall climbs on from its rim.
    """
    rim_z = float(level(surface, offset_m))
    x = offset_m - crater.half_width_m * _ELLIPSE_STRETCH * np.cos(_ELLIPSE_ANGLES)
    z = rim_z - crater.depth_m * _ELLIPSE_STRETCH * np.sin(_ELLIPSE_ANGLES)
    wall_rise_m = surface[:, 1].max() - rim_z + _WALL_ABOVE_GROUND_M
    wall_run_m = wall_rise_m / math.tan(math.radians(settings.crater_wall_deg))
    wall_top_z = rim_z + wall_rise_m
    bowl_x = np.concatenate(((x[0] - wall_run_m,), x, (x[-1] + wall_run_m,)))
    bowl = line_through(bowl_x, np.concatenate(((wall_top_z,), z, (wall_top_z,))))

    ground = between(surface, bowl[0, 0], bowl[-1, 0])
    corners_x = shared_x(bowl, ground)
    bowl_z, ground_z = level(bowl, corners_x), level(ground, corners_x)
    [lowered] = (bowl_z < ground_z - ROUNDING_M).nonzero()
    # The rims are the corners just outside those that were lowered.
    return line_through(corners_x, np.minimum(bowl_z, ground_z))[lowered[0] - 1 : lowered[-1] + 2]


def distance_to_toe_m(offset_m: float, hole: Floats, marks: Landmarks) -> float:
    """How far a crater's near rim stays from the toe on its own side. It is negative if the crater passes that toe."""
    return float(hole[0, 0] - marks.inner_toe_m if offset_m > 0 else marks.outer_toe_m - hole[-1, 0])


def strips_grass(offset_m: float, hole: Floats, marks: Landmarks, settings: Settings) -> bool:
    """Whether a crater damages the grass between the crest and the toe on its side (sections 2.3.2 and 2.3.3).

    The report judges this by the pipe's position. It is the crater's reach that does it, from any position.
    """
    if settings.grass_by_reach:
        return distance_to_toe_m(offset_m, hole, marks) <= settings.grass_margin_m
    return Position.OUTER_TOE <= position_at(offset_m, marks, settings) <= Position.INNER_TOE


def zone1_line(surface: Floats, marks: Landmarks, core: Core, settings: Settings) -> Floats:
    """The top of zone 1, the part of the dike that must survive (section 2.3.4.1).

    It is the outer slope, a strip of crest, and a slope down to the level of the inner toe that depends on the core.
    """
    slope = settings.zone1_slope_sand if core == "sand" else settings.zone1_slope_clay
    edge_m = settings.zone1_crest_m
    crest_z = float(level(surface, [0.0, min(edge_m, marks.inner_crest_m)]).max())
    toe_z = float(level(surface, marks.inner_toe_m))
    inner_slope = np.array([(edge_m, crest_z), (edge_m + slope * (crest_z - toe_z), toe_z)])
    return np.vstack([between(surface, marks.outer_toe_m, 0.0), inner_slope])


def zone2_end_m(crater_depth_m: float, settings: Settings) -> float:
    """The x at which zone 2 ends: the strip that the crater of a pipe in the crest must spare too (section 2.3.6)."""
    return settings.zone1_crest_m + settings.zone2_crater_depths * crater_depth_m


def cuts_zone1(hole: Floats, surface: Floats, zone1: Floats) -> bool:
    """Whether `hole`, a `crater_line`, takes soil from under the line `zone1`."""
    from_x, to_x = max(hole[0, 0], zone1[0, 0]), min(hole[-1, 0], zone1[-1, 0])
    if from_x >= to_x:
        return False
    soil_top = between(lower_of(surface, zone1), from_x, to_x)
    x = merged(soil_top[:, 0], between(hole, from_x, to_x)[:, 0])
    return bool((level(hole, x) < level(soil_top, x) - ROUNDING_M).any())
