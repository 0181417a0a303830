"""The page through Flask's test client. Verdicts are held against the `screen` command or against one-leaf rules."""

import html
import io
import json
import re
import socket
import subprocess
import sys
import tempfile
import urllib.request
import zipfile

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pyogrio import raw
from werkzeug.datastructures import FileStorage

from dijkfilter.cli.screen.commands import EXAMPLE as EXAMPLE_FOLDER
from dijkfilter.cli.uploads.tables import read_uploads
from dijkfilter.cli.web import create_app, outcomes
from dijkfilter.cli.web.forms import EXAMPLE
from dijkfilter.cli.web.store import Result, Store
from dijkfilter.datasets import InputError

HOME = "http://127.0.0.1:8765"
TABLE = (",".join(EXAMPLE) + "\n" + ",".join(EXAMPLE.values()) + "\n").encode()
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Every test also checks that no file is left behind."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert list(folder.iterdir()) == []


@pytest.fixture(scope="module")
def client(rules_with):
    return create_app(8765, rules=rules_with("FV"), max_upload_bytes=1_000_000).test_client()


def post(client, path, origin=HOME, **data):
    headers = {"Origin": origin} if origin else {}
    response = client.post(path, base_url=HOME, data=data, headers=headers)
    return client.get(response.location, base_url=HOME) if response.status_code == 303 else response


def file(name, content=TABLE):
    return io.BytesIO(content), name


def messages(response):
    return html.unescape(re.search(r'id="messages".*?>(.*?)</div>', response.text, re.S)[1])


def verdict(response):
    return re.search(r'class="badge[^>]*>(\w+)', response.text)[1]


def downloads(client, response):
    links = re.findall(r'href="(/results/[^"]+/files/([^"?]+))', response.text)
    return {name: client.get(link, base_url=HOME).data for link, name in links}


def test_one_pipe_gets_what_the_command_gives(run, tmp_path):
    (tmp_path / "pipe.csv").write_bytes(TABLE)
    [pipe] = json.loads(run("screen", tmp_path / "pipe.csv", "--format", "json").stdout)["pipes"]
    response = post(create_app(8765).test_client(), "/", **EXAMPLE)
    assert verdict(response) == pipe["verdict"]
    assert f"Path through decision tree {pipe['tree']}" in response.text
    assert "<svg" in response.text
    assert ("What would make it FV" in response.text) == bool(pipe["suggestions"])
    assert "Clear the form" in response.text
    assert messages(response) == ""


@pytest.mark.parametrize(
    ("change", "expected", "message"),
    [
        ({"pressure_bar": "2,5", "id": MARKUP}, "FV", ""),
        ({"diameter_mm": MARKUP}, "VB", "‘diameter’"),
        ({"pressure_bar": ""}, "VB", "Druk (bar) is niet ingevuld"),
        (dict.fromkeys(EXAMPLE, ""), "VB", "Medium is niet ingevuld"),
    ],
)
def test_typed_values_are_kept_and_faults_named(client, change, expected, message):
    response = post(client, "/?lang=nl", **EXAMPLE | change)
    assert verdict(response) == expected
    assert message in messages(response)
    assert ('aria-invalid="true"' in response.text) == bool(message)
    assert all(f'value="{html.escape(value)}"' in response.text for value in change.values())
    assert MARKUP not in response.text


def test_files_give_the_verdicts_of_the_command(client, run, rule_text, tmp_path):
    (tmp_path / "pipes.csv").write_bytes(TABLE)
    (tmp_path / "rules.yaml").write_text(rule_text("FV"))
    run("screen", tmp_path / "pipes.csv", "--rules", tmp_path / "rules.yaml", "--out", tmp_path / "out")
    response = post(client, "/files", pipes=file(f"{MARKUP}.csv"), project=MARKUP, author="Vergunningen")
    files = downloads(client, response)
    assert set(files) == {path.name for path in (tmp_path / "out").iterdir()}
    assert files["verdicts.csv"] == (tmp_path / "out" / "verdicts.csv").read_bytes()
    report = files["report.html"].decode()
    assert all(f"<dd>{html.escape(text)}</dd>" in report for text in (MARKUP, f"{MARKUP}.csv", "Vergunningen"))
    assert MARKUP not in report + response.text


@pytest.mark.parametrize("zipped", [False, True])
def test_a_shapefile_along_the_example_dike(client, tmp_path, scratch, zipped):
    line = shapely.LineString([(152990, 423960), (152900, 423940)])
    fields = {"medium": np.array(["water"], object), "diameter": np.array([110.0])}
    options = {"geometry_type": "LineString", "crs": "EPSG:28992"}
    raw.write(str(tmp_path / "net.shp"), shapely.to_wkb([line]), list(fields.values()), list(fields), **options)
    parts = [file(path.name, path.read_bytes()) for path in tmp_path.glob("net.*")]
    if zipped:
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for content, name in parts:
                archive.writestr(name, content.read())
        parts = [file("net.zip", packed.getvalue())]
    names = {"dikes": "dikes.csv", "dike_lines": "dike_lines.geojson"}
    dikes = {role: file(name, (EXAMPLE_FOLDER / name).read_bytes()) for role, name in names.items()}
    given = {"pipes": parts, **dikes} if zipped else {"files": [*dikes.values(), *parts]}
    response = post(client, "/files", water_pressure="3,5", **given)
    files = downloads(client, response)
    assert "verdicts.gpkg" in files, messages(response)
    assert b"3.5 bar is assumed" in files["report.html"]
    assert not any(str(scratch).encode() in content for content in (response.data, *files.values()))


