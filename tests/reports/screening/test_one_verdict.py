"""All that one run writes gives each pipe the same verdict, on the made-up dike of the manual."""

import io
import json
import re
from pathlib import Path

import pandas as pd
import pyogrio
import pytest
import shapely

import dijkfilter
from dijkfilter.analysis.findings import PipeAnalysis
from dijkfilter.reports import screening_files
from dijkfilter.reports.analysis.earlier_files import earlier_files_warning
from dijkfilter.rules import load_rules

MANUAL = Path(__file__).parents[3] / "docs" / "input" / "own-dikes.md"
DIKE = {"norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay"}
KIND = {"medium": "water", "material": "pe", "diameter_mm": 100, "pressure_bar": 4}
# These trees are wrong on purpose: they clear what lies in the crest, and nothing else.
RULES = """\
format_version: 1
name: contrary
settings: {}
ranges: {gas: {}, water: {}}
trees:
  near: {medium: water, positions: [4], rule: FV}
  far: {medium: water, positions: [1, 2, 3, 5, 6, 7, 8, 9], rule: VB}
"""
# Each pipe's place along the dike and its offset, its verdict by the trees, and its final one.
PIPES = {
    "overruled": (100, 3, "FV", "VB"),
    "own": (100, 140, "VB", "FV"),
    "subsoils": (1100, 140, "VB", "FV"),
    "trees": (1100, 3, "FV", "FV"),
    "unsafe": (1100, -3, "VB", "VB"),
}
FINAL = {name: final for name, (*_, final) in PIPES.items()}
ANALYSED = {name: final for name, final in FINAL.items() if name != "trees"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    (folder / "mine.yaml").write_text(re.findall(r"```yaml\n(.*?)```", MANUAL.read_text("utf-8"), re.S)[1])
    (folder / "rules.yaml").write_text(RULES)
    return folder


@pytest.fixture(scope="module")
def screening(folder):
    starts = {"mine": 0, "other": 1000}
    dikes = [
        DIKE | {"dike": name, "geometry": shapely.LineString([(x, 0), (x + 1000, 0)])} for name, x in starts.items()
    ]
    pipes = [
        KIND | {"id": name, "geometry": shapely.LineString([(x, -offset), (x + 100, -offset)])}
        for name, (x, offset, *_) in PIPES.items()
    ]
    options = {"analyse": True, "profiles": folder / "mine.yaml", "subsoils": 1, "workers": 1}
    options |= {"river_side": "left", "reference_line": "outer_crest", "rules": load_rules(folder / "rules.yaml")}
    return dijkfilter.screen(pd.DataFrame(pipes), pd.DataFrame(dikes), **options)


@pytest.fixture(scope="module")
def files(screening):
    return screening_files(screening)


def by_id(table, column, key="id"):
    return dict(zip(table[key], table[column], strict=True))


def in_table_rows(page):
    """The last verdict in each row of a page's tables that names one of the pipes."""
    found = set()
    for row in re.findall(r"<tr.*?</tr>", page.decode(), re.S):
        cells = [text.strip() for text in re.findall(r">([^<]+)<", row)]
        names, verdicts = [cell for cell in cells if cell in PIPES], [cell for cell in cells if cell in ("FV", "VB")]
        found |= {(names[0], verdicts[-1])} if names and verdicts else set()
    return found


def test_the_tables_and_the_map_layer_agree(screening, files, tmp_path):
    assert {pipe.id: pipe.final_verdict for pipe in screening} == FINAL
    by_trees = {name: verdict for name, (_, _, verdict, _) in PIPES.items()}
    table = pd.read_csv(io.BytesIO(files["verdicts.csv"]))
    assert (by_id(table, "final_verdict"), by_id(table, "verdict")) == (FINAL, by_trees)

    book = pd.read_excel(io.BytesIO(files["verdicts.xlsx"]), None, engine="calamine")
    assert by_id(book["by pipe"], "Verdict", key="Pipe") == FINAL
    (tmp_path / "verdicts.gpkg").write_bytes(files["verdicts.gpkg"])
    about, _, _, fields = pyogrio.raw.read(tmp_path / "verdicts.gpkg", layer="verdicts")
    for shown in (book["verdicts"], dict(zip(about["fields"], fields, strict=True))):
        assert by_id(shown, "verdict") == by_id(shown, "final_verdict") == FINAL
        assert ANALYSED.items() <= by_id(shown, "analysis_verdict").items()
        assert by_id(shown, "tree_verdict") == by_trees


def test_the_report_agrees(files):
    assert in_table_rows(files["report.html"]) == set(FINAL.items())


def test_the_analysis_agrees(files, read_pdf):
    assert by_id(pd.read_csv(io.BytesIO(files["analysis.csv"])), "final_verdict") == ANALYSED
    assert in_table_rows(files["analysis.html"]) == set(ANALYSED.items())
    text = read_pdf(files["analysis.pdf"])
    assert "FVfor2andVBfor2" in text and "indicative" not in text


def test_the_workbook_does_not_give_back_an_fv_that_an_own_profile_took_away(screening, files, tmp_path):
    (tmp_path / "verdicts.xlsx").write_bytes(files["verdicts.xlsx"])
    second = dijkfilter.screen(tmp_path / "verdicts.xlsx", rules=screening.rules)
    assert (second["overruled"].verdict, second["overruled"].reason) == ("VB", "missing_input")
    assert "own profile did not clear" in second["overruled"].explanation[0].en


@pytest.mark.parametrize(("dike", "mark"), [("other", "VB*"), ("mine", "VB!")])
def test_a_low_p_f_that_does_not_clear_is_never_shown_as_fv(run, folder, tmp_path, monkeypatch, dike, mark):
    if dike == "mine":  # as if it fell short where the pipe lies
        monkeypatch.setattr(PipeAnalysis, "clears", False)
    pd.DataFrame([KIND | DIKE | {"id": "own", "dike": dike, "offset_m": 140}]).to_csv(tmp_path / "in.csv", index=False)
    words = ("analyse", tmp_path / "in.csv", "--profiles", folder / "mine.yaml", "--workers", "1")
    printed = run(*words, "--out", tmp_path).stdout
    assert mark in printed and "FV (negligible flood risk): 0." in printed
    assert in_table_rows((tmp_path / "analysis.html").read_bytes()) == {("own", "VB")}
    [pipe] = json.loads(run(*words, "--format", "json").stdout)["pipes"]
    assert (pipe["verdict"], pipe["final_verdict"]) == ("FV", "VB")


def test_results_of_an_earlier_run_are_warned_of(tmp_path):
    for name in ("report.pdf", "analysis.pdf", "notes.pdf"):
        (tmp_path / name).touch()
    [warning] = earlier_files_warning(tmp_path, [tmp_path / "report.pdf"])
    assert "other verdicts: analysis.pdf." in warning.en
    assert earlier_files_warning(tmp_path, [tmp_path / "report.pdf", tmp_path / "analysis.pdf"]) == []
