"""The size of a valve section that costs least.

This is method DPW2013 of "Methode voor bepalen optimale sectiegrootte" (KWR 2013.048); the equations are numbered as in
its appendix II. A size is a number of connections. OLM is customer minutes lost per connection per year.
"""

import math
from dataclasses import dataclass, replace

from ...datasets.core.text import InputError, Text, translated
from ...datasets.mains.valve_inputs import DEFAULT_SIZE_INPUTS, Regime, SizeInputs

VALID_VALVES_PER_SECTION = (2.2, 2.5)
SENSITIVITY_FACTORS = (0.25, 0.5, 1.0, 2.0, 4.0)  # Table 5-3
# The inputs of Table 5-3, then those of the area.
_VARIED = (
    "break_rate_per_km_year",
    "outage_minutes",
    "valve_price_eur",
    "operate_eur",
    "inspection_eur",
    "notice_eur",
    "depreciation_years",
    "interest_rate",
    "minute_value_eur",
    "connections",
    "length_km",
    "valves_per_section",
    "variation_factor",
    "exponent",
)
_FITTED = {"variation_factor": (1.03, 1.83), "exponent": (-5.3, -1.9)}  # Table 3-4
_LEAST_FITTED_RELIABILITY = 0.7  # section 3.3
_NEGLIGIBLE_INTEREST = 1e-12  # the annuity is 0 / 0 without interest
_M_PER_KM = 1000

_OUTSIDE = translated(
    "The method holds for branched networks with 2.2 to 2.5 valves a section and no dependent sections; this has "
    "{valves}. Rely on `sections network` for the minutes lost."
)
_UNUSUAL = translated("{name} is {value}; the networks behind the method have {low} to {high}.")
_UNRELIABLE = translated("The method was fitted to valve reliabilities of 0.7 and more.")
_MANY = translated("A section of {size} connections is over the usual cap of {cap}.")
_LONG = translated("A section of {size} m is over the usual cap of {cap} m.")
_AT_LIMIT = translated("The size is at its limit: a section holds at least one connection and at most the whole area.")
_LOOSE_CAP = translated(
    "The cap on OLM is so loose that a smaller section is cheaper even if a minute is worth nothing."
)
_TIGHT_CAP = translated("cannot be met: one connection a section already gives {least} minutes")


@dataclass(frozen=True)
class SizeOption:
    """A row of Table 5-2: valve sections of `connections` each, under one regime. Costs are for a year."""

    reliability: float
    inspection_years: float
    connections: float
    sections: float
    valves: float
    section_length_m: float
    olm_minutes: float
    fixed_cost_eur: float
    variable_cost_eur: float
    olm_cost_eur: float
    cost_per_connection: float
    minute_value_eur: float


@dataclass(frozen=True)
class SectionSize:
    """The optimum of each regime and the best of them. `band` is in connections a section, for the best regime.

    Under a cap on OLM, `inputs` holds the value of a minute that the cap implies.
    """

    inputs: SizeInputs
    options: tuple[SizeOption, ...]
    best: SizeOption
    band: tuple[float, float]
    warnings: tuple[Text, ...]


def yearly_valve_cost_eur(inputs: SizeInputs, regime: Regime) -> float:
    """The annuity of one valve's price, and its inspections at the interval of `regime` (equation 8, for one valve)."""
    rate, years = inputs.interest_rate, inputs.depreciation_years
    # The annuity is rate / (1 − (1 + rate)^−years), written so that it stays accurate at a low rate.
    annuity = rate / -math.expm1(-years * math.log1p(rate)) if rate > _NEGLIGIBLE_INTEREST else 1 / years
    return inputs.valve_price_eur * annuity + inputs.inspection_eur / regime.inspection_years


