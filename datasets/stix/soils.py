"""The soils of a .stix file, and the design values of stochastic parameters."""

import math
from statistics import NormalDist

from pydantic import ValidationError

from ..core.text import Text, translated
from ..dikes.cross_section import MohrCoulomb, Shansep, Soil, Strength
from .archive import Node

UNKNOWN_STRENGTH = MohrCoulomb(friction_deg=0)  # no strength at all

_DESIGN_QUANTILE = NormalDist().inv_cdf(0.05)  # -1.645 standard deviations
_LEAST_MEAN = 1e-9  # a lognormal distribution needs a mean above zero

_MODEL = translated("soil {soil} has strength model {model}, which is not modelled")
_VALUES = translated("soil {soil} has a weight or a strength that is blank or out of range")


def parameter(holder: Node, key: str, *, design: bool) -> float:
    """The value under `key`, NaN if blank.

    With `design`, a stochastic one is its lognormal 5% quantile, as in D-Stability's calculation type Design.
    """
    spread = holder[f"{key}StochasticParameter"]
    if not (design and spread["IsProbabilistic"].flag()):
        return holder[key].number(math.nan)
    mean, deviation = spread["Mean"].number(math.nan), spread["StandardDeviation"].number(math.nan)
    if mean < _LEAST_MEAN:
        return mean
    log_variance = math.log1p((deviation / mean) ** 2)
    return mean * math.exp(_DESIGN_QUANTILE * math.sqrt(log_variance) - log_variance / 2)


def read_soil(node: Node, *, design: bool, dry: bool, wet: bool) -> Soil | Text:
    """The soil, or why it cannot be used. `dry` and `wet` tell on which sides of the phreatic line its strength counts.

    On another side, what we do not model becomes no strength at all, which is safe should the water line be moved.
    """
    name = _name(node)
    strengths = []
    for side, counts in (("Above", dry), ("Below", wet)):
        model = node[f"ShearStrengthModelType{side}PhreaticLevel"].text()
        try:
            strength = _strength(node, model, design and node["IsProbabilistic"].flag())
            problem = _MODEL.format(soil=name, model=model or "None")
        except ValidationError:
            strength, problem = None, _VALUES.format(soil=name)
        if strength is None and counts:
            return problem
        strengths.append(strength or UNKNOWN_STRENGTH)
    above, below = (node[f"VolumetricWeight{side}PhreaticLevel"].number(math.nan) for side in ("Above", "Below"))
    if not (above >= 0 and below >= 0):
        return _VALUES.format(soil=name)
    return Soil(name=name, weight_above_kn_m3=above, weight_below_kn_m3=below, above=strengths[0], below=strengths[1])


def _name(soil: Node) -> str:
    title, code = soil["Name"].text(), soil["Code"].text()
    if title and code and title != code:
        return f"{title} ({code})"
    return title or code


def _strength(soil: Node, model: str, design: bool) -> Strength | None:
    """None for a model that we do not have. Raises `ValidationError` for a value that is blank or out of range."""

    def value(key: str) -> float:
        # Content version 1 has the parameters on the soil itself.
        return parameter(soil[f"{model}ShearStrengthModel"] or soil, key, design=design)

    if model == "Su":
        return Shansep(ratio=value("ShearStrengthRatio"), exponent=value("StrengthIncreaseExponent"))
    if model in ("CPhi", "MohrCoulombAdvanced", "MohrCoulombClassic"):
        dilatancy_deg = value("FrictionAngle" if model == "MohrCoulombClassic" else "Dilatancy")
        return MohrCoulomb(
            cohesion_kpa=value("Cohesion"), friction_deg=value("FrictionAngle"), dilatancy_deg=dilatancy_deg
        )
    return None
