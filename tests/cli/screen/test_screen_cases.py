"""Made-up inputs that say something against a pipe, or are hard to read. Each expected value follows from its file."""

import io
import json
from pathlib import Path
from zipfile import ZipFile

import pandas as pd
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from dijkfilter.datasets import read_pipes
from dijkfilter.reports.screening.blank_workbook import blank_workbook

CASES = Path(__file__).parents[2] / "cases" / "screen"


@pytest.fixture
def told(run):
    def told(*words, status=0):
        result = run(*words, "--format", "json")
        assert result.exit_code == status, result.stderr
        return json.loads(result.stdout)

    return told


@pytest.fixture
def screened(told):
    def screened(name, *options):
        if name.endswith((".xml", ".zip", ".geojson", ".dxf")):
            options += ("--dikes", CASES / "dike_line.geojson")
        elif name.startswith(("col_", "f32")):
            options += ("--dikes", CASES / "dike1.csv")
        return told("screen", CASES / name, *options)

    return screened


def outcomes(result):
    return {pipe["id"]: (pipe["verdict"], pipe["reason"]) for pipe in result["pipes"]}


@pytest.mark.parametrize(
    ("name", "reason", "words"),
    [
        ("klic_depth_point_gas.xml", "outside_training", "is 5,"),
        ("col_mv.csv", "outside_training", "is 6,"),
        ("bore_3d.geojson", "missing_input", "13 m under its highest point"),
        ("col_methode.csv", "missing_input", "Give its greatest depth"),
        ("klic_label_bore.xml", "missing_input", "Give its greatest depth"),
        ("klic_depth_dangling.xml", "invalid_input", "depth"),
        ("klic_gap_across.xml", "crossing", "crosses the dike"),
        ("col_kruisend.csv", "crossing", "crosses the dike"),
        ("col_dijkkruising.csv", "crossing", "crosses the dike"),
        ("klic_hydrogen.xml", "out_of_scope", "hydrogen"),
        ("sea.csv", "out_of_scope", "trajectory 13-4"),
        ("formula_no_value.xlsx", "invalid_input", "open the file in Excel and save it"),
        ("shp_cut_mpa.zip", "missing_input", '--column "pressure_bar=bedrijfsdr [bar]"'),
    ],
)
def test_every_pipe_is_vb_for_what_its_file_says(screened, name, reason, words):
    result = screened(name)
    assert set(outcomes(result).values()) == {("VB", reason)}
    assert all(words in pipe["explanation"] for pipe in result["pipes"])


@pytest.mark.parametrize(
    ("name", "depth_m"), [("klic_depth_point_gas.xml", 5), ("klic_depth_network.xml", 2), ("col_mv.csv", 6)]
)
def test_the_depth_is_listed(told, name, depth_m):
    assert [pipe["depth_m"] for pipe in told("pipes", CASES / name)["pipes"]] == [depth_m]


def test_the_named_option_settles_each_doubt(screened):
    assert outcomes(screened("bore_3d.geojson", "--ignore-column", "z")) == {"boring": ("FV", "tree")}
    assert outcomes(screened("col_methode.csv", "--ignore-column", "aanlegmethode")) == {"L1": ("FV", "tree")}
    in_bar, in_mpa = (
        screened("shp_cut_mpa.zip", "--column", f"pressure_bar=bedrijfsdr [{unit}]") for unit in ("bar", "MPa")
    )
    assert (outcomes(in_bar)["p"], outcomes(in_mpa)["p"]) == (("FV", "tree"), ("VB", "out_of_scope"))


def test_a_piece_that_claims_a_third_dimension_is_read_and_crosses(screened):
    pipes = screened("klic_wrong_dimension.xml")["pipes"]
    assert [pipe["length_m"] for pipe in pipes if pipe["reason"] == "crossing"] == [150]


def test_a_piece_that_cannot_be_read_keeps_the_whole_pipe_vb(told, tmp_path):
    text = (CASES / "klic_wrong_dimension.xml").read_text().replace("150200 430050", "150200 NaN")
    for name, content in (("near.xml", text), ("far.xml", text.replace("429900", "429000"))):
        (tmp_path / name).write_text(content)
        result = told("screen", tmp_path / name, "--dikes", CASES / "dike_line.geojson")
        assert outcomes(result) == {"p": ("VB", "invalid_input")}
        assert (result["pipes"][0]["length_m"], result["far"]["count"]) == (100, 0)


def test_a_piece_outside_the_delivery_is_normal(screened):
    [pipe] = screened("klic_some_missing.xml")["pipes"]
    assert pipe["verdict"] == "FV"
    assert "1 of its 2 line pieces" in " ".join(pipe["assumptions"])


def test_an_arc_is_followed_into_the_slope(screened):
    # The circle through its three points has radius 110 m and centre (150200, 429865): its top is 25 m from the line.
    pipes = screened("klic_arc.xml")["pipes"]
    nearest = min(pipes, key=lambda pipe: pipe["offset_m"])
    assert (nearest["verdict"], nearest["position"]) == ("VB", 4)
    assert nearest["offset_m"] == pytest.approx(25, abs=0.02)
    assert sum(pipe["length_m"] for pipe in pipes) == pytest.approx(110 * 2.0944, abs=0.05)  # 120 degrees


