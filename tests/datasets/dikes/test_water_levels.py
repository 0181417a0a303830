"""Water-level tables. The made-up line is ten times rarer per 0.5 m, so every expected value has a closed form."""

from pathlib import Path

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.analysis import read_profiles
from dijkfilter.analysis.mechanisms.overtopping import taw_discharge_m3_s_m
from dijkfilter.analysis.profiles.own_profiles import with_norm, with_worse
from dijkfilter.datasets import InputError
from dijkfilter.datasets.dikes.profile import Waves
from dijkfilter.datasets.dikes.water_levels import read_water_levels

REAL = Path(__file__).parents[4] / "shared" / "data"
needs_real = pytest.mark.skipif(not REAL.is_dir(), reason="the tables in ../shared/data are absent")

HFREQ = "  3\n 7.0 1.0E-02\n 7.5 1.0E-03\n 8.0 1.0E-04\n"
RING = "Value  Failure probability  Return period (year)  Beta\n8.0 0.1E-03 9999.5 3.719\n7.0 0.1E-01 99.5 2.326\n"
PROFILE = {
    "norm_years": 10_000,
    "river_side": "left",
    "polder_level_m": 3.6,
    "surface": [[0, 5], [40, 5], [52, 9], [58, 9], [73, 4], [150, 4]],
    "layers": [{"soil": "dike_clay"}, {"soil": "silty_clay", "top_m": 4}, {"soil": "sand", "top_m": -1}],
    "water_levels": "levels/hfreq.txt",
}


def levels_of(folder, text):
    (folder / "hfreq.txt").write_text(text)
    return read_water_levels(folder / "hfreq.txt")


def profile_of(folder, **changes):
    (folder / "levels").mkdir(exist_ok=True)
    levels_of(folder / "levels", HFREQ)
    (folder / "mine.yaml").write_text(yaml.safe_dump(PROFILE | changes))
    return read_profiles([folder / "mine.yaml"])[0]


def said(profile):
    return " ".join(note.en for note in profile.assumptions)


@pytest.mark.parametrize("text", [HFREQ, RING, HFREQ.replace(".", ","), RING + "9.0 0.0 Infinity 40\n"])
def test_both_forms_within_and_beyond_the_table(tmp_path, text):
    levels = levels_of(tmp_path, text)
    assert [levels.level_m(years) for years in (10, 100, 10**2.5, 1e4, 1e5)] == pytest.approx([7, 7, 7.25, 8, 8.5])
    assert [levels.chance(z) for z in (0, 6.5, 7.25, 9)] == pytest.approx([1, 0.1, 10**-2.5, 1e-6])
    with pytest.raises(InputError, match="too far"):
        levels.level_m(2e6)


def test_a_dip_takes_the_chance_of_the_higher_level(tmp_path):
    levels = levels_of(tmp_path, "7 1e-2\n7.5 1e-5\n8 1e-3\n8.5 1e-4\n")
    assert (levels.chance(7.5), levels.level_m(1000), levels.raised_rows) == pytest.approx((1e-3, 8, 1))


@settings(max_examples=50)
@given(st.lists(st.tuples(st.integers(1, 12), st.integers(-6, -1)), min_size=1, max_size=8))
def test_no_row_is_made_rarer_or_lower(tmp_path_factory, rows):
    levels = levels_of(tmp_path_factory.mktemp("levels"), "".join(f"{z} 1e{power}\n" for z, power in [*rows, (0, 0)]))
    for z, power in rows:
        assert levels.chance(z) >= 10**power * (1 - 1e-9) and levels.chance(z + 0.5) <= levels.chance(z)
        if 10**power >= levels.per_year[-1] / 50:
            assert levels.level_m(10**-power) >= z - 1e-9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "two or more"),
        ("7 1e-4\n8 1e-2\n", "two or more"),
        (HFREQ.replace("3\n", "4\n", 1), "announces 4"),
        ("7 100\n8 10000\n", "line 1"),
        ("7 1e-2\n8 nan\n", "line 2"),
        ("7 1e-2\n8 -1e-4\n", "line 2"),
    ],
)
def test_refusals(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        levels_of(tmp_path, text)


def test_a_profile_overtops_at_the_levels_that_have_its_chances(tmp_path):
    profile = profile_of(tmp_path)
    period_s = (2 * 3.14159265 * 0.45 / 9.80665 / 0.05) ** 0.5
    levels = read_water_levels(tmp_path / "levels" / "hfreq.txt")
    flows = [taw_discharge_m3_s_m(9 - levels.level_m(1 / p), 0.45, period_s, 3) for _, p in profile.overtopping]
    assert flows == pytest.approx([10e-3, 0.1e-3], rel=1e-4)
    assert profile.seepage.river_level_m == pytest.approx(8)
    assert "Above 8 m, hfreq.txt is extrapolated: ten times rarer per 0.5 m" in said(profile)


def test_stated_values_stay(tmp_path):
    chances = {"over_10_l_s_m": 1e-6, "over_0_1_l_s_m": 1e-5}
    profile = profile_of(tmp_path, river_level_m=7.5, overtopping=chances)
    assert (profile.seepage.river_level_m, profile.overtopping.model_dump()) == (7.5, chances)
    assert "gives it 1/1000 a year" in said(profile)


@pytest.mark.parametrize(("own", "table", "level_m"), [(1e4, 1e5, 8.5), (1e4, 1e3, 8), (None, 1e3, 7.5)])
def test_the_level_follows_the_pipe_tables_norm_and_the_chances_do_not(tmp_path, own, table, level_m):
    profile = profile_of(tmp_path, norm_years=own)
    normed = with_norm(profile, table)
    assert normed.seepage.river_level_m == pytest.approx(level_m) and normed.overtopping == profile.overtopping


def test_the_pipe_tables_higher_waves_consult_the_levels(tmp_path):
    worse = with_worse(profile_of(tmp_path), "", Waves(height_m=0.7, decimation_height_m=0.3))
    assert worse.overtopping == profile_of(tmp_path, waves={"height_m": 0.7}).overtopping


@needs_real
def test_real_tables_at_their_own_rows():
    assert read_water_levels(REAL / "dikes" / "hfreq_14-1.txt").chance(3.0) == pytest.approx(4.3895878e-05)
    ring = read_water_levels(REAL / "dikes" / "38-1" / "DESIGNTABLE_RW000.txt")
    assert ring.level_m(16_588) == pytest.approx(10.0, abs=1e-3) and 10 < ring.level_m(30_000) < 10.25


@needs_real
def test_beside_a_stix_file(tmp_path):
    (tmp_path / "a.stix").write_bytes(min((REAL / "stix").glob("vr_*.stix")).read_bytes())
    level_m = read_profiles([tmp_path])[0].seepage.river_level_m - 0.3
    levels_of(tmp_path, f"{level_m - 0.5} 1e-3\n{level_m + 0.5} 1e-5\n")
    (tmp_path / "a.yaml").write_text("norm_years: 10000\nwater_levels: hfreq.txt")
    (profile,) = read_profiles([tmp_path])
    assert profile.seepage.river_level_m == pytest.approx(level_m) and "chances in hfreq.txt" in said(profile)
