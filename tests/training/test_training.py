"""Fitting, exporting and validating rules."""

import hashlib
import json

import pandas as pd
import pytest

from dijkfilter.datasets import InputError, Settings
from dijkfilter.decision import screen
from dijkfilter.rules import load_rules
from dijkfilter.rules.checks import doubts
from dijkfilter.rules.schema import routes
from dijkfilter.training import CaseSet, save_cases, trade_curves, train, validate, validation_files
from dijkfilter.training.trainer import DEFAULT_BUDGET, held_out
from dijkfilter.training.validation import baselines

HINTERLAND = {"medium": "gas", "diameter_mm": 100, "pressure_bar": 1, "offset_m": 80, "p_eis": 1.0, "norm_years": 1e4}
HINTERLAND |= {"crest_width_m": 5, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 5, "ditch_depth_m": 0}
HINTERLAND |= {"inner_slope": 3, "outer_slope": 3, "core": "clay", "inner_toe_m": 20, "outer_toe_m": -15}


@pytest.fixture(scope="module")
def trained(generated_cases):
    return train(generated_cases, holdout=0, min_dikes=5).rules


def made_up_cases(dikes, p_f_at_rate):
    """One pipe on each dike at each leak rate, where `p_f_at_rate(dike, rate)` is its P_f / P_eis."""
    rows = [
        HINTERLAND | {"profile": dike, "leak_rate_per_m_year": rate, "p_f": p_f_at_rate(dike, rate)}
        for dike in range(dikes)
        for rate in (1e-5, 2e-5, 9e-5)
    ]
    return CaseSet(pd.DataFrame(rows), Settings())


def test_the_budget_decides_whether_a_leaf_with_one_unsafe_dike_is_fv():
    """By hand: one dike gives a bound of 1 + 1.645 cases, of 101 unsafe ones, which is 2.6%."""
    cases = made_up_cases(100, lambda dike, rate: 2.0 if rate > 5e-5 or (dike, rate) == (0, 2e-5) else 0.0)
    strict, loose = (validate(cases, rules=train(cases, holdout=0, budget=b).rules).total for b in (0.025, 0.027))
    assert (strict.cleared_cases, strict.false_fv_cases) == (100, 0)
    assert (loose.cleared_cases, loose.false_fv_cases) == (199, 1)


def test_no_budget_buys_a_leaf_whose_mean_ratio_is_too_high():
    cases = made_up_cases(100, lambda dike, rate: 1000.0 if rate > 5e-5 or (dike, rate) == (0, 2e-5) else 0.0)
    assert validate(cases, rules=train(cases, holdout=0, budget=0.5).rules).total.false_fv_cases == 0


def test_cases_that_favour_a_leakier_pipe_give_no_tree_that_does():
    cases = made_up_cases(40, lambda dike, rate: 2.0 if rate == 2e-5 else 0.0)
    verdicts = screen(cases.cases[:3], rules=train(cases, holdout=0).rules).verdicts
    assert verdicts["verdict"].tolist() == ["FV", "VB", "VB"]


def test_a_crater_near_zone_1_is_vb_even_if_no_case_showed_it():
    cases = made_up_cases(40, lambda dike, rate: 0.0)
    rules = train(cases, holdout=0).rules
    [(route, _)] = (one for one in routes(rules.trees["G9"].rule) if one[1].verdict == "FV")
    [(condition, holds)] = route
    assert holds and condition.question == "zone_clearance_m" and condition.threshold >= 1


def test_whole_dikes_are_held_out_whatever_the_order(generated_cases):
    profiles = generated_cases.cases["profile"]
    held = held_out(profiles, 0.25, seed=0)
    assert held.any() and not set(profiles[held]) & set(profiles[~held])
    assert held_out(profiles[::-1], 0.25, seed=0).sort_index().equals(held)


def test_trees_are_few_small_and_ordered_and_keep_their_budget(trained, generated_cases):
    assert list(trained.trees) == [medium + at for medium in "WG" for at in ("1-3", "4", "5-6", "7-9")]
    assert all(len(list(routes(tree.rule))) <= 16 for tree in trained.trees.values())
    leaves = [leaf for tree in trained.trees.values() for _, leaf in routes(tree.rule) if leaf.verdict == "FV"]
    assert leaves and all(leaf.mean_ratio <= 1 and leaf.dikes >= 5 for leaf in leaves)
    assert list(doubts(trained)) == []
    total = validate(generated_cases, rules=trained).total
    assert total.false_fv_cases == sum(leaf.unsafe for leaf in leaves) <= DEFAULT_BUDGET * total.unsafe_cases
    assert total.cleared_cases + total.false_fv_cases == sum(leaf.cases for leaf in leaves) > 500


def test_the_options_of_the_hunt_are_still_taken(run, tmp_path):
    save_cases(made_up_cases(9, lambda dike, rate: 0.0), tmp_path / "cases.parquet")
    words = ["train", tmp_path / "cases.parquet", "--out", tmp_path / "rules.yaml", "--no-report", "--format", "json"]
    result = run(*words, "--hunt", 2, "--scheduler", "unused")
    assert "--hunt has no effect" in result.stderr
    assert json.loads(result.stdout)["training"].items() >= {"hunt": [], "budget": DEFAULT_BUDGET}.items()
    assert "budget" in run(*words, "--budget", 1).stderr


def test_the_trade_runs_from_strict_to_loose(rules_with):
    """Made-up cases: the middle rate is unsafe on 3 dikes in 90, so only the lowest passes without a false FV."""
    cases = made_up_cases(90, lambda dike, rate: 2.0 if rate > 5e-5 or (rate == 2e-5 and dike < 3) else 0.0)
    checked = validate(cases, rules=rules_with())
    trade = trade_curves(checked)
    assert trade["trees"][0] == pytest.approx((0, 90 / 177))
    assert trade["gradient_boosting"][0] == pytest.approx((0, 90 / 177))
    assert "gradient boosting" in validation_files(checked, {}, trade=trade)["validation.html"].decode()
    assert trade_curves(validate(made_up_cases(9, lambda dike, rate: rate * 5e4), rules=rules_with())) == {}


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
    assert total.mean_ratio_passed == (0.5 + 2.0) / 2


def test_validation_scores_the_cases_within_50_m_of_the_toes_apart(rules_with):
    cases = pd.DataFrame([HINTERLAND | {"profile": "a", "p_f": 0, "offset_m": at} for at in (-66, -65, 3, 70, 71)])
    checked = validate(CaseSet(cases, Settings()), rules=rules_with()).as_dict()
    assert (checked["safe_cases"], checked["within_50_m"]["safe_cases"]) == (5, 3)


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
