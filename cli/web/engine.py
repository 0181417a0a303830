"""What the jobs that use the slope engine share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ...datasets.core.settings import Settings
from ...datasets.core.text import translated
from ..shared.engine import resume_folder
from ..uploads.profiles import Upload, own_profiles
from .jobs import Job

_COMPILING = translated("Compiling the slope engine. This takes about half a minute, and is needed only once.")
_READING = translated("Reading the own profiles")


@contextmanager
def engine_options(job: Job, uploads: Sequence[Upload], settings: Settings) -> Iterator[dict[str, Any]]:
    """Get the engine and the own profiles ready, and give the options for `analyse_vb`, `sum_budgets` and `corridor`.

    They hold within the block. Raises `InputError` if a profile cannot be used.
    """
    from ...analysis.stability.first_run import compile_engine  # loads numba, which the trees do without

    def announce() -> None:
        job.step(_COMPILING)

    if uploads:
        job.step(_READING)
    with own_profiles(uploads, settings, job.stop_if_cancelled) as profiles:
        compile_engine(announce)
        yield {"profiles": profiles, "resume_folder": resume_folder()}
