"""The slopes of a dike on a D-Soil Model scenario, which has layers and weights but no strengths.

The rules are this project's own. The strengths are only a start: they are made to just meet the norm.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...datasets.core.records import Core, Floats, Landmarks
from ...datasets.core.settings import Settings
from ...datasets.dikes.cross_section import Section, Soil
from ...datasets.dikes.profile import PipingScenario, Seepage
from ...datasets.scenarios.soil_files import SoilLayer
from ..ground.lines import flat
from ..ground.soils import DIKE_CLAY_POP_KPA, SOILS
from .gaps import HIGH, corners, drawn_value
from .own_piping import weight_kn_m3
from .strata import Stratum, sections

_BODY_SOILS: dict[Core, tuple[str, ...]] = {"clay": ("drained_clay", "dike_clay"), "sand": ("sand",)}
_SOFT_SOILS = ("silty_clay", "soft_clay", "organic_clay", "peat")
_LEAST_AQUIFER_M = 3.0  # slips pass through thinner sand, to the soft layers under it


def main_seepage(piping: PipingScenario) -> Seepage:
    """That of the aquifer on which the slopes stand: the first thick one, or else the last."""
    thick = (seepage for seepage in piping.seepages if seepage.aquifer.thickness_m >= _LEAST_AQUIFER_M)
    return next(thick, piping.seepages[-1])


def drawn_sections(
    surface: Floats,
    marks: Landmarks,
    core: Core,
    layers: Sequence[SoilLayer],
    piping: PipingScenario,
    settings: Settings,
) -> tuple[tuple[Section, Section], ...]:
    """The sections for high water and drawdown, with each soil for the body and a low and a high yield stress.

    `layers` begin at the level of the inner toe. What is not known of the head in the sand is taken high.
    """
    seepage = main_seepage(piping)
    head = {name: drawn_value(name, HIGH) for name in ("damping", "leakage_length_m") if name in piping.unknown}
    seepage = replace(seepage, aquifer=seepage.aquifer.model_copy(update=head))
    cover = [layer for layer in layers if layer.top_m > seepage.aquifer_top_m]
    found = []
    for body in _BODY_SOILS[core]:
        for drawn in corners(["pop_kpa"]):
            strata = [
                Stratum(SOILS[body], surface, DIKE_CLAY_POP_KPA),
                *(Stratum(_soil(layer), flat(layer.top_m), drawn["pop_kpa"]) for layer in cover),
                Stratum(SOILS["sand"], flat(seepage.aquifer_top_m)),
            ]
            found.append(sections(surface, marks, core, strata, seepage, settings))
    return tuple(found)


def _soil(layer: SoilLayer) -> Soil:
    """The layer with its own weight, and the strength of the usual soil that is nearest to it in weight."""
    weight = weight_kn_m3(layer)
    names = ("sand",) if layer.is_aquifer else _SOFT_SOILS
    like = min((SOILS[name] for name in names), key=lambda soil: abs(soil.weight_below_kn_m3 - weight))
    return like.model_copy(update={"name": layer.material, "weight_above_kn_m3": weight, "weight_below_kn_m3": weight})
