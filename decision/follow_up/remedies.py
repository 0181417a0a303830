"""What would make a VB pipe FV: the smallest change of each kind that the rules then pass."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ...datasets.columns.definitions import COLUMN_LABELS, NUMBER_COLUMNS
from ...datasets.core.records import LABELS, MATERIALS, Mask, Position
from ...datasets.core.text import Language, Text, translated, verbatim

Kind = Literal["look_up", "pressure", "renew", "material", "diameter", "move"]

_NEW_MATERIALS = ("pe", "pvc", "ductile_iron", "steel")
_PRESSURES_BAR = {"water": (8, 6, 5, 4, 3.5, 3, 2.5, 2), "gas": (8, 4, 3, 2, 1, 0.2, 0.1, 0.03)}
_DIAMETERS_MM = (450, 400, 315, 250, 200, 160, 125, 110, 90, 75, 63, 50, 40, 32)
_MOVES_M = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 80, 100, 120)
_OFFSETS_M = range(10, 151, 5)  # to try for a pipe of which only the position is known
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
    "ditch_depth_m": (0,),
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


_Trials = dict[Kind, list[tuple[Remedy, bool]]]  # each remedy that was tried on one pipe, and whether it passed


def remedies_for(pipes: pd.DataFrame, is_fv: Callable[[pd.DataFrame], Mask]) -> list[list[Remedy]]:
    """For each row of a typed pipe table, the remedies that pass, from small to large within each kind."""
    known = [_known_cells(row) for row in pipes.to_dict("records")]
    keys = [tuple(pipe.items()) for pipe in known]
    distinct = dict(zip(keys, known, strict=True))  # rows that are alike are tried once
    options = [(number, remedy) for number, pipe in enumerate(distinct.values()) for remedy in _options(pipe)]
    trials: list[_Trials] = [{} for _ in distinct]
    if options:
        table = pd.DataFrame(list(distinct.values()), columns=pipes.columns)
        passes = is_fv(changed(table.iloc[[number for number, _ in options]], [remedy for _, remedy in options]))
        for (number, remedy), passed in zip(options, passes.tolist(), strict=True):
            trials[number].setdefault(remedy.kind, []).append((remedy, passed))
    passing = {key: list(_passing(tried)) for key, tried in zip(distinct, trials, strict=True)}
    return [list(passing[key]) for key in keys]


def _known_cells(row: dict[Any, Any]) -> dict[str, Any]:
    return {name: cell for name, cell in row.items() if not _is_blank(cell)}


def _is_blank(cell: object) -> bool:
    return math.isnan(cell) if isinstance(cell, float) else cell == ""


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


def _options(pipe: dict[str, Any]) -> Iterator[Remedy]:
    """All that is worth trying. Within each kind they run from the smallest change to the largest."""
    yield from _look_ups(pipe)
    yield from _other_pipes(pipe)
    yield from _moves(pipe)


def _look_ups(pipe: dict[str, Any]) -> Iterator[Remedy]:
    """Usual values for each blank of the dike alone, then for the waves together, and then for all blanks."""
    blank = [name for name in _TRIALS if name not in pipe]
    if pipe.get("berm_width_m") == 0 and "berm_height_m" in blank:
        blank.remove("berm_height_m")
    if "ditch_depth_m" in blank and ("ditch_distance_m" in pipe or "ditch_width_m" in pipe):  # so there is a ditch
        blank.remove("ditch_depth_m")
    groups = [(name,) for name in blank]
    groups += [tuple(name for name in _WAVES if name in blank), tuple(blank)]
    for names in dict.fromkeys(group for group in groups if group):
        for turn in range(max(len(_TRIALS[name]) for name in names)):
            # A column that has run out of values keeps its last.
            yield Remedy("look_up", {name: _TRIALS[name][min(turn, len(_TRIALS[name]) - 1)] for name in names})


def _other_pipes(pipe: dict[str, Any]) -> Iterator[Remedy]:
    """A lower pressure, a new pipe, another material or a smaller diameter. For a blank, that is a look-up."""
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


def _moves(pipe: dict[str, Any]) -> Iterator[Remedy]:
    """Places further from the dike, on the pipe's own side."""
    if "offset_m" in pipe:
        outward = 1 if pipe["offset_m"] > 0 else -1
        for metres in _MOVES_M:
            yield Remedy("move", {"offset_m": round(pipe["offset_m"] + outward * metres, 3), "position": None}, metres)
    elif "position" in pipe:
        outward = 1 if pipe["position"] > Position.OUTER_CREST else -1
        for metres in _OFFSETS_M:
            yield Remedy("move", {"offset_m": outward * metres, "position": None})


def _passing(tried: _Trials) -> Iterator[Remedy]:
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
