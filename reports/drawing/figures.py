"""Matplotlib figures as small SVG that is the same on every run."""

import io
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure

INK = "#1c2530"
MUTED = "#56616e"
ACCENT = "#17456b"
ALERT = "#a3320b"
POINTS_PER_INCH = 72

_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 6.5,
    "svg.fonttype": "none",  # text stays text: small, and it can be searched
    "svg.hashsalt": "dijkfilter",
    "svg.id": None,
    "text.hinting": "none",
    "text.parse_math": False,
    "text.usetex": False,
    "path.sketch": None,
}
# Matplotlib's settings are global, and a server may make two reports at once.
_SETTINGS_LOCK = threading.RLock()
_TAG = re.compile(r"<[^>]+>")


@contextmanager
def report_style() -> Iterator[None]:
    """Build figures within this, so that `$x$` stays text and a user's own matplotlib settings do no harm."""
    known = {name: value for name, value in _STYLE.items() if name in matplotlib.rcParams}
    with _SETTINGS_LOCK, matplotlib.rc_context(known):
        yield


def as_svg(figure: Figure) -> str:
    """The figure as an `<svg>` element, for a `Figure` block."""
    buffer = io.StringIO()
    with report_style():
        FigureCanvasSVG(figure).print_svg(buffer, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = buffer.getvalue()
    svg = svg[svg.index("<svg") :]
    # Its style sheet would apply to the whole page that the drawing stands in.
    svg = re.sub(r"<defs>\s*<style.*?</style>\s*</defs>", "", svg, count=1, flags=re.DOTALL)
    return re.sub(r">\s*\n\s*<", "><", _TAG.sub(_shorter, svg)).strip()


def _shorter(tag: re.Match[str]) -> str:
    """The tag without a group's id or spare white space, and a path's points to two decimals."""
    if tag[0].startswith("<g id="):
        return re.sub(r' id="[^"]*"', "", tag[0])
    text = " ".join(tag[0].split()).replace("'DejaVu Sans'", "'DejaVu Sans', Verdana, sans-serif")
    if text.startswith("<path") and "transform" not in text:
        return re.sub(r"(\d\.\d\d)\d+", r"\1", text)
    return text
