"""Requirements and probabilities. Equations and tables are those of Deltares 11205513-002 (2020)."""

import math
from collections.abc import Iterable
from statistics import NormalDist
from typing import Literal

from ...datasets.core.records import Medium
from ...datasets.core.settings import Settings
from ...datasets.core.text import Text, translated
from ...datasets.dikes.profile import Norm

Mechanism = Literal["direct", "GEBU", "GEKB", "STBI", "STBU", "STPH"]
Leak = Literal["gaping", "creeping"]

MECHANISMS: dict[Mechanism, Text] = {
    "direct": translated("direct failure"),
    "GEBU": translated("outer grass (GEBU)"),
    "GEKB": translated("overtopping (GEKB)"),
    "STBI": translated("inner slope (STBI)"),
    "STBU": translated("outer slope (STBU)"),
    "STPH": translated("piping (STPH)"),
}
LEAKS: dict[Leak, Text] = {
    "gaping": translated("gaping leak"),
    "creeping": translated("creeping leak"),
}

# ω, each mechanism's share of the norm (appendix A.3, table 5)
_OVERTOPPING_SHARE = 0.24
_PIPING_SHARE = 0.24
_INNER_SLOPE_SHARE = 0.04
_OUTER_SLOPE_SHARE = 0.40

# The length effect N = 1 + a·L/b (tables 5 and 6). Of a trajectory L metres long a share a is sensitive to the
# mechanism, in independent stretches of b metres.
_SLOPE_SENSITIVE_SHARE = 0.033
_SLOPE_STRETCH_M = 50
_PIPING_SENSITIVE_SHARE = {"upper": 0.9, "lower": 0.4}  # as in table 6; table 5 prints 0.4 for the upper rivers
_PIPING_STRETCH_M = 300

_CALIBRATION_SLACK = 1.001  # a calibrated mechanism may be this many times as likely as its requirement
_REFERENCE_PERIOD_DAYS = 365  # t_ref of equation 12

# Equation 5: F / γ = 0.41 + 0.15·β
_FACTOR_AT_ZERO_INDEX = 0.41
_FACTOR_PER_INDEX = 0.15

# The chances nearest to 0 and 1 that are given a reliability index
_LEAST_CHANCE = 1e-300
_GREATEST_CHANCE = 1 - 1e-16


def allowed_probability(norm_years: float, *, share: float = 0.01, length_effect: float = 10.0) -> float:
    """Yearly flood probability that pipes may add at one cross-section: P_eis = P_norm·ω / N.

    Deltares 11205513-002 (2020), equation 14. The trajectory's norm P_norm is 1/`norm_years`, `share` is the part ω
    of it that is set aside for pipes, and `length_effect` is N. The defaults are those of equation 17.

    >>> f"{allowed_probability(30_000):.1e}"
    '3.3e-08'
    """
    return share / (norm_years * length_effect)


def mechanism_requirements(norm: Norm) -> dict[Mechanism, float]:
    """The yearly probability that each mechanism may have at one cross-section without a pipe."""
    slope_n = 1 + _SLOPE_SENSITIVE_SHARE * norm.trajectory_length_m / _SLOPE_STRETCH_M
    piping_n = 1 + _PIPING_SENSITIVE_SHARE[norm.river_reach] * norm.trajectory_length_m / _PIPING_STRETCH_M
    return {
        "GEKB": allowed_probability(norm.norm_years, share=_OVERTOPPING_SHARE, length_effect=1),
        "STPH": allowed_probability(norm.norm_years, share=_PIPING_SHARE, length_effect=piping_n),
        "STBI": allowed_probability(norm.norm_years, share=_INNER_SLOPE_SHARE, length_effect=slope_n),
        "STBU": allowed_probability(norm.norm_years, share=_OUTER_SLOPE_SHARE, length_effect=slope_n),
    }


def misses(chance: float, requirement: float) -> bool:
    """Whether a mechanism misses its requirement by more than a calibration leaves over."""
    return chance > requirement * _CALIBRATION_SLACK


def exposures_m(medium: Medium, settings: Settings) -> dict[Leak, float]:
    """For each kind of leak, the length of pipe (equation 1) × that kind's share of the leaks × P_hw (equation 12).

    Times the leak rate per metre, this is the yearly chance that such a leak is there at high water.
    A creeping leak is never found, so its P_hw is 1 (section 2.5.2).
    """
    p_hw = min(1.0, (settings.high_water_days + settings.repair_days) / _REFERENCE_PERIOD_DAYS)
    if medium == "gas":
        return {"gaping": settings.pipe_length_m * p_hw}
    return {
        "gaping": settings.pipe_length_m * settings.gaping_share * p_hw,
        "creeping": settings.pipe_length_m * (1 - settings.gaping_share),
    }


def probability(beta: float) -> float:
    """The chance that goes with a reliability index, Φ(−β)."""
    return math.erfc(beta / math.sqrt(2)) / 2


def reliability_index(chance: float) -> float:
    """β = −Φ⁻¹(chance). It stays finite for a chance of 0 or 1."""
    return -NormalDist().inv_cdf(min(max(chance, _LEAST_CHANCE), _GREATEST_CHANCE))


def slip_probability(factor: float, model_factor: float) -> float:
    """The yearly chance of a slip with safety factor F and model factor γ: Φ(−(F/γ − 0.41) / 0.15), equation 5."""
    return probability((factor / model_factor - _FACTOR_AT_ZERO_INDEX) / _FACTOR_PER_INDEX)


def required_factor(chance: float, model_factor: float) -> float:
    """The safety factor at which a slip has this yearly chance: equation 5, solved for F."""
    return model_factor * (_FACTOR_AT_ZERO_INDEX + _FACTOR_PER_INDEX * reliability_index(chance))


def any_of(chances: Iterable[float]) -> float:
    """The chance that at least one of these independent events happens (equation 11).

    It equals 1 − Π(1 − p), but keeps the chances that would be lost in the rounding of 1 − p.

    >>> any_of([1e-20, 1e-20])
    2e-20
    """
    total = 0.0
    for chance in chances:
        total += chance * (1 - total)
    return total
