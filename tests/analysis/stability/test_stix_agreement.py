"""Real D-Stability files. Expected values: the factors that D-Stability stored in them, listed in expected.csv."""

import csv
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

from dijkfilter.analysis.stability.calculations import recalculate
from dijkfilter.datasets.stix import SearchAreas, read_stix

FOLDER = Path(__file__).parents[4] / "shared" / "data" / "stix"
LISTING = FOLDER / "expected.csv"
ROWS = list(csv.DictReader(LISTING.read_text(encoding="utf-8").splitlines())) if LISTING.exists() else []
MUST_MATCH = [row for row in ROWS if row["must_match"] == "True"]
REAL_DIKES = [row for row in MUST_MATCH if row["file"].startswith("vr_")]
WEAKER_HIGHER_UP = "vr_RW014.stix"  # see docs/method/engine.md
SCENARIOS = sorted((FOLDER.parent / "dikes" / "38-1" / "scenarios").glob("*.stix"))

pytestmark = pytest.mark.skipif(not ROWS, reason="other people's D-Stability files are not part of the project")


def each(rows):
    return pytest.mark.parametrize("row", rows, ids=[f"{row['file']}:{row['calculation']}" for row in rows])


@cache
def calculations(file):
    return {one.name: one for one in read_stix(FOLDER / file)}


def calculation(row):
    return calculations(row["file"])[row["calculation"]]


@cache
def found(one, surface):
    return recalculate(one, surface=surface)


def mirrored(one):
    def flip(bounds):
        return -bounds[1], -bounds[0]

    search = one.search and SearchAreas(
        tuple((flip(x), z) for x, z in one.search.centres),
        tuple(map(flip, one.search.zones)),
        one.search.common.mirrored(),
    )
    section = one.partial_section.mirrored()
    return replace(one, partial_section=section, stored_surface=one.stored_surface.mirrored(), search=search)


@each(MUST_MATCH)
def test_the_stored_surface_gives_the_stored_factor(row):
    one, expected = calculation(row), float(row["factor_of_safety"])
    assert one.stored_factor == pytest.approx(expected, rel=1e-9)
    assert found(one, "stored").factor == pytest.approx(expected, rel=0.01)


@each([row for row in REAL_DIKES if row["file"] != WEAKER_HIGHER_UP])
def test_the_search_lands_near_the_stored_factor(row):
    result = found(calculation(row), "search")
    went_beyond = any("beyond" in warning.en for warning in result.warnings)
    assert (-0.1 if went_beyond else -0.05) <= result.factor / float(row["factor_of_safety"]) - 1 <= 0.02


def disagreeing(name, number=-1):
    return [one for one in read_stix(FOLDER / "disagreeing" / f"{name}.stix") if one.stored_factor][number]


def test_a_surface_that_only_just_leaves_the_ground_at_a_corner_ends_there():
    one = disagreeing("exit_at_a_corner", 2)
    slip = found(one, "stored").slip
    assert (slip.factor, slip.exit_x) == pytest.approx((one.stored_factor, 73.06), rel=0.01)


def test_a_cover_that_lifts_has_no_yield_stress_to_spare():
    one = disagreeing("low_factor_b")
    assert found(one, "stored").factor == pytest.approx(one.stored_factor, rel=0.01)


@pytest.mark.parametrize(
    ("name", "number"), [("search_too_high", -1), ("search_leaves_its_areas", -1), ("exit_at_a_corner", 2)]
)
def test_a_search_goes_on_beyond_its_areas_without_seeing_the_stored_surface(name, number):
    one = disagreeing(name, number)
    result = recalculate(replace(one, stored_surface=None))
    assert result.factor <= 1.02 * one.stored_factor
    assert "went on beyond" in result.warnings[0].en


def test_a_weaker_stored_surface_counts():
    [path] = [path for path in SCENARIOS if path.name.startswith("RW216") and path.stem.endswith("1D9b")]
    one = read_stix(path)[-1]
    result = recalculate(one)
    assert result.factor == pytest.approx(one.stored_factor, rel=0.01)
    assert "the stored surface is weaker" in result.warnings[0].en


def test_no_stored_surface_of_the_scenarios_is_over_1_percent_above():
    calculations = [one for path in SCENARIOS for one in read_stix(path) if one.stored_factor]
    assert len(calculations) >= len(SCENARIOS) > 80
    assert max(recalculate(one, surface="stored").factor / one.stored_factor for one in calculations) <= 1.01


def test_a_factor_that_stays_too_high_gets_a_warning():
    assert "over 1% above D-Stability's 0.52" in found(disagreeing("low_factor_a"), "stored").warnings[0].en


def test_a_far_lower_factor_comes_from_another_layer():
    """With the bar held under that layer, which ends at -1 m, the search is back near the stored factor."""
    one = calculations(WEAKER_HIGHER_UP)["stage_1"]
    slip, limits = found(one, "search").slip, one.search.common
    assert slip.factor < 0.95 * one.stored_factor
    assert limits.tangent_z[0] < one.stored_surface.tangent_z < -1 < slip.surface.tangent_z < limits.tangent_z[1]
    deep = replace(one.search, common=replace(limits, tangent_z=(limits.tangent_z[0], -1.01)))
    assert -0.05 <= recalculate(replace(one, search=deep)).factor / one.stored_factor - 1 <= 0.02


@each(REAL_DIKES)
@pytest.mark.parametrize("surface", ["stored", "search"])
def test_a_mirror_image_gives_the_same_factor(row, surface):
    """Expected: symmetry."""
    one = calculation(row)
    slip, turned = found(one, surface).slip, recalculate(mirrored(one), surface=surface).slip
    assert turned.factor == pytest.approx(slip.factor, rel=1e-9)
    assert turned.exit_x == pytest.approx(-slip.exit_x)


@each([row for row in ROWS if "LineLoads" in row["features"] or "WaterMesh" in row["features"]])
def test_what_is_not_modelled_gets_a_warning_and_no_factor(row):
    """Expected: the `features` column. The file's nails and trees stand in a stage that is not analysed."""
    result = found(calculation(row), "stored")
    said = " ".join(warning.en for warning in result.warnings)
    assert result.factor is None and ("line loads" if "LineLoads" in row["features"] else "water mesh") in said
