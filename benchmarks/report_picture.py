"""Remake docs/report.png from the example's report. Needs pypdf, and pdftoppm from Poppler.

python benchmarks/report_picture.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps
from pypdf import PdfReader

PICTURE = Path(__file__).parents[1] / "docs" / "report.png"
SHOWN = ("What to do next", "Where the VB metres lie", "Sheet 1,")  # words on each of the pages to show
DOTS_PER_INCH = 80
GAP = 12  # pixels
COLOURS = 128  # keeps the file small


def page_picture(pdf: Path, words: str) -> Image.Image:
    """The first page that has these words, in a thin frame."""
    pages = enumerate(PdfReader(pdf).pages, 1)
    number = str(next(number for number, page in pages if words in page.extract_text()))
    stem = pdf.with_name(f"page-{number}")
    options = ["-png", "-singlefile", "-r", str(DOTS_PER_INCH), "-f", number, "-l", number]
    subprocess.run(["pdftoppm", *options, pdf, stem], check=True)
    with Image.open(stem.with_suffix(".png")) as page:
        return ImageOps.expand(page, border=1, fill="#c9d0d8")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [sys.executable, "-m", "dijkfilter.cli", "demo", "--out", folder], check=True, capture_output=True
        )
        pages = [page_picture(Path(folder, "report.pdf"), words) for words in SHOWN]
    width, height = pages[0].size
    picture = Image.new("RGB", (len(pages) * (width + GAP) - GAP, height), "white")
    for place, page in enumerate(pages):
        picture.paste(page, (place * (width + GAP), 0))
    picture.quantize(COLOURS, Image.Quantize.FASTOCTREE).save(PICTURE, optimize=True)
    print(f"Written to {PICTURE}")


if __name__ == "__main__":
    main()
