"""The steps after the trees: a dike's own profiles where there are any, and else its possible subsoils."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..analysis.findings import Analysis, PipeAnalysis
from ..analysis.profiles.table_dikes import undrawable
from ..analysis.subsoil_accounts import SubsoilResult, accounts_of
from ..datasets.core.notes import REFUSALS, Notes
from ..datasets.core.records import Mask
from ..datasets.core.settings import Settings
from ..datasets.core.text import Text, translated
from ..datasets.dikes.profile import Profile
from ..datasets.pipes.scope import trajectories_of
from .follow_up.conditions import own_profile_conditions, subsoil_conditions
from .follow_up.findings import SecondStep, ratio_of
from .follow_up.on_own_profiles import analyse_points, analysis_warnings, on_own_profile, profile_warnings
from .follow_up.on_subsoils import Effort, Tried, as_analysis, not_analysed, try_points, worst_point
from .follow_up.points import Points, points_of
from .follow_up.progress import Progress, in_stages
from .results import Screening

_ACCOUNT_SHARE = 0.2  # of the time that the possible subsoils take


_STRETCH_ROW = translated(
    "This row is a stretch from an earlier screening, and gives only one of its offsets. Analyse its line instead."
)


class _Account(NamedTuple):
    """What a step found at one point of a row."""

    point: int
    passes: bool
    analysis: PipeAnalysis
    subsoils: SubsoilResult | None = None


class _Steps(NamedTuple):
    """Which step can take each point. `refusals` has those that would have suited one, but for what it says."""

    is_own: Mask
    for_own: Mask
    for_subsoils: Mask
    refusals: Notes

    @staticmethod
    def of(points: Points, profiles: Sequence[Profile], needs_subsoils: Mask) -> "_Steps":
        is_own = on_own_profile(points, profiles)
        for_own, for_subsoils = is_own & points.suit_own_profile, ~is_own & points.suit_subsoils & needs_subsoils
        refusals = undrawable(points.table, for_subsoils)
        refusals.add("missing_input", (for_own | for_subsoils) & points.stand_for_stretch, _STRETCH_ROW)
        is_refused = refusals.rows(*REFUSALS)
        return _Steps(is_own, for_own & ~is_refused, for_subsoils & ~is_refused, refusals)


def second_step(
    screening: Screening, profiles: Sequence[Profile], effort: Effort, progress: Progress | None, *, explain: bool
) -> SecondStep:
    """The work of `analyse_vb`. It leaves the screening as it is."""
    settings = screening.rules.settings
    points = points_of(screening.judged, screening.layout, screening.basis, ~screening.is_fv | bool(profiles))
    by_tree = points.judged.is_fv | screening.is_fv[points.owner]
    steps = _Steps.of(points, profiles, ~by_tree)
    own_dikes, other_dikes = _dike_count(points, steps.for_own), _dike_count(points, steps.for_subsoils)
    work = own_dikes, other_dikes, other_dikes * _ACCOUNT_SHARE if explain else 0
    of_own, of_subsoils, of_accounts = in_stages(progress, work)

    taken, on_own = analyse_points(points, steps.for_own, profiles, settings, effort.workers, of_own)
    trials = try_points(points, steps.for_subsoils, settings, effort, of_subsoils)
    passes = np.where(steps.is_own, steps.for_own, by_tree)
    passes[taken] = [found.clears for found in on_own.pipes]
    for tried in trials:
        passes[tried.points] = tried.trial.passes
    cleared_by = _cleared_by(screening.is_fv, points, passes, steps)

    accounts = [_Account(point, found.clears, found) for point, found in zip(taken, on_own.pipes, strict=True)]
    conditions = _conditions(points, steps, accounts, cleared_by)
    if explain:
        accounts += _subsoil_accounts(points, trials, settings, effort.workers, of_accounts)
        accounts += _refused_accounts(points, steps.refusals)
    shown, ids = _worst_of_each_row(points, accounts), screening.table.values["id"]
    analyses = (
        replace(account.analysis, id=ids[row], screened_as="FV" if cleared_by[row] else "VB")
        for row, account in shown.items()
    )
    warnings = [*profile_warnings(screening.table, profiles, steps.is_own), *analysis_warnings(on_own)]
    return SecondStep(
        Analysis(tuple(analyses), settings, tuple(dict.fromkeys(warnings))),
        points.as_pipe_table(np.array([account.point for account in shown.values()], np.intp)),
        {row: place for place, row in enumerate(shown)},
        cleared_by=cleared_by,
        subsoils={row: account.subsoils for row, account in shown.items() if account.subsoils},
        conditions=conditions,
        own_rows=frozenset(points.owner[steps.is_own & points.suit_own_profile].tolist()),
        subsoil_count=effort.subsoils,
    )


def added_probabilities(
    screening: Screening, profiles: Sequence[Profile], effort: Effort, progress: Progress | None
) -> pd.DataFrame:
    """The rows as `budgets_of` takes them. Each has P_f at its worst point, unless one could not be computed."""
    settings, values = screening.rules.settings, screening.table.values
    points = points_of(screening.judged, screening.layout, screening.basis, np.ones(len(screening), bool))
    steps = _Steps.of(points, profiles, ~np.isnan(points.table.values["norm_years"]))
    work = _dike_count(points, steps.for_own), _dike_count(points, steps.for_subsoils)
    of_own, of_subsoils = in_stages(progress, work)
    norm_years, full_names = values["norm_years"].copy(), values["dike"].copy()

    at_points = np.where(steps.for_own, 0.0, np.inf)
    taken, on_own = analyse_points(points, steps.for_own, profiles, settings, effort.workers, of_own)
    for point, row, found in zip(taken, points.owner[taken], on_own.pipes, strict=True):
        at_points[point] = found.outcome.p_f if found.outcome else np.inf
        if found.dike:  # which may know more of its trajectory than the row does
            norm_years[row] = np.fmax(norm_years[row], found.dike.profile.norm.norm_years)
            full_names[row] = found.dike.profile.dike_section or full_names[row]
    for tried in try_points(points, steps.for_subsoils, settings, effort, of_subsoils, stop_at_failure=False):
        at_points[tried.points] = np.mean(tried.trial.p_f) if tried.trial.is_complete else np.inf

    p_f = np.full(len(screening), -np.inf)
    np.maximum.at(p_f, points.owner, at_points)
    pipes = pd.DataFrame({name: values[name] for name in ("id", "dike", "length_m")})
    trajectory = trajectories_of(values | {"dike": full_names})
    return pipes.assign(trajectory=trajectory, norm_years=norm_years, p_f=np.where(np.isfinite(p_f), p_f, np.nan))


def _dike_count(points: Points, chosen: Mask) -> int:
    return len(set(points.table.values["dike"][chosen]))


def _cleared_by(by_tree: Mask, points: Points, passes: Mask, steps: _Steps) -> NDArray[np.object_]:
    """The last step that each row needed, if all its points pass; None otherwise."""

    def any_point(chosen: Mask) -> Mask:
        return np.isin(np.arange(len(by_tree)), points.owner[chosen])

    cleared_by = np.full(len(by_tree), None, object)
    cleared_by[by_tree] = "tree"
    cleared_by[any_point(steps.for_subsoils)] = "subsoils"
    cleared_by[any_point(steps.is_own)] = "own_profile"
    cleared_by[any_point(~passes)] = None
    return cleared_by


def _conditions(
    points: Points, steps: _Steps, on_own: Sequence[_Account], cleared_by: NDArray[np.object_]
) -> dict[int, tuple[Text, ...]]:
    """For each row that a later step clears, the conditions of all its points."""
    of_table, of_subsoils = points.table.notes, subsoil_conditions(points.table)
    assumed = {account.point: account.analysis.assumptions for account in on_own}
    is_later = (cleared_by == "subsoils") | (cleared_by == "own_profile")
    found: dict[int, list[Text]] = defaultdict(list)
    for point in np.flatnonzero(is_later[points.owner]).tolist():
        texts = (of_subsoils if steps.for_subsoils[point] else of_table).texts(point, "condition")
        if steps.is_own[point]:
            texts = own_profile_conditions(texts, assumed.get(point, ()))
        found[int(points.owner[point])] += texts
    # The points of a stretch do not have all of its row's columns.
    for row, texts in found.items():
        texts += own_profile_conditions(points.rows.notes.texts(row, "condition"), ())
    return {row: tuple(dict.fromkeys(texts)) for row, texts in found.items()}


def _subsoil_accounts(
    points: Points, trials: Sequence[Tried], settings: Settings, workers: int, progress: Progress
) -> list[_Account]:
    results = accounts_of([(one.pipe, one.trial) for one in trials], settings, workers=workers, progress=progress)
    accounts = []
    for tried, result in zip(trials, results, strict=True):
        point = worst_point(points, tried, result)
        accounts.append(_Account(point, tried.trial.passes, as_analysis(points, point, result), result))
    return accounts


def _refused_accounts(points: Points, refusals: Notes) -> list[_Account]:
    refused = np.flatnonzero(refusals.rows(*REFUSALS))
    _, first_of_row = np.unique(points.owner[refused], return_index=True)
    return [_Account(point, False, not_analysed(points, point, refusals)) for point in refused[first_of_row]]


def _worst_of_each_row(points: Points, accounts: Sequence[_Account]) -> dict[int, _Account]:
    """The account to show for each row: one that fails goes before one that passes, and then the highest P_f."""
    by_row: dict[int, list[_Account]] = defaultdict(list)
    for account in accounts:
        by_row[int(points.owner[account.point])].append(account)
    return {
        row: max(by_row[row], key=lambda account: (not account.passes, ratio_of(account.analysis)))
        for row in sorted(by_row)
    }
