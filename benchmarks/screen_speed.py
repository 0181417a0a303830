"""The time and memory of screening, against their budgets. Needs psutil and pypdf. The pipes are made up.

python benchmarks/screen_speed.py
"""

import io
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from pypdf import PdfReader

from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.decision import screen
from dijkfilter.reports import screening_files
from dijkfilter.reports.document.render import render_html, render_pdf
from dijkfilter.reports.screening.report import screening_document


def made_up(count: int) -> pd.DataFrame:
    random, example = np.random.default_rng(0), pd.read_csv(EXAMPLE / "pipes.csv")
    pipes = example.sample(count, replace=True, random_state=0, ignore_index=True)
    dikes = random.choice(example["dike"].unique(), count)
    return pipes.assign(
        id=pipes.index.astype(str), dike=dikes, position=None, offset_m=random.uniform(-60, 120, count).round(1)
    )


def command_seconds(*words: object) -> float:
    times = []
    for _ in range(5):
        started = time.perf_counter()
        subprocess.run([sys.executable, "-m", "dijkfilter.cli", *map(str, words)], check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    return min(times)


def report(label: str, seconds: float, allowed: float, more: str = "") -> None:
    print(f"{label}: {seconds:.2f} s, {seconds / allowed:.2f} of the {allowed} s allowed{more}")


def time_reports(dikes: pd.DataFrame) -> None:
    pipes, started = made_up(10_000), time.perf_counter()
    document = screening_document(screen(pipes, dikes))
    render_html(document)
    pdf = render_pdf(document)
    seconds = time.perf_counter() - started
    pages = len(PdfReader(io.BytesIO(pdf)).pages)
    report("both reports for 10,000 pipes", seconds, 15, f"; the PDF has {pages} of the 40 pages allowed")

    started = time.perf_counter()
    screening_files(screen(pipes, dikes))
    report("all four files for 10,000 pipes", time.perf_counter() - started, 30)


def main() -> None:
    dikes = pd.read_csv(EXAMPLE / "dikes.csv")
    report("--help", command_seconds("--help"), 0.3)
    with tempfile.TemporaryDirectory() as folder:
        made_up(1).assign(offset_m=20).to_csv(Path(folder, "one.csv"), index=False)
        report("one pipe", command_seconds("screen", Path(folder, "one.csv"), "--dikes", EXAMPLE / "dikes.csv"), 1.5)

    pipes, peak, started = made_up(1_000_000), 0, time.perf_counter()
    work = threading.Thread(target=lambda: screen(pipes, dikes).verdicts)
    work.start()
    while work.is_alive():
        peak = max(peak, psutil.Process().memory_info().rss)
        work.join(0.02)
    report("1,000,000 rows to verdicts", time.perf_counter() - started, 10, f"; {peak / 1e9:.2f} GB")

    time_reports(dikes)


if __name__ == "__main__":
    main()
