"""From allowed offsets to ground on the map. Wherever there is doubt, ground is left out."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd
import shapely

from ...datasets.core.text import Text, first_few, translated
from .dike_lines import DikeLine
from .dike_sections import DikeSections
from .facing_ground import LEFT, RIGHT, Shape, crossing_strip, facing_parts

Range = tuple[float, float]

# A pipe is measured in pieces this long, and a line that has a say over one end of a piece has it over both.
_PIECE_M = 2.0
_SIMPLIFIED_M = 0.01  # how far a line may be straightened
_MARGIN_M = 0.03  # kept from every edge, for that and for rounding
_NODE_OFF_M = 1.0  # the screening measures by way of a line's nearest node, which may lie this far along it
_ARC_STEPS = 32  # in a quarter of a circle
_SEAM_M = 0.05  # closes the seams between the parts along one line
_SMALLEST_M2 = 1.0

_EITHER_SIDE = translated(
    "The river's side is not known at: {names}. There the map shows only what is allowed with the river on either "
    "side; give --river-side."
)
_IN_CREST = translated(
    "The line may lie anywhere in the crest at: {names}. There the map's areas are narrower by the crest's width; give "
    "--reference-line and the crest width."
)


def allowed_ground(sections: DikeSections, allowed: Sequence[Sequence[Range]], within_m: float) -> pd.DataFrame:
    """The ground on which a pipe is FV for every line that has a say over it.

    `allowed` has the ranges of offsets for each of the `sections`. The result has a row for each range that has
    ground: the section's number in `line`, the range in `from_m` and `to_m`, and the `geometry`.
    """
    tree = shapely.STRtree([line.line for line in sections.lines])
    offered: dict[tuple[int, Range], list[Shape]] = {}
    barred = []
    for line in sections.lines:
        near = [sections.lines[number] for number in tree.query(line.line, "dwithin", 2 * within_m)]
        own_offer, own_barred = _say_of(line, near, sections, allowed[line.section], within_m)
        barred += own_barred
        for offsets_m, ground in own_offer:
            offered.setdefault((line.section, offsets_m), []).append(ground)

    barring = shapely.STRtree(barred)
    rows = []
    for (section, offsets_m), parts in sorted(offered.items()):
        ground = shapely.union_all(parts)
        ground = ground.difference(shapely.union_all(barring.geometries[barring.query(ground, "intersects")]))
        if polygons := [polygon for polygon in shapely.get_parts(ground) if polygon.area >= _SMALLEST_M2]:
            rows.append((section, *offsets_m, shapely.MultiPolygon(polygons)))
    return pd.DataFrame(rows, columns=["line", "from_m", "to_m", "geometry"]).astype({"from_m": float, "to_m": float})


def map_notes(sections: DikeSections) -> tuple[Text, ...]:
    """What the lines do not tell, and what that costs."""
    doubts = {_EITHER_SIDE: sections.land == 0, _IN_CREST: sections.line_m[:, 1] > sections.line_m[:, 0]}
    named = {text: list(dict.fromkeys(sections.names[rows])) for text, rows in doubts.items()}
    return tuple(text.format(names=first_few(names)) for text, names in named.items() if names)


def _say_of(
    line: DikeLine, near: Sequence[DikeLine], sections: DikeSections, allowed: Sequence[Range], within_m: float
) -> tuple[list[tuple[Range, Shape]], list[Shape]]:
    """The ground that one line offers, by range of offsets, and the ground that it bars."""
    band = _Bands(line)
    land, (least_m, most_m) = int(sections.land[line.section]), sections.line_m[line.section]
    land_sides = (land,) if land else (RIGHT, LEFT)

    def distances(offsets_m: Range, toward_land: int) -> Range:
        """How far from the line a pipe has one of these offsets, wherever in the crest the line lies."""
        low_m, high_m = offsets_m[0] - least_m, offsets_m[1] - most_m
        return (low_m, high_m) if toward_land > 0 else (-high_m, -low_m)

    offered, barred = [], [crossing_strip(line)]
    for part in facing_parts(line, near, within_m):
        # The part lies toward the land (1) or the river (-1), or it may be either; then the worse counts.
        directions = {side * land_side for side in part.sides for land_side in land_sides}
        with_margin = part.ground.buffer(_PIECE_M + _MARGIN_M)
        for direction in directions:
            bands = [band.between(*distances(offsets_m, direction)) for offsets_m in allowed]
            barred.append(with_margin.difference(shapely.union_all(bands)))
            seamless = part.ground.buffer(_SEAM_M, join_style="mitre")
            offered += [(offsets_m, seamless.intersection(one)) for offsets_m, one in zip(allowed, bands, strict=True)]
        if not directions:
            barred.append(with_margin)
    return offered, barred


class _Bands:
    """The ground between two distances from a line, on both its sides."""

    def __init__(self, line: DikeLine) -> None:
        # Each straight step is buffered by itself, as a buffer of the whole line cuts its inner corners.
        points = shapely.get_coordinates(line.line.simplify(_SIMPLIFIED_M))
        steps = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
        self._up_to = cache(lambda far_m: shapely.union_all(shapely.buffer(steps, far_m, quad_segs=_ARC_STEPS)))

    def between(self, near_m: float, far_m: float) -> Shape:
        """Never more than that ground, and a few centimetres less."""
        if far_m <= max(near_m, _NODE_OFF_M):
            return shapely.Polygon()
        ground = self._up_to(math.sqrt(far_m**2 - _NODE_OFF_M**2) - _MARGIN_M)
        if near_m <= 0:
            return ground
        # A buffer's chords lie inside its arcs, so the ground to leave out is taken a little wider.
        return ground.difference(self._up_to((near_m + _MARGIN_M) / math.cos(math.pi / 2 / _ARC_STEPS * 0.75)))
