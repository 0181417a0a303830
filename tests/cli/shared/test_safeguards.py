"""What holds for every command: inputs stay whole, and JSON is answered in JSON."""

import json
import os
import sys
from pathlib import Path

import pytest
from typer.main import get_command

from dijkfilter.cli import app, main
from dijkfilter.cli.shared.outputs import Outputs, protect_inputs
from dijkfilter.datasets import InputError
from dijkfilter.datasets.gis.paths import split_layer

SURVEY = "LOCATIONID;X1;Y1;Z1\na;0;0;0\n"
PROFILE = "survey: {file: data/lines.csv}\nwater_levels: data/hfreq.txt\n"

needs_bars = pytest.mark.skipif(os.name == "nt", reason="a name on Windows cannot hold a |")


def make(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ("a.gpkg|mains", "a.gpkg"),
        ("a.gpkg", "a.gpkg-wal"),
        ("a.shp", "a.dbf"),
        ("a.shp|layername=a", "a.PRJ"),
        ("net.gdb|mains", "net.gdb/a00000009.gdbtable"),
        ("data/lines.csv", "data/lines.krp.csv"),
        (".", "b.stix"),
        (".", "defaults.yaml"),
        ("b.stix", "b.yml"),
        ("c.yaml", "defaults.yaml"),
        ("c.yaml", "data/hfreq.txt"),
        (".", "data/lines.krp.csv"),
        pytest.param("x|y/verdicts.csv", "x|y/verdicts.csv", marks=needs_bars),
        pytest.param("x|y.gpkg|mains", "x|y.gpkg", marks=needs_bars),
    ],
)
def test_no_file_that_is_read_is_overwritten(tmp_path, given, read):
    make(tmp_path, dict.fromkeys([read, "a.gpkg", "a.shp", "b.stix", "earlier.csv"], "{}"))
    make(tmp_path, {"c.yaml": PROFILE, "data/lines.csv": SURVEY})
    protect_inputs([tmp_path / "earlier.csv", tmp_path / "new.csv"], [tmp_path / given, None])
    with pytest.raises(InputError, match="is an input file"):
        protect_inputs([tmp_path / read], [tmp_path / given])


def test_an_output_that_was_not_checked_early_is_still_refused(tmp_path):
    make(tmp_path, {"pipes.csv": "mine"})
    outputs = Outputs(inputs=[tmp_path / "pipes.csv"])
    outputs.check([tmp_path / "report.html"])
    with pytest.raises(InputError, match="is an input file"):
        outputs.write_into(tmp_path, {"report.html": b"new", "pipes.csv": b"new"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"pipes.csv": "mine"}


@needs_bars
def test_a_file_with_a_bar_in_its_name_goes_before_a_layer(tmp_path):
    path = tmp_path / "a.gpkg|b.gpkg"
    assert split_layer(path) == (tmp_path / "a.gpkg", "b.gpkg")
    make(tmp_path, {"a.gpkg": "", path.name: ""})
    assert split_layer(path) == (path, None)
    assert split_layer(Path(f"{path}|layername=c")) == (path, "c")


def all_commands(command, words=()):
    yield words
    for name, inner in getattr(command, "commands", {}).items():
        yield from all_commands(inner, (*words, name))


@pytest.mark.parametrize("words", list(all_commands(get_command(app))), ids=" ".join)
def test_an_unknown_option_of_any_command_is_json(run, words):
    result = run(*words, "--nonsense", "--format", "json")
    assert result.exit_code == 2
    assert "--nonsense" in json.loads(result.stdout)["error"]
    assert "--nonsense" in result.stderr


@pytest.mark.parametrize(
    "words", ["screen", "nonsense", "replace nonsense", "screen a.csv --lang fr", "dikes a.csv b.csv", "rules", ""]
)
@pytest.mark.parametrize("asked", ["--format json", "--format=json"])
def test_other_usage_errors_are_json(run, words, asked):
    result = run(*words.split(), *asked.split())
    (message,) = json.loads(result.stdout).values()
    assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize("words", ["screen", "screen --format json --format text", "dikes a -- --format json"])
def test_a_usage_error_is_no_json_unless_asked(run, words):
    result = run(*words.split())
    assert (result.exit_code, result.stdout) == (2, "")


def test_the_installed_command_answers_in_json(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["dijkfilter", "screen", "--format", "json"])
    with pytest.raises(SystemExit, match="2"):
        main()
    printed = capsys.readouterr()
    assert "Missing argument" in json.loads(printed.out)["error"] and "Missing argument" in printed.err
