"""A utility's list of mains, read and typed. It needs no dike, and no row is dropped."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..columns.definitions import MEDIUM_CHOICES, NUMBER_COLUMNS
from ..columns.headers import standard_headers
from ..columns.layout import OVERFLOW, TOO_SHORT
from ..core.records import Floats, Mask
from ..core.spelling import plain_name
from ..core.text import InputError, Text, column_name, translated
from ..pipes.naming import has_lines
from ..tables.read import read_table
from ..tables.typed import numbers_of, texts_of
from ..values.dates import parse_dates
from ..values.materials import material_of
from ..values.numbers import distinct_texts
from ..values.units import unit_of

_NUMBERS = ("diameter_mm", "pressure_bar", "depth_m", "length_m")
INVENTORY_HEADERS = ("id", "medium", "material", *_NUMBERS, "year_laid", "data_set")

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".parquet")
_MOST_NAMED = 5
_PLAIN_NUMBER = r"[0-9]+([.,][0-9]+)?"
_TWO_READINGS = r"[1-9][0-9]{0,2}[.,][0-9]{3}"  # 1.250 is 1¼ or 1250

_ROWS = translated("{cause} Rows ({count}): {rows}")
_UNREADABLE = translated("{column}: a value such as '{cell}' is unclear or not possible, and counts as unknown.")
_SHIFTED = translated("The cells do not line up with the header, so the numbers count as unknown.")
_SHORT = translated("There are fewer cells than in the header; the last are taken to be blank.")
_ASSUMED_UNIT = translated("Column '{header}' names no unit; {unit} is assumed.")
_UNREAD_SHEETS = translated("These sheets were not read: {names}.")
_MISSING = translated('is missing; name it with --column "{column}=...". The header row has: {found}')


def read_inventory(path: Path | str, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """Mains from CSV, a workbook, Parquet, a KLIC delivery or a GIS layer, with their cells as they stand.

    `columns` gives the file's name for some of `INVENTORY_HEADERS`. Raises `InputError` if the file cannot be read.
    """
    path = Path(path)
    if path.suffix.lower() not in _TABLE_SUFFIXES:
        # These load the map libraries, which a plain table does without.
        from ..gis.read import is_gis, read_layer
        from ..klic.read import is_klic, read_klic

        if is_klic(path):
            return standard_headers(read_klic(path), INVENTORY_HEADERS, columns)
        if is_gis(path):
            prefer = (*INVENTORY_HEADERS, "diameter", "materiaal", "pipes", "mains", "leidingen")
            return standard_headers(read_layer(path, prefer=prefer), INVENTORY_HEADERS, columns)
    return read_table(path, INVENTORY_HEADERS, key_column="material", mapping=columns)


def parse_inventory(table: pd.DataFrame) -> pd.DataFrame:
    """A table as read, with every one of `INVENTORY_HEADERS` typed, and then its other columns.

    An unknown number is NaN and a blank name is empty. A medium or material that is none of ours keeps its own text.
    Without ids the row numbers serve, and without a length that of the line on the map. The result's
    `attrs["warnings"]` holds a `Text` for each thing that was unclear. Raises `InputError` if the table has no rows.

    >>> mains = parse_inventory(pd.DataFrame({"Materiaal": ["DI", "CPP"], "Aanlegjaar": ["1979/01/01", ""]}))
    >>> mains["material"].tolist(), mains["year_laid"].tolist()
    (['ductile_iron', 'CPP'], [1979.0, nan])
    """
    table = standard_headers(table, INVENTORY_HEADERS)
    if not len(table):
        raise InputError(translated("has a header but no rows"), table.attrs.get("source"))
    shifted, layout_warnings = misaligned_rows(table)
    warnings = [*_file_warnings(table), *layout_warnings]
    typed: dict[str, object] = {
        "id": ids_of(table["id"]) if "id" in table else table.index.astype("str").array,
        "medium": _names(table, "medium"),
        "material": _names(table, "material"),
        "data_set": _names(table, "data_set"),
    }
    mark = _decimal_mark(table)
    for name in (*_NUMBERS, "year_laid"):
        numbers, bad = _numbers(table, name, mark)
        bad = bad & ~shifted  # those rows have their own warning
        if bad.any():
            cause = _UNREADABLE.format(column=name, cell=table[name].iloc[int(bad.argmax())])
            warnings.append(about_rows(table, bad, cause))
        if name == "length_m" and has_lines(table):
            import shapely

            numbers = np.where(np.isnan(numbers), shapely.length(table["geometry"].to_numpy(object)), numbers)
        typed[name] = np.where(shifted, np.nan, numbers)
    others = [name for name in table.columns if name not in INVENTORY_HEADERS]
    mains = table.assign(**typed).loc[:, [*INVENTORY_HEADERS, *others]]  # type: ignore
    mains.attrs = table.attrs | {"warnings": tuple(dict.fromkeys(warnings))}
    return mains


def require_columns(table: pd.DataFrame, *names: str) -> None:
    """Raise `InputError` if a table as read lacks one of these columns. Lines on a map stand in for `length_m`."""
    for name in names:
        if name not in table and not (name == "length_m" and has_lines(table)):
            cause = _MISSING.format(column=name, found=", ".join(map(str, table.columns)))
            raise InputError(cause, table.attrs.get("source"), column_name(name))


def about_rows(table: pd.DataFrame, rows: Mask, cause: Text) -> Text:
    """One warning for many rows, which names the first few."""
    count = int(rows.sum())
    named = [str(row) for row in table.index[rows][:_MOST_NAMED]]
    if count > _MOST_NAMED:
        named.append("...")
    told = _ROWS.format(cause=cause, count=count, rows=", ".join(named))
    return InputError(told, table.attrs.get("source")).text


def misaligned_rows(table: pd.DataFrame) -> tuple[Mask, list[Text]]:
    """The rows whose cells may stand under the wrong header, and the warnings about them."""
    faults = texts_of(table, OVERFLOW)
    short = faults == TOO_SHORT
    shifted = (faults != "") & ~short
    causes = ((shifted, _SHIFTED), (short, _SHORT))
    return shifted, [about_rows(table, rows, cause) for rows, cause in causes if rows.any()]


def ids_of(cells: pd.Series) -> pd.Series:
    """Ids as text. A column of whole numbers with a blank in it comes as floats, and 7.0 must still be 7."""
    if pd.api.types.is_float_dtype(cells) or cells.dtype == object:
        return pd.Series(texts_of(cells.to_frame("id"), "id"), cells.index, dtype="str")
    return cells.astype("str").fillna("").str.strip()


def _file_warnings(table: pd.DataFrame) -> Iterator[Text]:
    yield from table.attrs.get("warnings", ())
    if unread := table.attrs.get("unread_sheets"):
        yield _UNREAD_SHEETS.format(names=", ".join(unread))
    for name, header in table.attrs.get("assumed_units", {}).items():
        yield _ASSUMED_UNIT.format(header=header, unit=unit_of(name))


def _names(table: pd.DataFrame, name: str) -> object:
    """A column as text, with each material or medium that we know under our name for it."""
    codes, texts = distinct_texts(table[name]) if name in table else (np.zeros(len(table), np.intp), [""])
    if name == "material":
        texts = [material_of(text) or text for text in texts]
    elif name == "medium":
        texts = [MEDIUM_CHOICES.get(plain_name(text), text) for text in texts]
    return pd.array(texts, dtype="str").take(codes)


def _matching(cells: pd.Series, pattern: str) -> NDArray[np.bool_]:
    return cells.str.fullmatch(pattern).to_numpy(bool, na_value=False)


def _decimal_mark(table: pd.DataFrame) -> str | None:
    """As `values.numbers.decimal_mark`, but a column at a time: a million lengths all differ."""
    marks = set()
    for name in _NUMBERS:
        if name in table and not pd.api.types.is_numeric_dtype(table[name]):
            cells = table[name].astype("str")
            cells = cells.loc[~_matching(cells, _TWO_READINGS)]
            marks |= {mark for mark in ".," if _matching(cells, f"[0-9]+[{mark}][0-9]+( ?[a-zA-Z]+)?").any()}
    return marks.pop() if len(marks) == 1 else None


def _numbers(table: pd.DataFrame, name: str, mark: str | None) -> tuple[Floats, Mask]:
    """The column's possible values, NaN for the rest, and which cells hold something else."""
    numbers, bad = np.full(len(table), np.nan), np.zeros(len(table), bool)
    if name not in table:
        return numbers, bad
    cells, column = table[name], NUMBER_COLUMNS[name]
    if name == "year_laid":
        dates = parse_dates(cells)
        return dates.years, dates.unreadable
    # Plain numbers are converted all at once, for speed. Only the rest is parsed one by one.
    plain = np.zeros(len(table), bool)
    if isinstance(cells.dtype, pd.StringDtype):
        plain = _matching(cells, _PLAIN_NUMBER) & ~_matching(cells, _TWO_READINGS)
        numbers[plain] = cells.loc[plain].str.replace(",", ".").astype("float64[pyarrow]").to_numpy(float)
    numbers[~plain], bad[~plain] = numbers_of(cells.loc[~plain], name, mark)
    possible = (numbers > column.above) & (numbers < column.below)
    if name == "length_m":
        possible |= numbers == 0
    return np.where(possible, numbers, np.nan), bad | (~np.isnan(numbers) & ~possible)
