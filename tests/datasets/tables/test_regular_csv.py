"""The reader for large, regular CSV files against the one that goes row by row."""

from pathlib import Path
from unittest.mock import patch

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.columns.layout import KnownColumns
from dijkfilter.datasets.tables import csv_files

KNOWN = KnownColumns(("id", "material", "length_m", "diameter_mm"), None)
HEADERS = [["id", "material", "length_m"], ["id"], [" Lengte ", '"materiaal"', "x", "x"], ["id", "", "material"]]
HEADERS += [["nr", "materiaal", "lengte", "diameter"]]
PLAIN = ["1", "-2.5", "007", "pvc", "", " ", " 3", "é\xa0", "\x1c4\u2003", "NA", "null", "totaal", "m", "id", "\ufeff"]
PLAIN += ["material", "length_m", "lengte", '"a,b;c|\t"', '"5"" x"', '""', '" 6"', "\\", "#", "a\u2028b", "\x85"]
ODD = ['"', ' "a"', '"a" ', 'a"b', '"a\nb"', "\r", "\n", "1,5", ";", "\t"]


def outcome(text, least):
    with patch.object(csv_files, "_LARGE_CHARACTERS", least):
        try:
            return csv_files.read_csv(text, Path("a.csv"), KNOWN)
        except InputError as error:
            return str(error)


def assert_same(text):
    fast, slow = outcome(text, 0), outcome(text, float("inf"))
    if isinstance(slow, str):
        assert fast == slow
    else:
        pd.testing.assert_frame_equal(fast, slow, check_index_type=True, check_column_type=True)


@st.composite
def files(draw):
    header, separator = draw(st.sampled_from(HEADERS)), draw(st.sampled_from(",;\t|"))
    cell = st.sampled_from(PLAIN + ODD * (draw(st.integers(0, 3)) == 3))
    full = st.lists(cell, min_size=len(header), max_size=len(header))
    special = [header, [name.upper() for name in header], header[::-1], [], ["Total", *["9"] * (len(header) - 1)]]
    rows = draw(st.lists(full, max_size=5))
    for row in draw(st.lists(st.sampled_from(special) | st.lists(cell, max_size=5), max_size=2)):
        rows.insert(draw(st.integers(0, len(rows))), row)
    rows.insert(draw(st.sampled_from([0, 0, 0, 0, 1])), header)
    newline = draw(st.sampled_from(["\n", "\r\n"]))
    return newline.join(map(separator.join, rows)) + newline * draw(st.integers(0, 2))


@settings(max_examples=300, derandomize=True, deadline=None)
@given(files())
def test_both_readers_give_the_same_table_or_the_same_error(text):
    assert_same(text)


@pytest.mark.parametrize("separator", ",;\t|")
def test_an_ordinary_export_takes_the_fast_path(separator):
    text = 'id,material,length_m\r\n007,"a ""b""", 5\r\n\r\nid,material,length_m\r\nx,NA,\r\nTotaal,,5\r\n'
    table = csv_files._read_regular(text.replace(",", separator), separator, Path("a.csv"), KNOWN)
    assert table is not None
    assert dict(zip(table.index, table.to_numpy().tolist(), strict=True)) == {
        2: ["007", 'a "b"', "5"],
        5: ["x", "NA", ""],
    }


@pytest.mark.parametrize("last", ["", "1,pvc", "1,pvc,2,5", '1,"pvc,2', "1,pvc," + "9" * 140_000], ids=len)
def test_a_file_of_several_blocks_with_a_fault_at_its_end(last):
    assert_same("id,material,length_m\n" + f"1,{'é' * 300},2\n" * 2000 + last)
