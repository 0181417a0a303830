"""The critical slip surfaces of one slope, without a leak and with each kind."""

from typing import TYPE_CHECKING

import numpy as np

from ...analysis.ground.lines import between
from ...analysis.mechanisms.zones import cuts_zone1, distance_to_toe_m
from ...datasets.core.records import Floats
from ...datasets.core.text import Language, Text, translated
from ..dikes.soil_drawing import SoilDrawing, Stroke, View
from ..document.blocks import Figure
from ..document.formatting import fixed
from ..drawing.figures import ALERT, INK

if TYPE_CHECKING:
    from ...analysis.findings import DikeAnalysis
    from ...analysis.mechanisms.slopes import Side
    from ...analysis.outcomes import Outcome

_BESIDE_M = 4  # the ground shown beyond the dike, the slips and the crater
_UNDER_M = 2

# By the kind of leak; None is the dike without one.
_STYLES = {
    None: {"color": INK, "width_pt": 0.9, "linestyle": (0, (4, 2))},
    "creeping": {"color": "#6b2fa0", "width_pt": 1.2, "linestyle": (0, (1, 1))},
    "gaping": {"color": ALERT, "width_pt": 1.2},
}
_CASES = {
    None: translated("without a leak"),
    "creeping": translated("with a creeping leak"),
    "gaping": translated("with the crater"),
}
_SLOPES = {
    "STBI": translated("Inner slope at high water (STBI, Uplift-Van)"),
    "STBU": translated("Outer slope after the river has fallen (STBU, Bishop)"),
}
_CAPTION = translated("{slope}. Safety factor: {factors}.")
_PIPE = translated("pipe and crater")
_DESCRIPTION = translated("Cross-section with the critical slip surfaces")
_NO_SLIP = translated("No slip is computed with the crater, as {why}.")
_IN_ZONE1 = translated("it cuts zone 1 and failure is certain")
_IN_ZONE2 = translated("it reaches zone 2, the strip of crest behind zone 1, and failure is certain")
_CERTAIN = translated("failure of the grass is already certain")
_TOO_FAR = translated("it lies further from the toe than slips are sought")
_WITH_WIDTH = translated("With the whole ground beside the crater, {factor} counts.")
_IN_CREST = translated("the pipe lies in the crest")


def slip_figures(dike: "DikeAnalysis", outcome: "Outcome", depth_m: float, language: Language) -> list[Figure]:
    """A drawing of the slope on the crater's side, and of the other one too if a leak weakens it.

    `depth_m` is the depth at which the pipe is drawn.
    """
    near: Side = "STBI" if outcome.offset_m > 0 else "STBU"
    figures = [_figure(dike, outcome, near, depth_m, language)]
    for effect in outcome.effects.values():
        figures += [_figure(dike, outcome, side, None, language) for side in effect.slips if side != near]
    return figures


def _figure(
    dike: "DikeAnalysis", outcome: "Outcome", side: "Side", pipe_depth_m: float | None, language: Language
) -> Figure:
    """The crater is drawn only where the pipe's depth is given."""
    slips = {None: dike.slips[side]} | {
        leak: effect.slips[side] for leak, effect in outcome.effects.items() if side in effect.slips
    }
    factors = {leak: fixed(slip.factor, language) for leak, slip in slips.items()}
    strokes = [
        Stroke(slip.line(), f"{_CASES[leak].say(language)}: F = {factors[leak]}", _STYLES[leak])
        for leak, slip in slips.items()
    ]
    hole = None if pipe_depth_m is None else outcome.effects["gaping"].hole
    stage = (dike.profile.high_water if side == "STBI" else dike.profile.drawdown).stages[-1]
    view = _view(dike, strokes, hole)
    drawing = SoilDrawing(dike.profile, stage, dike.surface, dike.zone1, view, strokes, language, hole=hole)
    if pipe_depth_m is not None:
        _mark_pipe(drawing, outcome.offset_m, pipe_depth_m, language)
    listed = Text.join([Text.join([factors[leak], _CASES[leak]], " ") for leak in slips], "; ")
    caption = [_CAPTION.format(slope=_SLOPES[side], factors=listed)]
    if hole is not None and not outcome.effects["gaping"].slips:
        caption.append(_NO_SLIP.format(why=_why_no_slip(dike, outcome, hole)))
    counted = outcome.effects["gaping"].factors.get(side)
    if counted is not None and counted != slips["gaping"].factor:
        caption.append(_WITH_WIDTH.format(factor=fixed(counted, language)))
    return Figure(drawing.finish(), Text.join(caption, " ").say(language), _DESCRIPTION.say(language))


def _view(dike: "DikeAnalysis", strokes: list[Stroke], hole: Floats | None) -> View:
    marks = dike.profile.landmarks
    lines = [between(dike.surface, marks.outer_toe_m, marks.inner_toe_m), *(stroke.points for stroke in strokes)]
    if hole is not None:
        lines.append(hole)
    x_m, levels_m = np.vstack(lines).T
    return View((x_m.min() - _BESIDE_M, x_m.max() + _BESIDE_M), levels_m.min() - _UNDER_M, tallest_pt=100, above_pt=11)


def _mark_pipe(drawing: SoilDrawing, offset_m: float, depth_m: float, language: Language) -> None:
    canvas = drawing.canvas
    x, y = drawing.on_ground(offset_m, depth_m)
    canvas.line([(x, y), (x, drawing.top_pt + 2)], color=ALERT)
    canvas.line([(x, y)], marker="o", markersize=3, markeredgewidth=0)
    label_x = min(max(x, 56), canvas.width_pt - 32)  # clear of the ruler and the edge
    canvas.label(label_x, drawing.top_pt + 6, _PIPE.say(language), color=ALERT)


def _why_no_slip(dike: "DikeAnalysis", outcome: "Outcome", hole: Floats) -> Text:
    gaping = outcome.effects["gaping"]
    if gaping.extra["direct"]:
        return _IN_ZONE1 if cuts_zone1(hole, dike.surface, dike.zone1) else _IN_ZONE2
    if 1 in (gaping.extra.get("GEBU"), gaping.extra.get("GEKB")):
        return _CERTAIN
    return _TOO_FAR if distance_to_toe_m(outcome.offset_m, hole, dike.profile.landmarks) > 0 else _IN_CREST
