"""Files that are dropped in together, and what the page asks about them."""

import html
import io
import json
import re
import zipfile
from pathlib import Path

import pytest
import shapely
from werkzeug.datastructures import FileStorage

from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.cli.uploads.sorting import Dropped, recognise
from dijkfilter.cli.web import create_app, outcomes
from dijkfilter.cli.web.plain_words import in_plain_words
from dijkfilter.cli.web.river_sides import HEIGHT, side_map, side_name
from dijkfilter.cli.web.sketch import sketch_of
from dijkfilter.datasets.core.text import verbatim

HOME = "http://127.0.0.1:8765"
CASES = Path(__file__).parents[2] / "cases" / "screen"
KLIC, DIKES, LINES = ((EXAMPLE / name).read_bytes() for name in ("klic.xml", "dikes.csv", "dike_lines.geojson"))
WATER = b"id,medium,diameter_mm,pressure_bar,offset_m,crest_width_m,dike_height_m\na,water,63,,40,6,5\n"


def lines_with(*columns):
    layer = json.loads(LINES)
    for feature in layer["features"]:
        feature["properties"] = {name: feature["properties"][name] for name in columns}
    return json.dumps(layer).encode()


def zipped(name):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(name, b"x")
    return packed.getvalue()


@pytest.fixture(scope="module")
def client():
    return create_app(8765).test_client()


@pytest.fixture
def screened(monkeypatch):
    """The screenings that reach the reports, which are not written."""
    screenings = []
    monkeypatch.setattr(outcomes, "screening_files", lambda one, **_: screenings.append(one) or {"report.pdf": b"x"})
    return screenings


def drop(client, files, **typed):
    data = {"files": [(io.BytesIO(content), name) for name, content in files.items()], "ask": "on", **typed}
    response = client.post("/files", base_url=HOME, data=data, headers={"Origin": HOME})
    return html.unescape((client.get(response.location, base_url=HOME) if response.location else response).text)


def asked(page):
    return set(re.findall(r'name="answer-to-(\w+)"', page))


@pytest.mark.parametrize(
    ("suffix", "content", "role"),
    [
        ("xml", KLIC, "pipes"),
        ("csv", (EXAMPLE / "pipes.csv").read_bytes(), "pipes"),
        ("geojson", (EXAMPLE / "pipe_lines.geojson").read_bytes(), "pipes"),
        ("zip", (CASES / "net.gdb.zip").read_bytes(), "pipes"),
        ("csv", DIKES, "dikes"),
        ("geojson", LINES, "dike_lines"),
        ("stix", b"x", "profiles"),
        ("zip", zipped("38-1/a.stix"), "profiles"),
        ("geojson", lines_with("note"), None),
        ("zip", b"no zip", None),
        ("pdf", b"%PDF", None),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else value,
)
def test_a_file_is_known_by_its_content(suffix, content, role):
    assert recognise([FileStorage(io.BytesIO(content), f"a.{suffix}")], {}) == [Dropped(f"a.{suffix}", role)]


def test_side_files_go_with_their_own_shapefile():
    files = [FileStorage(io.BytesIO(DIKES), name) for name in ("a.dbf", "a.csv", "a.shp", "b.shp", "B.SHX")]
    assert [one.name for one in recognise(files, {})] == ["a.shp", "a.csv", "b.shp"]


def test_complete_files_need_no_question_and_the_answers_give_the_same(client, screened):
    assert asked(drop(client, {"c.xml": KLIC, "b.csv": DIKES, "a.geojson": LINES})) == set()
    files = {"c.xml": KLIC, "b.csv": DIKES, "a.geojson": lines_with("dike")}
    assert asked(drop(client, files)) == {"river_side", "reference_line"}
    assert len(screened) == 1
    drop(client, files, **{"answer-to-river_side": "left", "answer-to-reference_line": "outer_crest"})
    drop(client, files, **{"answer-to-river_side": "unknown", "answer-to-reference_line": "unknown"})
    drop(client, files, ask="")  # as a script sends it
    complete, answered, unknown, unasked = (one.verdicts for one in screened)
    assert answered.equals(complete)
    assert unknown.equals(unasked)
    assert not screened[2].layout.sections.land.any()


@pytest.mark.parametrize(("answer", "pressure"), [("known", 3.5), ("unknown", None)])
def test_a_typed_pressure_counts_only_if_it_is_known(client, screened, answer, pressure):
    assert "these pipes stay VB" in drop(client, {"a.csv": WATER})
    drop(client, {"a.csv": WATER}, **{"answer-to-water_pressure": answer, "answer-water_pressure": "3,5"})
    assert screened[0][0].inputs.get("pressure_bar") == pressure


def test_a_bare_line_takes_typed_sizes_and_says_so(client, screened):
    files = {"c.xml": KLIC, "a.geojson": lines_with("dike", "river_side", "reference_line")}
    assert asked(drop(client, files)) == {"dike_sizes"}
    page = drop(client, files, **{"answer-to-dike_sizes": "known", "answer-crest_width_m": "4,5"})
    assert {pipe.inputs["crest_width_m"] for pipe in screened[0]} == {4.5}
    assert page.index("crest width 4,5 m") < page.index('id="pdf"')


def test_a_file_that_is_not_known_is_asked_about_and_never_left_out_in_silence(client, screened):
    files = {"a.csv": WATER, "letter.pdf": b"%PDF"}
    assert "cannot tell" in drop(client, files, water_pressure="3")
    assert screened == []
    drop(client, files, water_pressure="3", **{Dropped("letter.pdf", None).field: "unknown"})
    assert any("letter.pdf was left out" in warning.en for warning in screened[0].warnings())


def test_of_two_files_of_pipes_neither_is_chosen(client, screened):
    files = {"a.csv": WATER, "b.csv": WATER}
    assert drop(client, files).count("cannot tell") == 2
    assert "only one can be used" in drop(client, files, **{Dropped(name, None).field: "pipes" for name in files})
    assert screened == []


def test_the_left_of_a_line_drawn_eastward_is_north():
    eastward, westward = shapely.LineString([(0, 0), (90, 5)]), shapely.LineString([(300, 0), (200, 0)])
    assert [side_name([eastward], side).en for side in ("left", "right")] == ["North of the dike", "South of the dike"]
    assert all(float(y) < HEIGHT / 2 for y in re.findall(r",([\d.]+)", side_map([eastward], "left").river))
    assert side_name([eastward, westward], "left").en == "As on the first map"


@pytest.mark.parametrize(
    ("message", "plain"),
    [
        ("toe_distance_m needs side", "‘distance from the toe’ needs side"),
        ("Not given: crest width (crest_width_m).", "Not given: crest width."),
        ('give --column "depth_m=Dek"', 'give ‘column names’ "soil above the pipe=Dek"'),
        ("offset_m.csv: the header row has: diameter_mm, x", "offset_m.csv: the header row has: diameter_mm, x"),
    ],
)
def test_flags_and_codes_become_labels_but_the_users_names_stay(message, plain):
    assert in_plain_words(verbatim(message)).en == plain


@pytest.mark.parametrize("sizes", [{}, {"crest_width_m": "wide"}, {"crest_width_m": "9", "inner_toe_m": "2"}])
def test_a_guessed_dike_gives_no_distance_to_its_toe(sizes):
    sketch = sketch_of({"offset_m": "30", **sizes})
    assert (sketch.is_guessed, sketch.place.en) == (True, "Offset 30 m.")
