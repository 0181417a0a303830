"""Results in words and rows, the same on the terminal and in the reports."""

from typing import TYPE_CHECKING, Any

from ...datasets.core.text import Language, Text, format_number, translated, translated_in
from .size import SectionSize

if TYPE_CHECKING:
    import pandas as pd

    from .findings import NetworkAnalysis

Listing = tuple[Text, list[Text], list[list[str]]]  # a title, headers and rows; the first two columns are text

_ROUNDING_MINUTES = 1e-12  # a smaller OLM is a rounding error

INPUTS = {
    "connections": translated("connections in the area"),
    "length_km": translated("length of main (km)"),
    "valves_per_section": translated("valves a section"),
    "variation_factor": translated("variation factor V"),
    "exponent": translated("exponent p"),
    "break_rate_per_km_year": translated("breaks per km a year"),
    "outage_minutes": translated("outage (minutes)"),
    "valve_price_eur": translated("a valve, installed (€)"),
    "operate_eur": translated("closing or opening a valve (€)"),
    "inspection_eur": translated("inspecting a valve (€)"),
    "notice_eur": translated("notice to a connection (€)"),
    "depreciation_years": translated("depreciation (years)"),
    "interest_rate": translated("interest rate"),
    "minute_value_eur": translated("value of a minute (€)"),
    "max_olm_minutes": translated("cap on OLM (minutes)"),
    "max_section_connections": translated("usual cap, connections"),
    "max_section_length_m": translated("usual cap, length (m)"),
}
_SECTION = translated("section")
_LENGTH = translated("length (m)")
_OLM = translated("OLM (min)")
_LINK = translated("link")
_NODE = translated("at node")
_CONNECTIONS = translated("connections")
OPTION_HEADERS = (
    translated("reliability"),
    translated("inspection (yr)"),
    translated_in("short", "connections a section"),
    _LENGTH,
    _OLM,
    translated("fixed (€/yr)"),
    translated("variable (€/yr)"),
    translated("OLM value (€/yr)"),
    translated("€/yr per connection"),
)
_BEST = translated(
    "Best: {size} connections a section, with valves inspected every {years} years (reliability {reliability}). That "
    "gives an OLM of {olm} minutes and costs € {cost} per connection a year. From {low} to {high} connections the cost "
    "is at most {share}% higher."
)
_IMPLIED = translated("This is the largest section that meets the cap, which implies that a minute is worth € {value}.")
_SUMMARY = translated(
    "Sections: {sections}, of which {bare} hold only a node and {dependent} are dependent. OLM: {olm} minutes per "
    "connection a year at valve reliability {reliability}."
)
_EXACT = translated("That is exact: every combination of failing valves is counted.")
_SAMPLED = translated(
    "The sampling error is ± {error} minutes (95%): outages with up to {exact} failing valves are summed exactly, the "
    "others come from {samples} samples."
)
_FIT = translated(
    "Fitted: V = {variation} and p = {exponent} (sampling error ± {error}), with {valves} valves a section."
)


def _fixed(value: float, decimals: int = 0) -> Text:
    """A number with this many decimals.

    >>> _fixed(1234.5, 2).nl
    '1.234,50'
    """
    text = f"{value:z,.{decimals}f}"
    return Text(text, text.translate(str.maketrans(",.", ".,")))


def advice(size: SectionSize) -> Text:
    """The best size of a valve section, its cost and its band, in a few sentences."""
    best = size.best
    words = _BEST.format(
        size=_fixed(best.connections),
        years=best.inspection_years,
        reliability=best.reliability,
        olm=_fixed(best.olm_minutes, 2),
        cost=_fixed(best.cost_per_connection, 2),
        low=_fixed(size.band[0]),
        high=_fixed(size.band[1]),
        share=100 * size.inputs.band_share,
    )
    implied = _IMPLIED.format(value=_fixed(best.minute_value_eur, 3))
    return Text.join([words, implied], " ") if size.inputs.max_olm_minutes else words


