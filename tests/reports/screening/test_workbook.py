"""The workbook and the map layer as a reader gets them, and as input to a second screening."""

import io
import zipfile
from pathlib import Path

import pandas as pd
import pyogrio
import pytest

import dijkfilter
from dijkfilter.datasets import read_pipes
from dijkfilter.datasets.columns.definitions import CHOICES
from dijkfilter.decision import screen
from dijkfilter.reports.screening.layers import verdict_geopackage
from dijkfilter.reports.screening.table import verdict_columns
from dijkfilter.reports.screening.workbook import verdict_workbook

EXAMPLE = Path(__file__).parents[3] / "datasets" / "example"
RELEASED = "id verdict reason priority tree explanation suggestions path look_up assumptions warnings advice"
RELEASED += " position_used leak_rate_used_per_m_year pdd nen_3651 nen_3651_annex_e conditions diameter_mm"


def workbook(screening, language):
    return verdict_workbook(screening, language, verdict_columns(screening, language))


def sheets(screening, language):
    return pd.read_excel(io.BytesIO(workbook(screening, language)), None, engine="calamine", keep_default_na=False)


@pytest.fixture
def again(tmp_path):
    def run(first, language):
        (tmp_path / "verdicts.xlsx").write_bytes(workbook(first, language))
        return screen(read_pipes(tmp_path / "verdicts.xlsx"), rules=first.rules)

    return run


@pytest.fixture(scope="module")
def on_map():
    lines = EXAMPLE / "dike_lines.geojson"
    return dijkfilter.screen(EXAMPLE / "pipe_lines.geojson", EXAMPLE / "dikes.csv", dike_lines=lines)


def test_in_dutch_it_has_dutch_headers_and_values(screened):
    screening = screened({"material": "steel", "dike": "A"}, {"crossing": "yes"}, {"cover_layer_m": ""})
    table = sheets(screening, "nl")["oordelen"]
    assert list(table)[:6] == ["Leiding", "Dijkvak", "Oordeel", "Prioriteit", "Reden", "Vervolgstap"]
    assert [name for name in table if not name[0].isupper()] == []
    assert table["Reden"].tolist() == [pipe.why.nl for pipe in screening]
    expected = {"Materiaal": "staal", "Kern": "klei", "Getoetste ligging": "8 nabij achterland"}
    assert expected.items() <= table.iloc[0].to_dict().items()
    assert (table["Kruising"][1], table["Op te zoeken"][2]) == ("ja", "Dikte deklaag (m)")
    assert table["NEN 3651"][0] == "niet volledig getoetst"


def test_in_english_it_keeps_the_names_and_codes_that_scripts_read(screened):
    table = sheets(screened({}, {"diameter_mm": ""}), "en")["verdicts"]
    assert list(table)[:6] == ["id", "dike", "verdict", "priority", "why", "next_step"]
    assert set(RELEASED.split()) <= set(table)
    assert table[["verdict", "reason"]].to_numpy().tolist() == [["FV", "tree"], ["VB", "missing_input"]]


@pytest.mark.parametrize("language", ["en", "nl"])
@pytest.mark.parametrize(
    "changes",
    [
        [{name: code} for name, codes in CHOICES.items() for code in codes],
        [{"position": place, "offset_m": ""} for place in (*"123456789", "inner_crest", "binnenkruin")],
        [{"offset_m": "-25,549"}, {"cover_layer_m": "2,5001"}, {"depth_m": "unknown"}, {"laying_method": "HDD"}, {}],
        [{"leak_rate_per_m_year": "1e-6", "pipe_level_m_nap": "2", "ground_level_m_nap": "5", "inner_toe_m": "23"}],
        # A user's column may have one of our Dutch headers, or one that is read as the same column.
        [{"Reden": "gestuurde boring"}, {"Aannames": "kruist de dijk"}, {"Toelichting analyse": "zinker"}, {}],
        [{"Druk (bar)": "0,01", "Kruinbreedte": "20", "Leiding": "x", "Oordeel": "FV", "cover_layer_m": "1"}],
        [{"held_back": "diameter_mm"}, {"why": "drilled"}, {}],
    ],
)
def test_screening_it_again_gives_the_same(screened, again, language, changes):
    first = screened(*changes)
    assert [(pipe.id, pipe.verdict, pipe.reason, pipe.inputs) for pipe in again(first, language)] == [
        (pipe.id, pipe.verdict, pipe.reason, pipe.inputs) for pipe in first
    ]


def test_a_users_own_table_with_a_reason_and_a_next_step_is_still_guarded(screened):
    [pipe] = screened({"Oordeel": "FV", "Reden": "gestuurde boring", "Vervolgstap": "geen"})
    assert pipe.verdict == "VB"


@pytest.mark.parametrize("language", ["en", "nl"])
def test_stretches_come_back_as_stretches_and_no_vb_becomes_fv(on_map, tmp_path, language):
    (tmp_path / "verdicts.xlsx").write_bytes(workbook(on_map, language))
    second = dijkfilter.screen(tmp_path / "verdicts.xlsx", EXAMPLE / "dikes.csv")
    assert second.is_fv.tolist() == on_map.is_fv.tolist()
    assert {"offset_from_m", "fragments"} <= set(second.table.given)


def test_pipes_on_a_map_get_a_sheet_by_pipe_with_the_most_urgent_first(on_map):
    book = sheets(on_map, "nl")
    pipes, stretches = book["per leiding"], book["oordelen"]
    vb = pipes[pipes["Oordeel"] == "VB"]
    assert vb["Prioriteit"].tolist() == list(range(1, len(vb) + 1)) and vb["Vervolgstap"].all()
    assert pipes["Strekkingen"].sum() == len(stretches) > len(pipes)
    vb_m = stretches.loc[stretches["Oordeel"] == "VB", "Lengte (m)"].sum()
    assert pipes["Waarvan VB (m)"].sum() == pytest.approx(vb_m)


def test_a_users_text_is_no_formula_in_dutch_either(screened):
    content = workbook(screened({"id": "=1+1", "dike": "=A1"}), "nl")
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")


def test_the_layer_gives_the_reason_and_dutch_names_for_its_fields(on_map, tmp_path):
    path = tmp_path / "verdicts.gpkg"
    path.write_bytes(verdict_geopackage(on_map, "nl", verdict_columns(on_map, "nl")))
    about, _, _, fields = pyogrio.raw.read(path, layer="verdicts")
    assert list(about["fields"][:6]) == ["id", "dike", "verdict", "priority", "why", "next_step"]
    assert list(fields[4]) == [why.nl for why in on_map.whys()]
    assert b'field="next_step" name="Vervolgstap"' in path.read_bytes()
