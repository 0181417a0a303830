"""A layer from a GeoPackage, a shapefile or a GeoJSON file, zipped or not."""

import tempfile
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePath
from typing import Any

import pandas as pd
import shapely
from numpy.typing import NDArray

from .geojson import parse_geojson
from .geopackage import geopackage_bytes
from .limits import check_size, file_chunks, too_large, zip_members
from .projection import to_rd_new
from .spelling import plain_name
from .text import InputError, Text

__all__ = ["geopackage_bytes", "is_gis", "read_layer", "split_layer"]

MAX_GEOJSON_BYTES = 250_000_000  # it is parsed whole
MAX_LAYERS = 500

_SUFFIXES = (".gpkg", ".shp", ".geojson", ".json")
_COMPANIONS = {".gpkg": (".gpkg-wal",), ".shp": (".shx", ".dbf", ".prj", ".cpg")}
# GDAL picks a driver by a file's first bytes, and some drivers follow references to other files or to the network.
_SIGNATURES = {".gpkg": b"SQLite format 3\0", ".shp": b"\0\0\x27\x0a"}

_DAMAGED = Text("is not a {kind} file, or is damaged", "is geen {kind}-bestand, of is beschadigd")
_NO_COMPANION = Text("needs its {suffix} file beside it", "heeft het {suffix}-bestand ernaast nodig")
_NO_LAYER = Text("holds no layer with geometry", "bevat geen laag met geometrie")
_NO_SUCH_LAYER = Text("has no layer '{layer}'; it has {names}", "heeft geen laag '{layer}'; wel {names}")
_TIE = Text(
    'has several layers that could be meant: {names}. Choose one, as in "{example}"',
    'heeft meerdere lagen die bedoeld kunnen zijn: {names}. Kies er een, zoals in "{example}"',
)
_CHOSEN = Text("Layer {name} was read, and not {others}.", "Laag {name} is gelezen, en niet {others}.")
_NO_SHAPE = Text("Features without a usable geometry: {count}.", "Objecten zonder bruikbare geometrie: {count}.")
_NO_SCRATCH = Text(
    "cannot be copied to a temporary folder ({cause})", "kan niet naar een tijdelijke map worden gekopieerd ({cause})"
)

_Files = Mapping[PurePath, Callable[[], Iterable[bytes]]]
_Content = tuple[pd.DataFrame, NDArray[Any], str | None]


@dataclass(frozen=True)
class _Layer:
    name: str
    fields: Collection[str]
    has_lines: bool
    read: Callable[[], _Content]
    cut_names: bool = False


def split_layer(path: Path) -> tuple[Path, str | None]:
    """The file and the layer in `file|layer`, or in QGIS's `file|layername=layer`."""
    file, _, layer = str(path).partition("|")
    return Path(file), layer.removeprefix("layername=") or None


def is_gis(path: Path) -> bool:
    """Whether this is a file for `read_layer`. A zip that is damaged or past the limits raises `InputError`."""
    path = split_layer(path)[0]
    if path.suffix.lower() != ".zip":
        return path.suffix.lower() in _SUFFIXES
    with zip_members(path) as members:
        return bool(_sources([member.name for member in members]))


def read_layer(
    path: Path, *, prefer: Collection[str] = (), layer: str | None = None, keep_z: bool = False
) -> pd.DataFrame:
    """A row for each feature: its attributes, and `geometry` in RD New. `attrs` holds `source` and `warnings`.

    Of several line layers, the one is read whose fields and name match most of the names in `prefer`.
    With `keep_z` the shapes keep their z, NaN at a point that has none. A shapefile gets `attrs["cut_names"]`.
    """
    path, named = split_layer(path)
    files: _Files
    with ExitStack() as stack:
        if path.suffix.lower() == ".zip":
            files = {member.name: member.chunks for member in stack.enter_context(zip_members(path))}
            sources = _sources(files)
        else:
            check_size(path)
            beside = (
                path.with_suffix(case)
                for suffix in _COMPANIONS.get(path.suffix.lower(), ())
                for case in (suffix, suffix.upper())
            )
            files = {file: partial(file_chunks, file) for file in (path, *beside) if file.is_file()}
            sources = [path] if path.suffix.lower() in _SUFFIXES else []
        layers: list[_Layer] = []
        for source in sources:
            if source.suffix.lower() in _SIGNATURES:
                copy = stack.enter_context(_scratch_copy(source, files, path))
                layers += _gdal_layers(copy, source, path)
            else:
                layers.append(_geojson_layer(source, files, path))
            if len(layers) > MAX_LAYERS:
                raise InputError(too_large(MAX_LAYERS, Text("layers", "lagen")), path)
        chosen, notes = _choose(layers, prefer, layer or named, path)
        table, shapes, crs = chosen.read()
    source = f"{path}|{chosen.name}" if len(layers) > 1 else str(path)
    shapes, more = to_rd_new(shapes, crs, source, keep_z=keep_z)
    if count := (shapely.is_missing(shapes) | shapely.is_empty(shapes)).sum():
        more.append(_NO_SHAPE.format(count=count))
    table = table.rename(columns={"geometry": "geometry_attribute"}).set_axis(pd.RangeIndex(1, len(table) + 1))
    table["geometry"] = pd.Series(shapes, index=table.index, dtype=object)
    table.attrs = {"source": source, "warnings": (*notes, *more)}
    if chosen.cut_names:
        table.attrs["cut_names"] = True
    return table


