"""Users' own dikes. The YAML examples are those of docs/input/own-dikes.md."""

import json
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from dijkfilter.analysis import analyse, read_profiles
from dijkfilter.analysis.failure import FailureAnalysis
from dijkfilter.analysis.ground.landmarks import find_landmarks
from dijkfilter.analysis.mechanisms.slopes import Slope
from dijkfilter.datasets import DikeShape, InputError, Settings
from dijkfilter.datasets.dikes.profile_files import Points
from dijkfilter.datasets.stix import stix_bytes
from dijkfilter.training import compute_cases

ROOT = Path(__file__).parents[3]
MANUAL = (ROOT / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8")
DEFAULTS, PROFILE = re.findall(r"```yaml\n(.*?)```", MANUAL, re.S)[:2]
WALK_THROUGH = MANUAL.split("## From D-Stability files to a screening")[1].split("\n## ")[0]
REAL_FILES = sorted((ROOT.parent / "shared" / "data" / "stix").glob("vr_*.stix"))
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4, "offset_m": 36}


def written(folder, name="mine", **changes):
    (folder / f"{name}.yaml").write_text(yaml.safe_dump(yaml.safe_load(PROFILE) | changes))
    return folder / f"{name}.yaml"


def test_landmarks_of_the_manuals_profile(tmp_path):
    (profile,) = read_profiles([written(tmp_path)])
    assert list(profile.landmarks.model_dump().values()) == pytest.approx([-14, 6, 17, 29, 33])


@given(st.floats(3, 15), st.sampled_from([0, 4, 12, 40]), st.floats(3, 8), st.floats(2, 6), st.integers(0, 99))
def test_landmarks_are_found_in_a_noisy_survey(crest_m, berm_m, height_m, slope, seed):
    shape = DikeShape(crest_width_m=crest_m, berm_width_m=berm_m, dike_height_m=height_m, inner_slope=slope)
    x = np.arange(-80, 150, 0.5)
    z = np.interp(x, *shape.surface().T) + np.random.default_rng(seed).uniform(-0.02, 0.02, len(x))
    crest_x, found = find_landmarks(np.column_stack([x + 500, z]), height_m - 1, -0.5, Points())
    assert crest_x == pytest.approx(500, abs=1)
    assert found.model_dump() == pytest.approx(shape.landmarks.model_dump(), abs=1.6)


def test_a_mirror_image_gives_the_same_analysis(tmp_path):
    surface = [[-x, z] for x, z in yaml.safe_load(PROFILE)["surface"]]
    paths = written(tmp_path), written(tmp_path, "turned", surface=surface, river_side="right")
    pipes = pd.DataFrame([PIPE | {"dike": "mine"}, PIPE | {"dike": "Turned"}])
    found = analyse(pipes, profiles=read_profiles(paths)).verdicts
    assert found["p_f"][0] > 0 and found["p_f"][1] == pytest.approx(found["p_f"][0], rel=1e-6)
    assert not found["indicative"].any()


def test_points_override_what_is_found(tmp_path):
    (profile,) = read_profiles([written(tmp_path, points={"outer_crest_x": 55, "berm": False, "inner_toe_x": 72})])
    assert list(profile.landmarks.model_dump().values()) == pytest.approx([-15, 5, 17, 17, 17])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"points": {"inner_toe_x": 50}}, "points"),
        ({"river_level_m": 12}, "river_level_m"),
        ({"river_side": None}, "river_side"),
        ({"soils": []}, "layers.2.soil: 'my_peat'"),
        ({"surface": [[0, 1], [9, 1], [20, 1], [30, 1]]}, "no dike"),
        ({"norm": 3}, r"line \d+, norm"),
        ({"format_version": 2}, "format_version"),
    ],
)
def test_a_bad_profile_names_the_file_and_the_cause(tmp_path, changes, message):
    with pytest.raises(InputError, match=rf"mine\.yaml.*{message}"):
        read_profiles([written(tmp_path, **changes)])


def test_a_dike_under_its_norm_is_used_as_it_is_with_a_warning(tmp_path):
    profiles = read_profiles([written(tmp_path, overtopping={"over_10_l_s_m": 0.01, "over_0_1_l_s_m": 0.03})])
    found = analyse(pd.DataFrame([PIPE]), profiles=profiles)
    assert "does not meet its norm" in found.warnings[0].en and "GEKB" in found.pipes[0].warnings[0].en
    assert {path.mechanism: path.p_extra for path in found.pipes[0].outcome.paths}["GEKB"] == pytest.approx(
        0.03 - 0.24e-4
    )


