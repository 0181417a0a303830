import io
import re

import pytest
from matplotlib.figure import Figure as Plot
from pypdf import PdfReader

from dijkfilter.reports.document.blocks import Card, Column, Document, Facts, Figure, Panel, Table
from dijkfilter.reports.document.render import render_html, render_pdf
from dijkfilter.reports.drawing.figures import as_svg, report_style


def plot(title):
    with report_style():
        figure = Plot(figsize=(4, 2))
        axes = figure.add_subplot(title=title)
        axes.plot([0, 1], [0, 1], "o-")
        return as_svg(figure)


def test_a_plot_is_the_same_each_time_and_keeps_its_text(read_html, read_pdf):
    title = '$x$ <b id="a">'
    assert plot(title) == plot(title)
    document = Document("T", "en", [Figure(plot(title), "caption", "a line")])
    assert title in read_html(render_html(document)).texts
    assert title.replace(" ", "") in read_pdf(render_pdf(document))


def test_two_copies_of_a_plot_share_no_id(read_html):
    html = render_html(Document("T", "en", [Figure(plot("a"), "", "")] * 2))
    ids = [attributes["id"] for _, attributes in read_html(html).tags if "id" in attributes]
    assert len(ids) == len(set(ids)) > 0
    assert set(re.findall(r'(?:url\(|href=")#([\w-]+)', html.decode())) == set(ids)


def test_each_page_has_the_table_header_and_its_number():
    table = Table([Column("Heading")], [[f"row {number}"] for number in range(100)])
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(render_pdf(Document("T", "en", [table])))).pages]
    assert len(pages) == 2
    assert all("Heading" in text and f"{number} / 2" in text for number, text in enumerate(pages, 1))


def test_a_long_word_is_broken_within_its_cell():
    table = Table([Column("a"), Column("b", 9)], [["W" * 40, "x"]])
    lines = PdfReader(io.BytesIO(render_pdf(Document("T", "en", [table])))).pages[0].extract_text().splitlines()
    counts = [line.count("W") for line in lines]
    assert sum(counts) == 40
    assert max(counts) < 9


def test_a_card_longer_than_a_page_runs_on():
    card = Card("long", panels=[Panel([Facts([(f"name {number}", "value") for number in range(150)])])])
    pages = PdfReader(io.BytesIO(render_pdf(Document("T", "en", [card])))).pages
    assert len(pages) > 1
    assert "name 149" in pages[-1].extract_text()


def test_a_short_table_row_is_refused():
    with pytest.raises(ValueError, match="one cell for each column"):
        Table([Column("a"), Column("b")], [["only one"]])
