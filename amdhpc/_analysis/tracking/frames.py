"""What an instrument saw, in the one form that simulated and measured tracks share."""

from dataclasses import dataclass

import numpy as np

from ..._base.arrays import Array, Floats, Integers
from .series import Series


@dataclass(frozen=True, eq=False)
class Footage:
    labels: Array  # of the tracks
    censored: Array  # for each track, whether it is known to have been cut short
    positions: Series | None  # x and y, in nm
    forces: Series | None  # in pN
    measured: bool  # a simulated track ends with its run, and a measured one wherever its file does


def frames_of(
    track: Array,
    time: Floats,
    x: Floats | None = None,
    y: Floats | None = None,
    force: Floats | None = None,
    censored: Array | None = None,
) -> Footage:
    """From a value for each frame, grouped by track and sorted by time.

    `censored` is by track, and only a simulation knows it.
    """
    starts = np.flatnonzero(np.r_[True, track[1:] != track[:-1]][: len(track)])
    bounds: Integers = np.append(starts, len(track))
    positions = None if x is None else np.array([x, np.zeros(len(x)) if y is None else y], float)
    return Footage(
        track[starts],
        np.zeros(len(starts), bool) if censored is None else censored,
        None if positions is None else Series(bounds, time, positions),
        None if force is None else Series(bounds, time, np.asarray(force, float)[None]),
        censored is None,
    )
