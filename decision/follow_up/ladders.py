"""The changes that are worth trying on VB pipes, in ladders from the smallest change to the largest."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.core.records import MEDIA, Floats, Mask, Position
from .remedies import Remedy

Rows = NDArray[np.intp]

_NEW_MATERIALS = ("pe", "pvc", "ductile_iron", "steel")
PRESSURES_BAR = {"water": (8, 6, 5, 4, 3.5, 3, 2.5, 2), "gas": (8, 4, 3, 2, 1, 0.2, 0.1, 0.03)}
DIAMETERS_MM = (450, 400, 315, 250, 200, 160, 125, 110, 90, 75, 63, 50, 40, 32)
_MOVES_M = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 100, 120)
_OFFSETS_M = range(10, 151, 5)  # to try for a pipe of which only the position is known
# Values to try for a blank of the dike, the most usual first.
DIKE_TRIALS: dict[str, tuple[Any, ...]] = {
    "norm_years": (30_000, 10_000, 3000, 1000, 300),
    "cover_layer_m": (3, 6, 1.5, 10, 0.5),
    "crest_width_m": (5, 8, 12),
    "berm_width_m": (0, 10, 25),
    "dike_height_m": (5, 7, 3),
    "inner_slope": (3, 4.5),
    "outer_slope": (3, 4.5),
    "berm_height_m": (1,),
    "core": ("clay",),
    "wave_height_m": (0.45, 0.3, 0.2),
    "decimation_height_m": (0.5, 0.7, 0.8),
    "ditch_depth_m": (0,),
}
_WAVES = ("wave_height_m", "decimation_height_m")


class Rung(NamedTuple):
    """One change, and the rows to try it on. A move by `move_m` gets its offset from each row."""

    remedy: Remedy
    rows: Rows


Ladder = list[Rung]


def ladders(pipes: pd.DataFrame) -> Iterator[Ladder]:
    """The ladders for a typed pipe table. A blank of the pipe itself gets no value: only its operator knows that."""
    yield from _look_ups(pipes)
    yield from _other_pipes(pipes)
    yield from _moves(pipes)


def moved_m(offset_m: Floats, move_m: float) -> Floats:
    """The offsets that lie this much further from the dike."""
    return (offset_m + np.where(offset_m > 0, move_m, -move_m)).round(3)


def _rung(remedy: Remedy, applies: "pd.Series | Mask") -> Rung:
    return Rung(remedy, np.flatnonzero(applies))


def _look_ups(pipes: pd.DataFrame) -> Iterator[Ladder]:
    """Usual values for each blank of the dike alone, then for the waves together, and then for all blanks."""
    is_blank = pipes[list(DIKE_TRIALS)].isna().assign(core=pipes["core"] == "")
    is_blank["berm_height_m"] &= pipes["berm_width_m"] != 0
    is_blank["ditch_depth_m"] &= pipes["ditch_distance_m"].isna() & pipes["ditch_width_m"].isna()  # else there is one
    pattern = is_blank.to_numpy() @ (1 << np.arange(len(DIKE_TRIALS)))
    for bits in np.unique(pattern).tolist():
        blank = tuple(name for bit, name in enumerate(DIKE_TRIALS) if bits >> bit & 1)
        groups = [*((name,) for name in blank), tuple(name for name in _WAVES if name in blank), blank]
        rows = np.flatnonzero(pattern == bits)
        yield [Rung(remedy, rows) for names in dict.fromkeys(groups) if names for remedy in _usual_values(names)]


def _usual_values(names: tuple[str, ...]) -> Iterator[Remedy]:
    for turn in range(max(len(DIKE_TRIALS[name]) for name in names)):
        # A column that has run out of values keeps its last.
        yield Remedy("look_up", {name: DIKE_TRIALS[name][min(turn, len(DIKE_TRIALS[name]) - 1)] for name in names})


def _other_pipes(pipes: pd.DataFrame) -> Iterator[Ladder]:
    """A lower pressure, a new pipe, each other material, and a smaller diameter."""
    for medium in MEDIA:
        pressure_bar = pipes["pressure_bar"].where(pipes["medium"] == medium)
        yield [_rung(Remedy("pressure", {"pressure_bar": bar}), pressure_bar > bar) for bar in PRESSURES_BAR[medium]]
    material, has_own_rate = pipes["material"], pipes["leak_rate_per_m_year"].notna()
    yield [_rung(Remedy("renew", {"year_laid": None}), pipes["year_laid"].notna() & material.isin(_NEW_MATERIALS))]
    for new in _NEW_MATERIALS:
        is_other = ~material.isin(["", new])
        yield [
            _rung(Remedy("material", {"material": new}), is_other & ~has_own_rate),
            _rung(Remedy("material", {"material": new, "leak_rate_per_m_year": None}), is_other & has_own_rate),
        ]
    yield [_rung(Remedy("diameter", {"diameter_mm": mm}), pipes["diameter_mm"] > mm) for mm in DIAMETERS_MM]


def _moves(pipes: pd.DataFrame) -> Iterator[Ladder]:
    """Places further from the dike, on the pipe's own side."""
    has_offset = pipes["offset_m"].notna()
    yield [_rung(Remedy("move", {"offset_m": None, "position": None}, metres), has_offset) for metres in _MOVES_M]
    on_land, on_river = pipes["position"] > Position.OUTER_CREST, pipes["position"] <= Position.OUTER_CREST
    for outward, on_side in ((1, on_land), (-1, on_river)):
        places = (Remedy("move", {"offset_m": outward * metres, "position": None}) for metres in _OFFSETS_M)
        yield [_rung(place, on_side & ~has_offset) for place in places]
