"""The answers about a crater. Expected values are worked out by hand, or come from the analysis's own crater line."""

import numpy as np
import pandas as pd
import pytest

from dijkfilter.analysis import crater
from dijkfilter.analysis.mechanisms.zones import crater_line
from dijkfilter.datasets import Settings
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.decision.trees.judge import answers_for, placements

# The inner toe lies at 22 m. The ditch's banks lie at 32 and 40 m, and its bed from 35 to 37 m.
DIKE = {"norm_years": 1e4, "crest_width_m": 7, "cover_layer_m": 4, "berm_width_m": 0, "core": "clay"}
DIKE |= {"dike_height_m": 5, "inner_slope": 3, "outer_slope": 4, "wave_height_m": 0.5, "decimation_height_m": 0.6}
DITCH = {"ditch_distance_m": 10, "ditch_depth_m": 2, "ditch_width_m": 2}
PIPE = {"medium": "water", "diameter_mm": 100, "pressure_bar": 3, "depth_m": 1.9, "leak_rate_per_m_year": 1e-5}
REACH_M, DEPTH_M = crater("water", 100, 3).half_width_m, 1.2 * (0.1 + 1.9)


def spans(own_crater=True, **cells):
    table = parse_pipes(pd.DataFrame([DIKE | PIPE | cells]))
    [placement] = placements(table, {}, Settings())
    found = answers_for(table.values, placement, {}, Settings(), own_crater=own_crater)
    return {name: (span.low.item(), span.high.item()) for name, span in found.items()}


def answers(**cells):
    found = spans(**cells)
    assert all(low == pytest.approx(high) for low, high in found.values())
    return {name: low for name, (low, _) in found.items()}


def test_behind_the_toe():
    found, size_m = answers(offset_m=60, **DITCH), (REACH_M * DEPTH_M) ** 0.5
    expected = {
        "crater_size_m": size_m,
        "toe_clearance_sizes": (38 - REACH_M) / size_m,
        "crest_clearance_sizes": (60 - REACH_M) / size_m,
        "crest_clearance_weighted": (60 - REACH_M) / (size_m * 0.1**0.125),
        "ditch_clearance_m": 20 - REACH_M,
        "zone_clearance_depths": (60 - 3 - 2 * 5 - REACH_M) / DEPTH_M,
        "slope_ratio": (60 - REACH_M) / (5 + DEPTH_M) / (22 / 5),
        "cover_left_m": 4 - DEPTH_M,
        "rate_x_grass": 0,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_on_the_river_side_the_slope_runs_to_the_forelands_level():
    found = answers(offset_m=-40, outer_toe_m=-12, **DITCH)
    assert found["slope_ratio"] == pytest.approx((40 - REACH_M) / (12 / 4 + DEPTH_M) / 4)


@pytest.mark.parametrize(("room_m", "factor"), [(0.9, 10 ** (4.8 / 4 * 0.5 / 0.6) - 1), (1.1, 0)])
def test_grass_counts_by_the_craters_reach(room_m, factor):
    assert answers(offset_m=22 + REACH_M + room_m, ditch_depth_m=0)["rate_x_grass"] == pytest.approx(1e-5 * factor)


@pytest.mark.parametrize("offset_m", [31, 33.5, 36, 39, 41])
def test_a_crater_in_a_ditch_is_as_deep_as_in_the_analysis_and_no_narrower(offset_m):
    ground = np.array([(-100, 0), (32, 0), (35, -2), (37, -2), (40, 0), (200, 0)], float)
    hole = crater_line(ground, offset_m, crater("water", 100, 3, depth_m=1.9), Settings())
    found = answers(offset_m=offset_m, **DITCH)
    assert found["crater_depth_m"] == pytest.approx(-hole[:, 1].min(), abs=0.02)
    # From the far bank, the crater ends where it meets the ditch.
    assert -0.05 < (hole[0, 0] - 22) - found["toe_clearance_m"] < (0.05 if offset_m < 37 else 3)
    assert found["cover_left_m"] == pytest.approx(4 - DEPTH_M)


def test_a_blank_ditch_can_lie_at_the_pipe_unless_that_is_far_away():
    assert spans(offset_m=60)["crater_depth_m"] == pytest.approx((DEPTH_M, DEPTH_M + 2))
    assert spans(offset_m=22 + 70 + 12 + 6)["crater_depth_m"] == pytest.approx((DEPTH_M, DEPTH_M))


def test_a_gas_pipe_of_varying_depth_has_its_widest_and_its_deepest_crater():
    found = spans(offset_m=200, medium="gas", least_depth_m=0.6)
    assert found["crater_reach_m"][1] == pytest.approx(crater("gas", 100, 3, depth_m=0.6).half_width_m)
    assert found["crater_depth_m"] == pytest.approx((0.76, 2.06))


def test_rules_of_version_1_ask_about_the_usual_depth_on_level_land():
    assert answers(own_crater=False, offset_m=36, **DITCH)["crater_depth_m"] == pytest.approx(1.2 * 1.35)
