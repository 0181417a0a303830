"""One name for each column, from a header with merged cells that may take up several rows."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, islice

from ..columns.layout import HEADER_SEARCH_ROWS, KnownColumns, find_header, is_unit_cell, with_unit
from ..core.spelling import plain_name
from ..values.units import is_unit, unit_of
from .sheet import Area, Place

_MOST_ROWS = 4  # of one header
_NUMBER = re.compile(r"[-+]?[0-9]+([.,][0-9]+)?(e[-+]?[0-9]+)?( ?[a-zA-Z]+)?")
# Titles that only sort the columns under them.
_GROUPING = re.compile(
    r"(leiding|buis|dijk|dijkvak|pipe|dike)?(en|ken|s)?_?"
    r"(gegevens|kenmerken|eigenschappen|informatie|data|details|properties)?"
    r"|algemeen|overige?|afmetingen|maten|ligging|locatie|geometrie|general|other|dimensions|location|geometry"
)
# Under these, a diameter or a depth is not simply that of the pipe, or the title itself says something against it.
_QUALIFYING = re.compile(
    r"mantel|casing|sleeve|boring|boor|gestuurd|hdd|zinker|drill|kruis|cross|sloot|ditch"
    r"|(?<![a-z])(nap|oude?|old|min|minimaal|minimum)(?![a-z])"
)


@dataclass(frozen=True)
class Header:
    """The header's first and last row, a name for each column, and the runs of columns that have one cell as name."""

    top: int
    bottom: int
    names: list[str]
    shared: list[range]


@dataclass(frozen=True)
class _Cell:
    text: str
    area: Area


def read_header(rows: dict[int, list[str]], areas: list[Area], known: KnownColumns) -> Header | None:
    """The header among `rows`, in which the merged `areas` have only their first cell filled; None if there is none."""
    head = list(islice(rows.items(), HEADER_SEARCH_ROWS + _MOST_ROWS))
    score, place = find_header(head, known)
    if not score:
        return None
    merged = {area.corner: area for area in areas if area.top <= head[-1][0]}
    tiers = [
        [
            _Cell(text.strip(), merged.get(Place(line, column), Area(line, column, line, column)))
            for column, text in enumerate(cells)
            if text.strip()
        ]
        for line, cells in head
    ]
    cells = _header_cells(tiers, place, known)
    stacks = [[cell for cell in cells if column in cell.area.columns] for column in range(len(head[0][1]))]
    return Header(cells[0].area.top, cells[-1].area.top, _names(stacks, known), _shared(stacks))


def _header_cells(tiers: list[list[_Cell]], place: int, known: KnownColumns) -> list[_Cell]:
    """The row that names the most columns, with the group titles over it and the sub-headers under it."""
    cells = tiers[place]
    for tier in tiers[place + 1 : place + _MOST_ROWS]:
        if not _holds_sub_headers(tier, cells):
            break
        cells = cells + tier
    for tier in tiers[:place][::-1][: _MOST_ROWS - 1]:
        if not _holds_group_titles(tier, cells, known):
            break
        cells = tier + cells
    return cells


def _holds_sub_headers(tier: list[_Cell], header: list[_Cell]) -> bool:
    line = tier[0].area.top
    if line > max(cell.area.bottom for cell in header) + 1:
        return False
    groups = [cell.area.columns for cell in header if len(cell.area.columns) > 1]
    grouped = [cell for cell in tier if any(cell.area.left in columns for columns in groups)]
    others = [cell for cell in tier if cell not in grouped]
    # A header cell that reaches down into this row shows that the row is part of the header.
    if any(line <= cell.area.bottom < cell.area.top + _MOST_ROWS for cell in header):
        return not any(_NUMBER.fullmatch(cell.text) for cell in others)
    are_words = len(grouped) > 1 and not any(_NUMBER.fullmatch(cell.text) for cell in grouped)
    return are_words and all(is_unit_cell(cell.text) or cell.text == "-" for cell in others)


def _holds_group_titles(tier: list[_Cell], header: list[_Cell], known: KnownColumns) -> bool:
    line = header[0].area.top
    if any(cell.area.bottom >= line for cell in tier):
        return True
    groups = [cell for cell in tier if len(cell.area.columns) > 1 and cell.area.bottom == line - 1]
    return bool(groups) and not (len(tier) == 1 and _is_sheet_title(tier[0], header, known))


def _is_sheet_title(title: _Cell, header: list[_Cell], known: KnownColumns) -> bool:
    under = [cell for cell in header if cell.area.left in title.area.columns]
    starts_the_row = title.area.left <= min(cell.area.left for cell in header)
    is_wide = known.count([cell.text for cell in under]) > 1 and not _unit_in(title.text)
    return len(under) == len(header) or (starts_the_row and is_wide)


def _shared(stacks: list[list[_Cell]]) -> list[range]:
    runs = [list(run) for stack, run in groupby(range(len(stacks)), key=lambda column: stacks[column]) if stack]
    return [range(run[0], run[-1] + 1) for run in runs if len(run) > 1]


def _names(stacks: list[list[_Cell]], known: KnownColumns) -> list[str]:
    """Each column's name, from the cells that stand over it from top to bottom."""
    stacks = [[cell for cell in stack if cell.text != "-"] for stack in stacks]
    # The lowest cell that is no unit says what a column holds.
    lowest = [next((cell for cell in stack[::-1] if not is_unit_cell(cell.text)), None) for stack in stacks]
    meant = {cell: column for cell in lowest if cell and (column := known.column(cell.text))}
    counts = Counter(meant.values())
    names = []
    for stack in stacks:
        name = stack[-1].text if stack else ""
        for title in stack[-2::-1]:
            siblings = {column for cell, column in meant.items() if cell.area.left in title.area.columns}
            is_unique = counts[known.column(name) or ""] < 2
            sorts_only = is_unique and (len(siblings) > 1 or len(title.area.columns) == 1)
            name = _under_title(name, title.text, known, sorts_only=sorts_only)
        names.append(name)
    return names


def _under_title(name: str, title: str, known: KnownColumns, *, sorts_only: bool) -> str:
    """Both words, unless `name` is a known column and the title a mere grouping, as its layout may already show."""
    if is_unit_cell(name):
        return with_unit(title, name.strip(" ()[]"), known)
    both, column = _joined(title, name), known.column(name)
    if not column or known.column(both) or _QUALIFYING.search(title.lower()):
        return both
    unit = _unit_in(title)
    subject = plain_name(title.rpartition(unit)[0] if unit else title).removesuffix("_in")
    if not (sorts_only or _GROUPING.fullmatch(subject) or known.column(title) == column):
        return both
    # A unit in the title holds for the columns that have none of their own.
    return f"{name} [{unit}]" if unit and unit_of(column) and not _unit_in(name) else name


def _joined(title: str, name: str) -> str:
    """A unit in brackets moves to the end, where it is looked for: "Diepte (cm)" over "max" is "Diepte max (cm)"."""
    found = re.fullmatch(r"(.*\S)\s*([(\[].*[)\]])", title, re.DOTALL)
    return f"{found[1]} {name} {found[2]}" if found and _unit_in(title) and not _unit_in(name) else f"{title} {name}"


def _unit_in(text: str) -> str:
    """The unit that a header cell ends in, as in "Maten (cm)" or "Druk in MPa". "Tot 8 bar" names none."""
    found = re.search(r"[(\[](?:in )?([^()\[\]]+)[)\]]$|(?<![0-9])[ _](m|[a-zA-Z]{2,})$", text)
    return unit if found and is_unit(unit := found[1] or found[2]) else ""
