"""The `replace rates` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ...datasets.core.text import Language, Text, translated
from ..shared.options import ColumnOption, PipesArgument, check_mapped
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

if TYPE_CHECKING:
    from ...decision.replacement.rates import ObservedRates

OUTPUT_NAMES = ("rates.html", "rates.pdf", "rates.xlsx", "leak_rates.yaml")

_SHOWN = ("material", "length_km", "km_years", "breaks", "rate_per_km_year", "interval", "confidence")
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
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.core.files import write_files
    from ...datasets.mains.breaks import BREAK_HEADERS, read_breaks
    from ...datasets.mains.inventory import INVENTORY_HEADERS, read_inventory
    from ...decision.replacement import observed_rates

    written: dict[Path, bytes] = {}
    with refusing_bad_input(output_format, language), progress_bar(_WORKING, language) as progress:
        protect_inputs([out / name for name in OUTPUT_NAMES] if out else [], [pipes, breaks])
        # Each file has its own mapping, since both may call the main's id the same.
        of_breaks = [pair for pair in column or () if pair.partition("=")[0].strip().lower() in BREAK_HEADERS]
        of_mains = [pair for pair in column or () if pair not in of_breaks]
        known = (*INVENTORY_HEADERS, *BREAK_HEADERS)
        mappings = parse_mapping(of_mains, known), parse_mapping(of_breaks, known)
        progress(0, 3)
        tables = read_inventory(pipes, columns=mappings[0]), read_breaks(breaks, columns=mappings[1])
        check_mapped(mappings[0] | mappings[1], *tables)
        progress(1, 3)
        found = observed_rates(*tables, first=first, last=last, medium=medium)
        progress(2, 3)
        if out:
            from ...reports.replacement.rates import rates_files

            written = {out / name: content for name, content in rates_files(found, language=language).items()}
            write_files(written)
    if output_format == "json":
        print_json(found.as_dict(language) | {"files": [str(path) for path in written]})
    else:
        _print(found, language)
        if not written:
            say(_MORE, language)
        say_written(list(written), language)
    warn(found.warnings, language)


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
