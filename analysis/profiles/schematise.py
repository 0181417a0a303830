"""Drawing up a full profile from a dike in a few numbers."""

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.dikes.profile import DikeDesign, Profile, Seepage
from ..ground.lines import MARGIN_M, flat, higher_of, level, lower_of, spliced
from ..ground.soils import DIKE_CLAY_POP_KPA, SOILS
from ..mechanisms.overtopping import design_freeboard_m, overtopping_chances
from ..mechanisms.reliability import mechanism_requirements
from .strata import Stratum, sections

_CLAY_CAP_M = 1.0  # the clay that covers a sand core
_DITCH_BANK_SLOPE = 1.5


def build_profile(design: DikeDesign, settings: Settings = DEFAULT_SETTINGS) -> Profile:
    """The dike with the usual design soils, as high as overtopping asks; z = 0 at the inner toe."""
    shape, marks = design.shape, design.shape.landmarks
    surface = _surface(design)
    sand_top = -design.cover_layer_m - (design.ditch.depth_m if design.ditch else 0.0)
    allowed = mechanism_requirements(design.norm)["GEKB"]
    freeboard = design_freeboard_m(allowed, design.norm.norm_years, design.waves, shape.outer_slope)
    lowest_river = max(float(level(surface, marks.outer_toe_m)), 0.0)
    river = shape.dike_height_m - float(np.clip(freeboard, 0.05, 0.9 * (shape.dike_height_m - lowest_river)))
    upper, lower = (SOILS[name].weight_below_kn_m3 for name in (design.upper_soil, design.lower_soil))
    cover = (-sand_top * design.lower_share, lower), (-sand_top * (1 - design.lower_share), upper)
    seepage = Seepage(design.aquifer, sand_top, cover, river, -design.polder_depth_m)
    high_water, drawdown = sections(surface, marks, shape.core, _strata(design, surface, sand_top), seepage, settings)
    overtopping = overtopping_chances(allowed, design.waves, shape.outer_slope)
    return Profile(design.name, design.norm, shape.core, marks, high_water, drawdown, seepage, overtopping)


def _surface(design: DikeDesign) -> Floats:
    surface, ditch = design.shape.surface(margin_m=MARGIN_M), design.ditch
    if ditch is None:
        return surface
    bank_m = ditch.depth_m * _DITCH_BANK_SLOPE
    x = design.shape.landmarks.inner_toe_m + np.cumsum([ditch.distance_m + 0.01, bank_m, ditch.bottom_width_m, bank_m])
    return spliced(surface, np.column_stack([x, [0, -ditch.depth_m, -ditch.depth_m, 0]]))


def _strata(design: DikeDesign, surface: Floats, sand_top: float) -> list[Stratum]:
    outer_toe_m, pop_kpa = design.shape.landmarks.outer_toe_m, design.pop_kpa
    within_dike = np.array([(outer_toe_m, 0.0), (outer_toe_m + 1e-3, 1e3)])
    core = Stratum(SOILS["sand"], higher_of(lower_of(surface - (0, _CLAY_CAP_M), within_dike), flat(0.0)))
    return [
        Stratum(SOILS[design.body_soil], surface, DIKE_CLAY_POP_KPA),
        *([core] if design.shape.core == "sand" else []),
        Stratum(SOILS[design.upper_soil], flat(0.0), pop_kpa),
        Stratum(SOILS[design.lower_soil], flat(sand_top * (1 - design.lower_share)), pop_kpa),
        Stratum(SOILS["sand"], flat(sand_top)),
    ]
