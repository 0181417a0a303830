"""The full analysis of a pipe table."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
from joblib import Parallel, delayed, effective_n_jobs

from ..datasets.columns.definitions import COLUMN_LABELS, SHAPE_COLUMNS, WAVE_COLUMNS
from ..datasets.core.notes import REFUSALS
from ..datasets.core.records import LABELS, Position
from ..datasets.core.settings import DEFAULT_SETTINGS, Settings
from ..datasets.core.text import Text, translated
from ..datasets.dikes.profile import DikeDesign, Profile
from ..datasets.pipes.table import AT_CREST_LINE, PipeTable, parse_pipes
from ..datasets.published.rate_tables import RateTable
from .failure import FailureAnalysis
from .findings import Analysis, DikeAnalysis, PipeAnalysis, ScenarioResult
from .leak_places import leak_offsets_m
from .mechanisms.craters import Crater, crater
from .mechanisms.foreland import COVER_CUT, COVER_UNKNOWN, ENTRY_AT_TOE, opens_entry
from .mechanisms.slopes import Side
from .mechanisms.zones import distance_to_toe_m, position_at
from .outcomes import Outcome
from .own_sections import OwnSection
from .profiles.calibrate import CalibrationError, calibrate_with_slips
from .profiles.profile_names import ProfileNames, Scenarios
from .profiles.schematise import build_profile
from .profiles.table_dikes import dikes_of
from .stability import Slip, StabilityError
from .stability.first_run import compile_engine

_MOST_DIKES_IN_ONE_PROCESS = 8
_MOST_PIPES_IN_ONE_PROCESS = 500
_PIPES_BETWEEN_CALLS = 20  # of `progress`, so that a long run on own profiles can be cancelled

_INDICATIVE = translated(
    "Indicative: the subsoil and water levels are assumed, and adjusted toward just meeting the norm."
)
_NO_DITCH = translated("The land behind the dike is taken to be level, with no ditch.")
_UNDER_DITCH = translated("The cover layer counts from the bed of the ditch, so the sand lies {depth} m under the toe.")
_UNDRAINED_BODY = translated(
    "In drained clay this inner slope cannot meet its norm, so the dike is taken to be of undrained clay."
)
_ASSUMED = translated("Assumed {what}: {value}.")
_FAILED = translated("The analysis failed: {why}.")
_ELSEWHERE = translated("The dike has no position {position} at the given place.")
_WORST_POINT = translated(
    "With no offset_m, the worst of {count} points in the zone counts: {offset} m from the outer crest line."
)
_BEYOND_SLIPS = translated("The crater lies more than {distance} m from the toe, so no slip leaves through it.")
_NEARER = translated("The pipe is judged as if it lay nearer, {distance} m from the toe.")


def analyse(
    pipes: pd.DataFrame,
    dikes: pd.DataFrame | None = None,
    *,
    profiles: Sequence[Profile] = (),
    settings: Settings = DEFAULT_SETTINGS,
    leak_rates: RateTable | None = None,
    workers: int = -1,
    progress: Callable[[int, int], None] | None = None,
) -> Analysis:
    """Compute P_f against P_eis for each row of a pipe table, by Deltares 11205513-002 (2020).

    `dikes` gives the dike columns, if `pipes` does not hold them itself. A row whose `profile` or `dike` names one of
    `profiles` is analysed on that dike as it is; one that names a dike section, on all the scenarios of that section.
    For the other rows a dike is drawn up that just meets its norm.
    `leak_rates` takes the place of the published rates. `workers` is the number of processes, or -1 for one per core.
    `progress` is called after each dike and now and then within one, with the number of dikes done and their total.

    Every row gets a result, in the order given. What cannot be computed is VB, with the reason.
    Raises `InputError` if a table as a whole cannot be used.
    """
    table = parse_pipes(pipes, dikes, settings, own_dikes=ProfileNames(profiles).names, leak_rates=leak_rates)
    sources = dikes_of(table, profiles)
    reasons = table.notes.reasons()
    results = [_unanalysed(table, row, reasons[row]) for row in range(len(table))]
    rows_by_dike: dict[Scenarios | DikeDesign, list[int]] = defaultdict(list)
    for row, source in sources.items():
        rows_by_dike[source].append(row)
    is_much = len(rows_by_dike) > _MOST_DIKES_IN_ONE_PROCESS or len(sources) > _MOST_PIPES_IN_ONE_PROCESS
    processes = min(effective_n_jobs(workers), len(rows_by_dike)) if is_much else 1

    def meanwhile(done: int) -> Callable[[], None] | None:
        """Only this process can tell its progress within a dike."""
        return partial(progress, done, len(rows_by_dike)) if progress and processes == 1 else None

    jobs = (
        delayed(_analyse_dike)(source, [results[row] for row in rows], settings, meanwhile(done))
        for done, (source, rows) in enumerate(rows_by_dike.items())
    )
    if rows_by_dike:
        compile_engine()
    parallel: Any = Parallel(n_jobs=processes, return_as="generator")
    for done, (rows, found) in enumerate(zip(rows_by_dike.values(), parallel(jobs), strict=True), 1):
        for row, result in zip(rows, found, strict=True):
            results[row] = result
        if progress:
            progress(done, len(rows_by_dike))
    dike_warnings = dict.fromkeys(warning for result in results if result.dike for warning in result.dike.warnings)
    remarks = dict.fromkeys(remark for profile in profiles for remark in profile.remarks)
    return Analysis(tuple(results), settings, (*remarks, *dike_warnings, *table.all_warnings()), table.unused_columns)


def _unanalysed(table: PipeTable, row: int, reason: Any) -> PipeAnalysis:
    """A row's result before any analysis. It is VB, so a row that is never computed cannot pass."""
    notes, inputs = table.notes, table.known(row)
    return PipeAnalysis(
        id=table.values["id"][row],
        inputs=inputs,
        reason=reason or "failed",
        position=Position(inputs["position"]) if "position" in inputs else None,
        explanation=notes.texts(row, *REFUSALS),
        assumptions=notes.texts(row, "condition", "assumption"),
        warnings=notes.texts(row, "invalid_input", "warning"),
    )