def section_costs(connections: float, regime: Regime, inputs: SizeInputs = DEFAULT_SIZE_INPUTS) -> SizeOption:
    """The minutes lost and the yearly costs with this many `connections` in each valve section (KWR 2013.048).

    `regime` is the valves' reliability and inspection interval; `inputs` describes the area and its costs.
    Equation 9 of appendix II multiplies the costs of notice and of operating; only their sum gives Table 5-2.

    >>> round(section_costs(80, Regime(0.95, 3)).cost_per_connection, 2)
    2.68
    """
    olm_minutes = _minutes_per_connection(inputs, regime) * connections  # equation 6
    valve_sections = inputs.connections / connections  # equation 3
    valves = valve_sections * inputs.valves_per_section / 2  # equation 4: each valve bounds two sections
    fixed_eur = valves * yearly_valve_cost_eur(inputs, regime)  # equation 8
    # Each connection gets notice, and each valve is closed and opened again.
    per_outage_eur = connections * inputs.notice_eur + 2 * inputs.operate_eur * inputs.valves_per_section
    variable_eur = valve_sections * olm_minutes / inputs.outage_minutes * per_outage_eur  # equations 7 and 9
    olm_eur = inputs.connections * olm_minutes * inputs.minute_value_eur  # equation 11
    return SizeOption(
        reliability=regime.reliability,
        inspection_years=regime.inspection_years,
        connections=connections,
        sections=valve_sections,
        valves=valves,
        section_length_m=_M_PER_KM * inputs.length_km / valve_sections,  # equation 5
        olm_minutes=olm_minutes,
        fixed_cost_eur=fixed_eur,
        variable_cost_eur=variable_eur,
        olm_cost_eur=olm_eur,
        cost_per_connection=(fixed_eur + variable_eur + olm_eur) / inputs.connections,  # equations 10 and 12
        minute_value_eur=inputs.minute_value_eur,
    )


def section_size(inputs: SizeInputs = DEFAULT_SIZE_INPUTS) -> SectionSize:
    """The valve section of least cost, or the largest that meets `inputs.max_olm_minutes`, for each of its regimes.

    Raises `InputError` if even one connection a section exceeds that cap.

    >>> found = section_size()
    >>> found.best.reliability, round(found.best.connections), [round(edge) for edge in found.band]
    (0.95, 81, [63, 103])
    """
    cap_minutes = inputs.max_olm_minutes
    if cap_minutes is None:
        sizes = {regime: _optimum(inputs, regime) for regime in inputs.regimes}
    else:
        sizes = _largest_sizes(inputs, cap_minutes)
        inputs = replace(inputs, minute_value_eur=0)  # the cap stands in for it
    best_regime = min(sizes, key=lambda regime: section_costs(sizes[regime], regime, inputs).cost_per_connection)
    largest = inputs.connections
    cap_is_loose = False
    if cap_minutes is not None:
        largest = sizes[best_regime]
        implied_eur = _implied_minute_value_eur(inputs, best_regime, largest)
        inputs = replace(inputs, minute_value_eur=max(implied_eur, 0))
        cap_is_loose = implied_eur < 0
    best = section_costs(sizes[best_regime], best_regime, inputs)
    options = tuple(section_costs(size, regime, inputs) for regime, size in sizes.items())
    warnings = _warnings(inputs, best)
    if cap_is_loose:
        warnings.append(_LOOSE_CAP)
    return SectionSize(inputs, options, best, _band(inputs, best_regime, best, largest), tuple(warnings))


def sensitivity(size: SectionSize) -> dict[str, list[float | None]]:
    """How the best size moves with each input, under the best regime of `size` (KWR 2013.048, Table 5-3).

    For each input's name, the connections a section when that input is multiplied by each of `SENSITIVITY_FACTORS`;
    None where that gives an impossible input.
    """
    inputs = replace(size.inputs, regimes=(Regime(size.best.reliability, size.best.inspection_years),))

    def with_changed(name: str, factor: float) -> float | None:
        try:
            return section_size(replace(inputs, **{name: getattr(inputs, name) * factor})).best.connections
        except InputError:
            return None

    capped = inputs.max_olm_minutes is not None
    names = ["max_olm_minutes" if capped and name == "minute_value_eur" else name for name in _VARIED]
    return {name: [with_changed(name, factor) for factor in SENSITIVITY_FACTORS] for name in names}


