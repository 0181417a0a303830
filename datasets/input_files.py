"""Which files on disk lie behind the name of an input."""

import os
from contextlib import suppress
from pathlib import Path

from .text import InputError

# The files of the same name that are read with a file of this suffix.
SIDE_SUFFIXES = {".gpkg": (".gpkg-wal",), ".shp": (".shx", ".dbf", ".prj", ".cpg")}

_PROFILE_SUFFIXES = (".stix", ".yaml", ".yml")


def split_layer(path: Path) -> tuple[Path, str | None]:
    """The file and the layer in `file|layer`, or in QGIS's `file|layername=layer`.

    A name may itself hold a `|`, so the longest part that names an existing file or folder is the file.
    """
    text = str(path)
    bars = [place for place, sign in enumerate(text) if sign == "|"]
    # Unlike pathlib's, this test does not raise on a name that the system cannot have.
    ends = (end for end in (len(text), *reversed(bars)) if os.path.exists(text[:end]))  # noqa: PTH110
    end = next(ends, bars[0] if bars else len(text))
    return Path(text[:end]), text[end + 1 :].removeprefix("layername=") or None


def files_in(folder: Path) -> list[Path]:
    """The files directly in a folder; none if it cannot be listed."""
    try:
        return sorted(file for file in folder.iterdir() if file.is_file())
    except (OSError, ValueError):
        return []


def side_files(path: Path) -> list[Path]:
    """The files that exist beside a shapefile or GeoPackage and are part of it."""
    suffixes = SIDE_SUFFIXES.get(path.suffix.lower(), ())
    beside = (path.with_suffix(spelling) for suffix in suffixes for spelling in (suffix, suffix.upper()))
    return [file for file in beside if os.path.isfile(file)]  # noqa: PTH113 (see split_layer)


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
    from .survey_files import points_beside

    points = points_beside(path) if os.path.isfile(path) else None  # noqa: PTH113 (a pipe can be read only once)
    return [path, points] if points else [path]


def _profile_files(path: Path) -> list[Path]:
    """A profile, the files that complete it, and those that it names."""
    from .profile_files import DEFAULTS_NAME, read_profile_file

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
