"""Each failure path's yearly probability as a bar on a log scale, against the requirement."""

import math
from collections.abc import Sequence

from ...datasets.core.text import Language
from ..document.formatting import probability
from ..drawing.canvas import LETTER_PT, Canvas
from ..drawing.figures import ACCENT, ALERT, INK, MUTED

_WIDTH_PT = 335.0
_ROW_PT = 9.0
_ABOVE_PT = 11.0
_BELOW_PT = 12.0
_DECADES_BELOW = 4  # what is smaller still has no bearing on the verdict
_LEAST_FACTOR_ABOVE = 3  # the scale runs on to at least this many times P_eis
_LABELS_APART_PT = 24
_BAR_PT = 5.6


def path_bars(bars: Sequence[tuple[str, float]], p_eis: float, language: Language) -> str:
    """An SVG drawing of these names and yearly probabilities, from the top down; the last is the total."""
    first_decade = math.floor(math.log10(p_eis)) - _DECADES_BELOW
    last_decade = math.ceil(math.log10(max(_LEAST_FACTOR_ABOVE * p_eis, *(chance for _, chance in bars))))
    longest_name = max(len(name) for name, _ in bars)
    left_pt = LETTER_PT * 0.95 * longest_name + 8
    right_pt = _WIDTH_PT - 10
    top_pt = _BELOW_PT + _ROW_PT * len(bars)
    canvas = Canvas(_WIDTH_PT, top_pt + _ABOVE_PT)

    def x_of(chance: float) -> float:
        return left_pt + (right_pt - left_pt) * (math.log10(chance) - first_decade) / (last_decade - first_decade)

    decades_per_label = math.ceil(_LABELS_APART_PT * (last_decade - first_decade) / (right_pt - left_pt))
    for decade in range(first_decade, last_decade + 1):
        x = x_of(10.0**decade)
        canvas.line([(x, _BELOW_PT - 2), (x, top_pt)], color="#c9d0d8")
        if (decade - first_decade) % decades_per_label == 0:
            canvas.label(x, _BELOW_PT - 7, f"1e{decade}", color=MUTED)
    for row, (name, chance) in enumerate(bars, 1):
        y = top_pt - (row - 0.5) * _ROW_PT
        canvas.label(left_pt - 3, y, name, align="right", fontweight="bold" if row == len(bars) else "normal")
        if chance > 10.0**first_decade:
            colour = ALERT if chance > p_eis else ACCENT
            canvas.box(left_pt, y - _BAR_PT / 2, x_of(chance) - left_pt, _BAR_PT, fill=colour)
        else:
            canvas.label(left_pt + 2, y, f"< 1e{first_decade}" if chance else "0", align="left", color=MUTED)
    canvas.line([(x_of(p_eis), _BELOW_PT - 2), (x_of(p_eis), top_pt + 1)], color=INK, width_pt=1.0)
    canvas.label(min(x_of(p_eis), _WIDTH_PT - 27), top_pt + 6, f"P_eis = {probability(p_eis, language)}")
    return canvas.svg()
