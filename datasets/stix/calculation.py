"""One calculation of a .stix file, as read."""

from dataclasses import dataclass, replace
from itertools import permutations, product

from ..core.text import Text
from ..dikes.cross_section import ANYWHERE, Bounds, Method, SearchLimits, Section, SlipSurface

Area = tuple[Bounds, Bounds]  # x and z
EVERYWHERE: Area = (ANYWHERE, ANYWHERE)


@dataclass(frozen=True, eq=False)
class SearchAreas:
    """A file's search. It does not tell which way the soil slides, so the pairs have no order.

    Each of the `centres` holds one circle's centre, and each of the `zones` one end of the surface. `common` has the
    tangent levels, the least sizes and the forbidden lines.
    """

    centres: tuple[Area, Area]
    zones: tuple[Bounds, Bounds]
    common: SearchLimits

    def readings(self) -> tuple[SearchLimits, ...]:
        """The limits for each way to give the centres and the zones their roles."""
        pairs = dict.fromkeys(product(permutations(self.centres), permutations(self.zones)))
        return tuple(
            replace(self.common, active_centre=active, passive_centre=passive, entry_x=entry_x, exit_x=exit_x)
            for (active, passive), (entry_x, exit_x) in pairs
        )


@dataclass(frozen=True, eq=False)
class Calculation:
    """A calculation of a scenario, or a stage of a file from before 2023. All is in the file's own x.

    `unsupported` says why it can have no factor. `section` is None only where the section itself is the cause.
    `partial_section` is there if nothing but strengths is unsupported; those are `UNKNOWN_STRENGTH` in it.
    The surfaces are given as if they slid toward +x: the left circle is called the active one.
    A calculation has a `fixed_surface` or a `search`, or neither if it was never filled in.
    """

    name: str
    label: str
    analysis_type: str  # in the file's words, such as BishopBruteForce
    calculation_type: str  # Deterministic, Design, Probabilistic
    method: Method | None
    section: Section | None
    partial_section: Section | None
    unsupported: tuple[Text, ...]
    min_effective_stress_kpa: float
    water_level_m: float | None  # the higher end of the phreatic line
    stored_factor: float | None
    stored_surface: SlipSurface | None
    fixed_surface: SlipSurface | None
    search: SearchAreas | None
    is_set_up: bool  # it has a result, a surface or a search, by whatever method