def _analyse_dike(
    source: Scenarios | DikeDesign,
    pipes: Sequence[PipeAnalysis],
    settings: Settings,
    meanwhile: Callable[[], None] | None,
) -> list[PipeAnalysis]:
    if isinstance(source, DikeDesign):
        return _on_drawn_up_dike(source, pipes, settings)
    try:
        section = OwnSection(source, settings)
    except StabilityError as error:
        why = _FAILED.format(why=error.text)
        scenarios = tuple(ScenarioResult(profile.name, profile.chance, None) for profile in source)
        return [replace(pipe, explanation=(why,), scenarios=scenarios) for pipe in pipes]
    results = []
    for number, pipe in enumerate(pipes, 1):
        results.append(section.result(partial(_on_dike, pipe=pipe)))
        if meanwhile and number % _PIPES_BETWEEN_CALLS == 0:
            meanwhile()
    return results


def _on_drawn_up_dike(design: DikeDesign, pipes: Sequence[PipeAnalysis], settings: Settings) -> list[PipeAnalysis]:
    try:
        profile, slips = _just_meeting_norm(design, settings)
        analysis = FailureAnalysis(profile, settings, slips=slips)
        dike = DikeAnalysis(profile, True, analysis.surface, analysis.zone1, analysis.slips, analysis.without_leak)
    except (CalibrationError, StabilityError) as error:
        return [replace(pipe, explanation=(_FAILED.format(why=error.text),)) for pipe in pipes]
    return [_on_dike(analysis, dike, pipe, _shape_defaults(design, pipe)) for pipe in pipes]


def _on_dike(
    analysis: FailureAnalysis, dike: DikeAnalysis, pipe: PipeAnalysis, defaults: Sequence[Text] = ()
) -> PipeAnalysis:
    assumptions = (*defaults, *analysis.profile.assumptions, *pipe.assumptions)
    warnings = (*dike.warnings, *pipe.warnings)
    return analyse_pipe(analysis, replace(pipe, dike=dike, assumptions=assumptions, warnings=warnings))


def _just_meeting_norm(design: DikeDesign, settings: Settings) -> tuple[Profile, dict[Side, Slip]]:
    """The calibrated dike and its slips. If its inner slope cannot stand in drained clay, undrained clay is tried."""
    try:
        return calibrate_with_slips(build_profile(design, settings), settings)
    except CalibrationError as error:
        if error.mechanism != "STBI":
            raise
    cohesive = build_profile(design.model_copy(update={"body_soil": "dike_clay"}), settings)
    profile, slips = calibrate_with_slips(cohesive, settings)
    return replace(profile, assumptions=(_UNDRAINED_BODY,)), slips


def _shape_defaults(design: DikeDesign, pipe: PipeAnalysis) -> tuple[Text, ...]:
    """What was assumed in drawing up this pipe's dike."""
    shape = design.shape.model_dump() | {
        "berm_height_m": design.shape.berm_level_m or None,
        "core": LABELS[design.shape.core],
        "wave_height_m": design.waves.height_m,
        "decimation_height_m": design.waves.decimation_height_m,
        "ditch_width_m": design.ditch.bottom_width_m if design.ditch else None,
    }
    optional = (*SHAPE_COLUMNS, *WAVE_COLUMNS, "ditch_width_m")
    blank = [name for name in optional if name not in pipe.inputs and shape[name] is not None]
    assumptions = [_INDICATIVE] if "ditch_depth_m" in pipe.inputs else [_INDICATIVE, _NO_DITCH]
    if design.ditch:
        assumptions.append(_UNDER_DITCH.format(depth=design.cover_layer_m + design.ditch.depth_m))
    for name in blank:
        amount = Text.join([shape[name], "m"] if name.endswith("_m") else [shape[name]], " ")
        assumptions.append(_ASSUMED.format(what=COLUMN_LABELS[name], value=amount))
    return tuple(assumptions)


