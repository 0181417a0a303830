"""Uploaded files as tables. They lie on disk only while they are read, and messages call them by the user's names."""

import filecmp
import os
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
from werkzeug.datastructures import FileStorage

from ...datasets.core.text import InputError, Text, translated, verbatim
from ..shared.options import read_dike_tables, read_tables

ROLES = ("pipes", "dikes", "dike_lines", "profiles")

Uploads = Mapping[str, Sequence[FileStorage]]  # the files that were given for each role

# What Windows does not allow in a file's name
UNSAFE = re.compile(
    r'[<>:"|?*\x00-\x1f]'
    r"|[. ]$"
    r"|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))"  # the start of a device's name
    r"|^$",
    re.IGNORECASE,
)
_OF_SHAPEFILE = (".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".qml", ".shp.xml")
_OF_GEODATABASE = (".gdbtable", ".gdbtablx", ".gdbindexes")
SIDE_FILES = (*_OF_SHAPEFILE, ".gpkg-wal", ".gpkg-shm", ".krp.csv", "characteristicpoints.csv")

_NO_PIPES = translated("Choose a file with pipes.")
_NO_DIKES = translated("Choose a file with dikes.")
_SEVERAL = translated("choose one file here, or one shapefile with its side files")
_NO_SHP = translated("choose the .shp file as well")
_LOOSE_GEODATABASE = translated("is part of a File Geodatabase; zip the whole .gdb folder and choose that zip")
NOT_STORED = translated("cannot be taken in ({cause})")


def read_uploads(
    uploads: Uploads, column: Sequence[str], ignore: Sequence[str] = ()
) -> tuple[pd.DataFrame, pd.DataFrame | None, pd.DataFrame | None]:
    """The pipes, the dikes and the dikes' lines.

    `column` and `ignore` are as for `read_tables`. Raises `InputError`, with the user's own names for the files.
    """
    own_names: dict[str, str] = {}
    with on_disk(uploads, ("pipes", "dikes", "dike_lines"), own_names) as (pipes, dikes, lines):
        if pipes is None:
            raise InputError(_NO_PIPES)
        if dikes and dikes.suffix.lower() in (".xlsx", ".xls") and filecmp.cmp(pipes, dikes, shallow=False):
            dikes = pipes  # one workbook with a sheet for each
        tables = read_tables(pipes, dikes, lines, column=column, ignore=ignore)
    _rename_sources(tables, own_names)
    return tables


def read_dike_uploads(
    uploads: Uploads, column: Sequence[str], ignore: Sequence[str]
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """The same for the dikes and their lines alone."""
    own_names: dict[str, str] = {}
    with on_disk(uploads, ("dikes", "dike_lines"), own_names) as (dikes, lines):
        if dikes is None:
            raise InputError(_NO_DIKES)
        table, layer = read_dike_tables(dikes, lines, column, ignore)
    _rename_sources((table, layer), own_names)
    return table, layer


def named_files(files: Sequence[FileStorage]) -> list[tuple[str, FileStorage]]:
    """Each file with its name, without any folder. A box that was left empty sends one file without a name."""
    return [(re.split(r"[/\\]", file.filename)[-1], file) for file in files if file.filename]


@contextmanager
def on_disk(uploads: Uploads, roles: Sequence[str], own_names: dict[str, str]) -> Iterator[list[Path | None]]:
    """The file to read for each role, as long as the block lasts. An `InputError` in it gets the user's names."""
    with tempfile.TemporaryDirectory(prefix="dijkfilter-", ignore_cleanup_errors=True) as scratch:
        try:
            yield [_save(uploads[role], Path(scratch, role), own_names) for role in roles]
        except InputError as error:
            raise InputError(renamed(error.text, own_names)) from error


def _rename_sources(tables: Sequence[pd.DataFrame | None], own_names: Mapping[str, str]) -> None:
    for table in tables:
        if table is not None:
            table.attrs["source"] = renamed(verbatim(table.attrs["source"]), own_names).en
            table.attrs["warnings"] = tuple(renamed(text, own_names) for text in table.attrs.get("warnings", ()))


def _save(files: Sequence[FileStorage], folder: Path, own_names: dict[str, str]) -> Path | None:
    """The file to read, with its side files beside it. Notes in `own_names` what the user calls each path."""
    named = named_files(files)
    if not named:
        return None
    for name, _ in named:
        if name.lower().endswith(_OF_GEODATABASE):
            raise InputError(_LOOSE_GEODATABASE, name)
    listed = ", ".join(name for name, _ in named)
    paths = []
    own_names[f"{folder}{os.sep}"] = ""
    for name, file in named:
        path = folder / UNSAFE.sub("_", name)
        own_names[str(path)] = name
        try:
            folder.mkdir(exist_ok=True)
            with path.open("xb") as stream:
                file.save(stream)
        except FileExistsError as error:
            raise InputError(_SEVERAL, listed) from error
        except (OSError, UnicodeError) as error:
            raise InputError(NOT_STORED.format(cause=getattr(error, "strerror", "Unicode")), name) from error
        paths.append(path)
    if all(path.name.lower().endswith(_OF_SHAPEFILE) for path in paths):
        raise InputError(_NO_SHP, listed)
    main = [path for path in paths if not path.name.lower().endswith(SIDE_FILES)] or paths
    if len(main) > 1:
        raise InputError(_SEVERAL, listed)
    return main[0]


def renamed(text: Text, own_names: Mapping[str, str]) -> Text:
    """The message with the user's names in place of our paths. The longest go first, as they hold the shorter."""
    english, dutch = text.en, text.nl
    for path in sorted(own_names, key=len, reverse=True):
        english, dutch = english.replace(path, own_names[path]), dutch.replace(path, own_names[path])
    return Text(english, dutch)
