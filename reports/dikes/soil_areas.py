"""Which soil shows where in a window on a cross-section, and its name and colour."""

from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import shapely
from shapely.geometry.polygon import orient
from shapely.ops import polylabel

from ...analysis.ground.soils import is_sand
from ...datasets.core.records import Floats
from ...datasets.core.text import Language, translated
from ...datasets.dikes.cross_section import Stage
from ...datasets.dikes.profile import Profile
from ..document.formatting import BLANK, one_line

_LONGEST_NAME = 36
_EDGE_M = 1e-4  # points closer than this count as one
_TOLERANCE_M = 0.005  # a bend smaller than this is not drawn
_SMALLEST_AREA_M2 = 1e-3
_FAR_M = 1e4  # above and below any cross-section
_OUR_SOILS = {
    "drained_clay": translated("clay, drained"),
    "sandy_clay": translated("sandy clay"),
    "dike_clay": translated("dike clay"),
    "silty_clay": translated("silty clay"),
    "soft_clay": translated("soft clay"),
    "organic_clay": translated("organic clay"),
    "peat": translated("peat"),
    "sand": translated("sand"),
}
_HEAVIEST_PEAT_KN_M3 = 12.5  # our own limit, which sets only the colour
# The customary colours. The numbers tell like shades apart.
_CLAY_SHADES = ("#cfe0bd", "#a9c79b", "#e4ebd3", "#a3c4b6", "#c4cc9c", "#cde3d8")
_PEAT_SHADES = ("#c9ab8f", "#dcc3ab", "#b99a85")
_SAND_SHADES = ("#f7ecb5", "#eedb92", "#fbf4d5")


@dataclass(frozen=True, eq=False)
class SoilArea:
    """Where one soil shows in a drawing, as `rings` of points in metres.

    `middle` is the point with the most `room_m` around it, where the number goes.
    """

    number: int
    name: str
    colour: str
    rings: list[Floats]
    middle: Floats
    room_m: float


def soil_areas(profile: Profile, stage: Stage, ground: Floats, bottom_m: float, language: Language) -> list[SoilArea]:
    """The soils between this ground line and this level. Each keeps its number in all drawings of the profile."""
    window = _valid(np.vstack([ground, (ground[-1, 0], bottom_m), (ground[0, 0], bottom_m)]))
    shapes = [(layer.soil.name, _valid(layer.polygon)) for layer in stage.layers]
    from_x, _, to_x, _ = shapely.total_bounds([shape for _, shape in shapes])
    pieces: dict[str, list[Any]] = {}
    # Where polygons overlap the smallest wins, as in the calculation.
    for name, shape in sorted(shapes, key=lambda pair: pair[1].area):
        parts = [shape, *_run_on(shape, from_x, ground[0, 0]), *_run_on(shape, to_x, ground[-1, 0])]
        whole = shapely.union_all(parts, grid_size=_EDGE_M)
        pieces.setdefault(name, []).extend(_polygons(shapely.intersection(whole, window, grid_size=_EDGE_M)))
        window = shapely.MultiPolygon(_polygons(shapely.difference(window, whole, grid_size=_EDGE_M)))
    areas = []
    for number, (name, colour) in enumerate(_colours(profile).items(), 1):
        merged = _polygons(shapely.union_all(pieces.get(name, []), grid_size=_EDGE_M))
        if merged:
            oriented = [orient(part.simplify(_TOLERANCE_M)) for part in merged]
            rings: list[Floats] = [shapely.get_coordinates(ring) for ring in shapely.get_rings(oriented)]
            areas.append(SoilArea(number, _name(name, language), colour, rings, *_middle(merged)))
    return areas


def _valid(points: Floats) -> Any:
    return shapely.MultiPolygon(_polygons(shapely.make_valid(shapely.Polygon(points))) if len(points) > 2 else [])


def _polygons(shape: Any) -> list[Any]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area > _SMALLEST_AREA_M2]


def _run_on(shape: Any, end_x: float, to_x: float) -> list[Any]:
    """The calculation lets the layers run on level past the ends of a cross-section."""
    if shape.is_empty or shape.bounds[0] <= to_x <= shape.bounds[2]:
        return []
    left_x, _, right_x, _ = shape.bounds
    runs_left = abs(left_x - end_x) < _EDGE_M and to_x < end_x
    runs_right = abs(right_x - end_x) < _EDGE_M and to_x > end_x
    if not (runs_left or runs_right):
        return []
    x = end_x + (_EDGE_M if runs_left else -_EDGE_M)
    cuts = shapely.get_parts(shape.intersection(shapely.LineString([(x, -_FAR_M), (x, _FAR_M)])))
    return [shapely.box(min(x, to_x), cut.bounds[1], max(x, to_x), cut.bounds[3]) for cut in cuts if cut.length]


def _middle(polygons: list[Any]) -> tuple[Floats, float]:
    largest = max(polygons, key=lambda part: part.area)
    point = polylabel(largest, tolerance=0.1)
    return shapely.get_coordinates(point)[0], float(largest.boundary.distance(point))


def _colours(profile: Profile) -> dict[str, str]:
    """Yellow is what the analysis takes for sand, so that a soil which it mistakes stands out."""
    layers = (*profile.high_water.stages[-1].layers, *profile.drawdown.stages[-1].layers)
    clay, peat, sand = map(cycle, (_CLAY_SHADES, _PEAT_SHADES, _SAND_SHADES))
    soils = {layer.soil.name: layer.soil for layer in layers}
    colours = {}
    for name, soil in soils.items():
        if is_sand(soil):
            colours[name] = next(sand)
        elif soil.weight_below_kn_m3 <= _HEAVIEST_PEAT_KN_M3:
            colours[name] = next(peat)
        else:
            colours[name] = next(clay)
    return colours


def _name(name: str, language: Language) -> str:
    text = _OUR_SOILS[name].say(language) if name in _OUR_SOILS else one_line(name) or BLANK
    half = _LONGEST_NAME // 2
    # Like soils mostly differ in the end of their names.
    return text if len(text) <= _LONGEST_NAME else f"{text[: half - 1]}…{text[-half:]}"
