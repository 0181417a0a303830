"""The page in headless Chromium, with rules that clear every pipe within scope: under 500 mm is FV."""

import json
import re
import shutil
import threading

import pytest
from playwright.sync_api import expect, sync_playwright
from pypdf import PdfReader

from dijkfilter import decision
from dijkfilter.cli.screen.commands import EXAMPLE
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
    page.get_by_text("More: river side").click()
    page.set_input_files("#files", {"name": "pipes.csv", "mimeType": "text/csv", "buffer": PIPES.encode()})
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
    names = report.locator("table.interactive tbody tr:visible td:nth-child(2)")
    report.get_by_role("button", name="Pipe").click()
    expect(names).to_have_text(["large", "middle", "small"])
    report.get_by_role("button", name="Pipe").click()
    expect(names).to_have_text(["small", "middle", "large"])
    report.get_by_role("searchbox").fill("FV gas")
    expect(names).to_have_text(["middle"])

    with page.expect_download() as download:
        page.get_by_text("Download the report (PDF)").click()
    download.value.save_as(tmp_path / "report.pdf")
    assert "Waaldijk" in PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
    assert all(url.startswith(address) for url in requested)
    assert [text for text in logged if "Content Security Policy" in text] == []


def tab_to(page, selector):
    for _ in range(80):
        page.keyboard.press("Tab")
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
    pytest.fail(f"the Tab key does not reach {selector}")


def test_the_place_is_picked_on_the_sketch_and_the_memo_downloaded(address, context):
    page = context.new_page()
    page.goto(f"{address}?example=1")
    sketch, offset = page.get_by_role("slider"), page.locator("#offset_m")
    page.select_option("#position", "2")
    page.fill("#crest_width_m", "10,0")
    expect(sketch).to_have_attribute("aria-valuemax", "65")  # 40 m past the inner toe, at 10 + 5 * 3
    width = sketch.bounding_box()["width"]
    sketch.click(position={"x": width * (30 + 40) / (65 + 40), "y": 60})
    expect(offset).to_have_value("30")
    expect(page.locator("#position")).to_have_value("")

    offset.focus()
    tab_to(page, "#sketch")
    for key in ("PageUp", "ArrowRight", "Shift+ArrowLeft"):
        page.keyboard.press(key)
    expect(offset).to_have_value("35.4")
    expect(sketch).to_have_attribute("aria-valuetext", re.compile("10.4 m from the inner toe"))
    tab_to(page, "#project")
    page.keyboard.type("Waaldijk\n")
    expect(page.locator("#outcome")).to_be_focused()
    tab_to(page, "#memo")
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    text = "".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages)
    assert all(part in text for part in ("Waaldijk", "35.4", "FV"))


def test_the_questions_are_answered_by_keyboard_without_choosing_the_files_again(address, context):
    layer = json.loads((EXAMPLE / "dike_lines.geojson").read_text(encoding="utf-8"))
    for feature in layer["features"]:
        feature["properties"] = {"dike": feature["properties"]["dike"]}
    line = {"name": "line.geojson", "mimeType": "application/json", "buffer": json.dumps(layer).encode()}
    page = context.new_page()
    page.goto(f"{address}files")
    page.set_input_files("#files", EXAMPLE / "klic.xml")
    page.set_input_files("#files", line)
    tab_to(page, "#screen")
    page.keyboard.press("Enter")
    expect(page.locator("#questions")).to_be_focused()
    expect(page.get_by_label("line.geojson", exact=True)).to_have_value("dike_lines")
    tab_to(page, "[name=answer-to-river_side]")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("ArrowUp")
    tab_to(page, "#answer-crest_width_m")
    page.keyboard.type("4\n")
    expect(page.locator("#warnings")).to_contain_text("crest width 4 m")
    expect(page.get_by_label("South of the dike")).to_be_checked()
    assert page.locator("#warnings").bounding_box()["y"] < page.locator("#pdf").bounding_box()["y"]

    page.get_by_label("line.geojson", exact=True).select_option("unknown")
    expect(page.get_by_role("radio")).to_have_count(0)  # they were about that line
    page.get_by_role("button", name="Remove line.geojson").press("Enter")
    expect(page.locator("#questions > *")).to_have_count(0)
    expect(page.locator("#stale")).to_be_visible()
    page.click("#screen")
    expect(page.locator("#messages")).to_contain_text("the dike's line is needed too")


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
