"""From an inventory to a segment for each row, with the defaults that were used or the reason why there is none."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from ....datasets.columns.headers import standard_headers
from ....datasets.core.notes import Notes
from ....datasets.core.records import Floats, Mask
from ....datasets.core.spelling import plain_name
from ....datasets.core.text import InputError, Text, translated
from ....datasets.mains.inventory import INVENTORY_HEADERS, misaligned_rows, parse_inventory, require_columns
from ....datasets.tables.typed import texts_of
from ....datasets.values.numbers import decimal_mark, parse_choices, parse_numbers
from .lives import Segment, catalogue_wall_mm
from .settings import MATERIALS, SITE_LIMITS, SOILS, ConditionSettings
from .wording import LABELS, SOIL_NAMES

_LIMITS = SITE_LIMITS | {"diameter_mm": (10, 3000), "wall_mm": (0.5, 200), "joint_spacing_m": (0.5, 100)}
CONDITION_HEADERS = ("soil", *(name for name in _LIMITS if name not in INVENTORY_HEADERS))
_SOIL_CHOICES = {word: name for name in SOILS for word in (name, SOIL_NAMES[name].nl)}
_THICKEST_WALL = 0.3  # of the diameter

_MISSING = translated("{column} is missing.")
_UNREADABLE = translated("{column}: '{cell}' is unclear or not possible.")
_OUTSIDE = translated("{column}: {cell} is not between {low} and {high}.")
_NOT_WHOLE = translated("{column}: {cell} is not a whole number.")
_NO_SOIL = translated("soil: '{cell}' is not sand, clay or peat.")
_FUTURE = translated("year_laid: {cell} lies after {year}.")
_TOO_OLD = translated("The pipe is older than the horizon of {years} years.")
_TOO_THICK = translated("A wall of {wall} mm does not fit this diameter.")
_SHIFTED = translated("The cells do not line up with the header.")
_NOT_WATER = translated("The model covers water mains, not '{cell}'.")
_NOT_COVERED = translated("The model covers asbestos cement, grey cast iron and PVC, not '{cell}'.")
_TWICE = translated("two columns are named {name}")
_ASSUMED = translated("{label}: {value} assumed.")
_NEVER_CONDITIONED = translated("The water is taken never to be conditioned.")


@dataclass(frozen=True)
class Inputs:
    """`values` has a row for each pipe, with the defaults filled in; `segments` holds the usable rows, by place."""

    values: pd.DataFrame
    segments: dict[int, Segment]
    notes: Notes
    warnings: tuple[Text, ...]


def read_inputs(table: pd.DataFrame, settings: ConditionSettings, year: int) -> Inputs:
    """Check each row of an inventory as read, as of `year`, and fill the blanks of those that can be used."""
    table = _with_own_headers(standard_headers(table, INVENTORY_HEADERS))
    require_columns(table, "material", "diameter_mm", "year_laid")
    mains = parse_inventory(table)
    notes = Notes(len(table))
    material, medium = texts_of(mains, "material"), texts_of(mains, "medium")
    notes.add("out_of_scope", ~np.isin(material, ["", *MATERIALS]), _NOT_COVERED, cell=material)
    notes.add("out_of_scope", ~np.isin(medium, ["", "water"]), _NOT_WATER, cell=medium)
    notes.add("missing_input", material == "", _MISSING, "material")
    shifted, _ = misaligned_rows(table)
    notes.add("invalid_input", shifted, _SHIFTED)

    values = _numbers(table, mains, notes)
    laid = values["year_laid"]
    notes.add("invalid_input", laid > year, _FUTURE, cell=texts_of(mains, "year_laid"), year=str(year))
    notes.add("out_of_scope", year - laid >= settings.horizon_years, _TOO_OLD, years=settings.horizon_years)
    soil, unknown_soil = parse_choices(pd.Series(texts_of(table, "soil")), _SOIL_CHOICES, "")
    notes.add("invalid_input", unknown_soil, _NO_SOIL, cell=texts_of(table, "soil"))
    defaults = _defaults(material, values["diameter_mm"], settings)
    wall_mm = np.where(np.isnan(values["wall_mm"]), defaults["wall_mm"], values["wall_mm"])
    notes.add("invalid_input", wall_mm > _THICKEST_WALL * values["diameter_mm"], _TOO_THICK, wall=wall_mm)

    usable = notes.reasons() == ""
    leaches = np.isin(material, [name for name in MATERIALS if getattr(settings, name).conditioning_stops_share])
    for name, default in defaults.items():
        blank = usable & np.isnan(values[name])
        values[name] = np.where(blank, default, values[name])
        if name == "conditioned_year":
            wording = _ASSUMED if settings.conditioned_year else _NEVER_CONDITIONED
            notes.add("assumption", blank & leaches, wording, name, label=LABELS[name], value=settings.conditioned_year)
        else:
            notes.add("assumption", blank, _ASSUMED, name, label=LABELS[name], value=values[name])
    blank_soil = usable & (soil == "")
    notes.add("assumption", blank_soil, _ASSUMED, "soil", label=LABELS["soil"], value=SOIL_NAMES[settings.soil])

    names = {"id": mains["id"], "material": material, "soil": np.where(blank_soil, settings.soil, soil)}
    filled = pd.DataFrame(names | values, index=mains.index)
    return Inputs(filled, _segments(filled, usable, leaches), notes, _file_warnings(mains))


def _segments(filled: pd.DataFrame, usable: Mask, leaches: Mask) -> dict[int, Segment]:
    """The segment of each usable row, by its place. Conditioning matters only to a material that `leaches`."""
    conditioned_age = np.maximum(filled["conditioned_year"].to_numpy() - filled["year_laid"].to_numpy(), 0)
    conditioned_age = np.where(leaches & ~np.isnan(conditioned_age), conditioned_age, np.inf)
    pipes = filled.assign(conditioned_age=conditioned_age, ageing_factor=1.0).loc[usable].astype({"traffic_class": int})
    rows = pipes[[field.name for field in fields(Segment)]].itertuples(index=False, name=None)
    return {int(place): Segment(*row) for place, row in zip(np.flatnonzero(usable), rows, strict=True)}


def _file_warnings(mains: pd.DataFrame) -> tuple[Text, ...]:
    """The inventory's warnings, but not those on an unclear value: here that refuses its row, with its own reason."""
    column_marks = {f"{name}: " for name in INVENTORY_HEADERS}
    return tuple(warning for warning in mains.attrs["warnings"] if not any(mark in warning.en for mark in column_marks))


