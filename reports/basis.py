"""What a verdict rests on: the assumptions, the conditions of use and the rule file."""

from collections.abc import Sequence

from ..datasets.records import DIAMETER_LIMIT_MM, MAX_PRESSURE_BAR
from ..datasets.settings import DEFAULT_SETTINGS, Settings
from ..datasets.text import Language, Text
from ..rules import RuleSet
from ..rules.storage import fingerprint
from .document import Block, Facts, Heading, Items, Notice, Paragraph
from .wording import amount, one_line, whole

NOT_STATUTORY = Text("Not an approved statutory assessment.", "Geen goedgekeurde wettelijke beoordeling.")
_REBUILD = Text(
    "This is {what} by an open rebuild of the published method (“{source}”, Deltares 11205513-002, 2020). "
    "The dike manager remains responsible for the verdict on each pipe.",
    "Dit is {what} met een open nabouw van de gepubliceerde methode (“{source}”, Deltares 11205513-002, 2020). "
    "De keringbeheerder blijft verantwoordelijk voor het oordeel over elke leiding.",
)
_SOURCE = "Filters voor parallelle gas- en drinkwaterleidingen in en bij primaire waterkeringen"
OPEN_REBUILD = _REBUILD.format(what=Text("a screening", "een screening"), source=_SOURCE)
OPEN_ANALYSIS = _REBUILD.format(what=Text("a failure analysis", "een faalkansanalyse"), source=_SOURCE)

_ASSUMPTIONS = (
    Text(
        "Zone 1, the part of the dike that must survive a burst, is assumed to be the outer slope, {zone1_crest_m} m "
        "of crest, and a slope down from there of 1:{zone1_slope_clay} for a clay core or 1:{zone1_slope_sand} for a "
        "sand core. Zone 2 is assumed to be a further strip of crest, {zone2_crater_depths} crater depths wide. These "
        "four numbers could not be confirmed from the published report.",
        "Voor zone 1, het deel van de dijk dat bij een breuk moet blijven staan, is aangenomen: het buitentalud, "
        "{zone1_crest_m} m kruin en vandaar een talud van 1:{zone1_slope_clay} bij een kleikern of "
        "1:{zone1_slope_sand} bij een zandkern. Voor zone 2 is een aansluitende strook kruin van "
        "{zone2_crater_depths} maal de kraterdiepte aangenomen. Deze vier getallen konden niet aan het gepubliceerde "
        "rapport worden getoetst.",
    ),
    Text(
        "The foreland is assumed to begin {foreland_from_m} m in front of the outer toe, the near hinterland "
        "{near_hinterland_from_m} m behind the inner toe, and the hinterland {hinterland_from_m} m behind it.",
        "Aangenomen is dat het voorland {foreland_from_m} m voor de buitenteen begint, het nabije achterland "
        "{near_hinterland_from_m} m achter de binnenteen en het achterland {hinterland_from_m} m achter die teen.",
    ),
    Text(
        "A pipe lies under {depth_m} m of soil, unless its depth is given.",
        "Een leiding heeft {depth_m} m gronddekking, tenzij een andere is opgegeven.",
    ),
    Text(
        "A crater in foreland that the dike counts on against piping is assumed to let no water in if it leaves "
        "{foreland_cover_left_m} m of clay. That figure is unconfirmed.",
        "Aangenomen is dat een krater in voorland waarop de dijk voor piping rekent geen intredepunt maakt als er "
        "{foreland_cover_left_m} m klei overblijft. Dat getal is niet bevestigd.",
    ),
    Text(
        "The flood probability that a pipe adds is negligible if it is at most the norm × ω / N, with "
        "ω = {share} (the share of the norm left to pipes) and N = {length_effect} (the length effect).",
        "De faalkansbijdrage van een leiding is verwaarloosbaar als die hoogstens de norm × ω / N is, met "
        "ω = {share} (de faalkansruimte voor leidingen) en N = {length_effect} (het lengte-effect).",
    ),
    Text(
        "Leak rates are the published ones for the medium, material, diameter and pressure, unless a rate or a rate "
        "table is given. Where the rate for its age is higher and would make a pipe VB, that counts. Rates count over "
        "{pipe_length_m} m of pipe, with {high_water_days} days of high water and {repair_days} days "
        "to find and repair a burst.",
        "Lekfrequenties zijn de gepubliceerde waarden bij medium, materiaal, diameter en druk, tenzij een waarde "
        "of tabel is opgegeven. Geeft de hogere frequentie bij haar leeftijd een leiding VB, dan telt die. Ze tellen "
        "over {pipe_length_m} m leiding, met {high_water_days} dagen hoogwater en {repair_days} "
        "dagen om een breuk te vinden en te herstellen.",
    ),
)
_CHANGED = Text("These rules were made with changed settings.", "Deze regels zijn gemaakt met gewijzigde instellingen.")
_CHANGE = Text("{name} = {value} (default {default})", "{name} = {value} (standaard {default})")

