"""A rule file on paper: a flow chart for each tree, the ranges within which they hold, and all to answer them."""

from importlib.metadata import version

from ...datasets.core.records import LABELS
from ...datasets.core.text import Language, translated
from ...rules import RuleSet
from ...rules.questions import ONE_SIDED_RANGES, QUESTIONS, ranged
from ...rules.schema import routes
from ...rules.storage import fingerprint
from ...rules.wording import subject
from ..common import basis
from ..document.blocks import Block, Card, Column, Document, Facts, Heading, Paragraph, Table
from ..document.formatting import BLANK, amount, dated, one_line
from ..document.render import document_files
from .flow_chart import flow_chart
from .look_up_tables import look_up_tables
from .worksheet import worksheet

_TITLE = translated("Decision trees")
_HOW = translated(
    "First check that the pipe and the dike lie within the trained ranges; outside them the pipe is VB. Then follow "
    "the tree for the pipe's medium and position. Where an answer is not known, FV needs both branches to end in FV."
)
_RANGES = translated("Trained ranges")
_QUESTIONS = translated("The questions")
_UP_TO = translated("up to {high}")
_BETWEEN = translated("{low} to {high}")


def rules_files(rules: RuleSet, *, language: Language = "en") -> dict[str, bytes]:
    """The content of rules.html and rules.pdf, by name."""
    blocks: list[Block] = [
        basis.disclaimer(language),
        Paragraph(_HOW.say(language)),
        Heading(_RANGES.say(language)),
        _ranges(rules, language),
        *worksheet(rules, language),
        *question_list(rules, language),
        *look_up_tables(rules.settings, language),
        Heading(_TITLE.say(language), new_page=True),
        *(
            Card(one_line(name), subject(tree).say(language), below=[flow_chart(tree.rule, language)])
            for name, tree in rules.trees.items()
        ),
        *basis.assumptions(rules.settings, language),
        *basis.conditions_of_use(language),
        *basis.rule_file(rules, language),
    ]
    footer = f"dijkfilter {version('dijkfilter')}"
    file_name, _ = fingerprint(rules)
    return document_files("rules", Document(_TITLE.say(language), language, blocks, dated(language, file_name), footer))


def question_list(rules: RuleSet, language: Language) -> list[Block]:
    """How to work out each question that the trees ask and that is no column of the pipe table."""
    used = set()
    for tree in rules.trees.values():
        for route, _ in routes(tree.rule):
            used.update(condition.question for condition, _ in route)
    pairs = [
        (question.label.say(language), question.meaning.say(language))
        for name, question in QUESTIONS.items()
        if name in used and question.meaning
    ]
    return [Heading(_QUESTIONS.say(language)), Facts(pairs)] if pairs else []


def _ranges(rules: RuleSet, language: Language) -> Table:
    """A row for each quantity, and a column for each medium."""
    rows = []
    for name in dict.fromkeys(name for ranges in rules.ranges.values() for name in ranges):
        quantity = ranged(name)
        wording = _UP_TO if name in ONE_SIDED_RANGES else _BETWEEN
        cells = [quantity.label.say(language)]
        for ranges in rules.ranges.values():
            if trained := ranges.get(name):
                least, most = (float(f"{end:.4g}") for end in (trained.min, trained.max))
                low, high = amount(least, "", language), amount(most, quantity.unit, language)
                cells.append(wording.format(low=low, high=high).say(language))
            else:
                cells.append(BLANK)
        rows.append(cells)
    return Table([Column(""), *(Column(LABELS[medium].say(language)) for medium in rules.ranges)], rows)
