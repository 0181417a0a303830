"""Ditches in surveys, and in a screening. Expected values: the made-up shapes themselves."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.datasets.dikes.ditches import ditch_in, marked_ditch
from dijkfilter.decision import screen

PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 0.1, "position": 9}


@given(st.floats(0.1, 70), st.floats(0.5, 4), st.floats(0.1, 20))
def test_a_ditch_is_measured_as_it_was_drawn(distance_m, depth_m, width_m):
    x = 20 + np.cumsum([distance_m, 1.5 * depth_m, width_m, 1.5 * depth_m])
    z = [1, 1 - depth_m, 1 - depth_m, 1]
    surface = np.array([(0, 6), (20, 1), *zip(x, z, strict=True), (200, 1)])
    names = ("ditch_near_bank", "ditch_near_bed", "ditch_far_bed", "ditch_far_bank")
    points = {"BIT": (20, 1)} | dict(zip(names, zip(x, z, strict=True), strict=True))
    for found in (ditch_in(surface, 20), marked_ditch(points)):
        assert list(found.values()) == pytest.approx([distance_m, depth_m, width_m], abs=0.06)


@pytest.mark.parametrize(
    "land",
    [
        [],
        [(90, 1)],
        [(30, 1), (31, 0.8), (32, 1), (90, 1)],
        [(30, 1), (35, -1), (90, -1)],
        [(110, 1), (112, 0), (114, 1)],
    ],
    ids=["ends at the toe", "level", "furrow", "falling", "far"],
)
def test_what_is_no_ditch(land):
    assert ditch_in(np.array([(0, 6), (20, 1), *land]), 20) == {}


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"Slootdiepte (m)": 1.5, "Afstand tot sloot (m)": 3}, "tree"),
        ({"ditch_depth_m": 0}, "tree"),
        ({"Slootdiepte (cm)": 350}, "outside_training"),
        ({"ditch_width_m": 30}, "outside_training"),
        ({"ditch_depth_m": -1}, "invalid_input"),
    ],
)
def test_a_ditch_beyond_the_training_is_vb(rules_with, cells, reason):
    pipe = screen(pd.DataFrame([PIPE | cells]), rules=rules_with())[0]
    assert (pipe.reason, pipe.verdict == "FV") == (reason, reason == "tree")
