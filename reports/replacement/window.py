"""The report on a renewal window."""

from importlib.metadata import version

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, translated
from ...decision.replacement.windows import WINDOW_HEADERS, WINDOW_NAMES, RenewalWindow
from ..document.blocks import Block, Column, Document, Notice, Paragraph, Table
from ..document.formatting import dated, fixed
from ..document.render import document_files
from ..document.sheets import frames_as_workbook
from ..drawing.charts import LINE_STYLES, chart
from ..drawing.figures import INK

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


def window_files(window: RenewalWindow, *, language: Language = "en") -> dict[str, bytes]:
    """The content of window.html, window.pdf and window.xlsx, by name."""
    named = [(name, one) for name, one in zip(WINDOW_NAMES, (window, window.without_extremes()), strict=True) if one]
    method = _METHOD.format(deviation=window.deviation_years, coverage=100 * window.coverage).say(language)
    lives, margin = window.lives_years, 4 * window.deviation_years
    first, last = min(lives) - margin, max(lives) + margin
    blocks: list[Block] = [
        *(Notice(translated("Take note.").say(language), one.say(language)) for one in window.warnings),
        Table(
            [Column(title.say(language), 1 if place else 3, bool(place)) for place, title in enumerate(WINDOW_HEADERS)],
            [
                [name.say(language), str(len(one.lives_years))]
                + [fixed(end, language, 1) for end in (one.from_years, one.to_years)]
                for name, one in named
            ],
        ),
        Paragraph(method),
    ]
    years = np.linspace(first, last, 400)
    for label, caption, curve in (
        (_PER_YEAR, _DENSITY, RenewalWindow.share_per_year),
        (_DUE, _CUMULATIVE, RenewalWindow.share_due),
    ):
        with chart(language, _YEARS, label) as plot:
            for number, (name, one) in enumerate(named):
                plot.line(years, 100 * curve(one, years), number, name)
                plot.axes.axvspan(one.from_years, one.to_years, color=LINE_STYLES[number][0], alpha=0.08, linewidth=0)
            plot.axes.plot(lives, np.zeros(len(lives)), "x", color=INK, markersize=4)
            blocks.append(plot.figure(caption))
    whole_years = np.arange(np.floor(first), np.ceil(last) + 1)
    keys = ("all", "without_extremes")
    tables = {
        "windows": pd.DataFrame(
            {"lives": key, "from_years": one.from_years, "to_years": one.to_years}
            for key, (_, one) in zip(keys, named, strict=False)
        ),
        "lives": pd.DataFrame({"life_years": lives}),
        "share_due": pd.DataFrame(
            {"years": whole_years}
            | {key: one.share_due(whole_years) for key, (_, one) in zip(keys, named, strict=False)}
        ),
    }
    document = Document(_TITLE.say(language), language, blocks, dated(), f"dijkfilter {version('dijkfilter')}")
    return document_files("window", document) | {"window.xlsx": frames_as_workbook(tables, [method])}
