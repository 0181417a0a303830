"""A section's cross-section, over a bar that shows where the pipe is allowed and by which step."""

from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...analysis.ground.lines import between, level
from ...datasets.core.records import DikeShape, Floats
from ...datasets.core.text import Language, Text, format_number, translated
from ...decision.corridor_results import SectionCorridor, Strip
from ..document.blocks import Figure
from ..drawing.canvas import LETTER_PT, Canvas, spread
from ..drawing.figures import ACCENT, ALERT, INK, MUTED
from ..screening.cross_section import can_be_drawn, drawn_defaults
from .wording import CLEARED_BY, allowed_words, centimetres

# From dark to light, so that the steps differ in black and white too.
_FILLS = {"tree": ACCENT, "own_profile": "#4f9a6c", "subsoils": "#9dc0de"}
_VB_FILL, _SOIL = "#ffffff", "#efe9dc"

_WIDTH_PT = 500.0
# Heights on the sheet, from the bottom up
_RULER_PT, _EDGES_PT, _BAR_PT, _BAR_HEIGHT_PT, _GROUND_PT = 10.0, 16.0, 23.0, 6.0, 30.0
_SOIL_HEIGHT_PT, _LEGEND_HEIGHT_PT = 30.0, 13.0
_BESIDE_M = 15.0  # shown beyond the toes and the outermost edges
_UNDER_M = 1.0
_DITCH_BANK = 1.5
_MOST_EDGES = 14  # more figures than this do not fit

_STRETCHED = translated("Vertical exaggeration: {times}.")
_RUNS_ON = translated("The outermost strips run on to {within} m.")
_PIPE_LINE = translated("The upright red line is the pipe.")
_NO_DIKE = translated("The dike is not drawn, as its dimensions are missing or do not fit.")


class _Scale(NamedTuple):
    from_m: float
    to_m: float

    def x_pt(self, offset_m: Floats | float) -> Floats:
        return np.asarray(np.interp(offset_m, self, (0, _WIDTH_PT)))


def section_figure(
    section: SectionCorridor, within_m: float, language: Language, pipe_m: float | None = None
) -> Figure:
    """The drawing, with a caption that names all that it shows but the user did not give. `pipe_m` marks a pipe."""
    shape = section.shape if section.shape and can_be_drawn(section.shape) else None
    edges_m = sorted({end for one in section.strips if one.cleared_by for end in (one.from_m, one.to_m)})
    edges_m = [edge_m for edge_m in edges_m if abs(edge_m) < within_m]
    shown_m = [0.0, *edges_m, *((shape.landmarks.outer_toe_m, shape.landmarks.inner_toe_m) if shape else ())]
    shown_m += [] if pipe_m is None else [pipe_m]
    scale = _Scale(max(min(shown_m) - _BESIDE_M, -within_m), min(max(shown_m) + _BESIDE_M, within_m))

    canvas = Canvas(_WIDTH_PT, _GROUND_PT + (_SOIL_HEIGHT_PT if shape else 0) + _LEGEND_HEIGHT_PT)
    caption = _draw_dike(canvas, scale, section, shape) if shape else [_NO_DIKE]
    _draw_bar(canvas, scale, section.strips)
    if pipe_m is not None:
        x_pt = float(scale.x_pt(pipe_m))
        canvas.line([(x_pt, _BAR_PT), (x_pt, canvas.height_pt - _LEGEND_HEIGHT_PT)], color=ALERT, width_pt=1.2)
        caption.insert(0, _PIPE_LINE)
    if 0 < len(edges_m) <= _MOST_EDGES:
        _write_edges(canvas, scale, edges_m, language)
    _draw_ruler(canvas, scale, language)
    _draw_legend(canvas, section.strips, language)
    if scale != (-within_m, within_m):
        caption.insert(0, _RUNS_ON.format(within=within_m))
    return Figure(canvas.svg(), Text.join(caption, " ").say(language), allowed_words(section).say(language))


