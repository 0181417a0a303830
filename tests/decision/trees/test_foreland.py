"""Craters in a foreland that the dike counts on, and places given from a toe. The dike is made up."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from dijkfilter.analysis import analyse, crater, read_profiles
from dijkfilter.decision import analyse_vb, screen

PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 0.1}
# Its toes lie at -15 m and 22 m.
DIKE = {"norm_years": 3000, "crest_width_m": 7, "cover_layer_m": 4, "berm_width_m": 0, "dike_height_m": 5}
DIKE |= {"inner_slope": 3, "outer_slope": 3, "core": "clay"}
REACH_M = crater("gas", 110, 0.1).half_width_m
DEPTH_M = 1.6 * 0.11 + 1.25


@pytest.fixture(scope="module")
def judge(rules_with):
    rules = rules_with()
    return lambda **cells: screen(pd.DataFrame([PIPE | DIKE | cells]), rules=rules)[0]


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [
        ({"offset_m": -15 - 40 - REACH_M - 0.01}, "FV"),
        ({"offset_m": -15 - 40 - REACH_M + 0.01}, "VB"),
        ({"offset_m": -15 + REACH_M - 0.01}, "VB"),
        ({"offset_m": -15 + REACH_M + 0.01}, "FV"),
        ({"offset_m": 23}, "FV"),
        ({"position": 1}, "VB"),
        ({"offset_m": -30, "foreland_cover_m": DEPTH_M + 1}, "FV"),
        ({"offset_m": -30, "foreland_cover_m": DEPTH_M + 0.99}, "VB"),
        ({"offset_m": -30, "foreland_cover_m": DEPTH_M + 1, "depth_m": 1.4}, "VB"),
        ({"offset_m": -500, "entry_distance_m": "onbekend"}, "VB"),
        ({"offset_m": -500, "entry_distance_m": "onbekend", "foreland_cover_m": 5}, "FV"),
        ({"offset_m": -60, "dike_height_m": None}, "VB"),  # the toe can then lie 24 m out
    ],
)
def test_a_crater_between_the_entry_point_and_the_toe_needs_a_metre_of_cover(judge, cells, verdict):
    pipe = judge(**{"entry_distance_m": 40} | cells)
    assert (pipe.verdict, pipe.conditions) == (verdict, ())


def test_only_a_river_side_fv_carries_the_condition(judge):
    assert [len(judge(offset_m=-30, **cells).conditions) for cells in ({}, {"diameter_mm": 600})] == [1, 0]
    assert judge(offset_m=30).conditions == ()


def test_a_remedy_moves_the_pipe_past_the_entry_point(judge):
    [remedy] = [one for one in judge(offset_m=-30, entry_distance_m=40).suggestions if one.kind == "move"]
    assert remedy.move_m == 30  # the first step beyond 25 m and the crater's reach


@given(st.floats(0, 120), st.sampled_from(["land", "river"]))
def test_a_distance_from_the_toe_gives_the_verdict_of_its_offset(distance_m, side):
    distance_m = round(distance_m, 1)
    offset_m = 22 + distance_m if side == "land" else -15 - distance_m
    rows = [PIPE | DIKE | cells for cells in ({"toe_distance_m": distance_m, "side": side}, {"offset_m": offset_m})]
    found = screen(pd.DataFrame(rows))
    assert found.table.values["offset_m"][0] == pytest.approx(offset_m)
    assert found.verdicts.drop(columns="id").astype(str).nunique().max() == 1


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"toe_distance_m": 12}, "missing_input"),
        ({"toe_distance_m": -12, "side": "river"}, "invalid_input"),
        ({"toe_distance_m": 12, "side": "links"}, "missing_input"),
        ({"toe_distance_m": 12, "side": "land", "position": 9}, "invalid_input"),
        ({"toe_distance_m": 12, "side": "land", "offset_m": 40}, "invalid_input"),
        ({"toe_distance_m": 12, "side": "binnendijks", "offset_m": 34.2}, "tree"),
        ({"offset_m": 40, "side": "buitendijks"}, "invalid_input"),
    ],
)
def test_all_that_is_said_of_a_place_must_agree(judge, cells, reason):
    assert judge(**cells).reason == reason


def test_a_distance_from_the_toe_counts_where_the_toe_is_not_known(rules_with):
    rules = rules_with("{if: toe_distance_m >= 40, then: FV, else: VB}")
    pipes = pd.DataFrame([PIPE | {"toe_distance_m": metres, "side": "land"} for metres in (39, 41)])
    assert screen(pipes, rules=rules).verdicts["verdict"].tolist() == ["VB", "FV"]


# The manual's profile, whose toes lie at -14 m and 33 m, with sand under 5.5 m of cover.
MANUAL = next((Path(__file__).parents[3] / "docs").rglob("own-dikes.md")).read_text(encoding="utf-8")
PROFILE = yaml.safe_load(re.findall(r"```yaml\n(.*?)```", MANUAL, re.S)[1])
AQUIFER = {"thickness_m": 30, "permeability_m_s": 5e-4, "d70_m": 2.8e-4, "damping": 0.8, "leakage_length_m": 150}


@pytest.fixture
def profiles(tmp_path):
    def read(**changes):
        (tmp_path / "mine.yaml").write_text(yaml.safe_dump(PROFILE | {"aquifer": None} | changes))
        return read_profiles([tmp_path / "mine.yaml"])

    return read


def piping_added(found):
    return [
        next((path.p_extra for path in pipe.outcome.paths if path.mechanism == "STPH"), None) for pipe in found.pipes
    ]


def test_without_piping_input_the_analysis_makes_the_same_check(profiles):
    pipes = pd.DataFrame(
        [PIPE | {"offset_m": -34, "entry_distance_m": 80, "foreland_cover_m": one} for one in (1, None, 4)]
    )
    reasons = ["out_of_scope", "missing_input", "analysis"]
    assert [pipe.reason for pipe in analyse(pipes, profiles=profiles()).pipes] == reasons
    assert [pipe.reason for pipe in analyse(pipes.assign(**DIKE)).pipes] == reasons


def sellmeijer_chance(length_m):
    """WBI 2017 written out, for an exit at the inner toe: 4.2 m of head and 5.5 m of cover."""
    ratio, kappa = 30 / length_m, 1.33e-6 * 5e-4 / 9.81
    critical_m = length_m * 0.25 * 16.19 / 9.81 * np.tan(np.radians(37)) * 2.08e-4 / (kappa * length_m) ** (1 / 3)
    critical_m *= (2.8 / 2.08) ** 0.4 * 0.91 * ratio ** (0.28 / (ratio**2.8 - 1) + 0.04)
    return norm.sf((np.log(critical_m / (4.2 - 0.3 * 5.5) / 1.04) + 0.43 * norm.isf(1e-4)) / 0.37)


def test_with_piping_input_the_entry_point_moves_to_the_craters_rim(profiles):
    before_toe_m = np.array([20, 100, 160])
    pipes = pd.DataFrame(PIPE | {"offset_m": -14 - before_toe_m, "entry_distance_m": 150, "foreland_cover_m": 1})
    found = analyse(pipes, profiles=profiles(aquifer=AQUIFER, cover_weight_kn_m3=11))
    near, far, beyond = piping_added(found)
    expected = sellmeijer_chance(47 + before_toe_m[:2] - REACH_M) - sellmeijer_chance(47 + 150)
    assert [near, far] == pytest.approx(expected, rel=1e-3)
    assert beyond is None


@pytest.mark.parametrize(
    ("cells", "analysed"),
    [
        ({"meets_norm": "no"}, True),
        ({"entry_distance_m": 80}, True),
        ({"water_system": "sea"}, False),
        ({"Opmerking": "gestuurde boring"}, False),
        ({"crossing": "onbekend"}, False),
    ],
)
def test_the_second_step_takes_only_what_a_profile_can_settle(profiles, rules_with, cells, analysed):
    found = screen(pd.DataFrame([PIPE | DIKE | {"offset_m": -60} | cells]), rules=rules_with())
    analyse_vb(found, profiles=profiles(aquifer=AQUIFER))
    assert found[0].verdict == "VB"
    assert bool(found[0].analysis and found[0].analysis.outcome) == analysed


def test_a_dike_that_misses_its_norm_is_not_drawn_up_to_meet_it():
    assert (
        analyse(pd.DataFrame([PIPE | DIKE | {"offset_m": 60, "meets_norm": "nee"}])).pipes[0].reason == "out_of_scope"
    )
