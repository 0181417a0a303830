"""Reading the user's dikes: single profiles, plain folders of them, and a water board's folder of scenarios."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.core.text import InputError, Text, translated
from ...datasets.dikes.profile import Profile
from ...datasets.dikes.profile_files import ProfileFile, profile_paths, read_profile_file
from ...datasets.dikes.survey_profiles import with_survey
from ...datasets.dikes.surveys import read_surveys
from ...datasets.dikes.water_levels import read_water_levels
from ...datasets.scenarios.folders import BoardFolder, DikeSection, ScenarioFile, read_board_folder
from ...datasets.scenarios.locate import holds_profiles
from ...datasets.scenarios.soil_files import named_segment, read_soil
from ..stability import StabilityError
from .own_profiles import Source
from .profile_names import name_key, section_names

_SAME_NAME = translated("another profile is also named {name}")
_NOT_READ = translated("its files were not read, as no pipe was known to need them")


def read_profiles(
    paths: Iterable[Path | str], settings: Settings = DEFAULT_SETTINGS, *, needed: Collection[str] | None = None
) -> list[Profile]:
    """Read the user's own dikes, for `analyse`. They are not calibrated.

    Args:
        paths: .stix files, YAML profiles, folders of them, a water board's folders, and mapping files.
        settings: They shape the water lines that a file lacks.
        needed: The names that the pipes have in `dike` and `profile`. The files of a water board's other sections are
            then left unopened, and a pipe on such a section would be VB.

    Returns:
        A profile for each file; in a water board's folder, for each scenario of each dike section. What a file does
        not state is assumed, and listed in that profile's `assumptions`. A scenario that cannot be read has a `doubt`,
        which fails its own section.

    Raises:
        InputError: Any other file cannot be used, or two profiles or dike sections have the same name.
    """
    reader = _Reader(settings, None if needed is None else set(map(name_key, needed)))
    profiles: list[Profile] = []
    owners: dict[str, Path] = {}
    for path, source in _sources(paths).items():
        found = list(reader.of_folder(source)) if source else reader.of_file(path)
        for name in {name for profile in found for name in (profile.name, profile.dike_section) if name}:
            if owners.setdefault(name.casefold(), path) != path:
                raise InputError(_SAME_NAME.format(name=name), path)
        profiles += found
    return profiles


def _sources(paths: Iterable[Path | str]) -> dict[Path, BoardFolder | None]:
    """Each water board's folder and each single profile among these paths, once."""
    found: dict[Path, BoardFolder | None] = {}
    for path in map(Path, paths):
        folder = read_board_folder(path)
        if folder is None:
            found |= dict.fromkeys(profile_paths([path]))
            continue
        found[path] = folder
        if path.is_dir() and holds_profiles(path):  # those that serve no section still go by their own names
            used = {file.path.resolve() for section in folder.sections for file in section.scenarios if file.path}
            found |= dict.fromkeys(file for file in profile_paths([path]) if file.resolve() not in used)
    return found


class _Reader:
    """Makes profiles of files. The surveys, water levels and subsoils that many of them share are read once."""

    def __init__(self, settings: Settings, needed: set[str] | None) -> None:
        self._settings, self._needed = settings, needed
        self._surveys, self._levels, self._soil = cache(read_surveys), cache(read_water_levels), cache(read_soil)

    def of_file(self, path: Path) -> list[Profile]:
        """The file's profile, or one for each scenario if it takes its layers from a D-Soil Model file."""
        source = self._source(path, read_profile_file(path))
        if path.suffix.lower() == ".stix" or source.given.layers or source.segment is None:
            return [source.profile()]
        section = source.given.name or path.stem
        profiles = []
        for scenario in source.segment.scenarios:
            given = source.given.model_copy(update={"name": f"{section}: {scenario.name}"})
            one = replace(source, given=given, layers=scenario, dike_section=section, chance=scenario.chance)
            profiles.append(one.profile())
        return profiles

    def of_folder(self, folder: BoardFolder) -> Iterator[Profile]:
        uses = Counter(file.name.casefold() for section in folder.sections for file in section.scenarios)
        for section in folder.sections:
            names = [
                file.name if uses[file.name.casefold()] == 1 else f"{file.name} ({section.name}, {number})"
                for number, file in enumerate(section.scenarios, 1)
            ]
            known_as = {*section_names(section.name), *map(name_key, names)}
            is_needed = self._needed is None or bool(self._needed & known_as)
            for name, file in zip(names, section.scenarios, strict=True):
                found = self._scenario(name, file, section, folder) if is_needed else _NOT_READ
                if isinstance(found, Text):
                    found = replace(Profile.unusable(name, found, section.name, file.chance), remarks=folder.remarks)
                yield found

    def _scenario(self, name: str, file: ScenarioFile, section: DikeSection, folder: BoardFolder) -> Profile | Text:
        """One scenario of a section, or why it cannot be used."""
        if fault := section.fault or file.fault:
            return fault
        assert file.path
        of_section = {"water_levels": section.water_levels, "subsoil": None if section.piping else section.subsoil}
        shared = folder.defaults.model_copy(update={key: value for key, value in of_section.items() if value})
        try:
            given = read_profile_file(file.path).over(shared).model_copy(update={"name": name, "survey": None})
            source = replace(self._source(file.path, given), piping_rows=section.piping, remarks=folder.remarks)
            return replace(source, dike_section=section.name, chance=file.chance).profile()
        except (InputError, StabilityError) as error:
            return error.text

    def _source(self, path: Path, given: ProfileFile) -> Source:
        try:
            given, notes = with_survey(given, given.name or path.stem, self._surveys)
            levels = self._levels(given.water_levels) if given.water_levels else None
            subsoil = given.subsoil
            segment = named_segment(self._soil(subsoil.file), subsoil.segment, subsoil.file) if subsoil else None
        except InputError as error:
            raise InputError(error.text, path) from error
        return Source(path, given, levels, self._settings, notes, segment)
