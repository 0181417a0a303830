"""Stages for a dike that is given as a ground line and a stack of soils. The rules are this project's own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...datasets.core.records import Core, Floats, Landmarks
from ...datasets.core.settings import Settings
from ...datasets.dikes.cross_section import WATER_WEIGHT_KN_M3, Layer, ReferenceLine, Section, Soil, Stage, State
from ...datasets.dikes.profile import Seepage
from ..ground.lines import between, flat, higher_of, level, lower_of, simplified
from ..ground.soils import is_sand, undrained
from ..ground.water_lines import daily_phreatic, design_phreatic, drawdown_phreatic, fallen_river_m
from ..mechanisms.piping import aquifer_head_m

_SAND_DEPTH_M = 12.0  # no slip surface reaches deeper into the sand
_RAIN_MOUND_SHARE = 0.25  # of the dike's height
_HEAD_SAMPLES = 12  # along the hinterland, besides the ground's own corners
# SHANSEP strength rises so steeply from zero that the last rounding error would decide what a lifted cover bears.
_PAST_UPLIFT_M = 0.002
_UNDER_GROUND_M = 1e-3  # where the sand lies bare, its reference line stays this far under the ground
_LEAST_THICKNESS_M = 1e-5
_STRAIGHT_M = 1e-6  # a corner that stands out less is dropped


@dataclass(frozen=True, eq=False)
class Stratum:
    """The soil from this line, or from the ground where that is lower, down to the next stratum."""

    soil: Soil
    top: Floats
    pop_kpa: float | None = None


def sections(
    surface: Floats, marks: Landmarks, core: Core, strata: Sequence[Stratum], seepage: Seepage, settings: Settings
) -> tuple[Section, Section]:
    """The sections for high water and for drawdown, each with a usual day as its first stage.

    The first stratum is the dike's body, and the last is the aquifer.
    """
    river_m, polder_m = seepage.river_level_m, seepage.polder_level_m
    foreland_z, crest_z, toe_z = level(surface, [marks.outer_toe_m, 0.0, marks.inner_toe_m]).tolist()
    tops = _tops(surface, strata, seepage.aquifer_top_m)
    layers = _layers(strata, tops)
    body, *subsoil = strata
    if not is_sand(body.soil):
        body = replace(body, soil=undrained(body.soil))
    drawdown_layers = _layers([body, *subsoil], tops)

    def stage(phreatic: Floats, head: Floats) -> Stage:
        """The head runs from the phreatic line at the foot of the dike to that of the sand at its top."""
        on_sand = lower_of(surface - (0, _UNDER_GROUND_M), flat(seepage.aquifer_top_m))
        return Stage(layers, phreatic, (ReferenceLine(lower_of(surface, flat(toe_z))), ReferenceLine(on_sand, head)))

    def straight_head(outside_m: float) -> Floats:
        return np.array([(marks.outer_toe_m, outside_m), (marks.inner_toe_m, polder_m)])

    usual_river_m = polder_m + min(foreland_z - toe_z, 0.0)
    mound_m = _RAIN_MOUND_SHARE * (crest_z - toe_z) if core == "clay" else 0.0
    daily_line = lower_of(daily_phreatic(marks, usual_river_m, polder_m, mound_m), higher_of(surface, flat(polder_m)))
    daily = stage(daily_line, straight_head(usual_river_m))

    design_line = design_phreatic(surface, marks, core, river_m, polder_m, settings)
    high = stage(design_line, _capped_head(surface, marks, strata, tops, seepage, settings))
    high_water = Section((daily, high.following()))

    fallen_m = fallen_river_m(surface, marks, river_m, settings)
    fallen = stage(drawdown_phreatic(surface, marks, design_line, fallen_m), straight_head(fallen_m))
    drawdown = Section((replace(daily, layers=drawdown_layers), replace(fallen, layers=drawdown_layers).following()))
    return high_water, drawdown


def _tops(surface: Floats, strata: Sequence[Stratum], aquifer_top_m: float) -> list[Floats]:
    """The top of each stratum, cut off by the ground, and then the base of the last."""
    base = flat(min(aquifer_top_m, surface[:, 1].min()) - _SAND_DEPTH_M)
    lines = [stratum.top for stratum in strata] + [base]
    from_x, to_x = surface[0, 0], surface[-1, 0]
    return [simplified(between(lower_of(line, surface), from_x, to_x), _STRAIGHT_M) for line in lines]


def _layers(strata: Sequence[Stratum], tops: Sequence[Floats]) -> tuple[Layer, ...]:
    polygons = map(_polygon, tops[:-1], tops[1:])
    return tuple(
        Layer(polygon, stratum.soil, None if stratum.pop_kpa is None else State("pop", stratum.pop_kpa))
        for stratum, polygon in zip(strata, polygons, strict=True)
        if polygon is not None
    )


def _polygon(top: Floats, bottom: Floats) -> Floats | None:
    """The outline of the soil between two lines, or None if there is none."""
    x = np.union1d(top[:, 0], bottom[:, 0])
    thick = np.flatnonzero(level(top, x) - level(bottom, x) > _LEAST_THICKNESS_M)
    if not len(thick):
        return None
    ends = float(x[max(thick[0] - 1, 0)]), float(x[min(thick[-1] + 1, len(x) - 1)])
    return np.vstack([between(top, *ends), between(bottom, *ends)[::-1]])


def _capped_head(
    surface: Floats,
    marks: Landmarks,
    strata: Sequence[Stratum],
    tops: Sequence[Floats],
    seepage: Seepage,
    settings: Settings,
) -> Floats:
    """The head in the sand, which cannot exceed the weight of the cover; under the dike it runs straight."""
    land = between(surface, marks.inner_toe_m, surface[-1, 0])
    x = np.union1d(land[:, 0], np.linspace(land[0, 0], land[-1, 0], _HEAD_SAMPLES))
    levels = np.array([level(top, x) for top in tops[:-1]])  # a row for the top of each stratum
    ground_z, sand_z = levels[0], levels[-1]
    cover_weights_kn_m3 = np.array([stratum.soil.weight_below_kn_m3 for stratum in strata[:-1]])
    cover_kpa = cover_weights_kn_m3 @ -np.diff(levels, axis=0)
    ditch_water_m = np.maximum(seepage.polder_level_m - ground_z, 0)
    uplift_head_m = sand_z + cover_kpa / WATER_WEIGHT_KN_M3 + ditch_water_m + _PAST_UPLIFT_M
    head = lower_of(np.column_stack([x, aquifer_head_m(seepage, marks, x)]), np.column_stack([x, uplift_head_m]))
    if settings.head_dies_away:
        head = _dying_away(head, seepage)
    return simplified(np.vstack([(marks.outer_toe_m, seepage.river_level_m), head]), _STRAIGHT_M)


def _dying_away(head: Floats, seepage: Seepage) -> Floats:
    """The head line of a sand that has lost its excess head where it was capped, and so never gets it back.

    Behind each point, the head above the polder level is at most that point's, less what the leakage length takes.
    """
    x, excess_m = head[:, 0], head[:, 1] - seepage.polder_level_m
    leakage_length_m = seepage.aquifer.leakage_length_m
    for point in range(1, len(x)):
        left_m = max(excess_m[point - 1], 0.0) * math.exp((x[point - 1] - x[point]) / leakage_length_m)
        excess_m[point] = min(excess_m[point], left_m)
    return np.column_stack([x, seepage.polder_level_m + excess_m])
