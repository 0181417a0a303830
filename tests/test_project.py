"""The shape of the project: what is packaged, who imports whom, and what screening loads."""

import ast
import doctest
import importlib
import importlib.util
import re
import subprocess
import sys
import tomllib
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LAYERS = ("datasets", "analysis", "rules", "decision", "reports", "training", "cli")
# Within a package, each subfolder imports only those before it. The package's own files come after all of them.
SUBFOLDERS = {
    "datasets": "core values columns workbooks tables published pipes dikes stix gis scenarios klic mains",
    "analysis": "ground stability mechanisms profiles",
    "decision": "trees lines sections replacement follow_up accounts",
    "reports": "document drawing common dikes analysis maps screening corridor memo rules valves replacement",
    "training": "cases fitting validation",
    "cli": "shared dikes screen replace sections uploads web",
}
MOST_FILES = 16  # in one folder, beside its __init__.py
SOURCES = sorted(path.relative_to(ROOT) for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))
SOURCES += [path.relative_to(ROOT) for path in ROOT.glob("*.py")]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def installed_name(path):
    return ".".join(("dijkfilter", *path.parts)).removesuffix(".py").removesuffix(".__init__")


def imported_names(path):
    for node in ast.walk(ast.parse((ROOT / path).read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), installed_name(path.parent))
            yield from (f"{module}.{alias.name}" for alias in node.names)


def libraries_loaded_by(*words):
    code = "import sys; from dijkfilter.cli import app; assert not app(standalone_mode=False); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-Ic", code, *map(str, words)], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    return {name.partition(".")[0] for name in done.stdout.splitlines()[-1].decode().split()}


def test_every_source_folder_is_packaged():
    folders = {installed_name(path.parent) for path in SOURCES}
    assert set(PROJECT["tool"]["setuptools"]["packages"]) == folders
    tops = {path.parent.name for path in ROOT.glob("*/__init__.py")}
    assert tops == set(LAYERS)


def test_every_data_file_is_packaged():
    patterns = PROJECT["tool"]["setuptools"]["package-data"]
    folders = {name: ROOT.joinpath(*name.split(".")[1:]) for name in patterns}
    packaged = {path for name, globs in patterns.items() for glob in globs for path in folders[name].glob(glob)}
    files = {path for folder in (*LAYERS, "translations") for path in (ROOT / folder).rglob("[!.]*") if path.is_file()}
    files.add(ROOT / "py.typed")
    assert {path for path in files if path.suffix != ".py" and "__pycache__" not in path.parts} <= packaged


def test_every_dependency_is_pinned_by_version_alone():
    lines = [line for line in (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines() if line[:1] != "#"]
    assert all(re.fullmatch(r"[a-z0-9-]+==[0-9a-z.]+", line) for line in lines)
    extras = PROJECT["project"]["optional-dependencies"]
    needed = {
        re.match(r"[\w-]+", text)[0] for text in PROJECT["project"]["dependencies"] + extras["test"] + extras["lint"]
    }
    assert needed <= {line.partition("==")[0] for line in lines}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_package_imports_only_those_before_it(layer):
    allowed = LAYERS[: LAYERS.index(layer) + 1]
    names = [(path, name.split(".")) for path in SOURCES if path.parts[0] == layer for name in imported_names(path)]
    assert [(path, parts) for path, parts in names if parts[0] == "dijkfilter" and parts[1] not in allowed] == []


@pytest.mark.parametrize("layer", SUBFOLDERS)
def test_a_subfolder_imports_only_those_before_it(layer):
    order = SUBFOLDERS[layer].split()
    assert set(order) == {path.parent.name for path in (ROOT / layer).glob("*/__init__.py")}
    against = []
    for path in (path for path in SOURCES if path.parts[0] == layer and len(path.parts) > 2):
        allowed = order[: order.index(path.parts[1]) + 1]
        names = [name.split(".") for name in imported_names(path) if name.startswith(f"dijkfilter.{layer}.")]
        against += [(path, parts) for parts in names if parts[2] not in allowed]
    assert against == []


def test_there_is_no_import_circle():
    """Imports inside a function or for type checking count too."""
    modules = {installed_name(path): path for path in SOURCES}

    def module_of(name):
        return name if name in modules else name.rpartition(".")[0]

    imports = {name: set(map(module_of, imported_names(path))) & set(modules) for name, path in modules.items()}
    assert len(list(TopologicalSorter(imports).static_order())) == len(modules)


def test_no_folder_is_a_heap():
    counts = Counter(path.parent for path in SOURCES if path.name != "__init__.py")
    assert {folder: count for folder, count in counts.items() if count > MOST_FILES} == {}


def test_the_architecture_names_every_subfolder_in_order():
    text = (ROOT / "ARCHITECTURE.md").read_text(encoding="utf-8")
    named = re.findall(r"^\| `(\w+)/(\w+)/` \|", text, re.M)
    assert named == [(layer, name) for layer, names in SUBFOLDERS.items() for name in names.split()]
    paths = re.findall(rf"`((?:{'|'.join(LAYERS)}|translations|tests)/[\w/.]+)`", text)
    assert [path for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize("layer", LAYERS)
def test_public_names_exist(layer):
    package = importlib.import_module(f"dijkfilter.{layer}")
    assert [name for name in package.__all__ if not hasattr(package, name)] == []


@pytest.mark.parametrize(
    "name", [installed_name(path) for path in SOURCES if ">>>" in (ROOT / path).read_text(encoding="utf-8")]
)
def test_doctests(name):
    outcome = doctest.testmod(importlib.import_module(name))
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_screening_loads_neither_scikit_learn_nor_numba(tmp_path):
    pipes = tmp_path / "pipes.csv"
    pipes.write_text("medium,diameter_mm,pressure_bar,offset_m,crest_width_m,dike_height_m\ngas,110,4,30,5,5\n")
    loaded = libraries_loaded_by("screen", pipes, "--out", tmp_path / "out")
    assert "pandas" in loaded
    assert not loaded & {"sklearn", "numba"}


def test_help_loads_no_heavy_library():
    assert not libraries_loaded_by("--help") & {"numpy", "pandas", "pydantic", "matplotlib"}
