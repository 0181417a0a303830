"""Ways in which a network operator's file can speak against a pipe. All are made up.

The rules clear every pipe that reaches a tree, so each VB comes from a check.
"""

import pandas as pd
import pytest
import shapely
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.datasets import read_dikes, read_pipes
from dijkfilter.decision import screen

PIPE = {"id": "p", "medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 0.1, "offset_m": 60}
DIKE = {"norm_years": 3000, "crest_width_m": 7, "cover_layer_m": 4, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay"}

AGAINST = {
    "depth": [
        {"Diepteligging t.o.v. NAP": "-8,40"},
        {"DEKKING_CM": 450},
        {"Dekking begin": "1,0", "Dekking eind": "4,5"},
        {"Gronddekking (m)": "1,0", "Max. diepte (m -mv)": "7"},
        {"B.O.B.": "-3,2"},
        {"Bovenkant buis (m NAP)": "-2", "Maaiveld (m NAP)": "3,5"},
        {"Diepte (cm -mv)": "onbekend"},
        {"Opmerking": "ligt ca. 6 m onder maaiveld"},
        {"Minimale dekking (m)": "0,3", "Maximale dekking (m)": "1,1"},
        {"Z_hart": "-11.2"},
        {"Ligging t.o.v. maaiveld": -7},
        {"Dekking": 1, "Hoogte bovenkant leiding": "-9,5"},
        {"Dekking": 1, "Opmerking": "gestuurde boring tot -14"},
        {"Dekking begin (cm)": 100, "Dekking eind (cm)": "onbekend"},
    ],
    "scope": [
        {"Ligging t.o.v. kering": "haaks"},
        {"KRUISING_JN": "J"},
        {"Kruist waterkering (j/n)": "j"},
        {"Type tracé": "dijkkruising"},
        {"Gassoort": "H2"},
        {"Getransporteerde stof": "CO2"},
        {"Type kering": "regionale kering"},
        {"Dijktraject": "Traject 13-4"},
        {"Watersysteem": "IJsselmeer"},
        {"Voldoet aan norm": "nee"},
        {"Kruising met kering": "niet parallel"},
        {"Opmerking": "onder de Waalbandijk door"},
        {"Primair": "nee"},
        {"Voorlandlengte": 80, "offset_m": -45},
        *({"Gassoort": gas} for gas in ("propaangas", "cokesovengas", "H₂-gas", "menggas")),
    ],
    "guard": [
        {"Uitvoering": "HDD"},
        {"Sleufloos": "ja"},
        {"Objecttype": "Zinker"},
        {"Techniek": "raketboring"},
        {"Buitendijks": "ja"},
        {"Zijde t.o.v. dijk": "uiterwaard"},
        {"Omschrijving": "leiding gaat door de dijk"},
        {"Bijzonderheden": "omgebouwd naar waterstof"},
        {"is_parallel": "N"},
        {"Aanlegwijze": "?"},
        {"Boornummer": "B-2019-044"},
        {"Open sleuf": "nee"},
        {"Opm": "ligt in binnentalud"},
        {"Opmerking netbeheerder": "waterstof"},
        {"Plaats t.o.v. dijk": "kruisend"},
        *({"Aanlegmethode": way} for way in ("Open front techniek", "zonder sleuf", "open sleuf + slootboring")),
        *({"Opm": text} for text in ("dijkboring", "slootzinker", "Nanodrill", "vuilwaterpersleiding", "drukriool")),
    ],
}
HARMLESS = [
    {"Straat": "Zeedijk", "Plaats": "Diepenveen"},
    {"Opmerking": "geen boring, niet kruisend"},
    {"Aanlegmethode": "open sleuf"},
    {"Aanlegmethode": "gestuurde boring", "Diepte (m-mv)": "1,1"},
    {"Kruisend": "nee", "Wegkruising": "nee"},
    {"Product": "aardgas", "Productiejaar": 1990},
    {"Binnendijks": "ja"},
    {"Diepte": 1.0, "Dekking volgens revisie": 1.0},
    {"Z": 0, "Geschikt voor waterstof": "ja"},
    {"Dekking begin": "1,0", "Dekking eind (cm)": 110},
    {"Methode": "GPS", "Uitvoering": "trekvast", "Opm": "aanboring; zie grondboring 3"},
    {"Slootdiepte (m)": 1.5, "ditch_depth_m": 1.5},
    {"Dwarsprofiel": "DP 12", "Wanddikte": 6.6, "Bekleding": "polyetheen"},
    {"Bovenkant buis (m NAP)": "2,5", "Maaiveld (m NAP)": "3,5"},
    {"Trajectory": "38-1", "Type kering": "primaire rivierdijk"},
]


@pytest.fixture(scope="module")
def judge(rules_with):
    rules = rules_with()
    return lambda cells, dikes=None: screen(
        pd.DataFrame([PIPE | ({} if dikes is not None else DIKE) | cells]), dikes, rules=rules
    )


@pytest.mark.parametrize("cells", [cells for many in AGAINST.values() for cells in many], ids=str)
def test_what_a_row_says_against_its_pipe_keeps_it_vb(judge, cells):
    assert judge(cells)[0].verdict == "VB"


@pytest.mark.parametrize("cells", HARMLESS, ids=str)
def test_the_guard_does_not_cry_wolf(judge, cells):
    assert judge(cells)[0].verdict == "FV"


def _merged_crossing(sheet, book):
    sheet.write(0, 20, "Soort tracé")
    sheet.merge_range(1, 20, 2, 20, "dijkkruising")


def _unit_in_format(sheet, book):
    sheet.write(0, 20, "Dekking")
    sheet.write_column(1, 20, [1, 1], book.add_format({"num_format": '0.0" m NAP"'}))


def _lookup_error(sheet, book):
    sheet.write(0, 20, "Aanlegmethode")
    for row in (1, 2):
        sheet.write_formula(row, 20, "=VLOOKUP(1,A1:A2,1)", None, "#N/A")


def _never_computed(sheet, book):
    sheet.write(0, 20, "Kruisend")
    for row in (1, 2):
        sheet.write_formula(row, 20, "=1=1")


def _note(sheet, book):
    for row in (1, 2):
        sheet.write_comment(row, 0, "Let op: gestuurde boring")


def _hidden_column(sheet, book):
    sheet.write_column(0, 20, ["Diepte (m)", 8, 8])
    sheet.set_column(20, 20, None, None, {"hidden": True})


@pytest.mark.parametrize(
    "layout", [None, _merged_crossing, _unit_in_format, _lookup_error, _never_computed, _note, _hidden_column]
)
def test_what_a_workbook_shows_keeps_its_pipes_vb(rules_with, tmp_path, layout):
    with xlsxwriter.Workbook(tmp_path / "pipes.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([list(PIPE | DIKE), *[list((PIPE | DIKE).values())] * 2]):
            sheet.write_row(number, 0, row)
        if layout:
            layout(sheet, book)
    verdicts = screen(read_pipes(tmp_path / "pipes.xlsx"), rules=rules_with()).verdicts["verdict"]
    assert verdicts.tolist() == ["VB" if layout else "FV"] * 2


@pytest.mark.parametrize(("title", "verdict"), [("Overzicht dijkkruisingen", "VB"), ("Overzicht leidingen", "FV")])
def test_a_title_holds_for_every_row(rules_with, tmp_path, title, verdict):
    (tmp_path / "pipes.csv").write_text(f"{title}\n{pd.DataFrame([PIPE | DIKE]).to_csv(index=False)}")
    assert screen(read_pipes(tmp_path / "pipes.csv"), rules=rules_with())[0].verdict == verdict
    assert screen(read_pipes(tmp_path / "pipes.csv", ignore=["table_title"]), rules=rules_with())[0].verdict == "FV"


def test_only_the_rows_in_doubt_are_held_back_and_the_option_is_named(rules_with, tmp_path):
    rows = [PIPE | DIKE | {"Opmerking": text, "Kleur": "geel"} for text in ("in de berm", "gestuurde boring")]
    pd.DataFrame(rows).to_csv(tmp_path / "pipes.csv", index=False)
    found = screen(read_pipes(tmp_path / "pipes.csv"), rules=rules_with())
    assert [(pipe.verdict, pipe.look_up, pipe.suggestions) for pipe in found] == [
        ("FV", (), ()),
        ("VB", ("depth_m",), ()),
    ]
    assert '--ignore-column "Opmerking"' in found[1].explanation[0].en
    assert [(one.column, one.rows_in_doubt) for one in found.unused_columns] == [("Opmerking", 1), ("Kleur", 0)]
    settled = screen(read_pipes(tmp_path / "pipes.csv", ignore=["opmerking"]), rules=rules_with())
    assert settled.verdicts["verdict"].tolist() == ["FV", "FV"]
    assert [one.column for one in settled.unused_columns if one.ignored] == ["Opmerking"]


@pytest.mark.parametrize("cells", [{"Categorie": "boezemkade"}, {"Oordeel": "voldoet niet"}, {"meets_norm": "?"}])
def test_a_dike_table_can_speak_against_its_pipes(judge, tmp_path, cells):
    pd.DataFrame([DIKE | {"dike": "A"} | cells, DIKE | {"dike": "B"}]).to_csv(tmp_path / "dikes.csv", index=False)
    dikes = read_dikes(tmp_path / "dikes.csv")
    assert [judge({"dike": name}, dikes)[0].verdict for name in "AB"] == ["VB", "FV"]


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"water_system": "zee"}, "out_of_scope"),
        ({"water_system": "regional", "trajectory": "38-1"}, "out_of_scope"),
        ({"dike": "13-4/02"}, "out_of_scope"),
        ({"water_system": "onbekend"}, "missing_input"),
        ({"water_system": "onbekend", "trajectory": "38-1"}, "tree"),
        ({"water_system": "river", "trajectory": "14-3"}, "tree"),
        ({"meets_norm": "no"}, "out_of_scope"),
        ({"meets_norm": "ja"}, "tree"),
    ],
)
def test_the_dike_must_be_a_river_dike_that_meets_its_norm(judge, cells, reason):
    pipe = judge(cells)[0]
    assert (pipe.reason, pipe.suggestions) == (reason, ())


