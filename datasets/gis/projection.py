"""Bringing geometry to RD New, the Dutch national grid, in which all distances are measured."""

import math
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ..core.records import Floats, Mask
from ..core.text import InputError, Text, translated

RD_NEW = "EPSG:28992"
_RD_LOW = np.array([-7_000.0, 289_000.0])  # x and y in m
_RD_HIGH = np.array([300_000.0, 629_000.0])
_SAME_PLACE_M = 0.01

# RD's formula, by EPSG's codes for its parameters: each value, in radians or metres, and how far rounding may move it.
_BESSEL_AXIS_M, _BESSEL_INVERSE_FLATTENING = 6_377_397.155, 299.1528128
_ROUNDED_ANGLE = math.radians(1e-4)  # the origin in WGS 84 lies four times as far off, or more
_RD_PARAMETERS = {
    "8801": (math.radians(52.156160556), _ROUNDED_ANGLE),  # latitude of the origin
    "8802": (math.radians(5.387638889), _ROUNDED_ANGLE),  # its longitude
    "8805": (0.9999079, 5e-7),  # scale
}
_FALSE_ORIGIN_CODES = ("8806", "8807")
_RD_NEW_ORIGIN, _RD_OLD_ORIGIN = (155_000.0, 463_000.0), (0.0, 0.0)

_TAKEN_AS_RD = translated(
    "The file states no projection that fits its coordinates. They lie in the range of RD New, so that is assumed."
)
_NO_CRS = translated(
    "states no projection, and its coordinates are not in RD New; export it again with its projection (.prj)"
)
_BAD_CRS = translated("has a projection that cannot be converted exactly ({name}); export it in RD New (EPSG:28992)")
_ABROAD = translated(
    "lies outside the Netherlands when read as {name}; is that its projection, and are x and y in that order?"
)
_SOME_ABROAD = translated("Features outside the Netherlands: {count}.")


def in_rd_range(points: Floats) -> Mask:
    """Which rows of (x, y) lie in the range of RD New."""
    inside = (points >= _RD_LOW) & (points <= _RD_HIGH)
    return inside[:, 0] & inside[:, 1]


def to_rd_new(
    shapes: NDArray[Any], crs: str | None, *place: object, keep_z: bool = False
) -> tuple[NDArray[Any], list[Text]]:
    """The shapes in RD New, and warnings. One with an x or y that is no number becomes None.

    `crs` is the projection that the file states, and `place` names the file in messages. With `keep_z` the shapes
    keep their z as it stands; otherwise they come in 2D. Raises `InputError` if they cannot be placed exactly.
    """
    shapes = _finite(shapes.copy() if keep_z else shapely.force_2d(shapes))
    points = shapely.get_coordinates(shapes)
    if not len(points):
        return shapes, []
    source = None if crs in (None, RD_NEW) else _system(crs, place)
    if crs != RD_NEW and (source is None or source.is_geographic) and in_rd_range(points).all():
        return shapes, [_TAKEN_AS_RD]
    if source is not None:
        moved = _moved(points, source, place)
        if not in_rd_range(moved).any():
            raise InputError(_ABROAD.format(name=source.name), *place)
        levels = shapely.get_coordinates(shapes, include_z=True)[:, 2]
        shapes = _finite(shapely.set_coordinates(shapes, np.column_stack([moved, levels])))
    elif crs != RD_NEW:
        raise InputError(_NO_CRS, *place)
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    abroad = len(np.unique(owners[~in_rd_range(points)]))
    return shapes, [_SOME_ABROAD.format(count=abroad)] if abroad else []


def _finite(shapes: NDArray[Any]) -> NDArray[Any]:
    points, owners = shapely.get_coordinates(shapes, return_index=True)
    shapes[owners[~np.isfinite(points).all(axis=1)]] = None
    return shapes


def _system(crs: str | None, place: tuple[object, ...]) -> Any:
    """None for the stand-ins that a GeoPackage has for no projection."""
    from pyproj import CRS, network
    from pyproj.exceptions import ProjError

    network.set_network_enabled(False)  # pyright: ignore[reportPrivateImportUsage]
    try:
        system = CRS.from_user_input(crs)
    except ProjError as error:
        raise InputError(_BAD_CRS.format(name=str(crs)[:60]), *place) from error
    return None if system.is_engineering or system.name.lower().startswith("undefined") else system.to_2d()


def _rd_origin(system: Any) -> tuple[float, ...] | None:
    """The coordinates that a system gives to Amersfoort, if it is RD's formula on the Bessel ellipsoid, in metres."""
    while system.is_bound or system.is_compound:
        system = system.source_crs if system.is_bound else system.sub_crs_list[0]
    if not system.is_projected or "stereographic" not in system.coordinate_operation.method_name.lower():
        return None
    given = {one.code: one.value * one.unit_conversion_factor for one in system.coordinate_operation.params}
    is_rd = (
        abs(system.ellipsoid.semi_major_metre - _BESSEL_AXIS_M) < 1
        and abs(system.ellipsoid.inverse_flattening - _BESSEL_INVERSE_FLATTENING) < 0.01
        and system.prime_meridian.longitude == 0
        and all(axis.unit_conversion_factor == 1 for axis in system.axis_info)
        and all(abs(given.get(code, math.inf) - value) <= margin for code, (value, margin) in _RD_PARAMETERS.items())
    )
    return tuple(round(given.get(code, 0.0), 2) for code in _FALSE_ORIGIN_CODES) if is_rd else None


def _moved(points: Floats, source: Any, place: tuple[object, ...]) -> Floats:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    # Files give RD's datum many names, and shifts to WGS 84 in the wrong unit or sign. That moves no point in RD.
    origin = _rd_origin(source)
    if origin in (_RD_NEW_ORIGIN, _RD_OLD_ORIGIN):
        return points + (np.array(_RD_NEW_ORIGIN) - np.array(origin))
    for guess_datum in (False, True):
        try:
            transformer = Transformer.from_crs(source, RD_NEW, always_xy=True, allow_ballpark=guess_datum)
            moved = np.column_stack(transformer.transform(points[:, 0], points[:, 1]))
        except ProjError:
            continue
        # A guessed datum can be 100 m off. It is harmless only if the system is RD New under another name.
        if not guess_datum or np.allclose(moved, points, rtol=0, atol=_SAME_PLACE_M):
            return moved
    raise InputError(_BAD_CRS.format(name=source.name), *place)
