"""Reads from a workbook's XML what calamine does not tell, before calamine opens it.

Calamine gives an error value or an uncalculated formula as an empty cell, hides number formats (10% is
0.1), and fills the whole rectangle of a sheet, so that one far-off cell can exhaust memory.
"""

import posixpath
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat

from laycan.solver.formats.tables.sheet import BrokenCell

Attributes = dict[str, str]
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%", "22": "m/d/yy h:mm"}
# Dates with no time of day: the usual ones, and those of East Asian editions.
_BUILT_IN_FORMATS |= dict.fromkeys(
    map(str, [*range(14, 18), *range(27, 32), 36, 50, 51, 54, 57, 58]), "m/d/yy"
)
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^]]*\]|_.')
# Formats that change what a cell means: percentages, dates, times of day and leading zeros.
_TELLING = re.compile(r"[%hdy]|^00+$")
_REFERENCE = re.compile(r"([A-Za-z]{1,3})(\d{1,7})")
_NOT_CALCULATED = BrokenCell("is a formula that was never calculated; open the workbook and save it again")


@dataclass
class SheetSurvey:
    """Cells are keyed by row and column, counted from 0."""

    height: int = 0
    width: int = 0
    text_bytes: int = 0
    broken: dict[tuple[int, int], BrokenCell] = field(default_factory=dict)
    formats: dict[tuple[int, int], str] = field(default_factory=dict)


def survey_workbook(parts: Mapping[str, bytes], wanted: Callable[[str], bool]) -> dict[str, SheetSurvey]:
    """The wanted worksheets by name. Raises `ValueError`, `LookupError` or `ExpatError` if damaged."""
    targets = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
        for link in _elements(parts["xl/_rels/workbook.xml.rels"], "Relationship")
        if link["Type"].endswith("/worksheet")
    }
    formats = _style_formats(parts.get("xl/styles.xml", b"<styles/>"))
    text_sizes = _shared_text_sizes(parts.get("xl/sharedStrings.xml", b"<sst/>"))
    surveys = {}
    for sheet in _elements(parts["xl/workbook.xml"], "sheet"):
        link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
        if link in targets and wanted(sheet["name"]):
            if sheet["name"] in surveys:
                raise ValueError("two sheets have one name")
            scan = _SheetScan(formats, text_sizes)
            _parse(parts[targets.pop(link)], scan.start, scan.end, scan.text.append)
            surveys[sheet["name"]] = scan.survey
    return surveys


class _SheetScan:
    def __init__(self, formats: list[str], text_sizes: list[int]) -> None:
        self.survey = SheetSurvey()
        self.text: list[str] = []
        self._formats, self._text_sizes = formats, text_sizes
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._is_formula, self._value = False, ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self.text.clear()
        if tag == "c":
            self._cell, self._is_formula, self._value = attributes, False, ""
            self._row, self._column = (
                _position(attributes["r"]) if "r" in attributes else (self._row, self._column + 1)
            )
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "f":
            self._is_formula = True
        elif tag in ("v", "is"):
            self.survey.height = max(self.survey.height, self._row + 1)
            self.survey.width = max(self.survey.width, self._column + 1)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._value = "".join(self.text)
        elif tag == "c":
            self._finish_cell(self._cell.get("t", "n"), (self._row, self._column))

    def _finish_cell(self, kind: str, place: tuple[int, int]) -> None:
        if kind == "e":
            fault = f"holds the spreadsheet error {self._value[:20]}; mend the formula, or type the value"
            self.survey.broken[place] = BrokenCell(fault)
        elif not self._value:
            if self._is_formula and kind not in ("str", "inlineStr"):
                self.survey.broken[place] = _NOT_CALCULATED
        elif kind == "s":
            self.survey.text_bytes += self._text_sizes[int(self._value)]
        elif (style := int(self._cell.get("s", 0))) < len(self._formats) and self._formats[style]:
            self.survey.formats[place] = self._formats[style]
        if place in self.survey.broken:
            self.start("v", {})


def _position(reference: str) -> tuple[int, int]:
    if not (parts := _REFERENCE.fullmatch(reference)):
        raise ValueError(f"no such cell: {reference}")
    column = 0
    for letter in parts[1].upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(parts[2]) - 1, column - 1


def _style_formats(xml: bytes) -> list[str]:
    """For each cell style, its number format where that is a telling one."""
    codes, styles, section = dict(_BUILT_IN_FORMATS), [], ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        if tag in ("numFmts", "cellXfs", "cellStyleXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and section == "numFmts":
            codes[attributes["numFmtId"]] = _LITERALS.sub("", attributes["formatCode"][:255]).lower()
        elif tag == "xf" and section == "cellXfs":
            styles.append(attributes.get("numFmtId", ""))

    _parse(xml, start)
    return [code if _TELLING.search(code := codes.get(style, "")) else "" for style in styles]


def _shared_text_sizes(xml: bytes) -> list[int]:
    sizes = [0]

    def add(text: str) -> None:
        sizes[-1] += len(text)

    _parse(xml, lambda tag, _: sizes.append(0) if tag == "si" else None, on_text=add)
    return sizes[1:]


def _elements(xml: bytes, name: str) -> list[Attributes]:
    found: list[Attributes] = []
    _parse(xml, lambda tag, attributes: found.append(attributes) if tag == name else None)
    return found


def _parse(
    xml: bytes,
    on_start: Callable[[str, Attributes], None],
    on_end: Callable[[str], None] | None = None,
    on_text: Callable[[str], None] | None = None,
) -> None:
    def refuse_doctype(*_: object) -> None:
        raise ValueError("a workbook has no document type, and its entities could expand without bound")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler = lambda tag, attributes: on_start(tag.rpartition(":")[2], attributes)
    if on_end:
        parser.EndElementHandler = lambda tag: on_end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = on_text
    parser.Parse(xml, True)
