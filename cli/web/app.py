"""The page's addresses."""

import io
import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, current_app, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from ... import reports
from ...datasets.core.text import InputError, Language, Text, format_number
from ...reports.screening.blank_workbook import blank_workbook
from ...rules import RuleSet, load_rules
from ...rules.storage import fingerprint
from ..uploads.sorting import TOGETHER
from ..uploads.tables import ROLES
from . import wording
from .forms import EXAMPLE, EXAMPLE_NAME, FORMS, typed_into
from .guards import guard
from .jobs import Job, Jobs
from .plain_words import in_plain_words
from .sketch import sketch_of
from .store import Result, Store
from .work import ANSWERS

MAX_UPLOAD_BYTES = 200_000_000
MAX_TYPED_BYTES = 100_000  # for the form of one pipe

_REPORT_STYLE = Path(reports.__file__).parent / "document" / "templates" / "style.css"
_STATIC = Path(__file__).parent / "static"
_ASSETS = {"report.css": _REPORT_STYLE} | {
    name: _STATIC / name for name in ("form.css", "form.js", "files.js", "sketch.js")
}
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
    app.add_url_rule("/corridor", "corridor", views.corridor, methods=["GET", "POST"])
    app.add_url_rule("/jobs/<token>", "job", views.job)
    app.add_url_rule("/jobs/<token>/cancel", "cancel", views.cancel, methods=["POST"])
    app.add_url_rule("/sketch", "sketch", views.sketch)
    app.add_url_rule("/stop", "stop", views.stop, methods=["POST"])
    app.add_url_rule("/blank.xlsx", "blank", views.blank)
    app.add_url_rule("/results/<token>", "result", views.result)
    app.add_url_rule("/results/<token>/view", "view", views.view)
    app.add_url_rule("/results/<token>/files/<name>", "download", views.download)
    app.add_url_rule("/assets/<name>", "asset", _asset)
    app.register_error_handler(HTTPException, views.trouble)
    app.extensions["jobs"] = views.jobs
    return app


def stop_jobs(app: Any) -> None:
    """Cancel the jobs of an app from `create_app`, and wait for them to end."""
    app.extensions["jobs"].stop_all()


def _asset(name: str) -> Response:
    if name not in _ASSETS:
        abort(404)
    path = _ASSETS[name]
    return Response(path.read_bytes(), mimetype=_MEDIA_TYPES[path.suffix])


def _attachment(name: str, content: bytes) -> Response:
    return send_file(io.BytesIO(content), as_attachment=True, download_name=name)


