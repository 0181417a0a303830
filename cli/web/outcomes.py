"""A result as the page shows it, from the reports' own blocks."""

import threading
from collections.abc import Mapping, Sequence

from ...datasets.core.text import Language, Text, translated, verbatim
from ...decision import Screening
from ...decision.corridor_results import Corridor
from ...decision.follow_up.progress import Progress
from ...reports import Cover, corridor_files, memo_files, screening_files
from ...reports.common.basis import conditions_of_use, disclaimer, norm_notice
from ...reports.common.caveats import condition_notices, unused_columns_table
from ...reports.common.verdicts import input_warnings
from ...reports.corridor.wording import CLEARED_BY
from ...reports.document.blocks import Block, Document, Paragraph
from ...reports.document.render import render_html
from ...reports.screening.budgets import budget_blocks, budget_conclusion
from ...reports.screening.cards import PipePages
from ...reports.screening.first_page import screening_conclusion, what_to_do
from ...reports.screening.later_steps import final_conclusion, later_steps
from .plain_words import in_plain_words
from .store import Result

_DRAWING = threading.Lock()  # matplotlib draws for one thread at a time
_FAULTS = ("invalid_input", "in_doubt", "missing_input")

_CLEARED = translated("Final verdict: FV. Cleared by: {step}.")
_NOT_CLEARED = translated("Final verdict: VB.")


def pipe_result(screening: Screening, typed: Mapping[str, str], language: Language) -> Result:
    """The card of the one pipe that was `typed` into the form."""
    pipe = screening[0]
    with _DRAWING:
        card = PipePages(screening, language).card(0, pipe)
    final = _CLEARED.format(step=CLEARED_BY[pipe.cleared_by]) if pipe.cleared_by else _NOT_CLEARED
    blocks = [Paragraph(final.say(language))] if typed["analyse"] else []
    notes = screening.table.notes
    _heading, *conditions = conditions_of_use(language)
    faults = [in_plain_words(text) for text in notes.texts(0, *_FAULTS)]

    def memo() -> Mapping[str, bytes]:
        with _DRAWING:
            return memo_files(screening, 0, language=language, cover=_cover(typed))

    return Result(
        typed,
        _as_html([*blocks, norm_notice(language), card, disclaimer(language)], language),
        files={},
        form="pipe",
        conditions_html=_as_html(conditions, language),
        messages=faults,
        faulty={note.column for note in notes.items if note.kind in _FAULTS and note.rows[0] and note.column},
        memo=None if faults else memo,
    )


def files_result(
    screening: Screening,
    typed: Mapping[str, str],
    language: Language,
    progress: Progress | None = None,
) -> Result:
    """The reports of a screening, with its conclusion and what the later steps found."""
    with _DRAWING:
        files = screening_files(screening, language=language, cover=_cover(typed), progress=progress)
    by_step, budgets = final_conclusion(screening), screening.budgets or ()
    blocks = [
        *screening_conclusion(screening, language),
        *([Paragraph(Text.join(by_step, " ").say(language))] if by_step else []),
        norm_notice(language),
        *budget_conclusion(budgets, language),
        *condition_notices(screening.conditions(), language),
        *what_to_do(screening, screening.by_pipe(), language),
        disclaimer(language),
        *unused_columns_table(screening.unused_columns, language),
        *budget_blocks(budgets, language),
        *later_steps(screening, language),
    ]
    warnings = input_warnings([in_plain_words(text) for text in screening.warnings()], language)
    return Result(typed, _as_html(blocks, language), files, warnings_html=_as_html(warnings, language).strip())


def corridor_result(corridor: Corridor, typed: Mapping[str, str], language: Language) -> Result:
    """The files of a corridor. The page shows its whole report, with the table and the drawings."""
    with _DRAWING:
        files = corridor_files(corridor, language=language, cover=_cover(typed))
    return Result(typed, _content_of(files["corridor.html"], language), files, form="corridor")


def _cover(typed: Mapping[str, str]) -> Cover:
    return Cover(typed["project"], typed["author"])


def _as_html(blocks: Sequence[Block], language: Language) -> str:
    """The blocks as the report sets them, users' text escaped, without the page around them."""
    return _content_of(render_html(Document("", language, blocks)), language)


def _content_of(page: bytes, language: Language) -> str:
    _, _, after_tag = page.decode().partition("<main>")
    content, _, _ = after_tag.rpartition("</main>")
    return in_plain_words(verbatim(content)).say(language)
