"""Stages for a dike that is given as a ground line and a stack of soils."""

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


@dataclass(frozen=True, eq=False)
class Stratum:
    """The soil from this line, or from the ground where that is lower, down to the next stratum."""

    soil: Soil
    top: Floats
    pop_kpa: float | None = None


def sections(
    surface: Floats, marks: Landmarks, core: Core, strata: Sequence[Stratum], seepage: Seepage, settings: Settings
) -> tuple[Section, Section]:
    """The sections for high water and for drawdown. The first stratum is the dike's body, the last the aquifer."""
    river, polder = seepage.river_level_m, seepage.polder_level_m
    foreland, crest, toe = level(surface, [marks.outer_toe_m, 0.0, marks.inner_toe_m]).tolist()
    tops = [*(stratum.top for stratum in strata), flat(min(seepage.aquifer_top_m, surface[:, 1].min()) - _SAND_DEPTH_M)]
    tops = [simplified(between(lower_of(top, surface), surface[0, 0], surface[-1, 0]), 1e-6) for top in tops]
    body = strata[0].soil
    layers = _layers(strata, tops)
    quick = _layers([replace(strata[0], soil=body if is_sand(body) else undrained(body)), *strata[1:]], tops)

    def stage(phreatic: Floats, head: Floats) -> Stage:
        """The head runs from the phreatic line at the foot of the dike to that of the sand at its top."""
        on_sand = lower_of(surface - (0, 1e-3), flat(seepage.aquifer_top_m))
        return Stage(layers, phreatic, (ReferenceLine(lower_of(surface, flat(toe))), ReferenceLine(on_sand, head)))

    def sloping(river_m: float) -> Floats:
        return np.array([(marks.outer_toe_m, river_m), (marks.inner_toe_m, polder)])

    usual_river = polder + min(foreland - toe, 0.0)
    mound = _RAIN_MOUND_SHARE * (crest - toe) if core == "clay" else 0.0
    daily_line = lower_of(daily_phreatic(marks, usual_river, polder, mound), higher_of(surface, flat(polder)))
    daily = stage(daily_line, sloping(usual_river))
    design_line = design_phreatic(surface, marks, core, river, polder, settings)
    high = stage(design_line, _capped_head(surface, marks, strata, tops, seepage))
    fallen = fallen_river_m(surface, marks, river, settings)
    after = stage(drawdown_phreatic(surface, marks, design_line, fallen), sloping(fallen))
    return Section((daily, high.following())), Section(
        (replace(daily, layers=quick), replace(after, layers=quick).following())
    )


def _layers(strata: Sequence[Stratum], tops: Sequence[Floats]) -> tuple[Layer, ...]:
    polygons = map(_polygon, tops[:-1], tops[1:])
    return tuple(
        Layer(polygon, stratum.soil, None if stratum.pop_kpa is None else State("pop", stratum.pop_kpa))
        for stratum, polygon in zip(strata, polygons, strict=True)
        if polygon is not None
    )


def _polygon(top: Floats, bottom: Floats) -> Floats | None:
    x = np.union1d(top[:, 0], bottom[:, 0])
    thick = np.flatnonzero(level(top, x) - level(bottom, x) > 1e-5)
    if not len(thick):
        return None
    ends = float(x[max(thick[0] - 1, 0)]), float(x[min(thick[-1] + 1, len(x) - 1)])
    return np.vstack([between(top, *ends), between(bottom, *ends)[::-1]])


def _capped_head(
    surface: Floats, marks: Landmarks, strata: Sequence[Stratum], tops: Sequence[Floats], seepage: Seepage
) -> Floats:
    """The head in the sand, which cannot exceed the weight of the cover; under the dike it runs straight."""
    land = between(surface, marks.inner_toe_m, surface[-1, 0])
    x = np.union1d(land[:, 0], np.linspace(land[0, 0], land[-1, 0], 12))
    levels = np.array([level(top, x) for top in tops[:-1]])
    weight = np.array([stratum.soil.weight_below_kn_m3 for stratum in strata[:-1]]) @ -np.diff(levels, axis=0)
    lifts_at = levels[-1] + weight / WATER_WEIGHT_KN_M3 + np.maximum(seepage.polder_level_m - levels[0], 0)
    # SHANSEP strength rises so steeply from zero that the last rounding error would decide what a lifted cover bears.
    lifts_at += 0.002
    head = lower_of(np.column_stack([x, aquifer_head_m(seepage, marks, x)]), np.column_stack([x, lifts_at]))
    return simplified(np.vstack([(marks.outer_toe_m, seepage.river_level_m), head]), 1e-6)
