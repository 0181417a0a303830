"""Fitting, exporting and validating rules."""

import hashlib
import json

import numpy as np
import pandas as pd
import pytest

from dijkfilter.datasets import InputError, Settings
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.decision import screen
from dijkfilter.rules import load_rules, save_rules
from dijkfilter.rules.checks import doubts
from dijkfilter.rules.schema import routes
from dijkfilter.training import CaseSet, save_cases, train, validate
from dijkfilter.training.fitting import counter_examples as hunt
from dijkfilter.training.fitting.binning import examples_by_place
from dijkfilter.training.fitting.boxes import good_boxes, inside
from dijkfilter.training.fitting.forest import Forest
from dijkfilter.training.trainer import held_out
from dijkfilter.training.validation import baselines


@pytest.fixture(scope="module")
def trained(generated_cases):
    return train(generated_cases, holdout=0, min_dikes=5).rules


def test_the_saved_rules_give_the_estimators_answer_on_the_training_cases(generated_cases, tmp_path, monkeypatch):
    forests, as_trees = [], Forest.as_trees
    monkeypatch.setattr(Forest, "as_trees", lambda forest: forests.append(forest) or as_trees(forest))
    cases = generated_cases.cases
    save_rules(train(generated_cases, holdout=0, min_dikes=3).rules, tmp_path / "rules.yaml")
    is_fv = (screen(cases, rules=load_rules(tmp_path / "rules.yaml")).verdicts["verdict"] == "FV").to_numpy()
    estimators = {place: fitted for group, fitted in forests[0].trees.items() for place in group}
    for place, examples in examples_by_place(parse_pipes(cases), Settings()).items():
        assert is_fv[examples.row].tolist() == estimators[place].clears(examples.bins).tolist()
    assert is_fv.sum() > 500 and cases["safe"][is_fv].all()


@pytest.mark.parametrize(
    ("column", "safe", "unsafe", "threshold"),
    [("outer_slope", 3.1, 2.0, 3.0), ("leak_rate_per_m_year", 1.1e-5, 9e-5, 1.2e-5)],
)
def test_a_value_on_a_threshold_gets_the_cautious_answer(column, safe, unsafe, threshold):
    """Made-up cases that one column tells apart. The threshold is the round number next to the safe cases."""
    base = {"medium": "gas", "diameter_mm": 100, "pressure_bar": 1, "position": 9, "offset_m": 80, "p_eis": 1.0}
    base |= {"norm_years": 1e4, "crest_width_m": 5, "cover_layer_m": 5, "berm_width_m": 0, "leak_rate_per_m_year": 1e-5}
    base |= {
        "dike_height_m": 5,
        "inner_slope": 3,
        "outer_slope": 3,
        "core": "clay",
        "inner_toe_m": 30,
        "outer_toe_m": -12,
    }
    rows = [
        base | {"profile": dike, column: value, "p_f": p_f}
        for dike in range(9)
        for value, p_f in ((safe, 0), (unsafe, 5))
    ]
    rules = train(CaseSet(pd.DataFrame(rows), Settings()), holdout=0).rules
    values = [safe, threshold, np.nextafter(threshold, safe), (threshold + unsafe) / 2]
    verdicts = screen(pd.DataFrame([base | {column: value} for value in values]), rules=rules).verdicts
    assert verdicts["verdict"].tolist() == ["FV", "VB", "VB", "VB"]


def test_whole_dikes_are_held_out_whatever_the_order(generated_cases):
    profiles = generated_cases.cases["profile"]
    held = held_out(profiles, 0.25, seed=0)
    assert held.any() and not set(profiles[held]) & set(profiles[~held])
    assert held_out(profiles[::-1], 0.25, seed=0).sort_index().equals(held)


def test_trees_are_small_and_ordered_and_their_fv_leaves_safe_and_well_founded(trained):
    leaves = [leaf for tree in trained.trees.values() for _, leaf in routes(tree.rule) if leaf.verdict == "FV"]
    assert leaves and all(leaf.worst_ratio <= 1 and leaf.dikes >= 5 for leaf in leaves)
    assert list(doubts(trained)) == []
    assert any(len(tree.positions) > 1 for tree in trained.trees.values())  # positions that are alike share a tree


def test_no_leak_rate_that_a_user_can_give_makes_a_training_case_a_false_fv(generated_cases, trained):
    """P_f is proportional to the leak rate, so the expected outcome follows from the stored one."""
    cases = generated_cases.cases
    rate = 10 ** np.random.default_rng(0).uniform(-7, -3.3, len(cases))
    other = cases.assign(leak_rate_per_m_year=rate, p_f=cases["p_f"] * rate / cases["leak_rate_per_m_year"])
    total = validate(CaseSet(other, Settings()), rules=trained).total
    assert total.cleared_cases > 500 and total.false_fv_cases == 0


def test_the_best_box_equals_a_search_over_all_limits():
    random = np.random.default_rng(0)
    for _ in range(20):
        safe, unsafe = random.integers(0, 9, (60, 3), np.int16), random.integers(2, 9, (6, 3), np.int16)
        pairs = [{a: i, b: j} for a, b in ((0, 1), (0, 2), (1, 2)) for i in range(9) for j in range(9)]
        best = max(inside(safe, box).sum() for box in pairs if not inside(unsafe, box).any())
        (box,) = good_boxes(safe, unsafe, {}, 2)
        assert not inside(unsafe, box).any() and inside(safe, box).sum() >= best / 1.06  # a condition must pay


