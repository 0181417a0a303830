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

LEADING = ("id", "verdict", "reason")
_NAMES = ("dike", "trajectory")  # text, however much they look like numbers
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.(0|[0-9]{0,14}[1-9]))?")


def around_given(rows: Iterable[Mapping[str, Any]], given: pd.DataFrame) -> list[SheetColumn]:
    """The columns of these results, with those of the pipe table after `id`, `verdict` and `reason`."""
    results: dict[str, list[Any]] = {name: [] for name in LEADING}
    for row in rows:
        for name, cell in row.items():
            results.setdefault(name, []).append(cell)
    ours = [sheet_column(name, cells) for name, cells in results.items()]
    given = given.drop(columns="id", errors="ignore")
    names, numbers = _free_names(list(given.columns), list(results)), _known_numbers(given)
    theirs = []
    for name, free_name in zip(given.columns, names, strict=True):
        cells = given[name].tolist()
        as_number = (lambda _: np.nan) if name in (*_NAMES, *NUMBER_COLUMNS) else _plain_number
        theirs.append(
            SheetColumn(free_name, list(map(cell_text, cells)), numbers.get(name) or list(map(as_number, cells)))
        )
    return [*ours[: len(LEADING)], *theirs, *ours[len(LEADING) :]]


def _free_names(names: list[str], ours: list[str]) -> list[str]:
    """The user's column names, with `_given` after those that a result column has."""
    taken = {plain_name(name) for name in (*names, *ours)}
    free = []
    for name in names:
        if plain_name(name) in map(plain_name, ours):
            options = (f"{name}_given" + f"_{number}" * (number > 1) for number in count(1))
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
        return float(cell) if len(cell) <= 16 and _PLAIN_NUMBER.fullmatch(cell) else np.nan
    return stored_number(cell)
