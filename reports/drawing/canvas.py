"""A figure without axes, laid out in points. Matplotlib's axes would take most of a long report's time."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text as Label
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from .figures import INK, POINTS_PER_INCH, as_svg, report_style

FONT_PT = 6.0
LETTER_PT = 0.6 * FONT_PT  # a little over the mean width of a letter


class Canvas:
    """A sheet to draw on. Points count from the lower left corner, and what is drawn later lies on top.

    Each method passes its `style` on to matplotlib.
    """

    def __init__(self, width_pt: float, height_pt: float) -> None:
        self.width_pt, self.height_pt = width_pt, height_pt
        with report_style():
            size_in = (width_pt / POINTS_PER_INCH, height_pt / POINTS_PER_INCH)
            self._figure = Figure(size_in, dpi=POINTS_PER_INCH, frameon=False)

    def area(self, *rings: ArrayLike, fill: str, edge: str = "none", width_pt: float = 0.4, **style: Any) -> None:
        """Fill closed rings of (x, y) points. A ring that runs the other way round makes a hole."""
        closed = [np.vstack([ring, ring[:1]]) for ring in map(np.asarray, rings)]
        path = Path.make_compound_path(*(Path(ring, closed=True) for ring in closed))
        self._add(PathPatch, path, facecolor=fill, edgecolor=edge, linewidth=width_pt, joinstyle="round", **style)

    def box(self, x: float, y: float, width: float, height: float, *, fill: str, edge: str = "none") -> None:
        self.area([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], fill=fill, edge=edge)

    def line(self, points: ArrayLike, *, color: str = INK, width_pt: float = 0.4, **style: Any) -> None:
        self._add(Line2D, *np.asarray(points).T, color=color, linewidth=width_pt, solid_capstyle="butt", **style)

    def label(self, x: float, y: float, words: str, *, align: str = "center", color: str = INK, **style: Any) -> None:
        """Write one line of text, with its middle at the height `y`."""
        printable = "".join(filter(str.isprintable, words))  # XML refuses some of the others
        self._add(Label, x, y - 0.35 * FONT_PT, printable, ha=align, color=color, fontsize=FONT_PT, **style)

    def svg(self) -> str:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the text stays text, for the viewer's own fonts
            return as_svg(self._figure)

    def _add(self, kind: Any, *values: Any, **style: Any) -> None:
        with report_style():
            self._figure.add_artist(kind(*values, transform=Affine2D(), zorder=1, **style))


def spread(wanted: Sequence[float], widths: Sequence[float], low: float, high: float) -> list[float]:
    """Centres near those wanted, which must rise, at which things of these widths stay apart.

    All of them stay between `low` and `high`, if there is room.

    >>> spread([50, 52, 98], [10, 10, 10], 0, 100)
    [46.0, 56.0, 95.0]
    """
    packed = np.cumsum(widths) - np.asarray(widths) / 2
    shifts = np.asarray(wanted) - packed
    # Halfway between pushing all to the right and all to the left.
    shifts = (np.maximum.accumulate(shifts) + np.minimum.accumulate(shifts[::-1])[::-1]) / 2
    return (packed + np.clip(shifts, low, high - sum(widths))).tolist()
