"""Bishop's method against pyslope and xslope: one slope of three level layers, 50 slices, one core, process time.

pip install -e ".[benchmarks]"
python benchmarks/peers.py
"""

import contextlib
import io
import math
import tempfile
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import psutil
import pyslope
from xslope import fileio
from xslope.search import circular_search

from dijkfilter.analysis.stability import Slip, build_columns, find_weakest
from dijkfilter.analysis.stability.equilibrium import NO_SLIP, Scheme, safety_factors
from dijkfilter.analysis.stability.slices import workspace
from dijkfilter.analysis.stability.slips import SEARCH_SLICES, evaluate_surface
from dijkfilter.datasets.dikes.cross_section import Layer, MohrCoulomb, SearchLimits, Section, SlipSurface, Soil, Stage

Result = TypeVar("Result")

HEIGHT_M, RUN_M = 6.0, 12.0
# Weight in kN/m³, friction angle, cohesion in kPa, and the depth of the layer's base under the crest.
SOILS = ((19.0, 30.0, 5.0, 3.0), (17.0, 22.0, 6.0, 8.0), (20.0, 33.0, 2.0, 18.0))
CIRCLES = 2000


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    """The least process time of three runs, or of as many as fill a second. The first may compile."""
    seconds: list[float] = []
    while True:
        started = time.process_time()
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            result = work()
        seconds.append(time.process_time() - started)
        if len(seconds) >= 3 and sum(seconds) >= 1:
            return min(seconds), result


def pyslope_model() -> Any:
    peer: Any = pyslope  # its annotations ask for integers where it takes floats and None
    slope = peer.Slope(height=HEIGHT_M, angle=None, length=RUN_M)
    slope.set_materials(*(peer.Material(*soil) for soil in SOILS))
    slope.update_analysis_options(slices=SEARCH_SLICES, iterations=CIRCLES)
    return slope


def layer_tops(slope: Any) -> list[np.ndarray]:
    """In pyslope's coordinates. The last line is the base of the model."""
    (crest_x, crest_z), (toe_x, toe_z) = slope.get_top_coordinates(), slope.get_bottom_coordinates()
    tops = []
    for z in (crest_z, *(crest_z - soil[3] for soil in SOILS)):
        falling = [(crest_x + (crest_z - z) * RUN_M / HEIGHT_M, z), (toe_x, toe_z)] if z > toe_z else []
        tops.append(np.array([(0, z), *falling, (crest_x + toe_x, min(z, toe_z))], float))
    return tops


def our_section(tops: list[np.ndarray]) -> Section:
    layers = []
    for top, base, (weight, friction, cohesion, _) in zip(tops, tops[1:], SOILS, strict=False):
        # The peers use the textbook's Mohr-Coulomb.
        law = MohrCoulomb(cohesion_kpa=cohesion, friction_deg=friction, dilatancy_deg=friction, allows_tension=True)
        soil = Soil(name="", weight_above_kn_m3=weight, weight_below_kn_m3=weight, above=law, below=law)
        layers.append(Layer(np.vstack([top, base[::-1]]), soil))
    return Section((Stage(tuple(layers)),))


def xslope_model(tops: list[np.ndarray]) -> Any:
    """Through xslope's own workbook, which fills in its defaults. It starts from one circle over mid-slope."""
    (crest_x, _), (toe_x, toe_z) = tops[0][1:3].tolist()
    centre_z, lowest_z = toe_z + 2 * HEIGHT_M, toe_z - 1
    lines = [np.vstack([tops[0][:2], tops[1][1]]), tops[1], tops[2]]  # the top layer ends on the slope
    model = {
        **{"gamma_water": 9.81, "tcrack_depth": 0, "tcrack_water": 0, "k_seismic": 0, "max_depth": tops[-1][0, 1]},
        "profile_lines": [{"coords": line.tolist(), "mat_id": number} for number, line in enumerate(lines)],
        "materials": [
            {"name": f"soil {depth}", "gamma": weight, "option": "mc", "c": cohesion, "phi": friction, "u": "none"}
            for weight, friction, cohesion, depth in SOILS
        ],
        "circles": [{"Xo": (crest_x + toe_x) / 2, "Yo": centre_z, "Depth": lowest_z, "R": centre_z - lowest_z}],
    }
    with tempfile.TemporaryDirectory() as folder:
        return fileio.load_slope_data(fileio.save_slope_data_to_xlsx(model, str(Path(folder) / "slope.xlsx")))


def compare_circles(slope: Any, section: Section) -> None:
    """Both evaluate pyslope's own circles with the ends already known, each in a loop such as its search runs."""
    slope.analyse_slope()
    found, columns = slope._search, build_columns(section)
    circles = [(one["c_x"], one["c_y"], one["radius"], one["l_c"], one["r_c"]) for one in found]
    slips = np.array([(left[0], x, r, x, r, z - r, right[0]) for x, z, r, left, right in circles], float)
    scheme, work = Scheme(bishop=True, slices=SEARCH_SLICES), workspace(columns.table, SEARCH_SLICES)
    theirs_s, theirs = timed(lambda: [slope._analyse_circular_failure_bishop(*circle) for circle in circles])
    ours_s, ours = timed(lambda: safety_factors(columns.table, slips, scheme, work))
    gaps = [abs(our / their - 1) for our, their in zip(ours, theirs, strict=True) if their and our < NO_SLIP]
    print(f"{len(circles)} circles, {len(gaps)} with a factor from both; median difference {np.median(gaps):.2%}")
    print(f"  pyslope {version('pyslope')}: {len(circles) / theirs_s:,.0f} circles a second")
    print(f"  dijkfilter: {len(circles) / ours_s:,.0f} circles a second, {theirs_s / ours_s:.0f} times as many")


def compare_searches(model: Any, section: Section) -> None:
    """Our time includes turning the section into columns."""

    def search() -> Slip:
        return find_weakest(build_columns(section), "bishop", SearchLimits())

    theirs_s, (found, *_) = timed(lambda: circular_search(model, "bishop", num_slices=SEARCH_SLICES))
    ours_s, ours = timed(search)
    best = found[0]
    circle = SlipSurface.circle(best["Xo"], best["Yo"], best["Yo"] - best["Depth"])
    on_theirs = evaluate_surface(build_columns(section), "bishop", circle).factor
    same = "the same" if math.isclose(ours.factor, best["FS"], rel_tol=0.005) else "NOT the same"
    print(f"the weakest circle: {same} minimum, within 0.5%")
    print(f"  xslope {version('xslope')}: {best['FS']:.4f} in {theirs_s:.2f} s; we get {on_theirs:.4f} on its circle")
    print(f"  dijkfilter: {ours.factor:.4f} in {1000 * ours_s:.1f} ms, {theirs_s / ours_s:.0f} times as fast")
    print(f"  our search tried {ours.surfaces_tried:,} circles")


def main() -> None:
    process = psutil.Process()
    if hasattr(process, "cpu_affinity"):  # macOS has none
        process.cpu_affinity(process.cpu_affinity()[:1])
    slope = pyslope_model()
    tops = layer_tops(slope)
    compare_circles(slope, our_section(tops))
    compare_searches(xslope_model(tops), our_section(tops))


if __name__ == "__main__":
    main()
