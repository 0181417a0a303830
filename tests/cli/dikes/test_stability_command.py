"""The `stability` command. Expected value: Fellenius' closed form, by which clay fails under a strip load of 5.52 c."""

import json
from zipfile import ZipFile

import numpy as np
import pytest

from dijkfilter.datasets.dikes.cross_section import (
    Layer,
    MohrCoulomb,
    SearchLimits,
    Section,
    SlipSurface,
    Soil,
    Stage,
    UniformLoad,
)
from dijkfilter.datasets.stix import stix_bytes

FACTOR = 5.52 * 10 / 50
CIRCLE = SlipSurface.circle(0, 4.29, 10.88)  # Fellenius' own: over the load's edge, with a half angle of 66.8°
TITLE = "[red]dike[/red]"


@pytest.fixture
def made(tmp_path):
    """A file with a given circle and a search, whose stored result is 1.2. Keywords change the first's settings."""

    def make(**changes):
        strength = MohrCoulomb(cohesion_kpa=10, friction_deg=0)
        clay = Soil(name="clay", weight_above_kn_m3=18, weight_below_kn_m3=18, above=strength, below=strength)
        block = np.array([[-30, 0], [30, 0], [30, -20], [-30, -20]], float)
        section = Section((Stage((Layer(block, clay),), loads=(UniformLoad(-10, 0, 50.0, (1.0,)),)),))
        path = tmp_path / "load.stix"
        path.write_bytes(stix_bytes(section, "bishop", SearchLimits(min_depth_m=1), CIRCLE, title=TITLE))
        with ZipFile(path) as packed:
            members = {name: json.loads(packed.read(name)) for name in packed.namelist()}
        members["calculationsettings/calculationsettings.json"] |= changes
        members["scenarios/scenario.json"]["Calculations"][1]["ResultId"] = "result"
        circle = {"Center": {"X": 0, "Z": 4.29}, "Radius": 10.88}
        members["results/bishopbruteforce/result.json"] = {"Id": "result", "FactorOfSafety": 1.2, "Circle": circle}
        with ZipFile(path, "w") as packed:
            for name, member in members.items():
                packed.writestr(name, json.dumps(member))
        return path

    return make


@pytest.mark.parametrize("surface", ["stored", "search"])
def test_json_holds_our_factor_beside_the_stored_one(run, made, surface):
    result = run("stability", made(), "--surface", surface, "--format", "json")
    found = json.loads(result.stdout)["calculations"]
    assert result.exit_code == 0
    assert [(one["method"], one["stored_factor"]) for one in found] == [("bishop", None), ("bishop", 1.2)]
    assert [one["factor"] for one in found] == pytest.approx([FACTOR] * 2, rel=0.005)
    assert found[0]["surface"]["entry_x"] == pytest.approx(-10, abs=0.01)


def test_an_unsupported_calculation_does_not_stop_the_others(run, made):
    path = made(AnalysisType="Spencer", Spencer={"SlipPlane": [{"X": -10, "Z": 0}, {"X": 10, "Z": 0}]})
    result = run("stability", path, "--format", "json")
    spencer, bishop = json.loads(result.stdout)["calculations"]
    assert result.exit_code == 0
    assert (spencer["factor"], spencer["warnings"]) == (None, ["not modelled: the method Spencer"])
    assert bishop["factor"] == pytest.approx(FACTOR, rel=0.005)
    assert "the method Spencer" in " ".join(run("stability", path).output.split())


def test_a_calculation_that_was_never_filled_in_is_named(run, made):
    found = json.loads(run("stability", made(Bishop={}), "--surface", "stored", "--format", "json").stdout)
    assert (len(found["calculations"]), found["skipped"]) == (1, ["scenario/calc0"])


def test_the_table_in_dutch_keeps_labels_as_text(run, made):
    shown = run("stability", made(), "--surface", "stored", "--lang", "nl").stdout
    assert all(text in shown for text in ("opgeslagen", "1,200", "1,10", "[red]"))


@pytest.mark.parametrize("content", [None, b"PK\x03\x04 cut short"])
def test_a_missing_or_damaged_file_gives_status_2(run, tmp_path, content):
    if content:
        (tmp_path / "bad.stix").write_bytes(content)
    result = run("stability", tmp_path / "bad.stix")
    assert result.exit_code == 2 and "bad.stix" in "".join(result.output.split())
