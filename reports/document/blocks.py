"""What a report says, apart from how it looks. Every string is plain text in the document's language."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal

from ...datasets.core.text import Language, Text

Form = Literal["html", "pdf"]


@dataclass(frozen=True)
class Badge:
    """A short label: filled if `strong` and outlined if not, so that the two differ in black and white."""

    text: str
    strong: bool = False


@dataclass(frozen=True)
class Link:
    """Text that leads to the card with this anchor. In a form that lacks that card, it is plain text."""

    text: str
    anchor: str


Cell = str | Badge | Link


@dataclass(frozen=True)
class Heading:
    """The title of a part. Level 1 is the highest, and `new_page` starts a page in print."""

    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    """Running text; a `small` paragraph is a note."""

    text: str
    small: bool = False


@dataclass(frozen=True)
class Notice:
    """A warning that stands out from the text around it."""

    title: str
    text: str


@dataclass(frozen=True)
class Items:
    """A list, with bullets or numbers. Without items it is just its title, for a table that follows."""

    items: Sequence[str]
    title: str = ""
    numbered: bool = False


@dataclass(frozen=True)
class Facts:
    """Labels with their values."""

    pairs: Sequence[tuple[str, str]]
    title: str = ""


@dataclass(frozen=True)
class KeyFigure:
    """A headline number with its label, and a line of `detail` under it."""

    label: str
    value: str
    detail: str = ""
    badge: Badge | None = None


@dataclass(frozen=True)
class KeyFigures:
    """Headline numbers side by side."""

    figures: Sequence[KeyFigure]


@dataclass(frozen=True)
class Column:
    """A table's column. `width` counts against the widths of the others, and a `numeric` one is aligned right."""

    title: str
    width: float = 1.0
    numeric: bool = False


@dataclass(frozen=True)
class Header:
    """A `Column` whose language is not chosen yet."""

    title: Text
    width: float = 1.0
    numeric: bool = False


def table_columns(headers: Iterable[Header], language: Language) -> list[Column]:
    """The columns with their titles in this language."""
    return [Column(header.title.say(language), header.width, header.numeric) for header in headers]


@dataclass(frozen=True)
class Table:
    """Rows of cells. On a web page, the reader can sort and filter an `interactive` table.

    A long `narrow` table is printed in two halves side by side, so that it takes half the pages.

    Raises `ValueError` unless every row has one cell for each column.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    interactive: bool = False
    narrow: bool = False

    def __post_init__(self) -> None:
        # The PDF fills its grid cell by cell, so one short row would shift all that follow.
        if any(len(row) != len(self.columns) for row in self.rows):
            raise ValueError("every row needs one cell for each column")

    def in_halves(self) -> "Table":
        """The first half of the rows on the left, and the second on the right."""
        half = math.ceil(len(self.rows) / 2)
        pairs = zip_longest(self.rows[:half], self.rows[half:], fillvalue=[""] * len(self.columns))
        gap = Column("", min(column.width for column in self.columns) / 2)
        return Table([*self.columns, gap, *self.columns], [[*left, "", *right] for left, right in pairs])


@dataclass(frozen=True)
class Figure:
    """A drawing from `figures.as_svg`. It is the one value that goes into a page as markup."""

    svg: str
    caption: str
    description: str  # for those who cannot see it


@dataclass(frozen=True)
class Panel:
    """One of a card's columns; `width` counts against the widths of the others."""

    blocks: Sequence["Block"]
    width: float = 1.0


@dataclass(frozen=True)
class Card:
    """One item: a title bar, panels side by side, and blocks over the full width below them.

    A `Link` leads to the card by its `anchor`. On a web page, a `folded` card shows only its title bar until opened.
    """

    title: str
    subtitle: str = ""
    badge: Badge | None = None
    panels: Sequence[Panel] = ()
    below: Sequence["Block"] = ()
    anchor: str = ""
    folded: bool = False


@dataclass(frozen=True)
class OnlyIn:
    """Blocks that one form has and the other leaves out. It stands directly in a document, not in a card."""

    form: Form
    blocks: Sequence["Block"]


Block = Heading | Paragraph | Notice | Items | Facts | KeyFigures | Table | Figure | Card | OnlyIn


@dataclass(frozen=True)
class Document:
    """A whole report, for `render_html` and `render_pdf`. With `menu`, the web page lists its parts at the top."""

    title: str
    language: Language
    blocks: Sequence[Block]
    subtitle: str = ""
    footer: str = ""
    menu: bool = False

    def blocks_in(self, form: Form) -> list[Block]:
        """The blocks that this form shows."""
        shown: list[Block] = []
        for block in self.blocks:
            if not isinstance(block, OnlyIn):
                shown.append(block)
            elif block.form == form:
                shown += block.blocks
        return shown
