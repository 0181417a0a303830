"""A pipe as a repairable system: segments in series, each renewed when it fails.

Lives are samples in years; an infinite one outlasts the horizon. Year 0 is the first year in the ground.
"""

import numpy as np

from ....datasets.core.records import Floats

_BATCH = 500_000


def yearly_shares(lives: Floats, horizon_years: int) -> Floats:
    """The share of the lives that ends in each year."""
    return np.bincount(lives[lives < horizon_years].astype(int), minlength=horizon_years) / len(lives)


def expected_failures(first: Floats, later: Floats) -> Floats:
    """Failures of one segment in each year, from the `yearly_shares` of its first life and of those after a repair.

    This renewal equation is what the mean of ever more histories tends to.
    """
    # A life of k years and a bit, begun at any moment of a year, ends k or k + 1 years on with equal chance.
    step = np.convolve(later, (0.5, 0.5))
    failures = np.zeros(len(first))
    for year in range(len(first)):
        failures[year] = (first[year] + failures[:year] @ step[year:0:-1]) / (1 - step[0])
    return failures


def simulate_histories(
    first: Floats, later: Floats, *, segments: int, histories: int, horizon_years: int, generator: np.random.Generator
) -> Floats:
    """Failures of the whole pipe, a row for each history and a column for each year (KWR BTO 2022.049, section 2.4)."""
    counts = np.zeros(histories * horizon_years)
    for start in range(0, segments * histories, _BATCH):
        history = np.arange(start, min(start + _BATCH, segments * histories)) // segments
        moment = generator.choice(first, len(history))
        while (failed := moment < horizon_years).any():
            history, moment = history[failed], moment[failed]
            np.add.at(counts, history * horizon_years + moment.astype(int), 1.0)
            moment = moment + generator.choice(later, len(moment))
    return counts.reshape(histories, horizon_years)


def moving_mean(yearly: Floats, reach_years: int) -> Floats:
    """The mean over so many years before and after, along the last axis; at the ends, over the years that exist.

    >>> moving_mean(np.array([3.0, 0, 0, 6]), 1).tolist()
    [1.5, 1.0, 2.0, 3.0]
    """
    years = np.arange(yearly.shape[-1])
    start, end = np.maximum(years - reach_years, 0), np.minimum(years + reach_years + 1, len(years))
    total = np.concatenate([np.zeros_like(yearly[..., :1]), np.cumsum(yearly, axis=-1)], axis=-1)
    return (total[..., end] - total[..., start]) / (end - start)
