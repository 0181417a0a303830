"""A made-up main: a reservoir, then 1 km to 10 connections, a valve, and 1 km to 30 more."""

import json
import sys

import pytest

NET = """[JUNCTIONS]\nA 0 {a}\nBé 0 99\n[RESERVOIRS]\nR 10\n[PIPES]\n1 R A {km} 100 100\n2 A Bé {km} 100 100 CV
[DEMANDS]\nBé {a} ;homes\nBé {a} twice ;shops\n[PATTERNS]\ntwice 1 3\n[OPTIONS]\nUnits {units}\n"""
SI = NET.format(a=2.875, km=1000, units="CMD")
US = NET.format(a=2875 / 3.785411784 / 1440, km=1000 / 0.3048, units="GPM")


@pytest.fixture
def network(run, tmp_path):
    def call(*more, net=SI, valves="link;node\n2;A\n"):
        (tmp_path / "net.inp").write_text(net, encoding="cp1252")
        (tmp_path / "valves.csv").write_text(valves, encoding="utf-8")
        return run("sections", "network", tmp_path / "net.inp", "--valves", tmp_path / "valves.csv", *more)

    return call


@pytest.mark.parametrize("net", [SI, US])
def test_closed_form_in_either_units(network, net):
    found = json.loads(network("--format", "json", net=net).stdout)
    assert [section["links"] for section in found["sections"]] == [["1"], ["2"]]
    assert found["olm_minutes"] == pytest.approx(0.04 * 180 * (40 + 30 + 0.05 * 10) / 40)
    assert found["variation_factor"] == pytest.approx((40 + 30) / (2 * 20))


def test_connections_from_a_table_and_the_fit_handed_on(network, run, tmp_path):
    (tmp_path / "c.csv").write_text("link,aantal\n1,50\n2,50\n")
    more = ("--connections", tmp_path / "c.csv", "--column", "connections=aantal", "--reliability", 1)
    found = json.loads(network(*more, "--out", tmp_path, "--format", "json").stdout)
    assert found["olm_minutes"] == pytest.approx(0.04 * 180 * 1.5)
    size = run("sections", "size", "--inputs", tmp_path / "size.yaml", "--out", tmp_path, "--format", "json")
    assert json.loads(size.stdout)["best"] == found["size"]["best"]
    assert "Sensitivity" in (tmp_path / "size.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("more", "files", "words"),
    [
        ((), {"valves": "link,node\n9,A\n"}, "row 2: link '9'"),
        ((), {"valves": "link,node\n2,R\n"}, "not an end"),
        ((), {"net": SI.replace("[RESERVOIRS]\nR 10", "R 0")}, "no source"),
        ((), {"net": SI.replace("1 R A", "1 Q A")}, "line 7: 'Q'"),
        (("--reliability", 1.5), {}, "--reliability"),
        (("--valve-price", -1), {}, "--valve-price"),
    ],
)
def test_bad_input_is_named(network, more, files, words):
    done = network(*more, **files)
    assert (done.exit_code, words in done.stderr) == (2, True)


def test_without_wntr(network, run, monkeypatch):
    monkeypatch.setitem(sys.modules, "wntr.network.io", None)
    assert 'pip install ".[network]"' in network().stderr
    assert "Best: 81 connections" in run("sections", "size").stdout
