"""The screening report: the conclusion, what it rests on, where the pipes lie, and a card for each on request."""

import datetime
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, Text, translated
from ...decision import PipeResult, Screening
from ...decision.accounts.whole_pipes import SLIVER_M
from ..common import basis, caveats
from ..common.verdicts import input_warnings, pipe_anchor
from ..document.blocks import Block, Document, Facts, Heading, Items, OnlyIn, Paragraph
from ..document.formatting import long_date, one_line
from ..document.output import Progress, no_progress
from . import first_page
from .advice import advice_chapter
from .budgets import budget_blocks
from .cards import PipePages, assumptions_of
from .first_page import conclusion
from .later_steps import later_steps
from .pipe_lists import PipeLists, far_list, in_report_order, section_table

__all__ = ["Cover", "conclusion", "screening_document"]

MOST_PIPES = 300  # a screening with more rows gets cards only for its most urgent pipes
MOST_CARDS = 60  # of such a screening
MOST_ASSUMPTIONS = 15

_TITLE = translated("Screening of pipes along the dike")
_FOOTER = translated("dijkfilter {version} · a screening, not an approved statutory assessment")
_WHERE_SILENT = translated("Assumed where the input is silent. The workbook says for which pipes")
_OF_BLANKS = translated(
    "Where a size of the dike is not given, an FV holds for any value that the rules were trained on. A pond, or a "
    "ditch of unusual size, must be given."
)
_CARDS = translated(
    "A card for each stretch, the VB pipes first. A stretch under {sliver} m is listed on the first card of its pipe."
)
_SOME_CARDS = translated("Only the first {count} pipes have a card, for the stretch that decides.")
_NEN_NOTE = translated(
    "NEN 3651's simple criterion is given for comparison, and never sets the verdict: gas under 1 bar and 200 mm, or "
    "water with h³·D⁵ < 40 m⁸ (pressure head h and diameter D in m)."
)
_DRAWING_NOTE = translated(
    "Cross-sections are schematic and to scale, with offsets from the outer crest line, positive toward the land. "
    "The dot is the pipe, and the pale bowl the crater of a burst. Zone 1 is the part of the dike that must survive; "
    "the crater of a pipe in the crest must also spare zone 2. The verdict follows from the tree, not the drawing: a "
    "crater clear of zone 1 can still cause piping, sliding or erosion."
)


@dataclass(frozen=True)
class Cover:
    """What the head of the report names, beside the rules.

    Each is free text, and is left out if blank. The date is today's unless given. `inputs` names further input files,
    beside those that the screening knows of.
    """

    project: str = ""
    author: str = ""
    date: str = ""
    inputs: tuple[str, ...] = ()


def screening_document(
    screening: Screening,
    language: Language = "en",
    *,
    cover: Cover | None = None,
    progress: Progress = no_progress,
    cards: bool = False,
) -> Document:
    """The whole report. The web page has the pipes' cards, folded; with `cards` the PDF has them too, as an annex.

    `progress` is given the number of cards made, and their total.
    """
    pipes = in_report_order(screening.by_pipe())
    lists = PipeLists(screening, pipes, language)
    carded = {row: screening[row] for row in _rows_with_cards(screening, pipes)}
    shared = _shared_assumptions(screening, carded.values())
    annex = _annex(screening, pipes, carded, shared, language, progress)
    blocks = [
        _cover(screening, cover or Cover(), language),
        *first_page.screening_conclusion(screening, language),
        *first_page.conditions(screening, language),
        *first_page.what_to_do(screening, pipes, language),
        basis.disclaimer(language),
        lists.on_screen(),
        *_starting_points(screening, shared, language),
        *input_warnings(screening.warnings(), language),
        *caveats.unused_columns_table(screening.unused_columns, language),
        *_by_section(screening, pipes, language),
        lists.in_print(),
        *_map(screening, pipes, carded, language),
        *later_steps(screening, language),
        *budget_blocks(screening.budgets or (), language),
        *far_list(screening, language),
        *advice_chapter(screening, pipes, language),
        *(annex if cards else [OnlyIn("html", annex)]),
    ]
    footer = _FOOTER.format(version=version("dijkfilter"))
    return Document(_TITLE.say(language), language, blocks, "", footer.say(language), menu=True)


def _cover(screening: Screening, cover: Cover, language: Language) -> Facts:
    facts = {
        translated("Project"): cover.project,
        translated("Author"): cover.author,
        translated("Date"): cover.date or long_date(datetime.date.today(), language),
        translated("Input"): ", ".join(_input_names(screening, cover)),
    }
    return Facts([(label.say(language), one_line(value)) for label, value in facts.items() if value])


