"""Columns with units, as text for people and as CSV."""

import csv
import importlib
import io
import math
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from .._base.arrays import Array
from .._base.errors import Error
from .._base.records import TableColumn
from .._base.wording import worded

_USUAL_SIZE = (100, 24)  # without a terminal
_GAP = "  "
_OF_TRAVEL = ("run_length", "velocity", "distance_along_tracks", "speed_along_tracks")
_KEYS = ("point", "run", "track")  # in front, these and the job's keys tell the rows apart
_PARTS = ("error", "low", "high", "bound")  # printed with the column whose name they extend
_MARKS = {1: ">", -1: "<"}
_MAY_BE_BOUNDS = (
    "run_length", "duration", "median_run_length", "median_duration", "distance_along_tracks",
    "time_on_two_tracks", "landing_time", "rebindings", "mean_bound", "mean_in_range",
)  # fmt: skip
_MOST_ROWS, _ROWS_AT_EACH_END, _MOST_FIXED_KEYS = 20, 3, 10


class Table(dict[str, Array]):
    """A dict of columns by name, each a NumPy array. Every table of amdhpc is one.

    The standard error of the column ``x`` is ``x_error``, and a median's 95% interval runs from
    ``x_low`` to ``x_high``. Where runs were cut short, a mean may be only a bound: ``x_bound`` is
    then 1 if the true value is larger, or -1 if it is smaller, and otherwise 0.

    A table shows these together, and of many rows only the first and last. ``print`` gives every
    row of a summary.
    """

    def __init__(
        self,
        columns: Mapping[str, TableColumn] | None = None,
        notes: Iterable[str] = (),
        bounds: Mapping[str, Array] | None = None,
        ignored: Iterable[tuple[str, int]] = (),
    ) -> None:
        columns = dict(columns or {})
        for name, signs in (bounds or {}).items():
            if name in _MAY_BE_BOUNDS or signs.any():
                columns[f"{name}_bound"] = TableColumn(signs, "1", "")
        if "heavy_tail" in columns:  # which is promised to be the last
            columns["heavy_tail"] = columns.pop("heavy_tail")
        super().__init__({name: column.values.copy() for name, column in columns.items()})
        #: Each column's unit. A pure number has ``"1"``, and text has ``""``.
        self.units: dict[str, str] = {name: column.unit for name, column in columns.items()}
        self._headings = {name: column.heading for name, column in columns.items()}
        self._in_percent = {name for name, column in columns.items() if column.in_percent}
        self._notes = list(map(worded, notes))
        self._ignored = set(ignored)  # columns and rows of parameters that mean nothing there

    def __missing__(self, name: str) -> Array:
        raise KeyError(f"{name!r} is not a column; use one of {list(self)}")

    def to_csv(self) -> str:
        """The text of a CSV file: every column at full precision, under a line of names."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(self)
        for row in zip(*(values.tolist() for values in self.values()), strict=True):
            writer.writerow(map(_inert, row))
        return text.getvalue()

    def to_pandas(self) -> Any:
        """A pandas DataFrame with every column, as from ``pandas.DataFrame(table)``.

        It also has the units in ``attrs["units"]``, and the printed notes in ``attrs["notes"]``.

        :raises Error: pandas is not installed.
        """
        try:
            pandas = importlib.import_module("pandas")
        except ImportError:
            raise Error("a DataFrame needs pandas; install it with 'pip install pandas'") from None
        frame = pandas.DataFrame(self)
        frame.attrs = {"units": dict(self.units), "notes": list(self._notes)}
        return frame

    def __str__(self) -> str:
        return self._text(list(filter(self._is_printed, self)), range(self._length), [])

    def __repr__(self) -> str:
        names = list(filter(self._is_printed, self))
        rows: Sequence[int | None] = range(self._length)
        left_out = []
        if len(rows) > _MOST_ROWS:
            left_out.append(f"{len(rows) - 2 * _ROWS_AT_EACH_END} of {len(rows)} rows")
            rows = [*rows[:_ROWS_AT_EACH_END], None, *rows[-_ROWS_AT_EACH_END:]]
        fixed = [name for name in names if "." in name and len(np.unique(self[name])) == 1]
        if len(fixed) > _MOST_FIXED_KEYS:
            left_out.append(f"{len(fixed)} job keys that are the same in every row")
            names = [name for name in names if name not in fixed]
        remark = f"Not shown: {' and '.join(left_out)}. to_pandas() and to_csv() give everything."
        return self._text(names, rows, [remark] * bool(left_out))

    @property
    def _length(self) -> int:
        return len(next(iter(self.values()), ()))

    def _text(self, names: list[str], rows: Sequence[int | None], remarks: list[str]) -> str:
        """None stands for the rows that are left out."""
        blocks = self._blocks({name: self._cells(name, rows) for name in names})
        parts = ["\n".join(_lines(block)) for block in blocks]
        return "\n\n".join(filter(None, [*parts, "\n".join(remarks + self._notes)]))

    def _blocks(self, cells: Mapping[str, list[str]]) -> Iterator[list[list[str]]]:
        """Columns of cells, as many as fit side by side: first medians, then means, then shares."""
        width = shutil.get_terminal_size(_USUAL_SIZE).columns
        shares = [name for name in cells if name.startswith("share_")]
        means = [name for name in cells if f"{name}_error" in self or name == "heavy_tail"]
        means = [name for name in means if name not in shares]
        if "speed_along_tracks" in means:  # beside their counterparts in x
            means.sort(key=lambda name: name not in _OF_TRAVEL)
        first = [name for name in cells if name not in means + shares]

        def fits(names: list[str], room: float) -> bool:
            return len(_GAP.join(cells[name][0] for name in names)) <= room

        keys = [*takewhile(_KEYS.__contains__, first), *(name for name in first if "." in name)]
        if not fits(keys, width / 2):  # then repeat those that best tell the rows apart
            variety = {name: len(set(cells[name][2:])) for name in keys[1:]}
            kept = keys[:1]
            for name in sorted(variety, key=lambda name: -variety[name]):
                if variety[name] > 1 and fits([*kept, name], width / 2):
                    kept.append(name)
            keys = [name for name in keys if name in kept]
        for group in ([name for name in first if name not in keys], means, shares):
            while group:
                count = 1
                while count < len(group) and fits(keys + group[: count + 1], width):
                    count += 1
                yield [cells[name] for name in keys + group[:count]]
                group = group[count:]

    def _is_printed(self, name: str) -> bool:
        if name in ("target_missed", "heavy_tail"):
            return bool(self[name].any())
        if name in ("cut_off_trap_force", "mean_height"):  # a point cargo has no height
            return bool(np.isfinite(self[name]).any())
        if name == "final_y":  # and never leaves its line
            return bool(self[name].any())
        whole, _, part = name.rpartition("_")
        return name != "partial" and not (part in _PARTS and whole in self)

    def _cells(self, name: str, rows: Sequence[int | None]) -> list[str]:
        unit = self.units.get(name, "")
        unit = ("" if unit == "1" else unit) + " [95% interval]" * self._has_interval(name)
        cells = [self._headings.get(name, name), unit]
        cells += ["..." if row is None else self._cell(name, row) for row in rows]
        width = max(map(len, cells))
        return [cell.rjust(width) for cell in cells]

    def _has_interval(self, name: str) -> bool:
        return f"{name}_low" in self and f"{name}_high" in self

    def _cell(self, name: str, row: int) -> str:
        if (name, row) in self._ignored:
            return "-"
        value = np.asarray(self[name][row]).tolist()  # a user may have added a list
        if not isinstance(value, float):
            return str(value)
        mark = _MARKS.get(self[f"{name}_bound"][row], "") if f"{name}_bound" in self else ""
        if self._has_interval(name):
            text = with_interval(value, self[f"{name}_low"][row], self[f"{name}_high"][row])
            return text if math.isnan(value) else mark + text
        if math.isnan(value):
            return "-"
        if name in self._in_percent:
            return f"{100 * value:.6g}%"
        if f"{name}_error" not in self:
            return f"{value:.6g}"
        return mark + with_error(value, self[f"{name}_error"][row])


class Records(Table):
    """A row for each run, track or frame. These may be millions, so print too shows only a few."""

    def __str__(self) -> str:
        return repr(self)


def with_units(columns: Mapping[str, Array], units: Mapping[str, str]) -> dict[str, TableColumn]:
    return {name: TableColumn(columns[name], unit, name) for name, unit in units.items()}


def _lines(block: list[list[str]]) -> list[str]:
    headings, units, *rows = (_GAP.join(cells).rstrip() for cells in zip(*block, strict=True))
    return [headings, *[units] * bool(units), *rows]


def with_interval(value: float, low: float, high: float) -> str:
    """To the second digit of the interval's width. Without a value, what is known of it."""
    if math.isnan(value):
        if math.isfinite(low):
            return f">{_rounded(low, abs(low) / 10)}"
        return f"<{_rounded(high, abs(high) / 10)}" if math.isfinite(high) else "-"
    scale = high - low if 1e-9 * abs(value) < high - low < math.inf else abs(value) / 10
    return "{} [{}, {}]".format(*(_rounded(number, scale) for number in (value, low, high)))


def with_error(value: float, error: float) -> str:
    """To the second digit of the error."""
    if not error > 1e-9 * abs(value):
        return f"{value:.6g}"
    return f"{_rounded(value, error)} +- {_rounded(error, error)}"


def _rounded(value: float, scale: float) -> str:
    """To the second digit of the scale."""
    decimals = max(0, 1 - math.floor(math.log10(scale))) if scale else 0
    return f"{value:.{decimals}f}"


def _inert(cell: Any) -> Any:
    """A spreadsheet would take text with such a start for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@")) else cell
