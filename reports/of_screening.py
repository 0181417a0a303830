"""The files of a screening."""

from collections.abc import Callable
from pathlib import Path

from ..datasets.core.text import Language
from ..decision import Screening
from .analysis.files import analysis_files
from .document.output import Progress, no_progress, write_into
from .document.render import render_html, render_pdf
from .document.sheets import as_csv
from .memo.memo import memo_document
from .screening.layers import verdict_geopackage
from .screening.report import Cover, screening_document
from .screening.table import verdict_columns
from .screening.workbook import verdict_workbook


def write_screening(
    screening: Screening,
    folder: Path | str,
    *,
    language: Language = "en",
    cover: Cover | None = None,
    progress: Progress | None = None,
    cards: bool = False,
) -> list[Path]:
    """Write all of `screening_files` into the folder, or none of them, and return their paths.

    The options are those of `screening_files`. Raises `InputError` if a file cannot be written.
    """
    files = screening_files(screening, language=language, cover=cover, progress=progress, cards=cards)
    return write_into(folder, files)


def screening_files(
    screening: Screening,
    *,
    language: Language = "en",
    cover: Cover | None = None,
    progress: Progress | None = None,
    cards: bool = False,
) -> dict[str, bytes]:
    """The content of report.html, report.pdf, verdicts.csv and verdicts.xlsx, by name.

    Pipes with lines add verdicts.gpkg, and a second step adds the files of its analysis.
    The PDF of a single pipe is its memo.

    Args:
        cover: The project, the author and the date, for the head of the report.
        progress: Called with the steps done and their total.
        cards: Whether the PDF gets the pipes' cards as an annex.
    """
    is_memo = not cards and len(screening.by_pipe()) == 1

    def pdf() -> bytes:
        # An analysed corridor would take longer than the screening did, so only a memo that is asked for has one.
        has_corridor = screening.second_step is None
        return render_pdf(
            memo_document(screening, 0, language, cover, has_corridor=has_corridor) if is_memo else document
        )

    # The makers are listed first, as the progress needs their number. They run once `document` and `columns` exist.
    makers: dict[str, Callable[[], bytes]] = {
        "report.html": lambda: render_html(document),
        "report.pdf": pdf,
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

    document = screening_document(screening, language, cover=cover, progress=card_done, cards=cards)
    columns = verdict_columns(screening, language)
    files = {}
    for name, make in makers.items():
        files[name] = make()
        tell(card_count + len(files), card_count + len(makers))
    if (step := screening.second_step) and step.rows:
        files |= analysis_files(step.analysis, step.pipes, language=language)
    return files
