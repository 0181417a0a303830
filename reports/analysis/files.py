"""The files of an analysis."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from ...datasets.core.text import Language
from ..document.output import Progress, stepper, write_into
from ..document.render import render_html, render_pdf
from ..document.sheets import as_csv
from .report import AnalysisReport
from .stix_export import crater_stix, stix_names
from .table import analysis_columns

if TYPE_CHECKING:
    from ...analysis.findings import Analysis


def write_analysis(
    analysis: "Analysis",
    pipes: pd.DataFrame,
    folder: Path | str,
    *,
    language: Language = "en",
    progress: Progress | None = None,
    export_stix: bool = False,
) -> list[Path]:
    """Write all of `analysis_files` into the folder, or none of them, and return their paths.

    The other arguments are those of `analysis_files`. Raises `InputError` if a file cannot be written.
    """
    files = analysis_files(analysis, pipes, language=language, progress=progress, export_stix=export_stix)
    return write_into(folder, files)


def analysis_files(
    analysis: "Analysis",
    pipes: pd.DataFrame,
    *,
    language: Language = "en",
    progress: Progress | None = None,
    export_stix: bool = False,
) -> dict[str, bytes]:
    """The content of analysis.html, analysis.pdf and analysis.csv, by name.

    `pipes` is the table that was analysed, whose columns are carried through. `progress` is called with the steps done
    and their total. `export_stix` adds a D-Stability file under stix/ for each pipe with a slip through its crater.
    """
    exported = stix_names(analysis) if export_stix else {}
    report = AnalysisReport(analysis, language, exported)
    # The makers are listed first, as the progress needs their number. They run once `document` exists.
    makers: dict[str, Callable[[], bytes]] = {
        "analysis.html": lambda: render_html(document),
        "analysis.pdf": lambda: render_pdf(document),
        "analysis.csv": lambda: as_csv(analysis_columns(analysis, pipes, language, exported)),
        **{name: partial(crater_stix, pipe, analysis.settings) for pipe, name in exported.items()},
    }
    advance = stepper(progress, report.card_count + len(makers))
    document = report.document(pipes.attrs.get("source", ""), advance)
    files = {}
    for name, make in makers.items():
        files[name] = make()
        advance()
    return files
