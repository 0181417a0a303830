"""Rows of text as a table: where the header is, and which rows are records."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path

import pandas as pd

from ..core.spelling import plain_name
from ..core.text import InputError, row_number, translated
from ..values.units import is_unit
from .header_names import meaning_of

# Filled for a row that does not line up with the header: one of the marks below, then any cells beyond the header.
OVERFLOW = "extra_cells"
TOO_LONG, TOO_SHORT, ABOVE_HEADER = "[long]", "[short]", "[above header]"

HEADER_SEARCH_ROWS = 50

_Row = tuple[int, list[str]]  # its number in the file, and its cells
Rows = list[_Row]

# A sum may show its unit, or be a formula that was never computed.
_SUM = re.compile(r"[-0-9.,' ]+(k?m)?|#[A-Z_/0]+[!?]?")
_STARTS_NUMBER = re.compile(r"\t-?[0-9]")
_NO_HEADER = translated("no header row found; expected columns such as {names}")
_SECOND_HEADER = translated("a second header with other columns; give each table a file of its own")


class KnownColumns:
    """The columns that are looked for, and which of them a header cell names."""

    def __init__(self, names: Collection[str], mapping: Mapping[str, str] | None) -> None:
        def column(cell: str) -> str | None:
            return meaning.column if (meaning := meaning_of(cell, self.names, mapping)) else None

        self.names = tuple(names)
        self.column: Callable[[str], str | None] = cache(column)

    def count(self, cells: list[str]) -> int:
        """How many different known columns these cells name."""
        return len(set(map(self.column, cells)) - {None})


def find_header(rows: Rows, known: KnownColumns) -> tuple[int, int]:
    """How many known columns the best header row names, and its place."""
    scores = [known.count(cells) for _, cells in rows[:HEADER_SEARCH_ROWS]]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def table_of(rows: Rows, path: Path, known: KnownColumns) -> pd.DataFrame:
    """The records under the file's own headers, by row number, with the lines above them in `attrs["titles"]`.

    Raises InputError if there is no header, or a second.
    """
    score, start = find_header(rows, known)
    if not score:
        raise InputError(_NO_HEADER.format(names=", ".join(known.names[:5])), path, row_number(1))
    header, below = rows[start][1], rows[start + 1 :]
    names = [cell.strip() or f"column_{place}" for place, cell in enumerate(header, 1)]
    if below and holds_units(below[0][1]):
        units = [cell.strip(" ()[]-") for cell in below.pop(0)[1]] + [""] * len(names)
        names = [with_unit(name, unit, known) for name, unit in zip(names, units, strict=False)]
    above = [(line, cells) for line, cells in rows[:start] if _is_data(cells, score)]
    body = above + _body(below, header, path, known)
    width = max(place for place, cell in enumerate(header, 1) if cell.strip())
    table = pd.DataFrame(
        [[cell.strip() for cell in cells[:width]] + [""] * (width - len(cells)) for _, cells in body],
        index=pd.Index([line for line, _ in body], dtype=int),
        columns=names[:width],
        dtype="str",
    )
    table = table.loc[:, [bool(header[place].strip() or (table.iloc[:, place] != "").any()) for place in range(width)]]
    # A header can end in separators that its rows lack.
    due = len(header) if any(len(cells) == len(header) for _, cells in body) else width
    faults = [ABOVE_HEADER] * len(above) + [_misfit(cells, width, due) for _, cells in body[len(above) :]]
    titles = (" ".join(cells).strip() for _, cells in rows[:start] if not _is_data(cells, score))
    table.attrs["titles"] = tuple(filter(None, titles))
    return table.assign(**{OVERFLOW: faults}) if any(faults) else table


def holds_units(cells: list[str]) -> bool:
    """Whether the row under the header gives the units, rather than a record."""
    filled = [cell.strip() for cell in cells if cell.strip(" -")]
    return any(map(is_unit, filled)) and all(map(is_unit_cell, filled))


def is_unit_cell(cell: str) -> bool:
    """Whether a filled cell is a unit, or a remark in brackets in the place of one."""
    return is_unit(cell) or cell[0] + cell[-1] in ("()", "[]")


def with_unit(name: str, unit: str, known: KnownColumns) -> str:
    """A remark under a column that has no unit must not hide that column."""
    both = f"{name} [{unit}]"
    adds = unit and not plain_name(name).endswith(f"_{plain_name(unit)}")
    return both if adds and (is_unit(unit) or known.column(both) or not known.column(name)) else name


def _is_data(cells: list[str], known_count: int) -> bool:
    """Whether a row above the header is a record, as after sorting a sheet with its header, rather than a title."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) > max(2, known_count / 2) and any(re.fullmatch(r"-?[0-9][0-9.,]*", cell) for cell in filled)


def _body(rows: Rows, header: list[str], path: Path, known: KnownColumns) -> Rows:
    """The records, without a closing total."""
    body = list(record_rows(rows, header, path, known))
    return body[:-1] if len(body) > 1 and is_total(body[-1][1]) else body


def header_spellings(header: list[str], known: KnownColumns) -> set[str]:
    """The words that mark a row as a header: our names, and those in the file's own `header`."""
    return {*known.names, *filter(known.column, header)}


def record_rows(rows: Iterable[_Row], header: list[str], path: Path, known: KnownColumns) -> Iterator[_Row]:
    """The rows that are not empty or a repeat of the header. `regular_cells` must doubt each that is left out."""
    spellings = header_spellings(header, known)
    for line, cells in rows:
        # Only a row without a number is worth looking up word by word.
        wordy = not _STARTS_NUMBER.search("\t" + "\t".join(cells))
        if len(spellings.intersection(cells)) > 2 or cells == header or (wordy and known.count(cells) > 2):
            if list(map(plain_name, cells)) != list(map(plain_name, header)):
                raise InputError(_SECOND_HEADER, path, row_number(line))
        elif "".join(cells).strip():
            yield line, cells


def is_total(cells: list[str]) -> bool:
    """Whether a last row only adds up the others; as a record it would double the metres."""
    label, *sums = dict.fromkeys(cell.strip() for cell in cells if cell.strip())  # a merged label comes once
    is_label = re.fullmatch(r"(eind|grand )?(totaal|total|som|sum):?", label.lower())
    return bool(is_label) and all(map(_SUM.fullmatch, sums))


def _misfit(cells: list[str], named_width: int, due_width: int) -> str:
    """A cell too many or too few shifts the rest, even if the cell that falls off the end is empty."""
    if len(cells) <= due_width and not any(cell.strip() for cell in cells[named_width:]):
        return TOO_SHORT if len(cells) < due_width else ""
    beyond = " | ".join(filter(str.strip, cells[named_width:]))
    return f"{TOO_LONG} {beyond}".strip()
