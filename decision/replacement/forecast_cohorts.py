"""Pipes of one group and one price, followed year by year through every generation, and what that costs."""

from dataclasses import dataclass, field

import numpy as np

from ...datasets.core.records import Floats
from .economics import break_growth
from .plan import CostBand, Finance, Group, Plan

_MAX_AGE_YEARS = 3000  # past the oldest pipe at the end of the longest forecast
_NEGLIGIBLE_KM = 1e-15


@dataclass(frozen=True)
class Ageing:
    """A group's curves by whole years of age."""

    left: Floats  # the share in the ground at the year's end
    replaced: Floats  # the share replaced in that year
    growth: Floats  # breaks, as a multiple of those of a new pipe

    @classmethod
    def of(cls, group: Group) -> "Ageing":
        ages = np.arange(_MAX_AGE_YEARS)
        left = group.survival(ages)
        return cls(
            left=left,
            replaced=-np.diff(left, prepend=1),
            growth=break_growth(ages, group.constant_until_years, group.doubled_at_years),
        )


@dataclass
class Flows:
    """Yearly amounts by column name, and the state at the start."""

    years: dict[str, Floats] = field(default_factory=dict)
    laid_km: dict[str, Floats] = field(default_factory=dict)  # by the group of the new pipe
    backlog_km: float = 0.0
    past_window_km: float = 0.0

    def add(self, **amounts: Floats) -> None:
        for name, amount in amounts.items():
            self.years[name] = self.years.get(name, 0) + amount


def follow(
    flows: Flows,
    plan: Plan,
    curves: dict[str, Ageing],
    group: Group,
    diameter_mm: float,
    ages_years: np.ndarray,
    lengths_km: Floats,
) -> None:
    """Add to `flows` the future of pipes that reach these ages in the first year, and of all that replace them."""
    replaced_km = _follow_existing(flows, plan, curves[group.name], group, diameter_mm, ages_years, lengths_km)
    # A shorter layout is won once, so later generations keep their length.
    laid_km = replaced_km * plan.relaid_percent / 100
    _follow_replacements(flows, plan, curves, group, diameter_mm, laid_km)


def _follow_existing(
    flows: Flows,
    plan: Plan,
    curve: Ageing,
    group: Group,
    diameter_mm: float,
    ages_years: np.ndarray,
    lengths_km: Floats,
) -> Floats:
    """Add today's pipes to `flows`, and return the length of them that is replaced in each year."""
    elapsed_years = np.arange(plan.horizon_years)
    ages = ages_years[:, None] + elapsed_years  # a row for each cohort, a column for each year

    # What the life says is gone, yet lies in the ground, is the backlog. It is cleared in equal yearly parts.
    overdue_share = 1 - curve.left[np.maximum(ages_years - 1, 0)]
    backlog_km = lengths_km * overdue_share
    flows.backlog_km += float(backlog_km.sum())
    flows.past_window_km += float(lengths_km[overdue_share == 1].sum())
    cleared_km = np.where(elapsed_years < plan.backlog_years, backlog_km.sum() / plan.backlog_years, 0.0)
    waiting_share = np.clip(1 - (elapsed_years + 1) / plan.backlog_years, 0, 1)

    left_km = lengths_km[:, None] * curve.left[ages] + backlog_km[:, None] * waiting_share
    aged_km = (left_km * curve.growth[ages]).sum(axis=0)
    replaced_km = lengths_km @ curve.replaced[ages] + cleared_km
    flows.add(replaced_km=replaced_km, backlog_replaced_km=cleared_km, replaced_again_km=np.zeros(plan.horizon_years))
    flows.add(**_upkeep("existing", left_km.sum(axis=0), aged_km, plan.band(diameter_mm), group))
    return replaced_km


def _follow_replacements(
    flows: Flows, plan: Plan, curves: dict[str, Ageing], group: Group, diameter_mm: float, laid_km: Floats
) -> None:
    """Add one generation after another to `flows`, from the length that is laid each year in place of `group`."""
    band = plan.band(diameter_mm)
    while True:
        # The price follows the pipe that comes out, as in Kiwa BTO 2005.047, table 1.
        flows.add(laid_km=laid_km, investment_eur=laid_km * 1000 * band.replace_eur_per_m * group.replace_factor)
        group = plan.successor(group, diameter_mm)
        curve = curves[group.name]
        flows.laid_km[group.name] = flows.laid_km.get(group.name, 0) + laid_km
        in_ground_km = _spread(laid_km, curve.left)
        aged_km = _spread(laid_km, curve.left * curve.growth)
        flows.add(**_upkeep("replacement", in_ground_km, aged_km, band, group))
        laid_km = _spread(laid_km, curve.replaced)
        if laid_km.sum() < _NEGLIGIBLE_KM:  # reached at the latest when the horizon is, as a life is a year or more
            return
        flows.add(replaced_km=laid_km, replaced_again_km=laid_km)


def capital_costs(investment_eur: Floats, finance: Finance) -> dict[str, Floats]:
    """Linear depreciation from the year after each investment, and interest on the book value at the year's start.

    >>> costs = capital_costs(np.array([100.0, 0, 0, 0]), Finance(depreciation_years=2, interest_percent=10))
    >>> costs["depreciation_eur"].tolist(), costs["interest_eur"].tolist()
    ([0.0, 50.0, 50.0, 0.0], [0.0, 10.0, 5.0, 0.0])
    """
    book_share = np.clip(1 - np.arange(len(investment_eur)) / finance.depreciation_years, 0, 1)
    book_value_eur = _spread(investment_eur, book_share)
    return {
        "depreciation_eur": _spread(investment_eur, np.abs(np.diff(book_share, prepend=1))),
        "interest_eur": np.append(0, book_value_eur[:-1]) * finance.interest_percent / 100,
        "book_value_eur": book_value_eur,
    }


def _spread(per_year: Floats, per_age: Floats) -> Floats:
    """Each year's total, if what is added in a year (`per_year`) counts for `per_age[n]` when it is n years old."""
    return np.convolve(per_year, per_age[: len(per_year)])[: len(per_year)]


def _upkeep(kind: str, length_km: Floats, aged_km: Floats, band: CostBand, group: Group) -> dict[str, Floats]:
    """Breaks and maintenance at today's prices. `aged_km` is length times growth.

    Kiwa BTO 2005.047, appendix IV, gives the cost per km as (Ki₀ · Ni₀ + Ka₀) · exp(a · (t − T)). Here Ki₀ is the cost
    of a repair, Ni₀ the break rate and Ka₀ the general upkeep, which thus grows along with the breaks.
    """
    breaks = aged_km * band.breaks_per_km_year * group.break_factor
    cost_eur = breaks * band.repair_eur * group.repair_factor + aged_km * band.upkeep_eur_per_km_year
    return {f"{kind}_km": length_km, f"{kind}_breaks": breaks, f"{kind}_maintenance_eur": cost_eur}
