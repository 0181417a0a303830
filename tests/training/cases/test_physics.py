"""Short cuts and versions of the physics. Expected values: the full search, and a case set stored by a release."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from dijkfilter.datasets import InputError, Settings
from dijkfilter.datasets.case_sets import PHYSICS_VERSION
from dijkfilter.datasets.dikes.population import draw_dikes
from dijkfilter.rules import load_rules
from dijkfilter.training import compute_cases, load_cases, read_population, save_cases, train, validate
from dijkfilter.training.cases.one_dike import Job, run_job

RELEASED = Path(__file__).parents[2] / "released" / "cases.parquet"


@pytest.fixture(scope="module")
def today():
    return compute_cases(generate=3, seed=11, workers=1)


def test_a_short_cut_changes_no_verdict(today):
    population = read_population()
    jobs = [Job(dike, ranges=population.pipes, short_cuts=False) for dike in draw_dikes(population, 3, 11)]
    full = pd.concat([run_job(job, Settings()) for job in jobs], ignore_index=True)
    assert 0 < full["safe"].mean() < 1 and (today.cases["p_f"] != full["p_f"]).any()
    assert today.cases["safe"].equals(full["safe"])


def test_a_case_set_has_its_ditches(today):
    for dike in draw_dikes(read_population(), 3, 11):
        row = today.cases[today.cases["profile"] == dike.name].iloc[0]
        assert row["ditch_depth_m"] == (dike.ditch.depth_m if dike.ditch else 0)
        assert dike.ditch is None or (row["ditch_distance_m"], row["ditch_width_m"]) == (
            dike.ditch.distance_m,
            dike.ditch.bottom_width_m,
        )
    assert today.cases["ditch_depth_m"].max() > 0


def test_a_case_set_says_which_physics_made_it(today, tmp_path):
    save_cases(today, tmp_path / "today.parquet")
    assert load_cases(tmp_path / "today.parquet").physics_versions == {PHYSICS_VERSION}
    assert load_cases(RELEASED).physics_versions == {1}
    old_rules = load_rules(RELEASED.with_name("rules.yaml"))
    assert f"computed with physics {PHYSICS_VERSION}" in validate(today, rules=old_rules).warnings[0].en


def test_train_mixes_two_physics_only_when_told_to(today, tmp_path, run):
    for name, case_set in (("old", load_cases(RELEASED)), ("new", today)):
        save_cases(
            replace(case_set, cases=case_set.cases.query("medium == 'gas' and position == 9")),
            tmp_path / f"{name}.parquet",
        )
    words = [
        "train",
        tmp_path / "old.parquet",
        tmp_path / "new.parquet",
        "--out",
        tmp_path / "r.yaml",
        "--no-report",
        "--workers",
        1,
    ]
    refused = run(*words)
    assert refused.exit_code == 2 and "--mix-physics" in refused.stderr and not (tmp_path / "r.yaml").exists()
    assert run(*words, "--mix-physics").exit_code == 0
    with pytest.raises(InputError, match="different versions of the physics"):
        train(load_cases(tmp_path / "old.parquet", tmp_path / "new.parquet"))
