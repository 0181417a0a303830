import json

import pytest

from dijkfilter import reports
from dijkfilter.cli.screen.commands import EXAMPLE

REPORTS = {"report.html", "report.pdf", "verdicts.csv", "verdicts.xlsx", "verdicts.gpkg"}


def names(folder):
    return {path.name for path in folder.iterdir()}


@pytest.fixture
def quick_reports(monkeypatch):
    monkeypatch.setattr(reports, "screening_files", lambda screening, **options: dict.fromkeys(REPORTS, b"report"))


def test_the_demo_copies_screens_and_reports(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = json.loads(run("demo", "--format", "json").stdout)
    assert names(tmp_path / "demo") == {*names(EXAMPLE), "blank.xlsx", *REPORTS}
    assert "made up" in result["note"]
    assert {pipe["verdict"] for pipe in result["pipes"]} == {"FV", "VB"}
    again = run(
        "screen",
        "demo/pipe_lines.geojson",
        "--dikes",
        "demo/dikes.csv",
        "--dike-lines",
        "demo/dike_lines.geojson",
        "--format",
        "json",
    )
    assert json.loads(again.stdout)["pipes"] == result["pipes"]


def test_the_demo_can_run_again_and_keeps_the_folders_own_readme(run, tmp_path, quick_reports):
    (tmp_path / "README.md").write_text("mine")
    assert run("demo", "--out", tmp_path).exit_code == 0
    done = run("demo", "--out", tmp_path, "--lang", "nl")
    assert (done.exit_code, (tmp_path / "README.md").read_text()) == (0, "mine")
    assert "verzonnen" in done.stdout
    assert len(done.stdout.splitlines()) < 100


@pytest.mark.parametrize("name", ["pipes.csv", "dikes.csv"])
def test_a_changed_table_is_left_alone(run, tmp_path, name):
    changed = (EXAMPLE / name).read_bytes() + b"mine\n"
    (tmp_path / name).write_bytes(changed)
    done = run("demo", "--out", tmp_path)
    assert (done.exit_code, names(tmp_path), (tmp_path / name).read_bytes()) == (2, {name}, changed)
    assert name in done.stderr


def test_a_report_that_cannot_be_written_leaves_no_files(run, tmp_path, quick_reports):
    (tmp_path / "report.pdf").mkdir()
    assert (run("demo", "--out", tmp_path).exit_code, names(tmp_path)) == (2, {"report.pdf"})
