"""Users' own dikes: a .stix file or a YAML profile, completed with stated defaults."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from ...datasets.core.records import Core, Floats, Landmarks
from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.core.text import InputError, Text, translated
from ...datasets.dikes.cross_section import Section
from ...datasets.dikes.profile import Aquifer, Norm, Overtopping, Profile, Seepage, Waves
from ...datasets.dikes.profile_files import Points, ProfileFile, profile_paths, read_profile_file
from ...datasets.dikes.survey_profiles import with_survey
from ...datasets.dikes.surveys import read_surveys
from ...datasets.dikes.water_levels import WaterLevels, read_water_levels
from ..ground.landmarks import find_landmarks
from ..ground.lines import MARGIN_M, between, flat, level, mirrored
from ..ground.soils import SOILS, is_sand
from ..mechanisms.overtopping import chances_at_freeboard
from ..stability.columns import ground_line
from . import stix_profiles
from .level_tables import chances_from_levels, river_level_m
from .strata import Stratum, sections

_Assumed = Literal["norm", "overtopping", "aquifer"]

STRICT_NORM_YEARS = 100_000.0  # the strictest norm along the rivers

_NO_NORM = translated("No norm is given; 1/{norm} is assumed.")
_TABLE_NORM = translated("The norm of 1/{norm} is the pipe table's.")
_OTHER_LEVEL = translated(
    "river_level_m ({given} m) serves piping and overtopping; the inner slope keeps the file's water, at {own} m."
)
_TABLE_SAND = translated("The table's sand core sets zone 1.")
_TABLE_WAVES = translated(
    "Overtopping takes the table's waves instead, which are worse: {height} m, with a decimation height of {step} m."
)
_HIGHER_WAVES = translated("The pipe table's waves are higher, and count.")
_NO_WAVES = translated(
    "Overtopping assumes waves of {height} m, a decimation height of {step} m, and a river level as rare as the norm."
)
_NO_AQUIFER = translated(
    "Piping assumes {thickness} m of sand, a permeability of {k} m/s, a d70 of {d70} mm and a damping of {damping}."
)
_POINTS = translated(
    "The river is on the {side}. Offsets count from x = {origin} m in the file. Check the crest, berm and toes."
)
_SIDES = {"left": translated("left"), "right": translated("right")}
_NEEDS = translated("is needed where no .stix file has this name")
_LOW_RIVER = translated("the river must stand above both toes and the polder, and under the crest")


def read_profiles(paths: Iterable[Path | str], settings: Settings = DEFAULT_SETTINGS) -> list[Profile]:
    """The dikes in these .stix files, YAML profiles and folders, as they are."""
    profiles: dict[str, Profile] = {}
    surveys = cache(read_surveys)  # many profiles share one file
    for path in profile_paths(paths):
        given = read_profile_file(path)
        try:
            given, notes = with_survey(given, given.name or path.stem, surveys)
            levels = read_water_levels(given.water_levels) if given.water_levels else None
        except InputError as error:
            raise InputError(error.text, path) from error
        profile = _Source(path, given, levels, settings, notes).profile()
        if profiles.setdefault(profile.name.casefold(), profile) is not profile:
            raise InputError(
                translated("another profile is also named {name}").format(name=profile.name),
                path,
            )
    return list(profiles.values())


@dataclass(frozen=True, eq=False)
class _Source:
    """All that a profile is made from."""

    path: Path
    given: ProfileFile
    levels: WaterLevels | None
    settings: Settings
    notes: Sequence[Text]

    def profile(self) -> Profile:
        path, given, levels, notes = self.path, self.given, self.levels, []
        calculations = stix_profiles.read_stix(path) if path.suffix.lower() == ".stix" else None
        try:
            if levels:
                level_m, notes = river_level_m(
                    levels, given.stated_norm_years or STRICT_NORM_YEARS, given.river_level_m
                )
                given = given.model_copy(update={"river_level_m": level_m})
            profile = (
                _from_yaml(path, given, self.settings)
                if calculations is None
                else _from_stix(path, given, calculations, self.settings)
            )
        except InputError as error:
            raise InputError(Text.join([error.text, *notes[:1]], ". "), path) from error
        if levels and given.overtopping is None:
            chances, said = chances_from_levels(levels, *_facing(profile, given.waves or Waves()))
            profile, notes = replace(profile, overtopping=chances), notes + said
        profile = replace(profile, assumptions=(*self.notes, *profile.assumptions, *dict.fromkeys(notes)))
        return _WithLevels(**vars(profile), source=self) if levels else profile


@dataclass(frozen=True, eq=False)
class _WithLevels(Profile):
    """A profile with a table of water levels, which another norm or other waves must consult again."""

    source: _Source = field(kw_only=True)


def _facing(profile: Profile, waves: Waves) -> tuple[float, Waves, float]:
    """The level of the crest, the waves, and the slope that they run up."""
    toe_z, crest_z = level(ground_line(profile.high_water.stages[-1]), [profile.landmarks.outer_toe_m, 0.0]).tolist()
    return crest_z, waves, -profile.landmarks.outer_toe_m / (crest_z - toe_z)


@dataclass(frozen=True, eq=False)
class _Frame:
    """How a file's x becomes the offset from the outer crest line."""

    river_side: str
    crest_x: float
    marks: Landmarks
    surface: Floats

    @staticmethod
    def of(surface: Floats, river_side: str, river_m: float, polder_m: float, points: Points) -> "_Frame":
        if river_side == "right":
            turned = {name: -x for name, x in points if isinstance(x, float)}
            surface, points = mirrored(surface), points.model_copy(update=turned)
        crest_x, marks = find_landmarks(surface, river_m, polder_m, points)
        ends = marks.outer_toe_m - MARGIN_M, marks.inner_toe_m + MARGIN_M
        return _Frame(river_side, crest_x, marks, between(surface - (crest_x, 0.0), *ends))

    def moved(self, section: Section) -> Section:
        return Section(
            tuple(stage.shifted(-self.crest_x, mirror=self.river_side == "right") for stage in section.stages)
        )