def test_an_error_is_not_a_blank(screened):
    found = outcomes(screened("error_cells.xlsx"))
    del found["true_rate"]
    assert list(found.values()) == [("VB", "invalid_input")] * 4


def test_unknown_is_not_a_blank(screened):
    assert outcomes(screened("crossing_unknown.csv")) == {
        "q": ("VB", "missing_input"),
        "onb": ("VB", "missing_input"),
        "nb": ("VB", "invalid_input"),
    }


def test_a_merged_cell_holds_for_each_of_its_rows(screened):
    found = outcomes(screened("merged_cells.xlsx"))
    assert found["deep1"] == found["deep2"] == ("VB", "outside_training")
    assert found["cross1"] == found["cross2"] == ("VB", "crossing")


def test_a_unit_that_excel_shows_counts(screened):
    in_mpa, in_cm = (pipe["explanation"] for pipe in screened("unit_in_format.xlsx")["pipes"])
    assert "has 16 bar" in in_mpa
    assert "is 630 mm" in in_cm


def test_a_visible_sheet_goes_first_and_the_other_is_named(screened):
    result = screened("one_pipe.csv", "--dikes", CASES / "dikes_hidden.xlsx")
    assert result["pipes"][0]["verdict"] == "VB"
    assert [text for text in result["warnings"] if text.endswith("were not read: oud")]


def test_rds_formula_on_bessel_is_rd(screened):
    with ZipFile(CASES / "rd_unnamed.zip") as archive:
        stored = memoryview(archive.read("rd_unnamed.shp")[36:68]).cast("d").tolist()  # the header's bounding box
    assert read_pipes(CASES / "rd_unnamed.zip").loc[1, "geometry"].bounds == tuple(stored)
    assert screened("rd_unnamed.zip")["pipes"][0]["verdict"] == "VB"


def test_a_32_bit_number_gets_the_verdict_of_the_same_number_in_a_csv(screened, told, tmp_path):
    pd.read_parquet(CASES / "f32.parquet").to_csv(tmp_path / "same.csv", index=False)
    assert "5.1e-05" in (tmp_path / "same.csv").read_text()
    assert (
        screened("f32.parquet")["pipes"]
        == told("screen", tmp_path / "same.csv", "--dikes", CASES / "dike1.csv")["pipes"]
    )


def test_only_river_trajectories_are_within_scope(screened):
    found = outcomes(screened("ordinary.csv", "--dikes", CASES / "dikes.csv"))
    other_waters = [name for name in found if name.startswith(("zee", "wad", "duin", "meer"))]
    assert [found[name] for name in other_waters] == [("VB", "out_of_scope")] * 8
    assert found["w100"][1] == "tree"


def test_pipes_far_from_the_dike_are_fv_on_any_cover(screened):
    assert list(outcomes(screened("far.csv")).values()) == [("FV", "tree")] * 6


def test_small_pipes_40_m_behind_the_toe_are_fv_at_each_depth(screened):
    found = outcomes(screened("ordinary.csv", "--dikes", CASES / "dikes.csv"))
    small = ["w-base40", "w-1.5deep40", "w-1.3deep200", "w-0.5deep", "g100mbar-40", "w100", "w200"]
    assert {found[name] for name in small} == {("FV", "tree")}
    assert {found[name][0] for name in ("g40bar-200", "sewer", "sewer2", "cross", "w630-900")} == {"VB"}


def test_the_foreland(screened):
    pipes = {pipe["id"]: pipe for pipe in screened("foreland.csv")["pipes"]}
    assert [name for name, pipe in pipes.items() if pipe["verdict"] == "VB"] == ["counted_on", "cover_unknown"]
    assert [name for name, pipe in pipes.items() if pipe["conditions"]] == ["not_said"]
    assert "foreland" in pipes["not_said"]["conditions"][0]
    assert pipes["cover_unknown"]["look_up"] == ["foreland_cover_m"]


def test_a_loose_norm_warns_of_regional_dikes(screened):
    result = screened("regional.csv")
    assert "Regional dikes are not covered" in result["warnings"][0]
    assert all("regional" in pipe["conditions"][0] for pipe in result["pipes"])


def test_a_survey_with_a_point_a_row_is_read(told):
    assert [dike["dike"] for dike in told("dikes", CASES / "survey_rflnaam.csv")["dikes"]] == ["P1"]


def test_a_drawing_is_read_as_lines_and_must_be_in_rd_new(screened, told, tmp_path):
    [pipe] = screened("drawing.dxf")["pipes"]
    assert (pipe["offset_m"], pipe["length_m"], pipe["reason"]) == (100, 100, "missing_input")
    (tmp_path / "local.dxf").write_text((CASES / "drawing.dxf").read_text().replace("429900", "900"))
    assert "not in RD New" in told("pipes", tmp_path / "local.dxf", status=2)["error"]


