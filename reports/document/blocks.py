"""What a report says, apart from how it looks. Every string is plain text in the document's language."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...datasets.core.text import Language


@dataclass(frozen=True)
class Badge:
    """A short label: filled if `strong` and outlined if not, so that the two differ in black and white."""

    text: str
    strong: bool = False


@dataclass(frozen=True)
class Link:
    """Text that leads to the card with this anchor, which must be in the document."""

    text: str
    anchor: str


Cell = str | Badge | Link


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    small: bool = False


@dataclass(frozen=True)
class Notice:
    title: str
    text: str


@dataclass(frozen=True)
class Items:
    """A list, with bullets or numbers."""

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
    label: str
    value: str
    detail: str = ""
    badge: Badge | None = None


@dataclass(frozen=True)
class KeyFigures:
    figures: Sequence[KeyFigure]


@dataclass(frozen=True)
class Column:
    """`width` counts against the widths of the other columns."""

    title: str
    width: float = 1.0
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    """On a web page, the reader can sort and filter an `interactive` table."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    interactive: bool = False

    def __post_init__(self) -> None:
        # The PDF fills its grid cell by cell, so one short row would shift all that follow.
        if any(len(row) != len(self.columns) for row in self.rows):
            raise ValueError("every row needs one cell for each column")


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
    """One item: a title bar, panels side by side, and blocks over the full width below them."""

    title: str
    subtitle: str = ""
    badge: Badge | None = None
    panels: Sequence[Panel] = ()
    below: Sequence["Block"] = ()
    anchor: str = ""


Block = Heading | Paragraph | Notice | Items | Facts | KeyFigures | Table | Figure | Card


@dataclass(frozen=True)
class Document:
    title: str
    language: Language
    blocks: Sequence[Block]
    subtitle: str = ""
    footer: str = ""
