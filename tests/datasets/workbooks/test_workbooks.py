"""A workbook is read as its owner sees it. Every expected value is one that the test wrote into the file."""

import io
import random
import re
import struct
import zipfile
from contextlib import contextmanager

import pytest
import xlsxwriter

from dijkfilter.datasets import InputError
from dijkfilter.datasets.tables.read import read_table
from dijkfilter.datasets.values.quantities import parse_quantity
from dijkfilter.datasets.workbooks import limits as table_limits
from dijkfilter.datasets.workbooks.number_formats import parse_format
from dijkfilter.datasets.workbooks.read import read_other_sheet
from dijkfilter.reports.screening.blank_workbook import blank_workbook

HEADER = ["id", "medium", "diameter_mm", "pressure_bar", "depth_m"]
OF_DIKES = ["dike", "norm_years", "crest_width_m", "cover_layer_m"]
KNOWN = [*HEADER, "material", "length_m", *OF_DIKES]
PIPES = [HEADER, ["a", "gas", 110, 4, 1], ["b", "water", 160, 3, 2]]
DIKES = [OF_DIKES[:3], ["north", 3000, 5]]
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def fill(sheet, rows):
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, row)


@contextmanager
def one_sheet(path, rows=PIPES, merged=None):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("pipes")
        fill(sheet, rows)
        for area, value in (merged or {}).items():
            sheet.merge_range(area, value)
        yield book, sheet


def sheets(path, hidden=(), very_hidden=(), **contents):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in contents.items():
            sheet = book.add_worksheet(name)
            fill(sheet, rows)
            if name in hidden:
                sheet.hide()
            elif name in very_hidden:
                sheet.very_hidden()
            else:
                sheet.activate()
    return path


def patch(path, pattern, replacement, part=SHEET):
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            text = old.read(name).decode()
            if name == part:
                text, count = re.subn(pattern, replacement, text)
                assert count
            new.writestr(name, text)


def read(path):
    return read_table(path, KNOWN, key_column="medium")


def read_merged(path, rows, merged):
    with one_sheet(path, rows, merged):
        pass
    return read(path)


def warnings(table):
    return " ".join(warning.en for warning in table.attrs["warnings"])


def test_a_merged_cell_holds_down_and_across(path):
    rows = [[*HEADER, "length_m"], ["a", "", 110, 4], ["b", "", 160, 3]]
    table = read_merged(path, rows, {"B2:B3": "gas", "E2:F3": 6})
    assert table.to_numpy().tolist() == [["a", "gas", "110", "4", "6", "6"], ["b", "gas", "160", "3", "6", "6"]]


def test_a_record_that_is_two_rows_high_counts_once(path):
    merged = {f"{letter}2:{letter}3": value for letter, value in zip("ABCDE", PIPES[1], strict=True)}
    assert read_merged(path, [HEADER], merged)["id"].to_dict() == {2: "a"}


def test_a_row_with_one_merged_value_of_its_own_is_a_record(path):
    merged = {"A2:A3": "a", "B2:B3": "gas", "C2:C3": 110, "D2:D3": 4, "E2:F2": 1, "E3:F3": 6}
    assert read_merged(path, [[*HEADER, "length_m"]], merged)["depth_m"].to_dict() == {2: "1", 3: "6"}


def test_a_value_out_of_sight_under_a_merged_cell_is_named(path):
    with one_sheet(path, merged={"E2:E3": 6}) as (_, sheet):
        sheet.write("E3", 0.8)
    table = read(path)
    assert table["depth_m"].tolist() == ["6", "6"]
    assert "E3 '0.8'" in warnings(table)


