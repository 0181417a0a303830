"""How often the river passes each level: Hydra-NL's hfreq.txt and Hydra-Ring's DESIGNTABLE."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..core.files import decode, read_bytes
from ..core.records import Floats
from ..core.text import InputError, line_number, translated
from ..values.numbers import parse_number

MAX_DECADES_BEYOND = 2.0  # how far past the table's rarest row a level is still given; our own choice

_STARTS_AS_NUMBER = re.compile(r"[-+]?[.,]?[0-9]")
_COMMENT_SIGNS = ("*", "#", "%")
_HYDRA_NL_COLUMNS = 2
_HYDRA_RING_COLUMNS = 4
_HIGHEST_M = 500.0
_MOST_PER_YEAR = 20.0  # Hydra-NL's frequencies pass 1 at low levels; far beyond that they are return periods
_LEAST_FALL = 1.01  # the lowest level must be this many times as frequent as the highest
_RAREST_LOG = -300  # a float holds little less than 10 to this power
_SAME_LOG = 1e-12  # logarithms this close differ by rounding only

_BAD_ROW = translated(
    "expected a level and a yearly frequency (Hydra-NL), or level, probability, return period and beta (Hydra-Ring)"
)
_COUNT = translated("announces {stated} rows but holds {found}")
_NO_FALL = translated("needs two or more levels, of which the higher are rarer")
_TOO_RARE = translated("ends at 1/{last} a year, too far from 1/{norm} to extrapolate; give river_level_m")


@dataclass(frozen=True, eq=False)
class WaterLevels:
    """Rising levels with a yearly frequency that never rises. Between rows, its logarithm is linear.

    Past either end, the table runs on with a decimation height: the rise in level that makes it ten times rarer.
    """

    levels_m: Floats
    per_year: Floats
    source: Path
    raised_rows: int = 0  # those that were rarer than a higher level, and took its frequency

    @property
    def decimation_above_m(self) -> float:
        """The decimation height beyond the last row: the largest that the rarest decade shows from there."""
        return float(self._decimations(self.levels_m[::-1], self.per_year[::-1]).max())

    @property
    def decimation_below_m(self) -> float:
        """The same before the first row, where the smallest is the cautious one."""
        return float(self._decimations(self.levels_m, self.per_year).min())

    @staticmethod
    def _decimations(levels_m: Floats, per_year: Floats) -> Floats:
        """The decimation height from the first row to each next, until the frequency differs tenfold or more."""
        decades = np.abs(np.log10(per_year / per_year[0]))
        rises_m = np.abs(levels_m - levels_m[0])
        differs = decades > 0
        last = np.searchsorted(decades[differs], 1.0)
        return (rises_m[differs] / decades[differs])[: last + 1]

    def chance(self, level_m: float) -> float:
        """The yearly chance of a higher level. The frequency stands in for it, as it is never less."""
        logs = np.log10(self.per_year)
        log = float(np.interp(level_m, self.levels_m, logs))
        log -= max(level_m - self.levels_m[-1], 0) / self.decimation_above_m
        log += max(self.levels_m[0] - level_m, 0) / self.decimation_below_m
        return float(10 ** min(max(log, _RAREST_LOG), 0))

    def level_m(self, norm_years: float) -> float:
        """The highest level that is passed once in `norm_years`. For a norm looser than the table, its lowest level.

        Raises `InputError` if the norm lies more than `MAX_DECADES_BEYOND` past the rarest row.
        """
        logs = np.log10(self.per_year)
        wanted_log = -math.log10(norm_years)
        decades_beyond = logs[-1] - wanted_log
        if decades_beyond > MAX_DECADES_BEYOND:
            raise InputError(_TOO_RARE.format(last=1 / self.per_year[-1], norm=norm_years), self.source)
        if decades_beyond >= -_SAME_LOG:
            return float(self.levels_m[-1] + decades_beyond * self.decimation_above_m)
        first_rarer = int(np.argmax(logs < wanted_log - _SAME_LOG))
        around = [first_rarer, max(first_rarer - 1, 0)]  # in this order the logarithms rise, as `interp` needs
        return float(np.interp(wanted_log, logs[around], self.levels_m[around]))


def read_water_levels(path: Path | str) -> WaterLevels:
    """The table in a file of Hydra-NL or Hydra-Ring, whose rows may come in any order.

    A level takes the highest frequency of any row at or above it. Raises `InputError` for a row that cannot be read,
    a row count that is wrong, or a table in which higher levels are not rarer.
    """
    path = Path(path)
    levels_m, given = np.array(sorted(_read_rows(path))).reshape(-1, 2).T
    per_year = np.maximum.accumulate(given[::-1])[::-1]
    is_computed = per_year > 10.0**_RAREST_LOG  # a zero is where the computation gave out; extrapolation takes over
    is_last_of_its_level = np.diff(levels_m, append=np.inf) > 0
    keep = is_computed & is_last_of_its_level
    if keep.sum() < 2 or per_year[keep][0] < _LEAST_FALL * per_year[keep][-1]:
        raise InputError(_NO_FALL, path)
    return WaterLevels(levels_m[keep], per_year[keep], path, raised_rows=int((per_year > given).sum()))


def _read_rows(path: Path) -> list[tuple[float, float]]:
    stated_count = None
    rows: list[tuple[float, float]] = []
    for number, line in enumerate(decode(read_bytes(path), path).splitlines(), 1):
        cells = line.replace(";", " ").split()
        if not cells or line.lstrip().startswith(_COMMENT_SIGNS):
            continue
        if not rows and not _STARTS_AS_NUMBER.match(cells[0]):  # a header
            continue
        if not rows and stated_count is None and len(cells) == 1 and cells[0].isdecimal():
            stated_count = int(cells[0])
        elif row := _level_and_frequency(cells):
            rows.append(row)
        else:
            raise InputError(_BAD_ROW, path, line_number(number))
    if stated_count is not None and stated_count != len(rows):
        raise InputError(_COUNT.format(stated=stated_count, found=len(rows)), path)
    return rows


def _level_and_frequency(cells: list[str]) -> tuple[float, float] | None:
    """Only the first two cells count: Hydra-Ring prints asterisks or Infinity for a return period that is too long."""
    if len(cells) not in (_HYDRA_NL_COLUMNS, _HYDRA_RING_COLUMNS):
        return None
    level_m, per_year = _number(cells[0]), _number(cells[1])
    if level_m is None or per_year is None:
        return None
    most_per_year = _MOST_PER_YEAR if len(cells) == _HYDRA_NL_COLUMNS else 1  # Hydra-Ring gives a probability
    return (level_m, per_year) if abs(level_m) <= _HIGHEST_M and 0 <= per_year <= most_per_year else None


def _number(cell: str) -> float | None:
    """A lone comma or point is the decimal mark, and Fortran may write an exponent with a D."""
    if not (cell.isascii() and _STARTS_AS_NUMBER.match(cell)):
        return None
    return parse_number(cell.lower().replace("d", "e"), mark="," if "," in cell else ".", plausible=(0, math.inf))
