"""The settings and the result of a network analysis."""

from dataclasses import dataclass

import pandas as pd

from ...datasets.core.text import Text
from ...datasets.mains.network import Indices, Network, Valves
from ...datasets.mains.valve_inputs import check_range
from .size import SectionSize


@dataclass(frozen=True, kw_only=True)
class NetworkSettings:
    """This project's choices where the method is silent. A value that is out of range raises `InputError`."""

    reliability: float = 0.95  # B, the chance that a valve closes
    litres_per_connection_day: float = 287.5  # 125 l a person and 2.3 persons, as in KWR 2013.048
    total_connections: float | None = None  # to spread by demand, in place of the above
    sources: tuple[str, ...] = ()  # nodes; if none, the reservoirs, the tanks and the junctions with an inflow
    tanks_feed: bool = True  # whether a tank counts as a source
    one_way: bool = True  # whether pumps, check valves, PRVs and PSVs pass water one way only
    new_valves: int = 5  # the most to propose
    effort: float = 1.0  # scales the number of samples
    seed: int = 0

    def __post_init__(self) -> None:
        check_range(self.reliability, "reliability", 0, 1)
        check_range(self.litres_per_connection_day, "litres_per_connection_day", positive=True)
        check_range(self.new_valves, "new_valves", 0, 1000)
        check_range(self.effort, "effort", 0.1, 1000)
        check_range(self.seed, "seed")
        if self.total_connections is not None:
            check_range(self.total_connections, "total_connections", 1)


@dataclass(frozen=True, kw_only=True, eq=False)
class NetworkAnalysis:
    """The valve sections of a network and the customer minutes lost (OLM) in it.

    Minutes are per connection of the whole network, per year. Each error is half a 95% interval; 0 if exact.
    """

    network: Network
    valve_layer: Valves
    settings: NetworkSettings
    section_of: Indices  # for each element, its row in `sections`
    connections: float
    length_km: float
    olm_minutes: float
    olm_error_minutes: float
    samples: int
    exact_up_to_failures: int  # outages with more failing valves than this are sampled
    variation_factor: float  # V
    exponent: float  # p
    exponent_error: float
    valves_per_section: float
    sections: pd.DataFrame  # a row for each valve section, with the OLM of its bursts
    valves: pd.DataFrame  # a row for each valve, with the OLM that its failing adds
    new_valves: pd.DataFrame  # the proposals, in the order in which they were chosen
    curve: pd.DataFrame  # the OLM at each reliability of the fit
    size: SectionSize | None  # None if there is nothing to fit
    assumptions: tuple[Text, ...]
    warnings: tuple[Text, ...]
