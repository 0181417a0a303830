"""QGIS styles (QML) for the layers in a GeoPackage."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, tostring

from ...datasets.core.text import Language
from ..common.verdicts import VERDICTS
from ..drawing.figures import ACCENT, ALERT, INK, MUTED

# Width and dash as well as colour, for a black-and-white print and for colour-blind readers.
_LINES = {"FV": (ACCENT, 0.6, "dash"), "VB": (ALERT, 1.2, "solid")}
_ALONG_LINE, _ABOVE_OR_BELOW = "2", "6"  # QGIS's codes for where a label stands
_LABEL_SCALE = "20000"
_SENTENCE_PX, _LEAST_PX, _CHARACTER_PX = 450, 120, 8


def verdict_style(language: Language, field: str = "verdict", *, aliases: Mapping[str, str] | None = None) -> str:
    """Named lines by the verdict in this field, with VB drawn over FV.

    `aliases` has each field of the layer, in order, with the name to show for it.
    """
    renderer = Element("renderer-v2", type="categorizedSymbol", attr=field, symbollevels="1")
    categories, symbols = SubElement(renderer, "categories"), SubElement(renderer, "symbols")
    for number, (verdict, line) in enumerate(_LINES.items()):
        label = f"{verdict}: {VERDICTS[verdict].say(language)}"
        SubElement(categories, "category", value=verdict, symbol=str(number), label=label, render="true")
        symbols.append(_symbol(number, *line))
    return _qml(renderer, _labels("id", INK), *_attribute_table(aliases or {}))


def _attribute_table(aliases: Mapping[str, str]) -> tuple[Element, Element]:
    names, table = Element("aliases"), Element("attributetableconfig")
    columns = SubElement(table, "columns")
    for index, (name, alias) in enumerate(aliases.items()):
        SubElement(names, "alias", field=name, name=alias, index=str(index))
        width = _SENTENCE_PX if name in ("why", "next_step") else max(_LEAST_PX, _CHARACTER_PX * len(alias))
        SubElement(columns, "column", type="field", name=name, width=str(width), hidden="0")
    return names, table


def _labels(field: str, colour: str) -> Element:
    """The field along each line, on a white edge, once the map is zoomed in far enough to tell the lines apart."""
    labeling = Element("labeling", type="simple")
    settings = SubElement(labeling, "settings")
    font = {"fontSize": "8", "fontWeight": "50", "textColor": _rgba(colour), "textOpacity": "1"}  # 50 is regular
    text = SubElement(settings, "text-style", font, fieldName=field)
    SubElement(text, "text-buffer", bufferDraw="1", bufferSize="0.8", bufferColor=_rgba("#ffffff"), bufferOpacity="1")
    room = {"dist": "1", "distUnits": "MM", "overrunDistance": "15", "overrunDistanceUnit": "MM"}  # for short lines
    SubElement(settings, "placement", room, placement=_ALONG_LINE, placementFlags=_ABOVE_OR_BELOW)
    SubElement(settings, "rendering", drawLabels="1", scaleVisibility="1", scaleMin="1", scaleMax=_LABEL_SCALE)
    return labeling


def plain_style(colour: str, width_mm: float, *, label: str = "") -> str:
    """One solid line for every feature; the colour is like `#56616e`. `label` is the field to write along it."""
    renderer = Element("renderer-v2", type="singleSymbol")
    SubElement(renderer, "symbols").append(_symbol(0, colour, width_mm, "solid"))
    return _qml(renderer, _labels(label, MUTED)) if label else _qml(renderer)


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
    root = Element(
        "qgis", version="3.28.0", styleCategories="Symbology|Labeling|Fields|AttributeTable", labelsEnabled="1"
    )
    root.extend(parts)
    return tostring(root, encoding="unicode")
