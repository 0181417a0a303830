"""One sheet of a workbook: its cells as text, and what lies over them."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ..core.text import Text

# The text of a cell with a formula that was never computed.
NO_RESULT = "#NO_RESULT!"

_CELL_NAME = re.compile(r"\$?([A-Za-z]{1,7})\$?([0-9]{1,10})")
_LETTERS = 26


class Place(NamedTuple):
    line: int  # from 1, as the owner counts rows
    column: int  # from 0, as a row's list does


class Area(NamedTuple):
    """A block of cells, counted as in `Place`, with all four edges included."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def corner(self) -> Place:
        return Place(self.top, self.left)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)


@dataclass
class Sheet:
    """`rows` has the rows that hold something, by row number. Each is `width` cells long."""

    name: str
    is_visible: bool
    width: int
    rows: dict[int, list[str]]
    merged: list[Area] = field(default_factory=list)
    notes: dict[Place, str] = field(default_factory=dict)
    warnings: list[Text] = field(default_factory=list)
    hides_errors: bool = False  # whether an error or a merged value may have been read as blank

    def text_at(self, place: Place) -> str:
        """The text of a cell; empty if it lies outside what is filled."""
        return self.rows[place.line][place.column] if place.line in self.rows and place.column < self.width else ""

    def put(self, place: Place, text: str) -> None:
        """Set the text of a cell, which may lie outside what was filled so far."""
        if place.column >= self.width:
            for cells in self.rows.values():
                cells.extend([""] * (place.column + 1 - self.width))
            self.width = place.column + 1
        if place.line not in self.rows:
            self.rows[place.line] = [""] * self.width
        self.rows[place.line][place.column] = text


def number_text(number: float) -> str:
    """A stored number as text that has one reading: 1.125 must not look like a typed 1.125 with a thousands mark.

    >>> number_text(1.125), number_text(1125.0)
    ('1.1250', '1125')
    """
    text = f"{number:.15g}"
    return f"{text}0" if text[-4:-3] == "." else text


def column_number(letters: str) -> int:
    """A column's letters as its number, from 1."""
    return sum((ord(letter) - ord("A") + 1) * _LETTERS**power for power, letter in enumerate(reversed(letters.upper())))


def place_of(name: str) -> Place:
    """The place of a cell such as B7. Raises ValueError for anything else."""
    if not (found := _CELL_NAME.fullmatch(name)):
        raise ValueError(f"cell '{name}'")
    return Place(int(found[2]), column_number(found[1]) - 1)


def area_of(name: str) -> Area:
    """The area of a range such as B7:C9, or of one cell. Raises ValueError for anything else."""
    first, _, last = name.partition(":")
    return Area(*place_of(first), *place_of(last or first))


def cell_name(place: Place) -> str:
    """What the owner calls a cell.

    >>> cell_name(Place(7, 27))
    'AB7'
    """
    letters, rest = "", place.column + 1
    while rest:
        rest, letter = divmod(rest - 1, _LETTERS)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{place.line}"
