"""The parts of the screening report that say what to do next: where to begin, and what the full analysis found."""

from typing import TYPE_CHECKING

import numpy as np

from ...datasets.core.text import Language, Text, translated
from ...decision import PipeResult, Screening
from ...decision.pipe_result import clears
from ...decision.second_step import ratio_of
from ..common.verdicts import badge
from ..document.blocks import Block, Cell, Column, Heading, Link, Paragraph, Table
from ..document.formatting import BLANK, one_line, ratio, whole
from .cards import anchor, short_name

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
_PIPE = translated("Pipe")


def first_rows(screening: Screening) -> list[int]:
    ranked = np.flatnonzero((screening.priority > 0) & (screening.priority <= FIRST_PIPES))
    return ranked[np.argsort(screening.priority[ranked])].tolist()


def where_to_begin(screening: Screening, language: Language) -> list[Block]:
    rows: list[list[Cell]] = []
    is_unsettled = screening.table.notes.rows("invalid_input", "in_doubt")
    for row in first_rows(screening):
        pipe = screening[row]
        changes = Text.join(
            [one.text for one in pipe.suggestions] or [_SETTLE_FIRST if is_unsettled[row] else _NO_CHANGE], " "
        )
        why = _why(pipe)
        cells = (one_line(text.say(language)) for text in (why, changes))
        rows.append([str(pipe.priority), Link(short_name(pipe.id) or BLANK, anchor(row)), *cells])
    titles = (_PIPE, 3), (translated("Why VB"), 7), (translated("What would make it FV"), 7)
    columns = [Column("Prio", 1, numeric=True), *(Column(title.say(language), width) for title, width in titles)]
    blocks = [Heading(_BEGIN.say(language)), Paragraph(_ORDER.say(language), small=True), Table(columns, rows)]
    return blocks if rows else []


def _why(pipe: PipeResult) -> Text:
    if pipe.reason != "tree" or pipe.position is None:
        return Text.join(pipe.explanation, " ")
    is_direct = any(step.question == "zone_clearance_m" and step.high <= 0 for step in pipe.path)
    return (_DIRECT if is_direct else _NOT_CLEARED if pipe.path else _NEVER).format(position=pipe.position.label)


def second_step_conclusion(screening: Screening) -> Text | None:
    if screening.second_step is None:
        return None
    pipes = screening.second_step.analysis.pipes
    cleared, passing = sum(map(clears, pipes)), sum(pipe.verdict == "FV" for pipe in pipes)
    return _SECOND_SAYS.format(count=len(pipes), cleared=cleared, promising=passing - cleared)


def second_step(screening: Screening, language: Language) -> list[Block]:
    if screening.second_step is None or not screening.second_step.rows:
        return []
    pipes = sorted(screening.second_step.analysis.pipes, key=lambda pipe: -ratio_of(pipe))[:MOST_ANALYSED]
    rows: list[list[Cell]] = [
        [
            short_name(pipe.id),
            badge("VB"),
            ratio(ratio_of(pipe), language) if pipe.outcome else BLANK,
            one_line(rests_on(pipe).say(language)),
            badge("FV" if clears(pipe) else "VB"),
        ]
        for pipe in pipes
    ]
    titles = (
        _PIPE,
        translated("Screening"),
        translated("P_f/P_eis"),
        translated("Analysed on"),
    )
    titles += (translated("After both steps"),)
    columns = [
        Column(title.say(language), width, width == 1.5)
        for title, width in zip(titles, (3, 1.4, 1.5, 6, 2), strict=True)
    ]
    return [
        Heading(_SECOND.say(language)),
        Paragraph(_SEE.format(most=whole(MOST_ANALYSED, language)).say(language), small=True),
        Table(columns, rows, interactive=True),
    ]


def rests_on(pipe: "PipeAnalysis") -> Text:
    if pipe.outcome is None or pipe.dike is None:
        return Text.join(pipe.explanation, " ")
    return _INDICATIVE if pipe.indicative else _BELOW_NORM if pipe.dike.shortfalls else _OWN
