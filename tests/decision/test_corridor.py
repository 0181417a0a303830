"""The corridor against `screen` itself at random offsets, and against edges that follow from a rule by hand."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dijkfilter.analysis import read_profiles
from dijkfilter.analysis.stability import StabilityError
from dijkfilter.datasets import InputError, read_dikes
from dijkfilter.datasets.core.text import verbatim
from dijkfilter.decision import analyse_vb, corridor, screen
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
    dikes = read_dikes(EXAMPLE / "dikes.csv").iloc[::12]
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
        Run(-1000, -509, "", "tree", vb),
        Run(-508, -121, "tree", "tree", fv),
        Run(-120, -120, "", "tree", vb),
        Run(-119, 305, "subsoils", "subsoils", fv),
        Run(306, 509, "tree", "tree", fv),
        Run(510, 700, "", "tree", vb),
        Run(701, 709, "tree", "tree", fv),  # holds no whole centimetre
        Run(710, 1000, "", "tree", vb),
    ]
    cleared = [(one.from_m, one.to_m) for one in strips_of(runs, 100, analysed=True) if one.cleared_by]
    assert cleared == [(-0.5, -0.13), (-0.11, 0.31), (0.31, 0.5)]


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


PROFILE = """\
format_version: 1
norm_years: 300
river_side: left
river_level_m: 5.6
polder_level_m: 3.6
surface: [[0, 4], [40, 4], [52, 8], [58, 8], [74, 4], [170, 4]]
layers:
  - {soil: dike_clay, pop_kpa: 40}
  - {soil: silty_clay, top_m: 4.0, pop_kpa: 40}
  - {soil: sand, top_m: -2}
"""


def agrees_after_analysis(found, dikes, rules, **options):
    points, is_allowed = probes(found, np.random.default_rng(2), 60)
    screening = screen(points.assign(**GAS), dikes, rules=rules)
    analyse_vb(screening, workers=1, explain=False, **options)
    return screening.is_cleared.tolist() == is_allowed.tolist()


def test_it_agrees_with_the_possible_subsoils_and_keeps_what_the_trees_clear():
    dikes, told = pd.DataFrame([DIKE, DIKE | {"dike": "B", "meets_norm": "no"}]), []
    options = {"analyse": True, "subsoils": 2, "workers": 1, "progress": lambda done, total: told.append(done / total)}
    found = corridor(dikes, **GAS, within_m=60, **options)
    assert agrees_after_analysis(found, dikes, None, subsoils=2)
    assert told == sorted(told)
    assert told[-1] == 1
    by_step = {
        step: [one for one in found.sections[0].strips if one.cleared_by == step] for step in ("tree", "subsoils")
    }
    assert by_step["subsoils"]
    assert all(strip.conditions for strip in by_step["subsoils"] if strip.to_m <= 0)  # of the entry point
    by_trees = corridor(dikes, **GAS, within_m=60).sections[0].allowed
    assert [(strip.from_m, strip.to_m) for strip in by_step["tree"]] == by_trees
    assert found.sections[1].allowed == []


def test_an_own_profile_has_the_last_word_in_both_directions(rules_with, tmp_path):
    (tmp_path / "A.yaml").write_text(PROFILE, encoding="utf-8")
    profiles = read_profiles([tmp_path / "A.yaml"])
    dikes = pd.DataFrame([DIKE | {"norm_years": 300, "inner_slope": 4}])
    allowed = []
    for rules in (rules_with("FV"), rules_with("VB")):
        found = corridor(dikes, **GAS, within_m=30, rules=rules, analyse=True, profiles=profiles, workers=1)
        assert {strip.cleared_by for strip in found.sections[0].strips} == {"own_profile", None}
        allowed.append(found.sections[0].allowed)
    assert allowed[0] == allowed[1]
    assert agrees_after_analysis(found, dikes, rules, profiles=profiles)


def test_a_failed_calculation_allows_nothing(rules_with, monkeypatch):
    def fail(*_):
        raise StabilityError(verbatim("no slip"))

    monkeypatch.setattr("dijkfilter.analysis.subsoil_leaks.calibrate_with_slips", fail)
    found = corridor(pd.DataFrame([DIKE]), **GAS, within_m=60, rules=rules_with("VB"), analyse=True, workers=1)
    assert found.sections[0].allowed == []
    assert "The analysis failed" in found.as_dict()["sections"][0]["why_none"]
