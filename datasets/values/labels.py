"""The diameter and material in a pipe's label, such as "110 PVC BVB"."""

import math
import re
from functools import lru_cache

from .materials import material_of

_OTHER_MATERIALS = ("cu", "koper", "pb", "lood", "beton", "gvk", "gres")
_LABEL_MM = (15, 1800)  # below this it may be inches, and above it a year
_GRADE = re.compile(r"(?<=pe)[ -]?(?:40|80|100)(?!\d)|(?:(?<=st)|(?<=gg))[ -]?[2-5]\d(?!\d)|(?:sdr|pn) ?\d+(?:[.,]\d)?")
_SIZE = re.compile(r"(?P<before>[a-z]*?)[ _-]*(?P<mark>ø|⌀|dn)? ?(?P<mm>\d{2,4}) ?(?P<unit>mm)?[ _-]*(?P<after>[a-z]*)")


@lru_cache(maxsize=4096)
def read_label(label: str) -> tuple[float, str | None]:
    """Diameter in mm and material. A label is free text, so a number counts only if it can mean nothing else.

    >>> read_label("110 PVC BVB"), read_label("32PE"), read_label("PE 100")
    ((110.0, 'pvc'), (32.0, 'pe'), (nan, 'pe'))
    """
    text = _GRADE.sub(" ", label[:200].lower()).strip()
    word = text.strip("0123456789 _-ø")
    material = word.upper() if word in _OTHER_MATERIALS else material_of(label[:200])
    size = _SIZE.match(text)
    if not size or re.search(r"""[\d"”']|\b(cm|m|inch|duim|m?bar)\b""", text[size.end("mm") :]):
        return math.nan, material
    is_marked = size["mark"] or size["unit"] or material or material_of(size["before"] or size["after"])
    is_size = is_marked and _LABEL_MM[0] <= int(size["mm"]) <= _LABEL_MM[1]
    return float(size["mm"]) if is_size else math.nan, material
