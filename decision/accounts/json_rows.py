"""The pipes of a screening as JSON text, column by column. A test holds it against `PipeResult.as_dict`.

Each function gives, for each row, some members of its object: `"key": value, "key": value`.
"""

import json
import math
from collections.abc import Iterator, Sequence
from functools import cache
from json.encoder import encode_basestring_ascii as quoted
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.core.records import Floats
from ...datasets.core.text import Language, Text, json_text
from ..follow_up.advice import ADVICE_COLUMNS, advice_for
from ..follow_up.remedies import Remedy
from ..trees.walk import possible_answers
from .distinct import each_distinct, each_kind
from .paths import operator_taken, step_wording, tightest
from .remarks import grounds, remarks_on
from .screened_rows import ScreenedRows
from .sentences import Outcome

Rows = NDArray[np.intp]

ROWS_AT_ONCE = 40_000  # this bounds the memory


def json_rows(screening: ScreenedRows, outcomes: Sequence[Outcome], language: Language) -> Iterator[str]:
    """Each row's object, as in `Screening.as_dict`."""
    for start in range(0, len(screening), ROWS_AT_ONCE):
        rows = np.arange(start, min(start + ROWS_AT_ONCE, len(screening)))
        members = (
            [f'"id": {quoted(name)}' for name in screening.columns["id"][rows]],
            _verdicts(screening, rows),
            _outcomes(outcomes[start : start + ROWS_AT_ONCE], language),
            _remarks(screening, rows, language),
            _paths(screening, rows, language),
            _advice(screening, rows, language),
            [f'"priority": {rank or "null"}' for rank in screening.priority[rows].tolist()],
            _suggestions(screening, rows, language),
            _later_steps(screening, rows, language),
            *(_cells(name, column[rows]) for name, column in screening.places().items()),
        )
        yield from ("{" + ", ".join(of_row) + "}" for of_row in zip(*members, strict=True))


def rounded(value: float) -> float | None:
    """A feature as it is reported: without the noise of arithmetic, and None if it is not known."""
    return float(f"{value:.12g}") if math.isfinite(value) else None


def _members(**values: Any) -> str:
    return json_text(values)[1:-1]


def _said(texts: Sequence[Text], language: Language) -> list[str]:
    return [text.say(language) for text in texts]


def _cells(name: str, column: NDArray[Any]) -> list[str]:
    if column.dtype.kind == "f":
        return [f'"{name}": {cell!r}' if math.isfinite(cell) else f'"{name}": null' for cell in column.tolist()]
    return each_distinct(lambda cell: _members(**{name: cell or None}), column)


def _verdicts(screening: ScreenedRows, rows: Rows) -> list[str]:
    names = ("verdict", "reason", "position", "tree", "nen_3651", "nen_3651_annex_e")

    def members(cleared_by: str | None, *cells: Any) -> str:
        by_trees = {name: cell or None for name, cell in zip(names, cells, strict=True)}
        return _members(**by_trees, final_verdict="FV" if cleared_by else "VB", cleared_by=cleared_by)

    return each_distinct(members, screening.cleared_by[rows], *(screening.columns[name][rows] for name in names))


def _outcomes(outcomes: Sequence[Outcome], language: Language) -> list[str]:
    def members(why: Text, next_step: Text | None) -> str:
        return _members(why=why.say(language), next_step=next_step and next_step.say(language))

    return each_distinct(members, [one.why for one in outcomes], [one.next_step for one in outcomes])


def _remarks(screening: ScreenedRows, rows: Rows, language: Language) -> list[str]:
    def members(row: int) -> str:
        remarks = remarks_on(screening, row)
        return _members(
            explanation=" ".join(_said(remarks.explanation, language)),
            look_up=remarks.look_up,
            conditions=_said(remarks.conditions, language),
            assumptions=_said(remarks.assumptions, language),
            warnings=_said(remarks.warnings, language),
        )

    return each_kind(members, rows, grounds(screening, rows))