@pytest.mark.parametrize("is_tied", [True, False])
@pytest.mark.parametrize(
    ("title", "under", "names"),
    [
        ("Sleuf", ["boven", "onder"], ["Sleuf boven", "Sleuf onder"]),
        ("Sleuf (cm)", ["boven", "onder"], ["Sleuf boven (cm)", "Sleuf onder (cm)"]),
        ("Diepte", ["begin", "eind"], ["Diepte begin", "Diepte eind"]),
        ("Leidinggegevens", ["Materiaal", "kleur"], ["material", "Leidinggegevens kleur"]),
        ("Uit het register", ["Materiaal", "Lengte"], ["material", "length_m"]),
        ("Mantelbuis", ["Materiaal", "Lengte"], ["Mantelbuis Materiaal", "Mantelbuis Lengte"]),
        ("Duiker", ["Diepte", "vorm"], ["Duiker Diepte", "Duiker vorm"]),
        ("Kruin", ["breedte", "bekleding"], ["crest_width_m", "Kruin bekleding"]),
    ],
)
def test_a_group_title_joins_its_sub_headers(path, is_tied, title, under, names):
    merged = {"D1:E1": title} | ({"A1:A2": "id", "B1:B2": "medium", "C1:C2": "diameter_mm"} if is_tied else {})
    table = read_merged(path, [HEADER[:3], ["", "", "", *under], PIPES[1]], merged)
    assert list(table.columns) == [*HEADER[:3], *names]
    assert table.to_numpy().tolist() == [["a", "gas", "110", "4", "1"]]


def test_units_in_a_header_of_three_rows_count(path):
    rows = [[], ["", "", "Diameter", "Dekking", "Druk"], ["", "", "", "", "MPa"], ["a", "gas", 11, 80, 1.6]]
    merged = {"A1:A3": "id", "B1:B3": "medium", "C1:D1": "Afmetingen (cm)", "E1:E2": "Druk"}
    table = read_merged(path, rows, merged)
    assert table.loc[4, HEADER].tolist() == ["a", "gas", 110, 16, 0.8]


def test_group_titles_over_a_whole_header_row(path):
    rows = [[], ["id", "medium", "Diameter", "Diameter", "Materiaal"], ["a", "gas", 110, 200, "staal"]]
    table = read_merged(path, rows, {"A1:C1": "Leiding", "D1:E1": "Mantelbuis"})
    assert list(table.columns) == [*HEADER[:3], "Mantelbuis Diameter", "Mantelbuis Materiaal"]


@pytest.mark.parametrize(
    ("cells", "text"), [([6, ""], "6"), (["", 6], "6"), ([6, 6], "6"), ([60, "cm"], "60 cm"), ([1, 250], "1 | 250")]
)
def test_two_columns_under_one_name_lose_no_value(path, cells, text):
    table = read_merged(path, [HEADER[:4], ["a", "gas", 110, 4, *cells]], {"E1:F1": "depth_m"})
    assert (list(table.columns), table["depth_m"].tolist()) == (HEADER, [text])


@pytest.mark.parametrize("title", ["Leidingen tot 8 bar", "Diameter", "Maten (cm)"])
def test_a_title_and_subheadings_are_no_records(path, title):
    rows = [[], HEADER, [], PIPES[1], [], PIPES[2], ["", "", "", "", 3]]
    merged = {"A1:E1": title, "A3:E3": "Langs de dijk", "A5:C5": "Boringen", "A7:D7": "Totaal", "A8:E8": "Concept"}
    table = read_merged(path, rows, merged)
    assert list(table.columns) == [*HEADER, "subheading"]
    assert table["subheading"].to_dict() == {4: "Langs de dijk", 6: "Boringen"}
    assert "row 8 'Concept'" in warnings(table)


def test_a_merged_range_as_large_as_the_sheet_fills_only_the_table(path):
    with one_sheet(path, merged={"E2:E3": 6}):
        pass
    patch(path, "E2:E3", "E2:XFD1048576")
    assert read(path)["depth_m"].to_dict() == {2: "6", 3: "6"}


def test_ranges_that_overlap_without_end_are_refused(path, monkeypatch):
    with one_sheet(path, merged={"E2:E3": 6}):
        pass
    patch(path, '<mergeCell ref="E2:E3"/>', '<mergeCell ref="A2:E3"/>' * 20)
    monkeypatch.setattr(table_limits, "MAX_SHEET_CELLS", 100)
    with pytest.raises(InputError, match="ranges that overlap"):
        read(path)


