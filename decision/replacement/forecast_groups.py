"""An inventory sorted into a plan's groups. What cannot be placed is kept apart, with the reason."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...datasets.core.records import Mask
from ...datasets.core.text import InputError, Text, translated
from ...datasets.mains.inventory import about_rows, parse_inventory, require_columns
from ...datasets.values.materials import material_of
from .plan import Group, Plan

# A pipe that is left out on several grounds gets the first.
LEFT_OUT = {
    "no_length": translated("no length"),
    "no_year": translated("no year laid"),
    "future_year": translated("year laid in the future"),
    "laid_after_start": translated("laid after the first year of the forecast"),
    "no_group": translated("fits no group"),
    "no_diameter": translated("no diameter"),
}

_NEEDED = ("length_m", "year_laid", "diameter_mm")
_KEPT = ("id", "data_set", "medium", "material", *_NEEDED)
_LEFT_OUT = translated("Left out, {km} km: {why}.")
_NO_LENGTH = translated("Left out: {why}.")
_NO_GROUP = translated("fits no group (material: {names})")
_NOTHING = translated("no pipe can be forecast. {why}")
_TOO_WIDE = translated("{km} km is wider than the last cost band ({mm} mm), and gets that band's costs.")
_EMPTY = translated("No pipe falls in these groups: {names}.")


@dataclass(frozen=True)
class Inventory:
    """Typed pipes from one or more tables, and their warnings."""

    tables: tuple[pd.DataFrame, ...]
    warnings: tuple[Text, ...]

    @property
    def materials(self) -> list[str]:
        """Each once, however it is spelt."""
        names = sorted({name for table in self.tables for name in table["material"].unique()} - {""})
        return list({_key(name): name for name in names}.values())


@dataclass(frozen=True)
class Placement:
    cohorts: pd.DataFrame  # group (its place in the plan), diameter_mm, year_laid, pipes, length_km
    left_out: pd.DataFrame  # the pipes, with a reason from LEFT_OUT
    data_sets: pd.DataFrame  # data_set, pipes, length_km
    warnings: tuple[Text, ...]


def typed_inventory(tables: Sequence[pd.DataFrame], names: Sequence[str] = ()) -> Inventory:
    """Pipes without a `data_set` take their table's name."""
    typed, warnings = [], []
    for place, table in enumerate(tables):
        mains = parse_inventory(table)
        if "source" in table.attrs:  # a file, so its headers are ours by now
            require_columns(table, *_NEEDED)
        warnings += mains.attrs["warnings"]
        mains = mains.filter(_KEPT)
        mains.attrs = {"source": table.attrs.get("source")}
        typed.append(mains.assign(data_set=mains["data_set"].replace("", names[place])) if names else mains)
    return Inventory(tuple(typed), tuple(warnings))


def place_pipes(inventory: Inventory, plan: Plan, start_year: int) -> Placement:
    warnings, cohorts, left_out, data_sets = [], [], [], []
    for table in inventory.tables:
        mains = table.assign(group=_group_numbers(table, plan), pipes=1, length_km=table["length_m"] / 1000)
        out = np.zeros(len(mains), bool)
        for reason, rows in _faults(mains, start_year).items():
            if (rows := rows & ~out).any():
                left_out.append(table.loc[rows].assign(reason=reason))
                warnings.append(about_rows(table, rows, _why(mains.loc[rows], reason)))
                out |= rows
        sums = ["pipes", "length_km"]
        cohorts.append(mains.loc[~out].groupby(["group", "diameter_mm", "year_laid"], as_index=False)[sums].sum())
        data_sets.append(mains.groupby("data_set", as_index=False)[sums].sum())
    placed = pd.concat(cohorts, ignore_index=True)
    if placed.empty:
        raise InputError(_NOTHING.format(why=Text.join([*inventory.warnings, *warnings], " ")))
    widest_mm = plan.costs[-1].up_to_mm
    if widest_mm and (km := placed.loc[placed["diameter_mm"] > widest_mm, "length_km"].sum()):
        warnings.append(_TOO_WIDE.format(km=km, mm=widest_mm))
    used = {plan.groups[number].name for number in placed["group"].unique()} | {one.group for one in plan.successors}
    # A misspelt material or data set shows here. A group without conditions only catches the rest.
    if empty := [one.name for one in plan.groups if one.name not in used and (one.material or one.data_set)]:
        warnings.append(_EMPTY.format(names=", ".join(empty)))
    return Placement(
        placed,
        pd.concat(left_out or [inventory.tables[0].head(0).assign(reason="")]).rename_axis("row").reset_index(),
        summed(pd.concat(data_sets), "data_set"),
        (*inventory.warnings, *warnings),
    )


def summed(table: pd.DataFrame, *by: str, sort: bool = True) -> pd.DataFrame:
    return pd.DataFrame(table.groupby(list(by), sort=sort).sum()).reset_index()


def _group_numbers(mains: pd.DataFrame, plan: Plan) -> np.ndarray:
    """Each pipe's first fitting group, or -1."""
    names = {column: pd.factorize(mains[column]) for column in ("material", "data_set", "medium")}
    years = mains["year_laid"].to_numpy()

    def fits(group: Group) -> Mask:
        found = (years >= (group.laid_from or -np.inf)) & (years <= (group.laid_to or np.inf))
        wanted = {
            "material": [material_of(name) or name for name in group.material],
            "data_set": group.data_set,
            "medium": [group.medium] if group.medium else [],
        }
        for column, (codes, texts) in names.items():
            if keys := set(map(_key, wanted[column])):
                found &= np.array([_key(text) in keys for text in texts])[codes]
        return found

    numbers = np.full(len(mains), -1)
    for number, group in enumerate(plan.groups):
        if not group.only_new:
            numbers[(numbers < 0) & fits(group)] = number
    return numbers


def _key(name: str) -> str:
    return " ".join(name.casefold().split())


def _faults(mains: pd.DataFrame, start_year: int) -> dict[str, Mask]:
    years = mains["year_laid"].to_numpy()
    return {
        "no_length": mains["length_m"].isna().to_numpy(),
        "no_year": np.isnan(years),
        "future_year": years > datetime.date.today().year,
        "laid_after_start": years > start_year,
        "no_group": mains["group"].to_numpy() < 0,
        "no_diameter": mains["diameter_mm"].isna().to_numpy(),
    }


def _why(mains: pd.DataFrame, reason: str) -> Text:
    why = LEFT_OUT[reason]
    if reason == "no_group":
        why = _NO_GROUP.format(names=", ".join(name or "?" for name in mains["material"].unique()[:10]))
    elif reason == "future_year":
        why = Text.join([why, f"({mains['year_laid'].iloc[0]:.0f})"], " ")
    return (_NO_LENGTH if reason == "no_length" else _LEFT_OUT).format(km=mains["length_km"].sum(), why=why)
