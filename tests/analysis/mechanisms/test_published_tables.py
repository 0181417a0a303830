"""Every row of the published and stored tables in tests/reference."""

import math
from pathlib import Path

import pandas as pd
import pytest

from dijkfilter.analysis import crater
from dijkfilter.analysis.mechanisms.craters import simple_water_crater_radius_m
from dijkfilter.analysis.mechanisms.overtopping import freeboard_m, overtopping_chances, taw_discharge_m3_s_m
from dijkfilter.analysis.mechanisms.piping import (
    heave_factor,
    piping_index,
    sellmeijer_factor,
    sellmeijer_head_m,
    uplift_factor,
)
from dijkfilter.analysis.mechanisms.reliability import mechanism_requirements, probability, reliability_index
from dijkfilter.datasets.dikes.profile import Aquifer, Norm, Waves

PRINTED = 0.0501  # half of the last printed digit


def rows(name):
    return list(pd.read_csv(Path(__file__).parents[2] / "reference" / f"{name}.csv").itertuples())


def test_water_craters():
    """Deltares 11205513-002, appendix C, annex 1."""
    for row in rows("crater_water"):
        size, diameter_m = crater("water", row.diameter_mm, row.pressure_bar), row.diameter_mm / 1000
        radius = size.radius_m
        ours = simple_water_crater_radius_m(diameter_m, row.pressure_bar), radius, radius / 2, size.half_width_m
        assert (*ours, radius, (radius + diameter_m) / 2) == pytest.approx(row[3:], abs=PRINTED), row


def test_gas_craters():
    """Deltares 11205513-002, appendix C, annex 2."""
    for row in rows("crater_gas"):
        size, diameter_m = crater("gas", row.diameter_mm, row.pressure_bar), row.diameter_mm / 1000
        ours = size.radius_m, size.half_width_m, size.radius_m, (size.radius_m + diameter_m) / 2
        theirs = row.radius_m, row.crack_across_m, row.full_break_along_m, row.full_break_across_m
        assert ours == pytest.approx(theirs, abs=PRINTED), row
        assert size.radius_m / 2 + 4 * diameter_m == pytest.approx(row.crack_along_m, abs=0.15), row


@pytest.mark.parametrize("row", rows("piping_cases"), ids=lambda row: row.Index)
def test_piping(row):
    """Each row names the program that gave it."""
    factors = {"uplift": row.F_uplift, "heave": row.F_heave, "sellmeijer": row.F_sellmeijer}
    if not math.isnan(row.h):
        aquifer = Aquifer(thickness_m=row.D, permeability_m_s=row.k_m_s, d70_m=row.d70)
        critical, excess = (
            sellmeijer_head_m(row.L, aquifer, grain_weight_kn_m3=row.gamma_sub),
            row.phi_exit - row.h_exit,
        )
        ours = uplift_factor(row.d_cover, row.gamma_sat, excess), heave_factor(row.d_cover, excess)
        ours += sellmeijer_factor(critical, row.h - row.h_exit, row.d_cover), critical
        assert [float(value) for value in ours] == pytest.approx([*factors.values(), row.Hc], rel=1e-5)
    if not math.isnan(row.p_norm):
        for part, factor in factors.items():
            chance = probability(float(piping_index(part, factor, 1 / row.p_norm)))
            assert chance == pytest.approx(getattr(row, f"P_{part}"), rel=1e-4, abs=0)


def test_piping_limits():
    """Closed form: at D = L the geometry factor tends to 0.91·e^0.1."""
    heads = sellmeijer_head_m([30 - 1e-4, 30, 30 + 1e-4], Aquifer(thickness_m=30))
    assert heads[1] == pytest.approx((heads[0] + heads[2]) / 2, rel=1e-7)
    assert probability(float(piping_index("heave", heave_factor(0, 1), 3000))) == 1
    assert probability(float(piping_index("sellmeijer", sellmeijer_factor(3, 1, 4), 3000))) == 0


@pytest.mark.parametrize("row", rows("overtopping_cases"), ids=lambda row: row.Index)
def test_overtopping(row):
    """Each row names the program that gave it."""
    options = {"roughness": row.gamma_f, "angle_deg": row.angle_deg, "breaking": row.f_b, "surging": row.f_n}
    discharge = taw_discharge_m3_s_m(row.crest - row.h, row.Hm0, row.Tm10, row.cot_slope, **options)
    assert discharge == pytest.approx(row.q_m3_s_m, rel=1e-5)


@pytest.mark.parametrize("slope", [1.5, 3, 8])
def test_freeboard_is_the_inverse_of_the_discharge(slope):
    period_s = math.sqrt(2 * math.pi * 0.45 / (9.80665 * 0.05))
    assert taw_discharge_m3_s_m(freeboard_m(1e-4, Waves(), slope), 0.45, period_s, slope) == pytest.approx(1e-4)


def test_damaged_grass_by_hand():
    """Closed form for surging waves: a hundredfold discharge takes ln(100)·H/2.3 of freeboard."""
    chances = overtopping_chances(1e-5, Waves(height_m=0.5, decimation_height_m=0.5), 1.5)
    assert chances.over_0_1_l_s_m == pytest.approx(1e-5 * 10 ** (math.log(100) / 2.3))


def test_requirements():
    """Deltares 11205513-002, table 6; it prints one decimal, and a few cells are off by one in it."""
    for row in rows("trajectory_requirements"):
        norm = Norm(
            norm_years=row.norm_years,
            trajectory_length_m=row.length_m,
            river_reach="upper" if row.a_piping == 0.9 else "lower",
        )
        ours = {name: reliability_index(chance) for name, chance in mechanism_requirements(norm).items()}
        theirs = {"GEKB": row.beta_gekb, "STPH": row.beta_stph, "STBI": row.beta_stbi, "STBU": row.beta_stbu}
        assert ours == pytest.approx(theirs, abs=0.11), row
