"""Expected outages when valves can fail to close.

Valves that fail join sections into a cluster, and a burst anywhere in it shuts all of it. Clusters with few failing
valves are all summed with their exact chances. The others are sampled, so nothing is cut off; on a small network there
are no others.
"""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...datasets.core.records import Floats, Mask
from ...datasets.mains.network import Indices

# Rising numbers. The garbage collector passes over such tuples; sets it would walk again and again as they pile up.
Numbers = tuple[int, ...]
Cluster = tuple[Numbers, Numbers]  # its failing valves and its sections

Z_95 = 1.96
# The exact sum may hold this many failing valves, over all clusters. The first covers any network of 14 valves.
_SMALL_BUDGET, _SMALL_NETWORK_VALVES = 120_000, 60
_BUDGET, _BUDGET_PER_VALVE = 20_000, 12
# A smaller network gets more samples for the same work.
_TYPICAL_VALVES, _MOST_SAMPLES, _LEAST_SAMPLES = 1500, 200, 30
_VALVES_BLAMED = 3  # in a sampled cluster
_SAMPLES_AT_ONCE, _DRAWS_AT_ONCE = 128, 200_000  # whichever is more


@dataclass(frozen=True, eq=False)
class Expectation:
    """`total` is the sum of length × expected dry connections; `error` is half its 95% interval."""

    dry: Floats  # after a burst in each section
    total: float
    error: float
    samples: int
    blame: Floats  # what `total` would lose if this valve never failed


