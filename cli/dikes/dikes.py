"""The `dikes` command."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import InputError, Language, Text, translated
from ..shared.options import ColumnOption, check_mapped
from ..shared.outputs import Outputs, paths_in
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    progress_bar,
    refusing_bad_input,
    say,
    say_each,
    say_written,
    warn,
)
from .scenarios import is_board_folder, show_folder, show_soil

if TYPE_CHECKING:
    import pandas as pd

OUTPUT_NAMES = ("dikes.csv", "dikes.html", "dikes.pdf")

_FILE_HELP = (
    "Surface lines, characteristic points, a GIS layer or a dike table; or a folder of subsoil scenarios, its mapping "
    "file, or a .soil file."
)
_OUT_HELP = "Write dikes.csv and the drawings here; for a folder, a draft of its mapping file."

_NOT_HERE = translated("does not apply to a folder of scenarios or a D-Soil Model file")
_DRAWING = translated("Drawing")
_COUNT = translated("{count} cross-sections read.")


def dikes(
    file: Annotated[Path, typer.Argument(help=_FILE_HELP)],
    points: Annotated[
        Path | None, typer.Option(metavar="F", help="The characteristic points, unless they lie beside FILE.")
    ] = None,
    column: ColumnOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help=_OUT_HELP)] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Show each cross-section as it is read, in the dike columns."""
    from ... import datasets
    from ...datasets.columns.definitions import DIKE_HEADERS
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.dikes.listing import list_dikes
    from ...datasets.dikes.surveys import is_survey, read_surveys

    show = show_folder if is_board_folder(file) else show_soil if file.suffix.lower() == ".soil" else None
    if show:
        with refusing_bad_input(output_format, language):
            if points or column:
                raise InputError(_NOT_HERE, "--points" if points else "--column")
        show(file, out, output_format, language)
        return
    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        outputs = Outputs(inputs=[file, points])
        outputs.check(paths_in(out, OUTPUT_NAMES))
        mapping = parse_mapping(column or (), DIKE_HEADERS)
        as_read = datasets.read_dikes(file, points=points, columns=mapping)
        check_mapped(mapping, as_read)
        table = list_dikes(as_read)
        if out:
            from ...reports import dike_files

            surveys = read_surveys(file, points) if is_survey(file) else []
            with progress_bar(_DRAWING, language) as progress:
                files = dike_files(table, surveys, language=language, progress=progress)
            written = outputs.write_into(out, files)
    warn(table.attrs["warnings"], language)
    if output_format == "json":
        print_json(_as_json(table, language) | {"files": written})
    else:
        _print(table, language)
        say_written(written, language)


def _as_json(table: "pd.DataFrame", language: Language) -> dict[str, Any]:
    def in_language(row: dict[Any, Any]) -> dict[Any, Any]:
        return {name: cell.say(language) if isinstance(cell, Text) else cell for name, cell in row.items()}

    return {
        "dikes": [in_language(row) for row in table.to_dict("records")],
        "warnings": say_each(table.attrs["warnings"], language),
        "unused_columns": [asdict(column) for column in table.attrs["unused_columns"]],
    }


def _print(table: "pd.DataFrame", language: Language) -> None:
    from ...reports.common.caveats import unused_columns_line

    filled = [str(name) for name, cells in table.items() if cells.count()]
    numeric = [place for place, name in enumerate(filled) if table[name].dtype == float]
    rows = [list(row.values()) for row in table.filter(filled).to_dict("records")]
    print_table(filled, rows, language, right=numeric)
    say(_COUNT.format(count=len(table)), language)
    for line in unused_columns_line(table.attrs["unused_columns"]):
        say(line, language)
