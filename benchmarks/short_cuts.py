"""The short cuts of `dataset` against the full search for every crater, on generated dikes.

python benchmarks/short_cuts.py [DIKES] [SEED] [PROFILES...]
"""

import sys

import numpy as np
import pandas as pd

from dijkfilter.analysis import read_profiles
from dijkfilter.datasets import Settings
from dijkfilter.datasets.dikes.population import draw_dikes, read_population
from dijkfilter.training.cases.one_dike import Job, run_job
from dijkfilter.training.cases.runs import in_order


def main(count: str = "150", seed: str = "4242", *profiles: str) -> None:
    population = read_population()
    dikes = [*draw_dikes(population, int(count), int(seed)), *read_profiles(profiles)]

    def cases(*, short_cuts: bool) -> pd.DataFrame:
        jobs = [Job(dike, ranges=population.pipes, short_cuts=short_cuts) for dike in dikes]
        return pd.concat(one for one in in_order(run_job, jobs, Settings()) if not isinstance(one, str))

    quick, full = cases(short_cuts=True), cases(short_cuts=False)
    print(f"{len(full):,} cases on {full['profile'].nunique()} dikes, of which {(~full['safe']).sum():,} are unsafe")
    print(f"unsafe by the full search, and safe with short cuts: {(quick['safe'] & ~full['safe']).sum()}")
    print(f"safe by the full search, and unsafe with short cuts: {(~quick['safe'] & full['safe']).sum()}")
    too_low = ((full["p_f"] - quick["p_f"]) / full["p_eis"])[quick["safe"]]
    print(f"a safe P_f is too low by at most {too_low.max():.3f} P_eis; 99.9% by {np.quantile(too_low, 0.999):.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
