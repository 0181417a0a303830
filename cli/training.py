"""The `dataset`, `train` and `validate` commands."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..datasets.core.text import Language, Text, translated, translated_in, verbatim
from .shared.engine import prepare_engine, resume_folder
from .shared.options import SchedulerOption, SettingsOption, SubsoilsOption, WorkersOption, chosen_settings
from .shared.outputs import Outputs
from .shared.terminal import (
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
    from ..training import Training, Validation

_COMPUTING = translated("Computing dikes")
_TRYING = translated("Trying possible subsoils")
_FITTING = translated("Fitting trees")
_COMPUTED = translated(
    "{cases} cases on {profiles} dikes written to {file}; {failed} of them failed, and count as unsafe."
)
_DROPPED = translated("Dropped: {count} × {why}")
_CHECK = translated("Check each crest, berm and toe in: {files}")
_NO_HUNT = translated("--hunt has no effect; --budget sets how many unsafe cases the trees may pass.")
_TRAINED = translated("{trees} trees written to {file}.")
_HELD_OUT = translated("On the dikes that were held out:")
_NONE_HELD = translated("No dike was held out, so these rules are untested.")
_NEAR = translated("within 50 m")
_SCORE_HEADERS = (
    translated("tree"),
    translated_in("in training", "dikes"),
    translated("unsafe"),
    translated("false FV"),
    translated("safe"),
    translated("cleared"),
    translated("mean P_f/P_eis given FV"),
    translated("worst P_f/P_eis given FV"),
)


def dataset(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The case set to write, as Parquet.")],
    profiles: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[PROFILES]...", help=".stix files, YAML profiles, or folders of them."),
    ] = None,
    calibrate: Annotated[bool, typer.Option(help="Adjust each of PROFILES until it just meets its norm.")] = True,
    reference: Annotated[
        bool, typer.Option("--reference", help="The report's 12 dikes and its grid of pipes.")
    ] = False,
    generate: Annotated[int, typer.Option(min=0, max=1_000_000, metavar="N", help="Draw this many dikes.")] = 0,
    seed: Annotated[int, typer.Option(min=0, metavar="S", help="The same seed gives the same dikes.")] = 0,
    population: Annotated[Path | None, typer.Option(metavar="FILE", help="Ranges to draw from.")] = None,
    settings: SettingsOption = None,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Compute failure analyses to train on."""
    from .. import analysis, reports, training
    from ..datasets.case_sets import case_set_bytes
    from ..training.cases.runs import remove_parts

    with refusing_bad_input(output_format, language), progress_bar(_COMPUTING, language) as progress:
        outputs = Outputs(inputs=[population, settings, *(profiles or ())])
        outputs.check([out], try_writing=True)
        parts = out.with_name(f"{out.name}.parts")
        chosen = chosen_settings(settings)
        prepare_engine(language)
        own_profiles = analysis.read_profiles(profiles or (), chosen)
        drawings: dict[Path, bytes] = {}
        if own_profiles:
            drawings = _beside(out, reports.profile_files(own_profiles, language=language, settings=chosen))
        case_set = training.compute_cases(
            own_profiles,
            calibrate=calibrate,
            reference=reference,
            generate=generate,
            seed=seed,
            population=training.read_population(population),
            settings=chosen,
            workers=workers or -1,
            scheduler=scheduler,
            parts=parts,
            progress=progress,
        )
        outputs.write({out: case_set_bytes(case_set)} | drawings)
        remove_parts(parts)
    (origin,) = case_set.origin
    dropped = origin["dropped_profiles"]
    if output_format == "json":
        print_json(origin | {"dropped": sum(dropped.values()), "file": out, "drawings": list(drawings)})
        return
    counts = {"cases": origin["cases"], "profiles": origin["profiles"], "failed": origin["failed_cases"]}
    say(_COMPUTED.format(file=out, **counts), language)
    for why, count in dropped.items():
        say(_DROPPED.format(count=count, why=why), language)
    if drawings:
        say(_CHECK.format(files=", ".join(map(str, drawings))), language)


