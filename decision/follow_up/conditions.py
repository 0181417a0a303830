"""The conditions that an FV rests on, by the step that gave it."""

import numpy as np

from ...analysis.mechanisms.foreland import ENTRY_AT_TOE
from ...datasets.core.notes import Notes
from ...datasets.core.text import Text, translated
from ...datasets.pipes.places import sides_of
from ...datasets.pipes.table import PipeTable

_NO_DITCH_NEAR = translated(
    "No ditch lies at or just beside the pipe. The place of the ditch is not given; give it, or ditch_depth_m 0 for"
    " none."
)


def subsoil_conditions(table: PipeTable) -> Notes:
    """The table's own conditions, and one where the place of a ditch is blank.

    The trees take the worst ditch for a blank one, but a drawn ditch seldom lies just where the pipe does.
    """
    values, notes = table.values, Notes(len(table), [note for note in table.notes.items if note.kind == "condition"])
    _, on_land = sides_of(values)
    is_unplaced = np.isnan(values["ditch_distance_m"]) & (values["ditch_depth_m"] != 0)
    notes.add("condition", is_unplaced & on_land, _NO_DITCH_NEAR)
    return notes


def own_profile_conditions(of_table: tuple[Text, ...], assumptions: tuple[Text, ...]) -> tuple[Text, ...]:
    """The table's conditions that still hold. An own profile may know where water enters, as its `assumptions` tell."""
    return tuple(text for text in of_table if text != ENTRY_AT_TOE or text in assumptions)
