"""Finding the water board's folder that a path stands for."""

from pathlib import Path

from ..core.text import InputError, translated
from ..core.yaml_files import read_yaml
from ..dikes.profile_files import DEFAULTS_NAME, is_mapping
from ..gis.paths import files_in
from .guess import Guess, guess_mapping
from .mapping import MappingFile, within

_NO_FOLDER = translated("there is no folder {name}")
_SEVERAL = translated("holds several mapping files: {names}. Give one of them instead")


def mapping_file_of(path: Path) -> Path | None:
    """The mapping file that this path is, or that this folder holds. Raises `InputError` if it holds several."""
    found = [file for file in (files_in(path) if path.is_dir() else [path]) if is_mapping(file)]
    if len(found) > 1:
        raise InputError(_SEVERAL.format(names=", ".join(file.name for file in found)), path)
    return found[0] if found else None


def holds_profiles(folder: Path) -> bool:
    """Whether .stix files or YAML profiles lie directly in this folder."""
    files = (file for file in files_in(folder) if file.stem != DEFAULTS_NAME and not is_mapping(file))
    return any(file.suffix.lower() in (".stix", ".yaml", ".yml") for file in files)


def locate(path: Path) -> tuple[Path, Guess]:
    """The folder that a mapping file names, or this folder itself, and what it is taken to hold.

    Raises `InputError` if a mapping file is not valid, or names no folder.
    """
    file = mapping_file_of(path)
    if file is None:
        # What lies under a plain folder of profiles is no part of it.
        return path, guess_mapping(path, MappingFile(folder="."), tables_depth=0 if holds_profiles(path) else 1)
    given = read_yaml(file, MappingFile)
    folder = within(file.parent, given.folder)
    if not folder.is_dir():
        raise InputError(_NO_FOLDER.format(name=str(folder)), file, "folder")
    return folder, guess_mapping(folder, given)
