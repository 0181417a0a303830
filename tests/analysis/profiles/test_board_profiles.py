"""Pipes on a section's scenarios. Expected values: each scenario analysed on its own, and the results stored for 38-1.

The made-up dike is the one in docs/input/own-dikes.md, whose inner toe lies 33 m from the outer crest line, at 4 m.
"""

import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from dijkfilter.analysis import analyse, read_profiles
from dijkfilter.analysis.failure import FailureAnalysis
from dijkfilter.analysis.mechanisms.craters import crater
from dijkfilter.analysis.mechanisms.piping import piping_index, sellmeijer_head_m
from dijkfilter.analysis.mechanisms.reliability import mechanism_requirements, reliability_index
from dijkfilter.analysis.mechanisms.slopes import Slope
from dijkfilter.analysis.own_failure import OwnAnalysis
from dijkfilter.analysis.profiles.table_dikes import own_rows
from dijkfilter.analysis.stability import StabilityError
from dijkfilter.datasets import Settings
from dijkfilter.datasets.pipes.table import parse_pipes
from dijkfilter.datasets.stix import stix_bytes
from dijkfilter.training import compute_cases

ROOT = Path(__file__).parents[3]
REAL = ROOT.parent / "shared" / "data" / "dikes" / "38-1"
MANUAL = (ROOT / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8")
PROFILE = yaml.safe_load(re.findall(r"```yaml\n(.*?)```", MANUAL, re.S)[1])
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 110, "pressure_bar": 4, "offset_m": 45}
SAND = {"thickness_m": 20, "permeability_m_s": 1e-5, "d70_m": 3e-4, "damping": 0.6, "leakage_length_m": 100}
DRY = {"over_10_l_s_m": 1e-7, "over_0_1_l_s_m": 1e-6}
PIPING = "section,chance,d_wvp,k,d70,d_cover,h_exit,r_exit,gamma_sat,l_voor\n"
THIN, THICK = "30,5e-4,3e-4,2,4,0.9,15,107\n", "30,5e-4,3e-4,3.5,4,0.9,15,107\n"


def own_profile(folder, **changes):
    (folder / "mine.yaml").write_text(yaml.safe_dump(PROFILE | changes))
    return read_profiles([folder / "mine.yaml"])[0]


def with_pop(pop_kpa):
    return [layer | {"pop_kpa": pop_kpa} for layer in PROFILE["layers"]]


def results(profiles, *rows):
    return analyse(pd.DataFrame([PIPE | row for row in rows]), profiles=profiles, workers=1).pipes


@pytest.fixture(scope="module")
def stix_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stix")
    for name, pop_kpa in (("firm", 40), ("soft", 10)):
        slope = Slope.of(own_profile(folder, layers=with_pop(pop_kpa)), "STBI", Settings())
        content = stix_bytes(slope.section(), "uplift_van", slope.limits(), slope.without_leak().surface, title=name)
        (folder / f"{name}.stix").write_bytes(content)
    (folder / "mine.yaml").unlink()
    (folder / "broken.stix").write_text("not a zip")
    return folder


@pytest.fixture
def board(tmp_path, stix_files):
    """Writes the folder of trajectory 38-1 with these rows of scenarios and of piping input."""

    def write(scenarios, piping=""):
        folder = tmp_path / "38-1"
        shutil.copytree(stix_files, folder / "stix", dirs_exist_ok=True)
        (folder / "scenarios.csv").write_text("section,file,chance\n" + scenarios.replace(" ", "\n"))
        if piping:
            (folder / "piping.csv").write_text(PIPING + piping)
        return folder

    return write


def test_scenarios_are_summed_by_their_chances_or_else_the_worst_counts(board):
    rows = "F,firm,1 S,soft,1 sum,firm,0.8 sum,soft,0.2 blank,firm, blank,soft, over,firm,0.8 over,soft,0.3"
    pipes = results(
        read_profiles([board(rows)]), *({"dike": f"38-1/{name}"} for name in ["F", "S", "sum", "blank", "over"])
    )
    firm, soft, summed, none, over = (pipe.outcome.p_f for pipe in pipes)
    assert 0 < firm < soft and [summed, none, over] == pytest.approx([0.8 * firm + 0.2 * soft, soft, soft], rel=1e-9)
    told = pipes[2].as_dict()
    assert [(one["chance"], one["p_f"]) for one in told["scenarios"]] == [(0.8, firm), (0.2, soft)]
    assert told["dike"] == "38-1/sum" and told["p_eis"] == pytest.approx(0.001 / 30_000)
    assert summed <= sum(path["p_year"] for path in told["paths"]) < 1.1 * summed


