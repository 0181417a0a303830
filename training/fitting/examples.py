"""Cases as a tree sees them: each question's answer, binned between round numbers."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.columns.definitions import DITCH_COLUMNS
from ...datasets.core.records import MEDIA, Floats, Mask, Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.pipes.table import PipeTable
from ...datasets.tables.typed import Values
from ...decision.trees.judge import answers_for, placements
from ...decision.trees.positions import Placement
from ...rules.questions import QUESTIONS
from ...rules.schema import Condition

Bins = NDArray[np.float32]  # a row a case and a column a question; a lower bin is safer

# Each medium gets a tree for each group of positions, which may ask the questions that bear on a pipe there.
# No border between groups lies outside the toes, so a pipe that moves away from the dike stays in its tree.
_ANYWHERE = ("cover_left_m", "leak_rate_per_m_year", "rate_x_norm", "crest_clearance_sizes")
_ROOM_TO_TOE = ("toe_clearance_m", "toe_clearance_depths")
_IN_DIKE = (*_ANYWHERE, "crest_clearance_depths", "seepage_ratio")
_ON_RIVER_SIDE = (*_ANYWHERE, *_ROOM_TO_TOE, "slope_ratio", "toe_clearance_sizes")
_BEHIND_TOE = (*_ANYWHERE, *_ROOM_TO_TOE, "crest_clearance_depths", "crest_clearance_weighted", "ditch_clearance_m")
GROUPS = {
    (Position.FORELAND, Position.OUTER_TOE, Position.OUTER_CREST): _ON_RIVER_SIDE,
    (Position.INNER_CREST,): (*_IN_DIKE, "zone_clearance_m", "crater_size_m"),
    (Position.BERM, Position.BERM_EDGE): (*_IN_DIKE, "zone_clearance_depths", "slope_ratio"),
    (Position.INNER_TOE, Position.NEAR_HINTERLAND, Position.HINTERLAND): _BEHIND_TOE,
}


def _decades(steps: tuple[float, ...], first: int, last: int) -> list[float]:
    return [float(f"{step}e{power}") for power in range(first, last + 1) for step in steps]


_PLAIN = (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
_OVER_RATES = (1.1, 1.5, 2.1, 2.6, 3.1, 4.1, 5.1, 6.1, 9.1)  # just over the published rates
_AMOUNTS = [0, 0.5, *np.arange(1, 10, 0.5), *range(10, 30), *range(30, 60, 2), *range(60, 151, 5)]

# The thresholds that a tree may use
THRESHOLDS: dict[str, Floats] = {
    "zone_clearance_m": np.array(_AMOUNTS),
    "zone_clearance_depths": np.array(_AMOUNTS),
    "toe_clearance_m": np.array(_AMOUNTS),
    "toe_clearance_depths": np.array(_AMOUNTS),
    "toe_clearance_sizes": np.array(_AMOUNTS),
    "crest_clearance_depths": np.array(_AMOUNTS),
    "crest_clearance_sizes": np.array(_AMOUNTS),
    "crest_clearance_weighted": np.array(_AMOUNTS),
    "ditch_clearance_m": np.array([0.0, 1, 2, 5, 10]),
    "cover_left_m": np.arange(0, 10, 0.5),
    "seepage_ratio": np.arange(5, 61) / 20,
    "slope_ratio": np.arange(5, 61) / 20,
    "crater_size_m": np.arange(5, 61) / 10,
    "leak_rate_per_m_year": np.array(_decades(_OVER_RATES, -6, -4)),
    "rate_x_norm": np.array(_decades(_OVER_RATES, -3, 1)),
    "rate_x_grass": np.array(_decades(_PLAIN, -5, -2)),
}
COLUMNS = tuple(THRESHOLDS)
ZONE_COLUMN = COLUMNS.index("zone_clearance_m")
_ZONE_MARGIN_M = 1.0  # a real crest is rounded, and lies lower at its edge than the columns say
_ROUNDING = 1e-9
_ORDINARY_MM = 160
_ORDINARY_BAR = 4
_FAR_M = 35
_TIMES_IF_ORDINARY = 5


def _sign(question: str) -> int:
    """The factor that makes an answer's safer side its lower one."""
    return 1 if QUESTIONS[question].worse == "higher" else -1


