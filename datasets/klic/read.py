"""The pipes in a KLIC delivery: its zip or its XML, IMKL 1.2 or 2.0."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd
import shapely

from ..core.limits import Member, file_chunks, zip_members
from ..core.text import InputError, Text, translated
from ..values import cues
from . import values
from .depths import depths_m
from .lines import line_of
from .marks import is_profile_drawing, marks_by_pipe
from .xml import DEPTH_TYPES, Delivery, Feature, parse_delivery

_NUMBERS = ("diameter_mm", "pressure_bar", "year_laid", "depth_m", "length_m")
COLUMNS = ("id", "medium", "material", *_NUMBERS, "theme", "status", "label", "geometry", "remark")
_WHERE_GIVEN = ("least_depth_m", "laying_method", "description", "klic_fault", "broken_line")

_SCREENED = {
    ("Waterleiding", "water"): "water",
    ("OlieGasChemicalienPijpleiding", "gaslagedruk"): "gas",
    ("OlieGasChemicalienPijpleiding", "gashogedruk"): "gas",
}
_BY_THEME = {"buisleidinggevaarlijkeinhoud": "hazardous", "petrochemie": "hazardous", "warmte": "heat"}
_BY_TYPE = {"Rioolleiding": "sewer", "ThermischePijpleiding": "heat"}
_SAME_DATE_PIPES = 20  # a network of this many pipes, all of one date, shows when it was entered

_NO_DELIVERY = translated("holds no KLIC delivery (GI_gebiedsinformatielevering_….xml)")
_NO_THEME = translated("its network is not in the delivery, so its theme is unknown")
_INCOMPLETE = translated("{name} is marked as incomplete: pipes of some network operators may be missing.")
_SEVERAL = translated(
    "The zip holds {count} deliveries. A pipe that is the same in several is listed once; one that is cut off "
    "differently is listed for each."
)
_WITHOUT_LINE = translated("Pipes without a line in the delivery: {count}.")
_WITHOUT_THEME = translated("Pipes without a theme, listed as other pipes: {count}.")
_STRAY_DEPTHS = translated("Depth points that lie on no pipe of their network, and are not used: {count}.")


@dataclass
class _Reading:
    """One pipe, with what has been found of it so far. A fault is something that is given but cannot be read."""

    pipe: Feature
    line: shapely.LineString | shapely.MultiLineString | None = None
    marks: list[Feature] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)
    line_faults: list[Text] = field(default_factory=list)

    def free_text(self, *, with_label: bool = True) -> str:
        """All that is said of the pipe in words, by itself and by its marks."""
        texts = [self.pipe.free_text() if with_label else self.pipe.free_text(("omschrijving", "toelichting"))]
        texts += [mark.free_text() for mark in self.marks if mark.type not in DEPTH_TYPES]
        if self.pipe["verticalPosition"].text in ("onGroundSurface", "suspendedOrElevated"):
            texts.append("bovengronds")
        return "; ".join(dict.fromkeys(filter(None, texts)))


def is_klic(path: Path) -> bool:
    """Whether this is a file for `read_klic`. A zip that is damaged or past the limits raises `InputError`."""
    if path.suffix.lower() != ".zip":
        return path.suffix.lower() in (".xml", ".gml")
    with zip_members(path) as members:
        return bool(_deliveries(members))


def read_klic(path: Path) -> pd.DataFrame:
    """A row for each pipe in a delivery's zip or XML file, as delivered; casings and cables are left out.

    The table has the `COLUMNS`, and `attrs` holds `source` and `warnings`. Raises `InputError` if the file holds no
    delivery, is damaged, or is past the limits.
    """
    if path.suffix.lower() == ".zip":
        with zip_members(path) as members:
            found = [(one.name.name, parse_delivery(one.chunks(), path, one.name)) for one in _deliveries(members)]
        if not found:
            raise InputError(_NO_DELIVERY, path)
    else:
        found = [(path.name, parse_delivery(file_chunks(path), path))]

    rows: list[dict[str, object]] = []
    earlier: set[tuple[object, ...]] = set()
    warnings = [_SEVERAL.format(count=len(found))] if len(found) > 1 else []
    for _, delivery in found:
        new = _rows(delivery, warnings)
        if len(found) > 1:
            keys = [_comparable(row) for row in new]
            new = [row for row, key in zip(new, keys, strict=True) if key not in earlier]
            earlier.update(keys)
        rows += new
    table = _table(rows)

    for name, delivery in found:
        if delivery.header.get("indicatieLeveringCompleet") in ("false", "0"):
            warnings.append(_INCOMPLETE.format(name=name))
    for column, wording in (("geometry", _WITHOUT_LINE), ("theme", _WITHOUT_THEME)):
        if count := sum(row[column] is None for row in rows):
            warnings.append(wording.format(count=count))
    table.attrs = {"source": str(path), "warnings": tuple(warnings)}
    return table


def _comparable(row: dict[str, object]) -> tuple[object, ...]:
    """The row's values with None for NaN, which does not equal itself."""
    return tuple(None if isinstance(value, float) and math.isnan(value) else value for value in row.values())


