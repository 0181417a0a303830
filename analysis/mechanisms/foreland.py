"""Craters in a foreland that the dike counts on against piping.

Deltares 11205513-002 (2020), section 2.3.5, lets water enter at the outer toe, and warns that its filters are
optimistic where a dike's assessment puts that point further out. What follows from that is this project's own.
"""

import math
from dataclasses import replace

from ...datasets.core.records import Floats, Mask
from ...datasets.core.settings import Settings
from ...datasets.core.text import translated
from ...datasets.dikes.profile import PipingScenario, Profile
from .craters import Crater

ENTRY_AT_TOE = translated(
    "The dike does not count on its foreland against piping: its assessment lets water enter at the outer toe. Where"
    " water enters further out, give entry_distance_m."
)
COVER_UNKNOWN = translated(
    "The crater reaches foreland that the dike counts on against piping, and may let the river in there. It does not if"
    " {needed} m of clay is left under it; give foreland_cover_m."
)
COVER_CUT = translated(
    "The crater reaches foreland that the dike counts on against piping, and leaves {left} m of its cover where"
    " {needed} m is needed. Only the dike's own piping input can tell what that adds."
)
_OWN_ENTRY = translated(
    "For piping, water enters {distance} m before the outer toe, or at the landward rim of a crater that opens the"
    " foreland's cover."
)

_ROUNDING_M = 1e-9


def reaches_counted_foreland(
    nearest_m: Floats | float, farthest_m: Floats | float, entry_distance_m: Floats | float
) -> Mask | bool:
    """Whether a crater reaches the foreland between the outer toe and the point where water enters the sand.

    The crater's rims lie `nearest_m` and `farthest_m` before the outer toe, and the entry point `entry_distance_m`.
    """
    return (entry_distance_m > 0) & (farthest_m > 0) & (nearest_m < entry_distance_m)


def leaves_cover(cover_m: Floats | float, crater_depth_m: Floats | float, settings: Settings) -> Mask | bool:
    """Whether enough of the foreland's clay, `cover_m` thick, is left under a crater to keep the river out.

    An unknown cover is NaN, and gives False.
    """
    return cover_m - crater_depth_m >= settings.foreland_cover_left_m - _ROUNDING_M


def opens_entry(
    before_toe_m: float, crater: Crater, entry_distance_m: float, cover_m: float, settings: Settings
) -> bool:
    """Whether the crater of a pipe this far before the outer toe lets water in nearer than the dike counts on."""
    nearest_m = before_toe_m - crater.half_width_m
    farthest_m = before_toe_m + crater.half_width_m
    if not reaches_counted_foreland(nearest_m, farthest_m, entry_distance_m):
        return False
    return not leaves_cover(cover_m, crater.depth_m, settings)


def with_foreland(profile: Profile, entry_distance_m: float | None, cover_m: float | None) -> Profile:
    """The profile with a pipe table's entry point, if that is known and the profile has piping input of its own."""
    entry_m = entry_distance_m if entry_distance_m and math.isfinite(entry_distance_m) else 0.0
    if profile.piping:
        piping = tuple(_on_foreland(scenario, entry_m, cover_m) for scenario in profile.piping)
        is_used = any(not scenario.has_entry and scenario.seepages[0].entry_distance_m for scenario in piping)
        notes = (_OWN_ENTRY.format(distance=entry_m),) if is_used else ()
        return replace(profile, piping=piping, assumptions=(*profile.assumptions, *notes))
    if not entry_m or "aquifer" in profile.assumed:
        return profile
    seepage = replace(profile.seepage, entry_distance_m=entry_m, foreland_cover_m=cover_m)
    assumption = _OWN_ENTRY.format(distance=entry_m)
    return replace(profile, seepage=seepage, assumptions=(*profile.assumptions, assumption))


def _on_foreland(scenario: PipingScenario, entry_distance_m: float, cover_m: float | None) -> PipingScenario:
    """A scenario keeps an entry point of its own. One whose sand is drawn gets none."""
    keeps_entry = scenario.has_entry or "permeability_m_s" in scenario.unknown
    entry = {} if keeps_entry else {"entry_distance_m": entry_distance_m}
    seepages = tuple(replace(seepage, foreland_cover_m=cover_m, **entry) for seepage in scenario.seepages)
    return replace(scenario, seepages=seepages)


def with_entry_at_crater(profile: Profile, offset_m: float, crater: Crater, settings: Settings) -> Profile | None:
    """The profile with its entry point at the landward rim of this crater; None if the crater opens no entry."""
    seepage, before_toe_m = profile.seepage, profile.landmarks.outer_toe_m - offset_m
    cover_m = math.nan if seepage.foreland_cover_m is None else seepage.foreland_cover_m
    if offset_m > 0 or not opens_entry(before_toe_m, crater, seepage.entry_distance_m, cover_m, settings):
        return None
    return with_entry_at(profile, max(before_toe_m - crater.half_width_m, 0.0))


def with_entry_at(profile: Profile, entry_distance_m: float) -> Profile:
    """The profile with its entry point moved to this distance before the outer toe.

    The head at the inner toe rises with it. The damping r there divides the river's rise between the resistance of the
    sand before that toe and behind it. The first is in proportion to its length, so 1/r − 1 is too.
    """
    seepage, marks = profile.seepage, profile.landmarks
    base_m = marks.inner_toe_m - marks.outer_toe_m
    share_left = (base_m + entry_distance_m) / (base_m + seepage.entry_distance_m)
    damping = 1 / (1 + (1 / seepage.aquifer.damping - 1) * share_left)
    aquifer = seepage.aquifer.model_copy(update={"damping": damping})
    return replace(profile, seepage=replace(seepage, entry_distance_m=entry_distance_m, aquifer=aquifer))
