"""A table: its headings, and which of its rows hold data."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..._base.arrays import Array
from ..._base.errors import InputError
from .cells import COMMENT, EMPTY, SUMMARY, is_statistic
from .grid import Grid
from .header import SAMPLE, Header, number_columns
from .headings import Heading

_STATISTICS = 8  # rows that may stand together under a table


@dataclass(eq=False)
class Table:
    grid: Grid
    header: Header
    first: int  # row
    end: int
    labels: list[int] = field(default_factory=list)  # rows within it that are no data
    warning: str = ""
    is_aside: bool = False  # settings above a table, or statistics under it

    @property
    def names(self) -> list[str]:
        """What it may be called. The heading of a lone column is often its title too."""
        lone = [str(heading) for heading in self.header.headings[:2]]
        return self.header.titles[::-1] + (lone if len(lone) == 1 else [])

    @property
    def lines(self) -> str:
        first, last = self.grid.line(self.first), self.grid.line(self.end - 1)
        return f"lines {first} to {last}" if first < last else f"line {first}"

    @cached_property
    def headings(self) -> list[Heading]:
        width = int(self.grid.profile["filled"][self.first : self.end].max(initial=0))
        return self.header.headings + [Heading()] * (width - len(self.header.headings))

    def data_rows(self) -> tuple[Array, dict[str, int]]:
        """And how many of its rows are something else."""
        kept = self.grid.profile["lead"][self.first : self.end] != EMPTY
        left_out = {"empty": len(kept) - np.count_nonzero(kept)}
        others = {"a label between the rows": self.labels}
        if self.grid.header_rows is None:
            comments = np.flatnonzero(are_comments(self.grid, self.first, self.end)) + self.first
            others["a comment or a total"] = [
                *comments,
                *self._totals(),
                *self._totals_named_after(),
            ]
        for reason, rows in others.items():
            places = np.unique(np.array(rows, int)) - self.first
            left_out[reason] = np.count_nonzero(kept[places])
            kept[places] = False
        data = np.arange(self.first, self.end, dtype=np.int32)[kept]
        self._require_even_widths(data)
        return data, {reason: int(count) for reason, count in left_out.items() if count}

    def _totals(self) -> set[int]:
        """The rows that begin with a word such as Mean, unless it labels runs."""
        grid = self.grid
        led = np.flatnonzero(grid.profile["lead"][self.first : self.end] == SUMMARY) + self.first
        names = {row: next(filter(None, grid.row(row))) for row in led.tolist()}
        counts = Counter(names.values())
        labels = {name for row, name in names.items() if names.get(row + 1) == name}
        labels |= {n for n, count in counts.items() if count > max(2, (self.end - self.first) / 4)}
        names = {row: name for row, name in names.items() if name not in labels}
        sure = {row for row, name in names.items() if is_statistic(name)}
        columns = number_columns(grid, first_rows(grid, self.first, self.end)) if names else []
        return sure | {
            row
            for row, name in names.items()
            if grid.row(row).index(name) in columns
            or not sure.isdisjoint(range(row - _STATISTICS, row + _STATISTICS))
            or (row == self.end - 1 and counts[name] == 1)
        }

    def _totals_named_after(self) -> list[int]:
        """The last rows, if each ends in a word such as Mean."""
        grid, names = self.grid, {}
        for row in range(self.end - 1, max(self.first, self.end - 2 * _STATISTICS), -1):
            if filled := int(grid.profile["filled"][row]):
                last = int(grid.starts[row]) + filled - 1
                if grid.kinds[last] != SUMMARY:
                    break
                names[row] = grid.text(last)
        are_totals = any(map(is_statistic, names.values())) and len({*names.values()}) == len(names)
        return list(names) if are_totals else []

    def _require_even_widths(self, rows: Array) -> None:
        """A comma or a space within a cell, or an empty cell among spaces, shifts the columns."""
        grid = self.grid
        if grid.separator not in (",", " "):
            return
        reach, filled = grid.profile["reach"][rows], grid.profile["filled"][rows]
        width = len(self.header.headings)
        width = width or int(np.bincount(filled[reach > 0][:10_000], minlength=1).argmax())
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


def are_comments(grid: Grid, first: int, end: int) -> Array:
    return np.asarray(grid.kinds[grid.starts[first:end]] == COMMENT)


def first_rows(grid: Grid, first: int, end: int) -> Array:
    """Those with numbers, to tell a layout from."""
    while first < end:
        stop = min(end, first + 5 * SAMPLE)
        has_data = (grid.profile["numbers"][first:stop] > 0) & ~are_comments(grid, first, stop)
        if has_data.any():
            return np.flatnonzero(has_data)[:SAMPLE] + first
        first = stop
    return np.array([end - 1])
