"""A sheet's cells, to the tables that stand on it one under another."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from ..._base.arrays import Array
from ..._base.errors import InputError
from ..units import shortened
from . import limits
from .cells import COMMENT, EMPTY, TEXT, is_numeral, is_remark, is_statistic
from .grid import Grid
from .header import SAMPLE, Header, header_of, words_of
from .headings import Heading, folded, has_usual_unit, is_quantity, is_telling
from .tables import Table, are_comments, first_rows

_TALLEST_HEAD = 12  # rows above the numbers that may be a header or a title
_FEW = 5


def tables_of(grid: Grid, header_line: int | None = None) -> list[Table]:
    filled = grid.profile["lead"] != EMPTY
    end = len(grid) - int(filled[::-1].argmax()) if filled.any() else 0
    if grid.header_rows is not None:
        return _declared(grid, grid.header_rows, end)
    has_data = (grid.profile["numbers"] > 0) & ~are_comments(grid, 0, len(grid))
    if header_line is not None:
        return _stated(grid, header_line, has_data, end)
    return _Splitter(grid, has_data, end).tables() if has_data.any() else []


def _declared(grid: Grid, count: int, end: int) -> list[Table]:
    if not grid.profile["numbers"][count:].any():
        return []
    names = grid.row(count - 1) if count else []
    groups = (grid.row(0) if count > 1 else []) + [""] * len(names)
    headings = [Heading.of(name, group) for name, group in zip(names, groups, strict=False)]
    return [Table(grid, Header(headings, is_stated=True), count, end)]


def _stated(grid: Grid, line: int, has_data: Array, end: int) -> list[Table]:
    row = line - 1 - sum(grid.line(row) < line for row in grid.breaks)
    if not has_data[row + 1 :].any():
        raise InputError(f"--header: no row of numbers follows line {line}")
    first = row + 1 + int(has_data[row + 1 :].argmax())
    units = [at for at in range(row + 1, first) if grid.profile["filled"][at]][-1:]
    above = [row, *units] if line else []
    return [Table(grid, header_of(grid, above, first_rows(grid, first, end), True), first, end)]


def _without_digits(text: str) -> str:
    return re.sub(r"\d+", "0", text)


class _Splitter:
    """Looks at each stretch of words between rows of numbers, and decides whether a table begins."""

    def __init__(self, grid: Grid, has_data: Array, end: int) -> None:
        self._grid, self._end, self._has_data = grid, end, has_data
        self._data = np.arange(len(grid), dtype=np.int32)[has_data]
        steps = np.diff(self._data[:SAMPLE])
        self._spacing = int(np.median(steps)) if len(steps) else 1
        self._demote_headers_with_numbers()
        self._stretches = self._find_stretches()
        self._texts = {row: self._text(rows[-1]) for row, rows in self._stretches.items()}
        self._recurring = Counter(self._texts.values())
        self._tables: list[Table] = []

    def tables(self) -> list[Table]:
        first = int(self._data[0])
        heads = {first: self._stretches.pop(first, [])}
        labels = self._labels(first)
        doubtful = []
        for below, rows in self._stretches.items():
            if below in labels:
                continue
            if not all(self._is_stray(row, below) for row in rows):
                heads[below] = rows
            elif self._may_be_title(rows[-1], below):
                is_short = np.diff(self._grid.starts[rows[-1] :][:2]) == 1
                if is_short or self._is_set_off(rows[-1]):
                    heads[below] = rows[-1:]
                else:
                    doubtful.append(rows[-1])
            limits.require_within(len(heads), limits.TABLES, "tables on a sheet")
        ends = [rows[0] for rows in [*heads.values()][1:]] + [self._end]
        for (below, rows), end in zip(heads.items(), ends, strict=True):
            self._append(rows, below, end)
        firsts = [table.first for table in self._tables]
        for row in labels.values():
            self._tables[np.searchsorted(firsts, row) - 1].labels.append(row)
        for row in doubtful:
            self._doubt(self._tables[np.searchsorted(firsts, row) - 1], row)
        return self._tables

    def _text(self, row: int) -> str:
        return " ".join(self._grid.row(row)).strip()

    def _demote_headers_with_numbers(self) -> None:
        """As "Length,2020" in the midst of a sheet, or "ATP,5" over a later header."""
        grid, data = self._grid, self._data
        words = grid.profile["words"][data]
        is_odd = (words[1:-1] > words[:-2]) & (words[1:-1] > words[2:])
        for at in np.flatnonzero(is_odd & (grid.profile["lead"][data[1:-1]] == TEXT)) + 1:
            row = int(data[at])
            name = next(filter(None, grid.row(row)))
            is_over_words = grid.profile["words"][row + 1 : data[at + 1]].any()
            is_word = re.search(r"[^\W\d]{3}", name) and not is_remark(name)
            if is_word and (is_over_words or is_quantity(name) or self._is_set_off(row)):
                self._has_data[row] = False
        self._data = data[self._has_data[data]]

    def _find_stretches(self) -> dict[int, list[int]]:
        """The rows of words, by the row of numbers that follows them."""
        words = self._grid.profile["words"]
        rows = np.flatnonzero((words > 0) & ~self._has_data).astype(np.int32)
        rows = rows[rows < self._data[-1]]
        following = self._data[np.searchsorted(self._data, rows)]
        # Runs with a name and NaN may be very many, and are plainly like their neighbours.
        own, under = self._grid.profile[rows], self._grid.profile[following]
        is_run = (own["words"] == under["words"]) & (own["filled"] == under["filled"])
        is_run &= (own["lead"] == under["lead"]) & (following != self._data[0])
        rows, following = rows[~is_run], following[~is_run]
        limits.require_within(len(rows), limits.ROWS_OF_WORDS, "rows without a number")
        stretches: dict[int, list[int]] = {}
        for row, below in zip(rows.tolist(), following.tolist(), strict=True):
            stretches.setdefault(below, []).append(row)
        return stretches

    def _labels(self, first: int) -> dict[int, int]:
        """Such as "Line 301" over every row or two: too many to be the titles of tables."""
        sizes = np.diff(np.searchsorted(self._data, [first, *self._stretches, self._end]))
        if np.median(sizes) >= _FEW:
            return {}
        shapes = {below: _without_digits(self._texts[below]) for below in self._stretches}
        counts = Counter(shapes.values())
        return {
            below: rows[0]
            for below, rows in self._stretches.items()
            if len(rows) == 1
            and counts[shapes[below]] >= _FEW
            and not self._is_stray(rows[0], below)
        }

    def _is_set_off(self, row: int) -> bool:
        """Whether more empty rows lie above it than between the rows of numbers."""
        return not self._grid.profile["filled"][max(row - self._spacing, 0) : row].any()

    def _is_stray(self, row: int, below: int) -> bool:
        """Whether it is a comment, or a run without a number."""
        grid = self._grid
        if grid.kinds[grid.starts[row]] == COMMENT:
            return not (self._is_set_off(row) or any(map(has_usual_unit, words_of(grid, row))))
        pairs = zip(grid.row(row), grid.row(below), strict=False)
        return all(is_remark(cell) or (under and not is_numeral(under)) for cell, under in pairs)

    def _may_be_title(self, row: int, below: int) -> bool:
        """A lone word in the column of the runs' names, which is unlike its neighbours."""
        grid = self._grid
        cells = grid.row(row)
        if len(cells) > 1 or is_remark(cells[0]) or grid.kinds[grid.starts[row]] == COMMENT:
            return False
        at = int(np.searchsorted(self._data, np.int32(below)))
        near = map(grid.text, grid.starts[self._data[max(at - 2, 0) : at + 2]])
        return _without_digits(cells[0]) not in map(_without_digits, near)

    def _append(self, above: list[int], below: int, end: int) -> None:
        """A new table, or more of the last."""
        grid, first = self._grid, below
        while not grid.profile["filled"][end - 1]:
            end -= 1
        while len(above) > 1 and self._is_a_run(above[-1], below):
            first = above.pop()
        sample = first_rows(grid, below, end)
        header = header_of(grid, above[-_TALLEST_HEAD:], sample)
        last = next((table for table in self._tables[::-1][:_FEW] if not table.is_aside), None)
        is_aside = self._is_aside(header, above, sample, end, last)
        if last and not is_aside:
            if last is self._tables[-1] and self._goes_on(last, header, above, below):
                last.end = end
                return
            text = self._text(above[-1])
            is_lone = text in grid.row(above[0]) or grid.profile["numbers"][above[0]]
            is_title = len(above) == 1 and is_lone and not is_telling(text)
            if (is_title and not header.takes_first_row) or not header.headings:
                header = replace(last.header, titles=[text], takes_first_row=False, notes=[])
        if header.takes_first_row:
            first = below + 1
        elif above:  # gaps such as NaN are rows of the table too
            first = (
                above[-1]
                + 1
                + int((grid.profile["filled"][above[-1] + 1 : first + 1] > 0).argmax())
            )
        self._tables.append(Table(grid, header, first, end, is_aside=is_aside))

    def _is_a_run(self, row: int, below: int) -> bool:
        is_comment = self._grid.kinds[self._grid.starts[row]] == COMMENT
        return not is_comment and self._is_stray(row, below) and not self._may_be_title(row, below)

    def _is_aside(
        self, header: Header, above: list[int], sample: Array, end: int, last: Table | None
    ) -> bool:
        if last:
            return len(sample) < _FEW and is_statistic(self._text(above[-1]))
        names = [heading.text for heading in header.headings if heading.text]
        is_worded = bool((self._grid.profile["words"][sample] > 0).all())
        is_unheaded = len(names) < 2 or (len(sample) < _FEW and not any(map(is_telling, names)))
        keys = {_without_digits(self._grid.text(cell)) for cell in self._grid.starts[sample]}
        are_settings = is_worded and len(sample) < SAMPLE and len(keys) > len(sample) / 2
        return end < self._end and are_settings and is_unheaded

    def _goes_on(self, last: Table, header: Header, above: list[int], below: int) -> bool:
        if self._is_set_off(above[0]):
            return False
        names, earlier = ([folded(str(h)) for h in own.headings] for own in (header, last.header))
        if names and names == earlier and not header.titles:
            last.labels += above
            line = self._grid.line(above[0])
            last.warning = (
                f"the header comes again in line {line}; the rows above and below are pooled"
            )
            return True
        cells = self._grid.row(above[0])
        if len(above) > 1 or any(map(is_telling, cells)):
            return False
        # A word may stand for a value: often, or after a run's name, or where nothing has a title.
        is_note = self._recurring[self._texts[below]] > 1 or (
            len(cells) > 1 and self._grid.profile["numbers"][below] == 1
        )
        is_untitled = (
            len(earlier) == 1 and is_telling(str(last.headings[0])) and not last.header.titles
        )
        if is_note or is_untitled:
            self._doubt(last, above[0])
        return bool(is_note or is_untitled)

    def _doubt(self, table: Table, row: int) -> None:
        table.warning = table.warning or (
            f"line {self._grid.line(row)} has {shortened(self._text(row))} and no number. If another "
            "table begins there, put an empty row above it, and choose with --table"
        )
