"""The parts of an .xlsx file other than its cells: where each sheet is, the number formats, and the notes."""

import posixpath
from zipfile import ZipFile

from .number_formats import NumberFormat, parse_format
from .sheet import Place, place_of
from .zipped_xml import Element, attributes, elements, local_name

_USUAL_WORKBOOK = "xl/workbook.xml"
_USUAL_STYLES = "xl/styles.xml"
_XLSXWRITER_CALC_ID = "124519"


class XlsxParts:
    """What holds for all sheets of an .xlsx file.

    `sheets` has the part of each sheet by its name. `formats` and `conditional_formats` have, by style number, the
    formats that show words. `is_computed` is false if a formula's stored 0 may only stand in for its result.
    """

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.sheets: dict[str, str] = {}
        self.formats: dict[int, NumberFormat] = {}
        self.conditional_formats: dict[int, NumberFormat] = {}
        self.is_computed = True
        # Some programs write a part's name in other capitals, or with backslashes.
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        workbook = self._related("", "officeDocument") or self._named(_USUAL_WORKBOOK)
        if workbook and workbook.lower().endswith(".xml"):
            self._read_workbook(workbook)
            if styles := self._related(workbook, "styles") or self._named(_USUAL_STYLES):
                self._read_styles(styles)

    def notes(self, sheet_name: str) -> dict[Place, str]:
        """The text of the notes and comments on a sheet's cells."""
        notes: dict[Place, str] = {}
        if part := self._related(self.sheets[sheet_name], "comments"):
            notes = {place_of(note.get("ref")): _note_text(note) for note in elements(self.archive, part, "comment")}
        # A thread is also stored as a note, but then under a long notice for older versions of Excel.
        threads: dict[Place, list[str]] = {}
        if part := self._related(self.sheets[sheet_name], "threadedComment"):
            for reply in elements(self.archive, part, "threadedComment"):
                if reply.get("ref"):
                    threads.setdefault(place_of(reply.get("ref")), []).append(_note_text(reply))
        return notes | {place: " ".join(replies) for place, replies in threads.items()}

    def _named(self, name: str) -> str | None:
        return self._names.get(name.lower())

    def _relations(self, part: str) -> dict[str, tuple[str, str | None]]:
        """The kind and the part of all that `part` points to, by id."""
        folder, name = posixpath.split(part.replace("\\", "/"))
        if not (listing := self._named(posixpath.join(folder, "_rels", f"{name}.rels"))):
            return {}
        relations = {}
        for relation in elements(self.archive, listing, "Relationship"):
            target = relation.get("Target", "").replace("\\", "/")
            found = self._named(posixpath.normpath(posixpath.join(folder, target)).lstrip("/")) or self._named(target)
            relations[relation.get("Id")] = (posixpath.basename(relation.get("Type", "")), found)
        return relations

    def _related(self, part: str, kind: str) -> str | None:
        return next((target for its_kind, target in self._relations(part).values() if its_kind == kind), None)

    def _read_workbook(self, part: str) -> None:
        targets = {key: target for key, (_, target) in self._relations(part).items()}
        for element in elements(self.archive, part, "sheet", "calcPr"):
            given = attributes(element)
            if local_name(element.tag) == "calcPr":
                self.is_computed = not _awaits_computing(given)
            elif target := targets.get(given.get("id", "")):
                self.sheets[given["name"]] = target

    def _read_styles(self, part: str) -> None:
        by_id: dict[str, NumberFormat | None] = {}
        of_styles: list[str] = []
        for group in elements(self.archive, part, "numFmts", "cellXfs", "dxfs"):
            if local_name(group.tag) == "numFmts":
                by_id = {code.get("numFmtId"): _format(code) for code in group.iterfind("{*}numFmt")}
            elif local_name(group.tag) == "cellXfs":
                of_styles = [style.get("numFmtId") for style in group.iterfind("{*}xf")]
            else:
                formats = (_format(style.find("{*}numFmt")) for style in group.iterfind("{*}dxf"))
                self.conditional_formats |= {number: shown for number, shown in enumerate(formats) if shown}
        self.formats = {number: shown for number, key in enumerate(of_styles) if (shown := by_id.get(key))}


def _awaits_computing(settings: dict[str, str]) -> bool:
    """A program that cannot compute formulas asks Excel to do so on opening. Excel drops that request when it saves."""
    # Set to manual calculation, XlsxWriter leaves the request out.
    is_manual = settings.get("calcId") == _XLSXWRITER_CALC_ID and settings.get("calcOnSave") == "0"
    return is_manual or settings.get("fullCalcOnLoad") in ("1", "true")


def _format(code: Element | None) -> NumberFormat | None:
    return None if code is None else parse_format(code.get("formatCode", ""))


def _note_text(note: Element) -> str:
    return " ".join("".join(text for body in note.iterfind("{*}text") for text in body.itertext()).split())