def train(
    cases: Annotated[list[Path], typer.Argument(metavar="CASES...", help="Case sets from `dataset`.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The rule file to write.")],
    holdout: Annotated[float, typer.Option(metavar="SHARE", help="The share of dikes kept for testing.")] = 0.2,
    min_dikes: Annotated[int | None, typer.Option(min=1, metavar="N", help="Dikes that an FV leaf needs.")] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="Chooses the dikes that are held out.")] = 0,
    budget: Annotated[
        float, typer.Option(metavar="SHARE", help="The share of unsafe cases that may pass; 0.001 is 0.1%.")
    ] = 0.0009,
    hunt: Annotated[int, typer.Option(min=0, hidden=True)] = 0,
    margin: Annotated[float, typer.Option(metavar="X", help="Grow the trees as if P_f were this much higher.")] = 1.0,
    share: Annotated[float | None, typer.Option(metavar="X", help="Another ω, the pipes' share of the norm.")] = None,
    length_effect: Annotated[float | None, typer.Option(metavar="N", help="Another length effect N.")] = None,
    mix_physics: Annotated[
        bool, typer.Option("--mix-physics", help="Allow cases from different versions of the analysis.")
    ] = False,
    report: Annotated[bool, typer.Option(help="Write the validation report beside the rule file.")] = True,
    workers: WorkersOption = None,
    scheduler: Annotated[str | None, typer.Option(hidden=True)] = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Fit decision trees and write them as a rule file."""
    from .. import training
    from ..rules.storage import rules_as_yaml, with_file_name

    warn([_NO_HUNT] if hunt else [], language)
    with refusing_bad_input(output_format, language), progress_bar(_FITTING, language) as progress:
        outputs = Outputs(inputs=cases)
        outputs.check([out], try_writing=True)
        case_set = training.load_cases(*cases)
        case_set = training.with_requirement(
            case_set,
            share=case_set.settings.share if share is None else share,
            length_effect=case_set.settings.length_effect if length_effect is None else length_effect,
        )
        trained = training.train(
            case_set,
            name=out.stem,
            holdout=holdout,
            min_dikes=min_dikes,
            seed=seed,
            budget=budget,
            margin=margin,
            mix_physics=mix_physics,
            workers=workers or -1,
            progress=progress,
        )
        with_file_name(trained.rules, out.name)
        beside, baselines = _report(trained.holdout, workers, language) if report and trained.holdout else ({}, {})
        written = outputs.write({out: rules_as_yaml(trained.rules).encode()} | _beside(out, beside))
    if output_format == "json":
        content = {
            "trees": list(trained.rules.trees),
            "file": out,
            "files": written,
            "training": trained.rules.training,
        }
        scores = trained.holdout.as_dict(language) if trained.holdout else {}
        print_json(content | scores | baselines)
    else:
        _print_training(trained, out, language)
        say_written(written, language)


def validate(
    cases: Annotated[Path, typer.Argument(metavar="CASES", help="A case set that the rules were not trained on.")],
    rules: Annotated[Path | None, typer.Option(metavar="FILE", help="A rule file instead of the shipped one.")] = None,
    analyse: Annotated[bool, typer.Option("--analyse", help="Score the possible subsoils too.")] = False,
    subsoils: SubsoilsOption = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the validation report here.")] = None,
    workers: WorkersOption = None,
    output_format: FormatOption = "text",
    language: LanguageOption = "en",
) -> None:
    """Count the unsafe cases that rules pass, and the safe ones that they clear."""
    from .. import training
    from ..rules import load_rules

    written: list[Path] = []
    baselines: dict[str, Any] = {}
    with refusing_bad_input(output_format, language):
        case_set, rule_set = training.load_cases(cases), load_rules(rules)
        if analyse or subsoils:
            prepare_engine(language)
            options = {"subsoils": subsoils, "workers": workers or -1, "resume_folder": resume_folder()}
            with progress_bar(_TRYING, language) as progress:
                checked = training.validate(case_set, rules=rule_set, analyse=True, progress=progress, **options)
        else:
            checked = training.validate(case_set, rules=rule_set)
        if out:
            pages, baselines = _report(checked, workers, language)
            written = Outputs(inputs=[cases, rules]).write_into(out, pages)
    warn(checked.warnings, language)
    if output_format == "json":
        print_json(checked.as_dict(language) | baselines | {"files": written})
    else:
        _print_scores(checked, language)
        say_written(written, language)


def _beside(path: Path, files: dict[str, bytes]) -> dict[Path, bytes]:
    """The files under the stem of `path`: validation.pdf beside rules.yaml is rules.validation.pdf."""
    return {path.with_name(f"{path.stem}.{name}"): content for name, content in files.items()}


def _report(checked: "Validation", workers: int | None, language: Language) -> tuple[dict[str, bytes], dict[str, Any]]:
    """The report's files, and the scores of the methods that it sets beside the rules."""
    from ..training import baseline_verdicts, trade_curves, validation_files
    from ..training.validation.scores import score

    verdicts = baseline_verdicts(checked, workers=workers or -1)
    scores = {name: asdict(score(checked.cases, is_fv)) for name, is_fv in verdicts.items()}
    trade = trade_curves(checked, workers=workers or -1)
    curves = {name: [point._asdict() for point in points] for name, points in trade.items()}
    return validation_files(checked, verdicts, language=language, trade=trade), {"baselines": scores, "trade": curves}


def _print_training(trained: "Training", file: Path, language: Language) -> None:
    say(_TRAINED.format(trees=len(trained.rules.trees), file=file), language)
    if trained.holdout:
        say(_HELD_OUT, language)
        _print_scores(trained.holdout, language)
    else:
        say(_NONE_HELD, language)


def _print_scores(checked: "Validation", language: Language) -> None:
    from ..training.validation.scores import STEPS

    def percent(rate: float | None) -> Text | None:
        return None if rate is None else verbatim("{share}%").format(share=float(f"{100 * rate:.3g}"))

    totals = [(STEPS[name], score) for name, score in checked.steps.items()]
    totals = [*totals, (_NEAR, checked.near)] if totals else [(_NEAR, checked.near), (translated("all"), checked.total)]
    rows = [
        (
            name,
            score.profiles,
            score.unsafe_cases,
            percent(score.false_fv_rate),
            score.safe_cases,
            percent(score.cleared_rate),
            score.mean_ratio_passed,
            score.worst_ratio,
        )
        for name, score in (*checked.trees.items(), *totals)
        if score
    ]
    print_table(_SCORE_HEADERS, rows, language, right=range(1, len(_SCORE_HEADERS)))
