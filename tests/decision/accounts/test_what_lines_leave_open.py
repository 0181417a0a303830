"""Made-up pipe lines along a dike whose river side is not known, and what a KLIC delivery leaves blank."""

import io

import pandas as pd
import pytest
import shapely

from dijkfilter.decision import screen
from dijkfilter.reports.document.sheets import as_csv
from dijkfilter.reports.screening.table import verdict_columns

DIKE = {"dike": "A", "norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 5, "berm_width_m": 0}
DIKE |= {"dike_height_m": 5, "inner_slope": 3, "outer_slope": 3, "core": "clay"}
GAS = {"medium": "gas", "material": "pe", "diameter_mm": 110}


@pytest.fixture
def either_side(rules_with):
    """On the river's side, this pipe lies in foreland that the dike counts on, and whose cover is blank."""
    dikes = pd.DataFrame([DIKE | {"entry_distance_m": 100, "geometry": shapely.LineString([(0, 0), (1000, 0)])}])
    pipes = pd.DataFrame([GAS | {"pressure_bar": 1, "geometry": shapely.LineString([(100, 60), (200, 60)])}])
    return screen(pipes, dikes, rules=rules_with())


def test_the_next_step_is_to_give_the_river_side(either_side):
    assert "which side" in either_side[0].next_step.en


def test_the_row_of_a_vb_stretch_is_not_cleared_at_its_one_offset(either_side, rules_with):
    rows = pd.read_csv(io.BytesIO(as_csv(verdict_columns(either_side, "en"))))
    dikes = pd.DataFrame([DIKE | {"entry_distance_m": 100, "foreland_cover_m": 6}])
    assert screen(rows.drop(columns="held_back"), dikes, rules=rules_with())[0].verdict == "FV"
    again = screen(rows, dikes, rules=rules_with())[0]
    assert (again.verdict, "original lines" in again.explanation[0].en) == ("VB", True)


def test_an_assumed_high_pressure_is_asked_for_and_a_given_one_is_too_large(rules_with):
    rows = [GAS | DIKE | {"offset_m": 60, "theme": "gasHogeDruk", "pressure_bar": bar} for bar in (None, 16)]
    assumed, given = screen(pd.DataFrame(rows), rules=rules_with())
    assert (assumed.reason, given.reason) == ("out_of_scope", "out_of_scope")
    assert ("operator" in assumed.next_step.en, "NEN 3651" in given.next_step.en) == (True, True)
