"""Maps of stretches by verdict, drawn from the lines alone so that they need no map server."""

from dataclasses import dataclass
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import shapely

from ...datasets.core.text import Language, translated
from ...decision import Screening
from ..document.blocks import Block, Figure, Heading, Paragraph
from ..document.formatting import amount, one_line, whole
from ..drawing.figures import ACCENT, ALERT, INK, MUTED

MOST_SHEETS = 6

_WIDTH, _HEIGHT, _LEGEND = 500, 280, 16  # in points
_SHEET_M = 1200.0
_MOST_LABELS = 30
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

Window = tuple[float, float, float]  # its middle, and its width in m


def map_section(screening: Screening, language: Language) -> list[Block]:
    """An overview, and closer sheets if it is too small to read. Nothing if the pipes have no lines."""
    if screening.geometry is None:
        return []
    is_fv, layout = (screening.verdicts["verdict"] == "FV").to_numpy(), screening.layout
    lines = {"dike": layout.sections.geometry, "far": layout.far["geometry"].to_numpy()} if layout else {}
    lines |= {"FV": screening.geometry[is_fv], "VB": screening.geometry[~is_fv]}
    if not np.nansum(shapely.length(screening.geometry)) > 0:
        return []
    west, south, east, north = shapely.total_bounds(screening.geometry)
    width_m = 1.1 * max(east - west, (north - south) * _WIDTH / _HEIGHT, 150)
    drawing = _Map(lines, layout.sections.names if layout else (), language)
    sheets = _sheets(lines["VB"]) if width_m > 2 * _SHEET_M else []
    overview = drawing.svg(((west + east) / 2, (south + north) / 2, width_m), sheets)
    blocks: list[Block] = [
        Heading(translated("Map").say(language)),
        Figure(overview, *[_OVERVIEW.say(language)] * 2),
    ]
    blocks += [Paragraph(_SOME_SHEETS.say(language), small=True)] if sheets else []
    for number, sheet in enumerate(sheets, 1):
        caption = _SHEET.format(number=number, x=whole(sheet[0], language), y=whole(sheet[1], language)).say(language)
        blocks.append(Figure(drawing.svg(sheet, []), caption, caption))
    return blocks


def _sheets(lines: Any) -> list[Window]:
    lines = lines[np.nan_to_num(shapely.length(lines)) > 0]
    middles, lengths = shapely.get_coordinates(shapely.centroid(lines)), shapely.length(lines)
    size = np.array([_SHEET_M, _SHEET_M * _HEIGHT / _WIDTH])
    cells, owner = np.unique(middles // size, axis=0, return_inverse=True)
    busiest = np.argsort(-np.bincount(owner.ravel(), lengths), kind="stable")[:MOST_SHEETS] if len(cells) else []
    return [(*middles[owner.ravel() == cell].mean(axis=0).tolist(), _SHEET_M) for cell in sorted(busiest)]  # type: ignore


@dataclass(frozen=True)
class _Map:
    lines: dict[str, Any]
    dike_names: Any
    language: Language

    def svg(self, window: Window, sheets: list[Window]) -> str:
        x, y, width_m = window
        scale = _WIDTH / width_m
        half = np.array([_WIDTH, _HEIGHT]) / 2

        def on_page(lines: Any) -> Any:
            moved = shapely.transform(lines, lambda points: (points - (x, y)) * (scale, -scale) + half)
            return shapely.simplify(shapely.clip_by_rect(moved, 0, 0, _WIDTH, _HEIGHT), 0.15, preserve_topology=False)

        drawn = {kind: on_page(lines) for kind, lines in self.lines.items()}
        parts = [f'<path d="{_path(lines)}" fill="none" {_STYLES[kind]}/>' for kind, lines in drawn.items()]
        parts += self._dike_labels(drawn["dike"]) if "dike" in drawn and not sheets else []
        for number, (at_x, at_y, sheet_m) in enumerate(sheets, 1):
            size = 2 * half * sheet_m / width_m
            left, top = np.array([at_x - x, y - at_y]) * scale + half - size / 2
            parts += [_frame(left, top, *size), _text(left, top - 2, str(number))]
        parts += [_frame(0.3, 0.3, _WIDTH - 0.6, _HEIGHT), *self._legend(scale)]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT + _LEGEND}" '
            f'font-family="DejaVu Sans, Verdana, sans-serif" font-size="6.5">{"".join(parts)}</svg>'
        )

    def _dike_labels(self, lines: Any) -> list[str]:
        rows = np.flatnonzero(shapely.length(lines) > 30)[:_MOST_LABELS]
        points = shapely.get_coordinates(shapely.line_interpolate_point(lines[rows], 0.5, normalized=True))
        return [
            _text(x + 3, y - 3, one_line(self.dike_names[row])[:30]) for row, (x, y) in zip(rows, points, strict=True)
        ]

    def _legend(self, scale: float) -> list[str]:
        parts, x, y = [], 2.0, _HEIGHT + 9
        for kind in reversed(self.lines):
            name = _NAMES[kind].say(self.language) if kind in _NAMES else kind
            parts += [f'<path d="M{x} {y}h18" {_STYLES[kind]}/>', _text(x + 22, y + 2.3, name)]
            x += 34 + 3.8 * len(name)
        bar_m = max(step * 10**power for step in (1, 2, 5) for power in range(8) if step * 10**power * scale <= 100)
        left = _WIDTH - 2 - bar_m * scale
        label = amount(bar_m, "m", self.language)
        bar = f'<path d="M{left:.1f} {y - 2}v3H{_WIDTH - 2}v-3" fill="none" stroke="{INK}" stroke-width="0.7"/>'
        return [*parts, bar, _text(left - 5 - 4 * len(label), y + 2.3, label)]


def _path(lines: Any) -> str:
    points, part = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    runs = "".join(
        f"{'M' if starts else 'L'}{x:.1f} {y:.1f}"
        for (x, y), starts in zip(points.tolist(), np.diff(part, prepend=-1).tolist(), strict=True)
    )
    return "M".join(dict.fromkeys(runs.split("M")))  # at this scale many short stretches fall on one spot


def _frame(left: float, top: float, width: float, height: float) -> str:
    size = f'x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}"'
    return f'<rect {size} fill="none" stroke="{INK}" stroke-width="0.4"/>'


def _text(x: float, y: float, words: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{INK}">{escape(words)}</text>'