@given(st.text(max_size=30), st.text(max_size=30), st.sampled_from([3.0, 60.0]))
def test_an_added_column_is_listed_and_never_wins_an_fv(judge, header, cell, depth_m):
    header = f"eigen {header}"
    found = judge({"depth_m": depth_m, header: cell})
    assert found[0].verdict == "VB"
    assert [one.column for one in found.unused_columns] == [header]


def on_map(rules, *lines, dike=None, **columns):
    """Along a dike on y = 0 whose land lies to the south."""
    pipes = pd.DataFrame([PIPE] * len(lines)).drop(columns="offset_m").assign(id=list("abcdef")[: len(lines)])
    dikes = pd.DataFrame([DIKE | {"dike": "A", "river_side": "left", "reference_line": "outer_crest"}])
    line = shapely.LineString([(0, 0), (1000, 0)])
    pipes = pipes.assign(geometry=[shapely.from_wkt(text) for text in lines], **columns)
    if dike:
        return screen(pipes, dikes, dike_lines=pd.DataFrame([{"dike": "A", "geometry": line} | dike]), rules=rules)
    return screen(pipes, dikes.assign(geometry=[line]), rules=rules)


@pytest.mark.parametrize(
    ("z", "columns", "verdict"),
    [
        ((0, 0), {}, "FV"),
        ((-9999, -9999), {}, "FV"),
        ((3.1, 3.4), {}, "FV"),
        ((3, -4), {}, "VB"),
        ((-6, -6), {}, "VB"),
        ((3, -4), {"depth_m": 1}, "VB"),
        ((-2.3, -2.3), {"depth_m": 1}, "FV"),
        ((-12, -12), {"depth_m": 1}, "VB"),
        ((-2.3, -2), {"ground_level_m_nap": -1.2}, "FV"),
        ((3, 3), {"ground_level_m_nap": 9}, "VB"),
    ],
)
def test_the_z_of_a_line(rules_with, z, columns, verdict):
    found = on_map(rules_with(), f"LINESTRING Z (100 -60 {z[0]}, 200 -60 {z[1]})", **columns)
    assert found.verdicts["verdict"].tolist() == [verdict]


