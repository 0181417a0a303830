"""Keeping other web sites out, and the page from loading anything from them."""

import base64
import hashlib

from flask import Flask, Response, abort, request

from ...reports.document.blocks import Column, Document, Table
from ...reports.document.render import render_html

LOOPBACK = "127.0.0.1"
_HTTP_PORT = 80  # which browsers leave out of the host's name


def guard(app: Flask, port: int) -> None:
    """Make `app` refuse requests that are not for this `port` of this computer, or that another site posts."""
    hosts = {name if port == _HTTP_PORT else f"{name}:{port}" for name in (LOOPBACK, "localhost")}
    # The drawings and the report carry their styles inline.
    policy = (
        f"default-src 'none'; script-src 'self' '{_table_script_hash()}'; style-src 'self' 'unsafe-inline'; "
        "img-src data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    )

    @app.before_request
    def refuse_strangers() -> None:
        # A site can point its own name at 127.0.0.1, or post a form to it. Browsers name the origin of every post.
        host = request.headers.get("Host", "").lower()
        origin = request.headers.get("Origin")
        only_reads = origin is None and request.method in ("GET", "HEAD")
        from_own_page = origin == f"http://{host}"
        if host not in hosts or not (only_reads or from_own_page):
            abort(403)

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["Cache-Control"] = "no-store"
        response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
        response.headers["Referrer-Policy"] = "same-origin"  # under no-referrer our own posts have the origin null
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response


def _table_script_hash() -> str:
    """The hash of the script that sorts and filters, from a report that holds no text of a user's."""
    page = render_html(Document("", "en", [Table([Column("")], [], interactive=True)]))
    _, _, from_tag = page.partition(b"<script")
    _, _, after_tag = from_tag.partition(b">")
    script, _, _ = after_tag.partition(b"</script>")
    return "sha256-" + base64.b64encode(hashlib.sha256(script).digest()).decode()
