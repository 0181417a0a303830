"""The files of a screening."""

from collections.abc import Callable
from pathlib import Path

from ...datasets.core.text import Language
from ...decision import Screening
from ..analysis.files import analysis_files
from ..document.output import Progress, no_progress, write_into
from ..document.render import render_html, render_pdf
from ..document.sheets import as_csv
from .layers import verdict_geopackage
from .report import Cover, screening_document
from .table import verdict_columns
from .workbook import verdict_workbook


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
        "verdicts.xlsx": lambda: verdict_workbook(screening, language, columns),
    }
    if screening.geometry is not None:
        makers["verdicts.gpkg"] = lambda: verdict_geopackage(screening, language, columns)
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
