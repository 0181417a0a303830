"""The condition and the failure rate of every pipe in an inventory."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....datasets.core.notes import REFUSALS, Notes
from ....datasets.core.records import Floats
from ....datasets.core.text import InputError, Text, row_number, translated
from .inputs import read_inputs
from .outlook import Outlook, outlook_of
from .renewal import moving_mean, simulate_histories
from .sensitivity import sensitivity
from .settings import DEFAULT_CONDITION_SETTINGS, MATERIALS, ConditionSettings

HIGHEST_CONDITION = 10.0  # with no wall left the number has no bound
_BAND = (0.05, 0.95)
_MANY_FAIL_NEW = 0.05
_FIGURES = (
    *("condition", "condition_low", "condition_high", "stress_ratio", "rotation_ratio", "share_failed"),
    *("share_outliving", "life_5_years", "median_life_years", "breaks_per_km_year_now"),
)
_BY_AGE = ("material", "age_years", "breaks_per_km_year", "low", "high", "surviving")
_BY_MATERIAL = ("material", "pipes", "length_km", "condition", "share_outliving", "breaks_per_km_year_now")

_BAD_YEAR = translated("{year} is not between 1800 and 2500")
_FAILS_NEW = translated(
    "Over 5% of the segments, or of their PVC repairs, fail in their first year; check wall, pressure and depth."
)


@dataclass(frozen=True)
class Conditions:
    """`pipes` has every row of the inventory; one with a `reason` has no figures, and `notes` says why.

    `curves` holds, by a usable row's place, four rows by age: breaks per km a year, its 5% and 95% points, and the
    share of the segments as laid that survives the year. `by_age` holds the same for all pipes of a material.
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
        return Text.join(self.notes.texts(place, *REFUSALS), " ")


def assess_condition(
    table: pd.DataFrame,
    *,
    year: int | None = None,
    settings: ConditionSettings = DEFAULT_CONDITION_SETTINGS,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Conditions:
    """A model after Comsima (KWR BTO 2022.049) for an inventory as read. `year` is the present one unless given."""
    year = datetime.date.today().year if year is None else year
    if not 1800 <= year <= 2500:
        raise InputError(_BAD_YEAR.format(year=str(year)), "--year")
    inputs = read_inputs(table, settings, year)
    ages, lengths_m = year - inputs.values["year_laid"].to_numpy(), inputs.values["length_m"].to_numpy()
    figures = np.full((len(table), len(_FIGURES)), np.nan)
    fails_new = np.zeros(len(table), bool)
    curves: dict[int, Floats] = {}
    materials, by_age, factors = [], [], []

    for material in MATERIALS:
        places = [place for place, segment in inputs.segments.items() if segment.material == material]
        if not places:
            continue
        shares = lengths_m / lengths_m[places].sum()
        together, mean_curves = np.zeros((settings.histories, settings.horizon_years)), np.zeros(1)
        # Like segments follow each other, so that their outlook is computed once.
        for place in sorted(places, key=lambda place: repr(inputs.segments[place])):
            outlook = outlook_of(inputs.segments[place], settings)
            histories = _histories(outlook, lengths_m[place], place, settings)
            rate = moving_mean(outlook.breaks_per_km_year, settings.smoothing_years)
            surviving = np.maximum(1 - np.cumsum(outlook.failing), 0)
            curves[place] = np.vstack([rate, _band(histories), surviving])
            figures[place] = *_figures(outlook, ages[place]), rate[int(ages[place])]
            fails_new[place] = max(outlook.failing[0], np.mean(outlook.later_lives < 1)) > _MANY_FAIL_NEW
            together += shares[place] * histories
            mean_curves = mean_curves + shares[place] * curves[place]
            progress(len(curves), len(inputs.segments))
        columns = (material, np.arange(settings.horizon_years), mean_curves[0], *_band(together), mean_curves[3])
        by_age.append(pd.DataFrame(dict(zip(_BY_AGE, columns, strict=True))))
        means = (shares[places] @ figures[places, _FIGURES.index(name)] for name in _BY_MATERIAL[3:])
        materials.append((material, len(places), lengths_m[places].sum() / 1000, *means))
        factors += sensitivity([inputs.segments[place] for place in places], ages[places], lengths_m[places], settings)

    notes, reasons = inputs.notes, inputs.notes.reasons()
    notes.add("warning", fails_new, _FAILS_NEW)
    pipes = inputs.values.assign(reason=reasons, age_years=np.where(reasons == "", ages, np.nan))
    pipes[list(_FIGURES)] = figures
    first = ["id", "material", "diameter_mm", "year_laid", "length_m", "age_years", "reason", *_FIGURES]
    return Conditions(
        year,
        settings,
        pipes.loc[:, [*first, *(name for name in pipes if name not in first)]],
        curves,
        pd.DataFrame(materials, columns=_BY_MATERIAL),
        pd.concat(by_age, ignore_index=True) if by_age else pd.DataFrame(columns=_BY_AGE),
        pd.DataFrame(factors, columns=("material", "factor", "as_given", "lower", "higher")),
        notes,
        (*inputs.warnings, *_row_warnings(table, notes)),
    )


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
    return np.sort(histories, axis=0)[[round(share * (len(histories) - 1)) for share in _BAND]]


def _figures(outlook: Outlook, age_years: float) -> tuple[float, ...]:
    """All of `_FIGURES` but the last. A life beyond the horizon is NaN."""
    stress, rotation = np.minimum(outlook.draws.parts(age_years), HIGHEST_CONDITION)
    condition = np.maximum(stress, rotation)
    lives = np.quantile(outlook.first_lives, (_BAND[0], 0.5), method="lower")
    return (
        *np.quantile(condition, (0.5, *_BAND)),
        *np.median([stress, rotation], axis=1),
        float(np.mean(condition >= 1)),
        float(np.isinf(outlook.first_lives).mean()),
        *np.where(np.isinf(lives), np.nan, lives),
    )


def _row_warnings(table: pd.DataFrame, notes: Notes) -> list[Text]:
    """A row that the model does not cover is no fault of the file, and gets none."""
    kinds = ("invalid_input", "missing_input", "warning")
    return [
        InputError(
            Text.join(notes.texts(place, *kinds), " "), table.attrs.get("source"), row_number(table.index[place])
        ).text
        for place in np.flatnonzero(notes.rows(*kinds) & ~notes.rows("out_of_scope")).tolist()
    ]
