"""The proof of common sense, and the pipe that breaks it, on made-up rule files."""

import json

import pandas as pd
import pytest

from dijkfilter.datasets.core.yaml_files import parse_yaml
from dijkfilter.decision import check_common_sense, screen
from dijkfilter.rules import RuleSet

FAR = "{if: toe_clearance_m > 5, then: FV, else: VB}"
TIGHT = "{if: rate_x_norm < 0.1, then: FV, else: VB}"


def with_hinterland(rule_text, rule, in_hinterland):
    text = rule_text(rule).replace("8, 9], rule", "8], rule", 1)
    if in_hinterland:
        text = text.replace("trees:\n", f"trees:\n  G9: {{medium: gas, positions: [9], rule: {in_hinterland}}}\n")
    return parse_yaml(text, RuleSet, "test.yaml")


def assert_broken(rules, column):
    found = check_common_sense(rules)
    assert not found.proved and list(found.change) == [column]
    pair = pd.DataFrame([found.pipe, found.pipe | found.change])
    assert screen(pair, rules=rules).verdicts["verdict"].tolist() == ["FV", "VB"]
    is_more = found.change[column] > found.pipe[column]
    assert is_more == (column in ("toe_distance_m", "cover_layer_m"))


@pytest.mark.parametrize("rule", ["FV", "VB", FAR, f"{{if: cover_left_m > 3, then: {FAR}, else: VB}}"])
def test_sound_rules_are_proved(rules_with, rule):
    assert check_common_sense(rules_with(rule)).proved


@pytest.mark.parametrize(
    ("rule", "column"),
    [
        ("{if: toe_distance_m < 100, then: FV, else: VB}", "toe_distance_m"),
        ("{if: cover_layer_m > 4, then: {if: cover_layer_m > 4.2, then: FV, else: VB}, else: FV}", "cover_layer_m"),
        ("{if: crater_depth_m > 1.6, then: FV, else: VB}", "diameter_mm"),
        ("{if: leak_rate_per_m_year > 2e-5, then: FV, else: VB}", "leak_rate_per_m_year"),
        ("{if: norm_years > 2000, then: FV, else: VB}", "norm_years"),
    ],
)
def test_the_pipe_that_is_given_does_break_the_rules(rules_with, rule, column):
    assert_broken(rules_with(rule), column)


@pytest.mark.parametrize("in_hinterland", [TIGHT, None])
def test_a_border_between_sound_trees_can_break_it(rule_text, in_hinterland):
    assert_broken(with_hinterland(rule_text, FAR, in_hinterland), "toe_distance_m")


def test_a_looser_tree_further_out_is_proved(rule_text):
    assert check_common_sense(with_hinterland(rule_text, TIGHT, "FV")).proved


def test_a_suspect_leaf_that_no_pipe_reaches_leaves_it_open(rules_with):
    """No crater is 9 m deep."""
    found = check_common_sense(rules_with("{if: crater_depth_m > 9, then: FV, else: VB}"))
    assert (found.proved, found.pipe) == (False, None) and "not proved" in found.text.en


def test_the_command_says_which_it_is(run, rule_text, tmp_path):
    assert "Proved" in run("rules", "check").stdout
    (tmp_path / "rules.yaml").write_text(rule_text("{if: toe_distance_m < 100, then: FV, else: VB}"))
    told = json.loads(run("rules", "check", tmp_path / "rules.yaml", "--format", "json").stdout)["common_sense"]
    assert told["pipe"]["toe_distance_m"] < 100 <= told["change"]["toe_distance_m"] and not told["proved"]
