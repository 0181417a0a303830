import json
import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from dijkfilter.decision import screen

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

# Its outer toe lies at -15 m and its inner toe at 7 + 15 = 22 m.
DIKE = {"norm_years": 30000, "crest_width_m": 7, "cover_layer_m": 8, "berm_width_m": 0, "core": "clay"}
DIKE |= {"dike_height_m": 5, "inner_slope": 3, "outer_slope": 3}
PIPE = {"medium": "gas", "material": "pe", "diameter_mm": 125, "pressure_bar": 0.1, "position": 4} | DIKE
WIDE_CREST = "{if: pdd <= 0.02, then: {if: crest_width_m >= 6.5, then: FV, else: VB}, else: VB}"


@pytest.fixture(scope="module")
def judge(rules_with):
    return lambda rule="FV", **changes: screen(pd.DataFrame([PIPE | changes]), rules=rules_with(rule))[0]


def test_the_reports_examples_have_its_pdd_and_rate(judge):
    """Deltares 11205513-002 (2020): 1.1 × 0.125² and 2.5 × 0.18², with the rates that it gives."""
    gas = judge(WIDE_CREST)
    assert (gas.verdict, gas.reason, gas.tree) == ("FV", "tree", "G")
    assert gas.features == {"pdd": 0.0171875, "leak_rate_per_m_year": 5e-5, "crest_width_m": 7}
    assert gas.path[1].text.en == "Crest width: 7 m, which is at least 6.5 m."
    assert gas.path[1].text.nl == "Kruinbreedte: 7 m, dus minstens 6,5 m."
    water = judge(medium="water", material="ductile_iron", diameter_mm=180, pressure_bar=2.5, position=7)
    assert water.features == {"pdd": 0.081, "leak_rate_per_m_year": 1e-5}


REFUSED = {
    "out_of_scope": [{"diameter_mm": 500}, {"pressure_bar": 10.01}, {"medium": "oil"}],
    "missing_input": [{"medium": ""}, {"diameter_mm": math.nan}, {"pressure_bar": "n/a"}, {"position": None}],
    "outside_training": [
        *({"diameter_mm": 499}, {"pressure_bar": 10}, {"depth_m": 1.6}, {"depth_m": 0.5}, {"crest_width_m": 2.9}),
        *({"cover_layer_m": 12.1}, {"norm_years": 300_000}, {"inner_slope": 0.33}),
        *({"offset_m": 1}, {"offset_m": 0}, {"offset_m": -0.04}),  # hardly any crest before the pipe
    ],
    "invalid_input": [
        *({"diameter_mm": 0.125}, {"diameter_mm": "125x7.4"}, {"pressure_bar": True}, {"inner_slope": "3:1"}),
        *({"norm_years": 0.1}, {"norm_years": 30}, {"norm_years": None, "trajectory": "jan-38"}),
        *({"position": place} for place in (0, 10, -9, 4.5, "8-9", "middle", 5, 6)),
        *({"position": None, "offset_m": no_data} for no_data in (999, -999, -9999, 1e300)),
        *({"core": "peat"}, {"position": 9, "offset_m": 30}, {"berm_width_m": 5, "berm_height_m": 5}),
        *({"outer_toe_m": 15}, {"inner_toe_m": 15}, {"diepteligging": 3}, {"pipe_depth": 300}, {"leak_rate": 0.1}),
    ],
}


@pytest.mark.parametrize(("reason", "changes"), [(key, one) for key, many in REFUSED.items() for one in many], ids=str)
def test_a_doubtful_pipe_is_not_cleared_even_by_a_tree_that_clears_all(judge, reason, changes):
    pipe = judge(**changes)
    assert (pipe.verdict, pipe.reason, pipe.tree) == ("VB", reason, None)
    assert pipe.explanation


def test_no_impossible_size_is_cleared(rules_with):
    signed = ("offset_m", "outer_toe_m", "pipe_level_m_nap", "z_lowest_m")
    sizes = [name for name, it in NUMBER_COLUMNS.items() if it.decides and name not in (*signed, "entry_distance_m")]
    rows = [PIPE | {name: value} for name in sizes for value in (-1, math.inf, -math.inf, 1e300, "inf", "#REF!")]
    may_be_zero = ("berm", "toe_distance", "z_fall", "foreland_cover", "ditch")
    rows += [PIPE | {name: 0} for name in sizes if not name.startswith(may_be_zero)]
    rows += [PIPE | {"entry_distance_m": value} for value in (-1, 1e300, "#REF!")]
    verdicts = screen(pd.DataFrame([PIPE, *rows]), rules=rules_with()).verdicts
    assert verdicts["verdict"].tolist() == ["FV"] + ["VB"] * len(rows)
    assert set(verdicts["reason"][1:]) == {"invalid_input"}


