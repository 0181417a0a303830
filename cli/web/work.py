"""From a filled-in form to its outcome, by way of `decision.screen` and the report's own blocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from werkzeug.datastructures import FileStorage

from ... import decision
from ...datasets.core.text import InputError, Language, Text, translated
from ...datasets.values.quantities import parse_quantity
from ...reports import Cover, screening_files
from ...reports.common.basis import conditions_of_use, disclaimer
from ...reports.common.caveats import condition_notices, unused_columns_table
from ...reports.common.verdicts import input_warnings
from ...reports.document.blocks import Block, Document
from ...reports.document.render import render_html
from ...reports.screening.cards import PipePages
from ...reports.screening.report import conclusion
from ...rules import RuleSet
from .forms import FIELDS, naming_fields
from .store import Result
from .uploads import read_uploads

_FAULTS = ("invalid_input", "in_doubt", "missing_input")
_PLAUSIBLE_WATER_BAR = (0.01, 99)
_NO_PRESSURE = translated("'{cell}' is not a pressure in bar")
_NO_CHOICE = translated("'{cell}' is not in the list")


@dataclass(frozen=True)
class PipeOutcome:
    """One pipe's card and the conditions of use, as HTML.

    `messages` say what is wrong in the form, and `faulty` names those fields. The card then says VB.
    """

    html: str
    conditions_html: str
    messages: Sequence[Text]
    faulty: set[str]


def screen_pipe(typed: Mapping[str, str], rules: RuleSet, language: Language) -> PipeOutcome:
    """Screen the pipe that was `typed` into the form, by column. Raises `InputError` if it cannot be screened."""
    screening = decision.screen(pd.DataFrame([typed], index=[1]), rules=rules)
    card = PipePages(screening, language).card(0, screening[0])
    notes = screening.table.notes
    _heading, *conditions = conditions_of_use(language)
    return PipeOutcome(
        html=_as_html([card, disclaimer(language)], language),
        conditions_html=_as_html(conditions, language),
        messages=[naming_fields(text, columns=True) for text in notes.texts(0, *_FAULTS)],
        faulty={note.column for note in notes.items if note.kind in _FAULTS and note.rows[0] and note.column},
    )


def screen_files(
    uploads: Mapping[str, Sequence[FileStorage]], typed: Mapping[str, str], rules: RuleSet, language: Language
) -> Result:
    """Screen the `uploads`, by role, with the options that were `typed` into the form, and make the reports.

    Raises `InputError` if a file or an option cannot be used.
    """
    siting = decision.Siting(_chosen("river_side", typed), _chosen("reference_line", typed))
    water_bar = parse_quantity(typed["water_pressure"], "bar", plausible=_PLAUSIBLE_WATER_BAR)
    if typed["water_pressure"] and water_bar is None:
        raise InputError(_NO_PRESSURE.format(cell=typed["water_pressure"]), "--water-pressure")
    pipes, dikes, lines = read_uploads(uploads, _lines(typed["column"]), _lines(typed["ignore_column"]))
    screening = decision.screen(
        pipes, dikes, rules=rules, dike_lines=lines, siting=siting, water_pressure_bar=water_bar
    )
    files = screening_files(screening, language=language, cover=Cover(typed["project"], typed["author"]))
    warnings = input_warnings([naming_fields(text) for text in screening.warnings()], language)
    blocks = [
        *conclusion(screening.summary(), language),
        *condition_notices(screening.conditions(), language),
        disclaimer(language),
        *warnings,
        *unused_columns_table(screening.unused_columns, language),
    ]
    return Result(typed, _as_html(blocks, language), files)


def _lines(typed: str) -> list[str]:
    return [line.strip() for line in typed.splitlines() if line.strip()]


def _chosen(name: str, typed: Mapping[str, str]) -> Any:
    """The choice in the field of this name; None if it is blank."""
    if typed[name] and typed[name] not in FIELDS[name].choices:
        raise InputError(_NO_CHOICE.format(cell=typed[name]), FIELDS[name].label)
    return typed[name] or None


def _as_html(blocks: Sequence[Block], language: Language) -> str:
    """The blocks as the report sets them, users' text escaped, without the page around them."""
    page = render_html(Document("", language, blocks)).decode()
    _, _, after_tag = page.partition("<main>")
    content, _, _ = after_tag.rpartition("</main>")
    return content
