"""What holds the filter back, and how much rests on the assumed zones.

python benchmarks/filter_limits.py hidden [DIKES] [DRAWS]   pipes that are safe whatever the hidden properties are
python benchmarks/filter_limits.py zones [DIKES]            verdicts under other sizes of zone 1 and zone 2
"""

import sys
from itertools import islice

import numpy as np
import pandas as pd
from rich.progress import track

from dijkfilter.datasets import Settings
from dijkfilter.decision import screen
from dijkfilter.training import read_population
from dijkfilter.training.cases.one_dike import Job, run_job
from dijkfilter.training.cases.pipes import drawn_pipes
from dijkfilter.training.cases.population import draw_dikes
from dijkfilter.training.cases.runs import in_order

SEED = 404
ZONES = {
    "zone 1: 2 m of crest": {"zone1_crest_m": 2},
    "zone 1: 4 m of crest": {"zone1_crest_m": 4},
    "zone 1: 1:3 in clay, 1:5 in sand": {"zone1_slope_clay": 3, "zone1_slope_sand": 5},
    "zone 2: none": {"zone2_crater_depths": 0},
    "zone 2: 3 crater depths": {"zone2_crater_depths": 3},
}


def jobs(count: int, sizes: int) -> list[Job]:
    population, random = read_population(), np.random.default_rng(SEED)
    ranges = population.pipes.model_copy(update={"sizes_per_position": sizes})
    return [
        Job(design, pipes=drawn_pipes(design.shape.landmarks, ranges, Settings(), random))
        for design in draw_dikes(population, count, SEED)
    ]


def computed(work: list[Job], settings: Settings) -> pd.DataFrame:
    results = track(in_order(run_job, work, settings), total=len(work))
    return pd.concat([one for one in results if not isinstance(one, str)], ignore_index=True)


def hidden(count: int = 24, draws: int = 16) -> None:
    """A filter that sees only the pipe table, and passes no unsafe case, cannot clear more than this."""
    others = iter(draw_dikes(read_population(), count * draws, SEED + 1))
    work = []
    for job in jobs(count, sizes=4):
        seen = {name: getattr(job.dike, name) for name in ("name", "shape", "cover_layer_m", "waves")}
        for other in islice(others, draws):
            norm = other.norm.model_copy(update={"norm_years": job.dike.norm.norm_years})
            work.append(Job(other.model_copy(update=seen | {"norm": norm}), pipes=job.pipes))
    cases = computed(work, Settings())
    always = cases.groupby("id")["safe"].transform("all")
    cleared = screen(cases).verdicts["verdict"] == "FV"
    safe = cases["safe"]
    print(f"{cases['profile'].nunique()} shapes, {cases.groupby('id').size().mean():.1f} subsoils each")
    print(f"of the safe cases, {always[safe].mean():.1%} are safe on every subsoil; FV for {cleared[safe].mean():.1%}")


def zones(count: int = 48) -> None:
    work = jobs(count, sizes=2)
    usual = computed(work, Settings())
    usual["cleared"] = screen(usual).verdicts["verdict"] == "FV"
    for label, changes in ZONES.items():
        both = usual.merge(computed(work, Settings(**changes))[["id", "safe"]], on="id", suffixes=("", "_now"))
        lost, gained = both["safe"] & ~both["safe_now"], ~both["safe"] & both["safe_now"]
        print(
            f"{label}: of {len(both)} cases {lost.mean():.1%} turn unsafe and {gained.mean():.1%} safe; "
            f"{lost[both['cleared']].mean():.2%} of the FV verdicts turn wrong"
        )


if __name__ == "__main__":
    {"hidden": hidden, "zones": zones}[sys.argv[1]](*map(int, sys.argv[2:]))
