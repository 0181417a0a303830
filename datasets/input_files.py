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
        return [file, *(one for profile in profiles for one in _profile_files(profile))]
    if file.suffix.lower() in _PROFILE_SUFFIXES:
        return _profile_files(file)
    return [*_with_points(file), *side_files(file)]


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
        if profile.survey:
            files += _with_points(profile.survey.file)
        if profile.survey and profile.survey.points:
            files.append(profile.survey.points)
    return files
