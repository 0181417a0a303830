"""The validation report: how the rules do on unseen dikes, in all and tree by tree."""

from collections.abc import Mapping, Sequence
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...analysis.mechanisms.reliability import MECHANISMS
from ...datasets.core.records import Floats, Mask
from ...datasets.core.text import Language, translated, verbatim
from ...reports.common import basis
from ...reports.document.blocks import (
    Block,
    Card,
    Column,
    Document,
    Facts,
    Figure,
    Heading,
    KeyFigure,
    KeyFigures,
    Notice,
    Panel,
    Paragraph,
    Table,
)
from ...reports.document.formatting import BLANK, dated, one_line, percent, ratio, whole
from ...reports.document.render import document_files
from ...reports.drawing.charts import chart
from ...reports.drawing.figures import ACCENT, ALERT, INK
from ...reports.rules.flow_chart import flow_chart
from ...reports.rules.report import question_list
from ...rules.storage import fingerprint
from ...rules.wording import subject
from ..cases.one_dike import SHARE_COLUMNS
from .scores import CONFIDENCE, STEPS, Score, Validation, score
from .trade import Point

_TITLE = translated("Validation of the filter")
_ABOUT = translated(
    "The rules were applied as in a screening, to {cases} computed cases (dikes: {dikes}). A case is unsafe if "
    "P_f exceeds P_eis or its computation failed. False FV is the share of the unsafe cases that got FV; cleared is "
    "the share of the safe cases that did. The upper bound ({confidence}, Clopper-Pearson) counts each dike as one "
    "sample, because the cases of a dike fail together. These figures hold for dikes like the computed ones."
)
_BASELINES = translated(
    "The report's recipe is a plain tree for each medium and position, fitted to its 12 dikes with its five questions: "
    "PDD, leak rate, cover layer, berm width and crest width. NEN 3651 passes gas under 1 bar and 200 mm, and water "
    "with h³·D⁵ < 40 m⁸, if the crater spares the design profile; zone 1 stands in for that."
)
_METHODS = {
    "rules": translated("these rules"),
    "report_recipe": translated("the report's recipe"),
    "nen_3651": verbatim("NEN 3651"),
}
_FALSE_FV = translated("False FV")
_CLEARED = translated("Cleared")
_BOUND = translated("Upper bound")
_WORST = translated("Worst P_f/P_eis with FV")
_MEAN = translated("Mean P_f/P_eis with FV")
_SAFE = translated("Safe cases")
_UNSAFE = translated("Unsafe cases")
_DIKES = translated("Dikes")
_WRONG_DIKES = translated("Dikes with false FV")
_OF = translated("{part} of {whole}")
_GOVERNING = translated("What governs the unsafe cases")
_CREEPING = translated("of all these, after a creeping leak")
_HISTOGRAM = translated(
    "Cases by P_f/P_eis; those right of the line are unsafe. The end bars hold all that lie beyond."
)
_NOTE = translated("Take note.")
_NEAR = translated("these rules, within 50 m of the toes")
_CURVES = {"trees": translated("trees, by budget"), "gradient_boosting": translated("gradient boosting")}
_FALSE_FV_AXIS = translated("false FV (%)")
_CLEARED_AXIS = translated("cleared (%)")
_TRADE = translated(
    "The trade between false FV and cleared. Gradient boosting, which nobody can read, is the ceiling. Both curves "
    "learn from these cases alone and judge each dike unseen, so rules from many more dikes can lie above them. The "
    "ceiling's thresholds are chosen afterwards. With few dikes, trees miss a small budget by far."
)

_EDGES = np.arange(-4, 6.1, 0.5)  # of the histogram's bars, in powers of ten of P_f/P_eis
_WIDE_CHART_IN = (7, 1.9)
_CARD_CHART_IN = (3.6, 1.6)
_LEAST_SHOWN_PER_CENT = 0.005
_GOVERNING_SHARE = 0.5  # of P_f; above it, a case counts as one of a creeping leak


