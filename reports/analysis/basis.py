"""What a failure analysis rests on, beyond what it shares with a screening."""

from ...datasets.core.settings import Settings
from ...datasets.core.text import Language, translated
from ..common import basis
from ..document.blocks import Block

_ASSUMPTIONS = (
    translated(
        "Every gas leak and a share of {gaping_share} of water leaks is a gaping leak, which makes a crater. The other "
        "water leaks are creeping leaks: in the body of the dike they lift the phreatic line to the surface."
    ),
    translated(
        "A crater is dry unless it lies under the river, and the soil under it keeps its yield stress. On higher "
        "ground its wall climbs at {crater_wall_deg}°. It strips the grass if it comes within {grass_margin_m} m of a "
        "toe."
    ),
    translated(
        "Slips are sought up to {slip_reach_m} m from a toe. A slide is taken to be up to {slide_width_m} m wide along "
        "the dike, so that whole ground beside a crater shares the load. The published method takes a crater to be "
        "endless, which is more cautious."
    ),
    translated(
        "A slip counts if it is at least {min_slip_depth_m} m deep and enters in zone 1 or on its far side. A safety "
        "factor F gives the probability Φ(−(F/γ − 0.41)/0.15), with a model factor γ of {model_factor_uplift_van} for "
        "Uplift-Van and {model_factor_bishop} for Bishop."
    ),
    translated(
        "Piping takes the least likely of uplift, heave and backward erosion (Sellmeijer), at the worst exit point. "
        "Whole grass bears 10 l/s/m of overtopping, and grass with a crater 0.1 l/s/m."
    ),
)
_CHANGED = translated("This analysis uses changed settings.")
_CONDITIONS = (
    basis.SCOPE,
    translated(
        "The dike must meet its norm without the pipe. The pipe must have been laid as the codes of its day asked, "
        "and there must be no large differential settlement; the analysis checks neither of these two."
    ),
    basis.GRAVEL,
    translated(
        "A result holds for the cross-section drawn. Analyse again when the pipe, its pressure, the dike or the norm "
        "changes."
    ),
)


def analysis_basis(settings: Settings, language: Language) -> list[Block]:
    """The assumptions and the conditions of use of an analysis, with the values of these settings filled in."""
    return [
        *basis.assumptions(settings, language, more=_ASSUMPTIONS, changed=_CHANGED),
        *basis.conditions_of_use(language, _CONDITIONS),
    ]