def test_what_is_missing_fails_its_own_section_only(board):
    rows = "ok,firm,1 short,firm,0.99 gone,firm,1 gone,lost,0 bad,firm, bad,broken, only,broken,1 pipe,firm,1"
    profiles = read_profiles([board(rows, f"pipe,0.5,{THICK}")])
    names = ["ok", "short", "gone", "bad", "only", "pipe"]
    ok, *failed = results(profiles, *({"dike": name, "offset_m": 400} for name in names))
    assert ok.clears and {(pipe.verdict, pipe.reason, pipe.clears) for pipe in failed} == {("VB", "failed", False)}
    causes = "leave 0.01 uncovered", "no file 'lost'", "broken.stix", "broken.stix", "piping scenarios leave 0.5"
    assert all(cause in pipe.explanation[0].en for cause, pipe in zip(causes, failed, strict=True))
    assert compute_cases([profiles[0], profiles[-2]], workers=1).origin[0]["profiles"] == 1


def test_a_section_that_was_left_unopened_clears_nothing(board):
    profiles = read_profiles([board("a,firm,1 b,soft,1")], needed=["A"])
    assert [pipe.clears for pipe in results(profiles, *({"dike": name, "offset_m": 400} for name in "ab"))] == [1, 0]


def test_which_rows_name_a_section(board):
    profiles = read_profiles([board("1,firm,0.5 1,soft,0.5")], needed=[])
    names = [("1", ""), ("38-1/1", ""), ("38-1_1", ""), ("firm.stix", ""), ("1", "16-1"), ("16-1/1", ""), ("", "")]
    table = parse_pipes(pd.DataFrame([PIPE | {"dike": name, "trajectory": of} for name, of in names]))
    assert own_rows(table, profiles).tolist() == [True] * 4 + [False] * 3


def test_piping_scenarios_are_summed_and_count_on_the_foreland(board):
    piping = f"a,1,{THIN}b,1,{THICK}sum,0.25,{THIN}sum,0.75,{THICK}two,1,{THIN}two,1,{THICK}"
    profiles = read_profiles([board("a,firm,1 b,firm,1 sum,firm,1 two,firm,1", piping)])
    [seepage] = profiles[0].piping[0].seepages
    assert (seepage.entry_distance_m, seepage.aquifer_top_m) == pytest.approx((107 - 47, 4 - 2), abs=0.01)
    for offset_m in (45, -30):
        pipes = results(profiles, *({"dike": name, "offset_m": offset_m} for name in ("a", "b", "sum", "two")))
        thin, thick, summed, two = (pipe.outcome.effects["gaping"].extra["STPH"] for pipe in pipes)
        assert 0 < thick < thin and [summed, two] == pytest.approx([0.25 * thin + 0.75 * thick, thin])
        assert [one.p_extra for one in pipes[2].piping_scenarios] == [thin, thick]
        alone = FailureAnalysis(replace(profiles[0], seepage=seepage))
        size = crater("gas", 110, 4, depth_m=pipes[0].inputs["depth_m"])
        assert alone.outcome("gas", size, offset_m, 1).effects["gaping"].extra["STPH"] == pytest.approx(thin)
    far, covered = results(
        profiles, {"dike": "a", "offset_m": -90}, {"dike": "a", "offset_m": -30, "foreland_cover_m": 5}
    )
    assert "STPH" not in far.mechanisms | covered.mechanisms and far.rests_on["STPH"] == "own"


def test_an_exit_point_under_the_profiles_land_lowers_the_ground(board):
    [profile] = read_profiles([board("a,firm,1", "a,1,30,5e-4,3e-4,2,3.7,0.9,15,107\n")])
    sand = profile.piping[0].seepages[0].aquifer
    head_m = profile.seepage.river_level_m - 3.7  # by hand, for 2 m of cover at the toe; here Sellmeijer's rule decides
    factor = sellmeijer_head_m(107, sand) / (head_m - 0.3 * 2)
    [chance] = OwnAnalysis(profile, Settings()).piping_without_leak
    assert reliability_index(chance) == pytest.approx(piping_index("sellmeijer", factor, 30_000), abs=0.01)


