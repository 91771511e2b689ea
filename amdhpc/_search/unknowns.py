"""The keys that a search leaves free, with their ranges."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._analysis.fitting.model.keys import MOST_KEYS, multiple_of
from .._base.arrays import Floats
from .._base.errors import InputError
from .._input.kinds import Count, Number, is_list
from .._input.objects import plain_tree
from .._input.problems import Problems
from .._input.section import KeyPath, dotted
from .._input.units import shortened
from .._job.schema.settings import Settings
from .._job.sweep import parse_sweep, sweepable_keys

EXAMPLE = "--free motors.kinesin.count=20..300"
_THE_SEARCH_SETS = ("runs", "target_error", "max_time")
_LOGARITHMIC_FROM = 3  # a ratio of the ends


@dataclass(frozen=True)
class Range:
    low: float
    high: float

    @property
    def logarithmic(self) -> bool:
        return self.high >= _LOGARITHMIC_FROM * self.low > 0

    def at(self, shares: Floats | Sequence[float]) -> Floats:
        """From low at 0 to high at 1, and on beyond them."""
        if self.logarithmic:
            return np.asarray(self.low * (self.high / self.low) ** np.asarray(shares))
        return np.asarray(self.low + (self.high - self.low) * np.asarray(shares))

    def share_of(self, value: float) -> float:
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def within(self, other: "Range") -> "Range":
        return Range(max(self.low, other.low), min(self.high, other.high))

    def times(self, factor: float) -> "Range":
        return Range(*sorted((self.low * factor, self.high * factor)))


@dataclass(frozen=True)
class Unknown:
    """A key, or for --scaled the factor from a column to that key."""

    path: KeyPath
    kind: Number
    allowed: Range
    multiple: int  # of which the key must be one; 0 for any value
    column: str | None = None

    @property
    def name(self) -> str:
        return dotted(self.path) + f"/{self.column}" * bool(self.column)

    def words(self, value: float) -> str:
        return f"{float(f'{value:.4g}'):.12g} {self.kind.unit}".strip()

    def span(self, box: Range, scale: float = 1) -> Range:
        """The key's values that cover the box. Of a whole number, three if there are so many."""
        low, high = (wanted := box.times(scale)).low, wanted.high
        if (step := self.multiple) and scale:
            low, high = step * math.floor(low / step + 1e-9), step * math.ceil(high / step - 1e-9)
            if high - low < 2 * step:
                low, high = low - step, high + step
            if self.column is None:
                return Range(low, high).within(self.allowed)
            return Range(max(low, step), max(high, 2 * step))
        return Range(low, high)

    def settable(self, value: float, span: Range) -> float:
        """The nearest value that a job takes, with no more digits than tell points apart."""
        if self.multiple:
            value = self.multiple * round(value / self.multiple)
            return int(min(max(value, span.low), span.high))
        if span.low < value < span.high:
            size = min(span.high - span.low, value if span.logarithmic else math.inf)
            value = round(value, 2 - math.floor(math.log10(size)))
        value = float(f"{min(max(value, span.low), span.high):.10g}")
        if isinstance(self.kind, Count) and re.fullmatch(r"\d+\.\d{3}", str(value)):
            return round(value + 1e-4, 4)  # or a job would ask whether it means thousands
        return value


def unknowns_of(free: Mapping[str, Any], settings: Settings) -> list[Unknown]:
    """`settings` have their presets filled in."""
    if not isinstance(free, Mapping) or not free:
        raise InputError(
            f"--free: to fit a job, name the keys to estimate, each with its range, as in {EXAMPLE}"
        )
    if len(free) > MOST_KEYS:
        raise InputError(
            f"--free: a search takes up to {MOST_KEYS} keys, not {len(free)}; give the others "
            "their values in the job"
        )
    unknowns = [_unknown(name, given, settings) for name, given in plain_tree(free).items()]
    for path in {unknown.path for unknown in unknowns}:
        if sum(unknown.path == path for unknown in unknowns) > 1:
            raise InputError(f"--free: {dotted(path)} has two ranges; keep one")
    return unknowns


