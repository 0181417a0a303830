"""Each pipe in the screening report: a row in the table, and a card with its account."""

import math
from collections.abc import Iterable, Mapping, Sequence

from ...datasets.columns.definitions import CHOICES, COLUMN_LABELS, DIKE_COLUMNS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS
from ...datasets.core.text import Language, Text, row_number, translated, translated_in, verbatim
from ...decision import PipeResult, Screening
from ...decision.pipe_result import REASONS
from ..common.caveats import CONDITION
from ..common.verdicts import VERDICTS, badge
from ..document.blocks import (
    Block,
    Card,
    Cell,
    Column,
    Facts,
    Figure,
    Items,
    Link,
    Notice,
    Panel,
    Paragraph,
    Table,
)
from ..document.formatting import BLANK, amount, cell_text, one_line
from .cross_section import caption, cross_section
from .cross_section_drawing import SectionDrawer

_COLUMNS = (
    (translated("Pipe"), 24, False),
    (translated("Dike"), 14, False),
    (translated("Medium, material"), 30, False),
    (verbatim("Ø (mm)"), 10, True),
    (translated("Pressure (bar)"), 14, True),
    (translated("Length (m)"), 12, True),
    (translated("Position"), 24, False),
    (translated("Verdict"), 12, False),
    (translated("Prio"), 9, True),
    (translated("Reason"), 26, False),
    (verbatim("NEN 3651"), 17, False),
)
_NEN = {"passes": translated("passes"), "fails": translated("fails"), None: Text(BLANK, BLANK)}
_NEN_SIMPLE = translated("NEN 3651, simple criterion: {outcome}")
_NEN_CONDITION = translated("passes, if a burst spares the design profile")
_NEN_OLD = translated("Annex E (laid before 1972): {outcome}")
_TREE = translated("tree {name}")
_ON_CONDITION = translated("on a condition")
_OF_PIPE, _OF_DIKE = translated("Inputs: pipe"), translated("Inputs: dike")
_VERDICT = translated("Verdict")
_PATH = translated("Path through tree {name}")
_NO_QUESTIONS = translated("This tree asks no questions.")
_LOOK_UP = translated("To look up")
_ASSUMPTIONS, _WARNINGS = translated("Assumptions"), translated("Warnings")
_CHANGES, _ANALYSIS = translated("What would make it FV"), translated("Full analysis")
_CLEARED = translated("On the dike's own profile, this makes it FV.")
_STAYS = translated("It stays VB.")
_INDICATIVE = translated("Indicative, on an assumed subsoil; it stays VB.")
_ADVICE = translated("Advice")
_ASSUMED, _PUBLISHED = translated("assumed"), translated_in("of one value", "published")
_NOT_DRAWN = translated("No cross-section is drawn: {why}.")
_DRAWING = translated("Cross-section of the dike with the pipe and its crater")
_SHORT_LABELS = {
    "offset_m": translated("offset"),
    "offset_from_m": translated("offset from (m)"),
    "offset_to_m": translated("offset to (m)"),
    "fragments": translated("made of"),
    "section_connections": translated("connections"),
    "crossing": translated("crossing"),
    "norm_years": translated("norm"),
    "outer_toe_m": translated("outer toe at"),
    "inner_toe_m": translated("inner toe at"),
    "entry_distance_m": translated("entry before toe"),
    "foreland_cover_m": translated("foreland cover"),
}

_LONGEST_NAME = 30
_ORDER = ("medium", "material", "diameter_mm", "pressure_bar", "position", "offset_m", "depth_m")
_ORDER += ("leak_rate_per_m_year", "length_m", "year_laid", "dike", "trajectory")