def analyse_pipe(analysis: FailureAnalysis, pipe: PipeAnalysis) -> PipeAnalysis:
    """The worst outcome over the places and the depths at which the pipe may lie."""
    given = pipe.inputs
    offsets = leak_offsets_m(analysis, pipe.position, given.get("offset_m"), given.get("toe_distance_m"))
    if not offsets:
        return replace(pipe, reason="invalid_input", explanation=(_ELSEWHERE.format(position=pipe.position),))
    medium, rate = given["medium"], given["leak_rate_per_m_year"]
    depths_m = [given[name] for name in ("depth_m", "least_depth_m") if name in given]
    sizes = [crater(medium, given["diameter_mm"], given["pressure_bar"], depth_m=depth_m) for depth_m in depths_m]
    if refused := _refused_for_foreland(analysis, pipe, offsets, sizes):
        return refused
    try:
        outcomes = [analysis.outcome(medium, size, offset, rate) for offset in offsets for size in sizes]
    except StabilityError as error:
        return replace(pipe, explanation=(_FAILED.format(why=error.text),))
    worst = max(outcomes, key=lambda outcome: outcome.p_f)
    holes = [outcome.effects["gaping"].hole for outcome in outcomes]
    rims_m = [float(x) for hole in holes if hole is not None for x in hole[[0, -1], 0]]
    return replace(
        pipe,
        reason="analysis",
        position=pipe.position or position_at(worst.offset_m, analysis.profile.landmarks, analysis.settings),
        outcome=worst,
        explanation=(worst.conclusion,),
        assumptions=_assumptions(analysis, pipe, offsets, worst),
        mechanisms=frozenset(path.mechanism for outcome in outcomes for path in outcome.paths),
        craters_m=(min(rims_m), max(rims_m)),
    )


def _assumptions(
    analysis: FailureAnalysis, pipe: PipeAnalysis, offsets: Sequence[float], worst: Outcome
) -> tuple[Text, ...]:
    """The pipe's assumptions, with those about where it lies."""
    assumptions, reach_m = pipe.assumptions, analysis.settings.slip_reach_m
    has_entry = "entry_distance_m" in pipe.inputs or any(scenario.has_entry for scenario in analysis.profile.piping)
    if worst.safe and min(offsets) < 0 and not has_entry:
        assumptions = (ENTRY_AT_TOE, *assumptions)
    if "offset_m" not in pipe.inputs and pipe.position == Position.INNER_CREST:
        assumptions += (AT_CREST_LINE,)
    if len(offsets) > 1:
        assumptions += (_WORST_POINT.format(count=len(offsets), offset=round(worst.offset_m, 1)),)
    elif worst.offset_m != offsets[0]:
        assumptions += (_NEARER.format(distance=reach_m),)
    hole = worst.effects["gaping"].hole
    if hole is not None and distance_to_toe_m(worst.offset_m, hole, analysis.profile.landmarks) > reach_m:
        assumptions += (_BEYOND_SLIPS.format(distance=reach_m),)
    return assumptions


def _refused_for_foreland(
    analysis: FailureAnalysis, pipe: PipeAnalysis, offsets: Sequence[float], sizes: Sequence[Crater]
) -> PipeAnalysis | None:
    """The pipe as VB, if its crater opens an entry point and the dike has no piping input to compute that with."""
    entry_m = pipe.inputs.get("entry_distance_m", 0.0)
    cover_m = pipe.inputs.get("foreland_cover_m", math.nan)
    before_toe_m = [analysis.profile.landmarks.outer_toe_m - offset for offset in offsets if offset <= 0]
    is_open = any(
        opens_entry(at_m, size, entry_m, cover_m, analysis.settings) for at_m in before_toe_m for size in sizes
    )
    if not is_open or analysis.profile.seepage.entry_distance_m:
        return None
    reason, why = ("missing_input", COVER_UNKNOWN) if math.isnan(cover_m) else ("out_of_scope", COVER_CUT)
    left_m = round(max(cover_m - sizes[0].depth_m, 0), 2)
    return replace(
        pipe, reason=reason, explanation=(why.format(left=left_m, needed=analysis.settings.foreland_cover_left_m),)
    )
