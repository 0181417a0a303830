"""A water network as far as shutting it off goes: what is joined to what, and where the water comes from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..core.records import Floats, Mask
from ..core.text import Text

Indices = NDArray[np.intp]

# EPANET's valves: throttle control, pressure reducing, pressure sustaining, pressure breaker, flow control, general
# purpose and positional control.
VALVE_TYPES = ("TCV", "PRV", "PSV", "PBV", "FCV", "GPV", "PCV")


@dataclass(frozen=True, kw_only=True, eq=False)
class Network:
    """The nodes and links of a water network, in metres and litres.

    Each array runs parallel to `nodes` or to `links`. An *element* is a node or a link; the nodes are counted first.
    """

    nodes: list[str]
    node_kinds: NDArray[np.str_]  # junction, reservoir or tank
    demand_l_day: Floats  # the mean; negative for an inflow
    xy: Floats  # NaN where unknown
    links: list[str]
    link_kinds: NDArray[np.str_]  # pipe, pump or one of VALVE_TYPES
    ends: Indices  # the first and the second node of each link
    length_m: Floats
    closed: Mask
    one_way: Mask  # from the first node to the second
    bends: dict[int, list[tuple[float, float]]]  # by a link's place, the points between its ends
    source: str = ""
    notes: tuple[Text, ...] = ()

    @property
    def element_count(self) -> int:
        return len(self.nodes) + len(self.links)

    def joints(self) -> tuple[Indices, Indices]:
        """The node and the link, as elements, that meet at each end of each link: joint 2·link + end."""
        return self.ends.ravel(), len(self.nodes) + np.arange(len(self.links)).repeat(2)


@dataclass(frozen=True, eq=False)
class Valves:
    """Isolation valves, each at one of `Network.joints`, in the order of those."""

    joints: Indices
    names: list[str]
    closed: Mask
    notes: tuple[Text, ...] = ()