@pytest.mark.parametrize("how", ["hidden", "very_hidden"])
def test_a_visible_sheet_goes_before_a_fuller_hidden_one(path, how):
    sheets(path, **{how: ["old"]}, old=[OF_DIKES, ["north", 300, 9, 9]], new=DIKES)
    table = read_table(path, OF_DIKES)
    assert table["norm_years"].tolist() == ["3000"]
    assert (table.attrs["sheet"], table.attrs["unread_sheets"], table.attrs["warnings"]) == ("new", ["old"], ())


def test_a_hidden_sheet_is_read_with_a_warning_if_it_is_the_only_one(path):
    table = read(sheets(path, hidden=["pipes"], pipes=PIPES, dikes=DIKES))
    assert table["id"].tolist() == ["a", "b"]
    assert "sheet pipes: is hidden" in warnings(table)


def test_every_other_sheet_with_records_is_named(path):
    contents = {"pipes": PIPES, "old": PIPES, "bores": [["x", "y"], ["a", 13]], "crossings": [["id"], ["a"]]}
    contents |= {"form": [OF_DIKES], "cover": [["Survey"], ["2024"]], "info": [["id"], ["a"]], "lijsten": [["1-1"]]}
    table = read(sheets(path, hidden=["old", "lijsten"], **contents))
    assert table.attrs["unread_sheets"] == ["old", "bores", "crossings"]


def test_hidden_rows_and_columns_are_read(path):
    with one_sheet(path) as (_, sheet):
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("E:E", options={"hidden": True})
    assert read(path)["depth_m"].tolist() == ["1", "2"]


def test_the_dike_sheet_is_chosen_though_the_pipe_sheet_names_more_of_a_dike(path):
    sheets(path, pipes=[HEADER + OF_DIKES, [*PIPES[1], "north", 3000, 5, 2]], dikes=DIKES)
    assert read_table(path, OF_DIKES).attrs["sheet"] == "dikes"


def other_sheet(path, besides="pipes", **options):
    return read_other_sheet(path, OF_DIKES, besides=besides, needs=("dike",), **options)


def test_the_dikes_beside_the_pipes_are_found(path):
    dikes = [["Dijkvak", "Norm", "B"], DIKES[1]]
    sheets(path, hidden=["old"], pipes=PIPES, dikes=dikes, old=DIKES)
    table = other_sheet(path, mapping={"crest_width_m": "B"})
    assert table.to_dict("list") == {"Dijkvak": ["north"], "Norm": ["3000"], "B": ["5"]}
    assert (table.attrs["sheet"], table.attrs["unread_sheets"]) == ("dikes", ["old"])
    assert table.attrs["source"] == str(path)


@pytest.mark.parametrize("rows", [DIKES[:1], [row[:2] for row in DIKES], [OF_DIKES[1:], [3000, 5, 2]]])
def test_a_sheet_without_rows_or_the_columns_is_no_second_table(path, rows):
    assert other_sheet(sheets(path, pipes=PIPES, dikes=rows)) is None


def test_our_blank_workbook_and_a_text_file_have_no_second_table(path):
    path.write_bytes(blank_workbook("nl"))
    path.with_suffix(".csv").write_text("dike,norm_years,crest_width_m\nnorth,3000,5\n")
    assert other_sheet(path, "leidingen") is None
    assert other_sheet(path.with_suffix(".csv")) is None
    assert read(path).attrs["unread_sheets"] == []


def test_two_dike_sheets_are_refused(path):
    with pytest.raises(InputError, match="east, west"):
        other_sheet(sheets(path, pipes=PIPES, east=DIKES, west=DIKES))


