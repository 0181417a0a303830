"""Names on a map, each put where it covers no line and no other name."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any

import shapely

from . import svg
from .frames import FRAME_PT, LEFT_PT

_DISTANCES_PT = (5, 10, 16, 23, 31, 40)
_SHARES_OF_LINE = (0.5, 0.25, 0.75)
_CLEAR_PT = 1.2  # the room kept around a name
_HALF_HEIGHT_PT = svg.FONT_PT / 2 + _CLEAR_PT


class Labels:
    """Places the names of one map, first come first served. All sizes are in points."""

    def __init__(self, lines: Any, height_pt: float) -> None:
        self._lines = shapely.STRtree(lines)
        self._frame = shapely.box(LEFT_PT, 0, LEFT_PT + FRAME_PT, height_pt)
        self._taken: list[Any] = []

    def beside(self, line: Any, words: str, colour: str) -> str:
        """The name with a leader to its line; nothing if there is no room."""
        half_width = len(words) * svg.LETTER_PT / 2 + _CLEAR_PT
        for (x, y), (out_x, out_y), distance in _tries(line):
            end_x, end_y = x + out_x * distance, y + out_y * distance
            # The name lies past the leader's end, and leans away from the line.
            at_x = end_x + half_width * max(-1.0, min(1.0, 3 * out_x))
            at_y = end_y + math.copysign(_HALF_HEIGHT_PT, out_y) * min(1.0, 3 * abs(out_y))
            room = shapely.box(at_x - half_width, at_y - _HALF_HEIGHT_PT, at_x + half_width, at_y + _HALF_HEIGHT_PT)
            leader = shapely.LineString([(x, y), (end_x, end_y)])
            if self._is_free(room, leader):
                self._taken += [room, leader]
                leader_line = svg.line(x, y, end_x, end_y, f'stroke="{colour}" stroke-width="0.3"')
                return leader_line + svg.text(at_x, at_y, words, colour=colour, align="middle")
        return ""

    def _is_free(self, room: Any, leader: Any) -> bool:
        return (
            self._frame.contains(room)
            and not len(self._lines.query(room, "intersects"))
            and not shapely.intersects(self._taken, room).any()
            and not shapely.intersects(self._taken, leader).any()
        )


def _tries(line: Any) -> Iterator[tuple[Any, tuple[float, float], float]]:
    """A point on the line, a direction and a distance: the nearest first, and square to the line before aslant."""
    longest = max(shapely.get_parts(line), key=shapely.length)
    on_line = shapely.line_interpolate_point(longest, [0.0, *_SHARES_OF_LINE, 1.0], normalized=True)
    first, *points, last = shapely.get_coordinates(on_line).tolist()
    along = math.atan2(last[1] - first[1], last[0] - first[0])
    square = [(point, along + turn) for point in points for turn in (math.pi / 2, -math.pi / 2)]
    past_ends = [(last, along), (first, along + math.pi)]  # beside a crossing lies the dike
    aslant = [(point, angle + turn) for point, angle in square for turn in (math.pi / 4, -math.pi / 4)]
    for starts in (square, [*past_ends, *aslant]):
        for distance, (point, angle) in product(_DISTANCES_PT, starts):
            yield point, (math.cos(angle), math.sin(angle)), distance
