"""What would make a VB pipe FV: the smallest change of each kind that the rules then pass."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS, MATERIALS, Mask
from ...datasets.core.text import Language, Text, translated, verbatim

Kind = Literal["look_up", "pressure", "renew", "material", "diameter", "move"]

_NEW_MATERIALS = ("pe", "pvc", "ductile_iron", "steel")
_PRESSURES_BAR = {"water": (8, 6, 5, 4, 3.5, 3, 2.5, 2), "gas": (8, 4, 3, 2, 1, 0.2, 0.1, 0.03)}
_DIAMETERS_MM = (450, 400, 315, 250, 200, 160, 125, 110, 90, 75, 63, 50, 40, 32)
_MOVES_M = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 100, 120)
# Values to try for a blank, the most usual first.
_TRIALS: dict[str, tuple[Any, ...]] = {
    "norm_years": (30_000, 10_000, 3000, 1000, 300),
    "cover_layer_m": (3, 6, 1.5, 10, 0.5),
    "crest_width_m": (5, 8, 12),
    "berm_width_m": (0, 10, 25),
    "dike_height_m": (5, 7, 3),
    "inner_slope": (3, 4.5),
    "outer_slope": (3, 4.5),
    "berm_height_m": (1,),
    "core": ("clay",),
    "wave_height_m": (0.45, 0.3, 0.2),
    "decimation_height_m": (0.5, 0.7, 0.8),
}
_WAVES = ("wave_height_m", "decimation_height_m")

_WORDING: dict[Kind, Text] = {
    "look_up": translated("Look up what is blank: FV with, say, {values}."),
    "pressure": translated("FV at a pressure of {pressure_bar} bar."),
    "renew": translated("FV if renewed in the same material."),
    "material": verbatim("FV in {material}."),
    "diameter": translated("FV at a diameter of {diameter_mm} mm."),
    "move": translated("FV {move_m} m further from the dike."),
}
_AT_PUBLISHED_RATE = translated("FV in {material}, at that material's leak rate instead of the one given.")
_AT_OFFSET = translated("FV from {distance} m out from the outer crest line, on its side of the dike.")


@dataclass(frozen=True)
class Remedy:
    """`changes` are the cells that were changed for the screening that gave FV; None is a blank."""

    kind: Kind
    changes: dict[str, Any]
    move_m: float = 0.0

    @property
    def text(self) -> Text:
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
        return {"kind": self.kind, "changes": self.changes, "text": self.text.say(language)}


def remedies_for(pipes: pd.DataFrame, is_fv: Callable[[pd.DataFrame], Mask]) -> list[list[Remedy]]:
    """For each row of a typed pipe table, the remedies that pass, from small to large within each kind."""
    records = [
        {name: cell for name, cell in row.items() if cell == cell and cell != ""} for row in pipes.to_dict("records")
    ]
    keys = [tuple(record.items()) for record in records]
    distinct = dict(zip(keys, records, strict=True))
    options = [(number, remedy) for number, record in enumerate(distinct.values()) for remedy in _options(record)]
    tried: list[dict[Kind, list[tuple[Remedy, bool]]]] = [{} for _ in distinct]
    if options:
        table = pd.DataFrame(list(distinct.values()), columns=pipes.columns)
        passes = is_fv(changed(table.iloc[[number for number, _ in options]], [remedy for _, remedy in options]))
        for (number, remedy), passed in zip(options, passes.tolist(), strict=True):
            tried[number].setdefault(remedy.kind, []).append((remedy, passed))
    chosen = dict(zip(distinct, (list(_passing(kinds)) for kinds in tried), strict=True))
    return [list(chosen[key]) for key in keys]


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


def _options(pipe: dict[Any, Any]) -> Iterator[Remedy]:
    """Within each kind, from the smallest change to the largest."""
    blank = [
        name for name in _TRIALS if name not in pipe and (name != "berm_height_m" or pipe.get("berm_width_m") != 0)
    ]
    groups = [[name] for name in blank] + [[name for name in _WAVES if name in blank], blank]
    for names in dict.fromkeys(map(tuple, filter(None, groups))):
        for turn in range(max(len(_TRIALS[name]) for name in names)):
            yield Remedy("look_up", {name: _TRIALS[name][min(turn, len(_TRIALS[name]) - 1)] for name in names})
    for bar in _PRESSURES_BAR[pipe["medium"]]:
        if bar < pipe.get("pressure_bar", np.inf):
            yield Remedy("pressure" if "pressure_bar" in pipe else "look_up", {"pressure_bar": bar})
    if "year_laid" in pipe and pipe.get("material") in _NEW_MATERIALS:
        yield Remedy("renew", {"year_laid": None})
    own_rate = {"leak_rate_per_m_year": None} if "leak_rate_per_m_year" in pipe else {}
    for material in _NEW_MATERIALS if "material" in pipe else MATERIALS:
        if material != pipe.get("material"):
            yield Remedy("material", {"material": material} | own_rate)
    for mm in _DIAMETERS_MM:
        if mm < pipe.get("diameter_mm", np.inf):
            yield Remedy("diameter" if "diameter_mm" in pipe else "look_up", {"diameter_mm": mm})
    if "offset_m" in pipe:
        outward = 1 if pipe["offset_m"] > 0 else -1
        for metres in _MOVES_M:
            yield Remedy("move", {"offset_m": round(pipe["offset_m"] + outward * metres, 3), "position": None}, metres)
    elif "position" in pipe:
        for metres in range(10, 151, 5):
            yield Remedy("move", {"offset_m": metres if pipe["position"] > 3 else -metres, "position": None})


def _passing(tried: dict[Kind, list[tuple[Remedy, bool]]]) -> Iterator[Remedy]:
    for kind, results in tried.items():
        if kind == "move":  # a place is only worth naming if all beyond it pass too
            failed = [place for place, (_, passed) in enumerate(results) if not passed]
            results = results[max(failed, default=-1) + 1 :]
        yield from (remedy for remedy, passed in results if passed)


def smallest(remedies: list[Remedy]) -> list[Remedy]:
    """The first of each kind, but every material."""
    firsts: dict[object, Remedy] = {}
    for remedy in remedies:
        firsts.setdefault((remedy.kind, remedy.changes.get("material")), remedy)
    return list(firsts.values())
