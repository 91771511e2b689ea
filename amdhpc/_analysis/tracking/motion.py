"""A row for each track: how far and how fast it went, its pauses and its reversals."""

import numpy as np

from ..._base.arrays import Array, Integers
from .pieces import Pieces
from .series import Series, sums

TRACK_UNITS = {
    "frames": "1",
    "duration": "s",
    "displacement": "nm",
    "path_length": "nm",
    "speed": "nm/s",
    "pauses": "1",
    "pause_time": "s",
    "reversals": "1",
}
_COSINE_OF_REVERSAL = -0.5  # 120 degrees


def track_columns(positions: Series, pieces: Pieces) -> dict[str, Array]:
    """Those of TRACK_UNITS. The speed is NaN for a track with no moving piece."""
    ends = (
        positions.values[:, positions.bounds[1:] - 1] - positions.values[:, positions.bounds[:-1]]
    )
    return {
        "frames": positions.counts,
        "duration": positions.durations,
        "displacement": np.hypot(*ends),
        **_totals(pieces, pieces.track, len(positions)),
    }


def leg_columns(pieces: Pieces) -> dict[str, Array]:
    """Those from `path_length` on, for each leg of one track. A leg ends after a pause or at a reversal."""
    begins = np.roll(pieces.paused, 1) & ~pieces.paused
    begins[reversals_of(pieces)] = True
    begins[:1] = True
    return _totals(pieces, np.cumsum(begins) - 1, int(begins.sum()))


def _totals(pieces: Pieces, groups: Integers, count: int) -> dict[str, Array]:
    moving = ~pieces.paused
    path = sums(groups, moving * pieces.durations * pieces.speeds, count)
    time = sums(groups, moving * pieces.durations, count)
    return {
        "path_length": path,
        "speed": path / np.where(time > 0, time, np.nan),
        "pauses": np.bincount(groups[pause_starts(pieces)], minlength=count),
        "pause_time": sums(groups, pieces.paused * pieces.durations, count),
        "reversals": np.bincount(groups[reversals_of(pieces)], minlength=count),
    }


def pause_starts(pieces: Pieces) -> Array:
    """For each piece, whether it begins a pause. Neighbouring pauses are one."""
    goes_on = np.roll(pieces.paused, 1) & (np.diff(pieces.track, prepend=-1) == 0)
    return np.asarray(pieces.paused & ~goes_on)


def pause_durations(pieces: Pieces) -> Array:
    starts = pause_starts(pieces)
    pause = np.cumsum(starts)[pieces.paused] - 1
    return sums(pause, pieces.durations[pieces.paused], int(starts.sum()))


def reversals_of(pieces: Pieces) -> Integers:
    """The moving pieces that go against the one before."""
    moving = np.flatnonzero(~pieces.paused)
    velocity, speed = pieces.velocity[:, moving], pieces.speeds[moving]
    overlap = (velocity[:, 1:] * velocity[:, :-1]).sum(axis=0)
    turns = overlap < _COSINE_OF_REVERSAL * speed[1:] * speed[:-1]
    return np.asarray(moving[1:][turns & (np.diff(pieces.track[moving]) == 0)])
