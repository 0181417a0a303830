"""The `screen` and `demo` commands."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ...datasets.core.text import InputError, first_few, translated
from ..dikes.analyse import ANALYSING
from ..dikes.analyse import OUTPUT_NAMES as ANALYSIS_NAMES
from ..shared.engine import prepare_engine, resume_folder
from ..shared.options import (
    ColumnOption,
    DikesOption,
    IgnoreOption,
    LeakRatesOption,
    PipesArgument,
    ProfilesOption,
    SubsoilsOption,
    WorkersOption,
    chosen_leak_rates,
    read_tables,
)
from ..shared.outputs import Outputs, existing, paths_in
from ..shared.terminal import (
    FormatOption,
    LanguageOption,
    progress_bar,
    refusing_bad_input,
    warn,
)

if TYPE_CHECKING:
    from ...decision import Screening

EXAMPLE = Path(__file__).parents[2] / "datasets" / "example"
OUTPUT_NAMES = ("report.html", "report.pdf", "verdicts.csv", "verdicts.xlsx", "verdicts.gpkg")
MEMO_NAMES = ("memo.html", "memo.pdf")

# The `WITHIN_M` of `decision`, which cannot be imported for --help without loading pandas. A test holds them equal.
DEFAULT_WITHIN_M = 150

_WRITING = translated("Writing the reports")
_SUMMING = translated("Summing the budget")
_NO_SUCH_PIPE = translated("{count} pipes are named '{name}'; give one of: {names}")
_MADE_UP = translated(
    "The dike sections of this example are real (trajectory 38-1, along the Waal); the pipes and the map are made up."
)
_CHANGED = translated(
    "differs from the example and is left as it is. Screen it with `dijkfilter screen`, or choose another --out"
)


def screen(
    pipes: PipesArgument,
    dikes: DikesOption = None,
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
        float, typer.Option(min=10, max=900, metavar="M", help="Pipes further from the line are listed apart.")
    ] = DEFAULT_WITHIN_M,
    water_pressure: Annotated[
        float | None, typer.Option(metavar="BAR", help="For water pipes that have none. [default for KLIC: 6]")
    ] = None,
    column: ColumnOption = None,
    ignore: IgnoreOption = None,
    rules: Annotated[Path | None, typer.Option(metavar="FILE", help="A rule file instead of the shipped one.")] = None,
    leak_rates: LeakRatesOption = None,
    advice: Annotated[Path | None, typer.Option(metavar="FILE", help="Other thresholds for the advice.")] = None,
    analyse: Annotated[bool, typer.Option("--analyse", help="Go on to possible subsoils and own profiles.")] = False,
    budget: Annotated[bool, typer.Option("--budget", help="Sum all pipes against each trajectory's norm.")] = False,
    subsoils: SubsoilsOption = None,
    profiles: ProfilesOption = None,
    workers: WorkersOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the reports and verdicts here.")] = None,
    cards: Annotated[bool, typer.Option("--cards", help="Give the PDF an annex with a card for each pipe.")] = False,
    memo: Annotated[str | None, typer.Option(metavar="ID", help="Also write a memo on this one pipe.")] = None,
    project: Annotated[str, typer.Option(metavar="TEXT", help="For the head of the report.")] = "",
    author: Annotated[str, typer.Option(metavar="TEXT", help="For the head of the report.")] = "",
    date: Annotated[str, typer.Option(metavar="TEXT", help="For the head of the report. [default: today]")] = "",
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Give each pipe FV or VB, with the reason."""
    from ... import decision
    from ...rules import load_advice, load_rules

    written: list[Path] = []
    with refusing_bad_input(output_format, language):
        if (profiles or subsoils) and not (analyse or budget):
            raise InputError(translated("needs --analyse"), "--profiles" if profiles else "--subsoils")
        if (memo is not None or cards) and not out:
            raise InputError(translated("needs --out"), "--cards" if cards else "--memo")
        outputs = Outputs(inputs=[pipes, dikes, dike_lines, rules, leak_rates, advice, *(profiles or ())])
        names = (*OUTPUT_NAMES, *(ANALYSIS_NAMES if analyse else ()), *(() if memo is None else MEMO_NAMES))
        outputs.check(paths_in(out, names), try_writing=analyse or budget)
        pipe_table, dike_table, lines = read_tables(pipes, dikes, dike_lines, column=column, ignore=ignore)
        screening = decision.screen(
            pipe_table,
            dike_table,
            rules=load_rules(rules),
            dike_lines=lines,
            siting=decision.Siting(river_side, reference_line, within),
            water_pressure_bar=water_pressure,
            leak_rates=chosen_leak_rates(leak_rates),
            advice=load_advice(advice),
        )
        if memo is not None:
            _check_is_one_pipe(screening, memo)
        own_profiles = []
        if analyse or budget:
            from ...analysis import read_profiles
            from ...decision.second_step import dike_names

            prepare_engine(language)
            own_profiles = read_profiles(profiles or (), screening.rules.settings, needed=dike_names(screening))
        options: dict[str, Any] = {"profiles": own_profiles, "subsoils": subsoils, "workers": workers or -1}
        if analyse:
            with progress_bar(ANALYSING, language) as progress:
                decision.analyse_vb(screening, progress=progress, resume_folder=resume_folder(), **options)
        if budget:
            with progress_bar(_SUMMING, language) as progress:
                decision.sum_budgets(screening, progress=progress, resume_folder=resume_folder(), **options)
        if out:
            from ...reports import Cover, memo_files, screening_files
            from ...reports.analysis.earlier_files import earlier_files_warning

            with progress_bar(_WRITING, language) as progress:
                others = (dikes, dike_lines, leak_rates, advice, *(profiles or ()))
                cover = Cover(project, author, date, tuple(path.resolve().name for path in others if path))
                files = screening_files(screening, language=language, cover=cover, progress=progress, cards=cards)
                if memo is not None:
                    files |= memo_files(screening, memo, language=language, cover=cover, profiles=own_profiles)
            written = outputs.write_into(out, files)
            warn(earlier_files_warning(out, written), language)
    from .printing import print_screening

    print_screening(screening, written, output_format, language)


