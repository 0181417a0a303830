"""The page's addresses."""

import io
import threading
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from ... import reports
from ...datasets.core.text import InputError, Language, Text
from ...reports.screening.blank_workbook import blank_workbook
from ...rules import RuleSet, load_rules
from ...rules.storage import fingerprint
from . import wording
from .forms import EXAMPLE, EXAMPLE_NAME, FORMS, naming_fields, typed_into
from .guards import guard
from .store import Result, Store
from .uploads import ROLES
from .work import screen_files, screen_pipe

MAX_UPLOAD_BYTES = 200_000_000
MAX_TYPED_BYTES = 100_000  # for the form of one pipe

_REPORT_STYLE = Path(reports.__file__).parent / "document" / "templates" / "style.css"
_STATIC = Path(__file__).parent / "static"
_ASSETS = {"report.css": _REPORT_STYLE, "form.css": _STATIC / "form.css", "form.js": _STATIC / "form.js"}
# Stated, as Windows takes these types from a registry that other programs change.
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript"}
_BYTES_PER_MB = 1e6


def create_app(
    port: int, *, rules: RuleSet | None = None, language: Language = "en", max_upload_bytes: int = MAX_UPLOAD_BYTES
) -> Flask:
    """The page, for requests to this `port` of 127.0.0.1. It screens with `rules`, or with the shipped ones.

    `language` holds until the reader chooses the other. A request of more than `max_upload_bytes` is refused.
    """
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = max_upload_bytes
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    guard(app, port)
    views = _Views(load_rules() if rules is None else rules, language, max_upload_bytes)
    app.add_url_rule("/", "pipe", views.pipe, methods=["GET", "POST"])
    app.add_url_rule("/files", "files", views.files, methods=["GET", "POST"])
    app.add_url_rule("/blank.xlsx", "blank", views.blank)
    app.add_url_rule("/results/<token>", "result", views.result)
    app.add_url_rule("/results/<token>/view", "view", views.view)
    app.add_url_rule("/results/<token>/files/<name>", "download", views.download)
    app.add_url_rule("/assets/<name>", "asset", _asset)
    app.register_error_handler(HTTPException, views.trouble)
    return app


def _asset(name: str) -> Response:
    if name not in _ASSETS:
        abort(404)
    path = _ASSETS[name]
    return Response(path.read_bytes(), mimetype=_MEDIA_TYPES[path.suffix])


def _attachment(name: str, content: bytes) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


class _Views:
    """A method for each address. A `token` is the name under which the store keeps a result."""

    def __init__(self, rules: RuleSet, language: Language, max_upload_bytes: int) -> None:
        self._rules = rules
        self._max_upload_bytes = max_upload_bytes
        self._usual_language: Language = language
        self._too_large = wording.TOO_LARGE.format(limit=max_upload_bytes / _BYTES_PER_MB)
        self._store = Store()
        self._working = threading.Lock()  # matplotlib draws for one thread at a time

    @property
    def _language(self) -> Language:
        asked = request.args.get("lang")
        return asked if asked in ("en", "nl") else self._usual_language

    def pipe(self) -> ResponseReturnValue:
        if request.method != "POST":
            example = EXAMPLE | {"id": EXAMPLE_NAME.say(self._language)}
            return self._page("pipe", example if "example" in request.args else request.args)
        request.max_content_length = MAX_TYPED_BYTES
        typed = typed_into(FORMS["pipe"], request.form)
        try:
            with self._working:
                outcome = screen_pipe(typed, self._rules, self._language)
        except InputError as error:
            return self._page("pipe", typed, [naming_fields(error.text, columns=True)]), 400
        return self._page("pipe", typed, outcome.messages, outcome=outcome, faulty=outcome.faulty)

    def files(self) -> ResponseReturnValue:
        if request.method != "POST":
            return self._page("files", request.args)
        typed = typed_into(FORMS["files"], request.form)
        uploads = {role: request.files.getlist(role) for role in ROLES}
        try:
            with self._working:
                token = self._store.add(screen_files(uploads, typed, self._rules, self._language))
        except InputError as error:
            return self._page("files", typed, [naming_fields(error.text)]), 400
        return redirect(url_for("result", token=token, lang=self._language), 303)

    def blank(self) -> Response:
        return _attachment("blank.xlsx", blank_workbook(self._language))

    def result(self, token: str) -> str:
        result = self._kept(token)
        return self._page("files", result.typed, result=result, token=token)

    def view(self, token: str) -> Response:
        return Response(self._kept(token).files["report.html"], mimetype="text/html")

    def download(self, token: str, name: str) -> Response:
        return _attachment(name, self._kept(token).files.get(name) or abort(404))

    def trouble(self, error: HTTPException) -> ResponseReturnValue:
        """The form again, with what went wrong. A request that is refused gets only a line of text."""
        status = error.code or 500
        message = {404: wording.GONE, 413: self._too_large, 500: wording.FAILED}.get(status)
        if message is None:
            return Response(wording.REFUSED.say(self._language), status, mimetype="text/plain")
        typed = request.form if status == 500 else {}
        return self._page("pipe" if request.endpoint == "pipe" else "files", typed, [message]), status

    def _kept(self, token: str) -> Result:
        return self._store.get(token) or abort(404)

    def _page(self, form: str, typed: Mapping[str, str], messages: Sequence[Text] = (), **outcome: Any) -> str:
        language = self._language
        return render_template(
            f"{form}.html",
            form=form,
            groups=FORMS[form],
            typed=typed,
            messages=messages,
            language=language,
            say=lambda text: text.say(language),
            words={name: text.say(language) for name, text in wording.WORDS.items()},
            max_upload_bytes=self._max_upload_bytes,
            too_large=self._too_large,
            rule_file=fingerprint(self._rules),
            version=version("dijkfilter"),
            **outcome,
        )
