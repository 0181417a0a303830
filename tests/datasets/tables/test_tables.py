import csv
import io

import pandas as pd
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.datasets import InputError, read_dikes, read_pipes
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.datasets.tables.read import read_table

HEADER = "id,medium,diameter_mm,pressure_bar,offset_m,note"
ROWS = [HEADER.split(","), ["é1", "gas", "110", "0.1", "-12.5", "a"], ["007", "water", "63", "4", "30", ""]]


def as_csv(rows, separator=",", newline="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(rows)
    return text.getvalue()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "pipes.csv"

    def write_and_read(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_pipes(path)

    return write_and_read


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


@pytest.mark.parametrize(
    "content",
    [
        *(as_csv(ROWS).encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        *(as_csv(ROWS, separator) for separator in ";\t|"),
        *(as_csv(ROWS, newline=newline) for newline in ("\r\n", "\r", "\n\n", ",\n")),
        "sep=;\nExport 2024\n\n" + as_csv(ROWS, ";"),
        as_csv([ROWS[0], ROWS[1], ROWS[0], ROWS[2]]),
        as_csv([["ID", " Medium ", "Diameter (mm)", "pressure-bar", "Offset [m]", "note"], *ROWS[1:]]),
        as_csv([ROWS[0], *([*row, ""] for row in ROWS[1:])], ";"),
        as_csv([[*ROWS[0], ""], *ROWS[1:]]),
    ],
    ids=lambda content: "form",
)
def test_files_as_people_save_them(read, content):
    table = read(content)
    assert [list(table.columns), *table.to_numpy().tolist()] == ROWS


@given(
    st.lists(st.text('ab1 ,;"\t|é', max_size=6), min_size=1, max_size=6),
    st.sampled_from(",;\t|"),
    st.sampled_from(["utf-8", "utf-16", "cp1252"]),
)
def test_no_row_is_lost_whatever_its_text(read, notes, separator, encoding):
    rows = [[f"p{number}", "gas", "110", "4", "30", note] for number, note in enumerate(notes)]
    table = read(as_csv([ROWS[0], *rows], separator).encode(encoding))
    assert table.to_numpy().tolist() == [[cell.strip() for cell in row] for row in rows]
    assert list(table.index) == list(range(2, len(rows) + 2))


@given(st.binary(max_size=30) | st.text(',;"\n\r\t1a', max_size=30).map(str.encode), st.booleans())
def test_any_content_gives_a_table_or_a_message(read, content, with_header):
    try:
        given_table = read(f"{HEADER}\n".encode() * with_header + content)
        assert len(parse_pipes(given_table)) == len(given_table)
    except InputError as error:
        assert "pipes.csv" in str(error)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("p,gas,110,0,1,30,a", "runs on"),
        ("p,gas,110,2,5,30,", "runs on"),
        ("p,gas,110,2,5,30,?", "runs on"),
        ("p,gas,110,4,30", "fewer cells"),
    ],
)
@pytest.mark.parametrize("end", ["\n", ",\n"])
def test_a_shifted_row_is_refused_and_its_neighbour_is_not(read, row, cause, end):
    table = parse_pipes(read(end.join([HEADER, row, "q,gas,110,4,30,", ""])))
    assert table.notes.reasons().tolist() == ["invalid_input", ""]
    assert cause in table.all_warnings()[-1].en


def test_a_row_sorted_above_the_header_is_kept(read):
    table = parse_pipes(read(as_csv([ROWS[2], ROWS[0], ROWS[1]])))
    assert table.values["id"].tolist() == ["007", "é1"]
    assert table.notes.reasons().tolist() == ["invalid_input", ""]


def test_a_line_break_within_a_cell_is_text(read):
    assert read(f'{HEADER}\np,gas,110,4,30,"one,\ntwo"\n')["note"].tolist() == ["one,\ntwo"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header"),
        (f"{HEADER}\n", "no rows"),
        ("id,medium,pressure_bar,position\np,gas,4,9\n", "column diameter_mm: is missing"),
        (f"{HEADER},Medium\n", "column medium: occurs twice"),
        (f'{HEADER}\np,gas,110,4,30,"open\nq,gas,110,4,30,x\n', "row 2: a quotation mark"),
        (f'{HEADER}\np,gas,110,4,30,"open\nq",gas,110,4,30,x\n', "row 2: a quotation mark"),
        (f"{HEADER}\np,gas,110,4,30,\nid,medium,diameter_mm,offset_m,pressure_bar,note\n", "row 3: a second header"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"PAR1 cut off", "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
    ],
)
def test_an_unusable_file_is_named_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=rf"pipes\.csv.*{message}"):
        parse_pipes(read(content))


def test_a_workbook_can_hold_both_tables(tmp_path):
    dike_header = ["dike", "norm_years", "crest_width_m", "cover_layer_m", "berm_width_m", "core", "inner_slope"]
    pipes = [
        ["dike", "medium", "diameter_mm", "pressure_bar", "offset_m", "length_m"],
        [1, "gas", 110, 4, -2.125, 1.125],
    ]
    path = workbook(tmp_path / "both.xlsx", dikes=[dike_header, [1, 30000, 5, 3, 0, "clay", 3]], pipes=pipes)
    known = parse_pipes(read_pipes(path), read_dikes(path)).known(0)
    assert (known["offset_m"], known["length_m"], known["crest_width_m"]) == (-2.125, 1.125, 5)


def test_pipes_on_two_sheets_are_not_half_read(tmp_path):
    path = workbook(tmp_path / "two.xlsx", gas=ROWS, water=[row[1:] for row in ROWS])
    with pytest.raises(InputError, match="gas, water"):
        read_pipes(path)


@pytest.mark.parametrize("drop", [True, False])
def test_parquet_keeps_its_index_as_a_column(tmp_path, drop):
    pd.DataFrame(ROWS[1:], columns=ROWS[0]).set_index("id", drop=drop).to_parquet(tmp_path / "pipes.parquet")
    assert read_pipes(tmp_path / "pipes.parquet")["id"].to_dict() == {1: "é1", 2: "007"}


def test_parquet_brings_only_what_it_says_of_its_units(tmp_path):
    units = {"assumed_units": {"pressure_bar": "Druk"}, "cut_units": {"pressure_bar": "bedrijfsdr"}}
    stored = pd.DataFrame(ROWS[1:], columns=ROWS[0])
    stored.attrs = {**units, "ignored": ["note"], "warnings": ["old"], "mapped": {"id": "nr"}, "sheet": "old"}
    stored.to_parquet(tmp_path / "pipes.parquet")
    attrs = read_table(tmp_path / "pipes.parquet", ROWS[0]).attrs
    assert {name: attrs[name] for name in units} == units
    assert not any(attrs.get(name) for name in ("ignored", "warnings", "mapped", "sheet"))
