"""Expected outages when valves can fail to close.

Valves that fail join valve sections into a cluster, and a burst anywhere in it shuts all of it. Clusters with few
failing valves are all summed with their exact chances. The others are sampled, so nothing is cut off; on a small
network there are no others.
"""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...datasets.core.records import Floats, Mask
from ...datasets.mains.network import Indices

# Rising numbers. The garbage collector passes over such tuples; sets it would walk again and again as they pile up.
Numbers = tuple[int, ...]
Cluster = tuple[Numbers, Numbers]  # its failing valves and its sections
Outage = tuple[float, float]  # its dry connections, and its loss: those × its length in km
_DRY = 0  # the places in an Outage
_LOSS = 1

Z_95 = 1.96  # standard deviations in half a 95% interval

# The budget is the number of failing valves that the exact sum may hold, over all its clusters.
_SMALL_NETWORK_VALVES = 60
_SMALL_BUDGET = 120_000  # for a small network; with 14 valves or fewer, it holds every cluster
_BUDGET = 20_000  # for a larger network, with the next on top
_BUDGET_PER_VALVE = 12

_TYPICAL_VALVES = 1500  # a smaller network gets more samples for the same work
_MOST_SAMPLES_PER_FAILURE = 200
_LEAST_SAMPLES = 30
_VALVES_BLAMED = 3  # in a sampled cluster; they stand for all its failing valves

# A batch holds whichever is more.
_SAMPLES_AT_ONCE = 128
_DRAWS_AT_ONCE = 200_000

_MOST_SECTIONS_CACHED = 16  # larger clusters hardly recur


class _Batch(NamedTuple):
    """Sampled clusters. `valves` and `sections` hold those of one cluster after the other."""

    sample_of: Indices  # for each cluster
    valves: Indices  # those that fail
    valve_counts: Indices
    sections: Indices
    section_counts: Indices


@dataclass(frozen=True, eq=False)
class Expectation:
    """`total` is the sum of length × expected dry connections; `error` is half its 95% interval."""

    dry: Floats  # the expected dry connections after a burst in each valve section
    total: float
    error: float
    samples: int
    blame: Floats  # what `total` would lose if this valve never failed


