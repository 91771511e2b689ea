"""A function as rows that straight lines join. Two rows with one x make a jump."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from .function import Function
from .landmarks import MARGIN, Survey

MOST_ROWS = 4000  # as in ext/numerics/curve.pxi
_TOLERANCE = 5e-4  # where the error is probed, which leaves room for the places between
_PROBES = np.arange(1, 4) / 4
_MOST_PIECES = 32  # of an interval, in one round


class Scope(NamedTuple):
    """The part of a law that its table follows."""

    low: float
    high: float
    ceiling: float  # on the size of its values
    floor: float  # smaller values are met to the same absolute error as this one
    signed: bool = True
    ends_at_ceiling: bool = False  # or else it levels off there


class Fault(Exception):
    """What is wrong at x, and its cure. Unless x is `exact`, the fault begins beside it."""

    def __init__(self, what: str, cure: str, x: float, exact: bool = True) -> None:
        self.what, self.cure, self.x, self.exact = what, cure, x, exact


def tabulate(function: Function, scope: Scope) -> Floats:
    def checked(x: Floats) -> Floats:
        y = function(x)
        undefined, negative = x[np.isnan(y)], x[y < -1e-6 * scope.floor]
        if len(undefined):
            cure = "give it a value there, with 'a if condition else b'"
            raise Fault("is undefined", cure, *_onset(undefined, survey))
        if len(negative) and not scope.signed:
            cure = "keep it at zero or above, as with max(0, ...)"
            raise Fault("gives a negative rate", cure, *_onset(negative, survey))
        return np.clip(y, -scope.ceiling * scope.signed, scope.ceiling) + 0.0

    survey = Survey(function, scope.low, scope.high)
    survey.mark_zeros(lambda x: np.abs(function(x)) - scope.ceiling)
    grid = _below_ceiling(function, survey, scope) if scope.ends_at_ceiling else survey.grid
    witnesses = checked(grid)
    marks = np.unique(np.clip(survey.landmarks, grid[0], grid[-1]))
    x, y = _rows_at(marks, checked)
    while True:
        x, y = _refined(x, y, checked, scope.floor)
        missed = _excess(interpolated(x, y, grid), witnesses, scope.floor) > 1.5
        after = x.searchsorted(grid, side="right").clip(1, len(x) - 1)
        missed &= np.minimum(grid - x[after - 1], x[after] - grid) > MARGIN / 2
        if not missed.any():
            return np.stack([x, y], axis=1)
        x, y = _with_rows(x, y, grid[missed], witnesses[missed])


def as_linker(rows: Floats) -> Floats:
    """What a table of force_extension must be too."""
    x, y = rows.T
    level = np.maximum.accumulate(y)
    if len(falls := x[:-1][(level - y > 1e-9 * np.abs(y) + 1e-9)[1:]]):
        cure = "that is unstable, so make it rise or stay, as with 'a if x > 0 else 0' for a cable"
        raise Fault("falls", cure, float(falls[np.argmin(np.abs(falls))]), exact=False)
    if level[-1] <= max(level[-2], 0) or x[-1] - x[-2] < 2 * MARGIN:
        cure = "it must end in a slope and a positive force, or nothing holds the bead"
        raise Fault("no longer rises", cure, float(x[level.searchsorted(level[-1])]))
    return np.stack([x, level], axis=1)


def interpolated(x: Floats, y: Floats, at: Floats) -> Floats:
    """As the kernel reads a table. np.interp rounds differently on some machines."""
    after = x.searchsorted(at, side="right")
    before, after = np.maximum(after - 1, 0), np.minimum(after, len(x) - 1)
    width = np.where(after > before, x[after] - x[before], np.inf)
    return np.asarray(y[before] + (y[after] - y[before]) * ((at - x[before]) / width))


def _onset(faulty: Floats, survey: Survey) -> tuple[float, bool]:
    first = float(faulty[np.argmin(np.abs(faulty))])
    near = [mark for mark in survey.landmarks if abs(mark - first) < 1e-3 * (1 + abs(first))]
    start = min(near, key=lambda mark: abs(mark - first), default=first)
    return start, start == first


def _below_ceiling(function: Function, survey: Survey, scope: Scope) -> Floats:
    """The grid from zero outward, to where the values first reach the ceiling."""
    grid, marks = survey.grid, np.array(survey.landmarks)
    sizes = np.fmax.reduce(np.abs(function(marks[:, None] + MARGIN * np.arange(-1, 2))), axis=1)
    ends = marks[sizes >= 0.999 * scope.ceiling]
    low, high = ends[ends < 0].max(initial=scope.low), ends[ends >= 0].min(initial=scope.high)
    for end in (high, low):
        if end == 0 or np.any(sizes[marks == end] > 1.01 * scope.ceiling):
            raise Fault(
                f"leaps to over {scope.ceiling:g} pN", "let it rise more gently", float(end)
            )
    return np.asarray(grid[(low <= grid) & (grid <= high)])


def _rows_at(marks: Floats, values_at: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
    """A jump lies just beside its landmark, which so keeps the formula's own value."""
    x = np.clip(marks[:, None] + MARGIN * np.arange(-2, 3), marks[0], marks[-1])
    y = values_at(x)
    step, onward = np.abs(y[:, [1, 3]] - y[:, 2:3]), np.abs(y[:, [0, 4]] - y[:, [1, 3]])
    left, right = (step > 10 * onward + 1e-9 * np.abs(y[:, 2:3])).T
    kept = np.stack([left, left, np.ones_like(left), right, right], axis=1)
    return x[:, [1, 1, 2, 3, 3]][kept], y[:, [1, 2, 2, 2, 3]][kept]


def _excess(lines: Floats, values: Floats, floor: float) -> Floats:
    return np.asarray(np.abs(lines - values) / (_TOLERANCE * np.maximum(np.abs(values), floor)))


def _refined(
    x: Floats, y: Floats, values_at: Callable[[Floats], Floats], floor: float
) -> tuple[Floats, Floats]:
    """A line's error falls with the square of its length, which tells how finely to cut it."""
    while len(x) <= MOST_ROWS:
        width = np.diff(x)
        lines = y[:-1, None] + np.diff(y)[:, None] * _PROBES
        excess = _excess(lines, values_at(x[:-1, None] + width[:, None] * _PROBES), floor).max(1)
        coarse = np.flatnonzero((excess > 1) & (width > 2 * MARGIN))
        if not len(coarse):
            return x, y
        pieces = np.minimum(np.ceil(1.05 * np.sqrt(excess[coarse])), _MOST_PIECES)[:, None]
        cuts = np.arange(1, _MOST_PIECES)
        new = (x[coarse, None] + width[coarse, None] * (cuts / pieces))[cuts < pieces]
        x, y = _with_rows(x, y, new, values_at(new))
    raise Fault("changes too often", "simplify it, or use a table", float(x[len(x) // 2]))


def _with_rows(x: Floats, y: Floats, more_x: Floats, more_y: Floats) -> tuple[Floats, Floats]:
    x = np.concatenate([x, more_x])
    order = np.argsort(x, kind="stable")
    return x[order], np.concatenate([y, more_y])[order]
