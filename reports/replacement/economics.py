"""The report on when to replace one pipe."""

from importlib.metadata import version

import numpy as np
import pandas as pd

from ...datasets.core.text import Language, Text, translated
from ...decision.replacement import economics_wording as wording
from ...decision.replacement.economics import MAX_AGE_YEARS, break_growth
from ...decision.replacement.economics_study import METHODS, VARIANTS, Answers, EconomicsStudy
from ..document.blocks import Block, Column, Document, Facts, Figure, Heading, Items, Notice, Table
from ..document.formatting import amount, dated
from ..document.render import document_files
from ..document.sheets import frames_as_workbook
from ..drawing.charts import LINE_STYLES, chart
from ..drawing.figures import ACCENT, ALERT, INK

_TITLE = translated("When to replace")
_METHOD_NOTES = (
    translated("At the critical break rate, a year's breaks cost as much as the annuity of a new pipe."),
    translated("In Walski's year, upkeep has grown to the interest on a new pipe. It counts from the start of growth."),
    translated(
        "The life-cycle optimum is the age with the least present value of breaks plus one replacement. These three "
        "methods are from Kiwa BTO 2005.047, chapter 4."
    ),
    translated(
        "With every generation renewed, the breaks of the next pipe count too. Use this where interest is low or a "
        "break is dear, as in a dike."
    ),
)
_AGE = translated("age, years")
_RATE = translated("breaks per km per year")
_RATES = translated("The pipe's breaks by age, and the critical rates.")
_COSTS = {
    "life_cycle": translated("present value, €/km"),
    "repeated": translated("€ per km per year"),
}
_CURVES = translated("{method}: cost by age of replacement. The dot is the least; the thick part is within 10% of it.")
_SENSITIVITY = translated("Sensitivity, {variant}")
_BARS = translated("{method} with one input halved or doubled. A missing mark has no optimum.")
_HALF = translated("halved")
_DOUBLE = translated("doubled")
_COLUMNS = (
    translated("half / double"),
    translated("critical rate"),
    translated("life cycle, age"),
    translated("repeated, age"),
)


def economics_files(study: EconomicsStudy, *, language: Language = "en") -> dict[str, bytes]:
    """The content of economics.html, economics.pdf and economics.xlsx, by name."""
    methods = [text.say(language) for text in _METHOD_NOTES]
    warnings = [text.say(language) for text in study.warnings]
    blocks: list[Block] = [
        Table(
            [Column("", 2.2), *(Column(VARIANTS[name].say(language), numeric=True) for name in study.variants)],
            [[cell.say(language) for cell in row] for row in wording.summary(study)],
        ),
        *(Notice(translated("Take note.").say(language), warning) for warning in warnings),
        Items(methods),
        _inputs(study, language),
        _rate_chart(study, language),
    ]
    for method in _COSTS:
        blocks += _cost_chart(study, method, language)
    for variant in study.variants:
        blocks += _sensitivity_table(study, variant, language)
        blocks += _sensitivity_chart(study, variant, language)
    document = Document(_TITLE.say(language), language, blocks, dated(language), f"dijkfilter {version('dijkfilter')}")
    workbook = frames_as_workbook(_sheets(study), methods + warnings)
    return document_files("economics", document) | {"economics.xlsx": workbook}


def _inputs(study: EconomicsStudy, language: Language) -> Facts:
    pairs = []
    for name, value in wording.stated_inputs(study.pipe).items():
        shown = amount(value, "", language)
        if name not in study.pipe.model_fields_set:
            shown += translated(" (assumed)").say(language)
        pairs.append((wording.INPUTS[name].say(language), shown))
    return Facts(pairs, translated("Input").say(language))


def _sheets(study: EconomicsStudy) -> dict[str, pd.DataFrame]:
    inputs = wording.stated_inputs(study.pipe)
    by_age: dict[str, object] = {"age_years": np.arange(1, MAX_AGE_YEARS + 1)}
    for name, answers in study.variants.items():
        for kind, best in (("present", answers.life_cycle), ("yearly", answers.repeated)):
            if best:
                by_age[f"{name}_{kind}_eur"] = best.costs_eur
                by_age[f"{name}_{kind}_breaks_eur"] = best.repairs_eur
    return {
        "results": pd.DataFrame({"variant": name} | answers.as_row() for name, answers in study.variants.items()),
        "sensitivity": pd.DataFrame(study.sensitivity_rows()),
        "cost_by_age": pd.DataFrame(by_age).head(_last_age(study)),
        "inputs": pd.DataFrame({"input": list(inputs), "value": list(inputs.values())}),
    }


def _last_age(study: EconomicsStudy) -> int:
    """The highest age shown: half as much again as the latest optimum, or as the age at which breaks have doubled."""
    ages = [study.pipe.doubled_at_years]
    for answers in study.variants.values():
        ages += [best.age_years for best in (answers.life_cycle, answers.repeated) if best]
    return min(round(1.5 * max(ages)), MAX_AGE_YEARS)


