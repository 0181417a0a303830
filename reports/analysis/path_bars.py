"""Each failure path's yearly probability as a bar on a log scale, against the requirement."""

import math
from collections.abc import Sequence

from ...datasets.core.text import Language
from ..document.formatting import probability
from ..drawing.canvas import LETTER_PT, Canvas
from ..drawing.figures import ACCENT, ALERT, INK, MUTED

_WIDTH_PT, _ROW_PT, _ABOVE_PT, _BELOW_PT = 335.0, 9.0, 11.0, 12.0
_DECADES_BELOW = 4  # what is smaller still has no bearing on the verdict


def path_bars(bars: Sequence[tuple[str, float]], p_eis: float, language: Language) -> str:
    """The bars from the top down; the last is the total."""
    low = math.floor(math.log10(p_eis)) - _DECADES_BELOW
    high = math.ceil(math.log10(max(3 * p_eis, *(chance for _, chance in bars))))
    left_pt, right_pt = LETTER_PT * 0.95 * max(len(name) for name, _ in bars) + 8, _WIDTH_PT - 10
    top_pt = _BELOW_PT + _ROW_PT * len(bars)
    canvas = Canvas(_WIDTH_PT, top_pt + _ABOVE_PT)

    def x_of(chance: float) -> float:
        return left_pt + (right_pt - left_pt) * (math.log10(chance) - low) / (high - low)

    step = math.ceil(24 * (high - low) / (right_pt - left_pt))
    for decade in range(low, high + 1):
        x = x_of(10.0**decade)
        canvas.line([(x, _BELOW_PT - 2), (x, top_pt)], color="#c9d0d8")
        if (decade - low) % step == 0:
            canvas.label(x, _BELOW_PT - 7, f"1e{decade}", color=MUTED)
    for row, (name, chance) in enumerate(bars, 1):
        y = top_pt - (row - 0.5) * _ROW_PT
        canvas.label(left_pt - 3, y, name, align="right", fontweight="bold" if row == len(bars) else "normal")
        if chance > 10.0**low:
            canvas.box(left_pt, y - 2.8, x_of(chance) - left_pt, 5.6, fill=ALERT if chance > p_eis else ACCENT)
        else:
            canvas.label(left_pt + 2, y, f"< 1e{low}" if chance else "0", align="left", color=MUTED)
    canvas.line([(x_of(p_eis), _BELOW_PT - 2), (x_of(p_eis), top_pt + 1)], color=INK, width_pt=1.0)
    canvas.label(min(x_of(p_eis), _WIDTH_PT - 27), top_pt + 6, f"P_eis = {probability(p_eis, language)}")
    return canvas.svg()
