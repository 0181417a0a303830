"""The page's long work, through Flask's test client: possible subsoils, own profiles, the budget and the corridor."""

import csv
import html
import io
import json
import re
import tempfile
import threading
from pathlib import Path

import pytest

from dijkfilter import decision
from dijkfilter.analysis import subsoil_trials
from dijkfilter.analysis.stability import first_run
from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.cli.web import create_app, outcomes
from dijkfilter.cli.web.app import stop_jobs
from dijkfilter.cli.web.jobs import MOST_JOBS, MOST_UNFINISHED, Jobs
from dijkfilter.cli.web.store import Result, Store
from dijkfilter.decision import second_step

HOME = "http://127.0.0.1:8765"
PATIENCE_S = 300  # only so that a fault cannot hang the tests
MARKUP = "<img src=x onerror=alert(1)>"
NORM_NOTICE = "hold only for a dike that meets its norm"
PROFILE = (Path(__file__).parents[2] / "released" / "profile.yaml").read_bytes()

DIKE = {"norm_years": 10_000, "crest_width_m": 6, "cover_layer_m": 6, "berm_width_m": 0, "dike_height_m": 4}
DIKE |= {"inner_slope": 3.5, "outer_slope": 3.5, "outer_toe_m": -14, "core": "clay", "ditch_depth_m": 0}
DIKE |= {"wave_height_m": 0.3, "decimation_height_m": 0.5}
KIND = {"medium": "water", "material": "pvc", "diameter_mm": 110, "pressure_bar": 4}
FAR = KIND | DIKE | {"id": "far", "offset_m": 70, "length_m": 100}  # the inner toe is at 20 m
IN_CREST = FAR | {"id": "in crest", "offset_m": 1, "diameter_mm": 400}


def table(*rows, name="pipes.csv"):
    lines = [rows[0].keys(), *(row.values() for row in rows)]
    return io.BytesIO("".join(",".join(map(str, line)) + "\n" for line in lines).encode()), name


class Visitor:
    def __init__(self, rules):
        self.app = create_app(8765, rules=rules, max_upload_bytes=1_000_000)
        self.client = self.app.test_client()

    def get(self, path):
        return self.client.get(path, base_url=HOME, follow_redirects=True)

    def post(self, path, origin=HOME, **data):
        return self.client.post(path, base_url=HOME, data=data, headers={"Origin": origin})

    def start(self, path, **data):
        """The address of the job that this form starts."""
        response = self.post(path, **data)
        assert response.status_code == 303, messages(response)
        return response.location.partition("?")[0]

    def end_of(self, job):
        assert self.app.extensions["jobs"].get(job.removeprefix("/jobs/")).ended.wait(PATIENCE_S)
        return self.get(job)

    def downloads(self, response):
        links = re.findall(r'href="(/results/[^"]+/files/([^"?]+))', response.text)
        return {name: self.get(link).data for link, name in links}

    def verdicts(self, response):
        rows = csv.DictReader(io.StringIO(self.downloads(response)["verdicts.csv"].decode("utf-8-sig")))
        return {row["id"]: (row["final_verdict"], row["cleared_by"]) for row in rows}


class Gate:
    """Holds a job up inside a function, until the test opens it."""

    def __init__(self, monkeypatch, module, name):
        self.reached, self.opened, self.calls = threading.Event(), threading.Event(), 0
        real = getattr(module, name)

        def held_up(*arguments, **options):
            self.calls += 1
            self.reached.set()
            assert self.opened.wait(PATIENCE_S)
            return real(*arguments, **options)

        monkeypatch.setattr(module, name, held_up)


@pytest.fixture
def visit(rules_with, tmp_path, monkeypatch):
    """The page with rules that give every pipe this verdict. Every test also checks that no file is left behind."""
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.setattr(second_step, "USUAL_SUBSOILS", 2)
    yield lambda rule="VB": Visitor(rules_with(rule))
    assert list(scratch.iterdir()) == []


def messages(response):
    return html.unescape(re.search(r'id="messages".*?>(.*?)</div>', response.text, re.S)[1])


def shows_nothing(response):
    return not re.search(r'class="badge|/results/|id="cancel"', response.text)


def test_one_pipe_goes_on_to_possible_subsoils(visit):
    page = visit()
    assert "Final verdict" not in page.post("/", **FAR).text
    cleared = page.end_of(page.start("/", **FAR, analyse="on"))
    assert "Final verdict: FV. Cleared by: possible subsoils." in cleared.text
    assert NORM_NOTICE in cleared.text
    assert '<input type="checkbox" checked' in cleared.text
    stays = page.end_of(page.start("/", **IN_CREST, analyse="on"))
    assert re.findall(r'class="badge[^>]*>(\w+)', stays.text) == ["VB"]
    assert "mostly by direct failure" in stays.text
    assert "No soil fact can settle it" in stays.text


