"""The corridor report: the conclusion, the allowed offsets, each section's drawing, and what the FVs rest on."""

import datetime
from importlib.metadata import version
from pathlib import Path

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.text import Language, Text, translated
from ...decision.corridor_results import Corridor, SectionCorridor, each_once
from ..common import basis, caveats
from ..common.verdicts import input_warnings
from ..document.blocks import (
    Block,
    Card,
    Cell,
    Document,
    Facts,
    Header,
    Heading,
    Link,
    Notice,
    Paragraph,
    Table,
    table_columns,
)
from ..document.formatting import BLANK, first_names, long_date, one_line
from ..screening.report import Cover
from . import wording
from .drawing import section_figure

MOST_CARDS = 300
_MOST_NAMES = 40  # of sections, beside one assumption

_TITLE = translated("Where a pipe may lie along the dike")
_FOOTER = translated("dijkfilter {version} · a screening, not an approved statutory assessment")
_ALONG = translated("The corridor is for a pipe that runs along the dike. A crossing is never covered.")
_MAP = translated(
    "corridor.gpkg has the allowed ground on the map. It leaves out ground that a neighbouring section does not allow, "
    "and ground past the end of a dike's line."
)
_SECTION_COLUMNS = (
    Header(translated("Dike section"), 2),
    Header(translated("Allowed offsets (m)"), 4.5),
    Header(translated("Cleared by, or why not"), 5),
)
_ASSUMED_COLUMNS = (Header(translated("What the FVs take for granted"), 7), Header(translated("Dike sections"), 4))
_EVERYWHERE = translated("all that have an FV")
_CONDITION_AT = translated("At {ranges} m, FV only if this holds: {condition}")
_LOOK_UP = translated("More may be allowed once this is known: {names}.")
_DRAWING_NOTE = translated(
    "Cross-sections are schematic, and follow the dike table; the dashed line is the outer crest line. The bar under "
    "each shows where the pipe is allowed, and by which step. corridor.csv gives the reason for each VB strip."
)
_FIRST_CARDS = translated("These are the first {count} sections; corridor.csv has the strips of all.")
_MORE_WARNINGS = translated("... and {count} more; --format json lists all.")


def corridor_document(corridor: Corridor, language: Language = "en", *, cover: Cover | None = None) -> Document:
    """The whole report."""
    shown = corridor.sections[:MOST_CARDS]
    rows = [_section_row(number, section, language) for number, section in enumerate(corridor.sections)]
    blocks = [
        _cover(corridor, cover or Cover(), language),
        basis.disclaimer(language),
        *_conclusion(corridor, language),
        *input_warnings(corridor.warnings, language, _MORE_WARNINGS),
        Heading(translated("Allowed offsets").say(language)),
        Paragraph(wording.OFFSETS.format(within=corridor.within_m).say(language)),
        Table(table_columns(_SECTION_COLUMNS, language), rows),
        *_map_notes(corridor, language),
        *caveats.unused_columns_table(corridor.unused_columns, language),
        *basis.assumptions(corridor.rules.settings, language),
        *_assumed_at_sections(corridor, language),
        *basis.conditions_of_use(language),
        *basis.rule_file(corridor.rules, language),
        Heading(translated("Section by section").say(language)),
        Paragraph(_DRAWING_NOTE.say(language), small=True),
        *([Paragraph(_FIRST_CARDS.format(count=MOST_CARDS).say(language))] if len(rows) > MOST_CARDS else []),
        *(_card(number, section, corridor.within_m, language) for number, section in enumerate(shown)),
    ]
    footer = _FOOTER.format(version=version("dijkfilter"))
    return Document(_TITLE.say(language), language, blocks, "", footer.say(language))


def _cover(corridor: Corridor, cover: Cover, language: Language) -> Facts:
    facts = {
        translated("Pipe"): wording.pipe_words(corridor).say(language),
        translated("Project"): cover.project,
        translated("Author"): cover.author,
        translated("Date"): cover.date or long_date(datetime.date.today(), language),
        translated("Input"): ", ".join(Path(source).name for source in corridor.sources),
    }
    return Facts([(label.say(language), one_line(value)) for label, value in facts.items() if value])


def _conclusion(corridor: Corridor, language: Language) -> list[Block]:
    common_first = sorted(corridor.conditions().items(), key=lambda pair: -pair[1])[: caveats.MOST_CONDITIONS]
    return [
        Heading(translated("Conclusion").say(language)),
        Paragraph(Text.join([wording.conclusion(corridor), _ALONG], " ").say(language)),
        Paragraph(wording.steps_taken(corridor).say(language)),
        basis.norm_notice(language),
        *(
            Notice(wording.condition_title(count).say(language), one_line(text.say(language)))
            for text, count in common_first
        ),
    ]


def _map_notes(corridor: Corridor, language: Language) -> list[Block]:
    notes = [] if corridor.areas is None else [_MAP, *corridor.map_notes]
    return [Paragraph(one_line(note.say(language)), small=True) for note in notes]


def _anchor(number: int) -> str:
    return f"section-{number + 1}"


def _section_row(number: int, section: SectionCorridor, language: Language) -> list[Cell]:
    name = one_line(section.dike) or BLANK
    why = wording.steps_words(section.strips) if section.allowed else section.why_none[0]
    return [
        Link(name, _anchor(number)) if number < MOST_CARDS else name,
        wording.allowed_words(section).say(language),
        one_line(why.say(language)),
    ]


def _assumed_at_sections(corridor: Corridor, language: Language) -> list[Block]:
    """Each assumption once, with the sections whose FVs rest on it."""
    with_room = [section for section in corridor.sections if section.allowed]
    rows = []
    for text in each_once(section.assumptions for section in with_room):
        names = [one_line(section.dike) for section in with_room if text in section.assumptions]
        where = _EVERYWHERE.say(language) if len(names) == len(with_room) else first_names(names, _MOST_NAMES)
        rows.append([one_line(text.say(language)), where])
    return [Table(table_columns(_ASSUMED_COLUMNS, language), rows)] if rows else []


def _card(number: int, section: SectionCorridor, within_m: float, language: Language) -> Card:
    notes = list(section.why_none)
    for text in section.conditions:
        ranges = [wording.range_words(one.from_m, one.to_m) for one in section.strips if text in one.conditions]
        notes.append(_CONDITION_AT.format(ranges=Text.join(ranges, "; "), condition=text))
    if section.look_up:
        notes.append(_LOOK_UP.format(names=Text.join(COLUMN_LABELS.get(name, name) for name in section.look_up)))
    below = [
        section_figure(section, within_m, language),
        *(Paragraph(one_line(note.say(language)), small=True) for note in notes),
    ]
    subtitle = wording.allowed_words(section).say(language) + (" m" if section.allowed else "")
    return Card(one_line(section.dike), subtitle, below=below, anchor=_anchor(number))
