"""Where one more valve saves the most, chosen one after the other."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...datasets.core.records import Floats
from ...datasets.mains.network import Network, Valves
from .outages import Z_95
from .partition import find_sections, members
from .supply import Supply

_SHORTLIST = 4
_SAMPLES, _LEAST_SAMPLES = 1000, 20
# Elements handled for one section or one place, which bounds the work where sections or outages are very large.
_WORK, _LEAST_PLACES = 100_000, 10


@dataclass(frozen=True)
class Proposal:
    """`saving` is in km × connections; `error` is half its 95% interval."""

    joint: int
    saving: float
    error: float


@dataclass(frozen=True)
class _Split:
    saving: float  # if no valve fails
    joint: int
    section: int
    part: frozenset[int]


class Planner:
    """`supply` must have a piece for each element, so that it stays valid whatever valves are added."""

    def __init__(self, network: Network, valves: Valves, supply: Supply, connections: Floats) -> None:
        self._network, self._supply, self._connections = network, supply, connections.tolist()
        self._ranks = supply.rank_of.tolist()
        self._length_km = [0.0] * len(network.nodes) + (network.length_m / 1000).tolist()
        self._suitable = ((network.link_kinds == "pipe") & ~network.closed).tolist()
        self._fails = dict(zip(valves.joints.tolist(), (~valves.closed).tolist(), strict=True))  # by joint
        self._beside: list[list[tuple[int, int]]] = [[] for _ in range(network.element_count)]
        for joint, (node, link) in enumerate(zip(*(side.tolist() for side in network.joints()), strict=True)):
            self._beside[node].append((joint, link))
            self._beside[link].append((joint, node))
        self._losses: dict[frozenset[int], float] = {}

    def propose(self, count: int, reliability: float, seed: int) -> Iterator[Proposal]:
        """Each saving is on top of those before it. Places are listed as if no valve fails, then weighed in full."""
        for _ in range(count):
            labels = find_sections(self._network, np.array(list(self._fails)))
            sections = [frozenset(group) for group in members(labels, labels.max() + 1)]
            weighed = [
                self._weigh(split, sections, labels.tolist(), reliability, seed) for split in self._best(sections)
            ]
            best = max(weighed, key=lambda proposal: proposal.saving, default=None)
            if best is None or best.saving <= 0:
                return
            self._fails[best.joint] = True
            yield best

    def _loss(self, elements: frozenset[int]) -> float:
        if elements not in self._losses:
            length_km = sum(self._length_km[element] for element in elements)
            ranks = (rank for element in elements if (rank := self._ranks[element]) >= 0)
            self._losses[elements] = length_km and length_km * self._supply.dry_connections(ranks)
        return self._losses[elements]

    def _best(self, sections: list[frozenset[int]]) -> list[_Split]:
        best: list[_Split] = []
        for number in sorted(range(len(sections)), key=lambda number: -self._loss(sections[number])):
            section = sections[number]
            whole = self._loss(section)
            if whole <= (best[-1].saving if len(best) == _SHORTLIST else 0):
                break  # a valve cannot save more than its section loses
            for joint, part in self._cuts(section):
                saving = whole - self._loss(part) - self._loss(section - part)
                if saving > 1e-9 * whole:
                    best.append(_Split(saving, joint, number, part))
            best = sorted(best, key=lambda split: (-split.saving, split.joint))[:_SHORTLIST]
        return best

    def _cuts(self, section: frozenset[int]) -> list[tuple[int, frozenset[int]]]:
        """The pipe ends at which one valve parts a section, each with one of the parts: its bridges, after Tarjan."""
        order = [min(section)]
        place, low = {order[0]: 0}, [0]
        stack = [(0, -1, iter(self._beside[order[0]]))]
        bridges = []
        while stack:
            here, entry, onward = stack[-1]
            for joint, other in onward:
                if joint == entry or joint in self._fails:
                    continue
                if other not in place:
                    place[other] = len(order)
                    stack.append((len(order), joint, iter(self._beside[other])))
                    low.append(len(order))
                    order.append(other)
                    break
                low[here] = min(low[here], place[other])
            else:
                stack.pop()
                if stack:
                    low[stack[-1][0]] = min(low[stack[-1][0]], low[here])
                    if low[here] == here and self._suitable[entry // 2]:
                        bridges.append((entry, here, len(order)))
        km, served = (np.cumsum([0, *(one[at] for at in order)]) for one in (self._length_km, self._connections))

        def promise(bridge: tuple[int, int, int]) -> tuple[float, float]:
            part_km, part_served = km[bridge[2]] - km[bridge[1]], served[bridge[2]] - served[bridge[1]]
            return part_km * (served[-1] - part_served) + (km[-1] - part_km) * part_served, part_km * (km[-1] - part_km)

        tried = sorted(bridges, key=promise, reverse=True)[: max(_WORK // len(order), _LEAST_PLACES)]
        return [(joint, frozenset(order[start:stop])) for joint, start, stop in tried]

    def _weigh(
        self, split: _Split, sections: list[frozenset[int]], labels: list[int], reliability: float, seed: int
    ) -> Proposal:
        """The saving when any valve can fail, the new one too."""
        if reliability == 1:
            return Proposal(split.joint, split.saving, 0.0)
        far = len(sections)  # the number of the new section
        parts = [*sections, split.part]
        parts[split.section] -= split.part
        exits: dict[int, list[tuple[int, int]]] = {}
        draws = random.Random(seed)

        def spread(start: int, failing: dict[int, bool]) -> frozenset[int]:
            shut, queue = {start}, [start]
            for section in queue:
                if section not in exits:
                    near = (pair for one in parts[section] for pair in self._beside[one] if self._fails.get(pair[0]))
                    exits[section] = sorted((at, far if other in split.part else labels[other]) for at, other in near)
                for joint, behind in exits[section]:
                    if behind not in shut and failing.setdefault(joint, draws.random() >= reliability):
                        shut.add(behind)
                        queue.append(behind)
            return frozenset(shut)

        known: dict[tuple[frozenset[int], frozenset[int]], float] = {}
        savings, work = [], 0
        while len(savings) < _LEAST_SAMPLES or (len(savings) < _SAMPLES and work < _WORK):
            failing: dict[int, bool] = {}
            if far in (first := spread(split.section, failing)):
                savings.append(0.0)
                work += len(first)
                continue
            if (sides := (first, spread(far, failing))) not in known:
                one, other = (frozenset[int]().union(*(parts[section] for section in side)) for side in sides)
                known[sides] = self._loss(one | other) - self._loss(one) - self._loss(other)
                work += len(one) + len(other)
            savings.append(known[sides])
        error = Z_95 * float(np.std(savings, ddof=1)) / math.sqrt(len(savings))
        return Proposal(split.joint, reliability * float(np.mean(savings)), reliability * error)
