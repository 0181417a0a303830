"""The `sections network` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import Language, translated
from ..shared.options import ColumnOption, check_mapped
from ..shared.outputs import Outputs
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    progress_bar,
    refusing_bad_input,
    say,
    say_each,
    say_written,
    warn,
)
from .options import InputsOption, Number, OutOption, RegimeOption, bounded, chosen_inputs, option
from .size import size_json

if TYPE_CHECKING:
    from ...decision.sections import NetworkAnalysis

_MOST_RANKED = 5
_FIGURES = (
    "olm_minutes", "olm_error_minutes", "samples", "exact_up_to_failures", "variation_factor", "exponent",
    "exponent_error", "valves_per_section", "connections", "length_km",
)  # fmt: skip
_TABLES = ("sections", "valves", "new_valves", "curve")
_TABLE_FIRST = translated("The connections come from the table, so --total-connections is not used.")


def network(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="NET.inp", help="An EPANET input file.")],
    valves: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of `link` and `node`. [default: the TCV links]")
    ] = None,
    valve_type: Annotated[
        list[str] | None, typer.Option(metavar="TYPE", help="Links of this type are valves. May be repeated.")
    ] = None,
    reliability: Annotated[str, typer.Option(metavar="B", help="The chance that a valve closes.")] = "0.95",
    connection_file: Annotated[
        Path | None,
        typer.Option("--connections", metavar="FILE", help="A table of `connections` by `node` or `link`."),
    ] = None,
    litres_per_connection: Annotated[
        str, typer.Option(metavar="X", help="Without that table: the daily demand that counts as one connection.")
    ] = "287.5",
    total_connections: Annotated[Number, typer.Option(metavar="N", help="Or spread this many by demand.")] = None,
    source: Annotated[
        list[str] | None, typer.Option(metavar="NODE", help="Only these nodes are sources. May be repeated.")
    ] = None,
    tanks: Annotated[bool, typer.Option(help="Whether tanks are sources.")] = True,
    one_way: Annotated[
        bool, typer.Option("--one-way/--two-way", help="How pumps, check valves, PRVs and PSVs pass water.")
    ] = True,
    new_valves: Annotated[int, typer.Option(metavar="N", help="How many new valves to propose.")] = 5,
    effort: Annotated[str, typer.Option(metavar="X", help="4 times the samples halves the error.")] = "1",
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of the samples.")] = 0,
    column: ColumnOption = None,
    break_rate_per_km_year: Annotated[Number, option("break_rate_per_km_year")] = None,
    outage_minutes: Annotated[Number, option("outage_minutes")] = None,
    valve_price_eur: Annotated[Number, option("valve_price_eur")] = None,
    operate_eur: Annotated[Number, option("operate_eur")] = None,
    inspection_eur: Annotated[Number, option("inspection_eur")] = None,
    notice_eur: Annotated[Number, option("notice_eur")] = None,
    depreciation_years: Annotated[Number, option("depreciation_years")] = None,
    interest_rate: Annotated[Number, option("interest_rate")] = None,
    minute_value_eur: Annotated[Number, option("minute_value_eur")] = None,
    max_olm_minutes: Annotated[Number, option("max_olm_minutes")] = None,
    band_share: Annotated[Number, option("band_share")] = None,
    max_section_connections: Annotated[Number, option("max_section_connections")] = None,
    max_section_length_m: Annotated[Number, option("max_section_length_m")] = None,
    regime: RegimeOption = None,
    inputs: InputsOption = None,
    out: OutOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Find a network's sections, the minutes that its customers lose, and the best places for new valves."""
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.mains import network_tables as tables
    from ...datasets.mains.epanet import read_network
    from ...decision.sections import NetworkSettings, analyse_network

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        chosen = chosen_inputs(inputs, context.params, regime)
        settings = NetworkSettings(
            reliability=bounded(reliability, "--reliability", 0, 1),
            litres_per_connection_day=bounded(litres_per_connection, "--litres-per-connection", positive=True),
            total_connections=bounded(total_connections, "--total-connections", 1) if total_connections else None,
            sources=tuple(source or ()),
            tanks_feed=tanks,
            one_way=one_way,
            new_valves=new_valves,
            effort=bounded(effort, "--effort", 0.1, 1000),
            seed=seed,
        )
        mapping = parse_mapping(column or (), (*tables.VALVE_COLUMNS, *tables.CONNECTION_COLUMNS))
        valve_table = tables.read_valve_table(valves, columns=mapping) if valves else None
        connection_table = tables.read_connection_table(connection_file, columns=mapping) if connection_file else None
        check_mapped(mapping, valve_table, connection_table)
        pipe_network = read_network(file)
        placed_valves = tables.place_valves(pipe_network, valve_table, types=valve_type or ())
        with progress_bar(translated("Outages"), language) as progress:
            found = analyse_network(
                pipe_network, placed_valves, connection_table, inputs=chosen, settings=settings, progress=progress
            )
        if out:
            from ...reports.valves.network import network_files

            outputs = Outputs(inputs=[file, valves, connection_file, inputs])
            written = outputs.write_into(out, network_files(found, language=language))
    warnings = list(found.warnings)
    if found.size:
        warnings += found.size.warnings
    if connection_file and total_connections:
        warnings.append(_TABLE_FIRST)
    warn(warnings, language)
    if output_format == "json":
        print_json(_as_json(found, language) | {"warnings": say_each(warnings, language), "files": written})
    else:
        _print(found, language)
        say_written(written, language)


def _as_json(found: "NetworkAnalysis", language: Language) -> dict[str, Any]:
    return {
        **{name: getattr(found, name) for name in _FIGURES},
        "reliability": found.settings.reliability,
        **{name: getattr(found, name).to_dict("records") for name in _TABLES},
        "size": size_json(found.size, language) if found.size else None,
        "assumptions": say_each(found.assumptions, language),
    }


def _print(found: "NetworkAnalysis", language: Language) -> None:
    from ...decision.sections.wording import advice, rankings, summary

    for text in summary(found):
        say(text, language)
    if found.size:
        say(advice(found.size), language)
    for title, headers, rows in rankings(found, _MOST_RANKED, language):
        say()
        say(title, language)
        print_table(headers, rows, language, right=range(2, len(headers)))
    say()
    for text in found.assumptions:
        say(translated("Assumed: {what}").format(what=text), language)
