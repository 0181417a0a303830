"""The outer slopes of real dikes without a pipe, under harsher and milder kinds of drawdown.

python benchmarks/outer_slopes.py FOLDER

The .stix files must begin with a stage of daily water. The requirement is that of a norm of 1/30,000.
"""

import sys
from dataclasses import replace

import numpy as np

from dijkfilter.analysis import read_profiles
from dijkfilter.analysis.mechanisms.reliability import mechanism_requirements, required_factor
from dijkfilter.analysis.mechanisms.slopes import Slope
from dijkfilter.datasets import Settings
from dijkfilter.datasets.dikes.cross_section import Section
from dijkfilter.datasets.dikes.profile import Norm, Profile


def with_own_soils(profile: Profile) -> Profile:
    """The same drawdown, without making the dike's clay undrained."""
    fallen = replace(profile.drawdown.stages[-1], layers=profile.high_water.stages[-1].following().layers)
    return replace(profile, drawdown=Section((*profile.high_water.stages, fallen)))


def on_a_usual_day(profile: Profile) -> Profile:
    return replace(profile, drawdown=Section(profile.high_water.stages[:1]))


def main(folder: str) -> None:
    profiles = read_profiles([folder])
    variants = {
        "dijkfilter's drawdown": profiles,
        "with the files' own drained clay": list(map(with_own_soils, profiles)),
        "half the fall": read_profiles([folder], Settings(drawdown_share=0.5)),
        "a usual day": list(map(on_a_usual_day, profiles)),
    }
    required = required_factor(mechanism_requirements(Norm(norm_years=30_000))["STBU"], Settings().model_factor_bishop)
    print(f"{len(profiles)} subsoils, which need a factor of {required:.2f}")
    for name, dikes in variants.items():
        factors = np.array([Slope.of(dike, "STBU", Settings()).without_leak().factor for dike in dikes])
        print(f"{name}: median {np.median(factors):.2f}; {(factors >= required).sum()} meet it")


if __name__ == "__main__":
    main(*sys.argv[1:])
