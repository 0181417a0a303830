"""The valve sections of a network: its connected parts between valves."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...datasets.mains.network import Indices, Network


def find_sections(network: Network, cut_joints: Indices) -> Indices:
    """The valve section of each element of `network`, the nodes first and then the links, numbered from 0.

    `cut_joints` are the joints that have a valve, numbered as in `Network.joints`. A lone node is a section too.
    """
    nodes, links = (np.delete(side, cut_joints) for side in network.joints())
    graph = coo_array((np.ones(len(nodes), bool), (nodes, links)), shape=(network.element_count,) * 2)
    _, section_of = connected_components(graph, directed=False)
    return section_of.astype(np.intp)


def members(labels: Indices, count: int) -> list[list[int]]:
    """For each of `count` labels, its places in `labels`: the elements of each valve section, for instance."""
    groups: list[list[int]] = [[] for _ in range(count)]
    for place, label in enumerate(labels.tolist()):
        groups[label].append(place)
    return groups
