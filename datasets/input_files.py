"""Which files on disk lie behind the name of an input."""

import os
from contextlib import suppress
from pathlib import Path

from .core.text import InputError
from .gis.paths import files_in, side_files, split_layer

_PROFILE_SUFFIXES = (".stix", ".yaml", ".yml")


def files_behind(path: Path) -> list[Path]:
    """Every file that reading the input `path` may open, itself included. Some of them need not exist."""
    file = split_layer(path)[0]
    if file.suffix.lower() == ".gdb":
        return [file, *files_in(file)]
    if os.path.isdir(file):  # noqa: PTH112 (see split_layer)
        # A folder of profiles may also hold earlier output, which is not read.
        profiles = (one for one in files_in(file) if one.suffix.lower() in _PROFILE_SUFFIXES)
        return [file, *(one for profile in profiles for one in _profile_files(profile)), *_board_files(file)]
    if file.suffix.lower() in _PROFILE_SUFFIXES:
        return [*_profile_files(file), *_board_files(file)]
    return [*_with_points(file), *side_files(file)]


def _board_files(path: Path) -> list[Path]:
    """What is read of a water board's folder, if the path is one or is its mapping file."""
    from .scenarios.folders import read_board_folder

    try:
        folder = read_board_folder(path)
    except InputError:  # reading it will say what is wrong
        return []
    if folder is None:
        return []
    files = [one for table in folder.tables for one in (table, *side_files(table))]
    for section in folder.sections:
        files += [one for scenario in section.scenarios if scenario.path for one in _profile_files(scenario.path)]
    for given in (folder.defaults, *folder.sections):
        files += filter(None, (given.water_levels, given.subsoil and given.subsoil.file))
    return files


def _with_points(path: Path) -> list[Path]:
    from .dikes.survey_files import points_beside

    points = points_beside(path) if os.path.isfile(path) else None  # noqa: PTH113 (a pipe can be read only once)
    return [path, points] if points else [path]


def _profile_files(path: Path) -> list[Path]:
    """A profile, the files that complete it, and those that it names."""
    from .dikes.profile_files import DEFAULTS_NAME, read_profile_file

    suffixes = [spelling for suffix in _PROFILE_SUFFIXES for spelling in (suffix, suffix.upper())]
    files = [path]
    with suppress(InputError):  # it is another kind of YAML file, or reading it will say what is wrong
        profile = read_profile_file(path)
        files += [path.with_name(stem + suffix) for stem in (path.stem, DEFAULTS_NAME) for suffix in suffixes]
        if profile.water_levels:
            files.append(profile.water_levels)
        if profile.subsoil:
            files.append(profile.subsoil.file)
        if profile.survey:
            files += _with_points(profile.survey.file)
        if profile.survey and profile.survey.points:
            files.append(profile.survey.points)
    return files
