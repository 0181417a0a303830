"""The report of pipes that have lines: counted by pipe, with a map and a strip."""

import io
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import shapely
from pypdf import PdfReader

import dijkfilter
from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.decision import screen
from dijkfilter.reports.document.blocks import Card, Figure, KeyFigures, Table
from dijkfilter.reports.document.render import render_html, render_pdf
from dijkfilter.reports.maps.frames import sheets
from dijkfilter.reports.screening import report
from dijkfilter.reports.screening.report import screening_document

X, Y = 150_000, 420_000
NAME = "<b>&#x"
DIKE = {"norm_years": 30000, "crest_width_m": 7, "cover_layer_m": 4, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay", "ditch_depth_m": 0, "reference_line": "outer_crest"}


def line(*points):
    return shapely.LineString([(X + x, Y + y) for x, y in points])


def along_two_sections(river_side="right"):
    """A dike from west to east. One pipe ends 0.4 m into the near hinterland, and another crosses the dike."""
    geometry = [line((0, 0), (500, 0)), line((500, 0), (1000, 0))]
    dikes = pd.DataFrame({"dike": ["west", "east"], "geometry": geometry, "river_side": river_side, **DIKE})
    geometry = [line((100, 100), (400, 100), (400, 46.6)), line((800, -60), (800, 60))]
    kind = {"medium": "gas", "material": "pe", "diameter_mm": 63, "pressure_bar": 0.1}
    return screen(pd.DataFrame({"id": ["along", NAME], "geometry": geometry, **kind}), dikes)


def drawings(document):
    return [ElementTree.fromstring(block.svg) for block in document.blocks if isinstance(block, Figure)]


def heights(drawing, stroke):
    """The y of each point of the paths in this colour; it runs down the page."""
    paths = [path.get("d") for path in drawing.iterfind(".//{*}path") if path.get("stroke") == stroke]
    return [float(y) for y in re.findall(r" ([\d.]+)", paths[0])]


@pytest.fixture(scope="module")
def document():
    return screening_document(along_two_sections())


def test_stretches_count_as_one_pipe_and_a_sliver_stands_with_its_neighbour(document):
    [key] = [block for block in document.blocks if isinstance(block, KeyFigures)]
    assert [figure.value for figure in key.figures] == ["1 pipe", "1 pipe"]
    cards = [block for block in document.blocks_in("html") if isinstance(block, Card)]
    assert [card.title for card in cards] == [NAME, "along/1"]
    [stretches] = [block for block in cards[1].below if isinstance(block, Table)]
    assert [(row[2], row[3]) for row in stretches.rows] == [("9 hinterland", "353"), ("8 near hinterland", "< 1")]


def test_the_map_names_pipes_and_sections_and_its_lines_lead_to_cards(document, read_html):
    _strip, sheet = drawings(document)
    assert {f"1 · {NAME}", "along", "west", "east", "150500"} <= {text.text for text in sheet.iterfind(".//{*}text")}
    tags = read_html(render_html(document)).tags
    folded = {f"#{attributes['id']}" for tag, attributes in tags if tag == "details" and "open" not in attributes}
    assert {link.get("href") for link in sheet.iterfind(".//{*}a")} == folded
    assert folded <= {attributes.get("href") for tag, attributes in tags if tag == "a"}
    assert "b" not in {tag for tag, _ in tags}


def test_the_river_is_drawn_on_its_own_side(document):
    _strip, south = drawings(document)
    _strip, north = drawings(screening_document(along_two_sections("left")))
    assert min(heights(south, "#3f8fc4")) > max(heights(south, "#b9c2cc"))
    assert max(heights(north, "#3f8fc4")) < min(heights(north, "#b9c2cc"))


def test_the_strip_puts_a_vb_at_its_kilometre(document):
    strip, _sheet = drawings(document)
    [tick] = [float(text.get("x")) for text in strip.iterfind(".//{*}text") if text.text == "0.8"]
    [vb] = [path.get("d") for path in strip.iterfind(".//{*}path") if path.get("stroke") == "#a3320b"]
    assert float(vb[1:].split()[0]) == pytest.approx(tick, abs=0.2)


@pytest.mark.parametrize(
    ("pipes", "drawn"),
    [
        ([line((0, 900), (100, 900))], 0),  # far from the dike
        ([None, None], 0),
        ([None, line((100, 50), (100.01, 50))], 2),
        ([line((-9000, 60), (9000, 60)), line((1200, 30), (1210, 30))], 2),
    ],
)
def test_odd_lines_still_give_a_report(pipes, drawn):
    ring = line((1100, 0), (1300, 0), (1300, -200), (1100, 0))
    in_two = shapely.MultiLineString([line((0, 0), (400, 0)), line((400, 0), (1000, 0))])
    dikes = pd.DataFrame({"dike": ["a", "b"], "geometry": [in_two, ring], **DIKE})
    kind = {"medium": "gas", "diameter_mm": 63, "pressure_bar": 0.1}
    document = screening_document(screen(pd.DataFrame({"geometry": pipes, **kind}), dikes))
    assert len(drawings(document)) == drawn
    assert render_pdf(document).startswith(b"%PDF")


def test_of_too_many_sheets_those_with_vb_stay():
    lines = np.array([line((x, 0), (x + 100, 0)) for x in (0, 10_000, 20_000)])
    [frame], are_all = sheets(lines, np.array([False, True, False]), most=1)
    assert not are_all
    assert frame.west_m < X + 10_000 < frame.east_m


def test_the_example_is_short_names_its_files_and_maps_every_vb(monkeypatch):
    monkeypatch.setattr(report, "MOST_PIPES", 0)
    monkeypatch.setattr(report, "MOST_CARDS", 1)  # the PDF has none, and they take most of the time
    names = ("pipe_lines.geojson", "dikes.csv", "dike_lines.geojson")
    screening = dijkfilter.screen(EXAMPLE / names[0], EXAMPLE / names[1], dike_lines=EXAMPLE / names[2])
    document = screening_document(screening, "nl")
    pages = PdfReader(io.BytesIO(render_pdf(document))).pages
    assert len(pages) <= 20
    first_page = " ".join(pages[0].extract_text().split())
    assert all(words in first_page for words in (*names, f"{len(screening)} strekkingen", "Vervolgstap"))
    on_map = {text.text for drawing in drawings(document) for text in drawing.iterfind(".//{*}text")}
    vb = screening.by_pipe().query("priority > 0")
    assert {f"{priority} · {name}" for priority, name in zip(vb["priority"], vb["pipe"], strict=True)} <= on_map
