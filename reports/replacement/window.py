"""The report on a renewal window."""

from importlib.metadata import version
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, Text, translated
from ...decision.replacement.windows import WINDOW_HEADERS, WINDOW_NAMES, RenewalWindow
from ..document.blocks import Block, Column, Document, Figure, Notice, Paragraph, Table
from ..document.formatting import dated, fixed
from ..document.render import document_files
from ..document.sheets import frames_as_workbook
from ..drawing.charts import LINE_STYLES, chart
from ..drawing.figures import INK

_MARGIN_DEVIATIONS = 4  # the curves run this far beyond the shortest and the longest life

_TITLE = translated("Renewal window")
_METHOD = translated(
    "Each residual life is the mean of a normal distribution with a deviation of {deviation} years. The window holds "
    "the middle {coverage}% of their sum (Kiwa BTO 2005.047, appendix II). It counts from now: add the pipes' present "
    "age to get the ages that a forecast takes."
)
_YEARS = translated("years from now")
_PER_YEAR = translated("% due a year")
_DUE = translated("% due")
_DENSITY = translated("When the pipes are due. The marks are the lives given; the bands are the windows.")
_CUMULATIVE = translated("The share that is due by each year.")


class _Variant(NamedTuple):
    """The window of all lives, or that without the extremes. `key` names it in the workbook."""

    key: str
    name: Text
    window: RenewalWindow


def window_files(window: RenewalWindow, *, language: Language = "en") -> dict[str, bytes]:
    """The content of window.html, window.pdf and window.xlsx, by name."""
    all_name, trimmed_name = WINDOW_NAMES
    variants = [_Variant("all", all_name, window)]
    if trimmed := window.without_extremes():
        variants.append(_Variant("without_extremes", trimmed_name, trimmed))
    method = _METHOD.format(deviation=window.deviation_years, coverage=100 * window.coverage).say(language)
    blocks: list[Block] = [
        *(Notice(translated("Take note.").say(language), warning.say(language)) for warning in window.warnings),
        _table(variants, language),
        Paragraph(method),
        *_charts(window, variants, language),
    ]
    document = Document(_TITLE.say(language), language, blocks, dated(language), f"dijkfilter {version('dijkfilter')}")
    return document_files("window", document) | {"window.xlsx": frames_as_workbook(_sheets(window, variants), [method])}


def _span_years(window: RenewalWindow) -> tuple[float, float]:
    margin = _MARGIN_DEVIATIONS * window.deviation_years
    return min(window.lives_years) - margin, max(window.lives_years) + margin


def _table(variants: list[_Variant], language: Language) -> Table:
    first, *others = (title.say(language) for title in WINDOW_HEADERS)
    columns = [Column(first, 3), *(Column(title, 1, numeric=True) for title in others)]
    rows = [
        [
            name.say(language),
            str(len(window.lives_years)),
            fixed(window.from_years, language, 1),
            fixed(window.to_years, language, 1),
        ]
        for _, name, window in variants
    ]
    return Table(columns, rows)


def _charts(window: RenewalWindow, variants: list[_Variant], language: Language) -> list[Figure]:
    years = np.linspace(*_span_years(window), 400)
    figures = []
    for label, caption, curve in (
        (_PER_YEAR, _DENSITY, RenewalWindow.share_per_year),
        (_DUE, _CUMULATIVE, RenewalWindow.share_due),
    ):
        with chart(language, _YEARS, label) as plot:
            for number, (_, name, shown) in enumerate(variants):
                colour, _ = LINE_STYLES[number]
                plot.line(years, 100 * curve(shown, years), number, name)
                plot.axes.axvspan(shown.from_years, shown.to_years, color=colour, alpha=0.08, linewidth=0)
            plot.axes.plot(window.lives_years, np.zeros(len(window.lives_years)), "x", color=INK, markersize=4)
            figures.append(plot.figure(caption))
    return figures


def _sheets(window: RenewalWindow, variants: list[_Variant]) -> dict[str, pd.DataFrame]:
    first, last = _span_years(window)
    years = np.arange(np.floor(first), np.ceil(last) + 1)
    return {
        "windows": pd.DataFrame(
            {"lives": key, "from_years": shown.from_years, "to_years": shown.to_years} for key, _, shown in variants
        ),
        "lives": pd.DataFrame({"life_years": window.lives_years}),
        "share_due": pd.DataFrame({"years": years} | {key: shown.share_due(years) for key, _, shown in variants}),
    }