def _deliveries(members: list[Member]) -> list[Member]:
    """Each delivery once, in the newest IMKL version that the zip has of it."""
    versions: dict[object, dict[int, list[Member]]] = defaultdict(lambda: defaultdict(list))
    for member in members:
        if member.name.suffix.lower() not in (".xml", ".gml"):
            continue
        stem = member.name.stem.lower()
        head = next(member.chunks(), b"").replace(b"\0", b"")  # so that UTF-16 reads as ASCII
        if stem.startswith("gi_gebiedsinformatielevering") or (b"FeatureCollection" in head and b"imkl" in head):
            number = re.search(rb"klicMeldnummer>\s*(\w+)", head)
            sequence = re.search(rb"leveringsvolgnummer>\s*(\w+)", head)
            key = (number[1], sequence[1]) if number and sequence else re.sub(r"_v\d$", "", stem)
            imkl_version = 2 if stem.endswith("_v2") or b"/imkl/wibon" in head else 1
            versions[key][imkl_version].append(member)
    return [member for files in versions.values() for member in files[max(files)]]


def _rows(delivery: Delivery, warnings: list[Text]) -> list[dict[str, object]]:
    undated = _undated_networks(delivery)
    readings = [_Reading(pipe) for pipe in delivery.pipes]
    for one in readings:
        one.line = line_of(one.pipe, delivery, one.remarks, one.line_faults)
    marks, stray = marks_by_pipe(delivery, [one.line for one in readings])
    if stray:
        warnings.append(_STRAY_DEPTHS.format(count=stray))
    for place, one in enumerate(readings):
        one.marks = marks.get(place, [])
    drilled = cues.speaks_of(cues.DRILLED, [one.free_text() for one in readings])
    return [
        _row(one, delivery, is_dated=one.pipe["inNetwork"].text not in undated, says_drilled=says_drilled)
        for one, says_drilled in zip(readings, drilled, strict=True)
    ]


def _undated_networks(delivery: Delivery) -> set[str]:
    """The networks whose one date tells when they were entered, and not when their pipes were laid."""
    dates: dict[str, Counter[str]] = defaultdict(Counter)
    for pipe in delivery.pipes:
        dates[pipe["inNetwork"].text][pipe["validFrom"].text] += 1
    return {network for network, count in dates.items() if len(count) == 1 and count.total() >= _SAME_DATE_PIPES}


def _row(reading: _Reading, delivery: Delivery, *, is_dated: bool, says_drilled: bool) -> dict[str, object]:
    pipe, line = reading.pipe, reading.line
    remarks = [*reading.remarks, *reading.line_faults]
    faults: list[Text] = []
    network = next((network for network in delivery.networks_of(pipe) if network["thema"].text), None)
    theme = network["thema"].text if network else ""
    if not theme:
        remarks.append(_NO_THEME)
    if medium := _SCREENED.get((pipe.type, theme.lower())):
        medium = values.other_product(pipe, network) or medium
    diameter_mm = values.diameter_mm(pipe, remarks)
    pressure_bar = values.pressure_bar(pipe, faults)
    material = values.material(pipe, remarks)
    method = None
    if says_drilled:
        method = reading.free_text()
    elif any(map(is_profile_drawing, reading.marks)):
        method = "profielschets"
    least_m, depth_m = depths_m(
        pipe, reading.marks, delivery, diameter_mm=diameter_mm, is_drilled=bool(method), remarks=remarks, faults=faults
    )
    delivered = delivery.header.get("datumLeveringSamengesteld", "")
    return {
        "id": pipe.id or pipe.type,
        "medium": medium or _BY_TYPE.get(pipe.type) or _BY_THEME.get(theme.lower(), "other"),
        "material": material,
        "diameter_mm": diameter_mm,
        "pressure_bar": pressure_bar,
        "year_laid": values.year_laid(pipe["validFrom"].text, delivered) if is_dated else math.nan,
        "depth_m": depth_m,
        "length_m": math.nan if line is None else line.length,
        "theme": theme or None,
        "status": pipe["currentStatus"].text or None,
        "label": pipe["label"].text or None,
        "geometry": line,
        "remark": Text.join(dict.fromkeys([*remarks, *faults]), "; ") if remarks or faults else None,
        "least_depth_m": least_m if least_m < depth_m else None,
        "laying_method": method,
        "description": reading.free_text(with_label=False) or None,
        "klic_fault": "yes" if faults else None,  # such a value is not unknown, and no default may take its place
        "broken_line": "yes" if reading.line_faults else None,
    }


def _table(rows: list[dict[str, object]]) -> pd.DataFrame:
    seen: Counter[object] = Counter()
    for row in rows:
        seen[row["id"]] += 1
        if seen[row["id"]] > 1:
            row["id"] = f"{row['id']} ({seen[row['id']]})"
    names = [*COLUMNS, *(name for name in _WHERE_GIVEN if any(row[name] for row in rows))]
    table = pd.DataFrame(rows, index=pd.RangeIndex(1, len(rows) + 1), columns=names, dtype=object)
    if "klic_fault" in table:
        table["klic_fault"] = table["klic_fault"].fillna("")
    return table.astype({name: float for name in (*_NUMBERS, "least_depth_m") if name in table})
