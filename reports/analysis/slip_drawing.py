"""The critical slip surfaces of one slope, without a leak and with each kind."""

from typing import TYPE_CHECKING

import numpy as np

from ...analysis.ground.lines import between
from ...analysis.mechanisms.zones import cuts_zone1
from ...datasets.core.text import Language, Text, translated
from ..dikes.soil_drawing import SoilDrawing, Stroke, View
from ..document.blocks import Figure
from ..document.formatting import fixed
from ..drawing.figures import ALERT, INK

if TYPE_CHECKING:
    from ...analysis.failure import Outcome
    from ...analysis.findings import DikeAnalysis
    from ...analysis.mechanisms.slopes import Side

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
_IN_CREST = translated("the pipe lies in the crest")


def slip_figures(dike: "DikeAnalysis", outcome: "Outcome", depth_m: float, language: Language) -> list[Figure]:
    """The slope on the crater's side, and the other one too if a leak weakens it."""
    near: Side = "STBI" if outcome.offset_m > 0 else "STBU"
    sides: list[Side] = [near, *(side for effect in outcome.effects.values() for side in effect.slips if side != near)]
    return [_figure(dike, outcome, side, depth_m if side == near else None, language) for side in sides]


def _figure(
    dike: "DikeAnalysis", outcome: "Outcome", side: "Side", pipe_depth_m: float | None, language: Language
) -> Figure:
    """The crater is drawn only where the pipe's depth is given."""
    profile, marks = dike.profile, dike.profile.landmarks
    slips = {None: dike.slips[side]} | {
        leak: effect.slips[side] for leak, effect in outcome.effects.items() if side in effect.slips
    }
    factors = {leak: fixed(slip.factor, language) for leak, slip in slips.items()}
    strokes = [
        Stroke(slip.line(), f"{_CASES[leak].say(language)}: F = {factors[leak]}", _STYLES[leak])
        for leak, slip in slips.items()
    ]
    hole = None if pipe_depth_m is None else outcome.effects["gaping"].hole
    body = between(dike.surface, marks.outer_toe_m, marks.inner_toe_m)
    shown = np.vstack([body, *(stroke.points for stroke in strokes), *([] if hole is None else [hole])])
    view = View((shown[:, 0].min() - 4, shown[:, 0].max() + 4), shown[:, 1].min() - 2, tallest_pt=100, above_pt=11)
    stage = (profile.high_water if side == "STBI" else profile.drawdown).stages[-1]
    drawing = SoilDrawing(profile, stage, dike.surface, dike.zone1, view, strokes, language, hole=hole)
    if pipe_depth_m is not None:
        x, y = drawing.on_ground(outcome.offset_m, pipe_depth_m)
        drawing.canvas.line([(x, y), (x, drawing.top_pt + 2)], color=ALERT)
        drawing.canvas.line([(x, y)], marker="o", markersize=3, markeredgewidth=0)
        drawing.canvas.label(
            min(max(x, 56), drawing.canvas.width_pt - 32), drawing.top_pt + 6, _PIPE.say(language), color=ALERT
        )
    listed = Text.join([Text.join([factors[leak], _CASES[leak]], " ") for leak in slips], "; ")
    caption = [_CAPTION.format(slope=_SLOPES[side], factors=listed)]
    if hole is not None and not (gaping := outcome.effects["gaping"]).slips:
        why = _CERTAIN if gaping.p_extra == 1 else _IN_CREST
        if gaping.extra["direct"]:
            why = _IN_ZONE1 if cuts_zone1(hole, dike.surface, dike.zone1) else _IN_ZONE2
        caption.append(_NO_SLIP.format(why=why))
    return Figure(drawing.finish(), Text.join(caption, " ").say(language), _DESCRIPTION.say(language))
