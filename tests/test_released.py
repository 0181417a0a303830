"""Programs and files from a release keep working. Expected values: what commit 77e8c24 gave or wrote."""

import importlib
import inspect
import re
from dataclasses import asdict
from pathlib import Path

import pandas as pd
import pytest
import yaml

import dijkfilter
from dijkfilter.analysis import read_profiles
from dijkfilter.datasets import read_leak_rates
from dijkfilter.datasets.mains.valve_inputs import read_size_inputs
from dijkfilter.decision.replacement import read_plan
from dijkfilter.rules import load_advice, load_rules, save_rules
from dijkfilter.training import load_cases, read_population

RELEASED = Path(__file__).parent / "released"
NAMES = re.findall(r"^([\w.]+)\.(\w+)\((.*)\)$", (RELEASED / "names.txt").read_text(encoding="utf-8"), re.M)


@pytest.mark.parametrize(("package", "name", "arguments"), NAMES, ids=[f"{one[0]}.{one[1]}" for one in NAMES])
def test_a_released_name_takes_the_same_arguments(package, name, arguments):
    module = importlib.import_module(f"dijkfilter.{package}")
    assert name in module.__all__
    found = getattr(module, name)
    if not arguments:
        return
    signature, released = inspect.signature(found), arguments.split(", ")
    by_place = [one.rstrip("=") for one in released if not one.startswith("*")]
    assert list(signature.parameters)[: len(by_place)] == by_place
    # A call with every released argument binds, and so does one with only those that had no default.
    for given in (released, [one for one in released if not one.endswith("=")]):
        signature.bind(**dict.fromkeys(one.strip("*=") for one in given))


@pytest.mark.parametrize("path", ["epanet.read_network", "network_tables.place_valves", "files.write_files"])
def test_a_documented_import_path_still_works(path):
    module, name = path.split(".")
    assert getattr(importlib.import_module(f"dijkfilter.datasets.{module}"), name).__name__ == name


def stored(name):
    return yaml.safe_load((RELEASED / name).read_text(encoding="utf-8"))


def holds_all_of(opened, content):
    """Whether every value in the file is there. A later release may add keys."""
    if isinstance(content, dict):
        return all(holds_all_of(opened[key], value) for key, value in content.items())
    if isinstance(content, str) and isinstance(opened, tuple):  # one name stands for a list of one
        return opened == (content,)
    if isinstance(content, list):
        return len(opened) == len(content) and all(map(holds_all_of, opened, content))
    return opened == content


def test_a_rule_file_opens_whole(tmp_path):
    save_rules(load_rules(RELEASED / "rules.yaml"), tmp_path / "again.yaml")
    assert holds_all_of(yaml.safe_load((tmp_path / "again.yaml").read_text(encoding="utf-8")), stored("rules.yaml"))


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("advice.yaml", load_advice),
        ("leak_rates.yaml", read_leak_rates),
        ("population.yaml", read_population),
    ],
)
def test_a_stored_file_opens_whole(name, read):
    assert holds_all_of(read(RELEASED / name).model_dump(by_alias=True), stored(name))


def test_a_plan_opens_whole():
    plan = stored("plan.yaml")
    assert plan["groups"][5]["replace_with"] == "PE"
    plan["groups"][5]["replace_with"] = [{"group": "PE"}]  # what that name is short for
    assert holds_all_of(read_plan(RELEASED / "plan.yaml").model_dump(by_alias=True), plan)


def test_valve_settings_open_whole():
    assert holds_all_of(asdict(read_size_inputs(RELEASED / "size.yaml")), stored("size.yaml"))


def test_a_profile_opens():
    [profile] = read_profiles([RELEASED / "profile.yaml"])
    assert list(profile.landmarks.model_dump().values()) == pytest.approx([-14, 6, 17, 29, 33])
    assert (profile.norm.norm_years, profile.seepage.river_level_m) == (10_000, 8.2)


def test_a_case_set_opens_whole_and_screens():
    cases, as_stored = load_cases(RELEASED / "cases.parquet").cases, pd.read_parquet(RELEASED / "cases.parquet")
    pd.testing.assert_frame_equal(cases.reset_index(drop=True), as_stored)
    total = dijkfilter.validate(RELEASED / "cases.parquet", RELEASED / "rules.yaml").total
    assert (total.unsafe_cases, total.safe_cases, total.profiles) == (2424, 2538, 7)
