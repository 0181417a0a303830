"""The files of a screening."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, Text, translated
from ...decision import Screening
from ...rules.storage import fingerprint
from ..analysis.files import analysis_files
from ..common.basis import MEETS_NORM, NOT_STATUTORY, OPEN_REBUILD
from ..common.caveats import condition_lines, unused_columns_line
from ..common.verdicts import VERDICTS
from ..document.output import Progress, no_progress, write_into
from ..document.render import render_html, render_pdf
from ..document.sheets import SheetColumn, as_csv, as_workbook
from ..drawing.figures import MUTED
from .budgets import budget_sentence
from .later_steps import final_conclusion
from .report import Cover, screening_document
from .table import verdict_columns

_SHEET = translated("verdicts")
_SEE_REPORT = translated("The report gives the assumptions and the conditions of use.")
_RULES = translated("Rule file: {name}, SHA-256 {digest}")


def write_screening(
    screening: Screening,
    folder: Path | str,
    *,
    language: Language = "en",
    cover: Cover | None = None,
    progress: Progress | None = None,
) -> list[Path]:
    """Write all of `screening_files` into the folder, or none of them, and return their paths.

    The options are those of `screening_files`. Raises `InputError` if a file cannot be written.
    """
    return write_into(folder, screening_files(screening, language=language, cover=cover, progress=progress))


def screening_files(
    screening: Screening, *, language: Language = "en", cover: Cover | None = None, progress: Progress | None = None
) -> dict[str, bytes]:
    """The content of report.html, report.pdf, verdicts.csv and verdicts.xlsx, by name.

    Pipes with lines add verdicts.gpkg, and a second step adds the files of its analysis. `cover` names the project, the
    author and the date at the head of the report. `progress` is called with the steps done and their total.
    """
    # The makers are listed first, as the progress needs their number. They run once `document` and `columns` exist.
    makers: dict[str, Callable[[], bytes]] = {
        "report.html": lambda: render_html(document),
        "report.pdf": lambda: render_pdf(document),
        "verdicts.csv": lambda: as_csv(columns),
        "verdicts.xlsx": lambda: as_workbook({_SHEET.say(language): columns}, _about(screening, language)),
    }
    if screening.geometry is not None:
        makers["verdicts.gpkg"] = lambda: _geopackage(screening, columns, language)
    tell = progress or no_progress
    card_count = 0

    def card_done(done: int, total: int) -> None:
        nonlocal card_count
        card_count = total
        tell(done, card_count + len(makers))

    document = screening_document(screening, language, cover=cover, progress=card_done)
    columns = verdict_columns(screening, language)
    files = {}
    for name, make in makers.items():
        files[name] = make()
        tell(card_count + len(files), card_count + len(makers))
    if (step := screening.second_step) and step.rows:
        files |= analysis_files(step.analysis, step.pipes, language=language)
    return files


def _geopackage(screening: Screening, columns: Sequence[SheetColumn], language: Language) -> bytes:
    from ...datasets.gis.geopackage import geopackage_bytes
    from .qgis_styles import plain_style, verdict_style

    verdicts = pd.DataFrame({column.name: _field(column) for column in columns})
    layers = {"verdicts": verdicts.assign(geometry=screening.geometry)}
    styles = {"verdicts": verdict_style(language, "final_verdict" if screening.second_step else "verdict")}
    if layout := screening.layout:
        layers["dikes"] = pd.DataFrame({"dike": layout.sections.names, "geometry": layout.sections.geometry})
        styles["dikes"] = plain_style("#b9c2cc", width_mm=1.5)
        if len(layout.far):
            layers["far"] = layout.far.drop(columns="remark", errors="ignore")
            styles["far"] = plain_style(MUTED, width_mm=0.2)
    return geopackage_bytes(layers, styles)


def _field(column: SheetColumn) -> Any:
    """A layer's field has one type: numbers if every filled cell is one, and otherwise text."""
    numbers = np.array(column.numbers)
    is_numeric = np.array_equal(np.isnan(numbers), np.array(column.texts) == "") and not np.isnan(numbers).all()
    return numbers if is_numeric else column.texts


def _about(screening: Screening, language: Language) -> list[str]:
    """A workbook travels without its report, so it carries the warning and the rule file too."""
    name, digest = fingerprint(screening.rules)
    meanings = (Text.join([verdict, meaning], ": ") for verdict, meaning in VERDICTS.items())
    lines = (NOT_STATUTORY, OPEN_REBUILD, *meanings, MEETS_NORM, _SEE_REPORT, _RULES.format(name=name, digest=digest))
    caveats = (*condition_lines(screening.conditions()), *unused_columns_line(screening.unused_columns))
    totals = (*final_conclusion(screening), *map(budget_sentence, screening.budgets or ()))
    return [line.say(language) for line in (*lines, *totals, *caveats)]