def _from_yaml(path: Path, given: ProfileFile, settings: Settings) -> Profile:
    river_m, polder_m = given.river_level_m, given.polder_level_m
    if river_m is None or polder_m is None or not (given.surface and given.layers and given.river_side):
        names = "surface", "layers", "river_side", "river_level_m", "polder_level_m"
        raise InputError(_NEEDS, next(name for name in names if getattr(given, name) in (None, ())))
    frame = _Frame.of(np.array(given.surface), given.river_side, river_m, polder_m, given.points)
    soils = SOILS | {soil.name: soil for soil in given.soils}
    strata = []
    for number, layer in enumerate(given.layers):
        if layer.soil not in soils:
            cause = translated("'{name}' is not known; choose from: {names}")
            raise InputError(cause.format(name=layer.soil, names=", ".join(soils)), f"layers.{number}.soil")
        top = frame.surface if layer.top_m is None or number == 0 else flat(layer.top_m)
        strata.append(Stratum(soils[layer.soil], top, layer.pop_kpa))
    tops = [float(stratum.top[0, 1]) for stratum in strata[1:]]
    weights = [given.cover_weight_kn_m3 or stratum.soil.weight_below_kn_m3 for stratum in strata[:-1]]
    cover = tuple(zip([1.0, *-np.diff(tops)], weights, strict=True))[::-1]
    seepage = Seepage(given.aquifer or Aquifer(), tops[-1], cover, river_m, polder_m)
    core = given.core or ("sand" if is_sand(strata[0].soil) else "clay")
    _check_levels(frame, seepage)
    return _completed(
        path, given, frame, core, sections(frame.surface, frame.marks, core, strata, seepage, settings), seepage, []
    )


def _from_stix(path: Path, given: ProfileFile, calculations: stix_profiles.Calculations, settings: Settings) -> Profile:
    notes: list[Text] = []
    section = stix_profiles.high_water_section(calculations, given.calculation, notes)
    river_side, river_m, inland_m = stix_profiles.river(section, given)
    own_m = stix_profiles.river(section, given.model_copy(update={"river_level_m": None}))[1]
    if abs(river_m - own_m) > 0.05:
        notes.append(_OTHER_LEVEL.format(given=river_m, own=own_m))
    frame = _Frame.of(ground_line(section.stages[-1]), river_side, river_m, inland_m, given.points)
    high_water = frame.moved(section)
    seepage = stix_profiles.seepage(high_water, frame.marks, river_m, given, notes)
    _check_levels(frame, seepage)
    core = given.core or stix_profiles.core(high_water, frame.marks, notes)
    if given.drawdown_calculation:
        drawdown = frame.moved(
            stix_profiles.named_section(calculations, given.drawdown_calculation, "drawdown_calculation")
        )
    else:
        drawdown = stix_profiles.usual_drawdown(high_water, frame.surface, frame.marks, seepage, settings, notes)
    return _completed(path, given, frame, core, (high_water, drawdown), seepage, notes)


