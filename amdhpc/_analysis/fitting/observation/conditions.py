"""The conditions under which rows were measured, and the groups of rows that share them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...._base.arrays import Array, Floats, Integers
from ...._input.kinds import Kind
from ...._input.section import KeyPath, dotted

_MOST_LEVELS = 24  # of a condition that was set; more are taken to vary from row to row
_MOST_GROUPS = 12
_RUNS_PER_GROUP = 30


@dataclass(frozen=True, eq=False)
class Condition:
    """A column that gives a key's value, or if `scaled` that value but for a factor."""

    path: KeyPath
    kind: Kind
    column: str
    values: Array  # for each row: in the key's unit, or if scaled as written
    scaled: bool = False
    unit: str = ""  # of the column, if scaled

    @property
    def key(self) -> str:
        return dotted(self.path)

    @property
    def name(self) -> str:
        return f"{self.key}/{self.column}" if self.scaled else self.key

    @property
    def is_numeric(self) -> bool:
        return self.values.dtype.kind == "f"

    def words(self, level: Any) -> str:
        if not self.is_numeric:
            return f"{self.column} = {self.kind.shown(level)}"
        return f"{self.column} = {level:.4g} {self.unit if self.scaled else self.kind.unit}".strip()


class Group(NamedTuple):
    level: tuple[Any, ...]  # a value for each condition
    rows: Integers


def in_words(conditions: Sequence[Condition], level: Sequence[Any]) -> str:
    return ", ".join(own.words(value) for own, value in zip(conditions, level, strict=True))


def groups_of(conditions: Sequence[Condition], rows: Integers) -> list[Group]:
    levels = [
        gathered(own.values[rows]) if own.is_numeric else own.values[rows] for own in conditions
    ]
    codes = np.zeros(len(rows), np.int64)
    for own in levels:
        distinct, code = np.unique(own if own.dtype != object else own.astype(str), False, True)
        codes = codes * len(distinct) + code
    return [
        Group(tuple(own[[first]].tolist()[0] for own in levels), rows[codes == code])
        for code, first in zip(*np.unique(codes, return_index=True), strict=True)
    ]


def gathered(values: Floats) -> Floats:
    """Each value, or where they are many and seldom repeat, the mean of those near it."""
    distinct, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    if len(distinct) <= min(_MOST_LEVELS, max(len(values) / 5, 1)):
        return values
    # Ward's rule, from narrow slices: join the two neighbours that spread their group least.
    shares = (np.cumsum(counts) - counts) * 200 // len(values)
    widths = (distinct - distinct[0]) * 200 // np.ptp(distinct)
    group = np.unique(shares + widths, return_inverse=True)[1]
    while True:
        sizes = np.bincount(group, counts)
        means = np.bincount(group, counts * distinct) / sizes
        small = sizes < _RUNS_PER_GROUP
        if len(sizes) == 1 or (len(sizes) <= _MOST_GROUPS and not small.any()):
            return np.asarray(means[group][which])
        spread = np.diff(means) ** 2 / (1 / sizes[:-1] + 1 / sizes[1:])
        if len(sizes) <= _MOST_GROUPS:
            spread[~small[:-1] & ~small[1:]] = np.inf
        group = group - (group > np.argmin(spread))
