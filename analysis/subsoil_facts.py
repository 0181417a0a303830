"""Which one fact about a dike would most likely clear a pipe that fails on a possible subsoil.

Each fact is tried by giving the failing subsoil a kind value for it, and making that dike just meet its norm anew.
"""

import math
from dataclasses import dataclass, field

from ..datasets.core.settings import Settings
from ..datasets.core.text import Text, translated
from .mechanisms.reliability import Mechanism
from .profiles.calibrate import CalibrationError
from .profiles.subsoil_draws import Picked, Subsoil
from .stability import StabilityError
from .subsoil_leaks import CalibratedSubsoil, TriedPipe


@dataclass(frozen=True)
class Fact:
    """Something that can be found out about a dike. One with a `column` is open only where that column is blank."""

    name: str
    label: Text
    mechanisms: tuple[Mechanism, ...]
    kind_values: Picked = field(default_factory=dict)
    column: str | None = None


_GROUND: tuple[Mechanism, ...] = ("STBI", "STPH")
_SLOPES: tuple[Mechanism, ...] = ("STBI", "STBU")

_TRIED_FACTS = (
    Fact(
        "cover_thickness",
        translated("the thickness of the cover layer (cover_layer_m)"),
        _GROUND,
        {"cover_layer_m": 10.0},
        "cover_layer_m",
    ),
    Fact(
        "ditch", translated("whether there is a ditch (ditch_depth_m)"), _GROUND, {"has_ditch": False}, "ditch_depth_m"
    ),
    Fact("core", translated("whether the core is clay or sand (core)"), ("direct", *_SLOPES), {"core": "clay"}, "core"),
    Fact(
        "waves",
        translated("the height of the waves (wave_height_m)"),
        ("GEKB",),
        {"wave_height_m": 0.2},
        "wave_height_m",
    ),
    Fact(
        "foreland_level",
        translated("where the outer toe lies (outer_toe_m)"),
        ("GEBU", "STBU", "direct"),
        {"foreland_level_share": 0.05},
        "outer_toe_m",
    ),
    Fact(
        "cover_soil",
        translated("the soil type and the weight of the cover layer"),
        ("STBU", *_GROUND),
        {"upper_soil": "sandy_clay", "lower_soil": "sandy_clay"},
    ),
    Fact(
        "aquifer_head",
        translated("the head in the sand behind the dike at high water"),
        _GROUND,
        {"damping": 0.5, "leakage_length_m": 40.0},
    ),
    Fact("dike_clay", translated("whether the dike's clay behaves undrained"), ("STBI",), {"body_soil": "dike_clay"}),
    Fact(
        "river_side",
        translated("the surveyed shape of the outer slope and the foreland"),
        ("STBU",),
        {"has_outer_berm": False, "has_bank": False},
    ),
)
# Where none of those is enough, the pipe needs a dike that is safer than its norm asks. These facts would show that.
_MARGIN_FACTS = (
    Fact("soil_strength", translated("the shear strength of the dike and its cover layer"), _SLOPES),
    Fact("sand", translated("the permeability and the grain size of the sand"), ("STPH",)),
    Fact("freeboard", translated("how far the crest stands above the river's high levels"), ("GEKB",)),
)


class FactFinder:
    """Tries the facts on one subsoil, for any number of the pipes that fail on it."""

    def __init__(self, subsoil: Subsoil, settings: Settings) -> None:
        self._subsoil, self._settings = subsoil, settings
        self._changed: dict[str, CalibratedSubsoil | None] = {}

    def settling(self, pipe: TriedPipe, mechanism: Mechanism) -> Fact | None:
        """The fact that makes the pipe safest, if one makes it safe; or else what could show a margin on the norm.

        None where the crater itself takes away what the dike needs, whatever the soil.
        """
        blanks = self._subsoil.known.blanks
        facts = [fact for fact in _TRIED_FACTS if mechanism in fact.mechanisms and fact.column in (None, *blanks)]
        ratios = [self._ratio(fact, pipe) for fact in facts]
        if ratios and min(ratios) <= 1:
            return facts[ratios.index(min(ratios))]
        return next((fact for fact in _MARGIN_FACTS if mechanism in fact.mechanisms), None)

    def _ratio(self, fact: Fact, pipe: TriedPipe) -> float:
        """P_f / P_eis with the fact's kind values; infinite if that cannot be computed."""
        if fact.name not in self._changed:
            self._changed[fact.name] = self._calibrated(fact)
        calibrated = self._changed[fact.name]
        try:
            outcome = calibrated and calibrated.worst_outcome(pipe)
        except StabilityError:
            return math.inf
        return outcome.p_f / outcome.p_eis if outcome else math.inf

    def _calibrated(self, fact: Fact) -> CalibratedSubsoil | None:
        try:
            return CalibratedSubsoil(self._subsoil.changed(fact.kind_values), self._settings)
        except (CalibrationError, StabilityError, ValueError):
            return None
