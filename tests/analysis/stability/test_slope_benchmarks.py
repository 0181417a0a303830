"""Textbook slopes. Expected values: `recomputed` in slope_benchmarks.json, an independent Bishop calculation."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from dijkfilter.analysis.ground.lines import higher_of, lower_of
from dijkfilter.analysis.stability import StabilityError, build_columns, evaluate_surface, find_weakest
from dijkfilter.datasets.dikes.cross_section import (
    Layer,
    MohrCoulomb,
    SearchLimits,
    Section,
    Shansep,
    SlipSurface,
    Soil,
    Stage,
    State,
    UniformLoad,
)

PROBLEMS = json.loads((Path(__file__).parents[2] / "reference" / "slope_benchmarks.json").read_text())
del PROBLEMS["_about"]


def soil(weight, strength):
    return Soil(name="soil", weight_above_kn_m3=weight, weight_below_kn_m3=weight, above=strength, below=strength)


def textbook_section(problem):
    """The section, turned so that it slides toward +x."""
    tops = [np.array(top, float) for top in problem["tops"]]
    tops = [lower_of(top, tops[0]) for top in tops]
    base = np.array([[tops[0][0, 0], 0.0], [tops[0][-1, 0], 0.0]])
    layers = []
    for top, below, (weight, friction, cohesion) in zip(tops, [*tops[1:], base], problem["soils"], strict=True):
        strength = MohrCoulomb(
            cohesion_kpa=cohesion, friction_deg=friction, dilatancy_deg=friction, allows_tension=True
        )
        layers.append(Layer(np.vstack([higher_of(top, below), below[::-1]]), soil(weight, strength)))
    phreatic = np.array(problem["piezo"], float) if "piezo" in problem else None
    section = Section((Stage(tuple(layers), phreatic, water_weight_kn_m3=problem.get("gw", 9.81)),))
    return section if "circle" in problem else section.mirrored()


@pytest.mark.parametrize("name", PROBLEMS)
def test_stated_circle(name):
    problem = PROBLEMS[name]
    x, z, radius = problem.get("circle") or problem["recomputed_circle"]
    circle = SlipSurface.circle(x if "circle" in problem else -x, z, radius)
    slip = evaluate_surface(build_columns(textbook_section(problem)), "bishop", circle)
    assert slip.factor == pytest.approx(problem["recomputed"], rel=0.01)


@pytest.mark.parametrize("name", [name for name in PROBLEMS if "recomputed_circle" in PROBLEMS[name]])
def test_search(name):
    slip = find_weakest(build_columns(textbook_section(PROBLEMS[name])), "bishop", SearchLimits(min_depth_m=1))
    assert slip.factor == pytest.approx(PROBLEMS[name]["recomputed"], rel=0.01)


def test_uplift_van_without_a_bar_is_bishop():
    columns = build_columns(textbook_section(PROBLEMS["Fredlund-Krahn piezo"]))
    circle = SlipSurface.circle(120, 90, 80)
    factors = [evaluate_surface(columns, method, circle).factor for method in ("bishop", "uplift_van")]
    assert factors[1] == pytest.approx(factors[0], rel=1e-4)


def loaded_ground(strength, state=None, weight=18.0):
    block = np.array([[-30, 0], [30, 0], [30, -20], [-30, -20]], float)
    return Stage((Layer(block, soil(weight, strength), state),), loads=(UniformLoad(-10, 0, 50.0, (1.0,)),))


def test_strip_load_on_undrained_clay():
    """Closed form (Fellenius): the weakest circle fails at a load of 5.52 c."""
    columns = build_columns(Section((loaded_ground(MohrCoulomb(cohesion_kpa=10, friction_deg=0)),)))
    slip = find_weakest(columns, "bishop", SearchLimits(entry_x=(-10, -5), min_depth_m=1), effort=3)
    assert slip.factor == pytest.approx(5.52 * 10 / 50, rel=0.005)


def test_shansep_keeps_the_yield_stress_of_the_first_stage():
    """Closed form: with m = 1, su = S·(γ·z + POP) where the later load stays under the POP. On a half circle
    F = R·S·(2γR² + πR·POP) / (q·R²/2)."""
    loaded = loaded_ground(Shansep(ratio=0.25, exponent=1), State("pop", 60))
    first = Stage(loaded.layers)
    slip = evaluate_surface(build_columns(Section((first, loaded.following()))), "bishop", SlipSurface.circle(0, 0, 10))
    assert slip.factor == pytest.approx(10 * 0.25 * (2 * 18 * 100 + math.pi * 10 * 60) / (50 * 100 / 2), rel=0.005)


def test_uplift_van_bar_by_hand():
    """Closed form: two quarter circles of radius 5 and a bar of 8 m in weightless clay, loaded on the active one."""
    stage = loaded_ground(MohrCoulomb(cohesion_kpa=10, friction_deg=0), weight=0.0)
    slip = evaluate_surface(build_columns(Section((stage,))), "uplift_van", SlipSurface(0, 0, 8, 0, -5))
    arm = 5 - 5 / 3
    assert slip.factor == pytest.approx(
        (2 * 5 * 10 * (math.pi / 2 * 5) / arm + 10 * 8) / (50 * 25 / 2 / arm), rel=0.005
    )


def test_a_search_with_no_room_fails_loudly():
    columns = build_columns(textbook_section(PROBLEMS["Fredlund-Krahn dry"]))
    with pytest.raises(StabilityError):
        find_weakest(columns, "bishop", SearchLimits(min_depth_m=500))
    with pytest.raises(StabilityError):
        evaluate_surface(columns, "bishop", SlipSurface.circle(100, 200, 10))
