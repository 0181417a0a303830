"""A user's own columns between those of a result, in a form that can be read again."""

import re
from collections.abc import Iterable, Mapping
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import NUMBER_COLUMNS
from ...datasets.core.records import Floats
from ...datasets.core.spelling import plain_name
from ...datasets.values.numbers import decimal_mark, parse_numbers
from ..document.formatting import cell_text
from ..document.sheets import SheetColumn, sheet_column, stored_number

# `verdict` is that of one step. Whoever opens the file must see the final one beside it.
LEADING = ("id", "verdict", "reason", "final_verdict")
_NAMES = ("dike", "trajectory")  # text, however much they look like numbers
_LONGEST_NUMBER = 16  # characters: the 15 digits that a workbook keeps, and a point
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.(0|[0-9]{0,14}[1-9]))?")


def around_given(
    rows: Iterable[Mapping[str, Any]], given: pd.DataFrame, reserved: Iterable[str] = ()
) -> list[SheetColumn]:
    """The columns of the results, with the user's own after the `LEADING` ones.

    `rows` holds the results of each pipe by column name, and `given` is the pipe table as it was typed. None of the
    user's columns keeps a `reserved` name: a result of an earlier run must not pass for one of this.
    """
    results: dict[str, list[Any]] = {name: [] for name in LEADING}
    for row in rows:
        for name, cell in row.items():
            results.setdefault(name, []).append(cell)
    leading = [sheet_column(name, results[name]) for name in LEADING]
    trailing = [sheet_column(name, cells) for name, cells in results.items() if name not in LEADING]
    own = _own_columns(given.drop(columns="id", errors="ignore"), [*results, *reserved])
    return [*leading, *own, *trailing]


def _own_columns(given: pd.DataFrame, result_names: list[str]) -> list[SheetColumn]:
    known_numbers = _known_numbers(given)
    columns = []
    for name, free_name in zip(given.columns, free_names(list(given.columns), result_names), strict=True):
        cells = given[name].tolist()
        if name in known_numbers:
            numbers = known_numbers[name]
        elif name in _NAMES or name in NUMBER_COLUMNS:
            numbers = [np.nan] * len(cells)
        else:
            numbers = list(map(_plain_number, cells))
        columns.append(SheetColumn(free_name, list(map(cell_text, cells)), numbers))
    return columns


def free_names(names: list[str], result_names: list[str]) -> list[str]:
    """The user's column names, with `_given` after those that a result column has."""
    taken = {plain_name(name) for name in (*names, *result_names)}
    free = []
    for name in names:
        if plain_name(name) in map(plain_name, result_names):
            options = (f"{name}_given" if number == 1 else f"{name}_given_{number}" for number in count(1))
            name = next(option for option in options if plain_name(option) not in taken)
            taken.add(plain_name(name))
        free.append(name)
    return free


def _known_numbers(given: pd.DataFrame) -> dict[str, list[float]]:
    """The number columns as the screening read them."""
    names = [name for name in NUMBER_COLUMNS if name in given]

    def read(mark: str | None) -> dict[str, Floats]:
        return {
            name: parse_numbers(given[name], mark=mark, plausible=NUMBER_COLUMNS[name].plausible)[0] for name in names
        }

    mark = decimal_mark(given[name] for name in names)
    numbers = read(mark)
    # A cell like 100.000 was refused as unclear. Among stored numbers it would read as 100, so then none is stored.
    if mark is None and any((np.isnan(numbers[name]) != np.isnan(other)).any() for name, other in read(".").items()):
        return {}
    return {name: np.where(np.isfinite(column), column, np.nan).tolist() for name, column in numbers.items()}


def _plain_number(cell: object) -> float:
    """In a column of unknown meaning, codes such as 007 and 1.10 stay text."""
    if isinstance(cell, str):
        return float(cell) if len(cell) <= _LONGEST_NUMBER and _PLAIN_NUMBER.fullmatch(cell) else np.nan
    return stored_number(cell)
