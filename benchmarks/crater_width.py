"""The weighting for a crater's width on the outer slope, against a rigid block with shear on its two ends.

python benchmarks/crater_width.py [DIKES] [SEED]

The block turns on the crater's own weakest circle. Its factor moves one way as it widens, so it is weakest either as
wide as the crater, or endless, which is the dike without a crater. The ends are taken in the cratered section, where
they are smallest.
"""

import sys
from collections.abc import Iterator

import numpy as np
from fixed_dikes import POPULATION, analysed_dikes

from dijkfilter.analysis import crater
from dijkfilter.analysis.ground.lines import level
from dijkfilter.analysis.stability import Columns, Slip, build_columns
from dijkfilter.analysis.stability.cells import STRESS, WEIGHT, YIELD, YIELD_SLOPE, cell_at
from dijkfilter.datasets.dikes.cross_section import Shansep
from dijkfilter.training.cases.pipes import any_size

CRATERS_PER_DIKE = 6
STRIPS, POINTS_PER_STRIP = 120, 12


def end_shear_kpa(columns: Columns, column: int, x: float, z: float) -> float:
    """The strength of a vertical plane across the dike: undrained, or friction under the earth pressure at rest."""
    strength, stress_kpa, _ = columns.soil_at(x, z)
    if not isinstance(strength, Shansep):
        friction = np.radians(strength.friction_deg)
        return strength.cohesion_kpa + (1 - np.sin(friction)) * stress_kpa * np.tan(friction)
    cell = columns.table.cells[column, cell_at(columns.table.cells, columns.table.counts, column, z)]
    overconsolidation = max(1.0, (cell[YIELD] + cell[YIELD_SLOPE] * z) / max(stress_kpa, 1e-9))
    return strength.ratio * stress_kpa * overconsolidation**strength.exponent


def block_factor(columns: Columns, slip: Slip, width_m: float) -> float:
    """Of a block this wide. The slip slides toward +x, and no free water stands on it."""
    table, line = columns.table, slip.line()
    centre_x, centre_z = slip.surface.active_x, slip.surface.active_z
    strip_m = (slip.exit_x - slip.entry_x) / STRIPS
    driving = end_moment = 0.0
    for x in slip.entry_x + strip_m * (np.arange(STRIPS) + 0.5):
        column = int((x - table.from_x) / table.width_m)
        base_z, height_m = float(level(line, x)), max(float(level(table.surface, x) - level(line, x)), 0.0)
        cell = table.cells[column, cell_at(table.cells, table.counts, column, base_z)]
        driving += strip_m * max(cell[STRESS] - cell[WEIGHT] * base_z, 0.0) * (centre_x - x)
        for z in base_z + height_m * (np.arange(POINTS_PER_STRIP) + 0.5) / POINTS_PER_STRIP:
            area_m2 = strip_m * height_m / POINTS_PER_STRIP
            end_moment += end_shear_kpa(columns, column, x, z) * area_m2 * np.hypot(x - centre_x, z - centre_z)
    return slip.factor + 2 * end_moment / (width_m * driving)


def excesses(count: int, seed: int) -> Iterator[float]:
    """For each crater that weakens an outer slope, how far the weighted factor lies above the block's."""
    random = np.random.default_rng(seed)
    for analysis in analysed_dikes(count, seed):
        intact = analysis.slips["STBU"].factor
        for medium in ("gas", "water") * (CRATERS_PER_DIKE // 2):
            size = crater(medium, *any_size(medium, POPULATION.pipes, random))
            offset_m = analysis.profile.landmarks.outer_toe_m - size.half_width_m - random.uniform(1.2, 12)
            effect = analysis.outcome(medium, size, offset_m, 1e-5).effects["gaping"]
            slip = effect.slips.get("STBU")
            if slip and effect.hole is not None and slip.factor < intact:
                columns = build_columns(analysis.slopes["STBU"].section(effect.hole).mirrored())
                width_m = max(2 * size.radius_m, float(np.ptp(effect.hole[:, 0])))
                yield effect.factors["STBU"] - min(block_factor(columns, slip.mirrored(), width_m), intact)


def main(count: int = 80, seed: int = 606) -> None:
    excess = np.array(list(excesses(count, seed)))
    print(f"{len(excess)} craters weaken the outer slope; the weighting is cautious for {np.mean(excess <= 0):.0%}")
    print(
        f"its factor less the block's: median {np.median(excess):+.3f}, 95% {np.quantile(excess, 0.95):+.3f},", end=" "
    )
    print(f"most {excess.max():+.3f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
