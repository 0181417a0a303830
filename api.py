"""The main calls. Each takes a path wherever it takes a table, rules or settings."""

from collections.abc import Callable, Collection, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from . import decision
from .datasets import RateTable, Settings, read_dikes, read_leak_rates, read_settings
from .datasets.core.text import InputError, translated
from .datasets.dikes.profile import Profile
from .datasets.sources import read_together
from .decision.lines.siting import WITHIN_M, Reference, RiverSide
from .decision.second_step import dike_names
from .rules import AdviceRules, RuleSet, load_advice, load_rules

if TYPE_CHECKING:
    from .analysis import Analysis
    from .training import CaseSet, Training, Validation

File = str | PathLike[str]
Table = File | pd.DataFrame
Profiles = File | Profile | Sequence[File | Profile]
Progress = Callable[[int, int], None]

_Loaded = TypeVar("_Loaded")


def screen(
    pipes: Table,
    dikes: Table | None = None,
    *,
    dike_lines: Table | None = None,
    river_side: RiverSide | None = None,
    reference_line: Reference | None = None,
    within_m: float = WITHIN_M,
    water_pressure_bar: float | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    rules: File | RuleSet | None = None,
    leak_rates: File | RateTable | None = None,
    advice: File | AdviceRules | None = None,
    analyse: bool = False,
    budget: bool = False,
    profiles: Profiles | None = None,
    subsoils: int | None = None,
    workers: int = -1,
    progress: Progress | None = None,
) -> decision.Screening:
    """Give each pipe FV or VB, as `dijkfilter screen` does.

    Args:
        pipes: A pipe table, or any file that holds one: CSV, a workbook, Parquet, a KLIC delivery or a map layer.
        dikes: The dike table, joined on `dike`. Without it, its columns stand with the pipes or on another sheet.
        dike_lines: The dike sections on the map, if `dikes` has no lines.
        river_side: Where the river lies, looking along the dike's line. Without it, the worse side counts.
            A dike's own column goes before this, as it does for `reference_line`.
        reference_line: What the dike's line is. Without it, the line can lie anywhere in the crest.
        within_m: Pipes further than this from the dike's line are listed apart.
        water_pressure_bar: The pressure of the water pipes that have none.
        columns: Your name for some of our columns, as in `{"diameter_mm": "D_uitw"}`.
        ignore: Your columns that are not to be read, and cast no doubt. What they say then counts for nothing, even if
            it is a depth or a crossing.
        rules: A rule file instead of the shipped one.
        leak_rates: A utility's rate file from `dijkfilter replace rates`, which goes before the published rates.
        advice: Other thresholds for the advice.
        analyse: Go on from the trees to possible subsoils and own profiles, for `final_verdict` and `cleared_by`.
        budget: Sum all pipes of each trajectory against its norm, into the result's `budgets`.
        profiles: Your own dikes for those two: .stix files, YAML profiles or folders of them.
        subsoils: How many possible subsoils a pipe must pass on. The default is 16, and more for a dike with blanks.
        workers: The number of processes; -1 takes all cores.
        progress: Called with the work done and its total, for the analysis and then anew for the budget.

    Returns:
        The screening. `verdicts` has a row for each pipe, with the index of your table, or counted from 0 for a file.
        `result["id"]` gives one pipe's whole account. An id is always text: `result[7]` is the eighth pipe.

    Raises:
        InputError: A file or table cannot be used. One bad row does not raise: it is VB.

    >>> pipe = {"id": "g1", "medium": "gas", "diameter_mm": 600, "pressure_bar": 4, "position": 9}
    >>> screen(pd.DataFrame([pipe]))["g1"].reason
    'out_of_scope'
    """
    if (profiles or subsoils is not None) and not (analyse or budget):
        raise InputError(translated("needs analyse=True"), "profiles" if profiles else "subsoils")
    pipe_table, dike_table, lines = read_together(pipes, dikes, dike_lines, columns=columns, ignore=ignore)
    screening = decision.screen(
        pipe_table,
        dike_table,
        dike_lines=lines,
        siting=decision.Siting(river_side, reference_line, within_m),
        water_pressure_bar=water_pressure_bar,
        rules=_loaded(rules, RuleSet, load_rules),
        leak_rates=_loaded(leak_rates, RateTable, read_leak_rates),
        advice=_loaded(advice, AdviceRules, load_advice),
    )
    if not isinstance(pipes, pd.DataFrame):
        # Pandas joins on the index. The file's own row numbers would put each verdict beside another pipe.
        screening.verdicts = screening.verdicts.reset_index(drop=True)
    own = _own_profiles(profiles, screening.rules.settings, dike_names(screening)) if profiles else []
    if analyse:
        decision.analyse_vb(screening, profiles=own, subsoils=subsoils, workers=workers, progress=progress)
    if budget:
        decision.sum_budgets(screening, profiles=own, subsoils=subsoils, workers=workers, progress=progress)
    return screening