def _rate_chart(study: EconomicsStudy, language: Language) -> Figure:
    pipe = study.pipe
    ages = np.arange(_last_age(study) + 1)
    critical = {name: answers.critical_breaks_per_km_year for name, answers in study.variants.items()}
    top = 1.5 * max(*critical.values(), pipe.breaks_per_km_year)
    rates = pipe.breaks_per_km_year * break_growth(ages, pipe.constant_until_years, pipe.doubled_at_years)
    with chart(language, _AGE, _RATE, size_in=(7, 2.1)) as plot:
        plot.line(ages, np.minimum(rates, 2 * top), 0, translated("this pipe"))
        for number, (name, rate) in enumerate(critical.items(), 1):
            plot.line(ages[[0, -1]], [rate, rate], number, VARIANTS[name])
        plot.axes.set_ylim(0, top)
        if 0 < min(critical.values()) < top / 30:  # a dike's critical rate would vanish into the axis
            formatter = plot.axes.yaxis.get_major_formatter()
            plot.axes.set_ylim(min(*critical.values(), pipe.breaks_per_km_year or top) / 2, top)
            plot.axes.set_yscale("log")
            plot.axes.yaxis.set_major_formatter(formatter)
        return plot.figure(_RATES)


def _cost_chart(study: EconomicsStudy, method: str, language: Language) -> list[Figure]:
    """The cost by age under this method; nothing if no variant has an optimum."""
    found = {name: best for name, answers in study.variants.items() if (best := getattr(answers, method))}
    if not found:
        return []
    ages = np.arange(1, _last_age(study) + 1)
    top = 2.5 * max(best.cost_eur for best in found.values())
    with chart(language, _AGE, _COSTS[method], size_in=(7, 2.1)) as plot:
        for name, best in found.items():
            number = list(VARIANTS).index(name)
            colour, _ = LINE_STYLES[number]
            costs = np.minimum(best.costs_eur[: len(ages)], 2 * top)
            near = slice(best.from_years - 1, best.to_years)  # the first cost is that at age 1
            plot.line(ages, costs, number, VARIANTS[name])
            plot.axes.plot(ages[near], costs[near], color=colour, linewidth=4, alpha=0.25)
            plot.axes.plot(best.age_years, best.cost_eur, "o", color=colour, markersize=4)
        plot.axes.set_ylim(0, top)
        return [plot.figure(_CURVES.format(method=METHODS[method]))]


def _sensitivity_table(study: EconomicsStudy, variant: str, language: Language) -> list[Block]:
    variations = study.sensitivity[variant]  # each input halved, and then doubled
    rows = []
    for halved, doubled in zip(variations[::2], variations[1::2], strict=True):
        pairs = zip(_cells(halved.value, halved.answers), _cells(doubled.value, doubled.answers), strict=True)
        label = wording.INPUTS[halved.name].say(language)
        rows.append([label, *(Text.join(pair, " / ").say(language) for pair in pairs)])
    return [
        Heading(_SENSITIVITY.format(variant=VARIANTS[variant]).say(language)),
        Table([Column("", 1.8), *(Column(title.say(language), numeric=True) for title in _COLUMNS)], rows),
    ]


def _cells(value: float, answers: Answers) -> tuple[Text, ...]:
    return wording.number(value), wording.rate(answers), wording.age(answers.life_cycle), wording.age(answers.repeated)


def _sensitivity_chart(study: EconomicsStudy, variant: str, language: Language) -> list[Figure]:
    """How far each input moves the best age; nothing if the variant has no optimum."""
    answers = study.variants[variant]
    method = "life_cycle" if answers.life_cycle else "repeated"
    best = getattr(answers, method)
    if not best:
        return []
    halved, doubled = study.sensitivity[variant][::2], study.sensitivity[variant][1::2]
    rows = range(len(halved))
    with chart(language, _AGE, "", size_in=(7, 1.9)) as plot:
        for variations, name, colour, mark in ((halved, _HALF, ACCENT, "o"), (doubled, _DOUBLE, ALERT, "s")):
            optima = [getattr(variation.answers, method) for variation in variations]
            ages = [optimum.age_years if optimum else np.nan for optimum in optima]
            plot.axes.hlines(rows, best.age_years, ages, color=colour, linewidth=1)
            plot.axes.plot(ages, rows, mark, color=colour, markersize=3, label=plot.say(name))
        plot.axes.axvline(best.age_years, color=INK, linewidth=0.6)
        plot.axes.set_yticks(rows, [wording.INPUTS[variation.name].say(language) for variation in halved])
        plot.axes.invert_yaxis()
        return [plot.figure(_BARS.format(method=METHODS[method]))]
