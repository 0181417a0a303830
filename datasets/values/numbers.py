"""Cells as people type them, turned into numbers and choices."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..core.records import Floats, Mask
from ..core.spelling import plain_name

BLANKS = {"", "-", "–", "na", "n/a", "nan", "null", "<null>", "none", "n.v.t.", "nvt"}
# These give no value either. But where a blank takes a default, they must not: see `says_unknown`.
UNKNOWNS = {"?", "unknown", "onbekend"}
YES = {"yes", "y", "ja", "j", "true", "waar", "1", "x"}
NO = {"no", "n", "nee", "false", "onwaar", "0"}

_NO_VALUE = BLANKS | UNKNOWNS
_SPREADSHEET_ERROR = re.compile(r"#[a-z][a-z0_/. ]*[!?]|#n/[ab]|#{3,}|(err|fout):5[0-9]{2}", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|[-+]?inf(inity)?")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)([.,])[0-9]+)?")
_DECIMAL = re.compile(r"(-?[0-9]+([.,])[0-9]+)(?: ?[a-zA-Z]+)?")
_TWO_READINGS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


def distinct_texts(cells: pd.Series, blanks: Collection[str] = _NO_VALUE) -> tuple[NDArray[np.intp], list[str]]:
    """Each cell's place in the list of distinct texts, in which each of `blanks` is the empty text."""
    if cells.dtype == object:  # as text first: a list cannot be hashed, and True would count as 1
        cells = cells.map(_as_text, na_action="ignore")
    codes, uniques = pd.factorize(cells)
    texts = [" ".join(_as_text(value).split()) for value in uniques]
    return codes, [*("" if text.lower() in blanks else text for text in texts), ""]


def says_unknown(cells: pd.Series) -> Mask:
    """The cells in which someone wrote that the value is not known."""
    return _cells_where(cells, lambda text: text.lower() in UNKNOWNS)


def holds_error(cells: pd.Series) -> Mask:
    """The cells that hold a spreadsheet's error, such as #REF! or #N/B."""
    return _cells_where(cells, lambda text: bool(_SPREADSHEET_ERROR.match(text)))


def _cells_where(cells: pd.Series, holds: Callable[[str], bool]) -> Mask:
    if pd.api.types.is_numeric_dtype(cells):
        return np.zeros(len(cells), bool)
    codes, texts = distinct_texts(cells, BLANKS)
    return np.array([holds(text) for text in texts])[codes]


def _as_text(value: Any) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def holds_numbers(cells: pd.Series) -> bool:
    """Whether the column is stored as numbers, and not as text or as yes and no."""
    return pd.api.types.is_numeric_dtype(cells) and not pd.api.types.is_bool_dtype(cells)


def stored_numbers(cells: pd.Series) -> Floats:
    """The cells that are numbers already, and so have no marks to doubt; NaN for the rest."""
    if holds_numbers(cells):
        numbers = cells.to_numpy(float, na_value=np.nan, copy=True)
        return _as_typed(numbers) if str(cells.dtype).lower() in ("float32", "float[pyarrow]") else numbers
    if cells.dtype == object:
        return np.array([cell if isinstance(cell, float) else np.nan for cell in cells.to_numpy()], float)
    return np.full(len(cells), np.nan)


def _as_typed(singles: Floats) -> Floats:
    """32-bit numbers as the shortest decimals that give them. Widened, 0.1 is 0.10000000149, across a threshold."""
    distinct, places = np.unique(singles.astype(np.float32), return_inverse=True)
    return distinct.astype(str).astype(float)[places]


def decimal_mark(columns: Iterable[pd.Series]) -> str | None:
    """The one decimal mark that a table's numbers show beyond doubt, if there is one."""
    marks = set()
    for cells in columns:
        if not pd.api.types.is_numeric_dtype(cells):
            for text in distinct_texts(cells.loc[np.isnan(stored_numbers(cells))])[1]:
                if (found := _DECIMAL.fullmatch(text)) and not _TWO_READINGS.fullmatch(found[1]):
                    marks.add(found[2])
    return marks.pop() if len(marks) == 1 else None


def parse_number(text: str, *, mark: str | None = None, plausible: tuple[float, float] = (0, 999)) -> float | None:
    """The number in a cell, or None if it holds none or has two readings.

    "1.250" has two readings. The one within `plausible`, the least and most that the column usually holds, is taken.
    If both are, `mark` decides: the decimal mark that the table's other numbers show.

    >>> parse_number("0,1"), parse_number("30.000", plausible=(100, 1e6)), parse_number("1.250", plausible=(0, 1e6))
    (0.1, 30000.0, None)
    """
    text = text.lower().replace("−", "-").removeprefix("'")
    if found := _TWO_READINGS.fullmatch(text):
        small, large = float(text.replace(",", ".")), float(text.replace(found[1], ""))
        if abs(large) > plausible[1]:
            return small
        if abs(small) < plausible[0]:
            return large
        if mark is None:
            return None
        return small if mark == found[1] else large
    if found := _GROUPED.fullmatch(text):
        text = text.replace(found[1], "")
    text = text.replace(",", ".")
    return float(text) if _NUMBER.fullmatch(text) else None


def parse_numbers(cells: pd.Series, *, mark: str | None, plausible: tuple[float, float]) -> tuple[Floats, Mask]:
    """The numbers in a column, NaN where there is none, and which cells hold something unreadable."""
    stored = stored_numbers(cells)
    if holds_numbers(cells):
        return stored, np.zeros(len(cells), bool)
    codes, texts = distinct_texts(cells)
    typed = np.array([parse_number(text, mark=mark, plausible=plausible) for text in texts], float)
    numbers = np.where(np.isnan(stored), typed[codes], stored)
    return numbers, np.isnan(numbers) & (np.array(texts) != "")[codes]


def parse_choices(cells: pd.Series, choices: Mapping[str, Any], blank: Any) -> tuple[NDArray[Any], Mask]:
    """The choice that each cell names, and which cells hold something else.

    `choices` is keyed by `plain_name`. A cell that is blank or names no choice gets `blank`.
    """
    codes, texts = distinct_texts(cells)
    # A leading minus must not be taken for a hyphen: -9 is not position 9.
    names = [plain_name(text) if not text.startswith("-") else text for text in texts]
    unknown = np.array([bool(text) and name not in choices for text, name in zip(texts, names, strict=True)])
    return np.array([choices.get(name, blank) for name in names])[codes], unknown[codes]
