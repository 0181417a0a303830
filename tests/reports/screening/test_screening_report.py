import hashlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

from dijkfilter.datasets import InputError
from dijkfilter.reports import screening_files, write_screening
from dijkfilter.reports.common import basis
from dijkfilter.reports.document.blocks import Card, Figure, Heading, KeyFigures, Table
from dijkfilter.reports.document.render import render_html, render_pdf
from dijkfilter.reports.screening import pipe_lists
from dijkfilter.reports.screening import report as screening_report
from dijkfilter.reports.screening.report import screening_document
from dijkfilter.rules import load_rules

HOSTILE = ["<script>alert(1)</script>", "#panic()", "=1+1", "$x$", "{{7*7}}", '"] #read("x") \\', "*a* _b_ @c // d"]


def cards(screening, language="en"):
    return [block for block in screening_document(screening, language).blocks_in("html") if isinstance(block, Card)]


def table_under(title, screening, form="pdf"):
    """The first table after this heading, as a dictionary of texts for each row."""
    blocks = screening_document(screening).blocks_in(form)
    start = next(place for place, block in enumerate(blocks) if isinstance(block, Heading) and block.text == title)
    table = next(block for block in blocks[start:] if isinstance(block, Table))
    titles = [column.title for column in table.columns]
    return [dict(zip(titles, (getattr(cell, "text", cell) for cell in row), strict=True)) for row in table.rows]


@pytest.fixture
def words(read_html):
    return lambda screening, language="en": read_html(render_html(screening_document(screening, language))).text


@pytest.mark.parametrize("language", ["en", "nl"])
def test_the_pdf_says_all_that_the_page_says(screened, read_html, read_pdf, language):
    screening = screened({}, {"medium": "water"}, {"cover_layer_m": ""}, {"diameter_mm": "x"}, {"offset_m": "6"})
    files = screening_files(screening, language=language, cards=True)
    page, pdf = read_html(files["report.html"]), read_pdf(files["report.pdf"])
    assert ("html", {"lang": language}) in page.tags
    only_on_screen = {"en": "Verdicts", "nl": "Oordelen"}[language]  # the PDF lists VB and FV apart
    assert {text for text in page.texts if "".join(text.split()) not in pdf} == {only_on_screen}


def test_the_pdf_has_cards_only_on_request_and_vb_first(screened, read_pdf):
    screening = screened({}, {"medium": "water"})
    assert "Inputs:pipe" not in read_pdf(render_pdf(screening_document(screening)))
    annex = read_pdf(render_pdf(screening_document(screening, cards=True))).partition("Annex:pipebypipe")[2]
    assert 0 < annex.index("VBp1") < annex.index("FVp0")


def test_users_text_stays_text(screened, read_html, read_pdf):
    screening = screened(*({"id": text, "dike": text, text: text, "core": text} for text in HOSTILE))
    files = screening_files(screening, cards=True)
    page, pdf = read_html(files["report.html"]), read_pdf(files["report.pdf"])
    assert [tag for tag, _ in page.tags].count("script") == 1  # our own, which sorts the table
    for text in HOSTILE:
        assert page.texts.count(text) >= 5  # the dike in the table; id, dike, and a column's name and cell on the card
        assert pdf.count(text.replace(" ", "")) >= 5


def test_the_page_needs_no_other_file(screened, read_html):
    html = render_html(screening_document(screened({}, {})))
    tags = read_html(html).tags
    ids = {f"#{attributes['id']}" for _, attributes in tags if "id" in attributes}
    links = {value for _, attributes in tags for name, value in attributes.items() if name.endswith(("href", "src"))}
    assert set() < links <= ids
    assert b"@import" not in html


def test_the_conclusion_counts_pipes_and_metres(screened):
    screening = screened(
        {"length_m": "1200"}, {"length_m": "34"}, {"length_m": ""}, {"medium": "water", "length_m": ""}
    )
    [key] = [block for block in screening_document(screening).blocks if isinstance(block, KeyFigures)]
    assert [(one.badge.text, one.badge.strong, one.value, one.detail) for one in key.figures] == [
        ("FV", False, "3 pipes", "1,234 m, plus 1 pipe of unknown length"),
        ("VB", True, "1 pipe", "length unknown"),
    ]


