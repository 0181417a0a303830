"""`rules show`, `check` and `diff`, on made-up rule files."""

import json

import pytest
from lxml import html
from pypdf import PdfReader

SOUND = "{if: pdd < 0.05, then: {if: crest_width_m > 6, then: FV, else: VB}, else: VB}"


@pytest.fixture
def written(rule_text, tmp_path):
    def write(rule, name="rules.yaml"):
        (tmp_path / name).write_text(rule_text(rule))
        return tmp_path / name

    return write


def test_show_prints_and_draws_every_question(run, written, tmp_path):
    result = run("rules", "show", written(SOUND), "--out", tmp_path / "out", "--lang", "nl")
    printed = " ".join(page.extract_text() for page in PdfReader(tmp_path / "out" / "rules.pdf").pages)
    for text in (result.stdout, printed):
        assert "kruinbreedte > 6 m?" in text and "< 0,05 bar" in text
    assert "kruinbreedte &gt; 6 m?" in (tmp_path / "out" / "rules.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("rule", "doubt"),
    [
        (SOUND, None),
        ("{if: crest_width_m > 6, then: VB, else: FV}", None),
        ("{if: pdd < 1, then: FV, else: {if: pdd <= 2, then: FV, else: VB}}", None),
        ("{if: pdd < 0.05, then: VB, else: FV}", "bigger or leakier"),
        ("{if: pdd < 1, then: {if: cover_layer_m > 3, then: FV, else: VB}, else: FV}", "bigger or leakier"),
        ("{if: pdd < 1, then: {if: pdd >= 1, then: FV, else: VB}, else: VB}", "contradict"),
        ("{verdict: FV, worst_ratio: 3}", "unsafe cases"),
    ],
)
def test_check_names_the_line_of_what_is_doubtful(run, written, rule, doubt):
    result = run("rules", "check", written(rule), "--format", "json")
    warnings = json.loads(result.stdout)["warnings"]
    assert result.exit_code == 0 and len(warnings) == (2 if doubt else 0)
    assert not doubt or ("line 5, trees.G" in warnings[0] and doubt in warnings[0])


def test_check_refuses_an_unknown_question_with_its_line(run, written):
    result = run("rules", "check", written(SOUND.replace("crest_width_m", "crest_widht")))
    assert result.exit_code == 2 and "line 5" in result.stderr and "crest_width_m" in result.stderr


def test_diff_lists_the_cases_that_change(run, written, tmp_path):
    old, new = (written(f"{{if: diameter_mm < {mm}, then: FV, else: VB}}", f"{mm}.yaml") for mm in (100, 200))
    rows = [f"p{mm},gas,{mm},1,9,{p_f},1" for mm, p_f in ((50, 0), (120, 0), (150, 3), (250, 0))]
    (tmp_path / "cases.csv").write_text("\n".join(["id,medium,diameter_mm,pressure_bar,position,p_f,p_eis", *rows]))
    told = json.loads(run("rules", "diff", old, new, tmp_path / "cases.csv", "--format", "json").stdout)
    assert [pipe["id"] for pipe in told["changed"]] == ["p120", "p150"]
    assert (told["to_fv"], told["to_vb"], told["summary"][0]["unsafe"]) == (2, 0, 1)
    assert "From VB to FV: 0." in run("rules", "diff", new, old).stdout


def test_the_printed_pages_hold_the_crater_and_the_leak_rate_of_the_first_worked_example(run, tmp_path):
    """Deltares 11205513-002 (2020): PE gas of 125 mm at 0.1 bar leaks 5e-5, and its crater has a radius of 1.3 m."""
    run("rules", "show", "--out", tmp_path)
    rows = [[cell.text_content() for cell in row] for row in html.parse(tmp_path / "rules.html").iter("tr")]
    _, gas = (row for row in rows if row[0] == "125 mm")
    assert float(gas[1]) == 1.45 and float(gas[3]) - 0.0625 == pytest.approx(1.3, abs=0.05)
    [header] = (row for row in rows if "PE" in row)
    [rates] = (row for row in rows if row[:3] == ["gas", "≤ 0.1 bar", "125–200 mm"])
    assert rates[header.index("PE")] == "50"
