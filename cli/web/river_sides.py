"""The two sides of a dike's line as a person can tell them apart: on a small map, and by the compass.

Nobody knows in which direction a line was drawn, so "left" and "right" alone would be answered by guessing.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...datasets.core.text import Text, translated

WIDTH, HEIGHT = 260, 150  # of a map, in its own units
_MARGIN = 22
_BAND_FROM_LINE = 8

# Anticlockwise from the east
_COMPASS = (
    translated("East of the dike"),
    translated("North-east of the dike"),
    translated("North of the dike"),
    translated("North-west of the dike"),
    translated("West of the dike"),
    translated("South-west of the dike"),
    translated("South of the dike"),
    translated("South-east of the dike"),
)
_AS_DRAWN = {"left": translated("As on the first map"), "right": translated("As on the second map")}


@dataclass(frozen=True)
class SideMap:
    """The `dike`, and a band along it on the side of the `river`, as SVG paths with north at the top."""

    dike: str
    river: str
    width: int = WIDTH
    height: int = HEIGHT


def side_map(lines: Sequence[shapely.LineString], side: str) -> SideMap:
    """The map of these lines with the river on this `side` of each: "left" or "right"."""
    west, south, east, north = shapely.total_bounds(lines)
    scale = min((WIDTH - 2 * _MARGIN) / max(east - west, 1), (HEIGHT - 2 * _MARGIN) / max(north - south, 1))
    centre = np.array([west + east, south + north]) / 2
    scaled = shapely.simplify(shapely.transform(np.array(lines), lambda points: (points - centre) * scale), 0.5)
    band = shapely.offset_curve(scaled, _BAND_FROM_LINE if side == "left" else -_BAND_FROM_LINE)
    return SideMap(_path(scaled), _path(band))


def side_name(lines: Sequence[shapely.LineString], side: str) -> Text:
    """That side by the compass, if one direction is true of every part of the lines."""
    steps = np.concatenate([np.diff(shapely.get_coordinates(line), axis=0) for line in lines])
    along = steps.sum(axis=0)
    if (steps @ along <= 0).any():
        return _AS_DRAWN[side]
    degrees = np.degrees(np.arctan2(along[1], along[0])) + (90 if side == "left" else -90)
    return _COMPASS[round(degrees / 45) % len(_COMPASS)]


def _path(lines: np.ndarray) -> str:
    parts = [shapely.get_coordinates(part) for part in shapely.get_parts(lines) if not part.is_empty]
    return " ".join("M" + " ".join(f"{WIDTH / 2 + x:.1f},{HEIGHT / 2 - y:.1f}" for x, y in part) for part in parts)
