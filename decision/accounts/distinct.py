"""Work on a long table that is done once for each distinct value, as its rows repeat one another."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_Result = TypeVar("_Result")


def each_distinct(work: Callable[..., _Result], *columns: Iterable[Any]) -> list[_Result]:
    """`work` on the cells of each row. Rows with equal cells share one call, and its result.

    >>> each_distinct(max, [1, 5, 1], np.array([2, 2, 2]))
    [2, 5, 2]
    """
    return list(map(cache(work), *map(_cells, columns)))


def _cells(column: Iterable[Any]) -> Iterable[Any]:
    if not isinstance(column, np.ndarray):
        return column
    if column.dtype.kind != "f":
        return column.tolist()
    cells: NDArray[np.object_] = column.astype(object)
    cells[np.isnan(column)] = np.nan  # one NaN equals another only if it is the very same object
    return cells.tolist()


def each_kind(work: Callable[[int], _Result], rows: NDArray[np.intp], columns: Iterable[NDArray[Any]]) -> list[_Result]:
    """`work` on each of these `rows`, done only for the first of those that agree in all the `columns`.

    >>> each_kind(str, np.array([7, 8, 9]), [np.array(["a", "b", "a"])])
    ['7', '8', '7']
    """
    kind = np.zeros(len(rows), np.intp)
    for column in columns:
        codes, cells = pd.factorize(column, use_na_sentinel=False)
        kind, _ = pd.factorize(kind * len(cells) + codes)
    _, first_places = np.unique(kind, return_index=True)
    done = [work(row) for row in rows[first_places].tolist()]
    return [done[number] for number in kind.tolist()]
