import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from dijkfilter.cli.screen.commands import DEFAULT_WITHIN_M
from dijkfilter.cli.shared.terminal import print_json, progress_bar
from dijkfilter.datasets import Text
from dijkfilter.decision import Siting

HEADER = "id,dike,medium,diameter_mm,pressure_bar,position,length_m\n"
PIPES = HEADER + "small,A,gas,63,0.1,9,100\nlarge,A,gas,315,4,9,20\nbad,A,gas,wide,4,9,\n"
SCREEN = ("screen", "pipes.csv", "--dikes", "dikes.csv", "--rules", "rules.yaml")


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch, rule_text):
    monkeypatch.chdir(tmp_path)
    Path("pipes.csv").write_text(PIPES)
    Path("dikes.csv").write_text("dike,norm_years,crest_width_m,cover_layer_m,berm_width_m\nA,30000,5,3,0\n")
    Path("rules.yaml").write_text(rule_text("{if: pdd < 0.02, then: FV, else: VB}"))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def start(**options):
    return subprocess.Popen(
        [sys.executable, "-m", "dijkfilter.cli", *SCREEN], stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options
    )


def test_json_is_one_object_with_every_pipe(run):
    done = run(*SCREEN, "--format", "json")
    pipes = json.loads(done.stdout)["pipes"]
    found = [(pipe["id"], pipe["verdict"], pipe["reason"]) for pipe in pipes]
    assert found == [("small", "FV", "tree"), ("large", "VB", "tree"), ("bad", "VB", "invalid_input")]
    assert {"tree", "features", "path", "assumptions", "advice"} <= set(pipes[0])
    assert pipes[2]["features"] == {"pdd": None, "leak_rate_per_m_year": None}
    assert (done.exit_code, len(contents("."))) == (0, 3)
    assert "pipes.csv, row 4, diameter_mm: 'wide'" in done.stderr


@pytest.mark.parametrize(("language", "path"), [("en", "less than 0.02"), ("nl", "kleiner dan 0,02")])
def test_text_gives_the_conclusion_then_the_paths(run, language, path):
    first, rest = run(*SCREEN, "--lang", language).stdout.split("\n", 1)
    assert [word for word in first.replace(".", "").split() if word.isdigit()] == ["3", "1", "2"]
    assert path in rest
    assert "'wide'" in rest


def test_a_long_table_has_a_line_for_each_pipe_and_few_warnings(run):
    Path("pipes.csv").write_text(HEADER + "".join(f"p{number},A,gas,{number % 2 * 63},4,9,\n" for number in range(300)))
    done = run(*SCREEN)
    assert sum(line[:1] == "p" and line[1].isdigit() for line in done.stdout.splitlines()) == 300
    assert len(done.stdout.splitlines()) < 320
    assert "130 more" in done.stderr.splitlines()[20]


def test_users_text_is_neither_markup_nor_control_codes(run):
    Path("pipes.csv").write_text(HEADER + "[/b]:smile:{x}\x1b[2J\u202e,A,gas,\x1b[31m,4,9,\n", encoding="utf-8")
    done = run(*SCREEN)
    assert "[/b]:smile:{x}" in done.stdout
    assert not {"\x1b", "\u202e"} & set(done.stdout + done.stderr)


@pytest.mark.parametrize("name", ["pipes.csv", "dikes.csv", "rules.yaml"])
def test_an_unusable_file_exits_with_2_and_leaves_earlier_output(run, name):
    Path("out").mkdir()
    Path("out/report.html").write_bytes(b"earlier")
    Path(name).unlink()
    done = run(*SCREEN, "--out", "out", "--format", "json", "--lang", "nl")
    assert done.exit_code == 2
    assert json.loads(done.stdout)["error"].startswith(f"{name}: kan niet worden gelezen")
    assert done.stderr.startswith(f"Fout: {name}")
    assert contents("out") == {"report.html": b"earlier"}


def test_out_writes_the_files_that_it_names(run):
    named = json.loads(run(*SCREEN, "--out", "a/b", "--format", "json").stdout)["files"]
    assert sorted(map(Path, named)) == sorted(Path("a/b").iterdir())
    assert set(contents("a/b")) == {"report.html", "report.pdf", "verdicts.csv", "verdicts.xlsx"}


def test_output_never_overwrites_an_input(run, tmp_path):
    Path("pipes.csv").rename("verdicts.csv")
    before = contents(".")
    done = run("screen", "verdicts.csv", "--rules", "rules.yaml", "--out", tmp_path)
    assert (done.exit_code, done.stdout, contents(".")) == (2, "", before)
    assert "is an input file" in done.stderr


def test_nor_by_way_of_a_folder_that_does_not_exist_yet(run):
    Path("pipes.csv").rename("verdicts.csv")
    assert run("screen", "verdicts.csv", "--rules", "rules.yaml", "--out", "new/..").exit_code == 2
    assert Path("verdicts.csv").read_text() == PIPES


def test_a_windows_console_gets_what_it_can_show():
    Path("pipes.csv").write_text(PIPES.replace("small", "één≤管"), encoding="utf-8")
    process = start(env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "één<=?" in process.communicate()[0].decode("cp1252")
    assert process.returncode == 0


def test_a_closed_pipe_is_no_error():
    with start() as process:
        process.stdout.close()
        assert [line.split(b":")[0] for line in process.stderr] == [b"Warning"]
    assert process.returncode == 0


def test_json_has_null_for_what_is_no_number(capsys):
    print_json({"values": np.array([1.5, np.nan, np.inf]), "count": np.int64(2), "safe": np.True_})
    assert capsys.readouterr().out == '{"values": [1.5, null, null], "count": 2, "safe": true}\n'


def test_progress_shows_on_a_terminal_and_stays_off_standard_output(capsys, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    with progress_bar(Text("Working", "Bezig"), "nl") as progress:
        progress(3, 7)
    assert "3/7" in terminal.getvalue()
    assert capsys.readouterr().out == ""


def test_the_command_looks_as_far_from_the_line_as_the_library():
    assert Siting().within_m == DEFAULT_WITHIN_M