def _draw_dike(canvas: Canvas, scale: _Scale, section: SectionCorridor, shape: DikeShape) -> list[Text]:
    """Draw the soil, coloured where the pipe is allowed, and return what the caption must say of it."""
    ground = between(_with_ditch(shape, section), *scale)
    bottom_m = ground[:, 1].min() - _UNDER_M
    points_per_m = _SOIL_HEIGHT_PT / (ground[:, 1].max() - bottom_m)
    times = points_per_m / (_WIDTH_PT / (scale.to_m - scale.from_m))

    def on_sheet(line: Floats) -> Floats:
        return np.column_stack([scale.x_pt(line[:, 0]), _GROUND_PT + (line[:, 1] - bottom_m) * points_per_m])

    def fill(line: Floats, colour: str) -> None:
        canvas.area(on_sheet(np.vstack([line, (line[-1, 0], bottom_m), (line[0, 0], bottom_m)])), fill=colour)

    fill(ground, _SOIL)
    for strip in section.strips:
        if strip.cleared_by:
            from_m, to_m = max(strip.from_m, scale.from_m), min(strip.to_m, scale.to_m)
            fill(between(ground, from_m, to_m), _FILLS[strip.cleared_by] + "55")
    canvas.line(on_sheet(ground), width_pt=0.7)
    crest_line = np.array([(0.0, bottom_m), (0.0, float(level(ground, 0.0)))])
    canvas.line(on_sheet(crest_line), color=MUTED, linestyle="--")
    return [_STRETCHED.format(times=float(f"{times:.2g}")), *drawn_defaults(shape)]


def _with_ditch(shape: DikeShape, section: SectionCorridor) -> Floats:
    """The ground, with the ditch if its place and depth are given."""
    surface = shape.surface()
    depth_m, distance_m = section.inputs.get("ditch_depth_m"), section.inputs.get("ditch_distance_m")
    if not depth_m or distance_m is None:
        return surface
    bank_m = _DITCH_BANK * depth_m
    steps_m = [shape.landmarks.inner_toe_m + distance_m, bank_m, section.inputs.get("ditch_width_m", 0.0), bank_m]
    ditch = np.column_stack([np.cumsum(steps_m), (0.0, -depth_m, -depth_m, 0.0)])
    return np.vstack([surface[:-1], ditch])


def _draw_bar(canvas: Canvas, scale: _Scale, strips: tuple[Strip, ...]) -> None:
    canvas.box(0, _BAR_PT, _WIDTH_PT, _BAR_HEIGHT_PT, fill=_VB_FILL, edge=ALERT)
    for strip in strips:
        if strip.cleared_by:
            left_pt, right_pt = scale.x_pt(np.array([strip.from_m, strip.to_m]))
            colour = _FILLS[strip.cleared_by]
            canvas.box(left_pt, _BAR_PT, right_pt - left_pt, _BAR_HEIGHT_PT, fill=colour, edge=colour)


def _write_edges(canvas: Canvas, scale: _Scale, edges_m: list[float], language: Language) -> None:
    words = [centimetres(edge_m).say(language) for edge_m in edges_m]
    at_pt = scale.x_pt(np.array(edges_m)).tolist()
    centres_pt = spread(at_pt, [(len(word) + 1) * LETTER_PT for word in words], 0, _WIDTH_PT)
    for word, edge_pt, centre_pt in zip(words, at_pt, centres_pt, strict=True):
        canvas.line([(edge_pt, _BAR_PT), (centre_pt, _EDGES_PT + 4)])
        canvas.label(centre_pt, _EDGES_PT, word, color=INK)


def _draw_ruler(canvas: Canvas, scale: _Scale, language: Language) -> None:
    canvas.line([(0, _RULER_PT), (_WIDTH_PT, _RULER_PT)], color=MUTED)
    for tick_m in MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(*scale):
        x_pt = float(scale.x_pt(float(tick_m)))
        if 4 * LETTER_PT < x_pt < _WIDTH_PT - 4 * LETTER_PT:
            canvas.line([(x_pt, _RULER_PT), (x_pt, _RULER_PT - 2.5)], color=MUTED)
            canvas.label(x_pt, 4, f"{format_number(float(tick_m) + 0.0, language)} m", color=MUTED)  # no -0


def _draw_legend(canvas: Canvas, strips: tuple[Strip, ...], language: Language) -> None:
    y_pt = canvas.height_pt - 5
    canvas.label(0, y_pt, translated("river side").say(language), align="left", color=MUTED)
    canvas.label(_WIDTH_PT, y_pt, translated("land side").say(language), align="right", color=MUTED)
    steps = [step for step in CLEARED_BY if any(strip.cleared_by == step for strip in strips)]
    keys = [(f"FV: {CLEARED_BY[step].say(language)}", _FILLS[step], _FILLS[step]) for step in steps]
    keys.append(("VB", _VB_FILL, ALERT))
    widths_pt = [20 + len(words) * LETTER_PT for words, _, _ in keys]
    x_pt = (_WIDTH_PT - sum(widths_pt)) / 2
    for (words, fill, edge), width_pt in zip(keys, widths_pt, strict=True):
        canvas.box(x_pt, y_pt - 2.5, 9, 5, fill=fill, edge=edge)
        canvas.label(x_pt + 12, y_pt, words, align="left")
        x_pt += width_pt
