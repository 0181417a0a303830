"""The z of 3D pipe lines, kept as columns while the lines themselves are made flat."""

import numpy as np
import pandas as pd
import shapely
from numpy.typing import NDArray

from ..columns.definitions import Z_NAME
from ..columns.headers import is_ignored

_NO_LEVEL_M = 999  # a GIS writes -9999 and the like for a z that is not known
_TOUCHING_M = 0.05


def with_z_columns(pipes: pd.DataFrame) -> pd.DataFrame:
    """The table with flat lines, and with `z_lowest_m` and `z_fall_m` if any line has a z other than 0.

    The fall counts from the highest point of all lines that join end to end: a bore may be drawn in several parts,
    of which the deepest is level.
    """
    shapes = pipes["geometry"].where(pipes["geometry"].notna(), None).to_numpy(object)
    if not shapely.has_z(shapes).any():
        return pipes
    flat = pipes.assign(geometry=pd.Series(shapely.force_2d(shapes), pipes.index, dtype=object))
    points, owners = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    z = pd.Series(points[:, 2]).where(np.abs(points[:, 2]) < _NO_LEVEL_M).groupby(owners)
    lowest, highest = (extreme.reindex(range(len(pipes))) for extreme in (z.min(), z.max()))
    is_drawn_flat = (lowest == 0) & (highest == 0)
    lowest, highest = lowest.mask(is_drawn_flat), highest.mask(is_drawn_flat)
    if is_ignored(Z_NAME, pipes) or lowest.isna().all():
        return flat
    top = highest.groupby(_runs(points, owners, len(pipes))).transform("max")
    return flat.assign(z_lowest_m=lowest.round(3).to_numpy(), z_fall_m=(top - lowest).round(3).to_numpy())


def _runs(points: NDArray[np.float64], owners: NDArray[np.intp], count: int) -> NDArray[np.intp]:
    """A number for each group of lines whose ends meet, in height too."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    is_end = (np.diff(owners, prepend=-1) > 0) | (np.diff(owners, append=count) > 0)
    is_end &= np.isfinite(points).all(axis=1)
    pairs = owners[is_end][KDTree(points[is_end]).query_pairs(_TOUCHING_M, output_type="ndarray")]
    return connected_components(coo_array((np.ones(len(pairs)), pairs.T), (count, count)), directed=False)[1]
