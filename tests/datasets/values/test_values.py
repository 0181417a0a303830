import math

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.datasets import leak_rates
from dijkfilter.datasets.columns.definitions import NUMBER_COLUMNS, lookalikes
from dijkfilter.datasets.core.text import format_number
from dijkfilter.datasets.tables.typed import numbers_of
from dijkfilter.datasets.values.materials import material_of
from dijkfilter.datasets.values.numbers import decimal_mark, parse_number, parse_numbers


@pytest.mark.parametrize("mark", [None, ".", ","])
@pytest.mark.parametrize(
    ("column", "cell", "meant"),
    [
        ("offset_m", "-12.500", -12.5),
        ("offset_m", "+12,500", 12.5),
        ("offset_m", "−3,5", -3.5),
        ("outer_toe_m", "-15.125", -15.125),
        ("pressure_bar", "1.013", 1.013),
        ("pressure_bar", "0,100", 0.1),
        ("diameter_mm", "1.200", 1200),
        ("diameter_mm", "110.000", 110),
        ("norm_years", "30.000", 30_000),
        ("norm_years", "100.000", 100_000),
        ("norm_years", "300,000", 300_000),
        ("norm_years", "30 000", 30_000),
        ("length_m", "1.234,5", 1234.5),
        ("length_m", "1,234.5", 1234.5),
        ("leak_rate_per_m_year", "1,5E-05", 1.5e-5),
    ],
)
def test_a_number_is_read_as_its_writer_meant(column, cell, meant, mark):
    assert parse_number(cell, mark=mark, plausible=NUMBER_COLUMNS[column].plausible) == meant


@pytest.mark.parametrize("cell", ["4 bar", "1:3", "1/30000", "3-4", "<5", "1.2.3", "1_0", "0x10", "1 2", "10%", "٣"])
def test_anything_else_is_no_number(cell):
    assert parse_number(cell) is None


@pytest.mark.parametrize(("other", "meant"), [("2.5", 1.25), ("2,5", 1250), ("2", None), ("-2.500", None)])
def test_two_plausible_readings_are_settled_by_the_table_or_not_at_all(other, meant):
    assert parse_number("1.250", mark=decimal_mark([pd.Series([other])]), plausible=(0, 1e6)) == meant


@given(st.floats(-998, 998), st.integers(0, 6), st.sampled_from(".,"))
def test_a_printed_offset_is_read_back(value, decimals, mark):
    printed = f"{value:.{decimals}f}"
    assert parse_number(printed.replace(".", mark)) == float(printed)


@given(st.lists(st.text("0123456789.,-+e 'inf", max_size=8) | st.text(max_size=4), min_size=1, max_size=5))
def test_a_cell_with_a_digit_is_a_number_or_flagged(cells):
    numbers, unreadable = parse_numbers(pd.Series(cells), mark=None, plausible=(0, 999))
    for cell, number, flagged in zip(cells, numbers, unreadable, strict=True):
        assert flagged == math.isnan(number) or not any(map(str.isdigit, cell))


def test_objects_that_are_no_numbers_are_flagged():
    _, unreadable = parse_numbers(pd.Series([1, True, [2], None, 2.5], dtype=object), mark=None, plausible=(0, 999))
    assert unreadable.tolist() == [False, True, True, False, False]


def test_lookalike_headers():
    headers = ["Diepte (m)", "depth_cm", "leak rate", "offset", "Kruinbreedte", "norm"]
    meant = ["depth_m", "depth_m", "leak_rate_per_m_year", "offset_m", "crest_width_m", "norm_years"]
    assert lookalikes(headers) == dict(zip(headers, meant, strict=True))
    assert lookalikes(["depth", "depth_m", "dike_length_m", "crest_height_m", "crater_depth_m", "score", "x"]) == {}


def test_numbers_are_printed_for_the_reader():
    assert [format_number(value, "nl") for value in (9999.7, 0.25, 2000)] == ["10.000", "0,25", "2000"]


@pytest.mark.parametrize(
    ("column", "cell", "meant"),
    [
        ("diameter_mm", "ø 110", 110),
        ("diameter_mm", '1 1/2"', 38.1),
        ("diameter_mm", "1.200 m", 1200),
        ("pressure_bar", "0,4 MPa", 4),
        ("offset_m", "-12,5 m", -12.5),
        ("norm_years", "1/100.000 per jaar", 100_000),
        ("norm_years", 1 / 30_000, 30_000),
        ("inner_slope", "00:01:02.500000", 2.5),
        ("section_connections", "1.250", 1250),
    ],
)
def test_a_value_as_typed(column, cell, meant):
    """From the definitions of the units."""
    assert numbers_of(pd.Series([cell]), column)[0].tolist() == [meant]


@given(st.sampled_from(sorted(NUMBER_COLUMNS)), st.text("0149.,:/ e-\"'mbardnø", max_size=9))
def test_a_typed_cell_with_a_digit_is_a_number_or_flagged(column, cell):
    numbers, unreadable = numbers_of(pd.Series([cell]), column)
    assert unreadable[0] == math.isnan(numbers[0]) or not any(map(str.isdigit, cell))


@pytest.mark.parametrize(
    ("material", "names"),
    [
        ("pe", "polyetheen;PE;HDPE;PE 100 SDR 11;32PE"),
        ("pvc", "SPVC;PVC-A;110 PVC BVB"),
        ("steel", "steel;Staal;25 ST"),
        ("asbestos_cement", "asbestos;AC;asbestos_cement;asbestcement"),
        ("grey_cast_iron", "grijsGietijzer;GIJ;gietijzer;castIron;grey_cast_iron"),
        ("ductile_iron", "nodulairGietijzer;100 NGIJ;ductile_iron;ductileCastIron"),
        (None, "onbekend;;koper;PEX;PE/staal;PVC of AC;110"),
    ],
)
def test_materials_as_owners_write_them(material, names):
    assert {material_of(name) for name in names.split(";")} == {material}


def test_taking_plain_cast_iron_for_grey_never_lowers_the_leak_rate():
    classes = [(m, d, p) for m in ("water", "gas") for d in (63, 110, 160, 315, 450) for p in (0.1, 0.2, 1, 4, 8)]
    medium, diameter, pressure = zip(*classes, strict=True)
    grey, ductile = (
        leak_rates(medium, [name] * len(classes), diameter, pressure)[0] for name in ("grey_cast_iron", "ductile_iron")
    )
    assert (grey >= ductile).all()
