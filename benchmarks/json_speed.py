"""The time of `screen --format json` against an earlier version's, in one run. Needs psutil. The pipes are made up.

ROWS=200000 BASELINE=folder python benchmarks/json_speed.py

BASELINE is a folder that holds the earlier source as `dijkfilter`. Without it, only this version is timed.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from screen_speed import made_up

from dijkfilter.cli.screen.commands import EXAMPLE

ROWS = int(os.environ.get("ROWS", 200_000))
BASELINE = os.environ.get("BASELINE")


def timed(label: str, pipes: Path, source: str | None = None) -> float:
    """Run the command from this `source`, print what it took, and return its seconds."""
    words = ["screen", str(pipes), "--dikes", str(EXAMPLE / "dikes.csv"), "--format", "json"]
    environment = os.environ | ({"PYTHONPATH": str(Path(source).resolve())} if source else {})
    printed, peak_bytes, cpu_s, started = pipes.with_suffix(".json"), 0, 0.0, time.perf_counter()
    with printed.open("wb") as output:
        command = [sys.executable, "-m", "dijkfilter.cli", *words]
        process = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL, env=environment, cwd=pipes.parent)
        while process.poll() is None:
            with suppress(psutil.Error):  # it has just ended
                peak_bytes, cpu_s = max(peak_bytes, process.memory_info().rss), sum(process.cpu_times()[:2])
            time.sleep(0.05)
    seconds = time.perf_counter() - started
    if process.returncode:
        sys.exit(f"{label}: the command ended with status {process.returncode}")
    sizes = f"{peak_bytes / 1e9:.2f} GB of memory, {printed.stat().st_size / 1e6:.0f} MB of JSON"
    print(f"{label}: {seconds:.1f} s ({cpu_s:.1f} s of CPU), {sizes}", flush=True)
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        pipes = Path(folder, "pipes.csv")
        made_up(ROWS).to_csv(pipes, index=False)
        seconds = timed(f"{ROWS:,} rows", pipes)
        if BASELINE:
            print(f"{timed('baseline', pipes, BASELINE) / seconds:.1f} times as fast as the baseline")


if __name__ == "__main__":
    main()