def _limits(question: str) -> Floats:
    return np.sort(_sign(question) * THRESHOLDS[question])


def _binned(question: str, values: Floats) -> Bins:
    """A value on a threshold goes into the higher bin, away from FV."""
    limits = _limits(question)
    shifted = limits - _ROUNDING * np.where(limits == 0, 1, np.abs(limits))
    return np.searchsorted(shifted, _sign(question) * values, "right").astype(np.float32)


# The last bin in which a crater spares zone 1 and zone 2, with room to spare
CLEAR_OF_ZONES = int(np.searchsorted(_limits("zone_clearance_m"), -_ZONE_MARGIN_M))


def condition_for(column: int, last_bin: int) -> Condition:
    """The condition that holds in this bin and all lower ones."""
    question = COLUMNS[column]
    threshold = _sign(question) * float(_limits(question)[last_bin]) + 0.0
    return Condition(question=question, operator="<" if _sign(question) > 0 else ">", threshold=threshold)


@dataclass(frozen=True, eq=False)
class Examples:
    """The cases of one tree. `ratio` is P_f / P_eis, and `dike` a number for each dike.

    Most real pipes lie in the hinterland, and most users know no ditch there. So a tree is worth more if it clears the
    `blanked` rows too: the safe cases of the hinterland again, with their ditch left blank, and ordinary pipes
    several times.
    """

    medium: Medium
    positions: tuple[Position, ...]
    questions: tuple[str, ...]
    bins: Bins
    ratio: Floats
    dike: NDArray[np.intp]
    blanked: Bins

    @property
    def safe(self) -> Mask:
        return self.ratio <= 1

    def __getitem__(self, rows: Mask) -> "Examples":
        """These cases. The blanked rows all stay."""
        return replace(self, bins=self.bins[rows], ratio=self.ratio[rows], dike=self.dike[rows])

    def without_blanked(self) -> "Examples":
        return replace(self, blanked=self.blanked[:0])


def ratios(cases: pd.DataFrame) -> Floats:
    """P_f / P_eis, which is infinite where the computation failed."""
    return np.nan_to_num((cases["p_f"] / cases["p_eis"]).to_numpy(float), nan=np.inf, posinf=np.inf)


def examples_by_tree(table: PipeTable, settings: Settings) -> list[Examples]:
    """The cases that lie within scope, for each medium and group of positions that has any."""
    dike, ratio = pd.factorize(table.given["profile"])[0], ratios(table.given)
    without_ditch = table.values | dict.fromkeys(DITCH_COLUMNS, np.full(len(table), np.nan))
    is_safe, placed, found = ratio <= 1, list(placements(table, {}, settings)), []
    for medium, group in product(MEDIA, GROUPS):
        of_tree = [one for one in placed if one.medium == medium and one.position in group]
        if not of_tree:
            continue
        rows, positions = np.concatenate([one.rows for one in of_tree]), tuple(one.position for one in of_tree)
        bins = np.vstack([_bins(table.values, one, is_safe[one.rows], settings) for one in of_tree])
        blanked, last = bins[:0], of_tree[-1]
        if last.position == Position.HINTERLAND:
            times = is_safe * np.where(_is_ordinary_and_far(table.values), _TIMES_IF_ORDINARY, 1)
            blanked = _bins(without_ditch, last, is_safe[last.rows], settings).repeat(times[last.rows], axis=0)
        found.append(Examples(medium, positions, GROUPS[group], bins, ratio[rows], dike[rows], blanked))
    return found


def _is_ordinary_and_far(values: Values) -> Mask:
    """The pipes that any engineer would clear. They are the bulk of a real network, but few of the cases."""
    is_small = (values["diameter_mm"] <= _ORDINARY_MM) & (values["pressure_bar"] <= _ORDINARY_BAR)
    return is_small & (values["offset_m"] - values["inner_toe_m"] >= _FAR_M)


def _bins(values: Values, placement: Placement, is_safe: Mask, settings: Settings) -> Bins:
    """Where a case leaves an answer open, a safe case counts at its worst end and an unsafe one at its best."""
    answers = answers_for(values, placement, {}, settings)
    ends = {name: np.where(is_safe == (_sign(name) > 0), answers[name].high, answers[name].low) for name in COLUMNS}
    return np.column_stack([_binned(name, end) for name, end in ends.items()])
