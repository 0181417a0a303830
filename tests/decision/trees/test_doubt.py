"""Knowing less never clears a pipe. Each test judges many seeded random pipes, once in full and once with blanks."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.analysis.mechanisms.zones import position_at, zone_limits_m
from dijkfilter.datasets import Position
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.decision import screen
from dijkfilter.decision.trees.judge import answers_for, placements
from dijkfilter.rules.questions import QUESTIONS

COUNT = 600
MAY_BE_BLANK = ["norm_years", "crest_width_m", "cover_layer_m", "berm_width_m", "berm_height_m", "dike_height_m"]
MAY_BE_BLANK += ["inner_slope", "outer_slope", "core", "wave_height_m", "decimation_height_m"]
MAY_BE_BLANK += ["ditch_distance_m", "ditch_depth_m", "ditch_width_m"]


def random_pipes(seed, rules):
    """Complete pipes within the trained ranges, a third of their values at an end of the range."""
    rng = np.random.default_rng(seed)
    columns = {}
    for name, trained in rules.ranges["gas"].items():
        columns[name] = trained.min + (trained.max - trained.min) * rng.uniform(-0.25, 1.25, COUNT).clip(0, 1)
    pipes = pd.DataFrame(columns).assign(medium=rng.choice(["gas", "water"], COUNT), material="pe")
    pipes["core"] = np.where(pipes.pop("sand_core") > 0.5, "sand", "clay")
    pipes["berm_height_m"] = np.minimum(pipes["berm_height_m"], pipes["dike_height_m"] - 0.5)
    offset = rng.uniform(-50, 100, COUNT)
    pipes["offset_m"] = np.where((offset > 0) & (offset < 3), 3, offset)
    measured = rng.random(COUNT) < 0.3
    toe = pipes["crest_width_m"] + pipes["berm_width_m"] + pipes["dike_height_m"] * pipes["inner_slope"]
    pipes["inner_toe_m"] = np.where(measured, toe + rng.uniform(-0.5, 5, COUNT), np.nan)
    pipes["outer_toe_m"] = (pipes["dike_height_m"] * pipes["outer_slope"] * rng.uniform(-1.3, -0.3, COUNT)).where(
        measured
    )
    for name, most in (("ditch_distance_m", 70), ("ditch_depth_m", 2), ("ditch_width_m", 12)):
        pipes[name] = rng.uniform(0.1, most, COUNT)
    return pipes


def with_blanks(pipes, seed):
    blank = np.random.default_rng(seed).random((COUNT, len(MAY_BE_BLANK))) < 0.25
    return pipes.assign(**pipes[MAY_BE_BLANK].mask(blank))


def with_position_alone(pipes, rules):
    """A position alone stands for its zone; zone 4 then begins at the inner crest line."""
    position = screen(pipes, rules=rules).verdicts["position"]
    within_crest = (position == Position.INNER_CREST) & (pipes["offset_m"] < pipes["crest_width_m"])
    return pipes.assign(position=position, offset_m=pipes["offset_m"].where(within_crest))


def answers_by_place(pipes, rules):
    table, found = parse_pipes(pipes), {}
    for placement in placements(table, rules.ranges, rules.settings):
        _, position, rows, _ = placement
        answers = answers_for(table.values, placement, rules.ranges, rules.settings)
        bounds = np.array([(answers[name].low, answers[name].high) for name in QUESTIONS])
        found |= {(row, position): bounds[:, :, place] for place, row in enumerate(rows.tolist())}
    return found


@pytest.mark.parametrize("seed", range(3))
def test_spans_hold_the_true_position_and_answers(rules_with, seed):
    rules = rules_with()
    pipes = random_pipes(seed, rules)
    truth = answers_by_place(pipes, rules)
    assert len(truth) == COUNT
    placed = with_position_alone(pipes, rules)
    for vague in (with_blanks(pipes, seed), placed, with_blanks(placed, seed)):
        spans = answers_by_place(vague, rules)
        for place, exact in truth.items():
            assert exact[:, 0] == pytest.approx(exact[:, 1])
            assert (spans[place][:, 0] <= exact[:, 0] + 1e-9).all(), place
            assert (spans[place][:, 1] >= exact[:, 1] - 1e-9).all(), place


CONDITIONS = st.builds(
    "{} {} {}".format, st.sampled_from(list(QUESTIONS)), st.sampled_from(["<", "<=", ">", ">="]), st.integers(0, 12)
)
TREES = st.recursive(
    st.sampled_from(["FV", "VB"]),
    lambda node: st.builds("{{if: {}, then: {}, else: {}}}".format, CONDITIONS, node, node),
    max_leaves=6,
).filter(lambda tree: "FV" in tree and "VB" in tree)


@settings(max_examples=20)
@given(TREES, st.integers(0, 1000))
def test_fv_with_a_blank_or_a_position_alone_is_fv_in_full(rules_with, tree, seed):
    rules = rules_with(tree)
    pipes = random_pipes(seed, rules)
    in_full = screen(pipes, rules=rules).verdicts
    assert set(in_full["reason"]) == {"tree"}
    for vague in (with_blanks(pipes, seed), with_position_alone(pipes, rules)):
        cleared = screen(vague, rules=rules).verdicts["verdict"] == "FV"
        assert (in_full["verdict"][cleared] == "FV").all()


def test_screening_and_analysis_agree_on_the_position(rules_with):
    """Also on each boundary, and a millimetre to either side of it."""
    rules = rules_with()
    dikes = random_pipes(0, rules)[:80]
    table, rows, expected = parse_pipes(dikes), [], []
    for number, pipe in enumerate(dikes.to_dict("records")):
        marks = table.shape(number).landmarks
        edges = [start for start, _ in zone_limits_m(marks, rules.settings).values()]
        for offset in [pipe["offset_m"], *(edge + shift for edge in edges for shift in (-1e-3, 0, 1e-3))]:
            rows.append(pipe | {"offset_m": offset})
            expected.append(position_at(offset, marks, rules.settings))
    assert set(expected) == set(Position)
    assert screen(pd.DataFrame(rows), rules=rules).verdicts["position"].tolist() == expected
