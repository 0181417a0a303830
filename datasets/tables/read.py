"""One reader for tables: CSV, workbooks and Parquet."""

from collections.abc import Collection, Mapping
from pathlib import Path

import pandas as pd

from ..columns.headers import standard_headers
from ..columns.layout import KnownColumns
from ..core.files import decode, read_bytes
from ..workbooks.read import is_workbook, read_workbook
from .csv_files import read_csv
from .parquet import PARQUET_SIGNATURE, read_parquet


def read_table(
    path: Path | str,
    known_columns: Collection[str],
    *,
    key_column: str | None = None,
    mapping: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """The table of `read_cells`, with the `known_columns` under our names and in our units."""
    cells = read_cells(path, known_columns, key_column=key_column, mapping=mapping)
    return standard_headers(cells, known_columns, mapping)


def read_cells(
    path: Path | str,
    known_columns: Collection[str],
    *,
    key_column: str | None = None,
    mapping: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read a CSV file, a workbook or a Parquet file under its own headers.

    Args:
        path: The file.
        known_columns: Our columns. The header is the row that names most of them.
        key_column: Of a workbook's sheets, the one with this column is read; otherwise the one that names most.
        mapping: The file's name for some of our columns, as {ours: theirs}.

    Returns:
        The cells, as text unless the file is Parquet, indexed by their row numbers in the file. `attrs` has the
        "source" and the "titles" above the header; for a workbook also "sheet", "unread_sheets" and "warnings".

    Raises:
        InputError: The file cannot be read, is over a limit, or has no single table with a known column.
    """
    path, known = Path(path), KnownColumns(known_columns, mapping)
    content = read_bytes(path)
    if content.startswith(PARQUET_SIGNATURE) or path.suffix.lower() == ".parquet":
        table = read_parquet(content, path)
    elif is_workbook(content, path):
        table = read_workbook(content, path, known, key_column)
    else:
        table = read_csv(decode(content, path), path, known)
    table.attrs["source"] = str(path)
    return table
