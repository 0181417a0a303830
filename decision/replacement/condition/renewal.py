"""A pipe as a repairable system: segments in series, each renewed when it fails (KWR BTO 2022.049, section 2.4).

Lives are samples in years; an infinite one outlasts the horizon. Year 0 is the first year in the ground.
"""

import numpy as np

from ....datasets.core.records import Floats

_BATCH = 500_000  # segments simulated at once, which bounds the memory


def yearly_shares(lives: Floats, horizon_years: int) -> Floats:
    """The share of the lives that ends in each year."""
    return np.bincount(lives[lives < horizon_years].astype(int), minlength=horizon_years) / len(lives)


def expected_failures(first: Floats, later: Floats) -> Floats:
    """Failures of one segment in each year, from the `yearly_shares` of its first life and of those after a repair.

    The report takes the mean of its histories. We solve the renewal equation, to which that mean tends.
    """
    # A life of k years and a bit, begun at any moment of a year, ends k or k + 1 years on with equal chance.
    fails_after = np.convolve(later, (0.5, 0.5))  # by whole years since the repair
    failures = np.zeros(len(first))
    for year in range(len(first)):
        of_earlier_repairs = failures[:year] @ fails_after[year:0:-1]
        # The division adds the repairs that fail again within this same year.
        failures[year] = (first[year] + of_earlier_repairs) / (1 - fails_after[0])
    return failures


def simulate_histories(
    first: Floats, later: Floats, *, segments: int, histories: int, horizon_years: int, generator: np.random.Generator
) -> Floats:
    """Failures of the whole pipe, with a row for each history and a column for each year.

    Each of its `segments` draws a life from `first`, and after every failure another from `later`.
    """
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
    start = np.maximum(years - reach_years, 0)
    end = np.minimum(years + reach_years + 1, len(years))
    total = np.concatenate([np.zeros_like(yearly[..., :1]), np.cumsum(yearly, axis=-1)], axis=-1)
    return (total[..., end] - total[..., start]) / (end - start)
