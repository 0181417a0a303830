"""A corridor as terminal text: the conclusion, then the sections."""

from ...datasets.core.text import Language, Text, translated
from ...decision.corridor_results import Corridor, SectionCorridor
from ...reports.common.basis import MEETS_NORM
from ...reports.common.caveats import unused_columns_line
from ...reports.corridor import wording
from ..shared.terminal import print_table, say

_HEADERS = (translated("Dike section"), translated("Allowed offsets (m)"), translated("Cleared by, or why not"))


def print_corridor(corridor: Corridor, language: Language) -> None:
    """Print the conclusion, a row for each section, and what the FVs rest on."""
    say(Text.join([translated("Pipe"), wording.pipe_words(corridor)], ": "), language)
    say(wording.conclusion(corridor), language)
    say(MEETS_NORM, language)
    say()
    print_table(_HEADERS, map(_row, corridor.sections), language)
    say()
    say(wording.OFFSETS.format(within=corridor.within_m), language)
    for text, count in corridor.conditions().items():
        say(Text.join(["*", wording.condition_title(count), text], " "), language)
    say(wording.steps_taken(corridor), language)
    for line in (*corridor.map_notes, *unused_columns_line(corridor.unused_columns)):
        say(line, language)


def _row(section: SectionCorridor) -> tuple[str, Text, Text]:
    if not section.allowed:
        return section.dike, wording.NOWHERE, Text.join(section.why_none, "\n")
    strips = [strip for strip in section.strips if strip.cleared_by]
    ranges = [
        Text.join([wording.range_words(one.from_m, one.to_m), "*" if one.conditions else ""], "") for one in strips
    ]
    return section.dike, Text.join(ranges, "\n"), Text.join([wording.steps_words([one]) for one in strips], "\n")
