"""The page in headless Chromium, with rules that clear every pipe within scope: under 500 mm is FV."""

import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader

from dijkfilter import decision
from dijkfilter.cli.web import address_of, open_server

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
FLAGS += ["--disable-component-update", "--disable-sync"]
PIPES = """id,medium,material,diameter_mm,pressure_bar,offset_m,crest_width_m,dike_height_m
middle,gas,pe,110,3,40,6,5
large,gas,steel,600,3,40,6,5
small,water,pvc,63,3,40,6,5
"""

DIKES = "dike,norm_years,crest_width_m,dike_height_m\nA,3000,6,5\n"

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="there is no chromium on PATH to try the page in")


@pytest.fixture
def address(rules_with):
    server = open_server(0, rules=rules_with("FV"))
    thread = threading.Thread(target=server.serve_forever)
    thread.start()
    yield address_of(server)
    server.shutdown()
    thread.join()


@pytest.fixture
def context():
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS) as browser:
        yield browser.new_context()


def test_from_the_form_to_the_pdf(address, context, tmp_path):
    requested, logged = [], []
    context.on("request", lambda request: requested.append(request.url))
    context.on("console", lambda message: logged.append(message.text))
    page = context.new_page()
    page.goto(address)
    page.get_by_text("Start from an example").click()
    page.wait_for_load_state()
    page.get_by_label("material").select_option("steel")
    page.get_by_label("diameter (mm)").fill("160")
    page.click("#screen")
    expect(page.locator(".card .badge")).to_have_text("FV")
    expect(page.locator(".card svg")).to_be_visible()
    page.get_by_label("diameter (mm)").fill("600")
    expect(page.locator("#stale")).to_be_visible()
    page.click("#screen")
    expect(page.locator(".card .badge")).to_have_text("VB")
    page.click("#language")
    expect(page.get_by_label("materiaal")).to_have_value("steel")

    page.goto(f"{address}files")
    page.set_input_files("#pipes", {"name": "pipes.csv", "mimeType": "text/csv", "buffer": PIPES.encode()})
    page.fill("#project", "Waaldijk")
    page.fill("#water_pressure", "high")
    page.click("#screen")
    expect(page.locator("#messages")).to_contain_text("'high' is not a pressure")
    page.fill("#water_pressure", "")
    assert page.evaluate("() => { document.forms[0].requestSubmit(); return !document.getElementById('busy').hidden }")
    expect(page.locator("#outcome")).to_contain_text("FV for 2 and VB for 1")
    expect(page.locator("#busy")).to_be_hidden()

    with context.expect_page() as opened:
        page.click("#view")
    report = opened.value
    names = report.locator("table.interactive tbody tr:visible td:first-child")
    report.get_by_role("button", name="Ø (mm)").click()
    expect(names).to_have_text(["small", "middle", "large"])
    report.get_by_role("searchbox").fill("FV gas")
    expect(names).to_have_text(["middle"])

    with page.expect_download() as download:
        page.get_by_text("report.pdf").click()
    download.value.save_as(tmp_path / "report.pdf")
    assert "Waaldijk" in PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
    assert all(url.startswith(address) for url in requested)
    assert [text for text in logged if "Content Security Policy" in text] == []


@pytest.mark.parametrize("scripts", [True, False])
def test_a_corridor_shows_its_progress_and_can_be_cancelled(address, context, monkeypatch, scripts):
    def endless(*_, progress, **__):
        while True:
            progress(1, 4)
            threading.Event().wait(0.05)

    page = context.browser.new_context(java_script_enabled=scripts).new_page()
    page.goto(f"{address}corridor?medium=gas&diameter_mm=110&pressure_bar=3")
    with monkeypatch.context() as patch:
        patch.setattr(decision, "corridor", endless)
        page.set_input_files("#dikes", {"name": "dikes.csv", "mimeType": "text/csv", "buffer": DIKES.encode()})
        page.get_by_role("button", name="Find the corridor").click()
        expect(page.locator("#job")).to_contain_text("25%")
        expect(page.get_by_role("progressbar", name="Finding the corridor")).to_be_in_viewport()
        page.get_by_role("button", name="Cancel").click()
        expect(page.locator("#messages")).to_have_text("Cancelled, so there is no verdict.")
    expect(page.locator("#job > *, #outcome > *")).to_have_count(0)
    if scripts:  # the file is then still chosen
        page.click("#screen")
        expect(page.locator("#outcome .card svg")).to_be_visible()
        expect(page.locator("#job > *, #messages > *")).to_have_count(0)
        assert "/results/" in page.url