def test_the_hunt_finds_unsafe_cases_in_fv_leaves_and_the_new_rules_refuse_them(generated_cases, monkeypatch):
    monkeypatch.setattr(hunt, "_DIKES_PER_POOL", 6)
    near = generated_cases.cases.query("position == 8 and medium == 'gas'")
    case_set = CaseSet(near, Settings(), generated_cases.origin)
    before, after = (train(case_set, holdout=0, min_dikes=3, hunt=rounds, workers=1) for rounds in (0, 2))
    # A ditch beyond the trained range would refuse a case before any tree does.
    hunted = CaseSet(after.hunted.cases.drop(columns=["ditch_depth_m", "ditch_width_m"]), Settings())
    assert validate(hunted, rules=before.rules).total.false_fv_cases >= after.rules.training["hunt"][0]["unsafe"] > 0
    assert validate(hunted, rules=after.rules).total.false_fv_cases == 0


def test_too_few_dikes_are_refused(generated_cases):
    with pytest.raises(InputError, match="needs 50 dikes"):
        train(generated_cases, min_dikes=50)


def test_validation_counts_by_hand(rules_with):
    """Made-up cases: a failed one is unsafe, and one out of scope does not count."""
    base = {"medium": "gas", "pressure_bar": 1, "position": 9, "p_eis": 1.0, "profile": "a"}
    rows = [(100, 0.5), (100, 2.0), (100, None), (300, 0.5), (300, 0.5), (300, 9.0), (600, 0.5)]
    cases = pd.DataFrame([base | {"diameter_mm": diameter, "p_f": p_f} for diameter, p_f in rows])
    total = validate(CaseSet(cases, Settings()), rules=rules_with("{if: diameter_mm < 200, then: FV, else: VB}")).total
    assert (total.unsafe_cases, total.safe_cases, total.false_fv_rate, total.cleared_rate) == (3, 3, 2 / 3, 1 / 3)


def test_from_the_reference_set_to_a_screening(reference_cases, run, tmp_path, monkeypatch):
    monkeypatch.setattr(baselines, "compute_cases", lambda **_: reference_cases)
    cases, rules = tmp_path / "cases.parquet", tmp_path / "rules.yaml"
    save_cases(reference_cases, cases)
    trained = json.loads(run("train", cases, "--out", rules, "--format", "json").stdout)
    assert trained["trees"] and trained["profiles"] == 3 and trained["training"]["profiles"] == 9
    assert load_rules(rules).holdout["unsafe_cases"] == trained["unsafe_cases"]
    assert set(trained["baselines"]) == {"report_recipe", "nen_3651"}
    assert (tmp_path / "rules.validation.pdf").read_bytes().startswith(b"%PDF")
    assert hashlib.sha256(rules.read_bytes()).hexdigest() in (tmp_path / "rules.validation.html").read_text("utf-8")
    reference_cases.cases.sample(200, random_state=0).to_csv(tmp_path / "pipes.csv", index=False)
    pipes = json.loads(run("screen", tmp_path / "pipes.csv", "--rules", rules, "--format", "json").stdout)["pipes"]
    assert len(pipes) == 200 and {pipe["verdict"] for pipe in pipes} == {"FV", "VB"}
    checked = json.loads(run("validate", cases, "--rules", rules, "--format", "json").stdout)
    assert checked["safe_cases"] + checked["unsafe_cases"] == 13_248 - 18 * 96
    assert "--reference" in checked["warnings"][0]


def test_another_requirement_needs_no_new_cases_and_is_named_in_the_report(generated_cases, run, tmp_path):
    cases, rules = tmp_path / "cases.parquet", tmp_path / "loose.yaml"
    save_cases(CaseSet(generated_cases.cases.query("position == 8"), Settings()), cases)
    assert run("train", cases, "--out", rules, "--share", 0.1, "--no-report").exit_code == 0
    stored = pd.read_parquet(cases)
    checked = json.loads(run("validate", cases, "--rules", rules, "--format", "json").stdout)
    assert checked["safe_cases"] == (stored["p_f"] <= 10 * stored["p_eis"]).sum() > stored["safe"].sum()
    run("rules", "show", rules, "--out", tmp_path)
    assert "share = 0.1 (default 0.01)" in (tmp_path / "rules.html").read_text("utf-8")
    assert "share" in run("train", cases, "--out", rules, "--share", 0).stderr


def test_the_reports_recipe_knows_its_own_cases(reference_cases, rules_with):
    """A plain tree is grown until its leaves are pure, so only cases with equal answers can be wrong."""
    checked = validate(reference_cases, rules=rules_with())
    verdicts = baselines.baseline_verdicts(checked, reference=reference_cases)
    assert (verdicts["report_recipe"] == checked.cases["safe"]).mean() > 0.97
    passed = checked.cases[verdicts["nen_3651"]]
    assert len(passed) and (passed.query("medium == 'gas'")["pressure_bar"] < 1).all()


def test_dataset_command(run, tmp_path):
    result = run("dataset", "--generate", 2, "--seed", 7, "--out", tmp_path / "cases.parquet", "--format", "json")
    assert json.loads(result.stdout)["cases"] == len(pd.read_parquet(tmp_path / "cases.parquet"))
    assert run("dataset", "--out", tmp_path / "none.parquet").exit_code == 2
    (tmp_path / "pipes.csv").write_text("medium,diameter_mm\ngas,100\n")
    assert "column profile" in run("train", tmp_path / "pipes.csv", "--out", tmp_path / "rules.yaml").stderr
