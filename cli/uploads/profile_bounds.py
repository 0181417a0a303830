"""Uploaded profiles may name other files, but only those that came with them."""

import os
from collections.abc import Iterator
from pathlib import Path, PureWindowsPath

from pydantic import BaseModel

from ...datasets.core.text import InputError, translated
from ...datasets.core.yaml_files import read_yaml
from ...datasets.dikes.profile_files import ProfileFile
from ...datasets.scenarios.folders import read_board_folder
from ...datasets.scenarios.mapping import MappingFile, within

_PATH_KEYS = ("file", "water_levels")  # a mapping file holds these paths as text

_OUTSIDE = translated("'{name}' lies outside the upload; add it, and give its path from this file")


def check_self_contained(upload: Path) -> None:
    """Raise `InputError` if a YAML file or a table in this folder names a path outside it. No such path is opened."""
    for file in sorted(upload.rglob("*")):
        if file.suffix.lower() in (".yaml", ".yml"):
            _check_yaml(file, upload)
    # The name of a section's water levels comes partly from a table's cell.
    board = read_board_folder(upload)
    for section in board.sections if board else ():
        path = section.water_levels
        if path and not (path.is_relative_to(upload) and _stays_inside(str(path.relative_to(upload)), upload, upload)):
            raise InputError(_OUTSIDE.format(name=path.name), section.name, "water_levels")


def _check_yaml(file: Path, upload: Path) -> None:
    content = _read(file)
    folder = file.parent
    if isinstance(content, MappingFile):
        if not _stays_inside(content.folder, folder, upload):
            raise InputError(_OUTSIDE.format(name=content.folder), file, "folder")
        folder = Path(os.path.normpath(within(folder, content.folder)))
    for key, name in _paths_in(content) if content else ():
        if not _stays_inside(name, folder, upload):
            raise InputError(_OUTSIDE.format(name=name), file, key)


def _read(file: Path) -> ProfileFile | MappingFile | None:
    """None for a file that is neither. If it is needed, reading the profiles will say what is wrong with it."""
    for model in (ProfileFile, MappingFile):
        try:
            return read_yaml(file, model)
        except InputError:
            continue
    return None


def _paths_in(record: BaseModel, above: str = "") -> Iterator[tuple[str, str]]:
    """Each key that holds a path, at any depth, with that path."""
    for key, value in record:
        if isinstance(value, BaseModel):
            yield from _paths_in(value, f"{above}{key}.")
        elif isinstance(value, Path) or (isinstance(value, str) and key in _PATH_KEYS):
            yield above + key, str(value)


def _stays_inside(name: str, folder: Path, upload: Path) -> bool:
    r"""Whether a path that starts in `folder` never leaves `upload`. Only the text counts: an upload holds no links.

    >>> names = ["../levels/a.txt", r"..\..\a.txt", "/a.txt", "C:a.txt", "../../a.gpkg|/../up/a"]
    >>> [_stays_inside(name, Path("up/scenarios"), Path("up")) for name in names]
    [True, False, False, False, False]
    """
    path = PureWindowsPath(name)  # which knows both kinds of slash, and drives
    depth = len(folder.relative_to(upload).parts)
    for part in path.parts:
        depth += -1 if part.partition("|")[0].rstrip() == ".." else 1  # after a bar comes the name of a map layer
        if depth < 0:
            return False
    return not path.anchor
