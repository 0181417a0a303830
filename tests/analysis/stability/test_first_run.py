"""The first run after installing, and corners of the compiled code."""

import numpy as np
import pytest

from dijkfilter.analysis.ground.soils import SOILS
from dijkfilter.analysis.stability import build_columns, compiled, evaluate_surface, first_run
from dijkfilter.analysis.stability.cells import YIELD, YIELD_SLOPE, cell_at
from dijkfilter.datasets.dikes.cross_section import Layer, ReferenceLine, Section, SlipSurface, Stage


def test_compiling_is_announced_only_when_it_is_still_to_do(monkeypatch, run):
    first_run.compile_engine()
    first_run.compile_engine(announce=lambda: pytest.fail("the engine is compiled already"))
    monkeypatch.setattr(first_run, "is_ready", lambda _: False)
    assert "only once" in run("stability", "absent.stix").stderr


def test_a_function_compiles_where_no_cache_can_be_written():
    nowhere = {}
    exec("def twice(x): return 2 * x", nowhere)  # numba finds no folder for it, as under a read-only home
    assert compiled.compiled(nowhere["twice"])(2) == 4


def test_the_yield_stress_follows_the_effective_stress_to_zero():
    """By hand: peat of 10.5 kN/m³ with 0.69 kPa a metre, whose last metre takes a head of 2 m above the ground."""
    box = np.array([(0, 0), (10, 0), (10, -5), (0, -5)], float)
    flat = [np.array([(0.0, z)]) for z in (0, -4, -5, 2)]
    stage = Stage((Layer(box, SOILS["peat"]),), flat[0], (ReferenceLine(flat[1]), ReferenceLine(flat[2], flat[3])))
    table = build_columns(Section((stage,))).table
    for z, expected in ((-4.1, 0.69 * 4.1 - 9.81 * 0.2), (-4.5, 0)):
        cell = table.cells[5, cell_at(table.cells, table.counts, 5, z)]
        assert cell[YIELD] + cell[YIELD_SLOPE] * z == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("depth_m", [1e-5, 1e-2, 0.1])
def test_a_sliver_far_from_its_centre_is_an_infinite_slope_and_does_not_slide_uphill(depth_m):
    """Expected: F = t·(1 + tan²β) / tan β − t·tan β = t / tan β, which is 1 for t = sin 30° on a slope of 1:2."""
    section = Section((Stage((Layer(np.array([(0, 10), (20, 0), (20, -5), (0, -5)], float), SOILS["sand"]),)),))
    normal = np.array([1, 2]) / 5**0.5
    circle = SlipSurface.circle(*(np.array([10, 5]) + normal * (20 - depth_m)), 20)
    if depth_m > 0.05:  # a column is 0.1 m wide, so a thinner one has no weight to go by
        assert evaluate_surface(build_columns(section), "bishop", circle).factor == pytest.approx(1, rel=0.02)
    assert evaluate_surface(build_columns(section.mirrored()), "bishop", circle.mirrored()).factor == np.inf
