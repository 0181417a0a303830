"""Made-up pipes, written out in seeded untidy forms. The expected values are those that the forms were written from."""

import csv
import datetime
import io
import random
import zipfile

import pandas as pd
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from dijkfilter.datasets import InputError, read_dikes, read_pipes
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.datasets.tables import parquet
from dijkfilter.datasets.workbooks import limits as table_limits
from dijkfilter.reports.screening.blank_workbook import blank_workbook

# Each header, with how many of its unit make one of ours.
HEADERS = {
    "id": {"id": 1, "Leidingnummer": 1},
    "medium": {"Medium": 1, "Product": 1},
    "material": {"material": 1, "Materiaal": 1},
    "diameter_mm": {"diameter_mm": 1, "Diameter (mm)": 1, "Diameter (cm)": 0.1, "diameter_m": 0.001},
    "pressure_bar": {"pressure_b": 1, "Druk (bar)": 1, "Druk [mbar]": 1000, "Werkdruk kPa": 100},
    "position": {"position": 1, "Ligging": 1},
    "length_m": {"length_m": 1, "Lengte (km)": 0.001},
    "norm_years": {"norm_years": 1, "Norm": 1},
    "crest_width_m": {"crest_widt": 1, "Kruinbreedte [m]": 1, "Kruinbreedte (cm)": 100},
    "cover_layer_m": {"cover_layer_m": 1, "Dikte deklaag": 1},
    "inner_slope": {"inner_slope": 1, "Binnentalud (1:n)": 1},
}
# Each value, with the ways to type it other than as a bare number.
TYPED = {
    "medium": {"water": ["Water", "drinkwater"], "gas": ["GAS", "aardgas", "gasLageDruk"]},
    "material": {"pe": ["HDPE", "PE100"], "ductile_iron": ["NGIJ"], "grey_cast_iron": ["GIJ"], "pvc": ["SPVC"]},
    "diameter_mm": {100: ["DN100", "100 mm", "10 cm"], 101.6: ['4"', "4 inch"], 315: ["Ø315 mm", "0,315 m"]},
    "pressure_bar": {0.1: ["100 mbar", "0,1bar"], 4: ["400 kPa", "4 bar", "4.000 mbar"], 0.03: ["30 mbar"]},
    "position": {7: ["binnenteen", "Inner toe"], 9: ["Achterland", "9 - achterland"]},
    "length_m": {125: ["125 m"], 2500: ["2,5 km"]},
    "norm_years": {10_000: ["1/10.000", "1e-4", "0,0001"], 30_000: ["1:30000", "1 op 30.000", "3,33E-05"]},
    "crest_width_m": {6.5: ["6,5 m", "650 cm"], 4: ["4m"]},
    "cover_layer_m": {1.125: ["1,125 m"], 3: ["3 meter"]},
    "inner_slope": {3: ["1:3", "01:03:00", datetime.time(1, 3)], 2.5: ["1:2,5", "1 op 2.5"]},
}
UNCLEAR = {
    "diameter_mm": ["110x6.6", "100/150", "110-160", ">100", "4 bar", "100 AC", "1 1/2"],
    "pressure_bar": ["<4 bar", "PN10", "4 bara", "1-4 bar", "100 mm", "laag"],
    "position": ["kruin", "teen", "4/5", "4 achterland"],
    "norm_years": ["1/30", "2/10.000", "0,1", "6:00:00", "1/3000-1/10000"],
    "inner_slope": ["3:1", "18°", "33%", "1:2-1:3"],
}


def untidy_table(rng):
    headers = {name: rng.choice(list(HEADERS[name])) for name in rng.sample(list(HEADERS), len(HEADERS))}
    rows, meant = [], []
    for number in range(8):
        pipe = {name: rng.choice(list(values)) for name, values in TYPED.items()}
        cells = {"id": f"é{number}"}
        for name, value in pipe.items():
            bare = value if isinstance(value, str) else round(value * HEADERS[name][headers[name]], 9)
            cells[name] = rng.choice([bare, rng.choice(TYPED[name][value])])
        if rng.random() < 0.25:
            name = rng.choice(list(UNCLEAR))
            cells[name], pipe = rng.choice(UNCLEAR[name]), None
        rows.append([cells[name] for name in headers])
        meant.append(pipe)
    return [rng.choice([str, str.upper, str.lower])(header) for header in headers.values()], rows, meant


