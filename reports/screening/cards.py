"""Each pipe in the screening report: a row in the table, and a card with its account."""

import math
from collections.abc import Iterable, Mapping, Sequence

from ...datasets.columns.definitions import CHOICES, COLUMN_LABELS, DIKE_COLUMNS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS
from ...datasets.core.text import Language, Text, row_number, translated, translated_in, verbatim
from ...decision import PipeResult, Screening
from ...decision.pipe_result import REASONS
from ..common.caveats import CONDITION
from ..common.verdicts import VERDICTS, badge, pipe_anchor, position_name
from ..document.blocks import (
    Block,
    Card,
    Cell,
    Facts,
    Figure,
    Header,
    Items,
    Link,
    Notice,
    Panel,
    Paragraph,
    Table,
    table_columns,
)
from ..document.formatting import BLANK, amount, cell_text, one_line
from .cross_section import caption, cross_section_at
from .cross_section_drawing import CrossSectionDrawer

_COLUMNS = (
    Header(translated("Pipe"), 24),
    Header(translated("Dike"), 14),
    Header(translated("Medium, material"), 30),
    Header(verbatim("Ø (mm)"), 10, numeric=True),
    Header(translated("Pressure (bar)"), 14, numeric=True),
    Header(translated("Length (m)"), 12, numeric=True),
    Header(translated("Position"), 24),
    Header(translated("Verdict"), 12),
    Header(translated("Prio"), 9, numeric=True),
    Header(translated("Reason"), 26),
    Header(verbatim("NEN 3651"), 17),
)
_NEN = {"passes": translated("passes"), "fails": translated("fails"), None: verbatim(BLANK)}
_NEN_SIMPLE = translated("NEN 3651, simple criterion: {outcome}")
_NEN_CONDITION = translated("passes, if a burst spares the design profile")
_NEN_OLD = translated("Annex E (laid before 1972): {outcome}")
_TREE = translated("tree {name}")
_ON_CONDITION = translated("on a condition")
_OF_PIPE = translated("Inputs: pipe")
_OF_DIKE = translated("Inputs: dike")
_VERDICT = translated("Verdict")
_PATH = translated("Path through tree {name}")
_NO_QUESTIONS = translated("This tree asks no questions.")
_LOOK_UP = translated("To look up")
_ASSUMPTIONS = translated("Assumptions")
_WARNINGS = translated("Warnings")
_CHANGES = translated("What would make it FV")
_SCREENING = translated("The trees")
_ADVICE = translated("Advice")
_ASSUMED = translated("assumed")
_PUBLISHED = translated_in("of one value", "published")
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
    "ditch_distance_m": translated("ditch behind toe"),
    "ditch_depth_m": translated("ditch depth"),
    "ditch_width_m": translated("ditch bottom"),
    "entry_distance_m": translated("entry before toe"),
    "foreland_cover_m": translated("foreland cover"),
}

_LONGEST_NAME = 30
_LONGEST_FRAGMENT_LIST = 80
# A card lists these inputs first.
_FIRST_INPUTS = (
    "medium",
    "material",
    "diameter_mm",
    "pressure_bar",
    "position",
    "offset_m",
    "depth_m",
    "leak_rate_per_m_year",
    "length_m",
    "year_laid",
    "dike",
    "trajectory",
)


