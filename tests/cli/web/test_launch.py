"""Starting without a terminal, and stopping from the page."""

import queue
import signal
import socket
import sys
import threading
import urllib.error
import urllib.request
import webbrowser

import pytest
import typer

from dijkfilter.cli import launch


def test_it_starts_without_a_console_beside_a_busy_port_and_stops_from_the_page(tmp_path, monkeypatch):
    opened = queue.Queue()
    monkeypatch.setattr(webbrowser, "open", opened.put)
    monkeypatch.setattr(signal, "signal", lambda *_: None)  # only the main thread may set one
    monkeypatch.setattr(typer, "get_app_dir", lambda *_, **__: str(tmp_path))
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def stop(origin):
        return opener.open(urllib.request.Request(f"{address}stop", b"", {"Origin": origin}), timeout=60)

    with socket.create_server(("127.0.0.1", 0)) as taken:
        monkeypatch.setattr(launch, "USUAL_PORT", taken.getsockname()[1])
        thread = threading.Thread(target=launch.main, daemon=True)
        thread.start()
        address = opened.get(timeout=60)
    assert f":{launch.USUAL_PORT}/" not in address
    with pytest.raises(urllib.error.HTTPError, match="403"):
        stop("http://site.example")
    with stop(address.rstrip("/")) as response:
        assert b'<html lang="nl">' in response.read()
    thread.join(60)
    assert not thread.is_alive()
    with sys.stderr as log:
        print("a cause", file=log)
    assert "a cause" in (tmp_path / "page.log").read_text(encoding="utf-8")