def _advice(screening: ScreenedRows, rows: Rows, language: Language) -> list[str]:
    def member(class_rate: float, aged_rate: float, *cells: Any) -> str:
        known = {name: cell for name, cell in zip(ADVICE_COLUMNS, cells, strict=True) if cell != "" and pd.notna(cell)}
        return _members(advice=_said(advice_for(known, screening.basis.advice, class_rate, aged_rate), language))

    judged = screening.judged
    columns = (judged.class_rate, judged.aged_rate, *(screening.table.values[name] for name in ADVICE_COLUMNS))
    return each_distinct(member, *(column[rows] for column in columns))


def _paths(screening: ScreenedRows, rows: Rows, language: Language) -> list[str]:
    """The features and the path. Rows that reached one leaf in one walk were asked the same questions."""
    walks = screening.judged.walks
    has_tree = screening.columns["tree"][rows].astype(bool)
    ends = pd.DataFrame({"walk": np.where(has_tree, walks.batch[rows], -1), "leaf": walks.leaf[rows]})
    members = np.empty(len(rows), object)
    for places in ends.groupby(list(ends)).indices.values():
        members[places] = _same_path(screening, rows[places], language)
    return members.tolist()


def _same_path(screening: ScreenedRows, rows: Rows, language: Language) -> list[str]:
    walks, first = screening.judged.walks, int(rows[0])
    features: dict[str, Floats] = {name: screening.columns[name][rows] for name in ("pdd", "leak_rate_per_m_year")}
    tree: str | None = screening.columns["tree"][first]
    sentences = []
    for condition, answer in tightest(screening.routes[tree][walks.leaf[first]]) if tree else ():
        value = walks.answers[walks.batch[first]][condition.question][walks.place[rows]]
        can_be_yes, can_be_no = possible_answers(condition, value)
        wording = step_wording(condition.question, operator_taken(condition, answer), condition.threshold, language)
        said = each_distinct(wording.sentence, value.low, value.high, can_be_yes & can_be_no)
        sentences.append(map(quoted, said))
        features[condition.question] = np.where(value.low == value.high, value.low, np.nan)
    # The text of all these rows, with a gap for each number and each sentence
    named_gaps, gaps = (f'"{name}": %s' for name in features), ["%s"] * len(sentences)
    template = '"features": {' + ", ".join(named_gaps) + '}, "path": [' + ", ".join(gaps) + "]"
    numbers = (each_distinct(_feature, values) for values in features.values())
    return [template % cells for cells in zip(*numbers, *sentences, strict=True)]


def _feature(value: float) -> str:
    number = rounded(value)
    return "null" if number is None else repr(number)


def _suggestions(screening: ScreenedRows, rows: Rows, language: Language) -> list[str]:
    found = screening.remedies_of(rows)
    # Rows share their remedies, which hold a dict and so are told apart by identity.
    distinct = {id(remedy): remedy for remedies in found.values() for remedy in remedies}
    move_text = cache(lambda move_m: Remedy("move", {}, move_m).text.say(language))

    def as_json(remedy: Remedy) -> str:
        # Moves differ from pipe to pipe in their offset, but not in their words.
        text = move_text(remedy.move_m) if remedy.move_m else remedy.text.say(language)
        return json.dumps({"kind": remedy.kind, "changes": remedy.changes, "text": text})

    texts = {key: as_json(remedy) for key, remedy in distinct.items()}
    lists = (", ".join([texts[id(remedy)] for remedy in found.get(row, ())]) for row in rows.tolist())
    return [f'"suggestions": [{listed}]' for listed in lists]


def _later_steps(screening: ScreenedRows, rows: Rows, language: Language) -> list[str]:
    members, step = [_members(analysis=None, subsoils=None)] * len(rows), screening.second_step
    if step is None:
        return members
    for place, row in enumerate(rows.tolist()):
        analysis, subsoils = step.of(row), step.subsoils.get(row)
        members[place] = _members(
            analysis=analysis and analysis.as_dict(language), subsoils=subsoils and subsoils.as_dict(language)
        )
    return members