@pytest.mark.parametrize(
    ("code", "stored", "text"),
    [
        ('0.0 "MPa"', 1.64, "1.64 MPa"),
        ('0"cm"', 63, "63cm"),
        (r"0\ \m\m", 110, "110 mm"),
        ('#,##0.00" m NAP"', -1.5, "-1.5 m NAP"),
        ('"Ø"0', 110, "Ø110"),
        ('"DN "0', 100, "DN 100"),
        ("0 [$mbar]", 100, "100 mbar"),
        ("0 [$mbar-413]", 100, "100 mbar"),
        ('General" kPa"', 400, "400 kPa"),
        (r"# ?/?\"", 1.5, '1.5"'),
        (r"# ?/8\"", 1.5, '1.5"'),
        ('0.0E+00" /km/jaar"', 0.0002, "0.0002 /km/jaar"),
        ('"1:"0', 2.5, "1:2.5"),
        ('"1/"#,##0', 30000, "1/30000"),
        (r"\1\:0.0", 3, "1:3"),
        ('"<"0', 4, "<4"),
        ('0.000 "m"', 1.125, "1.1250 m"),
        ('0.0 "m";[Red]-0.0 "cm";"-"', -2, "-2 cm"),
        ('0.0 "m";(0.0 "m")', -2, "-2 m"),
        ('0.0 "m";-0.0 "m";"-"', 0, "0"),
        ('[<10]0 "bar";0 "mbar"', 4, "4 bar"),
        ('[<10]0 "bar";0 "mbar"', 100, "100 mbar"),
        ('0 "a;b"', 1, "1 a;b"),
        ('"ja";;"nee"', 1, "ja"),
        ('[>5]"diep";0', 6, "6 diep"),
        ('0.0, "km"', 1500, "1.5 km"),
        ('_-* 0.0_-"m"', 2, "2m"),
        ('"L-"000', 7, "L-007"),
        ('00"-"0', 381, "38-1"),
        ('@" MPa"', "1,6", "1,6 MPa"),
        ('0.0 "MPa"', "1,6", "1,6 (MPa?)"),
        ('0.0 "MPa"', "4 bar", "4 bar"),
        ("#,##0.000", 1.125, "1.1250"),
        ("#,##0,", 1500, "1500"),
        ('0.0,"k"', 1500, "1500"),
        (r"#\ ##0", 1500, "1500"),
        ("0.0%", 0.25, "0.25"),
        ("[$€-413] #,##0.00", 12.5, "12.5"),
        ('#,##0 "EUR"', 12, "12"),
        ('_-"€"* #,##0.00_-;_-"€"* #,##0.00\\-;_-"€"* "-"??_-;_-@_-', -12, "-12"),
        ('_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', -12, "-12"),
        ('d mmmm yyyy "AD"', 36526, "2000-01-01"),
        (";;;", 6, "6"),
    ],
)
def test_a_cell_is_its_whole_number_with_the_words_that_it_shows(path, code, stored, text):
    with one_sheet(path) as (book, sheet):
        sheet.write("E2", stored, book.add_format({"num_format": code}))
    assert read(path)["depth_m"].tolist() == [text, "2"]


@pytest.mark.parametrize("seed", range(5))
def test_no_format_code_fails(seed):
    rng = random.Random(seed)
    pieces = [*'0#?.,;@/\\"_*%-(E+[]8 ', '"m"', "[<1]", "[$", "General"]
    for _ in range(2000):
        if shown := parse_format("".join(rng.choices(pieces, k=rng.randint(1, 8)))):
            assert all(shown.show(number).strip() for number in (-2.5, 0.0, 7.0))


@pytest.mark.parametrize("where", ["row", "column"])
def test_the_format_of_a_row_or_column_counts(path, where):
    with xlsxwriter.Workbook(path) as book:
        sheet, in_cm = book.add_worksheet(), book.add_format({"num_format": '0 "cm"'})
        if where == "row":
            sheet.set_row(1, None, in_cm)
        else:
            sheet.set_column("E:E", None, in_cm)
        fill(sheet, PIPES[:2])
    assert read(path)[["id", "depth_m"]].to_numpy().tolist() == [["a", "1 cm"]]
    # Without a style of its own the cell may show either, so it must not be read as a number.
    patch(path, r'(<c r="E2") s="\d+"', r"\1")
    assert read(path)["depth_m"].tolist() == ["1 (cm?)"]
    assert parse_quantity("1 (cm?)", "m") is None


