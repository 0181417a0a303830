"""The validation report: how the rules do on unseen dikes, in all and tree by tree."""

from collections.abc import Mapping
from importlib.metadata import version

import numpy as np
import pandas as pd

from ...analysis.mechanisms.reliability import MECHANISMS
from ...datasets.core.records import Mask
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
from .scores import CONFIDENCE, Score, Validation, score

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
_FALSE_FV, _CLEARED = translated("False FV"), translated("Cleared")
_BOUND, _WORST = translated("Upper bound"), translated("Worst P_f/P_eis with FV")
_SAFE, _UNSAFE = translated("Safe cases"), translated("Unsafe cases")
_DIKES, _WRONG_DIKES = translated("Dikes"), translated("Dikes with false FV")
_OF = translated("{part} of {whole}")
_GOVERNING = translated("What governs the unsafe cases")
_CREEPING = translated("of all these, after a creeping leak")
_HISTOGRAM = translated(
    "Cases by P_f/P_eis; those right of the line are unsafe. The end bars hold all that lie beyond."
)
_NOTE = translated("Take note.")
_EDGES = np.arange(-4, 6.1, 0.5)  # in powers of ten


def validation_files(
    checked: Validation, baselines: Mapping[str, Mask], *, language: Language = "en"
) -> dict[str, bytes]:
    """The content of validation.html and validation.pdf, by name. `baselines` comes from `baseline_verdicts`."""
    rules, total = checked.rules, checked.total
    verdicts = {"rules": (checked.cases["verdict"] == "FV").to_numpy(), **baselines}
    about = _ABOUT.format(
        cases=whole(len(checked.cases), language),
        dikes=whole(total.profiles, language),
        confidence=percent(CONFIDENCE, language),
    )
    blocks: list[Block] = [
        *(Notice(_NOTE.say(language), one_line(warning.say(language))) for warning in checked.warnings),
        _headline(total, language),
        Paragraph(about.say(language)),
        Heading(translated("Beside other methods").say(language)),
        _scores({_METHODS[name].say(language): score(checked.cases, fv) for name, fv in verdicts.items()}, language),
        Paragraph(_BASELINES.say(language), small=True),
        _histogram(checked.cases, language, (7, 1.9)),
        Heading(translated("Tree by tree").say(language)),
        _scores({one_line(name): one for name, one in checked.trees.items()}, language),
        *(_card(checked, name, verdicts, language) for name in checked.trees),
        *question_list(rules, language),
        *basis.assumptions(rules.settings, language),
        *basis.rule_file(rules, language),
    ]
    footer = f"dijkfilter {version('dijkfilter')}"
    document = Document(_TITLE.say(language), language, blocks, dated(fingerprint(rules)[0]), footer)
    return document_files("validation", document)


def _headline(total: Score, language: Language) -> KeyFigures:
    def of(part: int, all_cases: int) -> str:
        return _OF.format(part=whole(part, language), whole=whole(all_cases, language)).say(language)

    figures = (
        (_FALSE_FV, percent(total.false_fv_rate, language), of(total.false_fv_cases, total.unsafe_cases)),
        (_CLEARED, percent(total.cleared_rate, language), of(total.cleared_cases, total.safe_cases)),
        (_WORST, _worst(total, language), ""),
    )
    return KeyFigures([KeyFigure(label.say(language), value, detail) for label, value, detail in figures])


def _worst(one: Score, language: Language) -> str:
    return BLANK if one.worst_ratio is None else ratio(one.worst_ratio, language).replace("inf", "∞")


def _scores(scores: Mapping[str, Score], language: Language) -> Table:
    titles = (_DIKES, _UNSAFE, _FALSE_FV, _BOUND, _WRONG_DIKES, _WORST, _SAFE, _CLEARED)
    rows = [
        [
            name,
            whole(one.profiles, language),
            whole(one.unsafe_cases, language),
            percent(one.false_fv_rate, language),
            percent(one.false_fv_upper_bound, language),
            whole(one.false_fv_profiles, language),
            _worst(one, language),
            whole(one.safe_cases, language),
            percent(one.cleared_rate, language),
        ]
        for name, one in scores.items()
    ]
    return Table([Column("", 1.7), *(Column(title.say(language), numeric=True) for title in titles)], rows)


def _card(checked: Validation, name: str, verdicts: Mapping[str, Mask], language: Language) -> Card:
    rows = (checked.cases["tree"] == name).to_numpy()
    cases, one, tree = checked.cases[rows], checked.trees[name], checked.rules.trees[name]
    counts = ((_SAFE, one.cleared_cases, one.safe_cases), (_UNSAFE, one.false_fv_cases, one.unsafe_cases))
    confusion = Table(
        [Column("", 2), Column("FV", numeric=True), Column("VB", numeric=True)],
        [[what.say(language), whole(fv, language), whole(count - fv, language)] for what, fv, count in counts],
    )
    scores = {_METHODS[method].say(language): score(cases, fv[rows]) for method, fv in verdicts.items()}
    return Card(
        one_line(name),
        subject(tree).say(language),
        panels=[Panel([confusion, *_governing(cases, language)]), Panel([_histogram(cases, language, (3.6, 1.6))])],
        below=[_scores(scores, language), flow_chart(tree.rule, language)],
    )


def _governing(cases: pd.DataFrame, language: Language) -> list[Block]:
    """The mechanism with the largest share, counted over the unsafe cases."""
    columns = [*SHARE_COLUMNS.values(), "share_creeping"]
    unsafe = cases.loc[cases["ratio"] > 1].reindex(columns=columns).dropna()
    if unsafe.empty:
        return []
    labels = {SHARE_COLUMNS[mechanism]: label for mechanism, label in MECHANISMS.items()}
    counted = unsafe[columns[:-1]].idxmax(axis=1).value_counts(normalize=True)
    shares = [(labels[str(column)], share) for column, share in counted.items()]
    shares.append((_CREEPING, (unsafe["share_creeping"] > 0.5).mean()))
    pairs = [(what.say(language), percent(share, language)) for what, share in shares if share]
    return [Facts(pairs, _GOVERNING.say(language))]


def _histogram(cases: pd.DataFrame, language: Language, size_in: tuple[float, float]) -> Figure:
    # A ratio of exactly 1 is safe, so each bar holds its right edge.
    bars = np.searchsorted(10 ** _EDGES[1:-1], cases["ratio"].to_numpy())
    is_fv = (cases["verdict"] == "FV").to_numpy()
    cleared, every = (np.bincount(some, minlength=len(_EDGES) - 1) for some in (bars[is_fv], bars))
    with chart(language, "P_f/P_eis", "cases", size_in=size_in) as plot:
        plot.axes.stairs(cleared, _EDGES, fill=True, color=ACCENT, label="FV")
        plot.axes.stairs(every, _EDGES, baseline=cleared, fill=True, color=ALERT, alpha=0.3, label="VB")
        plot.axes.axvline(0, color=INK, linewidth=0.8)
        plot.axes.set_xticks(range(-4, 7, 2), ["1e-4", "1e-2", "1", "100", "1e4", "1e6"])
        return plot.figure(_HISTOGRAM)
