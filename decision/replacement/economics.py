"""When replacing a pipe costs less than repairing it: the three methods of Kiwa BTO 2005.047, chapter 4.

The report does not number its equations, so each is cited by its section. Money is in euros of today, and `interest` is
a yearly share, net of inflation. The defaults of 3% and 30 years are those of section 4.1.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...datasets.core.text import InputError, translated

MAX_AGE_YEARS = 1000  # our choice: no optimum is sought beyond it
NEAR_OPTIMAL = 0.1  # an age that costs at most this share more than the best one is nearly as good

_MAX_DOUBLINGS = 200  # far past any optimum, and short of overflow
_NOT_POSITIVE = translated("must be more than 0, not {value}")
_NO_GROWTH = translated(
    "the age at which breaks have doubled ({doubled}) must be at least a year past the age until which they are "
    "constant ({constant})"
)
_NO_INTEREST = translated("no optimum, as putting off the investment earns nothing without interest")
_DEAR_FROM_NEW = translated("no optimum, as even a new pipe costs more a year than the interest on its replacement")
_NEVER = translated("no optimum, as repairing stays cheaper for over {years} years").format(years=MAX_AGE_YEARS)


class NoOptimumError(InputError):
    """The costs have no least value at any age; the message says why."""


@dataclass(frozen=True)
class Optimum:
    """The best age to replace at, its cost per km, and the first and last age that cost at most 10% more.

    `costs_eur[n]` is the cost of replacing at an age of n + 1, and `repairs_eur[n]` is the part of it due to breaks.
    """

    age_years: int
    cost_eur: float
    from_years: int
    to_years: int
    costs_eur: NDArray[np.float64]
    repairs_eur: NDArray[np.float64]


def annuity(cost_eur: float, *, interest: float = 0.03, years: float = 30) -> float:
    """The constant yearly sum that pays off an investment in `years`: cost · r / (1 − (1 + r)^−years).

    >>> round(annuity(170_000)), annuity(150_000, interest=0)
    (8673, 5000.0)
    """
    _require_positive(years=years)
    return cost_eur * float(_annuity_factor(interest, years))


def critical_break_rate(
    cost_per_km_eur: float, break_cost_eur: float, *, interest: float = 0.03, years: float = 30
) -> float:
    """Breaks per km per year that cost as much as the annuity of a new pipe (Kiwa BTO 2005.047, 4.1, table 1).

    `cost_per_km_eur` is the price of replacing, written off in `years` at the net yearly `interest`. `break_cost_eur`
    is the cost of one break, with any damage. Raises `InputError` if a cost or `years` is not above 0, or if the
    interest is not above -100%.

    >>> round(critical_break_rate(170_000, 1400), 1)
    6.2
    """
    _require_positive(cost_per_km_eur=cost_per_km_eur, break_cost_eur=break_cost_eur)
    return annuity(cost_per_km_eur, interest=interest, years=years) / break_cost_eur


def growth_rate(constant_until_years: float, doubled_at_years: float) -> float:
    """The exponent of break growth, per year: a = ln 2 / (T* − T) (Kiwa BTO 2005.047, appendix IV).

    Breaks are constant until age T and have doubled at age T*. Raises `InputError` if that takes under a year.

    >>> round(growth_rate(60, 90), 3)
    0.023
    """
    if not doubled_at_years >= constant_until_years + 1:
        raise InputError(_NO_GROWTH.format(doubled=doubled_at_years, constant=constant_until_years))
    return math.log(2) / (doubled_at_years - constant_until_years)


def break_growth(age_years: ArrayLike, constant_until_years: float, doubled_at_years: float) -> NDArray[np.float64]:
    """Breaks at these ages, as a multiple of those of a new pipe (Kiwa BTO 2005.047, appendix IV).

    That is 1 until age T and exp(a · (t − T)) after it. `growth_rate` gives a, and says which ages are refused.
    """
    exponent = growth_rate(constant_until_years, doubled_at_years) * (np.asarray(age_years) - constant_until_years)
    return np.exp(np.clip(exponent, 0, _MAX_DOUBLINGS * math.log(2)))


def walski_years(
    cost_per_km_eur: float,
    growing_eur_per_km_year: float,
    growth_per_year: float,
    *,
    interest: float = 0.03,
    detection_eur_per_km_year: float = 0.0,
) -> float:
    """Years of exponential growth until upkeep costs as much as the interest on a new pipe.

    Walski's formula, as in Kiwa BTO 2005.047, section 4.2:

        T = ln((r·Cr − Cd) / (Cb·J0 + Cw·Q0 + Cv·V0)) / b

    Here r is `interest`, Cr is `cost_per_km_eur`, Cd is the cost of leak detection and b is `growth_per_year`. The
    denominator is `growing_eur_per_km_year`: the cost of breaks, lost water and valves in year 0.

    Raises `NoOptimumError` if no such year lies within `MAX_AGE_YEARS`, and `InputError` if Cr is not above 0.

    >>> round(walski_years(100_000, 2500 * 0.02 + 2000 * 10 * 0.01, 0.04, interest=0.02))
    52
    """
    _require_positive(cost_per_km_eur=cost_per_km_eur)
    saved_eur = interest * cost_per_km_eur - detection_eur_per_km_year
    if interest <= 0:
        raise NoOptimumError(_NO_INTEREST)
    if saved_eur <= growing_eur_per_km_year:
        raise NoOptimumError(_DEAR_FROM_NEW)
    if growing_eur_per_km_year <= 0 or growth_per_year <= 0:
        raise NoOptimumError(_NEVER)
    years = math.log(saved_eur / growing_eur_per_km_year) / growth_per_year
    if years > MAX_AGE_YEARS:
        raise NoOptimumError(_NEVER)
    return years


def life_cycle_optimum(
    cost_per_km_eur: float,
    breaks_eur_per_km_year: float,
    constant_until_years: float,
    doubled_at_years: float,
    *,
    interest: float = 0.03,
    repeated: bool = False,
) -> Optimum:
    """The age with the least present value of breaks plus one replacement (Kiwa BTO 2005.047, section 4.3).

    `breaks_eur_per_km_year` is what the breaks of a new pipe cost; it grows between the two ages as in `break_growth`.
    The method leaves out the breaks of the next pipe, so it fails where interest is nil or breaks are dear. With
    `repeated`, which is our addition, every generation is renewed at the same age and the costs are equivalent yearly
    sums.

    Raises `NoOptimumError` if no age is best, and `InputError` for a price, ages or interest that are not possible.

    >>> life_cycle_optimum(170_000, 0.1 * 2400, 80, 100).age_years
    168
    """
    _require_positive(cost_per_km_eur=cost_per_km_eur)
    ages = np.arange(1, MAX_AGE_YEARS + 1)
    # A year's breaks are those of the age halfway through it, and are paid at its end.
    yearly_eur = breaks_eur_per_km_year * break_growth(ages - 0.5, constant_until_years, doubled_at_years)
    discount = (1.0 + interest) ** -ages
    repairs_eur = np.cumsum(yearly_eur * discount)
    if repeated:
        factor = _annuity_factor(interest, ages)
        repairs_eur = repairs_eur * factor
        costs_eur = repairs_eur + cost_per_km_eur * factor
        worth_waiting_eur = costs_eur[:-1]  # one more year pays while it costs less than the mean year so far
    else:
        costs_eur = repairs_eur + cost_per_km_eur * discount
        worth_waiting_eur = interest * cost_per_km_eur
        if interest <= 0:
            raise NoOptimumError(_NO_INTEREST)
        if yearly_eur[0] >= worth_waiting_eur:
            raise NoOptimumError(_DEAR_FROM_NEW)
    # Compare single years, not totals: at a high age, discounting leaves the totals equal to the last digit.
    next_year_eur = yearly_eur[1:]
    too_dear = np.flatnonzero(next_year_eur >= worth_waiting_eur)
    if not too_dear.size:
        raise NoOptimumError(_NEVER)
    best = too_dear[0]
    near = ages[costs_eur <= (1 + NEAR_OPTIMAL) * costs_eur[best]]
    return Optimum(
        age_years=int(ages[best]),
        cost_eur=float(costs_eur[best]),
        from_years=int(near[0]),
        to_years=int(near[-1]),
        costs_eur=costs_eur,
        repairs_eur=repairs_eur,
    )


def _annuity_factor(interest: float, years: ArrayLike) -> NDArray[np.float64]:
    """r / (1 − (1 + r)^−years), in a form that stays accurate for an interest r near 0."""
    if not -1 < interest < math.inf:
        raise InputError(translated("must be a number above -100%"), "interest")
    years = np.asarray(years, float)
    return 1 / years if interest == 0 else interest / -np.expm1(-years * math.log1p(interest))


def _require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise InputError(_NOT_POSITIVE.format(value=value), name)
