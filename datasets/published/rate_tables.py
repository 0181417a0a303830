"""A utility's own leak rates as a file, and the rate that such a table or the published decades give a pipe."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Literal, Self, get_args

import numpy as np
import pandas as pd
import yaml
from numpy.typing import NDArray
from pydantic import Field, field_validator, model_validator

from ..core.records import Floats, Mask, Medium, Record
from ..core.text import InputError, translated
from ..core.yaml_files import read_yaml
from ..values.materials import material_of
from .tables import published_table

DiameterClass = Literal["0-89", "90-124", "125-200", "201-400", "401-700", "over 700"]
DIAMETER_CLASSES: tuple[DiameterClass, ...] = get_args(DiameterClass)
Basis = Literal["observed", "upper_bound", "published", "highest_known"]

FORMAT_VERSION = 1
LOWEST_RATE_PER_M_YEAR = 1e-7  # as for the pipe table's own column

_M_PER_KM = 1000

_Key = tuple[str, int, int | None]  # material, diameter class, decade

_HEADER = "# Leak rates per metre a year, for `screen` and `analyse` with --leak-rates. See docs/mains/leak-rates.md.\n"
_TWICE = translated("{material}, {size} mm is given twice for the same years")
_OTHER_VERSION = translated("this release reads version {ours}, not {theirs}")


class Rate(Record):
    """The leak rate of one material and diameter class. Without a `decade` it holds for all years.

    With `at_least_published`, the published rate counts where it is higher. `breaks`, `km_years` and `basis` only
    tell the reader what the rate rests on.
    """

    material: str = Field(min_length=1)
    diameter_mm: DiameterClass
    decade: int | None = Field(None, multiple_of=10, ge=1500, lt=2200)
    leaks_per_m_year: float = Field(ge=LOWEST_RATE_PER_M_YEAR)
    at_least_published: bool = False
    basis: Basis | None = None
    breaks: int | None = Field(None, ge=0)
    km_years: float | None = Field(None, ge=0)

    @property
    def key(self) -> _Key:
        return _folded(self.material), DIAMETER_CLASSES.index(self.diameter_mm), self.decade


class RateTable(Record):
    """A utility's own leak rates for one `medium`, each class once. `name` says whose they are."""

    format_version: int
    name: str = Field(min_length=1, max_length=300)
    medium: Medium
    rates: tuple[Rate, ...]

    @field_validator("format_version")
    @classmethod
    def _known_version(cls, version: int) -> int:
        if version != FORMAT_VERSION:
            raise InputError(_OTHER_VERSION.format(ours=FORMAT_VERSION, theirs=version))
        return version

    @model_validator(mode="after")
    def _each_class_once(self) -> Self:
        seen: set[_Key] = set()
        for rate in self.rates:
            if rate.key in seen:
                raise InputError(_TWICE.format(material=rate.material, size=rate.diameter_mm))
            seen.add(rate.key)
        return self

    def as_yaml(self) -> bytes:
        """The content of a file that `read_leak_rates` reads."""
        content = self.model_dump(mode="json", exclude_defaults=True)
        text = yaml.safe_dump(content, sort_keys=False, default_flow_style=None, allow_unicode=True, width=250)
        return (_HEADER + text).encode()


def read_leak_rates(path: Path | str) -> RateTable:
    """The table that `replace rates` wrote, or one typed in that form. Raises `InputError` if it is not valid."""
    return read_yaml(path, RateTable)


def diameter_classes(diameter_mm: Floats) -> NDArray[np.intp]:
    """Each diameter's place in `DIAMETER_CLASSES`, which are those of KWR 2020.090; -1 if it is unknown.

    >>> diameter_classes(np.array([89.9, 90, 200, 200.5, 701, np.nan])).tolist()
    [0, 1, 2, 3, 5, -1]
    """
    # 90 and 125 mm open a class; 200, 400 and 700 mm close one.
    place = np.searchsorted([90, 125], diameter_mm, side="right") + np.searchsorted([200, 400, 700], diameter_mm)
    return np.where(np.isnan(diameter_mm), -1, place)


