"""The dike sections of a corridor, and the screening of one kind of pipe at points along them."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..datasets.core.records import Floats
from ..datasets.core.text import InputError, Text, row_number, translated
from ..datasets.pipes.naming import has_lines, name_dikes
from ..datasets.pipes.table import require_columns
from ..datasets.published.rate_tables import RateTable
from ..datasets.tables.typed import texts_of
from ..rules import AdviceRules, RuleSet
from .corridor_results import PipeKind
from .lines.siting import Siting
from .results import Screening
from .screening import screen

if TYPE_CHECKING:
    from .lines.dike_sections import DikeSections

Indices = NDArray[np.intp]

_NO_LINES = translated("holds no lines")
_NO_LINE = translated("holds no line, so this section is not on the map")


@dataclass(frozen=True, eq=False)
class CorridorDikes:
    """The sections to examine.

    `columns` has a row for each: its `dike`, and what its line's layer says of it. `table` is the dike table to
    screen with. `section_of_line` gives the row of `columns` for each section of `on_map`.
    """

    columns: pd.DataFrame
    table: pd.DataFrame
    on_map: "DikeSections | None" = None
    section_of_line: tuple[int, ...] = ()
    warnings: tuple[Text, ...] = ()


@dataclass(frozen=True, eq=False)
class Prober:
    """One kind of pipe, ready to be screened anywhere along these dikes."""

    pipe: PipeKind
    dikes: CorridorDikes
    rules: RuleSet
    advice: AdviceRules
    leak_rates: RateTable | None

    def screened(self, section: Indices, offset_m: Floats) -> Screening:
        """The screening of a pipe at each of these offsets, along the section of that number."""
        points = self.dikes.columns.iloc[section].reset_index(drop=True).assign(offset_m=offset_m, **asdict(self.pipe))
        return screen(points, self.dikes.table, rules=self.rules, leak_rates=self.leak_rates, advice=self.advice)


def corridor_dikes(dikes: pd.DataFrame, lines: pd.DataFrame | None, siting: Siting, rules: RuleSet) -> CorridorDikes:
    """Each section of the dike table once, in its order, and then those that only `lines` has.

    Raises `InputError` if a table cannot be used.
    """
    dikes = name_dikes(dikes)
    has_own_lines = lines is None and has_lines(dikes)
    require_columns(dikes, *([] if has_own_lines else [("dike",)]))
    # As on a map, a row without a name goes by its number.
    names = texts_of(dikes, "dike")
    dikes = dikes.assign(dike=np.where(names == "", np.array([f"#{row}" for row in dikes.index], object), names))
    table = name_dikes(dikes.drop(columns="geometry") if has_lines(dikes) else dikes)
    listed = pd.DataFrame({"dike": texts_of(table, "dike")})
    listed = listed[~listed["dike"].str.casefold().duplicated()].reset_index(drop=True)
    if lines is None and not has_own_lines:
        return CorridorDikes(listed, table)

    from .lines.dike_sections import sections_on_map  # loads shapely, which a plain table does without

    if lines is not None and not has_lines(lines):
        raise InputError(_NO_LINES, lines.attrs.get("source"))
    layer, warnings = _rows_with_a_line(dikes if lines is None else name_dikes(lines))
    if layer.empty:
        return CorridorDikes(listed, table, warnings=warnings)
    on_map = sections_on_map(layer, None if lines is None else table, siting, rules.settings)
    columns, section_of_line = _with_lines(listed, on_map)
    return CorridorDikes(columns, table, on_map, section_of_line, warnings)


def _rows_with_a_line(layer: pd.DataFrame) -> tuple[pd.DataFrame, tuple[Text, ...]]:
    """Those rows, and a warning for each of the others."""
    from .lines.dike_lines import line_parts

    has_line = np.isin(np.arange(len(layer)), line_parts(layer["geometry"].to_numpy(object))[1])
    source = layer.attrs.get("source")
    return layer[has_line], tuple(InputError(_NO_LINE, source, row_number(row)).text for row in layer.index[~has_line])


def _with_lines(listed: pd.DataFrame, on_map: "DikeSections") -> tuple[pd.DataFrame, tuple[int, ...]]:
    """The `columns` and `section_of_line` of `CorridorDikes`. Lines that say the same of one dike are one section."""
    count = len(on_map.names)
    drawn = on_map.alongside(pd.DataFrame(index=range(count)), np.arange(count))
    undrawn = listed[~listed["dike"].str.casefold().isin(drawn["dike"].str.casefold())]
    every = pd.concat([drawn, undrawn], ignore_index=True)
    keys = every.assign(dike=every["dike"].str.casefold()).map(str)
    place_in_table = pd.Index(listed["dike"].str.casefold()).get_indexer(pd.Index(keys["dike"]))
    keys.insert(0, "place in the table", np.where(place_in_table < 0, len(listed), place_in_table))
    section = keys.groupby(list(keys)).ngroup().to_numpy()
    _, first_row = np.unique(section, return_index=True)
    return every.iloc[first_row].reset_index(drop=True), tuple(section[:count].tolist())
