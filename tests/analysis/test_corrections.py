"""Where the analysis departs from the published method. Expected values are closed forms, on made-up dikes."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.analysis import Crater, analyse, crater, read_profiles
from dijkfilter.analysis.failure import FailureAnalysis
from dijkfilter.analysis.ground.landmarks import find_landmarks
from dijkfilter.analysis.ground.lines import level
from dijkfilter.analysis.mechanisms.piping import piping_probability
from dijkfilter.analysis.mechanisms.slopes import factor_over_width
from dijkfilter.analysis.profiles.calibrate import calibrate
from dijkfilter.analysis.profiles.schematise import build_profile
from dijkfilter.datasets import DikeShape, Settings, Text, read_settings
from dijkfilter.datasets.core.settings import PLAIN_METHOD
from dijkfilter.datasets.dikes.profile import Aquifer, DikeDesign, Ditch, Norm
from dijkfilter.datasets.dikes.profile_files import Points

SHAPE = DikeShape(crest_width_m=7, dike_height_m=5)  # its toes lie at -15 and 22 m
DESIGN = DikeDesign(name="made up", norm=Norm(norm_years=30_000), shape=SHAPE, cover_layer_m=6)
THIN = DESIGN.model_copy(update={"cover_layer_m": 2.5, "lower_soil": "organic_clay", "body_soil": "dike_clay"})
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 160, "pressure_bar": 4, "offset_m": 40}
DIKE = {"norm_years": 30_000, "crest_width_m": 7, "cover_layer_m": 4, "berm_width_m": 0}


@pytest.fixture(scope="module")
def analyses():
    return {name: FailureAnalysis(calibrate(build_profile(one))) for name, one in (("thick", DESIGN), ("thin", THIN))}


def gaping(analysis, offset_m, half_width_m=3):
    return analysis.outcome("gas", Crater(half_width_m, 1.5, half_width_m), offset_m, 1e-5).effects["gaping"]


@pytest.mark.parametrize(("toe_m", "outward", "grass"), [(22, 1, "GEKB"), (-15, -1, "GEBU")])
def test_grass_goes_by_the_craters_reach(analyses, toe_m, outward, grass):
    plain = FailureAnalysis(analyses["thick"].profile, PLAIN_METHOD)
    wide_and_far, small_and_near = (toe_m + outward * 12.9, 12), (toe_m + outward * 3.1, 2)
    assert [grass in gaping(analyses["thick"], *one).extra for one in (wide_and_far, small_and_near)] == [True, False]
    assert [grass in gaping(plain, *one).extra for one in (wide_and_far, small_and_near)] == [False, True]


def test_a_crater_wholly_beyond_the_search_has_no_slip_and_keeps_its_place(analyses):
    assert [len(gaping(analyses["thick"], offset).slips) for offset in (104.9, 105.1, -97.9, -98.1)] == [1, 0, 1, 0]
    near, far = (gaping(analyses["thin"], offset) for offset in (110, 400))
    assert (far.hole[0, 0], far.hole[-1, 0]) == pytest.approx((397, 403), abs=0.02)
    assert far.extra["STPH"] <= near.extra["STPH"]


def test_a_far_ditch_is_not_charged_to_the_pipe():
    profile = build_profile(THIN.model_copy(update={"ditch": Ditch(distance_m=60, depth_m=2)}))
    reaches = [FailureAnalysis(profile, one).slopes["STBI"].limits().exit_x[1] for one in (Settings(), PLAIN_METHOD)]
    assert reaches == [22 + 80, 22 + 45]


@pytest.mark.parametrize(
    ("crater_factor", "width_m", "length_m", "slide_m", "expected"),
    [
        (0.6, 10, 50, 30, 0.9),  # 1 / (1/3 / 0.6 + 2/3 / 1.2)
        (0.6, 10, 20, 30, 0.8),  # a short slip is a narrow one
        (0.6, 35, 50, 30, 0.6),
        (0.6, 10, 50, 0, 0.6),
        (1.5, 10, 50, 30, 1.5),
        (0.0, 10, 50, 30, 0.0),
    ],
)
def test_a_craters_width(crater_factor, width_m, length_m, slide_m, expected):
    assert factor_over_width(crater_factor, 1.2, width_m, length_m, slide_m) == pytest.approx(expected)


def test_the_result_tells_both_factors():
    pipes = pd.DataFrame([PIPE | DIKE | {"offset_m": 28}])
    weighted, plain = (
        next(
            path for path in analyse(pipes, settings=one).as_dict()["pipes"][0]["paths"] if path["mechanism"] == "STBI"
        )
        for one in (Settings(), read_settings("plain"))
    )
    assert weighted["factor"] < weighted["factor_over_width"] < weighted["factor_without_leak"]
    assert plain["factor_over_width"] == plain["factor"]


def test_a_capped_head_dies_away_with_the_leakage_length():
    design = THIN.model_copy(update={"cover_layer_m": 1, "ditch": Ditch(distance_m=5, depth_m=2)})
    dying, plain = (
        build_profile(design, one).high_water.stages[-1].reference_lines[-1].head for one in (Settings(), PLAIN_METHOD)
    )
    assert np.diff(dying[:, 1]).max() <= 0 < np.diff(plain[:, 1]).max()
    excess_m = level(dying, [40, 100]) + design.polder_depth_m
    assert excess_m[1] / excess_m[0] == pytest.approx(math.exp(-60 / 150), rel=0.01)


def test_a_boil_fills_its_crater_for_sellmeijers_rule_alone():
    """With no cover left, uplift and heave are certain, and a filled crater is then like a ditch."""
    profile = build_profile(THIN)
    hole = np.array([(40, 0), (41, -2.5), (43, -2.5), (44, 0)], float)
    filled, dry = (piping_probability(profile, hole, dry=True, filled_by_boil=one) for one in (True, False))
    assert filled == pytest.approx(piping_probability(profile, hole)) and filled < dry
    # Under a thick cover heave decides, at the dry floor.
    thick = build_profile(DESIGN.model_copy(update={"cover_layer_m": 13, "aquifer": Aquifer(permeability_m_s=0.5)}))
    assert piping_probability(thick, hole, dry=True, filled_by_boil=True) > 10 * piping_probability(thick, hole)


def test_calibration_stops_at_the_permeability_of_real_sand():
    profile = build_profile(DESIGN.model_copy(update={"cover_layer_m": 13}))
    found = [calibrate(profile, one).seepage.aquifer.permeability_m_s for one in (Settings(), PLAIN_METHOD)]
    assert found == pytest.approx([1.2e-3, 2e-3])


def test_a_crater_under_the_river_is_full_of_water():
    half_fallen = Settings(drawdown_share=0.5)
    profile = build_profile(DESIGN, half_fallen)
    full, dry = (
        FailureAnalysis(profile, half_fallen.model_copy(update={"river_fills_crater": fills}))
        for fills in (True, False)
    )
    effect = gaping(full, -22)
    stage = full.slopes["STBU"].section(effect.hole).stages[-1]
    assert level(stage.phreatic, -22) == pytest.approx(profile.seepage.river_level_m / 2)
    assert effect.slips["STBU"].factor > 1.1 * gaping(dry, -22).slips["STBU"].factor


@pytest.mark.parametrize(
    ("river_side", "toe_x"),
    [
        ([(-60, 0), (-26, 0), (-20, 2), (-12, 2)], -26),  # a berm
        ([(-90, -2), (-40, -2), (-34, 0), (-26, 0), (-20, 2), (-12, 2)], -40),  # two
        ([(-90, 0), (-56, 0), (-50, 2), (-12, 2)], -12),  # a foreland that ends in a bank
        ([(-60, 2), (-22, 2), (-20, 0.8), (-19, 0.8), (-17, 2), (-12, 2)], -12),  # a ditch
    ],
)
def test_the_outer_toe_lies_below_any_berm(river_side, toe_x):
    surface = np.array([*river_side, (0, 6), (6, 6), (21, 1), (120, 1)], float)
    assert find_landmarks(surface, 5.2, 0.5, Points())[1].outer_toe_m == pytest.approx(toe_x)


def made_up_profile(folder, river_side):
    (folder / "dike.yaml").write_text(
        "format_version: 1\nnorm_years: 3000\nriver_side: left\nriver_level_m: 5.2\npolder_level_m: 0.5\n"
        f"surface: {[*river_side, [0, 6], [6, 6], [21, 1], [120, 1]]}\n"
        "layers: [{soil: dike_clay}, {soil: silty_clay, top_m: 0.5}, {soil: sand, top_m: -3}]\n"
    )
    return read_profiles([folder / "dike.yaml"])[0]


def test_a_foreland_that_rises_further_out_is_no_river(tmp_path):
    analysis = FailureAnalysis(made_up_profile(tmp_path, [[-200, 3.5], [-90, 3.5], [-50, 2], [-12, 2]]))
    hole = gaping(analysis, -20).hole
    assert level(analysis.slopes["STBU"].section(hole).stages[-1].phreatic, -20) == pytest.approx(level(hole, -20))


def test_an_outer_berm_neither_lengthens_the_seepage_path_nor_flattens_the_slope_for_waves(tmp_path):
    berm, level_land = (
        made_up_profile(tmp_path, one) for one in ([[-60, 0], [-26, 0], [-20, 2], [-12, 2]], [[-60, 2], [-12, 2]])
    )
    assert (berm.landmarks.outer_toe_m, level_land.landmarks.outer_toe_m) == (-26, -12)
    assert berm.overtopping == level_land.overtopping
    assert FailureAnalysis(berm).without_leak["STPH"] == pytest.approx(FailureAnalysis(level_land).without_leak["STPH"])


def test_a_profile_in_doubt_clears_no_pipe(analyses):
    profile, pipes = analyses["thick"].profile, pd.DataFrame([PIPE | {"offset_m": 100}])
    assert analyse(pipes, profiles=[profile])[0].verdict == "FV"
    doubted = analyse(pipes, profiles=[replace(profile, doubt=Text("too high", "te hoog"))])[0]
    assert (doubted.verdict, doubted.reason, doubted.explanation[0].en) == (
        "VB",
        "failed",
        "The analysis failed: too high.",
    )


def test_the_ditch_columns_shape_the_dike():
    ditch = {"ditch_distance_m": 4, "ditch_depth_m": 1.2, "ditch_width_m": 2}
    changes = [{}, {"ditch_depth_m": 0}, ditch, ditch | {"ditch_width_m": None}, ditch | {"ditch_distance_m": None}]
    changes += [ditch | {"ditch_depth_m": None}, ditch | {"ditch_depth_m": 0}]
    unsaid, none, whole, no_width, *halves = analyse(pd.DataFrame([PIPE | DIKE | one for one in changes])).pipes
    assert level(whole.dike.surface, [26, 27.82, 29.8, 31.62]) == pytest.approx([0, -1.2, -1.2, 0], abs=0.01)
    assert whole.dike.profile.seepage.aquifer_top_m == -5.2  # the cover is measured under the ditch
    assert none.outcome.p_f == unsaid.outcome.p_f != whole.outcome.p_f
    said = [" ".join(text.en for text in pipe.assumptions) for pipe in (unsaid, none, whole, no_width)]
    assert ["no ditch" in text for text in said] == [True, False, False, False]
    assert "width of the ditch's bottom: 1.5 m" in said[-1]
    assert [(pipe.verdict, pipe.reason) for pipe in halves] == [("VB", "missing_input")] * 2 + [("VB", "invalid_input")]


@settings(max_examples=60)
@given(
    dike=st.sampled_from(["thick", "thin"]),
    side=st.sampled_from([(22, 1), (-15, -1)]),
    pipe=st.tuples(st.sampled_from(["gas", "water"]), st.integers(25, 499), st.floats(0.1, 10)),
    distance_m=st.floats(0.01, 90),
    further_m=st.floats(0.1, 40),
)
def test_on_flat_ground_a_crater_further_from_the_toe_is_no_worse(analyses, dike, side, pipe, distance_m, further_m):
    """The search's noise of 1% in a factor near 1 is a factor 1.3 in its chance."""
    (toe_m, outward), size = side, crater(*pipe)
    near, far = (
        analyses[dike].outcome(pipe[0], size, toe_m + outward * at_m, 1e-4)
        for at_m in (distance_m, distance_m + further_m)
    )
    assert far.p_f <= 1.3 * near.p_f + 1e-3 * near.p_eis
