"""The one way in for pipes and dikes: a file's bytes become cells, and the cells get our column names.

`pipes.table.parse_pipes` takes the last step, to typed and checked values.
"""

from collections.abc import Collection, Mapping, Sequence
from os import PathLike
from pathlib import Path

import pandas as pd

from .columns.definitions import DIKE_HEADERS, PIPE_HEADERS, Z_NAME
from .core.spelling import plain_name
from .core.text import InputError, translated
from .dikes.surveys import is_survey, read_surveyed_dikes
from .pipes.naming import ignoring, name_dikes, name_pipes
from .pipes.unread_columns import TITLE
from .tables.read import read_cells
from .workbooks.read import read_other_sheet

Source = str | PathLike[str] | pd.DataFrame

# The fields and names by which to choose among the layers of one file.
_OF_PIPES = ("medium", "diameter_mm", "pressure_bar", "material", "diameter", "druk", "materiaal", "pipes", "leidingen")
_OF_DIKES = (*DIKE_HEADERS, "dijkvak", "vaknaam", "kruinbreedte", "norm", "dikes", "sections", "dijkvakken")

_NO_COLUMN = translated("no file has a column '{name}'")


def read_pipes(
    path: Path | str, *, columns: Mapping[str, str] | None = None, ignore: Collection[str] = ()
) -> pd.DataFrame:
    """Read a pipe table from CSV, a workbook, Parquet, a KLIC delivery, a map layer or a drawing.

    Args:
        path: The file. A map layer may be named after it, as in `net.gpkg|mains`.
        columns: The file's name for some of our columns, as in `{"diameter_mm": "D_uitw"}`.
        ignore: Columns that are carried through, but are not read and cast no doubt. `z` is the z of 3D lines.

    Returns:
        The cells as given, under our column names and indexed by their rows in the file. Lines come as a flat
        `geometry` column in RD New.

    Raises:
        InputError: The file cannot be used.
    """
    return name_pipes(ignoring(_pipe_cells(Path(path), columns), ignore), columns)


def read_dikes(
    path: Path | str,
    *,
    points: Path | str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
) -> pd.DataFrame:
    """Read a dike table from CSV, a workbook, Parquet, a map layer, or surveyed surface lines.

    `points` is the file with the survey's characteristic points, unless it lies beside `path`. The other arguments,
    the result and the errors are as for `read_pipes`.
    """
    return name_dikes(ignoring(_dike_cells(Path(path), points, columns), ignore), columns)


def _pipe_cells(path: Path, columns: Mapping[str, str] | None) -> pd.DataFrame:
    if not _is_plain_table(path):
        from .gis.dxf import with_pipe_columns
        from .gis.read import is_gis, read_layer
        from .klic.read import is_klic, read_klic

        if is_klic(path):
            return read_klic(path)
        if is_gis(path):
            layer = read_layer(path, prefer=_OF_PIPES, keep_z=True)
            return with_pipe_columns(layer) if layer.attrs.get("is_drawing") else layer
    return read_cells(path, PIPE_HEADERS, key_column="medium", mapping=columns)


def _is_plain_table(path: Path) -> bool:
    """Such a file need not wait for the libraries that read maps."""
    return path.suffix.lower() in (".csv", ".xlsx", ".parquet") and "|" not in str(path)


def _dike_cells(path: Path, points: Path | str | None, columns: Mapping[str, str] | None) -> pd.DataFrame:
    if not _is_plain_table(path):
        from .gis.read import is_gis, read_layer

        if is_gis(path):
            return read_layer(path, prefer=_OF_DIKES)
    if points or is_survey(path):
        return read_surveyed_dikes(path, Path(points) if points else None)
    return read_cells(path, DIKE_HEADERS, mapping=columns)


def read_together(
    pipes: Source,
    dikes: Source | None = None,
    lines: Source | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
) -> tuple[pd.DataFrame, pd.DataFrame | None, pd.DataFrame | None]:
    """The pipes, the dikes and the dikes' lines of one run, each from a file or a table, under our column names.

    `columns` and `ignore` are as for `read_pipes`, and serve all three. Without `dikes`, a workbook's sheet of dikes
    is read beside its pipes. Raises `InputError` if a file cannot be used, or none has a column that `columns` names.
    """
    columns, ignore = columns or {}, [ignore] if isinstance(ignore, str) else ignore
    if not isinstance(columns, Mapping):
        raise TypeError('columns must map our names to yours, as in {"diameter_mm": "D_uitw"}')
    of_pipes = {ours: theirs for ours, theirs in columns.items() if ours in PIPE_HEADERS}
    of_dikes = {ours: theirs for ours, theirs in columns.items() if ours in DIKE_HEADERS}

    def named_dikes(source: Source | None) -> pd.DataFrame | None:
        if source is None:
            return None
        cells = source if isinstance(source, pd.DataFrame) else _dike_cells(Path(source), None, of_dikes)
        return name_dikes(ignoring(cells, ignore), of_dikes)

    cells = pipes if isinstance(pipes, pd.DataFrame) else _pipe_cells(Path(pipes), of_pipes)
    pipe_table = name_pipes(ignoring(cells, ignore), of_pipes)
    if dikes is None and not isinstance(pipes, pd.DataFrame):
        dikes = _sheet_of_dikes(Path(pipes), pipe_table, of_dikes)
    dike_table, line_table = named_dikes(dikes), named_dikes(lines)
    if dike_table is not None:
        _share_workbook(pipe_table, dike_table)
    tables = [table for table in (pipe_table, dike_table, line_table) if table is not None]
    check_mapped(columns, *tables)
    _warn_of_absent(ignore, tables)
    return pipe_table, dike_table, line_table


def check_mapped(columns: Mapping[str, str], *tables: pd.DataFrame) -> None:
    """Raise `InputError` unless each header that `columns` names was found in one of the tables."""
    found = {ours for table in tables for ours in table.attrs.get("mapped", ())}
    if absent := [theirs for ours, theirs in columns.items() if ours not in found]:
        raise InputError(_NO_COLUMN.format(name=absent[0]), "--column")


def _sheet_of_dikes(path: Path, pipes: pd.DataFrame, columns: Mapping[str, str]) -> pd.DataFrame | None:
    if "dike" not in pipes or not pipes.attrs.get("unread_sheets"):
        return None
    return read_other_sheet(path, DIKE_HEADERS, besides=pipes.attrs["sheet"], needs=("dike",), mapping=columns)


def _share_workbook(pipes: pd.DataFrame, dikes: pd.DataFrame) -> None:
    """Of one workbook with a sheet for each, neither sheet is unread, and the others are named once."""
    if "sheet" in pipes.attrs and "sheet" in dikes.attrs and pipes.attrs["source"] == dikes.attrs["source"]:
        pipes.attrs["unread_sheets"] = [name for name in pipes.attrs["unread_sheets"] if name != dikes.attrs["sheet"]]
        dikes.attrs["unread_sheets"] = []


def _warn_of_absent(ignore: Collection[str], tables: Sequence[pd.DataFrame]) -> None:
    """Add a warning to the first table for each name to ignore that no table has."""

    def as_in_file(header: object) -> str:
        return plain_name(header).removesuffix("_given")

    known = {*PIPE_HEADERS, TITLE, Z_NAME, *(as_in_file(header) for table in tables for header in table.columns)}
    for name in ignore:
        if as_in_file(name) not in known:
            warning = InputError(_NO_COLUMN.format(name=name), "--ignore-column").text
            tables[0].attrs["warnings"] = (*tables[0].attrs.get("warnings", ()), warning)
