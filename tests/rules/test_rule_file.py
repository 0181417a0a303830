import hashlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError, Position
from dijkfilter.rules import RuleSet, load_rules, save_rules
from dijkfilter.rules.questions import QUESTIONS
from dijkfilter.rules.storage import fingerprint

NUMBERS = st.floats(allow_nan=False, allow_infinity=False)
CONDITIONS = st.builds(
    "{} {} {!r}".format, st.sampled_from(list(QUESTIONS)), st.sampled_from(["<", "<=", ">", ">="]), NUMBERS
)
VERDICTS = st.sampled_from(["FV", "VB"])
LEAVES = VERDICTS | st.fixed_dictionaries({"verdict": VERDICTS, "cases": st.integers(0, 10**6), "worst_ratio": NUMBERS})
NODES = st.recursive(
    LEAVES, lambda node: st.fixed_dictionaries({"if": CONDITIONS, "then": node, "else": node}), max_leaves=6
)
NAMES = st.sampled_from(["no", "1e-5", "1:3", "010", "a: b", "dijk één"]) | st.text(st.characters(categories="LNP"))


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("rules") / "rules.yaml"


@settings(max_examples=50)
@given(NODES, NAMES)
def test_saved_rules_load_unchanged(rules_with, path, node, name):
    tree = {"about": name, "medium": "gas", "positions": [4, 5], "rule": node}
    rules = RuleSet.model_validate(dict(rules_with()) | {"name": name, "trees": {name: tree}})
    save_rules(rules, path)
    assert dict(load_rules(path)) == dict(rules)
    assert fingerprint(load_rules(path)) == ("rules.yaml", hashlib.sha256(path.read_bytes()).hexdigest())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format_version: 1", "format_version: 3", "format_version is 3"),
        ("pdd < 0.02", "pdd < 0,02", "line 5"),
        ("pdd < 0.02", "pdd = 0.02", "line 5.*must read like"),
        ("pdd < 0.02", "pdd < nan", "line 5.*must read like"),
        ("pdd < 0.02", "pdd < 1e999", "line 5.*finite"),
        ("pdd < 0.02", "crest_width < 5", "choose from: crest_width_m"),
        ("then: FV", "then: yes", "line 5.*'FV' or 'VB'"),
        ("then: FV", "then: VB, then: FV", "line 5.*then is given twice"),
        (", else: VB", "", "line 5.*else: is missing"),
        ("medium: water", "medium: gas", "G and W both cover position 1"),
        ("[1, 2,", "[0, 2,", "line 5.*positions"),
        ("min: 3, max: 16", "min: 16, max: 3", "min is more than max"),
        ("min: 3, max: 16", "min: 3, max: .inf", "finite"),
        ("min: 2, max: 6", "min: 2, max: 1:6", "inner_slope.max: must be a number"),
        ("max: 1.5", "max: 1,5", "depth_m"),
        ("depth_m", "depth", "choose from: depth_m"),
        ("settings: {}", "settings: {shaer: 0.1}", "line 3.*shaer: is not a known key"),
        ("settings: {}", "settings: &a {share: *a}", "aliases"),
        ("settings: {}", "settings: " + "[" * 100, "nested"),
        ("name: test", "name: !!python/name:os.sep", "line 2.*not valid YAML"),
        ("name: test", "name: !!bool maybe", "not valid YAML"),
    ],
)
def test_a_faulty_edit_is_named(rule_text, path, old, new, message):
    path.write_text(rule_text("{if: pdd < 0.02, then: FV, else: VB}").replace(old, new, 1))
    with pytest.raises(InputError, match=rf"rules\.yaml.*{message}"):
        load_rules(path)


@pytest.mark.parametrize("text", ["", "[]", "FV", "id,medium\np,gas"])
def test_another_kind_of_file_is_refused(path, text):
    path.write_text(text)
    with pytest.raises(InputError, match="format_version is missing"):
        load_rules(path)


@pytest.mark.parametrize(("typed", "meant"), [("016", 16), ("16e0", 16), ("1.6e+1", 16), ("'16'", 16)])
def test_numbers_are_decimal(rule_text, path, typed, meant):
    path.write_text(rule_text().replace("max: 16", f"max: {typed}"), encoding="utf-16")
    assert load_rules(path).ranges["gas"]["crest_width_m"].max == meant


def test_pasted_spaces_and_a_quoted_version_are_read(rule_text, rules_with, path):
    pasted = rule_text().replace("version: 1", "version:\xa0'1'").replace("\n  G:", "\n\xa0\xa0G:")
    path.write_text(pasted, encoding="utf-8")
    assert dict(load_rules(path)) == dict(rules_with())


def test_the_shipped_rules_cover_every_medium_and_position():
    covered = {(tree.medium, position) for tree in load_rules().trees.values() for position in tree.positions}
    assert covered == {(medium, position) for medium in ("water", "gas") for position in Position}
