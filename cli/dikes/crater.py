"""The `crater` command."""

from dataclasses import asdict
from typing import Annotated, Literal

import typer

from ...datasets.core.text import InputError, translated
from ..shared.terminal import FormatOption, LanguageOption, print_json, print_table, refusing_bad_input, warn

_OUT_OF_SCOPE = translated(
    "The method covers pipes under {diameter} mm and of at most {pressure} bar; this crater lies outside it."
)
_NOT_A_NUMBER = translated("'{cell}' is not a clear number")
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
        diameter_mm = _number(diameter, "--diameter", "diameter_mm")
        pressure_bar = _number(pressure, "--pressure", "pressure_bar")
        size = asdict(analysis.crater(medium, diameter_mm, pressure_bar, depth_m=_number(depth, "--depth", "depth_m")))
        if diameter_mm <= NUMBER_COLUMNS["diameter_mm"].above:
            raise InputError(_NOT_MILLIMETRES.format(value=diameter_mm), "--diameter")
    in_scope = diameter_mm < DIAMETER_LIMIT_MM and pressure_bar <= MAX_PRESSURE_BAR
    warnings = [] if in_scope else [_OUT_OF_SCOPE.format(diameter=DIAMETER_LIMIT_MM, pressure=MAX_PRESSURE_BAR)]
    warn(warnings, language)
    if output_format == "json":
        print_json(size | {"warnings": [warning.say(language) for warning in warnings]})
    else:
        rows = [(label, round(size[name], 2)) for name, label in _LABELS.items()]
        print_table([translated("crater"), "m"], rows, language, right=[1])


def _number(typed: str, option: str, column: str) -> float:
    """Read as a cell of that column is, so that a decimal comma works."""
    from ...datasets.columns.definitions import NUMBER_COLUMNS
    from ...datasets.values.numbers import parse_number

    number = parse_number(typed.strip(), plausible=NUMBER_COLUMNS[column].plausible)
    if number is None:
        raise InputError(_NOT_A_NUMBER.format(cell=typed), option)
    return number
