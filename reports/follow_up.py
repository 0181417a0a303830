"""The parts of the screening report that say what to do next: where to begin, and what the full analysis found."""

from typing import TYPE_CHECKING

import numpy as np

from ..datasets.text import Language, Text
from ..decision import PipeResult, Screening
from ..decision.second_step import clears, ratio_of
from .document import Block, Cell, Column, Heading, Link, Paragraph, Table
from .pipe_cards import anchor, badge, short_name
from .wording import BLANK, one_line, ratio, whole

if TYPE_CHECKING:
    from ..analysis import PipeAnalysis

FIRST_PIPES = 10
MOST_ANALYSED = 300

_BEGIN = Text("Where to begin", "Waar te beginnen")
_ORDER = Text(
    "First come crossings, pipes beyond the method's sizes, and craters that reach zone 1 or 2; then the other VB "
    "pipes. Within each, the highest leak rate × norm × length comes first. This is a work order, not a risk figure. "
    "Each change named here has been screened, and gives FV.",
    "Eerst komen kruisingen, leidingen buiten de maten van de methode en kraters die zone 1 of 2 raken; daarna de "
    "overige VB-leidingen. Daarbinnen gaat de hoogste lekfrequentie × norm × lengte voor. Dit is een werkvolgorde, "
    "geen risicogetal. Elke genoemde wijziging is gescreend en geeft FV.",
)
_DIRECT = Text(
    "Position {position}: its crater reaches zone 1 or 2.", "Ligging {position}: de krater raakt zone 1 of 2."
)
_NEVER = Text("At position {position} the rules clear no such pipe.", "In ligging {position} geven de regels nooit FV.")
_NOT_CLEARED = Text(
    "Position {position}: at this distance, size and leak rate the rules cannot rule out an unsafe case.",
    "Ligging {position}: bij deze afstand, maat en lekfrequentie sluiten de regels een onveilig geval niet uit.",
)
_SETTLE_FIRST = Text("Settle the input first.", "Breng eerst de invoer op orde.")
_NO_CHANGE = Text("No single change gives FV.", "Geen enkele losse wijziging geeft FV.")
_SECOND = Text("Second step: the full analysis", "Tweede stap: de faalkansanalyse")
_SECOND_SAYS = Text(
    "VB pipes analysed: {count}. Cleared by an analysis on the dike's own profile: {cleared}. Under the requirement "
    "on an assumed subsoil, or on a dike that misses its norm: {promising}; those stay VB.",
    "Doorgerekende VB-leidingen: {count}. FV na een analyse op het eigen dijkprofiel: {cleared}. Onder de eis op een "
    "aangenomen ondergrond, of bij een dijk die niet aan de norm voldoet: {promising}; die blijven VB.",
)
_SEE = Text(
    "analysis.pdf gives the failure paths and slip surfaces. At most {most} pipes are listed here, the worst first.",
    "analysis.pdf geeft de faalpaden en glijvlakken. Hier staan hoogstens {most} leidingen, de ongunstigste eerst.",
)
_INDICATIVE = Text("indicative: assumed subsoil", "indicatief: aangenomen ondergrond")
_OWN = Text("the dike's own profile", "het eigen dijkprofiel")
_BELOW_NORM = Text("own profile, which misses its norm", "eigen profiel, dat niet aan de norm voldoet")
_PIPE = Text("Pipe", "Leiding")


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
    titles = (_PIPE, 3), (Text("Why VB", "Waarom VB"), 7), (Text("What would make it FV", "Wat is nodig voor FV"), 7)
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
        Text("Screening", "Screening"),
        Text("P_f/P_eis", "P_f/P_eis"),
        Text("Analysed on", "Doorgerekend op"),
    )
    titles += (Text("After both steps", "Na beide stappen"),)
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
