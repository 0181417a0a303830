"""Which breaks belong to today's mains, and why the others do not."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.core.records import Floats, Mask
from ...datasets.core.text import translated
from .recorded_period import Period

NO_MAIN = -1  # the row of a break whose main is not in the inventory

# A break that is set apart on several grounds gets the first of these.
APART = {
    "service": translated("on a service pipe"),
    "removed_main": translated("on a main that no longer exists"),
    "cancelled": translated("cancelled"),
    "unknown_main": translated("on a main that is not in the inventory"),
    "main_left_out": translated("on a main of another medium, not in use, or without length"),
    "no_date": translated("without a usable date"),
    "before_laid": translated("from before the main was laid"),
    "outside_period": translated("outside the recorded period"),
}


def match_breaks(
    breaks: pd.DataFrame, ids: pd.Series, laid: Floats, usable: Mask, period: Period
) -> tuple[NDArray[np.intp], dict[str, Mask]]:
    """Each break's row among the mains, or `NO_MAIN`, and the breaks to which each ground in `APART` applies.

    `laid` is the earliest that each main can have been laid. Of mains that share an id, the oldest takes the breaks.
    """
    order = np.lexsort((np.nan_to_num(laid), ~usable))  # usable mains first, and among those the oldest
    row = _rows(ids, breaks["pipe_id"], order)
    # Only then by a looser spelling: 7 and 007, or 1a and 1A, can be two mains.
    row = np.where(row != NO_MAIN, row, _rows(_loose_ids(ids), _loose_ids(breaks["pipe_id"]), order))
    found = row != NO_MAIN
    earliest, latest = breaks["earliest"].to_numpy(), breaks["latest"].to_numpy()
    # A date that leaves it open counts: a break too many is the cautious error.
    return row, {
        "service": breaks["service"].to_numpy(),
        "removed_main": breaks["removed"].to_numpy(),
        "cancelled": breaks["cancelled"].to_numpy(),
        "unknown_main": ~found,
        "main_left_out": found & ~usable[row],
        "no_date": np.isnan(earliest),
        "before_laid": found & (latest <= laid[row]),
        "outside_period": (latest <= period.start) | (earliest >= period.end),
    }


def _rows(ids: pd.Series, wanted: pd.Series, order: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each wanted id, the first row in `order` that has it, or `NO_MAIN`."""
    keys = pd.Index(ids).take(order)
    first = ~keys.duplicated() & (keys != "")
    places = keys[first].get_indexer(pd.Index(wanted))
    return np.append(order[first], NO_MAIN)[places]  # an id that is not found has place -1, the last


def _loose_ids(ids: pd.Series) -> pd.Series:
    """Ids without what a spreadsheet does to them: letter case, leading zeros and a closing .0."""
    return ids.str.lower().str.replace(r"^0*([0-9]+?)(\.0+)?$", r"\1", regex=True)
