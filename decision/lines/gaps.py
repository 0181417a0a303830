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

from ...datasets.core.records import Floats, Mask
from .dike_lines import DikeLine, line_parts
from .pieces import GAP_M

_NODE_SPACING_M = 5.0
_JOINED_M = 1e-9  # the length given to a step along the pipe itself; zero would mean no link


def crosses_in_gap(geometries: NDArray[Any], ids: NDArray[Any], dikes: Sequence[DikeLine]) -> Mask:
    """For each feature, whether its pipe has a gap that spans a dike's line. Features with one id are one pipe."""
    pipe_of_feature = pd.factorize(ids)[0]
    parts, feature_of_part = line_parts(geometries)
    pipe_of_part = pipe_of_feature[feature_of_part]
    dike_lines = shapely.multilinestrings([dike.line for dike in dikes])
    shapely.prepare(dike_lines)
    is_one_of_several = np.bincount(pipe_of_part)[pipe_of_part] > 1
    by_pipe = pd.Series(parts[is_one_of_several]).groupby(pipe_of_part[is_one_of_several])
    crossing = [pipe for pipe, own_parts in by_pipe if _has_gap_across(own_parts.to_numpy(), dike_lines)]
    return np.isin(pipe_of_feature, np.array(crossing))


def _has_gap_across(parts: NDArray[Any], dike_lines: Any) -> bool:
    if not shapely.intersects(dike_lines, shapely.convex_hull(shapely.multilinestrings(parts))):
        return False
    gaps = _gaps(parts)
    return len(gaps) > 0 and bool(shapely.intersects(dike_lines, shapely.linestrings(gaps)).any())


def _gaps(parts: NDArray[Any]) -> Floats:
    """The two ends of each gap. The gaps are the shortest links that make one whole of the parts."""
    points, part = shapely.get_coordinates(shapely.segmentize(parts, _NODE_SPACING_M), return_index=True)
    nodes, node_of_point = np.unique(points, axis=0, return_inverse=True)
    steps = np.column_stack([node_of_point[:-1], node_of_point[1:]])[part[:-1] == part[1:]]
    # The shortest links among points are edges of their Delaunay triangulation.
    edges = shapely.delaunay_triangles(shapely.multipoints(nodes), only_edges=True)
    links = KDTree(nodes).query(shapely.get_coordinates(edges))[1].reshape(-1, 2)
    pairs, first_listed = np.unique(np.sort(np.vstack([steps, links])), axis=0, return_index=True)
    is_step = first_listed < len(steps)
    length_m = np.where(is_step, _JOINED_M, np.hypot(*(nodes[pairs[:, 0]] - nodes[pairs[:, 1]]).T))
    tree = minimum_spanning_tree(coo_array((length_m, pairs.T), (len(nodes), len(nodes)))).tocoo()
    is_gap = tree.data > GAP_M
    return np.stack([nodes[tree.row[is_gap]], nodes[tree.col[is_gap]]], axis=1)
