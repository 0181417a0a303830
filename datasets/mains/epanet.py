"""An EPANET input file, read with wntr."""

import re
import tempfile
import traceback
import warnings
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..core.files import decode, read_bytes
from ..core.text import InputError, line_number, translated
from .network import VALVE_TYPES, Network


class _Line(NamedTuple):
    number: int  # 0 for a line that we add
    words: list[str]


Lines = dict[str, list[_Line]]  # by the first four letters of their section's name

# The sections that wntr gets to see, each with the number of words that a line needs. It refuses whole files over
# sections that play no part here.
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
_NODE_SECTIONS = ("JUNC", "RESE", "TANK")
_LINK_SECTIONS = ("PIPE", "PUMP", "VALV")

# Where things stand among the words of a line. The first word is the name.
_LINK_ENDS = slice(1, 3)
_PIPE_LENGTH = 3
_VALVE_TYPE = 4
_DEMAND = {"JUNC": 2, "DEMA": 1}
_DEMAND_PATTERN = {"JUNC": 3, "DEMA": 2}

_HUGE = 1e12  # no number in a real network comes near it
_UNITS = ("CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS")
_LITRES_A_DAY = 86_400_000  # in one m³/s
_LITRES_PER_M3 = 1000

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
    """The network in an EPANET input file (.inp), in metres and litres whatever the file's units and code page.

    Raises `InputError`, with the line where it is known, if the file is faulty or wntr is not installed.
    """
    path = Path(path)
    lines = _sections(path)
    _check(lines, path)
    options = {line.words[0].upper()[:4]: line for line in lines["OPTI"] if len(line.words) > 1}
    units = _flow_units(options["UNIT"], path) if "UNIT" in options else "GPM"
    _complete_patterns(lines, default=options["PATT"].words[1] if "PATT" in options else "1")
    model = _model(lines, "LPS" if units == "CMS" else units, path)  # wntr does not know CMS
    to_litres_a_day = _demand_scale(lines, units, path)
    pattern_means = {
        name: float(np.mean(pattern.multipliers)) for name, pattern in model.patterns() if len(pattern.multipliers)
    }

    def mean_demand(node: Any) -> float:
        parts = getattr(node, "demand_timeseries_list", ())
        return sum(part.base_value * pattern_means.get(part.pattern_name, 1.0) for part in parts)

    nodes, links = dict(model.nodes()), dict(model.links())
    node_at = {name: place for place, name in enumerate(nodes)}
    link_at = {name: place for place, name in enumerate(links)}
    valve_types = {words[0]: words[_VALVE_TYPE].upper() for _, words in lines["VALV"]}
    kinds = np.array([valve_types.get(name) or link.link_type.lower() for name, link in links.items()])
    check_valve = np.array([getattr(link, "check_valve", False) for link in links.values()])
    xy, bends = _geometry(lines, node_at, link_at)
    closed = _closed(lines, links, path)
    return Network(
        nodes=list(nodes),
        node_kinds=np.array([node.node_type.lower() for node in nodes.values()]),
        demand_l_day=to_litres_a_day * np.array([mean_demand(node) for node in nodes.values()], float),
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
    """The file's lines by section, without comments and blank lines."""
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
            lines[section].append(_Line(number, words))
    return lines


def _number(word: str, path: Path, line: int, least: float = 0) -> float:
    with suppress(ValueError):
        if least <= float(word) < _HUGE:
            return float(word)
    raise InputError(_NOT_A_NUMBER.format(name=word), path, line_number(line))


def _check(lines: Lines, path: Path) -> None:
    """Refuse the faults that wntr lets pass, or reports without their line."""
    if not lines["PIPE"]:
        raise InputError(_NO_PIPES, path)
    for key, (section, least_words) in _PASSED.items():
        for line, words in lines[key]:
            if len(words) < least_words:
                raise InputError(_SHORT.format(section=section), path, line_number(line))
    _check_unique(_lines_of(lines, _NODE_SECTIONS), path)
    _check_unique(_lines_of(lines, _LINK_SECTIONS), path)
    _check_references(lines, path)
    _check_numbers(lines, path)


def _lines_of(lines: Lines, keys: tuple[str, ...]) -> list[_Line]:
    return [line for key in keys for line in lines[key]]


def _check_unique(definitions: list[_Line], path: Path) -> None:
    names = set()
    for line, words in sorted(definitions):
        if words[0] in names:
            raise InputError(_TWICE.format(name=words[0]), path, line_number(line))
        names.add(words[0])


def _check_references(lines: Lines, path: Path) -> None:
    def require(name: str, known: Collection[str], line: int) -> None:
        if name not in known:
            raise InputError(_UNKNOWN.format(name=name), path, line_number(line))

    nodes = {words[0] for _, words in _lines_of(lines, _NODE_SECTIONS)}
    for line, words in _lines_of(lines, _LINK_SECTIONS):
        for node in words[_LINK_ENDS]:
            require(node, nodes, line)
    junctions = {words[0] for _, words in lines["JUNC"]}
    for line, words in lines["DEMA"]:
        require(words[0], junctions, line)
    for line, words in lines["VALV"]:
        if words[_VALVE_TYPE].upper() not in VALVE_TYPES:
            raise InputError(_UNKNOWN.format(name=words[_VALVE_TYPE]), path, line_number(line))


def _check_numbers(lines: Lines, path: Path) -> None:
    """Lengths, demands and the multipliers of patterns. Only a length cannot be negative."""
    for line, words in lines["PIPE"]:
        _number(words[_PIPE_LENGTH], path, line)
    for key, place in _DEMAND.items():
        for line, words in lines[key]:
            if len(words) > place:
                _number(words[place], path, line, least=-_HUGE)
    for line, words in lines["PATT"]:
        for multiplier in words[1:]:
            _number(multiplier, path, line, least=-_HUGE)


def _flow_units(option: _Line, path: Path) -> str:
    units = option.words[1].upper()
    if units not in _UNITS:
        raise InputError(_UNKNOWN.format(name=units), path, line_number(option.number))
    return units


def _demand_scale(lines: Lines, units: str, path: Path) -> float:
    """The factor from wntr's demands in m³/s to litres a day, with the file's demand multiplier."""
    scale = _LITRES_A_DAY
    if units == "CMS":  # wntr took these for litres a second
        scale *= _LITRES_PER_M3
    for line, words in lines["OPTI"]:
        if len(words) > 2 and words[0].upper() == "DEMAND" and words[1].upper().startswith("MULT"):
            scale *= _number(words[2], path, line)
    return scale


def _complete_patterns(lines: Lines, default: str) -> None:
    """Give each demand in `lines` a pattern that is defined, so that wntr chooses none of its own."""
    used = set()
    for key, place in _DEMAND_PATTERN.items():
        for _, words in lines[key]:
            if len(words) == place:
                words.append(default)
            if len(words) > place:
                used.add(words[place])
    # EPANET takes a default pattern that is not defined for a constant.
    defined = {words[0] for _, words in lines["PATT"]}
    lines["PATT"] += [_Line(0, [name, "1"]) for name in sorted(used - defined)]


def _without_hydraulics(key: str, words: list[str]) -> list[str]:
    """A line with stand-ins for its levels, diameter, roughness, curves and settings.

    They play no part here, and wntr is stricter about them than EPANET.
    """
    match key:
        case "JUNC":
            return [words[0], "0", *words[2:4]]
        case "RESE":
            return [words[0], "0"]
        case "TANK":
            return [words[0], "0 1 0 2 1 0"]
        case "PIPE":
            last = words[-1].upper()
            has_status = len(words) > _PIPE_LENGTH + 1 and last in ("CV", "CLOSED")
            return [*words[:4], "100 100 0", last if has_status else "OPEN"]
        case "PUMP":
            return [*words[:3], "POWER 1"]
        case "VALV":
            return [*words[:3], "100 TCV 0 0"]
        case _:
            return words


def _model(lines: Lines, units: str, path: Path) -> Any:
    """wntr's model of the sections in `_PASSED`."""
    try:
        from wntr.network.io import read_inpfile  # pyright: ignore[reportMissingImports]
    except ImportError as error:
        raise InputError(_NO_WNTR) from error
    passed = [(0, "[OPTIONS]"), (0, f"UNITS {units}")]  # each text with the number of its line in the user's file
    for key, (section, _) in _PASSED.items():
        passed.append((0, f"[{section}]"))
        passed += [(line, " ".join(_without_hydraulics(key, words))) for line, words in lines[key]]
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        copy = Path(folder, "network.inp")  # wntr reads only files, and only in UTF-8
        copy.write_text("\n".join(text for _, text in passed), encoding="utf-8")
        try:
            return read_inpfile(str(copy))
        except Exception as error:  # it raises whatever its parser runs into, mostly without the line
            cause = error.__cause__ or error
            # wntr's parser keeps the number of the line that it is reading in a variable `lnum`.
            reached = [frame.f_locals.get("lnum") for frame, _ in traceback.walk_tb(cause.__traceback__)]
            line = next((passed[number - 1][0] for number in reversed(reached) if number), 0)
            raise InputError(_UNREADABLE.format(why=cause), path, line_number(line) if line else None) from error


def _closed(lines: Lines, links: dict[str, Any], path: Path) -> set[str]:
    """The links that stay shut. A pump that is off stands by, and so does a link that a control opens."""
    closed = {name for name, link in links.items() if link.initial_status.name == "Closed"}
    for line, words in lines["STAT"]:
        if words[0] not in links:
            raise InputError(_UNKNOWN.format(name=words[0]), path, line_number(line))
        if words[-1].upper() == "CLOSED":
            closed.add(words[0])
        else:
            closed.discard(words[0])
    for _, words in lines["CONT"]:  # LINK name status ...
        if len(words) > 2 and words[2].upper() != "CLOSED":
            closed.discard(words[1])
    is_action = False
    for _, words in lines["RULE"]:  # THEN PIPE name STATUS IS status; an AND continues the clause before it
        keyword = words[0].upper()
        if keyword != "AND":
            is_action = keyword in ("THEN", "ELSE")
        if is_action and len(words) > 3 and words[-1].upper() != "CLOSED":
            closed.discard(words[2])
    return closed - {words[0] for _, words in lines["PUMP"]}


def _geometry(lines: Lines, node_at: dict[str, int], link_at: dict[str, int]) -> tuple[Any, dict[int, Any]]:
    """The nodes' coordinates and the links' bends. Only the map needs these, so a faulty line is passed over."""
    xy = np.full((len(node_at), 2), np.nan)
    bends = defaultdict(list)
    for _, words in lines["COOR"]:
        with suppress(ValueError, LookupError):
            xy[node_at[words[0]]] = float(words[1]), float(words[2])
    for _, words in lines["VERT"]:
        with suppress(ValueError, LookupError):
            bends[link_at[words[0]]].append((float(words[1]), float(words[2])))
    return xy, dict(bends)
