"""Every input row with its verdict, in a form that can be screened again."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from ..datasets.columns import NUMBER_COLUMNS
from ..datasets.records import Floats
from ..datasets.tables import plain_name
from ..datasets.text import Language
from ..datasets.values import decimal_mark, parse_numbers
from ..decision import PipeResult, Screening
from .wording import cell_text

_LEADING = ("id", "verdict", "reason")
_NAMES = ("dike", "trajectory")  # text, however much they look like numbers
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.(0|[0-9]{0,14}[1-9]))?")


@dataclass(frozen=True)
class SheetColumn:
    """`numbers` holds what each cell is as a number, and NaN where it is none."""

    name: str
    texts: list[str]
    numbers: list[float]


def sheet_column(name: str, cells: list[Any]) -> SheetColumn:
    return SheetColumn(name, list(map(cell_text, cells)), list(map(_stored_number, cells)))


def verdict_columns(screening: Screening, language: Language) -> list[SheetColumn]:
    """The verdict, the user's own columns as they were given, and then the account of the verdict."""
    is_analysed = screening.second_step is not None
    rows = (_results(pipe, language) | (_second_step(pipe) if is_analysed else {}) for pipe in screening)
    return around_given(rows, screening.table.given)


def _second_step(pipe: PipeResult) -> dict[str, Any]:
    found = pipe.analysis
    return {
        "analysis_verdict": found and found.verdict,
        "analysis_ratio": found and found.outcome and found.outcome.p_f / found.outcome.p_eis,
        "analysis_indicative": found and ("yes" if found.indicative else "no"),
        "final_verdict": pipe.final_verdict,
    }


def around_given(rows: Iterable[Mapping[str, Any]], given: pd.DataFrame) -> list[SheetColumn]:
    """The columns of these results, with those of the pipe table after `id`, `verdict` and `reason`."""
    results: dict[str, list[Any]] = {name: [] for name in _LEADING}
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
    return [*ours[: len(_LEADING)], *theirs, *ours[len(_LEADING) :]]


def _results(pipe: PipeResult, language: Language) -> dict[str, Any]:
    told = pipe.as_dict(language)
    return {
        **{name: told[name] for name in (*_LEADING, "priority", "tree", "explanation")},
        "suggestions": " ".join(one["text"] for one in told["suggestions"]),
        "path": " ".join(told["path"]),
        "look_up": ", ".join(told["look_up"]),
        **{name: " ".join(told[name]) for name in ("assumptions", "warnings", "advice")},
        # Under the input's names, these two would be taken for the user's own in a second screening.
        "position_used": told["position"],
        "leak_rate_used_per_m_year": pipe.features["leak_rate_per_m_year"],
        "pdd": pipe.features["pdd"],
        **{name: told[name] for name in ("nen_3651", "nen_3651_annex_e")},
        "conditions": " ".join(told["conditions"]),
    }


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


def _stored_number(cell: object) -> float:
    # A workbook keeps 15 digits, so a longer whole number stays text.
    return float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e15 else np.nan


def _plain_number(cell: object) -> float:
    """In a column of unknown meaning, codes such as 007 and 1.10 stay text."""
    if isinstance(cell, str):
        return float(cell) if len(cell) <= 16 and _PLAIN_NUMBER.fullmatch(cell) else np.nan
    return _stored_number(cell)
