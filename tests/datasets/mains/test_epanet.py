"""Made-up networks written as EPANET input and read back. Expected values follow from the definitions of the units."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dijkfilter.datasets import InputError
from dijkfilter.datasets.mains.epanet import read_network

pytest.importorskip("wntr", reason="the extra `network` is not installed")

GALLON_L, FOOT_M = 3.785411784, 0.3048
# Metres in a unit of length, and litres a day in a unit of flow.
UNITS = {"LPS": (1, 86_400), "CMH": (1, 24_000), "CMS": (1, 86_400_000), "MLD": (1, 1e6), "LPM": (1, 1440)}
UNITS |= {"GPM": (FOOT_M, 1440 * GALLON_L), "MGD": (FOOT_M, 1e6 * GALLON_L), "CFS": (FOOT_M, 86_400_000 * FOOT_M**3)}
NAMES = st.lists(st.text("aAé01-_.~@", min_size=1, max_size=4), min_size=5, max_size=5, unique=True)
PIPES = st.tuples(st.permutations(range(5)), st.integers(1, 9999), st.sampled_from(["", "Open", "closed", "CV"]))
SOUND = (
    "[JUNCTIONS]\nA 0 1 day\nB 0 2\n[RESERVOIRS]\nR 50\n[TANKS]\nT 0 1 0 2 1 0\n[PIPES]\n1 R A 10 100 100 0 Open\n"
    "2 A T 20 100 100\n[PUMPS]\n3 A B HEAD 1\n[VALVES]\n4 B T 100 TCV 0\n[DEMANDS]\nB 3 day\n[PATTERNS]\nday 1 2\n"
    "[STATUS]\n2 Closed\n[CONTROLS]\nLINK 2 OPEN AT TIME 1\n[COORDINATES]\nA 1 2\n[OPTIONS]\nUnits LPS\n"
    "Demand Multiplier 2\nPattern day\n"
)
WORDS = ["", "nan", "inf", "-1", "0", "1e999", "1,5", "A", "T", "2", "[", "[PIPES]", ";", "\n", '"', "x" * 40, "*"]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("epanet") / "net.inp"


@settings(max_examples=60, derandomize=True, deadline=None)
@given(NAMES, NAMES, st.lists(PIPES, min_size=1, max_size=5), st.sampled_from(sorted(UNITS)), st.data())
def test_a_network_comes_back_whatever_its_units_order_and_encoding(path, nodes, links, pipes, units, data):
    pipes = dict(zip(links, pipes, strict=False))
    parts = [
        ["[Junctions]", *(f"{name}\t0  {place} ;a remark" for place, name in enumerate(nodes[1:], 1))],
        ["[RESERVOIRS]", ";ID Head", f" {nodes[0]} 50"],
        [
            "[PIPES]",
            *(f"{n} {nodes[at[0]]} {nodes[at[1]]} {m} 100 100 0 {state}" for n, (at, m, state) in pipes.items()),
        ],
        ["[PATTERNS]", "1 0.5 1", "1 3"],  # the default pattern, with a mean of 1.5
        ["[options]", f"Units {units.lower()}"],
    ]
    newline = data.draw(st.sampled_from(["\n", "\r\n"]))
    text = newline.join(line for part in data.draw(st.permutations(parts)) for line in part)
    path.write_bytes(text.encode(data.draw(st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16"]))))
    network, (metres, litres) = read_network(path), UNITS[units]
    demands = {name: 1.5 * place * litres for place, name in enumerate(nodes)}
    assert dict(zip(network.nodes, network.demand_l_day, strict=True)) == pytest.approx(demands)
    assert network.links == list(pipes)
    for link, (at, length, state) in enumerate(pipes.values()):
        assert [network.nodes[end] for end in network.ends[link]] == [nodes[at[0]], nodes[at[1]]]
        assert network.length_m[link] == pytest.approx(length * metres)
        assert (network.closed[link], network.one_way[link]) == (state == "closed", state == "CV")


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.data())
def test_a_damaged_file_gives_a_sound_network_or_names_itself(path, data):
    words = SOUND.replace("\n", " \n ").split(" ")
    for place, word in data.draw(
        st.lists(st.tuples(st.sampled_from(range(len(words))), st.sampled_from(WORDS)), max_size=3)
    ):
        words[place] = word
    path.write_text(" ".join(words), encoding="utf-8")
    try:
        network = read_network(path)
    except InputError as error:
        assert "net.inp" in str(error)
        return
    assert np.isfinite([*network.demand_l_day, *network.length_m]).all() and (network.length_m >= 0).all()
    assert network.ends.shape == (len(set(network.links)), 2) and network.ends.max() < len(set(network.nodes))
