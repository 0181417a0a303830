"""Cases as a tree sees them: each question's answer, binned between round numbers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...datasets.core.records import Floats, Mask, Medium, Position
from ...datasets.core.settings import Settings
from ...datasets.pipes.table import PipeTable, parse_pipes
from ...decision.trees.judge import answers_for, placements
from ...rules.questions import QUESTIONS
from ...rules.schema import Condition
from .boxes import Bins

Place = tuple[Medium, Position]

# The questions that stand for the mechanisms, and the plain ones that serve where those fall short.
MAIN_QUESTIONS = (
    "leak_rate_per_m_year",
    "rate_x_norm",
    "rate_x_overtopping",
    "toe_clearance_depths",
    "crest_clearance_depths",
    "zone_clearance_m",
    "seepage_ratio",
    "cover_left_m",
    "depth_to_height",
    "cover_to_height",
    "width_to_height",
)
BODY_QUESTIONS = ("inner_slope", "sand_core")  # these count among the main ones for a pipe in the dike itself
PLAIN_QUESTIONS = (
    "crater_reach_m",
    "crater_depth_m",
    "toe_clearance_m",
    "norm_years",
    "dike_height_m",
    "outer_slope",
    "berm_width_m",
    "crest_width_m",
)
# A column is a question and the sign that makes its FV side the low one. One on the dike alone can go either way.
COLUMNS = tuple(
    (name, sign)
    for name in (*MAIN_QUESTIONS, *BODY_QUESTIONS, *PLAIN_QUESTIONS)
    for sign in {"higher": (1,), "lower": (-1,), None: (1, -1)}[QUESTIONS[name].worse]
)

_LOWEST_RATE = 1e-7  # the pipe table takes none lower
_ZONE_MARGIN_M = 1.0  # a real crest is rounded, and lies lower at its edge than the columns say
_NOT_OF_CRATER = ("id", "material", "leak_rate_per_m_year")


def _decades(steps: tuple[float, ...], first: int, last: int) -> list[float]:
    return [float(f"{step}e{power}") for power in range(first, last + 1) for step in steps]


_FINE = (1, 1.1, 1.2, 1.4, 1.6, 1.8, 2.1, 2.5, 3.1, 3.5, 4.1, 4.5, 5.1, 6.1, 7, 8.1, 9.1)  # just over published rates
_PLAIN = (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
_METRES = [0.25, 0.5, 0.75, *np.arange(1, 10, 0.5), *range(10, 30), *range(30, 60, 2), *range(60, 151, 5)]
_SIGNED_METRES = [*(-metres for metres in reversed(_METRES)), 0, *_METRES]

# The thresholds that a rule may use.
ROUND_NUMBERS: dict[str, Floats] = {name: np.array(_SIGNED_METRES, float) for name in QUESTIONS} | {
    "leak_rate_per_m_year": np.array(_decades(_FINE, -6, -4)),
    "norm_years": np.array(_decades((2, 5), 2, 5)),
    "rate_x_norm": np.array(_decades(_FINE, -4, 1)),
    "rate_x_overtopping": np.array(_decades(_PLAIN, -6, -1)),
    "crater_depth_m": np.arange(1, 61) / 20,
    "depth_to_height": np.array([*(np.arange(7, 25) / 50), *(np.arange(10, 25) / 20)]),
    "seepage_ratio": np.array([*(np.arange(1, 40) / 20), *(np.arange(20, 61) / 10)]),
    # Few, so that a tree cannot cut round the handful of dikes that happened to be unsafe.
    "cover_to_height": np.array([0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 2.5]),
    "width_to_height": np.array([2, 2.5, 3, 4, 5, 6, 8, 10]),
    "inner_slope": np.array([2.5, 3, 4, 5]),
    "outer_slope": np.array([2.5, 3, 4, 5]),
    "sand_core": np.array([0.5]),
}


def _limits(column: int) -> Floats:
    question, sign = COLUMNS[column]
    return np.sort(sign * ROUND_NUMBERS[question])


def _binned(column: int, values: Floats) -> Bins:
    """A value on a threshold goes into the higher bin, away from FV."""
    limits = _limits(column)
    shifted = limits - 1e-9 * np.where(limits == 0, 1, np.abs(limits))
    return np.searchsorted(shifted, COLUMNS[column][1] * values, "right").astype(np.int16)


def clear_of_zones() -> tuple[int, int]:
    """The column and last bin of the condition that a crater spares zone 1 and zone 2, with room to spare."""
    column = COLUMNS.index(("zone_clearance_m", -1))
    return column, int(np.searchsorted(_limits(column), -_ZONE_MARGIN_M))


def condition_for(column: int, last_bin: int) -> Condition:
    """The condition that holds in this bin and all lower ones."""
    question, sign = COLUMNS[column]
    threshold = sign * float(_limits(column)[last_bin]) + 0.0
    return Condition(question=question, operator="<" if sign > 0 else ">", threshold=threshold)


@dataclass(frozen=True)
class Examples:
    """`ratio` is P_f / P_eis, and infinite where the computation failed. `row` is the place in the table of cases."""

    bins: Bins
    ratio: Floats
    dike: NDArray[np.intp]
    row: NDArray[np.intp]

    @property
    def safe(self) -> Mask:
        return self.ratio <= 1

    def __getitem__(self, rows: Mask) -> "Examples":
        return Examples(self.bins[rows], self.ratio[rows], self.dike[rows], self.row[rows])

    def __add__(self, other: "Examples") -> "Examples":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Examples(*(np.concatenate(pair) for pair in pairs))


def ratios(cases: pd.DataFrame) -> Floats:
    return np.nan_to_num((cases["p_f"] / cases["p_eis"]).to_numpy(float), nan=np.inf, posinf=np.inf)


def examples_by_place(table: PipeTable, settings: Settings) -> dict[Place, Examples]:
    """Where a case leaves an answer open, a safe case counts at its worst end and an unsafe one at its best."""
    dike, ratio, found = pd.factorize(table.given["profile"])[0], ratios(table.given), {}
    for medium, position, rows, _ in placements(table, {}, settings):
        answers, safe = answers_for(table.values, rows, medium, position, {}, settings), ratio[rows] <= 1
        ends = (np.where(safe == (sign > 0), answers[name].high, answers[name].low) for name, sign in COLUMNS)
        bins = np.column_stack([_binned(column, values) for column, values in enumerate(ends)])
        found[medium, position] = Examples(bins, ratio[rows], dike[rows], rows)
    return found


def just_unsafe(
    table: PipeTable, settings: Settings, highest_rate: dict[Medium, float], margin: float
) -> dict[Place, Bins]:
    """Each crater at the leak rate where `margin` times its P_f reaches P_eis, if a user can give that rate.

    P_f is proportional to the rate, so these follow from the cases without a further computation. A tree that
    refuses them refuses every unsafe case too.
    """
    cases, ratio = table.given, margin * ratios(table.given)
    with np.errstate(divide="ignore"):
        rate = np.maximum(table.values["leak_rate_per_m_year"] / ratio, _LOWEST_RATE)
    cases = cases.assign(leak_rate_per_m_year=rate, p_f=2 * cases["p_eis"])
    cases = cases[rate <= pd.Series(table.values["medium"]).map(highest_rate).to_numpy(float)]
    if cases.empty:
        return {}
    same = ["profile", *(name for name in cases if name in table.values and name not in _NOT_OF_CRATER)]
    cases = cases.sort_values("leak_rate_per_m_year", kind="stable").drop_duplicates(same)
    places = examples_by_place(parse_pipes(cases, settings=settings), settings)
    return {place: examples.bins for place, examples in places.items()}
