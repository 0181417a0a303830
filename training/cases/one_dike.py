"""The cases of one dike: each pipe analysed, in a row that `screen` can read."""

import math
import zlib
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.failure import FailureAnalysis
from ...analysis.ground.lines import between, level
from ...analysis.mechanisms.craters import crater
from ...analysis.mechanisms.reliability import MECHANISMS
from ...analysis.outcomes import Outcome
from ...analysis.profiles.calibrate import CalibrationError, calibrate_with_slips
from ...analysis.profiles.schematise import build_profile
from ...analysis.stability import StabilityError
from ...datasets.columns.definitions import DITCH_COLUMNS
from ...datasets.core.settings import Settings
from ...datasets.dikes.ditches import ditch_in
from ...datasets.dikes.population import PipeRanges
from ...datasets.dikes.profile import DikeDesign, Overtopping, Profile, Waves
from ...decision.trees.features import OVERTOPPING_CAP, OVERTOPPING_SLOPE
from .pipes import drawn_pipes, grid_pipes, low_ground_m

SHARE_COLUMNS = {mechanism: f"share_{mechanism.lower()}" for mechanism in MECHANISMS}

_COVER_REACH_M = 80.0  # the cover layer is the thinnest this far behind the toe
_THINNEST_COVER_M = 0.01
_LEAST_SLOPE_HEIGHT_M = 0.1  # a berm lies at least this far under the crest
_HIGH_WAVES_M = 0.69  # just within the shipped population
_NO_DITCH = {"ditch_distance_m": math.nan, "ditch_depth_m": 0.0, "ditch_width_m": math.nan}


@dataclass(frozen=True)
class Job:
    """One dike, with the report's grid of pipes, pipes drawn from ranges, given pipes, or several of these."""

    dike: DikeDesign | Profile
    grid: bool = False
    ranges: PipeRanges | None = None
    pipes: pd.DataFrame | None = None
    calibrated: bool = True
    short_cuts: bool = True


def run_job(job: Job, settings: Settings) -> pd.DataFrame | str:
    """The dike's cases, or why it was dropped."""
    try:
        profile = build_profile(job.dike, settings) if isinstance(job.dike, DikeDesign) else job.dike
        profile, slips = calibrate_with_slips(profile, settings) if job.calibrated else (profile, None)
        analysis = FailureAnalysis(profile, settings, short_cuts=job.short_cuts, slips=slips)
    except CalibrationError as error:
        return f"does not meet its norm for {error.mechanism}"
    except StabilityError as error:
        return error.text.en
    # Seeded by the dike's name, so that its pipes do not depend on which worker takes it, or when.
    random = np.random.default_rng(zlib.crc32(profile.name.encode()))
    pipes = [grid_pipes(profile.landmarks, settings)] if job.grid else []
    pipes += [] if job.pipes is None else [job.pipes]
    if job.ranges:
        ditch = low_ground_m(analysis.surface, profile.landmarks, job.ranges)
        pipes.append(drawn_pipes(profile.landmarks, job.ranges, settings, random, ditch))
    columns = design_columns(job.dike) if isinstance(job.dike, DikeDesign) else measured_columns(analysis)
    return analyse_cases(analysis, pd.concat(pipes), columns)


def design_columns(design: DikeDesign) -> dict[str, Any]:
    """The dike columns of a dike that was drawn up from them."""
    shape, marks = design.shape, design.shape.landmarks
    placed = {"berm_height_m": shape.berm_level_m, "outer_toe_m": marks.outer_toe_m, "inner_toe_m": marks.inner_toe_m}
    given = {"norm_years": design.norm.norm_years, "cover_layer_m": design.cover_layer_m}
    loads = {"wave_height_m": design.waves.height_m, "decimation_height_m": design.waves.decimation_height_m}
    ditch = design.ditch
    sizes = (ditch.distance_m, ditch.depth_m, ditch.bottom_width_m) if ditch else _NO_DITCH.values()
    return given | shape.model_dump() | placed | loads | dict(zip(DITCH_COLUMNS, sizes, strict=True))