def test_the_level_part_of_a_bore_lies_as_deep_as_its_dive(rules_with):
    lines = "LINESTRING Z (100 -60 10, 150 -60 2)", "LINESTRING Z (150 -60 2, 250 -60 2)"
    found = on_map(rules_with(), *lines, "LINESTRING Z (300 -60 2, 400 -60 2)")
    assert {pipe.id: pipe.verdict for pipe in found} == {"a": "VB", "c": "FV"}
    assert found.as_dict()["pipes"][0]["fragments"] == "a b"


@pytest.mark.parametrize(
    "columns",
    [{"Opmerking": ["", "gestuurde boring"]}, {"crossing": ["", "?"]}, {"Ligging": ["", "kruisend"]}, {"HDD": [0, 1]}],
)
def test_merging_fragments_loses_no_doubt(rules_with, columns):
    found = on_map(rules_with(), "LINESTRING (100 -60, 200 -60)", "LINESTRING (200 -60, 300 -60)", **columns)
    assert {pipe.id: pipe.verdict for pipe in found} == {"a": "FV", "b": "VB"}


def test_a_layer_of_dike_lines_can_speak_against_its_pipes(rules_with):
    found = on_map(rules_with(), "LINESTRING (100 -60, 200 -60)", dike={"soort": "zeewering"})
    assert (found[0].verdict, [one.column for one in found.unused_columns]) == ("VB", ["soort"])


@pytest.mark.parametrize(
    ("lines", "ids", "crosses"),
    [
        (["MULTILINESTRING ((100 -60, 200 -60), (210 -60, 300 -60))"], "a", False),
        (["MULTILINESTRING ((100 -60, 200 -60), (200 60, 300 60))"], "a", True),
        (["MULTILINESTRING ((100 -400, 100 -300), (100 300, 100 400))"], "a", True),
        (["LINESTRING (100 -60, 200 -60)", "LINESTRING (200 60, 300 60)"], "aa", True),
        (["LINESTRING (100 -60, 200 -60)", "LINESTRING (200 60, 300 60)"], "ab", False),
    ],
)
def test_a_gap_that_spans_the_dike_is_a_crossing(rules_with, lines, ids, crosses):
    reasons = on_map(rules_with(), *lines, id=list(ids)).verdicts["reason"]
    assert set(reasons) == {"crossing" if crosses else "tree"}
