"""A stage's layers as D-Stability wants them: polygons on a millimetre grid, without holes, overlaps or loose nodes."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..core.records import Floats
from ..dikes.cross_section import Bounds, Layer

GRID_M = 1e-3
FAR_M = 1e5  # well outside any cross-section


def visible_shapes(layers: Sequence[Layer], extent: Bounds) -> list[BaseGeometry]:
    """What is left of each layer where smaller ones win, run on level to the ends of `extent`."""
    x = np.concatenate([layer.polygon[:, 0] for layer in layers])
    shapes = [_solid(shapely.make_valid(shapely.Polygon(layer.polygon))) for layer in layers]
    taken: BaseGeometry = shapely.Polygon()
    smallest_first = np.argsort([shape.area for shape in shapes], kind="stable")
    for number in smallest_first:
        left = _run_on(layers[number].polygon, x.min(), extent[0])
        right = _run_on(layers[number].polygon, x.max(), extent[1])
        whole = shapely.union_all([shapes[number], left, right])
        shapes[number] = _solid(whole.difference(taken))
        taken = taken.union(whole)
    return shapes


def _solid(shape: BaseGeometry) -> BaseGeometry:
    """The shape without its loose lines and points."""
    return shapely.union_all([part for part in shapely.get_parts(shape) if part.area > 0] or [shapely.Polygon()])


def _run_on(polygon: Floats, end_x: float, to_x: float) -> BaseGeometry:
    """The strips that carry a polygon's edges at `end_x`, the end of the cross-section, on to `to_x`."""
    sides = [
        shapely.box(end_x, one[1], to_x, other[1])
        for one, other in zip(polygon, np.roll(polygon, 1, axis=0), strict=True)
        if max(abs(one[0] - end_x), abs(other[0] - end_x)) < GRID_M and one[1] != other[1] and end_x != to_x
    ]
    return shapely.union_all(sides)


def tiles(shapes: Sequence[BaseGeometry]) -> list[tuple[int, shapely.Polygon]]:
    """Simple polygons that share their corners with their neighbours, each with the number of its shape."""
    lines = [shape.boundary for shape in shapes if not shape.is_empty]
    faces = _faces(lines)
    # A vertical cut through each hole opens the ring around it.
    cuts = [
        _vertical(shapely.Polygon(hole).representative_point().x, face.bounds[1] - 1, face.bounds[3] + 1) & face
        for face in faces
        for hole in face.interiors
    ]
    if cuts:
        faces = _faces([*(face.boundary for face in faces), *cuts])
    return [(_owner(face.representative_point(), shapes), face) for face in faces]


def _vertical(x: float, from_z: float, to_z: float) -> shapely.LineString:
    return shapely.LineString([(x, from_z), (x, to_z)])


def _faces(lines: Sequence[BaseGeometry]) -> list[shapely.Polygon]:
    """The polygons that the lines enclose, on the grid."""
    noded = shapely.union_all([shapely.GeometryCollection(list(lines))], grid_size=GRID_M)
    return list(shapely.get_parts(shapely.polygonize([noded])))


def _owner(point: shapely.Point, shapes: Sequence[BaseGeometry]) -> int:
    """The shape around a point; in a gap between them, the one above."""
    distances = np.nan_to_num(shapely.distance(point, shapes), nan=np.inf)
    if distances.min() > GRID_M:
        above = shapely.intersection(_vertical(point.x, point.y, FAR_M), shapes)
        distances = np.nan_to_num(shapely.distance(point, above), nan=np.inf)
    return int(distances.argmin())
