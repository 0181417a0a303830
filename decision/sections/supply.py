"""What goes dry when part of a network is shut."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

import numpy as np

from ...datasets.core.records import Floats, Mask
from ...datasets.mains.network import Indices, Network, Valves

Span = tuple[int, int]  # the ranks from the first up to, but without, the second


def passages(network: Network, valves: Valves, *, one_way: bool) -> tuple[Mask, Mask]:
    """For each joint, whether water can pass from the node into the link, and from the link into the node.

    With `one_way`, a link such as a pump passes water only from its first node to its second.
    """
    first_ends, second_ends = np.s_[0::2], np.s_[1::2]
    into_link = np.ones(2 * len(network.links), bool)
    into_link[valves.joints[valves.closed]] = False
    out_of_link = into_link.copy()
    # A closed link without a closed valve can be filled from either end, but lets nothing through.
    is_dead_end = network.closed & into_link[first_ends] & into_link[second_ends]
    out_of_link[is_dead_end.repeat(2)] = False
    if one_way:
        out_of_link[first_ends] &= ~network.one_way
        into_link[second_ends] &= ~network.one_way
    return into_link, out_of_link


class Supply:
    """Which pieces of a network lose every path to a source when others are taken out.

    Pieces are ranked depth first along a tree of shortest paths from the sources, so that those fed through one piece
    form a span of ranks. Only those under a shut piece can be dry, and a search for a detour ends at the first piece
    that is not under one. The work therefore follows the size of the outage, not that of the network.

    A piece is a part in which water flows freely. `piece_of` and `connections` give each element's piece and its
    connections, `passes` comes from `passages`, and `sources` are nodes.
    """

    def __init__(
        self, network: Network, piece_of: Indices, passes: tuple[Mask, Mask], sources: Indices, connections: Floats
    ) -> None:
        root = int(piece_of.max()) + 1  # an added piece that feeds all sources
        arcs = _arcs(network, piece_of, passes, sources, root)
        order, parents = _tree(arcs, root)
        rank = np.full(root + 1, -1)
        rank[order] = np.arange(len(order))
        ranks = rank.tolist()
        self.rank_of: Indices = rank[piece_of]  # for each element; -1 if it never has water. Rank 0 is the root.
        fed = self.rank_of >= 0
        connections_at = np.bincount(self.rank_of[fed], connections[fed], len(order))
        self._connections_before = [0.0, *accumulate(connections_at.tolist())]

        # From here on, a piece goes by its rank.
        feeders: list[list[int]] = [[] for _ in order]
        for tail, head in arcs:
            if ranks[tail] >= 0:
                feeders[ranks[head]].append(ranks[tail])
        self._children: list[list[int]] = [[] for _ in order]
        self._end = list(range(1, len(order) + 1))  # where the span under each piece stops
        # The lowest and the highest rank that feeds anything below each piece.
        lowest = list(range(len(order)))
        highest = lowest.copy()
        for piece in range(len(order) - 1, 0, -1):
            parent = ranks[parents[order[piece]]]
            self._children[parent].append(piece)
            self._end[parent] = max(self._end[parent], self._end[piece])
            lowest[parent] = min(lowest[parent], lowest[piece], *feeders[piece])
            highest[parent] = max(highest[parent], highest[piece], *feeders[piece])
        # Below a sealed piece, all water comes through that piece: a branch needs no search.
        self._sealed = [lowest[piece] >= piece and highest[piece] < end for piece, end in enumerate(self._end)]
        for piece, end in enumerate(self._end):
            if self._sealed[piece]:  # what lies below it cannot feed it
                feeders[piece] = [feeder for feeder in feeders[piece] if not piece < feeder < end]
        self._feeders = feeders

    def ranks(self, elements: list[int]) -> list[int]:
        """The ranks of the pieces that hold these elements, without those that never have water."""
        return sorted(set(self.rank_of[elements].tolist()) - {-1})

    def dry_connections(self, shut: Iterable[int]) -> float:
        """The connections without water when the pieces of these ranks are shut, their own included."""
        before = self._connections_before
        return sum(before[stop] - before[start] for start, stop in self.dry_spans(shut))

    def dry_spans(self, shut: Iterable[int]) -> list[Span]:
        """The ranks without water when these are shut, themselves included, as spans that do not overlap."""
        end, sealed, children, feeders = self._end, self._sealed, self._children, self._feeders
        dry, wet = set(shut), set()
        edges: list[int] = []  # where the spans under the shut pieces start and stop
        doubtful = []  # pieces whose parent is dry, but that may have a detour
        for piece in sorted(dry):
            if not edges or piece >= edges[-1]:
                edges += piece, end[piece]
            if not sealed[piece]:
                doubtful += children[piece]
        while doubtful:
            start = doubtful.pop()
            if start in dry or start in wet:
                continue
            # Search upstream for a piece that has water. The root is never searched, so its rank 0 stands for none.
            queue = [start]
            came_from = {start: 0}
            found = 0
            for piece in queue:
                for feeder in feeders[piece]:
                    if feeder in dry or feeder in came_from:
                        continue
                    # After an even number of edges, a feeder lies under no shut piece.
                    if feeder in wet or bisect_right(edges, feeder) % 2 == 0:
                        found = piece
                        break
                    came_from[feeder] = piece
                    queue.append(feeder)
                if found:
                    break
            else:  # no detour: all that was searched is dry
                dry.update(queue)
                doubtful += [child for piece in queue if not sealed[piece] for child in children[piece]]
            while found:  # the whole detour has water
                wet.add(found)
                found = came_from[found]
        spans = []
        reached = 0
        for piece in sorted(dry):
            if piece >= reached:
                reached = end[piece] if sealed[piece] else piece + 1
                spans.append((piece, reached))
        return spans


def _arcs(
    network: Network, piece_of: Indices, passes: tuple[Mask, Mask], sources: Indices, root: int
) -> list[tuple[int, int]]:
    """Each way that water can flow from one piece (the tail) into another (the head), and from the root to a source."""
    into_link, out_of_link = passes
    nodes, links = (piece_of[side] for side in network.joints())
    tails = np.concatenate([nodes[into_link], links[out_of_link], np.full(len(sources), root)])
    heads = np.concatenate([links[into_link], nodes[out_of_link], piece_of[sources]])
    differ = tails != heads
    return sorted(set(zip(tails[differ].tolist(), heads[differ].tolist(), strict=True)))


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
