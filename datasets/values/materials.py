"""Pipe materials as network owners write them."""

import re

from ..core.records import Material

# Plain cast iron may be grey or ductile. In no class is grey's published leak rate the lower, so it counts as grey.
_NAMES: dict[Material, str] = {
    "asbestos_cement": "asbestoscement|asbestcement|asbestos|asbest|eternit|ac",
    "grey_cast_iron": "gr[ea]y(cast)?iron|grijs(gietijzer|gij)|gietijzer(grijs)?|castiron|g?gij|g?gy|gg|ci",
    "ductile_iron": "ductile(cast)?(iron)?|(nodulair|ductiel)(gietijzer|gij)?|gietijzernodulair|ngij|ngy|gn|ggg|di",
    "steel": "steel|staal|st",
    "pe": "(hd|md|ld|h|z)?pe(hd)?|polyeth(een|yleen|ylene)|polythene",
    "pvc": "(s|sv|h|u|slagvaste?|hard)?pvc(a|o|u|cpe|bvb|biax|slagvast)?|polyvinylchloride",
}
_SIZES = re.compile(r"(?<![a-z])(dn|sdr|pn|mm|x)(?![a-z])|[ø⌀∅]")


def material_of(text: str) -> Material | None:
    """The material that a name, a code or a label gives; None if it names none, several, or more than we know.

    >>> [material_of(text) for text in ("NGIJ", "PE100", "110 PVC BVB", "castIron", "PE in staal")]
    ['ductile_iron', 'pe', 'pvc', 'grey_cast_iron', None]
    """
    letters = re.sub(r"[\s0-9_.,/()\-]", "", _SIZES.sub("", text.lower().replace("ĳ", "ij")))
    for material, names in _NAMES.items():
        if re.fullmatch(names, letters):
            return material
    return None