class Outages:
    """`sides` has the two sections of each valve that can fail; `dry` counts the connections lost with sections."""

    def __init__(
        self, sides: Sequence[tuple[int, int]], length_km: Sequence[float], dry: Callable[[Iterable[int]], float]
    ) -> None:
        self._sides, self._length_km, self._count_dry = sides, length_km, dry
        self._known: dict[Numbers, tuple[float, float]] = {}
        self._valves_at: list[list[int]] = [[] for _ in length_km]
        for valve, pair in enumerate(sides):
            for section in pair:
                self._valves_at[section].append(valve)
        self._clusters: list[Cluster] = [((), (section,)) for section in range(len(length_km))]
        self.exact_up_to, self.complete = self._enumerate()
        self._failing = np.array([len(failed) for failed, _ in self._clusters])
        self._holding = np.array([len(self._touching(sections)) for _, sections in self._clusters]) - self._failing
        self._dry = np.array([self._outage(sections)[0] for _, sections in self._clusters])
        self._sizes = [len(sections) for _, sections in self._clusters]
        self._sections = np.array([section for _, sections in self._clusters for section in sections])

    def expect(self, reliability: float, *, failures: float, seed: int, blame: bool = False) -> Expectation:
        """The outages if each valve closes with this chance. In the samples a valve fails about `failures` times."""
        chances = (1 - reliability) ** self._failing * reliability**self._holding
        dry = np.bincount(self._sections, np.repeat(chances * self._dry, self._sizes)).astype(float)
        blamed = [0.0] * len(self._sides)
        for (failed, sections), chance in zip(self._clusters if blame else (), chances.tolist(), strict=False):
            for valve in failed if chance else ():
                blamed[valve] += chance * self._saved_by(valve, failed, sections)
        samples = 0 if self.complete or reliability == 1 else self._sample_count(reliability, failures)
        totals = np.zeros(samples)
        picks = random.Random(seed)
        for sample_of, valves, sizes, members in self._sample(samples, reliability, seed):
            clusters = _parted(members, sizes)
            connections, losses = np.array([self._outage(sections) for sections in clusters]).T
            np.add.at(totals, sample_of, losses)
            np.add.at(dry, members, np.repeat(connections / samples, sizes))
            for failed, sections in zip(_parted(*valves), clusters, strict=True) if blame else ():
                some = picks.sample(failed, _VALVES_BLAMED) if len(failed) > _VALVES_BLAMED else failed
                for valve in some:
                    blamed[valve] += self._saved_by(valve, failed, sections) * len(failed) / len(some) / samples
        error = Z_95 * float(totals.std(ddof=1)) / math.sqrt(samples) if samples else 0.0
        return Expectation(dry, float(np.dot(dry, self._length_km)), error, samples, np.array(blamed))

    def _sample(
        self, samples: int, reliability: float, seed: int
    ) -> Iterator[tuple[Indices, tuple[Indices, Indices], Indices, Indices]]:
        """Sampled clusters beyond the exact sum, in batches: their samples, valves and counts, sizes and sections."""
        states, sides = np.random.default_rng(seed).spawn(1)[0], np.array(self._sides)
        step = max(_DRAWS_AT_ONCE // max(len(sides), 1), _SAMPLES_AT_ONCE)
        for first in range(0, samples, step):
            sample, valve = np.nonzero(states.random((min(step, samples - first), len(sides))) >= reliability)
            if not len(valve):
                continue
            # One graph holds the whole batch, with a node for each section that a failing valve touches in a sample.
            # They are ordered by section, so that one part of a large network stays in the processor's cache.
            nodes, ends = np.unique((sides[valve] * step + sample[:, None]).ravel(), return_inverse=True)
            graph = coo_array((np.ones(len(valve), bool), (ends[::2], ends[1::2])), shape=(len(nodes),) * 2)
            of_node = connected_components(graph, directed=False)[1]
            of_valve = of_node[ends[::2]]
            if (wanted := np.bincount(of_valve) > self.exact_up_to).any():
                nodes, sizes = _by_cluster(nodes, of_node, wanted)
                sample_of = first + nodes[np.cumsum(sizes) - 1] % step
                yield sample_of, _by_cluster(valve, of_valve, wanted), sizes, nodes // step

    def _sample_count(self, reliability: float, failures: float) -> int:
        wanted = max(_TYPICAL_VALVES / len(self._sides), 1) / (1 - reliability)
        return max(math.ceil(failures * min(wanted, _MOST_SAMPLES)), _LEAST_SAMPLES)

    def _enumerate(self) -> tuple[int, bool]:
        """List the clusters by their number of failing valves, as far as the budget goes, and say if that is all."""
        count = len(self._sides)
        budget = _SMALL_BUDGET if count <= _SMALL_NETWORK_VALVES else _BUDGET + _BUDGET_PER_VALVE * count
        level, size = self._clusters, 0
        while level:
            larger: dict[Numbers, Numbers] = {}
            for failed, sections in level:
                for valve in self._touching(sections).difference(failed):
                    if (key := tuple(sorted((*failed, valve)))) not in larger:
                        larger[key] = tuple(sorted({*sections, *self._sides[valve]}))
                if len(larger) * (size + 1) > budget:
                    return size, False
            level, size = list(larger.items()), size + 1
            budget -= len(level) * size
            self._clusters += level
        return count, True

    def _touching(self, sections: Iterable[int]) -> set[int]:
        return {valve for section in sections for valve in self._valves_at[section]}

    def _outage(self, sections: Numbers) -> tuple[float, float]:
        """The dry connections when these are shut, and those times the length on which a burst leads to it."""
        if (known := self._known.get(sections)) is None:
            dry = self._count_dry(sections)
            known = dry, dry * sum(self._length_km[section] for section in sections)
            if len(sections) <= 16:  # larger ones hardly recur
                self._known[sections] = known
        return known

    def _saved_by(self, valve: int, failed: Numbers, sections: Numbers) -> float:
        """What a cluster would lose less if this one valve did close."""
        first, second = self._sides[valve]
        others, near = set(failed) - {valve}, [first]
        for section in near:
            for other in self._valves_at[section]:
                if other in others:
                    others.remove(other)
                    near += self._sides[other]
        if second in (reached := set(near)):
            return 0.0
        one, rest = tuple(sorted(reached)), tuple(section for section in sections if section not in reached)
        return self._outage(sections)[1] - self._outage(one)[1] - self._outage(rest)[1]


def _by_cluster(values: Indices, clusters: Indices, wanted: Mask) -> tuple[Indices, Indices]:
    """The values of the wanted clusters, one cluster after the other, and how many each has."""
    kept = wanted[clusters]
    return values[kept][np.argsort(clusters[kept], kind="stable")], np.bincount(clusters)[wanted]


def _parted(values: Indices, sizes: Indices) -> list[Numbers]:
    whole = tuple(values.tolist())
    return [whole[start:stop] for start, stop in pairwise([0, *np.cumsum(sizes).tolist()])]
