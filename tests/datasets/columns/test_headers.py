"""Expected values follow from the definitions of the units."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.columns.definitions import COLUMN_LABELS
from dijkfilter.datasets.columns.header_names import SYNONYMS, meaning_of, words_for
from dijkfilter.datasets.columns.headers import parse_mapping, standard_headers
from dijkfilter.datasets.mains.breaks import BREAK_HEADERS
from dijkfilter.datasets.mains.inventory import INVENTORY_HEADERS
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.datasets.tables.read import read_table
from dijkfilter.datasets.values.units import unit_of

PIPE = {"medium": "gas", "position": 9}


def standard(columns, mapping=None):
    return standard_headers(pd.DataFrame(columns), COLUMN_LABELS, mapping)


@pytest.mark.parametrize(
    ("header", "cell", "column", "meant"),
    [
        ("Druk (bar)", 4, "pressure_bar", 4),
        ("Druk [mbar]", 100, "pressure_bar", 0.1),
        ("Druk [mbar]", "8.000", "pressure_bar", 8),
        ("Druk [mbar]", "4 bar", "pressure_bar", 4),
        ("Werkdruk in kPa", "400", "pressure_bar", 4),
        ("Druk (bar(g))", 4, "pressure_bar", 4),
        ("Diameter (cm)", "12,5", "diameter_mm", 125),
        ("Diameter (cm)", "DN100", "diameter_mm", 100),
        ("Diameter\n(uitwendig) [m]", 0.11, "diameter_mm", 110),
        ("diameter_m", 0.315, "diameter_mm", 315),
        ("diameter_m", 32, "diameter_mm", 32),
        ("Lengte (km)", "1,250", "length_m", 1250),
        ("depth_cm", 110, "depth_m", 1.1),
        ("Lekfrequentie (per km per jaar)", 0.05, "leak_rate_per_m_year", 5e-5),
        ("Norm (1/jaar)", "1/3000", "norm_years", "1/3000"),
        ("Ligging (1-9)", 4, "position", 4),
        ("vaknaam", "A", "dike", "A"),
    ],
)
def test_a_header_gives_column_and_unit(header, cell, column, meant):
    assert standard({header: [cell]}).to_dict("list") == {column: [meant]}


# A word such as "leidingnummer" means `id` among pipes and `pipe_id` among breaks, so each table is tried apart.
@pytest.mark.parametrize(
    "known",
    [INVENTORY_HEADERS, BREAK_HEADERS, [*COLUMN_LABELS, *sorted(set(SYNONYMS) - {*INVENTORY_HEADERS, *BREAK_HEADERS})]],
    ids=["mains", "breaks", "pipes and dikes"],
)
def test_each_word_and_each_shapefile_name_finds_its_own_column(known):
    for column in set(known) & set(SYNONYMS):
        unit = f" ({unit_of(column).replace('/m', '1/m')})" if unit_of(column) else ""
        for header in (column[:10], *(word + unit for word in words_for(column))):
            assert meaning_of(header, known).column == column, header


@pytest.mark.parametrize(
    "header", ["Ligging (m)", "Kruinhoogte", "afstand_to", "dike_length_m", "leak rate", "geometry"]
)
def test_a_header_with_another_meaning_is_carried_through(header):
    assert list(standard({header: [5]})) == [header]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Druk (bara)": [4]}, "'bara' is not a unit"),
        ({"Kruinbreedte (m NAP)": [4]}, "'m NAP' is not a unit"),
        ({"depth_ft": [4]}, "'ft' is not a unit"),
        ({"Binnentalud (graden)": [18]}, "'graden' is not a unit"),
        ({"diameter_mm (cm)": [11]}, "two units"),
        ({"Druk": [4], "Werkdruk": [3]}, "both 'Druk' and 'Werkdruk'"),
        ({"Diameter": [11, 16, 31.5, 9999]}, "names no unit"),
    ],
)
def test_a_doubtful_header_is_refused_with_its_cause(columns, message):
    with pytest.raises(InputError, match=message):
        standard(columns)


def test_an_assumed_unit_is_stated_beside_each_row_that_it_touches():
    table = parse_pipes(standard(PIPE | {"Diameter": ["110", "110 mm"], "Druk (bar)": 4}))
    told = [" ".join(text.en for text in table.notes.texts(row, "assumption")) for row in (0, 1)]
    assert ["mm is assumed" in text for text in told] == [True, False]


def test_a_bad_cell_in_a_converted_column_stops_its_own_row_only():
    table = parse_pipes(standard(PIPE | {"diameter_mm": 110, "Druk (kPa)": ["112,5", "1.000", "<400"]}))
    assert table.notes.reasons().tolist() == ["", "invalid_input", "invalid_input"]
    assert table.values["pressure_bar"][0] == 1.125


def test_an_exact_name_wins_over_a_synonym_and_a_mapping_over_both():
    columns = {"Diameter (cm)": [11], "diameter_mm": [160], "D_cm": [20]}
    assert standard(columns).to_dict("list") == columns
    mapped = standard(columns, {"diameter_mm": "d_cm", "crest_width_m": "B"})
    assert mapped.to_dict("list") == {"Diameter (cm)": [11], "diameter_mm_given": [160], "diameter_mm": [200]}
    assert mapped.attrs["unmapped"] == ["B"]


def test_a_mapping_can_add_the_unit():
    assert standard({"Diameter": [11]}, {"diameter_mm": "Diameter [cm]"})["diameter_mm"].tolist() == [110]


HEADERS = ["Druk [mbar]", "pressure_bar", "Diameter (cm)", "diameter_m", "D", "nr", "Leiding", "geometry", "Lengte", 7]
MAPPINGS = [None, {"diameter_mm": "D [cm]"}, {"length_m": "pressure_bar", "pressure_bar": "Lengte"}, {"id": "x"}]


@given(st.lists(st.sampled_from(HEADERS), max_size=5), st.sampled_from(MAPPINGS), st.sampled_from([110, "1,5", "x"]))
def test_a_second_pass_changes_nothing_and_the_first_leaves_its_input_alone(headers, mapping, cell):
    table = pd.DataFrame([[cell] * len(headers)] * 2, columns=headers, index=[5, 5])
    table.attrs["source"] = "pipes.gpkg"
    before = table.copy()
    try:
        once = standard_headers(table, COLUMN_LABELS, mapping)
    except InputError as error:
        assert "pipes.gpkg" in str(error)
        return
    pd.testing.assert_frame_equal(table, before)
    assert (once.shape, list(once.index), once.attrs["source"]) == (table.shape, [5, 5], "pipes.gpkg")
    for again in (mapping, None):
        twice = standard_headers(once, COLUMN_LABELS, again)
        pd.testing.assert_frame_equal(twice, once)
        assert twice.attrs == once.attrs


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        (["D"], "ours=theirs"),
        (["diamter_mm=D"], "one of: diameter_mm"),
        (["id=A", "id=B"], "'id' is given twice"),
        (["id=A", "dike=a"], "'a' is given twice"),
    ],
)
def test_a_bad_mapping_is_refused(pairs, message):
    with pytest.raises(InputError, match=f"--column.*{message}"):
        parse_mapping(pairs, COLUMN_LABELS)


def test_any_table_is_found_by_its_mapped_headers(tmp_path):
    (tmp_path / "mains.csv").write_text("Export\nWATMAINID;Length (m)\n7;1500\n")
    table = read_table(tmp_path / "mains.csv", ["main", "length_km"], mapping={"main": "WatMainId"})
    assert table.to_dict("index") == {3: {"main": "7", "length_km": 1.5}}
