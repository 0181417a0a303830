"""The possible subsoils of made-up dikes: what is kept, what is drawn, and the knots."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.analysis.profiles.subsoil_draws import KnownDike, possible_subsoils
from dijkfilter.analysis.subsoil_leaks import knots_around_m
from dijkfilter.datasets import Settings
from dijkfilter.training.cases.one_dike import design_columns

COLUMNS = {
    **{"norm_years": 10_000, "cover_layer_m": 4.2, "crest_width_m": 6.1, "berm_width_m": 8.0, "core": "sand"},
    **{"dike_height_m": 5.0, "inner_slope": 3.3, "outer_slope": 3.7, "berm_height_m": 1.2},
    **{"outer_toe_m": -16.3, "inner_toe_m": 31.9, "wave_height_m": 0.33, "decimation_height_m": 0.61},
    **{"ditch_distance_m": 7.0, "ditch_depth_m": 1.1, "ditch_width_m": 2.3},
}


def draws(dike, count=12):
    return list(islice(possible_subsoils(dike), count))


@settings(max_examples=60)
@given(st.sets(st.sampled_from(sorted(COLUMNS))))
def test_every_draw_keeps_all_that_is_given(blank):
    kept = {name: value for name, value in COLUMNS.items() if name not in blank}
    found = draws(KnownDike(**kept))
    assert len(found) == 12
    for subsoil in found:
        columns = design_columns(subsoil.design)
        assert {name: columns[name] for name in kept} == kept


@pytest.mark.parametrize("name", sorted(set(COLUMNS) - {"inner_toe_m"}))  # that toe follows from the slopes
def test_a_blank_column_is_drawn_and_needs_more_subsoils(name):
    whole = KnownDike(**COLUMNS)
    dike = replace(whole, **{name: None})
    assert len({design_columns(subsoil.design)[name] for subsoil in draws(dike)}) > 1
    assert dike.blanks == (name,)
    assert dike.subsoils_needed(16) > whole.subsoils_needed(16) == 16


def test_a_blank_shape_is_tried_at_its_widest_first():
    """The population's highest dike is 8.5 m, its flattest slope 1:8, and its lowest foreland 0.7 heights down."""
    [widest] = draws(KnownDike(norm_years=3000, cover_layer_m=3, crest_width_m=5, berm_width_m=0), 1)
    assert widest.design.shape.landmarks.outer_toe_m == pytest.approx(-8.5 * 1.7 * 8)


def test_no_ditch_and_no_berm_leave_nothing_to_draw():
    none = {"ditch_depth_m": 0, "ditch_distance_m": None, "ditch_width_m": None}
    dike = KnownDike(**COLUMNS | none | {"berm_width_m": 0, "berm_height_m": None})
    assert dike.blanks == ()
    assert not any(subsoil.design.ditch or subsoil.design.shape.landmarks.has_berm for subsoil in draws(dike))


def test_a_ditch_of_which_nothing_is_given_is_no_pond():
    dike = KnownDike(**{name: value for name, value in COLUMNS.items() if not name.startswith("ditch")})
    ditches = [subsoil.design.ditch for subsoil in draws(dike, 64)]
    assert None in ditches
    assert max(ditch.depth_m for ditch in ditches if ditch) == 2
    assert max(ditch.bottom_width_m for ditch in ditches if ditch) == 12


def test_the_dike_counts_on_its_foreland_as_its_columns_say():
    [subsoil] = draws(KnownDike(**COLUMNS, entry_distance_m=40, foreland_cover_m=2), 1)
    seepage = subsoil.profile(Settings()).seepage
    assert (seepage.entry_distance_m, seepage.foreland_cover_m) == (40, 2)


@pytest.mark.parametrize("core", ["clay", "sand"])
def test_a_high_foreland_is_of_the_top_soil_and_no_soils_overlap(core):
    """The outer toe stands 3 m above the inner one."""
    [subsoil] = draws(KnownDike(**COLUMNS | {"core": core, "outer_toe_m": -7.4}), 1)
    layers = subsoil.profile(Settings()).drawdown.stages[-1].layers

    def soils_at(x, z):
        return [layer.soil.name for layer in layers if shapely.contains_xy(shapely.Polygon(layer.polygon), x, z)]

    assert soils_at(-30, 1.5) == [subsoil.design.upper_soil]
    assert soils_at(3, 1.5) == ["sand" if core == "sand" else "dike_clay"]
    assert soils_at(3, 4.5) == ["dike_clay"]


def test_the_sequence_is_the_one_that_was_validated():
    """Stored values. If a library changes its Sobol sequence, verdicts change, and must be validated again."""
    designs = [subsoil.design for subsoil in draws(KnownDike(**COLUMNS), 3)]
    assert [(one.upper_soil, one.lower_soil, one.aquifer.damping) for one in designs] == [
        ("silty_clay", "soft_clay", 0.8),
        ("silty_clay", "peat", 0.9),
        ("sandy_clay", "organic_clay", 0.56),
    ]


def test_the_knots_hold_the_corners_of_the_dike_and_its_ditch():
    """The ditch's banks are 1:1.5, so its corners lie 7, 8.65, 10.95 and 12.6 m behind the toe."""
    knots_m = KnownDike(**COLUMNS).knots_m
    for corner_m in (-16.3, 0, 6.1, 31.9, 38.9, 40.55, 42.85, 44.5):
        assert knots_around_m(knots_m, [corner_m]) == pytest.approx([corner_m])


@given(st.floats(-149, 149))
def test_a_pipe_lies_between_its_knots_which_are_close(offset_m):
    around_m = knots_around_m(KnownDike(**COLUMNS).knots_m, [offset_m])
    assert min(around_m) - 1e-6 <= offset_m <= max(around_m) + 1e-6
    assert np.ptp(around_m) <= 0.5