def test_a_worse_core_or_waves_in_the_table_count(tmp_path):
    rows = [{}, {"wave_height_m": 0.2}, {"wave_height_m": 1.2}, {"offset_m": 19}, {"offset_m": 19, "core": "sand"}]
    found = analyse(pd.DataFrame([PIPE | row for row in rows]), profiles=read_profiles([written(tmp_path)]))
    usual, calm, rough, clay, sand = found.verdicts["p_f"]
    assert usual == calm < rough and clay < sand


def test_a_position_alone_is_also_tried_in_its_ditch(tmp_path):
    surface = [*yaml.safe_load(PROFILE)["surface"][:-1], [143, 4], [145, 2.2], [147, 2.2], [149, 4], [190, 4]]
    pipes = pd.DataFrame([PIPE | {"offset_m": None, "position": 9}, PIPE | {"offset_m": 91}])
    anywhere, in_ditch = analyse(pipes, profiles=read_profiles([written(tmp_path, surface=surface)])).verdicts["p_f"]
    assert anywhere >= in_ditch * 0.999 > 0


def test_norms_and_unmatched_pipes(tmp_path):
    profiles = read_profiles([written(tmp_path), written(tmp_path, "bare", norm_years=None)])
    rows = [("mine", 300), ("mine", 30_000), ("bare", None), ("bare", 300), ("other", None)]
    found = analyse(pd.DataFrame([PIPE | {"dike": dike, "norm_years": norm} for dike, norm in rows]), profiles=profiles)
    assert (0.001 / found.verdicts["p_eis"][:4]).tolist() == pytest.approx([10_000, 30_000, 100_000, 300])
    assert (found.pipes[4].verdict, found.pipes[4].reason) == ("VB", "missing_input")


@pytest.mark.parametrize("mirror", [False, True])
def test_a_stix_file_gives_back_the_dike_that_was_exported(tmp_path, mirror):
    (original,) = read_profiles([written(tmp_path)])
    slope = Slope.of(original, "STBI", Settings())
    parts = slope.section(), slope.limits(), (slip := slope.without_leak()).surface
    section, limits, surface = (part.mirrored() if mirror else part for part in parts)
    (tmp_path / "copy.stix").write_bytes(stix_bytes(section, "uplift_van", limits, surface, title="copy"))
    (tmp_path / "copy.yaml").write_text("trajectory: 38-1\n")
    (copy,) = read_profiles([tmp_path / "copy.yaml"])
    assert copy.landmarks.model_dump() == pytest.approx(original.landmarks.model_dump(), abs=0.01)
    assert (copy.norm.norm_years, copy.seepage.aquifer_top_m) == (30_000, pytest.approx(-1.5, abs=0.05))
    assert FailureAnalysis(copy).slips["STBI"].factor == pytest.approx(slip.factor, rel=0.01)


def test_dataset_calibrates_unless_told_not_to(tmp_path):
    profiles = read_profiles([written(tmp_path, overtopping={"over_10_l_s_m": 0.01, "over_0_1_l_s_m": 0.03})])
    chances = [compute_cases(profiles, calibrate=flag).cases["overtopping_chance"][0] for flag in (True, False)]
    assert chances == pytest.approx([3 * 0.24 / 10_000, 0.03])


@pytest.mark.skipif(not REAL_FILES, reason="the D-Stability files of trajectory 38-1 are not part of the project")
def test_the_walk_through_from_real_files_to_a_screening(tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    Path("dikes").mkdir()
    for path in REAL_FILES[:5]:  # enough to train on, in half the time
        shutil.copyfile(path, Path("dikes") / path.name)
    Path("dikes/defaults.yaml").write_text(DEFAULTS)
    commands = re.findall(r"^dijkfilter (.*)", WALK_THROUGH, re.M)
    results = [run(*shlex.split(line), "--format", "json") for line in commands]
    assert [result.exit_code for result in results] == [0] * 4
    made, _, _, screened = (json.loads(result.stdout) for result in results)
    assert made["profiles"] + made["dropped"] == 5
    assert "vr_RW002" in Path("own.profiles.html").read_text(encoding="utf-8")
    assert screened["rules"]["file"] == "own-rules.yaml"
    assert {pipe["verdict"] for pipe in screened["pipes"]} == {"FV", "VB"}