@pytest.mark.parametrize(
    ("change", "final"), [({}, "FV. Cleared by: decision tree."), ({"diameter_mm": "wide"}, "VB.")]
)
def test_a_pipe_that_is_cleared_or_faulty_needs_no_job(visit, change, final):
    response = visit("FV").post("/", **FAR | change, analyse="on")
    assert response.status_code == 200
    assert f"Final verdict: {final}" in response.text


def test_files_get_final_verdicts_and_a_budget(visit):
    page = visit()
    response = page.end_of(page.start("/files", pipes=table(FAR, IN_CREST), analyse="on", budget="on"))
    assert page.verdicts(response) == {"far": ("FV", "subsoils"), "in crest": ("VB", "")}
    for words in ("FV for 1 and VB for 1", "by possible subsoils 1", "direct failure", "the pipes add", NORM_NOTICE):
        assert words in response.text


def test_an_own_profile_overrules_the_trees(visit):
    page = visit("FV")
    pipe = KIND | {"id": "p", "dike": "mine", "diameter_mm": 400, "offset_m": 1, "crest_width_m": 6, "dike_height_m": 5}

    def screened(name):
        return page.end_of(page.start("/files", pipes=table(pipe), profiles=(io.BytesIO(PROFILE), name), analyse="on"))

    response = screened("mine.yaml")
    assert page.verdicts(response) == {"p": ("VB", "")}
    assert "No pipe names" not in response.text
    assert "No pipe names one of the own profiles" in screened("another.yaml").text
    dropped_together = page.start("/files", files=[(io.BytesIO(PROFILE), "mine.yaml"), table(pipe)])
    assert page.verdicts(page.end_of(dropped_together)) == {"p": ("VB", "")}  # though the box was not ticked


def test_the_corridor_is_that_of_the_command(visit, run, rule_text, tmp_path):
    lines = json.loads((EXAMPLE / "dike_lines.geojson").read_bytes())
    (tmp_path / "lines.geojson").write_text(json.dumps(lines | {"features": lines["features"][:1]}))
    (tmp_path / "dikes.csv").write_bytes(b"\n".join((EXAMPLE / "dikes.csv").read_bytes().splitlines()[:2]))
    (tmp_path / "rules.yaml").write_text(rule_text("FV"))
    paths = {"dikes": tmp_path / "dikes.csv", "dike_lines": tmp_path / "lines.geojson"}
    words = ["--medium", "water", "--material", "pvc", "--diameter", 110, "--pressure", 2.5, "--within", 80]
    words += ["--dikes", paths["dikes"], "--dike-lines", paths["dike_lines"], "--rules", tmp_path / "rules.yaml"]
    run("corridor", *words, "--out", tmp_path / "out")

    page = visit("FV")
    uploads = {role: (io.BytesIO(path.read_bytes()), path.name) for role, path in paths.items()}
    typed = KIND | {"pressure_bar": "2,5", "within_m": 80, "project": MARKUP}
    response = page.end_of(page.start("/corridor", **typed, **uploads))
    files = page.downloads(response)
    assert set(files) == {path.name for path in (tmp_path / "out").iterdir()} >= {"corridor.gpkg"}
    assert files["corridor.csv"] == (tmp_path / "out" / "corridor.csv").read_bytes()
    assert page.get(f"{response.request.path}/view").data == files["corridor.html"]
    assert all(part in response.text for part in ("<table", "<svg", NORM_NOTICE, html.escape(MARKUP)))
    assert not any(part in response.text for part in (MARKUP, "--analyse", "dijkfilter-"))


def test_the_corridor_goes_on_to_possible_subsoils(visit):
    page = visit()
    dikes = table({"dike": "A"} | DIKE, name="dikes.csv")
    response = page.end_of(page.start("/corridor", **KIND, within_m=40, dikes=dikes, analyse="on"))
    assert b",FV,subsoils," in page.downloads(response)["corridor.csv"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"medium": ""}, "‘medium’: must be filled in"),
        ({"material": "wood"}, "‘material’: 'wood' is not in the list"),
        ({"diameter_mm": "wide"}, "‘diameter’: 'wide'"),
        ({"pressure_bar": "-3"}, "‘pressure’"),
        ({"within_m": "5"}, "‘distance to examine’: 5 is not possible"),
        ({"analyse": "no"}, "possible subsoils: 'no'"),
        ({"dikes": []}, "Choose a file with dikes"),
        ({"profiles": (io.BytesIO(PROFILE), "A.yaml")}, "‘own profiles’: needs ‘go on to possible subsoils’"),
    ],
)
def test_bad_input_for_a_corridor_is_named_and_the_form_kept(visit, change, message):
    page = visit()
    response = page.post("/corridor", **KIND | {"dikes": table({"dike": "A"} | DIKE), "project": "Waal"} | change)
    if response.location:
        response = page.end_of(response.location.partition("?")[0])
    assert response.status_code == 400
    assert message in messages(response)
    assert 'value="Waal"' in response.text
    assert shows_nothing(response)


