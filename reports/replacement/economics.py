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
_METHODS = (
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
_HALF, _DOUBLE = translated("halved"), translated("doubled")
_COLUMNS = (
    translated("half / double"),
    translated("critical rate"),
    translated("life cycle, age"),
    translated("repeated, age"),
)


def economics_files(study: EconomicsStudy, *, language: Language = "en") -> dict[str, bytes]:
    """The content of economics.html, economics.pdf and economics.xlsx, by name."""
    assumed = translated(" (assumed)").say(language)
    inputs = wording.stated_inputs(study.pipe)
    facts = [
        (
            wording.INPUTS[name].say(language),
            amount(value, "", language) + assumed * (name not in study.pipe.model_fields_set),
        )
        for name, value in inputs.items()
    ]
    methods, warnings = ([one.say(language) for one in texts] for texts in (_METHODS, study.warnings))
    blocks: list[Block] = [
        Table(
            [Column("", 2.2), *(Column(VARIANTS[name].say(language), numeric=True) for name in study.variants)],
            [[cell.say(language) for cell in row] for row in wording.summary(study)],
        ),
        *(Notice(translated("Take note.").say(language), warning) for warning in warnings),
        Items(methods),
        Facts(facts, translated("Input").say(language)),
        _rates(study, language),
        *(figure for method in _COSTS if (figure := _costs(study, method, language))),
        *(block for name in study.variants for block in _sensitivity(study, name, language)),
    ]
    by_age: dict[str, object] = {"age_years": np.arange(1, MAX_AGE_YEARS + 1)}
    for name, answers in study.variants.items():
        for kind, best in (("present", answers.life_cycle), ("yearly", answers.repeated)):
            if best:
                by_age[f"{name}_{kind}_eur"] = best.costs_eur
                by_age[f"{name}_{kind}_breaks_eur"] = best.repairs_eur
    tables = {
        "results": pd.DataFrame({"variant": name} | one.as_row() for name, one in study.variants.items()),
        "sensitivity": pd.DataFrame(study.sensitivity_rows()),
        "cost_by_age": pd.DataFrame(by_age).head(_oldest(study)),
        "inputs": pd.DataFrame({"input": list(inputs), "value": list(inputs.values())}),
    }
    document = Document(_TITLE.say(language), language, blocks, dated(), f"dijkfilter {version('dijkfilter')}")
    return document_files("economics", document) | {"economics.xlsx": frames_as_workbook(tables, methods + warnings)}


def _oldest(study: EconomicsStudy) -> int:
    ages = [best.age_years for one in study.variants.values() for best in (one.life_cycle, one.repeated) if best]
    return min(round(1.5 * max([*ages, study.pipe.doubled_at_years])), MAX_AGE_YEARS)


def _rates(study: EconomicsStudy, language: Language) -> Figure:
    pipe, ages = study.pipe, np.arange(_oldest(study) + 1)
    critical = {name: one.critical_breaks_per_km_year for name, one in study.variants.items()}
    top = 1.5 * max(*critical.values(), pipe.breaks_per_km_year)
    rates = pipe.breaks_per_km_year * break_growth(ages, pipe.constant_until_years, pipe.doubled_at_years)
    with chart(language, _AGE, _RATE, size_in=(7, 2.1)) as plot:
        plot.line(ages, np.minimum(rates, 2 * top), 0, translated("this pipe"))
        for number, (name, rate) in enumerate(critical.items(), 1):
            plot.line(ages[[0, -1]], [rate, rate], number, VARIANTS[name])
        plot.axes.set_ylim(0, top)
        if 0 < min(critical.values()) < top / 30:  # a dike's critical rate would vanish into the axis
            spell = plot.axes.yaxis.get_major_formatter()
            plot.axes.set_ylim(min(*critical.values(), pipe.breaks_per_km_year or top) / 2, top)
            plot.axes.set_yscale("log")
            plot.axes.yaxis.set_major_formatter(spell)
        return plot.figure(_RATES)


def _costs(study: EconomicsStudy, method: str, language: Language) -> Figure | None:
    found = {name: best for name, one in study.variants.items() if (best := getattr(one, method))}
    if not found:
        return None
    ages, top = np.arange(1, _oldest(study) + 1), 2.5 * max(best.cost_eur for best in found.values())
    with chart(language, _AGE, _COSTS[method], size_in=(7, 2.1)) as plot:
        for name, best in found.items():
            number = list(VARIANTS).index(name)
            costs, colour = np.minimum(best.costs_eur[: len(ages)], 2 * top), LINE_STYLES[number][0]
            near = slice(best.from_years - 1, best.to_years)
            plot.line(ages, costs, number, VARIANTS[name])
            plot.axes.plot(ages[near], costs[near], color=colour, linewidth=4, alpha=0.25)
            plot.axes.plot(best.age_years, best.cost_eur, "o", color=colour, markersize=4)
        plot.axes.set_ylim(0, top)
        return plot.figure(_CURVES.format(method=METHODS[method]))


def _sensitivity(study: EconomicsStudy, variant: str, language: Language) -> list[Block]:
    base, variations = study.variants[variant], study.sensitivity[variant]
    pairs = list(zip(variations[::2], variations[1::2], strict=True))
    labels = [wording.INPUTS[half.name].say(language) for half, _ in pairs]

    def cells(value: float, answers: Answers) -> tuple[Text, ...]:
        return (
            wording.number(value),
            wording.rate(answers),
            wording.age(answers.life_cycle),
            wording.age(answers.repeated),
        )

    rows = []
    for label, pair in zip(labels, pairs, strict=True):
        both = zip(*(cells(one.value, one.answers) for one in pair), strict=True)
        rows.append([label, *(Text.join(two, " / ").say(language) for two in both)])
    blocks: list[Block] = [
        Heading(_SENSITIVITY.format(variant=VARIANTS[variant]).say(language)),
        Table([Column("", 1.8), *(Column(title.say(language), numeric=True) for title in _COLUMNS)], rows),
    ]
    method = "life_cycle" if base.life_cycle else "repeated"
    if best := getattr(base, method):
        with chart(language, _AGE, "", size_in=(7, 1.9)) as plot:
            for side, (name, colour, mark) in enumerate(((_HALF, ACCENT, "o"), (_DOUBLE, ALERT, "s"))):
                ages = [getattr(getattr(pair[side].answers, method), "age_years", np.nan) for pair in pairs]
                plot.axes.hlines(range(len(pairs)), best.age_years, ages, color=colour, linewidth=1)
                plot.axes.plot(ages, range(len(pairs)), mark, color=colour, markersize=3, label=plot.say(name))
            plot.axes.axvline(best.age_years, color=INK, linewidth=0.6)
            plot.axes.set_yticks(range(len(pairs)), labels)
            plot.axes.invert_yaxis()
            blocks.append(plot.figure(_BARS.format(method=METHODS[method])))
    return blocks
