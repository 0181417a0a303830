"""From allowed offsets to ground on the map. Wherever there is doubt, ground is left out."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import pandas as pd
import shapely

from ...datasets.core.text import Text, first_few, translated
from .dike_lines import DikeLine
from .dike_sections import DikeSections
from .facing_ground import LEFT, NO_SIDE, PIECE_M, RIGHT, Shape, crossing_strip, facing_ground
from .siting import WITHIN_M

Range = tuple[float, float]

_SIMPLIFIED_M = 0.01  # how far a line may be straightened
_MARGIN_M = 0.03  # kept from every edge, for that and for rounding
_NODE_OFF_M = 1.0  # the screening measures by way of a line's nearest node, which may lie this far along it
_ARC_STEPS = 32  # in a quarter of a circle
_CHORD_SHARE = math.cos(math.pi / 4 / _ARC_STEPS)  # of the radius: how far out the middle of a chord lies
_SEAM_M = 0.05  # closes the seams between the parts along one line
_SMALLEST_M2 = 1.0
_BEYOND_SAY_M = 20.0  # for the crest and one piece of pipe

_EITHER_SIDE = translated(
    "The river's side is not known at some sections ({names}). There the map shows only what is allowed with the river "
    "on either side; give --river-side."
)
_IN_CREST = translated(
    "The line may lie anywhere in the crest at some sections ({names}). There the map's areas are narrower by the "
    "crest's width; give --reference-line and the crest width."
)


def offsets_needed_m(within_m: float) -> float:
    """How far from the outer crest line the verdicts must be known, for a map that reaches `within_m`."""
    return _say_m(within_m) + _BEYOND_SAY_M


def _say_m(within_m: float) -> float:
    """However narrow the map, a neighbouring line has its say as far out as `screen` usually gives it one."""
    return max(within_m, WITHIN_M)


def allowed_ground(sections: DikeSections, allowed: Sequence[Sequence[Range]], within_m: float) -> pd.DataFrame:
    """The ground up to `within_m` on which a pipe is FV for every line that has a say over it.

    `allowed` has the ranges of offsets for each of the `sections`, up to `offsets_needed_m`. The result has a row for
    each range that has ground: the section's number in `line`, the range in `from_m` and `to_m`, and the `geometry`.
    """
    tree = shapely.STRtree([line.line for line in sections.lines])
    offered: dict[tuple[int, Range], list[Shape]] = {}
    barred = []
    for line in sections.lines:
        near = [sections.lines[number] for number in tree.query(line.line, "dwithin", 2 * _say_m(within_m))]
        sides = facing_ground(line, near, _say_m(within_m))
        bands = _Bands(line, int(sections.land[line.section]), *sections.line_m[line.section])
        barred += [crossing_strip(line), *_barred(sides, bands, allowed[line.section])]
        for from_m, to_m in allowed[line.section]:
            shown_m = (max(from_m, -within_m), min(to_m, within_m))
            offered.setdefault((line.section, shown_m), []).extend(_offered(sides, bands, shown_m, within_m))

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


class _Bands:
    """The ground at given offsets from one line, whose own offset is between `least_m` and `most_m`.

    `land` is the side of the line that the land is on, or 0 if that is not known.
    """

    def __init__(self, line: DikeLine, land: int, least_m: float, most_m: float) -> None:
        self._land, self._least_m, self._most_m = land, least_m, most_m
        # Each straight step is buffered by itself, as a buffer of the whole line cuts its inner corners.
        points = shapely.get_coordinates(line.line.simplify(_SIMPLIFIED_M))
        steps = shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1))
        self._up_to = cache(lambda far_m: shapely.union_all(shapely.buffer(steps, far_m, quad_segs=_ARC_STEPS)))

    def directions(self, side: int) -> tuple[int, ...]:
        """Whether this side of the line lies toward the land (1) or the river (-1); both if it may be either."""
        return (side * self._land,) if self._land else (1, -1)

    def at(self, offsets_m: Range, direction: int, limit_m: float = math.inf) -> Shape:
        """The ground that has such an offset in this direction, wherever in the crest the line lies.

        It lies on both sides of the line, up to `limit_m` from it, and is a few centimetres too small.
        """
        low_m, high_m = offsets_m[0] - self._least_m, offsets_m[1] - self._most_m
        near_m, far_m = (low_m, min(high_m, limit_m)) if direction > 0 else (-high_m, min(-low_m, limit_m))
        if far_m <= max(near_m, _NODE_OFF_M):
            return shapely.Polygon()
        ground = self._up_to(math.sqrt(far_m**2 - _NODE_OFF_M**2) - _MARGIN_M)
        if near_m <= 0:
            return ground
        # A buffer's chords lie inside its arcs, so the ground to leave out is taken a little wider.
        return ground.difference(self._up_to((near_m + _MARGIN_M) / _CHORD_SHARE))


def _offered(sides: dict[int, Shape], bands: _Bands, offsets_m: Range, within_m: float) -> Iterator[Shape]:
    """The ground along one line that may have these offsets."""
    for side in (RIGHT, LEFT):
        seamless = sides[side].buffer(_SEAM_M, join_style="mitre")
        for direction in bands.directions(side):
            yield seamless.intersection(bands.at(offsets_m, direction, within_m))


def _barred(sides: dict[int, Shape], bands: _Bands, allowed: Sequence[Range]) -> Iterator[Shape]:
    """The ground on which one line may give a pipe VB."""
    widened = {side: ground.buffer(PIECE_M + _MARGIN_M) for side, ground in sides.items()}
    yield widened[NO_SIDE]
    yield widened[RIGHT].intersection(widened[LEFT])  # a pipe with an end on each side is judged in the crest
    for side in (RIGHT, LEFT):
        for direction in bands.directions(side):
            yield widened[side].difference(shapely.union_all([bands.at(offsets_m, direction) for offsets_m in allowed]))
