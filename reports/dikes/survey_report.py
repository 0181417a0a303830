"""The dikes as they were read: a table to fill in, and a drawing of each surveyed cross-section."""

from collections.abc import Callable, Sequence
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.text import Language, Text, format_number, translated
from ...datasets.dikes.survey_files import SIX_POINTS
from ...datasets.dikes.surveys import Survey
from ..document.blocks import Block, Card, Column, Document, Heading, Items, Paragraph, Table
from ..document.formatting import avoid_three_decimals, dated, one_line
from ..document.output import Progress, no_progress
from ..document.render import document_files
from ..document.sheets import SheetColumn, as_csv
from ..drawing.charts import Chart, chart
from ..drawing.figures import INK, MUTED

_TO_FILL_IN = ("norm_years", "cover_layer_m")
_NOT_IN_PRINT = ("trajectory", "wave_height_m", "decimation_height_m", "remark")
_MARGIN_M = 15.0

_TITLE = translated("Dikes as read")
_ABOUT = translated(
    "Lengths are in metres. Offsets count from the outer crest line toward the land, and heights from the inner toe."
    " dikes.csv holds the same rows; fill in the norm and the cover layer where they are blank."
)
_HOW_TO_CHECK = translated(
    "Check that each point lies where it should: outer toe (BUT), outer and inner crest line (BUK, BIK), start and edge"
    " of the berm (BBL, EBL), inner toe (BIT). The dashed line is the dike that a screening takes."
)
_SIZES = translated("Crest {crest_width_m} m wide and {dike_height_m} m high; berm {berm_width_m} m wide.")
_OFFSET = translated("from the outer crest line toward the land (m)")


def dike_files(
    dikes: pd.DataFrame,
    surveys: Sequence[Survey] = (),
    *,
    language: Language = "en",
    progress: Progress = no_progress,
) -> dict[str, bytes]:
    """The content of dikes.csv, dikes.html and dikes.pdf, by name.

    `dikes` is the dike table as it was read. Each of the `surveys` that has points is drawn, and `progress` is called
    with the drawings done and their total.
    """
    drawn = [survey for survey in surveys if survey.points]
    blocks: list[Block] = [Paragraph(_ABOUT.say(language)), *_overview(dikes, language), *_remarks(dikes, language)]
    if drawn:
        blocks += [
            Heading(translated("Cross-sections").say(language)),
            Paragraph(_HOW_TO_CHECK.say(language)),
        ]
    for done, survey in enumerate(drawn):
        progress(done, len(drawn))
        blocks.append(_card(survey, language))
    document = Document(_TITLE.say(language), language, blocks, dated(language), f"dijkfilter {version('dijkfilter')}")
    return {"dikes.csv": _csv(dikes, language)} | document_files("dikes", document)


def _spelt(cell: Any, language: Language, spell_number: Callable[[float], str]) -> str:
    if isinstance(cell, Text):
        return cell.say(language)
    if pd.isna(cell):
        return ""
    return spell_number(cell) if isinstance(cell, float) else str(cell)


def _csv(dikes: pd.DataFrame, language: Language) -> bytes:
    """Faulty cells stay as they were typed, so that a screening still refuses them."""
    as_typed = dikes.attrs.get("as_typed", {})
    names = list(dict.fromkeys(["dike", *_TO_FILL_IN, *dikes.columns, *as_typed]))
    columns = []
    for name, cells in dikes.reindex(columns=names).items():
        typed = as_typed.get(name, {})
        texts = [typed.get(row) or _spelt(cell, language, _unmistakable) for row, cell in cells.items()]
        columns.append(SheetColumn(str(name), texts, []))
    return as_csv(columns)


def _unmistakable(number: float) -> str:
    return avoid_three_decimals(f"{number:.10g}")


def _overview(dikes: pd.DataFrame, language: Language) -> list[Block]:
    names = [str(name) for name, cells in dikes.items() if name in COLUMN_LABELS and cells.count()]
    names = [name for name in names if name not in _NOT_IN_PRINT]
    filled = dikes.dropna(how="all", subset=[name for name in names if name != "dike"])
    columns = [
        Column(COLUMN_LABELS[name].say(language), 2 if name == "dike" else 1, numeric=name in NUMBER_COLUMNS)
        for name in names
    ]
    rows = [
        [one_line(_spelt(cell, language, lambda value: format_number(round(value, 2), language))) for cell in row]
        for row in filled.loc[:, names].itertuples(index=False)
    ]
    return [Table(columns, rows)] if rows else []


def _remarks(dikes: pd.DataFrame, language: Language) -> list[Block]:
    """Each remark once, with the dikes that it is about."""
    remarked: dict[str, list[str]] = {}
    for name, remark in zip(dikes["dike"], dikes["remark"], strict=True):
        if isinstance(remark, Text):
            remarked.setdefault(remark.say(language), []).append(str(name or ""))
    lines = [f"{remark} ({len(names)}): {', '.join(names)}" for remark, names in remarked.items()]
    return [Items(lines, translated("Remarks").say(language))] if lines else []


def _card(survey: Survey, language: Language) -> Card:
    x_label = _OFFSET if survey.columns else translated("along the section (m)")
    with chart(language, x_label, translated("level (m)"), size_in=(7, 2.0)) as plot:
        _draw_survey(plot, survey)
        figure = plot.figure(_SIZES.format(**survey.columns) if survey.columns else survey.remark or _TITLE)
    remark = survey.remark.say(language) if survey.remark and survey.columns else ""
    return Card(one_line(survey.name), remark, below=[figure])


def _draw_survey(plot: Chart, survey: Survey) -> None:
    """The ground near the dike, the characteristic points, and the shape that the dike columns give."""
    named = {code: survey.points[code] for code in SIX_POINTS if code in survey.points}
    if survey.columns and not survey.columns["berm_width_m"]:
        named = {code: point for code, point in named.items() if code not in ("BBL", "EBL")}
    offsets = [x for x, _ in (named or survey.points).values()]
    low, high = min(offsets) - _MARGIN_M, max(offsets) + _MARGIN_M
    x = survey.surface[:, 0]
    near = np.flatnonzero((x >= low) & (x <= high))
    # One more point on each side lets the ground run to the edges.
    ground = survey.surface[max(near[0] - 1, 0) : near[-1] + 2] if len(near) else survey.surface
    plot.line(ground[:, 0], ground[:, 1], 0, translated("surveyed"))
    if survey.columns:
        shape = survey.shape()
        plot.line(shape[:, 0], shape[:, 1], 1, translated("dike columns"))
    for code, point in survey.points.items():
        if code not in SIX_POINTS and low <= point[0] <= high:
            plot.axes.plot(*point, ".", color=MUTED, markersize=3)
    for code, point in named.items():
        plot.axes.plot(*point, "o", color=INK, markersize=3)
        outer = code in ("BUT", "BUK")
        plot.axes.annotate(
            code, point, (-2 if outer else 2, 4), textcoords="offset points", ha="right" if outer else "left"
        )
    plot.axes.set_xlim(low, high)
    plot.axes.margins(y=0.15)
    plot.axes.grid(linewidth=0.3, alpha=0.5)
