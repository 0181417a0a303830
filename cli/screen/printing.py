"""A screening on standard output: as JSON, or as the conclusion and then the pipes."""

from collections.abc import Sequence
from pathlib import Path

from ...datasets.columns.definitions import COLUMN_LABELS
from ...datasets.core.text import Language, Text, translated
from ...decision import PipeResult, Screening
from ...decision.pipe_result import REASONS
from ...reports.common.caveats import CONDITION, condition_lines, unused_columns_line
from ..shared.terminal import Format, print_long_json, print_table, say, say_written, warn

SAMPLE_ROWS = 10  # beside a report, which holds them all
WHOLE_PATH_ROWS = 25  # a longer table gives the reason and the next step alone
MAX_ROWS = 1000

_CONCLUSION = translated("Pipes screened: {total}. FV (negligible flood risk): {fv}. VB (assess further): {vb}.")
_NO_LENGTH = translated("Not in the metres, for want of a length: {count}.")
_FAR = translated("More than {within} m from the dike's line, and not screened: {metres} m (pipes: {count}).")
_BEFORE = translated("Before the analysis: {why}")
_VERDICT = translated("verdict")
_REASON = translated("reason")
_NEXT_STEP = translated("Next step: {step}")
_IN_SHORT = translated("--format json gives each pipe's whole account.")
_STRETCHES = translated("Along the dike they make {count} stretches, each with its own verdict:")
_FIRST_ROWS = translated("These are the first {shown} of {total} rows; {where} holds them all.")


def print_screening(
    screening: Screening, written: Sequence[Path], output_format: Format, language: Language, note: Text | None = None
) -> None:
    """Print the screening and the files that were written, with the warnings on standard error."""
    if output_format == "json":
        noted = {"note": note.say(language)} if note else {}
        warn(screening.warnings(), language)
        print_long_json(
            screening.overview(language) | {"files": written} | noted, "pipes", screening.json_rows(language)
        )
        return
    print_verdicts(screening, language, has_report=bool(written))
    if note or written:
        say()
    if note:
        say(note, language)
    say_written(written, language)
    warn(screening.warnings(), language)


def print_verdicts(screening: Screening, language: Language, *, has_report: bool) -> None:
    """Print the conclusion and the first pipes. With `has_report`, a long table is cut to a sample."""
    _print_conclusion(screening, language)
    total = len(screening)
    shown = SAMPLE_ROWS if has_report and total > WHOLE_PATH_ROWS else min(total, MAX_ROWS)
    whole_path = total <= WHOLE_PATH_ROWS
    headers = [COLUMN_LABELS["id"], _VERDICT, COLUMN_LABELS["position"], translated("why")]
    pipes = (screening[row] for row in range(shown))
    rows = [
        (
            pipe.id,
            f"{pipe.final_verdict}*" if pipe.conditions else pipe.final_verdict,
            pipe.position.label if pipe.position else None,
            _why(pipe, whole_path),
        )
        for pipe in pipes
    ]
    if rows:
        say()
        print_table(headers, rows, language)
    if not whole_path or shown < total:
        say()
    if not whole_path:
        say(_IN_SHORT, language)
    if shown < total:
        where = "verdicts.csv" if has_report else "--format json"
        say(_FIRST_ROWS.format(shown=shown, total=total, where=where), language)


def _print_conclusion(screening: Screening, language: Language) -> None:
    groups = screening.final_summary().to_dict("records")
    total = len(screening)
    is_fv = screening.is_cleared if screening.layout is None else screening.by_pipe()["final_verdict"] == "FV"
    say(_CONCLUSION.format(total=len(is_fv), fv=is_fv.sum(), vb=(~is_fv).sum()), language)
    is_cut = len(is_fv) < total
    if is_cut:
        say(_STRETCHES.format(count=total), language)
    say()
    without_length = sum(group["without_length"] for group in groups)
    headers = {
        "verdict": _VERDICT,
        "reason": _REASON,
        "pipes": translated("stretches") if is_cut else translated("pipes"),
    }
    if without_length != total:
        headers["length_m"] = translated("metres")
    rows = []
    for group in groups:
        cells = group | {"reason": REASONS[group["reason"]]}
        rows.append([cells[name] for name in headers])
    if rows:
        print_table(list(headers.values()), rows, language, right=[2, 3])
    if 0 < without_length < total:
        say(_NO_LENGTH.format(count=without_length), language)
    for line in _later_steps(screening):
        say(line, language)
    if (layout := screening.layout) and len(layout.far):
        say(_FAR.format(within=layout.within_m, metres=layout.far["length_m"].sum(), count=len(layout.far)), language)
    for line in condition_lines(screening.conditions()):
        say(Text.join(["*", line], " "), language)
    for line in unused_columns_line(screening.unused_columns):
        say(line, language)


def _later_steps(screening: Screening) -> list[Text]:
    if screening.second_step is None and screening.budgets is None:
        return []
    from ...reports.common.basis import MEETS_NORM
    from ...reports.screening.budgets import budget_sentence
    from ...reports.screening.later_steps import final_conclusion

    return [*final_conclusion(screening), MEETS_NORM, *map(budget_sentence, screening.budgets or ())]


def _why(pipe: PipeResult, whole_path: bool) -> Text:
    """The reason and the next step. In a short table, what the analysis and the trees found follows."""
    plain = [pipe.why, *([_NEXT_STEP.format(step=pipe.next_step)] if pipe.next_step else [])]
    if not whole_path:
        return Text.join(plain, " ")
    by_trees = _why_by_trees(pipe)
    if pipe.analysis is None:
        return Text.join([*plain, by_trees], "\n")
    by_analysis = Text.join(pipe.analysis.explanation, " ")
    return Text.join([*plain, by_analysis, *pipe.analysis.basis, _BEFORE.format(why=by_trees)], "\n")


def _why_by_trees(pipe: PipeResult) -> Text:
    if pipe.tree is None:
        refusal = Text.join([REASONS[pipe.reason], Text.join(pipe.explanation, " ")], ": ")
        return Text.join([refusal, *_remarks(pipe)], "\n")
    return Text.join([*pipe.explanation, *(step.text for step in pipe.path), *_remarks(pipe)], "\n")


def _remarks(pipe: PipeResult) -> list[Text]:
    """The suggestions, the advice and the assumptions."""
    remarks = [*(suggestion.text for suggestion in pipe.suggestions), *pipe.advice]
    for assumption in pipe.assumptions:
        is_condition = assumption in pipe.conditions
        remarks.append(Text.join([CONDITION, assumption], ": ") if is_condition else assumption)
    return remarks
