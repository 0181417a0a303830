"""What a verdict rests on: the assumptions, the conditions of use and the rule file."""

import hashlib
from collections.abc import Sequence

from ...datasets.core.records import DIAMETER_LIMIT_MM, MAX_PRESSURE_BAR
from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.core.text import Language, Text, translated, verbatim
from ...rules import RuleSet
from ...rules.storage import SHIPPED_RULES, fingerprint
from ..document.blocks import Block, Facts, Heading, Items, Notice, Paragraph
from ..document.formatting import amount, one_line, whole

NOT_STATUTORY = translated("Not an approved statutory assessment.")
_REBUILD = translated(
    "This is {what} by an open rebuild of the published method (“{source}”, Deltares 11205513-002, 2020). "
    "The dike manager remains responsible for the verdict on each pipe."
)
_SOURCE = "Filters voor parallelle gas- en drinkwaterleidingen in en bij primaire waterkeringen"
OPEN_REBUILD = _REBUILD.format(what=translated("a screening"), source=_SOURCE)
OPEN_ANALYSIS = _REBUILD.format(what=translated("a failure analysis"), source=_SOURCE)

_ASSUMPTIONS = (
    translated(
        "Zone 1, the part of the dike that must survive a burst, is assumed to be the outer slope, {zone1_crest_m} m "
        "of crest, and a slope down from there of 1:{zone1_slope_clay} for a clay core or 1:{zone1_slope_sand} for a "
        "sand core. Zone 2 is assumed to be a further strip of crest, {zone2_crater_depths} crater depths wide. These "
        "four numbers could not be confirmed from the published report."
    ),
    translated(
        "The foreland is assumed to begin {foreland_from_m} m in front of the outer toe, the near hinterland "
        "{near_hinterland_from_m} m behind the inner toe, and the hinterland {hinterland_from_m} m behind it."
    ),
    translated("A pipe lies under {depth_m} m of soil, unless its depth is given."),
    translated(
        "A crater in foreland that the dike counts on against piping is assumed to let no water in if it leaves "
        "{foreland_cover_left_m} m of clay. That figure is unconfirmed."
    ),
    translated(
        "The flood probability that a pipe adds is negligible if it is at most the norm × ω / N, with "
        "ω = {share} (the share of the norm left to pipes) and N = {length_effect} (the length effect)."
    ),
    translated(
        "Leak rates are the published ones for the medium, material, diameter and pressure, unless a rate or a rate "
        "table is given. Where the rate for its age is higher and would make a pipe VB, that counts. Rates count over "
        "{pipe_length_m} m of pipe, with {high_water_days} days of high water and {repair_days} days "
        "to find and repair a burst."
    ),
)
_CHANGED = translated("These rules were made with changed settings.")
_CHANGE = translated("{name} = {value} (default {default})")

SCOPE = translated(
    "The method covers gas and water pipes under {diameter} mm and at most {pressure} bar that lie along a river "
    "dike. It does not cover crossings, other products, or sea, dune, lake and regional dikes."
).format(diameter=DIAMETER_LIMIT_MM, pressure=MAX_PRESSURE_BAR)
GRAVEL = translated(
    "Gravel under the dike, as along the Maas in Limburg, can be more permeable than any subsoil that is assumed. "
    "Only an analysis on the dike's own profile covers it."
)
_ONLY_IF_NORM = translated("Only for a dike that meets its norm.")
MEETS_NORM = translated("The decision trees and the possible subsoils hold only for a dike that meets its norm.")
_CHECK_NORM = translated("Many dikes do not. Where one does not, only its own profiles can clear a pipe.")
_CONDITIONS = (
    SCOPE,
    translated(
        "The dike must meet its norm without the pipe. The pipe must have been laid as the codes of its day asked, "
        "and there must be no large differential settlement. The screening knows only what the input says."
    ),
    translated("The cover layer must be the thinnest cover on the land side, also under ditches; not a mean."),
    translated(
        "The trees were trained on computed dikes. An FV does not hold for a subsoil, or for waves, outside what they "
        "were trained on. The screening cannot see the subsoil, and sees the waves only if they are given."
    ),
    GRAVEL,
    translated(
        "A verdict is as good as its input. Screen again when the pipe, its pressure, the dike or the norm changes."
    ),
)

