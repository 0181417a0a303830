"""The memo on one made-up pipe."""

import html
import io

import pandas as pd
import pytest
import shapely
from pypdf import PdfReader

import dijkfilter
from dijkfilter.reports import Cover, memo_files, screening_files

DIKE = {"dike": "A", "norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 6, "berm_width_m": 0}
DIKE |= {"dike_height_m": 4, "inner_slope": 3.5, "outer_slope": 3.5, "core": "clay", "ditch_depth_m": 0}
KIND = {"id": "w1", "medium": "water", "material": "pvc", "diameter_mm": 110, "pressure_bar": 4}
PIPE = KIND | DIKE | {"offset_m": 70}
FROM_30_M = "{if: toe_distance_m >= 30, then: FV, else: VB}"  # the toes are at -14 and 20 m


@pytest.fixture
def memo(rules_with):
    def make(rule=FROM_30_M, language="en", cover=None, **cells):
        screening = dijkfilter.screen(pd.DataFrame([PIPE | cells]), rules=rules_with(rule))
        return memo_files(screening, language=language, cover=cover)

    return make


def words(files):
    return html.unescape(files["memo.html"].decode())


def pages(pdf):
    return len(PdfReader(io.BytesIO(pdf)).pages)


def test_it_has_the_verdict_the_corridor_and_the_conditions(memo):
    said = words(memo(offset_m=-60))
    assert "cleared by: decision tree" in said
    assert "-150.00 to -44.00; 50.00 to 150.00" in said
    assert "does not count on its foreland" in said
    assert "meets its norm" in said
    assert "Next step" not in said


def test_a_vb_has_a_next_step(memo):
    assert "Next step" in words(memo(offset_m=25))


@pytest.mark.parametrize("cells", [{"crossing": "yes"}, {"Opmerking": "gestuurde boring"}, {"diameter_mm": None}])
def test_a_pipe_in_doubt_gets_no_corridor(memo, cells):
    assert "No corridor is given" in words(memo(**cells))


@pytest.mark.parametrize("cells", [{"leak_rate_per_m_year": 5e-4}, {"year_laid": "ca. 1965"}, {"least_depth_m": 0.2}])
def test_the_corridor_does_not_allow_what_the_pipe_itself_fails_on(memo, cells):
    rule = "{if: leak_rate_per_m_year < 0.0001, then: FV, else: VB}"
    assert "such a pipe is FV at" in words(memo(rule))
    assert "such a pipe is FV at" not in words(memo(rule, **cells))


@pytest.mark.parametrize("language", ["en", "nl"])
def test_long_names_and_many_remarks_still_fit_on_two_pages(memo, language):
    long = "<b>Wide W</b> " * 80
    unread = {f"column {number} {long[:40]}": "x" for number in range(40)}
    blanks = {"material": None, "core": None, "ditch_depth_m": None, "norm_years": 1000, "offset_m": -60}
    files = memo(language=language, cover=Cover(long, long, long), id=long, dike=long, **unread, **blanks)
    assert pages(files["memo.pdf"]) <= 2
    assert b"<b>Wide" not in files["memo.html"]


def test_a_line_is_one_pipe_and_its_worst_stretch_speaks(rules_with):
    dikes = pd.DataFrame([DIKE | {"geometry": shapely.LineString([(0, 0), (1000, 0)])}])
    pipes = pd.DataFrame([KIND | {"geometry": shapely.LineString([(100, -35), (600, -80)])}])
    options = {"river_side": "left", "reference_line": "outer_crest"}
    screening = dijkfilter.screen(
        pipes, dikes, rules=rules_with("{if: toe_distance_m >= 24, then: FV, else: VB}"), **options
    )
    assert sorted(screening.verdicts["verdict"]) == ["FV", "VB"]
    said = words(memo_files(screening, "w1"))
    assert "This pipe has 2 stretches" in said
    assert "Next step" in said
    assert pages(screening_files(screening)["report.pdf"]) <= 2


def test_the_command_writes_it_and_refuses_an_unknown_pipe(run, tmp_path):
    pd.DataFrame([PIPE, PIPE | {"id": "w2"}]).to_csv(tmp_path / "pipes.csv", index=False)
    refused = run("screen", tmp_path / "pipes.csv", "--memo", "w3", "--out", tmp_path / "out")
    assert (refused.exit_code, "w1, w2" in refused.stderr, (tmp_path / "out").exists()) == (2, True, False)
    assert run("screen", tmp_path / "pipes.csv", "--memo", "w2", "--out", tmp_path / "out").exit_code == 0
    assert "w2" in PdfReader(tmp_path / "out" / "memo.pdf").pages[0].extract_text()
