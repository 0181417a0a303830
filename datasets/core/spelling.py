"""Names compared without the ways in which people's spelling differs."""

import re


def plain_name(name: object) -> str:
    """A header or a choice without its letter case, spaces, hyphens and brackets.

    >>> plain_name(" Crest-width (m) ")
    'crest_width_m'
    """
    return re.sub(r"[\s_\-()\[\]\u200b\ufeff]+", "_", str(name).lower()).strip("_")
