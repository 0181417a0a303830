"""The chapter for the pipes' operator: the advice on valves and renewal that asks for action."""

from collections import defaultdict

import pandas as pd

from ...datasets.core.text import Language, Text, translated
from ...decision import Screening
from ...decision.follow_up.advice import advice_for
from ...rules import load_advice
from ..common.verdicts import short_name
from ..document.blocks import Block, Cell, Header, Heading, Paragraph, Table, table_columns
from ..document.formatting import first_names, one_line, whole

MOST_ADVICE = 30

_MOST_NAMES = 12

_TITLE = translated("Advice for the pipes' operator")
_HOW = translated("This is about valves and renewal, not about the dike, and it changes no verdict.")
_OWN_ADVICE = translated(
    "The advice rests on the author's own bands, renewal windows and costs, not on the shipped ones."
)
_COMMONEST = translated("These are the commonest {shown} of {count}. The workbook verdicts.xlsx has them all.")
_COLUMNS = (
    Header(translated("Advice"), 6),
    Header(translated("Pipes"), 1.1, numeric=True),
    Header(translated("Which"), 4),
)


def advice_chapter(screening: Screening, pipes: pd.DataFrame, language: Language) -> list[Block]:
    """Each piece of advice once, with the pipes that it is for; nothing if none asks for action."""
    judged, pipes_of = screening.judged, defaultdict[Text, list[str]](list)
    for name, row in zip(pipes["pipe"], pipes["shown_row"].tolist(), strict=True):
        rates = float(judged.class_rate[row]), float(judged.aged_rate[row])
        for text in advice_for(screening.table.known(row), screening.basis.advice, *rates):
            pipes_of[text].append(name)
    if not pipes_of:
        return []
    rows: list[list[Cell]] = [
        [
            one_line(text.say(language)),
            whole(len(names), language),
            first_names([short_name(name) for name in names[: _MOST_NAMES + 1]], _MOST_NAMES),
        ]
        for text, names in sorted(pipes_of.items(), key=lambda pair: -len(pair[1]))[:MOST_ADVICE]
    ]
    notes = [_HOW, *([_OWN_ADVICE] if screening.basis.advice != load_advice() else [])]
    if len(pipes_of) > MOST_ADVICE:
        notes.append(_COMMONEST.format(shown=MOST_ADVICE, count=len(pipes_of)))
    return [
        Heading(_TITLE.say(language)),
        Paragraph(Text.join(notes, " ").say(language), small=True),
        Table(table_columns(_COLUMNS, language), rows),
    ]
