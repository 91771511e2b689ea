"""Text with commas, semicolons, tabs, bars or spaces between its columns."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from ...._base.errors import InputError
from .. import limits
from ..cells import is_numeral, tidied
from ..grid import Grid, grid_of
from ..headings import is_unit
from .code_pages import encoding_of

_SAMPLE = 300  # lines, from which the separator is told
_ONLY_NUMBERS = re.compile(r"[-+.,\deE \t\n]*")


def grid(data: bytes, expected: list[str]) -> Grid:
    encoding = encoding_of(data, expected)
    if encoding and encoding.startswith(("utf-16", "utf-32")):
        data, encoding = data.decode(encoding).encode(), "utf-8-sig"
    data = data.rstrip(b"\0\x1a")
    if encoding is None or b"\0" in data or data.startswith((b"{\\rtf", b"%PDF")):
        raise InputError(
            "this is not a table in a known format or encoding; save it as CSV in UTF-8, .xlsx, "
            ".ods, .mat or .pzfx"
        )
    if re.match(rb"\W{0,9}<(\?xml|!doctype|html)", data, re.IGNORECASE):
        raise InputError("this is XML or HTML; export its table as CSV or .xlsx")
    if b"\r\r\n" in data:
        data = data.replace(b"\r\r\n", b"\n")
    limits.require_within(data.count(b"\n") or data.count(b"\r"), limits.ROWS, "rows")

    def lines() -> Iterator[str]:
        return io.TextIOWrapper(io.BytesIO(data), encoding)

    sample = [line[:10_000].rstrip("\n") for line in islice(filter(str.strip, lines()), _SAMPLE)]
    declared = re.fullmatch(r'"?sep=(.)"?\s*', sample[0], re.IGNORECASE) if sample else None
    separator = declared[1] if declared else _separator(sample)
    if separator != " ":
        limits.require_within(data.count(separator.encode()), limits.CELLS, "cells")
    breaks: list[int] = []
    rest = ("" if declared and line.rstrip("\n") == sample[0] else line for line in lines())
    if separator == " ":
        cells = grid_of(map(_words, rest))
    else:
        cells = grid_of(_rows(rest if declared else lines(), separator, breaks))
    cells.separator, cells.breaks = separator, breaks
    cells.quoted = bool(sample) and sample[-1].startswith('"')
    if encoding != "utf-8-sig" and encoding != "cp1252":
        cells.notes.append(f"The text is taken to be in the encoding {encoding}.")
    return cells


def _rows(lines: Iterable[str], separator: str, breaks: list[int]) -> Iterator[list[str]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for cells in reader:
            if reader.line_num > line + 1:
                if any(_swallowed_rows(cell, separator) for cell in cells):
                    raise csv.Error
                breaks += [line - len(breaks)] * (reader.line_num - line - 1)
            line = reader.line_num
            yield cells
    except csv.Error:
        raise InputError(
            f'line {line + 1} opens a quote (") that it does not close, or has a very long cell; '
            "remove it"
        ) from None


def _swallowed_rows(cell: str, separator: str) -> bool:
    return any(any(map(is_numeral, line.split(separator))) for line in cell.split("\n")[1:])


def _words(line: str) -> list[str]:
    if _ONLY_NUMBERS.fullmatch(line):
        return line.split()
    words = re.findall(r'"[^"]*"|\S+(?: [(\[][^)\]]{0,40}[)\]])?', line)
    spaced = re.split(r"\s{2,}", line.strip())
    if len(spaced) > 1 and not any(map(is_numeral, words)):  # headings of several words
        words = spaced
    return [word.strip('"') for word in words]


def _split(line: str, separator: str) -> list[str]:
    return [tidied(cell) for cell in next(csv.reader([line.strip(" ")], delimiter=separator), [])]


def _separator(lines: list[str]) -> str:
    """The first that sets numbers apart in many rows. For a single column, one that is absent."""
    sample = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")]
    for separator in "\t;|, ":
        if separator == "," and _commas_are_decimal(lines):
            continue
        rows = [_split(line, separator) for line in sample]
        apart = sum(len(row) > 1 and any(map(is_numeral, row)) for row in rows)
        if separator == " ":  # 1 234.5 is one number, and so is 1.2 um
            single = sum(len(row) == 1 or is_unit(row[-1]) for row in rows if is_numeral(row[0]))
            apart *= single < 0.1 * len(rows)
        # Labels may stand between the rows, but a lone number shows that nothing parts them.
        is_enough = apart >= max(3, len(rows) / 4) and not any(map(is_numeral, sample))
        if apart > len(rows) / 2 or is_enough:
            return separator
    # Empty columns may follow the only one, in the header alone.
    return ";" if any(line.endswith(";") for line in lines) else "\t"


def _commas_are_decimal(lines: list[str]) -> bool:
    """Whether 1,5 is one number. It is two under a header such as id,length."""
    numeric = [all(is_numeral(tidied(word)) for word in line.split()) for line in lines]
    if sum(numeric) < len(lines) / 3 or any(re.search(r",\s|\..*,.*\.", n) for n in lines[-3:]):
        return False
    if not any(numeric):
        return False
    first = numeric.index(True)
    words = [word for line, ok in zip(lines, numeric, strict=True) if ok for word in line.split()]
    if not all(re.fullmatch(r"[-+]?\d+(\.\d{3})*(,\d+)?([eE][-+]?\d+)?", word) for word in words):
        return False
    above = _split(lines[first - 1], ",") if first else []
    return len(above) < 2 or is_unit(above[-1])
