"""The fields of the forms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ...datasets.columns.definitions import CHOICES, COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Text, translated, verbatim
from ...decision.corridor import WITHIN_M

TICKED = "on"  # what a browser sends for a box that is ticked


@dataclass(frozen=True)
class Field:
    """One input of a form. `choices` has the label of each value that a field of kind "choice" can take."""

    name: str
    label: Text
    kind: Literal["text", "number", "choice", "files", "lines", "tick"] = "text"
    unit: Text | None = None
    hint: Text | None = None
    choices: Mapping[str, Text] = field(default_factory=dict)


@dataclass(frozen=True)
class Group:
    """Fields under one title. A `folded` group starts closed, unless it is used."""

    title: Text
    fields: Sequence[Field]
    folded: bool = False

    def is_used(self, typed: Mapping[str, str]) -> bool:
        """Whether anything was typed into one of its fields."""
        return any(typed.get(one.name) for one in self.fields)


_UNITS = {"yr": translated("years"), "/m/yr": translated("per m per year")}
_CHOICES = {column: {name: LABELS[name] for name in names} for column, names in CHOICES.items()}
_CHOICES["position"] = {str(one.value): Text.join([str(one.value), one.label], " ") for one in Position}
_HINTS = {
    "id": translated("a name or number"),
    "pressure_bar": translated("gauge pressure"),
    "position": translated("or give the offset"),
    "offset_m": translated("positive toward the land"),
    "trajectory": translated("such as 38-1; gives the legal norm"),
    "norm_years": translated("30000 for 1/30,000 a year"),
    "cover_layer_m": translated("the thinnest on the land side"),
    "berm_width_m": translated("0 for no berm"),
    "dike_height_m": translated("above the inner toe"),
    "berm_height_m": translated("above the inner toe"),
    "outer_toe_m": translated("from the outer crest line; negative"),
    "inner_toe_m": translated("from the outer crest line"),
    "toe_distance_m": translated("or give this, with the side"),
    "entry_distance_m": translated("for piping; 0 for at the toe"),
    "water_system": translated("blank takes the trajectory's"),
    "leak_rate_per_m_year": translated("blank takes the published rate"),
}


def _columns(names: str) -> list[Field]:
    return [_column(name) for name in names.split()]


def _column(name: str) -> Field:
    """The field for one of our columns."""
    label, hint = COLUMN_LABELS[name], _HINTS.get(name)
    if name in _CHOICES:
        return Field(name, label, "choice", hint=hint, choices=_CHOICES[name])
    if name in NUMBER_COLUMNS:
        sign = NUMBER_COLUMNS[name].unit
        unit = _UNITS.get(sign, verbatim(sign)) if sign else None
        return Field(name, label, "number", unit=unit, hint=hint)
    return Field(name, label, hint=hint)


_LATER_STEPS = translated("After the decision trees")
_GO_ON = translated("go on to possible subsoils")
_HOW_LONG = translated(
    "Clears many more pipes, and takes seconds for each dike section. The first run after installing takes half a "
    "minute more, to compile the slope engine."
)
_ANALYSE = Field("analyse", _GO_ON, "tick", hint=_HOW_LONG)

PIPE_FORM = (
    Group(
        translated("The pipe"),
        _columns("id medium material diameter_mm pressure_bar position offset_m toe_distance_m side")
        + _columns("depth_m year_laid length_m"),
    ),
    Group(
        translated("The dike"),
        _columns("trajectory norm_years crest_width_m dike_height_m cover_layer_m")
        + _columns("core inner_slope outer_slope berm_width_m berm_height_m")
        + _columns("entry_distance_m foreland_cover_m water_system meets_norm"),
    ),
    Group(
        translated("More: leak rate, valve section, toes, waves and ditch"),
        _columns("leak_rate_per_m_year section_connections section_length_m")
        + _columns("outer_toe_m inner_toe_m wave_height_m decimation_height_m")
        + _columns("ditch_distance_m ditch_depth_m ditch_width_m"),
        folded=True,
    ),
    Group(_LATER_STEPS, [_ANALYSE]),
)

EXAMPLE_NAME = translated("made-up example")
EXAMPLE = {
    "medium": "gas",
    "material": "pe",
    "diameter_mm": "110",
    "pressure_bar": "3",
    "offset_m": "-15",
    "year_laid": "1975",
    "norm_years": "30000",
    "crest_width_m": "6",
    "dike_height_m": "5",
    "cover_layer_m": "3",
    "core": "clay",
    "inner_slope": "3",
    "outer_slope": "3",
    "berm_width_m": "0",
}

_PIPE_FILES = translated(
    "CSV, Excel, Parquet, a KLIC delivery, GeoPackage, GeoJSON, DXF, a zipped File Geodatabase, or a shapefile "
    "(zipped or with its side files)"
)
_DIKE_FILES = translated("optional: a table or map layer, a row for each dike section")
_LINE_FILES = translated("optional: the sections on the map, if the dike file has no lines")
_SIDES = {"left": translated("left"), "right": translated("right")}
_REFERENCES = {
    "outer_crest": translated("outer crest line"),
    "centre": translated("centre of the crest"),
    "inner_crest": translated("inner crest line"),
}
_ALONG = translated("looking along the dike's line")
_LINE_IS = translated("what the dike's line is")
_IF_NONE = translated("for water pipes that have none")
_PAIRS = translated("one a line, as in diameter_mm=DN")
_ONE_A_LINE = translated("one a line; they say nothing against a pipe")

_PROFILE_FILES = translated(
    "optional: .stix and .yaml files, or one zip of a water board's folder. They decide on all pipes along their dike."
)
_SUM = translated(
    "Sums the flood probability that all pipes add to each trajectory, against its norm. It changes no verdict, and "
    "takes longer than the possible subsoils."
)
_DIKE_FILE = translated("a table or map layer, a row for each dike section")
_HOW_FAR = translated("from the outer crest line, on both sides; blank takes {metres} m").format(metres=WITHIN_M)

_DIKE_LINES = Field("dike_lines", translated("dike lines"), "files", hint=_LINE_FILES)
_PROFILES = Field("profiles", translated("own profiles"), "files", hint=_PROFILE_FILES)
_SITING = (
    Field("river_side", translated("river side"), "choice", hint=_ALONG, choices=_SIDES),
    Field("reference_line", translated("reference line"), "choice", hint=_LINE_IS, choices=_REFERENCES),
)
_COLUMN_NAMES = (
    Field("column", translated("column names"), "lines", hint=_PAIRS),
    Field("ignore_column", translated("columns to ignore"), "lines", hint=_ONE_A_LINE),
)
_COVER = Group(
    translated("For the head of the report"),
    [Field("project", translated("project")), Field("author", translated("author"))],
)

FILES_FORM = (
    Group(
        translated("Files"),
        [
            Field("pipes", translated("pipes"), "files", hint=_PIPE_FILES),
            Field("dikes", translated("dikes"), "files", hint=_DIKE_FILES),
            _DIKE_LINES,
        ],
    ),
    Group(
        translated("If the files do not say"),
        [
            *_SITING,
            Field("water_pressure", translated("water pressure"), "number", unit=translated("bar"), hint=_IF_NONE),
            *_COLUMN_NAMES,
        ],
    ),
    Group(_LATER_STEPS, [_ANALYSE, _PROFILES, Field("budget", translated("sum the budget"), "tick", hint=_SUM)]),
    _COVER,
)

_KIND_OF_PIPE = _columns("medium material diameter_mm pressure_bar depth_m year_laid")
_WITHIN = Field("within_m", translated("distance to examine"), "number", unit=verbatim("m"), hint=_HOW_FAR)

CORRIDOR_FORM = (
    Group(translated("The pipe"), [*_KIND_OF_PIPE, _WITHIN]),
    Group(translated("Files"), [Field("dikes", translated("dikes"), "files", hint=_DIKE_FILE), _DIKE_LINES]),
    Group(translated("If the files do not say"), [*_SITING, *_COLUMN_NAMES], folded=True),
    Group(_LATER_STEPS, [_ANALYSE, _PROFILES]),
    _COVER,
)

FORMS = {"pipe": PIPE_FORM, "files": FILES_FORM, "corridor": CORRIDOR_FORM}
FIELDS = {one.name: one for form in FORMS.values() for group in form for one in group.fields}

_OPTIONS = {f"--{one.name.replace('_', '-')}": one.label for group in FILES_FORM for one in group.fields}
# For each form, the labels of the options and the columns that are its fields.
_LABELS = {
    "pipe": {name: label for name, label in COLUMN_LABELS.items() if name != "id"},
    "files": _OPTIONS,
    "corridor": _OPTIONS | {one.name: one.label for one in (*_KIND_OF_PIPE, _WITHIN)},
}


def typed_into(form: Sequence[Group], sent: Mapping[str, str]) -> dict[str, str]:
    """What was `sent` for each field of `form` but its files, by name; "" for a field that was left blank."""
    return {one.name: sent.get(one.name, "").strip() for group in form for one in group.fields if one.kind != "files"}


def naming_fields(message: Text, form: str = "files") -> Text:
    """A message for the terminal, with the labels of the `form` in place of its options and columns.

    >>> naming_fields(Text("give --river-side", "geef --river-side op")).nl
    'geef ‘rivierzijde’ op'
    """
    labels = _LABELS[form]
    # A column's name that is also a plain word names a field only at the start of a message.
    names = "|".join(f"^{name}" if name.isalpha() else name for name in labels)
    pattern = re.compile(rf"(?<![^\s(])({names})(?=[ :,;)]|\.?$)")  # as a whole word
    return Text(
        pattern.sub(lambda found: f"‘{labels[found[1]].en}’", message.en),
        pattern.sub(lambda found: f"‘{labels[found[1]].nl}’", message.nl),
    )
