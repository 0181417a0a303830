"""A utility's record of breaks, read and typed. No row is dropped."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ..columns.headers import standard_headers
from ..core.records import Mask
from ..core.spelling import plain_name
from ..core.text import translated
from ..tables.read import read_table
from ..values.dates import parse_dates
from ..values.numbers import distinct_texts
from .inventory import about_rows, ids_of, misaligned_rows, require_columns

BREAK_HEADERS = ("pipe_id", "break_date", "break_type", "main_exists", "status")

# Whole cells only. A break that is set apart by mistake lowers the rate, so anything else counts as one on a main.
_SERVICE = (
    r"(water_)?services?(_(line|pipe|connection|lateral))?|(house_)?connection|lateral"
    r"|(huis)?aansluit(ing|leiding)|dienstleiding"
)
_GONE = r"n|no|nee|false|onwaar|0"
_CANCELLED = r"cancell?ed|geannuleerd|vervallen|false_alarm|loos_alarm|vals_alarm"
_NOT_IN_USE = (
    r"abandoned|removed|disused|decommissioned|retired|inactive|projected|proposed|planned"
    r"|verlaten|verwijderd|vervallen|gepland|buiten_(gebruik|bedrijf)"
)

_BY_ID = translated("The breaks have no column pipe_id; their column '{header}' is taken to name the main.")
_NO_DATE = translated("break_date: a value such as '{cell}' is not a clear date.")


def read_breaks(path: Path | str, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Breaks from CSV, a workbook or Parquet, with their cells as they stand.

    `columns` gives the file's name for some of `BREAK_HEADERS`. Raises `InputError` if the file cannot be read.
    """
    return read_table(path, BREAK_HEADERS, key_column="break_date", mapping=columns)


def parse_breaks(table: pd.DataFrame, *, id_header: str = "id") -> pd.DataFrame:
    """The breaks in a table as read, typed. `attrs["warnings"]` holds `Text`.

    Each has its `pipe_id` and `break_date`, the `earliest` and `latest` moment in years that the date can mean, and the
    masks `service`, `removed` and `cancelled`. Without a `pipe_id`, the column named `id_header` serves, which is what
    the mains' ids are called. Raises `InputError` if there is no column for the main or for the date.
    """
    table = standard_headers(table, BREAK_HEADERS)
    shifted, warnings = misaligned_rows(table)
    if "pipe_id" not in table and (header := _header(table, id_header)):
        table = table.rename(columns={header: "pipe_id"})
        warnings.append(_BY_ID.format(header=header))
    require_columns(table, "pipe_id", "break_date")
    dates = parse_dates(table["break_date"])
    if dates.unreadable.any():
        cause = _NO_DATE.format(cell=table["break_date"].iloc[int(dates.unreadable.argmax())])
        warnings.append(about_rows(table, dates.unreadable, cause))
    breaks = pd.DataFrame(
        {
            "pipe_id": ids_of(table["pipe_id"]).array,
            "break_date": table["break_date"].array,
            "earliest": np.where(shifted, np.nan, dates.earliest),
            "latest": np.where(shifted, np.nan, dates.latest),
            "service": _says(table, "break_type", _SERVICE),
            "removed": _says(table, "main_exists", _GONE),
            "cancelled": _says(table, "status", _CANCELLED),
        },
        table.index,
    )
    breaks.attrs = table.attrs | {"warnings": (*table.attrs.get("warnings", ()), *warnings)}
    return breaks


def not_in_use(mains: pd.DataFrame) -> Mask:
    """The mains whose `status` says that they carry nothing, and so cannot have had their share of breaks."""
    return _says(mains, "status", _NOT_IN_USE)


def _header(table: pd.DataFrame, name: str) -> str | None:
    """The table's own spelling of this header, if it has it."""
    return next((header for header in table.columns if plain_name(header) == plain_name(name)), None)


def _says(table: pd.DataFrame, name: str, words: str) -> Mask:
    """The rows whose whole cell in column `name` matches the pattern `words`."""
    if not (header := _header(table, name)):
        return np.zeros(len(table), bool)
    codes, texts = distinct_texts(table[header])
    return np.array([bool(re.fullmatch(words, plain_name(text))) for text in texts])[codes]
