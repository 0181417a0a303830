"""A corridor in words, as the terminal, the report and the page have it."""

from collections.abc import Sequence

from ...datasets.core.records import LABELS
from ...datasets.core.text import Text, translated
from ...decision.corridor_results import Corridor, SectionCorridor, Strip
from ...decision.pipe_result import REASONS
from ..common.caveats import few_subsoils_line
from ..document.formatting import amount, fixed

CLEARED_BY = {step: REASONS[step] for step in ("tree", "subsoils", "own_profile")}
NOWHERE = translated("nowhere")
OFFSETS = translated(
    "Offsets are in m from the outer crest line: negative toward the river, positive toward the land. Examined: "
    "{within} m on both sides. Nothing is said of the ground beyond."
)

_TREES_ONLY = translated("Only the decision trees were asked. The analysis (--analyse) usually allows more.")
_ANALYSED = translated(
    "A dike's own profiles decide on all its offsets. Along any other dike, what the trees do not clear is allowed if "
    "the pipe is safe on every possible subsoil: at least {count} dikes that keep all that was given, draw the rest, "
    "and are made to just meet their norm."
)
_CONCLUSION = translated(
    "There is room for this pipe at {count} of the {total} dike sections. At the allowed offsets it is FV: a leak adds "
    "a negligible amount to the chance of a flood. Elsewhere it is VB: it needs further assessment, which does not "
    "mean that it is unsafe."
)
_RANGE = translated("{from_m} to {to_m}")
_DEPTH = translated("under {depth} m of soil")
_LAID = translated("laid in {year}")
_NO_MATERIAL = translated("material not known")
_CARRIED_BY = translated("Condition at {count} of the dike sections.")


def conclusion(corridor: Corridor) -> Text:
    count = sum(bool(section.allowed) for section in corridor.sections)
    return _CONCLUSION.format(count=count, total=len(corridor.sections))


def steps_taken(corridor: Corridor) -> Text:
    """Which steps were asked, and how they decide."""
    count = corridor.subsoils
    if count is None:
        return _TREES_ONLY
    return Text.join([_ANALYSED.format(count=count), *few_subsoils_line(count)], " ")


def pipe_words(corridor: Corridor) -> Text:
    """The pipe in one line, as in "gas, PE, 110 mm, 4 bar, under 1.25 m of soil"."""
    pipe = corridor.pipe
    words = [LABELS.get(pipe.medium, pipe.medium), LABELS.get(pipe.material or "", pipe.material or _NO_MATERIAL)]
    words += [_in_full(pipe.diameter_mm, "mm"), _in_full(pipe.pressure_bar, "bar")]
    words.append(_DEPTH.format(depth=corridor.rules.settings.depth_m if pipe.depth_m is None else pipe.depth_m))
    if pipe.year_laid is not None:
        words.append(_LAID.format(year=f"{pipe.year_laid:.0f}"))
    return Text.join(words)


def range_words(from_m: float, to_m: float) -> Text:
    """Both offsets to the centimetre: with fewer digits an edge could read as lying further out than it does."""
    return _RANGE.format(from_m=centimetres(from_m), to_m=centimetres(to_m))


def centimetres(offset_m: float) -> Text:
    return Text(fixed(offset_m, "en"), fixed(offset_m, "nl"))


def allowed_words(section: SectionCorridor) -> Text:
    return Text.join([range_words(*pair) for pair in section.allowed] or [NOWHERE], "; ")


def steps_words(strips: Sequence[Strip]) -> Text:
    """The steps that cleared any of these strips, in the order of the method."""
    return Text.join(words for step, words in CLEARED_BY.items() if any(one.cleared_by == step for one in strips))


def condition_title(count: int) -> Text:
    return _CARRIED_BY.format(count=count)


def _in_full(value: float, unit: str) -> Text:
    return Text(amount(value, unit, "en"), amount(value, unit, "nl"))
