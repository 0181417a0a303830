"""The condition and the failure rate of every pipe in an inventory."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....datasets.core.notes import REFUSALS, Notes
from ....datasets.core.records import Floats
from ....datasets.core.text import InputError, Text, row_number, translated
from .inputs import Inputs, read_inputs
from .outlook import Outlook, outlook_of
from .renewal import moving_mean, simulate_histories
from .sensitivity import sensitivity
from .settings import DEFAULT_CONDITION_SETTINGS, MATERIALS, ConditionSettings

HIGHEST_CONDITION = 10.0  # with no wall left the number has no bound
_LOW, _MEDIAN, _HIGH = 0.05, 0.5, 0.95  # the quantiles that are reported
_MANY_FAIL_NEW = 0.05  # a larger share of failures in the first year suggests a wrong input
_FIRST_YEAR, _LAST_YEAR = 1800, 2500

_LEADING_COLUMNS = ("id", "material", "diameter_mm", "year_laid", "length_m", "age_years", "reason")
_BY_AGE = ("material", "age_years", "breaks_per_km_year", "low", "high", "surviving")
_MEANS_BY_MATERIAL = ("condition", "share_outliving", "breaks_per_km_year_now")

_BAD_YEAR = translated("{year} is not between 1800 and 2500")
_FAILS_NEW = translated(
    "Over 5% of the segments, or of their PVC repairs, fail in their first year; check wall, pressure and depth."
)


class _Figures(NamedTuple):
    """One pipe at today's age. The ratios are medians over the draws, and a life beyond the horizon is NaN."""

    condition: float
    condition_low: float
    condition_high: float
    stress_ratio: float
    rotation_ratio: float
    share_failed: float
    share_outliving: float
    life_5_years: float
    median_life_years: float
    breaks_per_km_year_now: float


@dataclass(frozen=True)
class Conditions:
    """The condition of an inventory in `year`, by pipe and by material.

    `pipes` has every row of the inventory; one with a `reason` has no figures, and `notes` says why. `curves` holds, by
    a usable row's place, four rows by age: breaks per km a year, its 5% and 95% points, and the share of the segments
    as laid that survives the year. `by_age` holds the same for all pipes of a material, and `materials` their means,
    weighted by length. `sensitivity` has the coming break rate with one input changed at a time.
    """

    year: int
    settings: ConditionSettings
    pipes: pd.DataFrame
    curves: dict[int, Floats]
    materials: pd.DataFrame
    by_age: pd.DataFrame
    sensitivity: pd.DataFrame
    notes: Notes
    warnings: tuple[Text, ...]

    def why_not(self, place: int) -> Text:
        """Why the row at this place has no figures."""
        return Text.join(self.notes.texts(place, *REFUSALS), " ")


