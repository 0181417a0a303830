"""The workbook of a screening."""

from collections.abc import Sequence

from ...datasets.core.text import Language, Text, translated
from ...decision import Screening
from ...rules.storage import fingerprint
from ..common.basis import MEETS_NORM, NOT_STATUTORY, OPEN_REBUILD
from ..common.caveats import condition_lines, unused_columns_line
from ..common.verdicts import VERDICTS
from ..document.sheets import SheetColumn, as_workbook
from .budgets import budget_sentence
from .later_steps import final_conclusion

_SHEET = translated("verdicts")
_SEE_REPORT = translated("The report gives the assumptions and the conditions of use.")
_RULES = translated("Rule file: {name}, SHA-256 {digest}")


def verdict_workbook(screening: Screening, language: Language, columns: Sequence[SheetColumn]) -> bytes:
    """The content of verdicts.xlsx. `columns` are those of `verdict_columns`."""
    return as_workbook({_SHEET.say(language): columns}, _about(screening, language))


def _about(screening: Screening, language: Language) -> list[str]:
    """A workbook travels without its report, so it carries the warning and the rule file too."""
    name, digest = fingerprint(screening.rules)
    meanings = (Text.join([verdict, meaning], ": ") for verdict, meaning in VERDICTS.items())
    lines = (NOT_STATUTORY, OPEN_REBUILD, *meanings, MEETS_NORM, _SEE_REPORT, _RULES.format(name=name, digest=digest))
    caveats = (*condition_lines(screening.conditions()), *unused_columns_line(screening.unused_columns))
    totals = (*final_conclusion(screening), *map(budget_sentence, screening.budgets or ()))
    return [line.say(language) for line in (*lines, *totals, *caveats)]
