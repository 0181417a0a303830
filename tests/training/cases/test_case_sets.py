"""Computing and storing cases."""

import json

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from dijkfilter.analysis.mechanisms import slopes
from dijkfilter.analysis.profiles.schematise import build_profile
from dijkfilter.analysis.stability import StabilityError
from dijkfilter.analysis.stability.columns import ground_line
from dijkfilter.datasets import DikeShape, InputError, Settings, Text
from dijkfilter.datasets.dikes.population import SHIPPED_POPULATION, draw_dikes
from dijkfilter.datasets.dikes.profile import DikeDesign, Norm, OuterBerm, RiverBank
from dijkfilter.training import CaseSet, compute_cases, load_cases, read_population, save_cases


def test_the_reference_set_is_the_reports_grid(reference_cases):
    """Deltares 11205513-002, section 2.9: 90 water and 48 gas pipes at 6 × 9 + 6 × 7 positions."""
    cases = reference_cases.cases
    assert len(cases) == 13_248
    assert cases.groupby("medium").size().to_dict() == {"gas": 48 * 96, "water": 90 * 96}
    assert cases["profile"].nunique() == 12
    assert not cases["failed"].any()


def test_shares_add_up_and_safe_follows_from_the_requirement(generated_cases):
    cases = generated_cases.cases
    shares = cases.filter(like="share_").drop(columns="share_creeping").sum(axis=1)
    assert shares[cases["p_f"] > 0].to_numpy() == pytest.approx(1, abs=1e-5)
    assert cases["p_eis"].to_numpy() == pytest.approx(0.001 / cases["norm_years"].to_numpy())
    assert cases["safe"].equals(cases["p_f"] <= cases["p_eis"])
    assert 0.2 < cases["safe"].mean() < 0.8


def test_every_dike_is_kept_or_counted(generated_cases):
    (made,) = generated_cases.origin
    assert made["profiles"] + sum(made["dropped_profiles"].values()) == 12


def test_a_seed_fixes_the_dikes_and_a_longer_draw_begins_with_the_same():
    population = read_population()
    assert draw_dikes(population, 5, seed=3) == draw_dikes(population, 9, seed=3)[:5]
    assert draw_dikes(population, 1, seed=3)[0].shape != draw_dikes(population, 1, seed=4)[0].shape


def test_a_failed_computation_is_counted_and_never_safe(monkeypatch):
    def fail(*_, **__):
        raise StabilityError(Text("no surface", "geen glijvlak"))

    monkeypatch.setattr(slopes.Slope, "with_crater", fail)
    case_set = compute_cases(generate=2, seed=7, workers=1)
    hinterland = case_set.cases.query("position == 9 and offset_m - inner_toe_m < 80")  # no slip is sought further out
    assert len(hinterland) and hinterland["failed"].all() and not hinterland["safe"].any()
    assert case_set.origin[0]["failed_cases"] == case_set.cases["p_f"].isna().sum()


def test_a_case_set_comes_back_whole(generated_cases, tmp_path):
    stored = CaseSet(generated_cases.cases, Settings(share=0.02), generated_cases.origin)
    save_cases(stored, tmp_path / "cases.parquet")
    loaded = load_cases(tmp_path / "cases.parquet")
    pd.testing.assert_frame_equal(loaded.cases.reset_index(drop=True), stored.cases)
    assert (loaded.settings, loaded.origin) == (stored.settings, stored.origin)


def test_case_sets_that_do_not_belong_together_are_refused(generated_cases, tmp_path):
    one, other, newer = (tmp_path / f"{name}.parquet" for name in ("one", "other", "newer"))
    save_cases(generated_cases, one)
    save_cases(CaseSet(generated_cases.cases, Settings(zone1_crest_m=2)), other)
    with pytest.raises(InputError, match=r"other\.parquet.*other settings"):
        load_cases(one, other)
    table = pa.Table.from_pandas(generated_cases.cases)
    pq.write_table(table.replace_schema_metadata({"dijkfilter": json.dumps({"format_version": 2})}), newer)
    with pytest.raises(InputError, match="newer"):
        load_cases(newer)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[2.0, 5.5, 8.5]", "[9, 5.5, 8.5]", r"line \d+, dikes\.dike_height_m"),
        ("[2.8, 6.0", "[-1, 6.0", "crest_width_m"),
    ],
)
def test_a_bad_population_names_the_place(tmp_path, old, new, message):
    (tmp_path / "mine.yaml").write_text(SHIPPED_POPULATION.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_population(tmp_path / "mine.yaml")


def test_pipes_lie_at_every_depth_and_far_out_but_mostly_near(generated_cases):
    cases = generated_cases.cases
    behind_m = (cases["offset_m"] - cases["inner_toe_m"])[cases["position"] == 9]
    assert 0.5 <= cases["depth_m"].min() < 0.55 and 2.9 < cases["depth_m"].max() <= 3
    assert 200 < behind_m.max() <= 250 and (behind_m > 80).mean() < 0.25


def test_an_outer_berm_and_a_bank_shape_the_river_side():
    """By hand: 14 m of slope over 5 m of height, with the berm at 2 m; the bank falls 2 m over 8 m."""
    design = DikeDesign(
        name="made up",
        norm=Norm(norm_years=3000),
        shape=DikeShape(crest_width_m=5, outer_slope=4),
        cover_layer_m=4,
        outer_berm=OuterBerm(width_m=6, level_share=0.4),
        river_bank=RiverBank(distance_m=10, depth_m=2, slope=4),
    )
    profile = build_profile(design)
    x, z = ground_line(profile.drawdown.stages[-1]).T
    assert np.interp([-120, -38, -30, -20, -14.4, -8.4, 0], x, z) == pytest.approx([-2, -2, 0, 0, 2, 2, 5], abs=1e-3)
    assert profile.seepage.uncounted_m == 6
