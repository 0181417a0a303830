"""Adjusting a profile until it just meets its norm: the worst dike that is still within the method's scope.

The shape stays as it is, because the trees ask about it. Each slope is a calculation of its own, and gets its own
soil strengths. A mechanism that is safer than required even at the weakest realistic values stays at those values.
The aim is that of Deltares 11205513-002 (2020), appendix A.5; the means and the bounds are this project's own.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.core.text import translated
from ...datasets.dikes.cross_section import MohrCoulomb, Section, Shansep, Soil, Strength
from ...datasets.dikes.profile import Aquifer, Overtopping, Profile
from ..mechanisms.piping import piping_probability
from ..mechanisms.reliability import MECHANISMS, Mechanism, mechanism_requirements, reliability_index, required_factor
from ..mechanisms.slopes import Side, Slope, extent_m
from ..stability import Slip, StabilityError
from ..stability.columns import ground_line

# The least and the most that is realistic
STRENGTH_SCALE = (0.6, 2.0)
FRICTION_DEG = (20.0, 40.0)
STRENGTH_RATIO = (0.15, 0.50)
LEAST_PERMEABILITY_M_S = 1e-5  # the most is a setting

_FACTOR_MARGIN = 0.002  # a safety factor is aimed this share above the required one
_INDEX_TOLERANCE = 0.002  # piping's reliability index may end this far above the required one
_MOST_STEPS = 25
_MOST_SEARCHES = 10
_LIGHT_SEARCHES = 1


class CalibrationError(ArithmeticError):
    """No realistic values make this dike meet its norm for `mechanism`. `text` says so in both languages."""

    def __init__(self, mechanism: Mechanism) -> None:
        super().__init__(mechanism)
        self.mechanism = mechanism
        self.text = translated("no realistic soil values make this dike meet its norm for {what}").format(
            what=MECHANISMS[mechanism]
        )


def calibrate(profile: Profile, settings: Settings = DEFAULT_SETTINGS) -> Profile:
    """The profile with its soil strengths, permeability and overtopping set so that each just meets its requirement.

    Raises `CalibrationError` if no realistic values are enough, and `StabilityError` if a slope cannot be computed.
    """
    return calibrate_with_slips(profile, settings)[0]


def calibrate_with_slips(profile: Profile, settings: Settings) -> tuple[Profile, dict[Side, Slip]]:
    """The same, with the calibrated dike's weakest slips, which were found on the way."""
    if profile.doubt:
        raise StabilityError(profile.doubt)
    required = mechanism_requirements(profile.norm)
    aquifer = calibrated_aquifer(profile, required["STPH"], settings)
    calibrated, slips = calibrate_strengths(profile, settings)
    overtopping = _calibrated_overtopping(profile.overtopping, required["GEKB"])
    return replace(_with_aquifer(calibrated, aquifer), overtopping=overtopping), slips


def calibrate_strengths(profile: Profile, settings: Settings) -> tuple[Profile, dict[Side, Slip]]:
    """The same for the two slopes alone."""
    required = mechanism_requirements(profile.norm)
    inner_scale, inner_slip = _strength_scale(profile, "STBI", required["STBI"], settings)
    outer_scale, outer_slip = _strength_scale(profile, "STBU", required["STBU"], settings)
    calibrated = replace(
        profile,
        high_water=_scaled_section(profile.high_water, inner_scale),
        drawdown=_scaled_section(profile.drawdown, outer_scale),
    )
    return calibrated, {"STBI": inner_slip, "STBU": outer_slip}


def _just_enough(margin: Callable[[float], float], weak: float, strong: float, tolerance: float) -> float | None:
    """The value at which a rising margin lies between 0 and the tolerance (Illinois method); None if it stays short."""
    aim = tolerance / 2
    weak_gap, strong_gap = margin(weak) - aim, margin(strong) - aim
    if weak_gap >= -aim:
        return weak
    if strong_gap < -aim or math.isnan(strong_gap):
        return None
    last_moved = None
    for _ in range(_MOST_STEPS):
        share = -weak_gap / (strong_gap - weak_gap) if math.isfinite(strong_gap - weak_gap) else 0.5
        value = weak + min(share, 1.0) * (strong - weak)
        gap = margin(value) - aim
        if abs(gap) <= aim:
            return value
        # An end that stays put twice running has its gap halved, which draws the next value toward it.
        if gap > 0:
            strong, strong_gap = value, gap
            if last_moved == "strong":
                weak_gap /= 2
            last_moved = "strong"
        else:
            weak, weak_gap = value, gap
            if last_moved == "weak":
                strong_gap /= 2
            last_moved = "weak"
    return strong


