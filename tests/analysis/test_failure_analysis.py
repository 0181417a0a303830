"""The failure analysis. Expected values are closed forms of equations 10 to 17 and of the cross-section."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.analysis import Crater, analyse, crater
from dijkfilter.analysis.failure import FailureAnalysis
from dijkfilter.analysis.ground.lines import level
from dijkfilter.analysis.ground.water_lines import cratered
from dijkfilter.analysis.mechanisms import slopes
from dijkfilter.analysis.mechanisms.piping import cover_weight_kn_m3
from dijkfilter.analysis.mechanisms.reliability import any_of, mechanism_requirements, reliability_index
from dijkfilter.analysis.mechanisms.zones import crater_line, cuts_zone1, zone1_line
from dijkfilter.analysis.profiles.calibrate import CalibrationError, calibrate
from dijkfilter.analysis.profiles.schematise import build_profile
from dijkfilter.analysis.stability import StabilityError
from dijkfilter.analysis.stability.cells import PORE, PORE_SLOPE, YIELD, YIELD_SLOPE, cell_at, effective_stress
from dijkfilter.datasets import DikeShape, Settings, Text
from dijkfilter.datasets.dikes.profile import DikeDesign, Norm

SETTINGS = Settings()
SHAPE = DikeShape(crest_width_m=7, berm_width_m=12, dike_height_m=5, berm_height_m=1.5)
DESIGN = DikeDesign(name="made up", norm=Norm(norm_years=30_000), shape=SHAPE, cover_layer_m=6)
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 125, "pressure_bar": 0.1, "position": 9}
DIKE = {"norm_years": 30_000, "crest_width_m": 7, "cover_layer_m": 6, "berm_width_m": 12}


@pytest.fixture(scope="module")
def analysis():
    return FailureAnalysis(calibrate(build_profile(DESIGN)))


def test_a_calibrated_dike_just_meets_each_requirement(analysis):
    for mechanism, allowed in mechanism_requirements(DESIGN.norm).items():
        assert 0 <= reliability_index(analysis.without_leak[mechanism]) - reliability_index(allowed) < 0.05, mechanism


def test_a_dike_that_cannot_meet_its_norm_is_refused():
    wall = DikeShape(crest_width_m=3, dike_height_m=9, inner_slope=1, outer_slope=1)
    with pytest.raises(CalibrationError):
        calibrate(build_profile(DESIGN.model_copy(update={"shape": wall, "lower_soil": "peat"})))


@pytest.mark.parametrize(("medium", "share"), [("gas", 1), ("water", 0.25)])
def test_certain_failure_at_the_outer_toe(analysis, medium, share):
    outcome = analysis.outcome(medium, crater(medium, 100, 3), -16, 1e-5)
    assert outcome.p_f == pytest.approx(1e-5 * 50 * share * 18 / 365)
    assert outcome.p_eis == pytest.approx(0.01 / 10 / 30_000)
    assert not outcome.safe


@pytest.mark.parametrize(
    ("offset_m", "gaping", "creeping"),
    [
        (-40, {"direct", "STBU"}, set()),
        (-3, {"direct", "GEBU"}, {"STBI", "STBU"}),
        (25, {"direct", "GEKB", "STBI", "STPH"}, {"STBI", "STBU"}),
        (36, {"direct", "GEKB", "STBI", "STPH"}, set()),
        (50, {"direct", "STBI", "STPH"}, set()),
    ],
)
def test_which_mechanisms_apply(analysis, offset_m, gaping, creeping):
    outcome = analysis.outcome("water", crater("water", 40, 2), offset_m, 1e-5)
    assert {path.mechanism for path in outcome.paths if path.leak == "gaping"} == gaping
    assert {path.mechanism for path in outcome.paths if path.leak == "creeping"} == creeping
    extras = [any_of(path.p_extra for path in outcome.paths if path.leak == leak) for leak in ("gaping", "creeping")]
    assert outcome.p_f == pytest.approx(1e-5 * 50 * (0.25 * 18 / 365 * extras[0] + 0.75 * extras[1]), rel=1e-12, abs=0)


def test_zone_2_decides_in_the_crest(analysis):
    size = crater("gas", 125, 0.1)
    limit_m = 3 + 1.5 * size.depth_m + size.half_width_m
    direct = [
        analysis.outcome("gas", size, limit_m + gap, 1e-5).effects["gaping"].extra["direct"] for gap in (-0.01, 0.01)
    ]
    assert direct == [1, 0]


def test_a_crater_weakens_the_slope_and_the_slip_leaves_through_it(analysis):
    effect = analysis.outcome("gas", crater("gas", 200, 4), SHAPE.landmarks.inner_toe_m, 1e-5).effects["gaping"]
    slip = effect.slips["STBI"]
    assert slip.factor < 0.95 * analysis.slips["STBI"].factor
    assert slip.entry_x <= 3 and effect.hole[0, 0] <= slip.exit_x <= effect.hole[-1, 0]


def test_a_crater_is_dry_and_the_soil_keeps_its_yield_stress(analysis):
    before = analysis.slopes["STBI"].columns
    hole = crater_line(analysis.surface, 50, Crater(4, 2, 4), SETTINGS)
    after = before.followed_by(cratered(before.stage, hole), (hole[0, 0], hole[-1, 0]))
    column = int((50 - before.table.from_x) / before.table.width_m)

    def at(columns, z):
        cells = columns.table.cells
        cell = cell_at(cells, columns.table.counts, column, z)
        row = cells[column, cell]
        return (
            row[YIELD] + row[YIELD_SLOPE] * z,
            effective_stress(cells, column, cell, z),
            row[PORE] + row[PORE_SLOPE] * z,
        )

    assert at(after, -2.5)[0] == pytest.approx(at(before, -2.5)[0]) == pytest.approx(18 * 2.5 - 9.81 * 2.2 + 15)
    assert at(after, -2.5)[1] < at(before, -2.5)[1]
    assert at(after, after.table.ground[column])[2] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("body", ["drained_clay", "dike_clay"])
def test_a_creeping_leak_weakens_both_slopes(body):
    analysis = FailureAnalysis(build_profile(DESIGN.model_copy(update={"body_soil": body, "pop_kpa": 45})))
    creeping = analysis.outcome("water", crater("water", 40, 2), 25, 1e-5).effects["creeping"]
    assert all(creeping.slips[side].factor < analysis.slips[side].factor for side in ("STBI", "STBU"))


def test_zone_2_still_holds_just_below_the_crest(analysis):
    assert analysis.outcome("gas", crater("gas", 200, 0.1), 7.01, 1e-5).effects["gaping"].extra["direct"] == 1


def test_a_crater_leaves_the_lightest_cover(analysis):
    """By hand: 3 m of soft clay at 15 kN/m³ under 3 m of silty clay at 18."""
    weights = cover_weight_kn_m3(analysis.profile.seepage, np.array([2.0, 4.0, 6.0]))
    assert weights == pytest.approx([15, (3 * 15 + 18) / 4, 16.5])


@given(st.floats(0.3, 20), st.floats(0.5, 3))
def test_a_crater_in_level_ground_is_half_an_ellipse(width_m, depth_m):
    hole = crater_line(SHAPE.surface(), 70, Crater(width_m, depth_m, width_m), SETTINGS)
    assert 1 <= -np.trapezoid(hole[:, 1], hole[:, 0]) / (math.pi * width_m * depth_m / 2) < 1.005


def test_the_wall_climbs_at_30_degrees_into_higher_ground():
    shape = DikeShape(crest_width_m=20, dike_height_m=6)
    hole = crater_line(shape.surface(), 38, Crater(3, 1.5, 3), SETTINGS)
    # The 1:3 slope stands 1 m above the rim, and the wall gains on it by tan 30° - 1/3 a metre.
    assert 35 - hole[0, 0] == pytest.approx(1 / (math.tan(math.radians(30)) - 1 / 3), rel=0.03)
    assert level(hole, 33) == pytest.approx(2 * math.tan(math.radians(30)), abs=0.02)


@pytest.mark.parametrize(("core", "zone_toe_m"), [("clay", 3 + 2 * 5), ("sand", 3 + 4 * 5)])
def test_a_crater_behind_the_toe_cuts_zone_1_once_it_reaches_its_foot(core, zone_toe_m):
    shape = DikeShape(crest_width_m=10, dike_height_m=5)
    surface = shape.surface()
    zone = zone1_line(surface, shape.landmarks, core, SETTINGS)
    holes = [
        crater_line(surface, 30, Crater(reach, 1.5, reach), SETTINGS)
        for reach in (29.8 - zone_toe_m, 30.2 - zone_toe_m)
    ]
    assert [cuts_zone1(hole, surface, zone) for hole in holes] == [False, True]


def test_what_cannot_be_analysed_is_vb_and_no_row_is_lost():
    changes = [{}, {"diameter_mm": 500}, {"cover_layer_m": None}, {"crest_width_m": -1}, {"dike_height_m": 1e6}]
    changes += [{"offset_m": 1.0}, {"position": None, "offset_m": 400}, {"inner_slope": 1, "dike_height_m": 14}]
    found = analyse(pd.DataFrame([PIPE | DIKE | change for change in changes]))
    assert found.verdicts[["verdict", "reason"]].to_numpy().tolist() == [
        ["FV", "analysis"],
        ["VB", "out_of_scope"],
        ["VB", "missing_input"],
        ["VB", "invalid_input"],
        ["VB", "out_of_scope"],
        ["VB", "invalid_input"],
        ["FV", "analysis"],
        ["VB", "failed"],
    ]
    assert found.as_dict()["pipes"][0]["indicative"] is True


def test_a_failed_search_is_vb(monkeypatch):
    def fail(*_, **__):
        raise StabilityError(Text("no surface", "geen glijvlak"))

    monkeypatch.setattr(slopes.Slope, "with_crater", fail)
    (pipe,) = analyse(pd.DataFrame([PIPE | DIKE])).pipes
    assert (pipe.verdict, pipe.reason, pipe.outcome) == ("VB", "failed", None)
