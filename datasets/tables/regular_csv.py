"""Large CSV files that have a row on each line and the same number of cells in each row, read a column at a time."""

import csv
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute
import pyarrow.csv

from ..core.records import Mask

_compute: Any = pyarrow.compute  # its functions are made when it loads
_SPACES = "".join(filter(str.isspace, map(chr, range(0x3001))))  # what str.strip takes off


def regular_cells(text: str, separator: str, width: int, words: Collection[str]) -> tuple[pd.DataFrame, Mask] | None:
    """The stripped cells by line number, and the lines that may be no record: with no number, or one of `words`.

    None for any text that Python's own reader might part differently.
    """
    cell = rf'(?:"(?:[^"\r\n]|"")*"|[^"\r\n{separator}]*)'
    whole = pa.scalar(text, pa.large_string())
    if not _compute.match_substring_regex(whole, rf"\A(?:{cell}(?:[{separator}]|\r?\n))*{cell}\z").as_py():
        return None
    names = list(map(str, range(width)))
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(whole.as_buffer()),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    if len(table) != text.count("\n") + (not text.endswith("\n")):
        return None
    has_number, has_word = np.zeros((2, len(table)), bool)
    wanted, columns = pa.array([word.strip() for word in words], pa.large_string()), {}
    for name, cells in zip(names, table.columns, strict=True):
        if _compute.max(_compute.binary_length(cells)).as_py() >= csv.field_size_limit():
            return None
        if not has_number[1:].all():
            has_number |= _compute.match_substring_regex(cells, "^-?[0-9]").to_numpy()
        stripped = _compute.utf8_trim(cells, _SPACES)
        has_word |= _compute.is_in(stripped, wanted).to_numpy()
        columns[name] = pd.array(stripped, dtype="str")
    return pd.DataFrame(columns, pd.Index(np.arange(1, len(table) + 1), dtype=int)), has_word | ~has_number
