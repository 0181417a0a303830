"""The few SVG elements that maps are made of. Matplotlib would take seconds over thousands of lines."""

from collections.abc import Iterable
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
import shapely

from ..drawing.figures import ACCENT, ALERT, INK

WIDTH_PT = 500
FONT_PT = 6.0
LETTER_PT = 0.62 * FONT_PT  # a little over the mean width of a letter
WATER = "#3f8fc4"

# The two differ in black and white too.
VERDICT_STYLES = {
    "FV": f'stroke="{ACCENT}" stroke-width="0.9" stroke-dasharray="2.5 1.2"',
    "VB": f'stroke="{ALERT}" stroke-width="1.6" stroke-linecap="round"',
}
THIN = f'stroke="{INK}" stroke-width="0.4"'


def drawing(parts: Iterable[str], height_pt: float) -> str:
    """A drawing as wide as the page. Points count from its upper left corner."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH_PT} {height_pt:.0f}" '
        f'font-family="DejaVu Sans, Verdana, sans-serif" font-size="{FONT_PT}">{"".join(parts)}</svg>'
    )


def path(lines: Any, style: str) -> str:
    """Shapely lines, in points, as one path."""
    points, part = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    starts_a_part = np.diff(part, prepend=-1) != 0
    runs = "".join(
        f"{'M' if starts else 'L'}{x:.1f} {y:.1f}"
        for (x, y), starts in zip(points.tolist(), starts_a_part.tolist(), strict=True)
    )
    distinct = "M".join(dict.fromkeys(runs.split("M")))  # on a small scale many short stretches fall on one spot
    return f'<path d="{distinct}" fill="none" {style}/>' if distinct else ""


def line(x: float, y: float, to_x: float, to_y: float, style: str = THIN) -> str:
    return f'<path d="M{x:.1f} {y:.1f}L{to_x:.1f} {to_y:.1f}" {style}/>'


def box(left: float, top: float, width: float, height: float, style: str = f'fill="none" {THIN}') -> str:
    return f'<rect x="{left:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}" {style}/>'


def text(x: float, y: float, words: str, *, colour: str = INK, align: str = "start", upright: bool = False) -> str:
    """One line of text, with its middle at the height `y`. `upright` text reads from the bottom up."""
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
    place = f'x="{x:.1f}" y="{y + 0.35 * FONT_PT:.1f}" text-anchor="{align}"{turn}'
    return f'<text {place} fill="{colour}">{_as_text(words)}</text>'


def link(anchor: str, tip: str, content: str) -> str:
    """On a web page the content leads to the card with this anchor, and shows the tip under the pointer."""
    return f'<a href="#{anchor}"><title>{_as_text(tip)}</title>{content}</a>' if anchor else content


def _as_text(words: str) -> str:
    return escape("".join(filter(str.isprintable, words)))  # XML refuses some of the others
