"""The `analyse` command."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...datasets.core.text import InputError, Language, Text, translated
from ..shared.engine import prepare_engine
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
from ..shared.outputs import Outputs, paths_in
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    print_json,
    print_table,
    progress_bar,
    refusing_bad_input,
    say,
    say_written,
    warn,
)

if TYPE_CHECKING:
    from ...analysis import PipeAnalysis

OUTPUT_NAMES = ("analysis.html", "analysis.pdf", "analysis.csv")
MAX_ASSUMPTIONS = 20

_MOST_NAMED = 3  # an assumption that was made for more pipes gives their number instead

ANALYSING = translated("Analysing dikes")
_WRITING = translated("Writing the report")
_NEEDS_OUT = translated("needs --out DIR to write to")
_CONCLUSION = translated("Pipes: {total}. FV (negligible flood risk): {fv}. VB (assess further): {vb}.")
_INDICATIVE = translated(
    "* Indicative: from the dike columns alone, on one assumed subsoil that just meets the norm. That gives no FV, "
    "even where P_f is under P_eis; `dijkfilter screen --analyse` can."
)
_HELD_BACK = translated("! Not cleared: the pipe adds little, but the dike itself falls short where it lies.")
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
    from ...datasets.tables.typed import texts_of
    from ...reports.analysis.earlier_files import earlier_files_warning
    from ...reports.common.caveats import unused_columns_line

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        if export_stix and not out:
            raise InputError(_NEEDS_OUT, "--export-stix")
        outputs = Outputs(inputs=[pipes, dikes, settings, leak_rates, *(profiles or ())])
        outputs.check(paths_in(out, OUTPUT_NAMES))
        used_settings = chosen_settings(settings)
        rates = chosen_leak_rates(leak_rates)
        pipe_table, dike_table, _ = read_tables(pipes, dikes, column=column, ignore=ignore)
        prepare_engine(language)
        named = {*texts_of(pipe_table, "dike"), *texts_of(pipe_table, "profile")}
        named.update(() if dike_table is None else texts_of(dike_table, "profile"))
        own_profiles = analysis.read_profiles(profiles or (), used_settings, needed=named)
        with progress_bar(ANALYSING, language) as progress:
            found = analysis.analyse(
                pipe_table,
                dike_table,
                profiles=own_profiles,
                settings=used_settings,
                leak_rates=rates,
                workers=workers or -1,
                progress=progress,
            )
        if out:
            from ...reports import analysis_files

            with progress_bar(_WRITING, language) as progress:
                files = analysis_files(found, pipe_table, language=language, progress=progress, export_stix=export_stix)
            written = outputs.write_into(out, files)
    if output_format == "json":
        print_json(found.as_dict(language) | {"files": written})
    else:
        _print_pipes(found.pipes, language)
        _print_assumptions(found.pipes, "analysis.csv" if out else "--format json", language)
        for line in unused_columns_line(found.unused_columns):
            say(line, language)
        if out:
            say()
            say_written(paths_in(out, OUTPUT_NAMES), language)
            if export_stix:
                say(_EXPORTED.format(folder=out / "stix", count=len(written) - len(OUTPUT_NAMES)), language)
    warn([*found.warnings, *earlier_files_warning(out, written)], language)


def _print_pipes(pipes: Sequence["PipeAnalysis"], language: Language) -> None:
    cleared = sum(pipe.final_verdict == "FV" for pipe in pipes)
    say(_CONCLUSION.format(total=len(pipes), fv=cleared, vb=len(pipes) - cleared), language)
    say()
    rows = [
        (
            pipe.id,
            pipe.final_verdict + ("*" if pipe.indicative else "!" if pipe.is_held_back else ""),
            pipe.outcome.p_f if pipe.outcome else None,
            pipe.outcome.p_eis if pipe.outcome else None,
            Text.join(pipe.explanation, " "),
        )
        for pipe in pipes
    ]
    print_table(_HEADERS, rows, language, right=(2, 3))
    if any(pipe.indicative for pipe in pipes):
        say()
        say(_INDICATIVE, language)
    if any(pipe.is_held_back for pipe in pipes):
        say()
        say(_HELD_BACK, language)


def _print_assumptions(pipes: Sequence["PipeAnalysis"], where: str, language: Language) -> None:
    """Each assumption once, the most common first, with the pipes that it was made for."""
    made_for: dict[Text, list[str]] = defaultdict(list)
    for pipe in pipes:
        if pipe.outcome:
            for assumption in (*pipe.basis, *pipe.assumptions):
                made_for[assumption].append(pipe.id)
    by_count = sorted(made_for, key=lambda assumption: len(made_for[assumption]), reverse=True)
    rows = [(_named_or_counted(made_for[assumption]), assumption) for assumption in by_count]
    if rows:
        say()
        print_table(_ASSUMPTION_HEADERS, rows[:MAX_ASSUMPTIONS], language)
    if len(rows) > MAX_ASSUMPTIONS:
        say(_MORE_ASSUMPTIONS.format(count=len(rows) - MAX_ASSUMPTIONS, where=where), language)


def _named_or_counted(ids: Sequence[str]) -> str:
    return ", ".join(ids) if len(ids) <= _MOST_NAMED and all(ids) else f"{len(ids)} ×"
