import csv
import io
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from dijkfilter.datasets import read_pipes
from dijkfilter.decision import screen
from dijkfilter.reports.document import sheets
from dijkfilter.reports.screening.table import verdict_columns


def as_csv(screening):
    return sheets.as_csv(verdict_columns(screening, "en"))


def as_workbook(screening):
    return sheets.as_workbook({"verdicts": verdict_columns(screening, "en")}, ["about"])


def csv_rows(screening):
    return list(csv.DictReader(io.StringIO(as_csv(screening).decode("utf-8-sig"), newline="")))


def workbook_rows(screening, sheet=0):
    header, *rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(as_workbook(screening))).get_sheet_by_index(sheet).to_python()
    )
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_every_row_comes_back_in_order(screened):
    screening = screened({"id": "b"}, {"id": "a", "diameter_mm": "?!"}, {"id": "a"}, {"id": "", "medium": "oil"})
    assert as_csv(screening).startswith(b"\xef\xbb\xbfid,verdict,reason,")
    for rows in (csv_rows(screening), workbook_rows(screening)):
        assert [(row["id"], row["verdict"]) for row in rows] == [("b", "FV"), ("a", "VB"), ("a", "FV"), ("", "VB")]
        assert rows[1]["diameter_mm"] == "?!"


def test_text_is_never_a_formula(screened):
    texts = ["=1+1", "@SUM(A1)", "-1+cmd", "+A1", "<script>", "#panic()", "$x$", "{{7*7}}", "{=1}", "<r><t>a</r>"]
    screening = screened(*({"id": text, "=head": text} for text in texts))
    assert [(row["id"], row["=head"]) for row in workbook_rows(screening)] == [(text, text) for text in texts]
    sheet = zipfile.ZipFile(io.BytesIO(as_workbook(screening))).read("xl/worksheets/sheet1.xml").decode()
    assert "<f" not in sheet
    assert 'state="frozen"' in sheet
    assert '<autoFilter ref="A1:' in sheet
    assert [row["'=head"] for row in csv_rows(screening)] == [f"'{text}" for text in texts[:4]] + texts[4:]


def test_numbers_are_numbers_and_codes_are_not(screened):
    screening = screened({"id": "12", "offset_m": "-25,5", "level": "-1.5", "code": "007", "dike": "1.10"})
    expected = {"id": "12", "offset_m": -25.5, "level": -1.5, "code": "007", "dike": "1.10", "pdd": 0.01331}
    assert expected.items() <= workbook_rows(screening)[0].items()
    assert {"offset_m": "-25,5", "level": "-1.5"}.items() <= csv_rows(screening)[0].items()


def test_a_users_column_with_a_results_name_is_kept(screened):
    [row] = csv_rows(screened({"Verdict": "mine", "verdict_given": "older", "medium": "water"}))
    assert (row["verdict"], row["Verdict_given_2"], row["verdict_given"]) == ("VB", "mine", "older")


@pytest.mark.parametrize(("name", "write"), [("again.csv", as_csv), ("again.xlsx", as_workbook)])
@pytest.mark.parametrize(
    "changes",
    [
        [{}, {"offset_m": "-25"}, {"cover_layer_m": "-"}, {"position": "", "dike_height_m": ""}, {"offset_m": "-inf"}],
        [{"position": "hinterland", "offset_m": "", "leak_rate_per_m_year": "1e-7"}, {"norm_years": "30.000"}],
        [{"diameter_mm": 110.125, "cover_layer_m": 2.625}, {"diameter_mm": 63.0, "cover_layer_m": float("nan")}],
        [{"norm_years": "100.000", "pressure_bar": "0,1"}, {"pressure_bar": "0.1"}],
    ],
)
def test_screening_the_output_gives_the_same_answers(screened, tmp_path, name, write, changes):
    first = screened(*changes)
    (tmp_path / name).write_bytes(write(first))
    second = screen(read_pipes(tmp_path / name), rules=first.rules)
    assert [(pipe.verdict, pipe.reason, pipe.inputs) for pipe in second] == [
        (pipe.verdict, pipe.reason, pipe.inputs) for pipe in first
    ]
    assert second.table.rate_is_published.tolist() == first.table.rate_is_published.tolist()


def test_rows_beyond_a_sheets_limit_go_on_the_next(screened, monkeypatch):
    monkeypatch.setattr(sheets, "ROWS_PER_SHEET", 2)
    screening = screened({}, {}, {})
    assert [[row["id"] for row in workbook_rows(screening, sheet)] for sheet in (0, 1)] == [["p0", "p1"], ["p2"]]
