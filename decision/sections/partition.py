"""The sections of a network: its connected parts between valves."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...datasets.mains.network import Indices, Network


def find_sections(network: Network, cut_joints: Indices) -> Indices:
    """The section of each element, numbered from 0, with valves at these joints. A lone node is a section too."""
    nodes, links = (np.delete(side, cut_joints) for side in network.joints())
    graph = coo_array((np.ones(len(nodes), bool), (nodes, links)), shape=(network.element_count,) * 2)
    return connected_components(graph, directed=False)[1].astype(np.intp)


def members(labels: Indices, count: int) -> list[list[int]]:
    """For each label, the places that have it."""
    groups: list[list[int]] = [[] for _ in range(count)]
    for place, label in enumerate(labels.tolist()):
        groups[label].append(place)
    return groups
