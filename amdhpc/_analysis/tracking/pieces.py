"""The straight pieces of tracks, and which of them are pauses."""

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Array, Floats, Integers
from ..._base.tracking_defaults import MIN_SEGMENT, PAUSE_SPEED
from .cutting import cut_tracks
from .series import Series

_FINEST = 0.004  # s; faster frames are averaged, as they show single steps rather than pieces
_CLEAR = 3.0  # standard errors
_CLEAR_IN_THE_PLANE = 11.8  # the chi-square that is as rare


@dataclass(frozen=True, eq=False)
class Pieces:
    """In order. They cover each track that is long enough for one, from its first frame to its last."""

    track: Integers
    start: Floats
    end: Floats
    velocity: Floats  # in x and y
    paused: Array

    @property
    def durations(self) -> Floats:
        return self.end - self.start

    @property
    def speeds(self) -> Floats:
        return np.asarray(np.hypot(*self.velocity))


def pieces_of(
    positions: Series, pause_speed: float = PAUSE_SPEED, min_segment: int = MIN_SEGMENT
) -> Pieces:
    block = positions.frames_in(_FINEST)
    shortest = max(2, -(-min_segment // block))
    blocks = positions.averaged(block)
    long = np.flatnonzero((positions.counts >= min_segment) & (blocks.counts >= shortest))
    if not len(long):
        return Pieces(long, np.zeros(0), np.zeros(0), np.zeros((2, 0)), np.zeros(0, bool))
    tracks = blocks if len(long) == len(blocks) else blocks.chosen(long)
    owner, start, velocity, variance, axis = cut_tracks(tracks, shortest, pause_speed)
    track = long[owner]
    first, last = np.diff(track, prepend=-1) > 0, np.diff(track, append=len(positions)) > 0
    start[first] = positions.time[positions.bounds[long]]
    end = np.roll(start, -1)
    end[last] = positions.time[positions.bounds[long + 1] - 1]
    paused = _paused(velocity, variance, end - start, first & last, pause_speed)
    heading = (velocity[0] + 1j * velocity[1]) * axis
    return Pieces(track, start, end, np.array([heading.real, heading.imag]), paused)


def _paused(
    velocity: Floats, variance: Floats, durations: Floats, whole: Array, pause_speed: float
) -> Array:
    """The slow pieces, but for short ones that only scatter has taken across the limit."""
    speed = np.hypot(*velocity)
    slow = speed < pause_speed
    if not pause_speed:
        return np.asarray(slow)
    moves = (velocity**2 / variance).sum(axis=0) > _CLEAR_IN_THE_PLANE
    usual = _median_over_time(speed[~slow], durations[~slow])
    at_rest = ~whole & ~moves & (speed < usual / 2)
    most_move = durations[~slow].sum() > durations[slow].sum()
    like_most = whole & most_move & (usual - speed < _CLEAR * np.sqrt(variance[0]))
    return np.asarray((slow & ~like_most) | at_rest)


def _median_over_time(speeds: Floats, durations: Floats) -> float:
    if not len(speeds):
        return np.inf
    order = np.argsort(speeds)
    time = np.cumsum(durations[order])
    return float(speeds[order[np.searchsorted(time, time[-1] / 2)]])
