"""Tables whose rows are no runs: those with a row for each frame, and histograms."""

import re

import numpy as np

from ..._base.arrays import Array, Floats
from .cells import COMMA
from .lookup import usually_called
from .tables import Table

#: The usual names of a table of frames' columns, the most telling first.
TRACK = (
    "track id", "tid", "particle", "track", "track index", "line index", "track no", "track nr",
    "track n°", "track number", "trajectory", "trajectory id", "traj", "particle id", "trace",
    "run", "bead",
)  # fmt: skip
TIME = ("position t", "time", "t", "seconds")
FRAME = ("frame", "frame number", "frame no", "frames", "slice", "slice n°")

_COUNT = re.compile(
    r"(?:rel(?:ative|\.)? |norm\w* |bin )?(?:counts?|freq(?:uency|\.)?|probability|density|fraction"
    r"|percent(?:age)?|occurrences?|n|#|(?:number|no\.?|#) of \w+|events|runs|weights?)",
    re.IGNORECASE,
)
_SAMPLE = 2000  # rows


def _numbers(table: Table, rows: Array, column: int) -> Floats:
    cells = table.grid.cells(rows, column)
    return table.grid.numbers(cells, "," if (table.grid.kinds[cells] == COMMA).any() else ".")


def track_column(table: Table, rows: Array) -> int | None:
    """If its tracks have several rows each, at even steps of time."""
    track, time = usually_called(table, TRACK), usually_called(table, FRAME + TIME)
    if not track or not time:
        return None
    codes = table.grid.labels(table.grid.cells(rows, track[0]))[1]
    some = codes < _SAMPLE
    codes, times = (
        codes[some][: 100 * _SAMPLE],
        _numbers(table, rows[some][: 100 * _SAMPLE], time[0]),
    )
    order = np.lexsort((times, codes))
    steps = np.where(np.diff(codes[order]) == 0, np.diff(times[order]), np.nan)
    pairs = np.isfinite(steps[1:] + steps[:-1])
    even = (np.abs(np.diff(steps)) <= 0.25 * steps[1:]) & (steps[1:] > 0)
    return track[0] if pairs.sum() > len(codes) / 4 and even.sum() > 0.6 * pairs.sum() else None


def count_column(table: Table, rows: Array, values: Floats, taken: list[int]) -> int | None:
    """If the values are the bins of a histogram, and no column that was taken counts them."""
    steps = np.diff(values[:_SAMPLE])
    if not 3 <= len(steps) < _SAMPLE - 1 or not ((steps > 0).all() or (steps < 0).all()):
        return None
    is_even = np.ptp(steps) <= 0.1 * np.abs(steps).min()
    named = [
        at for at, h in enumerate(table.headings) if _COUNT.fullmatch(h.name.replace("_", " "))
    ]
    if set(named) & set(taken[1:]):
        return None
    for at in named or (range(len(table.headings))[:20] if is_even and len(taken) == 1 else ()):
        counts = _numbers(table, rows, at)
        is_index = bool((np.diff(counts) == 1).all())
        are_whole = bool((counts == np.round(counts)).all()) and counts.max() > 2
        if at not in taken and not is_index and (counts >= 0).all() and (named or are_whole):
            return at
    return None
