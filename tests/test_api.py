"""The calls at the root. Expected values: what the commands print for the same made-up files."""

import json
import shutil
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import pytest

import dijkfilter
from dijkfilter.datasets.pipes import naming
from dijkfilter.rules import load_rules

CASES = Path(__file__).parent / "cases" / "screen"
RELEASED = Path(__file__).parent / "released"
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 0.1}


def test_the_version_is_that_of_the_package():
    assert dijkfilter.__version__ == version("dijkfilter")
    assert set(dijkfilter.__all__) <= set(dir(dijkfilter))


@pytest.mark.parametrize(("pipes", "dikes"), [("ordinary.csv", "dikes.csv"), ("klic_arc.xml", "dike_line.geojson")])
def test_screen_gives_what_the_command_prints(run, pipes, dikes):
    printed = json.loads(run("screen", CASES / pipes, "--dikes", CASES / dikes, "--format", "json").stdout)
    found = dijkfilter.screen(str(CASES / pipes), dikes=CASES / dikes)
    assert json.loads(json.dumps(found.as_dict()["pipes"])) == printed["pipes"]


def test_a_table_serves_where_a_file_does_and_is_left_as_it_was():
    pipes, dikes = pd.read_csv(CASES / "col_methode.csv", sep=";"), pd.read_csv(CASES / "dike1.csv")
    pipes = pipes.rename(columns={"Diameter (mm)": "D"})
    before = pipes.copy()
    options = {"columns": {"diameter_mm": "D"}, "rules": RELEASED.parents[1] / "rules" / "river_dikes.yaml"}
    assert dijkfilter.screen(pipes, dikes, **options)["L1"].verdict == "VB"
    assert dijkfilter.screen(pipes, dikes, ignore=["Aanlegmethode"], **options)["L1"].verdict == "FV"
    pd.testing.assert_frame_equal(pipes, before)
    assert pipes.attrs == dikes.attrs == {}


def test_a_file_that_cannot_be_used_raises(tmp_path):
    with pytest.raises(dijkfilter.InputError, match=r"absent\.csv: cannot be read"):
        dijkfilter.screen(tmp_path / "absent.csv")


@pytest.mark.parametrize(("pipes", "dikes"), [("col_mv.csv", "dike1.csv"), ("shp_cut_mpa.zip", "dike_line.geojson")])
def test_each_files_headers_are_named_once(monkeypatch, pipes, dikes):
    named, name = [], naming.standard_headers
    monkeypatch.setattr(naming, "standard_headers", lambda table, *rest: named.append(table) or name(table, *rest))
    dijkfilter.screen(CASES / pipes, CASES / dikes).as_dict()
    assert [Path(table.attrs["source"]).name for table in named] == [pipes, dikes]


def test_a_column_that_is_added_after_reading_is_named_too():
    pipes = dijkfilter.datasets.read_pipes(CASES / "col_kruisend.csv").drop(columns="crossing")
    pipes["Diepte (cm)"] = 600
    assert dijkfilter.screen(pipes, CASES / "dike1.csv")[0].inputs["depth_m"] == 6


def test_verdicts_of_a_file_line_up_with_what_pandas_reads_from_it():
    pipes = pd.read_csv(CASES / "foreland.csv")
    verdicts = dijkfilter.screen(CASES / "foreland.csv").verdicts
    assert pipes.assign(screened=verdicts["id"]).eval("id == screened").all()


