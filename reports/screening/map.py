"""Maps of stretches by verdict, drawn from the lines alone so that they need no map server."""

from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

import numpy as np
import shapely

from ...datasets.core.text import Language, translated
from ...decision import Screening
from ..document.blocks import Block, Figure, Heading, Paragraph
from ..document.formatting import amount, one_line, whole
from ..drawing.figures import ACCENT, ALERT, INK, MUTED

MOST_SHEETS = 6

_WIDTH_PT = 500
_HEIGHT_PT = 280
_LEGEND_PT = 16
_SHORTEST_LABELLED_PT = 30
_LONGEST_SCALE_BAR_PT = 100
_TOLERANCE_PT = 0.15  # a bend smaller than this is left out
_SHEET_M = 1200.0  # the width of a closer sheet
_NARROWEST_M = 150
_MARGIN = 1.1  # the overview's width over that of the pipes
_MOST_LABELS = 30
_LONGEST_LABEL = 30
_STYLES = {
    "dike": 'stroke="#b9c2cc" stroke-width="4" stroke-linejoin="round"',
    "far": f'stroke="{MUTED}" stroke-width="0.4"',
    "FV": f'stroke="{ACCENT}" stroke-width="0.9" stroke-dasharray="2.5 1.2"',
    "VB": f'stroke="{ALERT}" stroke-width="1.6" stroke-linecap="round"',
}
_NAMES = {"dike": translated("dike line"), "far": translated("far from the dike")}
_OVERVIEW = translated("All stretches, in RD New with north up. verdicts.gpkg holds them for a GIS.")
_SHEET = translated("Sheet {number}, around x {x}, y {y}.")
_SOME_SHEETS = translated("The numbered sheets show where most metres are VB.")


class _Window(NamedTuple):
    """The ground that a map shows: its middle in RD New, and its width."""

    x_m: float
    y_m: float
    width_m: float


def map_blocks(screening: Screening, language: Language) -> list[Block]:
    """An overview, and closer sheets if it is too small to read. Nothing if the pipes have no lines."""
    if screening.geometry is None or not np.nansum(shapely.length(screening.geometry)) > 0:
        return []
    layout = screening.layout
    is_fv = screening.is_cleared
    lines = {"dike": layout.sections.geometry, "far": layout.far["geometry"].to_numpy()} if layout else {}
    lines |= {"FV": screening.geometry[is_fv], "VB": screening.geometry[~is_fv]}
    drawing = _Map(lines, layout.sections.names if layout else (), language)
    overview = _around(screening.geometry)
    sheets = _sheets(lines["VB"]) if overview.width_m > 2 * _SHEET_M else []
    caption = _OVERVIEW.say(language)
    blocks: list[Block] = [
        Heading(translated("Map").say(language)),
        Figure(drawing.svg(overview, sheets), caption, caption),
    ]
    if sheets:
        blocks.append(Paragraph(_SOME_SHEETS.say(language), small=True))
    for number, sheet in enumerate(sheets, 1):
        caption = _SHEET.format(number=number, x=whole(sheet.x_m, language), y=whole(sheet.y_m, language)).say(language)
        blocks.append(Figure(drawing.svg(sheet, []), caption, caption))
    return blocks


def _around(lines: Any) -> _Window:
    west, south, east, north = shapely.total_bounds(lines)
    width_m = _MARGIN * max(east - west, (north - south) * _WIDTH_PT / _HEIGHT_PT, _NARROWEST_M)
    return _Window((west + east) / 2, (south + north) / 2, width_m)


