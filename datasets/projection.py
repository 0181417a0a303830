"""Bringing geometry to RD New, the Dutch national grid, in which all distances are measured."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from .records import Floats, Mask
from .text import InputError, Text

RD_NEW = "EPSG:28992"
_RD_LOW, _RD_HIGH = np.array([-7_000.0, 289_000.0]), np.array([300_000.0, 629_000.0])

_TAKEN_AS_RD = Text(
    "The file states no projection that fits its coordinates. They lie in the range of RD New, so that is assumed.",
    "Het bestand noemt geen projectie die bij de coördinaten past. Ze liggen in het bereik van RD New, dus dat is "
    "aangenomen.",
)
_NO_CRS = Text(
    "states no projection, and its coordinates are not in RD New; export it again with its projection (.prj)",
    "noemt geen projectie, en de coördinaten liggen niet in RD New; exporteer het opnieuw met de projectie (.prj)",
)
_BAD_CRS = Text(
    "has a projection that cannot be converted exactly ({name}); export it in RD New (EPSG:28992)",
    "heeft een projectie die niet nauwkeurig is om te rekenen ({name}); exporteer het in RD New (EPSG:28992)",
)
_ABROAD = Text(
    "lies outside the Netherlands when read as {name}; is that its projection, and are x and y in that order?",
    "ligt buiten Nederland als het wordt gelezen als {name}; klopt die projectie, en de volgorde van x en y?",
)
_SOME_ABROAD = Text("Features outside the Netherlands: {count}.", "Objecten buiten Nederland: {count}.")


def in_rd_range(points: Floats) -> Mask:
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


def _moved(points: Floats, source: Any, place: tuple[object, ...]) -> NDArray[np.float64]:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    for guess_datum in (False, True):
        try:
            transformer = Transformer.from_crs(source, RD_NEW, always_xy=True, allow_ballpark=guess_datum)
            moved = np.column_stack(transformer.transform(points[:, 0], points[:, 1]))
        except ProjError:
            continue
        # A guessed datum can be 100 m off. It is harmless only if the system is RD New under another name.
        if not guess_datum or np.allclose(moved, points, rtol=0, atol=0.01):
            return moved
    raise InputError(_BAD_CRS.format(name=source.name), *place)
