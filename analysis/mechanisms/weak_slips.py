"""The ground that a slope may take along if it misses its requirement without a leak. This is the project's own."""

import math

from ...datasets.dikes.cross_section import Bounds
from ..stability import Slip, StabilityError
from ..stability.slips import NoSurfaceError
from .slopes import Slope, extent_m

_RESOLUTION_M = 0.5


def weak_stretch_m(slope: Slope, weakest: Slip, allowed: float) -> Bounds:
    """The least and the greatest x of all slips that are more likely than `allowed`, as the `weakest` is.

    The stretch starts where any slip may enter. Its far end is found by halving: a search among the slips that leave
    the ground beyond a point tells on which side of that point it lies. It is infinite if that is so to the very end.
    """
    inward = slope.side == "STBI"
    end_x = extent_m(slope.profile)[1 if inward else 0]
    weak_x, sound_x = weakest.exit_x, end_x
    while abs(sound_x - weak_x) > _RESOLUTION_M:
        middle_x = (weak_x + sound_x) / 2
        if _has_weak_slip(slope, (min(middle_x, end_x), max(middle_x, end_x)), allowed):
            weak_x = middle_x
        else:
            sound_x = middle_x
    if sound_x == end_x:
        sound_x = math.inf if inward else -math.inf
    first_entry_x, last_entry_x = slope.limits().entry_x
    return (first_entry_x, sound_x) if inward else (sound_x, last_entry_x)


def _has_weak_slip(slope: Slope, exit_x: Bounds, allowed: float) -> bool:
    try:
        return not slope.probability(slope.leaving_within(exit_x).factor) <= allowed
    except NoSurfaceError:
        return False
    except StabilityError:  # what cannot be computed is not safe
        return True
