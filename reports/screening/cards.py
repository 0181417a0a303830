"""The card of a pipe or a stretch: its inputs, the account of its verdict, and its cross-section."""

import math
from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from ...datasets.columns.definitions import CHOICES, COLUMN_LABELS, DIKE_COLUMNS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Language, Text, row_number, translated, translated_in, verbatim
from ...decision import PipeResult, Screening
from ..common.caveats import CONDITION
from ..common.tree_path import path_table
from ..common.verdicts import VERDICTS, badge, pipe_anchor, position_name, short_name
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
from .pipe_lists import known_metres

_STRETCH_COLUMNS = (
    Header(translated("Stretch"), 20),
    Header(translated("Dike section"), 12),
    Header(translated("Position"), 20),
    Header(translated("Length (m)"), 10, numeric=True),
    Header(translated("Verdict"), 9),
    Header(translated("Reason"), 50),
)
_NEN = {"passes": translated("passes"), "fails": translated("fails")}
_NEN_SIMPLE = translated("NEN 3651, simple criterion: {outcome}")
_NEN_CONDITION = translated("not fully checked; it passes only if a burst spares the design profile")
_NEN_OLD = translated("Annex E (laid before 1972): {outcome}")
_ON_CONDITION = translated("on a condition")
_OF_PIPE = translated("Inputs: pipe")
_OF_DIKE = translated("Inputs: dike")
_VERDICT = translated("Verdict")
_PATH = translated("Path through decision tree {name}")
_MORE_STRETCHES = translated("And {count} more stretches; the workbook verdicts.xlsx has them all.")
_NO_QUESTIONS = translated("This tree asks no questions.")
_LOOK_UP = translated("To look up")
_ASSUMPTIONS = translated("Assumptions")
_WARNINGS = translated("Warnings")
_CHANGES = translated("What would make it FV")
_SCREENING = translated("The trees")
_NEXT_STEP = translated("Next step")
_SAID_BEFORE = translated("Of the numbered assumptions in the starting points: {numbers}.")
_NORM = translated("1/{years} a year")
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