def test_a_blank_follows_both_branches_and_names_what_to_look_up(judge):
    pipe = judge(WIDE_CREST, crest_width_m=None, cover_layer_m=None)
    assert (pipe.verdict, pipe.reason) == ("VB", "missing_input")
    assert "crest_width_m" in pipe.look_up
    assert "cover_layer_m" not in pipe.look_up
    assert pipe.path[-1].in_doubt


def test_a_blank_that_cannot_matter_is_cleared_and_named(judge):
    pipe = judge(WIDE_CREST, cover_layer_m=None)
    assert pipe.verdict == "FV"
    assert any("Not given: cover layer" in text.en for text in pipe.assumptions)


def test_a_pipe_within_the_crest_has_the_crest_up_to_the_pipe(judge):
    assert [judge(WIDE_CREST, offset_m=offset).verdict for offset in (6.4, 6.5, 12)] == ["VB", "FV", "FV"]


def test_clearances_follow_from_the_shape(judge):
    """By construction: the crater is 1.6 × 0.125 + 1.25 deep, and zone 1 ends 3 + 2 × 5 m from the crest line."""

    def answer(question, offset_m):
        return judge(f"{{if: {question} > 0, then: FV, else: VB}}", position=None, offset_m=offset_m).features[question]

    reach = answer("crater_reach_m", 30)
    assert reach == pytest.approx(1.3 + 0.125 / 2, abs=0.05)  # the radius of the report's table
    assert answer("cover_left_m", 30) == pytest.approx(8 - 1.45)
    assert answer("toe_clearance_m", 30) == pytest.approx(8 - reach)
    assert answer("toe_clearance_m", -19) == pytest.approx(4 - reach)
    assert answer("zone_clearance_m", 30) == pytest.approx(30 - 13 - reach)
    assert answer("zone_clearance_m", 13) == pytest.approx(13 - (3 + 2 * 2) - 1.5 * 1.45 - reach)  # zone 2
    assert answer("zone_clearance_m", 6) == pytest.approx(6 - (3 + 1.5 * 1.45) - reach)


def test_a_position_without_a_tree_is_not_cleared(rules_with):
    rules = rules_with()
    rules.trees["G"] = rules.trees["G"].model_copy(update={"positions": rules.trees["G"].positions[-1:]})
    near_or_far = PIPE | {"position": None, "offset_m": 50, "dike_height_m": None}
    screening = screen(pd.DataFrame([PIPE, near_or_far, PIPE | {"medium": "water"}]), rules=rules)
    assert screening.verdicts["reason"].tolist() == ["outside_training", "outside_training", "tree"]
    assert screening[-1].verdict == "FV"


def test_rules_without_a_depth_range_hold_for_the_usual_depth_alone(rules_with):
    rules = rules_with()
    del rules.ranges["gas"]["depth_m"]
    pipes = pd.DataFrame([PIPE | {"depth_m": depth} for depth in (None, 1.25, 3)])
    assert screen(pipes, rules=rules).verdicts["verdict"].tolist() == ["FV", "FV", "VB"]


@pytest.mark.parametrize(
    ("changes", "simple", "annex_e"),
    [
        ({"diameter_mm": 199, "pressure_bar": 0.9}, "passes", None),
        ({"diameter_mm": 200, "year_laid": 1971}, "fails", "fails"),
        ({"pressure_bar": 1, "material": "steel", "year_laid": 1971}, "fails", "passes"),
        ({"medium": "water", "pressure_bar": 4, "diameter_mm": 228, "year_laid": 1972}, "passes", None),
        ({"medium": "water", "pressure_bar": 4, "diameter_mm": 229}, "fails", None),
        ({"pressure_bar": None}, None, None),
    ],
)
def test_nen_3651(judge, changes, simple, annex_e):
    """At 4 bar, h³·D⁵ = 40 gives D = (40 / 40³)^(1/5) = 0.2287 m."""
    pipe = judge(**changes)
    assert (pipe.nen_3651, pipe.nen_3651_annex_e) == (simple, annex_e)


CELLS = st.none() | st.floats() | st.integers(-2, 30) | st.text(max_size=3) | st.sampled_from(["{x}", "water", "1,5"])


@settings(max_examples=60)
@given(st.lists(st.dictionaries(st.sampled_from(sorted({*COLUMN_LABELS} - {"id"})), CELLS, max_size=3), min_size=1))
def test_every_row_gets_an_account_whatever_its_cells(rules_with, changes):
    ids = [f"p{number}" for number in range(len(changes))]
    pipes = pd.DataFrame([PIPE | one for one in changes], index=[0] * len(ids)).assign(id=ids)
    screening = screen(pipes, rules=rules_with("{if: zone_clearance_m > 0, then: FV, else: VB}"))
    account = json.loads(json.dumps(screening.as_dict("nl"), allow_nan=False))
    assert [pipe["id"] for pipe in account["pipes"]] == ids
    assert sum(group["pipes"] for group in account["summary"]) == len(ids)
    assert all(
        pipe["explanation"] and (pipe["verdict"] == "VB" or pipe["reason"] == "tree") for pipe in account["pipes"]
    )