def _sources(names: Collection[PurePath]) -> list[PurePath]:
    """In a zip, a .json beside a real GIS file is its metadata."""
    found = [name for name in names if name.suffix.lower() in _SUFFIXES]
    return [name for name in found if name.suffix.lower() != ".json"] or found


def _choose(layers: list[_Layer], prefer: Collection[str], name: str | None, path: Path) -> tuple[_Layer, list[Text]]:
    def names(some: Iterable[_Layer]) -> str:
        return ", ".join(one.name for one in some)

    def score(one: _Layer) -> int:
        return len(wanted & set(map(plain_name, one.fields))) + bool(
            wanted & {plain_name(one.name), *plain_name(one.name).split("_")}
        )

    if not layers:
        raise InputError(_NO_LAYER, path)
    if name:
        candidates = [one for one in layers if one.name.lower() == name.lower()]
        if not candidates:
            raise InputError(_NO_SUCH_LAYER.format(layer=name, names=names(layers)), path)
    else:
        candidates = [one for one in layers if one.has_lines] or layers
    wanted = set(map(plain_name, prefer))
    most = max(map(score, candidates))
    best = [one for one in candidates if score(one) == most]
    if len(best) > 1:
        raise InputError(_TIE.format(names=names(best), example=f"{path.name}|{best[0].name}"), path)
    others = names(one for one in candidates if one is not best[0])
    return best[0], [_CHOSEN.format(name=best[0].name, others=others)] if others else []


def _geojson_layer(source: PurePath, files: _Files, path: Path) -> _Layer:
    content = bytearray()
    for chunk in files[source]():
        content += chunk
        if len(content) > MAX_GEOJSON_BYTES:
            raise InputError(too_large(MAX_GEOJSON_BYTES / 1e6, "MB GeoJSON"), path)
    table, shapes, crs = parse_geojson(bytes(content), path if source == path else path / source.name)
    has_lines = bool((shapely.get_dimensions(shapes) == 1).any())
    return _Layer(source.stem, list(table.columns), has_lines, lambda: (table, shapes, crs))


@contextmanager
def _scratch_copy(source: PurePath, files: _Files, path: Path) -> Iterator[Path]:
    """GDAL sees only a copy under a name of ours: it reads addresses and archives into some characters of a path."""
    kind, place = source.suffix.lower(), (path, source != path and source)
    parts = {
        name.suffix.lower(): name
        for name in files
        if name.parent == source.parent and name.stem.lower() == source.stem.lower()
    }
    parts[kind] = source
    if not next(iter(files[source]()), b"").startswith(_SIGNATURES[kind]):
        raise InputError(_DAMAGED.format(kind=kind), *place)
    for suffix in (".shx", ".dbf") if kind == ".shp" else ():
        if suffix not in parts:
            raise InputError(_NO_COMPANION.format(suffix=suffix), *place)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            for suffix in parts.keys() & {kind, *_COMPANIONS[kind]}:
                with Path(folder, f"layer{suffix}").open("wb") as stream:
                    stream.writelines(files[parts[suffix]]())
        except OSError as error:
            raise InputError(_NO_SCRATCH.format(cause=error.strerror), *place) from error
        yield Path(folder, f"layer{kind}")


def _gdal_layers(copy: Path, source: PurePath, path: Path) -> list[_Layer]:
    import pyogrio
    from pyogrio import raw

    @contextmanager
    def guarded() -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # GDAL's remarks, on measures that we drop anyway
                yield
        except (RuntimeError, ValueError, LookupError) as error:
            raise InputError(_DAMAGED.format(kind=copy.suffix), path, source != path and source) from error

    def read(name: str, info: dict[str, Any]) -> _Content:
        with guarded():
            meta, keys, shapes, fields = raw.read(copy, layer=name, return_fids=True, datetime_as_string=True)
            if len(shapes) < info["features"]:
                raise ValueError("the layer is cut short")
            # A GeoPackage keeps its key apart from the fields. Under a name of the user's it is data.
            columns = {info["fid_column"]: keys} if info["fid_column"] not in ("", "fid") else {}
            columns |= dict(zip(meta["fields"], fields, strict=True))
            table = pd.DataFrame(columns, index=pd.RangeIndex(len(shapes)))
            return table, shapely.from_wkb(shapes, on_invalid="ignore"), meta["crs"]

    layers = []
    with guarded():
        for name, kind in pyogrio.list_layers(copy)[: MAX_LAYERS + 1]:
            if kind is not None:
                info = pyogrio.read_info(copy, layer=name)
                has_lines = not any(word in kind for word in ("Point", "Polygon", "Surface"))
                shown = source.stem if copy.suffix == ".shp" else name
                layers.append(
                    _Layer(shown, list(info["fields"]), has_lines, partial(read, name, info), copy.suffix == ".shp")
                )
    return layers
