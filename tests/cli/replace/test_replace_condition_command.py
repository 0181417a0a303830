"""`replace condition` on made-up mains."""

import json

import pytest
from python_calamine import CalamineWorkbook

MAINS = """id,material,diameter_mm,year_laid,Wall mm,groundwater_depth_m,soil
a,AC,100,1960,,,
b,PVC,110,1975,"3,2",2,klei
steel,steel,100,1960,,,
future,PVC,110,2030,,,
typo,PVC,110,1975,thick,,
blank,PVC,,1975,,,
"""


@pytest.fixture
def condition(run, tmp_path):
    (tmp_path / "mains.csv").write_text(MAINS)

    def command(*more, settings="draws: 500"):
        (tmp_path / "settings.yaml").write_text(settings)
        files = (tmp_path / "mains.csv", "--settings", tmp_path / "settings.yaml")
        return run("replace", "condition", *files, "--year", 2025, *more)

    return command


def test_every_row_stays_with_its_result_or_its_reason(condition):
    pipes = json.loads(condition("--format", "json").stdout)["pipes"]
    assert [one["reason"] for one in pipes] == [None, None, "out_of_scope", *["invalid_input"] * 2, "missing_input"]
    assert [one["condition"] is None for one in pipes] == [False] * 2 + [True] * 4
    assert "2030" in pipes[3]["why"]
    assert len(pipes[0]["breaks_per_km_year"]) == 300
    assert "Pressure (bar): 3.5 assumed." in pipes[0]["assumptions"]
    assert [pipes[1][name] for name in ("wall_mm", "groundwater_depth_m", "depth_m", "soil")] == [3.2, 2, 1, "clay"]


def test_the_seed_fixes_the_result(condition):
    first, again, other = (condition("--format", "json", "--seed", seed).stdout for seed in (1, 1, 2))
    assert first == again
    assert json.loads(first)["pipes"] != json.loads(other)["pipes"]


def test_a_setting_changes_one_value_or_is_refused_by_name(condition):
    told = json.loads(condition("--format", "json", settings="draws: 500\npvc: {strength_mpa: 40}").stdout)["settings"]
    assert told["pvc.strength_mpa"] == {"value": 40, "source": "your setting"}
    assert told["asbestos_cement.strength_mpa"]["source"] == "assumed"
    refused = condition(settings="pvc: {poisson: 2}")
    assert refused.exit_code == 2
    assert "pvc.poisson" in refused.stderr


def test_report_and_workbook(condition, tmp_path):
    assert "niet berekend" in condition("--out", tmp_path / "out", "--lang", "nl").stdout
    assert "Gevoeligheid" in (tmp_path / "out" / "condition.html").read_text(encoding="utf-8")
    rows = CalamineWorkbook.from_path(tmp_path / "out" / "condition.xlsx").get_sheet_by_name("pipes").to_python()
    assert [row[0] for row in rows[1:]] == ["a", "b", "steel", "future", "typo", "blank"]