def validation_files(
    checked: Validation,
    baselines: Mapping[str, Mask],
    *,
    language: Language = "en",
    trade: Mapping[str, Sequence[Point]] | None = None,
) -> dict[str, bytes]:
    """The content of validation.html and validation.pdf, by name, in this `language`.

    `checked` holds the cases with the verdicts of the rules, and `baselines` comes from `baseline_verdicts`.
    `trade`, from `trade_curves`, adds their chart.
    """
    rules, total = checked.rules, checked.total
    verdicts = {"rules": (checked.cases["verdict"] == "FV").to_numpy(), **baselines}
    about = _ABOUT.format(
        cases=whole(len(checked.cases), language),
        dikes=whole(total.profiles, language),
        confidence=percent(CONFIDENCE, language),
    )
    by_method = {_METHODS[method].say(language): score(checked.cases, is_fv) for method, is_fv in verdicts.items()}
    if checked.near and not checked.steps:
        by_method[_NEAR.say(language)] = checked.near
    by_step = {STEPS[name].say(language): of_step for name, of_step in checked.steps.items()}
    by_tree = {one_line(name): of_tree for name, of_tree in checked.trees.items()}
    blocks: list[Block] = [
        *(Notice(_NOTE.say(language), one_line(warning.say(language))) for warning in checked.warnings),
        _headline(total, language),
        Paragraph(about.say(language)),
        *([Heading(translated("Step by step").say(language)), _scores(by_step, language)] if by_step else []),
        Heading(translated("Beside other methods").say(language)),
        _scores(by_method, language),
        Paragraph(_BASELINES.say(language), small=True),
        _histogram(checked.cases, language, _WIDE_CHART_IN),
        *([_trade_chart(trade, checked.steps.get("trees", total), language)] if trade else []),
        Heading(translated("Tree by tree").say(language)),
        _scores(by_tree, language),
        *(_card(checked, name, verdicts, language) for name in checked.trees),
        *question_list(rules, language),
        *basis.assumptions(rules.settings, language),
        *basis.rule_file(rules, language),
    ]
    footer = f"dijkfilter {version('dijkfilter')}"
    rule_file_name, _ = fingerprint(rules)
    document = Document(_TITLE.say(language), language, blocks, dated(language, rule_file_name), footer)
    return document_files("validation", document)


def _headline(total: Score, language: Language) -> KeyFigures:
    def of(part: int, all_cases: int) -> str:
        return _OF.format(part=whole(part, language), whole=whole(all_cases, language)).say(language)

    figures = (
        (_FALSE_FV, percent(total.false_fv_rate, language), of(total.false_fv_cases, total.unsafe_cases)),
        (_CLEARED, percent(total.cleared_rate, language), of(total.cleared_cases, total.safe_cases)),
        (_MEAN, _ratio(total.mean_ratio_passed, language), ""),
        (_WORST, _ratio(total.worst_ratio, language), ""),
    )
    return KeyFigures([KeyFigure(label.say(language), value, detail) for label, value, detail in figures])


def _ratio(value: float | None, language: Language) -> str:
    return BLANK if value is None else ratio(value, language).replace("inf", "∞")


def _trade_chart(trade: Mapping[str, Sequence[Point]], total: Score, language: Language) -> Figure:
    """In per cent. A logarithmic axis has no zero, so lower shares of false FV lie on its left edge."""

    def in_per_cent(points: Sequence[Point]) -> tuple[Floats, Floats]:
        false_fv, cleared = 100 * np.array(points).T
        return np.maximum(false_fv, _LEAST_SHOWN_PER_CENT), cleared

    with chart(language, _FALSE_FV_AXIS, _CLEARED_AXIS) as plot:
        plot.axes.set_xscale("log")
        plot.axes.xaxis.set(major_formatter=plot.axes.yaxis.get_major_formatter(), minor_formatter="")
        for number, (name, points) in enumerate(trade.items()):
            plot.line(*in_per_cent(points), number, _CURVES[name])
        of_rules = in_per_cent([Point(total.false_fv_rate or 0, total.cleared_rate or 0)])
        plot.axes.plot(*of_rules, "o", color=INK, markersize=4, label=plot.say(_METHODS["rules"]))
        return plot.figure(_TRADE)


