"""Computing a case set."""

from collections import Counter
from collections.abc import Callable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from ...datasets.case_sets import PHYSICS_VERSION, CaseSet
from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.core.text import InputError, translated
from ...datasets.dikes.population import Population, draw_dikes, read_population
from ...datasets.dikes.profile import Profile
from .one_dike import Job
from .reference import reference_dikes
from .runs import physics_digest, run_in_parts


def compute_cases(
    profiles: Sequence[Profile] = (),
    *,
    calibrate: bool = True,
    reference: bool = False,
    generate: int = 0,
    seed: int = 0,
    population: Population | None = None,
    settings: Settings = DEFAULT_SETTINGS,
    workers: int = -1,
    scheduler: str | None = None,
    parts: Path | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> CaseSet:
    """The cases of these profiles, of the report's dikes, and of `generate` dikes drawn from a population.

    Each dike is first made to just meet its norm; one that cannot be is dropped, and counted in the set's origin.

    Args:
        profiles: Your own dikes. Without `calibrate` they stay as they are.
        reference: Whether to add the report's twelve dikes.
        generate, seed, population: How many dikes to draw, and from what. The default population is the shipped one.
        settings: The assumptions of the analysis.
        workers: The number of processes; -1 takes all cores.
        scheduler: The address of a Dask cluster, to use instead.
        parts: A folder that keeps finished work. A later call with that folder goes on from there.
        progress: Called with the number of dikes done and their total.

    Raises:
        InputError: There are no dikes, every one is dropped, or the cluster cannot be used.
    """
    population = population or read_population()
    jobs = [Job(profile, grid=True, ranges=population.pipes, calibrated=calibrate) for profile in profiles]
    jobs += [Job(design, grid=True) for design in reference_dikes()] if reference else []
    origin: dict[str, Any] = {"dijkfilter": version("dijkfilter"), "physics": physics_digest()}
    origin |= {"physics_version": PHYSICS_VERSION, "reference": reference, "generate": generate}
    if profiles:
        origin |= {"own_profiles": [profile.name for profile in profiles], "calibrated": calibrate}
    if generate:
        jobs += [Job(design, ranges=population.pipes) for design in draw_dikes(population, generate, seed)]
        origin |= {
            "seed": seed,
            "population": "shipped" if population == read_population() else population.model_dump(mode="json"),
        }
    if not jobs:
        raise InputError(translated("no dikes: give profiles, --reference or --generate N"))

    tables, reasons = run_in_parts(
        jobs, settings, folder=parts, workers=workers, scheduler=scheduler, progress=progress or (lambda *_: None)
    )
    dropped = Counter(f"{profiles[job].name}: {why}" if job < len(profiles) else why for job, why in reasons.items())
    if not tables:
        raise InputError(translated("every dike was dropped: {why}").format(why="; ".join(dropped)))
    cases = pd.concat(tables, ignore_index=True)
    counts = {"profiles": len(jobs) - len(reasons), "cases": len(cases), "failed_cases": int(cases["failed"].sum())}
    return CaseSet(cases, settings, (origin | counts | {"dropped_profiles": dict(dropped)},))
