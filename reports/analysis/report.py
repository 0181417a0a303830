"""The analysis report: the conclusion, the pipes, the dikes, and what the results rest on."""

from collections import Counter
from collections.abc import Callable, Mapping
from importlib.metadata import version
from typing import TYPE_CHECKING

from ...analysis.mechanisms.reliability import MECHANISMS, mechanism_requirements
from ...datasets.core.text import Language, Text, translated, verbatim
from ..common import basis
from ..common.caveats import unused_columns_table
from ..common.verdicts import VERDICTS, badge, input_warnings, pipe_count
from ..dikes.cards import HOW_TO_CHECK, dike_card
from ..document.blocks import (
    Block,
    Card,
    Cell,
    Column,
    Document,
    Heading,
    KeyFigure,
    KeyFigures,
    Link,
    Notice,
    Paragraph,
    Table,
)
from ..document.formatting import BLANK, dated, fixed, one_line, probability, ratio, whole
from .basis import analysis_basis
from .cards import analysis_card, basis_of, governing_path, path_name, position_name

if TYPE_CHECKING:
    from ...analysis.findings import Analysis, DikeAnalysis, PipeAnalysis

MOST_LISTED = 5000
MOST_DETAILED = 100

_TITLE = translated("Failure analysis of pipes along the dike")
_FOOTER = translated("dijkfilter {version} · a failure analysis, not an approved statutory assessment")
_CONCLUSION = translated(
    "Of {pipes}, the verdict is FV for {fv} and VB for {vb}. FV: the yearly flood probability that a leak adds (P_f) "
    "is at most the requirement (P_eis). VB: it is more, or it could not be computed, so the pipe needs further "
    "assessment or a measure."
)
_OF_THEM_INDICATIVE = translated("{count} indicative")
_OF_THEM_WEAK = translated("{count} on a dike under its norm")
_OF_THEM_UNANALYSED = translated("{count} not analysed")
_INDICATIVE_TITLE = translated("The result is indicative for {pipes}.")
_INDICATIVE_TEXT = translated(
    "No profile of the dike was given, so its subsoil, water levels and waves are assumed, and adjusted until it just "
    "meets its norm. The real subsoil can be worse: confirm an indicative FV on the dike's own profile."
)
_WEAK_TITLE = translated("The dike does not meet its requirements without a pipe: {names}")
_WEAK_TEXT = translated(
    "The method is meant for dikes that do. On one that does not, FV only says that a leak adds little to a weakness "
    "that is already there. Analyse again when the dike is strengthened."
)
_MORE_WARNINGS = translated("And {count} more; analysis.csv gives the warnings of each pipe.")
_ORDER = translated("VB comes first, with the highest ratio on top. Probabilities are per year.")
_LISTED = translated("The first {shown} of the {count} pipes are listed; analysis.csv has them all.")
_DETAILED = translated(
    "The first {shown} of the {count} analysed pipes are detailed, VB first; analysis.csv has the failure paths of "
    "all. To see others, analyse them in a table of their own."
)
_DRAWN = translated("The first {shown} of the {count} dikes are drawn.")
_PIPE_NOTE = translated(
    "A failure path is a kind of leak followed by a mechanism. Paths can overlap, so P_f can be less than their sum. "
    "With the crater only slips that leave through it count, so their factor can be higher than that without a leak; "
    "the path then adds nothing. The phreatic line is drawn as it is without a leak. What was assumed about an "
    "own profile stands with its drawing, under The dikes."
)
_ASSUMED_DIKE = translated("indicative: assumed subsoil, levels from the inner toe")
_MEETS = {True: translated("meets"), False: translated("does not meet")}
_PIPE_COLUMNS = (
    (translated("Pipe"), 18, False),
    (translated("Dike"), 18, False),
    (translated("Position"), 20, False),
    (translated("Verdict"), 13, False),
    (translated("Basis"), 21, False),
    (verbatim("P_f"), 12, True),
    (translated("P_eis"), 12, True),
    (translated("P_f / P_eis"), 17, True),
    (translated("Governing path, or why not analysed"), 47, False),
)
_DIKE_COLUMNS = (
    (translated("Without a pipe"), 3, False),
    (translated("Safety factor"), 1.4, True),
    (translated("Probability a year"), 1.5, True),
    (translated("Requirement"), 1.3, True),
    (translated("Result"), 1.3, False),
)


