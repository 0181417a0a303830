"""Maps of the pipes by verdict, drawn from the lines alone so that they need no map server."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from ...datasets.core.records import Mask
from ...datasets.core.text import Language, translated, verbatim
from ..common.verdicts import short_name
from ..document.blocks import Block, Figure, Heading, Paragraph
from ..document.formatting import amount, first_names
from ..drawing.figures import ACCENT, ALERT, INK, MUTED
from . import svg
from .frames import FRAME_PT, LEFT_PT, Frame, sheets
from .labels import Labels

if TYPE_CHECKING:
    from ...decision.lines.stretches import Layout

MOST_SHEETS = 12

_MOST_NAMES = 60  # of pipes, on one sheet
_MOST_IN_CAPTION = 12
_LONGEST_NAME = 24
_SHORTEST_NAMED_SECTION_PT = 8
_TICKS_PT, _LEGEND_PT = 11, 12
_LONGEST_ROUND_LENGTH_PT = 110
_LIMIT_PT = 5  # half the mark at a section's end
_RIVER_BAND_PT = 2.6  # from the dike's line
_STYLES = svg.VERDICT_STYLES | {
    "dike": 'stroke="#b9c2cc" stroke-width="3" stroke-linejoin="round"',
    "river": f'stroke="{svg.WATER}" stroke-opacity="0.55" stroke-width="2.2" stroke-dasharray="0.7 1.3"',
    "far": f'stroke="{MUTED}" stroke-width="0.4"',
}
_REACH = 'class="reach" stroke="#fff" stroke-opacity="0.01" stroke-width="5"'  # a thin line is hard to click
_LEGEND = {
    "VB": translated("VB, with its priority"),
    "FV": verbatim("FV"),
    "dike": translated("dike line"),
    "river": translated("river side"),
    "far": translated("far from the dike"),
}
_HOW = translated(
    "In RD New, with north up. A number before a name is the pipe's priority; a mark across the dike ends a dike "
    "section. Where names do not fit, the most urgent pipes go first. verdicts.gpkg holds every line for a GIS."
)
_OVERVIEW = translated("Overview, with the numbers of the sheets.")
_SHEET = translated("Sheet {number}.")
_SHEET_ALONG = translated("Sheet {number}, with the dike sections {names}")
_SOME_SHEETS = translated("Only the {count} sheets with most VB metres are drawn.")


@dataclass(frozen=True)
class Stretches:
    """The rows of a screening as a map shows them. Each array has an entry for each row.

    `pipe` and `priority` are those of the whole pipe, and `anchor` is that of the card to lead to, or empty.
    """

    lines: Any
    is_vb: Mask
    pipe: Sequence[str]
    priority: Sequence[int]
    anchor: Sequence[str]


def map_blocks(stretches: Stretches, layout: "Layout | None", language: Language) -> list[Block]:
    """Sheets on which each pipe can be found, after an overview if there are several. Nothing without lines."""
    frames, are_all = sheets(stretches.lines, stretches.is_vb, MOST_SHEETS)
    if not frames:
        return []
    maps = _Maps(stretches, layout, language)
    notes = [_HOW] if are_all else [_HOW, _SOME_SHEETS.format(count=MOST_SHEETS)]
    blocks: list[Block] = [
        Heading(translated("Map").say(language)),
        Paragraph(" ".join(note.say(language) for note in notes), small=True),
    ]
    if len(frames) == 1:
        return [*blocks, Figure(maps.sheet(frames[0]), "", translated("Map").say(language))]
    blocks.append(Figure(maps.overview(frames), _OVERVIEW.say(language), _OVERVIEW.say(language)))
    for number, frame in enumerate(frames, 1):
        names = maps.sections_in(frame)
        caption = (_SHEET_ALONG if names else _SHEET).format(number=number, names=names).say(language)
        blocks.append(Figure(maps.sheet(frame), caption, caption))
    return blocks


@dataclass(frozen=True)
class _Maps:
    stretches: Stretches
    layout: "Layout | None"
    language: Language

    def overview(self, sheet_frames: Sequence[Frame]) -> str:
        """All lines, with a numbered frame for each sheet."""
        frame = Frame.around(self.stretches.lines)
        pipes, is_vb = frame.on_page(self.stretches.lines), self.stretches.is_vb
        parts = [svg.path(frame.on_page(self.layout.sections.geometry), _STYLES["dike"])] if self.layout else []
        parts += [svg.path(pipes[~is_vb], _STYLES["FV"]), svg.path(pipes[is_vb], _STYLES["VB"])]
        for number, sheet in enumerate(sheet_frames, 1):
            corners = frame.to_points([(sheet.west_m, sheet.north_m), (sheet.east_m, sheet.south_m)])
            (left, top), (right, bottom) = corners.tolist()
            parts.append(svg.box(left, top, right - left, bottom - top))
            parts.append(svg.text((left + right) / 2, top - 4, str(number), align="middle"))
        return self._finished(parts, frame, [])

    def sheet(self, frame: Frame) -> str:
        """The lines in this frame, with the names of the pipes and the dike sections."""
        pipes = frame.on_page(self.stretches.lines)
        dikes = frame.on_page(self.layout.sections.geometry) if self.layout else np.array([], object)
        labels = Labels(np.concatenate([pipes, dikes]), frame.height_pt)
        parts, kinds = [], ["VB", "FV"]
        if self.layout:
            far = svg.path(frame.on_page(self.layout.far["geometry"].to_numpy()), _STYLES["far"])
            river = _river_side(dikes, self.layout.sections.land)
            parts += [svg.path(dikes, _STYLES["dike"]), river, far, *_section_limits(self.layout, frame)]
            kinds += ["dike", *(["river"] if river else []), *(["far"] if far else [])]
        parts += self._pipe_lines(pipes)
        parts += self._pipe_names(pipes, labels)
        if self.layout:
            parts += _section_names(self.layout, dikes, labels)
        return self._finished(parts, frame, kinds)

    def sections_in(self, frame: Frame) -> str:
        """The names of the dike sections that show in this frame."""
        if self.layout is None:
            return ""
        names = self.layout.sections.names[shapely.length(frame.on_page(self.layout.sections.geometry)) > 0]
        return first_names([short_name(name) for name in names], _MOST_IN_CAPTION)

    def _pipe_lines(self, pipes: Any) -> list[str]:
        """VB is drawn last, so that no FV line covers it."""
        stretches, parts = self.stretches, []
        has_card = np.array(stretches.anchor) != ""
        in_frame = np.nan_to_num(shapely.length(pipes)) > 0
        for verdict, rows in (("FV", in_frame & ~stretches.is_vb), ("VB", in_frame & stretches.is_vb)):
            parts.append(svg.path(pipes[rows & ~has_card], _STYLES[verdict]))
            for row in np.flatnonzero(rows & has_card).tolist():
                line = svg.path(pipes[row], _REACH) + svg.path(pipes[row], _STYLES[verdict])
                parts.append(svg.link(stretches.anchor[row], f"{stretches.pipe[row]}: {verdict}", line))
        return parts

    def _pipe_names(self, pipes: Any, labels: Labels) -> list[str]:
        """Each pipe is named once: at its longest VB stretch, or else at its longest. The most urgent come first."""
        stretches, lengths = self.stretches, np.nan_to_num(shapely.length(pipes))
        in_order = sorted(
            np.flatnonzero(lengths > 0).tolist(),
            key=lambda row: (not stretches.is_vb[row], stretches.priority[row], -lengths[row]),
        )
        named_at: dict[str, int] = {}
        for row in in_order:
            named_at.setdefault(stretches.pipe[row], row)
        parts = []
        for pipe, row in list(named_at.items())[:_MOST_NAMES]:
            # A VB pipe keeps its priority and colour on a sheet that holds only its FV stretches.
            priority = stretches.priority[row]
            name = short_name(pipe, _LONGEST_NAME)
            words, colour = (f"{priority} · {name}", ALERT) if priority else (name, ACCENT)
            if label := labels.beside(pipes[row], words, colour):
                parts.append(svg.link(stretches.anchor[row], pipe, label))
        return parts

    def _finished(self, parts: list[str], frame: Frame, kinds: Sequence[str]) -> str:
        """The drawing with its frame and RD ticks, a legend of these kinds of line, and a scale bar."""
        step_m = _round_length_m(frame)
        x, y = LEFT_PT, frame.height_pt + _TICKS_PT + _LEGEND_PT / 2
        parts = [*parts, svg.box(LEFT_PT, 0.3, FRAME_PT, frame.height_pt), *_ticks(frame, step_m)]
        for kind in kinds:
            name = _LEGEND[kind].say(self.language)
            parts += [svg.line(x, y, x + 14, y, _STYLES[kind]), svg.text(x + 17, y, name)]
            x += 26 + svg.LETTER_PT * len(name)
        right = LEFT_PT + FRAME_PT
        left = right - step_m * frame.points_per_m
        parts.append(svg.box(left, y - 1, right - left, 2, f'fill="{INK}"'))
        parts.append(svg.text(left - 3, y, amount(step_m, "m", self.language), align="end"))
        return svg.drawing(parts, frame.height_pt + _TICKS_PT + _LEGEND_PT)


def _river_side(dikes: Any, land: Any) -> str:
    """A band along each dike line whose river side is known. On the page y runs down, which swaps left and right."""
    parts, section = shapely.get_parts(dikes, return_index=True)
    is_known = (land[section] != 0) & (shapely.length(parts) > 0)
    return svg.path(shapely.offset_curve(parts[is_known], -_RIVER_BAND_PT * land[section[is_known]]), _STYLES["river"])


def _section_limits(layout: "Layout", frame: Frame) -> list[str]:
    marks = []
    for line in shapely.get_parts(layout.sections.geometry):
        points = frame.to_points(shapely.get_coordinates(shapely.remove_repeated_points(line)))
        for end, next_to in ((points[0], points[1]), (points[-1], points[-2])):
            if LEFT_PT < end[0] < LEFT_PT + FRAME_PT and 0 < end[1] < frame.height_pt:
                along_x, along_y = (end - next_to) * _LIMIT_PT / (math.dist(end, next_to) or 1.0)
                marks.append(svg.line(end[0] - along_y, end[1] + along_x, end[0] + along_y, end[1] - along_x))
    return marks


def _section_names(layout: "Layout", dikes: Any, labels: Labels) -> list[str]:
    named = np.flatnonzero(shapely.length(dikes) > _SHORTEST_NAMED_SECTION_PT)[:_MOST_NAMES]
    names = layout.sections.names
    return [labels.beside(dikes[section], short_name(names[section], _LONGEST_NAME), MUTED) for section in named]


def _round_length_m(frame: Frame) -> int:
    lengths_m = (step * 10**power for step, power in product((1, 2, 5), range(9)))
    return max((one for one in lengths_m if one * frame.points_per_m <= _LONGEST_ROUND_LENGTH_PT), default=1)


def _ticks(frame: Frame, step_m: int) -> list[str]:
    """RD coordinates are written without thousands marks: in Dutch, 129.905 reads as a number of kilometres."""
    parts, bottom = [], frame.height_pt + 0.3
    margin_m = 14 / frame.points_per_m  # half a label

    def multiples(low_m: float, high_m: float) -> range:
        return range(math.ceil((low_m + margin_m) / step_m) * step_m, math.floor(high_m - margin_m) + 1, step_m)

    for x_m in multiples(frame.west_m, frame.east_m):
        x, _ = frame.to_points((x_m, frame.north_m))
        parts += [svg.line(x, bottom, x, bottom - 3), svg.text(x, bottom + 5, str(x_m), colour=MUTED, align="middle")]
    # A low frame may hold no multiple of the step, and then takes a finer one.
    middle_m = round((frame.south_m + frame.north_m) / 20) * 10
    for y_m in multiples(frame.south_m, frame.north_m) or [middle_m]:
        _, y = frame.to_points((frame.west_m, y_m))
        label = svg.text(LEFT_PT - 5, y, str(y_m), colour=MUTED, align="middle", upright=True)
        parts += [svg.line(LEFT_PT, y, LEFT_PT + 3, y), label]
    return parts
