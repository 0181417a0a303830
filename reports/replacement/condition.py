"""The condition report and its workbook."""

from collections.abc import Iterator
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, Text, translated
from ...decision.replacement.condition import Conditions, basis_of
from ..document.blocks import Block, Document, Heading, Items, Notice, Paragraph
from ..document.formatting import dated, one_line
from ..document.render import document_files
from ..document.sheets import frames_as_workbook
from . import condition_tables as tables
from .condition_charts import life_figure, rate_figure, sensitivity_figure

_MOST_LISTED = 40
_MOST_DRAWN = 3
_AGE_STEP = 10

_TITLE = translated("Condition of water mains in {year}")
_COUNT = translated("Pipes computed: {done} of {count}.")
_READING = translated(
    "The condition number is the larger of stress over failure stress and joint rotation over allowed rotation, for a "
    "segment as laid: the median of the draws. The loads are pressure, soil, own weight, buoyancy, traffic and "
    "settlement. Damage by others, roots and joints that slide apart are not in the model."
)
_LISTED = translated("The highest failure rate comes first. This lists at most {most} pipes; the workbook has all.")
_SOURCE = translated("Source: KWR BTO 2022.049, Storingsvoorspelling voor individuele leidingen met Comsima.")
_SHEETS = translated(
    "pipes_by_age gives each pipe's breaks per km a year at every tenth year of age; by_age gives every year, with the "
    "5% and 95% points, for each material. A blank life of a computed pipe lies beyond the horizon."
)


def condition_files(result: Conditions, *, language: Language = "en", source: str = "") -> dict[str, bytes]:
    """The content of condition.html, condition.pdf and condition.xlsx, by name. `source` names the input file."""
    title = _TITLE.format(year=str(result.year)).say(language)
    footer = f"dijkfilter {version('dijkfilter')}"
    document = Document(
        title, language, [*_results(result, language), *_basis(result, language)], dated(language, source), footer
    )
    told = (tables.CAVEAT, _READING, _SHEETS, _SOURCE, *result.warnings)
    workbook = frames_as_workbook(_sheets(result, language), [title, footer, *(text.say(language) for text in told)])
    return document_files("condition", document) | {"condition.xlsx": workbook}


def _results(result: Conditions, language: Language) -> Iterator[Block]:
    yield Notice(
        _COUNT.format(done=len(result.curves), count=len(result.pipes)).say(language), tables.CAVEAT.say(language)
    )
    if result.curves:
        yield tables.material_table(result, language)
        yield Paragraph(_READING.say(language))
        yield life_figure(result, language)
        yield Heading(translated("Pipes").say(language))
        yield Paragraph(_LISTED.format(most=_MOST_LISTED).say(language), small=True)
        yield tables.pipe_table(result, language, _MOST_LISTED)
    if len(result.curves) < len(result.pipes):
        yield Heading(translated("Not computed").say(language))
        yield tables.refused_table(result, language, _MOST_LISTED)
    if result.warnings:
        warnings = [one_line(warning.say(language)) for warning in result.warnings[:_MOST_LISTED]]
        yield Items(warnings, translated("Warnings").say(language))
    for material, curve in result.by_age.groupby("material"):
        name = tables.NAMES[str(material)].say(language)
        name = name[0].upper() + name[1:]
        pipes = result.pipes.loc[(result.pipes["material"] == material) & (result.pipes["reason"] == "")]
        age = float(np.average(pipes["age_years"], weights=pipes["length_m"]))
        yield Heading(name)
        yield rate_figure(curve[["breaks_per_km_year", "low", "high"]].to_numpy().T, name, age, result, language)
        yield sensitivity_figure(result.sensitivity.loc[result.sensitivity["material"] == material], language)
    if len(result.curves) > len(result.materials):
        yield Heading(translated("The pipes that fail most often").say(language))
        for place in tables.worst_first(result)[:_MOST_DRAWN]:
            pipe = result.pipes.iloc[place]
            rates = result.curves[place][:3]  # the fourth row is the share that survives
            yield rate_figure(rates, one_line(pipe["id"]), pipe["age_years"], result, language)


def _basis(result: Conditions, language: Language) -> Iterator[Block]:
    if result.curves:
        yield Heading(translated("Assumptions and sources").say(language))
        if (defaults := tables.default_table(result, language)).rows:
            yield defaults
        soils = sorted(set(result.pipes.loc[result.pipes["reason"] == "", "soil"]))
        # The general settings have no group, and PVC always counts, as a failed segment is renewed in it.
        for group in dict.fromkeys(["", *result.materials["material"], "pvc", *soils]):
            yield tables.basis_table(result, language, group)
    yield Paragraph(_SOURCE.say(language), small=True)


def _sheets(result: Conditions, language: Language) -> dict[str, pd.DataFrame]:
    places = range(len(result.pipes))
    computed = sorted(result.curves)
    pipes = result.pipes.assign(
        why=[result.why_not(place).say(language) for place in places],
        assumptions=[Text.join(result.notes.texts(place, "assumption"), " ").say(language) for place in places],
    )
    ages = [f"age_{age}" for age in range(0, result.settings.horizon_years, _AGE_STEP)]
    mean_rates = [result.curves[place][0] for place in computed]
    rates = pd.DataFrame([curve[::_AGE_STEP] for curve in mean_rates], columns=ages).round(6)
    rates.insert(0, "id", result.pipes["id"].to_numpy()[computed])
    settings = []
    for setting in basis_of(result.settings):
        is_number = type(setting.value) in (int, float)  # a bool is worded
        value = setting.value if is_number else tables.spell(setting.value, language, setting.name)
        settings.append((setting.key, value, setting.source.say(language)))
    return {
        "pipes": pipes,
        "pipes_by_age": rates,
        "materials": result.materials,
        "by_age": result.by_age,
        "sensitivity": result.sensitivity,
        "settings": pd.DataFrame(settings, columns=["setting", "value", "source"]),
    }