# The independent test of docs/method/validation.md, to two digits. A test holds these against that page.
SHIPPED_TEST = {"dikes": 1093, "false_fv_percent": 0.069, "upper_bound_percent": 0.4, "cleared_percent": 62}
_TESTED = translated(
    "These are the shipped rules. They were tested once, on {dikes} computed dikes that played no part in making "
    "them. They gave FV to {false_fv_percent}% of the unsafe cases (95% upper bound: {upper_bound_percent}%), and to "
    "{cleared_percent}% of the safe ones."
)
_HOLDOUT = {
    "false_fv_rate": translated("Unsafe cases given FV"),
    "cleared_rate": translated("Safe cases given FV"),
    "mean_ratio_passed": translated("Mean P_f/P_eis with FV"),
    "unsafe_cases": translated("Number of unsafe cases"),
    "safe_cases": translated("Number of safe cases"),
    "profiles": translated("Number of dikes"),
}
_LARGEST_COUNT = 1e12
_HELD_OUT = translated(
    "The file states these results on dikes that were kept out of training. They lapse if it was edited since."
)
_NO_HOLDOUT = translated("The file states no results on dikes that were kept out of training.")


def disclaimer(language: Language, text: Text = OPEN_REBUILD) -> Notice:
    """The notice that a report is no statutory assessment; `text` says what it is instead."""
    return Notice(NOT_STATUTORY.say(language), text.say(language))


def norm_notice(language: Language) -> Notice:
    """The notice that stands beside the conclusion of every report that rests on the trees or on possible subsoils."""
    return Notice(_ONLY_IF_NORM.say(language), Text.join([MEETS_NORM, _CHECK_NORM], " ").say(language))


def assumptions(
    settings: Settings, language: Language, *, more: Sequence[Text] = (), changed: Text = _CHANGED, level: int = 1
) -> list[Block]:
    """The part that lists the assumptions, with the values of these settings filled in.

    `more` adds assumptions, which can name any setting in braces. `changed` is the title of the notice that names the
    settings that differ from the defaults. `level` is that of the heading, here and in the parts below.
    """
    values = {
        name: value if isinstance(value, bool) else amount(value, "", language)
        for name, value in settings.model_dump().items()
    }
    blocks: list[Block] = [
        Heading(translated("Assumptions").say(language), level),
        Items([text.format(**values).say(language) for text in (*_ASSUMPTIONS, *more)]),
    ]
    changes = [
        _CHANGE.format(name=name, value=values[name], default=getattr(DEFAULT_SETTINGS, name))
        for name in settings.changes()
    ]
    if changes:
        blocks.append(Notice(changed.say(language), Text.join(changes, "; ").say(language)))
    return blocks


def conditions_of_use(language: Language, conditions: Sequence[Text] = _CONDITIONS, *, level: int = 1) -> list[Block]:
    """The part that lists the conditions of use, which are a screening's unless others are given."""
    title = translated("Conditions of use")
    return [Heading(title.say(language), level), Items([text.say(language) for text in conditions])]


def rule_file(rules: RuleSet, language: Language, *, level: int = 1) -> list[Block]:
    """The part that identifies the rule file, and says how well it does on dikes that it was not trained on."""
    name, digest = fingerprint(rules)
    is_shipped = digest == hashlib.sha256(SHIPPED_RULES.read_bytes()).hexdigest()
    tested = _TESTED.format(**SHIPPED_TEST | {"dikes": whole(SHIPPED_TEST["dikes"], language)})
    return [
        Heading(translated("Rule file").say(language), level),
        Facts([(translated("File").say(language), one_line(name)), ("SHA-256", digest)]),
        *([Paragraph(tested.say(language))] if is_shipped else _stated(rules, language)),
    ]


def _stated(rules: RuleSet, language: Language) -> list[Block]:
    """Other rules have only the results that their own file states."""
    holdout = [
        (label.say(language), _holdout_figure(key, rules.holdout[key], language))
        for key, label in _HOLDOUT.items()
        if rules.holdout.get(key) is not None
    ]
    return [Paragraph(_HELD_OUT.say(language)), Facts(holdout)] if holdout else [Paragraph(_NO_HOLDOUT.say(language))]


def _holdout_figure(key: str, value: object, language: Language) -> str:
    """Users can edit these, so what is not a rate or a count is shown as it stands."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        is_rate = key.endswith("_rate")
        if is_rate and 0 <= value <= 1:
            return verbatim("{share}%").format(share=float(f"{100 * value:.2g}")).say(language)
        if not is_rate and 0 <= value < _LARGEST_COUNT and value == int(value):
            return whole(value, language)
        if key == "mean_ratio_passed":
            return verbatim("{ratio}").format(ratio=float(f"{value:.2g}")).say(language)
    return one_line(value)