@pytest.mark.parametrize(
    ("given", "sources"),
    [
        ({}, ("drawn", "drawn")),
        ({"aquifer": {"permeability_m_s": 1e-4}, "waves": {"height_m": 0.45}}, ("partly_drawn", "partly_drawn")),
        ({"aquifer": SAND, "overtopping": DRY}, ("own", "own")),
    ],
)
def test_draws_are_worse_than_the_default_and_leave_whole_data_alone(tmp_path, given, sources):
    profile = own_profile(tmp_path, river_level_m=6.5, **given)
    [pipe] = results([profile], {"offset_m": 35})
    assert (pipe.rests_on["STPH"], pipe.rests_on["GEKB"]) == sources
    size = crater("gas", 110, 4, depth_m=pipe.inputs["depth_m"])
    plain = FailureAnalysis(profile).outcome("gas", size, 35, 1).effects["gaping"].extra
    found = pipe.outcome.effects["gaping"].extra
    assert found == plain if "own" in sources else all(found[name] > plain[name] for name in ("STPH", "GEKB"))


def test_on_a_weak_dike_a_pipe_clears_only_beyond_every_weak_slip(tmp_path):
    profile = own_profile(tmp_path, layers=with_pop(3), aquifer=SAND, overtopping=DRY)
    analysis, allowed = OwnAnalysis(profile, Settings()), mechanism_requirements(profile.norm)["STBI"]
    slope, (_, reach_m) = analysis.slopes["STBI"], analysis.weak_stretches_m["STBI"]
    # A scan of the exits, metre by metre, as a check on the halving.
    weak_x = [x for x in range(34, 70) if slope.probability(slope.leaving_within((x, x + 0.1)).factor) > allowed]
    assert max(weak_x) <= reach_m < max(weak_x) + 2 and reach_m > analysis.slips["STBI"].exit_x + 3
    radius_m = crater("gas", 110, 4, depth_m=1.25).half_width_m
    rows = ({"offset_m": reach_m + radius_m + gap_m, "leak_rate_per_m_year": 1e-7} for gap_m in (-1, 1))
    inside, outside = results([profile], *rows)
    assert (inside.verdict, inside.clears, outside.clears) == ("FV", False, True)
    assert "could break the pipe" in inside.explanation[-1].en and "falls short" in outside.basis[-2].en


def test_a_search_for_weak_slips_that_fails_clears_nothing(tmp_path, monkeypatch):
    def fail(*_):
        raise StabilityError(None)

    monkeypatch.setattr(Slope, "leaving_within", fail)
    [pipe] = results([own_profile(tmp_path, layers=with_pop(3))], {"offset_m": 400})
    assert pipe.verdict == "FV" and not pipe.clears


def test_just_meeting_the_norm_clears_nothing_on_a_dike_that_is_said_to_miss_it(tmp_path):
    rows = [{"offset_m": 400, "meets_norm": said} for said in ("yes", "no", "unknown")]
    assert [pipe.clears for pipe in results([own_profile(tmp_path)], *rows)] == [True, False, False]
    assert all(pipe.clears for pipe in results([own_profile(tmp_path, aquifer=SAND)], *rows))


def test_the_command_reports_the_scenarios_and_spares_the_tables(board, tmp_path, run):
    folder = board("a,firm,0.8 a,soft,0.2", f"a,0.25,{THIN}a,0.75,{THICK}")
    pd.DataFrame([PIPE | {"dike": "a"}]).to_csv(tmp_path / "pipes.csv", index=False)
    command = "analyse", tmp_path / "pipes.csv", "--profiles", folder, "--format", "json", "--out"
    told = json.loads(run(*command, tmp_path / "out").stdout)
    assert "this was guessed" in told["warnings"][0] and told["pipes"][0]["rests_on"]["GEKB"] == "drawn"
    html = (tmp_path / "out" / "analysis.html").read_text(encoding="utf-8")
    assert all(words in html for words in ("Subsoil scenario", "Piping scenario", "summed by their chances", "0.75"))
    (folder / "piping.csv").rename(folder / "analysis.csv")
    assert "is an input file" in run(*command, folder).output


@pytest.mark.skipif(not REAL.exists(), reason="the files of trajectory 38-1 are not part of the project")
def test_piping_on_38_1_is_near_the_water_boards_own_result():
    [profile, *_] = (one for one in read_profiles([REAL], needed=["01A"]) if one.has_ground)
    stored = pd.read_csv(REAL / "piping.csv").query("doorsnede == 12004")["pf_s"]
    ours = OwnAnalysis(profile, Settings()).piping_without_leak
    assert np.array([*map(reliability_index, ours)]) == pytest.approx([*map(reliability_index, stored)], abs=0.25)