def measured_columns(analysis: FailureAnalysis) -> dict[str, Any]:
    """The dike columns as one would read them from a drawing, such that they give back the profile's landmarks."""
    profile, marks, surface = analysis.profile, analysis.profile.landmarks, analysis.surface
    foreland, toe = level(surface, [marks.outer_toe_m, marks.inner_toe_m]).tolist()
    crest = float(level(surface, [0.0, marks.inner_crest_m]).mean())
    berm = float(np.clip(level(surface, marks.berm_start_m), toe, crest - _LEAST_SLOPE_HEIGHT_M))
    lowest = float(between(surface, marks.inner_toe_m, marks.inner_toe_m + _COVER_REACH_M)[:, 1].min())
    outer_slope = -marks.outer_toe_m / (crest - foreland)
    shape = {
        "norm_years": profile.norm.norm_years,
        "cover_layer_m": max(round(lowest - profile.seepage.aquifer_top_m, 2), _THINNEST_COVER_M),
        "crest_width_m": marks.inner_crest_m,
        "berm_width_m": marks.berm_end_m - marks.berm_start_m,
        "dike_height_m": crest - toe,
        "inner_slope": (marks.berm_start_m - marks.inner_crest_m) / (crest - berm),
        "outer_slope": outer_slope,
        "berm_height_m": berm - toe,
        "outer_toe_m": marks.outer_toe_m,
        "inner_toe_m": marks.inner_toe_m,
        "core": profile.core,
    }
    return shape | _like_waves(profile.overtopping, outer_slope) | (ditch_in(surface, marks.inner_toe_m) or _NO_DITCH)


def _like_waves(chances: Overtopping, outer_slope: float) -> dict[str, float]:
    """A profile holds two overtopping chances and no waves; these columns give the same ratio between them."""
    if not 0 < chances.over_10_l_s_m < chances.over_0_1_l_s_m:
        return {"wave_height_m": math.nan, "decimation_height_m": math.nan}
    decades = math.log10(chances.over_0_1_l_s_m / chances.over_10_l_s_m)
    per_wave_height = min(OVERTOPPING_SLOPE / outer_slope, OVERTOPPING_CAP)
    height_m = min(decades * Waves().decimation_height_m / per_wave_height, _HIGH_WAVES_M)
    return {"wave_height_m": height_m, "decimation_height_m": height_m * per_wave_height / decades}


def analyse_cases(analysis: FailureAnalysis, pipes: pd.DataFrame, dike: dict[str, Any]) -> pd.DataFrame:
    """A row for each pipe, with the `dike` columns and its outcome. One that cannot be computed is `failed`."""
    share_columns = [*SHARE_COLUMNS.values(), "share_creeping"]
    p_f = np.full(len(pipes), math.nan)
    shares = np.full((len(pipes), len(share_columns)), math.nan, np.float32)
    given = pipes[["medium", "diameter_mm", "pressure_bar", "depth_m", "offset_m", "leak_rate_per_m_year"]]
    crater_of = cache(crater)  # each size comes in several materials
    for row, (medium, diameter, pressure, depth, offset, rate) in enumerate(given.to_numpy(object).tolist()):
        try:
            outcome = analysis.outcome(medium, crater_of(medium, diameter, pressure, depth_m=depth), offset, rate)
        except StabilityError:
            continue
        p_f[row], shares[row] = outcome.p_f, _shares(outcome)
    name = analysis.profile.name
    labels = {"id": [f"{name}/{number}" for number in range(1, len(pipes) + 1)], "profile": name, "dike": name}
    inputs = {column: pipes[column].to_numpy() for column in pipes}
    dike = dike | {"overtopping_chance": analysis.profile.overtopping.over_0_1_l_s_m}
    results = {"p_f": p_f, "p_eis": analysis.p_eis, "safe": p_f <= analysis.p_eis, "failed": np.isnan(p_f)}
    return pd.DataFrame(labels | inputs | dike | results | dict(zip(share_columns, shares.T, strict=True)))


def _shares(outcome: Outcome) -> list[float]:
    """Each mechanism's share of P_f, and then that of the creeping leak. All are 0 if P_f is."""
    by_mechanism = dict.fromkeys(MECHANISMS, 0.0)
    creeping = 0.0
    for path in outcome.paths:
        by_mechanism[path.mechanism] += path.p_year
        creeping += path.p_year if path.leak == "creeping" else 0.0
    total = sum(by_mechanism.values()) or 1
    return [part / total for part in (*by_mechanism.values(), creeping)]
