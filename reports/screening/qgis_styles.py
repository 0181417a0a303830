"""QGIS styles (QML) for the layers in a GeoPackage."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, tostring

from ...datasets.core.text import Language
from ..common.verdicts import VERDICTS
from ..drawing.figures import ACCENT, ALERT

# Width and dash as well as colour, for a black-and-white print and for colour-blind readers.
_LINES = {"FV": (ACCENT, 0.6, "dash"), "VB": (ALERT, 1.2, "solid")}


def verdict_style(language: Language, field: str = "verdict", *, aliases: Mapping[str, str] | None = None) -> str:
    """Lines by the verdict in this field, with VB drawn over FV. `aliases` gives the name to show for a field."""
    renderer = Element("renderer-v2", type="categorizedSymbol", attr=field, symbollevels="1")
    categories, symbols = SubElement(renderer, "categories"), SubElement(renderer, "symbols")
    for number, (verdict, line) in enumerate(_LINES.items()):
        label = f"{verdict}: {VERDICTS[verdict].say(language)}"
        SubElement(categories, "category", value=verdict, symbol=str(number), label=label, render="true")
        symbols.append(_symbol(number, *line))
    names = Element("aliases")
    for index, (name, alias) in enumerate((aliases or {}).items()):
        SubElement(names, "alias", field=name, name=alias, index=str(index))
    return _qml(renderer, names)


def plain_style(colour: str, width_mm: float) -> str:
    """One solid line for every feature; the colour is like `#56616e`."""
    renderer = Element("renderer-v2", type="singleSymbol")
    SubElement(renderer, "symbols").append(_symbol(0, colour, width_mm, "solid"))
    return _qml(renderer)


def area_style(colour: str) -> str:
    """One outlined fill for every feature, through which the map under it shows."""
    renderer = Element("renderer-v2", type="singleSymbol")
    settings = {
        "color": _rgba(colour, opacity=70),
        "style": "solid",
        "outline_color": _rgba(colour),
        "outline_style": "solid",
        "outline_width": "0.2",
        "outline_width_unit": "MM",
    }
    SubElement(renderer, "symbols").append(_of_one_layer(0, "fill", "SimpleFill", settings))
    return _qml(renderer)


def _rgba(colour: str, opacity: int = 255) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"{red},{green},{blue},{opacity}"


def _symbol(number: int, colour: str, width_mm: float, dash: str) -> Element:
    settings = {
        "line_color": _rgba(colour),
        "line_style": dash,
        "line_width": f"{width_mm:g}",
        "line_width_unit": "MM",
        "capstyle": "round" if dash == "solid" else "flat",
        "joinstyle": "round",
    }
    return _of_one_layer(number, "line", "SimpleLine", settings)


def _of_one_layer(number: int, kind: str, layer_class: str, settings: dict[str, str]) -> Element:
    symbol = Element("symbol", type=kind, name=str(number), alpha="1", clip_to_extent="1")
    layer = SubElement(symbol, "layer", {"class": layer_class, "enabled": "1", "locked": "0", "pass": str(number)})
    options = SubElement(layer, "Option", type="Map")
    for name, value in settings.items():
        SubElement(options, "Option", name=name, value=value, type="QString")
        SubElement(layer, "prop", k=name, v=value)  # the form that older releases read
    return symbol


def _qml(*parts: Element) -> str:
    root = Element("qgis", version="3.28.0", styleCategories="Symbology|Fields")
    root.extend(parts)
    return tostring(root, encoding="unicode")
