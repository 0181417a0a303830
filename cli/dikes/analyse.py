"""The `analyse` command."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...datasets.core.text import InputError, Language, Text, translated
from ..shared.options import (
    ColumnOption,
    DikesOption,
    IgnoreOption,
    LeakRatesOption,
    ProfilesOption,
    SettingsOption,
    WorkersOption,
    chosen_leak_rates,
    chosen_settings,
    read_tables,
)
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
    from ...analysis import PipeAnalysis

OUTPUT_NAMES = ("analysis.html", "analysis.pdf", "analysis.csv")
MAX_ASSUMPTIONS = 20

_MOST_NAMED = 3

ANALYSING = translated("Analysing dikes")
_WRITING = translated("Writing the report")
_NEEDS_OUT = translated("needs --out DIR to write to")
_CONCLUSION = translated("Pipes: {total}. FV (negligible flood risk): {fv}. VB (assess further): {vb}.")
_INDICATIVE = translated("* Indicative: from the dike columns alone, on an assumed subsoil that just meets the norm.")
_HEADERS = (translated("pipe"), translated("verdict"), "P_f", "P_eis", translated("why"))
_ASSUMPTION_HEADERS = (translated("pipes"), translated("assumption"))
_MORE_ASSUMPTIONS = translated("... and {count} more assumptions; {where} has them all.")
_EXPORTED = translated("D-Stability files in {folder}: {count}. The report says why any other pipe has none.")


def analyse(
    pipes: Annotated[Path, typer.Argument(metavar="PIPES", help="The pipe table: CSV, xlsx or Parquet.")],
    dikes: DikesOption = None,
    column: ColumnOption = None,
    ignore: IgnoreOption = None,
    profiles: ProfilesOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the report and the results here.")] = None,
    export_stix: Annotated[
        bool, typer.Option("--export-stix", help="Also write each crater as a D-Stability file, in DIR/stix.")
    ] = False,
    leak_rates: LeakRatesOption = None,
    settings: SettingsOption = None,
    workers: WorkersOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Compute each pipe's added flood probability P_f, against the allowed P_eis."""
    from ... import analysis
    from ...datasets.core.files import write_files
    from ...datasets.dikes.profile_files import profile_paths
    from ...reports.common.caveats import unused_columns_line

    written: dict[Path, bytes] = {}
    with refusing_bad_input(output_format, language):
        if export_stix and not out:
            raise InputError(_NEEDS_OUT, "--export-stix")
        inputs = [pipes, dikes, settings, leak_rates, *profile_paths(profiles or ())]
        protect_inputs([out / name for name in OUTPUT_NAMES] if out else [], inputs)
        chosen, rates = chosen_settings(settings), chosen_leak_rates(leak_rates)
        tables = read_tables(pipes, dikes, column=column, ignore=ignore)[:2]
        own = analysis.read_profiles(profiles or (), chosen)
        with progress_bar(ANALYSING, language) as progress:
            found = analysis.analyse(
                *tables, profiles=own, settings=chosen, leak_rates=rates, workers=workers or -1, progress=progress
            )
        if out:
            from ...reports import analysis_files

            with progress_bar(_WRITING, language) as progress:
                files = analysis_files(found, tables[0], language=language, progress=progress, export_stix=export_stix)
            written = {out / name: content for name, content in files.items()}
            protect_inputs(written, inputs)  # only now are the names of the .stix files known
            write_files(written)
    if output_format == "json":
        print_json(found.as_dict(language) | {"files": [str(path) for path in written]})
    else:
        _print_pipes(found.pipes, language)
        _print_assumptions(found.pipes, "analysis.csv" if out else "--format json", language)
        for line in unused_columns_line(found.unused_columns):
            say(line, language)
        if out:
            say()
            say_written([out / name for name in OUTPUT_NAMES], language)
            if export_stix:
                say(_EXPORTED.format(folder=out / "stix", count=len(written) - len(OUTPUT_NAMES)), language)
    warn(found.warnings, language)


def _print_pipes(pipes: Sequence["PipeAnalysis"], language: Language) -> None:
    cleared = sum(pipe.verdict == "FV" for pipe in pipes)
    say(_CONCLUSION.format(total=len(pipes), fv=cleared, vb=len(pipes) - cleared), language)
    say()
    rows = [
        (
            pipe.id,
            pipe.verdict + "*" * pipe.indicative,
            pipe.outcome and pipe.outcome.p_f,
            pipe.outcome and pipe.outcome.p_eis,
            Text.join(pipe.explanation, " "),
        )
        for pipe in pipes
    ]
    print_table(_HEADERS, rows, language, right=(2, 3))
    if any(pipe.indicative for pipe in pipes):
        say()
        say(_INDICATIVE, language)


def _print_assumptions(pipes: Sequence["PipeAnalysis"], where: str, language: Language) -> None:
    """Each assumption once, the most common first, with the pipes that it was made for."""
    made_for: dict[Text, list[str]] = defaultdict(list)
    for pipe in pipes:
        for assumption in pipe.assumptions if pipe.outcome else ():
            made_for[assumption].append(pipe.id)
    rows = [
        (", ".join(ids) if len(ids) <= _MOST_NAMED and all(ids) else f"{len(ids)} ×", assumption)
        for assumption, ids in sorted(made_for.items(), key=lambda pair: -len(pair[1]))
    ]
    if rows:
        say()
        print_table(_ASSUMPTION_HEADERS, rows[:MAX_ASSUMPTIONS], language)
    if len(rows) > MAX_ASSUMPTIONS:
        say(_MORE_ASSUMPTIONS.format(count=len(rows) - MAX_ASSUMPTIONS, where=where), language)
