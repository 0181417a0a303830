"""The `dikes` command."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from ...datasets.core.text import Language, Text, translated
from ..shared.options import ColumnOption, check_mapped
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

OUTPUT_NAMES = ("dikes.csv", "dikes.html", "dikes.pdf")

_DRAWING = translated("Drawing")
_COUNT = translated("{count} cross-sections read.")


def dikes(
    file: Annotated[Path, typer.Argument(help="Surface lines, characteristic points, a GIS layer or a dike table.")],
    points: Annotated[
        Path | None, typer.Option(metavar="F", help="The characteristic points, unless they lie beside FILE.")
    ] = None,
    column: ColumnOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write dikes.csv and the drawings here.")] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Show each cross-section as it is read, in the dike columns."""
    from ... import datasets
    from ...datasets.columns.definitions import DIKE_HEADERS
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.core.files import write_files
    from ...datasets.dikes.listing import list_dikes
    from ...datasets.dikes.survey_files import points_beside
    from ...datasets.dikes.surveys import is_survey, read_surveys
    from ...reports.common.caveats import unused_columns_line

    written: dict[Path, bytes] = {}
    with refusing_bad_input(output_format, language):
        protect_inputs([out / name for name in OUTPUT_NAMES] if out else [], [file, points])
        mapping = parse_mapping(column or (), DIKE_HEADERS)
        read = datasets.read_dikes(file, points=points, columns=mapping)
        check_mapped(mapping, read)
        table = list_dikes(read)
        if out:
            from ...reports import dike_files

            surveys = read_surveys(file, points) if is_survey(file) else []
            with progress_bar(_DRAWING, language) as progress:
                files = dike_files(table, surveys, language=language, progress=progress)
            written = {out / name: content for name, content in files.items()}
            protect_inputs(written, [points_beside(file)])
            write_files(written)
    warnings = table.attrs["warnings"]
    warn(warnings, language)
    rows: list[dict[Any, Any]] = table.to_dict("records")
    if output_format == "json":
        content = {
            "dikes": [{name: _said(cell, language) for name, cell in row.items()} for row in rows],
            "warnings": [warning.say(language) for warning in warnings],
        }
        content["unused_columns"] = [asdict(column) for column in table.attrs["unused_columns"]]
        print_json(content | {"files": [str(path) for path in written]})
    else:
        shown = [str(name) for name, cells in table.items() if cells.count()]
        numeric = [place for place, name in enumerate(shown) if table[name].dtype == float]
        print_table(shown, ([row[name] for name in shown] for row in rows), language, right=numeric)
        say(_COUNT.format(count=len(rows)), language)
        for line in unused_columns_line(table.attrs["unused_columns"]):
            say(line, language)
        say_written(list(written), language)


def _said(cell: object, language: Language) -> object:
    return cell.say(language) if isinstance(cell, Text) else cell
