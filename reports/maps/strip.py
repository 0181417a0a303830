"""The dike drawn as a straight strip, with a lane for each position, to show where the VB metres lie."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely

from ...datasets.core.records import Floats, Mask, Position
from ...datasets.core.text import Language, format_number, translated
from ..common.verdicts import short_name
from ..document.blocks import Block, Figure
from ..drawing.figures import ALERT, MUTED
from . import svg

if TYPE_CHECKING:
    from ...decision.lines.dike_sections import DikeSections

_LEFT_PT, _RIGHT_PT = 96.0, svg.WIDTH_PT - 8.0
_TOP_PT = 38.0  # room for the names of the sections
_LANE_PT = 8.0
_RULER_PT = 12.0
_SHORTEST_PT = 0.9  # a crossing has no length along the dike, and must still show
_LONGEST_NAME = 9
_MOST_TICKS = 12
_M_PER_KM = 1000
_STYLES = {"FV": 'stroke="#8fb0cc" stroke-width="2.4"', "VB": f'stroke="{ALERT}" stroke-width="5.5"'}

_ELSEWHERE = translated("crossing, or not placed")
_CAPTION = translated(
    "Where the VB metres lie: the dike sections end to end, with the river at the top. Thick red is VB, and thin blue "
    "FV. The kilometres count along the dike lines that were given."
)


def strip_blocks(
    sections: "DikeSections", lines: Any, dike: Any, position: Any, is_vb: Mask, language: Language
) -> list[Block]:
    """The strip. The arrays give each stretch's line, the name of its section, its position (0 if none) and verdict."""
    section = pd.Series(dike).map({name: number for number, name in enumerate(sections.names)}).to_numpy(float)
    is_drawn = ~np.isnan(section) & (np.nan_to_num(shapely.length(lines)) > 0)
    if not is_drawn.any():
        return []
    section = section[is_drawn].astype(int)
    ruler = _Ruler(sections.geometry)
    ends_m = ruler.span_m(sections.geometry, np.arange(len(sections.names)))
    spans_m = ruler.span_m(lines[is_drawn], section)
    # Only the sections from the first to the last that has pipes, as a delivery may cover one of sixty.
    from_m, to_m = min(ends_m[section].min(), spans_m.min()), max(ends_m[section].max(), spans_m.max())

    def on_page(at_m: Any) -> Any:
        return _LEFT_PT + (at_m - from_m) * (_RIGHT_PT - _LEFT_PT) / (to_m - from_m)

    lanes = [*(f"{one.value} {one.label.say(language)}" for one in Position), _ELSEWHERE.say(language)]
    bottom = _TOP_PT + _LANE_PT * len(lanes)

    parts = []
    for number, name in enumerate(lanes):
        top = _TOP_PT + _LANE_PT * number
        if number % 2 == 0:
            parts.append(svg.box(_LEFT_PT, top, _RIGHT_PT - _LEFT_PT, _LANE_PT, 'fill="#f1f4f7"'))
        parts.append(svg.text(0, top + _LANE_PT / 2, name))
    is_shown = (ends_m[:, 0] >= from_m) & (ends_m[:, 1] <= to_m)
    parts += _section_marks(sections.names[is_shown], on_page(ends_m[is_shown]), bottom)

    left, right = on_page(spans_m).T
    y = _TOP_PT + _LANE_PT * (np.where(position > 0, position, len(lanes))[is_drawn] - 0.5)
    corners = np.stack([left, y, np.maximum(right, left + _SHORTEST_PT), y], axis=1)
    bars = np.asarray(shapely.linestrings(corners.reshape(-1, 2, 2)))
    parts += [svg.path(bars[~is_vb[is_drawn]], _STYLES["FV"]), svg.path(bars[is_vb[is_drawn]], _STYLES["VB"])]

    parts += _kilometres(from_m, to_m, on_page, bottom, language)
    caption = _CAPTION.say(language)
    return [Figure(svg.drawing(parts, bottom + _RULER_PT), caption, caption)]


class _Ruler:
    """Distances along the dike. Sections that join make one run, and the runs follow each other as in the file."""

    def __init__(self, sections: Any) -> None:
        self._runs = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(sections))))
        on_section = shapely.point_on_surface(sections)
        self._run_of_section = shapely.STRtree(self._runs).nearest(on_section)
        self._starts_m = np.zeros(len(self._runs))
        length_m = 0.0
        for run in dict.fromkeys(self._run_of_section.tolist()):
            at_m = shapely.line_locate_point(self._runs[run], on_section[self._run_of_section == run])
            if at_m[0] > at_m[-1]:
                self._runs[run] = shapely.reverse(self._runs[run])
            self._starts_m[run] = length_m
            length_m += float(shapely.length(self._runs[run]))

    def span_m(self, lines: Any, section: Any) -> Floats:
        """For each line, where it begins and ends along the run of its section."""
        coordinates, line = shapely.get_coordinates(lines, return_index=True)
        run = self._run_of_section[section[line]]
        at_m = self._starts_m[run] + shapely.line_locate_point(self._runs[run], shapely.points(coordinates))
        return pd.Series(at_m).groupby(line).agg(["min", "max"]).to_numpy(float)


def _section_marks(names: Any, ends_pt: Floats, bottom: float) -> list[str]:
    """A line where each section begins, and as many of their names as fit."""
    parts, free_from = [], 0.0
    for section in np.argsort(ends_pt[:, 0], kind="stable").tolist():
        left, right = ends_pt[section].tolist()
        parts.append(svg.line(left, _TOP_PT - 2, left, bottom, 'stroke="#c9d0d8" stroke-width="0.3"'))
        if (middle := (left + right) / 2) >= free_from:
            name = short_name(names[section], _LONGEST_NAME)
            parts.append(svg.text(middle, _TOP_PT - 3, name, colour=MUTED, upright=True))
            free_from = middle + svg.FONT_PT
    return parts


def _kilometres(
    from_m: float, to_m: float, on_page: Callable[[float], float], y: float, language: Language
) -> list[str]:
    steps_m = (step * 10**power for power in range(1, 10) for step in (1, 2, 5))
    step_m = next(step_m for step_m in steps_m if (to_m - from_m) / step_m <= _MOST_TICKS)
    parts = [svg.line(_LEFT_PT, y, _RIGHT_PT, y), svg.text(_LEFT_PT - 8, y + 7, "km", colour=MUTED, align="end")]
    for at_m in range(math.ceil(from_m / step_m) * step_m, int(to_m) + 1, step_m):
        x, number = on_page(at_m), format_number(at_m / _M_PER_KM, language)
        parts += [svg.line(x, y, x, y + 2.5), svg.text(x, y + 7, number, colour=MUTED, align="middle")]
    return parts
