"""Leak rates from a utility's own mains and breaks, after KWR 2020.090, section 2.3.

rate = Σ breaks / Σ (length in km · years in which its breaks were recorded)
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import gammaincinv

from ...datasets.columns.headers import standard_headers
from ...datasets.core.records import Floats, Mask, Medium
from ...datasets.core.text import InputError, Language, Text, translated
from ...datasets.mains.breaks import not_in_use, parse_breaks
from ...datasets.mains.inventory import INVENTORY_HEADERS, about_rows, parse_inventory, require_columns
from ...datasets.published.rate_tables import DIAMETER_CLASSES, RateTable, diameter_classes
from ...datasets.values.dates import parse_dates
from .break_matching import APART, NO_MAIN, match_breaks
from .cautious_rates import rate_table, with_table_rates
from .recorded_period import Period, gap_warnings, recorded_period

# The confidence in a rate is low, limited or higher, by the number of breaks behind it (KWR 2020.090, section 4.1).
LIMITED_FROM_BREAKS = 10
HIGHER_FROM_BREAKS = 50
_LOWER_TAIL, _UPPER_TAIL = 0.025, 0.975  # of a 95% interval
_LONGEST_FILE_NAME = 200  # characters, within the rate table's name

_NO_MATCH = translated(
    "no break names a main of the inventory (a break has '{theirs}', a main '{ours}'); give the columns that join them"
    " with --column id=... and --column pipe_id=..."
)
_NO_MAINS = translated("holds no main of this medium that has a length and was in use in the recorded period")
_LEFT_OUT = {
    "other_medium": translated("Mains of another medium are left out."),
    "not_in_use": translated("Mains that are not in use are left out."),
    "no_length": translated("Mains without a length are left out."),
    "laid_later": translated("Mains laid after the recorded period are left out."),
}
_NO_YEAR = translated(
    "Mains without a year ({km} km) count for the whole period; if they are younger, their rate is too low."
)
_SHARED_IDS = translated("Several mains share an id; its breaks go to the oldest.")
_UNPLACED = translated(
    "Breaks without a date or a known main: {count}. If on today's mains, the rates are up to {share}% higher."
)


@dataclass(frozen=True)
class ObservedRates:
    """A utility's leak rates, the breaks behind them, and the `table` of cautious rates that screening can use.

    Rates are per km a year, with `low` and `high` their exact 95% interval. An unknown name is empty.
    """

    groups: pd.DataFrame  # by material
    by_diameter: pd.DataFrame  # by material and diameter class
    by_decade: pd.DataFrame  # by material, diameter class and decade laid
    by_material_decade: pd.DataFrame
    years: pd.DataFrame  # the breaks of each year, counted and apart
    breaks: pd.DataFrame  # every break, with its `outcome`
    apart: pd.DataFrame  # `breaks` has each break under its first ground, `applies_to` under all
    left_out_km: dict[str, float]
    period: Period
    table: RateTable
    warnings: tuple[Text, ...]
    source: str = ""

    @property
    def counted(self) -> int:
        """The number of breaks that went into the rates."""
        return int(self.groups["breaks"].sum())

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The result as plain values for JSON, with the warnings in `language`."""
        names = ("groups", "by_diameter", "by_decade", "by_material_decade", "years", "apart")
        tables = {name: getattr(self, name).astype(object) for name in names}
        days = {"from": self.period.first_day.isoformat(), "to": self.period.last_day.isoformat()}
        return {name: rows.where(rows.notna(), None).to_dict("records") for name, rows in tables.items()} | {
            "medium": self.table.medium,
            "period": days | {"years": self.period.end - self.period.start, "inferred": self.period.inferred},
            "breaks_read": len(self.breaks),
            "breaks_counted": self.counted,
            "left_out_km": self.left_out_km,
            "warnings": [warning.say(language) for warning in self.warnings],
        }


