"""An inventory sorted into a plan's groups. What cannot be placed is kept apart, with the reason."""

import datetime
from collections.abc import Iterator, Sequence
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
_UNGROUPED = -1
_MOST_MATERIALS_NAMED = 10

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
        """The materials that occur, each once however it is spelt."""
        names: set[str] = set()
        for table in self.tables:
            names.update(table["material"].unique())
        return list({_key(name): name for name in sorted(names - {""})}.values())


@dataclass(frozen=True)
class Placement:
    cohorts: pd.DataFrame  # group (its place in the plan), diameter_mm, year_laid, pipes, length_km
    left_out: pd.DataFrame  # the pipes, with a reason from LEFT_OUT
    data_sets: pd.DataFrame  # data_set, pipes, length_km
    warnings: tuple[Text, ...]


def typed_inventory(tables: Sequence[pd.DataFrame], names: Sequence[str] = ()) -> Inventory:
    """One or more inventories as read, typed for `forecast_replacement`.

    `names` has a name for each table, which its pipes without a `data_set` take. Raises `InputError` if a table is
    empty, or comes from a file without a column for the length, the year laid or the diameter.
    """
    typed, warnings = [], []
    for place, table in enumerate(tables):
        mains = parse_inventory(table)
        if "source" in table.attrs:  # a file, so its headers are ours by now
            require_columns(table, *_NEEDED)
        warnings += mains.attrs["warnings"]
        mains = mains.filter(_KEPT)
        mains.attrs = {"source": table.attrs.get("source")}
        if names:
            mains = mains.assign(data_set=mains["data_set"].replace("", names[place]))
        typed.append(mains)
    return Inventory(tuple(typed), tuple(warnings))


def place_pipes(inventory: Inventory, plan: Plan, start_year: int) -> Placement:
    """Sum the pipes by group, diameter and year laid. Raises `InputError` if every pipe is left out."""
    warnings, cohorts, left_out, data_sets = [], [], [], []
    for table in inventory.tables:
        mains = table.assign(group=_group_numbers(table, plan), pipes=1, length_km=table["length_m"] / 1000)
        is_left_out = np.zeros(len(mains), bool)
        for reason, faulty in _faults(mains, start_year).items():
            rows = faulty & ~is_left_out
            if rows.any():
                left_out.append(table.loc[rows].assign(reason=reason))
                warnings.append(about_rows(table, rows, _why(mains.loc[rows], reason)))
                is_left_out |= rows
        sums = ["pipes", "length_km"]
        cohorts.append(
            mains.loc[~is_left_out].groupby(["group", "diameter_mm", "year_laid"], as_index=False)[sums].sum()
        )
        data_sets.append(mains.groupby("data_set", as_index=False)[sums].sum())
    placed = pd.concat(cohorts, ignore_index=True)
    if placed.empty:
        raise InputError(_NOTHING.format(why=Text.join([*inventory.warnings, *warnings], " ")))
    if not left_out:  # an empty table must still have its columns
        left_out.append(inventory.tables[0].head(0).assign(reason=""))
    return Placement(
        cohorts=placed,
        left_out=pd.concat(left_out).rename_axis("row").reset_index(),
        data_sets=summed(pd.concat(data_sets), "data_set"),
        warnings=(*inventory.warnings, *warnings, *_plan_warnings(placed, plan)),
    )


def _plan_warnings(cohorts: pd.DataFrame, plan: Plan) -> Iterator[Text]:
    """Where the plan does not fit the pipes."""
    widest_mm = plan.costs[-1].up_to_mm
    if widest_mm and (km := cohorts.loc[cohorts["diameter_mm"] > widest_mm, "length_km"].sum()):
        yield _TOO_WIDE.format(km=km, mm=widest_mm)
    used = {plan.groups[number].name for number in cohorts["group"].unique()} | {rule.group for rule in plan.successors}
    # A misspelt material or data set shows here. A group without conditions only catches the rest.
    if empty := [group.name for group in plan.groups if group.name not in used and (group.material or group.data_set)]:
        yield _EMPTY.format(names=", ".join(empty))


def summed(table: pd.DataFrame, *by: str, sort: bool = True) -> pd.DataFrame:
    """A row for each combination of the columns `by`, with the sums of the other columns."""
    return pd.DataFrame(table.groupby(list(by), sort=sort).sum()).reset_index()


def _group_numbers(mains: pd.DataFrame, plan: Plan) -> np.ndarray:
    """The place in the plan of each pipe's first fitting group, or `_UNGROUPED`."""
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

    numbers = np.full(len(mains), _UNGROUPED)
    for number, group in enumerate(plan.groups):
        if not group.only_new:
            numbers[(numbers == _UNGROUPED) & fits(group)] = number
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
        "no_group": mains["group"].to_numpy() == _UNGROUPED,
        "no_diameter": mains["diameter_mm"].isna().to_numpy(),
    }


def _why(mains: pd.DataFrame, reason: str) -> Text:
    why = LEFT_OUT[reason]
    if reason == "no_group":
        why = _NO_GROUP.format(
            names=", ".join(name or "?" for name in mains["material"].unique()[:_MOST_MATERIALS_NAMED])
        )
    elif reason == "future_year":
        why = Text.join([why, f"({mains['year_laid'].iloc[0]:.0f})"], " ")
    wording = _NO_LENGTH if reason == "no_length" else _LEFT_OUT
    return wording.format(km=mains["length_km"].sum(), why=why)