def option_rows(size: SectionSize, language: Language) -> list[list[str]]:
    """A row for each regime, under `OPTION_HEADERS`."""
    return [
        [
            format_number(option.reliability, language),
            format_number(option.inspection_years, language),
            _fixed(option.connections, 1).say(language),
            _fixed(option.section_length_m).say(language),
            _fixed(option.olm_minutes, 2).say(language),
            _fixed(option.fixed_cost_eur).say(language),
            _fixed(option.variable_cost_eur).say(language),
            _fixed(option.olm_cost_eur).say(language),
            _fixed(option.cost_per_connection, 2).say(language),
        ]
        for option in size.options
    ]


def summary(found: "NetworkAnalysis") -> list[Text]:
    """The counts and the OLM, how exact that is, and the fit if there is one."""
    sections = found.sections
    counts = _SUMMARY.format(
        sections=len(sections),
        bare=sum(not links for links in sections["links"]),
        dependent=sum(sections["is_dependent"]),
        olm=found.olm_minutes,
        reliability=found.settings.reliability,
    )
    error = float(f"{found.olm_error_minutes:.2g}")
    sampled = _SAMPLED.format(error=error, exact=found.exact_up_to_failures, samples=found.samples)
    fit = _FIT.format(
        variation=_fixed(found.variation_factor, 2),
        exponent=_fixed(found.exponent, 2),
        error=_fixed(found.exponent_error, 2),
        valves=_fixed(found.valves_per_section, 2),
    )
    lines = [counts, sampled if found.samples else _EXACT]
    if found.variation_factor > 0:
        lines.append(fit)
    return lines


def rankings(found: "NetworkAnalysis", most: int, language: Language) -> list[Listing]:
    """The `most` costliest valve sections and valves, and the new valves; a list that is empty is left out."""
    listings = [
        _section_listing(_costliest(found.sections, most), language),
        _valve_listing(_costliest(found.valves, most), language),
        _new_valve_listing(list(found.new_valves.itertuples()), language),
    ]
    return [(title, headers, rows) for title, headers, rows in listings if rows]


def _costliest(table: "pd.DataFrame", most: int) -> list[Any]:
    costly = table.loc[table["olm_minutes"] > _ROUNDING_MINUTES]
    return list(costly.nlargest(most, "olm_minutes").itertuples())


def _section_listing(sections: list[Any], language: Language) -> Listing:
    headers = [_SECTION, translated("links"), _LENGTH, _CONNECTIONS, translated("dry per burst"), _OLM]
    rows = [
        [
            str(section.section),
            _first_and_count(section.links),
            _fixed(section.length_m).say(language),
            _fixed(section.connections).say(language),
            _fixed(section.expected_dry_connections).say(language),
            _minutes(section.olm_minutes, language),
        ]
        for section in sections
    ]
    return translated("Sections whose bursts cost the most minutes"), headers, rows


def _valve_listing(valves: list[Any], language: Language) -> Listing:
    headers = [_LINK, _NODE, translated("between sections"), _OLM]
    rows = [
        [valve.link, valve.node, f"{valve.link_section} | {valve.node_section}", _minutes(valve.olm_minutes, language)]
        for valve in valves
    ]
    return translated("Valves whose failure costs the most minutes"), headers, rows


def _new_valve_listing(valves: list[Any], language: Language) -> Listing:
    headers = [
        _LINK,
        _NODE,
        _SECTION,
        translated("saves (min)"),
        translated("worth (€/yr)"),
        translated("costs (€/yr)"),
    ]
    rows = [
        [
            valve.link,
            valve.node,
            str(valve.section),
            f"{_minutes(valve.saved_minutes, language)} ± {_minutes(valve.saved_error_minutes, language, digits=1)}",
            _fixed(valve.benefit_eur_year).say(language),
            _fixed(valve.cost_eur_year).say(language),
        ]
        for valve in valves
    ]
    return translated("New valves, each on top of those above it"), headers, rows


def _first_and_count(names: list[str]) -> str:
    first, *others = names
    return f"{first} (+{len(others)})" if others else first


def _minutes(value: float, language: Language, *, digits: int = 3) -> str:
    return format_number(value, language, digits=digits)
