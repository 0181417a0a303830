"""The part of the screening report that says which pipes to take first."""

import numpy as np

from ...datasets.core.text import Language, Text, translated, verbatim
from ...decision import PipeResult, Screening
from ..common.verdicts import pipe_anchor
from ..document.blocks import Block, Cell, Header, Heading, Link, Paragraph, Table, table_columns
from ..document.formatting import BLANK, one_line
from .cards import short_name

FIRST_PIPES = 10

_BEGIN = translated("Where to begin")
_ORDER = translated(
    "First come crossings, pipes beyond the method's sizes, and craters that reach zone 1 or 2; then the other VB "
    "pipes. Within each, the highest leak rate × norm × length comes first. This is a work order, not a risk figure. "
    "Each change named here has been screened, and gives FV."
)
_DIRECT = translated("Position {position}: its crater reaches zone 1 or 2.")
_NEVER = translated("At position {position} the rules clear no such pipe.")
_NOT_CLEARED = translated(
    "Position {position}: at this distance, size and leak rate the rules cannot rule out an unsafe case."
)
_SETTLE_FIRST = translated("Settle the input first.")
_NO_CHANGE = translated("No single change lets the trees give FV.")
_OWN_PROFILE = translated("No change was tried. The corridor on the dike's own profile shows where the pipe may lie.")
_BEGIN_COLUMNS = (
    Header(verbatim("Prio"), 1, numeric=True),
    Header(translated("Pipe"), 3),
    Header(translated("Why VB"), 7),
    Header(translated("What would make it FV"), 7),
)


def first_rows(screening: Screening) -> list[int]:
    """The places in the table of the most urgent pipes, by priority."""
    ranked = np.flatnonzero((screening.priority > 0) & (screening.priority <= FIRST_PIPES))
    return ranked[np.argsort(screening.priority[ranked])].tolist()


def where_to_begin(screening: Screening, language: Language) -> list[Block]:
    """The part that lists the most urgent pipes, with why each is VB and what would make it FV."""
    rows: list[list[Cell]] = []
    is_unsettled = screening.table.notes.rows("invalid_input", "in_doubt")
    is_own = screening.final_reasons() == "own_profile"
    for row in first_rows(screening):
        pipe = screening[row]
        changes = [suggestion.text for suggestion in pipe.suggestions]
        if is_own[row]:
            changes = [_OWN_PROFILE]
        elif not changes:
            changes = [_SETTLE_FIRST if is_unsettled[row] else _NO_CHANGE]
        rows.append(
            [
                str(pipe.priority),
                Link(short_name(pipe.id) or BLANK, pipe_anchor(row)),
                one_line(_why(pipe).say(language)),
                one_line(Text.join(changes, " ").say(language)),
            ]
        )
    if not rows:
        return []
    return [
        Heading(_BEGIN.say(language)),
        Paragraph(_ORDER.say(language), small=True),
        Table(table_columns(_BEGIN_COLUMNS, language), rows),
    ]


def _why(pipe: PipeResult) -> Text:
    if pipe.analysis:
        return Text.join(pipe.analysis.explanation, " ")
    if pipe.reason != "tree" or pipe.position is None:
        return Text.join(pipe.explanation, " ")
    if any(step.question == "zone_clearance_m" and step.high <= 0 for step in pipe.path):
        why = _DIRECT
    elif pipe.path:
        why = _NOT_CLEARED
    else:
        why = _NEVER
    return why.format(position=pipe.position.label)
