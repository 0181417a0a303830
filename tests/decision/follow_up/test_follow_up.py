"""Advice, remedies, the work order and the second step, on made-up pipes and rules."""

import datetime

import pandas as pd
import pytest
import shapely

from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.decision import Siting, analyse_vb, screen
from dijkfilter.rules import load_advice
from dijkfilter.rules.advice import SHIPPED_ADVICE

THIS_YEAR = datetime.date.today().year
DIKE = {"norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay"}
PIPE = {"medium": "water", "material": "asbestos_cement", "diameter_mm": 100, "pressure_bar": 4, "offset_m": 50} | DIKE
LOW_RATE = "{if: leak_rate_per_m_year < 0.0001, then: FV, else: VB}"


@pytest.fixture
def judge(rules_with):
    return lambda rule="FV", advice=None, **changes: screen(
        pd.DataFrame([PIPE | changes]), rules=rules_with(rule), advice=advice
    )[0]


def said(texts):
    return " ".join(text.en for text in texts)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"section_connections": 101}, "more than the advised 60 to 100"),
        ({"section_connections": 260}, "over the usual cap of 200"),
        ({"section_length_m": 1200}, "more than the usual cap of 1000 m"),
        ({"year_laid": 1975, "leak_rate_per_m_year": 0.004}, "reached the critical 3.6"),  # Kiwa BTO 2005.047, table 1
    ],
)
def test_advice_stands_beside_the_verdict(judge, changes, words):
    assert words in said(judge(**changes).advice)
    assert (judge("FV", **changes).verdict, judge("VB", **changes).verdict) == ("FV", "VB")


@pytest.mark.parametrize("changes", [{"section_connections": 59}, {"section_length_m": 1000}, {"year_laid": 1920}])
def test_there_is_no_advice_that_asks_for_nothing_or_rests_on_a_made_up_window(judge, changes):
    assert judge("VB", **changes).advice == ()


def test_the_thresholds_come_from_a_file(judge, tmp_path):
    mine = SHIPPED_ADVICE.read_text().replace("most_connections: 100", "most_connections: 150")
    mine = mine.replace("windows_are_examples: true", "").replace("social_cost_eur: 1000", "social_cost_eur: 60000")
    (tmp_path / "mine.yaml").write_text(mine)
    advice = load_advice(tmp_path / "mine.yaml")
    assert judge(advice=advice, section_connections=140).advice == ()
    assert judge(medium="gas", section_connections=140).advice == ()
    before, within, past = (said(judge(advice=advice, year_laid=THIS_YEAR - age).advice) for age in (59, 60, 90))
    assert "window" not in before and "past its renewal window" in past
    assert f"in its renewal window, {THIS_YEAR} to {THIS_YEAR + 29}" in within
    assert "0.17 against 0.09" in said(judge(advice=advice, year_laid=1955).advice)


def test_a_higher_rate_at_its_age_overturns_fv_and_a_lower_one_clears_nothing(judge):
    """KWR 2020.090, asbestos cement of 100 mm, a km a year: 0.09 in all, 0.17 from 1950, 0.04 from 1980."""
    old = judge(LOW_RATE, year_laid=1955)
    assert (judge(LOW_RATE).verdict, old.verdict) == ("FV", "VB")
    assert "would be FV" in said(old.assumptions)
    assert judge(LOW_RATE, year_laid="ca. 1955").verdict == "VB"
    assert [judge(LOW_RATE, material=None, diameter_mm=250, year_laid=year).verdict for year in (None, 1935)] == [
        "FV",
        "VB",
    ]
    assert judge("FV", year_laid=1955).features["leak_rate_per_m_year"] == pytest.approx(9e-5)
    assert judge(LOW_RATE.replace("0.0001", "0.00005"), year_laid=1985).verdict == "VB"


