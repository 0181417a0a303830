"""What a failure analysis needs and a .stix file does not state, worked out from its layers and water lines.

Each function adds what it assumed to `notes`.
"""

from dataclasses import replace
from itertools import groupby
from typing import Literal

import numpy as np
import shapely

from ...datasets.core.records import LABELS, Core, Floats, Landmarks
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, Text, translated
from ...datasets.dikes.cross_section import Layer, MohrCoulomb, ReferenceLine, Section, Soil, Stage, State
from ...datasets.dikes.profile import Aquifer, Seepage
from ...datasets.dikes.profile_files import ProfileFile
from ...datasets.stix import Calculation, read_stix
from ..ground.lines import between, flat, level, lower_of
from ..ground.soils import DIKE_CLAY_POP_KPA, is_sand, undrained
from ..ground.water_lines import drawdown_phreatic, fallen_river_m
from ..stability.columns import ground_line

__all__ = [
    "Calculations",
    "core",
    "high_water_section",
    "named_section",
    "read_stix",
    "river",
    "seepage",
    "usual_drawdown",
]

Calculations = tuple[Calculation, ...]

_PROBE_STEP_M = 0.05
_LEAST_AQUIFER_M = 1.0
_SAND_WEIGHT_KN_M3 = 19.0  # a drained soil this heavy, under the hinterland, is taken for sand

_CHOSEN = translated("High water is calculation {name}. Its search areas and forbidden lines are not used.")
_LOADS = translated("Its uniform loads stay in place; remove those that are traffic.")
_SUBSOIL = translated(
    "The aquifer begins at {top} m, under a cover of {weight} kN/m³; river {river} m, polder level {polder} m."
)
_DRAWDOWN = translated(
    "For the outer slope the river falls to {level} m while the dike stays wet, and its clay is undrained."
)
_GIVE = translated("cannot be told from the file; give it in a YAML file beside it")


def named_section(calculations: Calculations, name: str, key: str) -> Section:
    for calculation in calculations:
        if name in (calculation.name, calculation.label):
            if calculation.section is None:
                raise InputError(Text.join(calculation.unsupported, " "), key)
            return calculation.section
    cause = translated("'{name}' is not among: {names}")
    raise InputError(cause.format(name=name, names=", ".join(one.name for one in calculations)), key)


def high_water_section(calculations: Calculations, name: str | None, notes: list[Text]) -> Section:
    """The named calculation, or else the last of those with the highest water. One at lower water never stands in."""

    def water_level(calculation: Calculation) -> tuple[float, bool]:
        level_m = calculation.water_level_m
        return -np.inf if level_m is None else level_m, calculation.section is not None

    if not calculations:
        raise InputError(translated("holds no calculation"))
    name = name or max(reversed(calculations), key=water_level).name
    notes.append(_CHOSEN.format(name=name))
    section = named_section(calculations, name, "calculation")
    if section.stages[-1].phreatic is None:
        raise InputError(translated("has no phreatic line"), name)
    if section.stages[-1].loads:
        notes.append(_LOADS)
    return section


def _phreatic(stage: Stage) -> Floats:
    return flat(-1e3) if stage.phreatic is None else stage.phreatic


def river(section: Section, given: ProfileFile) -> tuple[Literal["left", "right"], float, float]:
    """The side on which the water stands highest, its level there, and its level at the other end."""
    stage = section.stages[-1]
    left, right = level(_phreatic(stage), ground_line(stage)[[0, -1], 0]).tolist()
    if given.river_side is None and abs(left - right) < 0.5:
        raise InputError(_GIVE, "river_side")
    side = given.river_side or ("left" if left > right else "right")
    river_m, inland_m = (left, right) if side == "left" else (right, left)
    return side, river_m if given.river_level_m is None else given.river_level_m, inland_m


def _soils_at(stage: Stage, x: float) -> tuple[Floats, list[Soil]]:
    """Levels from the ground down, and the soil at each."""
    base = min(layer.polygon[:, 1].min() for layer in stage.layers)
    top = float(level(ground_line(stage), x))
    z = np.arange(top - _PROBE_STEP_M / 2, max(base, top - 100), -_PROBE_STEP_M)
    owner = np.full(len(z), -1)
    polygons = [shapely.Polygon(layer.polygon) for layer in stage.layers]
    for number in np.argsort([-polygon.area for polygon in polygons]):
        owner[shapely.intersects_xy(polygons[number], x, z)] = number
    return z[owner >= 0], [stage.layers[number].soil for number in owner[owner >= 0]]


