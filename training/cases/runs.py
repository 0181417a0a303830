"""Running jobs on this machine or on a Dask cluster, and keeping what is done so that a killed run can resume."""

import hashlib
import io
import json
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import joblib
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ...analysis.stability.first_run import compile_engine
from ...datasets.core.files import write_files
from ...datasets.core.settings import Settings
from ...datasets.core.text import InputError, translated
from .one_dike import Job, run_job

Task = TypeVar("Task")
Result = TypeVar("Result")

DIKES_PER_PART = 20
_TASKS_IN_FLIGHT = 2000
_PART_KEY = b"dijkfilter_part"

_NO_DASK = translated('--scheduler needs Dask. In a copy of the repository: pip install ".[cluster]"')
_NO_SCHEDULER = translated("no Dask scheduler answers there ({cause})")
_OTHER_CODE = translated("a worker of this cluster has another version of dijkfilter, or none")


@cache
def physics_digest() -> str:
    """Changes with the code and the tables that cases are computed from."""
    root = Path(__file__).parents[2]
    files = [*root.glob("analysis/**/*.py"), *root.glob("datasets/published/*.csv")]
    files += [
        root / "datasets" / f"{name}.py"
        for name in ("dikes/profile", "dikes/cross_section", "published/tables", "core/records")
    ]
    files += [root / "training" / "cases" / name for name in ("one_dike.py", "pipes.py")]
    texts = sorted(path.read_bytes().replace(b"\r\n", b"\n") for path in files)
    return hashlib.sha256(b"".join(texts)).hexdigest()[:16]


def in_order(
    work: Callable[[Task, Settings], Result],
    tasks: Sequence[Task],
    settings: Settings,
    *,
    workers: int = -1,
    scheduler: str | None = None,
) -> Generator[Result, None, None]:
    """The result of each task, in the tasks' order however they were spread."""
    if scheduler is not None:
        yield from _on_cluster(work, tasks, settings, scheduler)
        return
    if tasks:
        compile_engine()
    parallel: Any = joblib.Parallel(n_jobs=workers if len(tasks) > 2 else 1, return_as="generator")
    yield from parallel(joblib.delayed(work)(task, settings) for task in tasks)


def _on_cluster(
    work: Callable[[Task, Settings], Result], tasks: Sequence[Task], settings: Settings, scheduler: str
) -> Iterator[Result]:
    """Dask gives the tasks of a worker that dies to another."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(_NO_DASK) from error
    try:
        client = Client(scheduler, timeout="10s", set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(_NO_SCHEDULER.format(cause=str(error)), scheduler) from error
    with client:
        digests: Any = client.run(physics_digest, on_error="return")
        if any(digest != physics_digest() for digest in digests.values()):
            raise InputError(_OTHER_CODE, scheduler)
        submitted = (client.submit(work, task, settings, pure=False) for task in tasks)
        waiting: deque[Any] = deque(islice(submitted, _TASKS_IN_FLIGHT))
        while waiting:
            yield waiting.popleft().result()
            waiting.extend(islice(submitted, 1))


def run_in_parts(
    jobs: Sequence[Job],
    settings: Settings,
    *,
    folder: Path | None,
    workers: int,
    scheduler: str | None,
    progress: Callable[[int, int], None],
) -> tuple[list[pd.DataFrame], dict[int, str]]:
    """Tables of cases, and why each dropped job was dropped. Parts found in `folder` are not computed again."""
    batches = [jobs[start : start + DIKES_PER_PART] for start in range(0, len(jobs), DIKES_PER_PART)]
    # The name stands for all that decides a part, so that one of another run is never taken for it.
    paths = [folder and folder / f"{joblib.hash((batch, settings, physics_digest()))}.part" for batch in batches]
    parts = [_read_part(path) if path else None for path in paths]
    to_do = [job for batch, part in zip(batches, parts, strict=True) if part is None for job in batch]
    done = len(jobs) - len(to_do)
    tables: list[pd.DataFrame] = []
    dropped: dict[int, str] = {}
    with closing(in_order(run_job, to_do, settings, workers=workers, scheduler=scheduler)) as results:
        for number, (batch, path, part) in enumerate(zip(batches, paths, parts, strict=True)):
            if part is None:
                found = []
                for result in islice(results, len(batch)):
                    found.append(result)
                    done += 1
                    progress(done, len(jobs))
                part = _joined(found)
                if path:
                    write_files({path: _part_bytes(*part)})
            if len(part.cases):
                tables.append(part.cases)
            dropped |= {number * DIKES_PER_PART + place: why for place, why in part.dropped}
        next(results, None)  # lets the workers end quietly
    return tables, dropped


def remove_parts(folder: Path) -> None:
    """Delete the kept parts of a run, and their folder unless it holds other files too."""
    with suppress(OSError):
        for path in [*folder.glob("*.part"), *folder.glob(".*.part.*.new")]:
            path.unlink()
        folder.rmdir()


class Part(NamedTuple):
    """The cases of one batch of dikes, and for each dike that was dropped its place in the batch and the reason."""

    cases: pd.DataFrame
    dropped: list[tuple[int, str]]


def _joined(results: Sequence[pd.DataFrame | str]) -> Part:
    tables = [result for result in results if not isinstance(result, str)]
    dropped = [(place, result) for place, result in enumerate(results) if isinstance(result, str)]
    return Part(pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(), dropped)


def _part_bytes(cases: pd.DataFrame, dropped: list[tuple[int, str]]) -> bytes:
    table, content = pa.Table.from_pandas(cases, preserve_index=False), io.BytesIO()
    pq.write_table(table.replace_schema_metadata({_PART_KEY: json.dumps(dropped)}), content, compression="zstd")
    return content.getvalue()


def _read_part(path: Path) -> Part | None:
    """A part that is absent or damaged is computed again."""
    try:
        table = pq.read_table(io.BytesIO(path.read_bytes()))
        return Part(table.to_pandas(), json.loads((table.schema.metadata or {})[_PART_KEY]))
    except (OSError, KeyError, ValueError):
        return None