def test_a_unit_that_depends_on_a_condition_is_no_number(path):
    with one_sheet(path) as (book, sheet):
        in_mpa = book.add_format({"num_format": '0.0 "MPa"'})
        sheet.conditional_format("D1:D1048576", {"type": "formula", "criteria": '=B1="gas"', "format": in_mpa})
    assert read(path)["pressure_bar"].tolist() == ["4 (MPa?)", "3 (MPa?)"]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c r="E2" t="e"><v>#REF!</v></c>', "#REF!"),
        ("<c t='e' r='E2'><f>1/0</f><v>#DIV/0!</v></c>", "#DIV/0!"),
        ('<c t="e"><v>#N/A</v></c>', "#N/A"),
        ('<c r="E2"><f>2+4</f></c>', "#NO_RESULT!"),
        ('<c r="E2"><f>2+4</f><v/></c>', "#NO_RESULT!"),
        ('<c r="E2" t="str"><f>"ja"</f></c>', "#NO_RESULT!"),
        ('<c r="E2"><f t="shared" si="0"/></c>', "#NO_RESULT!"),
        ('<c r="E2"><f>2+4</f><v>0</v></c>', "#NO_RESULT!"),
        ('<c r="E2" t="str"><f>""</f><v></v></c>', ""),
        ('<c r="E2"><f>2+4</f><v>6</v></c>', "6"),
        ('<c r="E2"><v>0</v></c>', "0"),
    ],
)
@pytest.mark.parametrize("spelling", ["plain", "prefixed", "unnamed"])
def test_an_error_or_a_missing_result_is_no_blank(path, cell, text, spelling):
    sheets(path, pipes=PIPES)
    patch(path, '<c r="E2">.*?</c>', cell)
    if spelling == "prefixed":
        patch(path, r"<(/?)(?=[a-z])", r"<\1x:")
        patch(path, "xmlns=", "xmlns:x=")
    elif spelling == "unnamed":
        patch(path, r""" r=["']\w+["']""", "")
    assert read(path)["depth_m"].to_dict() == {2: text, 3: "2"}


@pytest.mark.parametrize("mode", ["auto", "manual"])
def test_a_result_of_zero_counts_once_excel_has_saved_it(path, mode):
    with one_sheet(path) as (book, sheet):
        book.set_calc_mode(mode)
        sheet.write_formula("E2", "=1-1")
    assert read(path).loc[2, "depth_m"] == "#NO_RESULT!"
    patch(path, "<calcPr.*?>", '<calcPr calcId="191029"/>', "xl/workbook.xml")
    assert read(path).loc[2, "depth_m"] == "0"


def test_an_array_formula_without_a_result_has_none_in_any_cell(path):
    with one_sheet(path) as (_, sheet):
        sheet.write_array_formula("E2:E3", "{=C2:C3/20}")
    assert read(path)["depth_m"].tolist() == ["#NO_RESULT!"] * 2


def test_a_row_of_only_errors_is_kept_and_an_uncomputed_total_is_not(path):
    with one_sheet(path) as (_, sheet):
        sheet.write("A5", "=Z1", None, "#REF!")
        sheet.write_row("A6", ["Totaal", "", "", "", "=SUM(E2:E3)"])
    assert read(path)["id"].to_dict() == {2: "a", 3: "b", 5: "#REF!"}


def test_a_note_goes_with_its_rows(path):
    with one_sheet(path, [*PIPES, ["c", "gas", 63, 1, 1]], {"E2:E3": 1}) as (_, sheet):
        sheet.write_comment("E2", "6 m at\nthe ditch")
        sheet.write_comment("A3", "bored")
        sheet.write_comment("D1", "in MPa")
    table = read(path)
    assert table["cell_notes"].tolist() == ["depth_m: 6 m at the ditch", "depth_m: 6 m at the ditch | id: bored", ""]
    assert "D1 'in MPa'" in warnings(table)


