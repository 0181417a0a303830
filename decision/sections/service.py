"""Where the water comes from and whom it serves, with the assumptions that this takes."""

import numpy as np
import pandas as pd

from ...datasets.core.records import Floats
from ...datasets.core.text import InputError, Text, translated
from ...datasets.mains.network import Indices, Network
from ...datasets.mains.network_tables import place_connections
from .findings import NetworkSettings

_NO_SOURCE = translated("has no source: no reservoir, no tank that feeds and no inflow. Name a node with --source")
_UNKNOWN = translated("node '{name}' is not in the network")
_NO_DEMAND = translated("has no demands to count connections from; give a table with --connections")
_BY_DEMAND = translated(
    "Connections are estimated from the mean demands, at {litres} litres a day each; a large user counts as many."
)
_SOURCES = translated(
    "Sources: {names}. Each can feed all that it reaches for a whole outage, unless its own section is shut; pressure "
    "is not computed."
)
_ONE_WAY = translated("Pumps, check valves, PRVs and PSVs pass water one way. Pumps that are off stand by.")
_TWO_WAYS = translated("Every open link passes water both ways.")
_CLOSED = translated("Closed links that no control opens feed nothing: {count}.")
_MOST_SOURCES_NAMED = 8


def find_sources(network: Network, settings: NetworkSettings) -> tuple[Indices, list[Text]]:
    """The nodes that feed the network, and the assumptions to report.

    Raises `InputError` if there is none, or if `settings` names a node that is not in the network.
    """
    for name in settings.sources:
        if name not in network.nodes:
            raise InputError(_UNKNOWN.format(name=name), "--source")
    if settings.sources:
        is_source = np.isin(network.nodes, settings.sources)
    else:
        kinds = ("reservoir", "tank") if settings.tanks_feed else ("reservoir",)
        has_inflow = network.demand_l_day < 0
        is_source = np.isin(network.node_kinds, kinds) | has_inflow
    sources = np.flatnonzero(is_source)
    if not len(sources):
        raise InputError(_NO_SOURCE, network.source)
    names = ", ".join(network.nodes[node] for node in sources[:_MOST_SOURCES_NAMED])
    if len(sources) > _MOST_SOURCES_NAMED:
        names += f", … ({len(sources)})"
    notes = [_SOURCES.format(names=names)]
    if network.one_way.any():
        notes.append(_ONE_WAY if settings.one_way else _TWO_WAYS)
    if network.closed.any():
        notes.append(_CLOSED.format(count=int(network.closed.sum())))
    return sources, notes


def find_connections(
    network: Network, table: pd.DataFrame | None, settings: NetworkSettings
) -> tuple[Floats, list[Text]]:
    """The connections on each element, from `table` or else from the demands, and the assumptions to report.

    Raises `InputError` if the table cannot be used, or if there is neither a table nor any demand.
    """
    if table is not None:
        return place_connections(network, table), []
    demand_l_day = np.concatenate([network.demand_l_day.clip(0), np.zeros(len(network.links))])
    if not demand_l_day.any():
        raise InputError(_NO_DEMAND, network.source)
    total = settings.total_connections
    per_connection_l_day = float(demand_l_day.sum()) / total if total else settings.litres_per_connection_day
    return demand_l_day / per_connection_l_day, [_BY_DEMAND.format(litres=per_connection_l_day)]