def _check_levels(frame: _Frame, seepage: Seepage) -> None:
    marks = frame.marks
    lowest = max(seepage.polder_level_m, *level(frame.surface, [marks.outer_toe_m, marks.inner_toe_m]))
    if not lowest < seepage.river_level_m <= between(frame.surface, 0.0, marks.inner_crest_m)[:, 1].max():
        raise InputError(_LOW_RIVER, "river_level_m")


def _completed(
    path: Path,
    given: ProfileFile,
    frame: _Frame,
    core: Core,
    both: tuple[Section, Section],
    seepage: Seepage,
    notes: list[Text],
) -> Profile:
    origin = round(frame.crest_x if frame.river_side == "left" else -frame.crest_x, 2) + 0.0
    notes = [_POINTS.format(side=_SIDES[frame.river_side], origin=origin), *notes]
    norm_years = given.stated_norm_years or STRICT_NORM_YEARS
    if given.stated_norm_years is None:
        notes.append(_NO_NORM.format(norm=norm_years))
    has_aquifer = given.aquifer is not None and given.aquifer.model_fields_set == set(Aquifer.model_fields)
    if not has_aquifer:
        sand = seepage.aquifer
        values = {"thickness": sand.thickness_m, "k": sand.permeability_m_s, "d70": sand.d70_m * 1000}
        notes.append(_NO_AQUIFER.format(**values, damping=sand.damping))
    overtopping, waves = given.overtopping, given.waves or Waves()
    if overtopping is None:
        toe_z, crest_z = level(frame.surface, [frame.marks.outer_toe_m, 0.0]).tolist()
        slope = -frame.marks.outer_toe_m / (crest_z - toe_z)
        overtopping = chances_at_freeboard(crest_z - seepage.river_level_m, norm_years, waves, slope)
        if given.water_levels is None:  # else the table's chances take the place of these
            notes.append(_NO_WAVES.format(height=waves.height_m, step=waves.decimation_height_m))
    norm = Norm(norm_years=norm_years, river_reach=given.river_reach, trajectory_length_m=given.trajectory_length_m)
    name = given.name or path.stem
    stated: dict[_Assumed, object] = {"norm": given.stated_norm_years, "overtopping": given.overtopping}
    stated["aquifer"] = given.aquifer if has_aquifer else None
    assumed = frozenset[_Assumed](what for what, value in stated.items() if value is None)
    return Profile(name, norm, core, frame.marks, *both, seepage, overtopping, tuple(notes), assumed)


def with_worse(profile: Profile, core: str, waves: Waves | None) -> Profile:
    """The profile with a pipe table's core and waves, where those are worse. Stated overtopping chances stay."""
    if core == "sand" != profile.core:
        profile = replace(profile, core="sand", assumptions=(*profile.assumptions, _TABLE_SAND))
    if waves is None or "overtopping" not in profile.assumed:
        return profile
    crest_z, _, slope = _facing(profile, waves)
    if isinstance(profile, _WithLevels) and profile.source.levels:
        chances, said = chances_from_levels(profile.source.levels, crest_z, waves, slope)
        notes = [_HIGHER_WAVES, *(note for note in said if note not in profile.assumptions)]
    else:
        chances = chances_at_freeboard(crest_z - profile.seepage.river_level_m, profile.norm.norm_years, waves, slope)
        notes = [_TABLE_WAVES.format(height=waves.height_m, step=waves.decimation_height_m)]
    if chances.over_0_1_l_s_m <= profile.overtopping.over_0_1_l_s_m:
        return profile
    return replace(profile, overtopping=chances, assumptions=(*profile.assumptions, *notes))


def with_norm(profile: Profile, norm_years: float) -> Profile:
    """The profile under a pipe table's norm, if it states none itself or a looser one."""
    old_years = profile.norm.norm_years
    if "norm" not in profile.assumed and norm_years <= old_years:
        return profile
    if isinstance(profile, _WithLevels) and norm_years != old_years:  # the river level follows the norm
        given = profile.source.given.model_copy(update={"norm_years": norm_years})
        profile = replace(profile.source, given=given).profile()
    chances = profile.overtopping
    if profile.assumed >= {"norm", "overtopping"}:  # the river level was taken to be as rare as the assumed norm
        chances = Overtopping(**{name: min(1.0, chance * old_years / norm_years) for name, chance in chances})
    notes = tuple(note for note in profile.assumptions if note != _NO_NORM.format(norm=old_years))
    return replace(
        profile,
        norm=profile.norm.model_copy(update={"norm_years": norm_years}),
        overtopping=chances,
        assumptions=(*notes, _TABLE_NORM.format(norm=norm_years)),
        assumed=profile.assumed - {"norm"},
    )