def assess_condition(
    table: pd.DataFrame,
    *,
    year: int | None = None,
    settings: ConditionSettings = DEFAULT_CONDITION_SETTINGS,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Conditions:
    """The condition and the break rate of each water main, by a model after Comsima (KWR BTO 2022.049).

    `table` is an inventory as read, with at least `material`, `diameter_mm` and `year_laid`; other blanks take the
    values in `settings`. `year` is the present one unless given. After each pipe, `progress` is called with the number
    done and the total.

    A row that cannot be assessed stays in the result, with its reason. Raises `InputError` if the table is empty, a
    needed column is missing or doubled, or `year` is not between 1800 and 2500.
    """
    year = datetime.date.today().year if year is None else year
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        raise InputError(_BAD_YEAR.format(year=str(year)), "--year")
    inputs = read_inputs(table, settings, year)
    ages = year - inputs.values["year_laid"].to_numpy()
    lengths_m = inputs.values["length_m"].to_numpy()
    figures = np.full((len(table), len(_Figures._fields)), np.nan)
    fails_new = np.zeros(len(table), bool)
    curves: dict[int, Floats] = {}
    materials, by_age, factors = [], [], []

    for material in MATERIALS:
        places = [place for place, segment in inputs.segments.items() if segment.material == material]
        if not places:
            continue
        length_shares = lengths_m / lengths_m[places].sum()
        mean_histories = np.zeros((settings.histories, settings.horizon_years))
        mean_rate, mean_surviving = np.zeros(settings.horizon_years), np.zeros(settings.horizon_years)
        # Like segments follow each other, so that their outlook is computed once.
        for place in sorted(places, key=lambda place: repr(inputs.segments[place])):
            outlook = outlook_of(inputs.segments[place], settings)
            histories = _histories(outlook, lengths_m[place], place, settings)
            rate = moving_mean(outlook.breaks_per_km_year, settings.smoothing_years)
            surviving = np.maximum(1 - np.cumsum(outlook.failing), 0)
            curves[place] = np.vstack([rate, _band(histories), surviving])
            figures[place] = _figures(outlook, rate, ages[place])
            fails_new[place] = max(outlook.failing[0], np.mean(outlook.later_lives < 1)) > _MANY_FAIL_NEW
            mean_histories += length_shares[place] * histories
            mean_rate += length_shares[place] * rate
            mean_surviving += length_shares[place] * surviving
            progress(len(curves), len(inputs.segments))
        columns = (material, np.arange(settings.horizon_years), mean_rate, *_band(mean_histories), mean_surviving)
        by_age.append(pd.DataFrame(dict(zip(_BY_AGE, columns, strict=True))))
        means = (length_shares[places] @ figures[places, _Figures._fields.index(name)] for name in _MEANS_BY_MATERIAL)
        materials.append((material, len(places), lengths_m[places].sum() / 1000, *means))
        factors += sensitivity([inputs.segments[place] for place in places], ages[places], lengths_m[places], settings)

    inputs.notes.add("warning", fails_new, _FAILS_NEW)
    return Conditions(
        year=year,
        settings=settings,
        pipes=_pipe_table(inputs, ages, figures),
        curves=curves,
        materials=pd.DataFrame(materials, columns=("material", "pipes", "length_km", *_MEANS_BY_MATERIAL)),
        by_age=pd.concat(by_age, ignore_index=True) if by_age else pd.DataFrame(columns=_BY_AGE),
        sensitivity=pd.DataFrame(factors, columns=("material", "factor", "as_given", "lower", "higher")),
        notes=inputs.notes,
        warnings=(*inputs.warnings, *_row_warnings(table, inputs.notes)),
    )


def _pipe_table(inputs: Inputs, ages: Floats, figures: Floats) -> pd.DataFrame:
    reasons = inputs.notes.reasons()
    pipes = inputs.values.assign(reason=reasons, age_years=np.where(reasons == "", ages, np.nan))
    pipes[list(_Figures._fields)] = figures
    first = [*_LEADING_COLUMNS, *_Figures._fields]
    return pipes.loc[:, [*first, *(name for name in pipes if name not in first)]]


def _histories(outlook: Outlook, length_m: float, place: int, settings: ConditionSettings) -> Floats:
    """Breaks per km a year in each history, smoothed."""
    segments = max(round(length_m / settings.segment_m), 1)
    counts = simulate_histories(
        outlook.first_lives,
        outlook.later_lives,
        segments=segments,
        histories=settings.histories,
        horizon_years=settings.horizon_years,
        generator=np.random.default_rng([settings.seed, place + 1]),
    )
    return moving_mean(counts, settings.smoothing_years) * 1000 / (segments * settings.segment_m)


def _band(histories: Floats) -> Floats:
    """Two rows: the low and the high point of the histories in each year."""
    ranks = [round(share * (len(histories) - 1)) for share in (_LOW, _HIGH)]
    return np.sort(histories, axis=0)[ranks]


def _figures(outlook: Outlook, rate_by_age: Floats, age_years: float) -> _Figures:
    stress, rotation = np.minimum(outlook.draws.parts(age_years), HIGHEST_CONDITION)
    condition = np.maximum(stress, rotation)
    median, low, high = np.quantile(condition, (_MEDIAN, _LOW, _HIGH))
    stress_ratio, rotation_ratio = np.median([stress, rotation], axis=1)
    lives = np.quantile(outlook.first_lives, (_LOW, _MEDIAN), method="lower")
    short_life, median_life = np.where(np.isinf(lives), np.nan, lives)
    return _Figures(
        condition=median,
        condition_low=low,
        condition_high=high,
        stress_ratio=stress_ratio,
        rotation_ratio=rotation_ratio,
        share_failed=float(np.mean(condition >= 1)),
        share_outliving=float(np.isinf(outlook.first_lives).mean()),
        life_5_years=short_life,
        median_life_years=median_life,
        breaks_per_km_year_now=rate_by_age[int(age_years)],
    )


def _row_warnings(table: pd.DataFrame, notes: Notes) -> list[Text]:
    """A row that the model does not cover is no fault of the file, and gets none."""
    kinds = ("invalid_input", "missing_input", "warning")
    warnings = []
    for place in np.flatnonzero(notes.rows(*kinds) & ~notes.rows("out_of_scope")).tolist():
        cause = Text.join(notes.texts(place, *kinds), " ")
        warnings.append(InputError(cause, table.attrs.get("source"), row_number(table.index[place])).text)
    return warnings
