"""The `sections` commands."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import Language, translated
from ..shared.options import ColumnOption, check_mapped
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    progress_bar,
    protect_inputs,
    refusing_bad_input,
    say,
    say_written,
    warn,
)
from .options import InputsOption, Number, OutOption, RegimeOption, bounded, chosen_inputs, option

if TYPE_CHECKING:
    from ...decision.sections import NetworkAnalysis, SectionSize

app = typer.Typer(no_args_is_help=True, help="Valve sections: the optimal size, and the minutes lost in a network.")

_LISTED = 5
_FIGURES = (
    "olm_minutes", "olm_error_minutes", "samples", "exact_up_to_failures", "variation_factor", "exponent",
    "exponent_error", "valves_per_section", "connections", "length_km",
)  # fmt: skip
_VALUE_UNUSED = translated("With a cap on OLM the value of a minute is a result, so --minute-value is not used.")
_TABLE_FIRST = translated("The connections come from the table, so --total-connections is not used.")


@app.command()
def size(
    context: typer.Context,
    connections: Annotated[Number, option("connections")] = None,
    length_km: Annotated[Number, option("length_km")] = None,
    valves_per_section: Annotated[Number, option("valves_per_section")] = None,
    variation_factor: Annotated[Number, option("variation_factor")] = None,
    exponent: Annotated[Number, option("exponent")] = None,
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
    """Find the number of connections a section that costs least (KWR 2013.048)."""
    from ...decision.sections import section_size
    from ...decision.sections.wording import OPTION_HEADERS, advice, option_rows

    written = []
    with refusing_bad_input(output_format, language):
        found = section_size(chosen_inputs(inputs, context.params, regime))
        if out:
            from ...reports.valves.size import size_files

            written = _write(out, size_files(found, language=language), [inputs])
    warnings = [*found.warnings, *[_VALUE_UNUSED] * bool(minute_value_eur and found.inputs.max_olm_minutes)]
    warn(warnings, language)
    if output_format == "json":
        said = [warning.say(language) for warning in warnings]
        print_json(_size_json(found, language) | {"warnings": said, "files": written})
        return
    print_table(OPTION_HEADERS, option_rows(found, language), language, right=range(len(OPTION_HEADERS)))
    say()
    say(advice(found), language)
    say_written(written, language)


@app.command()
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

    written = []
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
        layer = tables.read_valve_table(valves, columns=mapping) if valves else None
        served = tables.read_connection_table(connection_file, columns=mapping) if connection_file else None
        check_mapped(mapping, layer, served)
        net = read_network(file)
        placed = tables.place_valves(net, layer, types=valve_type or ())
        with progress_bar(translated("Outages"), language) as progress:
            found = analyse_network(net, placed, served, inputs=chosen, settings=settings, progress=progress)
        if out:
            from ...reports.valves.network import network_files

            written = _write(out, network_files(found, language=language), [file, valves, connection_file, inputs])
    warnings = [*found.warnings, *(found.size.warnings if found.size else ())]
    warnings += [_TABLE_FIRST] * bool(connection_file and total_connections)
    warn(warnings, language)
    if output_format == "json":
        said = [warning.say(language) for warning in warnings]
        print_json(_network_json(found, language) | {"warnings": said, "files": written})
    else:
        _print_network(found, language)
        say_written(written, language)


def _write(folder: Path, files: dict[str, bytes], inputs: list[Path | None]) -> list[Path]:
    from ...reports.document.output import write_into

    protect_inputs((folder / name for name in files), inputs)
    return write_into(folder, files)


def _size_json(found: "SectionSize", language: Language) -> dict[str, Any]:
    from ...decision.sections import sensitivity
    from ...decision.sections.size import SENSITIVITY_FACTORS

    return asdict(found) | {
        "band": {"from_connections": found.band[0], "to_connections": found.band[1]},
        "sensitivity": {"factors": SENSITIVITY_FACTORS, "connections": sensitivity(found)},
        "warnings": [warning.say(language) for warning in found.warnings],
    }


def _network_json(found: "NetworkAnalysis", language: Language) -> dict[str, Any]:
    return {
        **{name: getattr(found, name) for name in _FIGURES},
        "reliability": found.settings.reliability,
        **{name: getattr(found, name).to_dict("records") for name in ("sections", "valves", "new_valves", "curve")},
        "size": found.size and _size_json(found.size, language),
        "assumptions": [text.say(language) for text in found.assumptions],
    }


def _print_network(found: "NetworkAnalysis", language: Language) -> None:
    from ...decision.sections.wording import advice, rankings, summary

    for text in (*summary(found), *([advice(found.size)] if found.size else ())):
        say(text, language)
    for title, headers, rows in rankings(found, _LISTED, language):
        say()
        say(title, language)
        print_table(headers, rows, language, right=range(2, len(headers)))
    say()
    for text in found.assumptions:
        say(translated("Assumed: {what}").format(what=text), language)