class AnalysisReport:
    """Pipes are known by their place in the table, and dikes by identity, as neither's name need be unique."""

    def __init__(self, analysis: "Analysis", language: Language, stix_names: Mapping["PipeAnalysis", str]) -> None:
        self._analysis, self._pipes, self._stix_names = analysis, analysis.pipes, stix_names
        self._language: Language = language
        self._order = sorted(range(len(self._pipes)), key=self._rank)
        self._computed = [row for row in self._order if self._pipes[row].outcome]
        self._detailed = self._computed[:MOST_DETAILED]
        dikes = (self._pipes[row].dike for row in (*self._computed, *self._order))
        self._dike_names = self._named(list(dict.fromkeys(filter(None, dikes))))
        self._anchors = {dike: f"dike-{place}" for place, dike in enumerate(list(self._dike_names)[:MOST_DETAILED], 1)}

    @property
    def card_count(self) -> int:
        return len(self._detailed) + len(self._anchors)

    def document(self, source: str, card_done: Callable[[], None]) -> Document:
        def counted(card: Card) -> Card:
            card_done()
            return card

        language = self._language
        in_conclusion = {warning for dike in self._dike_names for warning in dike.warnings}
        warnings = [warning for warning in self._analysis.warnings if warning not in in_conclusion]
        blocks = [
            *self._conclusion(),
            basis.disclaimer(language, basis.OPEN_ANALYSIS),
            *input_warnings(warnings, language, _MORE_WARNINGS),
            *unused_columns_table(self._analysis.unused_columns, language),
            Heading(self._say(translated("All pipes"))),
            *self._capped(_LISTED, MOST_LISTED, len(self._pipes)),
            Paragraph(self._say(_ORDER), small=True),
            Table(self._columns(_PIPE_COLUMNS), [self._row(row) for row in self._order[:MOST_LISTED]]),
        ]
        if self._detailed:
            blocks += [
                Heading(self._say(translated("Pipe by pipe"))),
                *self._capped(_DETAILED, MOST_DETAILED, len(self._computed)),
                Paragraph(self._say(_PIPE_NOTE), small=True),
                *(counted(self._pipe_card(row)) for row in self._detailed),
            ]
        if self._anchors:
            blocks += [
                Heading(self._say(translated("The dikes"))),
                *self._capped(_DRAWN, MOST_DETAILED, len(self._dike_names)),
                Paragraph(self._say(HOW_TO_CHECK), small=True),
                *(counted(self._dike_card(dike)) for dike in self._anchors),
            ]
        blocks += analysis_basis(self._analysis.settings, language)
        footer = _FOOTER.format(version=version("dijkfilter"))
        return Document(self._say(_TITLE), language, blocks, dated(source), self._say(footer))

    def _say(self, text: Text) -> str:
        return one_line(text.say(self._language))

    def _rank(self, row: int) -> tuple[bool, float]:
        pipe = self._pipes[row]
        return pipe.verdict == "FV", -pipe.outcome.p_f / pipe.outcome.p_eis if pipe.outcome else 0.0

    def _named(self, dikes: list["DikeAnalysis"]) -> dict["DikeAnalysis", str]:
        names = [one_line(dike.profile.name) or self._say(translated("unnamed")) for dike in dikes]
        totals, seen, named = Counter(names), Counter(), {}
        for dike, name in zip(dikes, names, strict=True):
            seen[name] += 1
            named[dike] = name if totals[name] == 1 else f"{name} ({seen[name]})"
        return named

    def _pipe_name(self, row: int) -> str:
        return one_line(self._pipes[row].id) or self._say(translated("pipe {place}").format(place=row + 1))

    def _columns(self, columns: tuple[tuple[Text, float, bool], ...]) -> list[Column]:
        return [Column(self._say(title), width, numeric) for title, width, numeric in columns]

    def _capped(self, text: Text, most: int, count: int) -> list[Block]:
        said = text.format(shown=whole(most, self._language), count=whole(count, self._language))
        return [Paragraph(self._say(said))] if count > most else []

    def _conclusion(self) -> list[Block]:
        language, pipes = self._language, self._pipes
        verdicts = Counter(pipe.verdict for pipe in pipes)
        indicative = Counter(pipe.verdict for pipe in pipes if pipe.indicative)
        figures = []
        for verdict, meaning in VERDICTS.items():
            unanalysed = sum(pipe.verdict == verdict and not pipe.outcome for pipe in pipes)
            weak = sum(pipe.verdict == verdict and bool(pipe.dike and pipe.dike.shortfalls) for pipe in pipes)
            counts = {_OF_THEM_INDICATIVE: indicative[verdict], _OF_THEM_WEAK: weak, _OF_THEM_UNANALYSED: unanalysed}
            detail = Text.join((text.format(count=whole(n, language)) for text, n in counts.items() if n), "; ")
            number = pipe_count(verdicts[verdict], language)
            figures.append(KeyFigure(self._say(meaning), number, self._say(detail), badge(verdict)))
        fv, vb = (whole(verdicts[verdict], language) for verdict in VERDICTS)
        blocks: list[Block] = [
            Heading(self._say(translated("Conclusion"))),
            Paragraph(self._say(_CONCLUSION.format(pipes=pipe_count(len(pipes), language), fv=fv, vb=vb))),
            KeyFigures(figures),
        ]
        if indicative:
            title = _INDICATIVE_TITLE.format(pipes=pipe_count(indicative.total(), language))
            blocks.append(Notice(self._say(title), self._say(_INDICATIVE_TEXT)))
        if names := [name for dike, name in self._dike_names.items() if dike.shortfalls]:
            blocks.append(Notice(self._say(_WEAK_TITLE.format(names=", ".join(names))), self._say(_WEAK_TEXT)))
        return blocks

    def _row(self, row: int) -> list[Cell]:
        language, pipe, name = self._language, self._pipes[row], self._pipe_name(row)
        dike, outcome = pipe.dike, pipe.outcome
        dike_name = self._dike_names[dike] if dike else one_line(pipe.inputs.get("dike", "")) or BLANK
        cells: list[Cell] = [
            Link(name, f"pipe-{row + 1}") if row in self._detailed else name,
            Link(dike_name, self._anchors[dike]) if dike in self._anchors else dike_name,
            position_name(pipe, language),
            badge(pipe.verdict),
        ]
        if not (dike and outcome):
            return [*cells, *[BLANK] * 4, self._say(Text.join(pipe.explanation, " "))]
        path = governing_path(outcome)
        return [
            *cells,
            self._say(basis_of(dike)),
            probability(outcome.p_f, language),
            probability(outcome.p_eis, language),
            ratio(outcome.p_f / outcome.p_eis, language),
            self._say(path_name(path)) if path else BLANK,
        ]

    def _pipe_card(self, row: int) -> Card:
        pipe = self._pipes[row]
        assert pipe.dike
        return analysis_card(
            pipe,
            self._language,
            title=self._pipe_name(row),
            dike_name=self._dike_names[pipe.dike],
            anchor=f"pipe-{row + 1}",
            stix_name=self._stix_names.get(pipe),
        )

    def _dike_card(self, dike: "DikeAnalysis") -> Card:
        language = self._language
        factors = {str(side): fixed(slip.factor, language) for side, slip in dike.slips.items()}
        rows = [
            (
                self._say(MECHANISMS[mechanism]),
                factors.get(mechanism, BLANK),
                probability(dike.probabilities[mechanism], language),
                probability(allowed, language),
                self._say(_MEETS[mechanism not in dike.shortfalls]),
            )
            for mechanism, allowed in mechanism_requirements(dike.profile.norm).items()
        ]
        return dike_card(
            dike.profile,
            dike.surface,
            dike.zone1,
            language,
            title=self._dike_names[dike],
            subtitle=self._say(_ASSUMED_DIKE) if dike.indicative else "",
            anchor=self._anchors[dike],
            findings=[Table(self._columns(_DIKE_COLUMNS), rows)],
        )
