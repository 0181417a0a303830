"""What a result on the user's own profiles rests on, for each mechanism, and the words for that."""

import math
from collections.abc import Iterator, Sequence

from ..datasets.core.text import Text, translated, verbatim
from ..datasets.dikes.profile import Profile
from ..datasets.scenarios.chances import are_usable
from .findings import Source
from .mechanisms.reliability import MECHANISMS, Mechanism
from .own_failure import piping_scenarios
from .profiles.gaps import overtopping_just_meets

_VALUES = {
    "thickness_m": translated("aquifer thickness"),
    "permeability_m_s": translated("permeability"),
    "d70_m": verbatim("d70"),
    "damping": translated("damping"),
    "leakage_length_m": translated("leakage length"),
    "height_m": translated("wave height"),
    "decimation_height_m": translated("decimation height"),
    "strengths": translated("soil strengths"),
}
_OWN = translated("Your own data served for: {mechanisms}.")
_PARTLY_DRAWN = translated("Your own data served for {mechanism}, but for: {values}. The worst of some draws counts.")
_DRAWN = translated(
    "Drawn values served for {mechanism}: {values}. They were made to just meet the norm, and the worst counts."
)
_KINDS = {"subsoil": translated("subsoil scenarios"), "piping": translated("piping scenarios")}
_SUMMED = translated("The {count} {scenarios} are summed by their chances.")
_NO_CHANCES = translated("Of the {count} {scenarios} the worst counts, as they do not all have a chance.")
_TOO_MUCH = translated("Of the {count} {scenarios} the worst counts, as their chances add up to {total}.")


def rests_on(profiles: Sequence[Profile]) -> dict[Mechanism, Source]:
    """Where the input of each mechanism came from. Of a section's scenarios, the least complete decides."""
    gaps = _gaps(profiles)
    just_meets = {
        "GEKB": any(map(overtopping_just_meets, profiles)),
        "STBI": bool(gaps["STBI"]),
        "STBU": bool(gaps["STBU"]),
        "STPH": "permeability_m_s" in gaps["STPH"],
    }
    return {name: "drawn" if just_meets.get(name) else "partly_drawn" if gaps[name] else "own" for name in MECHANISMS}


def basis(profiles: Sequence[Profile]) -> tuple[Text, ...]:
    """Sentences that say what each mechanism rested on, and how the scenarios were combined."""
    sources, gaps = rests_on(profiles), _gaps(profiles)
    sentences = [_OWN.format(mechanisms=Text.join(MECHANISMS[name] for name in sources if sources[name] == "own"))]
    for name, source in sources.items():
        if source != "own":
            values = Text.join(_VALUES[value] for value in gaps[name])
            sentences.append(
                (_DRAWN if source == "drawn" else _PARTLY_DRAWN).format(mechanism=MECHANISMS[name], values=values)
            )
    sentences += _combination("subsoil", [profile.chance for profile in profiles])
    for profile in profiles:
        sentences += _combination("piping", [scenario.chance for scenario in profile.piping])
    return tuple(dict.fromkeys(sentences))


def _gaps(profiles: Sequence[Profile]) -> dict[Mechanism, list[str]]:
    """The values that were drawn for each mechanism."""
    waves = {name for profile in profiles for name in profile.gaps.waves}
    aquifer = {name for profile in profiles for scenario in piping_scenarios(profile) for name in scenario.unknown}
    strengths = {"strengths" for profile in profiles if profile.gaps.sections}
    drawn = {"GEKB": waves, "STBI": strengths, "STBU": strengths, "STPH": aquifer}
    return {name: [value for value in _VALUES if value in drawn.get(name, ())] for name in MECHANISMS}


def _combination(kind: str, chances: Sequence[float | None]) -> Iterator[Text]:
    if len(chances) > 1:
        text = _SUMMED if are_usable(chances) else _NO_CHANCES if None in chances else _TOO_MUCH
        yield text.format(count=len(chances), scenarios=_KINDS[kind], total=math.fsum(filter(None, chances)))
