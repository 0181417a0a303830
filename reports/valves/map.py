"""Maps of a network's valve sections."""

from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from ...datasets.core.records import Floats, Mask
from ...datasets.core.text import Language, Text, translated
from ...datasets.mains.network import Indices, Network
from ...decision.sections.findings import NetworkAnalysis
from ..document.blocks import Block, Figure, Paragraph
from ..drawing.charts import chart
from ..drawing.figures import ACCENT, ALERT, INK

_MOST_VALVES_DRAWN = 400
_MOST_NUMBERED = 10
_WIDTH_IN = 7
_HEIGHTS_IN = (2.5, 4.3)  # the least and the most
_PALETTE = colormaps["tab10"]


class _CostClass(NamedTuple):
    """Valve sections for which the costlier ones hold less than `below_share` of the OLM."""

    below_share: float
    colour: str
    line_width: float
    label: Text


_CLASSES = (
    _CostClass(0.25, ALERT, 1.8, translated("first quarter of the OLM")),
    _CostClass(0.5, "#e08a1e", 1.2, translated("second quarter")),
    _CostClass(0.75, ACCENT, 0.7, translated("third quarter")),
    _CostClass(np.inf, "#aab3bd", 0.4, translated("the rest")),
)
_SECTIONS = translated("The sections; neighbours differ in colour.")
_MINUTES = translated("Where bursts cost the most minutes. The costliest sections carry their number.")
_NO_MAP = translated("The file has no coordinates, so there is no map.")


def section_maps(found: NetworkAnalysis, language: Language) -> list[Block]:
    """A map of the valve sections and one of the minutes that they cost; a sentence if there are no coordinates."""
    network = found.network
    drawn = np.asarray(np.isfinite(network.xy[network.ends]).all(axis=(1, 2)))  # the links with both ends placed
    if not drawn.any():
        return [Paragraph(_NO_MAP.say(language))]
    width, height = np.ptp(network.xy[network.ends[drawn].ravel()], axis=0)
    if width == 0 and height == 0:
        return [Paragraph(_NO_MAP.say(language))]
    size_in = (_WIDTH_IN, float(np.clip(_WIDTH_IN * height / max(width, 1e-9), *_HEIGHTS_IN)))
    return [_partition_map(found, drawn, size_in, language), _minutes_map(found, drawn, size_in, language)]


def _partition_map(found: NetworkAnalysis, drawn: Mask, size_in: tuple[float, float], language: Language) -> Figure:
    network = found.network
    colours = np.array(_colours(found))[_valve_section_of_links(found)]
    with chart(language, "", "", size_in=size_in) as plot:
        for colour in np.unique(colours).tolist():
            _draw(plot.axes, network, drawn & (colours == colour), color=_PALETTE(colour), linewidth=0.8)
        if len(joints := found.valve_layer.joints) <= _MOST_VALVES_DRAWN:
            label = plot.say(translated("valve"))
            plot.axes.plot(*_spots(network, joints.tolist()).T, "o", color=INK, markersize=1.6, label=label)
        return plot.figure(_SECTIONS)


def _minutes_map(found: NetworkAnalysis, drawn: Mask, size_in: tuple[float, float], language: Language) -> Figure:
    network = found.network
    of_link = _valve_section_of_links(found)
    minutes = found.sections["olm_minutes"].to_numpy()
    costliest_first = np.argsort(-minutes, kind="stable")
    classes = _cost_classes(minutes, costliest_first)[of_link]
    with chart(language, "", "", size_in=size_in) as plot:
        for number, (_, colour, width, label) in enumerate(_CLASSES):
            style = {"color": colour, "linewidth": width, "label": plot.say(label), "zorder": 2 - number / 10}
            _draw(plot.axes, network, drawn & (classes == number), **style)
        for valve_section in costliest_first[:_MOST_NUMBERED]:
            links = np.flatnonzero(drawn & (of_link == valve_section))
            if minutes[valve_section] and len(links):
                _write_on_longest(plot.axes, network, links, str(valve_section + 1))
        if len(found.new_valves):
            spots = _spots(network, _new_joints(found))
            label = plot.say(translated("new valve"))
            plot.axes.plot(*spots.T, "D", color=INK, markerfacecolor="white", markersize=4, label=label)
        return plot.figure(_MINUTES)


def _valve_section_of_links(found: NetworkAnalysis) -> Indices:
    return found.section_of[len(found.network.nodes) :]  # the nodes are counted first


def _cost_classes(minutes: Floats, costliest_first: Indices) -> Indices:
    """The place in `_CLASSES` of each valve section."""
    share_of_costlier = np.ones(len(minutes))
    if minutes.any():
        ranked = minutes[costliest_first]
        share_of_costlier[costliest_first] = (np.cumsum(ranked) - ranked) / minutes.sum()
    return np.searchsorted([cost_class.below_share for cost_class in _CLASSES], share_of_costlier, side="right")


def _write_on_longest(axes: Axes, network: Network, links: Indices, words: str) -> None:
    longest = links[network.length_m[links].argmax()]
    x, y = network.xy[network.ends[longest]].mean(axis=0)
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.6}
    axes.annotate(words, (x, y), (4, 4), textcoords="offset points", color=INK, bbox=box)


def _new_joints(found: NetworkAnalysis) -> list[int]:
    """The joint of each proposed valve, numbered as in `Network.joints`."""
    network = found.network
    joints = []
    for link_name, node_name in zip(found.new_valves["link"], found.new_valves["node"], strict=True):
        link = network.links.index(link_name)
        end = 0 if network.nodes[network.ends[link, 0]] == node_name else 1
        joints.append(2 * link + end)
    return joints


def _line(network: Network, link: int) -> Floats:
    first, last = network.ends[link]
    return np.array([network.xy[first], *network.bends.get(link, ()), network.xy[last]])


def _draw(axes: Axes, network: Network, chosen: Mask, **style: object) -> None:
    """Draw the chosen links as one line with gaps, which keeps the drawing small."""
    gap = np.full((1, 2), np.nan)
    if parts := [part for link in np.flatnonzero(chosen).tolist() for part in (_line(network, link), gap)]:
        axes.plot(*np.concatenate(parts).T, solid_capstyle="round", **style)  # type: ignore
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def _spots(network: Network, joints: list[int]) -> Floats:
    """Where to draw a valve at each joint: a little way along the link, so that those around one node stand apart."""
    spots = []
    for joint in joints:
        link, end = divmod(joint, 2)
        line = _line(network, link)
        node, next_point = (line[-1], line[-2]) if end else (line[0], line[1])
        spots.append(0.85 * node + 0.15 * next_point)
    return np.array(spots)


def _colours(found: NetworkAnalysis) -> list[int]:
    """A place in the palette for each valve section, which differs from its neighbours' while colours last."""
    earlier_neighbours: list[list[int]] = [[] for _ in range(len(found.sections))]
    sides = found.valves[["link_section", "node_section"]].to_numpy() - 1  # the table counts from 1
    for earlier, later in np.sort(sides).tolist():
        if earlier != later:
            earlier_neighbours[later].append(earlier)
    colours: list[int] = []
    for valve_section, neighbours in enumerate(earlier_neighbours):
        taken = {colours[neighbour] for neighbour in neighbours}
        choices = [(valve_section + step) % _PALETTE.N for step in range(_PALETTE.N)]
        colours.append(next((colour for colour in choices if colour not in taken), choices[0]))
    return colours
