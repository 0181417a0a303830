"""What a failure analysis needs and a .stix file does not state, worked out from its layers and water lines.

The rules are this project's own. A value that is `given` in the YAML file beside it always goes first.
Each function adds what it assumed to `notes`, and raises `InputError` where the file does not tell enough.
"""

from collections.abc import Sequence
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
from ...datasets.stix import Calculation
from ..ground.lines import between, flat, level, lower_of
from ..ground.soils import DIKE_CLAY_POP_KPA, is_sand, undrained
from ..ground.water_lines import drawdown_phreatic, fallen_river_m
from ..stability.calculations import above_stored, recalculate
from ..stability.columns import ground_line

Calculations = tuple[Calculation, ...]

_PROBE_STEP_M = 0.05  # the soil on a vertical is sampled at this interval
_PROBE_DEPTH_M = 100
_PROBE_BEHIND_TOE_M = 2
_PROBE_WITHIN_END_M = 0.01
_POLDER_REACH_M = 50  # the polder level is the lowest water within this distance of the inner toe
_LEAST_RIVER_RISE_M = 0.5  # a smaller difference between the two ends does not tell where the river is
_BODY_ABOVE_TOES_M = 1  # a layer that reaches this far above both toes is part of the dike's body
_DRY_LEVEL_M = -1e3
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
_NOT_REPEATED = translated("the file's stored result cannot be repeated ({why})")
_GIVE = translated("cannot be told from the file; give it in a YAML file beside it")


def named_section(calculations: Calculations, name: str, key: str) -> Section:
    """The section of the calculation with this name or label. `key` is the YAML key that an error points to."""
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


def disagreement(calculations: Calculations, sections: Sequence[Section]) -> Text | None:
    """Why the engine cannot be trusted on one of these sections: it does not bear out the file's stored result."""
    for calculation in calculations:
        if calculation.stored_surface and any(calculation.section is section for section in sections):
            ours = recalculate(calculation, surface="stored")
            if ours.factor is None and calculation.stored_factor and not calculation.unsupported:
                return _NOT_REPEATED.format(why=Text.join(ours.warnings, "; "))
            if doubt := above_stored(ours.factor, calculation.stored_factor):
                return doubt
    return None


def _phreatic(stage: Stage) -> Floats:
    return flat(_DRY_LEVEL_M) if stage.phreatic is None else stage.phreatic


def river(section: Section, given: ProfileFile) -> tuple[Literal["left", "right"], float, float]:
    """The side on which the water stands highest, its level there, and its level at the other end."""
    stage = section.stages[-1]
    left, right = level(_phreatic(stage), ground_line(stage)[[0, -1], 0]).tolist()
    if given.river_side is None and abs(left - right) < _LEAST_RIVER_RISE_M:
        raise InputError(_GIVE, "river_side")
    side = given.river_side or ("left" if left > right else "right")
    river_m, inland_m = (left, right) if side == "left" else (right, left)
    if given.river_level_m is not None:
        river_m = given.river_level_m
    return side, river_m, inland_m


def _soils_at(stage: Stage, x: float) -> tuple[Floats, list[Soil]]:
    """Levels from the ground down, and the soil at each."""
    base = min(layer.polygon[:, 1].min() for layer in stage.layers)
    top = float(level(ground_line(stage), x))
    z = np.arange(top - _PROBE_STEP_M / 2, max(base, top - _PROBE_DEPTH_M), -_PROBE_STEP_M)
    owner = np.full(len(z), -1)
    polygons = [shapely.Polygon(layer.polygon) for layer in stage.layers]
    # From large to small, so that a polygon that lies inside another wins.
    for number in np.argsort([-polygon.area for polygon in polygons]):
        owner[shapely.intersects_xy(polygons[number], x, z)] = number
    return z[owner >= 0], [stage.layers[number].soil for number in owner[owner >= 0]]


