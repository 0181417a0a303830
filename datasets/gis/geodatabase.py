"""An Esri File Geodatabase: a folder of numbered tables."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from ..core.text import translated
from .coded_values import with_descriptions
from .gdal_layers import database_layers, read_features, using_gdal
from .layers import Content, Layer, Source, scratch_copy

_CATALOGUE_FILE = "a00000001.gdbtable"  # it lists the tables; a table's file is named after its key in this list
_SIGNATURES = (b"\3\0\0\0", b"\4\0\0\0")
_TABLE_SUFFIXES = (".gdbtable", ".gdbtablx")  # the other files are indexes and locks, which reading does without
_TABLE_FILE = re.compile(r"a[0-9a-f]{8}\.gdbtabl[ex]")
_COMPRESSED_SUFFIXES = (".cdf", ".sdc")
_SYSTEM_PREFIX = "GDB_"

_NO_GEODATABASE = translated("is not a File Geodatabase, or is damaged: that is a folder with files such as {name}")
_COMPRESSED = translated(
    "is a compressed File Geodatabase; uncompress it in ArcGIS, or export the layer as a GeoPackage"
)
_TABLE_LOST = translated("is damaged: table {name} is absent or cannot be read; copy the whole .gdb folder again")


@contextmanager
def geodatabase_layers(source: Source) -> Iterator[list[Layer]]:
    """The layers of a File Geodatabase, readable within this context. Raises `InputError` unless it is whole."""
    inside = {name.name.lower(): name for name in source.files if name.parent == source.name}
    if _CATALOGUE_FILE not in inside or not source.head(inside[_CATALOGUE_FILE]).startswith(_SIGNATURES):
        raise source.error(_NO_GEODATABASE.format(name=_CATALOGUE_FILE))
    if any(name.endswith(_COMPRESSED_SUFFIXES) for name in inside):
        raise source.error(_COMPRESSED)
    contents = {f"layer.gdb/{name}": source.files[inside[name]]() for name in filter(_TABLE_FILE.fullmatch, inside)}
    with scratch_copy(source, contents) as folder:
        copy = folder / "layer.gdb"
        _check_tables(copy, source)
        layers = database_layers(copy, source)
        _check_opened(layers, copy, source)
        yield [replace(layer, read=partial(_read_described, layer, copy, source)) for layer in layers]


def _check_tables(copy: Path, source: Source) -> None:
    """GDAL passes over a table that it cannot open, so another layer would be read in its place."""
    with using_gdal(source):
        names = _system_column(copy, "GDB_SystemCatalog", "Name")
    for key, name in names.items():
        files = [copy / f"a{key:08x}{suffix}" for suffix in _TABLE_SUFFIXES]
        if not name.startswith(_SYSTEM_PREFIX) and not all(map(_is_table_file, files)):
            raise source.error(_TABLE_LOST.format(name=name))


def _check_opened(layers: list[Layer], copy: Path, source: Source) -> None:
    """GDAL shows a table with a damaged header as an empty layer, which lacks even a key."""
    import pyogrio

    with using_gdal(source):
        for layer in layers:
            if not layer.fields and not pyogrio.read_info(copy, layer=layer.name)["fid_column"]:
                raise source.error(_TABLE_LOST.format(name=layer.name))


def _is_table_file(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(len(_SIGNATURES[0])) in _SIGNATURES


def _read_described(layer: Layer, copy: Path, source: Source) -> Content:
    content = layer.read()
    with using_gdal(source, layer.fields):
        # A geodatabase from before ArcGIS 10 keeps its domains elsewhere.
        has_items = "GDB_Items" in _system_column(copy, "GDB_SystemCatalog", "Name").tolist()
        definitions = _system_column(copy, "GDB_Items", "Definition").tolist() if has_items else []
        return replace(content, table=with_descriptions(content.table, layer.name, definitions))


def _system_column(copy: Path, table: str, column: str) -> pd.Series:
    return read_features(copy, table, columns=[column], read_geometry=False).table[column].dropna()
