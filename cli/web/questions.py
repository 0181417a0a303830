"""What the page asks when the files leave something out. "I don't know" keeps the screening's cautious default."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd
import shapely

from ...datasets.columns.definitions import DITCH_COLUMNS, MEDIUM_CHOICES, SHAPE_COLUMNS
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, Text, translated
from ...datasets.klic.defaults import WATER_PRESSURE_BAR
from ...datasets.pipes.naming import has_lines
from ...datasets.tables.typed import texts_of
from ...datasets.values.numbers import parse_choices
from ...decision import Siting
from ...decision.lines.dike_sections import sections_on_map
from .forms import ANSWER, FIELDS, Field
from .river_sides import SideMap, side_map, side_name

UNKNOWN, KNOWN = "unknown", "known"
DIKE_SIZES = (
    *("trajectory", "crest_width_m", "dike_height_m", "outer_slope", "inner_slope"),
    *("berm_width_m", "cover_layer_m", "core", *DITCH_COLUMNS),
)

_NEEDS_LINE = translated(
    "These pipes are lines on a map, so the dike's line is needed too. Add a GIS file that holds it; the files that "
    "you have chosen stay."
)
_SIDE = translated("On which side of the dike is the river?")
_SIDE_HINT = translated(
    "Choose the map on which the blue band is on the river's side everywhere. North is at the top. If neither map is "
    "right, answer that you don't know."
)
_EITHER_SIDE = translated("I don't know: try both sides, and let the worse count")
_LINE = translated("Which part of the dike does the line follow?")
_LINE_HINT = translated("Whoever keeps the map of the dikes can tell you.")
_LINES = {
    "outer_crest": translated("The edge of the crest on the river side (outer crest line)"),
    "centre": translated("The middle of the crest"),
    "inner_crest": translated("The edge of the crest on the land side (inner crest line)"),
}
_ANYWHERE = translated("I don't know: it lies somewhere on the crest, and the worst place counts")
_PRESSURE = translated("What is the highest pressure in the water pipes?")
_PRESSURE_HINT = translated("Water pipes without a pressure: {count}. The water company can tell you.")
_USUAL_PRESSURE = translated("I don't know: take {bar} bar").format(bar=WATER_PRESSURE_BAR)
_NO_PRESSURE = translated("I don't know: these pipes stay VB")
_SIZES = translated("What are the sizes of the dike?")
_SIZES_HINT = translated(
    "The dike's line comes without sizes. If you have a table of the dike sections, add it to your files. Otherwise "
    "fill in only what holds everywhere along these pipes, and leave the rest blank."
)
_ANY_DIKE = translated("I don't know: allow for any river dike. Few pipes, or none, will be FV")
_AS_FOLLOWS = translated("As follows:")


@dataclass(frozen=True)
class Option:
    value: str
    label: Text
    map: SideMap | None = None


@dataclass(frozen=True)
class Question:
    """A question for the field of this `name`, or for several. The `fields` count only with the option `KNOWN`."""

    name: str
    text: Text
    hint: Text
    options: Sequence[Option]
    fields: Sequence[Field] = ()

    @property
    def field(self) -> str:
        """The field that holds the chosen option."""
        return f"{ANSWER}to-{self.name}"

    def answer(self, typed: Mapping[str, str]) -> dict[str, str]:
        """What the answer fills in, by the name of the form's own field or our column."""
        chosen = typed.get(self.field, UNKNOWN)
        if chosen == UNKNOWN:
            return {}
        if not self.fields:
            return {self.name: chosen}
        return {one.name.removeprefix(ANSWER): typed[one.name] for one in self.fields if typed.get(one.name)}


def open_questions(
    pipes: pd.DataFrame,
    dikes: pd.DataFrame | None,
    lines: pd.DataFrame | None,
    typed: Mapping[str, str],
    settings: Settings,
) -> list[Question]:
    """The questions that neither the tables nor the `typed` fields answer. Raises `InputError` for a missing line."""
    questions = []
    layer, table = (dikes, None) if lines is None else (lines, dikes)
    if has_lines(pipes) and layer is not None and has_lines(layer):
        questions += _about_the_dike(pipes, layer, table, settings)
    elif has_lines(pipes) and not any(name in pipes for name in ("position", "offset_m", "toe_distance_m")):
        raise InputError(_NEEDS_LINE)
    questions += _about_the_pressure(pipes)
    return [question for question in questions if not typed.get(question.name)]


def _about_the_dike(
    pipes: pd.DataFrame, layer: pd.DataFrame, table: pd.DataFrame | None, settings: Settings
) -> list[Question]:
    """Only the dike sections near the pipes matter."""
    siting = Siting()
    sections = sections_on_map(layer, table, siting, settings)
    tree = shapely.STRtree(pipes["geometry"].to_numpy(object))
    near = [one for one in sections.lines if len(tree.query(one.line, "dwithin", siting.within_m))]
    questions = []
    if without_side := [one.line for one in near if sections.land[one.section] == 0]:
        sides = [
            Option(side, side_name(without_side, side), side_map(without_side, side)) for side in ("left", "right")
        ]
        questions.append(Question("river_side", _SIDE, _SIDE_HINT, [*sides, Option(UNKNOWN, _EITHER_SIDE)]))
    tables = [one for one in (pipes, layer, table) if one is not None]
    if near and _is_blank("reference_line", tables):
        options = [Option(value, label) for value, label in (_LINES | {UNKNOWN: _ANYWHERE}).items()]
        questions.append(Question("reference_line", _LINE, _LINE_HINT, options))
    if near and table is None and all(_is_blank(name, tables) for name in SHAPE_COLUMNS):
        blank = [name for name in DIKE_SIZES if _is_blank(name, tables)]
        questions.append(_to_fill_in("dike_sizes", _SIZES, _SIZES_HINT, blank, _ANY_DIKE))
    return questions


def _about_the_pressure(pipes: pd.DataFrame) -> list[Question]:
    medium, _ = parse_choices(pd.Series(texts_of(pipes, "medium")), MEDIUM_CHOICES, "")
    count = int(((medium == "water") & (texts_of(pipes, "pressure_bar") == "")).sum())
    if not count:
        return []
    unknown = _USUAL_PRESSURE if "theme" in pipes else _NO_PRESSURE  # only a KLIC delivery has a default
    return [_to_fill_in("water_pressure", _PRESSURE, _PRESSURE_HINT.format(count=count), ["water_pressure"], unknown)]


def _to_fill_in(name: str, text: Text, hint: Text, names: Sequence[str], unknown: Text) -> Question:
    fields = [replace(FIELDS[one], name=ANSWER + one) for one in names]
    return Question(name, text, hint, [Option(UNKNOWN, unknown), Option(KNOWN, _AS_FOLLOWS)], fields)


def _is_blank(column: str, tables: Sequence[pd.DataFrame]) -> bool:
    return all((texts_of(table, column) == "").all() for table in tables)