def _unknown(name: str, given: Any, settings: Settings) -> Unknown:
    keys = sweepable_keys(settings)
    key, _, column = (name, "", "") if name in keys else name.partition("/")
    if key not in keys:
        raise InputError(f"--free {key[:200]}: {_why_not_free(key, settings)}")
    path, kind = keys[key]
    if not isinstance(kind, Number):
        raise InputError(
            f"--free {key}: only a number can be estimated; fit a job with each of its values "
            f"({kind.allowed()}), and compare their goodness of fit"
        )
    if path[0] == "simulation" and path[1] in _THE_SEARCH_SETS:
        raise InputError(f"--free {key}: the search sets this itself; free a key of the model")
    multiple = multiple_of(path, kind, settings)
    try:
        low, high = map(kind.parse_difference if column else kind.parse, _ends(given, kind))
        allowed = _checked_range(low, high, 0 if column else multiple)
    except ValueError as error:
        raise InputError(f"--free {name}: {error}") from None
    return Unknown(path, kind, allowed, multiple, column or None)


def _why_not_free(key: str, settings: Settings) -> str:
    problems, reason = Problems(""), "is not a key"
    try:
        parse_sweep({key: 0}, settings, problems)
        problems.raise_any()
    except InputError as error:
        reason = str(error).removeprefix(dotted(("sweep", key))[:200] + ": ")
    reason = reason.replace("run a job for each value, with --set and -o", "set it in the job")
    return reason.replace("be swept", "be free").replace("sweep ", "free ")


def _ends(given: Any, kind: Number) -> list[Any]:
    ends = given.split("..") if isinstance(given, str) and "..." not in given else given
    if not is_list(ends) or len(ends) != 2 or "" in ends:
        example = f"1..5 {kind.unit}".strip()
        raise ValueError(f"{shortened(given)} is not a range; give both ends, as in '{example}'")
    low, high = (end.strip() if isinstance(end, str) else end for end in ends)
    number = r"[-+−]?[\d.]+(?:[eE][-+]?\d+)?"
    if re.fullmatch(number, str(low)) and (
        unit := re.fullmatch(rf"{number}(\s.+|[^\d.eE].*)", str(high))
    ):
        low = f"{low}{unit[1]}"  # one unit serves both
    return [low, high]


def _checked_range(low: Any, high: Any, multiple: int) -> Range:
    if isinstance(low, str) or isinstance(high, str):
        raise ValueError("both ends must be numbers")
    if not low < high or not math.isfinite(high - low):
        raise ValueError("the first end must be the smaller one; write LOW..HIGH")
    if high - low < 1e-6 * max(abs(low), abs(high)):
        raise ValueError("the ends are nearly equal; widen the range")
    if multiple:
        low, high = multiple * math.ceil(low / multiple), multiple * math.floor(high / multiple)
        if low >= high:
            what = "whole numbers" if multiple == 1 else f"multiples of cluster_size, {multiple}"
            raise ValueError(f"the range holds fewer than two {what}; widen it")
    return Range(low, high)


def as_factor(unknown: Unknown, column: str, levels: Sequence[float]) -> Unknown:
    """A range of the key itself must hold it at each of the column's values."""
    if unknown.column is not None:
        return replace(unknown, column=column)
    factors = [unknown.allowed.times(1 / level) for level in levels if level]
    low = max((own.low for own in factors), default=0.0)
    high = min((own.high for own in factors), default=0.0)
    if not low < high:
        key = dotted(unknown.path)
        raise InputError(
            f"--free {key}: no factor keeps it within this range while {column} goes from "
            f"{min(levels):g} to {max(levels):g}; widen the range, or give the factor's, as "
            f"--free '{key}/{column}=LOW..HIGH'"
        )
    return replace(unknown, allowed=Range(low, high), column=column)
