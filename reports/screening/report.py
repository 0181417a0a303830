"""The screening report: the conclusion, the pipes, and what the verdicts rest on."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.text import Language, Text, translated
from ...decision import Screening
from ...decision.pipe_result import REASONS
from ...rules import load_advice
from ..common import basis, caveats
from ..common.verdicts import VERDICTS, badge, input_warnings, pipe_count
from ..document.blocks import (
    Block,
    Cell,
    Column,
    Document,
    Facts,
    Header,
    Heading,
    KeyFigure,
    KeyFigures,
    Paragraph,
    Table,
    table_columns,
)
from ..document.formatting import BLANK, cell_text, one_line, whole
from ..document.output import Progress, no_progress
from . import follow_up
from .budgets import budget_blocks, budget_conclusion
from .cards import PipePages
from .groups import group_table, like_groups
from .later_steps import final_conclusion, later_steps

MOST_PIPES = 300  # a longer list is shown in groups
MOST_CARDS = 60  # of a longer list
MOST_FAR = 100

_MOST_ON_FIRST_PAGES = 10  # more cards than this start on a new page
_NEARLY_ALL = 0.9  # the share of the pipes that a remark must hold for, to be quoted

_TITLE = translated("Screening of pipes along the dike")
_FOOTER = translated("dijkfilter {version} · a screening, not an approved statutory assessment")
_CONCLUSION = translated(
    "Of {pipes} screened, the verdict is FV for {fv} and VB for {vb}. FV: a leak adds a negligible amount to the "
    "chance of a flood. VB: the screening cannot show that, so the pipe needs further assessment; it does not mean "
    "that the pipe is unsafe."
)
_STRETCHES = translated(
    "Each pipe here is a stretch: joined fragments of one kind, along one dike section and in one position, judged at "
    "its worst offset. More than {within} m from the dike's line, and not screened: {metres} m ({pipes})."
)
_FAR_LIST = translated("The longest, up to {count}. The layer `far` of verdicts.gpkg has them all.")
_OWN_ADVICE = translated(
    "The advice rests on the author's own bands, renewal windows and costs, not on the shipped ones."
)
_NO_LENGTH = translated("length unknown")
_PART_LENGTH = translated("{metres} m, plus {pipes} of unknown length")
_SUMMARY_COLUMNS = (
    Header(translated("Verdict"), 1),
    Header(translated("Why"), 7),
    Header(translated("Pipes"), 1.3, numeric=True),
    Header(translated("Length (m)"), 1.5, numeric=True),
    Header(translated("Pipes of unknown length"), 1.8, numeric=True),
)
_WHY = {
    ("FV", "tree"): translated("The decision tree clears the pipe"),
    ("VB", "tree"): translated("The decision tree does not clear the pipe"),
    ("FV", "subsoils"): translated("The pipe is safe on every possible subsoil"),
    ("VB", "subsoils"): translated("Neither the tree nor the possible subsoils clear the pipe"),
    ("FV", "own_profile"): translated("The dike's own profile clears the pipe"),
    ("VB", "own_profile"): translated("The dike's own profile does not clear the pipe"),
}
_FROM_INPUT = translated("The input says {remarks}.")
_REMARK = translated("“{name}: {cell}” for {pipes}")
_GROUPED = translated(
    "The {count} pipes are listed in {groups} groups of like ones, the most urgent first, and {shown} are shown in "
    "detail. The workbook verdicts.xlsx has every pipe."
)
_NEN_NOTE = translated(
    "The last column is NEN 3651's simple criterion, for comparison: gas under 1 bar and 200 mm, or water with "
    "h³·D⁵ < 40 m⁸ (pressure head h and diameter D in m). A pass counts only if a burst spares the design profile, "
    "which is not checked here. It never sets the verdict."
)
_DRAWING_NOTE = translated(
    "Cross-sections are schematic and to scale, with offsets from the outer crest line, positive toward the land. "
    "The dot is the pipe, and the pale bowl the crater of a burst. Zone 1 is the part of the dike that must survive; "
    "the crater of a pipe in the crest must also spare zone 2. The verdict follows from the tree, not the drawing: a "
    "crater clear of zone 1 can still cause piping, sliding or erosion."
)


@dataclass(frozen=True)
class Cover:
    """What the head of the report names, beside the input and the rules.

    Each is free text, and is left out if blank. The date is today's unless given.
    """

    project: str = ""
    author: str = ""
    date: str = ""


def screening_document(
    screening: Screening,
    language: Language = "en",
    *,
    cover: Cover | None = None,
    progress: Progress = no_progress,
) -> Document:
    """The whole report. `progress` is given the number of cards made, and their total."""
    pipe_blocks = _pipe_blocks(screening, language, progress)
    by_step = final_conclusion(screening)
    blocks = [
        _cover(screening, cover or Cover(), language),
        basis.disclaimer(language),
        *conclusion(screening.final_summary(), language),
        *([Paragraph(Text.join(by_step, " ").say(language))] if by_step else []),
        basis.norm_notice(language),
        *budget_conclusion(screening.budgets or (), language),
        *caveats.condition_notices(screening.conditions(), language),
        *_far_note(screening, language),
        *_shared_remarks(screening.table.given, language),
        *input_warnings(screening.warnings(), language),
        *caveats.unused_columns_table(screening.unused_columns, language),
        *follow_up.where_to_begin(screening, language),
        *budget_blocks(screening.budgets or (), language),
        *_map(screening, language),
        *pipe_blocks,
        *_far_list(screening, language),
        *basis.assumptions(screening.rules.settings, language),
        *([Paragraph(_OWN_ADVICE.say(language))] if screening.basis.advice != load_advice() else []),
        *basis.conditions_of_use(language),
        *basis.rule_file(screening.rules, language),
    ]
    footer = _FOOTER.format(version=version("dijkfilter"))
    return Document(_TITLE.say(language), language, blocks, "", footer.say(language))


def _pipe_blocks(screening: Screening, language: Language, progress: Progress) -> list[Block]:
    """Each pipe gets a row and a card. Of a long list, each group of like pipes gets a row, and its first a card."""
    if not len(screening):
        return []
    pages = PipePages(screening, language)
    if len(screening) > MOST_PIPES:
        groups = like_groups(screening)
        first_rows = [*follow_up.first_rows(screening), *(int(group.index[0]) for group in groups)]
        rows = list(dict.fromkeys(first_rows))[:MOST_CARDS]
        pipes = {row: screening[row] for row in rows}
        note = _GROUPED.format(count=whole(len(screening), language), groups=len(groups), shown=len(pipes))
        overview = [Paragraph(note.say(language)), group_table(groups, rows, language)]
    else:
        pipes = {row: screening[row] for row in range(len(screening))}
        overview = [Paragraph(_NEN_NOTE.say(language), small=True), pages.table(pipes)]
    cards = []
    for row, pipe in pipes.items():
        cards.append(pages.card(row, pipe))
        progress(len(cards), len(pipes))
    return [
        Heading(translated("Verdicts").say(language)),
        *overview,
        *later_steps(screening, language),
        Heading(translated("Pipe by pipe").say(language), new_page=len(cards) > _MOST_ON_FIRST_PAGES),
        Paragraph(_DRAWING_NOTE.say(language), small=True),
        *cards,
    ]


def _cover(screening: Screening, cover: Cover, language: Language) -> Facts:
    facts = {
        translated("Project"): cover.project,
        translated("Author"): cover.author,
        translated("Date"): cover.date or datetime.date.today().isoformat(),
        translated("Input"): Path(screening.table.given.attrs.get("source", "")).name,
    }
    return Facts([(label.say(language), one_line(value)) for label, value in facts.items() if value])


def conclusion(summary: pd.DataFrame, language: Language) -> list[Block]:
    """The part that counts pipes and metres by verdict and by reason. `summary` is a screening's."""
    groups = summary.to_dict("records")
    figures = []
    for verdict, meaning in VERDICTS.items():
        count = _total(groups, verdict, "pipes")
        length = _length(
            count, _total(groups, verdict, "length_m"), _total(groups, verdict, "without_length"), language
        )
        figures.append(KeyFigure(meaning.say(language), pipe_count(count, language), length, badge(verdict)))
    sentence = _CONCLUSION.format(
        pipes=pipe_count(sum(group["pipes"] for group in groups), language),
        fv=whole(_total(groups, "FV", "pipes"), language),
        vb=whole(_total(groups, "VB", "pipes"), language),
    )
    blocks: list[Block] = [
        Heading(translated("Conclusion").say(language)),
        Paragraph(sentence.say(language)),
        KeyFigures(figures),
    ]
    if groups:
        groups.sort(key=lambda group: (group["verdict"], -group["pipes"]))
        rows = [_summary_row(group, language) for group in groups]
        blocks.append(Table(table_columns(_SUMMARY_COLUMNS, language), rows))
    return blocks


