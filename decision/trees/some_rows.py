"""Some rows of a typed table, without a copy of the columns that nobody asks for."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...datasets.tables.typed import Values


class SomeRows(dict[str, NDArray[Any]]):
    """The columns of `values` at `rows`, each taken when it is first asked for.

    Ask for a column as `part[name]`: `in`, `get` and iteration see only the columns taken so far.

    >>> SomeRows({"diameter_mm": np.array([63, 110, 160])}, np.array([0, 2]))["diameter_mm"].tolist()
    [63, 160]
    """

    def __init__(self, values: Values, rows: NDArray[np.intp]) -> None:
        super().__init__()
        self._values = values
        self._rows = rows

    def __missing__(self, name: str) -> NDArray[Any]:
        self[name] = self._values[name][self._rows]
        return self[name]
