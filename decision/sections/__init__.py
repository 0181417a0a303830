"""Valve sections: the optimal size, and the minutes lost in a real network."""

from typing import TYPE_CHECKING

from ...datasets.core.lazy import on_first_use
from ...datasets.mains.valve_inputs import Regime, SizeInputs
from .size import SectionSize, SizeOption, section_costs, section_size, sensitivity

if TYPE_CHECKING:
    from .findings import NetworkAnalysis, NetworkSettings
    from .network import analyse_network
    from .partition import find_sections

__all__ = [
    "NetworkAnalysis",
    "NetworkSettings",
    "Regime",
    "SectionSize",
    "SizeInputs",
    "SizeOption",
    "analyse_network",
    "find_sections",
    "section_costs",
    "section_size",
    "sensitivity",
]

__getattr__ = on_first_use(
    __name__,
    {"findings": "NetworkAnalysis NetworkSettings", "network": "analyse_network", "partition": "find_sections"},
)
