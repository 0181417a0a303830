"""A pipe's path through its decision tree, as a small table."""

from collections.abc import Sequence

from ...datasets.core.text import Language, Text, format_number, translated
from ...decision.pipe_result import Step
from ...decision.trees.spans import FAR
from ...rules.questions import QUESTIONS
from ...rules.wording import quantity
from ..document.blocks import Cell, Header, Table, table_columns

_UNBOUNDED = FAR / 1000  # an answer this large was computed from a bound that is not there
_FEWEST_DIGITS, _MOST_DIGITS = 3, 12
_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_COLUMNS = (
    Header(translated("Question"), 5),
    Header(translated("Value"), 3.2, numeric=True),
    Header(translated("Limit"), 2.4, numeric=True),
)
_BETWEEN = translated("{low} to {high}")
_MAYBE = translated("may be {limit}")


def path_table(path: Sequence[Step], language: Language) -> Table:
    """A row for each question, with the pipe's value and the side of the limit that it lies on."""
    return Table(table_columns(_COLUMNS, language), [_row(step, language) for step in path])


def _row(step: Step, language: Language) -> list[Cell]:
    question = QUESTIONS[step.question].label.say(language)
    limit = Text.join([_SIGNS[step.operator], quantity(step.question, step.threshold)], " ")
    return [
        question[0].upper() + question[1:],
        _value(step).say(language),
        (_MAYBE.format(limit=limit) if step.in_doubt else limit).say(language),
    ]


def _value(step: Step) -> Text:
    if step.low <= -_UNBOUNDED:
        return translated("not known")
    low = _rounded(step, step.low)
    if step.high >= _UNBOUNDED:
        return translated("{low} or more").format(low=quantity(step.question, low, _MOST_DIGITS))
    high = _rounded(step, step.high)
    with_unit = quantity(step.question, high, _MOST_DIGITS)
    bare = Text(*(format_number(low, language, digits=_MOST_DIGITS) for language in ("en", "nl")))
    return with_unit if low == high else _BETWEEN.format(low=bare, high=with_unit)


def _rounded(step: Step, value: float) -> float:
    """In three digits, or more where those would put the value on the limit or across it."""
    for digits in range(_FEWEST_DIGITS, _MOST_DIGITS):
        shown = float(f"{value:.{digits}g}")
        if (shown > step.threshold, shown < step.threshold) == (value > step.threshold, value < step.threshold):
            return shown
    return value
