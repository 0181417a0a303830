"""From a filled-in form to its result, or to the work that a job must do for it.

Each form's function takes what was `typed`, by field, and the `uploads`, by role. It raises `InputError` if one of
those cannot be used.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ... import decision
from ...datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.text import InputError, Language, translated
from ...datasets.values.quantities import parse_quantity
from ...rules import RuleSet
from ..shared.numbers import typed_number
from ..uploads.profiles import Upload, held
from ..uploads.tables import Uploads, read_dike_uploads
from .engine import engine_options
from .forms import FIELDS, TICKED, lines_of
from .intake import Intake, Interview, take_in
from .jobs import Job, Work
from .outcomes import corridor_result, files_result, pipe_result
from .plain_words import in_plain_words, with_column_code
from .store import Result

_PLAUSIBLE_WATER_BAR = (0.01, 99)
_NO_PRESSURE = translated("'{cell}' is not a pressure in bar")
_NO_CHOICE = translated("'{cell}' is not in the list")
_NEEDED = translated("must be filled in")

_SCREENING = translated("Asking the decision trees")
_ON_SUBSOILS = translated("Trying the pipes on possible subsoils")
_ON_BOTH = translated("Trying the pipes on own profiles and possible subsoils")
_SUMMING = translated("Summing the budget")
_SEARCHING = translated("Finding the corridor")
_IN_ROUNDS = translated("Finding the corridor, in several rounds")
_WRITING = translated("Writing the reports")


def screen_pipe(typed: Mapping[str, str], uploads: Uploads, rules: RuleSet, language: Language) -> Result | Work:
    """One pipe. It needs a job only if it goes on to possible subsoils."""
    analyse = _is_ticked("analyse", typed)
    cells = {name: cell for name, cell in typed.items() if name in COLUMN_LABELS}
    screening = decision.screen(pd.DataFrame([cells], index=[1]), rules=rules)
    by_trees = pipe_result(screening, typed, language)
    if not analyse or screening.is_fv[0] or by_trees.messages:
        return by_trees

    def work(job: Job) -> Result:
        with engine_options(job, (), rules.settings) as options:
            decision.analyse_vb(screening, progress=job.step(_ON_SUBSOILS), **options)
        return pipe_result(screening, typed, language)

    return work


def screen_files(typed: Mapping[str, str], uploads: Uploads, rules: RuleSet, language: Language) -> Result | Work:
    """Files of pipes. Also where they give no verdict, the result says what each file was taken for."""
    interview = Interview()
    try:
        intake = take_in(typed, uploads, rules.settings, interview)
        if intake is None:
            return Result(typed, "", {}, interview=interview)
        return _screen_intake(intake, interview, typed, rules, language)
    except InputError as error:
        return Result(typed, "", {}, messages=[in_plain_words(error.text)], interview=interview)


def _screen_intake(
    intake: Intake, interview: Interview, typed: Mapping[str, str], rules: RuleSet, language: Language
) -> Result | Work:
    """The files need a job for the analysis and for the budget."""
    pipes, dikes, lines, profiles = intake.pipes, intake.dikes, intake.lines, intake.profiles
    analyse = _is_ticked("analyse", typed) or any(one.role == "profiles" for one in interview.files)
    budget = _is_ticked("budget", typed)
    _check_analysed(profiles, analyse)
    given = {**typed, **intake.answers}
    siting = decision.Siting(_chosen("river_side", given), _chosen("reference_line", given))
    water_bar = parse_quantity(given["water_pressure"], "bar", plausible=_PLAUSIBLE_WATER_BAR)
    if given["water_pressure"] and water_bar is None:
        raise InputError(_NO_PRESSURE.format(cell=given["water_pressure"]), "--water-pressure")

    def by_trees() -> decision.Screening:
        return decision.screen(pipes, dikes, rules=rules, dike_lines=lines, siting=siting, water_pressure_bar=water_bar)

    def work(job: Job) -> Result:
        job.step(_SCREENING)
        screening = by_trees()
        with engine_options(job, profiles, rules.settings) as options:
            if analyse:
                decision.analyse_vb(screening, progress=job.step(_ON_BOTH if profiles else _ON_SUBSOILS), **options)
            if budget:
                decision.sum_budgets(screening, progress=job.step(_SUMMING), **options)
            return replace(files_result(screening, typed, language, job.step(_WRITING)), interview=interview)

    return work if analyse or budget else replace(files_result(by_trees(), typed, language), interview=interview)


def find_corridor(typed: Mapping[str, str], uploads: Uploads, rules: RuleSet, language: Language) -> Work:
    """Where a kind of pipe may lie. That always needs a job."""
    analyse = _is_ticked("analyse", typed)
    for name in ("medium", "diameter_mm", "pressure_bar"):
        if not typed[name]:
            raise InputError(_NEEDED, name)
    asked: dict[str, Any] = {"rules": rules}
    asked |= {name: _chosen(name, typed) for name in ("medium", "material", "river_side", "reference_line")}
    for name in ("diameter_mm", "pressure_bar", "depth_m", "year_laid"):
        if typed[name]:
            asked[name] = typed_number(typed[name], name, plausible=NUMBER_COLUMNS[name].plausible)
    if typed["within_m"]:
        asked["within_m"] = typed_number(typed["within_m"], "within_m")
    profiles = held(uploads["profiles"])
    _check_analysed(profiles, analyse)
    column = [with_column_code(pair) for pair in lines_of(typed["column"])]
    dikes, asked["dike_lines"] = read_dike_uploads(uploads, column, lines_of(typed["ignore_column"]))

    def work(job: Job) -> Result:
        if analyse:
            with engine_options(job, profiles, rules.settings) as options:
                found = decision.corridor(dikes, analyse=True, progress=job.step(_IN_ROUNDS), **asked, **options)
        else:
            found = decision.corridor(dikes, progress=job.step(_SEARCHING), **asked)
        job.step(_WRITING)
        return corridor_result(found, typed, language)

    return work


ANSWERS = {"pipe": screen_pipe, "files": screen_files, "corridor": find_corridor}


def _check_analysed(profiles: list[Upload], analyse: bool) -> None:
    """Own profiles can overrule an FV, so they are never taken without the analysis."""
    if profiles and not analyse:
        raise InputError(translated("needs --analyse"), "--profiles")


def _is_ticked(name: str, typed: Mapping[str, str]) -> bool:
    if typed[name] not in ("", TICKED):
        raise InputError(_NO_CHOICE.format(cell=typed[name]), FIELDS[name].label)
    return typed[name] == TICKED


def _chosen(name: str, typed: Mapping[str, str]) -> Any:
    """The choice in the field of this name; None if it is blank."""
    if typed[name] and typed[name] not in FIELDS[name].choices:
        raise InputError(_NO_CHOICE.format(cell=typed[name]), FIELDS[name].label)
    return typed[name] or None
