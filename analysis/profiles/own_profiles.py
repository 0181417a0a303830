"""Users' own dikes: a .stix file or a YAML profile, completed with stated defaults."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np

from ...datasets.core.records import Core, Floats, Landmarks
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, Text, translated
from ...datasets.dikes.cross_section import Section
from ...datasets.dikes.profile import Aquifer, Gaps, Norm, Overtopping, Profile, Seepage, Waves
from ...datasets.dikes.profile_files import Points, ProfileFile
from ...datasets.dikes.water_levels import WaterLevels
from ...datasets.scenarios.piping_rows import PipingRow
from ...datasets.scenarios.soil_files import Segment, SoilScenario
from ...datasets.stix import read_stix
from ..ground.landmarks import find_landmarks, outer_berms_m
from ..ground.lines import MARGIN_M, between, flat, level, mirrored
from ..ground.soils import SOILS, is_sand
from ..mechanisms.overtopping import chances_at_freeboard
from ..stability.columns import ground_line
from . import own_piping, stix_profiles
from .level_tables import chances_from_levels, crest_and_slope, river_level_m
from .soil_strata import drawn_sections, main_seepage
from .strata import Stratum, sections

_Assumed = Literal["norm", "overtopping", "aquifer"]

STRICT_NORM_YEARS = 100_000.0  # the strictest norm along the rivers
_SAME_LEVEL_M = 0.05  # river levels that differ by no more than this need no note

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
_PIPING_ROWS = translated(
    "Piping takes the aquifer, the cover and the water from its own table instead, with the exit point at the inner "
    "toe and a leakage length of {length} m. The scenario that is most likely to fail is drawn."
)
_LOW_EXIT = translated(
    "That table's exit point lies {drop} m under the lowest land of the profile, so piping takes all ground that much "
    "lower."
)
_PIPING_SEGMENT = translated(
    "Piping takes the aquifers and their cover from segment {name} instead, at their characteristic values. The "
    "scenario that is most likely to fail is drawn."
)
_LAYERS = translated(
    "Under the level of the inner toe, the layers and their characteristic values are those of {name}. It has no "
    "strengths; those are drawn, and made to just meet the norm."
)
_POINTS = translated(
    "The river is on the {side}. Offsets count from x = {origin} m in the file. Check the crest, berm and toes."
)
_SIDES = {"left": translated("left"), "right": translated("right")}
_NEEDS = translated("is needed where no .stix file has this name")
_LOW_RIVER = translated("the river must stand above both toes and the polder, and under the crest")


@dataclass(frozen=True, eq=False)
class Source:
    """All that a profile is made from.

    Its piping scenarios are the `piping_rows`, or else those of the `segment`. `layers` is the one of these that a
    profile without layers of its own stands on. The last three fields pass to the profile as they are.
    """

    path: Path
    given: ProfileFile
    levels: WaterLevels | None
    settings: Settings
    notes: Sequence[Text]
    segment: Segment | None = None
    layers: SoilScenario | None = None
    piping_rows: Sequence[PipingRow] = ()
    dike_section: str | None = None
    chance: float | None = None
    remarks: tuple[Text, ...] = ()

    def profile(self) -> Profile:
        """Raises `InputError` if these make no dike."""
        path, given, levels = self.path, self.given, self.levels
        notes: list[Text] = []
        calculations = read_stix(path) if path.suffix.lower() == ".stix" else None
        try:
            if levels:
                norm_years = given.stated_norm_years or STRICT_NORM_YEARS
                level_m, notes = river_level_m(levels, norm_years, given.river_level_m)
                given = given.model_copy(update={"river_level_m": level_m})
            if self.layers:
                profile = _from_soil(path, given, self.layers, self.settings)
            elif calculations is None:
                profile = self._with_piping(_from_yaml(path, given, self.settings))
            else:
                profile = self._with_piping(_from_stix(path, given, calculations, self.settings))
        except InputError as error:
            # The first note says where the river level came from, which may be the cause.
            raise InputError(Text.join([error.text, *notes[:1]], ". "), path) from error
        if levels and given.overtopping is None:
            crest_z, slope = crest_and_slope(ground_line(profile.high_water.stages[-1]), profile.landmarks)
            chances, overtopping_notes = chances_from_levels(levels, crest_z, given.waves or Waves(), slope)
            waves = tuple(name for name in profile.gaps.waves if name != "decimation_height_m")  # the table tells that
            profile = replace(
                profile, overtopping=chances, gaps=replace(profile.gaps, waves=waves, water_levels=levels)
            )
            notes += overtopping_notes
        profile = replace(profile, assumptions=(*self.notes, *profile.assumptions, *dict.fromkeys(notes)))
        profile = replace(profile, dike_section=self.dike_section, chance=self.chance, remarks=self.remarks)
        return _WithLevels(**vars(profile), source=self) if levels else profile

    def _with_piping(self, profile: Profile) -> Profile:
        surface = ground_line(profile.high_water.stages[-1])
        if self.piping_rows:
            scenarios = [own_piping.from_row(row, profile, surface) for row in self.piping_rows]
            notes = [_PIPING_ROWS.format(length=scenarios[0].seepages[0].aquifer.leakage_length_m)]
            if drop_m := round(max(scenario.seepages[0].ground_drop_m for scenario in scenarios), 2):
                notes.append(_LOW_EXIT.format(drop=drop_m))
        elif self.segment:
            unknown, toe_z = profile.gaps.aquifer, float(level(surface, profile.landmarks.inner_toe_m))
            scenarios = [own_piping.from_soil(one, profile.seepage, unknown, toe_z) for one in self.segment.scenarios]
            notes = [_PIPING_SEGMENT.format(name=self.segment.name)]
        else:
            return profile
        others = (text for text in profile.assumptions if text != _aquifer_note(profile.seepage.aquifer))
        return replace(profile, piping=tuple(scenarios), assumptions=(*others, *notes))


@dataclass(frozen=True, eq=False)
class _WithLevels(Profile):
    """A profile with a table of water levels, which another norm or other waves must consult again."""

    source: Source = field(kw_only=True)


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
        """A section of the file, with x counted from the outer crest line toward the land."""
        return Section(
            tuple(stage.shifted(-self.crest_x, mirror=self.river_side == "right") for stage in section.stages)
        )


def _drawn_frame(given: ProfileFile, also_needed: str) -> tuple[_Frame, float, float]:
    """The frame of a YAML profile, its river level and its polder level."""
    for name in ("surface", also_needed, "river_side", "river_level_m", "polder_level_m"):
        if getattr(given, name) in (None, ()):
            raise InputError(_NEEDS, name)
    river_m, polder_m = given.river_level_m, given.polder_level_m
    assert given.river_side and river_m is not None and polder_m is not None
    return _Frame.of(np.array(given.surface), given.river_side, river_m, polder_m, given.points), river_m, polder_m


def _from_soil(path: Path, given: ProfileFile, scenario: SoilScenario, settings: Settings) -> Profile:
    frame, river_m, polder_m = _drawn_frame(given, "core")
    assert given.core
    toe_z = float(level(frame.surface, frame.marks.inner_toe_m))
    water = _with_berms(Seepage(given.aquifer or Aquifer(), toe_z, (), river_m, polder_m), given, frame)
    _check_levels(frame, water)
    piping = own_piping.from_soil(scenario, water, _unstated(given.aquifer, Aquifer.model_fields), toe_z)
    layers = own_piping.layers_under(scenario, toe_z)
    draws = drawn_sections(frame.surface, frame.marks, given.core, layers, piping, settings)
    seepage = main_seepage(piping)
    profile = _completed(path, given, frame, given.core, *draws[0], seepage, [_LAYERS.format(name=scenario.name)])
    return replace(
        profile,
        piping=(replace(piping, chance=None),),  # its chance is the profile's
        gaps=replace(profile.gaps, sections=draws),
        assumptions=tuple(text for text in profile.assumptions if text != _aquifer_note(seepage.aquifer)),
    )


def _from_yaml(path: Path, given: ProfileFile, settings: Settings) -> Profile:
    frame, river_m, polder_m = _drawn_frame(given, "layers")
    strata = _strata(given, frame.surface)
    subsoil_tops_m = [float(stratum.top[0, 1]) for stratum in strata[1:]]
    # The first stratum follows the ground. Any thickness will do for it, since a cover's top layer runs on upward.
    thicknesses_m = [1.0, *-np.diff(subsoil_tops_m)]
    weights = [given.cover_weight_kn_m3 or stratum.soil.weight_below_kn_m3 for stratum in strata[:-1]]
    cover_from_sand_up = tuple(zip(thicknesses_m, weights, strict=True))[::-1]
    seepage = Seepage(given.aquifer or Aquifer(), subsoil_tops_m[-1], cover_from_sand_up, river_m, polder_m)
    core = given.core or ("sand" if is_sand(strata[0].soil) else "clay")
    _check_levels(frame, seepage)
    high_water, drawdown = sections(frame.surface, frame.marks, core, strata, seepage, settings)
    return _completed(path, given, frame, core, high_water, drawdown, seepage, [])


def _strata(given: ProfileFile, surface: Floats) -> list[Stratum]:
    soils = SOILS | {soil.name: soil for soil in given.soils}
    strata = []
    for number, layer in enumerate(given.layers):
        if layer.soil not in soils:
            cause = translated("'{name}' is not known; choose from: {names}")
            raise InputError(cause.format(name=layer.soil, names=", ".join(soils)), f"layers.{number}.soil")
        top = surface if layer.top_m is None or number == 0 else flat(layer.top_m)
        strata.append(Stratum(soils[layer.soil], top, layer.pop_kpa))
    return strata


def _from_stix(path: Path, given: ProfileFile, calculations: stix_profiles.Calculations, settings: Settings) -> Profile:
    notes: list[Text] = []
    section = stix_profiles.high_water_section(calculations, given.calculation, notes)
    river_side, river_m, inland_m = stix_profiles.river(section, given)
    _, own_m, _ = stix_profiles.river(section, given.model_copy(update={"river_level_m": None}))
    if abs(river_m - own_m) > _SAME_LEVEL_M:
        notes.append(_OTHER_LEVEL.format(given=river_m, own=own_m))
    frame = _Frame.of(ground_line(section.stages[-1]), river_side, river_m, inland_m, given.points)
    high_water = frame.moved(section)
    seepage = stix_profiles.seepage(high_water, frame.marks, river_m, given, notes)
    _check_levels(frame, seepage)
    core = given.core or stix_profiles.core(high_water, frame.marks, notes)
    sections_used = [section]
    if given.drawdown_calculation:
        sections_used.append(
            stix_profiles.named_section(calculations, given.drawdown_calculation, "drawdown_calculation")
        )
        drawdown = frame.moved(sections_used[-1])
    else:
        drawdown = stix_profiles.usual_drawdown(high_water, frame.surface, frame.marks, seepage, settings, notes)
    profile = _completed(path, given, frame, core, high_water, drawdown, seepage, notes)
    return replace(profile, doubt=stix_profiles.disagreement(calculations, sections_used))


def _check_levels(frame: _Frame, seepage: Seepage) -> None:
    marks = frame.marks
    lowest = max(seepage.polder_level_m, *level(frame.surface, [marks.outer_toe_m, marks.inner_toe_m]))
    highest = between(frame.surface, 0.0, marks.inner_crest_m)[:, 1].max()
    if not lowest < seepage.river_level_m <= highest:
        raise InputError(_LOW_RIVER, "river_level_m")


def _completed(
    path: Path,
    given: ProfileFile,
    frame: _Frame,
    core: Core,
    high_water: Section,
    drawdown: Section,
    seepage: Seepage,
    notes: list[Text],
) -> Profile:
    """The profile, with a default and a note for each of the norm, the aquifer and overtopping that is not given."""
    origin = round(frame.crest_x if frame.river_side == "left" else -frame.crest_x, 2) + 0.0  # never "-0"
    notes = [_POINTS.format(side=_SIDES[frame.river_side], origin=origin), *notes]
    assumed: set[_Assumed] = set()
    seepage = _with_berms(seepage, given, frame)

    norm_years = given.stated_norm_years or STRICT_NORM_YEARS
    if given.stated_norm_years is None:
        assumed.add("norm")
        notes.append(_NO_NORM.format(norm=norm_years))

    gaps = Gaps(aquifer=_unstated(given.aquifer, Aquifer.model_fields))
    if gaps.aquifer:
        assumed.add("aquifer")
        notes.append(_aquifer_note(seepage.aquifer))

    overtopping = given.overtopping
    if overtopping is None:
        assumed.add("overtopping")
        waves = given.waves or Waves()
        gaps = replace(gaps, waves=_unstated(given.waves, ("height_m", "decimation_height_m")), given_waves=waves)
        crest_z, slope = crest_and_slope(frame.surface, frame.marks)
        overtopping = chances_at_freeboard(crest_z - seepage.river_level_m, norm_years, waves, slope)
        if given.water_levels is None:  # else the table's chances take the place of these
            notes.append(_NO_WAVES.format(height=waves.height_m, step=waves.decimation_height_m))

    norm = Norm(norm_years=norm_years, river_reach=given.river_reach, trajectory_length_m=given.trajectory_length_m)
    parts = given.name or path.stem, norm, core, frame.marks, high_water, drawdown, seepage, overtopping
    return Profile(*parts, tuple(notes), frozenset(assumed), gaps=gaps)


def _with_berms(seepage: Seepage, given: ProfileFile, frame: _Frame) -> Seepage:
    """Piping does not count on an outer berm, unless the user placed the outer toe."""
    if given.points.outer_toe_x is not None:
        return seepage
    return replace(seepage, uncounted_m=outer_berms_m(frame.surface, frame.marks))


def _unstated(given: Aquifer | Waves | None, names: Iterable[str]) -> tuple[str, ...]:
    return tuple(name for name in names if given is None or name not in given.model_fields_set)


def _aquifer_note(sand: Aquifer) -> Text:
    d70_mm = sand.d70_m * 1000
    return _NO_AQUIFER.format(thickness=sand.thickness_m, k=sand.permeability_m_s, d70=d70_mm, damping=sand.damping)


def with_worse(profile: Profile, core: str, waves: Waves | None) -> Profile:
    """The profile with a pipe table's core and waves, where those are worse. Stated overtopping chances stay."""
    if core == "sand" and profile.core != "sand":
        profile = replace(profile, core="sand", assumptions=(*profile.assumptions, _TABLE_SAND))
    if waves is None or "overtopping" not in profile.assumed:
        return profile
    crest_z, slope = crest_and_slope(ground_line(profile.high_water.stages[-1]), profile.landmarks)
    if isinstance(profile, _WithLevels) and profile.source.levels:
        chances, level_notes = chances_from_levels(profile.source.levels, crest_z, waves, slope)
        notes = [_HIGHER_WAVES, *(note for note in level_notes if note not in profile.assumptions)]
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
