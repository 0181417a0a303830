"""The production search against one twenty times denser, on craters in generated dikes.

python benchmarks/search_quality.py [CASES] [SEED]
"""

import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np
from fixed_dikes import POPULATION, analysed_dikes
from rich.progress import track

from dijkfilter.analysis import crater
from dijkfilter.analysis.mechanisms.slopes import Slope
from dijkfilter.datasets import Settings
from dijkfilter.datasets.core.records import Floats
from dijkfilter.training.cases.pipes import drawn_pipes

CRATERS_PER_DIKE = 5
DENSER = 20


def craters(count: int, seed: int) -> Iterator[tuple[Slope, Floats]]:
    """Craters for which the analysis needs a search."""
    random = np.random.default_rng(seed)
    for analysis in analysed_dikes(count, seed):
        pipes = drawn_pipes(analysis.profile.landmarks, POPULATION.pipes, Settings(), random)
        pipes = pipes.drop_duplicates(["offset_m", "diameter_mm"]).sample(frac=1, random_state=seed)
        effects = (
            analysis.outcome(pipe.medium, crater(pipe.medium, pipe.diameter_mm, pipe.pressure_bar), pipe.offset_m, 1)
            for pipe in pipes.itertuples()
        )
        gaping = (outcome.effects["gaping"] for outcome in effects)
        yield from islice(((analysis.slopes[side], one.hole) for one in gaping for side in one.slips), CRATERS_PER_DIKE)


def main(count: int = 400, seed: int = 2026) -> None:
    rows = []
    for slope, hole in track(islice(craters(count, seed), count), "Searching", total=count):
        started = time.process_time()
        quick = slope.with_crater(hole)
        seconds = time.process_time() - started
        dense = replace(slope, effort=DENSER).with_crater(hole)
        rows.append((quick.factor / dense.factor - 1, seconds, quick.surfaces_tried, dense.surfaces_tried))
    excess, seconds, tried, tried_dense = np.array(rows).T
    print(f"{len(rows)} craters; the dense search tried {tried_dense.sum() / tried.sum():.1f} times as many surfaces")
    print(f"production: {tried.mean():.0f} surfaces and {1000 * seconds.mean():.0f} ms a crater")
    print(f"within 1% of the dense search: {np.mean(np.abs(excess) <= 0.01):.2%}")
    print(f"factor too high by: median {np.median(excess):.2%}, worst {excess.max():.2%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
