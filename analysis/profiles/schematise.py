"""Drawing up a full profile from a dike in a few numbers. The rules for that are this project's own."""

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.dikes.profile import DITCH_BANK_SLOPE, DikeDesign, Ditch, OuterBerm, Profile, RiverBank, Seepage
from ..ground.lines import MARGIN_M, between, flat, higher_of, level, lower_of, spliced
from ..ground.soils import DIKE_CLAY_POP_KPA, SOILS
from ..mechanisms.overtopping import design_freeboard_m, overtopping_chances
from ..mechanisms.reliability import mechanism_requirements
from .strata import Stratum, sections

_CLAY_CAP_M = 1.0  # the clay that covers a sand core
_DITCH_GAP_M = 0.01  # keeps a ditch's corners clear of the toe and of each other
_WALL_M, _HIGH_M = 1e-3, 1e3  # the run and the rise of a vertical boundary between two soils
_LEAST_FREEBOARD_M = 0.05
_MOST_FREEBOARD_SHARE = 0.9  # of the crest's height above the higher toe


def build_profile(design: DikeDesign, settings: Settings = DEFAULT_SETTINGS) -> Profile:
    """The dike with the usual design soils, and z = 0 at the inner toe. It has yet to be calibrated.

    The river stands as high as it may for overtopping to just meet its requirement.
    """
    shape, marks = design.shape, design.shape.landmarks
    surface = _surface(design)
    sand_top = -design.cover_layer_m - (design.ditch.depth_m if design.ditch else 0.0)
    allowed = mechanism_requirements(design.norm)["GEKB"]
    freeboard = design_freeboard_m(allowed, design.norm.norm_years, design.waves, shape.outer_slope)
    higher_toe_z = max(float(level(surface, marks.outer_toe_m)), 0.0)
    most_freeboard = _MOST_FREEBOARD_SHARE * (shape.dike_height_m - higher_toe_z)
    river_m = shape.dike_height_m - float(np.clip(freeboard, _LEAST_FREEBOARD_M, most_freeboard))
    cover_from_sand_up = (
        (-sand_top * design.lower_share, SOILS[design.lower_soil].weight_below_kn_m3),
        (-sand_top * (1 - design.lower_share), SOILS[design.upper_soil].weight_below_kn_m3),
    )
    berm_m = design.outer_berm.width_m if design.outer_berm else 0.0
    seepage = Seepage(design.aquifer, sand_top, cover_from_sand_up, river_m, -design.polder_depth_m, uncounted_m=berm_m)
    high_water, drawdown = sections(surface, marks, shape.core, _strata(design, surface, sand_top), seepage, settings)
    overtopping = overtopping_chances(allowed, design.waves, shape.outer_slope)
    return Profile(design.name, design.norm, shape.core, marks, high_water, drawdown, seepage, overtopping)


def _surface(design: DikeDesign) -> Floats:
    river_end, toe, crest, *land = design.shape.surface(margin_m=MARGIN_M)
    foreland = _falling_foreland(river_end[0], toe, design.river_bank) if design.river_bank else [river_end]
    berm = _berm_corners(toe, crest, design.outer_berm) if design.outer_berm else []
    surface = np.array([*foreland, toe, *berm, crest, *land])
    return spliced(surface, _ditch_line(design.shape.landmarks.inner_toe_m, design.ditch)) if design.ditch else surface


def _falling_foreland(from_x: float, toe: Floats, bank: RiverBank) -> Floats:
    """The corners of the ground before the outer toe."""
    top = toe - (bank.distance_m, 0.0)
    foot = top - (bank.depth_m * bank.slope, bank.depth_m)
    return between(np.array([foot, top]), from_x, toe[0])[:-1]


def _berm_corners(toe: Floats, crest: Floats, berm: OuterBerm) -> list[Floats]:
    width = np.array([berm.width_m, 0.0])
    edge = toe + berm.level_share * (crest - toe - width)
    return [edge, edge + width]


def _ditch_line(inner_toe_m: float, ditch: Ditch) -> Floats:
    bank_m = ditch.depth_m * DITCH_BANK_SLOPE
    widths_m = [ditch.distance_m + _DITCH_GAP_M, bank_m, max(ditch.bottom_width_m, _DITCH_GAP_M), bank_m]
    return np.column_stack([inner_toe_m + np.cumsum(widths_m), [0, -ditch.depth_m, -ditch.depth_m, 0]])


def _strata(design: DikeDesign, surface: Floats, sand_top: float) -> list[Stratum]:
    strata = [Stratum(SOILS[design.body_soil], surface, DIKE_CLAY_POP_KPA)]
    outer_toe_m = design.shape.landmarks.outer_toe_m
    core_top = _sand_core_top(surface, outer_toe_m) if design.shape.core == "sand" else flat(0.0)
    if design.foreland_soil:
        up_to_toe = np.array([(outer_toe_m - _WALL_M, _HIGH_M), (outer_toe_m, 0.0)])
        strata.append(Stratum(SOILS[design.foreland_soil], higher_of(up_to_toe, core_top), design.pop_kpa))
    if design.shape.core == "sand":
        strata.append(Stratum(SOILS["sand"], core_top))
    return [
        *strata,
        Stratum(SOILS[design.upper_soil], flat(0.0), design.pop_kpa),
        Stratum(SOILS[design.lower_soil], flat(sand_top * (1 - design.lower_share)), design.pop_kpa),
        Stratum(SOILS["sand"], flat(sand_top)),
    ]


def _sand_core_top(surface: Floats, outer_toe_m: float) -> Floats:
    """The core lies under the clay cap and above z = 0. A wall at the outer toe keeps it out of a high foreland."""
    wall = np.array([(outer_toe_m, 0.0), (outer_toe_m + _WALL_M, _HIGH_M)])
    return higher_of(lower_of(surface - (0, _CLAY_CAP_M), wall), flat(0.0))
