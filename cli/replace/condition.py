"""The `replace condition` command."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import InputError, Language, translated
from ..shared.options import ColumnOption, PipesArgument, SettingsOption, check_mapped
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
    import pandas as pd

    from ...decision.replacement.condition import Conditions

_FILES = ("condition.html", "condition.pdf", "condition.xlsx")
_MOST_PRINTED = 10
_BUSY = translated("Ageing the pipes")
_NO_COLUMN = translated("no file has a column '{name}'")
_DEFAULTS = translated("Defaults were assumed for: {names}.")
_MORE = translated("... and {count} more; --out and --format json give all.")


def condition(
    pipes: PipesArgument,
    year: Annotated[int | None, typer.Option(help="The year to assess. [default: this year]")] = None,
    seed: Annotated[int | None, typer.Option(min=0, metavar="N", help="Of the random draws. [default: 0]")] = None,
    settings: SettingsOption = None,
    column: ColumnOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write a report and a workbook here.")] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give each water main's condition, and its failure rate as it ages."""
    from ...datasets.core.files import check_writable, write_files
    from ...datasets.core.yaml_files import read_yaml
    from ...decision.replacement.condition import ConditionSettings, assess_condition

    paths = [out / name for name in _FILES] if out else []
    with refusing_bad_input(output_format, language):
        protect_inputs(paths, [pipes, settings])
        for path in paths:
            check_writable(path)
        chosen = read_yaml(settings, ConditionSettings) if settings else ConditionSettings()
        chosen = chosen if seed is None else chosen.model_copy(update={"seed": seed})
        with progress_bar(_BUSY, language) as progress:
            result = assess_condition(_read(pipes, column or ()), year=year, settings=chosen, progress=progress)
        if out:
            from ...reports.replacement.condition import condition_files

            files = condition_files(result, language=language, source=str(pipes))
            write_files({out / name: content for name, content in files.items()})
    warn(result.warnings, language)
    if output_format == "json":
        print_json(_as_json(result, language) | {"files": paths})
    else:
        _print(result, language)
        say_written(paths, language)


def _read(path: Path, column: Sequence[str]) -> "pd.DataFrame":
    from ...datasets.columns.headers import parse_mapping
    from ...datasets.mains.inventory import INVENTORY_HEADERS, read_inventory
    from ...decision.replacement.condition import CONDITION_HEADERS

    mapping = parse_mapping(column, (*INVENTORY_HEADERS, *CONDITION_HEADERS))
    own = {mapping.pop(ours): ours for ours in CONDITION_HEADERS if ours in mapping}
    table = read_inventory(path, columns=mapping)
    check_mapped(mapping, table)
    for name in own.keys() - set(table.columns):
        raise InputError(_NO_COLUMN.format(name=name), "--column")
    return table.rename(columns=own)


def _as_json(result: "Conditions", language: Language) -> dict[str, Any]:
    from ...decision.replacement.condition import basis_of

    names = ("breaks_per_km_year", "breaks_per_km_year_low", "breaks_per_km_year_high", "surviving")
    pipes = result.pipes.to_dict("records")
    for place, pipe in enumerate(pipes):
        curves = result.curves[place].round(6).tolist() if place in result.curves else [None] * len(names)
        pipe |= dict(zip(names, curves, strict=True)) | {
            "reason": pipe["reason"] or None,
            "why": result.why_not(place).say(language) or None,
            "assumptions": [told.say(language) for told in result.notes.texts(place, "assumption")],
        }
    materials = result.materials.to_dict("records")
    for one in materials:
        by_age = result.by_age.loc[result.by_age["material"] == one["material"]].iloc[:, 2:]
        one |= dict(zip(names, by_age.to_numpy().T.round(6).tolist(), strict=True))
    return {
        "year": result.year,
        "ages": list(range(result.settings.horizon_years)),
        "pipes": pipes,
        "materials": materials,
        "sensitivity": result.sensitivity.to_dict("records"),
        "settings": {
            one.key: {"value": one.value, "source": one.source.say(language)} for one in basis_of(result.settings)
        },
        "warnings": [warning.say(language) for warning in result.warnings],
    }


def _print(result: "Conditions", language: Language) -> None:
    from ...reports.replacement import condition_tables as tables

    if result.curves:
        for table in (tables.material_table(result, language), tables.pipe_table(result, language, _MOST_PRINTED)):
            right = [place for place, column in enumerate(table.columns) if column.numeric]
            print_table([column.title for column in table.columns], table.rows, language, right=right)
            say()
        if len(result.curves) > _MOST_PRINTED:
            say(_MORE.format(count=len(result.curves) - _MOST_PRINTED), language)
    if len(result.curves) < len(result.pipes):
        table = tables.refused_table(result, language, _MOST_PRINTED)
        print_table([column.title for column in table.columns], table.rows, language, right=[1])
        say()
    if assumed := [str(note.column) for note in result.notes.items if note.kind == "assumption"]:
        say(_DEFAULTS.format(names=", ".join(assumed)), language)
    say(tables.CAVEAT, language)
