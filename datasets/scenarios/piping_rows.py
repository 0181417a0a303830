"""A row of a water board's table of piping input."""

from dataclasses import dataclass

from ..dikes.profile import Aquifer
from .tables import Row

# The least and the most that each column can be. A value outside them is mostly one in another unit.
_LEVEL_M = (-50.0, 400.0)
_OF_AQUIFER = {"thickness_m": (0.05, 500.0), "permeability_m_s": (1e-7, 0.1), "d70_m": (2e-5, 5e-3)}
_OF_HEAD = {"damping": (0.01, 1.0), "leakage_length_m": (1.0, 20_000.0)}
_COVER_M = (0.0, 60.0)
_COVER_WEIGHT_KN_M3 = (9.0, 24.0)
_SEEPAGE_LENGTH_M = (0.0, 2000.0)


@dataclass(frozen=True)
class PipingRow:
    """One piping scenario. What the row leaves blank is None, or is not among the `aquifer`'s fields that are set.

    The cover is `cover_m` thick at the exit point, which lies at `exit_level_m`. `seepage_length_m` runs from there to
    the point where the river enters the sand.
    """

    name: str
    chance: float | None
    aquifer: Aquifer
    cover_m: float
    exit_level_m: float | None = None
    cover_weight_kn_m3: float | None = None
    river_level_m: float | None = None
    polder_level_m: float | None = None
    seepage_length_m: float | None = None


def piping_row(row: Row, chance: float | None) -> PipingRow:
    """The scenario in this row. Raises `InputError` for a cell that is needed and blank, or that is not realistic."""
    sand = {column: row.needed_value(column, *limits) for column, limits in _OF_AQUIFER.items()}
    head = {column: value for column, limits in _OF_HEAD.items() if (value := row.value(column, *limits))}
    length_m = row.value("seepage_length_m", *_SEEPAGE_LENGTH_M)
    more_m = row.value("more_seepage_length_m", *_SEEPAGE_LENGTH_M) or 0.0
    return PipingRow(
        name=row.text("scenario") or str(row.number),
        chance=chance,
        aquifer=Aquifer(**sand, **head),
        cover_m=row.needed_value("cover_m", *_COVER_M),
        exit_level_m=row.value("exit_level_m", *_LEVEL_M),
        cover_weight_kn_m3=row.value("cover_weight_kn_m3", *_COVER_WEIGHT_KN_M3),
        river_level_m=row.value("river_level_m", *_LEVEL_M),
        polder_level_m=row.value("polder_level_m", *_LEVEL_M),
        seepage_length_m=None if length_m is None else length_m + more_m,
    )
