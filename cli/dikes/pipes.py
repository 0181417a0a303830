"""The `pipes` command."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ...datasets.core.text import translated
from ..shared.options import ColumnOption, IgnoreOption, read_tables
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    protect_inputs,
    refusing_bad_input,
    say,
    say_written,
    warn,
)

MAX_ROWS = 1000

_SHOWN = ("id", "medium", "material", "diameter_mm", "pressure_bar", "length_m", "depth_m", "year_laid", "status")
_COUNTS = translated("Water and gas pipes: {count}, {metres} m. Other pipes, outside the method's scope: {others}.")
_FIRST = translated("These are the first {count}; --out gives all.")


def pipes(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A KLIC delivery, a GIS layer or a table.")],
    column: ColumnOption = None,
    ignore: IgnoreOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write pipes.csv here.")] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """List the water and gas pipes in a file as they are read, with nothing assumed."""
    from ...datasets import list_pipes
    from ...datasets.columns.definitions import COLUMN_LABELS
    from ...datasets.core.files import write_files
    from ...reports.common.caveats import unused_columns_line
    from ...reports.document.sheets import frame_as_csv

    written: dict[Path, bytes] = {}
    with refusing_bad_input(output_format, language):
        listed, others, warnings = list_pipes(read_tables(file, column=column, ignore=ignore)[0], language)
        if out:
            written = {out / "pipes.csv": frame_as_csv(listed)}
            protect_inputs(written, [file])
            write_files(written)
    metres, unused = float(listed["length_m"].sum()), listed.attrs["unused_columns"]
    warn(warnings, language)
    if output_format == "json":
        rows = {"pipes": listed, "other_pipes": others}
        told = {key: table.astype(object).where(table.notna(), None).to_dict("records") for key, table in rows.items()}
        print_json(
            told
            | {"unused_columns": [asdict(column) for column in unused]}
            | {"length_m": metres, "warnings": [one.say(language) for one in warnings], "files": list(written)}
        )
        return
    shown = listed.filter(_SHOWN).head(MAX_ROWS)
    print_table([COLUMN_LABELS.get(name, name) for name in shown.columns], shown.itertuples(index=False), language)
    say()
    if len(listed) > MAX_ROWS:
        say(_FIRST.format(count=MAX_ROWS), language)
    say(_COUNTS.format(count=len(listed), metres=round(metres), others=len(others)), language)
    for line in unused_columns_line(unused):
        say(line, language)
    say_written(list(written), language)