def write_workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "h:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def save(rng, folder, header, rows):
    kind, mark = rng.choice(["csv", "csv", "xlsx", "parquet"]), rng.choice(".,")
    texts = [[f"{cell:g}".replace(".", mark) if isinstance(cell, float) else str(cell) for cell in row] for row in rows]
    path, title = folder / f"pipes.{kind}", rng.choice([[], [["Leidingen langs de dijk"], []]])
    if kind == "parquet":
        pd.DataFrame(texts, columns=header).to_parquet(path)
    elif kind == "xlsx":
        write_workbook(path, Blad1=[*title, header, *rows[:3], [], *rows[3:]])
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=rng.choice(",;\t")).writerows([*title, header, *texts[:3], [], *texts[3:]])
        path.write_bytes(text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return path


@pytest.mark.parametrize("seed", range(60))
def test_a_row_is_read_as_meant_or_refused_if_it_is_unclear(tmp_path, seed):
    rng = random.Random(seed)
    header, rows, meant = untidy_table(rng)
    table = parse_pipes(read_pipes(save(rng, tmp_path, header, rows)))
    assert table.notes.reasons().tolist() == ["" if pipe else "invalid_input" for pipe in meant]
    for row, pipe in enumerate(meant):
        assert not pipe or {name: table.known(row)[name] for name in ("id", *pipe)} == pipe | {"id": f"é{row}"}


def test_units_in_a_row_of_their_own_count(tmp_path):
    (tmp_path / "pipes.csv").write_text("Medium;Diameter;Druk;Ligging;offset_m\n;cm;[MPa];[-];m\ngas;11;0,4;9;\n")
    known = parse_pipes(read_pipes(tmp_path / "pipes.csv")).known(0)
    assert (known["diameter_mm"], known["pressure_bar"]) == (110, 4)


@pytest.mark.parametrize(("last", "rows"), [("Totaal;;1.250,5", 1), ("totaal;gas;12", 2), ("b;;12", 2)])
def test_a_closing_total_is_no_pipe(tmp_path, last, rows):
    (tmp_path / "pipes.csv").write_text(f"id;medium;length_m\na;gas;1.250,5\n{last}\n")
    assert len(read_pipes(tmp_path / "pipes.csv")) == rows


def test_a_second_header_in_other_words_is_refused(tmp_path):
    (tmp_path / "pipes.csv").write_text("id,diameter_mm,pressure_bar\na,110,4\nNr,Diameter (cm),Druk (bar)\nb,11,4\n")
    with pytest.raises(InputError, match="row 3: a second header"):
        read_pipes(tmp_path / "pipes.csv")


def test_a_trees_name_is_a_position_only_for_its_own_medium():
    pipes = pd.DataFrame({"medium": ["gas", "water", "water"], "position": ["G4", "w7", "G4"]})
    table = parse_pipes(pipes.assign(diameter_mm=110, pressure_bar=4))
    assert table.values["position"].tolist() == [4, 7, 0]
    assert table.notes.reasons().tolist() == ["", "", "invalid_input"]


@pytest.mark.parametrize("language", ["en", "nl"])
def test_the_blank_workbook_is_read_back_once_filled_in(tmp_path, language):
    content = blank_workbook(language)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    pipes, dikes, lists = (book.get_sheet_by_index(place).to_python() for place in range(3))
    lists_of_pipes = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml").decode().split('<formula1>"')
    media, materials, positions, sides, crossings = (part.split('"')[0].split(",") for part in lists_of_pipes[1:])
    pipes += [[n, "A", media[n % 2], materials[n % 6], 110, 4, positions[n], "", 1, 50, 1980] for n in range(9)]
    for row in pipes[1:]:
        row += ["", sides[row[0] < 3], "open sleuf", crossings[0]]
    dikes += [["A", "38-1", "1/30000", 6, 3, 10, "klei", 5, "1:3", 3, 2, 0.5, 0.4, 4, 1.2, 2, 80, 2, "rivier", "ja"]]
    path = write_workbook(tmp_path / "filled.xlsx", pipes=pipes, dikes=dikes, lists=lists)
    table = parse_pipes(read_pipes(path), read_dikes(path))
    assert set(table.notes.reasons()) == {""}
    assert table.values["position"].tolist() == list(range(1, 10))
    assert len(set(table.values["material"]) - {""}) == 6
    # Every column but two blank distances, the crossing and the second dike name has a value; the leak rate is added.
    assert table.unused_columns == ()
    assert len(table.known(0)) == len(pipes[0]) + len(dikes[0]) - 3


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_takes_memory(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "pipes.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "medium")
        sheet.write("XFD1048576", "x")
    with pytest.raises(InputError, match=r"row 1,048,576 and column 16,384"):
        read_pipes(tmp_path / "pipes.xlsx")


def test_a_far_cell_with_only_a_format_does_no_harm(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "pipes.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["medium", "gas"])
        sheet.write_blank("Z1048576", None, book.add_format({"bold": True}))
        sheet.write_blank("CZ1", None, book.add_format({"bold": True}))
    assert read_pipes(tmp_path / "pipes.xlsx").to_dict("list") == {"medium": ["gas"]}


@pytest.mark.parametrize(
    ("limit", "name", "message"),
    [
        ("MAX_UNPACKED_BYTES", "pipes.xlsx", "when unpacked"),
        ("MAX_UNPACKED_BYTES", "pipes.parquet", "when unpacked"),
        ("MAX_PARQUET_ROWS", "pipes.parquet", "more than 2 rows"),
    ],
)
def test_a_file_over_a_limit_is_refused(tmp_path, monkeypatch, limit, name, message):
    write_workbook(tmp_path / "pipes.xlsx", pipes=[["medium"], ["gas"]])
    pd.DataFrame({"medium": ["gas"] * 3}).to_parquet(tmp_path / "pipes.parquet")
    monkeypatch.setattr(parquet if limit == "MAX_PARQUET_ROWS" else table_limits, limit, 2)
    with pytest.raises(InputError, match=f"too large.*{message}"):
        read_pipes(tmp_path / name)
