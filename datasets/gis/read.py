"""A layer from a GeoPackage, a shapefile, a File Geodatabase, a GeoJSON file or a DXF drawing, zipped or not."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import partial
from pathlib import Path, PurePath

import pandas as pd
import shapely

from ..core.limits import check_size, check_total_size, file_chunks, too_large, zip_members
from ..core.spelling import plain_name
from ..core.text import InputError, Text, translated
from .dxf import drawing_layers, dwg_refusal
from .gdal_layers import geopackage_layers
from .geodatabase import geodatabase_layers
from .geojson import geojson_layers
from .geopackage import geopackage_bytes
from .layers import MAX_LAYERS, Files, Layer, Source
from .paths import files_in, side_files, split_layer
from .projection import to_rd_new
from .shapefiles import shapefile_layers

__all__ = ["geopackage_bytes", "is_gis", "read_layer", "split_layer"]

_Reader = Callable[[Source], AbstractContextManager[list[Layer]]]

_READERS: dict[str, _Reader] = {
    ".gpkg": geopackage_layers,
    ".shp": shapefile_layers,
    ".geojson": geojson_layers,
    ".json": geojson_layers,
    ".dxf": drawing_layers,
}
_WORKBOOK_PART = "[Content_Types].xml"
_NAMES_SHOWN = 5

_NO_LAYER = translated("holds no layer with geometry")
_NOTHING_IN_ZIP = translated(
    "holds no GeoPackage, shapefile, File Geodatabase, GeoJSON file or DXF drawing, and no KLIC delivery that can "
    "serve here. It holds: {names}. Unpack a table first"
)
_NOTHING = translated("nothing")
_NO_SUCH_LAYER = translated("has no layer '{layer}'; it has {names}")
_TIE = translated('has several layers that could be meant: {names}. Choose one, as in "{example}"')
_CHOSEN = translated("Layer {name} was read, and not {others}.")
_DWG_UNREAD = translated("DWG drawings in the zip are not read: {names}.")
_NO_SHAPE = translated("Features without a usable geometry: {count}.")


def is_gis(path: Path) -> bool:
    """Whether `path` is for `read_layer`, which also explains a DWG file or a zip of other things.

    Raises `InputError` for a zip that is damaged or past the limits.
    """
    path = split_layer(path)[0]
    if path.suffix.lower() != ".zip":
        return path.suffix.lower() in (*_READERS, ".gdb", ".dwg")
    with zip_members(path) as members:
        return all(str(member.name) != _WORKBOOK_PART for member in members)


def read_layer(
    path: Path, *, prefer: Collection[str] = (), layer: str | None = None, keep_z: bool = False
) -> pd.DataFrame:
    """A row for each feature: its attributes, and `geometry` in RD New.

    `path` is a file, a .gdb folder or a zip, and may end in `|layer`; `layer` names one too. Otherwise, of several line
    layers, the one is read whose fields and name match most of the names in `prefer`. With `keep_z` the shapes keep
    their z, NaN at a point that has none.

    `attrs` holds `source` and `warnings`; also `cut_names` for a shapefile, whose field names end at 10 characters,
    and `is_drawing` for a DXF drawing. Raises `InputError` if no one layer can be chosen, read whole and placed.
    """
    path, named = split_layer(path)
    with ExitStack() as stack:
        files = stack.enter_context(_files(path))
        layers: list[Layer] = []
        for name, reader in _readers(files, path).items():
            layers += stack.enter_context(reader(Source(name, files, path)))
            if len(layers) > MAX_LAYERS:
                raise InputError(too_large(MAX_LAYERS, translated("layers")), path)
        chosen, warnings = _choose(layers, prefer, layer or named, path)
        content = chosen.read()
    if unread := _unread_drawings(files):
        warnings.append(_DWG_UNREAD.format(names=_some_names(unread)))
    source = f"{path}|{chosen.name}" if len(layers) > 1 else str(path)
    shapes, more = to_rd_new(content.shapes, content.crs, source, keep_z=keep_z)
    if count := (shapely.is_missing(shapes) | shapely.is_empty(shapes)).sum():
        more.append(_NO_SHAPE.format(count=count))
    table = content.table.rename(columns={"geometry": "geometry_attribute"}).set_axis(pd.RangeIndex(1, len(shapes) + 1))
    table["geometry"] = pd.Series(shapes, index=table.index, dtype=object)
    table.attrs = {"source": source, "warnings": (*warnings, *content.warnings, *more), **content.attrs}
    if chosen.name not in (file.stem for file in (path, *files)):  # a name of its own, and not just a file's
        table.attrs["titles"] = (chosen.name,)
    return table


@contextmanager
def _files(path: Path) -> Iterator[Files]:
    """The files in a zip or a .gdb folder, or a file with its side files."""
    if path.suffix.lower() == ".zip":
        with zip_members(path) as members:
            yield {member.name: member.chunks for member in members}
        return
    if path.suffix.lower() == ".gdb" and (found := files_in(path)):
        check_total_size(found, path)
    else:
        check_size(path)
        found = [path, *side_files(path)]
    yield {file: partial(file_chunks, file) for file in found}


def _readers(files: Files, path: Path) -> dict[PurePath, _Reader]:
    """The data sets among `files`, each with its reader. Raises `InputError` if there are none."""
    if path.suffix.lower() == ".gdb":
        return {path: geodatabase_layers}
    found: dict[PurePath, _Reader] = {}
    for name in files:
        if name.suffix.lower() == ".gdbtable":
            found[name.parent] = geodatabase_layers
        elif name.suffix.lower() in _READERS:
            found[name] = _READERS[name.suffix.lower()]
    if found:
        # In a zip, a .json beside a real GIS file is its metadata.
        return {name: reader for name, reader in found.items() if name.suffix.lower() != ".json"} or found
    if drawings := _unread_drawings(files):
        raise dwg_refusal(*Source(drawings[0], files, path).place)
    if path.suffix.lower() == ".zip":
        raise InputError(_NOTHING_IN_ZIP.format(names=_some_names(files) or _NOTHING), path)
    raise InputError(_NO_LAYER, path)


def _unread_drawings(files: Files) -> list[PurePath]:
    """The DWG files that have no DXF file of the same name."""
    as_dxf = {name.stem.lower() for name in files if name.suffix.lower() == ".dxf"}
    return [name for name in files if name.suffix.lower() == ".dwg" and name.stem.lower() not in as_dxf]


def _some_names(files: Collection[PurePath]) -> str:
    names = [file.name for file in files]
    return ", ".join(names if len(names) <= _NAMES_SHOWN else [*names[:_NAMES_SHOWN], "..."])


def _choose(layers: list[Layer], prefer: Collection[str], name: str | None, path: Path) -> tuple[Layer, list[Text]]:
    """The layer of this `name`, or else the line layer that best matches `prefer`, and what to say of that."""
    wanted = set(map(plain_name, prefer))

    def names(some: Iterable[Layer]) -> str:
        return ", ".join(one.name for one in some)

    def score(one: Layer) -> int:
        matching_fields = wanted & set(map(plain_name, one.fields))
        own_name = plain_name(one.name)
        name_matches = not wanted.isdisjoint([own_name, *own_name.split("_")])
        return len(matching_fields) + int(name_matches)

    if not layers:
        raise InputError(_NO_LAYER, path)
    if name:
        candidates = [one for one in layers if one.name.lower() == name.lower()]
        if not candidates:
            raise InputError(_NO_SUCH_LAYER.format(layer=name, names=names(layers)), path)
    else:
        candidates = [one for one in layers if one.has_lines] or layers
    most = max(map(score, candidates))
    best = [one for one in candidates if score(one) == most]
    if len(best) > 1:
        raise InputError(_TIE.format(names=names(best), example=f"{path.name}|{best[0].name}"), path)
    others = names(one for one in candidates if one is not best[0])
    return best[0], [_CHOSEN.format(name=best[0].name, others=others)] if others else []
