"""What the name of a CAD layer says of the pipes on it. A name is free text, so whatever leaves doubt is blank."""

import math
import re
from typing import NamedTuple

from ..values.labels import read_label

_PIPE = r"(transport|distributie|hoofd|dienst|aansluit|huisaansluit)?(leiding(en)?|buis|buizen|net)?"
_MEDIA = {
    "water": re.compile(rf"(drink|leiding)?water{_PIPE}"),
    "gas": re.compile(rf"(aard|[lhm]d|(lage|hoge|midden)druk)?gas([lhm]d|(lage|hoge|midden)druk)?{_PIPE}"),
}
# Beside one of these, "water" or "gas" is another product, open water, or the dike itself.
_OTHER_WORD = re.compile(
    r".*(water|gas|riool|rioler|afval|hemel|regen|vuil|drain|warm|koel|stadsverw|oppervlak|stof|kering|sloot).*"
    r"|pers(leiding)?|hwa|dwa|rwa|gwa|bio|co|lpg|lng|propaan|olie|grond|open|zout|heet|ruw|proces|industrie"
    r"|gang(en)?|loop|lopen|lijn|kant|rand|peil|stand|deel|vlak|partij|schap|weg|bodem|berging|hoog|laag"
    r"|bgt|brt|gbkn|top|topo|sewer|sewage|waste|storm|rain|surface|hydrogen"
)
_HYDROGEN = re.compile(r"(?<![a-z])h2(?!\d|o)")
_WORD = re.compile(r"[a-z]+")
# An NLCS name opens with its status, discipline and main group, and closes with the kind of element.
_NLCS = re.compile(r"[bnvtrx]\d*-[a-z]{2}-(?P<group>[a-z]{2})-(?P<object>.*?)(-(g|gd|gs|gv|s|a|t\d*)(-\d+)?)?")
_NLCS_PIPES = "kl"  # kabels en leidingen
_FILLER = re.compile(
    r"(?<![a-z])([lhm]d|(lage|hoge|midden) ?druk|(transport|distributie|hoofd)(leiding(en)?)?|leiding(en)?)(?![a-z])"
)
_MARKED_SIZE = re.compile(r"(dn|ø|⌀) ?\d+ ?(mm)?|\d+ ?mm")


class LayerPipe(NamedTuple):
    medium: str | None = None
    material: str | None = None
    diameter_mm: float | None = None


def read_layer_name(name: str) -> LayerPipe:
    """The medium, material and diameter in a layer's `name`. Without a medium, it gives none of them.

    >>> read_layer_name("B-OI-KL-GAS_LD_PE_63-G")
    LayerPipe(medium='gas', material='pe', diameter_mm=63.0)
    >>> read_layer_name("W_DRINKWATER").medium, read_layer_name("HEMEL_WATER").medium
    ('water', None)
    """
    text = re.split(r"\||\$\d+\$", name.lower())[-1]  # without the name of a drawing that was bound into this one
    if nlcs := _NLCS.fullmatch(text):
        if nlcs["group"] != _NLCS_PIPES:
            return LayerPipe()
        text = nlcs["object"]
    media: set[str] = set()
    medium_end = 0
    for word in _WORD.finditer(text):
        if named := {medium for medium, pattern in _MEDIA.items() if pattern.fullmatch(word[0])}:
            media |= named
            medium_end = word.end()
        elif _OTHER_WORD.fullmatch(word[0]):
            return LayerPipe()
    if len(media) != 1 or _HYDROGEN.search(text):
        return LayerPipe()
    # Only what follows the medium counts: a number before it orders the layers.
    label = " ".join(_FILLER.sub(" ", text[medium_end:].replace("_", " ")).split()).strip(" -")
    diameter_mm, material = read_label(label)
    is_size = not math.isnan(diameter_mm) and (material or _MARKED_SIZE.fullmatch(label))
    return LayerPipe(media.pop(), material, diameter_mm if is_size else None)
