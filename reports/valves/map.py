"""Maps of a network's sections."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from ...datasets.core.records import Floats
from ...datasets.core.text import Language, translated
from ...datasets.mains.network import Network
from ...decision.sections.findings import NetworkAnalysis
from ..document.blocks import Block, Paragraph
from ..drawing.charts import chart
from ..drawing.figures import ACCENT, ALERT, INK

_MOST_VALVES_DRAWN, _NUMBERED = 400, 10
_PALETTE = colormaps["tab10"]
# By the share of the OLM that costlier sections hold: the upper edge, the colour, the line's width and the label.
_CLASSES = (
    (0.25, ALERT, 1.8, translated("first quarter of the OLM")),
    (0.5, "#e08a1e", 1.2, translated("second quarter")),
    (0.75, ACCENT, 0.7, translated("third quarter")),
    (np.inf, "#aab3bd", 0.4, translated("the rest")),
)
_SECTIONS = translated("The sections; neighbours differ in colour.")
_MINUTES = translated("Where bursts cost the most minutes. The costliest sections carry their number.")
_NO_MAP = translated("The file has no coordinates, so there is no map.")


def section_maps(found: NetworkAnalysis, language: Language) -> list[Block]:
    network = found.network
    drawn = np.isfinite(network.xy[network.ends]).all(axis=(1, 2))
    if not drawn.any() or not (extent := np.ptp(network.xy[network.ends[drawn].ravel()], axis=0)).any():
        return [Paragraph(_NO_MAP.say(language))]
    size_in = (7, float(np.clip(7 * extent[1] / max(extent[0], 1e-9), 2.5, 4.3)))
    section = found.section_of[len(network.nodes) :]
    with chart(language, "", "", size_in=size_in) as plot:
        colours = np.array(_colours(found))[section]
        for colour in np.unique(colours).tolist():
            _draw(plot.axes, network, drawn & (colours == colour), color=_PALETTE(colour), linewidth=0.8)
        if len(joints := found.valve_layer.joints) <= _MOST_VALVES_DRAWN:
            label = plot.say(translated("valve"))
            plot.axes.plot(*_spots(network, joints.tolist()).T, "o", color=INK, markersize=1.6, label=label)
        partition = plot.figure(_SECTIONS)

    minutes = found.sections["olm_minutes"].to_numpy()
    order = np.argsort(-minutes, kind="stable")
    before = np.empty(len(order))
    before[order] = (np.cumsum(minutes[order]) - minutes[order]) / minutes.sum() if minutes.any() else 1
    classes = np.searchsorted([edge for edge, *_ in _CLASSES], before, side="right")[section]
    with chart(language, "", "", size_in=size_in) as plot:
        for number, (_, colour, width, label) in enumerate(_CLASSES):
            style = {"color": colour, "linewidth": width, "label": plot.say(label), "zorder": 2 - number / 10}
            _draw(plot.axes, network, drawn & (classes == number), **style)
        for one in order[:_NUMBERED]:
            if minutes[one] and len(links := np.flatnonzero(drawn & (section == one))):
                x, y = network.xy[network.ends[links[network.length_m[links].argmax()]]].mean(axis=0)
                box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.6}
                plot.axes.annotate(str(one + 1), (x, y), (4, 4), textcoords="offset points", color=INK, bbox=box)
        if len(found.new_valves):
            links = map(network.links.index, found.new_valves["link"])
            pairs = zip(links, found.new_valves["node"], strict=True)
            joints = [2 * link + (network.nodes[network.ends[link, 0]] != node) for link, node in pairs]
            label = plot.say(translated("new valve"))
            plot.axes.plot(
                *_spots(network, joints).T, "D", color=INK, markerfacecolor="white", markersize=4, label=label
            )
        return [partition, plot.figure(_MINUTES)]


def _line(network: Network, link: int) -> Floats:
    return np.array(
        [network.xy[network.ends[link, 0]], *network.bends.get(link, ()), network.xy[network.ends[link, 1]]]
    )


def _draw(axes: Axes, network: Network, chosen: Floats, **style: object) -> None:
    """As one line with gaps, which keeps the drawing small."""
    gap = np.full((1, 2), np.nan)
    if parts := [part for link in np.flatnonzero(chosen).tolist() for part in (_line(network, link), gap)]:
        axes.plot(*np.concatenate(parts).T, solid_capstyle="round", **style)  # type: ignore
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def _spots(network: Network, joints: list[int]) -> Floats:
    """A little way along the link, so that the valves around one node stand apart."""
    lines = (_line(network, joint // 2)[:: -1 if joint % 2 else 1] for joint in joints)
    return np.array([0.85 * line[0] + 0.15 * line[1] for line in lines])


def _colours(found: NetworkAnalysis) -> list[int]:
    neighbours: list[list[int]] = [[] for _ in range(len(found.sections))]
    for one, other in np.sort(found.valves[["link_section", "node_section"]].to_numpy() - 1).tolist():
        if one != other:
            neighbours[other].append(one)
    colours: list[int] = []
    for section, earlier in enumerate(neighbours):
        taken = {colours[one] for one in earlier}
        choices = [(section + step) % _PALETTE.N for step in range(_PALETTE.N)]
        colours.append(next((colour for colour in choices if colour not in taken), choices[0]))
    return colours
