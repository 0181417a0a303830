"""The `pipes` command."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import translated
from ..shared.options import ColumnOption, IgnoreOption, read_tables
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

if TYPE_CHECKING:
    import pandas as pd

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
    from ...reports.common.caveats import unused_columns_line
    from ...reports.document.sheets import frame_as_csv

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        pipe_table, _, _ = read_tables(file, column=column, ignore=ignore)
        listed, others, warnings = list_pipes(pipe_table, language)
        if out:
            written = Outputs(inputs=[file]).write_into(out, {"pipes.csv": frame_as_csv(listed)})
    metres = float(listed["length_m"].sum())
    unused = listed.attrs["unused_columns"]
    warn(warnings, language)
    if output_format == "json":
        print_json(
            {
                "pipes": _records(listed),
                "other_pipes": _records(others),
                "unused_columns": [asdict(column) for column in unused],
                "length_m": metres,
                "warnings": say_each(warnings, language),
                "files": written,
            }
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
    say_written(written, language)


def _records(table: "pd.DataFrame") -> list[dict[Any, Any]]:
    """The rows, with None for every kind of blank."""
    return table.astype(object).where(table.notna(), None).to_dict("records")
