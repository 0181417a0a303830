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
    """The lives of a segment as laid and of its repairs, and the break rate by age that follows from them."""
    draws = Draws(segment, settings)
    first_lives = draws.lives()
    repaired = segment.repaired(settings)
    later_lives = first_lives if repaired == segment else _lives(repaired, settings)
    failing = yearly_shares(first_lives, settings.horizon_years)
    failures = expected_failures(failing, yearly_shares(later_lives, settings.horizon_years))
    return Outlook(draws, first_lives, later_lives, failing, breaks_per_km_year=failures * 1000 / settings.segment_m)


@lru_cache(maxsize=16)
def _lives(segment: Segment, settings: ConditionSettings) -> Floats:
    return Draws(segment, settings).lives()
