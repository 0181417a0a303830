"""A document as one HTML page, or as a PDF."""

import json
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib
import typst
from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from markupsafe import Markup

from ...datasets.core.text import translated
from .blocks import Block, Card, Document, Facts, Figure, Heading, Items, Notice, Paragraph, Table

_TEMPLATES = Path(__file__).parent / "templates"
_TAG = re.compile(r"<[^>]+>")
_ID_OR_REFERENCE = re.compile(r' id="|url\(#|(?<!<a )href="#')  # a link leads out of its drawing
_VIEW_BOX = re.compile(r'viewBox="0 0 ([\d.]+) ([\d.]+)"')
# Rough sizes, to estimate whether a card fits on a page.
_LINES_ON_A_PAGE = 70
_LETTERS_ON_A_LINE = 90
_PAGE_WIDTH_PT = 500
_LINE_PT = 10
_LINES_OF_OTHER_BLOCK = 12

_FILTER_HINT = translated("Filter, for example: VB gas")


def document_files(stem: str, document: Document) -> dict[str, bytes]:
    """The content of `stem`.html and `stem`.pdf, by file name."""
    return {f"{stem}.html": render_html(document), f"{stem}.pdf": render_pdf(document)}


def render_html(document: Document) -> bytes:
    """One page that needs no other file."""
    page = _environment("html").get_template("page.html")
    blocks = document.blocks_in("html")
    parts = [block for block in blocks if isinstance(block, Heading) and block.level == 1] if document.menu else []
    hint = _FILTER_HINT.say(document.language)
    return page.render(
        document=document, blocks=blocks, anchors=_anchors(blocks), parts=parts, figures=[], filter_hint=hint
    ).encode()


def render_pdf(document: Document) -> bytes:
    """An A4 PDF. Its font comes with matplotlib, so it looks the same on every computer."""
    values: list[Any] = []
    blocks = document.blocks_in("pdf")
    page = _environment("typst").get_template("page.typ")
    source = page.render(document=document, blocks=blocks, anchors=_anchors(blocks), values=values)
    return typst.compile(
        source.encode(),
        sys_inputs={"values": json.dumps(values)},
        font_paths=typst.Fonts(
            include_system_fonts=False, font_paths=[Path(matplotlib.get_data_path(), "fonts", "ttf")]
        ),
        pdf_tags=False,  # they make the file seven times as large; the HTML page serves screen readers
    )


def _anchors(blocks: Sequence[Block]) -> set[str]:
    return {block.anchor for block in blocks if isinstance(block, Card)}


@cache
def _environment(form: str) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_as_data if form == "typst" else None,
    )
    environment.filters |= {"kind": lambda block: type(block).__name__, "inline": _inline, "is_long": _is_long}
    return environment


@pass_context
def _as_data(context: Context, value: Any) -> Markup:
    """Typst's counterpart of escaping: a value goes into the JSON data, and the source gets only its place there."""
    if isinstance(value, Markup):
        return value
    context["values"].append(value)
    return Markup(f"values.at({len(context['values']) - 1})")


@pass_context
def _inline(context: Context, svg: str) -> Markup:
    """The drawing with ids of its own, as all drawings on a page share one name space."""
    context["figures"].append(svg)
    prefixed = rf"\g<0>figure{len(context['figures'])}-"
    return Markup(_TAG.sub(lambda tag: _ID_OR_REFERENCE.sub(prefixed, tag[0]), svg))


def _is_long(card: Card) -> bool:
    """Whether a card may need more than a page; Typst cuts off a block that it must keep whole."""
    total_width = sum(panel.width for panel in card.panels)
    tallest_panel = max((_lines_of_all(panel.blocks, panel.width / total_width) for panel in card.panels), default=0)
    full_width = _lines_of_all([Paragraph(card.title), *card.below], page_share=1.0)
    return tallest_panel + full_width > _LINES_ON_A_PAGE


def _lines_of_all(blocks: Sequence[Block], page_share: float) -> float:
    return sum(_lines(block, page_share) for block in blocks)


def _lines(block: Block, page_share: float) -> float:
    """The lines that a block takes on this share of the page's width: a high estimate, as for text in capitals."""
    letters = _LETTERS_ON_A_LINE * page_share
    match block:
        case Facts():
            return 1 + sum(1 + 2 * max(len(label), len(value)) // letters for label, value in block.pairs)
        case Items():
            return 1 + sum(1 + len(item) // letters for item in block.items)
        case Paragraph() | Notice():
            return 1 + len(block.text) // letters
        case Table():
            return 2 + 2 * len(block.rows)
        case Figure() if size := _VIEW_BOX.search(block.svg):
            width, height = map(float, size.groups())
            height_pt = _PAGE_WIDTH_PT * page_share * height / width
            return height_pt / _LINE_PT + 2 + len(block.caption) // letters
        case _:
            return _LINES_OF_OTHER_BLOCK
