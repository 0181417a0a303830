"""The `corridor` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ...datasets.core.text import InputError, translated
from ..shared.engine import prepare_engine, resume_folder
from ..shared.numbers import typed_number
from ..shared.options import (
    ColumnOption,
    IgnoreOption,
    LeakRatesOption,
    ProfilesOption,
    SubsoilsOption,
    WorkersOption,
    chosen_leak_rates,
    read_dike_tables,
)
from ..shared.outputs import Outputs, paths_in
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    progress_bar,
    refusing_bad_input,
    say_written,
    warn,
)

if TYPE_CHECKING:
    pass

OUTPUT_NAMES = ("corridor.html", "corridor.pdf", "corridor.csv", "corridor.gpkg")

# The `WITHIN_M` of `decision.corridor`, which cannot be imported for --help without pandas. A test holds them equal.
DEFAULT_WITHIN_M = 300

_SEARCHING = translated("Finding the corridor")


def corridor(
    dikes: Annotated[Path, typer.Option(metavar="FILE", help="The dike table, or a GIS layer of dike sections.")],
    medium: Annotated[str, typer.Option(metavar="NAME", help="water or gas.")],
    material: Annotated[
        str, typer.Option(metavar="NAME", help="asbestos_cement, grey_cast_iron, ductile_iron, steel, pe or pvc.")
    ],
    diameter: Annotated[str, typer.Option(metavar="MM", help="The pipe's diameter.")],
    pressure: Annotated[str, typer.Option(metavar="BAR", help="Gauge pressure.")],
    depth: Annotated[str | None, typer.Option(metavar="M", help="The soil above the pipe. [default: 1.25]")] = None,
    year_laid: Annotated[int | None, typer.Option(metavar="YEAR", help="For the leak rate of its age.")] = None,
    dike_lines: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The dike sections' lines, if --dikes has none.")
    ] = None,
    river_side: Annotated[
        Literal["left", "right"] | None, typer.Option(help="Where the river lies, looking along the dike's line.")
    ] = None,
    reference_line: Annotated[
        Literal["outer_crest", "centre", "inner_crest"] | None, typer.Option(help="What the dike's line is.")
    ] = None,
    within: Annotated[
        float, typer.Option(min=10, max=900, metavar="M", help="How far from the outer crest line to look.")
    ] = DEFAULT_WITHIN_M,
    column: ColumnOption = None,
    ignore: IgnoreOption = None,
    rules: Annotated[Path | None, typer.Option(metavar="FILE", help="A rule file instead of the shipped one.")] = None,
    leak_rates: LeakRatesOption = None,
    analyse: Annotated[bool, typer.Option("--analyse", help="Go on to possible subsoils and own profiles.")] = False,
    subsoils: SubsoilsOption = None,
    profiles: ProfilesOption = None,
    workers: WorkersOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report, table and map here.")] = None,
    project: Annotated[str, typer.Option(metavar="TEXT", help="For the head of the report.")] = "",
    author: Annotated[str, typer.Option(metavar="TEXT", help="For the head of the report.")] = "",
    date: Annotated[str, typer.Option(metavar="TEXT", help="For the head of the report. [default: today]")] = "",
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give the offsets at which a kind of pipe is FV, for each dike section."""
    from ... import decision
    from ...rules import load_rules
    from .corridor_printing import print_corridor

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        if not analyse and (profiles or subsoils):
            raise InputError(translated("needs --analyse"), "--profiles" if profiles else "--subsoils")
        outputs = Outputs(inputs=[dikes, dike_lines, rules, leak_rates, *(profiles or ())])
        outputs.check(paths_in(out, OUTPUT_NAMES), try_writing=analyse)
        sizes = {"diameter_mm": _number(diameter, "--diameter", "diameter_mm")}
        sizes["pressure_bar"] = _number(pressure, "--pressure", "pressure_bar")
        if depth is not None:
            sizes["depth_m"] = _number(depth, "--depth", "depth_m")
        table, lines = read_dike_tables(dikes, dike_lines, column or (), ignore or ())
        rule_set = load_rules(rules)
        options: dict[str, Any] = {"rules": rule_set, "leak_rates": chosen_leak_rates(leak_rates)} | sizes
        if analyse:
            from ...analysis import read_profiles

            options["profiles"] = read_profiles(profiles or (), rule_set.settings)
            options |= {
                "analyse": True,
                "subsoils": subsoils,
                "workers": workers or -1,
                "resume_folder": resume_folder(),
            }
            prepare_engine(language)
        with progress_bar(_SEARCHING, language) as progress:
            found = decision.corridor(
                table,
                medium=medium,
                material=material,
                year_laid=year_laid,
                within_m=within,
                dike_lines=lines,
                river_side=river_side,
                reference_line=reference_line,
                progress=progress,
                **options,
            )
        if out:
            from ...reports import Cover, corridor_files

            files = corridor_files(found, language=language, cover=Cover(project, author, date))
            written = outputs.write_into(out, files)
    if output_format == "json":
        print_json(found.as_dict(language) | {"files": written})
    else:
        print_corridor(found, language)
        say_written(written, language)
    warn(found.warnings, language)


def _number(typed: str, option: str, column: str) -> float:
    """The number of an option, read as a cell of this column of the pipe table is."""
    from ...datasets.columns.definitions import NUMBER_COLUMNS

    return typed_number(typed, option, plausible=NUMBER_COLUMNS[column].plausible)
