"""Writing a GeoPackage that QGIS opens with its styles."""

import tempfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from ..core.text import InputError, translated
from .projection import RD_NEW

_KEY, _GEOMETRY = "fid", "geom"
_NO_ROOM = translated(
    "the GeoPackage cannot be built in the temporary folder; earlier output is unchanged. Is the disk full? ({cause})"
)
_MULTI_TYPES = {0: "MultiPoint", 1: "MultiLineString", 2: "MultiPolygon"}  # by dimension


def geopackage_bytes(
    layers: Mapping[str, pd.DataFrame], styles: Mapping[str, str], *, of_areas: Collection[str] = ()
) -> bytes:
    """The content of a GeoPackage with a layer for each table, which has a `geometry` column in RD New.

    `styles` gives the QML of a layer by its name. A layer without shapes is one of lines, unless `of_areas` names it.
    Raises `InputError` if it cannot be built in the temporary folder.
    """
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        return _built(layers, styles, of_areas)
    except (OSError, DataLayerError, DataSourceError) as error:
        raise InputError(_NO_ROOM.format(cause=str(error)[:100])) from error


def _built(layers: Mapping[str, pd.DataFrame], styles: Mapping[str, str], of_areas: Collection[str]) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "layers.gpkg")
        for name, table in layers.items():
            shapes = table["geometry"].astype(object).where(table["geometry"].notna(), None).to_numpy()
            _write(
                path,
                name,
                table.drop(columns="geometry"),
                shapely.to_wkb(shapes, output_dimension=2),
                crs=RD_NEW,
                geometry_type=_geometry_type(shapes, if_empty=2 if name in of_areas else 1),
                promote_to_multi=True,
                layer_options={"FID": _KEY, "GEOMETRY_NAME": _GEOMETRY},
            )
        if rows := [_style_row(name, styles[name]) for name in layers if name in styles]:
            _write(path, "layer_styles", pd.DataFrame(rows), None, layer_options={"FID": "id"})
        return path.read_bytes()


def _style_row(layer: str, qml: str) -> dict[str, object]:
    """QGIS looks a style up by an empty schema, the table and its geometry column."""
    return {
        "f_table_catalog": "",
        "f_table_schema": "",
        "f_table_name": layer,
        "f_geometry_column": _GEOMETRY,
        "styleName": layer,
        "styleQML": qml,
        "styleSLD": "",
        "useAsDefault": True,
        "description": "",
        "owner": "",
        "ui": "",
        "update_time": pd.Timestamp.now("UTC").tz_localize(None),
    }


def _geometry_type(shapes: NDArray[Any], if_empty: int) -> str:
    present = shapes[~shapely.is_missing(shapes)]
    dimensions = set(shapely.get_dimensions(present).tolist()) or {if_empty}
    is_mixed = len(dimensions) > 1 or (shapely.get_type_id(present) == shapely.GeometryType.GEOMETRYCOLLECTION).any()
    return "Unknown" if is_mixed else _MULTI_TYPES[dimensions.pop()]


def _write(path: Path, layer: str, table: pd.DataFrame, shapes: NDArray[Any] | None, **options: Any) -> None:
    from pyogrio import raw

    columns = [column for _, column in table.items()]
    raw.write(
        str(path),
        shapes,
        [_field(column) for column in columns],
        np.array(_field_names(table.columns), dtype=object),
        field_mask=[column.isna().to_numpy() for column in columns],
        layer=layer,
        driver="GPKG",
        dataset_options={"VERSION": "1.2"},  # older QGIS releases warn about later versions
        **options,
    )


def _field(column: pd.Series) -> NDArray[Any]:
    column = column.infer_objects()
    if pd.api.types.is_bool_dtype(column):
        return column.to_numpy(dtype=bool, na_value=False)
    if pd.api.types.is_signed_integer_dtype(column):
        return column.to_numpy(dtype=np.int64, na_value=0)
    if pd.api.types.is_float_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan)
    if pd.api.types.is_datetime64_dtype(column):
        return column.to_numpy(dtype="datetime64[ms]")
    return np.array([_clean(value) for value in column.tolist()], dtype=object)


def _clean(value: object) -> str:
    return str(value).replace("\0", "").encode(errors="replace").decode()


def _field_names(names: Iterable[object]) -> list[str]:
    """SQLite ignores case, and two names are taken."""
    taken = {_KEY, _GEOMETRY, ""}
    fields = []
    for name in map(_clean, names):
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        fields.append(name)
    return fields
