"""Made-up inventories. Expected values are worked by hand, unless a test names Kiwa BTO 2005.047."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.core.yaml_files import parse_yaml
from dijkfilter.decision.replacement import Plan, forecast_replacement, read_plan
from dijkfilter.decision.replacement.lives import Herz, Life
from dijkfilter.decision.replacement.plan import EXAMPLE_PLAN

KITCHENER = Path(__file__).parents[4] / "shared" / "data" / "mains" / "kitchener_mains.csv"
COSTS = "[{replace_eur_per_m: 100, repair_eur: 1000, breaks_per_km_year: 0.1, upkeep_eur_per_km_year: 200}]"


def plan_of(groups, more=""):
    return parse_yaml(f"format_version: 1\nstart_year: 2020\ncosts: {COSTS}\ngroups: {groups}\n{more}", Plan, "plan")


def pipes_of(*rows):
    return pd.DataFrame(rows, columns=["material", "diameter_mm", "length_m", "year_laid"])


def test_the_yearly_shares_of_appendix_3():
    steps = [{"from": age, "to": age + 9, "percent": share} for age, share in ((105, 22.5), (115, 55), (125, 22.5))]
    lives = Life(steps=steps), Life(window={"from": 109, "to": 131})
    stepped, uniform = (-100 * np.diff(life.survival(np.arange(200)), prepend=1) for life in lives)
    assert stepped[[104, 105, 114, 115, 134, 135]] == pytest.approx([0, 2.25, 2.25, 5.5, 2.25, 0])
    assert uniform[[108, 109, 131, 132]] == pytest.approx([0, 4.35, 4.35, 0], abs=0.005)


@given(st.floats(0, 200), st.floats(1, 80), st.floats(1.01, 8.99))
def test_herz_passes_through_its_three_points(t100, span, ratio):
    ages = {"t100": t100, "t50": t100 + span, "t10": t100 + ratio * span}
    assert Herz(**ages).survival(list(ages.values())) == pytest.approx([1, 0.5, 0.1])


def test_herz_is_the_textbook_formula():
    herz = Herz(t100=55, t50=80, t10=100)
    a = np.exp(herz.b_per_year * 25) - 2
    assert herz.survival(70) == pytest.approx((a + 1) / (a + np.exp(herz.b_per_year * 15)))


def test_backlog_and_later_generations():
    plan = plan_of("[{name: a, window: {from: 5, to: 5}}]", "backlog_years: 2\nhorizon_years: 12")
    found = forecast_replacement(pipes_of(("pvc", 110, 2000, 1900), ("pvc", 110, 3000, 2018)), plan)
    assert found.backlog_km == found.past_window_km == 2
    assert found.years["replaced_km"].tolist() == [1, 1, 0, 3, 0, 1, 1, 0, 3, 0, 1, 1]


def test_costs_follow_the_old_pipe_and_ageing_the_new():
    groups = """[{name: old, material: AC, window: {from: 51, to: 51}, constant_until_years: 30, doubled_at_years: 50,
        replace_factor: 1.3, repair_factor: 2, break_factor: 3}, {name: small, window: {from: 9, to: 9}},
        {name: large, only_new: true, window: {from: 99, to: 99}}]"""
    plan = plan_of(groups, "relaid_percent: 50\nreplace_with: [{up_to_mm: 200, group: small}, {group: large}]")
    years = forecast_replacement(pipes_of(("asbestcement", 200, 1000, 1970), ("AC", 201, 1000, 1970)), plan).years
    assert years["breaks"][:2].tolist() == pytest.approx([2 * 0.1 * 3 * 2, 0.1])
    assert years["maintenance_eur"][:2].tolist() == pytest.approx([1.2 * 2000 + 2 * 200 * 2, 300])
    assert years["investment_eur"][[1, 10]].tolist() == pytest.approx([130_000, 50_000])
    assert years["investment_inflated_eur"][1] == pytest.approx(130_000 * 1.02)
    assert years["interest_eur"][2:4].tolist() == pytest.approx([3900, 3900 * 29 / 30])


PIPE = st.tuples(
    st.sampled_from(["pvc", "ac", "ci", "pe", "di", "wood"]),
    st.sampled_from([50, 300, 301, 1200, np.nan]),
    st.floats(0, 5000),
    st.one_of(st.integers(1800, 2025), st.sampled_from([np.nan, 2190])),
)


@settings(max_examples=25)
@given(st.lists(PIPE, max_size=20), st.integers(1, 300), st.integers(1, 40), st.integers(1, 60), st.integers(0, 100))
def test_length_is_conserved_and_depreciation_sums_to_the_investment(rows, horizon, backlog, term, relaid):
    pipes = pipes_of(("pvc", 110, 10.0, 1980), *rows)
    changes = {"start_year": 2020, "horizon_years": horizon, "backlog_years": backlog, "relaid_percent": relaid}
    plan = Plan.model_validate(dict(read_plan(EXAMPLE_PLAN)) | changes | {"finance": {"depreciation_years": term}})
    found = forecast_replacement(pipes, plan)
    years = found.years
    assert np.isfinite(years).all(axis=None) and (years >= -1e-9).all(axis=None)
    assert found.length_km + found.left_out_km == pytest.approx(pipes["length_m"].sum() / 1000)
    not_relaid_km = (years["replaced_km"] - years["laid_km"]).cumsum()
    assert np.allclose(years["existing_km"] + years["replacement_km"] + not_relaid_km, found.length_km)
    assert np.allclose(years["depreciation_eur"].cumsum() + years["book_value_eur"], years["investment_eur"].cumsum())
    recent_eur = years["investment_eur"].rolling(term, min_periods=1).sum()
    assert (years["book_value_eur"] <= recent_eur + 1e-3).all()


@pytest.mark.parametrize(
    ("life", "named"),
    [
        ("window: {from: 80, to: 60}", r"ends \(60\) before it starts"),
        ("window: {from: 2030, to: 2060}", "not calendar years"),
        ("herz: {t100: 50, t50: 110, t10: 100}", "t50 .* must lie between"),
        ("herz: {t100: 50, t50: 51, t10: 100}", "so long a tail"),
        ("steps: [{from: 1, to: 9, percent: 90}]", "add up to 90%"),
        ("window: {from: 1, to: 2}, replace_with: b", "no group 'b'"),
        ("material: pvc", "give one of"),
    ],
)
def test_a_bad_plan_is_named(life, named):
    with pytest.raises(InputError, match=named):
        plan_of(f"[{{name: a, {life}}}]")


def test_the_command_reports_what_it_leaves_out_and_writes_a_plan_that_gives_the_same(run, tmp_path):
    pipes = tmp_path / "north.csv"
    pipes.write_text("material,diameter_mm,length_m,year_laid\n=x,150,1000,1900\npe,63,200,\npe,63,30,2190\n")
    words = ("replace", "forecast", pipes, "--format", "json")
    told = json.loads(run(*words, "--window", 50, 60, "--out", tmp_path).stdout)
    assert {row["reason"]: row["length_km"] for row in told["left_out"]} == {"no_year": 0.2, "future_year": 0.03}
    assert told["years"][0]["investment_eur"] == pytest.approx(13_000)
    assert json.loads(run(*words, "--plan", tmp_path / "plan_used.yaml").stdout)["years"] == told["years"]
    assert "--window: the window ends" in run(*words, "--window", 60, 50).stderr
    assert "--horizon: must be at least 1" in run(*words, "--window", 50, 60, "--horizon", 0).stderr


@pytest.mark.skipif(not KITCHENER.exists(), reason="the City of Kitchener's mains are not part of the project")
def test_kitchener_as_it_is(run):
    names = ("length_m=Shape__Length", "diameter_mm=PIPE_SIZE", "year_laid=INSTALLATION_DATE")
    words = [word for name in names for word in ("--column", name)]
    told = json.loads(run("replace", "forecast", KITCHENER, "--window", 60, 100, *words, "--format", "json").stdout)
    metres = pd.read_csv(KITCHENER).groupby("MATERIAL", dropna=False)["Shape__Length"].sum()
    assert told["length_km"] + told["left_out_km"] == pytest.approx(metres.sum() / 1000)
    assert "CPP" in [group["group"] for group in told["groups"]]


@pytest.mark.parametrize(
    ("groups", "cause"), [("[{name: a, herz: {t100: 40, t50: 80, t10: 75}}]", "t50"), ("[]", "at least one line")]
)
def test_one_fault_in_the_groups_gives_one_line(groups, cause):
    with pytest.raises(InputError, match=cause) as raised:
        plan_of(groups)
    assert "\n" not in str(raised.value)
