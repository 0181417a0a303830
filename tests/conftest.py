import textwrap

import pytest
from hypothesis import HealthCheck, settings
from typer.testing import CliRunner

from dijkfilter.cli import app

settings.register_profile(
    "repeatable", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("repeatable")

RANGES = """{
    diameter_mm: {min: 25, max: 450}, pressure_bar: {min: 0.03, max: 8}, depth_m: {min: 0.6, max: 1.5},
    norm_years: {min: 300, max: 100000}, crest_width_m: {min: 3, max: 16}, cover_layer_m: {min: 0.5, max: 12},
    berm_width_m: {min: 0, max: 30}, berm_height_m: {min: 0.5, max: 3}, dike_height_m: {min: 2, max: 8},
    inner_slope: {min: 2, max: 6}, outer_slope: {min: 2, max: 6}, sand_core: {min: 0, max: 1},
    wave_height_m: {min: 0.2, max: 0.7}, decimation_height_m: {min: 0.3, max: 0.8}}"""


@pytest.fixture(scope="session")
def rule_text():
    """The text of a rule file that applies one rule to every medium and position."""

    def make(rule="FV"):
        return textwrap.dedent("""\
            format_version: 1
            name: test
            settings: {}
            trees:
              G: {medium: gas, positions: [1, 2, 3, 4, 5, 6, 7, 8, 9], rule: RULE}
              W: {medium: water, positions: [1, 2, 3, 4, 5, 6, 7, 8, 9], rule: RULE}
            ranges:
              gas: RANGES
              water: RANGES
            """).replace("RULE", rule).replace("RANGES", RANGES)  # fmt: skip

    return make


@pytest.fixture(scope="session")
def rules_with(rule_text):
    """Those rules, loaded. The default clears every pipe that reaches a tree, so any VB comes from a check."""
    from dijkfilter.datasets.core.yaml_files import parse_yaml
    from dijkfilter.rules import RuleSet

    return lambda rule="FV": parse_yaml(rule_text(rule), RuleSet, "test.yaml")


@pytest.fixture
def run():
    """Run a command in this process. A traceback fails the test."""
    return lambda *words: CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)


@pytest.fixture(scope="session", autouse=True)
def own_app_folder(tmp_path_factory):
    """Unfinished runs are kept in the user's folder for the program, which no test may touch."""
    folder = tmp_path_factory.mktemp("app")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("typer.get_app_dir", lambda *_, **__: str(folder))
        yield
