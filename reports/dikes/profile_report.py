"""The profiles that a trainer gave, as they were understood."""

from collections.abc import Sequence
from importlib.metadata import version

from ...analysis.mechanisms.zones import zone1_line
from ...datasets.core.settings import DEFAULT_SETTINGS, Settings
from ...datasets.core.text import Language, Text, translated
from ...datasets.dikes.profile import Profile
from ..document.blocks import Block, Document, Paragraph
from ..document.formatting import dated, one_line
from ..document.render import document_files
from .cards import HOW_TO_CHECK, dike_card

_TITLE = translated("Dike profiles to check")


def profile_files(
    profiles: Sequence[Profile], *, language: Language = "en", settings: Settings = DEFAULT_SETTINGS
) -> dict[str, bytes]:
    """The content of profiles.html and profiles.pdf, by name. `settings` gives the shape of zone 1."""
    # These load numba, which a screening must do without.
    from ...analysis.mechanisms.slopes import extent_m
    from ...analysis.stability.columns import ground_line

    blocks: list[Block] = [Paragraph(HOW_TO_CHECK.say(language))]
    for profile in profiles:
        if not profile.has_ground:
            blocks.append(Paragraph(one_line(Text.join([profile.name, profile.doubt or ""], ": ").say(language))))
            continue
        surface = ground_line(profile.high_water.stages[-1], extent_m(profile))
        zone1 = zone1_line(surface, profile.landmarks, profile.core, settings)
        blocks.append(dike_card(profile, surface, zone1, language, title=one_line(profile.name)))
    document = Document(_TITLE.say(language), language, blocks, dated(language), f"dijkfilter {version('dijkfilter')}")
    return document_files("profiles", document)
