"""The manual is run: the walk-throughs whole, and every other command as far as its options."""

import re
import shlex
from pathlib import Path
from pkgutil import resolve_name

import pandas as pd
import pytest
from typer.main import get_command

from dijkfilter.cli import app

ROOT = Path(__file__).parent.parent
GUIDES = ROOT / "docs" / "guides"
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "ARCHITECTURE.md", *MANUAL]
SOURCE_FOLDERS = "analysis|benchmarks|cli|datasets|decision|docs|reports|rules|tests|training|translations"

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def commands(page):
    text = page.read_text(encoding="utf-8").replace("\\\n", "")
    fenced = [line for block in text.split("```")[1::2] for line in block.splitlines()]
    indented = [line[4:] for part in text.split("```")[::2] for line in part.splitlines() if line.startswith("    ")]
    return [shlex.split(line, comments=True)[1:] for line in fenced + indented if line.startswith("dijkfilter ")]


def shorten(folder):
    """Fewer pipes, so that the same commands take seconds."""
    for name in ("pipes.csv", "mains.csv"):
        path = folder / name
        path.write_text("".join(path.read_text(encoding="utf-8").splitlines(keepends=True)[:16]), encoding="utf-8")


def follow(page, run):
    """Run a page's commands in the current folder, on fewer dikes and pipes."""
    for words in commands(page):
        result = run(
            *("6" if before == "--generate" else word for before, word in zip(["", *words], words, strict=False))
        )
        assert result.exit_code == 0, (words, result.stderr)
        if "--out" in words:
            assert Path(words[words.index("--out") + 1]).exists()
        if words == ["demo"]:
            shorten(Path("demo"))


def links(page):
    """Each link within the project, as the file that it leads to and the anchor in that file."""
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    return [((page.parent / target if target else page).resolve(), anchor) for target, anchor in found]


def anchors(page):
    prose = "".join(page.read_text(encoding="utf-8").split("```")[::2])
    headings = re.findall(r"^#+ (.*)", prose, re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", ["water-board.md", "water-utility.md", "training.md"])
def test_a_walk_through_runs(name, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(commands(GUIDES / name)) >= 5
    follow(GUIDES / name, run)


@each_page
def test_every_command_parses(page):
    for words in commands(page):
        command = get_command(app)
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        command.make_context("dijkfilter", words)


@each_page
def test_every_link_leads_to_one_place(page):
    for path, anchor in links(page):
        assert path.exists(), path
        if anchor:
            assert anchors(path).count(anchor) == 1, (path, anchor)


@each_page
def test_every_source_file_and_import_that_is_named_exists(page):
    text = page.read_text(encoding="utf-8")
    for path in re.findall(rf"(?<![\w/.])(?:{SOURCE_FOLDERS})/[\w/-]+\.\w+", text):
        assert (ROOT / path).exists(), path
    for name in re.findall(r"`(dijkfilter(?:\.\w+)+)", text):
        resolve_name(name)


def test_the_readme_lists_every_page():
    assert {page.resolve() for page in MANUAL} <= {path for path, _ in links(ROOT / "README.md")}


def test_the_python_examples_run(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = GUIDES / "python.md"
    follow(page, run)
    # The first example reads the user's own two files.
    pd.read_csv("demo/pipes.csv").to_excel("pipes.xlsx", index=False)
    pd.read_csv("demo/dikes.csv").to_csv("dikes.csv", index=False)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.S):
        exec(example, names)
    assert names["pipe"] == names["result"][0]
    assert Path("result/report.pdf").exists()
    assert names["screening"].verdicts["verdict"].tolist() == ["VB", "FV"]
    assert names["analysis"]["L-001"].indicative
    assert names["validation"].rules.name == "mine"


def test_the_names_in_the_python_guide_are_public():
    rows = re.findall(r"^\| `([\w.]+)` \|.*\| (.*) \|$", (GUIDES / "python.md").read_text(encoding="utf-8"), re.M)
    assert rows
    for package, listed in rows:
        assert set(re.findall(r"`(\w+)`", listed)) <= set(resolve_name(f"dijkfilter.{package}").__all__)
