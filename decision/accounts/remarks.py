"""What is said beside a row's verdict: its explanation, what it rests on, and what is wrong with it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...datasets.columns.definitions import COLUMN_LABELS, DITCH_COLUMNS
from ...datasets.core.notes import INPUT_REFUSALS
from ...datasets.core.records import Position
from ...datasets.core.text import Text, translated
from ...datasets.pipes.checks import is_blank
from ..trees.trained_ranges import MAY_BE_BLANK, OFFSET_BIT, blank_columns, blank_ditch
from .screened_rows import ScreenedRows

_TREE_CLEARS = translated("Tree {tree} clears this pipe.")
_TREE_DOES_NOT = translated("Tree {tree} does not clear this pipe.")
_LOOK_UP = translated("The verdict can change once this is known: {names}.")
_ANY_VALUE = translated("Not given: {names}. The verdict holds for any value in the trained range.")
_ANY_DITCH = translated(
    "No ditch is given. The verdict holds for any up to {ditch_depth_m} m deep, {ditch_width_m} m wide at its bed, and "
    "{ditch_distance_m} m from the toe. A pond must be given."
)
_NEEDED_OF_A_DIKE = ("norm_years", "crest_width_m", "cover_layer_m", "berm_width_m")
_SPANNED = blank_columns((1 << len(MAY_BE_BLANK)) - 1 - OFFSET_BIT)  # the dike's columns that may be blank


class Remarks(NamedTuple):
    """These are the fields of the same name of a `PipeResult`."""

    explanation: tuple[Text, ...]
    look_up: tuple[str, ...]
    conditions: tuple[Text, ...]
    assumptions: tuple[Text, ...]
    warnings: tuple[Text, ...]


def remarks_on(screening: ScreenedRows, row: int) -> Remarks:
    """The remarks on one row. Whatever they are made from must be among the `grounds`."""
    notes, tree = screening.table.notes, screening.columns["tree"][row]
    by_tree = screening.cleared_by[row] == "tree"
    conditions = notes.texts(row, "condition") if by_tree else screening.later_conditions.get(row, ())
    explanation, look_up = _by_tree(screening, row) if tree else _refused(screening, row)
    assumptions = (*conditions, *notes.texts(row, "assumption"), *_taken_in_range(screening, row))
    return Remarks(explanation, look_up, conditions, assumptions, notes.texts(row, "invalid_input", "warning"))


def grounds(screening: ScreenedRows, rows: NDArray[np.intp]) -> Iterator[NDArray[Any]]:
    """Columns for these rows. Two rows that agree in all of them have the same remarks."""
    values, is_fv = screening.table.values, screening.is_fv[rows]
    yield from (screening.columns[name][rows] for name in ("tree", "position"))
    yield from (is_fv, screening.cleared_by[rows], screening.deciding_blanks[rows])
    yield np.where(is_fv, screening.judged.walks.blanks[rows], 0)
    yield from (is_fv & is_blank(values[name][rows]) for name in _SPANNED)
    yield np.where(np.isin(rows, list(screening.later_conditions)), rows, -1)
    for note in screening.table.notes.items:
        applies = note.rows[rows]
        yield applies
        for value in note.values.values():
            if isinstance(value, np.ndarray):
                yield np.where(applies, value[rows], value[:1])


def _refused(screening: ScreenedRows, row: int) -> tuple[tuple[Text, ...], tuple[str, ...]]:
    """The explanation of a row that reached no tree, and the columns to look up."""
    notes = screening.table.notes
    explanation = notes.texts(row, *INPUT_REFUSALS) or notes.texts(row, "outside_training")
    asked = [note.column for note in notes.of(row, "in_doubt", "missing_input") if note.column]
    return explanation, tuple(dict.fromkeys(asked))


def _by_tree(screening: ScreenedRows, row: int) -> tuple[tuple[Text, ...], tuple[str, ...]]:
    """The same for a row that a tree has judged."""
    said = (_TREE_CLEARS if screening.is_fv[row] else _TREE_DOES_NOT).format(tree=screening.columns["tree"][row])
    look_up = blank_columns(int(screening.deciding_blanks[row]))
    return ((said, _LOOK_UP.format(names=_labels(look_up))) if look_up else (said,)), look_up


def _taken_in_range(screening: ScreenedRows, row: int) -> tuple[Text, ...]:
    """An FV takes for granted that each blank value of the dike lies within the trained range."""
    if not screening.is_fv[row]:
        return ()
    inputs, rules = screening.table.known(row), screening.rules
    blank = {*blank_columns(int(screening.judged.walks.blanks[row]) & ~OFFSET_BIT), *_NEEDED_OF_A_DIKE} - set(inputs)
    has_no_ditch_data = inputs.keys().isdisjoint(DITCH_COLUMNS)
    others = tuple(sorted(blank.difference(DITCH_COLUMNS if has_no_ditch_data else ())))
    said = [_ANY_VALUE.format(names=_labels(others))] if others else []
    if rules.asks_own_crater and has_no_ditch_data and screening.columns["position"][row] >= Position.INNER_TOE:
        ditch = blank_ditch(rules.ranges[inputs["medium"]])
        said.append(_ANY_DITCH.format(**{name: sizes.max for name, sizes in ditch.items()}))
    return tuple(said)


def _labels(columns: tuple[str, ...]) -> Text:
    return Text.join(COLUMN_LABELS[name] for name in columns)
