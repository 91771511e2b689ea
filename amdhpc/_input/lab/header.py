"""The rows above a table's numbers, to its title and a heading for each column."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ..._base.arrays import Array
from .cells import EMPTY, GAP, POINT, POINT_OR_THOUSANDS, WHOLE, is_numeral, is_remark, number_in
from .grid import Grid
from .headings import (
    Heading,
    has_usual_unit,
    is_quantity,
    is_telling,
    is_unit,
    name_and_unit,
    spelled,
)

SAMPLE = 60  # rows, from which a table's layout is told
_LABEL = re.compile(
    r"(?:\w+[ _.])?(?:id|n|no|nr|number|index|name|label)\.?|#|run|bead|track|trajectory|particle"
    r"|event|sample|cell|file|frame|time|t|construct|condition|group",
    re.IGNORECASE,
)


@dataclass
class Header:
    headings: list[Heading] = field(default_factory=list)  # none, if the table has no header
    titles: list[str] = field(default_factory=list)
    takes_first_row: bool = False  # which holds numbers
    notes: list[str] = field(default_factory=list)
    names_rows: bool = False  # its first column does, as in R
    may_be_shifted: bool = False
    is_stated: bool = False


def number_columns(grid: Grid, rows: Array) -> list[int]:
    """Those that hold more numbers than words."""
    kinds = grid.kinds_in(rows, int(grid.profile["reach"][rows].max()))
    numbers, words = (kinds >= WHOLE).sum(0), ((kinds > GAP) & (kinds < WHOLE)).sum(0)
    return [*map(int, np.flatnonzero((numbers > 0) & (numbers >= words)))]


def words_of(grid: Grid, row: int) -> list[str]:
    """A header may be written as a comment, as numpy.savetxt does."""
    cells = grid.row(row)
    if cells and cells[0] in ("#", "%") and grid.separator == " ":
        return cells[1:]
    return [cell.lstrip("#% ") or cell for cell in cells[:1]] + cells[1:]


def header_of(grid: Grid, above: list[int], sample: Array, stated: bool = False) -> Header:
    """`sample` holds the first rows of numbers. If `stated`, the first row above is the header."""
    rows = [words_of(grid, row) for row in above]
    if stated:
        units = rows[-1] if len(rows) > 1 and _is_units(rows[-1]) else []
        return Header(_headings(rows[0] if rows else [], units), is_stated=True)
    columns = number_columns(grid, sample)
    width = int(grid.profile["filled"][sample].max())
    if width > 1 and (grid.kinds[grid.cells(sample, 1)] == EMPTY).all() and columns[:1] == [0]:
        is_alone = all(len(row) < 2 or not any(row[1:]) for row in rows[-1:])
        columns, width = ([0], 1) if is_alone else (columns, width)  # whatever stands aside
    main = _main_row(rows, columns, width)
    is_full = main is not None and _coverage(rows[main], columns) > len(columns) / 2
    is_numeric = not is_full and _heads_columns(grid, sample)
    if is_numeric:
        rows, above, main = [*rows, words_of(grid, sample[0])], [*above, sample[0]], len(rows)
    if main is None:
        return Header(titles=[*map(_joined, rows)])
    units = next((row for row in rows[main + 1 :] if _is_units(row)), [])
    headings, top = _with_upper_rows(_headings(rows[main], units), rows[:main], width)
    titles = [_joined(row) for row in rows[:top] + rows[main + 1 :] if row is not units]
    header = Header(_with_unit_of_title(headings, titles), titles, is_numeric)
    if is_numeric:
        line = grid.line(sample[0])
        header.notes.append(
            f"Line {line} is taken for the header; if it holds values, give --header 0."
        )
    elif len(rows[main]) == width - 1:
        _allow_for_row_names(header, grid, above[main], sample)
    return header


def _joined(row: list[str]) -> str:
    return " ".join(filter(None, row))


def _coverage(row: list[str], columns: list[int]) -> int:
    return sum(at < len(row) and row[at] != "" for at in columns)


def _is_units(row: list[str]) -> bool:
    """A bare "Frame" or "Min" is more likely a name."""
    words = [cell for cell in row if not is_remark(cell)]
    units = [cell for cell in words if is_unit(cell) and cell.lower() not in ("frame", "min")]
    return len(units) >= max(1, len(words) / 3) and not any(map(is_telling, row))


def _main_row(rows: list[list[str]], columns: list[int], width: int) -> int | None:
    """The lowest that names most columns of numbers."""
    names = [at for at, row in enumerate(rows) if not _is_units(row)] or [*range(len(rows))]
    if width == 1:  # nothing but its words tells a header from a title
        for tells in (has_usual_unit, is_quantity):
            if telling := [at for at in names if rows[at] and tells(rows[at][0])]:
                return telling[-1]
    shifted = [max(at - 1, 0) for at in columns]  # as R writes it
    covered = {
        at: _coverage(rows[at], shifted if len(rows[at]) == width - 1 > 1 else columns)
        for at in range(len(rows))
    }
    for candidates in (names, covered):
        if full := [at for at in candidates if covered[at] > len(columns) / 2]:
            return full[-1]
    partial = [at for at in names if covered[at] and (len(rows[at]) > 1 or width == 2)]
    if not partial and width == 2:
        partial = [at for at in names[-1:] if len(rows[at]) == 1 and is_quantity(rows[at][0])]
    return max(reversed(partial), key=covered.__getitem__, default=None)


def _heads_columns(grid: Grid, sample: Array) -> bool:
    """Whether the first row, for all its numbers, is unlike the rest in the way of a header."""
    if len(sample) < 3:
        return False
    first, columns = grid.row(sample[0]), number_columns(grid, sample[1:])
    if _coverage(first, columns) <= max(1, len(columns) / 2):
        return False
    columns = [at for at in columns if at < len(first) and first[at]]
    if not all(is_remark(first[at]) or is_numeral(first[at]) for at in columns):
        return True
    if not could_be_headings([first[at] for at in columns]):
        return False
    shorter, outside = [], []
    for at in columns[:SAMPLE]:
        texts = [text for text in map(grid.text, grid.cells(sample[1:], at)) if is_numeral(text)]
        values = [_loosely(text) for text in texts]
        shorter.append(np.mean([_decimals(text) > _decimals(first[at]) for text in texts]) > 0.7)
        counts_on = values == sorted(values) or values == sorted(values, reverse=True)
        is_within = min(values) <= _loosely(first[at]) <= max(values)
        outside.append(len(values) > 20 and not counts_on and not is_within)
    return bool(np.mean(shorter) >= 0.75) or all(outside)


def could_be_headings(texts: list[str]) -> bool:
    """Concentrations and loads stand in order."""
    steps = np.diff([_loosely(text) for text in texts if text])
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def _loosely(text: str) -> float:
    return number_in(text.replace(",", "."), ".")


def _decimals(text: str) -> int:
    return len(text.replace(",", ".").partition(".")[2].rstrip("0"))


def _headings(names: list[str], units: list[str]) -> list[Heading]:
    headings = []
    for at, text in enumerate(names):
        below = units[at].strip("()[]- ") if at < len(units) and units[at] != text else ""
        headings.append(Heading(text, spelled(below, text) if below else name_and_unit(text)[1]))
    return headings


def _with_upper_rows(
    headings: list[Heading], upper: list[list[str]], width: int
) -> tuple[list[Heading], int]:
    """Also how many of those rows are titles, and not groups or other names of the columns."""
    if width == 1:
        others = tuple(row[0] for row in upper if row)
        return [replace(headings[0], aliases=others), *headings[1:]], len(upper)
    if not upper:
        return headings, 0
    names = [heading.text for heading in headings]
    named = [at for at, name in enumerate(names) if name]
    alike = [_coverage(row, named) == len(named) for row in upper]
    if alike[-2:] == [True, True] and len(named) > 2:  # TrackMate: keys, names and short names
        return [
            replace(heading, text=key, aliases=(name, heading.text))
            for heading, key, name in zip(headings, *upper[-2:], strict=False)
        ], len(upper) - 2
    row, filled = upper[-1], [*filter(None, names)]
    if "" in row or (len(row) > 1 and len(set(filled)) < len(filled)):
        grouped, group = [], ""
        for at, heading in enumerate(headings):
            group = (row[at] if at < len(row) else "") or (group if heading.text else "")
            unit = heading.unit or Heading.of("", group).unit
            grouped.append(replace(heading, group=group, unit=unit))
        return grouped, len(upper) - 1
    if alike[-1] and len(row) == len(names) > 1 and not any(map(_LABEL.fullmatch, names)):
        headings = [
            replace(h, aliases=(name,), unit=h.unit or Heading.of("", name).unit)
            for h, name in zip(headings, row, strict=False)
        ]
    return headings, len(upper)


def _with_unit_of_title(headings: list[Heading], titles: list[str]) -> list[Heading]:
    """For "Run length (µm)" over columns that are named after conditions."""
    telling = [title for title in titles if is_quantity(title) and has_usual_unit(title)]
    if len(telling) != 1 or any(has_usual_unit(str(h)) or is_quantity(h.text) for h in headings):
        return headings
    return [replace(heading, unit=name_and_unit(telling[0])[1]) for heading in headings]


def _allow_for_row_names(header: Header, grid: Grid, row: int, sample: Array) -> None:
    """R leaves out the heading of the first column, which names the rows. People, of the last."""
    width = len(header.headings) + 1
    kinds = grid.kinds_in(sample, width)
    names = [*map(grid.text, grid.cells(sample, 0))]
    counts = all(map(str.isdecimal, names)) and all(int(a) < int(b) for a, b in pairwise(names))
    are_words = (kinds[:, 0] < WHOLE).all() and len(set(names)) == len(names)
    if (kinds[:, -1] == EMPTY).any() or not (counts or are_words):
        return
    first = header.headings[0].name
    is_short = np.diff(grid.starts[row : row + 2]) < np.diff(grid.starts[sample[0] :][:2])
    if grid.quoted and is_short:
        is_shifted = True
    elif grid.separator == "," and not np.isin(kinds, (POINT, POINT_OR_THOUSANDS)).any():
        return  # decimal commas would do the same, and the widths are checked later
    elif _LABEL.fullmatch(first):
        second = [*map(grid.text, grid.cells(sample, 1))]
        is_label = all(text.isdecimal() or not is_numeral(text) for text in second)
        header.may_be_shifted = bool(is_short and is_label and (kinds[:, -1] >= WHOLE).any())
        return
    else:
        from_one = names == [str(at + 1) for at in range(len(names))]
        is_shifted = (is_quantity(first) and (are_words or from_one)) or (
            bool(is_short) and from_one
        )
        header.may_be_shifted = bool(is_short) and not is_shifted
    if is_shifted:
        header.headings.insert(0, Heading())
        header.names_rows = True
        header.notes.append(
            "The header is one cell short, as R writes it: column 1 names the rows."
        )