def _sheets(lines: Any) -> list[_Window]:
    """A sheet for each of the cells of a grid that hold the most metres of these lines."""
    lines = lines[np.nan_to_num(shapely.length(lines)) > 0]
    if not len(lines):
        return []
    middles = shapely.get_coordinates(shapely.centroid(lines))
    cell_size_m = np.array([_SHEET_M, _SHEET_M * _HEIGHT_PT / _WIDTH_PT])
    cell_of_line = np.unique(middles // cell_size_m, axis=0, return_inverse=True)[1].ravel()
    metres_in_cell = np.bincount(cell_of_line, shapely.length(lines))
    sheets = []
    for cell in sorted(np.argsort(-metres_in_cell, kind="stable")[:MOST_SHEETS]):
        x_m, y_m = middles[cell_of_line == cell].mean(axis=0).tolist()
        sheets.append(_Window(x_m, y_m, _SHEET_M))
    return sheets


@dataclass(frozen=True)
class _Map:
    lines: dict[str, Any]
    dike_names: Any
    language: Language

    def svg(self, window: _Window, sheets: list[_Window]) -> str:
        """The map of this window, with a numbered frame for each of the sheets."""
        x, y, width_m = window
        points_per_m = _WIDTH_PT / width_m
        half = np.array([_WIDTH_PT, _HEIGHT_PT]) / 2

        def on_page(lines: Any) -> Any:
            moved = shapely.transform(lines, lambda points: (points - (x, y)) * (points_per_m, -points_per_m) + half)
            clipped = shapely.clip_by_rect(moved, 0, 0, _WIDTH_PT, _HEIGHT_PT)
            return shapely.simplify(clipped, _TOLERANCE_PT, preserve_topology=False)

        drawn = {kind: on_page(lines) for kind, lines in self.lines.items()}
        parts = [f'<path d="{_path(lines)}" fill="none" {_STYLES[kind]}/>' for kind, lines in drawn.items()]
        if "dike" in drawn and not sheets:
            parts += self._dike_labels(drawn["dike"])
        for number, (at_x, at_y, sheet_m) in enumerate(sheets, 1):
            size = 2 * half * sheet_m / width_m
            left, top = np.array([at_x - x, y - at_y]) * points_per_m + half - size / 2
            parts += [_frame(left, top, *size), _text(left, top - 2, str(number))]
        parts += [_frame(0.3, 0.3, _WIDTH_PT - 0.6, _HEIGHT_PT), *self._legend(points_per_m)]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH_PT} {_HEIGHT_PT + _LEGEND_PT}" '
            f'font-family="DejaVu Sans, Verdana, sans-serif" font-size="6.5">{"".join(parts)}</svg>'
        )

    def _dike_labels(self, lines: Any) -> list[str]:
        rows = np.flatnonzero(shapely.length(lines) > _SHORTEST_LABELLED_PT)[:_MOST_LABELS]
        points = shapely.get_coordinates(shapely.line_interpolate_point(lines[rows], 0.5, normalized=True))
        return [
            _text(x + 3, y - 3, one_line(self.dike_names[row])[:_LONGEST_LABEL])
            for row, (x, y) in zip(rows, points, strict=True)
        ]

    def _legend(self, points_per_m: float) -> list[str]:
        parts = []
        x, y = 2.0, _HEIGHT_PT + 9
        for kind in reversed(self.lines):
            name = _NAMES[kind].say(self.language) if kind in _NAMES else kind
            parts += [f'<path d="M{x} {y}h18" {_STYLES[kind]}/>', _text(x + 22, y + 2.3, name)]
            x += 34 + 3.8 * len(name)
        round_lengths_m = (step * 10**power for step, power in product((1, 2, 5), range(8)))
        bar_m = max(length_m for length_m in round_lengths_m if length_m * points_per_m <= _LONGEST_SCALE_BAR_PT)
        left = _WIDTH_PT - 2 - bar_m * points_per_m
        label = amount(bar_m, "m", self.language)
        bar = f'<path d="M{left:.1f} {y - 2}v3H{_WIDTH_PT - 2}v-3" fill="none" stroke="{INK}" stroke-width="0.7"/>'
        return [*parts, bar, _text(left - 5 - 4 * len(label), y + 2.3, label)]


def _path(lines: Any) -> str:
    """The lines as the data of one SVG path."""
    points, part = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    starts_a_part = np.diff(part, prepend=-1) != 0
    runs = "".join(
        f"{'M' if starts else 'L'}{x:.1f} {y:.1f}"
        for (x, y), starts in zip(points.tolist(), starts_a_part.tolist(), strict=True)
    )
    return "M".join(dict.fromkeys(runs.split("M")))  # at this scale many short stretches fall on one spot


def _frame(left: float, top: float, width: float, height: float) -> str:
    size = f'x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}"'
    return f'<rect {size} fill="none" stroke="{INK}" stroke-width="0.4"/>'


def _text(x: float, y: float, words: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{INK}">{escape(words)}</text>'
