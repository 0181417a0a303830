"""The valves and the connections of a network, from tables."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ..columns.layout import OVERFLOW
from ..core.records import Floats
from ..core.text import InputError, column_name, row_number, translated
from ..tables.read import read_table
from ..values.numbers import decimal_mark, parse_numbers
from .network import VALVE_TYPES, Network, Valves

VALVE_COLUMNS = ("link", "node", "valve", "status")
CONNECTION_COLUMNS = ("node", "link", "connections")

_PLAUSIBLE_CONNECTIONS = (0, 1e7)  # of one row; this decides how "1.250" is read
_MOST_CONNECTIONS = 1e9

_CLOSED = {"closed": True, "dicht": True, "gesloten": True, "": False, "open": False, "geopend": False}
_MISSING = translated("is missing; if it has another name, give --column {name}=NAME")
_MISFIT = translated("the cells do not line up with the header")
_UNKNOWN = {
    "link": translated("link '{name}' is not in the network"),
    "node": translated("node '{name}' is not in the network"),
}
_NOT_AN_END = translated("node '{node}' is not an end of link '{link}', which joins {ends}")
_STATUS = translated("status '{name}' is neither open nor closed")
_TYPE = translated("'{name}' is not one of {names}")
_NO_VALVES = translated(
    "no valves found; give a table of link and node with --valves, or the type of the links that are valves with "
    "--valve-type"
)
_REPEATED = translated("Valves listed more than once, and counted once: {count}.")
_LEFT_OUT = translated(
    "TCV links that are not in the valve table, and do not count as valves: {count}. --valve-type TCV adds them."
)
_ONE_PLACE = translated("give either a node or a link")
_COUNT = translated("'{cell}' is not a clear number of connections")


def read_valve_table(path: Path | str, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """A table for `place_valves`, as it stands. `columns` gives the file's name for some of `VALVE_COLUMNS`."""
    return read_table(path, VALVE_COLUMNS, mapping=columns)


def read_connection_table(path: Path | str, *, columns: Mapping[str, str] | None = None) -> pd.DataFrame:
    """A table for `place_connections`. `columns` gives the file's name for some of `CONNECTION_COLUMNS`."""
    return read_table(path, CONNECTION_COLUMNS, mapping=columns)


def place_valves(network: Network, table: pd.DataFrame | None = None, *, types: Collection[str] = ()) -> Valves:
    """The network's isolation valves: those in `table`, and the links of these EPANET valve `types`.

    With neither, the TCV links are the valves. A row of the table names a `link` and the `node` at whose end the valve
    stands, and may give its name (`valve`) and its `status`. A valve that is drawn as a link stands at that link's
    second node. A valve on a closed link is closed.

    Raises `InputError` for an unknown type, for a row that does not fit the network, and if there is no valve at all.
    """
    types = [name.upper() for name in types]
    if not types and table is None:
        types = ["TCV"]
    if unknown := sorted(set(types) - set(VALVE_TYPES)):
        raise InputError(_TYPE.format(name=unknown[0], names=", ".join(VALVE_TYPES)), "--valve-type")
    listed = [] if table is None else list(_listed_valves(network, table))
    names: dict[int, str] = {}  # by joint, which is 2·link + end
    for joint, name, _ in listed:
        names.setdefault(joint, name)
    listed_closed = {joint for joint, _, closed in listed if closed}
    notes = []
    if len(listed) > len(names):
        notes.append(_REPEATED.format(count=len(listed) - len(names)))

    unlisted = np.ones(len(network.links), bool)
    unlisted[[joint // 2 for joint in names]] = False
    drawn = np.isin(network.link_kinds, types)
    for link in np.flatnonzero(drawn & unlisted).tolist():
        names[2 * link + 1] = network.links[link]
    if left_out := int(np.sum((network.link_kinds == "TCV") & unlisted & ~drawn)):
        notes.append(_LEFT_OUT.format(count=left_out))
    if not names:
        raise InputError(_NO_VALVES, network.source if table is None else table.attrs.get("source"))
    joints = sorted(names)  # so that the order of the rows changes no result
    shut = np.array([joint in listed_closed or network.closed[joint // 2] for joint in joints])
    return Valves(np.array(joints), [names[joint] for joint in joints], shut, tuple(notes))


def place_connections(network: Network, table: pd.DataFrame) -> Floats:
    """The connections on each element, from a table of `connections` by `node` or by `link`. Rows add up.

    Raises `InputError` for a missing column, and for a row without one known place and a clear number.
    """
    source = table.attrs.get("source")
    _require(table, "connections", "link" if "link" in table else "node")
    cells = table.loc[:, "connections"]
    counts, _ = parse_numbers(cells, mark=decimal_mark([cells]), plausible=_PLAUSIBLE_CONNECTIONS)
    places = {"node": _places(network.nodes), "link": _places(network.links, len(network.nodes))}
    connections = np.zeros(network.element_count)
    for (row, node, link, cell), count in zip(_rows(table, "node", "link", "connections"), counts, strict=True):
        kind, name = ("node", node) if node else ("link", link)
        if bool(node) == bool(link):
            raise InputError(_ONE_PLACE, source, row_number(row))
        if name not in places[kind]:
            raise InputError(_UNKNOWN[kind].format(name=name), source, row_number(row))
        if not 0 <= count < _MOST_CONNECTIONS:
            raise InputError(_COUNT.format(cell=cell), source, row_number(row))
        connections[places[kind][name]] += count
    return connections


def _listed_valves(network: Network, table: pd.DataFrame) -> Iterator[tuple[int, str, bool]]:
    """For each row, the valve's joint, its name, and whether it is closed."""
    source = table.attrs.get("source")
    link_at = _places(network.links)
    all_ends = network.ends.tolist()
    _require(table, "link")
    for row, link, node, name, status in _rows(table, *VALVE_COLUMNS):
        if link not in link_at:
            raise InputError(_UNKNOWN["link"].format(name=link), source, row_number(row))
        ends = [network.nodes[end] for end in all_ends[link_at[link]]]
        if not node and network.link_kinds[link_at[link]] in VALVE_TYPES:
            node = ends[1]
        if node not in ends:
            _require(table, "node")
            raise InputError(_NOT_AN_END.format(node=node, link=link, ends=" – ".join(ends)), source, row_number(row))
        if status.lower() not in _CLOSED:
            raise InputError(_STATUS.format(name=status), source, row_number(row))
        yield 2 * link_at[link] + ends.index(node), name or f"{link}/{node}", _CLOSED[status.lower()]


def _places(names: list[str], start: int = 0) -> dict[str, int]:
    return {name: place for place, name in enumerate(names, start)}


def _require(table: pd.DataFrame, *names: str) -> None:
    for name in names:
        if name not in table:
            raise InputError(_MISSING.format(name=name), table.attrs.get("source"), column_name(name))


def _rows(table: pd.DataFrame, *names: str) -> Iterator[tuple[str, ...]]:
    """The row number and these cells as text. "NA" can be a node's name, so only an empty cell is blank."""

    def text(cell: object) -> str:
        if isinstance(cell, float):
            return "" if np.isnan(cell) else repr(float(cell)).removesuffix(".0")
        return "" if cell is None or cell is pd.NA else str(cell).strip()

    columns = [map(text, table[name].tolist()) if name in table else [""] * len(table) for name in (OVERFLOW, *names)]
    for row, misfit, *cells in zip(table.index, *columns, strict=True):
        if misfit:
            raise InputError(_MISFIT, table.attrs.get("source"), row_number(row))
        yield str(row), *cells
