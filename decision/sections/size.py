"""The section size of least cost: method DPW2013 of "Methode voor bepalen optimale sectiegrootte" (KWR 2013.048)."""

import math
from dataclasses import dataclass, replace

from ...datasets.core.text import InputError, Text, translated
from ...datasets.mains.valve_inputs import DEFAULT_SIZE_INPUTS, Regime, SizeInputs

VALID_VALVES_PER_SECTION = (2.2, 2.5)
SENSITIVITY_FACTORS = (0.25, 0.5, 1.0, 2.0, 4.0)
# Those of Table 5-3, then those of the area.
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
    """A row of Table 5-2: sections of `connections` under one regime. Costs are for a year."""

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
    """The annuity of one valve's price, and its inspections."""
    rate, years = inputs.interest_rate, inputs.depreciation_years
    annuity = rate / -math.expm1(-years * math.log1p(rate)) if rate > 1e-12 else 1 / years
    return inputs.valve_price_eur * annuity + inputs.inspection_eur / regime.inspection_years


def section_costs(connections: float, regime: Regime, inputs: SizeInputs = DEFAULT_SIZE_INPUTS) -> SizeOption:
    """Minutes lost and costs with this many connections a section (appendix II).

    The report's text multiplies the costs of notice and of operating; only their sum gives its Table 5-2.

    >>> round(section_costs(80, Regime(0.95, 3)).cost_per_connection, 2)
    2.68
    """
    olm_minutes = _minutes_per_connection(inputs, regime) * connections
    sections = inputs.connections / connections
    valves = sections * inputs.valves_per_section / 2
    fixed = valves * yearly_valve_cost_eur(inputs, regime)
    per_outage = connections * inputs.notice_eur + 2 * inputs.operate_eur * inputs.valves_per_section
    variable = sections * olm_minutes / inputs.outage_minutes * per_outage
    lost = inputs.connections * olm_minutes * inputs.minute_value_eur
    return SizeOption(
        regime.reliability,
        regime.inspection_years,
        connections,
        sections,
        valves,
        1000 * inputs.length_km / sections,
        olm_minutes,
        fixed,
        variable,
        lost,
        (fixed + variable + lost) / inputs.connections,
        inputs.minute_value_eur,
    )


def section_size(inputs: SizeInputs = DEFAULT_SIZE_INPUTS) -> SectionSize:
    """The section size of least cost, or the largest that meets `inputs.max_olm_minutes`.

    >>> found = section_size()
    >>> found.best.reliability, round(found.best.connections), [round(edge) for edge in found.band]
    (0.95, 81, [63, 103])
    """
    regimes = inputs.regimes
    if (cap := inputs.max_olm_minutes) is None:
        sizes = {regime: _optimum(inputs, regime) for regime in regimes}
    else:
        sizes = {regime: min(cap / _minutes_per_connection(inputs, regime), inputs.connections) for regime in regimes}
        if not (sizes := {regime: size for regime, size in sizes.items() if size >= 1}):
            least = min(_minutes_per_connection(inputs, regime) for regime in regimes)
            raise InputError(_TIGHT_CAP.format(least=least), "max_olm_minutes")
        inputs = replace(inputs, minute_value_eur=0)  # the cap stands in for it
    regime = min(sizes, key=lambda one: section_costs(sizes[one], one, inputs).cost_per_connection)
    largest, loose = inputs.connections, False
    if cap is not None:
        largest = sizes[regime]
        value = _implied_value(inputs, regime, largest)
        inputs, loose = replace(inputs, minute_value_eur=max(value, 0)), value < 0
    best = section_costs(sizes[regime], regime, inputs)
    options = tuple(section_costs(size, one, inputs) for one, size in sizes.items())
    warnings = _warnings(inputs, best) + [_LOOSE_CAP] * loose
    return SectionSize(inputs, options, best, _band(inputs, regime, best, largest), tuple(warnings))


def sensitivity(size: SectionSize) -> dict[str, list[float | None]]:
    """Table 5-3: the size under the best regime, with each input times `SENSITIVITY_FACTORS`; None if impossible."""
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
    """The OLM that each connection in a section adds."""
    per_km = inputs.variation_factor * inputs.outage_minutes * inputs.break_rate_per_km_year
    return per_km * inputs.length_km / inputs.connections * regime.reliability**inputs.exponent


def _terms(inputs: SizeInputs, regime: Regime) -> tuple[float, float]:
    """The cost per connection at size n is falling / n + rising · n + a constant."""
    falling = inputs.valves_per_section / 2 * yearly_valve_cost_eur(inputs, regime)
    per_minute = inputs.minute_value_eur + inputs.notice_eur / inputs.outage_minutes
    return falling, _minutes_per_connection(inputs, regime) * per_minute


def _optimum(inputs: SizeInputs, regime: Regime) -> float:
    falling, rising = _terms(inputs, regime)
    return min(max(math.sqrt(falling / rising), 1.0), inputs.connections) if rising else inputs.connections


def _implied_value(inputs: SizeInputs, regime: Regime, size: float) -> float:
    """The value of a minute at which this size is the optimum."""
    per_minute = _terms(inputs, regime)[0] / (_minutes_per_connection(inputs, regime) * size**2)
    return per_minute - inputs.notice_eur / inputs.outage_minutes


def _band(inputs: SizeInputs, regime: Regime, best: SizeOption, largest: float) -> tuple[float, float]:
    falling, rising = _terms(inputs, regime)
    allowed = falling / best.connections + rising * best.connections + inputs.band_share * best.cost_per_connection
    # The roots of falling / n + rising · n = allowed, in the form that also holds when a term is 0.
    half = (allowed + math.sqrt(max(allowed**2 - 4 * falling * rising, 0))) / 2
    low, high = falling / half if half else 1.0, half / rising if rising else largest
    return min(max(low, 1.0), best.connections), max(min(high, largest), best.connections)


def _warnings(inputs: SizeInputs, best: SizeOption) -> list[Text]:
    found = []
    if not VALID_VALVES_PER_SECTION[0] <= inputs.valves_per_section <= VALID_VALVES_PER_SECTION[1]:
        found.append(_OUTSIDE.format(valves=inputs.valves_per_section))
    for name, (low, high) in _FITTED.items():
        if not low <= (value := getattr(inputs, name)) <= high:
            found.append(_UNUSUAL.format(name=name, value=value, low=low, high=high))
    if any(regime.reliability < 0.7 for regime in inputs.regimes):
        found.append(_UNRELIABLE)
    if best.connections > inputs.max_section_connections:
        found.append(_MANY.format(size=best.connections, cap=inputs.max_section_connections))
    if best.section_length_m > inputs.max_section_length_m:
        found.append(_LONG.format(size=best.section_length_m, cap=inputs.max_section_length_m))
    if best.connections in (1, inputs.connections):
        found.append(_AT_LIMIT)
    return found
