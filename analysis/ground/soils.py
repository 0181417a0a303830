"""Usual design soils."""

import re

from ...datasets.dikes.cross_section import MohrCoulomb, Shansep, Soil, Strength

DIKE_CLAY_POP_KPA = 7.0  # the pre-overburden pressure: the yield stress less the effective stress

# The word, but not as in zandig, sandy or zandhoudend; or a code that ends in _Z, with at most one more letter.
_SAND_NAME = re.compile(r"(?:zand|sand)(?!ig|y|houd)|_z[a-z]?\b(?!&)", re.IGNORECASE)
_DRAINED = MohrCoulomb(friction_deg=30)


def _soil(name: str, weight_kn_m3: float, below: Strength, *, above_kn_m3: float | None = None) -> Soil:
    """A soil with this weight and strength below the phreatic line. Above that line every soil is drained."""
    weights = {"weight_above_kn_m3": above_kn_m3 or weight_kn_m3, "weight_below_kn_m3": weight_kn_m3}
    return Soil(name=name, **weights, above=_DRAINED, below=below)


# Usual design values. The two drained clays follow the D-Stability files of trajectory 38-1.
SOILS = {
    soil.name: soil
    for soil in (
        _soil("drained_clay", 19.5, _DRAINED),
        _soil("sandy_clay", 18.7, _DRAINED),
        _soil("dike_clay", 19, Shansep(ratio=0.26, exponent=0.9)),
        _soil("silty_clay", 18, Shansep(ratio=0.22, exponent=0.9)),
        _soil("soft_clay", 15, Shansep(ratio=0.23, exponent=0.9)),
        _soil("organic_clay", 14, Shansep(ratio=0.24, exponent=0.85)),
        _soil("peat", 10.5, Shansep(ratio=0.29, exponent=0.9)),
        _soil("sand", 20, _DRAINED, above_kn_m3=18),
    )
}


def undrained(soil: Soil) -> Soil:
    """A dike's clay as it behaves while the river falls, with no time to drain."""
    if isinstance(soil.below, Shansep):
        return soil
    if soil == SOILS["drained_clay"]:
        return SOILS["dike_clay"]
    return soil.model_copy(update={"below": SOILS["dike_clay"].below})


def is_sand(soil: Soil) -> bool:
    """Whether a soil is sand, by its name or its code. Strength and weight do not tell sand from drained clay."""
    return isinstance(soil.below, MohrCoulomb) and bool(_SAND_NAME.search(soil.name))
