"""Made-up networks against a sum over every combination of failing valves, and real ones against WNTR's sections."""

import itertools
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from dijkfilter.datasets.mains.epanet import read_network
from dijkfilter.datasets.mains.network import Network, Valves
from dijkfilter.datasets.mains.network_tables import place_valves, read_valve_table
from dijkfilter.decision.sections import NetworkSettings, analyse_network, find_sections, outages

REAL = Path(__file__).parents[4] / "shared" / "data" / "networks"
real = pytest.mark.skipif(not REAL.exists(), reason="the real networks are not in ../shared/data")


def made_up(shape, seed):
    """Eight nodes. A mesh also has two sources, one-way and closed links, and closed valves."""
    draw, mesh = random.Random(seed), shape == "mesh"
    ends = [(node - 1 if shape == "ring" else draw.randrange(node), node) for node in range(1, 8)]
    ends += [(7, 0)] if shape == "ring" else [draw.sample(range(8), 2) for _ in range(4 * mesh)]
    network = Network(
        nodes=list("abcdefgh"),
        node_kinds=np.array(["reservoir", *["junction"] * 6, "tank" if mesh else "junction"]),
        demand_l_day=np.array([287.5 * draw.randint(1, 50) for _ in range(8)]),
        xy=np.zeros((8, 2)),
        links=[str(link) for link in range(len(ends))],
        link_kinds=np.array(["pipe"] * len(ends)),
        ends=np.array(ends),
        length_m=np.array([draw.uniform(50, 900) for _ in ends]),
        closed=np.array([mesh and draw.random() < 0.1 for _ in ends]),
        one_way=np.array([mesh and draw.random() < 0.3 for _ in ends]),
        bends={},
    )
    joints = np.array(sorted(draw.sample(range(2 * len(ends)), 8)))
    return network, Valves(joints, list(map(str, joints)), network.closed[joints // 2])


def reach(starts, arcs):
    found = set(starts)
    while more := {head for tail, head in arcs if tail in found} - found:
        found |= more
    return found


def brute_force(network, valves, reliability, sure=None):
    """The OLM, pipe by pipe, with no notion of sections. The valve at joint `sure` never fails."""
    ends, served = network.ends.tolist(), network.demand_l_day / 287.5
    sources = set(np.flatnonzero(network.node_kinds != "junction").tolist())

    def wet(shut):
        usable = [link for link in range(len(ends)) if not network.closed[link] and not shut & {8 + link, *ends[link]}]
        arcs = [ends[link] for link in usable] + [ends[link][::-1] for link in usable if not network.one_way[link]]
        return served[list(reach(sources - shut, arcs))].sum()

    total, everyone = 0, wet(set())
    doubtful = [joint for joint in valves.joints[~valves.closed] if joint != sure]
    for failed in itertools.product((False, True), repeat=len(doubtful)):
        holding = set(valves.joints) - set(itertools.compress(doubtful, failed))
        arcs = [(8 + at // 2, ends[at // 2][at % 2]) for at in range(2 * len(ends)) if at not in holding]
        arcs += [arc[::-1] for arc in arcs]
        chance = (1 - reliability) ** sum(failed) * reliability ** (len(failed) - sum(failed))
        total += chance * sum(m * (everyone - wet(reach([8 + at], arcs))) for at, m in enumerate(network.length_m))
    return 0.04 * 180 * total / 1000 / everyone


@pytest.mark.parametrize(
    ("shape", "seed"), [*itertools.product(("ring", "tree"), range(4)), *(("mesh", n) for n in range(12))]
)
def test_olm_is_the_sum_over_every_combination(shape, seed):
    network, valves = made_up(shape, seed)
    reliability = (0.8, 0.95, 1, 0)[seed % 4]
    found = analyse_network(network, valves, settings=NetworkSettings(reliability=reliability, new_valves=0))
    assert (found.olm_minutes, found.olm_error_minutes) == (pytest.approx(brute_force(network, valves, reliability)), 0)


@pytest.mark.parametrize("shape", ["ring", "tree", "mesh"])
def test_a_valves_minutes_and_a_new_valves_saving(shape):
    network, valves = made_up(shape, 1)
    found = analyse_network(network, valves, settings=NetworkSettings(reliability=0.9, new_valves=1))
    worst = found.valves["olm_minutes"].idxmax()
    without = brute_force(network, valves, 0.9, sure=valves.joints[worst])
    assert found.valves["olm_minutes"][worst] == pytest.approx(found.olm_minutes - without)
    new = found.new_valves.iloc[0]
    table = pd.concat([found.valves, found.new_valves])[["link", "node"]]
    saved = found.olm_minutes - brute_force(network, place_valves(network, table), 0.9)
    assert new["saved_minutes"] == pytest.approx(saved, abs=2 * new["saved_error_minutes"] + 1e-9)


def test_sampling_holds_its_stated_error_and_repeats(monkeypatch):
    monkeypatch.setattr(outages, "_SMALL_BUDGET", 10)
    network, valves = made_up("ring", 0)
    settings = NetworkSettings(reliability=0.8, new_valves=0, effort=0.1)
    one, other = (analyse_network(network, valves, settings=settings) for _ in range(2))
    assert one.olm_minutes == other.olm_minutes
    assert 0 < abs(one.olm_minutes - brute_force(network, valves, 0.8)) < 2 * one.olm_error_minutes


def test_a_chain_depends_on_all_that_lies_before_it():
    network, _ = made_up("ring", 0)
    network = replace(network, closed=np.arange(8) == 7)
    found = analyse_network(network, place_valves(network, pd.DataFrame({"link": list("247"), "node": list("cea")})))
    assert found.sections["dependent_sections"].tolist() == [[2, 3], [3], []]


@real
def test_net6_has_wntrs_partition():
    network = read_network(REAL / "Net6.inp")
    ours = find_sections(network, place_valves(network, read_valve_table(REAL / "Net6_valves_strategic2.csv")).joints)
    theirs = pd.read_csv(REAL / "Net6_link_segments_strategic2.csv", index_col="link")["segment"][network.links]
    of_links = ours[len(network.nodes) :]
    assert len(set(zip(of_links, theirs, strict=True))) == len(set(of_links)) == theirs.nunique()
    assert len(set(ours)) == 1009


@real
def test_ky22_has_68_sections_from_its_layer_or_its_links():
    network = read_network(REAL / "ky22_v.inp")
    for table in (read_valve_table(REAL / "ky22_v_valves.csv"), None):
        assert len(set(find_sections(network, place_valves(network, table).joints))) == 68


@pytest.mark.parametrize("reliability", [0, 0.6])
def test_sampled_sections_and_valves_agree_with_the_exact_sum(monkeypatch, reliability):
    sides, length_km = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (3, 4), (4, 5)], [1.0, 2, 3, 4, 5, 6]

    def expected():
        ring = outages.Outages(sides, length_km, lambda shut: sum(section + 1 for section in shut))
        return ring.expect(reliability, failures=40, seed=1, blame=True)

    exact = expected()
    monkeypatch.setattr(outages, "_SMALL_BUDGET", 10)
    monkeypatch.setattr(outages, "_DRAWS_AT_ONCE", 1)
    sampled = expected()
    assert (exact.samples, sampled.samples) == (0, 8000)
    assert sampled.dry == pytest.approx(exact.dry, rel=0.03)
    assert sampled.blame == pytest.approx(exact.blame, rel=0.1)
