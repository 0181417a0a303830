"""The analysis report. Expected values: the analysis that it reports, on the profile of docs/input/own-dikes.md."""

import io
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd
import pytest

from dijkfilter.analysis import analyse, read_profiles
from dijkfilter.analysis.mechanisms.reliability import LEAKS, MECHANISMS
from dijkfilter.reports import analysis_files
from dijkfilter.reports.analysis import report as analysis_report
from dijkfilter.reports.document.formatting import probability

MANUAL = (Path(__file__).parents[3] / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8")
MARKUP = '=1+1 <script>x</script> #panic("x") $a_$'
SOIL = "<i>peat</i> $b^$"
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4}
PIPES = pd.DataFrame(
    [
        PIPE | {"id": MARKUP, "offset_m": 36},
        PIPE | {"id": "crest", "offset_m": 2},
        PIPE | {"id": "blank", "offset_m": 36, "diameter_mm": None},
    ]
)


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    path = tmp_path_factory.mktemp("profile") / "mine.yaml"
    path.write_text(re.findall(r"```yaml\n(.*?)```", MANUAL, re.S)[1].replace("my_peat", f"'{SOIL}'"))
    return analyse(PIPES, profiles=[replace(profile, name="<b>dike</b>") for profile in read_profiles([path])])


@pytest.fixture(scope="module")
def files(found):
    return cache(lambda language: analysis_files(found, PIPES, language=language))


@pytest.mark.parametrize(
    ("language", "without", "with_crater"),
    [("en", "without a leak", "with the crater"), ("nl", "zonder lek", "met krater")],
)
def test_paths_and_slips_are_in_both_forms(found, files, read_html, read_pdf, language, without, with_crater):
    pipe = found.pipes[0]
    slips = {without: pipe.dike.slips["STBI"], with_crater: pipe.outcome.effects["gaping"].slips["STBI"]}
    point = "." if language == "en" else ","
    expected = [f"{case}: F = {slip.factor:.2f}".replace(".", point) for case, slip in slips.items()]
    expected.append(f"P_eis = {probability(pipe.outcome.p_eis, language)}")
    for path in pipe.outcome.paths:
        names = LEAKS[path.leak].say(language), MECHANISMS[path.mechanism].say(language)
        expected.append(" ".join([*names, probability(path.p_extra, language), probability(path.p_year, language)]))
    html, pdf = read_html(files(language)["analysis.html"]).text, read_pdf(files(language)["analysis.pdf"])
    assert [text for text in expected if text not in html] == []
    assert [text for text in expected if "".join(text.split()) not in pdf] == []


def test_it_says_why_a_pipe_has_no_slip_or_no_result(files, read_html):
    text = read_html(files("en")["analysis.html"]).text
    assert "No slip is computed with the crater, as it cuts zone 1" in text
    assert "diameter_mm is blank" in text and "1 not analysed" in text


def test_users_text_stays_text(files, read_html, read_pdf):
    page, pdf = read_html(files("en")["analysis.html"]), read_pdf(files("en")["analysis.pdf"])
    for text in (MARKUP, SOIL, "<b>dike</b>"):
        assert text in page.text and "".join(text.split()) in pdf
    assert "script" not in {tag for tag, _ in page.tags}
    assert not pd.read_csv(io.BytesIO(files("en")["analysis.csv"]))["id"][0].startswith("=")


def test_a_capped_report_says_so_and_the_table_keeps_every_pipe(found, read_html, monkeypatch):
    monkeypatch.setattr(analysis_report, "MOST_LISTED", 2)
    monkeypatch.setattr(analysis_report, "MOST_DETAILED", 1)
    files = analysis_files(found, PIPES)
    text = read_html(files["analysis.html"]).text
    assert "The first 2 of the 3 pipes are listed" in text and "The first 1 of the 2 analysed pipes" in text
    assert len(pd.read_csv(io.BytesIO(files["analysis.csv"]))) == 3
