"""The time and memory of `screen --analyse` on the example's dike sections, against their budgets. Needs psutil.

python benchmarks/subsoil_speed.py

Memory is the sum over the command and its workers. The pipes are made up.
"""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from dijkfilter.analysis.stability.first_run import compile_engine
from dijkfilter.cli.screen.commands import EXAMPLE

# Along a section without a given ditch, so that it needs many subsoils; it passes on them all.
ONE_PIPE = {"dike": "38-1/10", "medium": "water", "material": "pe", "diameter_mm": 110, "pressure_bar": 4}
ONE_PIPE |= {"offset_m": 60}


def ten_times(pipes: pd.DataFrame) -> pd.DataFrame:
    """The same pipes, and nine times as many others: each of those is another pipe's kind, moved by up to 10 m."""
    random = np.random.default_rng(0)
    others = pipes.sample(9 * len(pipes), replace=True, random_state=0, ignore_index=True)
    others["offset_m"] += random.uniform(-10, 10, len(others)).round(1)
    others["dike"] = np.where(others["offset_m"].notna(), np.tile(pipes["dike"], 9), others["dike"])
    return pd.concat([pipes, others], ignore_index=True).assign(id=lambda table: table.index)


def memory_gb(process: psutil.Process) -> float:
    with suppress(psutil.Error):
        return sum(one.memory_info().rss for one in (process, *process.children(recursive=True))) / 1e9
    return 0.0


def measure(label: str, pipes: pd.DataFrame, folder: Path) -> float:
    pipes.to_csv(folder / "pipes.csv", index=False)
    words = ["screen", folder / "pipes.csv", "--dikes", EXAMPLE / "dikes.csv", "--analyse", "--format", "json"]
    started, peak_gb = time.perf_counter(), 0.0
    with (folder / "result.json").open("w") as result:
        process = psutil.Popen(
            [sys.executable, "-m", "dijkfilter.cli", *words], stdout=result, stderr=subprocess.DEVNULL
        )
        while process.poll() is None:
            peak_gb = max(peak_gb, memory_gb(process))
            time.sleep(0.1)
    seconds = time.perf_counter() - started
    steps = pd.Series([pipe["cleared_by"] for pipe in json.loads((folder / "result.json").read_text())["pipes"]])
    print(f"{label}: {seconds:.1f} s, {peak_gb:.2f} GB; cleared by {steps.value_counts(dropna=False).to_dict()}")
    return seconds


def main() -> None:
    compile_engine()
    example = pd.read_csv(EXAMPLE / "pipes.csv")
    with tempfile.TemporaryDirectory() as name:
        measure("one pipe (budget 10 s)", pd.DataFrame([ONE_PIPE]), Path(name))
        once = measure(f"the example's {len(example)} pipes (budget 300 s, 2 GB)", example, Path(name))
        tenfold = measure("ten times the pipes", ten_times(example), Path(name))
    print(f"Ten times the pipes take {tenfold / once:.2f} times as long (budget 3).")


if __name__ == "__main__":
    main()
