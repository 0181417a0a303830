"""What goes dry when part of a network is shut."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from ...datasets.core.records import Floats, Mask
from ...datasets.mains.network import Indices, Network, Valves

Span = tuple[int, int]


def passages(network: Network, valves: Valves, *, one_way: bool) -> tuple[Mask, Mask]:
    """For each joint, whether water can pass from the node into the link, and from the link into the node."""
    inward = np.ones(2 * len(network.links), bool)
    inward[valves.joints[valves.closed]] = False
    outward = inward.copy()
    # A closed link without a closed valve can be filled from either end, but lets nothing through.
    shut = network.closed & inward[0::2] & inward[1::2]
    outward[shut.repeat(2)] = False
    if one_way:
        outward[0::2] &= ~network.one_way
        inward[1::2] &= ~network.one_way
    return inward, outward


class Supply:
    """Which pieces of a network lose every path to a source when others are taken out.

    Pieces are ranked depth first along a tree of shortest paths from the sources, so that those fed through one piece
    form a span of ranks. Only those under a shut piece can be dry, and a search for a detour ends at the first piece
    that is not under one. The work therefore follows the size of the outage, not that of the network.
    """

    def __init__(
        self, network: Network, piece_of: Indices, passes: tuple[Mask, Mask], sources: Indices, connections: Floats
    ) -> None:
        count = int(piece_of.max()) + 1
        nodes, links = (piece_of[side] for side in network.joints())
        tails = np.concatenate([nodes[passes[0]], links[passes[1]], np.full(len(sources), count)])
        heads = np.concatenate([links[passes[0]], nodes[passes[1]], piece_of[sources]])
        arcs = sorted(set(zip(tails[tails != heads].tolist(), heads[tails != heads].tolist(), strict=True)))
        order, parents = _tree(arcs, count)
        rank = np.full(count + 1, -1)
        rank[order] = np.arange(len(order))
        self.rank_of: Indices = rank[piece_of]  # for each element; -1 if it never has water. Rank 0 is all sources.
        fed, ranks = self.rank_of >= 0, rank.tolist()
        self._before = [0.0, *accumulate(np.bincount(self.rank_of[fed], connections[fed], len(order)).tolist())]

        feeders: list[list[int]] = [[] for _ in order]
        for tail, head in arcs:
            if ranks[tail] >= 0:
                feeders[ranks[head]].append(ranks[tail])
        self._children: list[list[int]] = [[] for _ in order]
        self._end = list(range(1, len(order) + 1))
        # The lowest and the highest rank that feeds anything below each piece.
        lowest, highest = list(range(len(order))), list(range(len(order)))
        for piece in range(len(order) - 1, 0, -1):
            parent = ranks[parents[order[piece]]]
            self._children[parent].append(piece)
            self._end[parent] = max(self._end[parent], self._end[piece])
            lowest[parent] = min(lowest[parent], lowest[piece], *feeders[piece])
            highest[parent] = max(highest[parent], highest[piece], *feeders[piece])
        # Below a sealed piece, all water comes through that piece: a branch needs no search.
        self._sealed = [lowest[piece] >= piece and highest[piece] < end for piece, end in enumerate(self._end)]
        self._feeders = [
            [other for other in others if not (self._sealed[piece] and piece < other < self._end[piece])]
            for piece, others in enumerate(feeders)
        ]

    def ranks(self, elements: list[int]) -> list[int]:
        return sorted(set(self.rank_of[elements].tolist()) - {-1})

    def dry_connections(self, shut: Iterable[int]) -> float:
        return sum(self._before[stop] - self._before[start] for start, stop in self.dry_spans(shut))

    def dry_spans(self, shut: Iterable[int]) -> list[Span]:
        """The ranks without water when these are shut, themselves included, as spans that do not overlap."""
        end, sealed, children, feeders = self._end, self._sealed, self._children, self._feeders
        dry, wet = set(shut), set()
        edges: list[int] = []  # where the spans under the shut pieces start and stop
        doubtful = []
        for piece in sorted(dry):
            if not edges or piece >= edges[-1]:
                edges += piece, end[piece]
            if not sealed[piece]:
                doubtful += children[piece]
        while doubtful:
            if (start := doubtful.pop()) in dry or start in wet:
                continue
            queue, came_from, found = [start], {start: 0}, 0
            for piece in queue:
                for feeder in feeders[piece]:
                    if feeder in dry or feeder in came_from:
                        continue
                    if feeder in wet or not bisect_right(edges, feeder) & 1:
                        found = piece
                        break
                    came_from[feeder] = piece
                    queue.append(feeder)
                if found:
                    break
            else:
                dry.update(queue)
                doubtful += [child for piece in queue if not sealed[piece] for child in children[piece]]
            while found:
                wet.add(found)
                found = came_from[found]
        spans, reached = [], 0
        for piece in sorted(dry):
            if piece >= reached:
                reached = end[piece] if sealed[piece] else piece + 1
                spans.append((piece, reached))
        return spans


def _tree(arcs: list[tuple[int, int]], root: int) -> tuple[list[int], dict[int, int]]:
    """The pieces that the root reaches, depth first along its shortest paths, and the parent of each."""
    onward: list[list[int]] = [[] for _ in range(root + 1)]
    for tail, head in arcs:
        onward[tail].append(head)
    parents, queue = {root: root}, [root]
    for piece in queue:
        onward[piece] = [head for head in onward[piece] if head not in parents]
        parents |= dict.fromkeys(onward[piece], piece)
        queue += onward[piece]
    order, stack = [], [root]
    while stack:
        order.append(stack.pop())
        stack += onward[order[-1]]
    return order, parents
