"""The `replace window` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import Language
from ..shared.numbers import typed_number
from ..shared.outputs import Outputs
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    refusing_bad_input,
    say_each,
    say_written,
    warn,
)
from .options import OutOption, typed_percent

if TYPE_CHECKING:
    from ...decision.replacement.windows import RenewalWindow


def window(
    lives: Annotated[list[str], typer.Argument(metavar="LIFE...", help="Residual lives of single pipes, in years.")],
    deviation: Annotated[str, typer.Option(metavar="YEARS", help="The standard deviation of each life.")] = "5",
    coverage: Annotated[str, typer.Option(metavar="PERCENT", help="The share that the window holds.")] = "90",
    out: OutOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give the renewal window of a group from the residual lives of some of its pipes."""
    from ...decision.replacement.windows import renewal_window

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        found = renewal_window(
            [typed_number(life.rstrip(",;"), "LIFE") for life in lives],
            deviation_years=typed_number(deviation, "--deviation"),
            coverage=typed_percent(coverage, "--coverage") / 100,
        )
        if out:
            from ...reports.replacement.window import window_files

            written = Outputs().write_into(out, window_files(found, language=language))
    warn(found.warnings, language)
    if output_format == "json":
        print_json(_as_json(found, language) | {"files": written})
    else:
        _print(found, language)
        say_written(written, language)


def _as_json(found: "RenewalWindow", language: Language) -> dict[str, Any]:
    trimmed = found.without_extremes()
    return {
        **_ends(found),
        "without_extremes": _ends(trimmed) if trimmed else None,
        "deviation_years": found.deviation_years,
        "coverage": found.coverage,
        "warnings": say_each(found.warnings, language),
    }


def _ends(found: "RenewalWindow") -> dict[str, float]:
    return {"from_years": found.from_years, "to_years": found.to_years, "lives": len(found.lives_years)}


def _print(found: "RenewalWindow", language: Language) -> None:
    from ...decision.replacement.windows import WINDOW_HEADERS, WINDOW_NAMES
    from ...reports.document.formatting import fixed

    rows = []
    for name, variant in zip(WINDOW_NAMES, (found, found.without_extremes()), strict=True):
        if variant:
            ends = [fixed(years, language, decimals=1) for years in (variant.from_years, variant.to_years)]
            rows.append((name, len(variant.lives_years), *ends))
    print_table(WINDOW_HEADERS, rows, language, right=(1, 2, 3))
