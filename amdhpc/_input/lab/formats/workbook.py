"""Workbooks of Excel and LibreOffice: .xlsx, .xlsm, .xlsb, .xls and .ods."""

import datetime
import io
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from ...._base.errors import InputError
from .. import limits
from ..cells import Cell
from ..grid import Grid, grid_of
from .markup import Markup, markup_of


def grids(data: bytes, choose: Callable[[list[str]], list[str]]) -> Iterator[Grid]:
    import python_calamine as calamine

    try:
        archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
        if archive:
            if "document.json" in archive.namelist():
                raise InputError("this is a project of Prism 10; save it as .pzfx")
            size = sum(entry.file_size for entry in archive.infolist())
            limits.require_within(size, limits.UNPACKED_BYTES, "bytes when unpacked")
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in choose(book.sheet_names):
            # First, as calamine would fill all the way to a stray cell in the far corner.
            markup = markup_of(archive, name) if archive else None
            grid = _grid(book.get_sheet_by_name(name), markup)
            grid.is_xlsx = bool(archive and "[Content_Types].xml" in archive.namelist())
            yield grid
    except calamine.PasswordError:
        raise InputError("this workbook has a password; save it without one") from None
    except (InputError, KeyboardInterrupt, GeneratorExit, SystemExit):
        raise
    except BaseException:  # a panic of Rust's is no Exception
        raise InputError(
            "this is not an .xlsx, .ods or .xls workbook, or it is damaged; save it again, or as CSV"
        ) from None


def _grid(sheet: Any, markup: Markup | None) -> Grid:
    height, width = (last + 1 for last in sheet.end or (0, 0))
    limits.require_within(height * width, limits.WORKBOOK_CELLS, "cells on a sheet")
    rows = [[*map(_cell, row)] for row in sheet.to_python(skip_empty_area=False)]

    def put(row: int, column: int, cell: Cell) -> None:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = cell

    known = markup or Markup()
    for (row, column), text in known.unreadable.items():
        put(row, column, text)
    spans = [(top, left, bottom) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
    copies = []
    for top, left, bottom in spans + known.spans:
        if top < len(rows) and left < len(rows[top]):
            for row in range(top + 1, min(bottom + 1, len(rows))):
                put(row, left, rows[top][left])
                copies.append((row, left))
    grid = grid_of(rows, has_floats=True)
    grid.name, grid.hidden = sheet.name, known.hidden
    grid.merged = [int(grid.starts[row]) + column for row, column in copies]
    if markup is None:
        grid.notes.append(
            "In this format, hidden rows are read too, and cells with errors count as empty."
        )
    return grid


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value)
    return str(value).removesuffix(" 00:00:00" if isinstance(value, datetime.datetime) else "")