def seepage(section: Section, marks: Landmarks, river_m: float, given: ProfileFile, notes: list[Text]) -> Seepage:
    """The aquifer is the first metre of sand behind the toe."""
    stage, toe_m = section.stages[-1], marks.inner_toe_m
    z, soils = _soils_at(stage, min(toe_m + 2, ground_line(stage)[-1, 0] - 0.01))
    top = given.aquifer_top_m
    if top is None:
        sandy = [
            is_sand(soil) or (isinstance(soil.below, MohrCoulomb) and soil.weight_below_kn_m3 >= _SAND_WEIGHT_KN_M3)
            for soil in soils
        ]
        # Fill at the surface is as heavy as sand, and is no aquifer unless it is named so.
        under_fill = next((place for place, soil in enumerate(soils) if is_sand(soil) or not sandy[place]), len(soils))
        steps = round(_LEAST_AQUIFER_M / _PROBE_STEP_M)
        starts = [place for place in range(under_fill, len(soils) - steps) if all(sandy[place : place + steps])]
        if not starts:
            raise InputError(_GIVE, "aquifer_top_m")
        top = round(float(z[starts[0]]) + _PROBE_STEP_M / 2, 2)
    weights = [
        given.cover_weight_kn_m3 or soil.weight_below_kn_m3 for soil, at in zip(soils, z, strict=True) if at > top
    ]
    weights = weights or [given.cover_weight_kn_m3 or _SAND_WEIGHT_KN_M3]
    cover = tuple((_PROBE_STEP_M * len(list(run)), weight) for weight, run in groupby(weights[::-1]))
    polder = (
        float(between(_phreatic(stage), toe_m, toe_m + 50)[:, 1].min())
        if given.polder_level_m is None
        else given.polder_level_m
    )
    aquifer = given.aquifer or Aquifer()
    if "damping" not in aquifer.model_fields_set and river_m > polder:
        # The file's own head is a lower bound, since it may have been capped at uplift.
        heads = [float(level(line.head, toe_m)) for line in stage.reference_lines if line.head is not None]
        damping = min(1.0, max([aquifer.damping, *((head - polder) / (river_m - polder) for head in heads)]))
        aquifer = aquifer.model_copy(update={"damping": round(damping, 2)})
    notes.append(_SUBSOIL.format(top=top, weight=round(float(np.mean(weights)), 1), river=river_m, polder=polder))
    return Seepage(aquifer, top, cover, river_m, polder)


def core(section: Section, marks: Landmarks, notes: list[Text]) -> Core:
    """Sand if a third or more of the dike under the middle of the crest is."""
    stage = section.stages[-1]
    z, soils = _soils_at(stage, marks.inner_crest_m / 2)
    body = [
        is_sand(soil) for soil, at in zip(soils, z, strict=True) if at > level(ground_line(stage), marks.inner_toe_m)
    ]
    found: Core = "sand" if sum(body) * 3 >= len(body) else "clay"
    notes.append(translated("By its soils' names, the core is {core}.").format(core=LABELS[found]))
    return found


def usual_drawdown(
    section: Section, surface: Floats, marks: Landmarks, seepage: Seepage, settings: Settings, notes: list[Text]
) -> Section:
    fallen, last = fallen_river_m(surface, marks, seepage.river_level_m, settings), section.stages[-1]
    top_of_subsoil = float(level(surface, [marks.outer_toe_m, marks.inner_toe_m]).max())

    def quick(layer: Layer, first: bool) -> Layer:
        if is_sand(layer.soil) or layer.polygon[:, 1].max() < top_of_subsoil + 1 or undrained(layer.soil) == layer.soil:
            return layer
        return Layer(
            layer.polygon, undrained(layer.soil), layer.state or (State("pop", DIKE_CLAY_POP_KPA) if first else None)
        )

    def lowered(line: ReferenceLine) -> ReferenceLine:
        return (
            line
            if line.head is None
            else ReferenceLine(line.line, lower_of(line.head, flat(max(fallen, seepage.polder_level_m))))
        )

    after = replace(
        last.following(),
        phreatic=drawdown_phreatic(surface, marks, _phreatic(last), fallen),
        reference_lines=tuple(map(lowered, last.reference_lines)),
    )
    notes.append(_DRAWDOWN.format(level=round(fallen, 2)))
    stages = enumerate((*section.stages, after))
    return Section(
        tuple(
            replace(stage, layers=tuple(quick(layer, number == 0) for layer in stage.layers))
            for number, stage in stages
        )
    )
