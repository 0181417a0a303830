"""A pipe or dike table under our column names. A table that has them already passes untouched."""

from collections.abc import Collection, Mapping

import pandas as pd

from ..columns.definitions import DIKE_HEADERS, PIPE_HEADERS
from ..columns.headers import standard_headers
from ..columns.headings import MARK_HEADINGS

_NAMED = "named"  # the key in `attrs` that holds the headers as this module left them


def name_pipes(table: pd.DataFrame, mapping: Mapping[str, str] | None = None) -> pd.DataFrame:
    """A pipe table with our names and units, and with the z of any 3D lines moved into columns.

    `mapping` gives the table's own name for some of our columns. Raises `InputError` for a header that is in doubt.
    """
    if _is_named(table, "pipes") and not mapping:
        return table
    table = standard_headers(_with_marks_named(table), PIPE_HEADERS, mapping)
    if has_lines(table):
        from .z_values import with_z_columns  # loads shapely, which a plain table does without

        table = with_z_columns(table)
    return _marked(table, "pipes")


def name_dikes(table: pd.DataFrame, mapping: Mapping[str, str] | None = None) -> pd.DataFrame:
    """The same for a dike table."""
    if _is_named(table, "dikes") and not mapping:
        return table
    return _marked(standard_headers(table, DIKE_HEADERS, mapping), "dikes")


def ignoring(table: pd.DataFrame, headers: Collection[str]) -> pd.DataFrame:
    """The table, in which these columns will not be read and will cast no doubt."""
    if not headers:
        return table
    table = table.copy(deep=False)
    table.attrs["ignored"] = (*table.attrs.get("ignored", ()), *headers)
    table.attrs.pop(_NAMED, None)
    return table


def has_lines(table: pd.DataFrame | None) -> bool:
    """Whether the table has a `geometry` column that holds shapes, and not text."""
    if table is None or "geometry" not in table or table["geometry"].dtype != object:
        return False
    return all(hasattr(cell, "geom_type") for cell in table["geometry"].dropna().head(100))


def _with_marks_named(table: pd.DataFrame) -> pd.DataFrame:
    """What a screening has marked in a Dutch workbook, under our names: a row that lost its mark could pass."""
    names = {heading.nl: name for name, heading in MARK_HEADINGS.items() if heading.nl in table and name not in table}
    return table.rename(columns=names) if names else table


def _signature(table: pd.DataFrame, kind: str) -> str:
    return "\n".join(map(str, [kind, *table.columns, *table.index.names]))


def _is_named(table: pd.DataFrame, kind: str) -> bool:
    """Not so once someone has added or renamed a column. Lines are looked at again, as they may have been replaced."""
    return table.attrs.get(_NAMED) == _signature(table, kind) and not (kind == "pipes" and _has_z(table))


def _has_z(table: pd.DataFrame) -> bool:
    return has_lines(table) and any(line.has_z for line in table["geometry"].dropna())


def _marked(table: pd.DataFrame, kind: str) -> pd.DataFrame:
    table.attrs[_NAMED] = _signature(table, kind)
    return table