@pytest.mark.parametrize(
    ("rule", "changes", "expected"),
    [
        ("pressure_bar < 3.2", {}, [{"pressure_bar": 3}]),
        ("diameter_mm < 80", {}, [{"diameter_mm": 75}]),
        ("leak_rate_per_m_year < 0.00001", {}, [{"material": "ductile_iron"}]),
        ("toe_distance_m > 36", {}, [{"offset_m": 58, "position": None}]),
        ("cover_layer_m > 4", {"cover_layer_m": None}, [{"cover_layer_m": 6}]),
        ("cover_layer_m > 6", {}, []),
        ("pdd < 1", {"diameter_mm": 600}, [{"diameter_mm": 450}]),
        ("pdd < 1", {"diameter_mm": None}, []),  # a value would invite filling it in
        ("leak_rate_per_m_year < 0.00001", {"material": None}, []),
        ("pdd < 1", {"crossing": "yes"}, []),
    ],
)
def test_the_smallest_change_that_passes_is_suggested(judge, rule, changes, expected):
    pipe = judge(f"{{if: {rule}, then: FV, else: VB}}", **changes)
    assert pipe.verdict == "VB" and [one.changes for one in pipe.suggestions] == expected


def test_every_suggestion_for_the_example_gives_fv_when_it_is_typed_in():
    pipes, dikes = pd.read_csv(EXAMPLE / "pipes.csv"), pd.read_csv(EXAMPLE / "dikes.csv")
    found = zip(pipes.to_dict("records"), screen(pipes, dikes), strict=True)
    changed = [row | one.changes for row, pipe in found for one in pipe.suggestions]
    assert len(changed) > 100
    assert set(screen(pd.DataFrame(changed), dikes).verdicts["verdict"]) == {"FV"}


def test_a_suggestion_for_a_stretch_holds_along_all_of_it(rules_with):
    """The nearer end passes at a lower pressure, but the further end would not."""
    near = "{if: pressure_bar < 3.2, then: FV, else: VB}"
    rule = f"{{if: toe_distance_m < 32, then: {near}, else: {{if: toe_distance_m > 40, then: FV, else: VB}}}}"
    pipes = pd.DataFrame(
        [{name: PIPE[name] for name in list(PIPE)[:4]} | {"geometry": shapely.LineString([(100, -50), (900, -56)])}]
    )
    dikes = pd.DataFrame([DIKE | {"geometry": shapely.LineString([(0, 0), (1000, 0)])}])
    (pipe,) = screen(pipes, dikes, rules=rules_with(rule), siting=Siting("left", "outer_crest"))
    assert [(one.kind, one.move_m) for one in pipe.suggestions] == [("move", 12)]


def test_with_the_river_on_either_side_both_count_for_a_move_and_for_the_analysis(rules_with):
    """20 m from the line is 5 m from the outer toe, or 1 m inside the inner; to lie 30 m past it takes 35."""
    dikes = pd.DataFrame([DIKE | {"geometry": shapely.LineString([(0, 0), (1000, 0)])}])
    lines = [shapely.LineString([(100, y), (200, y)]) for y in (20, -20)]
    pipes = pd.DataFrame({name: PIPE[name] for name in list(PIPE)[:4]} | {"geometry": lines})
    rules = rules_with("{if: toe_distance_m > 30, then: FV, else: VB}")
    found = screen(pipes, dikes, rules=rules, siting=Siting(None, "outer_crest"))
    assert [[one.move_m for one in pipe.suggestions] for pipe in found] == [[35], [35]]
    one, other = analyse_vb(found, workers=1).analysis.pipes
    assert (one.outcome.offset_m, one.outcome.p_f) == pytest.approx((other.outcome.offset_m, other.outcome.p_f))


def test_the_work_order(rules_with):
    rows = [{}, {"length_m": 500}, {"offset_m": 7}, {"medium": "oil"}, {"diameter_mm": 40}]
    found = screen(
        pd.DataFrame([PIPE | row for row in rows]), rules=rules_with("{if: diameter_mm < 50, then: FV, else: VB}")
    )
    assert [pipe.priority for pipe in found] == [3, 2, 1, 4, None]
