import json
from importlib.metadata import version

import pytest


def crater(run, medium, diameter, pressure, *more):
    return run("crater", "--medium", medium, "--diameter", diameter, "--pressure", pressure, *more)


@pytest.mark.parametrize(
    ("medium", "diameter", "pressure", "radius_m", "depth_m"),
    [("gas", 25, "0,1", 0.4, 1.6 * 0.025 + 1.25), ("water", 15, "4", 1.9, 1.2 * (0.015 + 1.25))],
)
def test_json(run, medium, diameter, pressure, radius_m, depth_m):
    """The radii are those of appendix C of Deltares 11205513-002, the depths its closed forms."""
    size = json.loads(crater(run, medium, diameter, pressure, "--format", "json").stdout)
    assert (round(size["radius_m"], 1), size["depth_m"], size["warnings"]) == (radius_m, pytest.approx(depth_m), [])
    assert size["half_width_m"] == pytest.approx(size["radius_m"] + diameter / 2000)


def test_dutch_text_at_another_depth(run):
    """1.2 × (0.1 + 2) = 2.52."""
    lines = crater(run, "water", 100, 3, "--depth", 2, "--lang", "nl").stdout.splitlines()
    assert ["diepte", "2,52"] in [line.split() for line in lines]


@pytest.mark.parametrize(("diameter", "pressure", "warned"), [(499, 10, False), (500, 4, True), (110, 10.5, True)])
def test_a_pipe_out_of_scope_is_warned_of(run, diameter, pressure, warned):
    done = crater(run, "gas", diameter, pressure)
    assert (done.exit_code, "Warning" in done.stderr) == (0, warned)


@pytest.mark.parametrize("diameter", ["0", "-110", "nan", "inf", "0.11", "wide"])
def test_an_impossible_diameter_is_refused(run, diameter):
    done = crater(run, "gas", diameter, 4, "--format", "json")
    assert done.exit_code == 2
    assert "diameter" in json.loads(done.stdout)["error"]


def test_version(run):
    assert run("--version").stdout == f"dijkfilter {version('dijkfilter')}\n"