@pytest.mark.parametrize(
    "cells", [{"depth_m": 9}, {"crossing": True}, {"opmerking": "kruist de dijk"}, {"meets_norm": False}]
)
def test_what_stands_in_a_tables_index_is_read(cells):
    pipes = pd.read_csv(CASES / "foreland.csv").query("id == 'not_said'")
    assert dijkfilter.screen(pipes.set_index("id"))["not_said"].verdict == "FV"
    assert dijkfilter.screen(pipes.assign(**cells).set_index(["id", *cells]))["not_said"].verdict == "VB"


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"rules": {}}, TypeError, "a path or a RuleSet"),
        ({"columns": ["id"]}, TypeError, "must map our names"),
        ({"river_side": "x"}, dijkfilter.InputError, "river_side: .*choose from: left"),
        ({"reference_line": "x"}, dijkfilter.InputError, "reference_line: "),
        ({"within_m": 0}, dijkfilter.InputError, "within_m: 0 is not possible"),
    ],
)
def test_a_wrong_argument_is_named(options, error, words):
    with pytest.raises(error, match=words):
        dijkfilter.screen(CASES / "klic_arc.xml", CASES / "dike_line.geojson", **options)


def test_a_pipe_is_found_by_its_id_only_if_one_row_has_it():
    found = dijkfilter.screen(pd.DataFrame([PIPE | {"id": name, "position": 9} for name in ("a", "7", "b", "b")]))
    assert (found["7"], found["a"]) == (found[1], found[-4])
    assert ("a" in found, "c" in found) == (True, False)
    with pytest.raises(KeyError, match="2 rows have the id 'b'"):
        found["b"]
    with pytest.raises(IndexError, match="give an id as text: '7'"):
        found[7]
    with pytest.raises(KeyError, match="its stretches are"):
        dijkfilter.screen(CASES / "klic_arc.xml", CASES / "dike_line.geojson")["p"]


def test_a_screening_shows_itself_and_users_text_stays_text():
    found = dijkfilter.screen(CASES / "foreland.csv")
    assert repr(found) == "<Screening of 6 pipes: 4 FV, 2 VB>"
    assert repr(found["not_said"]).startswith("<PipeResult 'not_said': FV (tree).")
    assert "Condition on 1 of the FVs" in found._repr_html_()
    odd = dijkfilter.screen(pd.DataFrame([PIPE | {"id": "<script>", "position": "<b>"}]))
    for html in (odd._repr_html_(), odd[0]._repr_html_()):
        assert "&lt;script&gt;" in html
        assert "<script>" not in html
        assert "<b>" not in html


def test_analyse_takes_a_profile_as_a_path(run, tmp_path):
    profile = shutil.copy(RELEASED / "profile.yaml", tmp_path)
    pd.DataFrame([PIPE | {"id": "g", "offset_m": 60}]).to_csv(tmp_path / "pipes.csv", index=False)
    [printed] = json.loads(run("analyse", tmp_path / "pipes.csv", "--profiles", profile, "--format", "json").stdout)[
        "pipes"
    ]
    found = dijkfilter.analyse(tmp_path / "pipes.csv", profiles=profile)
    assert (found["g"].outcome.p_f, found[0].indicative) == (printed["p_f"], False)
    assert repr(found).startswith("<Analysis of 1 pipe: ")
    assert "p_eis" in found._repr_html_()
    assert "STBI" in found["g"]._repr_html_()


def test_validate_takes_a_path_or_a_table():
    by_path = dijkfilter.validate(RELEASED / "cases.parquet", rules=str(RELEASED / "rules.yaml"))
    by_table = dijkfilter.validate(pd.read_parquet(RELEASED / "cases.parquet"), load_rules(RELEASED / "rules.yaml"))
    assert by_path.total == by_table.total
    assert "2,424 unsafe cases" in repr(by_path)
    assert "W9" in by_path._repr_html_()
    with pytest.raises(dijkfilter.InputError, match="is this a case set"):
        dijkfilter.validate(pd.DataFrame([PIPE]))


def test_train_takes_a_table():
    cases = pd.read_parquet(RELEASED / "cases.parquet").query("medium == 'gas' and position == 9")
    trained = dijkfilter.train(cases, holdout=0, name="mine", workers=1)
    assert (trained.rules.name, list(trained.rules.trees)) == ("mine", ["G9"])
    assert repr(trained).startswith("<Training of 'mine'")
    assert "G9" in trained._repr_html_()
