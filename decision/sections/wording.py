"""Results in words and rows, the same on the terminal and in the reports."""

from typing import TYPE_CHECKING, Any

from ...datasets.core.text import Language, Text, format_number, translated, translated_in
from .size import SectionSize

if TYPE_CHECKING:
    from .findings import NetworkAnalysis

Listing = tuple[Text, list[Text], list[list[str]]]  # a title, headers and rows; the first two columns are text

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
_SECTION, _LENGTH, _OLM = translated("section"), translated("length (m)"), translated("OLM (min)")
_LINK, _NODE, _CONNECTIONS = translated("link"), translated("at node"), translated("connections")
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
    """
    >>> _fixed(1234.5, 2).nl
    '1.234,50'
    """
    text = f"{value:z,.{decimals}f}"
    return Text(text, text.translate(str.maketrans(",.", ".,")))


def advice(size: SectionSize) -> Text:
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
    return [
        [
            format_number(one.reliability, language),
            format_number(one.inspection_years, language),
            *_say(language, _fixed(one.connections, 1), _fixed(one.section_length_m), _fixed(one.olm_minutes, 2)),
            *_say(language, *map(_fixed, (one.fixed_cost_eur, one.variable_cost_eur, one.olm_cost_eur))),
            _fixed(one.cost_per_connection, 2).say(language),
        ]
        for one in size.options
    ]


def summary(found: "NetworkAnalysis") -> list[Text]:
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
    return [counts, sampled if found.samples else _EXACT, *[fit] * (found.variation_factor > 0)]


def rankings(found: "NetworkAnalysis", most: int, language: Language) -> list[Listing]:
    """The costliest sections, the costliest valves, and the new valves; a list that is empty is left out."""

    def top(table: Any) -> list[Any]:
        return list(table.loc[table["olm_minutes"] > 1e-12].nlargest(most, "olm_minutes").itertuples())

    def minutes(value: float, digits: int = 3) -> str:
        return format_number(value, language, digits=digits)

    sections = [
        [
            str(one.section),
            one.links[0] + f" (+{len(one.links) - 1})" * (len(one.links) > 1),
            *_say(language, *map(_fixed, (one.length_m, one.connections, one.expected_dry_connections))),
            minutes(one.olm_minutes),
        ]
        for one in top(found.sections)
    ]
    valves = [
        [one.link, one.node, f"{one.link_section} | {one.node_section}", minutes(one.olm_minutes)]
        for one in top(found.valves)
    ]
    new = [
        [
            *(one["link"], one["node"], str(one["section"])),
            f"{minutes(one['saved_minutes'])} ± {minutes(one['saved_error_minutes'], 1)}",
            *_say(language, _fixed(one["benefit_eur_year"]), _fixed(one["cost_eur_year"])),
        ]
        for one in found.new_valves.to_dict("records")
    ]
    listings = [
        (
            translated("Sections whose bursts cost the most minutes"),
            [
                _SECTION,
                translated("links"),
                _LENGTH,
                _CONNECTIONS,
                translated("dry per burst"),
                _OLM,
            ],
            sections,
        ),
        (
            translated("Valves whose failure costs the most minutes"),
            [_LINK, _NODE, translated("between sections"), _OLM],
            valves,
        ),
        (
            translated("New valves, each on top of those above it"),
            [
                *(_LINK, _NODE, _SECTION, translated("saves (min)")),
                *(translated("worth (€/yr)"), translated("costs (€/yr)")),
            ],
            new,
        ),
    ]
    return [listing for listing in listings if listing[2]]


def _say(language: Language, *texts: Text) -> list[str]:
    return [text.say(language) for text in texts]