def corridor(
    dikes: Table,
    *,
    dike_lines: Table | None = None,
    profiles: Profiles | None = None,
    rules: File | RuleSet | None = None,
    leak_rates: File | RateTable | None = None,
    **options: Any,
) -> decision.Corridor:
    """Give the offsets at which one kind of pipe may lie along each dike section, as `dijkfilter corridor` does.

    Args:
        dikes, dike_lines, profiles, rules, leak_rates: As for `screen`.
        options: Those of `dijkfilter.decision.corridor`. It needs `medium`, `material`, `diameter_mm` and
            `pressure_bar`; `analyse=True` takes in the possible subsoils and the own profiles.

    Returns:
        The corridor. Each of its `sections` has the `allowed` offsets, as pairs of from and to.

    Raises:
        InputError: The pipe is not possible, or a file or table cannot be used.
    """
    chosen = _loaded(rules, RuleSet, load_rules) or load_rules()
    return decision.corridor(
        _dike_table(dikes),
        dike_lines=None if dike_lines is None else _dike_table(dike_lines),
        profiles=_own_profiles(profiles, chosen.settings),
        rules=chosen,
        leak_rates=_loaded(leak_rates, RateTable, read_leak_rates),
        **options,
    )


def analyse(
    pipes: Table,
    dikes: Table | None = None,
    *,
    profiles: Profiles | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Collection[str] = (),
    settings: File | Settings | None = None,
    leak_rates: File | RateTable | None = None,
    workers: int = -1,
    progress: Progress | None = None,
) -> "Analysis":
    """Compute each pipe's added flood probability against what is allowed, as `dijkfilter analyse` does.

    The first call after installing takes about half a minute longer, to compile the slope engine.

    Args:
        pipes, dikes, columns, ignore, leak_rates: As for `screen`. Each pipe needs its place as a column.
        profiles: Your own dikes: .stix files, YAML profiles or folders of them. A pipe that names none of them is
            analysed on a dike drawn up from its columns, and its result is indicative.
        settings: The assumptions to change.
        workers: The number of processes; -1 takes all cores.
        progress: Called with the number of dikes done and their total.

    Returns:
        The analysis. `verdicts` has a row for each pipe, and `result["id"]` gives one pipe's failure paths.

    Raises:
        InputError: A file or table cannot be used. A pipe that cannot be computed does not raise: it is VB.
    """
    from . import analysis

    chosen = _loaded(settings, Settings, read_settings) or Settings()
    own = _own_profiles(profiles, chosen)
    pipe_table, dike_table, _ = read_together(pipes, dikes, columns=columns, ignore=ignore)
    rates = _loaded(leak_rates, RateTable, read_leak_rates)
    return analysis.analyse(
        pipe_table, dike_table, profiles=own, settings=chosen, leak_rates=rates, workers=workers, progress=progress
    )


def train(cases: "Table | CaseSet | Sequence[File]", **options: object) -> "Training":
    """Fit decision trees to computed cases, as `dijkfilter train` does.

    Args:
        cases: One or more files from `dijkfilter dataset`, or a pipe table with `profile`, `p_f` and `p_eis`.
        options: Those of `dijkfilter.training.train`, such as `holdout` and `seed`.

    Returns:
        The `rules`, which `dijkfilter.rules.save_rules` writes, and their figures on the dikes held out.

    Raises:
        InputError: The cases cannot be used, or hold too few dikes.
    """
    from . import training

    return training.train(_case_set(cases), **options)  # pyright: ignore[reportArgumentType]


def validate(
    cases: "Table | CaseSet | Sequence[File]", rules: File | RuleSet | None = None, **options: Any
) -> "Validation":
    """Screen computed cases and hold each verdict against its analysis, as `dijkfilter validate` does.

    Args:
        cases: As for `train`. The figures mean something only for dikes that the rules were not trained on.
        rules: A rule file instead of the shipped one.
        options: Those of `dijkfilter.training.validate`. `analyse=True` scores the possible subsoils too.

    Returns:
        The validation. `total` has the share of unsafe cases given FV, and of safe cases cleared.

    Raises:
        InputError: A file cannot be used, or no case lies within the method's scope.
    """
    from . import training

    return training.validate(_case_set(cases), rules=_loaded(rules, RuleSet, load_rules), **options)


def _own_profiles(profiles: Profiles | None, settings: Settings, needed: set[str] | None = None) -> list[Profile]:
    given = [profiles] if isinstance(profiles, str | PathLike | Profile) else profiles or ()
    own = [one for one in given if isinstance(one, Profile)]
    if paths := [Path(one) for one in given if not isinstance(one, Profile)]:
        from .analysis import read_profiles  # loads the slope engine

        own += read_profiles(paths, settings, needed=needed)
    return own


def _dike_table(dikes: Table) -> pd.DataFrame:
    return dikes if isinstance(dikes, pd.DataFrame) else read_dikes(Path(dikes))


def _loaded(given: File | _Loaded | None, kind: type[_Loaded], load: Callable[[Path], _Loaded]) -> _Loaded | None:
    if isinstance(given, str | PathLike):
        return load(Path(given))
    if given is not None and not isinstance(given, kind):
        raise TypeError(f"give a path or a {kind.__name__}, not a {type(given).__name__}")
    return given


def _case_set(cases: "Table | CaseSet | Sequence[File]") -> "CaseSet":
    from .datasets.case_sets import CaseSet, case_set_of, load_cases

    if isinstance(cases, CaseSet):
        return cases
    if isinstance(cases, pd.DataFrame):
        return case_set_of(cases)
    return load_cases(*map(Path, [cases] if isinstance(cases, str | PathLike) else cases))
