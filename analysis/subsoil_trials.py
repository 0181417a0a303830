"""Trying pipes on the possible subsoils of their dikes, all of which they must pass."""

import math
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from joblib import Parallel, delayed, effective_n_jobs

from ..datasets.core.settings import Settings
from .mechanisms.reliability import allowed_probability
from .profiles.subsoil_draws import KnownDike, Subsoil, possible_subsoils
from .stability.first_run import compile_engine
from .subsoil_journal import Entry, Journal
from .subsoil_leaks import TriedPipe, flood_probabilities

Progress = Callable[[int, int], None]

MOST_DRAWS_PER_SUBSOIL = 4  # a dike is given up if fewer than one draw in this many can meet the norm
_TASKS_PER_WORKER = 4  # in a round, so that few stand idle at its end
_LEAST_WORK_FOR_PROCESSES = 120  # in subsoils; starting the processes takes as long as about half of these
_LEAKS_PER_SUBSOIL = 50  # take as long as calibrating one


@dataclass(eq=False)
class Trial:
    """How one pipe has done. `p_f` and `ratios` (P_f / P_eis) have a value for each subsoil that it was tried on."""

    needed: int
    p_f: list[float] = field(default_factory=list)
    ratios: list[float] = field(default_factory=list)
    worst_subsoil: Subsoil | None = None

    @property
    def is_complete(self) -> bool:
        return len(self.ratios) == self.needed

    @property
    def has_failed(self) -> bool:
        return not all(ratio <= 1 for ratio in self.ratios)

    @property
    def passes(self) -> bool:
        """Only if it was computed on all the subsoils that it needs, and was safe on each."""
        return self.is_complete and not self.has_failed

    def add(self, subsoil: Subsoil, p_f: float, p_eis: float) -> None:
        if not self.ratios or p_f / p_eis > max(self.ratios):
            self.worst_subsoil = subsoil
        self.p_f.append(p_f)
        self.ratios.append(p_f / p_eis)


class _Section:
    """The pipes along one dike, and how far its subsoils have come."""

    def __init__(self, number: int, dike: KnownDike, pipes: Sequence[TriedPipe], subsoils: int) -> None:
        self.number, self.pipes = number, pipes
        self.needed = dike.subsoils_needed(subsoils)
        self.calibrated = 0
        self.draws = enumerate(islice(possible_subsoils(dike), MOST_DRAWS_PER_SUBSOIL * self.needed))
        self.trials = [Trial(self.needed) for _ in pipes]
        self.open = list(range(len(pipes)))  # the pipes that are still to be tried

    def next_tasks(self, count: int) -> list["_Task"]:
        """Up to this many subsoils. The section is given up once its draws have run out."""
        draws = list(islice(self.draws, min(count, self.needed - self.calibrated)))
        if not draws:
            self.open = []
        return [_Task(self, draw, subsoil, self.open) for draw, subsoil in draws]

    def take(self, subsoil: Subsoil, entry: Entry, settings: Settings, stop_at_failure: bool) -> None:
        """Take in the next subsoil's result. One that cannot meet its norm counts for nothing."""
        if entry is None:
            return
        norm_years = subsoil.design.norm.norm_years
        p_eis = allowed_probability(norm_years, share=settings.share, length_effect=settings.length_effect)
        for pipe in self.open:
            self.trials[pipe].add(subsoil, entry[pipe], p_eis)
        self.calibrated += 1
        if self.calibrated == self.needed:
            self.open = []
        elif stop_at_failure:
            self.open = [pipe for pipe in self.open if entry[pipe] <= p_eis]

    @property
    def done(self) -> int:
        return self.calibrated if self.open else self.needed


class _Task(NamedTuple):
    """Some of a section's pipes, by their numbers, on one subsoil."""

    section: _Section
    draw: int
    subsoil: Subsoil
    pipes: list[int]


def try_subsoils(
    pipes: Mapping[KnownDike, Sequence[TriedPipe]],
    settings: Settings,
    *,
    subsoils: int,
    stop_at_failure: bool = True,
    workers: int = -1,
    progress: Progress | None = None,
    resume_folder: Path | None = None,
) -> dict[KnownDike, list[Trial]]:
    """A trial for each pipe along each dike. The result does not depend on the workers, nor on the other pipes.

    Args:
        subsoils: How many a pipe must pass on, if its dike has no blanks.
        stop_at_failure: Whether a pipe is tried no further once it has failed.
        progress: Called with the subsoils done and their total. An exception from it ends the run.
        resume_folder: Where results are kept until the run is finished, for the same call to take up again.
    """
    sections = [_Section(number, dike, along, subsoils) for number, (dike, along) in enumerate(pipes.items())]
    journal = Journal(resume_folder, repr((pipes, settings, stop_at_failure)))
    total = sum(section.needed for section in sections)
    processes = processes_for(sum(map(_work, sections)), workers)
    while unfinished := [section for section in sections if section.open]:
        count = math.ceil(_TASKS_PER_WORKER * processes / len(unfinished)) if processes > 1 else 1
        tasks = [task for section in unfinished for task in section.next_tasks(count)]
        with closing(_entries(tasks, journal, settings, stop_at_failure, processes)) as entries:
            for task, entry in zip(tasks, entries, strict=True):
                task.section.take(task.subsoil, entry, settings, stop_at_failure)
                if progress:
                    progress(sum(section.done for section in sections), total)
    journal.remove()
    return {dike: section.trials for dike, section in zip(pipes, sections, strict=True)}


def _work(section: _Section) -> float:
    leaks = sum(len(pipe.offsets_m) or 1 for pipe in section.pipes)
    return section.needed * (1 + leaks / _LEAKS_PER_SUBSOIL)


def processes_for(subsoils: float, workers: int) -> int:
    """How many processes to calibrate this many subsoils in. The engine is compiled first, so that each need not."""
    if subsoils:
        compile_engine()
    return effective_n_jobs(workers) if subsoils >= _LEAST_WORK_FOR_PROCESSES else 1


def _entries(
    tasks: Sequence[_Task], journal: Journal, settings: Settings, stop_at_failure: bool, processes: int
) -> Generator[Entry, None, None]:
    """The result of each task in turn, from the journal if that has it."""
    to_do = [task for task in tasks if not _is_in(journal, task)]
    work = delayed(flood_probabilities)
    jobs = (
        work(task.subsoil, [task.section.pipes[pipe] for pipe in task.pipes], settings, stop_at_failure=stop_at_failure)
        for task in to_do
    )
    parallel: Any = Parallel(n_jobs=processes, return_as="generator")
    computed: Iterator[list[float] | None] = parallel(jobs)
    for task in tasks:
        if _is_in(journal, task):
            yield journal.entries[task.section.number, task.draw]
            continue
        p_f = next(computed)
        entry = None if p_f is None else dict(zip(task.pipes, p_f, strict=True))
        journal.add(task.section.number, task.draw, entry)
        yield entry
    next(computed, None)  # lets the workers end quietly


def _is_in(journal: Journal, task: _Task) -> bool:
    entry = journal.entries.get((task.section.number, task.draw), {})
    return entry is None or entry.keys() >= set(task.pipes)
