"""The condition model against closed forms and independent calculations."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.decision.replacement.condition import ConditionSettings, assess_condition, renewal, stresses
from dijkfilter.decision.replacement.condition.lives import Draws, Segment
from dijkfilter.decision.replacement.condition.settings import MATERIALS

PIPE = Segment("asbestos_cement", 100, 10, 4, 5, 1, "sand", 9, 0, 2, 0, 5)


def test_loads_against_closed_forms():
    assert stresses.soil_load(200, 1000, 400, 17e-6, 20e-6) == pytest.approx(0.2 * (17 * 0.4 + 10.19 * 0.6))
    assert stresses.own_weight(200, 10, 2000) == pytest.approx(9.81 * np.pi * (2 * 0.19 * 0.01 + 0.09**2))
    full = 9.81 * np.pi * 0.1**2
    assert stresses.buoyancy(200, 1000, np.array([0, 1100, 1200])) == pytest.approx([full, full / 2, 0])
    # Boussinesq's influence factors at r/z = 0 and 1.
    assert stresses.traffic_load(1e6, 1, 1000, np.array([0, 1000])) == pytest.approx([0.4775, 0.0844], abs=1e-4)


def test_ring_against_closed_forms():
    """An even load over the full width gives M = Q r / 8; pressure divides it by 1 + 2 p r³ k / EI."""
    assert stresses.ring_stress(stresses.ring_moment(4, 0, 105, 5, 1000, 180), 5) == pytest.approx(25 / (25 / 6))
    expected = 25 / (1 + 2 * 0.5 * 50**3 * 0.083 / (1000 * 5**3 / 12))
    assert stresses.ring_moment(4, 0.5, 105, 5, 1000, 180) == pytest.approx(expected)


def test_settlement_against_quadrature_and_geometry():
    """The shares come from a separate quadrature; a limp pipe takes the trough's curvature S / i²."""
    assert stresses.bending_share(np.array([0.01, 1, 100])) == pytest.approx([0.897, 0.268, 0.019], abs=6e-4)
    assert stresses.bending_stress(50, 5000, 100, 5, 1000, 1e3) == pytest.approx(1000 * 50 * 50 / 5000**2, rel=1e-4)
    x = np.linspace(-2e4, 2e4, 401)
    left, middle, right = (50 * np.exp(-((x + shift) ** 2) / (2 * 5000**2)) for shift in (-4000, 0, 4000))
    assert stresses.joint_rotation(50, 5000, 4000) == pytest.approx(np.abs(left - 2 * middle + right).max() / 4000)


@settings(derandomize=True, max_examples=50, deadline=None)
@given(*[st.floats(0, 100)] * 3, st.floats(0, 0.5))
def test_von_mises_is_that_of_the_worst_of_four_points(hoop, ring, bending, poisson):
    points = [(hoop + a * ring, poisson * hoop + b * bending) for a in (-1, 1) for b in (-1, 1)]
    worst = max(np.sqrt(((one - two) ** 2 + one**2 + two**2) / 2) for one, two in points)
    assert stresses.von_mises(hoop, ring, bending, poisson) == pytest.approx(worst)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.sampled_from(MATERIALS), st.floats(60, 600), st.floats(0, 10), st.floats(0, 5), st.floats(0, 99))
def test_a_life_is_the_first_year_of_failure_in_a_plain_scan(material, diameter, pressure, settlement, conditioned):
    changes = {"diameter_mm": diameter, "pressure_bar": pressure, "settlement_mm_year": settlement}
    draws = Draws(
        replace(PIPE, material=material, conditioned_age=conditioned, **changes), ConditionSettings(draws=100)
    )
    failed = draws.condition(np.arange(1, 301)[:, None]) >= 1
    assert np.array_equal(np.floor(draws.lives()), np.where(failed.any(axis=0), failed.argmax(axis=0), np.inf))


def test_leaching_has_the_published_distribution():
    """KWR BTO 2022.049, figure 3: 23% zero, and a Weibull exceeds its scale with chance 1/e."""
    speed = Draws(PIPE, ConditionSettings(draws=50_000)).loss_mm_year
    assert [np.mean(speed == 0), np.mean(speed > 0.094)] == pytest.approx([0.23, 0.77 / np.e], abs=0.008)


@pytest.mark.parametrize("later_rate", [0.02, 0.05])
def test_exponential_lives_give_the_exact_renewal_rate(later_rate):
    """A first life at rate a and later ones at rate b fail at b + (a − b) exp(−a t); that is a itself if a = b."""
    standard, edges = -np.log1p(-(np.arange(200_000) + 0.5) / 200_000), np.arange(101)
    first, later = standard / 0.02, standard / later_rate
    exact = np.diff(later_rate * edges - (0.02 - later_rate) / 0.02 * np.exp(-0.02 * edges))
    shares = (renewal.yearly_shares(lives, 100) for lives in (first, later))
    assert renewal.expected_failures(*shares) == pytest.approx(exact, rel=2e-3)
    counts = renewal.simulate_histories(
        first, later, segments=1000, histories=600, horizon_years=100, generator=np.random.default_rng(1)
    )
    assert counts.mean(axis=0) / 1000 == pytest.approx(exact, rel=0.04)  # four standard errors
    if later_rate == 0.02:  # Poisson counts
        assert counts.var() == pytest.approx(20, rel=0.03)


def test_a_stored_number_with_three_decimals_has_one_reading():
    pipe = {"material": "pvc", "diameter_mm": 110, "year_laid": 1975, "road_distance_m": 2.345}
    pipes = assess_condition(pd.DataFrame([pipe]), year=2025, settings=ConditionSettings(draws=100)).pipes
    assert pipes[["reason", "road_distance_m"]].to_numpy().tolist() == [["", 2.345]]
