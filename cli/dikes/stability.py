"""The `stability` command."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from ...datasets.core.text import Text, translated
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
        found = analysis.stix_stability(file, surface=surface, progress=progress)
    if output_format == "json":
        print_json(found.as_dict(language))
        return
    rows, warnings = [], []
    for one in found.calculations:
        read, ours, stored = one.calculation, one.factor, one.calculation.stored_factor
        factors = _number(ours, ".3f"), _number(stored, ".3f")
        difference = _number(ours / stored - 1 if ours is not None and stored else None, "+.1%")
        rows.append((read.name, read.label, read.analysis_type, *factors, difference))
        warnings += [Text.join([read.name, Text.join(one.warnings, "; ")], ": ")] if one.warnings else []
    warn(warnings, language)
    print_table(_HEADERS, rows, language, right=(3, 4, 5))
    if found.skipped:
        say(_SKIPPED.format(names=", ".join(found.skipped)), language)


def _number(value: float | None, form: str) -> Text:
    text = "-" if value is None else format(value, form)
    return Text(text, text.replace(".", ","))
