"""GraphPad Prism's .pzfx, which is XML. Each of its data tables is a sheet."""

from collections.abc import Callable, Iterator
from itertools import zip_longest
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from ...._base.errors import InputError
from .. import limits
from ..cells import Cell
from ..grid import Grid, grid_of

_COLUMNS = ("RowTitlesColumn", "XColumn", "YColumn")
_STATISTICS = {"SDN": ("SD", "N"), "SEN": ("SEM", "N"), "CVN": ("CV", "N"), "SE": ("SEM",)}


def grids(data: bytes, choose: Callable[[list[str]], list[str]]) -> Iterator[Grid]:
    limits.require_within(data.count(b"<d"), limits.WORKBOOK_CELLS, "cells")
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(f"this Prism file is damaged ({error}); save it again") from None
    tables: dict[str, Element] = {}
    for table in (own for own in root if _tag(own) in ("Table", "HugeTable")):
        title = _title(table)
        tables[title if title and title not in tables else f"{title} {len(tables) + 1}"] = table
    for name in choose(list(tables)):
        yield _grid(name, tables[name])


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _title(element: Element) -> str:
    return "".join(text for own in element.findall("{*}Title") for text in own.itertext()).strip()


def _grid(name: str, table: Element) -> Grid:
    form = table.get("YFormat", "replicates")
    columns: list[list[Cell]] = []
    for column in (own for own in table if _tag(own) in _COLUMNS):
        title, parts = _title(column), column.findall("{*}Subcolumn")
        names = [] if form == "replicates" else ["Mean", *_STATISTICS.get(form, (form,))]
        for at, part in enumerate(parts):
            own = names[at] if at < len(names) else f"Y{at + 1}"
            if len(part):
                columns.append(
                    [*((title, own) if len(parts) > 1 else ("", title)), *map(_cell, part)]
                )
    size = len(columns) * max(map(len, columns), default=0)
    limits.require_within(size, limits.WORKBOOK_CELLS, "cells on a sheet")
    grid = grid_of(zip_longest(*columns, fillvalue=""), has_floats=True)
    grid.name, grid.header_rows = name, 2
    if form != "replicates":
        grid.warnings.append("this Prism table holds means with their errors, and not single runs")
    return grid


def _cell(element: Element) -> Cell:
    text = "".join(element.itertext()).strip()
    if element.get("Excluded") == "1":
        return f"{text} (excluded in Prism)"
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text
