"""Expected values are from Kiwa BTO 2005.047, chapter 4 and appendix II, unless a test names another origin."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.decision.replacement import (
    PipeEconomics,
    critical_break_rate,
    life_cycle_optimum,
    renewal_window,
    study_economics,
    walski_years,
)
from dijkfilter.decision.replacement.economics import annuity

LIVES = [53, 85, 64, 42, 57, 60, 68, 56, 50, 51]


@pytest.mark.parametrize(
    ("cost", "repair", "yearly", "plain", "social"),
    [(170_000, 1400, 8673, 6.2, 3.6), (150_000, 600, 7653, 12.8, 4.8), (130_000, 1200, 6633, 5.5, 3.0)],
)
def test_table_1(cost, repair, yearly, plain, social):
    assert round(annuity(cost)) == yearly
    assert [round(critical_break_rate(cost, repair + more), 1) for more in (0, 1000)] == [plain, social]


def test_walskis_example_and_its_erratum():
    assert [round(walski_years(cost, 250, 0.04, interest=0.02)) for cost in (100_000, 200_000)] == [52, 69]


@pytest.mark.parametrize(
    ("pipe", "age"), [((170_000, 240, 80, 100), 168), ((150_000, 240, 100, 120), 185), ((130_000, 110, 80, 110), 234)]
)
def test_table_2_as_a_yearly_sum_gives_it(pipe, age):
    """The source prints 169, 186 and over 200."""
    best = life_cycle_optimum(*pipe)
    assert best.age_years == age == np.argmin(best.costs_eur) + 1


def test_the_near_optimal_range_against_a_plain_loop():
    """The source prints 144 to 200, where its search stops. Age 132 lies on the very edge."""
    costs, breaks = {}, 0
    for age in range(1, 300):
        breaks += 240 * 2 ** (max(age - 80.5, 0) / 20) / 1.03**age
        costs[age] = breaks + 170_000 / 1.03**age
    near = [age for age, cost in costs.items() if cost <= 1.1 * costs[168]]
    best = life_cycle_optimum(170_000, 240, 80, 100)
    assert (best.from_years, best.to_years) == (near[0], near[-1]) == (133, 218)
    assert round(costs[132] / costs[168], 2) == 1.1


def test_without_interest_the_repeated_optimum_is_the_least_mean_cost():
    """Against the continuous closed form of (C + breaks so far) / age."""
    ages, growth = np.arange(80, 400), np.log(2) / 20
    mean = (170_000 + 240 * (80 + np.expm1(growth * (ages - 80)) / growth)) / ages
    best = life_cycle_optimum(170_000, 240, 80, 100, interest=0, repeated=True)
    assert (best.age_years, best.cost_eur) == (ages[mean.argmin()], pytest.approx(mean.min(), rel=1e-4))


def test_the_term_of_depreciation_leaves_the_optimum_alone_and_growth_moves_it_most():
    study = study_economics(PipeEconomics(cost_per_km_eur=170_000, repair_cost_eur=1400, social_cost_eur=1000))
    shifts = {one.name: one.answers.life_cycle.age_years - 168 for one in study.sensitivity["with_social_cost"]}
    assert shifts["depreciation_years"] == 0
    assert max(shifts, key=shifts.get) == "doubling_years"


@given(st.floats(1, 1e9), st.floats(1, 1e9), st.floats(-10, 50), st.floats(0, 100), st.integers(1, 300))
def test_every_answer_is_a_number_or_has_a_reason(cost, repair, interest, rate, doubling):
    values = {"interest_percent": round(interest, 2), "breaks_per_km_year": rate, "doubled_at_years": 80 + doubling}
    found = study_economics(PipeEconomics(cost_per_km_eur=cost, repair_cost_eur=repair, **values))
    answers = found.variants["repair_only"]
    assert all(value is None or np.isfinite(value) for value in answers.as_row().values())
    assert [answers.walski_years, answers.life_cycle, answers.repeated].count(None) == len(answers.reasons)


def test_the_window_of_table_4():
    """The exact points of the mixture; the source, summing by whole years, prints 40 to 84 and 44 to 70."""
    window = renewal_window(LIVES)
    ends = [round(end, 1) for one in (window, window.without_extremes()) for end in (one.from_years, one.to_years)]
    assert ends == [41.1, 85.0, 45.4, 70.8]


def test_the_command_takes_a_dikes_cost_of_failure_and_no_interest(run):
    words = "--cost-per-km 170.000 --repair-cost 1400 --failure-cost 1e7 --failure-probability 0,01 --interest 0"
    told = json.loads(run("replace", "economics", *words.split(), "--format", "json").stdout)
    assert told["critical_breaks_per_km_year"] == pytest.approx(170_000 / 30 / 101_400)
    assert told["optimum_years"] is None and "no optimum" in told["warnings"][0]
    assert 80 < told["repeated_optimum_years"] < told["variants"]["repair_only"]["repeated_optimum_years"]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("economics --cost-per-km 1e5 --repair-cost 0", "--repair-cost: must be at least"),
        ("economics --cost-per-km nan --repair-cost 1", "--cost-per-km"),
        ("economics --cost-per-km 1e5 --repair-cost 9 --interest 0.03", "write 3% or 0.03%"),
        ("economics --cost-per-km 1e5 --repair-cost 9 --doubled-at 50", "--doubled-at"),
        ("window 50 2050", "not 2050"),
        ("window 50 --deviation 0", "deviation"),
    ],
)
def test_bad_input_is_named(run, words, named):
    done = run("replace", *words.split())
    assert done.exit_code == 2 and named in done.stderr


@pytest.mark.parametrize("words", ["economics --cost-per-km 170000 --repair-cost 1400 --interest 0", "window 4"])
def test_reports(run, tmp_path, words):
    assert run("replace", *words.split(), "--out", tmp_path, "--lang", "nl").exit_code == 0
    assert sorted(path.suffix for path in tmp_path.iterdir()) == [".html", ".pdf", ".xlsx"]
    assert "<svg" in next(tmp_path.glob("*.html")).read_text(encoding="utf-8")
