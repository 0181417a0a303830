"""The `replace rates` command."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ...datasets.core.text import Language, Text, translated
from ..shared.options import ColumnOption, PipesArgument, check_mapped
from ..shared.outputs import Outputs, paths_in
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    progress_bar,
    refusing_bad_input,
    say,
    say_written,
    warn,
)

if TYPE_CHECKING:
    from ...decision.replacement.rates import ObservedRates

OUTPUT_NAMES = ("rates.html", "rates.pdf", "rates.xlsx", "leak_rates.yaml")

_SHOWN = ("material", "length_km", "km_years", "breaks", "rate_per_km_year", "interval", "confidence")
_STEPS = 3  # reading, counting and writing
_WORKING = translated("Reading, counting and writing")
_COUNTS = translated("Breaks counted: {counted} of {read}.")
_APART = translated("Counted apart, {why}: {count}.")
_ALSO = translated(" With those listed above: {count}.")
_MORE = translated("--out DIR gives the rates by diameter class and decade, and a table for --leak-rates.")


def rates(
    pipes: PipesArgument,
    breaks: Annotated[Path, typer.Argument(metavar="BREAKS", help="A row a break, with pipe_id and break_date.")],
    first: Annotated[
        str | None,
        typer.Option("--from", metavar="YEAR", help="The first recorded year or date. [default: from the breaks]"),
    ] = None,
    last: Annotated[
        str | None,
        typer.Option("--to", metavar="YEAR", help="The last recorded year or date. [default: from the breaks]"),
    ] = None,
    medium: Annotated[
        Literal["water", "gas"] | None, typer.Option(help="[default: water, unless the mains are all gas]")
    ] = None,
    column: ColumnOption = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the report, the workbook and leak_rates.yaml here.")
    ] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Compute leak rates from a utility's own mains and breaks."""
    from ...datasets.mains.breaks import read_breaks
    from ...datasets.mains.inventory import read_inventory
    from ...decision.replacement import observed_rates

    written: list[Path] = []
    with refusing_bad_input(output_format, language), progress_bar(_WORKING, language) as progress:
        outputs = Outputs(inputs=[pipes, breaks])
        outputs.check(paths_in(out, OUTPUT_NAMES))
        main_columns, break_columns = _mappings(column or ())
        progress(0, _STEPS)
        main_table = read_inventory(pipes, columns=main_columns)
        break_table = read_breaks(breaks, columns=break_columns)
        check_mapped(main_columns | break_columns, main_table, break_table)
        progress(1, _STEPS)
        found = observed_rates(main_table, break_table, first=first, last=last, medium=medium)
        progress(2, _STEPS)
        if out:
            from ...reports.replacement.rates import rates_files

            written = outputs.write_into(out, rates_files(found, language=language))
    if output_format == "json":
        print_json(found.as_dict(language) | {"files": written})
    else:
        _print(found, language)
        if not written:
            say(_MORE, language)
        say_written(written, language)
    warn(found.warnings, language)


def _mappings(column: Sequence[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The --column options of the mains, and those of the breaks. Both files may call the main's id the same."""
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.mains.breaks import BREAK_HEADERS
    from ...datasets.mains.inventory import INVENTORY_HEADERS

    of_mains, of_breaks = [], []
    for pair in column:
        ours, _, _ = pair.partition("=")
        if ours.strip().lower() in BREAK_HEADERS:
            of_breaks.append(pair)
        else:
            of_mains.append(pair)
    known = (*INVENTORY_HEADERS, *BREAK_HEADERS)
    return parse_mapping(of_mains, known), parse_mapping(of_breaks, known)


def _print(found: "ObservedRates", language: Language) -> None:
    from ...decision.replacement.break_matching import APART
    from ...reports.replacement.rates_wording import HEADERS, cell

    rows = [[cell(row, name, language) for name in _SHOWN] for row in found.groups.to_dict("records")]
    print_table([HEADERS[name] for name in _SHOWN], rows, language, right=range(1, 6))
    say()
    say(found.period.text, language)
    say(_COUNTS.format(counted=found.counted, read=len(found.breaks)), language)
    for reason, count, in_all in found.apart.itertuples(index=False):
        if in_all:
            also = _ALSO.format(count=in_all) if in_all > count else ""
            say(Text.join([_APART.format(why=APART[reason], count=count), also], ""), language)
