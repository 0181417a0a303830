"""The condition model's results as tables, for the terminal and the report alike."""

import math
from collections import defaultdict

import numpy as np

from ...datasets.core.records import LABELS as RECORD_NAMES
from ...datasets.core.text import Language, Text, format_number, translated
from ...decision.replacement.condition import Conditions, basis_of
from ...decision.replacement.condition.wording import LABELS, SOIL_NAMES
from ..document.blocks import Column, Table
from ..document.formatting import BLANK, fixed, one_line, percent, whole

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


def _columns(language: Language, *columns: tuple[Text | str, float, bool]) -> list[Column]:
    return [Column(title.say(language) if isinstance(title, Text) else title, *rest) for title, *rest in columns]  # type: ignore


def material_table(result: Conditions, language: Language) -> Table:
    outliving = translated("outlives {years} years").format(years=result.settings.horizon_years)
    numbers = (_PIPES, "km", _CONDITION, _RATE.format(year=str(result.year)), outliving)
    rows = [
        [
            NAMES[one["material"]].say(language),
            whole(one["pipes"], language),
            fixed(one["length_km"], language),
            fixed(one["condition"], language),
            fixed(one["breaks_per_km_year_now"], language, 3),
            percent(one["share_outliving"], language),
        ]
        for one in result.materials.to_dict("records")
    ]
    return Table(_columns(language, (_MATERIAL, 1.3, False), *((title, 1, True) for title in numbers)), rows)


def worst_first(result: Conditions) -> list[int]:
    """The places of the computed pipes, by falling failure rate and then by falling condition number."""
    rate, condition = (result.pipes[name].to_numpy() for name in ("breaks_per_km_year_now", "condition"))
    return sorted(result.curves, key=lambda place: (-rate[place], -condition[place], place))


def pipe_table(result: Conditions, language: Language, most: int) -> Table:
    beyond = f"> {result.settings.horizon_years}"
    rows = [
        [
            one_line(one["id"]),
            NAMES[one["material"]].say(language),
            format_number(one["diameter_mm"], language),
            whole(one["age_years"], language),
            fixed(one["condition"], language),
            f"{fixed(one['condition_low'], language)}–{fixed(one['condition_high'], language)}",
            fixed(one["breaks_per_km_year_now"], language, 3),
            beyond if math.isnan(one["median_life_years"]) else whole(one["median_life_years"], language),
        ]
        for one in result.pipes.iloc[worst_first(result)[:most]].to_dict("records")
    ]
    columns = _columns(
        language,
        *(("id", 1.3, False), (_MATERIAL, 1.6, False), ("mm", 0.6, True), (translated("age"), 0.8, True)),
        *((_CONDITION, 1, True), ("5%–95%", 1.2, True), (_RATE.format(year=str(result.year)), 1.4, True)),
        (translated("median life"), 1.2, True),
    )
    return Table(columns, rows)


def refused_table(result: Conditions, language: Language, most: int) -> Table:
    """The rows without a result, counted by reason."""
    ids: dict[str, list[str]] = defaultdict(list)
    all_ids = result.pipes["id"].tolist()
    for place in np.flatnonzero(result.pipes["reason"] != "").tolist():
        ids[one_line(result.why_not(place).say(language))].append(one_line(all_ids[place]))
    groups = sorted(ids.items(), key=lambda group: -len(group[1]))
    if len(groups) > most:
        groups[most:] = [(_OTHER.say(language), [name for _, names in groups[most:] for name in names])]
    rows = [
        [why, whole(len(names), language), ", ".join(names[:_NAMED_IDS] + ["…"] * (len(names) > _NAMED_IDS))]
        for why, names in groups
    ]
    why = translated("not computed")
    return Table(_columns(language, (why, 4, False), (_PIPES, 0.8, True), ("id", 1.8, False)), rows)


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
    titles = (translated("not given"), translated("column"), translated("assumed"), _PIPES)
    return Table(_columns(language, *zip(titles, (2.4, 1.6, 1, 0.8), (False, False, True, True), strict=True)), rows)


def basis_table(result: Conditions, language: Language, group: str) -> Table:
    rows = [
        [LABELS[one.name].say(language), spell(one.value, language, one.name), one.source.say(language)]
        for one in basis_of(result.settings)
        if one.group == group
    ]
    first = NAMES.get(group, translated("general"))
    value, source = translated("value"), translated("source")
    return Table(_columns(language, (first, 2.2, False), (value, 1, True), (source, 2.4, False)), rows)


def spell(value: object, language: Language, name: str = "") -> str:
    if isinstance(value, bool):
        return (translated("yes") if value else translated("no")).say(language)
    if isinstance(value, tuple):
        return "; ".join(spell(part, language) for part in value)
    if isinstance(value, str):
        return NAMES[value].say(language)
    if value is None or value != value:
        return translated("never").say(language) if name == "conditioned_year" else BLANK
    return str(value) if name == "seed" else format_number(float(value), language, digits=6)  # type: ignore