def test_a_thread_of_comments_is_read_without_the_notice_around_it(path):
    with one_sheet(path) as (_, sheet):
        sheet.write_comment("A2", "[Threaded comment] Your version of Excel ... Comment: bored?")
    relation = '<Relationship Id="t" Type="relationships/threadedComment" Target="../threads.xml"/>'
    patch(path, "(?=</Relationships>)", relation, "xl/worksheets/_rels/sheet1.xml.rels")
    replies = "".join(f'<threadedComment ref="A2"><text>{text}</text></threadedComment>' for text in ("bored?", "yes"))
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/threads.xml", f"<ThreadedComments>{replies}</ThreadedComments>")
    assert read(path)["cell_notes"].tolist() == ["id: bored? yes", ""]


def test_an_entity_in_a_note_is_not_fetched(path):
    other_file = path.with_name("other.txt")
    other_file.write_text("from elsewhere")
    with one_sheet(path) as (_, sheet):
        sheet.write_comment("A2", "bored HERE")
    doctype = f'<!DOCTYPE comments [<!ENTITY other SYSTEM "{other_file.as_uri()}">]>'
    patch(path, "(?=<comments )", doctype, "xl/comments1.xml")
    patch(path, "HERE", "&other;", "xl/comments1.xml")
    assert read(path).loc[2, "cell_notes"] == "id: bored &other;"


def write_ods(path, rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces} xmlns:calcext="urn:calcext"><office:body><office:spreadsheet>'
            f'<table:table table:name="pipes">{body}</table:table></office:spreadsheet></office:body>'
            "</office:document-content>",
        )


def ods_cell(shown, stored=None, more="", note=""):
    kind = '"string"' if stored is None else f'"float" office:value="{stored}"'
    note = note and f"<office:annotation><text:p>{note}</text:p></office:annotation>"
    return f"<table:table-cell office:value-type={kind} {more}>{note}<text:p>{shown}</text:p></table:table-cell>"


@pytest.mark.parametrize(
    ("cell", "texts"),
    [
        (ods_cell("#DIV/0!", more='office:string-value="" calcext:value-type="error"'), ["#DIV/0!", ""]),
        (ods_cell("Err:502", more='office:string-value="" calcext:value-type="error"'), ["#Err:502", ""]),
        ('<table:table-cell table:formula="of:=2+4"/>', ["#NO_RESULT!", ""]),
        (ods_cell("6", 6, 'table:number-rows-spanned="2"'), ["6", "6"]),
        (ods_cell("-1,1 m", -1.125), ["-1.1250 m", ""]),
        (ods_cell("1.125 cm", 1125), ["1125 cm", ""]),
        (ods_cell("1,5 km", 1500), ["1,5 km", ""]),
        (ods_cell("1:3", 2.5), ["1:2.5", ""]),
        (ods_cell("1,1", 1.125), ["1.1250", ""]),
    ],
)
def test_an_ods_file_is_read_as_it_is_shown(tmp_path, cell, texts):
    twice = ods_cell("x", more='table:number-columns-repeated="2"')
    write_ods(tmp_path / "book.ods", [map(ods_cell, ["id", "medium", "depth_m"]), [twice, cell], [twice]])
    assert read(tmp_path / "book.ods")["depth_m"].tolist() == texts


def test_a_note_in_an_ods_file_is_read(tmp_path):
    write_ods(tmp_path / "book.ods", [[ods_cell("id")], [ods_cell("a", note="bored")]])
    assert read(tmp_path / "book.ods").to_dict("list") == {"id": ["a"], "cell_notes": ["id: bored"]}


def record(kind, body):
    return struct.pack("<HH", kind, len(body)) + body


def xls_text(row, column, text):
    return record(0x204, struct.pack("<4HB", row, column, 0, len(text), 0) + text.encode())