def test_a_geodatabase_is_read_zipped_or_as_a_folder(told, tmp_path):
    with ZipFile(CASES / "net.gdb.zip") as archive:
        archive.extractall(tmp_path)
    for path in (CASES / "net.gdb.zip", tmp_path / "g_net.gdb"):
        [pipe] = told("pipes", path)["pipes"]
        assert (pipe["medium"], pipe["diameter_mm"], pipe["length_m"]) == ("water", 110, 100)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("shp_deleted_record.zip", {"id": "p"}),
        ("shp_wrong_cpg.zip", {"straat": "België"}),
        ("shp_utf8_no_cpg.zip", {"id": "België", "diameter_mm": 110}),
    ],
)
def test_a_shapefile_is_read_in_any_encoding(told, name, expected):
    [pipe] = told("pipes", CASES / name)["pipes"]
    assert expected.items() <= pipe.items()


def test_an_error_lists_the_layers_own_fields(told, tmp_path):
    (tmp_path / "pipes.geojson").write_text((CASES / "far200.geojson").read_text().replace('"medium"', '"kind"'))
    error = told("screen", tmp_path / "pipes.geojson", "--dikes", CASES / "dike_line.geojson", status=2)["error"]
    assert error.endswith("id, kind, material, diameter_mm, pressure_bar, geometry")


@pytest.mark.parametrize("language", ["en", "nl"])
def test_the_blank_workbook_filled_in_and_given_once(told, tmp_path, language):
    blank = CalamineWorkbook.from_filelike(io.BytesIO(blank_workbook(language)))
    typed = [["p", "A", "gas", "PE", 110, 0.1, "", -35]], [["A", "38-1", "", 7, 3, 0, "klei", 5, 3, 3]], []
    with xlsxwriter.Workbook(tmp_path / "filled.xlsx") as book:
        for name, rows in zip(blank.sheet_names, typed, strict=True):
            sheet = book.add_worksheet(name)
            for number, row in enumerate(blank.get_sheet_by_name(name).to_python() + rows):
                sheet.write_row(number, 0, row)
    result = told("screen", tmp_path / "filled.xlsx")
    assert [(pipe["verdict"], pipe["position"]) for pipe in result["pipes"]] == [("FV", 1)]
    assert result["warnings"] == []


def test_pipes_that_are_all_far_are_listed_and_reported(screened, run, tmp_path):
    result = screened("far200.geojson", "--out", tmp_path)
    assert (result["pipes"], result["far"]["pipes"]) == ([], [{"id": "far", "length_m": 100}])
    assert "Far from the dike" in (tmp_path / "report.html").read_text(encoding="utf-8")
    printed = run("screen", CASES / "far200.geojson", "--dikes", CASES / "dike_line.geojson", "--analyse").stdout
    assert "not screened: 100 m" in printed


@pytest.mark.parametrize("depth", ["1,0 - 8,5", "#N/A", "-999", "onbekend"])
def test_a_listed_copy_keeps_a_doubtful_depth(told, tmp_path, depth):
    (tmp_path / "in.csv").write_text((CASES / "col_mv.csv").read_text().replace(";6", f";{depth}"))
    told("pipes", tmp_path / "in.csv", "--out", tmp_path)
    assert outcomes(told("screen", tmp_path / "pipes.csv", "--dikes", CASES / "dike1.csv"))["L1"][0] == "VB"


def test_verdicts_that_are_screened_again_keep_a_lost_unit_and_a_title(screened, told, tmp_path):
    screened("shp_cut_mpa.zip", "--out", tmp_path / "unit")
    (tmp_path / "in.csv").write_text("Gestuurde boringen\n" + (CASES / "col_mv.csv").read_text().replace(";6", ";"))
    told("screen", tmp_path / "in.csv", "--dikes", CASES / "dike1.csv", "--out", tmp_path / "title")
    for folder in ("unit", "title"):
        [pipe] = told("screen", tmp_path / folder / "verdicts.csv", "--dikes", CASES / "dike1.csv")["pipes"]
        assert (pipe["verdict"], pipe["explanation"][:9]) == ("VB", "held_back")


def test_choosing_one_depth_column_does_not_silence_the_other(told, tmp_path):
    text = (CASES / "col_mv.csv").read_text().replace("(m-mv)", "(m-mv);Dekking").replace(";6", ";6;1")
    (tmp_path / "in.csv").write_text(text)
    result = told("screen", tmp_path / "in.csv", "--dikes", CASES / "dike1.csv", "--column", "depth_m=Dekking")
    assert outcomes(result) == {"L1": ("VB", "missing_input")}


def test_a_name_to_ignore_that_no_file_has_is_warned_of(screened):
    assert screened("col_mv.csv", "--ignore-column", "Nope")["warnings"] == [
        "--ignore-column: no file has a column 'Nope'"
    ]
