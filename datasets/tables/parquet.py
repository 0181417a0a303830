"""Parquet files, unpacked within the limits."""

import io
from pathlib import Path

import pandas as pd

from ..columns.headers import with_index_columns
from ..core.limits import too_large
from ..core.text import InputError, translated
from ..workbooks.limits import check_unpacked
from ..workbooks.load import DAMAGED

PARQUET_SIGNATURE = b"PAR1"
MAX_PARQUET_ROWS = 20_000_000

_ROWS = translated("rows")
# These are about the values. The rest is about an earlier run, whose options must not carry over unseen.
_KEPT_ATTRS = ("assumed_units", "cut_units")


def read_parquet(content: bytes, path: Path) -> pd.DataFrame:
    """A Parquet table with its rows numbered from 1. Raises InputError if the file is damaged or over a limit."""
    try:
        _check_size(content, path)
        table = pd.read_parquet(io.BytesIO(content))
    except InputError:
        raise
    except Exception as error:  # damage surfaces as any kind of error
        raise InputError(DAMAGED.format(kind="Parquet", cause=error), path) from error
    table = with_index_columns(table)
    table.attrs = {name: kept for name, kept in table.attrs.items() if name in _KEPT_ATTRS}
    return table.set_axis(pd.RangeIndex(1, len(table) + 1))


def _check_size(content: bytes, path: Path) -> None:
    import pyarrow.parquet as pq

    about = pq.read_metadata(io.BytesIO(content))
    if about.num_rows > MAX_PARQUET_ROWS:
        raise InputError(too_large(MAX_PARQUET_ROWS, _ROWS), path)
    check_unpacked(sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups)), path)
