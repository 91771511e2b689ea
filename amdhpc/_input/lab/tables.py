"""A sheet's cells, to the tables that stand on it one under another."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..._base.arrays import Array
from ..._base.errors import InputError
from . import limits
from .cells import COMMENT, EMPTY, SUMMARY, TEXT, WHOLE, is_numeral, is_remark, is_statistic
from .grid import Grid
from .header import SAMPLE, Header, header_of, number_columns, words_of
from .headings import Heading, folded, has_usual_unit, is_quantity

_TALLEST_HEAD = 12  # rows above the numbers that may be a header or a title
_FEW = 5  # rows


@dataclass(eq=False)
class Table:
    grid: Grid
    header: Header
    first: int  # row
    end: int
    labels: list[int] = field(default_factory=list)  # rows within it that are no data
    warnings: list[str] = field(default_factory=list)
    is_aside: bool = False  # settings above a table, or statistics under it

    @property
    def names(self) -> list[str]:
        """What it may be called. The heading of a lone column is often its title too."""
        lone = [str(heading) for heading in self.header.headings[:2]]
        return self.header.titles[::-1] + (lone if len(lone) == 1 else [])

    @property
    def title(self) -> str:
        return next(iter(self.names), "")

    @cached_property
    def headings(self) -> list[Heading]:
        spare = int(self.grid.profile["filled"][self.first : self.end].max(initial=0))
        return self.header.headings + [Heading()] * (spare - len(self.header.headings))

    def data_rows(self) -> tuple[Array, dict[str, int]]:
        """And how many of its rows are something else."""
        lead = self.grid.profile["lead"][self.first : self.end]
        others = {
            "empty": lead == EMPTY,
            "a label between the rows": np.zeros(len(lead), bool),
            "a comment or a total": _comments(self.grid, self.first, self.end),
        }
        others["a label between the rows"][np.array(self.labels, int) - self.first] = True
        if self.grid.header_rows is None:
            others["a comment or a total"][np.array(self._totals(), int) - self.first] = True
        kept, left_out = np.ones(len(lead), bool), {}
        for reason, marked in others.items():
            if count := int(np.count_nonzero(marked & kept)):
                left_out[reason] = count
            kept &= ~marked
        rows = np.arange(self.first, self.end, dtype=np.int32)[kept]
        self._require_even_widths(rows)
        return rows, left_out

    def _totals(self) -> list[int]:
        grid, profile = self.grid, self.grid.profile[self.first : self.end]
        led = np.flatnonzero(profile["lead"] == SUMMARY) + self.first
        names = {row: next(filter(None, grid.row(row))) for row in led.tolist()}
        # What labels the runs of a construct comes in rows that follow each other.
        labels = {name for row, name in names.items() if names.get(row + 1) == name}
        counts = Counter(names.values())
        labels |= {n for n, count in counts.items() if count > max(2, len(profile) / 4)}
        totals = {row for row, name in names.items() if name not in labels and is_statistic(name)}
        columns = number_columns(grid, _sample(grid, self.first, self.end))
        for row, name in names.items():
            is_among_numbers = grid.row(row).index(name) in columns
            is_by_others = totals & {*range(row - _FEW, row + _FEW)}
            is_last = row == self.end - 1 and counts[name] == 1 and name not in ("n",)
            if name not in labels and (is_among_numbers or is_by_others or is_last):
                totals.add(row)
        below = []  # the name may also follow its value
        for row in range(self.end - 1, max(self.first, self.end - 2 * _FEW), -1):
            cells, kind = (
                grid.row(row),
                grid.kinds[grid.starts[row] + grid.profile["reach"][row] :][:1],
            )
            if cells and not (kind == SUMMARY).any():
                break
            below += [(row, cells[-1])] * bool(cells)
        words = [word for _, word in below]
        if any(map(is_statistic, words)) and len(set(words)) == len(words):
            totals.update(row for row, _ in below)
        return sorted(totals)

    def _require_even_widths(self, rows: Array) -> None:
        """A comma or a space within a cell, or an empty cell among spaces, shifts the columns."""
        grid = self.grid
        if grid.separator not in (",", " "):
            return
        reach, filled = grid.profile["reach"][rows], grid.profile["filled"][rows]
        width = len(self.header.headings) or int(
            np.bincount(filled[reach > 0], minlength=1).argmax()
        )
        if grid.separator == " ":
            uneven = rows[(reach > 0) & (filled != width)]
        else:
            uneven = rows[reach > width]
            uneven = uneven[grid.kinds[grid.cells(uneven, width)] != EMPTY]
        if len(uneven):
            raise InputError(
                f"line {grid.line(uneven[0])} has {grid.profile['filled'][uneven[0]]} cells for "
                f"{width} columns, so it is unclear which is which; save the table with tabs or "
                "semicolons between the columns"
            )


def tables_of(grid: Grid, header_line: int | None = None) -> list[Table]:
    filled = grid.profile["lead"] != EMPTY
    end = len(grid) - int(filled[::-1].argmax()) if filled.any() else 0
    if grid.header_rows is not None:
        return _declared(grid, grid.header_rows, end)
    has_data = (grid.profile["numbers"] > 0) & ~_comments(grid, 0, len(grid))
    if header_line is not None:
        return _stated(grid, header_line, has_data, end)
    return _Splitter(grid, has_data, end).tables() if has_data.any() else []


def _comments(grid: Grid, first: int, end: int) -> Array:
    return np.asarray(grid.kinds[grid.starts[first:end]] == COMMENT)


def _sample(grid: Grid, first: int, end: int) -> Array:
    """The first rows with numbers, of which `first` is one."""
    end = min(end, first + 5 * SAMPLE)
    has_data = (grid.profile["numbers"][first:end] > 0) & ~_comments(grid, first, end)
    has_data[0] = True
    return np.flatnonzero(has_data)[:SAMPLE] + first


def _declared(grid: Grid, count: int, end: int) -> list[Table]:
    if not grid.profile["numbers"][count:].any():
        return []
    names = grid.row(count - 1) if count else []
    groups = (grid.row(0) if count > 1 else []) + [""] * len(names)
    headings = [Heading.of(name, group) for name, group in zip(names, groups, strict=False)]
    return [Table(grid, Header(headings), count, end)]


def _stated(grid: Grid, line: int, has_data: Array, end: int) -> list[Table]:
    row = line - 1 - sum(grid.line(row) < line for row in grid.breaks)
    if not has_data[row + 1 :].any():
        raise InputError(f"--header: no row of numbers follows line {line}")
    first = row + 1 + int(has_data[row + 1 :].argmax())
    above = [row, *(at for at in range(row + 1, first) if grid.profile["filled"][at])]
    header = header_of(grid, above if line else [], _sample(grid, first, end), stated=True)
    return [Table(grid, header, first, end)]


class _Splitter:
    """Looks at each stretch of words between rows of numbers, and decides whether a table begins."""

    def __init__(self, grid: Grid, has_data: Array, end: int) -> None:
        self._grid, self._end, self._has_data = grid, end, has_data
        self._data = np.arange(len(grid), dtype=np.int32)[has_data]
        self._spacing = int(np.median(np.diff(self._data[:SAMPLE]))) if len(self._data) > 1 else 1
        self._demote_headers_with_numbers()

    def tables(self) -> list[Table]:
        stretches = self._stretches()
        first = int(self._data[0])
        above = stretches.pop(first, [])
        shapes = Counter(self._shape(rows) for rows in stretches.values())
        self._recurring = Counter(" ".join(self._grid.row(r[-1])) for r in stretches.values())
        sizes = np.diff(np.searchsorted(self._data, [first, *stretches, self._end]))
        are_labels = len(stretches) >= _FEW and np.median(sizes) < _FEW
        heads = {first: above}
        labels: list[int] = []
        for row, rows in stretches.items():
            if are_labels and len(rows) == 1 and shapes[self._shape(rows)] >= _FEW:
                labels += [] if self._is_stray(rows, row) else rows
            elif not self._is_stray(rows, row):
                heads[row] = rows
                limits.require_within(len(heads), limits.TABLES, "tables on a sheet")
        tables: list[Table] = []
        ends = [rows[0] for rows in [*heads.values()][1:]] + [self._end]
        for (row, rows), end in zip(heads.items(), ends, strict=True):
            self._append(tables, rows, row, end)
        marks = np.array(labels, int)
        for table in tables:
            table.labels += marks[slice(*np.searchsorted(marks, (table.first, table.end)))].tolist()
            if are_labels and table.header.titles and table.labels:
                table.header.titles.pop()  # it is the first of the labels
        return tables

    def _stretches(self) -> dict[int, list[int]]:
        """The rows of words, by the row of numbers that follows them."""
        rows = np.flatnonzero((self._grid.profile["words"] > 0) & ~self._has_data)
        rows = rows[rows < self._data[-1]].astype(np.int32)
        following = self._data[np.searchsorted(self._data, rows)]
        # A run without a value has its words where its neighbour has words too.
        words, lead = self._grid.profile["words"], self._grid.profile["lead"]
        is_alone = np.isin(
            following, following[(words[rows] > words[following]) | (lead[rows] != lead[following])]
        )
        kept = is_alone | (following == self._data[0]) | ~self._has_data[rows - 1]
        stretches: dict[int, list[int]] = {}
        for row, below in zip(rows[kept].tolist(), following[kept].tolist(), strict=True):
            stretches.setdefault(below, []).append(row)
        return stretches

    def _demote_headers_with_numbers(self) -> None:
        """As "Length,2020" in the midst of a sheet, or "ATP,5" over a later header."""
        grid, data = self._grid, self._data
        words = grid.profile["words"][data]
        is_odd = (words[1:-1] > words[:-2]) & (words[1:-1] > words[2:])
        for at in np.flatnonzero(is_odd & (grid.profile["lead"][data[1:-1]] == TEXT)) + 1:
            row = int(data[at])
            name = next(filter(None, grid.row(row)))
            is_over_words = grid.profile["words"][row + 1 : data[at + 1]].any()
            if not is_remark(name) and (
                is_over_words or is_quantity(name) or self._is_set_off(row)
            ):
                self._has_data[row] = False
        self._data = data[self._has_data[data]]

    def _is_set_off(self, row: int) -> bool:
        """Whether more empty rows lie above it than between the rows of numbers."""
        return not self._grid.profile["filled"][max(row - self._spacing, 0) : row].any()

    def _shape(self, rows: list[int]) -> str:
        return re.sub(r"\d+", "0", " ".join(self._grid.row(rows[-1])))

    def _is_stray(self, rows: list[int], below: int) -> bool:
        """Whether these are only comments, totals, and runs without a number."""
        grid = self._grid
        under = grid.row(below)
        for row in rows:
            cells = grid.row(row)
            if grid.kinds[grid.starts[row]] == COMMENT:
                if self._is_set_off(rows[0]) or any(map(has_usual_unit, words_of(grid, row))):
                    return False
                continue
            for at, cell in enumerate(cells):
                is_misplaced = at >= len(under) or under[at] == "" or is_numeral(under[at])
                is_note = at >= len(under) and at > 0
                if is_misplaced and not is_note and not is_remark(cell):
                    return False
        return True

    def _append(self, tables: list[Table], above: list[int], first: int, end: int) -> None:
        """A new table, or more of the last."""
        grid = self._grid
        while not grid.profile["filled"][end - 1]:
            end -= 1
        sample = _sample(grid, first, end)
        # Runs without a number may come first.
        while (
            len(above) > 1
            and self._is_stray(above[-1:], first)
            and self._is_valueless(above[-1], first)
        ):
            first, above = above[-1], above[:-1]
        header = header_of(grid, above[-_TALLEST_HEAD:], sample)
        last = tables[-1] if tables and not tables[-1].is_aside else None
        if last and self._goes_on(last, header, above):
            last.end = end
            return
        names = [heading.text for heading in header.headings]
        is_statistics = (
            len(sample) < _FEW and last is not None and any(map(is_statistic, names[:1]))
        )
        is_label = len(above) == 1 and len(names) <= 1 and not any(map(_is_telling, names))
        if last and not is_statistics and (is_label or not names):
            header = replace(last.header, titles=header.titles + names, takes_first_row=False)
        if header.takes_first_row:
            first += 1
        elif above and first > above[-1] + 1:  # gaps such as NaN are rows of the table
            first = (
                above[-1]
                + 1
                + int((grid.profile["filled"][above[-1] + 1 : first + 1] > 0).argmax())
            )
        are_settings = (
            end < self._end
            and len(sample) < SAMPLE / 2
            and bool((grid.profile["words"][sample] > 0).all())
            and not any(map(_is_telling, names))
            and (len(names) < 2 or len(sample) < _FEW)
            and last is None
        )
        tables.append(Table(grid, header, first, end, is_aside=is_statistics or are_settings))

    def _is_valueless(self, row: int, below: int) -> bool:
        kinds = self._grid.kinds_in(np.array([row, below]), int(self._grid.profile["reach"][below]))
        cells = self._grid.row(row)
        over_numbers = [cells[at] for at in np.flatnonzero(kinds[1] >= WHOLE) if at < len(cells)]
        is_named = any(text.lower() == "x" for text in over_numbers)
        return (
            kinds[0, 0] != COMMENT
            and not is_named
            and bool(self._grid.profile["words"][:row].any())
        )

    def _goes_on(self, last: Table, header: Header, above: list[int]) -> bool:
        grid, line = self._grid, self._grid.line(above[0])
        if self._is_set_off(above[0]):
            return False
        names = [[folded(str(h)) for h in own.headings] for own in (header, last.header)]
        if names[0] and names[0] == names[1] and not header.titles:
            last.labels += above
            last.warnings[:] = last.warnings or [
                f"the header comes again in line {line}; the rows above and below are pooled"
            ]
            return True
        cells = grid.row(above[0])
        if len(above) > 1 or any(map(_is_telling, cells)):
            return False
        is_remarked = self._recurring[" ".join(cells)] > 1 or any(cells[1:])
        is_plain = not last.header.titles and any(_is_telling(h.text) for h in last.headings)
        if not ((is_remarked and len(names[0]) < 3) or (is_plain and len(last.headings) == 1)):
            return False
        last.warnings[:] = last.warnings or [
            f"line {line} has {' '.join(cells)[:40]!r} among the numbers. If another table begins "
            "there, put an empty row above it, and choose with --table"
        ]
        return True


def _is_telling(text: str) -> bool:
    return is_quantity(text) or has_usual_unit(text)
