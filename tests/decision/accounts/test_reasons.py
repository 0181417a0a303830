"""Each pipe's reason and next step, and the count by pipe, on made-up pipes."""

import re

import pandas as pd
import pytest
import shapely

from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.decision import Siting, analyse_vb, screen
from dijkfilter.decision.accounts.tree_reasons import TOPICS
from dijkfilter.rules.questions import QUESTIONS

# Its outer toe lies at -15 m and its inner toe at 6 + 15 = 21 m.
DIKE = {"norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay"}
KIND = {"medium": "water", "material": "pe", "diameter_mm": 100, "pressure_bar": 4}
PIPE = KIND | DIKE | {"offset_m": 30}


def fv_if(condition):
    return f"{{if: {condition}, then: FV, else: VB}}"


@pytest.fixture
def judge(rules_with):
    return lambda rule, **changes: screen(pd.DataFrame([PIPE | changes]), rules=rules_with(rule))[0]


@pytest.mark.parametrize(
    ("rule", "changes", "why", "next_step"),
    [
        ("FV", {"crossing": "yes"}, "crosses the dike", "as a crossing"),
        ("FV", {"diameter_mm": 600}, "too large for the method", "NEN 3651"),
        ("FV", {"diameter_mm": None}, "not known: diameter", "operator for this: diameter"),
        ("FV", {"diameter_mm": "wide"}, "cannot be right: diameter", "Correct the input"),
        ("FV", {"meets_norm": "no"}, "does not meet its norm", "own profiles"),
        ("FV", {"cover_layer_m": 25}, "not made for such a pipe or dike, because of this: cover layer", "subsoils"),
        ("VB", {"offset_m": 4}, "cuts into the part of the dike", "Move the pipe"),
        ("VB", {}, "no water pipe at this position (inner toe)", "subsoils"),
        (fv_if("cover_layer_m > 4"), {"cover_layer_m": None}, "not known: cover layer", "dike's records"),
        (fv_if("cover_layer_m > 6"), {}, "too thin", "subsoils"),
        (fv_if("cover_layer_m < 4"), {}, "given the thickness of the cover layer", "subsoils"),
        (fv_if("leak_rate_per_m_year < 0.00002"), {"material": None}, "chance of a leak", "this: material"),
        (fv_if("toe_distance_m > 5"), {"offset_m": None, "position": 7}, "reach the dike", "exact distance"),
    ],
)
def test_a_vb_is_told_what_decided_and_what_to_do(judge, rule, changes, why, next_step):
    pipe = judge(rule, **changes)
    assert pipe.final_verdict == "VB"
    assert why in pipe.why.en
    assert next_step in pipe.next_step.en


def test_the_room_is_rounded_so_that_the_sentence_stays_true(judge):
    cleared, held = judge(fv_if("toe_clearance_m > 1")), judge(fv_if("toe_clearance_m > 9"))
    at_least_m = float(re.search(r"at least (\S+) m from the inner toe", cleared.why.en)[1])
    within_m = float(re.search(r"within (\S+) m of the inner toe", held.why.en)[1])
    assert at_least_m < cleared.features["toe_clearance_m"] < within_m == pytest.approx(at_least_m + 0.1)


def test_with_a_blank_the_room_is_the_least_that_any_dike_leaves(judge):
    rule = fv_if("toe_clearance_m > -20")
    assert "stays at least" in judge(rule, dike_height_m=3).why.en
    assert "stays at least" not in judge(rule, dike_height_m=None).why.en  # a high dike reaches up to the pipe


def test_rules_that_ask_nothing_about_the_room_are_not_said_to(judge):
    assert judge(fv_if("pdd < 1")).why.en.endswith("given the size of the pipe and its crater.")
    assert set(TOPICS) == set(QUESTIONS)


def test_every_vb_of_the_example_has_a_next_step_and_all_is_in_plain_words():
    found = screen(pd.read_csv(EXAMPLE / "pipes.csv"), pd.read_csv(EXAMPLE / "dikes.csv"))
    assert [step is None for step in found.next_steps()] == found.is_cleared.tolist()
    for text in {*found.whys(), *filter(None, found.next_steps())}:
        assert text.en != text.nl
        assert not re.search(r"_|--|\b[GW]\d|\d[.,]\d\d|\. ", f"{text.en}|{text.nl}")


def test_the_last_step_gives_the_reason(rules_with):
    found = screen(pd.DataFrame([PIPE | {"offset_m": 140}, PIPE | {"offset_m": 4}]), rules=rules_with("VB"))
    assert "decision trees" in found[0].why.en
    analyse_vb(found, subsoils=1, workers=1)
    assert "negligible on every possible subsoil" in found[0].why.en and found[0].next_step is None
    assert "washing away part of the dike" in found[1].why.en and "Move" in found[1].next_step.en


def test_in_a_table_each_row_is_a_pipe_whatever_its_id(rules_with):
    rows = [PIPE | {"id": "a/1", "length_m": 10}, PIPE | {"id": "a/2", "diameter_mm": 600, "length_m": 20}]
    found = screen(pd.DataFrame(rows), rules=rules_with("FV"))
    assert found.by_pipe().values.tolist() == [
        ["a/1", [0], "FV", "tree", 10, 0, 0, 0],
        ["a/2", [1], "VB", None, 20, 20, 1, 1],
    ]
    assert "by_pipe" not in found.overview()


def test_the_stretches_of_a_line_are_one_pipe_and_no_sliver_speaks_for_it(rules_with):
    """Positions change at 21, 31 and 46 m, so the first line has 0.2 m in the slope."""
    lines = {"a": [(100, -20.8), (100, -60)], "b/1": [(300, -50), (300, -80)], "b/2": [(500, -40), (500, -80)]}
    pipes = pd.DataFrame([KIND | {"id": name, "geometry": shapely.LineString(line)} for name, line in lines.items()])
    dikes = pd.DataFrame([DIKE | {"core": "sand", "geometry": shapely.LineString([(0, 0), (1000, 0)])}])
    found = screen(pipes, dikes, rules=rules_with(fv_if("toe_distance_m > 5")), siting=Siting("left", "outer_crest"))
    found.priority[:2] = sorted(found.priority[:2])  # the sliver is made the most urgent
    whole, lengths_m = found.by_pipe(), found.table.values["length_m"]
    assert whole["pipe"].tolist() == ["a", "b/1", "b/2"]
    assert [len(rows) for rows in whole["rows"]] == [4, 1, 2]
    assert whole["priority"].tolist() == [1, 0, 0]
    assert whole["vb_length_m"].tolist() == pytest.approx([10.2, 0, 0])
    assert lengths_m[found.priority == 1] == pytest.approx([0.2])
    assert lengths_m[whole["shown_row"]] == pytest.approx([10, 30, 34])
    assert found.overview()["by_pipe"][0]["final_verdict"] == "VB"