def poisson_interval(count: ArrayLike) -> tuple[Floats, Floats]:
    """The exact 95% interval of the Poisson mean behind a count, as in table 1 of KWR 2020.090.

    >>> [round(float(bound), 1) for bound in poisson_interval(10)]
    [4.8, 18.4]
    """
    count = np.asarray(count, float)
    low = np.where(count > 0, gammaincinv(np.maximum(count, 1), _LOWER_TAIL), 0.0)
    high = gammaincinv(count + 1, _UPPER_TAIL)
    return low, high


def observed_rates(
    pipes: pd.DataFrame,
    breaks: pd.DataFrame,
    *,
    first: int | str | None = None,
    last: int | str | None = None,
    medium: Medium | None = None,
) -> ObservedRates:
    """The leak rates of today's mains, by material, diameter and decade laid: breaks over length times years in use.

    `pipes` is an inventory and `breaks` a record of breaks, both as read. `first` and `last` are the years or dates
    between which breaks were recorded; what is not given follows from the breaks' dates. `medium` is water, unless the
    inventory has gas and no water; a main that names no medium is taken to be of that one.

    Raises `InputError` if a needed column is missing, the period is unclear, no main can be used, or no break names a
    main of the inventory.
    """
    pipes = standard_headers(pipes, INVENTORY_HEADERS)
    require_columns(pipes, "id", "material", "length_m")
    mains = parse_inventory(pipes)
    records = parse_breaks(breaks, id_header=pipes.attrs.get("mapped", {}).get("id", "id"))
    media = set(mains["medium"].unique())
    medium = medium or ("gas" if "gas" in media and "water" not in media else "water")
    earliest = records["earliest"].to_numpy()
    period = recorded_period(earliest, records["latest"].to_numpy(), first, last)

    laid_from, in_use_from = _laid_and_in_use(pipes, mains, period)
    km = mains["length_m"].fillna(0).to_numpy() / 1000
    left_out = _first_grounds(
        {
            "other_medium": ~mains["medium"].isin(["", medium]).to_numpy(),
            "not_in_use": not_in_use(mains),
            "no_length": km == 0,
            "laid_later": laid_from >= period.end,
        }
    )
    used = left_out == ""
    if not used.any():
        raise InputError(_NO_MAINS, mains.attrs.get("source"))

    can_match = used | (left_out == "laid_later")
    main_row, grounds = match_breaks(records, mains["id"], laid_from, can_match, period)
    matched = main_row != NO_MAIN
    if len(records) and not matched.any():
        cause = _NO_MATCH.format(theirs=records["pipe_id"].iloc[0], ours=mains["id"].iloc[0])
        raise InputError(cause, records.attrs.get("source"))
    # A vague date may straddle the period's end. On a main that was laid later, such a break must not count.
    may_be_later = matched & ~used[main_row] & (earliest + 1 > period.end)
    grounds["outside_period"] = grounds["outside_period"] | may_be_later
    outcome = _first_grounds(grounds)
    counted = outcome == ""

    by_main = _classes(mains).assign(
        length_km=km,
        km_years=km * (period.end - in_use_from),
        breaks=np.bincount(main_row[counted], minlength=len(mains)),
    )[used]
    by_diameter, by_decade = with_table_rates(
        _rates(by_main, "material", "diameter_mm"), _rates(by_main, "material", "diameter_mm", "decade"), medium
    )
    source = records.attrs.get("source", "")
    name = f"{Path(source).name[:_LONGEST_FILE_NAME]} {period.first_day}/{period.last_day}".strip()
    warnings = [
        *mains.attrs["warnings"],
        *records.attrs["warnings"],
        *_about_mains(mains, left_out, km),
        *gap_warnings(earliest, period),
        *_about_unplaced(outcome, grounds["outside_period"]),
    ]
    years = pd.DataFrame({"year": np.floor(earliest), "counted": counted, "apart": ~counted}).dropna()
    return ObservedRates(
        groups=_rates(by_main, "material"),
        by_diameter=by_diameter,
        by_decade=by_decade,
        by_material_decade=_rates(by_main, "material", "decade"),
        years=years.astype(int).groupby("year").sum().reset_index(),
        breaks=records[["pipe_id", "break_date"]].assign(outcome=np.where(counted, "counted", outcome)),
        apart=pd.DataFrame(
            [(ground, int((outcome == ground).sum()), int(grounds[ground].sum())) for ground in APART],
            columns=["reason", "breaks", "applies_to"],
        ),
        left_out_km={ground: float(km[left_out == ground].sum()) for ground in _LEFT_OUT},
        period=period,
        table=rate_table(by_diameter, by_decade, medium, name),
        warnings=tuple(warnings),
        source=source,
    )


