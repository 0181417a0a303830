"""What the screening and the analysis word alike: a verdict, a position, a count of pipes, and the warnings."""

from collections.abc import Sequence

from ...datasets.core.records import Position
from ...datasets.core.text import Language, Text, translated
from ..document.blocks import Badge, Block, Heading, Items
from ..document.formatting import BLANK, one_line, whole

MOST_WARNINGS = 50

_LONGEST_NAME = 30

VERDICTS = {
    "FV": translated("negligible flood risk"),
    "VB": translated("assess further"),
}

_PIPE = translated("{count} pipe")
_PIPES = translated("{count} pipes")
_MORE_WARNINGS = translated("And {count} more; verdicts.xlsx gives the warnings of each pipe.")


def badge(verdict: str) -> Badge:
    """The verdict as a label, on which VB stands out."""
    return Badge(verdict, strong=verdict != "FV")


def position_name(position: Position | None, language: Language) -> str:
    """The position's number and its name, or a dash if it is not known."""
    return f"{position.value} {position.label.say(language)}" if position else BLANK


def short_name(name: object, longest: int = _LONGEST_NAME) -> str:
    """A name that fits in a table. Its end is kept, as that is where a long id differs from its neighbours."""
    text = one_line(name)
    return text if len(text) <= longest else "…" + text[1 - longest :]


def pipe_anchor(row: int) -> str:
    """The anchor of the card of the pipe at this place in the table, counted from 0."""
    return f"pipe-{row + 1}"


def pipe_count(count: int, language: Language) -> str:
    """The count with its noun, such as "1 pipe" or "1,200 pipes"."""
    return (_PIPE if count == 1 else _PIPES).format(count=whole(count, language)).say(language)


def input_warnings(warnings: Sequence[Text], language: Language, more: Text = _MORE_WARNINGS) -> list[Block]:
    """The part that lists the first warnings, if there are any. `more` says where to find the `{count}` others."""
    if not warnings:
        return []
    items = [one_line(warning.say(language)) for warning in warnings[:MOST_WARNINGS]]
    if len(warnings) > MOST_WARNINGS:
        items.append(more.format(count=whole(len(warnings) - MOST_WARNINGS, language)).say(language))
    return [Heading(translated("Warnings about the input").say(language)), Items(items)]
