"""The condition model's results as tables, for the terminal and the report alike."""

import math
from collections import defaultdict
from numbers import Real

import numpy as np

from ...datasets.core.records import LABELS as RECORD_NAMES
from ...datasets.core.text import Language, format_number, translated, verbatim
from ...decision.replacement.condition import Conditions, basis_of
from ...decision.replacement.condition.wording import LABELS, SOIL_NAMES
from ..document.blocks import Header, Table, table_columns
from ..document.formatting import BLANK, first_names, fixed, one_line, percent, whole

CAVEAT = translated(
    "This is a model after Comsima, with its own formulas and assumed values; it is not Comsima. A segment fails at "
    "condition 1. Use it to compare pipes, and check it against your own breaks."
)
NAMES = RECORD_NAMES | SOIL_NAMES

_MATERIAL = translated("material")
_PIPES = translated("pipes")
_CONDITION = translated("condition")
_RATE = translated("breaks/km in {year}")
_OTHER = translated("Other reasons.")
_NAMED_IDS = 3


def material_table(result: Conditions, language: Language) -> Table:
    """A row for each material, with its condition, its failure rate and the share that outlives the horizon."""
    outliving = translated("outlives {years} years").format(years=result.settings.horizon_years)
    numbers = (_PIPES, verbatim("km"), _CONDITION, _RATE.format(year=str(result.year)), outliving)
    rows = [
        [
            NAMES[material["material"]].say(language),
            whole(material["pipes"], language),
            fixed(material["length_km"], language),
            fixed(material["condition"], language),
            fixed(material["breaks_per_km_year_now"], language, 3),
            percent(material["share_outliving"], language),
        ]
        for material in result.materials.to_dict("records")
    ]
    headers = [Header(_MATERIAL, 1.3), *(Header(title, 1, numeric=True) for title in numbers)]
    return Table(table_columns(headers, language), rows)


def worst_first(result: Conditions) -> list[int]:
    """The places of the computed pipes, by falling failure rate and then by falling condition number."""
    rate, condition = (result.pipes[name].to_numpy() for name in ("breaks_per_km_year_now", "condition"))
    return sorted(result.curves, key=lambda place: (-rate[place], -condition[place], place))


def pipe_table(result: Conditions, language: Language, most: int) -> Table:
    """A row for each of the computed pipes that fail most often, `most` of them at most."""
    beyond = f"> {result.settings.horizon_years}"
    rows = [
        [
            one_line(pipe["id"]),
            NAMES[pipe["material"]].say(language),
            format_number(pipe["diameter_mm"], language),
            whole(pipe["age_years"], language),
            fixed(pipe["condition"], language),
            f"{fixed(pipe['condition_low'], language)}–{fixed(pipe['condition_high'], language)}",
            fixed(pipe["breaks_per_km_year_now"], language, 3),
            beyond if math.isnan(pipe["median_life_years"]) else whole(pipe["median_life_years"], language),
        ]
        for pipe in result.pipes.iloc[worst_first(result)[:most]].to_dict("records")
    ]
    headers = [
        Header(verbatim("id"), 1.3),
        Header(_MATERIAL, 1.6),
        Header(verbatim("mm"), 0.6, numeric=True),
        Header(translated("age"), 0.8, numeric=True),
        Header(_CONDITION, 1, numeric=True),
        Header(verbatim("5%–95%"), 1.2, numeric=True),
        Header(_RATE.format(year=str(result.year)), 1.4, numeric=True),
        Header(translated("median life"), 1.2, numeric=True),
    ]
    return Table(table_columns(headers, language), rows)


def refused_table(result: Conditions, language: Language, most: int) -> Table:
    """The pipes without a result, counted by reason. Reasons beyond the `most` commonest share a row."""
    ids: dict[str, list[str]] = defaultdict(list)
    all_ids = result.pipes["id"].tolist()
    for place in np.flatnonzero(result.pipes["reason"] != "").tolist():
        ids[one_line(result.why_not(place).say(language))].append(one_line(all_ids[place]))
    groups = sorted(ids.items(), key=lambda group: -len(group[1]))
    if len(groups) > most:
        groups[most:] = [(_OTHER.say(language), [name for _, names in groups[most:] for name in names])]
    rows = [[why, whole(len(names), language), first_names(names, _NAMED_IDS)] for why, names in groups]
    headers = [Header(translated("not computed"), 4), Header(_PIPES, 0.8, numeric=True), Header(verbatim("id"), 1.8)]
    return Table(table_columns(headers, language), rows)


def default_table(result: Conditions, language: Language) -> Table:
    """Each default that stands in for a blank, with the number of pipes."""
    rows = []
    for note in result.notes.items:
        if note.kind == "assumption":
            used = result.pipes.loc[note.rows, str(note.column)]
            ends = (used.min(), used.max())
            spelt = dict.fromkeys(spell(end, language, str(note.column)) for end in ends)
            label = LABELS[str(note.column)].say(language)
            rows.append([label, str(note.column), " – ".join(spelt), whole(len(used), language)])
    headers = [
        Header(translated("not given"), 2.4),
        Header(translated("column"), 1.6),
        Header(translated("assumed"), 1, numeric=True),
        Header(_PIPES, 0.8, numeric=True),
    ]
    return Table(table_columns(headers, language), rows)


def basis_table(result: Conditions, language: Language, group: str) -> Table:
    """The settings of one `group` with their sources. A group is a material, a soil, or "" for the general ones."""
    rows = [
        [LABELS[setting.name].say(language), spell(setting.value, language, setting.name), setting.source.say(language)]
        for setting in basis_of(result.settings)
        if setting.group == group
    ]
    headers = [
        Header(NAMES.get(group, translated("general")), 2.2),
        Header(translated("value"), 1, numeric=True),
        Header(translated("source"), 2.4),
    ]
    return Table(table_columns(headers, language), rows)


def spell(value: object, language: Language, name: str = "") -> str:
    """The value of a setting or a column in words. Its `name` matters for a seed, and for a blank that means never."""
    if isinstance(value, bool):
        return (translated("yes") if value else translated("no")).say(language)
    if isinstance(value, tuple):
        return "; ".join(spell(part, language) for part in value)
    if isinstance(value, str):
        return NAMES[value].say(language)
    if value is None or (isinstance(value, Real) and math.isnan(value)):
        return translated("never").say(language) if name == "conditioned_year" else BLANK
    return str(value) if name == "seed" else format_number(float(value), language, digits=6)  # type: ignore
