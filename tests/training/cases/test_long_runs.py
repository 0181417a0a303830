"""A run gives the same cases however it is spread, stopped and resumed."""

import subprocess
import sys
import time

import pandas as pd
import pytest

from dijkfilter.datasets.dikes.population import SHIPPED_POPULATION, read_population
from dijkfilter.training import compute_cases, load_cases
from dijkfilter.training.cases import runs

DIKES, SEED = 6, 11


@pytest.fixture(scope="module")
def population_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("population") / "small.yaml"
    path.write_text(SHIPPED_POPULATION.read_text().replace("sizes_per_position: 8", "sizes_per_position: 1"))
    return path


@pytest.fixture(scope="module")
def compute(population_file):
    return lambda **options: compute_cases(
        generate=DIKES, seed=SEED, population=read_population(population_file), **options
    )


@pytest.fixture(scope="module")
def in_one_go(compute):
    return compute(workers=1)


def assert_same(one, other):
    pd.testing.assert_frame_equal(one.cases.reset_index(drop=True), other.cases.reset_index(drop=True))
    assert one.origin == other.origin


def test_a_killed_command_resumes_with_another_number_of_workers(
    population_file, in_one_go, tmp_path, run, monkeypatch
):
    out, parts = tmp_path / "cases.parquet", tmp_path / "cases.parquet.parts"
    words = ["dataset", "--generate", DIKES, "--seed", SEED, "--population", population_file, "--out", out]
    code = "from dijkfilter.training.cases import runs; from dijkfilter.cli import main; "
    code += "runs.DIKES_PER_PART = 1; main()"
    with subprocess.Popen([sys.executable, "-Ic", code, *map(str, words), "--workers", "1"]) as process:
        while not list(parts.glob("*.part")) and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    kept = len(list(parts.glob("*.part")))
    assert 0 < kept < DIKES and not out.exists()

    asked, in_order = [], runs.in_order
    monkeypatch.setattr(runs, "DIKES_PER_PART", 1)
    monkeypatch.setattr(
        runs, "in_order", lambda work, jobs, *rest, **more: asked.extend(jobs) or in_order(work, jobs, *rest, **more)
    )
    assert run(*words, "--workers", 2).exit_code == 0
    assert len(asked) == DIKES - kept and not parts.exists()
    assert_same(load_cases(out), in_one_go)


def test_a_damaged_part_is_computed_again(compute, in_one_go, tmp_path):
    compute(workers=1, parts=tmp_path)
    (part,) = tmp_path.glob("*.part")
    part.write_bytes(part.read_bytes()[:-20])
    assert_same(compute(workers=1, parts=tmp_path), in_one_go)


def test_a_cluster_that_loses_a_worker_gives_the_same_cases(compute, in_one_go):
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        victim = cluster.workers[0].process.process._process

        def kill_one(done, _):
            if done == 1:
                victim.kill()

        found = compute(scheduler=cluster.scheduler_address, progress=kill_one)
        assert not victim.is_alive()
    assert_same(found, in_one_go)
