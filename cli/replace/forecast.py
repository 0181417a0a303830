"""The `replace forecast` and `replace plan` commands."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import InputError, Language, translated
from ..shared.options import ColumnOption, check_mapped
from ..shared.outputs import Outputs
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    Progress,
    print_json,
    print_table,
    progress_bar,
    refusing_bad_input,
    say,
    say_each,
    say_written,
    warn,
)
from .options import OutOption, naming_options

if TYPE_CHECKING:
    import pandas as pd

    from ...decision.replacement import Forecast

_FLAGS = {"start_year": "--start", "horizon_years": "--horizon", "backlog_years": "--backlog-years"}
_ONE_OF = translated("give either --plan FILE or --window FROM TO")
_TWICE = translated("is given twice, so its pipes would count double")
_WORKING = translated("Forecasting")


def forecast(
    pipes: Annotated[list[Path], typer.Argument(metavar="PIPES...", help="The inventory; each file is a data set.")],
    plan: Annotated[Path | None, typer.Option(metavar="FILE", help="Groups, costs and finance, in YAML.")] = None,
    window: Annotated[
        tuple[int, int] | None,
        typer.Option(metavar="FROM TO", help="Replace all pipes between these ages, at example costs."),
    ] = None,
    start: Annotated[int | None, typer.Option(metavar="YEAR", help="The first year. [default: this year]")] = None,
    horizon: Annotated[int | None, typer.Option(metavar="YEARS", help="How many years. [default: 100]")] = None,
    backlog_years: Annotated[
        int | None, typer.Option(metavar="YEARS", help="Replace the backlog in this time. [default: 10]")
    ] = None,
    column: ColumnOption = None,
    out: OutOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Forecast the length to replace, the investment, the yearly costs and the breaks."""
    from ...decision.replacement import Plan, forecast_replacement, read_plan, typed_inventory, window_plan

    written: list[Path] = []
    steps = len(pipes) + 2  # each file, the forecast and the report
    with refusing_bad_input(output_format, language), progress_bar(_WORKING, language) as progress:
        if (plan is None) == (window is None):
            raise InputError(_ONE_OF)
        with naming_options({}, "--window"):
            chosen = window_plan(*window) if window else read_plan(plan or "")
        given = {"start_year": start, "horizon_years": horizon, "backlog_years": backlog_years}
        changes = {name: value for name, value in given.items() if value is not None}
        with naming_options(_FLAGS):
            Plan.model_validate(dict(chosen) | changes)  # a bad option is refused before the files are read
        tables = _read_inventories(pipes, column or (), progress, steps)
        progress(len(pipes), steps)
        inventory = typed_inventory(tables, [path.stem for path in pipes])
        if window:
            chosen = window_plan(*window, inventory.materials)
        found = forecast_replacement(inventory, chosen.model_copy(update=changes))
        progress(len(pipes) + 1, steps)
        if out:
            from ...reports.replacement.forecast import forecast_files

            files = forecast_files(found, language=language, source=", ".join(path.name for path in pipes))
            written = Outputs(inputs=[*pipes, plan]).write_into(out, files)
    warn(found.warnings, language)
    if output_format == "json":
        print_json(_as_json(found, language) | {"files": written})
    else:
        _print(found, language)
        say_written(written, language)


def example_plan(
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write example_plan.yaml here.")] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give an example plan for `replace forecast`, to copy and change."""
    from ...decision.replacement.plan import EXAMPLE_PLAN

    text = EXAMPLE_PLAN.read_text(encoding="utf-8")
    files = {out / EXAMPLE_PLAN.name: text.encode()} if out else {}
    with refusing_bad_input(output_format, language):
        for path, content in files.items():
            if path.is_file() and path.read_bytes() != content:
                raise InputError(translated("exists and has been changed"), path)
        written = Outputs().write(files)
    if output_format == "json":
        print_json({"plan": text, "files": written})
    elif out:
        say_written(written, language)
    else:
        say(text.rstrip())


def _read_inventories(
    paths: Sequence[Path], column: Sequence[str], progress: Progress, steps: int
) -> "list[pd.DataFrame]":
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.mains.inventory import INVENTORY_HEADERS, read_inventory

    mapping = parse_mapping(column, INVENTORY_HEADERS)
    tables = []
    for done, path in enumerate(paths):
        progress(done, steps)
        if path.resolve() in [earlier.resolve() for earlier in paths[:done]]:
            raise InputError(_TWICE, path)
        tables.append(read_inventory(path, columns=mapping))
    check_mapped(mapping, *tables)
    return tables


def _as_json(found: "Forecast", language: Language) -> dict[str, Any]:
    from ...decision.replacement.forecast_wording import assumptions

    tables = {
        "years": found.years,
        "groups": found.groups,
        "group_years": found.group_years,
        "diameters": found.diameters,
        "data_sets": found.data_sets,
        "left_out": found.left_out_by_reason,
    }
    return {key: table.to_dict("records") for key, table in tables.items()} | {
        "length_km": found.length_km,
        "backlog_km": found.backlog_km,
        "past_window_km": found.past_window_km,
        "backlog_years": found.plan.backlog_years,
        "left_out_km": found.left_out_km,
        "assumptions": say_each(assumptions(found.plan), language),
        "warnings": say_each(found.warnings, language),
    }


def _print(found: "Forecast", language: Language) -> None:
    from ...decision.replacement.forecast_wording import assumptions, headline, period_table

    headers, rows = period_table(found)
    print_table(headers, rows, language, right=range(1, len(headers)))
    say()
    for line in (*headline(found), *assumptions(found.plan)):
        say(line, language)
