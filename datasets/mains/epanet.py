"""An EPANET input file, read with wntr."""

import re
import tempfile
import traceback
import warnings
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ..core.files import decode, read_bytes
from ..core.text import InputError, line_number, translated
from .network import VALVE_TYPES, Network

Lines = dict[str, list[tuple[int, list[str]]]]  # by the first four letters of a section: line numbers and words

# What wntr gets to see, with the words that a line needs. It refuses whole files over sections that play no part here.
_PASSED = {
    "JUNC": ("JUNCTIONS", 1),
    "RESE": ("RESERVOIRS", 1),
    "TANK": ("TANKS", 1),
    "PIPE": ("PIPES", 4),
    "PUMP": ("PUMPS", 3),
    "VALV": ("VALVES", 5),
    "DEMA": ("DEMANDS", 2),
    "PATT": ("PATTERNS", 1),
}
_UNITS = ("CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS")
_LITRES_A_DAY = 86_400_000  # in one m³/s

_NO_WNTR = translated(
    'reading an EPANET file needs the extra `network`; in a copy of the repository: pip install ".[network]"'
)
_NO_PIPES = translated("has no [PIPES]; is it an EPANET input file (.inp)?")
_UNREADABLE = translated("cannot be read as EPANET input ({why})")
_SHORT = translated("too few values for [{section}]")
_TWICE = translated("'{name}' is defined twice")
_UNKNOWN = translated("'{name}' is not known")
_NOT_A_NUMBER = translated("'{name}' is not a possible number")
_NO_UNITS = translated("The file names no units, so lengths are in feet and flows in GPM, as in EPANET.")


def read_network(path: Path | str) -> Network:
    """The network in metres and litres, whatever the file's units and code page."""
    path = Path(path)
    lines = _sections(path)
    _check(lines, path)
    options = {words[0].upper()[:4]: (line, words) for line, words in lines["OPTI"] if words[1:]}
    line, words = options.get("UNIT", (0, ["", "GPM"]))
    if (units := words[1].upper()) not in _UNITS:
        raise InputError(_UNKNOWN.format(name=units), path, line_number(line))
    usual = options["PATT"][1][1] if "PATT" in options else "1"
    for key, place in (("JUNC", 3), ("DEMA", 2)):  # name the default pattern, so that wntr chooses none of its own
        for _, words in lines[key]:
            words += [usual] * (len(words) == place)
    model = _model(lines, "LPS" if units == "CMS" else units, path)  # wntr does not know CMS
    scale = _LITRES_A_DAY * (1000 if units == "CMS" else 1)
    for line, words in lines["OPTI"]:
        if words[2:] and words[0].upper() == "DEMAND" and words[1].upper().startswith("MULT"):
            scale *= _number(words[2], path, line)
    means = {name: float(np.mean(one.multipliers)) for name, one in model.patterns() if len(one.multipliers)}

    def demand(node: Any) -> float:
        parts = getattr(node, "demand_timeseries_list", ())
        return sum(part.base_value * means.get(part.pattern_name, 1.0) for part in parts)

    nodes, links = dict(model.nodes()), dict(model.links())
    node_at, link_at = ({name: place for place, name in enumerate(names)} for names in (nodes, links))
    valve_types = {words[0]: words[4].upper() for _, words in lines["VALV"]}
    kinds = np.array([valve_types.get(name) or link.link_type.lower() for name, link in links.items()])
    check_valve = np.array([getattr(link, "check_valve", False) for link in links.values()])
    xy, bends = _geometry(lines, node_at, link_at)
    closed = _closed(lines, links, path)
    return Network(
        nodes=list(nodes),
        node_kinds=np.array([node.node_type.lower() for node in nodes.values()]),
        demand_l_day=scale * np.array([demand(node) for node in nodes.values()], float),
        xy=xy,
        links=list(links),
        link_kinds=kinds,
        ends=np.array([(node_at[link.start_node_name], node_at[link.end_node_name]) for link in links.values()]),
        length_m=np.array([getattr(link, "length", 0.0) for link in links.values()], float),
        closed=np.array([name in closed for name in links]),
        one_way=check_valve | np.isin(kinds, ("pump", "PRV", "PSV")),
        bends=bends,
        source=str(path),
        notes=() if "UNIT" in options else (_NO_UNITS,),
    )


def _sections(path: Path) -> Lines:
    content = read_bytes(path)
    try:
        text = decode(content, path)
    except InputError:
        if b"\0" in content:
            raise
        text = content.decode("latin-1")  # another code page: every name still stays distinct
    lines: Lines = defaultdict(list)
    section = ""
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if not (words := line.partition(";")[0].split()):
            continue
        if words[0].upper() == "[END]":
            break
        if words[0].startswith("["):
            section = words[0][1:5].upper()
        else:
            lines[section].append((number, words))
    return lines


def _number(word: str, path: Path, line: int, least: float = 0) -> float:
    with suppress(ValueError):
        if least <= float(word) < 1e12:
            return float(word)
    raise InputError(_NOT_A_NUMBER.format(name=word), path, line_number(line))