def test_the_parts_come_in_order(screened, words, tmp_path):
    text = words(screened({"note": "made up"}, {"note": "made up", "pressure_bar": "-1"}))
    digest = hashlib.sha256((tmp_path / "small.yaml").read_bytes()).hexdigest()
    text = text.partition("Date")[2]  # after the menu
    parts = ["Conclusion", "note: made up", "meets its norm", "What to do next", "Not an approved statutory"]
    parts += ["Verdicts", "thinnest cover", "Zone 2 is assumed", "ω = 0.01", "N = 10", "small.yaml", digest]
    parts += ["-1 is not possible", "Annex", "not fully checked"]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert "changed settings" not in text


def test_changed_settings_are_named_with_dutch_commas(screened, words):
    text = words(screened({}, settings="{zone1_crest_m: 3.5, share: 0.1}"), "nl")
    for part in ("3,5 m kruin", "ω = 0,1", "gewijzigde instellingen", "zone1_crest_m = 3,5 (standaard 3)", "0,1 bar"):
        assert part in text


@pytest.mark.parametrize(
    ("holdout", "expected"),
    [
        ("{}", "states no results"),
        ("{false_fv_rate: 0.0005, safe_cases: 3000}", "Unsafe cases given FV 0.05% Number of safe cases 3,000"),
        ("{false_fv_rate: low, cleared_rate: [1], profiles: .inf, safe_cases: null}", "Unsafe cases given FV low"),
    ],
)
def test_holdout_figures_may_be_anything(screened, words, holdout, expected):
    assert expected in words(screened({}, holdout=holdout))


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"offset_m": "450"}, "too far"),
        ({"offset_m": "1e9"}, "not valid"),
        ({"offset_m": "inf"}, "not valid"),
        ({"offset_m": ""}, "place"),
        ({"diameter_mm": "5000"}, "to scale"),
        ({"pressure_bar": "1e-300"}, "not valid"),
        ({"dike_height_m": "35"}, "to scale"),
        ({"depth_m": "1e5"}, "to scale"),
        ({"diameter_mm": ""}, "needs the medium"),
        ({"medium": "oil"}, "needs the medium"),
        ({"crest_width_m": ""}, "dimensions"),
    ],
)
def test_a_pipe_that_cannot_be_drawn_gets_a_sentence(screened, change, why):
    [card] = cards(screened(change))
    assert card.below[0].text.startswith("No cross-section is drawn")
    assert why in card.below[0].text


def test_every_position_is_drawn_and_only_the_crest_has_zone_2(screened):
    changes = ({"offset_m": "", "position": number, "berm_width_m": "10"} for number in range(1, 10))
    figures = [card.below[0] for card in cards(screened(*changes))]
    assert all(isinstance(figure, Figure) and "zone 1" in figure.svg for figure in figures)
    assert all("No offset is given" in figure.caption for figure in figures)
    assert [number for number, figure in enumerate(figures, 1) if "zone 2" in figure.svg] == [4]


def test_a_drawing_holds_nothing_of_the_one_before(screened):
    assert cards(screened({"offset_m": "5"}, {}))[1].below == cards(screened({}))[0].below


def test_the_caption_names_what_was_made_up_for_the_drawing(screened):
    given, blank = (card.below[0].caption for card in cards(screened({}, {"dike_height_m": "", "core": ""})))
    assert "drawing only" not in given
    assert "drawing only: dike height 5 m; core clay." in blank


def test_a_long_list_is_cut_with_vb_first_and_says_so(screened, words, monkeypatch):
    monkeypatch.setattr(screening_report, "MOST_PIPES", 2)
    monkeypatch.setattr(screening_report, "MOST_CARDS", 1)
    monkeypatch.setattr(pipe_lists, "MOST_ON_SCREEN", 2)
    screening = screened({}, {}, {"medium": "water"})
    assert [card.title for card in cards(screening)] == ["p2"]
    assert [row["Pipe"] for row in table_under("Verdicts", screening, "html")] == ["p2", "p0"]
    assert "These are the first 2 of 3." in words(screening)