def _input_names(screening: Screening, cover: Cover) -> list[str]:
    tables = [screening.table.given]
    if screening.layout:
        tables += [screening.layout.sections.dikes, screening.layout.sections.own_columns]
    paths = [table.attrs.get("source", "") for table in tables]
    paths += [*(column.file for column in screening.unused_columns), *cover.inputs]
    return list(dict.fromkeys(Path(path).name for path in paths if path))


def _starting_points(screening: Screening, shared: Sequence[Text], language: Language) -> list[Block]:
    silent = [one_line(text.say(language)) for text in shared]
    return [
        Heading(translated("Starting points and conditions").say(language)),
        *basis.conditions_of_use(language, level=2),
        *basis.assumptions(screening.rules.settings, language, more=[_OF_BLANKS], level=2),
        *([Items(silent, _WHERE_SILENT.say(language), numbered=True)] if silent else []),
        *basis.rule_file(screening.rules, language, level=2),
    ]


def _shared_assumptions(screening: Screening, carded: Collection[PipeResult]) -> list[Text]:
    """The commonest assumptions, to be said once. Those that only a pipe's account knows are counted on the cards."""
    of_all_rows = Counter(screening.table.notes.tally("assumption", np.ones(len(screening), bool)))
    on_cards = Counter(text for pipe in carded for text in assumptions_of(pipe))
    # What the possible subsoils say of one pipe, such as which was its worst, belongs on its card.
    of_subsoils = [pipe.subsoils.assumptions for pipe in carded if pipe.subsoils]
    own = {text for texts in of_subsoils for text in texts if on_cards[text] <= max(1, len(of_subsoils) / 2)}
    return [text for text, _ in (of_all_rows | on_cards).most_common() if text not in own][:MOST_ASSUMPTIONS]


def _by_section(screening: Screening, pipes: pd.DataFrame, language: Language) -> list[Block]:
    table = section_table(screening, pipes, language)
    if not table:
        return []
    strip = []
    if screening.layout:
        from ..maps.strip import strip_blocks  # loads shapely

        dike, position = screening.table.values["dike"], screening.verdicts["position"].fillna(0).to_numpy(int)
        is_vb = ~screening.is_cleared
        strip = strip_blocks(screening.layout.sections, screening.geometry, dike, position, is_vb, language)
    return [Heading(translated("By dike section").say(language)), *strip, *table]


def _map(screening: Screening, pipes: pd.DataFrame, carded: Collection[int], language: Language) -> list[Block]:
    if screening.geometry is None or pipes.empty:
        return []
    from ..maps.pipe_map import Stretches, map_blocks  # loads shapely

    of_rows = pipes.explode("rows").sort_values("rows")
    card_rows = [row if row in carded else first for row, first in enumerate(of_rows["shown_row"])]
    anchors = [pipe_anchor(row) if row in carded else "" for row in card_rows]
    names, priorities = of_rows["pipe"].tolist(), of_rows["priority"].tolist()
    stretches = Stretches(screening.geometry, ~screening.is_cleared, names, priorities, anchors)
    return map_blocks(stretches, screening.layout, language)


def _rows_with_cards(screening: Screening, pipes: pd.DataFrame) -> list[int]:
    """For each pipe, the stretch that speaks for it, and then its others but for the slivers."""
    if len(screening) > MOST_PIPES:
        return pipes["shown_row"].head(MOST_CARDS).tolist()
    is_sliver = screening.table.values["length_m"] < SLIVER_M
    rows = []
    for first, others in zip(pipes["shown_row"].tolist(), pipes["rows"], strict=True):
        rows += [first, *(row for row in others if row != first and not is_sliver[row])]
    return rows


def _annex(
    screening: Screening,
    pipes: pd.DataFrame,
    carded: Mapping[int, PipeResult],
    shared: Sequence[Text],
    language: Language,
    progress: Progress,
) -> list[Block]:
    if not carded:
        return []
    pages, cards = PipePages(screening, language), []
    stretches_of = dict(zip(pipes["shown_row"], pipes["rows"], strict=True))
    for row, pipe in carded.items():
        cards.append(pages.card(row, pipe, said_before=shared, stretches=stretches_of.get(row, ()), folded=True))
        progress(len(cards), len(carded))
    notes = [_DRAWING_NOTE, _NEN_NOTE]
    if len(screening) > MOST_PIPES:
        notes.insert(0, _SOME_CARDS.format(count=len(cards)))
    elif screening.layout:
        notes.insert(0, _CARDS.format(sliver=SLIVER_M))
    return [
        Heading(translated("Annex: pipe by pipe").say(language), new_page=True),
        Paragraph(Text.join(notes, " ").say(language), small=True),
        *cards,
    ]
