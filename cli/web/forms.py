"""The fields of the forms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from ...datasets.columns.definitions import CHOICES, COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS, Position
from ...datasets.core.text import Text, translated, verbatim
from ...decision.corridor import WITHIN_M
from ..uploads.sorting import TOGETHER

TICKED = "on"  # what a browser sends for a box that is ticked
ANSWER = "answer-"  # begins the name of each field that answers a question of the page
ASK = "ask"  # sent by the page's script, which keeps the files chosen while the user answers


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
    has_sketch: bool = False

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
_COVER = Group(
    translated("For the head of the report"),
    [Field("project", translated("project")), Field("author", translated("author"))],
)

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
        has_sketch=True,
    ),
    Group(
        translated("More: leak rate, valve section, toes, waves and ditch"),
        _columns("leak_rate_per_m_year section_connections section_length_m")
        + _columns("outer_toe_m inner_toe_m wave_height_m decimation_height_m")
        + _columns("ditch_distance_m ditch_depth_m ditch_width_m"),
        folded=True,
    ),
    Group(_LATER_STEPS, [_ANALYSE]),
    replace(_COVER, title=translated("For the head of the memo")),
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
_PAIRS = translated("one a line, as in diameter=DN")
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
_ALL_FILES = translated(
    "The pipes (a KLIC delivery, a table or a map layer), the dike's line, and if you have them the table of dike "
    "sections and your own profiles. Add them together, or one by one."
)

FILES_FORM = (
    Group(
        translated("Files"),
        [Field(TOGETHER, translated("drop your files here, or click to choose them"), "files", hint=_ALL_FILES)],
    ),
    Group(_LATER_STEPS, [_ANALYSE, Field("budget", translated("sum the budget"), "tick", hint=_SUM)]),
    _COVER,
    Group(
        translated("More: a box for each kind of file"),
        [
            Field("pipes", translated("pipes"), "files", hint=_PIPE_FILES),
            Field("dikes", translated("dikes"), "files", hint=_DIKE_FILES),
            _DIKE_LINES,
            _PROFILES,
        ],
        folded=True,
    ),
    Group(
        translated("More: river side, water pressure and column names"),
        [
            *_SITING,
            Field("water_pressure", translated("water pressure"), "number", unit=translated("bar"), hint=_IF_NONE),
            *_COLUMN_NAMES,
        ],
        folded=True,
    ),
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


def typed_into(form: Sequence[Group], sent: Mapping[str, str]) -> dict[str, str]:
    """What was `sent` for each field of `form` but its files, "" if it was left blank; and any answers to questions."""
    names = [one.name for group in form for one in group.fields if one.kind != "files"]
    names += [name for name in sent if name == ASK or name.startswith(ANSWER)]
    return {name: sent.get(name, "").strip() for name in names}


def lines_of(typed: str) -> list[str]:
    """The lines in a field of that kind, without the empty ones."""
    return [line.strip() for line in typed.splitlines() if line.strip()]
