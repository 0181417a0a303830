"""Pipes and dikes from any kind of file that users have."""

from collections.abc import Collection, Mapping
from pathlib import Path

import pandas as pd

from .columns.definitions import DIKE_HEADERS, PIPE_HEADERS
from .columns.headers import standard_headers
from .dikes.surveys import is_survey, read_surveyed_dikes
from .gis.dxf import with_pipe_columns
from .gis.read import is_gis, read_layer
from .klic.read import is_klic, read_klic
from .pipes.table import with_flat_lines
from .tables.read import read_table

# The fields and names by which to choose among the layers of one file.
_OF_PIPES = ("medium", "diameter_mm", "pressure_bar", "material", "diameter", "druk", "materiaal", "pipes", "leidingen")
_OF_DIKES = (*DIKE_HEADERS, "dijkvak", "vaknaam", "kruinbreedte", "norm", "dikes", "sections", "dijkvakken")


def read_pipes(
    path: Path | str, *, columns: Mapping[str, str] | None = None, ignore: Collection[str] = ()
) -> pd.DataFrame:
    """A pipe table from CSV, a workbook, Parquet, a KLIC delivery, a GIS layer or a drawing, its cells as given.

    `columns` gives the file's name for some of ours. The columns in `ignore` are carried through, but are not read and
    cast no doubt; `z` stands for the z of 3D lines. Lines come as a flat `geometry` column, in RD New.
    Raises `InputError` if the file cannot be used.
    """
    path = Path(path)
    if is_klic(path):
        return with_flat_lines(_ignoring(read_klic(path), ignore))
    if is_gis(path):
        layer = _ignoring(read_layer(path, prefer=_OF_PIPES, keep_z=True), ignore)
        if layer.attrs.get("is_drawing"):
            layer = with_pipe_columns(layer)
        return with_flat_lines(standard_headers(layer, PIPE_HEADERS, columns))
    return read_table(path, PIPE_HEADERS, key_column="medium", mapping=columns, ignore=ignore)


def read_dikes(
    path: Path | str,
    *,
    points: Path | str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
) -> pd.DataFrame:
    """A dike table from CSV, a workbook, Parquet, a GIS layer, or surface lines with their characteristic `points`.

    `columns` and `ignore` are as for `read_pipes`. Raises `InputError` if the file cannot be used.
    """
    path = Path(path)
    if is_gis(path):
        return standard_headers(_ignoring(read_layer(path, prefer=_OF_DIKES), ignore), DIKE_HEADERS, columns)
    if points or is_survey(path):
        return read_surveyed_dikes(path, Path(points) if points else None)
    return read_table(path, DIKE_HEADERS, mapping=columns, ignore=ignore)


def _ignoring(table: pd.DataFrame, headers: Collection[str]) -> pd.DataFrame:
    table.attrs["ignored"] = tuple(headers)
    return table