def _with_own_headers(table: pd.DataFrame) -> pd.DataFrame:
    """Capitals and spaces in the model's own headers do not matter."""
    ours = {plain_name(name): name for name in CONDITION_HEADERS}
    renamed = table.rename(columns=lambda header: ours.get(plain_name(str(header)), header))
    for name in CONDITION_HEADERS:
        if list(renamed.columns).count(name) > 1:
            raise InputError(_TWICE.format(name=name), table.attrs.get("source"))
    return renamed


def _numbers(table: pd.DataFrame, mains: pd.DataFrame, notes: Notes) -> dict[str, Floats]:
    """NaN for a blank. A cell that holds something else refuses its row: a default must not hide a typing error."""
    values: dict[str, Floats] = {}
    mark = decimal_mark(table.loc[:, name] for name in _LIMITS if name in table)
    for name in ("year_laid", *_LIMITS):
        cells = texts_of(table, name)
        low, high = _LIMITS.get(name, (-np.inf, np.inf))
        if name in INVENTORY_HEADERS:
            numbers = mains[name].to_numpy(float)
        else:
            column = table.loc[:, name] if name in table else pd.Series(cells)
            numbers, _ = parse_numbers(column, mark=mark, plausible=(low, high))
        notes.add("invalid_input", np.isnan(numbers) & (cells != ""), _UNREADABLE, name, cell=cells)
        outside = (numbers < low) | (numbers > high)
        notes.add("invalid_input", outside, _OUTSIDE, name, cell=numbers, low=f"{low:.10g}", high=f"{high:.10g}")
        if name == "traffic_class":
            notes.add("invalid_input", np.floor(numbers) < numbers, _NOT_WHOLE, name, cell=numbers)
        if name in ("diameter_mm", "year_laid"):
            notes.add("missing_input", np.isnan(numbers) & (cells == ""), _MISSING, name)
        values[name] = numbers
    return values


def _defaults(material: np.ndarray, diameter_mm: Floats, settings: ConditionSettings) -> dict[str, Floats]:
    """What a blank in each column stands for. The wall and the joints depend on the row's material."""
    rows = [material == name for name in MATERIALS]
    materials = [getattr(settings, name) for name in MATERIALS]
    by_material = {
        "wall_mm": np.select(rows, [catalogue_wall_mm(diameter_mm, values) for values in materials], np.nan),
        "joint_spacing_m": np.select(rows, [values.joint_spacing_m for values in materials], np.nan),
    }
    return by_material | {name: np.array(getattr(settings, name), float) for name in SITE_LIMITS}
