"""The corridor report: the conclusion, the allowed offsets, each section's drawing, and what the FVs rest on."""

import datetime
from collections import Counter
from importlib.metadata import version
from pathlib import Path

from ...datasets.core.text import Language, Text, translated
from ...decision.corridor_results import Corridor, SectionCorridor, Strip
from ..common import basis, caveats
from ..common.verdicts import badge, input_warnings
from ..document.blocks import (
    Block,
    Card,
    Cell,
    Document,
    Facts,
    Header,
    Heading,
    Items,
    Link,
    Notice,
    Paragraph,
    Table,
    table_columns,
)
from ..document.formatting import BLANK, one_line
from ..screening.report import Cover
from . import wording
from .drawing import section_figure

MOST_CARDS = 300

_TITLE = translated("Where a pipe may lie along the dike")
_FOOTER = translated("dijkfilter {version} · a screening, not an approved statutory assessment")
_NORM = translated("Only for a dike that meets its norm.")
_CHECK_NORM = translated("Many dikes do not. Where one does not, only its own profiles can clear a pipe.")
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
_STRIP_COLUMNS = (
    Header(translated("From (m)"), 1.1, numeric=True),
    Header(translated("To (m)"), 1.1, numeric=True),
    Header(translated("Verdict"), 1),
    Header(translated("Why"), 9),
)
_CLEARED = translated("Cleared by: {step}.")
_SHARED = translated("At every section that has an FV")
_FIRST_CARDS = translated("These are the first {count} sections; corridor.csv has the strips of all.")
_MORE_WARNINGS = translated("... and {count} more; --format json lists all.")


def corridor_document(corridor: Corridor, language: Language = "en", *, cover: Cover | None = None) -> Document:
    """The whole report."""
    shared = _shared_assumptions(corridor)
    shown = corridor.sections[:MOST_CARDS]
    rows = [_section_row(number, section, language) for number, section in enumerate(corridor.sections)]
    blocks = [
        _cover(corridor, cover or Cover(), language),
        basis.disclaimer(language),
        *_conclusion(corridor, language),
        *input_warnings(corridor.warnings, language, _MORE_WARNINGS),
        Heading(translated("Allowed offsets").say(language)),
        Paragraph(wording.OFFSETS.format(within=corridor.within_m).say(language)),
        Table(table_columns(_SECTION_COLUMNS, language), rows, interactive=True),
        *_map_notes(corridor, language),
        *caveats.unused_columns_table(corridor.unused_columns, language),
        Heading(translated("Section by section").say(language)),
        *([Items([one_line(text.say(language)) for text in shared], _SHARED.say(language))] if shared else []),
        *([Paragraph(_FIRST_CARDS.format(count=MOST_CARDS).say(language))] if len(rows) > MOST_CARDS else []),
        *(_card(number, section, shared, corridor.within_m, language) for number, section in enumerate(shown)),
        *basis.assumptions(corridor.rules.settings, language),
        *basis.conditions_of_use(language),
        *basis.rule_file(corridor.rules, language),
    ]
    footer = _FOOTER.format(version=version("dijkfilter"))
    return Document(_TITLE.say(language), language, blocks, "", footer.say(language))


def _cover(corridor: Corridor, cover: Cover, language: Language) -> Facts:
    facts = {
        translated("Pipe"): wording.pipe_words(corridor).say(language),
        translated("Project"): cover.project,
        translated("Author"): cover.author,
        translated("Date"): cover.date or datetime.date.today().isoformat(),
        translated("Input"): ", ".join(Path(source).name for source in corridor.sources),
    }
    return Facts([(label.say(language), one_line(value)) for label, value in facts.items() if value])


def _conclusion(corridor: Corridor, language: Language) -> list[Block]:
    sentences = [wording.conclusion(corridor), _ALONG, *([] if corridor.analysed else [wording.TREES_ONLY])]
    common_first = sorted(corridor.conditions().items(), key=lambda pair: -pair[1])[: caveats.MOST_CONDITIONS]
    return [
        Heading(translated("Conclusion").say(language)),
        Paragraph(Text.join(sentences, " ").say(language)),
        Notice(_NORM.say(language), Text.join([wording.MEETS_NORM, _CHECK_NORM], " ").say(language)),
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


def _shared_assumptions(corridor: Corridor) -> list[Text]:
    """What every section with an FV assumes is said once."""
    with_room = [section for section in corridor.sections if section.allowed]
    counts = Counter(text for section in with_room for text in section.assumptions)
    return [text for text, count in counts.items() if count == len(with_room)]


def _card(number: int, section: SectionCorridor, shared: list[Text], within_m: float, language: Language) -> Card:
    below: list[Block] = [
        section_figure(section, within_m, language),
        Table(table_columns(_STRIP_COLUMNS, language), [_strip_row(strip, language) for strip in section.strips]),
    ]
    if own := [text for text in section.assumptions if text not in shared]:
        below.append(Items([one_line(text.say(language)) for text in own], translated("Assumptions").say(language)))
    subtitle = wording.allowed_words(section).say(language) + (" m" if section.allowed else "")
    return Card(one_line(section.dike), subtitle, below=below, anchor=_anchor(number))


def _strip_row(strip: Strip, language: Language) -> list[Cell]:
    why = list(strip.explanation)
    if strip.cleared_by:
        why = [_CLEARED.format(step=wording.CLEARED_BY[strip.cleared_by]), *why]
        why += [Text.join([caveats.CONDITION, text], ": ") for text in strip.conditions]
    return [
        wording.centimetres(strip.from_m).say(language),
        wording.centimetres(strip.to_m).say(language),
        badge(strip.verdict),
        " ".join(one_line(text.say(language)) for text in why),
    ]