def _strength_scale(profile: Profile, side: Side, allowed: float, settings: Settings) -> tuple[float, Slip]:
    """The scale of the strengths, and the weakest slip at that scale.

    Solve for the scale on the surfaces found so far, search again, and stop when no weaker one turns up.
    """
    slope = Slope.of(profile, side, settings)
    target = required_factor(allowed, slope.model_factor)

    def scaled(scale: float) -> Slope:
        return replace(slope, columns=slope.columns.with_strengths(partial(_scaled, scale=scale)))

    def margin(scale: float) -> float:
        at_scale = scaled(scale)
        return min(at_scale.same_surface(slip).factor for slip in found) / (target * (1 + _FACTOR_MARGIN)) - 1

    # Light searches come close, and only the full one can end it.
    found = [slope.without_leak(light=True)]
    for attempt in range(_MOST_SEARCHES):
        scale = _just_enough(margin, *STRENGTH_SCALE, _FACTOR_MARGIN / 2)
        if scale is None:
            break
        light = attempt < _LIGHT_SEARCHES
        found.append(scaled(scale).without_leak(light=light))
        if not light and found[-1].factor >= target:
            return scale, min((scaled(scale).same_surface(slip) for slip in found), key=lambda slip: slip.factor)
    raise CalibrationError(side)


def _bounded(value: float, start: float, bounds: tuple[float, float]) -> float:
    """Within the realistic bounds, or no further outside them than the soil began."""
    least, most = bounds
    return min(max(value, min(least, start)), max(most, start))


def _scaled(strength: Strength, scale: float) -> Strength:
    """The strength with its S, or its c and tan φ, multiplied by `scale`."""
    if isinstance(strength, Shansep):
        return Shansep(
            ratio=_bounded(strength.ratio * scale, strength.ratio, STRENGTH_RATIO), exponent=strength.exponent
        )
    start = strength.friction_deg
    friction = _bounded(math.degrees(math.atan(scale * math.tan(math.radians(start)))), start, FRICTION_DEG)
    return MohrCoulomb(
        cohesion_kpa=strength.cohesion_kpa * scale,
        friction_deg=friction,
        dilatancy_deg=strength.dilatancy_deg * friction / start if start else 0.0,
        allows_tension=strength.allows_tension,
    )


def _scaled_section(section: Section, scale: float) -> Section:
    def soil(old: Soil) -> Soil:
        return old.model_copy(update={"above": _scaled(old.above, scale), "below": _scaled(old.below, scale)})

    stages = (
        replace(stage, layers=tuple(replace(layer, soil=soil(layer.soil)) for layer in stage.layers))
        for stage in section.stages
    )
    return Section(tuple(stages))


def _with_aquifer(profile: Profile, aquifer: Aquifer) -> Profile:
    return replace(profile, seepage=replace(profile.seepage, aquifer=aquifer))


def calibrated_aquifer(profile: Profile, allowed: float, settings: Settings) -> Aquifer:
    """The most permeable sand that meets the requirement. It is sought as a tightness, −log₁₀ of the permeability."""
    ground = ground_line(profile.high_water.stages[-1], extent_m(profile))

    def aquifer(tightness: float) -> Aquifer:
        return profile.seepage.aquifer.model_copy(update={"permeability_m_s": 10**-tightness})

    def margin(tightness: float) -> float:
        chance = piping_probability(_with_aquifer(profile, aquifer(tightness)), ground)
        return reliability_index(chance) - reliability_index(allowed)

    least, most = LEAST_PERMEABILITY_M_S, settings.most_permeability_m_s
    tightness = _just_enough(margin, -math.log10(most), -math.log10(least), _INDEX_TOLERANCE)
    if tightness is None:
        raise CalibrationError("STPH")
    return aquifer(tightness)


def _calibrated_overtopping(chances: Overtopping, allowed: float) -> Overtopping:
    """As if the crest were raised or lowered, which moves both chances by one factor."""
    if chances.over_10_l_s_m == 0:
        return chances
    damaged = min(1.0, allowed * (chances.over_0_1_l_s_m / chances.over_10_l_s_m))
    return Overtopping(over_10_l_s_m=allowed, over_0_1_l_s_m=damaged)