SCOPE = Text(
    "The method covers gas and water pipes under {diameter} mm and at most {pressure} bar that lie along a river "
    "dike. It does not cover crossings, other products, or sea, dune, lake and regional dikes.",
    "De methode geldt voor gas- en waterleidingen kleiner dan {diameter} mm en tot en met {pressure} bar, parallel "
    "aan een rivierdijk. Zij geldt niet voor kruisingen, andere producten, duinen, of "
    "zee-, meer- en regionale keringen.",
).format(diameter=DIAMETER_LIMIT_MM, pressure=MAX_PRESSURE_BAR)
_CONDITIONS = (
    SCOPE,
    Text(
        "The dike must meet its norm without the pipe. The pipe must have been laid as the codes of its day asked, "
        "and there must be no large differential settlement. The screening knows only what the input says.",
        "De dijk moet zonder de leiding aan de norm voldoen. De leiding moet zijn aangelegd volgens de destijds "
        "geldende normen, en er mogen geen grote zettingsverschillen zijn. De screening weet alleen wat de "
        "invoer zegt.",
    ),
    Text(
        "The cover layer (cover_layer_m) must be the thinnest cover on the land side, also under ditches; not a mean.",
        "De deklaag (cover_layer_m) moet de dunste deklaag aan de landzijde zijn, ook onder sloten; geen gemiddelde.",
    ),
    Text(
        "The trees were trained on computed dikes. An FV does not hold for a subsoil, or for waves, outside what they "
        "were trained on. The screening cannot see the subsoil, and sees the waves only if they are given.",
        "De bomen zijn getraind op doorgerekende dijken. Een FV geldt niet voor een ondergrond of golven buiten het "
        "getrainde bereik. De screening ziet de ondergrond niet, en de golven alleen als ze zijn opgegeven.",
    ),
    Text(
        "A verdict is as good as its input. Screen again when the pipe, its pressure, the dike or the norm changes.",
        "Een oordeel is zo goed als de invoer. Screen opnieuw als de leiding, de druk, de dijk of de norm verandert.",
    ),
)

_HOLDOUT = {
    "false_fv_rate": Text("Unsafe cases given FV", "Onveilige gevallen met FV"),
    "cleared_rate": Text("Safe cases given FV", "Veilige gevallen met FV"),
    "unsafe_cases": Text("Number of unsafe cases", "Aantal onveilige gevallen"),
    "safe_cases": Text("Number of safe cases", "Aantal veilige gevallen"),
    "profiles": Text("Number of dikes", "Aantal dijken"),
}
_HELD_OUT = Text(
    "The file states these results on dikes that were kept out of training. They lapse if it was edited since.",
    "Het bestand vermeldt deze resultaten op dijken die buiten de training zijn gehouden. Ze gelden niet meer als het "
    "daarna is bewerkt.",
)
_NO_HOLDOUT = Text(
    "The file states no results on dikes that were kept out of training.",
    "Het bestand vermeldt geen resultaten op dijken die buiten de training zijn gehouden.",
)


def disclaimer(language: Language, text: Text = OPEN_REBUILD) -> Notice:
    return Notice(NOT_STATUTORY.say(language), text.say(language))


def assumptions(
    settings: Settings, language: Language, *, more: Sequence[Text] = (), changed: Text = _CHANGED
) -> list[Block]:
    """The texts in `more` can name any setting in braces."""
    values = {name: amount(value, "", language) for name, value in settings.model_dump().items()}
    blocks: list[Block] = [
        Heading(Text("Assumptions", "Aannames").say(language)),
        Items([text.format(**values).say(language) for text in (*_ASSUMPTIONS, *more)]),
    ]
    changes = [
        _CHANGE.format(name=name, value=values[name], default=getattr(DEFAULT_SETTINGS, name))
        for name in settings.changes()
    ]
    if changes:
        blocks.append(Notice(changed.say(language), Text.join(changes, "; ").say(language)))
    return blocks


def conditions_of_use(language: Language, conditions: Sequence[Text] = _CONDITIONS) -> list[Block]:
    title = Text("Conditions of use", "Gebruiksvoorwaarden")
    return [Heading(title.say(language)), Items([text.say(language) for text in conditions])]


def rule_file(rules: RuleSet, language: Language) -> list[Block]:
    name, digest = fingerprint(rules)
    holdout = [
        (label.say(language), _holdout_figure(key, rules.holdout[key], language))
        for key, label in _HOLDOUT.items()
        if rules.holdout.get(key) is not None
    ]
    return [
        Heading(Text("Rule file", "Regelbestand").say(language)),
        Facts([(Text("File", "Bestand").say(language), one_line(name)), ("SHA-256", digest)]),
        Paragraph((_HELD_OUT if holdout else _NO_HOLDOUT).say(language)),
        *([Facts(holdout)] if holdout else []),
    ]


def _holdout_figure(key: str, value: object, language: Language) -> str:
    """Users can edit these, so what is not a rate or a count is shown as it stands."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        if key.endswith("_rate") and 0 <= value <= 1:
            return Text("{share}%", "{share}%").format(share=100 * value).say(language)
        if not key.endswith("_rate") and 0 <= value < 1e12 and value == int(value):
            return whole(value, language)
    return one_line(value)
