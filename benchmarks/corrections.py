"""What each departure from the published method does to the share of unsafe cases.

python benchmarks/corrections.py DIKES SEED      on generated dikes
python benchmarks/corrections.py PROFILES...     on real subsoils, each made to just meet its norm

Each row is the plain method with that one change. Only the dikes that meet their norm in every row count.
"""

import sys
from dataclasses import replace

import pandas as pd
from fixed_dikes import POPULATION

from dijkfilter.analysis import read_profiles
from dijkfilter.analysis.profiles.schematise import build_profile
from dijkfilter.datasets import Settings
from dijkfilter.datasets.core.settings import DEFAULT_SETTINGS, PLAIN_METHOD
from dijkfilter.datasets.dikes.population import draw_dikes
from dijkfilter.datasets.dikes.profile import Profile
from dijkfilter.training.cases.one_dike import Job, run_job
from dijkfilter.training.cases.runs import in_order

CORRECTIONS = (
    "grass_by_reach",
    "slip_reach_without_leak_m",
    "far_craters_slip",
    "slide_width_m",
    "head_dies_away",
    "boil_fills_crater",
    "river_fills_crater",
    "most_permeability_m_s",
)
ENTRY_DISTANCE_M = 76.0  # the median of trajectory 38-1


def profiles_for(arguments: list[str], settings: Settings) -> list[Profile]:
    if not arguments[0].isdigit():
        return read_profiles(arguments, settings)
    count, seed = map(int, arguments)
    return [build_profile(design, settings) for design in draw_dikes(POPULATION, count, seed)]


def cases_of(profiles: list[Profile], settings: Settings) -> pd.DataFrame:
    jobs = [Job(profile, ranges=POPULATION.pipes) for profile in profiles]
    return pd.concat(one for one in in_order(run_job, jobs, settings) if not isinstance(one, str))


def main(arguments: list[str]) -> None:
    variants = {"plain": PLAIN_METHOD}
    variants |= {name: PLAIN_METHOD.model_copy(update={name: getattr(DEFAULT_SETTINGS, name)}) for name in CORRECTIONS}
    variants |= {"all": DEFAULT_SETTINGS}
    found = {name: cases_of(profiles_for(arguments, settings), settings) for name, settings in variants.items()}
    counting_on_foreland = [
        replace(profile, seepage=replace(profile.seepage, entry_distance_m=ENTRY_DISTANCE_M))
        for profile in profiles_for(arguments, PLAIN_METHOD)
    ]
    found["entry_distance_m"] = cases_of(counting_on_foreland, PLAIN_METHOD)

    in_all = set.intersection(*(set(cases["profile"]) for cases in found.values()))
    plain = found["plain"][found["plain"]["profile"].isin(in_all)]
    print(f"{len(plain):,} cases on {len(in_all)} dikes")
    print("| change | dikes that meet their norm | unsafe | become unsafe | become safe |")
    for name, cases in found.items():
        safe, was_safe = cases.loc[cases["profile"].isin(in_all), "safe"].to_numpy(), plain["safe"].to_numpy()
        shares = (~safe).mean(), (was_safe & ~safe).mean(), (safe & ~was_safe).mean()
        print(f"| {name} | {cases['profile'].nunique()} |", " | ".join(f"{share:.1%}" for share in shares), "|")


if __name__ == "__main__":
    main(sys.argv[1:])
