"""The analysis report: the conclusion, the pipes, the dikes, and what the results rest on."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from importlib.metadata import version
from typing import TYPE_CHECKING

from ...analysis.mechanisms.reliability import MECHANISMS, mechanism_requirements
from ...datasets.core.text import Language, Text, translated, verbatim
from ..common import basis
from ..common.caveats import unused_columns_table
from ..common.verdicts import VERDICTS, badge, input_warnings, pipe_anchor, pipe_count, position_name
from ..dikes.cards import HOW_TO_CHECK, dike_card
from ..document.blocks import (
    Block,
    Card,
    Cell,
    Document,
    Header,
    Heading,
    KeyFigure,
    KeyFigures,
    Link,
    Notice,
    Paragraph,
    Table,
    table_columns,
)
from ..document.formatting import BLANK, dated, fixed, one_line, probability, ratio, whole
from .basis import analysis_basis
from .cards import analysis_card, basis_of, governing_path, path_name

if TYPE_CHECKING:
    from ...analysis.findings import Analysis, DikeAnalysis, PipeAnalysis

MOST_LISTED = 5000
MOST_DETAILED = 100

_TITLE = translated("Failure analysis of pipes along the dike")
_FOOTER = translated("dijkfilter {version} · a failure analysis, not an approved statutory assessment")
_CONCLUSION = translated(
    "Of {pipes}, the verdict is FV for {fv} and VB for {vb}. FV: the yearly flood probability that a leak adds (P_f) "
    "is shown to be at most the requirement (P_eis). VB: it is more, or the analysis cannot show that it is not, so "
    "the pipe needs further assessment or a measure."
)
_OF_A_SCREENING = translated(
    "These are the pipes of the screening that were analysed, each with its final verdict. One that was tried on "
    "possible subsoils is shown on the worst of those, and is FV only if it is safe on them all."
)
_OF_THEM_INDICATIVE = translated("{count} indicative")
_OF_THEM_PROMISING = translated("{count} of those under P_eis")
_OF_THEM_WEAK = translated("{count} on a dike under its norm")
_OF_THEM_HELD_BACK = translated("{count} not cleared")
_OF_THEM_UNANALYSED = translated("{count} not analysed")
_INDICATIVE_TITLE = translated("The result is indicative for {pipes}.")
_INDICATIVE_TEXT = translated(
    "No profile of the dike was given, so its subsoil, water levels and waves are assumed, and adjusted until it just "
    "meets its norm. The real subsoil can be worse, so such a result gives no FV, even where P_f is under P_eis. "
    "A screening with possible subsoils can, and so can an analysis on the dike's own profile."
)
_WEAK_TITLE = translated("The dike does not meet its requirements without a pipe: {names}")
_WEAK_TEXT = translated(
    "The method is meant for dikes that do. On one that does not, FV only says that a leak adds little to a weakness "
    "that is already there. Analyse again when the dike is strengthened."
)
_HELD_BACK_TITLE = translated("P_f is under P_eis for {pipes}, and yet the verdict is VB.")
_HELD_BACK_TEXT = translated(
    "A dike that falls short may slide, and so break the pipe. There a pipe is cleared only if its crater lies outside "
    "every slip that misses the requirement, and if its result does not rest on the dike just meeting its norm."
)
_SCENARIO = translated("scenario {name}; the probabilities are those of the whole section")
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
_ASSUMED_DIKE = translated("assumed subsoil, levels from the inner toe")
_MEETS = {True: translated("meets"), False: translated("does not meet")}
_PIPE_COLUMNS = (
    Header(translated("Pipe"), 18),
    Header(translated("Dike"), 18),
    Header(translated("Position"), 20),
    Header(translated("Verdict"), 13),
    Header(translated("Basis"), 21),
    Header(verbatim("P_f"), 12, numeric=True),
    Header(translated("P_eis"), 12, numeric=True),
    Header(translated("P_f / P_eis"), 17, numeric=True),
    Header(translated("Governing path, or why not analysed"), 47),
)
_DIKE_COLUMNS = (
    Header(translated("Without a pipe"), 3),
    Header(translated("Safety factor"), 1.4, numeric=True),
    Header(translated("Probability a year"), 1.5, numeric=True),
    Header(translated("Requirement"), 1.3, numeric=True),
    Header(translated("Result"), 1.3),
)


def _only_indicative(pipes: Sequence["PipeAnalysis"]) -> list["PipeAnalysis"]:
    """The pipes whose result rests on one drawn-up dike."""
    return [pipe for pipe in pipes if pipe.indicative and not pipe.is_on_subsoil]


class AnalysisReport:
    """Makes the document of an analysis. `stix_names` gives the D-Stability file of each pipe that has one.

    Pipes are known by their row in the table, and dikes by identity, as neither's name need be unique.
    """

    def __init__(self, analysis: "Analysis", language: Language, stix_names: Mapping["PipeAnalysis", str]) -> None:
        self._analysis = analysis
        self._pipes = analysis.pipes
        self._stix_names = stix_names
        self._language: Language = language
        self._ranked_rows = sorted(range(len(self._pipes)), key=self._rank)
        self._computed_rows = [row for row in self._ranked_rows if self._pipes[row].outcome]
        self._detailed_rows = self._computed_rows[:MOST_DETAILED]
        # The dikes of the computed pipes come first, so that they are the ones drawn.
        dikes = (self._pipes[row].dike for row in (*self._computed_rows, *self._ranked_rows))
        self._dike_names = self._unique_names(list(dict.fromkeys(filter(None, dikes))))
        drawn = list(self._dike_names)[:MOST_DETAILED]
        self._dike_anchors = {dike: f"dike-{place}" for place, dike in enumerate(drawn, 1)}

    @property
    def card_count(self) -> int:
        """The number of cards that `document` makes."""
        return len(self._detailed_rows) + len(self._dike_anchors)

    def document(self, source: str, card_done: Callable[[], None]) -> Document:
        """The whole report. `source` names the input file, and `card_done` is called after each card."""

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
            *self._note_if_capped(_LISTED, MOST_LISTED, len(self._pipes)),
            Paragraph(self._say(_ORDER), small=True),
            Table(table_columns(_PIPE_COLUMNS, language), [self._row(row) for row in self._ranked_rows[:MOST_LISTED]]),
        ]
        if self._detailed_rows:
            blocks += [
                Heading(self._say(translated("Pipe by pipe"))),
                *self._note_if_capped(_DETAILED, MOST_DETAILED, len(self._computed_rows)),
                Paragraph(self._say(_PIPE_NOTE), small=True),
                *(counted(self._pipe_card(row)) for row in self._detailed_rows),
            ]
        if self._dike_anchors:
            blocks += [
                Heading(self._say(translated("The dikes"))),
                *self._note_if_capped(_DRAWN, MOST_DETAILED, len(self._dike_names)),
                Paragraph(self._say(HOW_TO_CHECK), small=True),
                *(counted(self._dike_card(dike)) for dike in self._dike_anchors),
            ]
        blocks += analysis_basis(self._analysis.settings, language)
        footer = _FOOTER.format(version=version("dijkfilter"))
        return Document(self._say(_TITLE), language, blocks, dated(language, source), self._say(footer))

    def _say(self, text: Text) -> str:
        return one_line(text.say(self._language))

    def _rank(self, row: int) -> tuple[bool, float]:
        """VB sorts first, and within a verdict the highest P_f / P_eis."""
        pipe = self._pipes[row]
        over_requirement = pipe.outcome.p_f / pipe.outcome.p_eis if pipe.outcome else 0.0
        return pipe.final_verdict == "FV", -over_requirement

    def _unique_names(self, dikes: list["DikeAnalysis"]) -> dict["DikeAnalysis", str]:
        names = [one_line(dike.name) or self._say(translated("unnamed")) for dike in dikes]
        totals = Counter(names)
        seen = Counter()
        named = {}
        for dike, name in zip(dikes, names, strict=True):
            seen[name] += 1
            named[dike] = name if totals[name] == 1 else f"{name} ({seen[name]})"
        return named

    def _pipe_name(self, row: int) -> str:
        return one_line(self._pipes[row].id) or self._say(translated("pipe {place}").format(place=row + 1))

    def _note_if_capped(self, text: Text, most: int, count: int) -> list[Block]:
        said = text.format(shown=whole(most, self._language), count=whole(count, self._language))
        return [Paragraph(self._say(said))] if count > most else []

    def _conclusion(self) -> list[Block]:
        language = self._language
        by_verdict = {verdict: [pipe for pipe in self._pipes if pipe.final_verdict == verdict] for verdict in VERDICTS}
        sentence = _CONCLUSION.format(
            pipes=pipe_count(len(self._pipes), language),
            fv=whole(len(by_verdict["FV"]), language),
            vb=whole(len(by_verdict["VB"]), language),
        )
        blocks: list[Block] = [
            Heading(self._say(translated("Conclusion"))),
            Paragraph(self._say(sentence)),
            KeyFigures([self._key_figure(verdict, pipes) for verdict, pipes in by_verdict.items()]),
        ]
        if any(pipe.screened_as for pipe in self._pipes):
            blocks.append(Paragraph(self._say(_OF_A_SCREENING)))
        if indicative := len(_only_indicative(self._pipes)):
            title = _INDICATIVE_TITLE.format(pipes=pipe_count(indicative, language))
            blocks.append(Notice(self._say(title), self._say(_INDICATIVE_TEXT)))
        weak = (dike.profile.dike_section or name for dike, name in self._dike_names.items() if dike.shortfalls)
        if names := [one_line(name) for name in dict.fromkeys(weak)]:
            blocks.append(Notice(self._say(_WEAK_TITLE.format(names=", ".join(names))), self._say(_WEAK_TEXT)))
        if held_back := sum(1 for pipe in self._pipes if pipe.is_held_back):
            title = _HELD_BACK_TITLE.format(pipes=pipe_count(held_back, language))
            blocks.append(Notice(self._say(title), self._say(_HELD_BACK_TEXT)))
        return blocks

    def _key_figure(self, verdict: str, pipes: Sequence["PipeAnalysis"]) -> KeyFigure:
        """The number of pipes with this verdict, and how many of them carry each reservation."""
        language = self._language
        counts = {
            _OF_THEM_INDICATIVE: len(_only_indicative(pipes)),
            _OF_THEM_PROMISING: sum(1 for pipe in _only_indicative(pipes) if pipe.verdict == "FV"),
            _OF_THEM_WEAK: sum(1 for pipe in pipes if pipe.dike and pipe.dike.shortfalls),
            _OF_THEM_HELD_BACK: sum(1 for pipe in pipes if pipe.is_held_back),
            _OF_THEM_UNANALYSED: sum(1 for pipe in pipes if not pipe.outcome),
        }
        detail = Text.join((text.format(count=whole(count, language)) for text, count in counts.items() if count), "; ")
        number = pipe_count(len(pipes), language)
        return KeyFigure(self._say(VERDICTS[verdict]), number, self._say(detail), badge(verdict))

    def _row(self, row: int) -> list[Cell]:
        language = self._language
        pipe = self._pipes[row]
        name = self._pipe_name(row)
        dike, outcome = pipe.dike, pipe.outcome
        dike_name = self._dike_names[dike] if dike else one_line(pipe.inputs.get("dike", "")) or BLANK
        cells: list[Cell] = [
            Link(name, pipe_anchor(row)) if row in self._detailed_rows else name,
            Link(dike_name, self._dike_anchors[dike]) if dike in self._dike_anchors else dike_name,
            position_name(pipe.position, language),
            badge(pipe.final_verdict),
        ]
        if not (dike and outcome):
            why_not = self._say(Text.join(pipe.explanation, " "))
            return [*cells, BLANK, BLANK, BLANK, BLANK, why_not]
        path = governing_path(outcome)
        return [
            *cells,
            self._say(basis_of(pipe)),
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
            anchor=pipe_anchor(row),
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
        scenario = self._say(_SCENARIO.format(name=dike.profile.name)) if dike.profile.dike_section else ""
        return dike_card(
            dike.profile,
            dike.surface,
            dike.zone1,
            language,
            title=self._dike_names[dike],
            subtitle=self._say(_ASSUMED_DIKE) if dike.indicative else scenario,
            anchor=self._dike_anchors[dike],
            findings=[Table(table_columns(_DIKE_COLUMNS, language), rows)],
        )