class PipePages:
    """Words and draws the pipes of one screening, by their place in the table."""

    def __init__(self, screening: Screening, language: Language) -> None:
        self._screening = screening
        self._language: Language = language
        self._drawer = SectionDrawer(screening.rules.settings, language)

    def table(self, pipes: Mapping[int, PipeResult]) -> Table:
        columns = [Column(self._say(title), width, numeric) for title, width, numeric in _COLUMNS]
        return Table(columns, [self._row(row, pipe) for row, pipe in pipes.items()], interactive=True)

    def card(self, row: int, pipe: PipeResult) -> Card:
        account: list[Block] = [Items(self._all([*pipe.explanation, *_nen_3651(pipe)]), self._say(_VERDICT))]
        account += [Notice(self._say(CONDITION) + ".", self._say(text)) for text in pipe.conditions]
        if pipe.tree is not None:
            steps = self._all(step.text for step in pipe.path)
            title = self._say(_PATH.format(name=pipe.tree))
            account.append(Items(steps or [self._say(_NO_QUESTIONS)], title, numbered=bool(steps)))
        look_up = [
            Text.join([COLUMN_LABELS.get(name) or _SHORT_LABELS.get(name, name), f"({name})"], " ")
            for name in pipe.look_up
        ]
        warnings = [warning for warning in pipe.warnings if warning not in pipe.explanation]
        lists = [(_LOOK_UP, look_up), (_CHANGES, [one.text for one in pipe.suggestions]), (_ANALYSIS, _analysed(pipe))]
        account += self._lists([*lists, (_WARNINGS, warnings)])
        assumptions = [text for text in pipe.assumptions if text not in pipe.conditions]
        place = row_number(self._screening.table.given.index[row])
        return Card(
            title=self._name(row, pipe),
            subtitle=self._say(
                Text.join([_qualified(VERDICTS[pipe.verdict], pipe), REASONS[pipe.reason], place], " · ")
            ),
            badge=badge(pipe.verdict),
            panels=[*self._inputs(row, pipe), Panel(account, 5.3)],
            below=[self._drawing(row, pipe), *self._lists([(_ADVICE, pipe.advice), (_ASSUMPTIONS, assumptions)])],
            anchor=anchor(row),
        )

    def _lists(self, lists: Iterable[tuple[Text, Sequence[Text]]]) -> list[Block]:
        return [Items(self._all(texts), self._say(title)) for title, texts in lists if texts]

    def _say(self, text: Text) -> str:
        return one_line(text.say(self._language))

    def _all(self, texts: Iterable[Text]) -> list[str]:
        return [self._say(text) for text in texts]

    def _name(self, row: int, pipe: PipeResult) -> str:
        return one_line(pipe.id) or self._say(row_number(self._screening.table.given.index[row]))

    def _row(self, row: int, pipe: PipeResult) -> list[Cell]:
        inputs = pipe.inputs
        kind = ", ".join(self._value(name, pipe) for name in ("medium", "material") if name in inputs)
        sizes = ("diameter_mm", "pressure_bar")
        return [
            Link(short_name(self._name(row, pipe)), anchor(row)),
            one_line(inputs.get("dike", BLANK)),
            kind or BLANK,
            *(amount(inputs[name], "", self._language) if name in inputs else BLANK for name in sizes),
            amount(round(inputs["length_m"], 1), "", self._language) if "length_m" in inputs else BLANK,
            self._value("position", pipe) if pipe.position else BLANK,
            badge(pipe.verdict),
            str(pipe.priority or BLANK),
            self._say(
                _qualified(_TREE.format(name=pipe.tree) if pipe.reason == "tree" else REASONS[pipe.reason], pipe)
            ),
            self._say(_NEN[pipe.nen_3651]),
        ]

    def _value(self, name: str, pipe: PipeResult) -> str:
        if name == "position" and pipe.position:
            return f"{pipe.position.value} {self._say(pipe.position.label)}"
        value = pipe.inputs[name]
        if value == math.inf:
            return self._say(LABELS["unknown"])
        if name in NUMBER_COLUMNS:
            return amount(value, NUMBER_COLUMNS[name].unit, self._language)
        return self._say(LABELS[value]) if name in CHOICES else one_line(value)

    def _inputs(self, row: int, pipe: PipeResult) -> list[Panel]:
        table = self._screening.table
        cells = table.given.iloc[row : row + 1].to_numpy(object)[0]
        given = {name: one_line(cell_text(cell)) for name, cell in zip(table.given.columns, cells, strict=True)}
        origins = {"leak_rate_per_m_year": _PUBLISHED} if table.rate_is_published[row] else {}
        if table.depth_is_assumed[row]:
            origins["depth_m"] = _ASSUMED
        of_pipe, of_dike = [], []
        for name in dict.fromkeys([*_ORDER, *COLUMN_LABELS]):
            pairs = of_dike if name in ("dike", *DIKE_COLUMNS) else of_pipe
            label = self._say(_SHORT_LABELS.get(name, COLUMN_LABELS[name]))
            if name != "id" and (name in pipe.inputs or (name == "position" and pipe.position)):
                origin = f" ({self._say(origins[name])})" if name in origins else ""
                pairs.append((label, self._value(name, pipe) + origin))
            elif name != "id" and given.get(name):
                pairs.append((label, f"'{given[name]}'"))
        of_pipe += [
            (self._say(_SHORT_LABELS.get(name, Text(name, name))), cell[: 80 if name == "fragments" else None])
            for name, cell in given.items()
            if cell
            and name not in COLUMN_LABELS
            and (name, cell) != ("fragments", pipe.id.rpartition("/")[0] or pipe.id)
        ]
        return [Panel([Facts(of_pipe, self._say(_OF_PIPE))], 3.4), Panel([Facts(of_dike, self._say(_OF_DIKE))], 2.9)]

    def _drawing(self, row: int, pipe: PipeResult) -> Block:
        settings = self._screening.rules.settings
        section = cross_section(self._screening.table, row, pipe, settings)
        if isinstance(section, Text):
            return Paragraph(self._say(_NOT_DRAWN.format(why=section)), small=True)
        words = caption(section, pipe, settings).say(self._language)
        return Figure(self._drawer.svg(section), words, self._say(_DRAWING))


def anchor(row: int) -> str:
    return f"pipe-{row + 1}"


def short_name(name: object) -> str:
    """For a table. A long id differs from its neighbours at its end."""
    text = one_line(name)
    return text if len(text) <= _LONGEST_NAME else "…" + text[1 - _LONGEST_NAME :]


def _qualified(text: Text, pipe: PipeResult) -> Text:
    return Text.join([text, _ON_CONDITION]) if pipe.conditions and pipe.verdict == "FV" else text


def _analysed(pipe: PipeResult) -> list[Text]:
    if pipe.analysis is None:
        return []
    outcome = _CLEARED if pipe.final_verdict == "FV" else _INDICATIVE if pipe.analysis.indicative else _STAYS
    return [*pipe.analysis.explanation, *pipe.analysis.warnings, outcome]


def _nen_3651(pipe: PipeResult) -> list[Text]:
    simple = _NEN_CONDITION if pipe.nen_3651 == "passes" else _NEN[pipe.nen_3651]
    parts = [_NEN_SIMPLE.format(outcome=simple)] if pipe.nen_3651 else []
    if pipe.nen_3651_annex_e:
        parts.append(_NEN_OLD.format(outcome=_NEN[pipe.nen_3651_annex_e]))
    return [Text.join([*parts, ""], ". ")] if parts else []
