"""The part of the screening report that holds all pipes of a trajectory against its budget."""

from collections.abc import Sequence

from ...datasets.core.text import Language, Text, translated
from ...decision import Budget
from ..common.verdicts import short_name
from ..document.blocks import Block, Cell, Header, Heading, Notice, Paragraph, Table, table_columns
from ..document.formatting import BLANK, one_line, probability, ratio, whole

_TITLE = translated("The trajectory's budget")
_HOW = translated(
    "All pipes of a trajectory together may add ω times its norm. The sum counts every pipe, FV or VB, as its P_f × "
    "length / 50 m. P_f is that on the dike's own profiles, or else the mean over its possible subsoils. The sum takes "
    "the stretches to be independent, so it is an upper bound for the metres that are in it. It can exceed the budget "
    "while each pipe passes, and it changes no verdict."
)
_OF_TRAJECTORY = translated("Trajectory {name}")
_OF_NORM = translated("No trajectory, norm 1/{norm}")
_NO_NORM = translated("No trajectory or norm")
_TAKES = translated(
    "{name}: the pipes add {p_f} a year, which is {share} times the {allowed} that is allowed. Those that are FV take "
    "{fv_share} times that budget."
)
_NOTHING = translated("{name}: no pipe could be summed.")
_NOT_IN_SUM = translated("Not in the sum, as they could not be computed: {metres} m of {total} m.")
_NO_LENGTH = translated("Not in the sum, for want of a length: {count} pipes.")
_EXCEEDED = translated("The budget is exceeded.")
_LARGEST = translated("{name}: the pipes that take most")
_COLUMNS = (
    Header(translated("Trajectory"), 3),
    Header(translated("Added P_f (/yr)"), 2, numeric=True),
    Header(translated("Allowed (/yr)"), 2, numeric=True),
    Header(translated("Times the budget"), 2, numeric=True),
    Header(translated("Computed (m)"), 2, numeric=True),
    Header(translated("Not computed (m)"), 2, numeric=True),
    Header(translated("Pipes of unknown length"), 2, numeric=True),
)
_PIPE_COLUMNS = (
    Header(translated("Pipe"), 3),
    Header(translated("Dike"), 3),
    Header(translated("Length (m)"), 2, numeric=True),
    Header(translated("Added P_f (/yr)"), 2, numeric=True),
    Header(translated("Times the budget"), 2, numeric=True),
)


def budget_sentence(budget: Budget) -> Text:
    """What one budget comes to, with what is missing from its sum."""
    if budget.computed_m and budget.share is not None:
        figures = {name: float(f"{getattr(budget, name):.3g}") for name in ("p_f", "share", "allowed", "fv_share")}
        parts = [_TAKES.format(name=_name(budget), **figures)]
    else:
        parts = [_NOTHING.format(name=_name(budget))]
    if budget.not_computed_m:
        total_m = budget.computed_m + budget.not_computed_m
        parts.append(_NOT_IN_SUM.format(metres=round(budget.not_computed_m), total=round(total_m)))
    if budget.without_length:
        parts.append(_NO_LENGTH.format(count=budget.without_length))
    return Text.join(parts, " ")


def budget_conclusion(budgets: Sequence[Budget], language: Language) -> list[Block]:
    """A line for each budget, which stands out if it is exceeded."""
    blocks: list[Block] = []
    for budget in budgets:
        words = one_line(budget_sentence(budget).say(language))
        is_exceeded = budget.share is not None and budget.share > 1
        blocks.append(Notice(_EXCEEDED.say(language), words) if is_exceeded else Paragraph(words))
    return blocks


def budget_blocks(budgets: Sequence[Budget], language: Language) -> list[Block]:
    """The table of the budgets, and for each the pipes that take most."""
    if not budgets:
        return []
    blocks: list[Block] = [
        Heading(_TITLE.say(language)),
        Paragraph(_HOW.say(language), small=True),
        Table(table_columns(_COLUMNS, language), [_row(budget, language) for budget in budgets]),
    ]
    for budget in (budget for budget in budgets if budget.largest):
        rows = [
            [
                short_name(pipe.id),
                short_name(pipe.dike) or BLANK,
                whole(pipe.length_m, language),
                probability(pipe.p_f, language),
                ratio(pipe.share, language),
            ]
            for pipe in budget.largest
        ]
        title = one_line(_LARGEST.format(name=_name(budget)).say(language))
        blocks += [Heading(title, level=2), Table(table_columns(_PIPE_COLUMNS, language), rows)]
    return blocks


def _name(budget: Budget) -> Text:
    if budget.trajectory:
        return _OF_TRAJECTORY.format(name=budget.trajectory)
    return _OF_NORM.format(norm=budget.norm_years) if budget.norm_years else _NO_NORM


def _row(budget: Budget, language: Language) -> list[Cell]:
    return [
        one_line(budget.trajectory or _name(budget).say(language)),
        probability(budget.p_f, language) if budget.computed_m else BLANK,
        probability(budget.allowed, language) if budget.allowed else BLANK,
        BLANK if budget.share is None or not budget.computed_m else ratio(budget.share, language),
        whole(budget.computed_m, language),
        whole(budget.not_computed_m, language),
        whole(budget.without_length, language),
    ]
