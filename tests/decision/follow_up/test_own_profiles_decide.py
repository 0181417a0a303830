"""Own profiles in a screening, on the made-up dike of the manual."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
import shapely

import dijkfilter
from dijkfilter.analysis import read_profiles
from dijkfilter.analysis.failure import FailureAnalysis
from dijkfilter.analysis.findings import DikeAnalysis
from dijkfilter.analysis.stability import StabilityError
from dijkfilter.datasets.core.text import verbatim
from dijkfilter.decision import analyse_vb, screen

DIKE = {"norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay"}
KIND = {"medium": "water", "material": "pe", "diameter_mm": 100, "pressure_bar": 4}
FAR = KIND | DIKE | {"dike": "mine", "offset_m": 140, "length_m": 100}
IN_CREST = FAR | {"offset_m": 3}


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    manual = (Path(__file__).parents[3] / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8")
    path = tmp_path_factory.mktemp("own") / "mine.yaml"
    path.write_text(re.findall(r"```yaml\n(.*?)```", manual, re.S)[1])
    return path


@pytest.fixture
def analysed(profile, rules_with):
    def run(rule, *rows, **options):
        options = {"analyse": True, "subsoils": 1, "profiles": profile, "workers": 1} | options
        return dijkfilter.screen(pd.DataFrame(rows), rules=rules_with(rule), **options)

    return run


@pytest.mark.parametrize("rule", ["FV", "VB"])
def test_they_have_the_last_word_in_either_direction(analysed, rule):
    found = analysed(rule, FAR, IN_CREST)
    assert [(pipe.verdict, pipe.final_verdict) for pipe in found] == [(rule, "FV"), (rule, "VB")]
    assert found.cleared_by.tolist() == ["own_profile", None]
    assert [(pipe.subsoils, pipe.suggestions, pipe.priority) for pipe in found] == [(None, (), None), (None, (), 1)]


def test_another_section_goes_to_its_possible_subsoils(analysed):
    assert analysed("VB", FAR, FAR | {"dike": "other"}).cleared_by.tolist() == ["own_profile", "subsoils"]


def test_a_failed_computation_takes_the_trees_fv_away(analysed, monkeypatch):
    def fail(*_):
        raise StabilityError(verbatim("no slip"))

    monkeypatch.setattr(FailureAnalysis, "outcome", fail)
    found = analysed("FV", FAR)
    assert (found[0].final_verdict, found.final_reasons()[0]) == ("VB", "own_profile")


def test_a_long_run_on_one_profile_can_be_cancelled_and_clears_nothing(profile, rules_with):
    def cancel(done, total):
        assert done == 0
        raise KeyboardInterrupt

    screening = screen(pd.DataFrame([FAR] * 25), rules=rules_with("VB"))
    with pytest.raises(KeyboardInterrupt):
        analyse_vb(screening, profiles=read_profiles([profile]), progress=cancel)
    assert not screening.is_cleared.any()


def test_a_profile_that_no_pipe_names_is_warned_of(analysed):
    [warning] = analysed("FV", FAR | {"dike": "other"}).warnings()
    assert "(mine)" in warning.en


def test_dikes_that_miss_their_norm_get_one_warning_that_speaks_of_the_others(analysed, monkeypatch):
    monkeypatch.setattr(DikeAnalysis, "shortfalls", ["STPH"])
    [warning] = analysed("FV", FAR, IN_CREST).warnings()
    assert "miss their norm even without a pipe: 1 of 1 (mine)" in warning.en


def test_a_mistyped_profile_does_not_lead_round_that_of_the_dike(analysed):
    found = analysed("FV", IN_CREST | {"profile": "mien"})
    assert found[0].final_verdict == "VB"
    assert any("mien" in warning.en for warning in found.warnings())


def test_the_dike_table_can_name_the_profile(profile, rules_with):
    pipes, dikes = pd.DataFrame([KIND | {"dike": "A", "offset_m": 3}]), pd.DataFrame([DIKE | {"dike": "a"}])
    found = dijkfilter.screen(pipes, dikes.assign(profile="mine"), rules=rules_with(), analyse=True, profiles=profile)
    assert (found[0].verdict, found[0].final_verdict, found.final_reasons()[0]) == ("FV", "VB", "own_profile")


def test_a_stretch_that_the_trees_clear_is_analysed_all_along(profile, rules_with):
    dikes = pd.DataFrame([DIKE | {"dike": "mine", "geometry": shapely.LineString([(0, 0), (1000, 0)])}])
    lines = [shapely.LineString([(100, -y), (300, -y - 1)]) for y in (140, 4)]
    options = {"river_side": "left", "reference_line": "outer_crest", "analyse": True, "profiles": profile}
    found = dijkfilter.screen(pd.DataFrame(KIND | {"geometry": lines}), dikes, rules=rules_with(), **options)
    assert found.is_fv.all()
    assert found.cleared_by.tolist() == ["own_profile", None]


def test_the_budget_takes_the_p_f_of_the_analysis(analysed, profile):
    [alone] = dijkfilter.analyse(pd.DataFrame([IN_CREST]), profiles=profile).pipes
    found = analysed("FV", IN_CREST, analyse=False, budget=True)
    assert found.budgets[0].p_f == pytest.approx(alone.outcome.p_f * 100 / 50)
    assert found[0].final_verdict == "FV"  # as the sum changes no verdict


def test_the_report_says_that_they_overrule_and_what_they_rest_on(run, rule_text, profile, tmp_path):
    (tmp_path / "rules.yaml").write_text(rule_text())
    pd.DataFrame([FAR, IN_CREST]).to_csv(tmp_path / "pipes.csv", index=False)
    words = ("--rules", tmp_path / "rules.yaml", "--analyse", "--profiles", profile, "--out", tmp_path)
    told = json.loads(run("screen", tmp_path / "pipes.csv", *words, "--format", "json").stdout)
    assert [pipe["cleared_by"] for pipe in told["pipes"]] == ["own_profile", None]
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "An own profile overrules" in report
    assert "Drawn values served for" in report
    assert (tmp_path / "analysis.pdf").exists()
