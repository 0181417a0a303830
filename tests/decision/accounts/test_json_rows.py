"""The JSON that is built by columns, against each pipe's own account."""

import json

import numpy as np
import pandas as pd
import pytest
import shapely

from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.datasets.core.text import json_text
from dijkfilter.decision import Siting, analyse_vb, screen
from dijkfilter.decision.accounts import json_rows
from dijkfilter.decision.follow_up import remedy_search, work_order
from dijkfilter.decision.trees.judge import MovablePipes, is_fv


def assert_same(screening):
    for language in ("en", "nl"):
        by_pipe = json.loads(json_text(screening.as_dict(language)["pipes"]))
        for by_columns, expected in zip(screening.json_rows(language), by_pipe, strict=True):
            assert by_columns.isascii()
            assert json.loads(by_columns) == expected


@pytest.fixture(scope="module")
def untidy():
    """The example with blanks, faults and awkward text."""
    pipes, dikes = pd.read_csv(EXAMPLE / "pipes.csv").astype(object), pd.read_csv(EXAMPLE / "dikes.csv")
    cells = [("diameter_mm", "wide"), ("diameter_mm", '"5%s{}'), ("id", 'é"\\%s'), ("material", None), ("medium", None)]
    cells += [("depth_m", 2.2), ("section_connections", 260), ("leak_rate_per_m_year", 0.004), ("dike", "nowhere")]
    pipes = pipes.assign(depth_m=None, section_connections=None, leak_rate_per_m_year=None)
    for first, (name, cell) in enumerate(cells):
        pipes.loc[first::41, name] = cell
    for first, name in enumerate(["cover_layer_m", "core", "dike_height_m", "crest_width_m"]):
        dikes.loc[first::9, name] = None
    return pipes, dikes


def test_a_table_in_several_parts(untidy, monkeypatch):
    monkeypatch.setattr(json_rows, "ROWS_AT_ONCE", 170)
    assert_same(screen(*untidy))


def test_lines_on_a_map():
    lines = [shapely.LineString(points) for points in ([(100, -9), (150, -70)], [(300, -30), (300, 30)])]
    pipes = pd.DataFrame({"medium": "gas", "diameter_mm": 110, "pressure_bar": 4, "geometry": [*lines, None]})
    dikes = pd.read_csv(EXAMPLE / "dikes.csv")[:1].assign(geometry=[shapely.LineString([(0, 0), (1000, 0)])])
    found = screen(pipes, dikes, siting=Siting("left", "outer_crest"))
    assert len(found) > len(found.by_pipe()) == 3
    assert_same(found)


def test_after_the_possible_subsoils(rules_with):
    pipe = {"medium": "water", "material": "pe", "diameter_mm": 100, "pressure_bar": 4, "norm_years": 10_000}
    pipe |= {"crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0, "dike_height_m": 5, "inner_slope": 3}
    found = screen(pd.DataFrame(pipe | {"offset_m": [140, 4, -140]}), rules=rules_with("VB"))
    analyse_vb(found, subsoils=1, workers=1)
    assert found.cleared_by.tolist() == ["subsoils", None, "subsoils"]
    assert_same(found)


def test_the_trials_that_are_skipped_change_no_remedy(untidy, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(remedy_search, "_TRIALS_AT_ONCE", 1000)  # so that early results spare later trials
        sparing = [pipe.suggestions for pipe in screen(*untidy)]
    monkeypatch.setattr(work_order, "futile_columns", lambda *_: {})
    assert sparing == [pipe.suggestions for pipe in screen(*untidy)]
    assert {one.kind for remedies in sparing for one in remedies} >= {"look_up", "pressure", "diameter", "move"}


def test_a_moved_pipe_gets_the_verdict_of_a_whole_screening(untidy):
    found = screen(*untidy)
    rows = np.flatnonzero(~found.table.notes.rows("invalid_input"))
    pipes = work_order.typed_pipes(found.table, rows).assign(meets_norm=np.where(rows % 13, "", "no"))
    tried = np.repeat(np.arange(len(pipes)), 20)
    offset_m = np.where(tried % 17, np.random.default_rng(0).uniform(-90, 130, len(tried)), 1000)
    expected = is_fv(pipes.iloc[tried].assign(offset_m=offset_m, position=None), None, basis=found.basis)
    assert 0.1 < expected.mean() < 0.9
    assert MovablePipes(pipes, found.basis).is_fv_at(tried, offset_m).tolist() == expected.tolist()
