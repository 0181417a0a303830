"""What the draws say about one segment and about those that take its place."""

from dataclasses import dataclass
from functools import lru_cache

from ....datasets.core.records import Floats
from .lives import Draws, Segment
from .renewal import expected_failures, yearly_shares
from .settings import ConditionSettings


@dataclass(frozen=True)
class Outlook:
    """`failing` is the life distribution: the share that first fails in each year of age."""

    draws: Draws
    first_lives: Floats
    later_lives: Floats
    failing: Floats
    breaks_per_km_year: Floats


@lru_cache(maxsize=4)
def outlook_of(segment: Segment, settings: ConditionSettings) -> Outlook:
    draws, repaired = Draws(segment, settings), segment.repaired(settings)
    first = draws.lives()
    later = first if repaired == segment else _lives(repaired, settings)
    failing = yearly_shares(first, settings.horizon_years)
    failures = expected_failures(failing, yearly_shares(later, settings.horizon_years))
    return Outlook(draws, first, later, failing, failures * 1000 / settings.segment_m)


@lru_cache(maxsize=16)
def _lives(segment: Segment, settings: ConditionSettings) -> Floats:
    return Draws(segment, settings).lives()
