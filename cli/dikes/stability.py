"""The `stability` command."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ...datasets.core.text import Text, translated
from ..shared.engine import prepare_engine
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    progress_bar,
    refusing_bad_input,
    say,
    warn,
)

_COMPUTING = translated("Computing slopes")
_HEADERS = (
    translated("calculation"),
    translated("label"),
    translated("method"),
    translated("factor"),
    translated("stored"),
    translated("difference"),
)
_SKIPPED = translated("Left out, as they were never filled in: {names}.")


def stability(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A D-Stability file (.stix).")],
    surface: Annotated[
        Literal["stored", "search"],
        typer.Option(help="Take the file's own critical surface, or search within its limits."),
    ] = "search",
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Repeat the calculations of a D-Stability file, and compare the safety factors."""
    from ... import analysis

    with refusing_bad_input(output_format, language), progress_bar(_COMPUTING, language) as progress:
        prepare_engine(language)
        found = analysis.stix_stability(file, surface=surface, progress=progress)
    if output_format == "json":
        print_json(found.as_dict(language))
        return
    rows, warnings = [], []
    for result in found.calculations:
        calculation = result.calculation
        rows.append(
            (
                calculation.name,
                calculation.label,
                calculation.analysis_type,
                _formatted(result.factor, ".3f"),
                _formatted(calculation.stored_factor, ".3f"),
                _formatted(_relative_difference(result.factor, calculation.stored_factor), "+.1%"),
            )
        )
        if result.warnings:
            warnings.append(Text.join([calculation.name, Text.join(result.warnings, "; ")], ": "))
    warn(warnings, language)
    print_table(_HEADERS, rows, language, right=(3, 4, 5))
    if found.skipped:
        say(_SKIPPED.format(names=", ".join(found.skipped)), language)


def _relative_difference(factor: float | None, stored_factor: float | None) -> float | None:
    if factor is None or not stored_factor:
        return None
    return factor / stored_factor - 1


def _formatted(value: float | None, form: str) -> Text:
    text = "-" if value is None else format(value, form)
    return Text(text, text.replace(".", ","))
