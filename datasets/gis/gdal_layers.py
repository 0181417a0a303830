"""Layers read through GDAL, from a scratch copy. A GeoPackage needs no more than this."""

import threading
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import shapely

from ..core.text import InputError
from .layers import MAX_LAYERS, Content, Layer, Source, scratch_copy
from .paths import SIDE_SUFFIXES

# A chord over this angle strays 1 cm from an arc of 1 km radius. At GDAL's own 4 degrees it strays 61 cm.
ARC_STEP_DEGREES = 0.5

_GEOPACKAGE_SIGNATURE = b"SQLite format 3\0"
_SETTINGS_LOCK = threading.RLock()  # GDAL's settings hold for the whole process, and the page reads in threads


@contextmanager
def using_gdal(
    source: Source, fields: Collection[str] = (), settings: Mapping[str, str] | None = None
) -> Iterator[None]:
    """Within this, GDAL follows arcs closely and has these `settings`; afterwards all is as it was.

    A failure becomes an `InputError` that names the `source` and lists its `fields`.
    """
    import pyogrio

    ours = {"OGR_ARC_STEPSIZE": str(ARC_STEP_DEGREES), **(settings or {})}
    with _SETTINGS_LOCK:
        before = {name: pyogrio.get_gdal_config_option(name) for name in ours}
        pyogrio.set_gdal_config_options(ours)
        try:
            with warnings.catch_warnings(action="ignore"):  # GDAL's remarks, on measures that we drop anyway
                yield
        except InputError:
            raise
        except (RuntimeError, ValueError, LookupError) as error:
            raise source.damaged(fields) from error
        finally:
            pyogrio.set_gdal_config_options(before)


def read_features(copy: Path, layer: str | None = None, **options: Any) -> Content:
    """A layer of a scratch copy, with pyogrio's `options`. Call it within `using_gdal`.

    The table's index holds the file's own keys. Two fields of one name are both kept.
    """
    from pyogrio import raw

    meta, keys, shapes, fields = raw.read(copy, layer=layer, return_fids=True, datetime_as_string=True, **options)
    table = pd.DataFrame(dict(enumerate(fields)), index=keys).set_axis(list(meta["fields"]), axis="columns")
    return Content(table, shapely.from_wkb(shapes, on_invalid="ignore"), meta["crs"])


def has_lines(geometry_type: str) -> bool:
    """Whether a layer of this type, as GDAL names it, can hold lines."""
    return not any(word in geometry_type for word in ("Point", "Polygon", "Surface"))


def database_layers(copy: Path, source: Source) -> list[Layer]:
    """The layers with geometry in the scratch copy of a GeoPackage or File Geodatabase."""
    import pyogrio

    layers = []
    with using_gdal(source):
        for name, geometry_type in pyogrio.list_layers(copy):
            if geometry_type is not None and len(layers) <= MAX_LAYERS:
                info = pyogrio.read_info(copy, layer=name)
                read = partial(_read_whole, copy, source, name, info)
                layers.append(Layer(name, list(info["fields"]), has_lines(geometry_type), read))
    return layers


def _read_whole(copy: Path, source: Source, name: str, info: dict[str, Any]) -> Content:
    fields = list(info["fields"])
    with using_gdal(source, fields):
        content = read_features(copy, name)
    if len(content.shapes) < info["features"]:
        raise source.damaged(fields)
    # A database keeps its key apart from the fields. Under a name of the user's it is data.
    if info["fid_column"] not in ("", "fid", *fields):
        content.table.insert(0, info["fid_column"], content.table.index)
    return content


@contextmanager
def geopackage_layers(source: Source) -> Iterator[list[Layer]]:
    """The layers of a GeoPackage, readable within this context. Raises `InputError` if it is none."""
    if not source.head().startswith(_GEOPACKAGE_SIGNATURE):
        raise source.damaged()
    parts = source.companions(SIDE_SUFFIXES[".gpkg"]) | {".gpkg": source.name}
    with scratch_copy(source, {f"layer{suffix}": source.files[name]() for suffix, name in parts.items()}) as folder:
        yield database_layers(folder / "layer.gpkg", source)