@pytest.mark.parametrize(
    ("names", "content", "typed", "message"),
    [
        ([], b"", {}, "Choose a file with pipes"),
        (["mijn lijst.csv"], b"medium,diameter_mm,position\ngas,1,1\n", {}, "lijst.csv, column ‘pressure’: is"),
        (["../../a|b.zip"], b"no zip", {}, "<p>a|b.zip: is not a zip"),
        (["net.dbf"], b"x", {}, "net.dbf: choose the .shp"),
        (["a.csv", "b.csv"], TABLE, {}, "a.csv, b.csv: choose one"),
        (["a.csv"], TABLE, {"water_pressure": "high"}, "‘water pressure’: 'high'"),
        (["a.csv"], TABLE, {"river_side": "up"}, "river side: 'up'"),
    ],
)
def test_bad_input_is_named_and_the_form_kept(client, scratch, names, content, typed, message):
    response = post(client, "/files", pipes=[file(name, content) for name in names], project="Waaldijk", **typed)
    assert response.status_code == 400
    assert message in messages(response)
    assert 'value="Waaldijk"' in response.text
    assert str(scratch) not in response.text


@settings(max_examples=30)
@given(st.text(st.sampled_from('ab.é |:<"*'), max_size=8))
def test_a_table_bears_the_name_that_the_user_gave(stem):
    upload = FileStorage(io.BytesIO(TABLE), f"{stem}.csv")
    pipes, _, _ = read_uploads({"pipes": [upload], "dikes": [], "dike_lines": []}, [])
    assert pipes.attrs["source"] == f"{stem}.csv"


def test_a_failure_gives_no_verdict(client, monkeypatch):
    monkeypatch.setattr(outcomes, "screening_files", lambda *_, **__: 1 / 0)
    response = post(client, "/files", pipes=file("a.csv"), project="Waaldijk")
    assert response.status_code == 500
    assert "no verdict" in messages(response)
    assert 'value="Waaldijk"' in response.text


@pytest.mark.parametrize(
    ("host", "status"), [("localhost:8765", 200), ("127.0.0.1:1", 403), ("127.0.0.1.example:8765", 403)]
)
def test_the_host_is_checked(client, host, status):
    response = client.get("/", headers={"Host": host})
    assert response.status_code == status
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]


@pytest.mark.parametrize("origin", [None, "null", "http://site.example", "http://127.0.0.1:1"])
def test_a_post_from_elsewhere_is_refused(client, origin):
    assert post(client, "/", origin, **EXAMPLE).status_code == 403


def test_uploads_are_capped(client):
    options = {"headers": {"Origin": HOME}, "content_type": "multipart/form-data; boundary=x"}
    response = client.post("/files", base_url=HOME, data=b"x" * 1_000_001, **options)
    assert response.status_code == 413
    assert "1 MB" in messages(response)


def test_an_unknown_result_is_gone(client):
    response = client.get("/results/guess/files/report.pdf", base_url=HOME)
    assert response.status_code == 404
    assert "no longer kept" in messages(response)


def test_the_oldest_results_make_way():
    store, tokens, kept = Store(most_results=3, most_bytes=100), [], []
    for size in (1, 1, 1, 1, 99):
        tokens.append(store.add(Result({}, "", {"file": b"x" * size})))
        kept.append([place for place, token in enumerate(tokens) if store.get(token)])
    assert kept[3:] == [[1, 2, 3], [3, 4]]
    assert min(map(len, tokens)) >= 32
    with pytest.raises(InputError, match="in parts"):
        store.add(Result({}, "", {"file": b"x" * 101}))


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", "--port", port, "--no-browser")
    assert result.exit_code == 2
    assert f"port {port} is in use" in result.stderr


def test_the_command_serves_at_the_address_that_it_prints():
    words = ["serve", "--port", "0", "--no-browser", "--format", "json", "--lang", "nl"]
    with subprocess.Popen([sys.executable, "-Im", "dijkfilter.cli", *words], stdout=subprocess.PIPE) as process:
        try:
            url = json.loads(process.stdout.readline())["url"]
            assert url.startswith("http://127.0.0.1:")
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url, timeout=60) as response:
                assert b'<html lang="nl">' in response.read()
        finally:
            process.terminate()
        assert process.stdout.read() == b""
