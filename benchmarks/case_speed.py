"""Time and memory of `dataset` on two cores, against another version in the same run. Needs psutil.

python benchmarks/case_speed.py BASELINE [DIKES]

BASELINE is a folder that holds the other version in a folder named `dijkfilter`, as after
`git worktree add BASELINE/dijkfilter COMMIT`. Both draw the same dikes and pipes, from the released population.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

ROUNDS = 3
POPULATION = ("--population", str(Path(__file__).resolve().parents[1] / "tests" / "released" / "population.yaml"))
FEW_DIKES = 4  # such a run is mostly start-up


def run(baseline: str | None, *options: str) -> tuple[float, float]:
    """Seconds from start to end, and the peak memory of all its processes together in GB."""
    environment = os.environ | ({"PYTHONPATH": str(Path(baseline).resolve())} if baseline else {})
    with tempfile.TemporaryDirectory() as folder:
        out = str(Path(folder) / "cases.parquet")
        started, peak = time.perf_counter(), 0
        words = [sys.executable, "-m", "dijkfilter.cli", "dataset", *options, "--workers", "2", "--out", out]
        process = psutil.Popen(words, stdout=subprocess.DEVNULL, cwd=folder, env=environment)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in (process, *process.children(recursive=True))))
            time.sleep(0.1)
        if process.returncode:
            raise SystemExit("dataset failed")
        return time.perf_counter() - started, peak / 1e9


def compare(baseline: str, *options: str) -> tuple[float, float]:
    """The seconds of the baseline and of this version. They take turns, and the shortest time of each counts."""
    turns = [(run(baseline, *options), run(None, *options)) for _ in range(ROUNDS)]
    (then_s, then_gb), (now_s, now_gb) = (min(runs) for runs in zip(*turns, strict=True))
    print(f"{' '.join(options[:2])}: {now_s:.1f} s and {now_gb:.2f} GB, against {then_s:.1f} s and {then_gb:.2f} GB")
    print(f"  {then_s / now_s:.2f} times as fast")
    return then_s, now_s


def main(baseline: str, dikes: str = "120") -> None:
    start_then_s, start_now_s = compare(
        baseline, "--generate", str(FEW_DIKES), *POPULATION
    )  # the first round may compile
    compare(baseline, "--reference")
    all_then_s, all_now_s = compare(baseline, "--generate", dikes, *POPULATION)
    more = int(dikes) - FEW_DIKES
    then_s, now_s = (all_then_s - start_then_s) / more, (all_now_s - start_now_s) / more
    print(f"each further dike: {now_s:.3f} s against {then_s:.3f} s, {then_s / now_s:.2f} times as fast")


if __name__ == "__main__":
    main(*sys.argv[1:])
