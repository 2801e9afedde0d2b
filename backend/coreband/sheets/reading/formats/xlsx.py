"""XLSX, transitional or strict, which differ in their namespaces.

openpyxl refuses strict files and odd styles, hides merged cells when it streams, and takes an
uncalculated formula for a blank. So the few parts that hold cells are read here.
"""

import posixpath
from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.escape import unescape

from coreband.sheets.reading import limits
from coreband.sheets.reading.formats.archives import Archive, Attributes, Tag
from coreband.sheets.reading.formats.number_formats import (
    PLAIN,
    NumberFormat,
    format_of,
    number_cell,
)
from coreband.sheets.reading.formats.workbooks import SCALED, STRUCK, Grid, Run, joined
from coreband.sheets.reading.grid import InputCell, Sheet, ShownCell

_TRUE = ("1", "true")
_MANUAL = "The workbook calculates only on request, so its formulas’ results may be out of date."

_Remarked = tuple[InputCell, str | None]


class _Style(NamedTuple):
    shown: NumberFormat = PLAIN
    struck: bool = False


_UNSTYLED = _Style()


class Xlsx:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        path = next(to for kind, to in self._links("").values() if kind == "officeDocument")
        links = self._links(path)
        parts = {kind: to for kind, to in links.values() if to in archive}
        sheets, settings = [], dict[str, str]()
        for tag, attributes, _ in archive.tags(path):
            if attributes and tag == "sheet":
                sheets.append({key.rpartition(" ")[2]: text for key, text in attributes.items()})
            elif attributes and tag in ("workbookPr", "workbookView", "calcPr"):
                settings = attributes | settings
        limits.check_sheets(len(sheets))
        targets = {each["name"]: links.get(each.get("id", ""), ("", "")) for each in sheets}
        self._paths = {name: to for name, (kind, to) in targets.items() if kind == "worksheet"}
        self.names = list(self._paths)
        self.hidden = {each["name"] for each in sheets if each.get("state", "visible") != "visible"}
        opened = sheets[int(settings.get("activeTab", 0)) :]
        self.active = opened[0]["name"] if opened else None
        self._from_1904 = settings.get("date1904") in _TRUE
        self._manual = settings.get("calcMode") == "manual"
        # A program that cannot calculate writes 0 for each result, and leaves the rest to Excel.
        self._zeros_stand_in = settings.get("fullCalcOnLoad") in _TRUE
        tags = archive.tags(parts["sharedStrings"]) if "sharedStrings" in parts else iter(())
        self._strings = [_text(tags, "si") for tag, _, _ in tags if tag == "si"]
        self._styles = _styles(archive.tags(parts["styles"])) if "styles" in parts else {}

    def top(self, name: str) -> list[list[InputCell]]:
        return self._read(name, limits.TOP_ROWS).rows

    def sheet(self, name: str) -> Sheet:
        return self._read(name, None).sheet(name, self.names)

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that a part refers to, by the link's id."""
        folder, name = posixpath.split(path)
        found = self._archive.elements(f"{folder}/_rels/{name}.rels", "Relationship")
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])),
            )
            for link in found
        }

    def _read(self, name: str, most_rows: int | None) -> Grid:
        grid, row, column = Grid(), 0, 0
        grid.notices += [_MANUAL] if self._manual else []
        tags = self._archive.tags(self._paths[name])
        for tag, attributes, _ in tags:
            if attributes is None:
                continue
            if tag == "c":
                address = attributes.get("r", "")
                letters = address.rstrip("0123456789")
                row = int(address[len(letters) :]) if address else row
                column = column_index_from_string(letters) if address else column + 1
                grid.put(row, column, *self._cell(attributes, tags))
            elif tag == "row":
                row, column = int(float(attributes.get("r", row + 1))), 0
                if most_rows and row > most_rows:
                    break
                if _is_hidden(attributes, "ht"):
                    grid.hide_rows(row, row)
            elif tag == "col" and _is_hidden(attributes, "width"):
                grid.hide_columns(int(attributes["min"]), int(attributes["max"]))
            elif tag == "mergeCell":
                left, top, _, bottom = range_boundaries(attributes["ref"])
                grid.merge(left or 1, top or 1, bottom or 1)
        return grid

    def _cell(self, attributes: Attributes, tags: Iterator[Tag]) -> _Remarked:
        """Takes the tags up to the cell's end."""
        stored, formula, inline = "", None, None
        for tag, opening, text in tags:
            if tag == "c":
                break
            if tag == "v":
                stored = text
            elif tag == "f":
                formula = text
            elif tag == "is" and opening is not None:
                inline = _text(tags, "is")
        kind, style = (
            attributes.get("t", "n"),
            self._styles.get(attributes.get("s", "0"), _UNSTYLED),
        )
        if formula is not None and (
            (not stored and kind != "str") or (stored == "0" and self._zeros_stand_in)
        ):
            return ShownCell(kind="uncalculated", text=f"={formula}"[:200]), None
        cell, remark = inline or self._value(kind, stored, style.shown)
        return cell, STRUCK if style.struck else remark

    def _value(self, kind: str, stored: str, shown: NumberFormat) -> _Remarked:
        if not stored.strip():
            return "", None
        if kind == "n":
            cell = number_cell(float(stored), shown, from_1904=self._from_1904)
            return cell, SCALED if shown.scaled else None
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return str(stored in _TRUE).upper(), None
        if kind == "d":
            return ShownCell(kind="date", text=stored[:40].partition("T00:00:00")[0]), None
        return joined([Run(_unescaped(stored))])


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in _TRUE or attributes.get(size) == "0"


def _is_on(attributes: Attributes) -> bool:
    return attributes.get("val", "1") in _TRUE


def _unescaped(text: str) -> str:
    """An escape may stand for half of a surrogate pair."""
    if "_x" not in text:
        return text
    return str(unescape(text)).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _text(tags: Iterator[Tag], end: str) -> tuple[str, str | None]:
    """Takes the tags of a string. Its phonetic guide is no part of it."""
    runs: list[Run] = []
    raised = struck = phonetic = False
    for tag, attributes, text in tags:
        if tag == end:
            break
        if tag == "rPh":
            phonetic = attributes is not None
        elif attributes is None:
            if tag == "t" and not phonetic and len(runs) < limits.LONGEST_CELL:
                runs.append(Run(_unescaped(text), raised, struck))
        elif tag == "r":
            raised = struck = False
        elif tag == "vertAlign":
            raised = attributes.get("val") == "superscript"
        elif tag == "strike":
            struck = _is_on(attributes)
    return joined(runs)


def _styles(tags: Iterator[Tag]) -> dict[str, _Style]:
    """By the number that a cell gives as its style."""
    codes: dict[int, str] = {}
    struck_fonts: set[int] = set()
    cells: list[Attributes] = []
    section, font = "", -1
    for tag, attributes, _ in tags:
        if tag in ("numFmts", "fonts", "cellXfs"):
            section = "" if attributes is None else tag
        elif attributes is not None:
            match section, tag:
                case "numFmts", "numFmt":
                    codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
                case "fonts", "font":
                    font += 1
                case "fonts", "strike" if _is_on(attributes):
                    struck_fonts.add(font)
                case "cellXfs", "xf":
                    cells.append(attributes)
    styles = {}
    for position, cell in enumerate(cells):
        number, struck = int(cell.get("numFmtId", 0)), int(cell.get("fontId", 0)) in struck_fonts
        styles[str(position)] = _Style(format_of(number, codes.get(number)), struck)
    return styles
