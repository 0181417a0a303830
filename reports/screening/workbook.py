"""The workbook of a screening: every row, each pipe on a map, and what the verdicts rest on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...datasets.core.text import Language, Text, translated
from ...decision import Screening
from ...rules.storage import fingerprint
from ..common.basis import MEETS_NORM, NOT_STATUTORY, OPEN_REBUILD
from ..common.caveats import condition_lines, unused_columns_line
from ..common.verdicts import VERDICTS
from ..document.sheets import SheetColumn, as_workbook, sheet_column
from .budgets import budget_sentence
from .dutch_columns import in_dutch
from .later_steps import final_conclusion
from .table import shown_columns

_SHEET = translated("verdicts")
_BY_PIPE = translated("by pipe")
_TWO_SHEETS = translated(
    "The first sheet has a row for each stretch, and ranks the stretches. The sheet 'by pipe' ranks whole pipes; a "
    "pipe is VB if any of its stretches is."
)
_SEE_REPORT = translated("The report gives the assumptions and the conditions of use.")
_RULES = translated("Rule file: {name}, SHA-256 {digest}")

_METRES = "0.0"
_NUMBER_FORMATS = dict.fromkeys(("length_m", "offset_m", "offset_from_m", "offset_to_m"), _METRES) | {
    "leak_rate_used_per_m_year": "0.0E+00",
    "pdd": "0.0000",
    "analysis_ratio": "0.000",
}


def verdict_workbook(screening: Screening, language: Language, columns: Sequence[SheetColumn]) -> bytes:
    """The content of verdicts.xlsx. `columns` are those of `verdict_columns`."""
    shown = [_styled(column) for column in shown_columns(columns)]
    sheets = {_SHEET.say(language): in_dutch(shown, screening) if language == "nl" else shown}
    if screening.layout is not None:
        sheets[_BY_PIPE.say(language)] = _by_pipe(screening, language)
    return as_workbook(sheets, _about(screening, language))


def _styled(column: SheetColumn) -> SheetColumn:
    return replace(
        column,
        number_format=_NUMBER_FORMATS.get(column.name, "General"),
        wraps=column.name in ("why", "next_step", "conditions"),
        is_centred=column.name in ("verdict", "priority"),
        alert="VB" if column.name == "verdict" else "",
    )


def _by_pipe(screening: Screening, language: Language) -> list[SheetColumn]:
    """A row for each pipe, the most urgent first. Its reason and next step are those of the stretch that decides."""
    pipes = screening.by_pipe().sort_values(["final_verdict", "priority"], ascending=[False, True], kind="stable")
    values, whys, next_steps = screening.table.values, screening.whys(), screening.next_steps()
    shown_rows = pipes["shown_row"].tolist()

    def column(header: Text, cells: list[Any], **style: Any) -> SheetColumn:
        return replace(sheet_column(header.say(language), cells), **style)

    def said(texts: Sequence[Text | None]) -> list[str]:
        return [text.say(language) if (text := texts[row]) else "" for row in shown_rows]

    dikes = [", ".join(sorted(set(values["dike"][rows]) - {""})) for rows in pipes["rows"]]
    conditions = [_conditions(screening, rows, language) for rows in pipes["rows"]]
    return [
        column(translated("Pipe"), pipes["pipe"].tolist()),
        column(translated("Dike section"), dikes),
        column(translated("Verdict"), pipes["final_verdict"].tolist(), alert="VB", is_centred=True),
        column(translated("Priority"), [rank or None for rank in pipes["priority"].tolist()], is_centred=True),
        column(translated("Reason"), said(whys), wraps=True),
        column(translated("Next step"), said(next_steps), wraps=True),
        column(translated("Length (m)"), pipes["length_m"].tolist(), number_format=_METRES),
        column(translated("Of which VB (m)"), pipes["vb_length_m"].tolist(), number_format=_METRES),
        column(translated("Stretches"), [len(rows) for rows in pipes["rows"]]),
        column(translated("Deciding stretch"), values["id"][shown_rows].tolist()),
        column(translated("FV only if this holds"), conditions, wraps=True),
    ]


def _conditions(screening: Screening, rows: Sequence[int], language: Language) -> str:
    """The conditions of all the stretches of a pipe that is FV."""
    if not all(screening.cleared_by[row] for row in rows):
        return ""
    return " ".join(dict.fromkeys(text.say(language) for row in rows for text in screening[row].conditions))


def _about(screening: Screening, language: Language) -> list[str]:
    """A workbook travels without its report, so it carries the warning and the rule file too."""
    name, digest = fingerprint(screening.rules)
    meanings = (Text.join([verdict, meaning], ": ") for verdict, meaning in VERDICTS.items())
    lines = (NOT_STATUTORY, OPEN_REBUILD, *meanings, MEETS_NORM, _SEE_REPORT, _RULES.format(name=name, digest=digest))
    caveats = (*condition_lines(screening.conditions()), *unused_columns_line(screening.unused_columns))
    totals = (*final_conclusion(screening), *map(budget_sentence, screening.budgets or ()))
    sheets = () if screening.layout is None else (_TWO_SHEETS,)
    return [line.say(language) for line in (*lines, *sheets, *totals, *caveats)]
