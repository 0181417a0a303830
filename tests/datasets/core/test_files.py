import itertools
import pickle
from pathlib import Path

import pytest

from dijkfilter.datasets import InputError, Text
from dijkfilter.datasets.core.files import check_writable, write_files


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def files(tmp_path):
    """Three files to write, of which the first and the last exist."""
    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    return {tmp_path / name: b"new" for name in "abc"}


def test_all_files_are_written_and_nothing_else(tmp_path, files):
    write_files(files)
    assert contents(tmp_path) == dict.fromkeys("abc", b"new")


@pytest.mark.parametrize(("fault", "raised"), [(PermissionError, InputError), (KeyboardInterrupt, KeyboardInterrupt)])
@pytest.mark.parametrize(
    ("method", "call"), [*(("write_bytes", n) for n in range(3)), *(("replace", n) for n in range(5))]
)
def test_a_failure_at_any_step_changes_nothing(tmp_path, files, monkeypatch, method, call, fault, raised):
    real, calls = getattr(Path, method), itertools.count()

    def failing(path, argument):
        if next(calls) == call:
            raise fault(13, "in use")
        return real(path, argument)

    monkeypatch.setattr(Path, method, failing)
    with pytest.raises(raised):
        write_files(files)
    assert contents(tmp_path) == dict.fromkeys("ac", b"old")


def test_a_folder_in_the_way_changes_nothing(tmp_path, files):
    (tmp_path / "b").mkdir()
    with pytest.raises(InputError, match="it is a folder"):
        write_files(files)
    assert contents(tmp_path) == dict.fromkeys("ac", b"old")


def test_a_check_for_writing_leaves_nothing_behind(tmp_path):
    check_writable(tmp_path / "new" / "a")
    assert list(tmp_path.iterdir()) == []


def test_a_folder_that_denies_writing_is_refused_at_the_first_attempt(tmp_path, monkeypatch):
    """As on Windows, where the folder looks writable until a file is made in it."""
    attempts = []

    def deny(path, *_, **__):
        attempts.append(Path(path).parent)
        raise PermissionError(13, "Access is denied")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="Access is denied"):
        patch.setattr(Path, "open", deny)
        check_writable(tmp_path / "a")
    assert attempts == [tmp_path]


def test_an_error_keeps_both_languages_between_processes():
    error = pickle.loads(pickle.dumps(InputError(Text("wrong", "fout"), "pipes.csv")))
    assert error.text == Text("pipes.csv: wrong", "pipes.csv: fout")