class Outages:
    """The outages of one network, at any valve reliability.

    `sides` has the two valve sections of each valve that can fail, and `length_km` the length of main in each section.
    `dry` counts the connections without water when some sections are shut.
    """

    def __init__(
        self, sides: Sequence[tuple[int, int]], length_km: Sequence[float], dry: Callable[[Iterable[int]], float]
    ) -> None:
        self._sides, self._length_km, self._count_dry = sides, length_km, dry
        self._known: dict[Numbers, Outage] = {}
        self._valves_at: list[list[int]] = [[] for _ in length_km]
        for valve, pair in enumerate(sides):
            for section in pair:
                self._valves_at[section].append(valve)
        self._clusters: list[Cluster] = [((), (section,)) for section in range(len(length_km))]
        self.exact_up_to, self.complete = self._enumerate()
        # For each cluster of the exact sum: the valves that fail, those around it that hold, and its dry connections.
        self._failing = np.array([len(failed) for failed, _ in self._clusters])
        self._holding = np.array([len(self._touching(sections)) for _, sections in self._clusters]) - self._failing
        self._dry = np.array([self._outage(sections)[_DRY] for _, sections in self._clusters])
        self._sizes = [len(sections) for _, sections in self._clusters]
        self._sections = np.array([section for _, sections in self._clusters for section in sections])

    def expect(self, reliability: float, *, failures: float, seed: int, blame: bool = False) -> Expectation:
        """The outages if each valve closes with chance `reliability`.

        In the samples, which `seed` fixes, a valve fails about `failures` times. `blame` asks for each valve's part.
        """
        chances = (1 - reliability) ** self._failing * reliability**self._holding
        dry = np.bincount(self._sections, np.repeat(chances * self._dry, self._sizes)).astype(float)
        blamed = self._exact_blame(chances) if blame else [0.0] * len(self._sides)

        is_exact = self.complete or reliability == 1
        samples = 0 if is_exact else self._sample_count(reliability, failures)
        totals = np.zeros(samples)
        picks = random.Random(seed)
        for batch in self._sample(samples, reliability, seed):
            clusters = _parted(batch.sections, batch.section_counts)
            connections, losses = np.array([self._outage(sections) for sections in clusters]).T
            np.add.at(totals, batch.sample_of, losses)
            np.add.at(dry, batch.sections, np.repeat(connections / samples, batch.section_counts))
            if not blame:
                continue
            for failed, sections in zip(_parted(batch.valves, batch.valve_counts), clusters, strict=True):
                picked = picks.sample(failed, _VALVES_BLAMED) if len(failed) > _VALVES_BLAMED else failed
                for valve in picked:
                    blamed[valve] += self._saved_by(valve, failed, sections) * len(failed) / len(picked) / samples
        error = Z_95 * float(totals.std(ddof=1)) / math.sqrt(samples) if samples else 0.0
        return Expectation(dry, float(np.dot(dry, self._length_km)), error, samples, np.array(blamed))

    def _exact_blame(self, chances: Floats) -> list[float]:
        """What each valve's failing costs in the clusters of the exact sum, which have these chances."""
        blamed = [0.0] * len(self._sides)
        for (failed, sections), chance in zip(self._clusters, chances.tolist(), strict=True):
            if chance:
                for valve in failed:
                    blamed[valve] += chance * self._saved_by(valve, failed, sections)
        return blamed

    def _sample(self, samples: int, reliability: float, seed: int) -> Iterator[_Batch]:
        """Draw which valves fail, and give the clusters that have too many of them to be in the exact sum."""
        draws = np.random.default_rng(seed).spawn(1)[0]
        sides = np.array(self._sides)
        batch_size = max(_DRAWS_AT_ONCE // max(len(sides), 1), _SAMPLES_AT_ONCE)
        for first in range(0, samples, batch_size):
            count = min(batch_size, samples - first)
            sample, valve = np.nonzero(draws.random((count, len(sides))) >= reliability)
            if not len(valve):
                continue
            # One graph holds the whole batch, with a node for each section that a failing valve touches in a sample.
            # A node is numbered section × batch_size + sample, so that one part of a large network stays in the
            # processor's cache.
            nodes, ends = np.unique((sides[valve] * batch_size + sample[:, None]).ravel(), return_inverse=True)
            graph = coo_array((np.ones(len(valve), bool), (ends[::2], ends[1::2])), shape=(len(nodes),) * 2)
            _, cluster_of_node = connected_components(graph, directed=False)
            cluster_of_valve = cluster_of_node[ends[::2]]
            wanted = np.bincount(cluster_of_valve) > self.exact_up_to
            if wanted.any():
                nodes, section_counts = _by_cluster(nodes, cluster_of_node, wanted)
                valves, valve_counts = _by_cluster(valve, cluster_of_valve, wanted)
                last_nodes = nodes[np.cumsum(section_counts) - 1]
                sample_of = first + last_nodes % batch_size
                yield _Batch(sample_of, valves, valve_counts, nodes // batch_size, section_counts)

    def _sample_count(self, reliability: float, failures: float) -> int:
        samples_per_failure = max(_TYPICAL_VALVES / len(self._sides), 1) / (1 - reliability)
        return max(math.ceil(failures * min(samples_per_failure, _MOST_SAMPLES_PER_FAILURE)), _LEAST_SAMPLES)

    def _enumerate(self) -> tuple[int, bool]:
        """List the clusters with one failing valve, then with two, and so on, as far as the budget goes.

        Returns the number of failing valves up to which all are listed, and whether no others exist.
        """
        valve_count = len(self._sides)
        budget = _SMALL_BUDGET if valve_count <= _SMALL_NETWORK_VALVES else _BUDGET + _BUDGET_PER_VALVE * valve_count
        latest = self._clusters
        failures = 0  # in each of the latest clusters
        while latest:
            larger: dict[Numbers, Numbers] = {}
            for failed, sections in latest:
                for valve in self._touching(sections).difference(failed):
                    more_failed = tuple(sorted((*failed, valve)))
                    if more_failed not in larger:
                        larger[more_failed] = tuple(sorted({*sections, *self._sides[valve]}))
                if len(larger) * (failures + 1) > budget:
                    return failures, False
            latest = list(larger.items())
            failures += 1
            budget -= len(latest) * failures
            self._clusters += latest
        return valve_count, True

    def _touching(self, sections: Iterable[int]) -> set[int]:
        return {valve for section in sections for valve in self._valves_at[section]}

    def _outage(self, sections: Numbers) -> Outage:
        """What it costs to shut these sections together. A burst anywhere on their length leads to it."""
        known = self._known.get(sections)
        if known is None:
            dry = self._count_dry(sections)
            known = dry, dry * sum(self._length_km[section] for section in sections)
            if len(sections) <= _MOST_SECTIONS_CACHED:
                self._known[sections] = known
        return known

    def _saved_by(self, valve: int, failed: Numbers, sections: Numbers) -> float:
        """What a cluster would lose less if this one valve did close."""
        first, second = self._sides[valve]
        others = set(failed) - {valve}
        queue = [first]
        for section in queue:
            for other in self._valves_at[section]:
                if other in others:
                    others.remove(other)
                    queue += self._sides[other]
        reached = set(queue)
        if second in reached:  # the other failing valves lead around it
            return 0.0
        near_side = tuple(sorted(reached))
        far_side = tuple(section for section in sections if section not in reached)
        return self._outage(sections)[_LOSS] - self._outage(near_side)[_LOSS] - self._outage(far_side)[_LOSS]


def _by_cluster(values: Indices, clusters: Indices, wanted: Mask) -> tuple[Indices, Indices]:
    """The values of the wanted clusters, one cluster after the other, and how many each has."""
    kept = wanted[clusters]
    return values[kept][np.argsort(clusters[kept], kind="stable")], np.bincount(clusters)[wanted]


def _parted(values: Indices, sizes: Indices) -> list[Numbers]:
    """The values, cut into runs of these sizes."""
    whole = tuple(values.tolist())
    return [whole[start:stop] for start, stop in pairwise([0, *np.cumsum(sizes).tolist()])]
