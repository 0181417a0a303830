"""Keeping other web sites out, and the page from loading anything from them."""

import base64
import hashlib

from flask import Flask, Response, abort, request

from ...reports.document.blocks import Column, Document, Table
from ...reports.document.render import render_html

LOOPBACK = "127.0.0.1"


def guard(app: Flask, port: int) -> None:
    hosts = {name if port == 80 else f"{name}:{port}" for name in (LOOPBACK, "localhost")}
    # The drawings and the report carry their styles inline.
    policy = (
        f"default-src 'none'; script-src 'self' '{_table_script_hash()}'; style-src 'self' 'unsafe-inline'; "
        "img-src data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    )

    @app.before_request
    def refuse_strangers() -> None:
        # A site can point its own name at 127.0.0.1, or post a form to it. Browsers name the origin of every post.
        host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
        only_reads = origin is None and request.method in ("GET", "HEAD")
        if host not in hosts or not (only_reads or origin == f"http://{host}"):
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
    """Of the script that sorts and filters, from a report that holds no text of a user's."""
    page = render_html(Document("", "en", [Table([Column("")], [], interactive=True)]))
    script = page.partition(b"<script")[2].partition(b">")[2].partition(b"</script>")[0]
    return "sha256-" + base64.b64encode(hashlib.sha256(script).digest()).decode()
