"""Plots of the condition model: failure rate by age, lives, and sensitivity."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import FixedFormatter

from ...datasets.core.records import Floats
from ...datasets.core.text import Language, Text, translated
from ...decision.replacement.condition import Conditions
from ...decision.replacement.condition.sensitivity import FACTORS, YEARS_AHEAD
from ..document.blocks import Figure
from ..drawing.charts import chart
from ..drawing.figures import ACCENT, ALERT, INK
from .condition_tables import NAMES

_AGE = translated("age (years)")
_RATE = translated("breaks per km a year")
_RATE_CAPTION = translated(
    "{name}: the failure rate by age, as a mean over {years} years. A failed segment is renewed in PVC."
)
_LIFE_CAPTION = translated("The life distribution: the share of the segments as laid that has not yet failed.")
_SENSITIVITY_CAPTION = translated(
    "Sensitivity of {name}: the mean failure rate over the coming {years} years, with one input changed at a time."
)


def rate_figure(curves: Floats, name: Text | str, age: float, result: Conditions, language: Language) -> Figure:
    """The failure rate of a pipe or a material by age, with a mark at its `age` in years.

    `curves` has three rows, with a value for each year of age: the mean, the low end and the high end.
    """
    with chart(language, _AGE, _RATE, size_in=(7, 2.2)) as plot:
        mean, low, high = curves
        ages = np.arange(len(mean))
        plot.line(ages, mean, 0, translated("expected"))
        band = plot.say(translated("90% of the histories"))
        plot.axes.fill_between(ages, low, high, color=ACCENT, alpha=0.2, linewidth=0, label=band)
        now = translated("mean age in {year}").format(year=str(result.year))
        plot.axes.axvline(age, color=INK, linestyle=":", linewidth=0.8, label=plot.say(now))
        plot.axes.set(xlim=(0, len(ages)), ylim=(0, None))
        return plot.figure(_RATE_CAPTION.format(name=name, years=2 * result.settings.smoothing_years + 1))


def life_figure(result: Conditions, language: Language) -> Figure:
    """The share of the segments that has not failed, by age, for each material."""
    with chart(language, _AGE, translated("not failed (%)")) as plot:
        for number, (material, curve) in enumerate(result.by_age.groupby("material")):
            plot.line(curve["age_years"] + 1, 100 * curve["surviving"], number, NAMES[str(material)])
        plot.axes.set(xlim=(0, result.settings.horizon_years), ylim=(0, 102))
        return plot.figure(_LIFE_CAPTION)


def sensitivity_figure(factors: pd.DataFrame, language: Language) -> Figure:
    """A tornado chart, the widest swing on top. `factors` holds one material's rows of `Conditions.sensitivity`."""
    factors = factors.iloc[np.argsort((factors["higher"] - factors["lower"]).abs().to_numpy())]
    base = float(factors["as_given"].iloc[0])
    rows = np.arange(len(factors))
    with chart(language, _RATE, "", size_in=(7, 2.3)) as plot:
        lower, higher = translated("first value"), translated("second value")
        style: dict[str, Any] = {"height": 0.36, "left": base, "linewidth": 0.8}
        plot.axes.barh(rows + 0.2, factors["lower"] - base, color=ACCENT, label=plot.say(lower), **style)
        plot.axes.barh(rows - 0.2, factors["higher"] - base, fill=False, ec=ALERT, label=plot.say(higher), **style)
        plot.axes.axvline(base, color=INK, linewidth=0.8, label=plot.say(translated("as given")))
        plot.axes.set_yticks(rows)
        plot.axes.yaxis.set_major_formatter(
            FixedFormatter([plot.say(FACTORS[name].label) for name in factors["factor"]])
        )
        plot.axes.set_xlim(left=0)
        return plot.figure(_SENSITIVITY_CAPTION.format(name=NAMES[factors["material"].iloc[0]], years=YEARS_AHEAD))
