"""How often the river passes each level: Hydra-NL's hfreq.txt and Hydra-Ring's DESIGNTABLE."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..core.files import decode, read_bytes
from ..core.records import Floats
from ..core.text import InputError, line_number, translated

MAX_DECADES_BEYOND = 2.0  # how far past the table's rarest row a level is still given

_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([ed][-+]?[0-9]+)?", re.IGNORECASE)
_HIGHEST_M = 500.0
_MOST_PER_YEAR = 20.0  # Hydra-NL's frequencies pass 1 at low levels; far beyond that they are return periods

_BAD_ROW = translated(
    "expected a level and a yearly frequency (Hydra-NL), or level, probability, return period and beta (Hydra-Ring)"
)
_COUNT = translated("announces {stated} rows but holds {found}")
_NO_FALL = translated("needs two or more levels, of which the higher are rarer")
_TOO_RARE = translated("ends at 1/{last} a year, too far from 1/{norm} to extrapolate; give river_level_m")


@dataclass(frozen=True, eq=False)
class WaterLevels:
    """Rising levels with a yearly frequency that never rises. Between rows, its logarithm is linear."""

    levels_m: Floats
    per_year: Floats
    source: Path
    raised_rows: int = 0  # those that were rarer than a higher level, and took its frequency

    @property
    def decimation_above_m(self) -> float:
        """The rise per tenfold beyond the last row: the largest that the rarest decade shows from there."""
        return float(self._decimations(self.levels_m[::-1], self.per_year[::-1]).max())

    @property
    def decimation_below_m(self) -> float:
        """The same before the first row, where the smallest is the cautious one."""
        return float(self._decimations(self.levels_m, self.per_year).min())

    @staticmethod
    def _decimations(levels_m: Floats, per_year: Floats) -> Floats:
        decades = np.abs(np.log10(per_year / per_year[0]))
        rises, decades = np.abs(levels_m - levels_m[0])[decades > 0], decades[decades > 0]
        return (rises / decades)[: np.searchsorted(decades, 1.0) + 1]

    def chance(self, level_m: float) -> float:
        """The yearly chance of a higher level. The frequency stands in for it, as it is never less."""
        logs = np.log10(self.per_year)
        log = float(np.interp(level_m, self.levels_m, logs))
        log -= max(level_m - self.levels_m[-1], 0) / self.decimation_above_m
        log += max(self.levels_m[0] - level_m, 0) / self.decimation_below_m
        return float(10 ** min(max(log, -300), 0))

    def level_m(self, norm_years: float) -> float:
        """The highest level that is passed as often as this. For a norm looser than the table, its lowest level."""
        logs, wanted = np.log10(self.per_year), -math.log10(norm_years)
        if (beyond := logs[-1] - wanted) > MAX_DECADES_BEYOND:
            raise InputError(_TOO_RARE.format(last=1 / self.per_year[-1], norm=norm_years), self.source)
        if beyond >= -1e-12:
            return float(self.levels_m[-1] + beyond * self.decimation_above_m)
        rarer = int(np.argmax(logs < wanted - 1e-12))
        rows = [rarer, max(rarer - 1, 0)]
        return float(np.interp(wanted, logs[rows], self.levels_m[rows]))


def read_water_levels(path: Path | str) -> WaterLevels:
    """Rows may come in any order. A level takes the highest frequency of any row at or above it."""
    path = Path(path)
    stated, rows = None, []
    for number, line in enumerate(decode(read_bytes(path), path).splitlines(), 1):
        cells = line.replace(";", " ").split()
        if not cells or line.lstrip()[0] in "*#%" or (not rows and not _NUMBER.match(cells[0])):
            continue
        if len(cells) == 1 and cells[0].isdecimal() and stated is None and not rows:
            stated = int(cells[0])
            continue
        # Only the first two count: Hydra-Ring prints asterisks or Infinity for a return period that is too long.
        if len(cells) not in (2, 4) or not all(map(_NUMBER.fullmatch, cells[:2])):
            raise InputError(_BAD_ROW, path, line_number(number))
        level, frequency = (float(cell.lower().replace(",", ".").replace("d", "e")) for cell in cells[:2])
        if abs(level) > _HIGHEST_M or not 0 <= frequency <= (_MOST_PER_YEAR if len(cells) == 2 else 1):
            raise InputError(_BAD_ROW, path, line_number(number))
        rows.append((level, frequency))
    if stated is not None and stated != len(rows):
        raise InputError(_COUNT.format(stated=stated, found=len(rows)), path)
    levels_m, given = np.array(sorted(rows)).reshape(-1, 2).T
    per_year = np.maximum.accumulate(given[::-1])[::-1]
    # A zero is where the computation gave out, so extrapolation takes over there.
    keep = (per_year > 1e-300) & (np.diff(levels_m, append=np.inf) > 0)
    if keep.sum() < 2 or per_year[keep][0] < 1.01 * per_year[keep][-1]:
        raise InputError(_NO_FALL, path)
    return WaterLevels(levels_m[keep], per_year[keep], path, int((per_year > given).sum()))
