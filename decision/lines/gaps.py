"""Pipes that are drawn in parts, with the dike in the gap between two of them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import KDTree

from ...datasets.core.records import Mask
from .dike_lines import DikeLine, line_parts
from .pieces import GAP_M

_NODE_SPACING_M = 5.0
_JOINED = 1e-9  # the length given to a step along the pipe itself; zero would mean no link


def crosses_in_gap(geometries: NDArray[Any], ids: NDArray[Any], dikes: Sequence[DikeLine]) -> Mask:
    """For each feature, whether its pipe has a gap that spans a dike's line. Features with one id are one pipe."""
    pipe = pd.factorize(ids)[0]
    parts, owners = line_parts(geometries)
    dike_lines = shapely.multilinestrings([dike.line for dike in dikes])
    shapely.prepare(dike_lines)
    in_parts = np.bincount(pipe[owners])[pipe[owners]] > 1
    crossing = [
        number
        for number, own in pd.Series(parts[in_parts]).groupby(pipe[owners][in_parts])
        if _has_gap_across(own.to_numpy(), dike_lines)
    ]
    return np.isin(pipe, np.array(crossing))


def _has_gap_across(parts: NDArray[Any], dike_lines: Any) -> bool:
    """The gaps are the shortest links that make one whole of the parts."""
    if not shapely.intersects(dike_lines, shapely.convex_hull(shapely.multilinestrings(parts))):
        return False
    points, part = shapely.get_coordinates(shapely.segmentize(parts, _NODE_SPACING_M), return_index=True)
    nodes, node = np.unique(points, axis=0, return_inverse=True)
    steps = np.column_stack([node[:-1], node[1:]])[part[:-1] == part[1:]]
    # The shortest links among points are edges of their Delaunay triangulation.
    edges = shapely.delaunay_triangles(shapely.multipoints(nodes), only_edges=True)
    links = KDTree(nodes).query(shapely.get_coordinates(edges))[1].reshape(-1, 2)
    pairs, first = np.unique(np.sort(np.vstack([steps, links])), axis=0, return_index=True)
    length_m = np.where(first < len(steps), _JOINED, np.hypot(*(nodes[pairs[:, 0]] - nodes[pairs[:, 1]]).T))
    tree = minimum_spanning_tree(coo_array((length_m, pairs.T), (len(nodes), len(nodes)))).tocoo()
    is_gap = tree.data > GAP_M
    gaps = np.stack([nodes[tree.row[is_gap]], nodes[tree.col[is_gap]]], axis=1)
    return bool(len(gaps) and shapely.intersects(dike_lines, shapely.linestrings(gaps)).any())
