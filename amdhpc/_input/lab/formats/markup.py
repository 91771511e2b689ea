"""What calamine does not tell of a sheet: hidden rows, errors, and formulas without a value."""

import re
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from .. import limits
from ..cells import UNSAVED

_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
_CELL = re.compile(
    rb'<(?:\w+:)?c\b(?=[^>]*?\br="([A-Z]+)(\d+)")([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL
)
_FORMULA, _VALUE = re.compile(rb"\s*<(\w+:)?f\b"), re.compile(rb"[<:]v>[^<]")
_TEXT = b't="str"'  # a formula may give empty text
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


@dataclass
class Markup:
    hidden: list[int] = field(default_factory=list)
    unreadable: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and column
    spans: list[tuple[int, int, int]] = field(default_factory=list)  # top, left and bottom


def markup_of(archive: ZipFile, sheet: str) -> Markup | None:
    if "xl/workbook.xml" in archive.namelist():
        return _of_excel(archive.read(_part_of(archive, sheet)))
    return _of_open_document(archive, sheet) if "content.xml" in archive.namelist() else None


def _part_of(archive: ZipFile, sheet: str) -> str:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    entry = next(own for own in book.iterfind(".//{*}sheet") if own.get("name") == sheet)
    key = next(value for name, value in entry.items() if name.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _of_excel(xml: bytes) -> Markup:
    markup = Markup([int(number) - 1 for number in _ROW.findall(xml)])
    columns: dict[bytes, int] = {}
    height = 0
    for match in _CELL.finditer(xml):
        letters, number, attributes, content = match.groups()
        if not content:  # it has only a colour or a border
            continue
        if letters not in columns:
            columns[letters] = sum((c - 64) * 26**at for at, c in enumerate(letters[::-1]))
        height = max(height, int(number))
        place = int(number) - 1, columns[letters] - 1
        if b't="e"' in attributes:
            error = re.search(rb">(#[^<]*)<", content)
            markup.unreadable[place] = error[1].decode() if error else "#ERROR!"
        elif _FORMULA.match(content) and not _VALUE.search(content) and _TEXT not in attributes:
            markup.unreadable[place] = UNSAVED
    cells = height * max(columns.values(), default=0)
    limits.require_within(cells, limits.WORKBOOK_CELLS, "cells on a sheet")
    return markup


def _of_open_document(archive: ZipFile, sheet: str) -> Markup:
    markup, name, row = Markup(), None, 0
    with archive.open("content.xml") as file:
        for event, element in ElementTree.iterparse(file, ("start", "end")):
            if element.tag == f"{_TABLE}table":
                if name == sheet:
                    break
                name = element.get(f"{_TABLE}name")
            elif element.tag == f"{_TABLE}table-row" and event == "end":
                if name == sheet:
                    row += _note_row(markup, element, row)
                element.clear()
    return markup


def _note_row(markup: Markup, element: ElementTree.Element, row: int) -> int:
    """Returns how many rows it stands for."""
    rows, column = int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
    for cell in element:
        if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            markup.spans.append((row, column, row + span - 1))
        shown = "".join(cell.itertext())
        if cell.get(f"{_TABLE}formula") and shown.startswith(("#", "Err:")):
            markup.unreadable[row, column] = shown
        elif cell.get(f"{_TABLE}formula") and not (cell.get(_VALUE_TYPE) or len(cell)):
            markup.unreadable[row, column] = UNSAVED
        column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if cell.get(_VALUE_TYPE):
            limits.require_within((row + rows) * column, limits.WORKBOOK_CELLS, "cells on a sheet")
    if element.get(f"{_TABLE}visibility", "visible") != "visible":
        markup.hidden += range(row, min(row + rows, limits.WORKBOOK_CELLS))
    return rows
