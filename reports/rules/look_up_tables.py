"""Crater sizes and leak rates, to answer the trees' questions on paper."""

import numpy as np

from ...analysis.mechanisms.craters import crater
from ...datasets.core.records import LABELS, MATERIALS, MEDIA, Medium
from ...datasets.core.settings import Settings
from ...datasets.core.text import Language, format_number, translated
from ...datasets.published.tables import leak_rates
from ..document.blocks import Block, Column, Heading, Paragraph, Table

_DIAMETERS_MM = (25, 32, 40, 50, 63, 75, 90, 110, 125, 160, 200, 250, 315, 400, 450, 499)
_PRESSURES_BAR = {"water": (1, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10), "gas": (0.03, 0.1, 0.2, 0.5, 1, 2, 3, 4, 8, 10)}
# The classes of Deltares 11205513-002 (2020), tables 2-1 and 2-2, each with a value that lies in it
_SIZE_CLASSES = {
    "water": {"< 90": 89, "90–124": 124, "125–200": 200, "201–400": 400, "> 400": 499},
    "gas": {"< 125": 124, "125–200": 200, "> 200": 499},
}
_RATE_UNIT = 1e-6

_CRATERS = translated("Crater sizes")
_REACH = translated("{medium}: the crater's reach in m, by diameter and pressure")
_ABOUT_CRATERS = translated(
    "For {depth_m} m of soil above the pipe. Between two values, take the larger. Under other soil, a water crater has "
    "the same reach. For gas, multiply it by the fourth root of (the depth in this table ÷ the crater's own depth)."
)
_DEPTH = translated("depth")
_RATES = translated("Leak rates")
_ABOUT_RATES = translated(
    "In millionths of a leak per metre a year, so 20 is 0.00002. From Deltares 11205513-002 (2020), tables 2-1 and "
    "2-2. Where those give none, or the material is not known, the highest of the row counts."
)


def look_up_tables(settings: Settings, language: Language) -> list[Block]:
    """A table of craters for each medium, and one of the leak rates that the screening takes."""
    blocks: list[Block] = [
        Heading(_CRATERS.say(language), new_page=True),
        Paragraph(_ABOUT_CRATERS.format(depth_m=settings.depth_m).say(language)),
    ]
    for medium in MEDIA:
        title = _REACH.format(medium=LABELS[medium]).say(language)
        blocks += [Heading(title[0].upper() + title[1:], level=2), _craters(medium, settings, language)]
    about = Paragraph(_ABOUT_RATES.say(language))
    return [*blocks, Heading(_RATES.say(language), new_page=True), about, _rates(settings, language)]


def _craters(medium: Medium, settings: Settings, language: Language) -> Table:
    pressures, rows = _PRESSURES_BAR[medium], []
    for diameter_mm in _DIAMETERS_MM:
        craters = [crater(medium, diameter_mm, bar, depth_m=settings.depth_m) for bar in pressures]
        sizes_m = [craters[0].depth_m, *(one.half_width_m for one in craters)]
        rows.append([f"{diameter_mm} mm", *(format_number(round(size_m, 2), language) for size_m in sizes_m)])
    titles = [_DEPTH.say(language), *(f"{format_number(bar, language)} bar" for bar in pressures)]
    return Table([Column(""), *(Column(title, numeric=True) for title in titles)], rows)


def _rates(settings: Settings, language: Language) -> Table:
    gas_tops_bar = sorted({0.1, settings.gas_overlap_bar, 1, 4, 10})
    rows = []
    for medium, top_bar in [("water", 10), *(("gas", bar) for bar in gas_tops_bar)]:
        for sizes, diameter_mm in _SIZE_CLASSES[medium].items():
            of_pipe = (np.full(len(MATERIALS), value) for value in (medium, diameter_mm, top_bar))
            media, diameters_mm, pressures_bar = of_pipe
            rates, _ = leak_rates(media, MATERIALS, diameters_mm, pressures_bar, settings)
            pipe = [LABELS[medium].say(language), f"≤ {format_number(top_bar, language)} bar", f"{sizes} mm"]
            rows.append([*pipe, *(f"{rate / _RATE_UNIT:.0f}" for rate in rates)])
    materials = (Column(LABELS[material].say(language), numeric=True) for material in MATERIALS)
    return Table([Column(""), Column(""), Column(""), *materials], rows)