class PipePages:
    """Words and draws the pipes of one screening. A `row` is a pipe's place in the table, counted from 0."""

    def __init__(self, screening: Screening, language: Language) -> None:
        self._screening = screening
        self._language: Language = language
        self._reasons = screening.final_reasons()
        self._drawer = CrossSectionDrawer(screening.rules.settings, language)

    def table(self, pipes: Mapping[int, PipeResult]) -> Table:
        """A table of these pipes, given by row, in which each name links to the pipe's card."""
        rows = [self._row(row, pipe) for row, pipe in pipes.items()]
        return Table(table_columns(_COLUMNS, self._language), rows, interactive=True)

    def card(self, row: int, pipe: PipeResult) -> Card:
        """The pipe's inputs, the account of its verdict, its cross-section and the advice."""
        meaning = _qualified(VERDICTS[pipe.final_verdict], pipe)
        subtitle = Text.join([meaning, REASONS[self._reasons[row]], self._place(row)], " · ")
        assumptions = [text for text in pipe.assumptions if text not in pipe.conditions]
        assumptions += pipe.subsoils.assumptions if pipe.subsoils else ()
        return Card(
            title=self._name(row, pipe),
            subtitle=self._say(subtitle),
            badge=badge(pipe.final_verdict),
            panels=[*self._inputs(row, pipe), Panel(self._account(pipe), width=5.3)],
            below=[self._drawing(row, pipe), *self._lists([(_ADVICE, pipe.advice), (_ASSUMPTIONS, assumptions)])],
            anchor=pipe_anchor(row),
        )

    def _account(self, pipe: PipeResult) -> list[Block]:
        """Why the pipe has its verdict, and what could change it."""
        by_trees = [*pipe.explanation, *_nen_3651(pipe)]
        if found := pipe.analysis:
            by_analysis = dict.fromkeys([*found.explanation, *found.basis, *found.warnings])
            account = self._lists([(_VERDICT, list(by_analysis)), (_SCREENING, by_trees)])
        else:
            account = self._lists([(_VERDICT, by_trees)])
        account += [Notice(self._say(CONDITION) + ".", self._say(text)) for text in pipe.conditions]
        if pipe.tree is not None:
            steps = self._say_all(step.text for step in pipe.path)
            title = self._say(_PATH.format(name=pipe.tree))
            account.append(Items(steps or [self._say(_NO_QUESTIONS)], title, numbered=bool(steps)))
        look_up = [
            Text.join([COLUMN_LABELS.get(name) or _SHORT_LABELS.get(name, name), f"({name})"], " ")
            for name in pipe.look_up
        ]
        lists = [
            (_LOOK_UP, [] if pipe.cleared_by else look_up),
            (_CHANGES, [suggestion.text for suggestion in pipe.suggestions]),
            (_WARNINGS, [warning for warning in pipe.warnings if warning not in pipe.explanation]),
        ]
        return account + self._lists(lists)

    def _lists(self, lists: Iterable[tuple[Text, Sequence[Text]]]) -> list[Block]:
        return [Items(self._say_all(texts), self._say(title)) for title, texts in lists if texts]

    def _say(self, text: Text) -> str:
        return one_line(text.say(self._language))

    def _say_all(self, texts: Iterable[Text]) -> list[str]:
        return [self._say(text) for text in texts]

    def _place(self, row: int) -> Text:
        """The row's number in the user's file."""
        return row_number(self._screening.table.given.index[row])

    def _name(self, row: int, pipe: PipeResult) -> str:
        return one_line(pipe.id) or self._say(self._place(row))

    def _row(self, row: int, pipe: PipeResult) -> list[Cell]:
        inputs = pipe.inputs
        kind = ", ".join(self._value(name, pipe) for name in ("medium", "material") if name in inputs)
        sizes = ("diameter_mm", "pressure_bar")
        reason = _TREE.format(name=pipe.tree) if self._reasons[row] == "tree" else REASONS[self._reasons[row]]
        return [
            Link(short_name(self._name(row, pipe)), pipe_anchor(row)),
            one_line(inputs.get("dike", BLANK)),
            kind or BLANK,
            *(amount(inputs[name], "", self._language) if name in inputs else BLANK for name in sizes),
            amount(round(inputs["length_m"], 1), "", self._language) if "length_m" in inputs else BLANK,
            position_name(pipe.position, self._language),
            badge(pipe.final_verdict),
            str(pipe.priority or BLANK),
            self._say(_qualified(reason, pipe)),
            self._say(_NEN[pipe.nen_3651]),
        ]

    def _value(self, name: str, pipe: PipeResult) -> str:
        if name == "position" and pipe.position:
            return position_name(pipe.position, self._language)
        value = pipe.inputs[name]
        if value == math.inf:
            return self._say(LABELS["unknown"])
        if name in NUMBER_COLUMNS:
            return amount(value, NUMBER_COLUMNS[name].unit, self._language)
        return self._say(LABELS[value]) if name in CHOICES else one_line(value)

    def _inputs(self, row: int, pipe: PipeResult) -> list[Panel]:
        """A panel for the pipe and one for its dike. A cell that could not be read is quoted as it was typed."""
        typed = self._typed_cells(row)
        origins = self._origins(row)
        of_pipe, of_dike = [], []
        for name in dict.fromkeys([*_FIRST_INPUTS, *COLUMN_LABELS]):
            if name == "id":
                continue
            if name in pipe.inputs or (name == "position" and pipe.position):
                value = self._value(name, pipe)
                if name in origins:
                    value += f" ({self._say(origins[name])})"
            elif typed.get(name):
                value = f"'{typed[name]}'"
            else:
                continue
            pairs = of_dike if name == "dike" or name in DIKE_COLUMNS else of_pipe
            pairs.append((self._say(_SHORT_LABELS.get(name, COLUMN_LABELS[name])), value))
        of_pipe += self._other_cells(typed, pipe)
        return [
            Panel([Facts(of_pipe, self._say(_OF_PIPE))], width=3.4),
            Panel([Facts(of_dike, self._say(_OF_DIKE))], width=2.9),
        ]

    def _typed_cells(self, row: int) -> dict[str, str]:
        given = self._screening.table.given
        [cells] = given.iloc[row : row + 1].to_numpy(object)
        return {name: one_line(cell_text(cell)) for name, cell in zip(given.columns, cells, strict=True)}

    def _origins(self, row: int) -> dict[str, Text]:
        """Where the values that the user did not give come from, by column."""
        origins = {}
        if self._screening.table.rate_is_published[row]:
            origins["leak_rate_per_m_year"] = _PUBLISHED
        if self._screening.table.depth_is_assumed[row]:
            origins["depth_m"] = _ASSUMED
        return origins

    def _other_cells(self, typed: Mapping[str, str], pipe: PipeResult) -> list[tuple[str, str]]:
        """The filled cells of columns that the screening has no label for."""
        pairs = []
        for name, cell in typed.items():
            if not cell or name in COLUMN_LABELS:
                continue
            if name == "fragments":
                named_after = pipe.id.rpartition("/")[0] or pipe.id
                if cell == named_after:
                    continue  # the card's title says as much
                cell = cell[:_LONGEST_FRAGMENT_LIST]
            pairs.append((self._say(_SHORT_LABELS.get(name, verbatim(name))), cell))
        return pairs

    def _drawing(self, row: int, pipe: PipeResult) -> Block:
        settings = self._screening.rules.settings
        cross_section = cross_section_at(self._screening.table, row, pipe, settings)
        if isinstance(cross_section, Text):
            return Paragraph(self._say(_NOT_DRAWN.format(why=cross_section)), small=True)
        words = caption(cross_section, pipe, self._screening.rules).say(self._language)
        return Figure(self._drawer.svg(cross_section), words, self._say(_DRAWING))


def short_name(name: object) -> str:
    """A name that fits in a table. Its end is kept, as that is where a long id differs from its neighbours."""
    text = one_line(name)
    return text if len(text) <= _LONGEST_NAME else "…" + text[1 - _LONGEST_NAME :]


def _qualified(text: Text, pipe: PipeResult) -> Text:
    """The text, with a warning if the FV holds only on a condition."""
    return Text.join([text, _ON_CONDITION]) if pipe.conditions else text


def _nen_3651(pipe: PipeResult) -> list[Text]:
    simple = _NEN_CONDITION if pipe.nen_3651 == "passes" else _NEN[pipe.nen_3651]
    parts = [_NEN_SIMPLE.format(outcome=simple)] if pipe.nen_3651 else []
    if pipe.nen_3651_annex_e:
        parts.append(_NEN_OLD.format(outcome=_NEN[pipe.nen_3651_annex_e]))
    return [Text.join([*parts, ""], ". ")] if parts else []  # the empty part gives the last full stop