def _scores(scores: Mapping[str, Score], language: Language) -> Table:
    titles = (_DIKES, _UNSAFE, _FALSE_FV, _BOUND, _WRONG_DIKES, _MEAN, _WORST, _SAFE, _CLEARED)
    rows = [
        [
            name,
            whole(one.profiles, language),
            whole(one.unsafe_cases, language),
            percent(one.false_fv_rate, language),
            percent(one.false_fv_upper_bound, language),
            whole(one.false_fv_profiles, language),
            _ratio(one.mean_ratio_passed, language),
            _ratio(one.worst_ratio, language),
            whole(one.safe_cases, language),
            percent(one.cleared_rate, language),
        ]
        for name, one in scores.items()
    ]
    return Table([Column("", 1.7), *(Column(title.say(language), numeric=True) for title in titles)], rows)


def _card(checked: Validation, name: str, verdicts: Mapping[str, Mask], language: Language) -> Card:
    """One tree's counts, scores and flow chart. `verdicts` says which cases each method gives FV."""
    rows = (checked.cases["tree"] == name).to_numpy()
    cases = checked.cases[rows]
    tree = checked.rules.trees[name]
    scored = checked.trees[name]
    counts = ((_SAFE, scored.cleared_cases, scored.safe_cases), (_UNSAFE, scored.false_fv_cases, scored.unsafe_cases))
    confusion = Table(
        [Column("", 2), Column("FV", numeric=True), Column("VB", numeric=True)],
        [[what.say(language), whole(fv, language), whole(count - fv, language)] for what, fv, count in counts],
    )
    scores = {_METHODS[method].say(language): score(cases, is_fv[rows]) for method, is_fv in verdicts.items()}
    return Card(
        one_line(name),
        subject(tree).say(language),
        panels=[Panel([confusion, *_governing(cases, language)]), Panel([_histogram(cases, language, _CARD_CHART_IN)])],
        below=[_scores(scores, language), flow_chart(tree.rule, language)],
    )


def _governing(cases: pd.DataFrame, language: Language) -> list[Block]:
    """The mechanism with the largest share, counted over the unsafe cases."""
    mechanism_columns = list(SHARE_COLUMNS.values())
    unsafe = cases.loc[cases["ratio"] > 1].reindex(columns=[*mechanism_columns, "share_creeping"]).dropna()
    if unsafe.empty:
        return []
    labels = {SHARE_COLUMNS[mechanism]: label for mechanism, label in MECHANISMS.items()}
    counted = unsafe[mechanism_columns].idxmax(axis=1).value_counts(normalize=True)
    shares = [(labels[str(column)], share) for column, share in counted.items()]
    shares.append((_CREEPING, (unsafe["share_creeping"] > _GOVERNING_SHARE).mean()))
    pairs = [(what.say(language), percent(share, language)) for what, share in shares if share]
    return [Facts(pairs, _GOVERNING.say(language))]


def _histogram(cases: pd.DataFrame, language: Language, size_in: tuple[float, float]) -> Figure:
    # A ratio of exactly 1 is safe, so each bar holds its right edge.
    bars = np.searchsorted(10 ** _EDGES[1:-1], cases["ratio"].to_numpy())
    is_fv = (cases["verdict"] == "FV").to_numpy()
    bar_count = len(_EDGES) - 1
    fv_counts = np.bincount(bars[is_fv], minlength=bar_count)
    all_counts = np.bincount(bars, minlength=bar_count)
    with chart(language, "P_f/P_eis", "cases", size_in=size_in) as plot:
        plot.axes.stairs(fv_counts, _EDGES, fill=True, color=ACCENT, label="FV")
        plot.axes.stairs(all_counts, _EDGES, baseline=fv_counts, fill=True, color=ALERT, alpha=0.3, label="VB")
        plot.axes.axvline(0, color=INK, linewidth=0.8)
        plot.axes.set_xticks(range(-4, 7, 2), ["1e-4", "1e-2", "1", "100", "1e4", "1e6"])
        return plot.figure(_HISTOGRAM)
