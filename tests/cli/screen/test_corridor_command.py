"""The `corridor` command: its JSON, its files and its refusals."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pandas as pd
import pytest
import shapely
from pyogrio import raw, read_info

from dijkfilter.cli.screen.corridor import DEFAULT_WITHIN_M, OUTPUT_NAMES

EXAMPLE = Path(__file__).parents[3] / "datasets" / "example"
PIPE = ("--medium", "gas", "--material", "pe", "--diameter", "110", "--pressure", "0,1")


@pytest.fixture
def dikes(tmp_path):
    """The example's first two sections, with their lines beside them."""
    lines = json.loads((EXAMPLE / "dike_lines.geojson").read_text(encoding="utf-8"))
    (tmp_path / "lines.geojson").write_text(json.dumps(lines | {"features": lines["features"][:2]}), encoding="utf-8")
    pd.read_csv(EXAMPLE / "dikes.csv")[:2].to_csv(tmp_path / "dikes.csv", index=False)
    return tmp_path / "dikes.csv"


def test_the_json_the_table_and_the_map_tell_the_same(run, dikes):
    out = dikes.parent / "out"
    words = ("--dike-lines", dikes.parent / "lines.geojson", "--out", out, "--format", "json")
    found = json.loads(run("corridor", "--dikes", dikes, *PIPE, *words).stdout)
    assert (found["examined"], found["pipe"]["pressure_bar"]) == ([-300, 300], 0.1)
    assert sorted(path.name for path in out.iterdir()) == sorted(OUTPUT_NAMES)
    allowed = [[section["dike"], *pair] for section in found["sections"] for pair in section["allowed"]]
    assert len(allowed) >= 4
    table = pd.read_csv(out / "corridor.csv")
    assert table[table["verdict"] == "FV"][["dike", "from_m", "to_m"]].values.tolist() == allowed
    _, _, shapes, fields = raw.read(out / "corridor.gpkg", layer="corridor")
    assert [list(row) for row in zip(*fields[:3], strict=True)] == allowed
    assert shapely.is_valid(shapely.from_wkb(shapes)).all()


def test_an_empty_corridor_says_why_and_has_an_empty_layer_of_areas(run, dikes):
    words = ("--diameter", 600, "--dike-lines", dikes.parent / "lines.geojson", "--out", dikes.parent, "--within", 20)
    result = run("corridor", "--dikes", dikes, *PIPE, *words)
    assert result.exit_code == 0
    assert "nowhere" in result.stdout
    assert "under 500 mm" in result.stdout
    layer = read_info(dikes.parent / "corridor.gpkg", layer="corridor")
    assert (layer["features"], layer["geometry_type"]) == (0, "MultiPolygon")


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (("--diameter", "wide"), "--diameter"),
        (("--pressure", "-1"), "pressure_bar"),
        (("--subsoils", "8"), "--subsoils"),
        (("--column", "crest_width_m=Kruin"), "Kruin"),
        (("--dike-lines", EXAMPLE / "dikes.csv"), "holds no lines"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(run, dikes, words, named):
    result = run("corridor", "--dikes", dikes, *PIPE, *words, "--out", dikes.parent / "out", "--format", "json")
    assert result.exit_code == 2
    assert named in json.loads(result.stdout)["error"]
    assert not (dikes.parent / "out").exists()


def test_the_output_never_overwrites_the_dikes(run, dikes):
    path = dikes.rename(dikes.parent / "corridor.csv")
    assert run("corridor", "--dikes", path, *PIPE, "--out", path.parent).exit_code == 2


def test_the_default_range_is_that_of_the_function():
    assert import_module("dijkfilter.decision.corridor").WITHIN_M == DEFAULT_WITHIN_M


def test_the_trees_alone_load_no_numba(dikes):
    code = "import sys; from dijkfilter.cli import app; assert not app(standalone_mode=False); print(*sys.modules)"
    words = ["corridor", "--dikes", dikes, *PIPE, "--dike-lines", dikes.parent / "lines.geojson", "--out", dikes.parent]
    done = subprocess.run([sys.executable, "-Ic", code, *map(str, words)], capture_output=True, check=True)
    assert {"pandas", "numba", "sklearn"} & set(done.stdout.splitlines()[-1].decode().split()) == {"pandas"}
