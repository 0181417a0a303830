"""Final verdicts by possible subsoils, on made-up pipes along a made-up dike, with rules that clear nothing."""

import io
import json
from itertools import islice

import numpy as np
import pandas as pd
import pytest
import shapely

import dijkfilter
from dijkfilter.analysis import analyse, crater, subsoil_leaks, subsoil_trials
from dijkfilter.analysis.failure import FailureAnalysis
from dijkfilter.analysis.profiles.calibrate import CalibrationError, calibrate
from dijkfilter.analysis.profiles.subsoil_draws import KnownDike, possible_subsoils
from dijkfilter.analysis.stability import StabilityError
from dijkfilter.datasets import Settings
from dijkfilter.datasets.core.text import verbatim
from dijkfilter.decision import Siting, analyse_vb, screen, sum_budgets
from dijkfilter.reports.document.sheets import as_csv
from dijkfilter.reports.screening.table import verdict_columns

SHAPE = {"norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 6, "berm_width_m": 0, "dike_height_m": 4}
SHAPE |= {"inner_slope": 3.5, "outer_slope": 3.5, "outer_toe_m": -14, "core": "clay", "ditch_depth_m": 0}
SHAPE |= {"wave_height_m": 0.3, "decimation_height_m": 0.5}
KIND = {"medium": "water", "material": "pvc", "diameter_mm": 110, "pressure_bar": 4}
FAR = KIND | SHAPE | {"dike": "A", "offset_m": 70, "length_m": 100}  # the inner toe is at 20 m
IN_CREST = FAR | {"offset_m": 1}
FEW = 3


class Cancelled(Exception):
    pass


@pytest.fixture
def screened(rules_with):
    return lambda *rows, rule="VB": screen(pd.DataFrame(rows), rules=rules_with(rule))


@pytest.fixture
def analysed(screened):
    def run(*rows, rule="VB", subsoils=FEW, **options):
        screening = screened(*rows, rule=rule)
        analyse_vb(screening, subsoils=subsoils, workers=1, **options)
        return screening

    return run


@pytest.fixture
def calibrations(monkeypatch):
    """A list that gets an item for each calibration. `fault(number)` may raise in its place."""

    def watch(fault=lambda number: None):
        calls, real = [], subsoil_leaks.calibrate_with_slips

        def calibrate_or_fail(profile, settings):
            calls.append(profile)
            fault(len(calls))
            return real(profile, settings)

        monkeypatch.setattr(subsoil_leaks, "calibrate_with_slips", calibrate_or_fail)
        return calls

    return watch


def on_each_subsoil(row, count=FEW):
    """P_f by another route: the public analysis, with full searches, on each draw in turn."""
    profiles = (calibrate(subsoil.profile(Settings())) for subsoil in possible_subsoils(KnownDike("A", **SHAPE)))
    return [analyse(pd.DataFrame([row]), profiles=[one]).pipes[0].outcome.p_f for one in islice(profiles, count)]


def test_each_step_clears_its_own_pipes(analysed):
    found = analysed(FAR, IN_CREST, FAR | {"diameter_mm": 40}, rule="{if: diameter_mm < 50, then: FV, else: VB}")
    assert found.verdicts["verdict"].tolist() == ["VB", "VB", "FV"]
    assert found.verdicts["final_verdict"].tolist() == ["FV", "VB", "FV"]
    assert [pipe.cleared_by for pipe in found] == ["subsoils", None, "tree"]
    assert [pipe.subsoils and pipe.subsoils.tried for pipe in found] == [FEW, 1, None]
    assert [pipe.priority for pipe in found] == [None, 1, None]


def test_the_verdicts_are_those_of_the_full_analysis_on_each_subsoil(analysed):
    rows = [FAR | {"offset_m": offset_m, "diameter_mm": 315} for offset_m in (-40, -16, 22, 26, 32, 45)]
    expected = [max(on_each_subsoil(row)) <= 1e-7 for row in rows]
    assert set(expected) == {True, False}
    assert analysed(*rows, explain=False).is_cleared.tolist() == expected


def test_a_verdict_does_not_depend_on_the_other_pipes_or_the_workers(screened, analysed, monkeypatch):
    rows = [FAR | {"offset_m": offset_m, "diameter_mm": 315} for offset_m in (22, 26.3, 32, 45)]
    alone = [analysed(row)[0].subsoils.as_dict() for row in rows]
    monkeypatch.setattr(subsoil_trials, "_LEAST_WORK_FOR_PROCESSES", 0)
    together = screened(*rows)
    analyse_vb(together, subsoils=FEW, workers=2)
    # Code that was just compiled and code from the cache can differ in the last digits of a ratio.
    expected = [one | {"worst_ratio": pytest.approx(one["worst_ratio"], rel=1e-9)} for one in alone]
    assert [pipe.subsoils.as_dict() for pipe in together] == expected


def test_the_pipes_of_a_section_share_its_subsoils(analysed, calibrations):
    calls = calibrations()
    assert analysed(*(FAR | {"offset_m": 60 + step} for step in range(9)), explain=False).is_cleared.all()
    assert len(calls) == FEW


def test_a_pipe_that_stays_vb_is_told_its_mechanism_and_what_to_find_out(analysed):
    in_toe = FAR | {"medium": "gas", "material": "grey_cast_iron", "pressure_bar": 0.1, "offset_m": 19}
    in_crest, by_grass = analysed(IN_CREST, in_toe | {"wave_height_m": None, "diameter_mm": 40}, subsoils=8)
    assert (in_crest.subsoils.mechanism, in_crest.subsoils.soil_fact) == ("direct", None)
    assert (by_grass.subsoils.mechanism, by_grass.subsoils.soil_fact.name) == ("GEKB", "waves")
    assert "wave_height_m" in by_grass.as_dict()["subsoils"]["explanation"]


@pytest.mark.parametrize(
    "cells",
    [
        {"meets_norm": "no"},
        {"meets_norm": "onbekend"},
        {"water_system": "sea"},
        {"crossing": "yes"},
        {"diameter_mm": 600},
        {"pressure_bar": None},
        {"crest_width_m": "wide"},
        {"Opmerking": "gestuurde boring"},
        {"offset_m": -70, "entry_distance_m": 80},
        {"offset_m": -70, "entry_distance_m": 80, "foreland_cover_m": 0.5},
        {"depth_m": 9},
        {"dike_height_m": 18, "outer_toe_m": None, "offset_m": 400},
    ],
    ids=str,
)
def test_the_checks_stand_before_the_subsoils(analysed, calibrations, cells):
    calls = calibrations()
    [pipe] = analysed(FAR | cells)
    assert (pipe.final_verdict, pipe.cleared_by, calls) == ("VB", None, [])


def test_a_dike_that_is_not_in_the_table_is_not_drawn(rules_with):
    pipes = pd.DataFrame([KIND | {"dike": name, "offset_m": 70} for name in "AB"])
    found = screen(pipes, pd.DataFrame([SHAPE | {"dike": "A"}]), rules=rules_with("VB"))
    analyse_vb(found, subsoils=FEW)
    assert found.cleared_by.tolist() == ["subsoils", None]


def test_a_pipe_placed_by_its_position_or_its_toe_is_tried_there(analysed):
    unplaced = FAR | {"offset_m": None}
    found = analysed(unplaced | {"position": 3}, unplaced | {"toe_distance_m": 50, "side": "land"})
    assert found.cleared_by.tolist() == [None, "subsoils"]
    assert found[1].analysis.outcome.offset_m == 70


def test_a_blank_size_of_the_dike_is_asked_for_before_any_soil_fact(analysed):
    assert "dike height" in analysed(IN_CREST | {"dike_height_m": None})[0].next_step.en


def test_an_fv_on_the_land_side_is_on_condition_that_no_ditch_lies_there(analysed):
    no_ditch = FAR | {"ditch_depth_m": None}
    found = analysed(FAR, no_ditch, no_ditch | {"offset_m": -70, "entry_distance_m": 0}, subsoils=1)
    assert found.is_cleared.all()
    assert [any("No ditch lies" in text.en for text in pipe.conditions) for pipe in found] == [False, True, False]
    assert [count for text, count in found.conditions().items() if "No ditch lies" in text.en] == [1]


def test_a_crater_must_keep_half_a_metre_more_from_the_outer_grass(analysed):
    """The grass is lost 1 m before the toe. The leak rate is so low that only certain failure is unsafe."""
    half_width_m = crater("gas", 63, 0.1).half_width_m
    pipe = FAR | {"medium": "gas", "diameter_mm": 63, "pressure_bar": 0.1, "leak_rate_per_m_year": 1e-7}
    rows = [pipe | {"offset_m": -14 - half_width_m - gap_m} for gap_m in (1.2, 1.8)]
    assert [max(on_each_subsoil(row, 1)) <= 1e-7 for row in rows] == [True, True]
    assert [one.subsoils.mechanism for one in analysed(*rows, subsoils=1)] == ["GEBU", None]


def test_a_failed_search_never_clears(analysed, monkeypatch):
    def fail(*_):
        raise StabilityError(verbatim("no slip"))

    monkeypatch.setattr(FailureAnalysis, "outcome", fail)
    [pipe] = analysed(FAR)
    assert (pipe.final_verdict, pipe.analysis.reason, pipe.analysis.verdict) == ("VB", "failed", "VB")
    assert "no slip" in pipe.subsoils.explanation[0].en


def test_a_subsoil_whose_calibration_breaks_down_is_not_replaced(analysed, calibrations):
    def fault(number):
        if number == FEW:
            raise StabilityError(verbatim("no slip"))

    calibrations(fault)
    assert not analysed(FAR, explain=False).is_cleared.any()


@pytest.mark.parametrize(("one_in", "cleared_by"), [(4, "subsoils"), (5, None), (1000, None)])
def test_an_uncalibrated_subsoil_is_replaced_and_too_few_never_clear(analysed, calibrations, one_in, cleared_by):
    def fault(number):
        if number % one_in and number <= 4 * FEW:
            raise CalibrationError("STBI")

    calibrations(fault)
    [pipe] = analysed(FAR)
    assert pipe.cleared_by == cleared_by
    assert pipe.analysis.verdict == pipe.final_verdict
    assert ("could be made to meet the norm" in pipe.subsoils.explanation[0].en) == (cleared_by is None)


def cancel_at(call):
    calls = []

    def progress(done, total):
        calls.append(done)
        if len(calls) == call:
            raise Cancelled

    return progress


@pytest.mark.parametrize("call", [1, FEW, FEW + 1])
def test_a_cancelled_run_never_clears(screened, call):
    screening = screened(FAR)
    with pytest.raises(Cancelled):
        analyse_vb(screening, subsoils=FEW, workers=1, progress=cancel_at(call))
    assert (screening.second_step, screening[0].final_verdict) == (None, "VB")


@pytest.fixture
def interrupted(screened, tmp_path):
    """The journal of a run that was cancelled after two of its three subsoils."""
    with pytest.raises(Cancelled):
        analyse_vb(screened(FAR), subsoils=FEW, workers=1, progress=cancel_at(2), resume_folder=tmp_path)
    [journal] = tmp_path.iterdir()
    return journal


def test_an_interrupted_run_resumes_and_leaves_nothing(interrupted, analysed, calibrations):
    calls = calibrations()
    assert analysed(FAR, resume_folder=interrupted.parent, explain=False).is_cleared.all()
    assert len(calls) == 1
    assert not interrupted.exists()


@pytest.mark.parametrize("damage", [lambda text: text[:-3], lambda text: text[:-3] + "9" + text[-3:]])
def test_a_damaged_line_is_computed_again(interrupted, analysed, calibrations, damage):
    interrupted.write_text(damage(interrupted.read_text()))
    calls = calibrations()
    assert analysed(FAR, resume_folder=interrupted.parent, explain=False).is_cleared.all()
    assert len(calls) == 2


def test_another_run_takes_nothing_from_the_journal(interrupted, analysed):
    assert analysed(IN_CREST, resume_folder=interrupted.parent)[0].subsoils.tried == 1
    assert interrupted.exists()


def test_a_folder_that_cannot_be_written_does_not_stop_the_run(analysed, tmp_path):
    (tmp_path / "file").touch()
    assert analysed(FAR, resume_folder=tmp_path / "file" / "in").is_cleared.all()


@pytest.mark.parametrize("count", [0, -1, 2.5, 1000])
def test_an_impossible_number_of_subsoils_is_refused(screened, count):
    with pytest.raises(dijkfilter.InputError, match="subsoils"):
        analyse_vb(screened(FAR), subsoils=count)


def test_a_stretch_must_pass_at_all_its_points(rules_with, analysed):
    """Both lines run out to 29.5 m. One begins at the last offset that is VB in a table, and one just past it."""
    dikes = pd.DataFrame([SHAPE | {"dike": "A", "geometry": shapely.LineString([(0, 0), (1000, 0)])}])
    pipe = KIND | {"material": "pe"}
    offsets_m = np.arange(20.5, 30, 0.5)
    at_points = analysed(*(FAR | pipe | {"offset_m": at_m} for at_m in offsets_m), explain=False)
    last_vb_m = offsets_m[~at_points.is_cleared].max()
    lines = [shapely.LineString([(x, -last_vb_m - gap_m), (x + 300, -29.5)]) for x, gap_m in ((50, 0), (500, 0.5))]
    pipes = pd.DataFrame(pipe | {"geometry": lines})
    found = screen(pipes, dikes, rules=rules_with("VB"), siting=Siting("left", "outer_crest"))
    analyse_vb(found, subsoils=FEW, workers=1)
    assert found.cleared_by.tolist() == [None, "subsoils"]


def on_map(rules, lines, dikes=({},), **pipe):
    """The pipes' lines along dike A, which runs east from (0, 0) with the land to its south, and then along B."""
    routes = {"A": [(0, 0), (1000, 0)], "B": [(1000, 0), (1000, -1000)]}
    rows = [
        SHAPE | cells | {"dike": name, "geometry": shapely.LineString(routes[name])}
        for name, cells in zip(routes, dikes, strict=False)
    ]
    pipes = pd.DataFrame(KIND | pipe | {"geometry": list(map(shapely.LineString, lines))})
    found = screen(pipes, pd.DataFrame(rows), rules=rules, siting=Siting("left", "outer_crest"))
    analyse_vb(found, subsoils=1, workers=1)
    return found


def test_a_line_with_an_unreadable_year_takes_the_rate_that_a_row_does(rules_with, analysed):
    [as_line] = on_map(rules_with("VB"), [[(100, -29), (200, -29)]], year_laid="ca. 1965")
    [as_row], [plain] = analysed(FAR | {"year_laid": "ca. 1965"}, subsoils=1), analysed(FAR, subsoils=1)
    of_line, of_row, of_class = (pipe.analysis.inputs["leak_rate_per_m_year"] for pipe in (as_line, as_row, plain))
    assert of_line == of_row > of_class


def test_a_stretch_has_the_conditions_of_each_section_that_it_faces(rules_with):
    lines = [[(900, -70), (920, -70)], [(100, -70), (120, -70)]]
    in_bend, elsewhere = on_map(rules_with("VB"), lines, dikes=({}, {"ditch_depth_m": None}))
    assert (in_bend.inputs["dike"], in_bend.cleared_by, elsewhere.cleared_by) == ("A", "subsoils", "subsoils")
    assert (len(in_bend.conditions), len(elsewhere.conditions)) == (1, 0)


def test_verdicts_that_are_screened_again_give_no_stale_or_cheaper_fv(rules_with):
    first = on_map(rules_with("VB"), [[(100, -70), (200, -75)]])
    assert first[0].cleared_by == "subsoils"
    table = pd.read_csv(io.BytesIO(as_csv(verdict_columns(first, "en"))))
    again = screen(table, pd.DataFrame([SHAPE | {"dike": "A"}]), rules=rules_with("VB"))
    assert {"final_verdict", "cleared_by"}.isdisjoint(column.name for column in verdict_columns(again, "en"))
    analyse_vb(again, subsoils=1)
    assert (again[0].final_verdict, again[0].analysis.reason) == ("VB", "missing_input")
    assert sum_budgets(again, subsoils=1)[0].computed_m == 0


def test_the_budget_is_the_mean_over_the_subsoils_times_the_length(screened):
    """Σ P_f × length / 50 m against 0.01 / norm. The pipe in the crest fails for certain once it leaks."""
    near = FAR | {"id": "near", "offset_m": 21, "length_m": 250}
    rows = [IN_CREST | {"id": "crest"}, near, FAR | {"diameter_mm": 600, "length_m": 30}, FAR | {"length_m": None}]
    screening = screened(*rows)
    [budget] = sum_budgets(screening, subsoils=FEW, workers=1)
    expected = {"crest": np.mean(on_each_subsoil(IN_CREST)) * 2, "near": np.mean(on_each_subsoil(near)) * 5}
    assert {pipe.id: pipe.p_f for pipe in budget.largest} == pytest.approx(expected, rel=0.05)
    assert budget.p_f == pytest.approx(sum(pipe.p_f for pipe in budget.largest))
    assert (budget.allowed, budget.share) == pytest.approx((1e-6, budget.p_f / 1e-6))
    assert (budget.computed_m, budget.not_computed_m, budget.without_length) == (350, 30, 1)
    assert (budget.fv_share, screening.second_step) == (0, None)


def test_the_budget_takes_in_the_pipes_that_the_trees_clear_and_each_trajectory_apart(screened):
    of_trajectory = IN_CREST | {"norm_years": None, "offset_m": 4}
    rows = [of_trajectory | {"trajectory": "38-1"}, IN_CREST | {"dike": "16-4/02"}, IN_CREST | {"norm_years": None}]
    screening = screened(*rows, rule="FV")
    budgets = sum_budgets(screening, subsoils=1, workers=1)
    assert screening[0].final_verdict == "FV"
    assert budgets[0].fv_share == budgets[0].share > 0
    assert [(one.trajectory, one.computed_m, one.not_computed_m) for one in budgets] == [
        ("38-1", 100, 0),
        ("16-4", 100, 0),
        (None, 0, 100),
    ]
    assert [one.allowed for one in budgets] == [pytest.approx(0.01 / 30_000), pytest.approx(1e-6), None]


def test_a_pipe_that_fails_to_compute_is_not_summed_as_nothing(screened, calibrations):
    def fault(number):
        raise CalibrationError("STBI")

    calibrations(fault)
    [budget] = sum_budgets(screened(IN_CREST), subsoils=1, workers=1)
    assert (budget.computed_m, budget.not_computed_m) == (0, 100)


def test_the_command_and_its_files(run, rule_text, tmp_path):
    (tmp_path / "rules.yaml").write_text(rule_text("VB"))
    pd.DataFrame([FAR, IN_CREST]).to_csv(tmp_path / "pipes.csv", index=False)
    words = ("screen", tmp_path / "pipes.csv", "--rules", tmp_path / "rules.yaml", "--subsoils", FEW)
    assert run(*words).exit_code == 2
    told = json.loads(run(*words, "--analyse", "--budget", "--out", tmp_path, "--format", "json").stdout)
    assert [(pipe["final_verdict"], pipe["cleared_by"]) for pipe in told["pipes"]] == [("FV", "subsoils"), ("VB", None)]
    assert {"trajectory", "p_f", "allowed", "share", "computed_m", "not_computed_m"} <= told["budgets"][0].keys()
    assert pd.read_csv(tmp_path / "verdicts.csv")["cleared_by"].fillna("").tolist() == ["subsoils", ""]
    report = (tmp_path / "report.html").read_text("utf-8")
    for words in ("by possible subsoils 1", "meets its norm", "The budget is exceeded", "Only 3 possible subsoils"):
        assert words in report


def test_validate_scores_each_step(rules_with):
    """Made-up results: of the two pipes that the subsoils clear, one is said to be unsafe."""
    rows = [FAR, FAR | {"offset_m": 75}, IN_CREST, FAR | {"diameter_mm": 40}]
    cases = pd.DataFrame(rows).assign(profile="A", p_eis=1e-7, p_f=[1e-8, 2e-7, 1e-4, 3e-8])
    rules = rules_with("{if: diameter_mm < 50, then: FV, else: VB}")
    found = dijkfilter.validate(cases, rules, analyse=True, subsoils=FEW, workers=1)
    figures = {name: (one.false_fv_rate, one.cleared_rate) for name, one in found.steps.items()}
    assert figures == {"trees": (0, 0.5), "subsoils": (0.5, 1), "together": (0.5, 1)}
    assert found.as_dict()["mean_ratio_passed"] == pytest.approx((0.1 + 2 + 0.3) / 3)
