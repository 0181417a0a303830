"""D-Soil Model files. Expected values: those written into a made-up file, scipy's lognormal, and hand calculations."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from dijkfilter.analysis import analyse, read_profiles
from dijkfilter.datasets import InputError
from dijkfilter.datasets.scenarios.soil_files import characteristic_value, read_soil

ROOT = Path(__file__).parents[3]
REAL = ROOT.parent / "shared" / "data" / "dikes" / "36-1" / "sos.soil"
MANUAL = (ROOT / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8")
PROFILE = yaml.safe_load(re.findall(r"```yaml\n(.*?)```", MANUAL, re.S)[1])  # its inner toe lies at 4 m
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4, "offset_m": 100}
TABLES = {
    "Mechanism (ME_ID, ME_Name)": [(4, "Piping")],
    "Segment (SE_ID, ME_ID, SSM_ID, SE_Name)": [(1, 4, 1, "one")],
    "StochasticSoilProfile (SSP_ID, Probability, SSM_ID, SP1D_ID)": [(1, 0.7, 1, 1), (2, 0.3, 1, 2)],
    "SoilProfile1D (SP1D_ID, SP1D_Name, BottomLevel)": [(1, "deep", -30), (2, "lens", -30)],
    "SoilLayer1D (SL1D_ID, SP1D_ID, MA_ID, TopLevel)": [
        *[(1, 1, 1, 20), (2, 1, 2, -2), (3, 1, 3, -9)],
        *[(4, 2, 1, 20), (5, 2, 2, 1), (6, 2, 1, 0), (7, 2, 3, -3)],
    ],
    "Materials (MA_ID, MA_Name)": [(1, "clay"), (2, "fine"), (3, "coarse")],
    "ParameterNames (PN_ID, PN_Name)": [
        *enumerate(["IsAquifer", "BelowPhreaticLevel", "PermeabKx", "DiameterD70", "PermeabKxStochast"])
    ],
    "LayerParameterValues (SL1D_ID, PN_ID, PV_Value)": [(layer, 0, layer in (2, 3, 5, 7)) for layer in range(1, 8)],
    "ParameterValues (MA_ID, PN_ID, PV_Value)": [
        *[(1, 1, 17), (2, 1, 20), (3, 1, 20)],
        *[(2, 2, 1e-4), (3, 2, 1e-9), (2, 3, 2e-4), (3, 3, 4e-4)],
    ],
    "Stochast (MA_ID, PN_ID, ST_Dist_Type, ST_Mean, ST_Deviation, ST_Variation, ST_Shift)": [(3, 4, 3, 5e-4, 0, 0, 0)],
}


def soil_file(folder, *changes):
    with closing(sqlite3.connect(":memory:")) as database:
        for table, rows in TABLES.items():
            database.execute(f"CREATE TABLE {table}")
            database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)
        for change in changes:
            database.execute(*change)
        (folder / "sos.soil").write_bytes(database.serialize())
    return folder / "sos.soil"


def profiles(folder, *changes, **keys):
    soil_file(folder, *changes)
    content = PROFILE | {"subsoil": {"file": "sos.soil", "segment": "one"}} | keys
    (folder / "mine.yaml").write_text(yaml.safe_dump(content))
    return read_profiles([folder / "mine.yaml"])


@given(st.floats(11, 25), st.floats(0.1, 3), st.floats(0, 10), st.sampled_from([0.05, 0.95]))
def test_characteristic_values_agree_with_scipy(mean, deviation, shift, quantile):
    sigma = np.sqrt(np.log1p((deviation / (mean - shift)) ** 2))
    lognormal = stats.lognorm(sigma, shift, (mean - shift) * np.exp(-(sigma**2) / 2))
    assert (lognormal.mean(), lognormal.std()) == pytest.approx((mean, deviation))
    assert characteristic_value(3, mean, deviation, shift, quantile) == pytest.approx(lognormal.ppf(quantile))


def test_a_segment_gives_a_profile_its_piping_scenarios(tmp_path):
    [profile] = profiles(tmp_path)
    deep, lens = profile.piping
    [sand] = deep.seepages
    assert (deep.chance, sand.aquifer_top_m, *sand.cover[0], sand.aquifer.d70_m) == pytest.approx(
        (0.7, -2, 6, 17, 2e-4)
    )
    assert sand.aquifer.permeability_m_s == pytest.approx((7 * 1e-4 + 21 * 5e-4) / 28)
    covers = [np.round(one.cover, 3).tolist() for one in lens.seepages]
    assert covers == [[[3, 17]], [[3, 17], [1, 20], [3, 17]]]
    assert deep.unknown == ("damping", "leakage_length_m")


def test_layers_from_a_segment_get_strengths_that_just_meet_the_norm(tmp_path):
    found = profiles(tmp_path, layers=[], core="clay")
    assert [(one.name, one.chance, one.seepage.aquifer_top_m) for one in found] == [
        ("mine: deep", 0.7, -2),
        ("mine: lens", 0.3, -3),
    ]
    rows = [PIPE | {"offset_m": 200, "meets_norm": said} for said in ("yes", "no")]
    sound, weak = analyse(pd.DataFrame(rows), profiles=found).pipes
    assert sound.dike.probabilities["STBI"] == pytest.approx(0.04 / 10_000 / (1 + 0.033 * 400), rel=0.15)
    assert (sound.rests_on["STBI"], sound.rests_on["STPH"]) == ("drawn", "partly_drawn")
    assert sound.clears and weak.verdict == "FV" and not weak.clears


@pytest.mark.parametrize(
    ("change", "keys", "message"),
    [
        ("SELECT 1", {"subsoil": {"file": "sos.soil", "segment": 2}}, "has no segment '2'; it has one"),
        ("SELECT 1", {"layers": []}, "core: is needed"),
        ("DROP TABLE Materials", {}, "sos.soil: is not a D-Soil Model file"),
        ("UPDATE StochasticSoilProfile SET SP1D_ID = NULL", {}, "not a one-dimensional profile"),
        ("UPDATE StochasticSoilProfile SET Probability = 'high'", {}, "deep: has no chance"),
        ("DELETE FROM ParameterValues WHERE MA_ID = 1", {}, "material clay has no realistic weight"),
        ("DELETE FROM LayerParameterValues", {}, "deep: has no aquifer"),
    ],
)
def test_a_bad_segment_says_why(tmp_path, change, keys, message):
    with pytest.raises(InputError, match=rf"mine\.yaml.*{message}"):
        profiles(tmp_path, (change,), **keys)


@given(
    st.sampled_from([(table.split()[0], name) for table in TABLES for name in re.findall(r"\w+", table)[1:]]),
    st.sampled_from([None, "x", b"\xff", -1, 0, 1e308, 1e-308, float("inf")]),
    st.integers(1, 3),
)
def test_a_damaged_cell_is_read_or_refused(tmp_path_factory, place, cell, row):
    change = f"UPDATE {place[0]} SET {place[1]} = ? WHERE rowid = ?", (cell, row)
    try:
        segments = read_soil(soil_file(tmp_path_factory.getbasetemp(), change))
    except InputError as error:
        assert "sos.soil" in str(error)
    else:
        layers = [layer for segment in segments for scenario in segment.scenarios for layer in scenario.layers]
        assert all(layer.top_m > layer.bottom_m and 0 < (layer.permeability_m_s or 1) <= 1 for layer in layers)


def test_the_file_is_listed_but_is_no_profile(tmp_path, run):
    path = soil_file(tmp_path)
    [segment] = json.loads(run("dikes", path, "--format", "json").stdout)["segments"]
    assert [one["chance"] for one in segment["scenarios"]] == [0.7, 0.3] and "lens" in run("dikes", path).stdout
    with pytest.raises(InputError, match=r"no ground line.*`subsoil`"):
        read_profiles([path])
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(not REAL.exists(), reason="the D-Soil Model file of trajectory 36-1 is not part of the project")
def test_the_real_file_of_36_1():
    segments = read_soil(REAL)
    assert [len(segment.scenarios) for segment in segments] == [14, 1, 12, 16, 16, 1, 14]
    assert all(sum(one.chance for one in segment.scenarios) == pytest.approx(1) for segment in segments)
    assert [layer.top_m for layer in segments[0].scenarios[0].layers] == [20, 7, 2, -1, -7, -11, -22]
