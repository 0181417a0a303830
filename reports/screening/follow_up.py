"""The parts of the screening report that say what to do next: where to begin, and what the full analysis found."""

from typing import TYPE_CHECKING

import numpy as np

from ...datasets.core.text import Language, Text, translated, verbatim
from ...decision import PipeResult, Screening
from ...decision.pipe_result import clears
from ...decision.second_step import ratio_of
from ..common.verdicts import badge, pipe_anchor
from ..document.blocks import Block, Cell, Header, Heading, Link, Paragraph, Table, table_columns
from ..document.formatting import BLANK, one_line, ratio, whole
from .cards import short_name

if TYPE_CHECKING:
    from ...analysis import PipeAnalysis

FIRST_PIPES = 10
MOST_ANALYSED = 300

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
_NO_CHANGE = translated("No single change gives FV.")
_SECOND = translated("Second step: the full analysis")
_SECOND_SAYS = translated(
    "VB pipes analysed: {count}. Cleared by an analysis on the dike's own profile: {cleared}. Under the requirement "
    "on an assumed subsoil, or on a dike that misses its norm: {promising}; those stay VB."
)
_SEE = translated(
    "analysis.pdf gives the failure paths and slip surfaces. At most {most} pipes are listed here, the worst first."
)
_INDICATIVE = translated("indicative: assumed subsoil")
_OWN = translated("the dike's own profile")
_BELOW_NORM = translated("own profile, which misses its norm")
_BEGIN_COLUMNS = (
    Header(verbatim("Prio"), 1, numeric=True),
    Header(translated("Pipe"), 3),
    Header(translated("Why VB"), 7),
    Header(translated("What would make it FV"), 7),
)
_SECOND_COLUMNS = (
    Header(translated("Pipe"), 3),
    Header(translated("Screening"), 1.4),
    Header(translated("P_f/P_eis"), 1.5, numeric=True),
    Header(translated("Analysed on"), 6),
    Header(translated("After both steps"), 2),
)


def first_rows(screening: Screening) -> list[int]:
    """The places in the table of the most urgent pipes, by priority."""
    ranked = np.flatnonzero((screening.priority > 0) & (screening.priority <= FIRST_PIPES))
    return ranked[np.argsort(screening.priority[ranked])].tolist()


def where_to_begin(screening: Screening, language: Language) -> list[Block]:
    """The part that lists the most urgent pipes, with why each is VB and what would make it FV."""
    rows: list[list[Cell]] = []
    is_unsettled = screening.table.notes.rows("invalid_input", "in_doubt")
    for row in first_rows(screening):
        pipe = screening[row]
        changes = [suggestion.text for suggestion in pipe.suggestions]
        if not changes:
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
    if pipe.reason != "tree" or pipe.position is None:
        return Text.join(pipe.explanation, " ")
    if any(step.question == "zone_clearance_m" and step.high <= 0 for step in pipe.path):
        why = _DIRECT
    elif pipe.path:
        why = _NOT_CLEARED
    else:
        why = _NEVER
    return why.format(position=pipe.position.label)


def second_step_conclusion(screening: Screening) -> Text | None:
    """How many VB pipes the full analysis cleared, in words; None if there was no second step."""
    if screening.second_step is None:
        return None
    pipes = screening.second_step.analysis.pipes
    cleared = sum(map(clears, pipes))
    passing = sum(pipe.verdict == "FV" for pipe in pipes)
    return _SECOND_SAYS.format(count=len(pipes), cleared=cleared, promising=passing - cleared)


def second_step(screening: Screening, language: Language) -> list[Block]:
    """The part that lists the analysed pipes, the worst first; nothing if none was analysed."""
    if screening.second_step is None or not screening.second_step.rows:
        return []
    pipes = sorted(screening.second_step.analysis.pipes, key=lambda pipe: -ratio_of(pipe))[:MOST_ANALYSED]
    rows: list[list[Cell]] = [
        [
            short_name(pipe.id),
            badge("VB"),
            ratio(ratio_of(pipe), language) if pipe.outcome else BLANK,
            one_line(_rests_on(pipe).say(language)),
            badge("FV" if clears(pipe) else "VB"),
        ]
        for pipe in pipes
    ]
    return [
        Heading(_SECOND.say(language)),
        Paragraph(_SEE.format(most=whole(MOST_ANALYSED, language)).say(language), small=True),
        Table(table_columns(_SECOND_COLUMNS, language), rows, interactive=True),
    ]


def _rests_on(pipe: "PipeAnalysis") -> Text:
    if pipe.outcome is None or pipe.dike is None:
        return Text.join(pipe.explanation, " ")
    if pipe.indicative:
        return _INDICATIVE
    return _BELOW_NORM if pipe.dike.shortfalls else _OWN
