"""Each pipe's crater as a D-Stability file, so that an engineer can repeat the calculation."""

import re
import unicodedata
from itertools import count
from typing import TYPE_CHECKING

from ...datasets.core.settings import Settings
from ..document.formatting import one_line

if TYPE_CHECKING:
    from ...analysis.findings import Analysis, PipeAnalysis

_LONGEST_NAME = 60  # Windows allows 260 characters for the whole path
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def stix_names(analysis: "Analysis") -> dict["PipeAnalysis", str]:
    """A file name within the output folder for each pipe that has a slip through its crater."""
    taken: set[str] = set()
    sliding = (pipe for pipe in analysis.pipes if pipe.outcome and pipe.outcome.effects["gaping"].slips)
    return {pipe: f"stix/{_free_stem(pipe.id, taken)}.stix" for pipe in sliding}


def crater_stix(pipe: "PipeAnalysis", settings: Settings) -> bytes:
    """A D-Stability file with the cross-section, the crater and the critical slip of a pipe in `stix_names`."""
    # Slopes load numba, which a screening must do without.
    from ...analysis.mechanisms.slopes import Slope
    from ...datasets.stix import stix_bytes

    assert pipe.dike and pipe.outcome
    effect = pipe.outcome.effects["gaping"]
    [(side, slip)] = effect.slips.items()
    slope = Slope.of(pipe.dike.profile, side, settings)
    title = f"{one_line(pipe.id)} {side}".strip()
    return stix_bytes(slope.section(effect.hole), slope.method, slope.limits(effect.hole), slip.surface, title=title)


def _free_stem(pipe_id: str, taken: set[str]) -> str:
    """A name that every file system takes, and that differs from those taken in more than its case.

    >>> taken = set()
    >>> [_free_stem(pipe_id, taken) for pipe_id in ("../Dé 1", "de_1", "NUL", "")]
    ['De_1', 'de_1-2', 'NUL_', 'pipe']
    """
    plain = unicodedata.normalize("NFKD", pipe_id).encode("ascii", "ignore").decode()
    stem = re.sub(r"[^A-Za-z0-9-]+", "_", plain).strip("_-")[:_LONGEST_NAME] or "pipe"
    if _WINDOWS_DEVICE.fullmatch(stem):
        stem += "_"
    options = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    free = next(option for option in options if option.lower() not in taken)
    taken.add(free.lower())
    return free
