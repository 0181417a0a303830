"""The investment forecast, after the program IPL of Kiwa BTO 2005.047, with a backlog and every generation renewed."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...datasets.core.text import Text
from .forecast_cohorts import Ageing, Flows, capital_costs, follow
from .forecast_groups import LEFT_OUT, Inventory, place_pipes, summed, typed_inventory
from .plan import Group, Plan

_AMOUNTS = (
    "replaced_km",
    "backlog_replaced_km",
    "replaced_again_km",
    "laid_km",
    "existing_km",
    "replacement_km",
    "investment_eur",
    "depreciation_eur",
    "interest_eur",
    "book_value_eur",
    "existing_maintenance_eur",
    "replacement_maintenance_eur",
    "existing_breaks",
    "replacement_breaks",
)


@dataclass(frozen=True)
class Forecast:
    """The length to replace, the costs and the breaks: in `years` for the whole network, in `group_years` by group.

    `groups` has each group's totals. A replacement counts under the group whose pipe it succeeds. Money is in euros of
    today, unless a column is named inflated or present.
    """

    plan: Plan  # with its start year filled in
    years: pd.DataFrame
    group_years: pd.DataFrame
    groups: pd.DataFrame
    diameters: pd.DataFrame  # today's length by group and cost band
    laid: pd.DataFrame  # today's length by group and year laid
    new_pipes: pd.DataFrame  # the length to lay by year and by the group of the new pipe
    data_sets: pd.DataFrame
    left_out: pd.DataFrame  # a row a pipe
    warnings: tuple[Text, ...]

    @property
    def length_km(self) -> float:
        """Today's length of the pipes in the forecast."""
        return float(np.nansum(self.groups["length_km"]))

    @property
    def backlog_km(self) -> float:
        """The length that is overdue in the first year."""
        return float(np.nansum(self.groups["backlog_km"]))

    @property
    def past_window_km(self) -> float:
        """The part of the backlog whose whole window has passed."""
        return float(np.nansum(self.groups["past_window_km"]))

    @property
    def left_out_km(self) -> float:
        return float(np.nansum(self.left_out["length_m"])) / 1000

    @property
    def left_out_by_reason(self) -> pd.DataFrame:
        """The number and the length of the pipes that are left out, for each reason that occurs."""
        by_reason = self.left_out.assign(pipes=1, length_km=self.left_out["length_m"] / 1000)
        sums = summed(by_reason.filter(["reason", "pipes", "length_km"]), "reason").set_index("reason")
        return sums.reindex([reason for reason in LEFT_OUT if reason in sums.index]).reset_index()

    def periods(self, years: int = 10) -> pd.DataFrame:
        """Yearly means over runs of this many years, with `from_year` and `to_year`."""
        runs = self.years.groupby(np.arange(len(self.years)) // years)
        return pd.DataFrame(runs.mean()).assign(from_year=runs["year"].min(), to_year=runs["year"].max())


def forecast_replacement(pipes: pd.DataFrame | Inventory, plan: Plan) -> Forecast:
    """The length to replace, the costs and the breaks under `plan`, for each year and group.

    `pipes` is an inventory as read, or the result of `typed_inventory`. A pipe that lacks a length, a year or a
    diameter, or fits no group, is listed in the result's `left_out`. Raises `InputError` if that leaves no pipe.

    >>> from .plan import window_plan
    >>> pipes = pd.DataFrame({"diameter_mm": [150], "length_m": [1000], "year_laid": [1970]})
    >>> plan = window_plan(51, 54).model_copy(update={"start_year": 2020, "horizon_years": 6})
    >>> forecast_replacement(pipes, plan).years["investment_eur"].tolist()
    [0.0, 32500.0, 32500.0, 32500.0, 32500.0, 0.0]
    """
    start_year = plan.start_year or datetime.date.today().year
    plan = plan.model_copy(update={"start_year": start_year})
    inventory = pipes if isinstance(pipes, Inventory) else typed_inventory([pipes])
    placed = place_pipes(inventory, plan, start_year)
    years = start_year + np.arange(plan.horizon_years)
    cohorts = _merge_diameters(placed.cohorts, plan)
    curves = {group.name: Ageing.of(group) for group in plan.groups}

    group_years, groups, new_pipes = [], [], []
    for number in cohorts["group"].unique():
        group = plan.groups[number]
        own_cohorts = cohorts.loc[cohorts["group"] == number]
        flows = _group_flows(own_cohorts, group, plan, curves, start_year)
        amounts = {name: flows.years[name] for name in _AMOUNTS}
        group_years.append(pd.DataFrame({"year": years, "group": group.name, **amounts}))
        new_pipes += [pd.DataFrame({"year": years, "group": name, "laid_km": km}) for name, km in flows.laid_km.items()]
        groups.append(
            {
                "group": group.name,
                "pipes": int(own_cohorts["pipes"].sum()),
                "length_km": own_cohorts["length_km"].sum(),
                "backlog_km": flows.backlog_km,
                "past_window_km": flows.past_window_km,
                "replaced_km": amounts["replaced_km"].sum(),
                "investment_eur": amounts["investment_eur"].sum(),
            }
        )
    by_group = pd.concat(group_years, ignore_index=True)
    cohorts["group"] = [plan.groups[number].name for number in cohorts["group"]]
    cohorts["band_mm"] = [band_name(plan, diameter_mm) for diameter_mm in cohorts["diameter_mm"]]
    return Forecast(
        plan=plan,
        years=_with_totals(summed(by_group.drop(columns="group"), "year"), plan, start_year),
        group_years=_with_totals(by_group, plan, start_year),
        groups=pd.DataFrame(groups),
        diameters=_lengths(cohorts.sort_values("diameter_mm", kind="stable"), "band_mm"),
        laid=_lengths(cohorts.sort_values("year_laid", kind="stable"), "year_laid"),
        new_pipes=summed(pd.concat(new_pipes), "year", "group"),
        data_sets=placed.data_sets,
        left_out=placed.left_out,
        warnings=placed.warnings,
    )


def band_name(plan: Plan, diameter_mm: float) -> str:
    """The name of this diameter's cost band, such as "≤ 200"."""
    band = plan.band(diameter_mm)
    if band is not plan.costs[-1]:
        return f"≤ {band.up_to_mm:g}"
    # The last band is named by where it starts, as it serves all that is wider.
    from_mm = plan.costs[-2].up_to_mm if len(plan.costs) > 1 else 0
    return f"> {from_mm:g}"


def _merge_diameters(cohorts: pd.DataFrame, plan: Plan) -> pd.DataFrame:
    """Between two of the plan's limits all diameters fare alike, so the upper limit stands for them."""
    limits = {line.up_to_mm for line in (*plan.costs, *plan.successors) if line.up_to_mm}
    limits_mm = np.array([*sorted(limits), np.inf])
    cohorts = cohorts.assign(
        diameter_mm=limits_mm[np.searchsorted(limits_mm, cohorts["diameter_mm"])],
        year_laid=cohorts["year_laid"].astype(int),
    )
    return summed(cohorts, "group", "diameter_mm", "year_laid")


def _group_flows(cohorts: pd.DataFrame, group: Group, plan: Plan, curves: dict[str, Ageing], start_year: int) -> Flows:
    flows = Flows()
    for diameter_mm in cohorts["diameter_mm"].unique():
        alike = cohorts.loc[cohorts["diameter_mm"] == diameter_mm]
        ages_years = start_year - alike["year_laid"].to_numpy()
        follow(flows, plan, curves, group, diameter_mm, ages_years, alike["length_km"].to_numpy())
    flows.add(**capital_costs(flows.years["investment_eur"], plan.finance))
    return flows


def _lengths(cohorts: pd.DataFrame, by: str) -> pd.DataFrame:
    return summed(cohorts.filter([by, "group", "pipes", "length_km"]), by, "group", sort=False)


def _with_totals(table: pd.DataFrame, plan: Plan, start_year: int) -> pd.DataFrame:
    elapsed_years = table["year"] - start_year
    price_index = (1 + plan.finance.inflation_percent / 100) ** elapsed_years
    maintenance_eur = table["existing_maintenance_eur"] + table["replacement_maintenance_eur"]
    breaks = table["existing_breaks"] + table["replacement_breaks"]
    length_km = table["existing_km"] + table["replacement_km"]
    return table.assign(
        maintenance_eur=maintenance_eur,
        total_cost_eur=table["depreciation_eur"] + table["interest_eur"] + maintenance_eur,
        investment_inflated_eur=table["investment_eur"] * price_index,
        maintenance_inflated_eur=maintenance_eur * price_index,
        investment_present_eur=table["investment_eur"] / (1 + plan.finance.interest_percent / 100) ** elapsed_years,
        breaks=breaks,
        breaks_per_km_year=(breaks / length_km).where(length_km > 0, 0.0),
    )
