"""What a result on the user's own profiles rests on: its data, and its scenarios with their chances."""

from typing import TYPE_CHECKING

from ...datasets.core.text import Language, translated, verbatim
from ..document.blocks import Block, Header, Paragraph, Table, table_columns
from ..document.formatting import BLANK, amount, one_line, probability, ratio

if TYPE_CHECKING:
    from ...analysis.findings import PipeAnalysis

_CHANCE = Header(translated("Chance"), 1, numeric=True)
_SUBSOIL_COLUMNS = (
    Header(translated("Subsoil scenario"), 6),
    _CHANCE,
    Header(verbatim("P_f"), 2, numeric=True),
    Header(translated("× P_eis"), 2, numeric=True),
)
_PIPING_COLUMNS = (
    Header(translated("Piping scenario"), 6),
    _CHANCE,
    Header(translated("Without a pipe"), 2, numeric=True),
    Header(translated("Added chance given the leak"), 2, numeric=True),
)
_GOVERNING = translated("The slips and the piping scenarios are those on {name}, which adds most to P_f.")


def basis_blocks(pipe: "PipeAnalysis", language: Language) -> list[Block]:
    """The `basis` of a pipe that has an outcome, and a table for each kind of scenario of which it has several."""
    assert pipe.dike and pipe.outcome
    p_eis = pipe.outcome.p_eis

    def chance(value: float | None) -> str:
        return BLANK if value is None else amount(value, "", language)

    governing = [_GOVERNING.format(name=pipe.dike.profile.name)] if len(pipe.scenarios) > 1 else []
    said = " ".join(one_line(sentence.say(language)) for sentence in (*pipe.basis, *governing))
    subsoils = [
        (one_line(one.name), chance(one.chance), probability(one.p_f, language), ratio(one.p_f / p_eis, language))
        for one in pipe.scenarios
        if one.p_f is not None
    ]
    pipings = [
        (one_line(one.name), chance(one.chance), *(probability(p, language) for p in (one.p_without_leak, one.p_extra)))
        for one in pipe.piping_scenarios
    ]
    tables = (_SUBSOIL_COLUMNS, subsoils), (_PIPING_COLUMNS, pipings)
    blocks: list[Block] = [Paragraph(said)] if said else []
    return blocks + [Table(table_columns(columns, language), rows) for columns, rows in tables if len(rows) > 1]
