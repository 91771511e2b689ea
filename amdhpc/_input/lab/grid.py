"""A sheet's cells, whatever its format. They are packed, as a Python object each would be too big."""

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from ..._base.arrays import Array, Floats
from . import limits
from .cells import EMPTY, EXACT, GAP, WHOLE, Cell, kind_of, number_in, tidied

_BATCH = 100_000  # cells
# Cells of one shape, as 1.25 and 7.31 are, have one kind. Only a zero before the mark matters.
_SHAPES = bytes.maketrans(b"0123456789\1", b"11111111110")
#: Of each row: how many numbers and words it has, the kind of its first cell that is not empty,
#: and how many cells reach to its last such cell and to its last number.
_PROFILE = np.dtype(
    [("numbers", "u1"), ("words", "u1"), ("lead", "u1"), ("filled", "u2"), ("reach", "u2")]
)


@dataclass(eq=False)
class Grid:
    """Cells are numbered row by row, from 1. Cell 0 is empty, and stands for all that are absent."""

    packed: bytearray  # the cells' UTF-8, each ended by a zero
    ends: Array  # for each cell, where that zero is
    kinds: Array
    exact: Floats  # for each cell, if any is of the kind EXACT
    starts: Array  # for each row and one more, its first cell
    profile: Array
    name: str = ""
    is_xlsx: bool = False
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    header_rows: int | None = None  # where the format says so; then it is one table
    separator: str = ""
    quoted: bool = False  # rows begin with a quote, as R's names of rows do
    breaks: list[int] = field(default_factory=list)  # a row for each line break within a cell
    hidden: list[int] = field(default_factory=list)  # rows
    merged: list[int] = field(default_factory=list)  # cells that repeat the one above

    def __len__(self) -> int:
        return len(self.profile)

    def line(self, row: int) -> int:
        return int(row) + 1 + bisect_left(self.breaks, row)

    def cells(self, rows: Array, column: int | Array) -> Array:
        cells = self.starts[rows] + column
        cells *= cells < self.starts[1:][rows]
        return np.asarray(cells)

    def kinds_in(self, rows: Array, width: int) -> Array:
        return np.asarray(self.kinds[self.cells(rows[:, None], np.arange(width))])

    def text(self, cell: int) -> str:
        if self.kinds[cell] == EXACT:
            return f"{self.exact[cell]:.15g}"
        return tidied(self.packed[self.ends[cell - 1] + 1 : self.ends[cell]].decode())

    def row(self, row: int) -> list[str]:
        first = int(self.starts[row])
        return [self.text(first + at) for at in range(self.profile["filled"][row])]

    def labels(self, cells: Array) -> tuple[list[str], Array]:
        """The distinct texts, and for each cell an index into them."""
        places: dict[str, int] = {}
        codes = np.empty(len(cells), np.int32)
        for part in _batches(len(cells)):
            keys: list[bytes | float] = [*self._bytes(cells[part])]
            for at in np.flatnonzero(self.kinds[cells[part]] == EXACT).tolist():
                keys[at] = self.exact[cells[part][at]]
            known = {
                key: places.setdefault(self.text(cell), len(places))
                for key, cell in dict(zip(keys, cells[part].tolist(), strict=True)).items()
            }
            codes[part] = [known[key] for key in keys]
        return list(places), codes

    def numbers(self, cells: Array, decimal: str) -> Floats:
        """NaN where a cell holds none."""
        values = np.full(len(cells), np.nan)
        for part in _batches(len(cells)):
            own, kinds = cells[part], self.kinds[cells[part]]
            written = (kinds >= WHOLE) & (kinds < EXACT)
            values[part][written] = _parsed(self._bytes(own[written]), decimal)
            values[part][kinds == EXACT] = self.exact[own[kinds == EXACT]]
        values[np.isinf(values)] = np.nan
        return values

    def _bytes(self, cells: Array) -> list[bytes]:
        firsts = np.where(cells > 0, self.ends[cells - 1] + 1, 0).astype(np.int64)
        sizes = self.ends[cells] + 1 - firsts
        places = np.repeat(firsts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum())
        return bytes(np.frombuffer(self.packed, np.uint8)[places]).split(b"\0")[:-1]


def _batches(count: int) -> Iterator[slice]:
    return (slice(first, first + _BATCH) for first in range(0, count, _BATCH))


def _parsed(texts: list[bytes], decimal: str) -> list[float]:
    try:
        if decimal == ".":
            return list(map(float, texts))
        if not any(b"." in text for text in texts):
            return [float(text.replace(b",", b".")) for text in texts]
    except ValueError:
        pass
    return [number_in(tidied(text.decode()), decimal) for text in texts]


