"""The `dikes` command, on made-up files whose dimensions are worked out by hand."""

import json

import pandas as pd
import pytest

SIX_POINTS = """\
,BUT,BUT,BUK,BUK,BIK,BIK,BBL,BBL,EBL,EBL,BIT,BIT
,X,Z,X,Z,X,Z,X,Z,X,Z,X,Z
=a<b>,-14,5,0,9,6,9,18,5.2,28,4.8,33,4
half,-14,5,0,9,,,,,,,,
"""


def listed(run, *words):
    result = run("dikes", *words, "--format", "json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def screened(run, folder, dikes, name):
    (folder / "pipes.csv").write_text(f"dike,medium,diameter_mm,pressure_bar,offset_m\n{name},gas,110,0.1,80\n")
    return json.loads(run("screen", folder / "pipes.csv", "--dikes", dikes, "--format", "json").stdout)["pipes"][0]


def test_a_survey_is_listed_and_drawn(run, tmp_path):
    (tmp_path / "six.csv").write_text(SIX_POINTS)
    found = listed(run, tmp_path / "six.csv", "--out", tmp_path / "out", "--lang", "nl")
    whole, half = found["dikes"]
    assert (whole["crest_width_m"], whole["inner_slope"], whole["norm_years"], whole["remark"]) == (6, 3, None, None)
    assert half["crest_width_m"] is None and "ontbreken: BIK, BIT" in half["remark"] and len(found["warnings"]) == 1
    page = (tmp_path / "out" / "dikes.html").read_text(encoding="utf-8")
    assert page.count(">BUK<") == 2 and "=a&lt;b&gt;" in page
    assert (tmp_path / "out" / "dikes.pdf").read_bytes().startswith(b"%PDF")
    assert "'=a<b>" in (tmp_path / "out" / "dikes.csv").read_text(encoding="utf-8")
    assert "2 cross-sections" in run("dikes", tmp_path / "six.csv").stdout


def test_the_written_table_can_be_screened_once_filled_in(run, tmp_path):
    (tmp_path / "six.csv").write_text(SIX_POINTS.replace("=a<b>", "a"))
    listed(run, tmp_path / "six.csv", "--out", tmp_path)
    table = pd.read_csv(tmp_path / "dikes.csv", dtype=str).assign(norm_years=10_000, cover_layer_m=3)
    table.to_csv(tmp_path / "dikes.csv", index=False)
    pipe = screened(run, tmp_path, tmp_path / "dikes.csv", "a")
    assert (pipe["reason"], pipe["position"], pipe["warnings"]) == ("tree", 9, [])


def test_a_plain_table_is_shown_as_parsed_and_its_faults_are_not_washed_out(run, tmp_path):
    (tmp_path / "d.csv").write_text("dike;trajectory;bovenop;cover_layer_m\na;38-1;4,5;0\n")
    found = listed(run, tmp_path / "d.csv", "--column", "crest_width_m=bovenop", "--out", tmp_path / "out")
    (dike,) = found["dikes"]
    assert (dike["norm_years"], dike["crest_width_m"], dike["cover_layer_m"]) == (30_000, 4.5, None)
    assert "row 2: cover_layer_m" in found["warnings"][0]
    assert screened(run, tmp_path, tmp_path / "out" / "dikes.csv", "a")["reason"] == "invalid_input"


def test_a_layer_gives_lengths(run, tmp_path):
    line = {"type": "LineString", "coordinates": [[155_000, 463_000], [155_300, 463_400]]}
    layer = {
        "type": "FeatureCollection",
        "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::28992"}},
        "features": [{"type": "Feature", "properties": {"dike": "a", "crest_width_m": 4}, "geometry": line}],
    }
    (tmp_path / "d.geojson").write_text(json.dumps(layer))
    (dike,) = listed(run, tmp_path / "d.geojson")["dikes"]
    assert (dike["length_m"], dike["crest_width_m"]) == (500, 4) and "geometry" not in dike


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["--out", "."], "is an input file"), (["--column", "dike"], "ours=theirs"), (["--points", "x.csv"], "itself")],
)
def test_refusals(run, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "dikes.csv").write_text(SIX_POINTS)
    result = run("dikes", "dikes.csv", *words)
    assert result.exit_code == 2 and cause in result.stderr and (tmp_path / "dikes.csv").read_text() == SIX_POINTS
