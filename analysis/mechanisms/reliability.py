"""Requirements and probabilities (Deltares 11205513-002, 2020: sections 2.5 and 2.6, and appendix A.3)."""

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


def allowed_probability(norm_years: float, *, share: float = 0.01, length_effect: float = 10.0) -> float:
    """Yearly flood probability that pipes may add at one cross-section (P_eis), equation 14.

    >>> f"{allowed_probability(30_000):.1e}"
    '3.3e-08'
    """
    return share / (norm_years * length_effect)


def mechanism_requirements(norm: Norm) -> dict[Mechanism, float]:
    """The yearly probability that each mechanism may have at one cross-section without a pipe."""
    stability_n = 1 + 0.033 * norm.trajectory_length_m / 50
    piping_n = 1 + (0.9 if norm.river_reach == "upper" else 0.4) * norm.trajectory_length_m / 300
    return {
        "GEKB": allowed_probability(norm.norm_years, share=0.24, length_effect=1),
        "STPH": allowed_probability(norm.norm_years, share=0.24, length_effect=piping_n),
        "STBI": allowed_probability(norm.norm_years, share=0.04, length_effect=stability_n),
        "STBU": allowed_probability(norm.norm_years, share=0.40, length_effect=stability_n),
    }


def exposures_m(medium: Medium, settings: Settings) -> dict[Leak, float]:
    """Length × share × P_hw: times the leak rate, the yearly chance that such a leak meets the high water."""
    unrepaired = min(1.0, (settings.high_water_days + settings.repair_days) / 365)
    if medium == "gas":
        return {"gaping": settings.pipe_length_m * unrepaired}
    return {
        "gaping": settings.pipe_length_m * settings.gaping_share * unrepaired,
        "creeping": settings.pipe_length_m * (1 - settings.gaping_share),
    }


def probability(beta: float) -> float:
    return math.erfc(beta / math.sqrt(2)) / 2


def reliability_index(chance: float) -> float:
    return -NormalDist().inv_cdf(min(max(chance, 1e-300), 1 - 1e-16))


def slip_probability(factor: float, model_factor: float) -> float:
    """Equation 5."""
    return probability((factor / model_factor - 0.41) / 0.15)


def required_factor(chance: float, model_factor: float) -> float:
    return model_factor * (0.41 + 0.15 * reliability_index(chance))


def any_of(chances: Iterable[float]) -> float:
    """1 − Π(1 − p), without losing chances far below the rounding of 1.

    >>> any_of([1e-20, 1e-20])
    2e-20
    """
    total = 0.0
    for chance in chances:
        total += chance * (1 - total)
    return total