def _check(lines: Lines, path: Path) -> None:
    """The faults that wntr lets pass, or reports without their line."""
    if not lines["PIPE"]:
        raise InputError(_NO_PIPES, path)
    for key, (section, least) in _PASSED.items():
        for line, words in lines[key]:
            if len(words) < least:
                raise InputError(_SHORT.format(section=section), path, line_number(line))
    for keys in (("JUNC", "RESE", "TANK"), ("PIPE", "PUMP", "VALV")):
        first: dict[str, int] = {}
        for line, words in sorted(row for key in keys for row in lines[key]):
            if first.setdefault(words[0], line) != line:
                raise InputError(_TWICE.format(name=words[0]), path, line_number(line))
    nodes = {words[0] for key in ("JUNC", "RESE", "TANK") for _, words in lines[key]}
    references = [(key, slice(1, 3), nodes) for key in ("PIPE", "PUMP", "VALV")]
    references.append(("DEMA", slice(1), {words[0] for _, words in lines["JUNC"]}))
    for key, places, known in references:
        for line, name in ((line, name) for line, words in lines[key] for name in words[places] if name not in known):
            raise InputError(_UNKNOWN.format(name=name), path, line_number(line))
    for line, words in lines["VALV"]:
        if words[4].upper() not in VALVE_TYPES:
            raise InputError(_UNKNOWN.format(name=words[4]), path, line_number(line))
    numbers = (("PIPE", 3, 4, 0), ("JUNC", 2, 3, -1e12), ("DEMA", 1, 2, -1e12), ("PATT", 1, None, -1e12))
    for key, start, stop, least in numbers:
        for line, word in ((line, word) for line, words in lines[key] for word in words[start:stop]):
            _number(word, path, line, least)


def _without_hydraulics(key: str, words: list[str]) -> list[str]:
    """Levels, curves and settings play no part, and wntr is stricter about them than EPANET."""
    match key:
        case "JUNC":
            return [words[0], "0", *words[2:4]]
        case "RESE":
            return [words[0], "0"]
        case "TANK":
            return [words[0], "0 1 0 2 1 0"]
        case "PIPE":
            status = words[-1].upper() if words[-1].upper() in ("CV", "CLOSED") and words[4:] else "OPEN"
            return [*words[:4], "100 100 0", status]
        case "PUMP":
            return [*words[:3], "POWER 1"]
        case "VALV":
            return [*words[:3], "100 TCV 0 0"]
        case _:
            return words


def _model(lines: Lines, units: str, path: Path) -> Any:
    try:
        from wntr.network.io import read_inpfile  # pyright: ignore[reportMissingImports]
    except ImportError as error:
        raise InputError(_NO_WNTR) from error
    passed = [(0, "[OPTIONS]"), (0, f"UNITS {units}")]
    # EPANET takes a default pattern that is not defined for a constant.
    used = {words[at] for key, at in (("JUNC", 3), ("DEMA", 2)) for _, words in lines[key] if words[at:]}
    lines["PATT"] += [(0, [name, "1"]) for name in sorted(used - {words[0] for _, words in lines["PATT"]})]
    for key, (section, _) in _PASSED.items():
        passed += [(0, f"[{section}]"), *((at, " ".join(_without_hydraulics(key, words))) for at, words in lines[key])]
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        copy = Path(folder, "network.inp")  # wntr reads only files, and only in UTF-8
        copy.write_text("\n".join(text for _, text in passed), encoding="utf-8")
        try:
            return read_inpfile(str(copy))
        except Exception as error:  # it raises whatever its parser runs into, mostly without the line
            cause = error.__cause__ or error
            reached = [frame.f_locals.get("lnum") for frame, _ in traceback.walk_tb(cause.__traceback__)]
            line = next((passed[number - 1][0] for number in reversed(reached) if number), 0)
            raise InputError(_UNREADABLE.format(why=cause), path, line and line_number(line)) from error


def _closed(lines: Lines, links: dict[str, Any], path: Path) -> set[str]:
    """The links that stay shut. A pump that is off stands by, and so does a link that a control opens."""
    closed = {name for name, link in links.items() if link.initial_status.name == "Closed"}
    for line, words in lines["STAT"]:
        if words[0] not in links:
            raise InputError(_UNKNOWN.format(name=words[0]), path, line_number(line))
        (closed.add if words[-1].upper() == "CLOSED" else closed.discard)(words[0])
    closed -= {words[1] for _, words in lines["CONT"] if words[2:] and words[2].upper() != "CLOSED"}
    acting = False
    for _, words in lines["RULE"]:
        acting = words[0].upper() in ("THEN", "ELSE") or (acting and words[0].upper() == "AND")
        if acting and words[3:] and words[-1].upper() != "CLOSED":
            closed.discard(words[2])
    return closed - {words[0] for _, words in lines["PUMP"]}


def _geometry(lines: Lines, node_at: dict[str, int], link_at: dict[str, int]) -> tuple[Any, dict[int, Any]]:
    """Only the map needs these, so a faulty line is passed over."""
    xy, bends = np.full((len(node_at), 2), np.nan), defaultdict(list)
    for _, words in lines["COOR"]:
        with suppress(ValueError, LookupError):
            xy[node_at[words[0]]] = float(words[1]), float(words[2])
    for _, words in lines["VERT"]:
        with suppress(ValueError, LookupError):
            bends[link_at[words[0]]].append((float(words[1]), float(words[2])))
    return xy, dict(bends)
