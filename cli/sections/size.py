"""The `sections size` command."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import Language, translated
from ..shared.outputs import Outputs
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    refusing_bad_input,
    say,
    say_each,
    say_written,
    warn,
)
from .options import InputsOption, Number, OutOption, RegimeOption, chosen_inputs, option

if TYPE_CHECKING:
    from ...decision.sections import SectionSize

_VALUE_UNUSED = translated("With a cap on OLM the value of a minute is a result, so --minute-value is not used.")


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

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        found = section_size(chosen_inputs(inputs, context.params, regime))
        if out:
            from ...reports.valves.size import size_files

            written = Outputs(inputs=[inputs]).write_into(out, size_files(found, language=language))
    warnings = list(found.warnings)
    if minute_value_eur and found.inputs.max_olm_minutes:
        warnings.append(_VALUE_UNUSED)
    warn(warnings, language)
    if output_format == "json":
        print_json(size_json(found, language) | {"warnings": say_each(warnings, language), "files": written})
        return
    print_table(OPTION_HEADERS, option_rows(found, language), language, right=range(len(OPTION_HEADERS)))
    say()
    say(advice(found), language)
    say_written(written, language)


def size_json(found: "SectionSize", language: Language) -> dict[str, Any]:
    """The optimal size as JSON, which `sections network` gives too."""
    from ...decision.sections import sensitivity
    from ...decision.sections.size import SENSITIVITY_FACTORS

    from_connections, to_connections = found.band
    return asdict(found) | {
        "band": {"from_connections": from_connections, "to_connections": to_connections},
        "sensitivity": {"factors": SENSITIVITY_FACTORS, "connections": sensitivity(found)},
        "warnings": say_each(found.warnings, language),
    }
