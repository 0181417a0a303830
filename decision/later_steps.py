"""The steps after the trees: a dike's own profiles where there are any, and else its possible subsoils."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..analysis.findings import Analysis, PipeAnalysis
from ..analysis.profiles.table_dikes import undrawable
from ..analysis.subsoil_accounts import SubsoilResult, accounts_of
from ..datasets.core.notes import REFUSALS
from ..datasets.core.records import Floats, Mask
from ..datasets.core.settings import Settings
from ..datasets.dikes.profile import Profile
from .follow_up.on_own_profiles import analyse_points, on_own_profile, profile_warnings
from .follow_up.on_subsoils import Effort, Tried, as_analysis, not_analysed, try_points
from .follow_up.points import Points, points_of
from .follow_up.progress import Progress, in_stages
from .pipe_result import SecondStep, ratio_of
from .results import Screening

_ACCOUNT_SHARE = 0.2  # of the time that the possible subsoils take


class _Account(NamedTuple):
    """What a step found at one point of a row."""

    point: int
    passes: bool
    analysis: PipeAnalysis
    subsoils: SubsoilResult | None = None


def second_step(
    screening: Screening, profiles: Sequence[Profile], effort: Effort, progress: Progress | None, *, explain: bool
) -> SecondStep:
    """The work of `analyse_vb`. It leaves the screening as it is."""
    settings = screening.rules.settings
    points = points_of(screening.judged, screening.layout, screening.basis, ~screening.is_fv | bool(profiles))
    is_own = on_own_profile(points, profiles)
    for_own = is_own & points.suit_own_profile
    for_subsoils = ~is_own & ~points.judged.is_fv & ~screening.is_fv[points.owner] & points.suit_subsoils
    own_dikes, other_dikes = _dike_count(points, for_own), _dike_count(points, for_subsoils)
    work = own_dikes, other_dikes, other_dikes * _ACCOUNT_SHARE if explain else 0
    of_own, of_subsoils, of_accounts = in_stages(progress, work)

    taken, on_own = analyse_points(points, for_own, profiles, settings, effort.workers, of_own)
    trials = try_points(points, for_subsoils, settings, effort, of_subsoils)

    passes = np.where(is_own, for_own, points.judged.is_fv | screening.is_fv[points.owner])
    passes[taken] = [found.clears for found in on_own.pipes]
    for tried in trials:
        passes[tried.points] = tried.trial.passes
    accounts = [_Account(point, found.clears, found) for point, found in zip(taken, on_own.pipes, strict=True)]
    if explain:
        accounts += _subsoil_accounts(points, for_subsoils, trials, settings, effort.workers, of_accounts)
    shown = _worst_of_each_row(points, accounts)
    analyses = (replace(account.analysis, id=screening.table.values["id"][row]) for row, account in shown.items())
    warnings = [*profile_warnings(screening.table, profiles, is_own), *on_own.warnings]
    return SecondStep(
        Analysis(tuple(analyses), settings, tuple(dict.fromkeys(warnings))),
        points.as_pipe_table(np.array([account.point for account in shown.values()], np.intp)),
        {row: place for place, row in enumerate(shown)},
        cleared_by=_cleared_by(screening.is_fv, points, passes, is_own, for_subsoils),
        subsoils={row: account.subsoils for row, account in shown.items() if account.subsoils},
        own_rows=frozenset(points.owner[for_own].tolist()),
        subsoil_count=effort.subsoils,
    )


def added_probabilities(
    screening: Screening, profiles: Sequence[Profile], effort: Effort, progress: Progress | None
) -> tuple[Floats, Floats]:
    """Each row's P_f at its worst point, and its norm in years. P_f is NaN unless every point could be computed."""
    settings = screening.rules.settings
    points = points_of(screening.judged, screening.layout, screening.basis, np.ones(len(screening), bool))
    is_own = on_own_profile(points, profiles)
    for_own = is_own & points.suit_own_profile
    for_subsoils = ~is_own & points.suit_subsoils & ~np.isnan(points.table.values["norm_years"])
    of_own, of_subsoils = in_stages(progress, [_dike_count(points, for_own), _dike_count(points, for_subsoils)])
    norm_years = screening.table.values["norm_years"].copy()

    at_points = np.where(for_own, 0.0, np.inf)
    taken, on_own = analyse_points(points, for_own, profiles, settings, effort.workers, of_own)
    for point, row, found in zip(taken, points.owner[taken], on_own.pipes, strict=True):
        at_points[point] = found.outcome.p_f if found.outcome else np.inf
        if found.dike:
            norm_years[row] = np.fmax(norm_years[row], found.dike.profile.norm.norm_years)
    for tried in try_points(points, for_subsoils, settings, effort, of_subsoils, stop_at_failure=False):
        at_points[tried.points] = np.mean(tried.trial.p_f) if tried.trial.is_complete else np.inf

    p_f = np.full(len(screening), -np.inf)
    np.maximum.at(p_f, points.owner, at_points)
    return np.where(np.isfinite(p_f), p_f, np.nan), norm_years


def _dike_count(points: Points, chosen: Mask) -> int:
    return len(set(points.table.values["dike"][chosen]))


def _cleared_by(by_tree: Mask, points: Points, passes: Mask, is_own: Mask, on_subsoils: Mask) -> NDArray[np.object_]:
    """The last step that each row needed, if all its points pass; None otherwise."""

    def any_point(chosen: Mask) -> Mask:
        return np.isin(np.arange(len(by_tree)), points.owner[chosen])

    cleared_by = np.full(len(by_tree), None, object)
    cleared_by[by_tree] = "tree"
    cleared_by[any_point(on_subsoils)] = "subsoils"
    cleared_by[any_point(is_own)] = "own_profile"
    cleared_by[any_point(~passes)] = None
    return cleared_by


def _subsoil_accounts(
    points: Points, chosen: Mask, trials: Sequence[Tried], settings: Settings, workers: int, progress: Progress
) -> list[_Account]:
    results = accounts_of([(one.pipe, one.trial) for one in trials], settings, workers=workers, progress=progress)
    accounts = [
        _Account(tried.points[0], tried.trial.passes, as_analysis(points, tried, result), result)
        for tried, result in zip(trials, results, strict=True)
    ]
    refusals = undrawable(points.table)
    refused = np.flatnonzero(chosen & refusals.rows(*REFUSALS))
    _, first_of_row = np.unique(points.owner[refused], return_index=True)
    return accounts + [_Account(point, False, not_analysed(points, point, refusals)) for point in refused[first_of_row]]


def _worst_of_each_row(points: Points, accounts: Sequence[_Account]) -> dict[int, _Account]:
    """The account to show for each row: one that fails goes before one that passes, and then the highest P_f."""
    by_row: dict[int, list[_Account]] = defaultdict(list)
    for account in accounts:
        by_row[int(points.owner[account.point])].append(account)
    return {
        row: max(by_row[row], key=lambda account: (not account.passes, ratio_of(account.analysis)))
        for row in sorted(by_row)
    }