def _check_is_one_pipe(screening: "Screening", name: str) -> None:
    """Raise `InputError`, before any long work, unless exactly one pipe has this name."""
    names = screening.by_pipe()["pipe"].tolist()
    if names.count(name) != 1:
        raise InputError(_NO_SUCH_PIPE.format(name=name, count=names.count(name), names=first_few(names)), "--memo")


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the example and its reports go.")] = Path("demo"),
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Copy the example and a blank workbook to a folder, screen the example and write the reports."""
    from ...reports import screening_files
    from ...reports.analysis.earlier_files import earlier_files_warning
    from ...reports.screening.blank_workbook import blank_workbook

    with refusing_bad_input(output_format, language):
        files = _example_files(out)
        if not existing(out / "blank.xlsx"):  # the user may have filled it in
            files[out / "blank.xlsx"] = blank_workbook(language)
        screening = _screen_example(out)
        with progress_bar(_WRITING, language) as progress:
            reports = screening_files(screening, language=language, progress=progress)
        files |= {out / name: content for name, content in reports.items()}
        written = Outputs().write(files)
        warn(earlier_files_warning(out, written), language)
    from .printing import print_screening

    print_screening(screening, written, output_format, language, note=_MADE_UP)


def _screen_example(folder: Path) -> "Screening":
    """The screening of the example. Its reports name the copies in `folder` as their input."""
    from ... import decision

    names = ("pipe_lines.geojson", "dikes.csv", "dike_lines.geojson")
    tables = read_tables(*(EXAMPLE / name for name in names))
    for name, table in zip(names, tables, strict=True):
        if table is not None:
            table.attrs["source"] = str(folder / name)
    pipes, dikes, lines = tables
    return decision.screen(pipes, dikes, dike_lines=lines)


def _example_files(folder: Path) -> dict[Path, bytes]:
    """The example's files that the folder can take without losing anything of the user's."""
    from ...datasets.core.files import read_bytes

    originals = {folder / source.name: read_bytes(source) for source in sorted(EXAMPLE.iterdir()) if source.is_file()}
    files = {}
    for path, content in originals.items():
        present = existing(path)
        if present is None or read_bytes(present).splitlines() == content.splitlines():
            files[path] = content
        elif path.suffix != ".md":  # another README is the folder's own, and just stays
            raise InputError(_CHANGED, path)
    return files
