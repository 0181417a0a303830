"""The fields of the two forms."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ...datasets.columns import CHOICES, COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.records import LABELS, Position
from ...datasets.text import Text


@dataclass(frozen=True)
class Field:
    name: str
    label: Text
    kind: Literal["text", "number", "choice", "files", "lines"] = "text"
    unit: Text | None = None
    hint: Text | None = None
    choices: Mapping[str, Text] = field(default_factory=dict)


@dataclass(frozen=True)
class Group:
    title: Text
    fields: Sequence[Field]
    folded: bool = False

    def is_used(self, typed: Mapping[str, str]) -> bool:
        return any(typed.get(one.name) for one in self.fields)


_UNITS = {"yr": Text("years", "jaar"), "/m/yr": Text("per m per year", "per m per jaar")}
_CHOICES = {column: {name: LABELS[name] for name in names} for column, names in CHOICES.items()}
_CHOICES["position"] = {str(one.value): Text.join([str(one.value), one.label], " ") for one in Position}
_HINTS = {
    "id": Text("a name or number", "een naam of nummer"),
    "pressure_bar": Text("gauge pressure", "overdruk"),
    "position": Text("or give the offset", "of geef de afstand op"),
    "offset_m": Text("positive toward the land", "positief landwaarts"),
    "trajectory": Text("such as 38-1; gives the legal norm", "zoals 38-1; geeft de wettelijke norm"),
    "norm_years": Text("30000 for 1/30,000 a year", "30000 voor 1/30.000 per jaar"),
    "cover_layer_m": Text("the thinnest on the land side", "de dunste, binnendijks"),
    "berm_width_m": Text("0 for no berm", "0 als er geen berm is"),
    "dike_height_m": Text("above the inner toe", "boven de binnenteen"),
    "berm_height_m": Text("above the inner toe", "boven de binnenteen"),
    "outer_toe_m": Text("from the outer crest line; negative", "vanaf de buitenkruinlijn; negatief"),
    "inner_toe_m": Text("from the outer crest line", "vanaf de buitenkruinlijn"),
    "toe_distance_m": Text("or give this, with the side", "of geef dit op, met de zijde"),
    "entry_distance_m": Text("for piping; 0 for at the toe", "bij piping; 0 voor bij de teen"),
    "water_system": Text("blank takes the trajectory's", "leeg volgt het dijktraject"),
    "leak_rate_per_m_year": Text("blank takes the published rate", "leeg geeft de tabelwaarde"),
}


def _columns(names: str) -> list[Field]:
    return [_column(name) for name in names.split()]


def _column(name: str) -> Field:
    kind = "choice" if name in _CHOICES else "number" if name in NUMBER_COLUMNS else "text"
    sign = NUMBER_COLUMNS[name].unit if kind == "number" else ""
    unit = _UNITS.get(sign, Text(sign, sign)) if sign else None
    return Field(name, COLUMN_LABELS[name], kind, unit, _HINTS.get(name), _CHOICES.get(name, {}))


PIPE_FORM = (
    Group(
        Text("The pipe", "De leiding"),
        _columns("id medium material diameter_mm pressure_bar position offset_m toe_distance_m side")
        + _columns("depth_m year_laid length_m"),
    ),
    Group(
        Text("The dike", "De dijk"),
        _columns("trajectory norm_years crest_width_m dike_height_m cover_layer_m")
        + _columns("core inner_slope outer_slope berm_width_m berm_height_m")
        + _columns("entry_distance_m foreland_cover_m water_system meets_norm"),
    ),
    Group(
        Text("More: leak rate, valve section, toes and waves", "Meer: lekfrequentie, afsluitersectie, tenen en golven"),
        _columns("leak_rate_per_m_year section_connections section_length_m")
        + _columns("outer_toe_m inner_toe_m wave_height_m decimation_height_m"),
        folded=True,
    ),
)

EXAMPLE_NAME = Text("made-up example", "verzonnen voorbeeld")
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

_PIPE_FILES = Text(
    "CSV, Excel, Parquet, a KLIC delivery, GeoPackage, GeoJSON, DXF, a zipped File Geodatabase, or a shapefile "
    "(zipped or with its side files)",
    "CSV, Excel, Parquet, een KLIC-levering, GeoPackage, GeoJSON, DXF, een File Geodatabase als zip, of een shapefile "
    "(als zip of met de bijbestanden)",
)
_DIKE_FILES = Text(
    "optional: a table or map layer, a row for each dike section",
    "optioneel: een tabel of kaartlaag, een rij per dijkvak",
)
_LINE_FILES = Text(
    "optional: the sections on the map, if the dike file has no lines",
    "optioneel: de dijkvakken op de kaart, als het dijkbestand geen lijnen heeft",
)
_SIDES = {"left": Text("left", "links"), "right": Text("right", "rechts")}
_REFERENCES = {
    "outer_crest": Text("outer crest line", "buitenkruinlijn"),
    "centre": Text("centre of the crest", "midden van de kruin"),
    "inner_crest": Text("inner crest line", "binnenkruinlijn"),
}
_ALONG = Text("looking along the dike's line", "in de tekenrichting van de dijklijn")
_LINE_IS = Text("what the dike's line is", "wat de dijklijn voorstelt")
_IF_NONE = Text("for water pipes that have none", "voor waterleidingen zonder druk")
_PAIRS = Text("one a line, as in diameter_mm=DN", "één per regel, zoals diameter_mm=DN")
_ONE_A_LINE = Text("one a line; they say nothing against a pipe", "één per regel; ze pleiten niet tegen een leiding")

FILES_FORM = (
    Group(
        Text("Files", "Bestanden"),
        [
            Field("pipes", Text("pipes", "leidingen"), "files", hint=_PIPE_FILES),
            Field("dikes", Text("dikes", "dijkvakken"), "files", hint=_DIKE_FILES),
            Field("dike_lines", Text("dike lines", "dijklijnen"), "files", hint=_LINE_FILES),
        ],
    ),
    Group(
        Text("If the files do not say", "Als het niet in de bestanden staat"),
        [
            Field("river_side", Text("river side", "rivierzijde"), "choice", hint=_ALONG, choices=_SIDES),
            Field("reference_line", Text("reference line", "referentielijn"), "choice", None, _LINE_IS, _REFERENCES),
            Field("water_pressure", Text("water pressure", "waterdruk"), "number", Text("bar", "bar"), _IF_NONE),
            Field("column", Text("column names", "kolomnamen"), "lines", hint=_PAIRS),
            Field("ignore_column", Text("columns to ignore", "te negeren kolommen"), "lines", hint=_ONE_A_LINE),
        ],
    ),
    Group(
        Text("For the head of the report", "Voor de kop van het rapport"),
        [Field("project", Text("project", "project")), Field("author", Text("author", "auteur"))],
    ),
)

FORMS = {"pipe": PIPE_FORM, "files": FILES_FORM}
FIELDS = {one.name: one for form in FORMS.values() for group in form for one in group.fields}

_OPTIONS = {f"--{one.name.replace('_', '-')}": one.label for group in FILES_FORM for one in group.fields}
_COLUMNS = {name: label for name, label in COLUMN_LABELS.items() if name != "id"}


def typed_into(form: Sequence[Group], sent: Mapping[str, str]) -> dict[str, str]:
    return {one.name: sent.get(one.name, "").strip() for group in form for one in group.fields if one.kind != "files"}


def naming_fields(message: Text, *, columns: bool = False) -> Text:
    """A message for the terminal, with the form's labels for its options, or for its columns.

    >>> naming_fields(Text("give --river-side", "geef --river-side op")).nl
    'geef ‘rivierzijde’ op'
    """
    labels = _COLUMNS if columns else _OPTIONS
    # A column's name that is also a plain word names a field only at the start of a message.
    names = (name if "_" in name or not columns else f"^{name}" for name in labels)
    pattern = re.compile(rf"(?<!\S)({'|'.join(names)})(?=[ :,;)]|\.?$)")
    return Text(
        pattern.sub(lambda found: f"‘{labels[found[1]].en}’", message.en),
        pattern.sub(lambda found: f"‘{labels[found[1]].nl}’", message.nl),
    )