def seepage(section: Section, marks: Landmarks, river_m: float, given: ProfileFile, notes: list[Text]) -> Seepage:
    """The input for piping, from the soils and the water just behind the inner toe."""
    stage, toe_m = section.stages[-1], marks.inner_toe_m
    z, soils = _soils_at(stage, min(toe_m + _PROBE_BEHIND_TOE_M, ground_line(stage)[-1, 0] - _PROBE_WITHIN_END_M))
    top_m = _aquifer_top_m(z, soils) if given.aquifer_top_m is None else given.aquifer_top_m
    weights = [
        given.cover_weight_kn_m3 or soil.weight_below_kn_m3 for soil, at in zip(soils, z, strict=True) if at > top_m
    ]
    if not weights:  # the sand lies bare
        weights = [given.cover_weight_kn_m3 or _SAND_WEIGHT_KN_M3]
    cover = tuple((_PROBE_STEP_M * len(list(run)), weight) for weight, run in groupby(reversed(weights)))
    polder_m = given.polder_level_m
    if polder_m is None:
        polder_m = float(between(_phreatic(stage), toe_m, toe_m + _POLDER_REACH_M)[:, 1].min())
    aquifer = given.aquifer or Aquifer()
    if "damping" not in aquifer.model_fields_set and river_m > polder_m:
        # The file's own head is a lower bound, since it may have been capped at uplift.
        heads_m = [float(level(line.head, toe_m)) for line in stage.reference_lines if line.head is not None]
        dampings = [(head_m - polder_m) / (river_m - polder_m) for head_m in heads_m]
        damping = min(1.0, max([aquifer.damping, *dampings]))
        aquifer = aquifer.model_copy(update={"damping": round(damping, 2)})
    notes.append(_SUBSOIL.format(top=top_m, weight=round(float(np.mean(weights)), 1), river=river_m, polder=polder_m))
    return Seepage(aquifer, top_m, cover, river_m, polder_m)


def _aquifer_top_m(z: Floats, soils: list[Soil]) -> float:
    """The top of the first whole metre of sand, among soils that were sampled from the ground down."""
    sandy = [
        is_sand(soil) or (isinstance(soil.below, MohrCoulomb) and soil.weight_below_kn_m3 >= _SAND_WEIGHT_KN_M3)
        for soil in soils
    ]
    # Fill at the surface is as heavy as sand, and is no aquifer unless it is named so.
    under_fill = next((place for place, soil in enumerate(soils) if is_sand(soil) or not sandy[place]), len(soils))
    steps = round(_LEAST_AQUIFER_M / _PROBE_STEP_M)
    for place in range(under_fill, len(soils) - steps):
        if all(sandy[place : place + steps]):
            return round(float(z[place]) + _PROBE_STEP_M / 2, 2)
    raise InputError(_GIVE, "aquifer_top_m")


def core(section: Section, marks: Landmarks, notes: list[Text]) -> Core:
    """Sand if a third or more of the dike under the middle of the crest is."""
    stage = section.stages[-1]
    z, soils = _soils_at(stage, marks.inner_crest_m / 2)
    toe_z = level(ground_line(stage), marks.inner_toe_m)
    body_is_sand = [is_sand(soil) for soil, at in zip(soils, z, strict=True) if at > toe_z]
    found: Core = "sand" if sum(body_is_sand) * 3 >= len(body_is_sand) else "clay"
    notes.append(translated("By its soils' names, the core is {core}.").format(core=LABELS[found]))
    return found


def usual_drawdown(
    section: Section, surface: Floats, marks: Landmarks, seepage: Seepage, settings: Settings, notes: list[Text]
) -> Section:
    """The high-water section with one more stage, in which the river has fallen. The dike's clay is undrained."""
    last = section.stages[-1]
    fallen_m = fallen_river_m(surface, marks, seepage.river_level_m, settings)
    # A slope can run on down to the river's bed, which never falls dry. An earlier stage tells the usual level.
    usual_m = min(float(level(_phreatic(stage), surface[0, 0])) for stage in section.stages)
    if usual_m < seepage.river_level_m - _LEAST_RIVER_RISE_M:
        fallen_m = max(fallen_m, usual_m)
    highest_head = flat(max(fallen_m, seepage.polder_level_m))
    body_z = float(level(surface, [marks.outer_toe_m, marks.inner_toe_m]).max()) + _BODY_ABOVE_TOES_M

    def lowered(line: ReferenceLine) -> ReferenceLine:
        return line if line.head is None else ReferenceLine(line.line, lower_of(line.head, highest_head))

    after = replace(
        last.following(),
        phreatic=drawdown_phreatic(surface, marks, _phreatic(last), fallen_m),
        reference_lines=tuple(map(lowered, last.reference_lines)),
    )
    notes.append(_DRAWDOWN.format(level=round(fallen_m, 2)))
    first, *later = *section.stages, after
    # Only the first stage gets a state; the later ones inherit its yield stress.
    stages = [_with_undrained_body(first, body_z, State("pop", DIKE_CLAY_POP_KPA))]
    stages += [_with_undrained_body(stage, body_z, None) for stage in later]
    return Section(tuple(stages))


def _with_undrained_body(stage: Stage, body_z: float, default_state: State | None) -> Stage:
    """The stage with undrained clay in the layers that reach up to `body_z`."""

    def changed(layer: Layer) -> Layer:
        if is_sand(layer.soil) or layer.polygon[:, 1].max() < body_z or undrained(layer.soil) == layer.soil:
            return layer
        return Layer(layer.polygon, undrained(layer.soil), layer.state or default_state)

    return replace(stage, layers=tuple(map(changed, stage.layers)))
