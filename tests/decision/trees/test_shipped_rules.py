"""With the shipped rules, nothing that makes a pipe worse, or less well known, turns VB into FV."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.decision import screen
from dijkfilter.rules import check_rules, load_rules
from dijkfilter.training.validation.changes import sample_pipes

RULES = load_rules()
MAY_BE_BLANK = ["norm_years", "crest_width_m", "cover_layer_m", "berm_width_m", "dike_height_m", "berm_height_m"]
MAY_BE_BLANK += ["inner_slope", "outer_slope", "core", "wave_height_m", "decimation_height_m"]


def cleared(pipes):
    return (screen(pipes, rules=RULES).verdicts["verdict"] == "FV").to_numpy()


@pytest.fixture(scope="module")
def pipes():
    """Made-up pipes within the trained ranges, each with its own leak rate."""
    pipes = sample_pipes().sample(8000, random_state=0)
    pipes = pipes[screen(pipes, rules=RULES).verdicts["reason"] == "tree"]
    assert 0.1 < cleared(pipes).mean() < 0.9
    return pipes


def test_the_shipped_rules_raise_no_doubt_and_rest_on_two_thousand_dikes():
    rules, warnings = check_rules()
    assert warnings == [] and rules.training["profiles"] >= 2000


@pytest.mark.parametrize("column", ["diameter_mm", "pressure_bar", "leak_rate_per_m_year", "norm_years"])
@pytest.mark.parametrize("with_offset", [True, False])
@settings(max_examples=4)
@given(seed=st.integers(0, 1000))
def test_a_worse_pipe_or_stricter_norm_never_turns_vb_into_fv(pipes, column, with_offset, seed):
    pipes = pipes if with_offset else pipes.drop(columns="offset_m")
    factor = np.exp(np.random.default_rng(seed).exponential(0.4, len(pipes)))
    better, worse = (
        pipes.assign(**{column: pipes[column] / np.minimum(factor, 2)}),
        pipes.assign(**{column: pipes[column] * factor}),
    )
    assert not (cleared(worse) & ~cleared(pipes)).any()
    assert not (cleared(pipes) & ~cleared(better)).any()
    assert (cleared(pipes) & ~cleared(worse)).any()


@settings(max_examples=15)
@given(st.sets(st.sampled_from(MAY_BE_BLANK), min_size=1, max_size=4))
def test_a_blank_never_turns_vb_into_fv(pipes, blank):
    assert not (cleared(pipes.drop(columns=list(blank))) & ~cleared(pipes)).any()


def test_a_blank_material_never_turns_vb_into_fv(pipes):
    published = pipes.drop(columns="leak_rate_per_m_year")
    assert not (cleared(published.drop(columns="material")) & ~cleared(published)).any()