class _Views:
    """A method for each address. A `token` is the name under which a job or a result is kept."""

    def __init__(self, rules: RuleSet, language: Language, max_upload_bytes: int) -> None:
        self._rules = rules
        self._max_upload_bytes = max_upload_bytes
        self._usual_language: Language = language
        self._too_large = wording.TOO_LARGE.format(limit=max_upload_bytes / _BYTES_PER_MB)
        self._store = Store()
        self._pipes = Store()  # apart, so that trying many pipes pushes out no reports
        self.jobs = Jobs(self._store)
        self._working = threading.Lock()  # files take much memory while they are read

    @property
    def _language(self) -> Language:
        asked = request.args.get("lang")
        return asked if asked in ("en", "nl") else self._usual_language

    def pipe(self) -> ResponseReturnValue:
        if request.method != "POST":
            example = EXAMPLE | {"id": EXAMPLE_NAME.say(self._language)}
            return self._page("pipe", example if "example" in request.args else request.args)
        request.max_content_length = MAX_TYPED_BYTES
        return self._answer("pipe")

    def files(self) -> ResponseReturnValue:
        return self._answer("files") if request.method == "POST" else self._page("files", request.args)

    def corridor(self) -> ResponseReturnValue:
        return self._answer("corridor") if request.method == "POST" else self._page("corridor", request.args)

    def job(self, token: str) -> ResponseReturnValue:
        """How far the job has come, or why it has no result. One that is done leads to its result."""
        job = replace(self._job(token))  # a copy, as the job moves on while its page is made
        if job.is_unfinished:
            return self._page(job.form, job.typed, job=job, token=token)
        if job.result_token:
            return self._go_to("result", job.result_token)
        if job.state == "cancelled":
            return self._page(job.form, job.typed, [wording.CANCELLED])
        if job.fault:
            return self._page(job.form, job.typed, [in_plain_words(job.fault), wording.STOPPED]), 400
        return self._page(job.form, job.typed, [wording.FAILED]), 500

    def cancel(self, token: str) -> ResponseReturnValue:
        request.max_content_length = MAX_TYPED_BYTES
        if "earlier" in request.form:
            self.jobs.cancel_earlier(self._job(token))
        else:
            self.jobs.cancel(self._job(token))
        return self._go_to("job", token)

    def sketch(self) -> str:
        return self._render("sketch.html", sketch=sketch_of(request.args))

    def stop(self) -> Response:
        """Stop the server, once it has said so."""
        response = Response(self._render("stopped.html"))
        response.call_on_close(current_app.extensions.get("stop") or abort(404))
        return response

    def blank(self) -> Response:
        return _attachment("blank.xlsx", blank_workbook(self._language))

    def result(self, token: str) -> str:
        result = self._kept(token)
        return self._page(result.form, result.typed, result.messages, result=result, token=token)

    def view(self, token: str) -> Response:
        files = self._kept(token).files
        return Response(files.get("report.html") or files.get("corridor.html") or abort(404), mimetype="text/html")

    def download(self, token: str, name: str) -> Response:
        result = self._kept(token)
        files = result.memo() if result.memo else result.files
        return _attachment(name, files.get(name) or abort(404))

    def trouble(self, error: HTTPException) -> ResponseReturnValue:
        """The form again, with what went wrong. A request that is refused gets only a line of text."""
        status = error.code or 500
        message = {404: wording.GONE, 413: self._too_large, 500: wording.FAILED}.get(status)
        if message is None:
            return Response(wording.REFUSED.say(self._language), status, mimetype="text/plain")
        typed = request.form if status == 500 else {}
        return self._page(request.endpoint if request.endpoint in FORMS else "files", typed, [message]), status

    def _answer(self, form: str) -> ResponseReturnValue:
        """What a form that was sent leads to: its result, a job, or the form again with what is wrong in it."""
        typed = typed_into(FORMS[form], request.form)
        uploads = {role: request.files.getlist(role) for role in (*ROLES, TOGETHER)}
        try:
            with self._working:
                answer = ANSWERS[form](typed, uploads, self._rules, self._language)
            if not isinstance(answer, Result):
                return self._go_to("job", self.jobs.start(form, typed, answer))
            if answer.files:
                return self._go_to("result", self._store.add(answer))
        except InputError as error:
            return self._page(form, typed, [in_plain_words(error.text)]), 400
        token = self._pipes.add(answer) if answer.memo else None
        is_refused = answer.messages and not answer.conclusion_html
        return self._page(form, typed, answer.messages, result=answer, token=token), 400 if is_refused else 200

    def _go_to(self, endpoint: str, token: str) -> ResponseReturnValue:
        return redirect(url_for(endpoint, token=token, lang=self._language), 303)

    def _job(self, token: str) -> Job:
        return self.jobs.get(token) or abort(404)

    def _kept(self, token: str) -> Result:
        return self._store.get(token) or self._pipes.get(token) or abort(404)

    def _page(self, form: str, typed: Mapping[str, str], messages: Sequence[Text] = (), **outcome: Any) -> str:
        return self._render(
            f"{form}.html",
            form=form,
            groups=FORMS[form],
            typed=typed,
            messages=messages,
            sketch=sketch_of(typed) if form == "pipe" else None,
            roles=wording.ROLES,
            can_stop="stop" in current_app.extensions,
            max_upload_bytes=self._max_upload_bytes,
            too_large=self._too_large,
            rule_file=fingerprint(self._rules),
            version=version("dijkfilter"),
            **outcome,
        )

    def _render(self, template: str, **values: Any) -> str:
        language = self._language
        return render_template(
            template,
            language=language,
            say=lambda text: text.say(language),
            number=lambda value: format_number(value, language),
            words={name: text.say(language) for name, text in wording.WORDS.items()},
            **values,
        )
