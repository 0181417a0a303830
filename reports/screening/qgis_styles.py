"""QGIS styles (QML) for the line layers in a GeoPackage."""

from xml.etree.ElementTree import Element, SubElement, tostring

from ...datasets.core.text import Language
from ..common.verdicts import VERDICTS
from ..drawing.figures import ACCENT, ALERT

# Width and dash as well as colour, for a black-and-white print and for colour-blind readers.
_LINES = {"FV": (ACCENT, 0.6, "dash"), "VB": (ALERT, 1.2, "solid")}


def verdict_style(language: Language) -> str:
    """Lines by the field `verdict`, with VB drawn over FV."""
    renderer = Element("renderer-v2", type="categorizedSymbol", attr="verdict", symbollevels="1")
    categories, symbols = SubElement(renderer, "categories"), SubElement(renderer, "symbols")
    for number, (verdict, line) in enumerate(_LINES.items()):
        label = f"{verdict}: {VERDICTS[verdict].say(language)}"
        SubElement(categories, "category", value=verdict, symbol=str(number), label=label, render="true")
        symbols.append(_symbol(number, *line))
    return _qml(renderer)


def plain_style(colour: str, width_mm: float) -> str:
    """One solid line for every feature; the colour is like `#56616e`."""
    renderer = Element("renderer-v2", type="singleSymbol")
    SubElement(renderer, "symbols").append(_symbol(0, colour, width_mm, "solid"))
    return _qml(renderer)


def _symbol(number: int, colour: str, width_mm: float, dash: str) -> Element:
    symbol = Element("symbol", type="line", name=str(number), alpha="1", clip_to_extent="1")
    layer = SubElement(symbol, "layer", {"class": "SimpleLine", "enabled": "1", "locked": "0", "pass": str(number)})
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    settings = {
        "line_color": f"{red},{green},{blue},255",
        "line_style": dash,
        "line_width": f"{width_mm:g}",
        "line_width_unit": "MM",
        "capstyle": "round" if dash == "solid" else "flat",
        "joinstyle": "round",
    }
    options = SubElement(layer, "Option", type="Map")
    for name, value in settings.items():
        SubElement(options, "Option", name=name, value=value, type="QString")
        SubElement(layer, "prop", k=name, v=value)  # the form that older releases read
    return symbol


def _qml(renderer: Element) -> str:
    root = Element("qgis", version="3.28.0", styleCategories="Symbology")
    root.append(renderer)
    return tostring(root, encoding="unicode")
