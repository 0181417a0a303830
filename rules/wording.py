"""Rules in plain words."""

from collections.abc import Iterator
from functools import lru_cache

from ..datasets.core.records import LABELS
from ..datasets.core.text import Text, format_number, translated, unit_sign
from .questions import QUESTIONS
from .schema import Condition, Leaf, Node, Tree

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_EVIDENCE = translated("{cases} cases on {dikes} dikes")
_WITH_UNSAFE = translated("{cases} cases on {dikes} dikes, of which {unsafe} unsafe")
_YES = translated("yes")
_NO = translated("no")


@lru_cache(maxsize=4096)  # the same thresholds come back for pipe after pipe
def quantity(question: str, value: float, digits: int = 6) -> Text:
    """An answer to the question of this name, to `digits` significant digits and with its unit."""
    number = Text(format_number(value, "en", digits=digits), format_number(value, "nl", digits=digits))
    unit = QUESTIONS[question].unit
    return Text.join([number, unit_sign(unit)], " ") if unit else number


def asked(condition: Condition) -> Text:
    """The condition as a question.

    >>> asked(Condition.model_validate("crest_width_m >= 6.5")).nl
    'kruinbreedte ≥ 6,5 m?'
    """
    parts = (
        QUESTIONS[condition.question].label,
        _SIGNS[condition.operator],
        quantity(condition.question, condition.threshold),
    )
    return Text.join([Text.join(parts, " "), "?"], "")


def evidence(leaf: Leaf) -> Text | None:
    """The training cases behind a leaf; None if the rule file does not count them."""
    if not (leaf.cases and leaf.dikes):
        return None
    wording = _WITH_UNSAFE if leaf.unsafe else _EVIDENCE
    return wording.format(cases=leaf.cases, dikes=leaf.dikes, unsafe=leaf.unsafe or 0)


def subject(tree: Tree) -> Text:
    """The pipes that a tree is for."""
    return Text.join([LABELS[tree.medium], Text.join(position.label for position in tree.positions)], ": ")


def outline(node: Node, lead: Text | str = "", depth: int = 0) -> Iterator[Text]:
    """The rule under `node` as lines, indented by `depth`. The first starts with `lead`, the answer that led to it."""
    indent = "  " * depth
    if isinstance(node, Leaf):
        line = Text.join([indent, lead, node.verdict], "")
        cases = evidence(node)
        yield Text.join([line, " (", cases, ")"], "") if cases else line
        return
    yield Text.join([indent, lead, asked(node.condition)], "")
    for word, child in ((_YES, node.then), (_NO, node.otherwise)):
        yield from outline(child, Text.join([word, ": "], ""), depth + 1)
