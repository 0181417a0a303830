"""An analysed pipe as a card: its input, its failure paths and its slip surfaces."""

from typing import TYPE_CHECKING

from ...analysis.mechanisms.craters import crater
from ...analysis.mechanisms.reliability import LEAKS, MECHANISMS
from ...datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS
from ...datasets.core.text import Language, Text, translated
from ..common.verdicts import VERDICTS, badge, position_name
from ..document.blocks import Block, Card, Facts, Figure, Header, Items, Panel, Paragraph, Table, table_columns
from ..document.formatting import amount, fixed, one_line, probability, ratio
from .path_bars import path_bars
from .scenarios import basis_blocks
from .slip_drawing import slip_figures

if TYPE_CHECKING:
    from ...analysis.findings import PipeAnalysis
    from ...analysis.outcomes import FailurePath, Outcome

_INDICATIVE = translated("indicative")
_SUBSOILS = translated("possible subsoils")
_OWN = translated("own profile")
_WEAK = translated("dike under norm")
_HELD_BACK = translated("not cleared")
_NUMBERS = ("diameter_mm", "pressure_bar", "depth_m", "leak_rate_per_m_year")
_PATH_COLUMNS = (
    Header(translated("Leak"), 1.8),
    Header(translated("Mechanism"), 4.2),
    Header(translated("Added chance given the leak"), 1.9, numeric=True),
    Header(translated("A year"), 1.3, numeric=True),
    Header(translated("× P_eis"), 1.3, numeric=True),
)
_EXPORTED = translated("The slip through the crater, for D-Stability: {name}")
_WARNINGS = translated("Warnings")
_ASSUMPTIONS = translated("Assumptions:")
_TOTAL = translated("all paths (P_f)")
_BARS = translated("Yearly probability of each path, on a log scale.")


def governing_path(outcome: "Outcome") -> "FailurePath | None":
    """The failure path with the highest yearly probability; None if a leak adds nothing."""
    return max(outcome.paths, key=lambda path: path.p_year) if outcome.p_f > 0 else None


def path_name(path: "FailurePath") -> Text:
    """The kind of leak and the mechanism, in words."""
    return Text.join([LEAKS[path.leak], MECHANISMS[path.mechanism]], ": ")


def basis_of(pipe: "PipeAnalysis") -> Text:
    """Whether a result rests on the dike's own profile or an assumed one, and whether that dike misses its norm."""
    applies = {
        _SUBSOILS: pipe.is_on_subsoil,
        _INDICATIVE: pipe.indicative and not pipe.is_on_subsoil,
        _OWN: not pipe.indicative,
        _WEAK: pipe.dike and pipe.dike.shortfalls,
        _HELD_BACK: pipe.is_held_back,
    }
    return Text.join(text for text, does in applies.items() if does)


def analysis_card(
    pipe: "PipeAnalysis", language: Language, *, title: str, dike_name: str, anchor: str, stix_name: str | None
) -> Card:
    """The card of a pipe that has an outcome. `stix_name` names its D-Stability file, if one is written."""
    dike, outcome = pipe.dike, pipe.outcome
    assert dike and outcome
    account: list[Block] = [
        Paragraph(one_line(Text.join(pipe.explanation, " ").say(language))),
        _facts(pipe, outcome, dike_name, language),
    ]
    below: list[Block] = [*basis_blocks(pipe, language), *slip_figures(dike, outcome, pipe.inputs["depth_m"], language)]
    if stix_name:
        below.append(Paragraph(_EXPORTED.format(name=stix_name).say(language)))
    if pipe.warnings:
        below.append(Items([one_line(text.say(language)) for text in pipe.warnings], _WARNINGS.say(language)))
    # As running text, so that two cards fit on a page.
    if assumed := [one_line(text.say(language)) for text in pipe.assumptions if text not in dike.profile.assumptions]:
        below.append(Paragraph(" ".join([_ASSUMPTIONS.say(language), *assumed])))
    subtitle = Text.join([VERDICTS[pipe.final_verdict], basis_of(pipe)], " · ")
    panels = [Panel(account), Panel(_paths(outcome, language), width=2)]
    return Card(title, subtitle.say(language), badge(pipe.final_verdict), panels, below, anchor)


def _facts(pipe: "PipeAnalysis", outcome: "Outcome", dike_name: str, language: Language) -> Facts:
    given = pipe.inputs
    pairs = {COLUMN_LABELS["dike"]: dike_name}
    pairs |= {
        COLUMN_LABELS[name]: LABELS[given[name]].say(language) for name in ("medium", "material") if name in given
    }
    pairs |= {COLUMN_LABELS[name]: amount(given[name], NUMBER_COLUMNS[name].unit, language) for name in _NUMBERS}
    pairs[COLUMN_LABELS["position"]] = position_name(pipe.position, language)
    pairs[translated("computed at")] = f"{fixed(outcome.offset_m, language)} m"
    size = crater(given["medium"], given["diameter_mm"], given["pressure_bar"], depth_m=given["depth_m"])
    pairs[translated("crater width")] = f"{fixed(2 * size.half_width_m, language, 1)} m"
    pairs[translated("crater depth")] = f"{fixed(size.depth_m, language, 1)} m"
    return Facts([(name.say(language), value) for name, value in pairs.items()], translated("Pipe").say(language))


def _paths(outcome: "Outcome", language: Language) -> list[Block]:
    def against_requirement(chance: float) -> tuple[str, str]:
        return probability(chance, language), ratio(chance / outcome.p_eis, language)

    paths = sorted(outcome.paths, key=lambda path: -path.p_year)
    total = _TOTAL.say(language)
    rows = [
        (
            LEAKS[path.leak].say(language),
            MECHANISMS[path.mechanism].say(language),
            probability(path.p_extra, language),
            *against_requirement(path.p_year),
        )
        for path in paths
    ]
    rows.append(("", total, "", *against_requirement(outcome.p_f)))
    bars = [(_short_name(path).say(language), path.p_year) for path in paths]
    figure = path_bars([*bars, (total, outcome.p_f)], outcome.p_eis, language)
    return [
        Table(table_columns(_PATH_COLUMNS, language), rows),
        Figure(figure, _BARS.say(language), _BARS.say(language)),
    ]


def _short_name(path: "FailurePath") -> Text:
    """The path with its mechanism's code, such as STBI. Direct failure has no code."""
    return Text.join([LEAKS[path.leak], MECHANISMS["direct"] if path.mechanism == "direct" else path.mechanism], ": ")
