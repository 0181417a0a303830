"""The `crater` command."""

from dataclasses import asdict
from typing import Annotated, Literal

import typer

from ...datasets.core.text import InputError, translated
from ..shared.numbers import typed_number
from ..shared.terminal import FormatOption, LanguageOption, print_json, print_table, refusing_bad_input, say_each, warn

_OUT_OF_SCOPE = translated(
    "The method covers pipes under {diameter} mm and of at most {pressure} bar; this crater lies outside it."
)
_NOT_MILLIMETRES = translated("{value} is too small for a pipe; give the diameter in mm")
_LABELS = {
    "radius_m": translated("radius"),
    "depth_m": translated("depth"),
    "half_width_m": translated("half-width across the pipe"),
}


def crater(
    medium: Annotated[Literal["water", "gas"], typer.Option(case_sensitive=False)],
    diameter: Annotated[str, typer.Option(metavar="MM", help="The pipe's diameter.")],
    pressure: Annotated[str, typer.Option(metavar="BAR", help="Gauge pressure.")],
    depth: Annotated[str, typer.Option(metavar="M", help="The soil above the pipe.")] = "1.25",
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give the size of the crater that a burst pipe makes."""
    from ... import analysis
    from ...datasets.columns.definitions import NUMBER_COLUMNS
    from ...datasets.core.records import DIAMETER_LIMIT_MM, MAX_PRESSURE_BAR

    with refusing_bad_input(output_format, language):
        diameter_mm = typed_number(diameter, "--diameter", plausible=NUMBER_COLUMNS["diameter_mm"].plausible)
        pressure_bar = typed_number(pressure, "--pressure", plausible=NUMBER_COLUMNS["pressure_bar"].plausible)
        depth_m = typed_number(depth, "--depth", plausible=NUMBER_COLUMNS["depth_m"].plausible)
        size = asdict(analysis.crater(medium, diameter_mm, pressure_bar, depth_m=depth_m))
        if diameter_mm <= NUMBER_COLUMNS["diameter_mm"].above:
            raise InputError(_NOT_MILLIMETRES.format(value=diameter_mm), "--diameter")
    in_scope = diameter_mm < DIAMETER_LIMIT_MM and pressure_bar <= MAX_PRESSURE_BAR
    warnings = [] if in_scope else [_OUT_OF_SCOPE.format(diameter=DIAMETER_LIMIT_MM, pressure=MAX_PRESSURE_BAR)]
    warn(warnings, language)
    if output_format == "json":
        print_json(size | {"warnings": say_each(warnings, language)})
    else:
        rows = [(label, round(size[name], 2)) for name, label in _LABELS.items()]
        print_table([translated("crater"), "m"], rows, language, right=[1])
