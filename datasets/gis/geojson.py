"""GeoJSON, read without GDAL, which would fetch a linked projection and hide that none was stated."""

import json
import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from shapely.geometry import shape

from ..core.files import decode
from ..core.text import InputError, translated
from .layers import Content, Layer, Source

MAX_GEOJSON_BYTES = 250_000_000  # it is parsed whole

_TYPES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection")

_NOT_GEOJSON = translated("is not GeoJSON, or is damaged or nested too deeply")
_BAD_CRS = translated("does not give its projection as an EPSG code; export it in RD New (EPSG:28992)")


@contextmanager
def geojson_layers(source: Source) -> Iterator[list[Layer]]:
    """The one layer of a GeoJSON file. Raises `InputError` if it is none."""
    place = source.path if source.name == source.path else source.path / source.name.name
    content = Content(*parse_geojson(source.whole(MAX_GEOJSON_BYTES, "GeoJSON"), place))
    has_lines = bool((shapely.get_dimensions(content.shapes) == 1).any())
    yield [Layer(source.name.stem, list(content.table.columns), has_lines, lambda: content)]


def parse_geojson(content: bytes, path: Path) -> tuple[pd.DataFrame, NDArray[Any], str]:
    """The attributes, the shapes and their projection."""
    text = decode(content, path)
    try:
        document = json.loads(text)
        if document["type"] in _TYPES:
            features = [{"geometry": document}]
        else:
            features = [document] if document["type"] == "Feature" else list(document["features"])
        rows = [_attributes(feature) for feature in features]
    except (ValueError, RecursionError, KeyError, TypeError, AttributeError) as error:
        raise InputError(_NOT_GEOJSON, path) from error
    shapes = np.empty(len(features), dtype=object)
    with warnings.catch_warnings(action="ignore"):  # NaN as a coordinate is dealt with later
        shapes[:] = [_shape(feature.get("geometry")) for feature in features]
    table = pd.DataFrame(rows, index=pd.RangeIndex(len(rows)), dtype=object).infer_objects()
    return table, shapes, _crs(document.get("crs"), path)


def _attributes(feature: dict[str, Any]) -> dict[str, Any]:
    properties = feature.get("properties") or {}
    row = {key: json.dumps(value) if isinstance(value, list | dict) else value for key, value in properties.items()}
    if "id" in feature and "id" not in map(str.lower, row):
        row["id"] = str(feature["id"])
    return row


def _shape(geometry: Any) -> shapely.Geometry | None:
    try:
        return shape(_with_even_points(geometry))
    except (
        shapely.errors.ShapelyError,
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        OverflowError,
        RuntimeError,
    ):
        return None


def _with_even_points(geometry: Any) -> Any:
    """If any point has a z, all get one, NaN where there is none: shapely takes no mixture."""
    if "geometries" in geometry:
        return geometry | {"geometries": [_with_even_points(part) for part in geometry["geometries"]]}
    coordinates = geometry["coordinates"]
    return geometry | {"coordinates": _as_xyz(coordinates)} if _has_z(coordinates) else geometry


def _is_point(coordinates: Any) -> bool:
    return bool(coordinates) and not isinstance(coordinates[0], list)


def _has_z(coordinates: Any) -> bool:
    return len(coordinates) > 2 if _is_point(coordinates) else any(map(_has_z, coordinates))


def _as_xyz(coordinates: Any) -> list[Any]:
    if not _is_point(coordinates):
        return [_as_xyz(part) for part in coordinates]
    x, y, *rest = coordinates  # a fourth number is a measure along the line
    return [x, y, rest[0] if rest and rest[0] is not None else math.nan]


def _crs(member: object, path: Path) -> str:
    if not member or re.search(r"CRS:?84\b", str(member)):
        return "EPSG:4326"  # the standard's default
    code = re.search(r"EPSG(?:\W+\d{1,2}(?:\.\d+)*(?=[:/]))?\D{1,30}(\d{4,6})\b", str(member), re.IGNORECASE)
    if not code:
        raise InputError(_BAD_CRS, path)
    return f"EPSG:{code[1]}"
