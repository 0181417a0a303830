"""With the shipped rules, nothing that makes a pipe worse, or less well known, turns VB into FV."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.decision import screen
from dijkfilter.rules import check_rules, load_rules
from dijkfilter.rules.common_sense import is_proved
from dijkfilter.rules.schema import routes
from dijkfilter.rules.storage import SHIPPED_RULES
from dijkfilter.training.validation.changes import sample_pipes

RULES = load_rules()
MAY_BE_BLANK = ["norm_years", "crest_width_m", "cover_layer_m", "berm_width_m", "dike_height_m", "berm_height_m"]
MAY_BE_BLANK += ["inner_slope", "outer_slope", "core", "wave_height_m", "decimation_height_m"]
MAY_BE_BLANK += ["ditch_distance_m", "ditch_depth_m", "ditch_width_m"]


def cleared(pipes):
    return (screen(pipes, rules=RULES).verdicts["verdict"] == "FV").to_numpy()


@pytest.fixture(scope="module")
def pipes():
    """Made-up pipes within the trained ranges, each with its own leak rate."""
    pipes = sample_pipes().sample(8000, random_state=0)
    pipes = pipes[screen(pipes, rules=RULES).verdicts["reason"] == "tree"]
    assert 0.1 < cleared(pipes).mean() < 0.9
    return pipes


def test_the_shipped_rules_raise_no_doubt_are_short_and_rest_on_three_thousand_dikes():
    rules, warnings = check_rules()
    assert warnings == [] and is_proved(rules) and rules.training["profiles"] >= 3000
    assert all(len(list(routes(tree.rule))) <= 16 for tree in rules.trees.values())
    assert SHIPPED_RULES.read_text("utf-8").partition("\ntrees:\n")[2].count("\n") <= 300


@given(st.floats(1.01, 5))
@settings(max_examples=4)
def test_a_thicker_cover_or_a_shallower_water_pipe_never_loses_an_fv(pipes, factor):
    is_water = pipes["medium"] == "water"
    shallower = pipes["depth_m"].mask(is_water, np.maximum(pipes["depth_m"] / factor, 0.5))
    better = pipes.assign(cover_layer_m=np.minimum(pipes["cover_layer_m"] * factor, 30), depth_m=shallower)
    assert not (cleared(pipes) & ~cleared(better)).any()


@pytest.mark.parametrize("further_m", [0.7, 6, 40, 600])
@pytest.mark.parametrize("knows_ditch", [True, False])
def test_a_place_further_out_never_loses_an_fv(pipes, further_m, knows_ditch):
    ditch_m = (pipes["ditch_distance_m"] + pipes["ditch_width_m"] + 3 * pipes["ditch_depth_m"]).fillna(0)
    ditch_m = ditch_m if knows_ditch else 3  # to the foot of the bank of a ditch that may begin at the toe
    outside = pipes[(pipes["offset_m"] <= pipes["outer_toe_m"]) | (pipes["offset_m"] >= pipes["inner_toe_m"] + ditch_m)]
    outside = outside.drop(columns=["position", *([] if knows_ditch else MAY_BE_BLANK[-3:])])
    before = cleared(outside)
    after = cleared(outside.assign(offset_m=outside["offset_m"] + np.sign(outside["offset_m"]) * further_m))
    assert not (before & ~after).any() and after.sum() > before.sum()
    assert further_m < 600 or after.all()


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
    if blank >= set(MAY_BE_BLANK[-3:]):  # a wholly blank ditch stands for no pond
        pipes = pipes[~(pipes["ditch_depth_m"] > 2) & ~(pipes["ditch_width_m"] > 12)]
    assert not (cleared(pipes.drop(columns=list(blank))) & ~cleared(pipes)).any()


def test_a_blank_material_never_turns_vb_into_fv(pipes):
    published = pipes.drop(columns="leak_rate_per_m_year")
    assert not (cleared(published.drop(columns="material")) & ~cleared(published)).any()


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [
        ({"depth_m": 2.5}, "FV"),
        ({"Dekking begin": 1.5, "Dekking eind": 2.5}, "FV"),
        ({"laying_method": "gestuurde boring", "depth_m": 2.5}, "FV"),
        ({"laying_method": "gestuurde boring", "Dekking begin": 1.5, "Dekking eind": 1.5}, "VB"),
        ({"laying_method": "gestuurde boring", "Dekking begin": 1.0}, "VB"),
        ({"least_depth_m": 1.5}, "VB"),
        ({"depth_m": 3.1}, "VB"),
        ({"ditch_depth_m": 0}, "FV"),
        ({"ditch_depth_m": 0, "ditch_width_m": 3}, "VB"),
        ({"cover_layer_m": 20}, "FV"),
        ({"cover_layer_m": 40}, "VB"),
        ({"cover_layer_m": 999}, "VB"),
    ],
)
def test_the_wide_ranges_let_no_doubtful_depth_ditch_or_cover_through(cells, verdict):
    pipe = {"medium": "gas", "material": "pe", "diameter_mm": 63, "pressure_bar": 0.1, "offset_m": 200}
    pipe |= {"norm_years": 3000, "crest_width_m": 6, "cover_layer_m": 4, "berm_width_m": 0, "dike_height_m": 5}
    assert screen(pd.DataFrame([pipe | cells]), rules=RULES)[0].verdict == verdict