def _laid_and_in_use(pipes: pd.DataFrame, mains: pd.DataFrame, period: Period) -> tuple[Floats, Floats]:
    """The earliest that each main can have been laid, NaN if unknown, and the moment from which its years count."""
    # From the cells as read: `mains` keeps only the year of a date.
    laid = parse_dates(pipes["year_laid"] if "year_laid" in pipes else mains["year_laid"])
    laid_from = np.where(mains["year_laid"].notna().to_numpy(), laid.earliest, np.nan)
    # A year alone stands for its middle, or for the middle of the part of it that lies before the period's end.
    middle = (laid_from + np.minimum(laid.latest, period.end)) / 2
    return laid_from, np.fmax(middle, period.start)


def _first_grounds(grounds: dict[str, Mask]) -> np.ndarray:
    """For each row, the name of the first ground that applies to it, or the empty text."""
    return np.select(list(grounds.values()), list(grounds), "")


def _classes(mains: pd.DataFrame) -> pd.DataFrame:
    """The material, diameter class and decade of each main.

    A material that we do not know is one group in any letter case, under its first spelling.
    """
    material = mains["material"].reset_index(drop=True)
    diameter_class = diameter_classes(mains["diameter_mm"].to_numpy())
    diameter_class = np.where(diameter_class < 0, len(DIAMETER_CLASSES), diameter_class)  # unknown: the empty name
    spelling: dict[str, str] = {}
    for name in material.unique().tolist():
        spelling.setdefault(name.casefold(), name)
    return pd.DataFrame(
        {
            "material": material.map({name: spelling[name.casefold()] for name in material.unique()}),
            "diameter_mm": pd.Categorical.from_codes(diameter_class, pd.Index([*DIAMETER_CLASSES, ""])),
            "decade": pd.array(mains["year_laid"].to_numpy() // 10 * 10, dtype="Int64"),
        }
    )


def _rates(by_main: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The rate of each group of mains that agree in `keys`, with its interval and confidence."""
    sums = by_main.groupby(list(keys), dropna=False, observed=True)[["length_km", "km_years", "breaks"]].sum()
    count, km_years = sums["breaks"].to_numpy(), sums["km_years"].to_numpy()
    low, high = poisson_interval(count)
    confidence = np.select([count >= HIGHER_FROM_BREAKS, count >= LIMITED_FROM_BREAKS], ["higher", "limited"], "low")
    rates = sums.assign(
        rate_per_km_year=count / km_years, low=low / km_years, high=high / km_years, confidence=confidence
    )
    return rates.reset_index().astype({key: "str" for key in keys if key != "decade"})


def _about_mains(mains: pd.DataFrame, left_out: np.ndarray, km: Floats) -> Iterator[Text]:
    used = left_out == ""
    ids = mains["id"]
    undated = used & mains["year_laid"].isna().to_numpy()
    found = [(left_out == ground, cause) for ground, cause in _LEFT_OUT.items()]
    found.append((undated, _NO_YEAR.format(km=km[undated].sum())))
    found.append((used & (ids.duplicated(keep=False) & (ids != "")).to_numpy(), _SHARED_IDS))
    return (about_rows(mains, rows, cause) for rows, cause in found if rows.any())


def _about_unplaced(outcome: np.ndarray, outside_period: Mask) -> list[Text]:
    """A warning on the breaks that were not counted but may belong to today's mains."""
    unplaced = int((np.isin(outcome, ("unknown_main", "no_date")) & ~outside_period).sum())
    if not unplaced:
        return []
    counted = (outcome == "").sum()
    return [_UNPLACED.format(count=unplaced, share=int(np.ceil(100 * unplaced / max(counted, 1))))]
