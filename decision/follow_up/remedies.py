"""What would make a VB pipe FV: the smallest change of each kind that the rules then pass."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS
from ...datasets.core.text import Language, Text, translated

Kind = Literal["look_up", "pressure", "renew", "material", "diameter", "move"]

_WORDING: dict[Kind, Text] = {
    "look_up": translated("Look up what is blank: FV with, say, {values}."),
    "pressure": translated("FV at a pressure of {pressure_bar} bar."),
    "renew": translated("FV if renewed in the same material."),
    "material": translated("FV in {material}."),
    "diameter": translated("FV at a diameter of {diameter_mm} mm."),
    "move": translated("FV {move_m} m further from the dike."),
}
_AT_PUBLISHED_RATE = translated("FV in {material}, at that material's leak rate instead of the one given.")
_AT_OFFSET = translated("FV from {distance} m out from the outer crest line, on its side of the dike.")


@dataclass(frozen=True)
class Remedy:
    """One change that makes a VB pipe FV.

    `changes` are the cells that were changed for the screening that gave FV; None is a blank. `move_m` is how much
    further from the dike the pipe lies, for a move from a known offset.
    """

    kind: Kind
    changes: dict[str, Any]
    move_m: float = 0.0

    @property
    def text(self) -> Text:
        """The remedy as a sentence."""
        if self.kind == "move" and not self.move_m:
            return _AT_OFFSET.format(distance=abs(self.changes["offset_m"]))
        cells: dict[str, Any] = {name: LABELS.get(cell, cell) for name, cell in self.changes.items()}
        units = {name: NUMBER_COLUMNS[name].unit.replace("yr", "") for name in cells if name in NUMBER_COLUMNS}
        values = (
            Text.join([COLUMN_LABELS[name], cell, *units.get(name, "").split()], " ") for name, cell in cells.items()
        )
        wording = _AT_PUBLISHED_RATE if "leak_rate_per_m_year" in cells else _WORDING[self.kind]
        return wording.format(**cells, move_m=self.move_m, values=Text.join(values))

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """The remedy as plain values for JSON."""
        return {"kind": self.kind, "changes": self.changes, "text": self.text.say(language)}


def changed(pipes: pd.DataFrame, remedies: list[Remedy]) -> pd.DataFrame:
    """Each row with its remedy applied."""
    edits: dict[str, tuple[list[int], list[Any]]] = {}
    for row, remedy in enumerate(remedies):
        for name, cell in remedy.changes.items():
            rows, cells = edits.setdefault(name, ([], []))
            rows.append(row)
            cells.append(cell)
    columns = {}
    for name, (rows, cells) in edits.items():
        kind = object if name in ("material", "core") else float
        columns[name] = pipes[name].to_numpy(kind, copy=True) if name in pipes else np.full(len(pipes), np.nan, kind)
        columns[name][rows] = np.array(cells, kind)
    return pipes.reset_index(drop=True).assign(**columns)


def for_stretch(remedy: Remedy, offset_m: float) -> Remedy:
    """The remedy for another point of the same stretch."""
    if remedy.kind != "move":
        return remedy
    return replace(remedy, changes={"offset_m": offset_m + np.copysign(remedy.move_m, offset_m)})


def smallest(remedies: list[Remedy]) -> list[Remedy]:
    """The first of each kind, but every material."""
    firsts: dict[object, Remedy] = {}
    for remedy in remedies:
        firsts.setdefault((remedy.kind, remedy.changes.get("material")), remedy)
    return list(firsts.values())
