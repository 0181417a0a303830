"""Sectioning against wntr, and the whole analysis of a network and of ten joined copies of it.

python benchmarks/sections_speed.py NET.inp VALVES.csv
"""

import sys
import time
from dataclasses import replace

import numpy as np

from dijkfilter.datasets.mains.epanet import read_network
from dijkfilter.datasets.mains.network import Network, Valves
from dijkfilter.datasets.mains.network_tables import place_valves, read_valve_table
from dijkfilter.decision.sections import analyse_network, find_sections


def tiled(network: Network, valves: Valves, copies: int) -> tuple[Network, Valves]:
    """Copies in a row, each joined to the next by three pipes with a valve."""
    nodes, links = len(network.nodes), len(network.links)
    ties = [(copy * nodes + at, (copy + 1) * nodes + at) for copy in range(copies - 1) for at in (9, 99, nodes // 2)]
    added = {"link_kinds": "pipe", "length_m": 100.0, "closed": False, "one_way": False}
    large = replace(
        network,
        nodes=[f"{copy}:{name}" for copy in range(copies) for name in network.nodes],
        links=[str(link) for link in range(copies * links + len(ties))],
        ends=np.concatenate([*(network.ends + copy * nodes for copy in range(copies)), ties]),
        **{name: np.concatenate([getattr(network, name)] * copies) for name in ("node_kinds", "demand_l_day", "xy")},
        **{name: np.append(np.tile(getattr(network, name), copies), [one] * len(ties)) for name, one in added.items()},
    )
    joints = [valves.joints + 2 * copy * links for copy in range(copies)]
    joints = np.concatenate([*joints, 2 * (copies * links + np.arange(len(ties)))])
    closed = np.append(np.tile(valves.closed, copies), [False] * len(ties))
    return large, Valves(joints, list(map(str, joints)), closed)


def analysis_seconds(network: Network, valves: Valves) -> float:
    started = time.process_time()
    found = analyse_network(network, valves)
    seconds = time.process_time() - started
    print(
        f"{len(found.sections)} sections, OLM {found.olm_minutes:.3f} ± {found.olm_error_minutes:.3f}: {seconds:.1f} s"
    )
    return seconds


def main(network_file: str, valve_file: str) -> None:
    network, table = read_network(network_file), read_valve_table(valve_file)
    valves = place_valves(network, table)
    small = [analysis_seconds(network, valves)]
    print(f"with loading and reading: {time.process_time():.1f} s of the 10 s allowed")
    small += [analysis_seconds(network, valves) for _ in range(2)]
    large = analysis_seconds(*tiled(network, valves, 10))
    small += [analysis_seconds(network, valves) for _ in range(2)]  # one short run is at the mercy of the machine
    print(f"ten times the size takes {large / np.median(small):.1f} times as long")

    import wntr

    graph = wntr.network.read_inpfile(network_file).to_graph()
    started = time.process_time()
    wntr.metrics.valve_segments(graph, table[["link", "node"]])
    theirs, started = time.process_time() - started, time.process_time()
    for _ in range(20):
        find_sections(network, place_valves(network, table).joints)
    ours = (time.process_time() - started) / 20
    print(f"sectioning: {1000 * ours:.1f} ms against wntr's {theirs:.2f} s, {theirs / ours:.0f} times as fast")


if __name__ == "__main__":
    main(*sys.argv[1:])