def _total(groups: Sequence[Mapping[Any, Any]], verdict: str, column: str) -> Any:
    return sum(group[column] for group in groups if group["verdict"] == verdict)


def _summary_row(group: Mapping[Any, Any], language: Language) -> list[Cell]:
    why = _WHY.get((group["verdict"], group["reason"]), REASONS[group["reason"]]).say(language)
    has_length = group["without_length"] < group["pipes"]
    return [
        badge(group["verdict"]),
        why[0].upper() + why[1:],
        whole(group["pipes"], language),
        whole(group["length_m"], language) if has_length else BLANK,
        whole(group["without_length"], language),
    ]


def _map(screening: Screening, language: Language) -> list[Block]:
    if screening.geometry is None:
        return []
    from .map import map_blocks  # loads shapely

    return map_blocks(screening, language)


def _far_note(screening: Screening, language: Language) -> list[Block]:
    if screening.layout is None:
        return []
    far = screening.layout.far
    note = _STRETCHES.format(
        within=screening.layout.within_m,
        metres=whole(far["length_m"].sum(), language),
        pipes=pipe_count(len(far), language),
    )
    return [Paragraph(note.say(language))]


def _far_list(screening: Screening, language: Language) -> list[Block]:
    if screening.layout is None or screening.layout.far.empty:
        return []
    far = screening.layout.far.sort_values("length_m", ascending=False, kind="stable").head(MOST_FAR)
    names = [name for name in ("id", "medium", "diameter_mm") if name in far]
    columns = [Column(COLUMN_LABELS[name].say(language), 3 if name == "id" else 1) for name in names]
    rows = [
        [*(one_line(cell_text(row[name])) for name in names), whole(row["length_m"], language)]
        for row in far.to_dict("records")
    ]
    return [
        Heading(translated("Far from the dike: not screened").say(language)),
        Paragraph(_FAR_LIST.format(count=MOST_FAR).say(language), small=True),
        Table([*columns, Column(translated("Length (m)").say(language), numeric=True)], rows),
    ]


def _length(count: int, length_m: float, unknown: int, language: Language) -> str:
    if not unknown:
        return f"{whole(length_m, language)} m"
    partly = _PART_LENGTH.format(metres=whole(length_m, language), pipes=pipe_count(unknown, language))
    return (_NO_LENGTH if unknown == count else partly).say(language)


def _shared_remarks(given: pd.DataFrame, language: Language) -> list[Block]:
    """What the user's own columns say of nearly every pipe, such as that it is made up, belongs on the first page."""
    if given.empty:
        return []
    remarks = []
    for name in given.columns.difference([*COLUMN_LABELS, "status", "theme", "crossing"], sort=False):
        [(cell, count)] = Counter(map(cell_text, given[name].tolist())).most_common(1)
        if cell and count >= max(2, _NEARLY_ALL * len(given)):
            remarks.append(_REMARK.format(name=name, cell=cell, pipes=pipe_count(count, language)))
    text = _FROM_INPUT.format(remarks=Text.join(remarks, "; "))
    return [Paragraph(one_line(text.say(language)))] if remarks else []