def write_xls(path, cells):
    """One sheet of records as in [MS-XLS], in the smallest container of [MS-CFB]."""

    def start(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def opening(sheet_at):
        return start(5) + record(0x85, struct.pack("<IHBB", sheet_at, 0, 5, 0) + b"pipes") + record(0x0A, b"")

    def entry(name, kind, child, first, size):
        name = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3i36xiQ", name, len(name), kind, 1, -1, -1, child, first, size)

    stream = (opening(len(opening(0))) + start(0x10) + b"".join(cells) + record(0x0A, b"")).ljust(4096, b"\0")
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x10i", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0
    )
    chain = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, len(stream))
    path.write_bytes(header.ljust(512, b"\xff") + chain.ljust(512, b"\xff") + folder.ljust(512, b"\0") + stream)


def test_an_xls_file_gives_its_errors_and_merged_cells_and_says_what_it_does_not(tmp_path):
    rows = [["id", "depth_m"], ["a", "6"], ["b"], ["c"], ["d"]]
    cells = [xls_text(row, column, text) for row, texts in enumerate(rows) for column, text in enumerate(texts)]
    typed_error = record(0x205, struct.pack("<3H2B", 3, 1, 0, 0x17, 1))
    computed_error = record(0x06, struct.pack("<3H", 4, 1, 0) + b"\2\0\7\0\0\0\xff\xff" + b"\0" * 6 + b"\2\0\x1c\7")
    merge = record(0xE5, struct.pack("<5H", 1, 1, 2, 1, 1))
    write_xls(tmp_path / "book.xls", [*cells, typed_error, computed_error, merge])
    table = read(tmp_path / "book.xls")
    assert table["depth_m"].tolist() == ["6", "6", "#REF!", "#DIV/0!"]
    assert "save it as .xlsx" in warnings(table)


def write_any_cell(rng, book, sheet, row, column):
    """Write a cell of some kind, and return the text that its owner sees."""
    number, kind = rng.randint(1, 999), rng.choice(["number", "unit", "error", "uncomputed", "computed", "blank"])
    if kind == "unit":
        unit = rng.choice(["cm", "MPa", "m NAP"])
        sheet.write_number(row, column, number + 0.5, book.add_format({"num_format": f'0 "{unit}"'}))
        return f"{number}.5 {unit}"
    if kind == "number":
        sheet.write_number(row, column, number)
        return str(number)
    if kind == "blank":
        sheet.write_blank(row, column, None, book.add_format({"num_format": '0 "cm"'}))
        return ""
    result = {"error": rng.choice(["#REF!", "#N/A", "#NAME?"]), "uncomputed": rng.choice([0, ""]), "computed": number}
    sheet.write_formula(row, column, "=Z1", None, result[kind])
    return "#NO_RESULT!" if kind == "uncomputed" else str(result[kind])


@pytest.mark.parametrize("seed", range(40))
def test_any_mix_of_cells_is_read_as_it_was_written(path, seed):
    rng = random.Random(seed)
    top, left, count, header_height = rng.randint(1, 3), rng.randint(0, 30), rng.randint(1, 8), rng.randint(1, 2)
    first, seen = top + header_height, {"id": [f"p{number}" for number in range(count)]}
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.merge_range(top - 1, left, top - 1, left + len(HEADER) - 1, "Leidingen langs de dijk")
        sheet.write_column(first, left, seen["id"])
        for column, name in enumerate(HEADER, left):
            if header_height > 1:
                sheet.merge_range(top, column, first - 1, column, name)
            sheet.write(top, column, name)
            while len(cells := seen.setdefault(name, [])) < count:
                row, height = first + len(cells), min(rng.choice([1, 1, 2, 3]), count - len(cells))
                if height > 1:
                    sheet.merge_range(row, column, row + height - 1, column, "")
                cells += [write_any_cell(rng, book, sheet, row, column)] * height
    table = read(path)
    assert table.to_dict("list") == seen
    assert list(table.index) == list(range(first + 1, first + 1 + count))
