"""The corridor against `screen` itself at random offsets, and against edges that follow from a rule by hand."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dijkfilter.datasets import InputError, read_dikes
from dijkfilter.decision import screen
from dijkfilter.decision.corridor import corridor
from dijkfilter.decision.corridor_strips import Run, strips_of

EXAMPLE = Path(__file__).parents[2] / "datasets" / "example"
GAS = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4}
WATER = {"medium": "water", "material": "asbestos_cement", "diameter_mm": 150, "pressure_bar": 3, "year_laid": 1955}
DIKE = {"dike": "A", "norm_years": 3000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "core": "clay"}
DIKE |= {"dike_height_m": 4, "inner_slope": 3, "outer_slope": 3, "ditch_depth_m": 0}


def probes(found, random, count):
    """A pipe table of random offsets, each edge, and 1.1 cm outside each; and whether the corridor allows each."""
    tables = []
    for section in found.sections:
        pairs = np.reshape(section.allowed, (-1, 2))
        beside_m = (pairs + np.array([-0.011, 0.011])).ravel()
        offset_m = np.concatenate([random.uniform(-found.within_m, found.within_m, count), pairs.ravel(), beside_m])
        offset_m = offset_m[np.abs(offset_m) <= found.within_m, None]
        inside = ((offset_m >= pairs[:, 0]) & (offset_m <= pairs[:, 1])).any(axis=1)
        rounded_off = ~inside & (np.abs(offset_m - pairs.ravel()) <= 0.0105).any(axis=1)
        tables.append(pd.DataFrame({"dike": section.dike, "offset_m": offset_m[:, 0], "inside": inside})[~rounded_off])
    table = pd.concat(tables, ignore_index=True)
    return table, table.pop("inside").to_numpy()


@pytest.mark.parametrize("pipe", [GAS, WATER | {"depth_m": 1.0}], ids=["gas", "water"])
def test_it_agrees_with_screen_at_random_offsets(pipe):
    dikes = read_dikes(EXAMPLE / "dikes.csv").iloc[::6]
    found = corridor(dikes, **pipe, within_m=150)
    points, is_allowed = probes(found, np.random.default_rng(1), 2000)
    assert 0.1 < is_allowed.mean() < 0.9
    assert screen(points.assign(**pipe), dikes).is_fv.tolist() == is_allowed.tolist()


def test_the_edges_are_those_of_the_scope_by_hand(rules_with):
    """These rules clear all but a pipe in the first 3 m of the crest. At 0 itself it is on the outer slope."""
    [section] = corridor(pd.DataFrame([DIKE]), **GAS, within_m=20.5, rules=rules_with()).sections
    assert section.allowed == [(-20.5, 0), (3, 20.5)]
    assert [(strip.cleared_by, strip.reason) for strip in section.strips] == [
        ("tree", None),
        (None, "outside_training"),
        ("tree", None),
    ]
    assert [bool(strip.conditions) for strip in section.strips] == [True, False, False]  # of the entry point


def test_edges_are_rounded_inward_and_a_thin_vb_strip_stays():
    [fv, vb] = screen(pd.DataFrame([GAS | DIKE | {"offset_m": offset_m} for offset_m in (200, 1)]))
    runs = [
        Run(-1000, -509, "", vb),
        Run(-508, -121, "tree", fv),
        Run(-120, -120, "", vb),
        Run(-119, 305, "subsoils", fv),
        Run(306, 509, "tree", fv),
        Run(510, 700, "", vb),
        Run(701, 709, "tree", fv),  # holds no whole centimetre
        Run(710, 1000, "", vb),
    ]
    cleared = [(one.from_m, one.to_m) for one in strips_of(runs, 100, analysed=True) if one.cleared_by]
    assert cleared == [(-0.5, -0.13), (-0.11, 0.3), (0.3, 0.5)]


def test_a_bad_dike_row_says_why_and_stops_no_other():
    rows = [DIKE, DIKE | {"dike": "B", "crest_width_m": "wide"}, DIKE | {"dike": "C", "meets_norm": "no"}]
    found = corridor(pd.DataFrame([*rows, DIKE | {"dike": "a"}, DIKE | {"dike": None}]), **GAS, within_m=80)
    good, bad, short, unnamed = found.sections
    assert good.allowed == unnamed.allowed != []
    assert unnamed.dike == "#4"
    assert (bad.allowed, short.allowed) == ([], [])
    assert "'wide' is not a clear number" in bad.why_none[0].en
    assert "does not meet its norm" in short.why_none[0].en
    assert [warning.en for warning in found.warnings] == ["B: row 1: crest_width_m: 'wide' is not a clear number."]


@pytest.mark.parametrize("change", [{"diameter_mm": 500}, {"pressure_bar": 10.5}, {"medium": "oil"}, {"depth_m": 9}])
def test_a_pipe_out_of_scope_is_allowed_nowhere(change, rules_with):
    [section] = corridor(pd.DataFrame([DIKE]), **GAS | change, within_m=10, rules=rules_with()).sections
    assert section.allowed == []
    assert str(*change.values()) in section.why_none[0].en


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"diameter_mm": -110}, "diameter_mm"),
        ({"pressure_bar": float("nan")}, "pressure_bar"),
        ({"depth_m": 0}, "depth_m"),
        ({"year_laid": 85}, "year_laid"),
        ({"medium": ""}, "medium"),
        ({"within_m": float("nan")}, "within_m"),
        ({"subsoils": 8}, "--subsoils"),
    ],
)
def test_an_impossible_request_is_refused(change, named):
    with pytest.raises(InputError, match=named):
        corridor(pd.DataFrame([DIKE]), **GAS | change)


def test_progress_can_cancel():
    def cancel(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        corridor(pd.DataFrame([DIKE]), **GAS, progress=cancel)