def test_a_cancel_stops_the_computing_and_leaves_no_verdict(visit, monkeypatch):
    page, gate = visit(), Gate(monkeypatch, subsoil_trials, "flood_probabilities")
    other = (io.BytesIO(PROFILE), "another.yaml")
    job = page.start("/files", pipes=table(FAR | {"dike": "A", "offset_m": 71}), profiles=other, analyse="on")
    assert gate.reached.wait(PATIENCE_S)
    assert "Trying the pipes" in page.get(job).text
    assert 'class="badge' in page.post("/", **FAR).text  # the page answers meanwhile
    page.post(f"{job}/cancel")
    assert "Stopping" in page.get(job).text
    gate.opened.set()
    response = page.end_of(job)
    assert gate.calls == 1  # of the two subsoils
    assert "Cancelled, so there is no verdict" in messages(response)
    assert shows_nothing(response)


def test_a_cancel_after_the_last_step_still_leaves_no_verdict(visit, monkeypatch):
    page, gate = visit("FV"), Gate(monkeypatch, outcomes, "corridor_files")
    job = page.start("/corridor", **KIND, dikes=table({"dike": "A"} | DIKE))
    assert gate.reached.wait(PATIENCE_S)
    page.post(f"{job}/cancel")
    gate.opened.set()
    assert "Cancelled" in messages(page.end_of(job))
    assert shows_nothing(page.get(job))


@pytest.mark.parametrize("step", ["analyse_vb", "sum_budgets"])
def test_a_job_that_fails_gives_not_even_the_verdicts_of_the_trees(visit, monkeypatch, caplog, step):
    monkeypatch.setattr(decision, step, lambda *_, **__: 1 / 0)
    page = visit("FV")
    response = page.end_of(page.start("/files", pipes=table(FAR), analyse="on", budget="on"))
    assert response.status_code == 500
    assert "no verdict" in messages(response)
    assert shows_nothing(response)
    assert "ZeroDivisionError" in caplog.text


def test_the_page_says_when_the_engine_is_compiled(visit, monkeypatch):
    monkeypatch.setattr(first_run, "is_ready", lambda _: False)
    monkeypatch.setattr(first_run, "find_weakest", lambda *_: None)
    page, gate = visit(), Gate(monkeypatch, first_run, "find_weakest")
    job = page.start("/", **FAR, analyse="on")
    assert gate.reached.wait(PATIENCE_S)
    assert "Compiling the slope engine. This takes about half a minute" in page.get(job).text
    page.post(f"{job}/cancel")
    gate.opened.set()
    assert shows_nothing(page.end_of(job))


def test_jobs_take_turns_and_stop_with_the_server(visit, monkeypatch):
    def endless(*_, progress, **__):
        while True:
            progress(0, 1)
            threading.Event().wait(0.01)

    def form():
        return KIND | {"dikes": table({"dike": "A"} | DIKE)}

    monkeypatch.setattr(decision, "corridor", endless)
    page = visit()
    first, second, third = (page.start("/corridor", **form()) for _ in range(MOST_UNFINISHED))
    assert "3 computations are running or waiting" in messages(page.post("/corridor", **form()))
    assert "Waiting for an earlier" in page.get(third).text
    page.post(f"{second}/cancel")
    assert "Cancelled" in messages(page.end_of(second))
    assert 'data-state="running"' in page.get(first).text
    page.post(f"{third}/cancel", earlier="yes")
    assert "Cancelled" in messages(page.end_of(first))
    assert 'id="cancel"' in page.get(third).text
    stop_jobs(page.app)
    assert "Cancelled" in messages(page.get(third))


def test_the_oldest_jobs_are_forgotten():
    jobs, tokens = Jobs(Store()), []
    for _ in range(MOST_JOBS + 1):
        tokens.append(jobs.start("files", {}, lambda job: Result({}, "", {})))
        assert jobs.get(tokens[-1]).ended.wait(PATIENCE_S)
    assert jobs.get(tokens[0]) is None
    assert [jobs.get(token).state for token in tokens[1:]] == ["done"] * MOST_JOBS


def test_the_guards_cover_the_new_addresses(visit):
    page = visit()
    for path in ("/corridor", "/jobs/guess/cancel"):
        assert page.post(path, origin="http://site.example").status_code == 403
        assert page.post(path, profiles=(io.BytesIO(b"x" * 1_000_001), "a.zip")).status_code == 413
    for path in ("/corridor", "/jobs/guess"):
        assert page.client.get(path, headers={"Host": "site.example:8765"}).status_code == 403
    assert page.get("/jobs/guess").status_code == page.post("/jobs/guess/cancel").status_code == 404
    assert page.get("/jobs/guess/cancel").status_code == 405