def grid_of(rows: Iterable[Sequence[Cell]], has_floats: bool = False) -> Grid:
    packer = _Packer(has_floats)
    cells: list[Cell] = []
    widths: list[int] = []
    for row in rows:
        cells += row or [""]
        widths.append(len(row) or 1)
        if len(cells) > _BATCH:
            packer.add(cells, widths)
            cells, widths = [], []
    if widths:
        packer.add(cells, widths)
    return packer.grid()


def grid_of_numbers(headings: Sequence[str], values: Array) -> Grid:
    """From a matrix, under a row of headings if there are any."""
    limits.require_within(len(values), limits.ROWS, "rows")
    packer = _Packer(has_floats=True)
    if headings:
        packer.add([*headings], [len(headings)])
    rows = max(1, _BATCH // values.shape[1])
    for first in range(0, len(values), rows):
        part = values[first : first + rows]
        kinds = np.where(np.isfinite(part), EXACT, GAP).astype(np.uint8).ravel()
        packer.store(bytes(part.size), kinds, part.ravel(), [values.shape[1]] * len(part))
    grid = packer.grid()
    grid.header_rows = int(bool(headings))
    return grid


class _Packer:
    def __init__(self, has_floats: bool) -> None:
        self._has_floats = has_floats
        self._packed, self._kinds, self._profile = bytearray(1), bytearray(1), bytearray()
        self._ends, self._starts, self._exact = array("i", [0]), array("i", [1]), array("d", [0])

    def add(self, cells: list[Cell], widths: list[int]) -> None:
        limits.require_within(max(widths), limits.COLUMNS, "columns")
        floats = np.zeros(0)
        if self._has_floats:
            floats = np.array([np.nan if isinstance(c, str) else c for c in cells], float)
            cells = [c.replace("\0", "") if isinstance(c, str) else "nan" * (c != c) for c in cells]
        packed = "\0".join(chain(cells, [""])).encode(errors="replace")  # type: ignore[arg-type]
        marked = packed.replace(b"0.", b"\1.").replace(b"0,", b"\1,")
        shapes = marked.translate(_SHAPES).split(b"\0")[:-1]
        known = {shape: kind_of(tidied(shape.decode())) for shape in set(shapes)}
        kinds = np.frombuffer(bytearray(map(known.__getitem__, shapes)), np.uint8)
        kinds[np.flatnonzero(~np.isnan(floats))] = EXACT
        self.store(packed, kinds, floats, widths)

    def store(self, packed: bytes, kinds: Array, floats: Array, widths: list[int]) -> None:
        limits.require_within(max(widths), limits.COLUMNS, "columns")
        limits.require_within(len(self._kinds) + len(kinds) - 1, limits.CELLS, "cells")
        ends = np.flatnonzero(np.frombuffer(packed, np.uint8) == 0) + len(self._packed)
        self._ends.frombytes(ends.astype(np.intc).tobytes())
        self._starts.frombytes((np.cumsum(widths) + len(self._kinds)).astype(np.intc).tobytes())
        self._exact.frombytes(floats.astype(float).tobytes())
        self._packed += packed
        self._kinds += kinds.tobytes()
        self._profile += _profile(kinds, np.array(widths)).tobytes()

    def grid(self) -> Grid:
        return Grid(
            self._packed,
            np.frombuffer(self._ends, np.intc),
            np.frombuffer(self._kinds, np.uint8),
            np.frombuffer(self._exact),
            np.frombuffer(self._starts, np.intc),
            np.frombuffer(self._profile, _PROFILE),
        )


def _profile(kinds: Array, widths: Array) -> Array:
    firsts = np.cumsum(widths) - widths
    places = np.arange(len(kinds)) - np.repeat(firsts, widths)
    numbers, filled = kinds >= WHOLE, kinds != EMPTY
    profile = np.empty(len(widths), _PROFILE)
    for name, counted in (("numbers", numbers), ("words", (kinds > GAP) & ~numbers)):
        profile[name] = np.minimum(np.add.reduceat(counted.astype(int), firsts), 255)
    profile["filled"] = np.maximum.reduceat((places + 1) * filled, firsts)
    profile["reach"] = np.maximum.reduceat((places + 1) * numbers, firsts)
    lead = np.minimum.reduceat(np.where(filled, places, np.repeat(widths - 1, widths)), firsts)
    profile["lead"] = kinds[firsts + lead]
    return profile