def _minutes_per_connection(inputs: SizeInputs, regime: Regime) -> float:
    """The OLM that each connection in a valve section adds: V·D·F·(L/N)·B^p (equations 1, 2 and 6)."""
    per_km = inputs.variation_factor * inputs.outage_minutes * inputs.break_rate_per_km_year
    return per_km * inputs.length_km / inputs.connections * regime.reliability**inputs.exponent


def _cost_terms(inputs: SizeInputs, regime: Regime) -> tuple[float, float]:
    """Equation 12 as a function of the size n: the cost per connection is falling / n + rising · n + a constant."""
    falling = inputs.valves_per_section / 2 * yearly_valve_cost_eur(inputs, regime)
    per_minute_eur = inputs.minute_value_eur + inputs.notice_eur / inputs.outage_minutes
    rising = _minutes_per_connection(inputs, regime) * per_minute_eur
    return falling, rising


def _optimum(inputs: SizeInputs, regime: Regime) -> float:
    """The exact minimum of the cost, from one connection to the whole area. The report searches a coarse grid."""
    falling, rising = _cost_terms(inputs, regime)
    if not rising:
        return inputs.connections
    return min(max(math.sqrt(falling / rising), 1.0), inputs.connections)


def _largest_sizes(inputs: SizeInputs, cap_minutes: float) -> dict[Regime, float]:
    """The largest size that meets a cap on the OLM, for each regime that can meet it (section 5.4)."""
    sizes = {}
    for regime in inputs.regimes:
        size = min(cap_minutes / _minutes_per_connection(inputs, regime), inputs.connections)
        if size >= 1:
            sizes[regime] = size
    if not sizes:
        least = min(_minutes_per_connection(inputs, regime) for regime in inputs.regimes)
        raise InputError(_TIGHT_CAP.format(least=least), "max_olm_minutes")
    return sizes


def _implied_minute_value_eur(inputs: SizeInputs, regime: Regime, size: float) -> float:
    """The value of a minute at which this size is the optimum."""
    falling, _ = _cost_terms(inputs, regime)
    per_minute_eur = falling / (_minutes_per_connection(inputs, regime) * size**2)
    return per_minute_eur - inputs.notice_eur / inputs.outage_minutes


def _band(inputs: SizeInputs, regime: Regime, best: SizeOption, largest: float) -> tuple[float, float]:
    """The least and the most connections a section that cost at most `inputs.band_share` more than the best."""
    falling, rising = _cost_terms(inputs, regime)
    allowed = falling / best.connections + rising * best.connections + inputs.band_share * best.cost_per_connection
    # The roots of falling / n + rising · n = allowed, in the form that also holds when a term is 0.
    larger_term = (allowed + math.sqrt(max(allowed**2 - 4 * falling * rising, 0))) / 2
    low = falling / larger_term if larger_term else 1.0
    high = larger_term / rising if rising else largest
    return min(max(low, 1.0), best.connections), max(min(high, largest), best.connections)


def _warnings(inputs: SizeInputs, best: SizeOption) -> list[Text]:
    found = []
    fewest_valves, most_valves = VALID_VALVES_PER_SECTION
    if not fewest_valves <= inputs.valves_per_section <= most_valves:
        found.append(_OUTSIDE.format(valves=inputs.valves_per_section))
    for name, (low, high) in _FITTED.items():
        value = getattr(inputs, name)
        if not low <= value <= high:
            found.append(_UNUSUAL.format(name=name, value=value, low=low, high=high))
    if any(regime.reliability < _LEAST_FITTED_RELIABILITY for regime in inputs.regimes):
        found.append(_UNRELIABLE)
    if best.connections > inputs.max_section_connections:
        found.append(_MANY.format(size=best.connections, cap=inputs.max_section_connections))
    if best.section_length_m > inputs.max_section_length_m:
        found.append(_LONG.format(size=best.section_length_m, cap=inputs.max_section_length_m))
    if best.connections in (1, inputs.connections):
        found.append(_AT_LIMIT)
    return found
