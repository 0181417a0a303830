"""Listening on this computer alone."""

import errno
import signal
import socket
import threading
import warnings
import webbrowser

from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from ...datasets.core.text import InputError, Language, translated
from ...rules import RuleSet
from .app import create_app, stop_jobs
from .guards import LOOPBACK

_IN_USE = translated(
    "port {port} is in use. If the page is already running, open http://{host}:{port}/; if not, choose another "
    "port, or 0 for any free one"
)
_REFUSED = translated("port {port} cannot be opened ({cause})")


class _Quiet(WSGIRequestHandler):
    def log_request(self, code: int | str = "-", size: int | str = "-") -> None:
        """A log would show the secret names of results."""


def open_server(port: int, *, rules: RuleSet | None = None, language: Language = "en") -> BaseWSGIServer:
    """A server that holds its `port`, and answers from `serve_forever` on. Port 0 takes any free one.

    `rules` and `language` are as for `create_app`. Raises `InputError` if the port is in use or cannot be opened.
    """
    # Werkzeug would end the process on a busy port, and on Windows would share it with its owner.
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = _IN_USE if error.errno == errno.EADDRINUSE else _REFUSED
        raise InputError(cause.format(port=str(port), host=LOOPBACK, cause=error.strerror), "--port") from error
    with listener:
        port = listener.getsockname()[1]
        app = create_app(port, rules=rules, language=language)
        server = make_server(LOOPBACK, port, app, threaded=True, request_handler=_Quiet, fd=listener.fileno())
    app.extensions["stop"] = server.shutdown
    return server


def address_of(server: BaseWSGIServer) -> str:
    """The address at which a browser finds the page of this server."""
    return f"http://{LOOPBACK}:{server.port}/"


def run_until_stopped(server: BaseWSGIServer, *, browser: bool) -> None:
    """Serve until Ctrl+C, the page's Stop button or a request to terminate. Each cancels the jobs.

    With `browser`, the page is opened in the user's own.
    """
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    warnings.filterwarnings("ignore", r"\d+ tasks ", module="joblib")  # its remark on the work that a cancel drops
    if browser:  # some browsers return only when they are closed
        threading.Thread(target=webbrowser.open, args=[address_of(server)], daemon=True).start()
    server.serve_forever()
    stop_jobs(server.app)
