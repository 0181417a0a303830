"""What the screening and the analysis word alike: a verdict, a count of pipes, and the warnings."""

from collections.abc import Sequence

from ...datasets.core.text import Language, Text, translated
from ..document.blocks import Badge, Block, Heading, Items
from ..document.formatting import one_line, whole

MOST_WARNINGS = 50

VERDICTS = {
    "FV": translated("negligible flood risk"),
    "VB": translated("assess further"),
}

_PIPE, _PIPES = translated("{count} pipe"), translated("{count} pipes")
_MORE_WARNINGS = translated("And {count} more; verdicts.xlsx gives the warnings of each pipe.")


def badge(verdict: str) -> Badge:
    return Badge(verdict, strong=verdict != "FV")


def pipe_count(count: int, language: Language) -> str:
    return (_PIPE if count == 1 else _PIPES).format(count=whole(count, language)).say(language)


def input_warnings(warnings: Sequence[Text], language: Language, more: Text = _MORE_WARNINGS) -> list[Block]:
    if not warnings:
        return []
    items = [one_line(warning.say(language)) for warning in warnings[:MOST_WARNINGS]]
    if len(warnings) > MOST_WARNINGS:
        items.append(more.format(count=whole(len(warnings) - MOST_WARNINGS, language)).say(language))
    return [Heading(translated("Warnings about the input").say(language)), Items(items)]