_MOST_STRETCHES = 40
_MEASURED = ("offset_m", "offset_from_m", "offset_to_m", "length_m")  # on the map, for a pipe that has a line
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
        self._whys = screening.whys()
        self._drawer = CrossSectionDrawer(screening.rules.settings, language)

    def card(
        self,
        row: int,
        pipe: PipeResult,
        *,
        said_before: Sequence[Text] = (),
        stretches: Sequence[int] = (),
        folded: bool = False,
    ) -> Card:
        """The pipe's inputs, the account of its verdict and its cross-section.

        Assumptions among `said_before` are given by their number there. `stretches` are the rows of the whole pipe,
        which are listed if there are several.
        """
        meaning = VERDICTS[pipe.final_verdict]
        subtitle = Text.join([meaning, _ON_CONDITION]) if pipe.conditions else meaning
        if self._screening.layout is None:
            subtitle = Text.join([subtitle, self._place(row)], " · ")
        assumptions = assumptions_of(pipe)
        numbers = [str(number) for number, text in enumerate(said_before, 1) if text in assumptions]
        assumptions = [text for text in assumptions if text not in said_before]
        if numbers:
            assumptions.append(_SAID_BEFORE.format(numbers=", ".join(numbers)))
        return Card(
            title=one_line(pipe.id) or self._say(self._place(row)),
            subtitle=self._say(subtitle),
            badge=badge(pipe.final_verdict),
            panels=[*self._inputs(row, pipe), Panel(self._account(pipe), width=5.3)],
            below=[self._drawing(row, pipe), *self._lists([(_ASSUMPTIONS, assumptions)]), *self._stretches(stretches)],
            anchor=pipe_anchor(row),
            folded=folded,
        )

    def _account(self, pipe: PipeResult) -> list[Block]:
        """Why the pipe has its verdict, and what to do about a VB."""
        # For a pipe that reached a tree, the path says what its explanation does.
        refusals = [] if pipe.tree else list(pipe.explanation)
        if found := pipe.analysis:
            by_analysis = dict.fromkeys([pipe.why, *found.explanation, *found.basis, *found.warnings])
            account = self._lists([(_VERDICT, list(by_analysis)), (_SCREENING, refusals)])
        else:
            account = self._lists([(_VERDICT, list(dict.fromkeys([pipe.why, *refusals])))])
        account += [Notice(self._say(CONDITION) + ".", self._say(text)) for text in pipe.conditions]
        account += self._lists([(_NEXT_STEP, [pipe.next_step] if pipe.next_step else [])])
        if pipe.tree is not None:
            account.append(
                Items([] if pipe.path else [self._say(_NO_QUESTIONS)], self._say(_PATH.format(name=pipe.tree)))
            )
            account += [path_table(pipe.path, self._language)] if pipe.path else []
        look_up = [COLUMN_LABELS.get(name) or _SHORT_LABELS.get(name, verbatim(name)) for name in pipe.look_up]
        lists = [
            (_LOOK_UP, [] if pipe.cleared_by else look_up),
            (_CHANGES, [suggestion.text for suggestion in pipe.suggestions]),
            (_WARNINGS, [warning for warning in pipe.warnings if warning not in refusals]),
        ]
        return [*account, *self._lists(lists), *(Paragraph(self._say(text)) for text in _nen_3651(pipe))]

    def _stretches(self, rows: Sequence[int]) -> list[Block]:
        """The stretches of one pipe as they follow each other, so that a sliver stands with its neighbours."""
        if len(rows) < 2:
            return []
        is_cleared = self._screening.is_cleared
        listed = sorted(sorted(rows, key=lambda row: is_cleared[row])[:_MOST_STRETCHES])  # VB is the last to be cut
        blocks: list[Block] = [Table(table_columns(_STRETCH_COLUMNS, self._language), list(map(self._stretch, listed)))]
        if len(listed) < len(rows):
            blocks.append(Paragraph(self._say(_MORE_STRETCHES.format(count=len(rows) - len(listed)))))
        return blocks

    def _stretch(self, row: int) -> list[Cell]:
        values, position = self._screening.table.values, self._screening.verdicts["position"].iloc[row]
        return [
            Link(short_name(values["id"][row]), pipe_anchor(row)),
            short_name(values["dike"][row]) or BLANK,
            position_name(None if pd.isna(position) else Position(position), self._language),
            known_metres(values["length_m"][row], self._language),
            badge("FV" if self._screening.cleared_by[row] else "VB"),
            self._say(self._whys[row]),
        ]

    def _lists(self, lists: Iterable[tuple[Text, Sequence[Text]]]) -> list[Block]:
        return [Items(self._say_all(texts), self._say(title)) for title, texts in lists if texts]

    def _say(self, text: Text) -> str:
        return one_line(text.say(self._language))

    def _say_all(self, texts: Iterable[Text]) -> list[str]:
        return [self._say(text) for text in texts]

    def _place(self, row: int) -> Text:
        """The row's number in the user's file."""
        return row_number(self._screening.table.given.index[row])

    def _value(self, name: str, pipe: PipeResult) -> str:
        if name == "position" and pipe.position:
            return position_name(pipe.position, self._language)
        value = pipe.inputs[name]
        if value == math.inf:
            return self._say(LABELS["unknown"])
        if name == "norm_years":
            return self._say(_NORM.format(years=value))
        if name in _MEASURED and self._screening.layout:
            value = round(value, 1)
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
        return {name: self._as_typed(name, cell) for name, cell in zip(given.columns, cells, strict=True)}

    def _as_typed(self, name: str, cell: object) -> str:
        if name in _MEASURED and self._screening.layout and isinstance(cell, float) and math.isfinite(cell):
            return amount(round(cell, 1), "", self._language)
        return one_line(cell_text(cell))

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
            elif name == "crossing" and cell == "yes":
                cell = self._say(translated("yes"))
            pairs.append((self._say(_SHORT_LABELS.get(name, verbatim(name))), cell))
        return pairs

    def _drawing(self, row: int, pipe: PipeResult) -> Block:
        settings = self._screening.rules.settings
        cross_section = cross_section_at(self._screening.table, row, pipe, settings)
        if isinstance(cross_section, Text):
            return Paragraph(self._say(_NOT_DRAWN.format(why=cross_section)), small=True)
        words = caption(cross_section, pipe, self._screening.rules).say(self._language)
        return Figure(self._drawer.svg(cross_section), words, self._say(_DRAWING))


def assumptions_of(pipe: PipeResult) -> list[Text]:
    """What was assumed for this pipe, apart from the conditions on its FV."""
    of_trees = [text for text in pipe.assumptions if text not in pipe.conditions]
    return [*of_trees, *(pipe.subsoils.assumptions if pipe.subsoils else ())]


def _nen_3651(pipe: PipeResult) -> list[Text]:
    simple = _NEN_CONDITION if pipe.nen_3651 == "passes" else _NEN["fails"]
    parts = [_NEN_SIMPLE.format(outcome=simple)] if pipe.nen_3651 else []
    if pipe.nen_3651_annex_e:
        parts.append(_NEN_OLD.format(outcome=_NEN[pipe.nen_3651_annex_e]))
    return [Text.join([*parts, ""], ". ")] if parts else []  # the empty part gives the last full stop
