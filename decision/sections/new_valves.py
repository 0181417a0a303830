"""Where one more valve saves the most, chosen one after the other.

The loss of a valve section is its length in km × the connections that go dry when it is shut. The OLM is proportional
to the sum of the losses.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.mains.network import Network, Valves
from .outages import Z_95
from .partition import find_sections, members
from .supply import Supply

_SHORTLIST = 4  # the places that are weighed with failing valves, for each new valve
_MOST_SAMPLES = 1000
_LEAST_SAMPLES = 20
# Elements handled for one section or one place, which bounds the work where sections or outages are very large.
_MOST_WORK = 100_000
_LEAST_PLACES = 10  # to try in a section, however large
_ROUNDING_SHARE = 1e-9  # of a section's loss; a smaller saving is a rounding error
_M_PER_KM = 1000


@dataclass(frozen=True)
class Proposal:
    """A new valve at `joint`. `saving` is in km × connections; `error` is half its 95% interval."""

    joint: int
    saving: float
    error: float


@dataclass(frozen=True)
class _Split:
    """A valve at `joint` would cut the elements of `part` from this valve section."""

    saving: float  # if no valve fails
    joint: int
    section: int
    part: frozenset[int]


class _Bridge(NamedTuple):
    """A joint that alone holds two parts of a valve section together. One part is `order[start:stop]` of the search."""

    joint: int
    start: int
    stop: int


class Planner:
    """Adds valves to a network that has `valves` already, and `connections` on each element.

    `supply` must have a piece for each element, so that it stays valid whatever valves are added.
    """

    def __init__(self, network: Network, valves: Valves, supply: Supply, connections: Floats) -> None:
        self._network = network
        self._supply = supply
        self._connections = connections.tolist()
        self._ranks = supply.rank_of.tolist()
        self._length_km = [0.0] * len(network.nodes) + (network.length_m / _M_PER_KM).tolist()
        self._takes_valve = ((network.link_kinds == "pipe") & ~network.closed).tolist()  # for each link
        # For each joint that has a valve, whether that can fail. A closed one cannot.
        self._can_fail = dict(zip(valves.joints.tolist(), (~valves.closed).tolist(), strict=True))
        # For each element, its joints and the element beyond each.
        self._beside: list[list[tuple[int, int]]] = [[] for _ in range(network.element_count)]
        nodes, links = network.joints()
        for joint, (node, link) in enumerate(zip(nodes.tolist(), links.tolist(), strict=True)):
            self._beside[node].append((joint, link))
            self._beside[link].append((joint, node))
        self._losses: dict[frozenset[int], float] = {}

    def propose(self, count: int, reliability: float, seed: int) -> Iterator[Proposal]:
        """At most `count` new valves, as long as they save something. Each saving is on top of those before it.

        Places are listed as if no valve fails. The best are then weighed with valves that close with chance
        `reliability`, in samples that `seed` fixes.
        """
        for _ in range(count):
            labels = find_sections(self._network, np.array(list(self._can_fail)))
            sections = [frozenset(group) for group in members(labels, labels.max() + 1)]
            shortlist = self._shortlist(sections)
            weighed = [self._weigh(split, sections, labels.tolist(), reliability, seed) for split in shortlist]
            best = max(weighed, key=lambda proposal: proposal.saving, default=None)
            if best is None or best.saving <= 0:
                return
            self._can_fail[best.joint] = True
            yield best

    def _loss(self, elements: frozenset[int]) -> float:
        """The loss of these elements, if they are shut together."""
        if elements not in self._losses:
            length_km = sum(self._length_km[element] for element in elements)
            ranks = (rank for element in elements if (rank := self._ranks[element]) >= 0)
            self._losses[elements] = length_km * self._supply.dry_connections(ranks) if length_km else 0.0
        return self._losses[elements]

    def _shortlist(self, sections: list[frozenset[int]]) -> list[_Split]:
        """The splits that save the most if no valve fails, the best first."""
        best: list[_Split] = []
        for number in sorted(range(len(sections)), key=lambda number: -self._loss(sections[number])):
            section = sections[number]
            whole_loss = self._loss(section)
            to_beat = best[-1].saving if len(best) == _SHORTLIST else 0
            if whole_loss <= to_beat:
                break  # a valve cannot save more than its section loses
            for joint, part in self._cuts(section):
                saving = whole_loss - self._loss(part) - self._loss(section - part)
                if saving > _ROUNDING_SHARE * whole_loss:
                    best.append(_Split(saving, joint, number, part))
            best = sorted(best, key=lambda split: (-split.saving, split.joint))[:_SHORTLIST]
        return best

    def _cuts(self, section: frozenset[int]) -> list[tuple[int, frozenset[int]]]:
        """The most promising pipe ends at which one valve parts a valve section, each with one of the parts."""
        order, bridges = self._bridges(section)
        km_before = np.cumsum([0, *(self._length_km[element] for element in order)])
        served_before = np.cumsum([0, *(self._connections[element] for element in order)])

        def promise(bridge: _Bridge) -> tuple[float, float]:
            """The saving if each part had a supply of its own, and then how evenly the length is parted."""
            part_km = km_before[bridge.stop] - km_before[bridge.start]
            part_served = served_before[bridge.stop] - served_before[bridge.start]
            rest_km = km_before[-1] - part_km
            rest_served = served_before[-1] - part_served
            return part_km * rest_served + rest_km * part_served, part_km * rest_km

        most_places = max(_MOST_WORK // len(order), _LEAST_PLACES)
        tried = sorted(bridges, key=promise, reverse=True)[:most_places]
        return [(joint, frozenset(order[start:stop])) for joint, start, stop in tried]

    def _bridges(self, section: frozenset[int]) -> tuple[list[int], list[_Bridge]]:
        """The elements of a valve section in depth-first order, and its bridges that can take a valve, after Tarjan."""
        order = [min(section)]
        place = {order[0]: 0}  # of each element in the order
        earliest = [0]  # for each place, the first that a loop from it or from below it leads back to
        stack = [(0, -1, iter(self._beside[order[0]]))]  # a place, the joint that led to it, and the joints left to try
        bridges = []
        while stack:
            here, entry, onward = stack[-1]
            for joint, other in onward:
                if joint == entry or joint in self._can_fail:  # the way back, or a valve
                    continue
                if other not in place:
                    place[other] = len(order)
                    stack.append((len(order), joint, iter(self._beside[other])))
                    earliest.append(len(order))
                    order.append(other)
                    break
                earliest[here] = min(earliest[here], place[other])
            else:  # all below this place has been seen
                stack.pop()
                if stack:
                    parent = stack[-1][0]
                    earliest[parent] = min(earliest[parent], earliest[here])
                    link = entry // 2
                    if earliest[here] == here and self._takes_valve[link]:
                        bridges.append(_Bridge(entry, here, len(order)))
        return order, bridges

    def _weigh(
        self, split: _Split, sections: list[frozenset[int]], labels: list[int], reliability: float, seed: int
    ) -> Proposal:
        """The saving when any valve can fail, the new one too."""
        if reliability == 1:
            return Proposal(split.joint, split.saving, 0.0)
        new_section = len(sections)
        elements_of = [*sections, split.part]
        elements_of[split.section] -= split.part
        exits: dict[int, list[tuple[int, int]]] = {}
        draws = random.Random(seed)

        def find_exits(section: int) -> list[tuple[int, int]]:
            """The joints around a section with a valve that can fail, each with the section behind it."""
            found = []
            for element in elements_of[section]:
                for joint, other in self._beside[element]:
                    if self._can_fail.get(joint):
                        found.append((joint, new_section if other in split.part else labels[other]))
            return sorted(found)

        def shut_with(start: int, fails: dict[int, bool]) -> frozenset[int]:
            """The sections that a burst in `start` shuts. `fails` keeps what was drawn for each valve in a sample."""
            shut, queue = {start}, [start]
            for section in queue:
                if section not in exits:
                    exits[section] = find_exits(section)
                for joint, behind in exits[section]:
                    if behind not in shut and fails.setdefault(joint, draws.random() >= reliability):
                        shut.add(behind)
                        queue.append(behind)
            return frozenset(shut)

        def elements_in(shut: frozenset[int]) -> frozenset[int]:
            return frozenset[int]().union(*(elements_of[section] for section in shut))

        known_savings: dict[tuple[frozenset[int], frozenset[int]], float] = {}
        savings = []  # in each sample, if the new valve closes
        work = 0
        while len(savings) < _LEAST_SAMPLES or (len(savings) < _MOST_SAMPLES and work < _MOST_WORK):
            fails: dict[int, bool] = {}
            near_side = shut_with(split.section, fails)
            if new_section in near_side:  # failing valves lead around the new one
                savings.append(0.0)
                work += len(near_side)
                continue
            far_side = shut_with(new_section, fails)
            sides = near_side, far_side
            if sides not in known_savings:
                near, far = elements_in(near_side), elements_in(far_side)
                known_savings[sides] = self._loss(near | far) - self._loss(near) - self._loss(far)
                work += len(near) + len(far)
            savings.append(known_savings[sides])
        error = Z_95 * float(np.std(savings, ddof=1)) / math.sqrt(len(savings))
        return Proposal(split.joint, reliability * float(np.mean(savings)), reliability * error)