def own_rates(values: Mapping[str, NDArray[Any]], table: RateTable, published: Floats) -> tuple[Floats, Mask]:
    """The rate to judge each pipe by, and where it is the table's and not the `published` one.

    `values` holds the pipe table's `medium`, `material`, `diameter_mm` and `year_laid`.
    A decade can raise its class's rate, never lower it. A blank material or year takes the highest that it could be.
    """
    codes, kinds = _kinds(values)
    rates = np.full(len(kinds), np.nan)
    at_least_published = np.zeros(len(kinds), bool)
    keyed = [(*rate.key, rate) for rate in table.rates]
    for place, (material, size, decade) in enumerate(kinds):
        fitting = [
            rate
            for its_material, its_size, its_decade, rate in keyed
            if its_size == size and material in ("", its_material) and (decade is None or its_decade in (None, decade))
        ]
        if fitting:
            rates[place] = max(rate.leaks_per_m_year for rate in fitting)
            # Only a known material's rate for all years can take the place of a higher published one.
            covers_class = bool(material) and any(rate.decade is None for rate in fitting)
            at_least_published[place] = not covers_class or any(rate.at_least_published for rate in fitting)
    own = np.where(values["medium"] == table.medium, rates[codes], np.nan)
    is_own = ~np.isnan(own) & (~at_least_published[codes] | (own > published))
    return np.where(is_own, own, published), is_own


def rate_at_age(values: Mapping[str, NDArray[Any]], table: RateTable | None = None) -> Floats:
    """Leaks per metre a year for each pipe's material, diameter class and decade laid, third-party damage included.

    From `table` where it has that decade, or else from KWR 2020.090, which covers water only. NaN if neither has one.
    `values` is as for `own_rates`.

    >>> pipe = {"medium": "water", "material": "asbestos_cement", "diameter_mm": 100.0, "year_laid": 1955.0}
    >>> rate_at_age({name: np.array([value]) for name, value in pipe.items()}).round(8).tolist()
    [0.00017]
    """
    codes, kinds = _kinds(values)

    def looked_up(medium: Medium, rates: Mapping[_Key, float]) -> Floats:
        found = np.array([rates.get(kind, np.nan) for kind in kinds], float)
        return np.where(values["medium"] == medium, found[codes], np.nan)

    published = looked_up("water", published_by_decade())
    if table is None:
        return published
    own = looked_up(table.medium, {rate.key: rate.leaks_per_m_year for rate in table.rates if rate.decade})
    return np.where(np.isnan(own), published, own)


@cache
def published_by_decade() -> dict[_Key, float]:
    """KWR 2020.090's leaks per metre a year, by material, place in `DIAMETER_CLASSES` and decade laid.

    A printed 0 is a rate too small for the source's digits, and so gives no figure.
    """
    table = published_table("leak_rate_water_by_decade")
    table = table.query("third_party_damage == 'included' and laid != 'all' and leaks_per_km_year > 0")
    sizes = diameter_classes(table["diameter_from_mm"].to_numpy(float)).tolist()
    decades = [int(years.partition("-")[0]) for years in table["laid"]]
    keys = zip(table["material"], sizes, decades, strict=True)
    return dict(zip(keys, table["leaks_per_km_year"] / _M_PER_KM, strict=True))


def _folded(material: str) -> str:
    """Our name for the material, or else the user's without regard to case and spacing."""
    return material_of(material) or " ".join(material.casefold().split())


def _kinds(values: Mapping[str, NDArray[Any]]) -> tuple[NDArray[np.intp], list[_Key]]:
    """Each pipe's place among the distinct keys, which are few however many pipes there are."""
    material, names = pd.factorize(np.asarray(values["material"], object))
    size = diameter_classes(np.asarray(values["diameter_mm"], float))
    decade = np.nan_to_num(np.asarray(values["year_laid"], float) // 10).astype(int)  # 195 for 1955; 0 if unknown
    # Whole numbers are told apart far faster than tuples: three digits hold the decade, and one the class.
    codes, packed_keys = pd.factorize((material * 10 + size + 1) * 1000 + decade)
    folded = [_folded(name) for name in names]

    def unpacked(packed: int) -> _Key:
        rest, decade_digits = divmod(packed, 1000)
        material_code, size_digit = divmod(rest, 10)
        return folded[material_code], size_digit - 1, decade_digits * 10 if decade_digits else None

    return codes, [unpacked(packed) for packed in packed_keys.tolist()]
