"""What holds the filter back, and how much rests on the assumed zones.

python benchmarks/filter_limits.py hidden [DIKES] [DRAWS]   pipes that are safe whatever the hidden properties are
python benchmarks/filter_limits.py zones [DIKES]            verdicts under other sizes of zone 1 and zone 2
python benchmarks/filter_limits.py ordinary [DIKES]         ordinary pipes far behind the toe, with no ditch
python benchmarks/filter_limits.py thick [DIKES]            cover layers beyond the trained range
python benchmarks/filter_limits.py parts CASES              the least easy parts of a case set
"""

import sys
from itertools import islice

import numpy as np
import pandas as pd
from rich.progress import track

from dijkfilter.datasets import Settings
from dijkfilter.datasets.columns.definitions import DITCH_COLUMNS
from dijkfilter.datasets.dikes.population import draw_dikes
from dijkfilter.datasets.published.tables import leak_rates
from dijkfilter.decision import screen
from dijkfilter.training import CaseSet, load_cases, read_population, validate
from dijkfilter.training.cases.one_dike import Job, run_job
from dijkfilter.training.cases.pipes import drawn_pipes
from dijkfilter.training.cases.runs import in_order

SEED = 404
RATE_COLUMNS = ("medium", "material", "diameter_mm", "pressure_bar")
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
        seen = {
            name: getattr(job.dike, name) for name in ("name", "shape", "outer_berm", "ditch", "cover_layer_m", "waves")
        }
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


def ordinary(count: int = 200) -> None:
    """PE and PVC up to 160 mm and 4 bar, at every depth."""
    random, work = np.random.default_rng(SEED), []
    for design in draw_dikes(read_population(), count, SEED):
        sizes = {
            "medium": np.repeat(["water", "gas"], 8),
            "diameter_mm": random.choice([25, 32, 50, 63, 90, 110, 125, 160], 16),
            "pressure_bar": [*random.choice([2, 3, 3.5, 4], 8), *random.choice([0.03, 0.1, 1, 4], 8)],
            "depth_m": random.choice([0.5, 0.8, 1, 1.25, 1.5, 2, 3], 16),
            "toe_distance_m": np.tile([*random.uniform(50, 100, 6).round(1), 250, 250], 2),
        }
        pipes = pd.DataFrame(sizes).merge(pd.Series(["pe", "pvc"], name="material"), how="cross")
        pipes["leak_rate_per_m_year"], _ = leak_rates(*(pipes[name] for name in RATE_COLUMNS))
        pipes["offset_m"] = design.shape.landmarks.inner_toe_m + pipes.pop("toe_distance_m")
        work.append(Job(design.model_copy(update={"ditch": None}), pipes=pipes))
    cases = computed(work, Settings())
    is_far = cases["offset_m"] - cases["inner_toe_m"] > 200
    for label, part in (("50 to 100 m", cases[~is_far]), ("250 m", cases[is_far])):
        print(f"{label}: FV for {(screen(part).verdicts['verdict'] == 'FV').mean():.2%} of {len(part)} pipes")
        report(label, part)
        report(f"{label}, ditch left blank", part.drop(columns="ditch_depth_m"))


def thick(count: int = 100) -> None:
    population, covers_m = read_population(), np.linspace(13, 25, count)
    designs = zip(draw_dikes(population, count, SEED), covers_m, strict=True)
    work = [Job(design.model_copy(update={"cover_layer_m": m}), ranges=population.pipes) for design, m in designs]
    report("13 to 25 m of cover", computed(work, Settings()))


def parts(file: str) -> None:
    cases = load_cases(file).cases
    past_bank_m = cases["offset_m"] - cases["inner_toe_m"] - cases["ditch_distance_m"]
    report("in a ditch", cases[past_bank_m.between(0, cases["ditch_width_m"] + 3 * cases["ditch_depth_m"])])
    report("over 2 m deep", cases[cases["depth_m"] > 2])
    report(
        "ditch left blank", cases.query("ditch_depth_m <= 2 and not ditch_width_m > 12").drop(columns=[*DITCH_COLUMNS])
    )
    # P_f is proportional to the leak rate.
    highest = cases.groupby("medium")["leak_rate_per_m_year"].transform("max")
    p_f = cases["p_f"] * highest / cases["leak_rate_per_m_year"]
    report("at the highest leak rate", cases.assign(leak_rate_per_m_year=highest, p_f=p_f))


def report(label: str, cases: pd.DataFrame) -> None:
    total = validate(CaseSet(cases, Settings())).total
    print(
        f"{label}: FV for {total.false_fv_cases} of {total.unsafe_cases} unsafe cases, and {total.cleared_rate:.1%} of "
        f"{total.safe_cases} safe ones; mean P_f/P_eis {total.mean_ratio_passed:.2g}, worst {total.worst_ratio:.3g}"
    )


if __name__ == "__main__":
    run = {"hidden": hidden, "zones": zones, "ordinary": ordinary, "thick": thick, "parts": parts}[sys.argv[1]]
    run(*(int(word) if word.isdigit() else word for word in sys.argv[2:]))