def test_each_vb_has_its_reason_and_next_step_and_the_first_page_counts_them(screened):
    screening = screened({}, {"medium": "water"}, {"medium": "water", "length_m": "900"}, {"diameter_mm": "600"})
    listed = table_under("Pipes to assess further (VB)", screening)
    assert [(row["Priority"], row["Pipe"]) for row in listed] == [("1", "p3"), ("2", "p2"), ("3", "p1")]
    for row in listed:
        pipe = screening[row["Pipe"]]
        assert (row["Reason"], row["Next step"]) == (pipe.why.en, pipe.next_step.en)
    steps = table_under("What to do next", screening)
    assert [(row["Pipes"], row["VB (m)"], row["Priorities"]) for row in steps] == [
        ("1", "100", "1"),
        ("2", "1,000", "2, 3"),
    ]


def test_a_dike_section_counts_its_pipes_and_metres(screened):
    screening = screened(
        {"dike": "a"}, {"dike": "b", "length_m": ""}, {"dike": "a", "medium": "water", "length_m": "7"}
    )
    rows = [list(row.values()) for row in table_under("By dike section", screening)]
    assert rows == [["a", "2", "1", "100", "7", "1"], ["b", "1", "0", "–", "0", "–"]]


def test_a_shared_assumption_is_said_once(screened, words):
    text = words(screened({}, {}, {}))
    assert text.count("1.25 m of soil is assumed") == 1
    assert text.count("Of the numbered assumptions") == 3


@pytest.mark.parametrize(("cover_m", "shown"), [("4.12345", "4.12 m"), ("2.50004", "2.50004 m")])
def test_the_path_is_a_table_that_never_rounds_onto_the_limit(screened, cover_m, shown):
    [card] = cards(screened({"cover_layer_m": cover_m}))
    [path] = [block for block in card.panels[-1].blocks if isinstance(block, Table)]
    assert path.rows == [["Cover layer", shown, "> 2.5 m"]]


def test_the_operator_gets_a_chapter_only_if_something_is_to_be_done(screened, words):
    assert "Advice for" not in words(screened({"medium": "water", "section_connections": "80", "year_laid": "1950"}))
    screening = screened({}, *[{"medium": "water", "section_connections": "260"}] * 2)
    [row] = table_under("Advice for the pipes' operator", screening)
    assert (row["Pipes"], row["Which"]) == ("2", "p1, p2")
    assert words(screening).count("consider a further valve") == 1


def test_the_shipped_rules_state_the_figures_of_the_validation_page():
    page = (Path(__file__).parents[3] / "docs/method/validation.md").read_text("utf-8")
    figures = re.search(r"\| these rules \| \**([\d.]+)%\** \| ([\d.]+)% \| \**([\d.]+)%", page)
    assert figures
    false_fv, bound, cleared = (f"{float(figure):.2g}%" for figure in figures.groups())
    said = basis.rule_file(load_rules(), "en")[-1].text
    assert f"{false_fv} of the unsafe cases (95% upper bound: {bound}), and to {cleared} of the safe" in said
    assert f"{basis.SHIPPED_TEST['dikes']:,} dikes" in page


def test_the_head_names_project_author_and_date(screened, read_html, read_pdf):
    cover = screening_report.Cover("Waal <east>", "Team B", "1 May", inputs=("in/rates.csv",))
    files = screening_files(screened({}, {}), cover=cover)
    assert "Project Waal <east> Author Team B Date 1 May Input rates.csv" in read_html(files["report.html"]).text
    assert "ProjectWaal<east>AuthorTeamB" in read_pdf(files["report.pdf"])


def test_four_files_are_written_or_none(screened, tmp_path):
    steps = []
    paths = write_screening(screened({}), tmp_path / "out", progress=lambda *step: steps.append(step))
    assert [path.name for path in paths] == ["report.html", "report.pdf", "verdicts.csv", "verdicts.xlsx"]
    assert steps == [(done, 5) for done in range(1, 6)]
    earlier = paths[0].read_bytes()
    paths[-1].unlink()
    paths[-1].mkdir()
    with pytest.raises(InputError, match=r"verdicts\.xlsx"):
        write_screening(screened({"medium": "water"}), tmp_path / "out")
    assert paths[0].read_bytes() == earlier


def test_reports_load_neither_numba_nor_scikit_learn():
    code = "import sys, dijkfilter.reports; print({'numba', 'sklearn', 'matplotlib.pyplot'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"
