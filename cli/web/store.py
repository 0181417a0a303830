"""The latest results, in memory."""

import secrets
import threading
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from ...datasets.core.text import InputError, Text, translated
from .intake import Interview

MOST_RESULTS = 10
MOST_BYTES = 500_000_000
TOKEN_BYTES = 24
_BYTES_PER_MB = 1e6

_TOO_LARGE = translated("The reports take more than {limit} MB. Screen the pipes in parts.")


@dataclass(frozen=True)
class Result:
    """What was `typed` into the `form` of this name, the conclusion to show, and the reports by name.

    One pipe has no reports, but its conditions of use and a `memo`, which is written only when it is asked for. Its
    `messages` say what is wrong in the form, and `faulty` names those fields; its card then says VB.
    Files have `warnings_html` and an `interview`; and no conclusion, if they were refused or a question is open.
    """

    typed: Mapping[str, str]
    conclusion_html: str
    files: Mapping[str, bytes]
    form: str = "files"
    conditions_html: str = ""
    messages: Sequence[Text] = ()
    faulty: Collection[str] = ()
    memo: Callable[[], Mapping[str, bytes]] | None = None
    warnings_html: str = ""
    interview: Interview | None = None

    @property
    def size_bytes(self) -> int:
        return sum(map(len, (self.conclusion_html, *self.typed.values(), *self.files.values())))


class Store:
    """Results under names that cannot be guessed. The oldest make way for a new one."""

    def __init__(self, most_results: int = MOST_RESULTS, most_bytes: int = MOST_BYTES) -> None:
        self._most_results = most_results
        self._most_bytes = most_bytes
        self._results: dict[str, Result] = {}
        self._lock = threading.Lock()

    def add(self, result: Result) -> str:
        """Keep a result, and return its token. Raises `InputError` if it is larger than the whole store."""
        if result.size_bytes > self._most_bytes:
            raise InputError(_TOO_LARGE.format(limit=self._most_bytes / _BYTES_PER_MB))
        token = secrets.token_urlsafe(TOKEN_BYTES)
        with self._lock:
            self._results[token] = result
            while self._is_overfull():
                oldest = next(iter(self._results))
                del self._results[oldest]
        return token

    def get(self, token: str) -> Result | None:
        """The result with this token; None if it is not kept, or no longer."""
        return self._results.get(token)

    def _is_overfull(self) -> bool:
        size_bytes = sum(result.size_bytes for result in self._results.values())
        return len(self._results) > self._most_results or size_bytes > self._most_bytes
