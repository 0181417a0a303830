"""Long work in the background, one job at a time. Only a job that ran to its end has a result."""

import logging
import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...datasets.core.text import InputError, Text, translated
from ...decision.follow_up.progress import Progress
from .store import TOKEN_BYTES, Result, Store

MOST_UNFINISHED = 3  # each holds its input in memory
MOST_JOBS = 20

State = Literal["waiting", "running", "stopping", "done", "cancelled", "failed"]

_WAITING = translated("Waiting for an earlier computation")
_TOO_MANY = translated("{count} computations are running or waiting. Let one finish, or cancel it.")


class Cancelled(Exception):
    """Raised in a job's work, where it next tells its progress."""


@dataclass(eq=False)
class Job:
    """One computation, for what was `typed` into the `form` of this name.

    Attributes:
        doing, share: The step in hand, and the part of it that is done; None while that is not known.
        result_token: The store's name for the result, once the job is done.
        fault: What was wrong with the input, if the job failed on that.
    """

    form: str
    typed: Mapping[str, str]
    state: State = "waiting"
    doing: Text = _WAITING
    share: float | None = None
    result_token: str | None = None
    fault: Text | None = None
    ended: threading.Event = field(default_factory=threading.Event)

    @property
    def is_unfinished(self) -> bool:
        return self.state in ("waiting", "running", "stopping")

    def step(self, doing: Text) -> Progress:
        """Begin a step, and return the callback for its progress. Both raise `Cancelled` after a cancel."""
        self.stop_if_cancelled()
        self.doing, self.share = doing, None
        return self._tell

    def stop_if_cancelled(self) -> None:
        if self.state == "stopping":
            raise Cancelled

    def _tell(self, done: int, total: int) -> None:
        self.stop_if_cancelled()
        self.share = done / max(total, 1)


Work = Callable[[Job], Result]


class Jobs:
    """The latest jobs, under names that cannot be guessed. They take turns, as each uses all cores."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._jobs: dict[str, Job] = {}
        self._changed = threading.Condition()  # held for every change of a job's state

    def start(self, form: str, typed: Mapping[str, str], work: Work) -> str:
        """Line up the work, and return its job's token. Raises `InputError` if too many are lined up."""
        job, token = Job(form, typed), secrets.token_urlsafe(TOKEN_BYTES)
        with self._changed:
            if len(self._unfinished()) >= MOST_UNFINISHED:
                raise InputError(_TOO_MANY.format(count=MOST_UNFINISHED))
            if not self._unfinished():
                job.state, job.doing = "running", translated("Starting")
            self._jobs[token] = job
            if len(self._jobs) > MOST_JOBS:
                del self._jobs[next(name for name, old in self._jobs.items() if not old.is_unfinished)]
        threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        return token

    def get(self, token: str) -> Job | None:
        """The job with this token; None if it is not kept, or no longer."""
        return self._jobs.get(token)

    def cancel(self, job: Job) -> None:
        """From now on the job cannot get a result. One that has ended stays as it is."""
        with self._changed:
            if job.is_unfinished:
                job.state = "stopping"
                self._changed.notify_all()

    def cancel_earlier(self, job: Job) -> None:
        """Cancel those that this job waits for. Their own pages may have been closed."""
        with self._changed:
            if job.state == "waiting":
                line = self._unfinished()
                for earlier in line[: line.index(job)]:
                    self.cancel(earlier)

    def stop_all(self) -> None:
        """Cancel every job, and wait until each has cleared its files and its worker processes."""
        with self._changed:
            unfinished = self._unfinished()
            for job in unfinished:
                self.cancel(job)
        for job in unfinished:
            while not job.ended.wait(timeout=0.5):  # on Windows, Ctrl+C cannot break an endless wait
                pass

    def _unfinished(self) -> list[Job]:
        return [job for job in self._jobs.values() if job.is_unfinished]

    def _run(self, job: Job, work: Work) -> None:
        try:
            self._await_turn(job)
            result = work(job)
            with self._changed:
                job.stop_if_cancelled()
                job.result_token = self._store.add(result)
                job.state = "done"
        except Cancelled:
            pass
        except InputError as error:
            job.fault = error.text
        except Exception:
            logging.getLogger(__name__).exception("The computation failed")
        finally:
            with self._changed:
                if job.state != "done":
                    job.state = "cancelled" if job.state == "stopping" else "failed"
                self._changed.notify_all()
            job.ended.set()

    def _await_turn(self, job: Job) -> None:
        with self._changed:
            self._changed.wait_for(lambda: job.state == "stopping" or self._unfinished()[0] is job)
            job.stop_if_cancelled()
            job.state = "running"
