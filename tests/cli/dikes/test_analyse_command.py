"""The `analyse` command and its files. Expected values: docs/reference/analysis.md, and the same run's JSON."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[3]
PROFILE = re.findall(
    r"```yaml\n(.*?)```", (ROOT / "docs" / "input" / "own-dikes.md").read_text(encoding="utf-8"), re.S
)[1]
HEADER = "id,medium,material,diameter_mm,pressure_bar,offset_m,dike\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.yaml").write_text(PROFILE)
    rows = (
        "../toe,gas,pe,110,4,36,mine\nriver,gas,pe,110,4,-28,mine\ncrest,gas,pe,110,4,2,mine\nbad,gas,pe,,4,36,mine\n"
    )
    Path("pipes.csv").write_text(HEADER + rows)
    return tmp_path


def test_out_holds_the_report_and_craters_that_can_be_repeated(run, folder):
    from geolib.models.dstability import DStabilityModel

    result = run("analyse", "pipes.csv", "--profiles", "mine.yaml", "--out", "out", "--export-stix", "--format", "json")
    told = json.loads(result.stdout)
    names = {"analysis.html", "analysis.pdf", "analysis.csv", "stix/toe.stix", "stix/river.stix"}
    assert set(map(Path, told["files"])) == {Path("out", name) for name in names} == set(Path("out").rglob("*.*"))
    table = pd.read_csv("out/analysis.csv")
    assert table["verdict"].tolist() == [pipe["verdict"] for pipe in told["pipes"]]
    assert table["p_f"][:3].tolist() == pytest.approx([pipe["p_f"] for pipe in told["pipes"][:3]], rel=1e-3)
    assert table["reason"].tolist() == ["analysis"] * 3 + ["missing_input"]
    for row, (side, method) in enumerate([("STBI", "uplift_van"), ("STBU", "bishop")]):
        path, factor = Path("out", table["stix_file"][row]), table[f"factor_gaping_{side}"][row]
        given, searched = json.loads(run("stability", path, "--format", "json").stdout)["calculations"]
        assert given["method"] == method and given["factor"] == pytest.approx(factor, rel=0.005)
        assert searched["factor"] == pytest.approx(factor, rel=0.01)
        model = DStabilityModel()
        model.parse(path)
        assert sum(len(stage.Excavations) for stage in model.datastructure.decorations) == 1


def test_a_drained_body_that_cannot_meet_its_norm_becomes_undrained_clay(run, folder):
    """The inner slope of 38-1/18 is 1:1.73, or 30°: too steep for drained clay, whatever lies under it."""
    Path("pipes.csv").write_text(HEADER + "steep,gas,pe,63,0.1,60,38-1/18\n")
    result = run("analyse", "pipes.csv", "--dikes", ROOT / "datasets" / "example" / "dikes.csv", "--format", "json")
    [pipe] = json.loads(result.stdout)["pipes"]
    assert (pipe["reason"], pipe["indicative"], pipe["warnings"]) == ("analysis", True, [])
    assert any("taken to be of undrained clay" in text for text in pipe["assumptions"])


def test_export_needs_a_folder(run, folder):
    result = run("analyse", "pipes.csv", "--export-stix")
    assert result.exit_code == 2 and "--out" in result.output


def test_the_pipe_table_is_never_overwritten(run, folder):
    before = Path("pipes.csv").rename("analysis.csv").read_bytes()
    assert run("analyse", "analysis.csv", "--out", ".").exit_code == 2
    assert Path("analysis.csv").read_bytes() == before


def test_a_damaged_profile_leaves_no_output(run, folder):
    Path("bad.stix").write_bytes(b"not a zip")
    result = run("analyse", "pipes.csv", "--profiles", "bad.stix", "--out", "out")
    assert result.exit_code == 2 and "bad.stix" in result.output and not Path("out").exists()
