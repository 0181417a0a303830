"""A screening as terminal text: the conclusion, then the pipes."""

from ..datasets.columns import COLUMN_LABELS
from ..datasets.text import Language, Text
from ..decision import PipeResult, Screening
from ..decision.account import REASONS
from ..reports.caveats import CONDITION, condition_lines, unused_columns_line
from .common import print_table, say

SAMPLE_ROWS = 10  # beside a report, which holds them all
WHOLE_PATH_ROWS = 25  # a longer table gives the last question alone
MAX_ROWS = 1000

_CONCLUSION = Text(
    "Pipes screened: {total}. FV (negligible flood risk): {fv}. VB (assess further): {vb}.",
    "Leidingen gescreend: {total}. FV (faalkansbijdrage verwaarloosbaar): {fv}. VB (verder beoordelen): {vb}.",
)
_NO_LENGTH = Text(
    "Not in the metres, for want of a length: {count}.", "Niet in de meters, want zonder lengte: {count}."
)
_FAR = Text(
    "More than {within} m from the dike's line, and not screened: {metres} m (pipes: {count}).",
    "Verder dan {within} m van de dijklijn, en niet gescreend: {metres} m (leidingen: {count}).",
)
_ANALYSED = Text("Analysis: {what} After both steps: {verdict}.", "Analyse: {what} Na beide stappen: {verdict}.")
_INDICATIVE = Text("Indicative analysis: {what} It stays VB.", "Indicatieve analyse: {what} Het oordeel blijft VB.")
_VERDICT, _REASON = Text("verdict", "oordeel"), Text("reason", "reden")
_LAST_QUESTION = Text(
    "Each path shows its last question; --out DIR or --format json gives all of it.",
    "Van elk pad staat hier de laatste vraag; --out DIR of --format json geeft het hele pad.",
)
_FIRST_ROWS = Text(
    "These are the first {shown} of {total} pipes; {where} holds them all.",
    "Dit zijn de eerste {shown} van {total} leidingen; {where} bevat ze alle.",
)


def print_verdicts(screening: Screening, language: Language, *, has_report: bool) -> None:
    _print_conclusion(screening, language)
    total = len(screening)
    shown = SAMPLE_ROWS if has_report and total > WHOLE_PATH_ROWS else min(total, MAX_ROWS)
    whole_path = total <= WHOLE_PATH_ROWS
    headers = [COLUMN_LABELS["id"], _VERDICT, COLUMN_LABELS["position"], Text("why", "waarom")]
    pipes = (screening[row] for row in range(shown))
    rows = [
        (
            pipe.id,
            pipe.verdict + "*" * bool(pipe.conditions),
            pipe.position and pipe.position.label,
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
        say(_LAST_QUESTION, language)
    if shown < total:
        where = "verdicts.csv" if has_report else "--format json"
        say(_FIRST_ROWS.format(shown=shown, total=total, where=where), language)


def _print_conclusion(screening: Screening, language: Language) -> None:
    groups = screening.summary().to_dict("records")
    total, cleared = len(screening), sum(group["pipes"] for group in groups if group["verdict"] == "FV")
    say(_CONCLUSION.format(total=total, fv=cleared, vb=total - cleared), language)
    say()
    without_length = sum(group["without_length"] for group in groups)
    width = 3 if without_length == total else 4
    headers = [_VERDICT, _REASON, Text("pipes", "leidingen"), Text("metres", "meters")]
    rows = [(one["verdict"], REASONS[one["reason"]], one["pipes"], one["length_m"]) for one in groups]
    if rows:
        print_table(headers[:width], [row[:width] for row in rows], language, right=[2, 3])
    if 0 < without_length < total:
        say(_NO_LENGTH.format(count=without_length), language)
    if screening.second_step:
        from ..reports.follow_up import second_step_conclusion

        say(second_step_conclusion(screening) or "", language)
    if (layout := screening.layout) and len(layout.far):
        say(_FAR.format(within=layout.within_m, metres=layout.far["length_m"].sum(), count=len(layout.far)), language)
    for line in condition_lines(screening.conditions()):
        say(Text.join(["*", line], " "), language)
    for line in unused_columns_line(screening.unused_columns):
        say(line, language)


def _why(pipe: PipeResult, whole_path: bool) -> Text:
    steps = [step.text for step in pipe.path]
    assumed = [Text.join([CONDITION, text], ": ") if text in pipe.conditions else text for text in pipe.assumptions]
    more = [*(one.text for one in pipe.suggestions), *pipe.advice, *assumed] if whole_path else []
    if found := pipe.analysis:
        step = _INDICATIVE if found.indicative else _ANALYSED
        more.insert(0, step.format(what=Text.join(found.explanation, " "), verdict=pipe.final_verdict))
    if pipe.tree is None:
        return Text.join([Text.join([REASONS[pipe.reason], Text.join(pipe.explanation, " ")], ": "), *more], "\n")
    if whole_path:
        return Text.join([*pipe.explanation, *steps, *more], "\n")
    return Text.join([*pipe.explanation, *steps[-1:], *more], " ")
