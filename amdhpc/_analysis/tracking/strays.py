"""Single frames at which a tracker jumped to another spot. They would pass for two reversals."""

import numpy as np

from ..._base.arrays import Floats, Integers
from .noise import LEAST_NOISE
from .series import Series, bounds_of, sums

_FAR = 3.5  # times the track's mean distance of a frame from the line between its neighbours


def without_strays(tracks: Series, shortest: int) -> Series:
    """No track is left with fewer than `shortest` frames."""
    inner = np.flatnonzero(tracks.owner[4:] == tracks.owner[:-4]) + 2
    owner = tracks.owner[inner]

    def off_the_line(frames: Integers, a: int, b: int) -> Floats:
        time, values = tracks.time, tracks.values
        share = (time[frames] - time[frames + a]) / (time[frames + b] - time[frames + a])
        line = (1 - share) * values[:, frames + a] + share * values[:, frames + b]
        return np.asarray(np.hypot(*(values[:, frames] - line)))

    distance = np.zeros(len(tracks.time))
    distance[inner] = off_the_line(inner, -1, 1)
    usual = sums(owner, distance[inner], len(tracks)) / np.maximum(tracks.counts - 4, 1)
    far = _FAR * np.maximum(usual, LEAST_NOISE)[owner]
    furthest = distance[inner] > np.maximum(distance[inner - 1], distance[inner + 1])
    suspect = furthest & (distance[inner] > far) & (tracks.counts[owner] >= 2 * shortest)
    frames = inner[suspect]
    # A frame at a sharp turn is off that line too, but lies in line with those on one side.
    either_side = np.minimum(off_the_line(frames, -2, -1), off_the_line(frames, 1, 2))
    strays = frames[either_side > distance[frames] / 2]
    if not len(strays):
        return tracks
    counts = tracks.counts - np.bincount(tracks.owner[strays], minlength=len(tracks))
    kept = (np.delete(own, strays, -1) for own in (tracks.time, tracks.values))
    return Series(bounds_of(counts), *kept)
