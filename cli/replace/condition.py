"""The `replace condition` command."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...datasets.core.text import InputError, Language, translated
from ..shared.options import ColumnOption, PipesArgument, SettingsOption, check_mapped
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

if TYPE_CHECKING:
    import pandas as pd

    from ...decision.replacement.condition import Conditions

OUTPUT_NAMES = ("condition.html", "condition.pdf", "condition.xlsx")

_CURVES = ("breaks_per_km_year", "breaks_per_km_year_low", "breaks_per_km_year_high", "surviving")
_CURVE_DECIMALS = 6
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
    from ...datasets.core.yaml_files import read_yaml
    from ...decision.replacement.condition import ConditionSettings, assess_condition

    paths = paths_in(out, OUTPUT_NAMES)
    with refusing_bad_input(output_format, language):
        outputs = Outputs(inputs=[pipes, settings])
        outputs.check(paths, try_writing=True)
        chosen = read_yaml(settings, ConditionSettings) if settings else ConditionSettings()
        if seed is not None:
            chosen = chosen.model_copy(update={"seed": seed})
        with progress_bar(_BUSY, language) as progress:
            result = assess_condition(_read(pipes, column or ()), year=year, settings=chosen, progress=progress)
        if out:
            from ...reports.replacement.condition import condition_files

            outputs.write_into(out, condition_files(result, language=language, source=str(pipes)))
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
    inventory_columns = {ours: theirs for ours, theirs in mapping.items() if ours not in CONDITION_HEADERS}
    table = read_inventory(path, columns=inventory_columns)
    check_mapped(inventory_columns, table)
    # The inventory's reader does not know the columns of the condition, and leaves them under the file's names.
    renamed = {mapping[ours]: ours for ours in CONDITION_HEADERS if ours in mapping}
    absent = [theirs for theirs in renamed if theirs not in table.columns]
    if absent:
        raise InputError(_NO_COLUMN.format(name=absent[0]), "--column")
    return table.rename(columns=renamed)


def _as_json(result: "Conditions", language: Language) -> dict[str, Any]:
    from ...decision.replacement.condition import basis_of

    return {
        "year": result.year,
        "ages": list(range(result.settings.horizon_years)),
        "pipes": _pipe_records(result, language),
        "materials": _material_records(result),
        "sensitivity": result.sensitivity.to_dict("records"),
        "settings": {
            setting.key: {"value": setting.value, "source": setting.source.say(language)}
            for setting in basis_of(result.settings)
        },
        "warnings": say_each(result.warnings, language),
    }


def _pipe_records(result: "Conditions", language: Language) -> list[dict[Any, Any]]:
    pipes = result.pipes.to_dict("records")
    for row, pipe in enumerate(pipes):
        if row in result.curves:
            pipe.update(zip(_CURVES, result.curves[row].round(_CURVE_DECIMALS).tolist(), strict=True))
        else:
            pipe.update(dict.fromkeys(_CURVES))
        pipe["reason"] = pipe["reason"] or None
        pipe["why"] = result.why_not(row).say(language) or None
        pipe["assumptions"] = say_each(result.notes.texts(row, "assumption"), language)
    return pipes


def _material_records(result: "Conditions") -> list[dict[Any, Any]]:
    materials = result.materials.to_dict("records")
    for material in materials:
        by_age = result.by_age.loc[result.by_age["material"] == material["material"]]
        curves = by_age.drop(columns=["material", "age_years"]).to_numpy().T
        material.update(zip(_CURVES, curves.round(_CURVE_DECIMALS).tolist(), strict=True))
    return materials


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
