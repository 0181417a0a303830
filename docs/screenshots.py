"""Make the pictures of guides/handleiding.md, by following its steps in Chromium: `python docs/screenshots.py`."""

import json
import shutil
import tempfile
import threading
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from dijkfilter.cli.screen.commands import EXAMPLE
from dijkfilter.cli.web import address_of, open_server

IMAGES = Path(__file__).parent / "guides" / "images"
WIDTH = 900
FLAGS = ["--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update"]
LONGEST_WAIT_MS = 600_000  # the possible subsoils may have to compile the slope engine


def bare_dike_line(folder: Path) -> Path:
    """The example's dike line without its river side and reference line, so that the page asks for them."""
    layer = json.loads((EXAMPLE / "dike_lines.geojson").read_text(encoding="utf-8"))
    for feature in layer["features"]:
        feature["properties"] = {"dike": feature["properties"]["dike"]}
    path = folder / "dike_lines.geojson"
    path.write_text(json.dumps(layer), encoding="utf-8")
    return path


def shoot(page: Page, name: str, first: str, last: str) -> None:
    """The page from the top of the element `first` to the foot of `last`."""
    top = page.locator(first).first.evaluate("one => one.getBoundingClientRect().top + scrollY") - 8
    foot = page.locator(last).first.evaluate("one => one.getBoundingClientRect().bottom + scrollY") + 8
    clip = {"x": 0, "y": top, "width": WIDTH, "height": foot - top}
    page.screenshot(path=IMAGES / f"{name}.png", full_page=True, clip=clip)  # pyright: ignore[reportArgumentType]


def from_files_to_report(page: Page, address: str, folder: Path) -> None:
    page.goto(f"{address}files")
    page.set_input_files("#files", [EXAMPLE / "klic.xml", bare_dike_line(folder), EXAMPLE / "dikes.csv"])
    page.check("#analyse")
    shoot(page, "bestanden", "nav", "#analyse-hint")
    page.click("#screen")
    page.check("[name=answer-to-river_side][value=left]")
    page.check("[name=answer-to-reference_line][value=outer_crest]")
    shoot(page, "vragen", "#questions", "#screen")
    page.click("#screen")
    page.wait_for_selector("#pdf")
    shoot(page, "rapport", "#outcome", "#outcome .key-figures")


def from_one_pipe_to_memo(page: Page, address: str) -> None:
    page.goto(f"{address}?example=1")
    page.fill("#offset_m", "35")
    page.wait_for_selector("#sketch[aria-valuenow='35']")
    shoot(page, "schets", "#sketch", "#sketch-hint")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    server = open_server(0, language="nl")
    threading.Thread(target=server.serve_forever, daemon=True).start()
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=chromium, args=[*FLAGS, "--lang=nl"]) as browser,
        tempfile.TemporaryDirectory() as folder,
    ):
        page = browser.new_page(viewport={"width": WIDTH, "height": 700}, locale="nl-NL")
        page.set_default_timeout(LONGEST_WAIT_MS)
        from_one_pipe_to_memo(page, address_of(server))
        from_files_to_report(page, address_of(server), Path(folder))
    server.shutdown()


if __name__ == "__main__":
    main()
