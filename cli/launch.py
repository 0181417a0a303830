"""Starting the page from a shortcut, without a terminal."""

import sys
from pathlib import Path

import typer

from ..datasets.core.text import InputError
from .serve import USUAL_PORT


def main() -> None:
    """Open the page in the browser, in Dutch, and serve it until it is stopped from there."""
    _log_without_console()
    from .web import open_server, run_until_stopped

    try:
        server = open_server(USUAL_PORT, language="nl")
    except InputError:
        server = open_server(0, language="nl")
    run_until_stopped(server, browser=True)


def _log_without_console() -> None:
    """Windows gives a program without a console no streams, and libraries that write to them would fail."""
    if sys.stdout and sys.stderr:
        return
    folder = Path(typer.get_app_dir("dijkfilter", roaming=False))
    folder.mkdir(parents=True, exist_ok=True)
    log = (folder / "page.log").open("a", encoding="utf-8", errors="replace", buffering=1)
    sys.stdout, sys.stderr = sys.stdout or log, sys.stderr or log
