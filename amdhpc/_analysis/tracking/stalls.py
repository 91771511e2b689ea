"""A row for each pull in a trap, with the plateau at which it stalled."""

import math
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from ..._base.arrays import Array, Floats, Integers
from ..._base.tracking_defaults import MIN_STALL, THRESHOLD
from .plateaus import CLEAR, plateau_of
from .series import Series, bounds_of, ranges

PULL_UNITS = {
    "start": "s",
    "duration": "s",
    "peak_force": "pN",
    "stalled": "",
    "stall_force": "pN",
    "stall_time": "s",
}
_FINEST = 0.002  # s; faster frames are averaged
_SMOOTHING = 0.02  # s, at the least, unless stalls are to be shorter
_WIDEST = 201  # frames
_QUIET = 1 / 8  # of the threshold: smoothing widens until the noise is below this
_BRIDGED = 10.5  # frames; a gap that is longer than this and than a stall ends a pull
_OF_MEDIAN = 1.25  # its noise over that of a mean


class Smooth(NamedTuple):
    blocks: Series  # the stretches between long gaps, with very fast frames averaged
    forces: Series  # their running median by track, which keeps a sudden drop sharp
    noise: float  # of that


def pull_columns(
    forces: Series, threshold: float = THRESHOLD, min_stall: float = MIN_STALL
) -> dict[str, Array]:
    """Those of PULL_UNITS, after `track`, an index. Forces keep their sign.

    `stall_start` is when the plateau began, and `unfinished` marks a pull at the end of its track or at
    a long gap, and `throughout` one that is unfinished and was under way from the start.
    """
    return pulls_in(smoothed(forces, threshold, min_stall), threshold, min_stall)


def pulls_in(trace: Smooth, threshold: float, min_stall: float) -> dict[str, Array]:
    blocks, smooth, noise = trace.blocks, trace.forces.values[0], trace.noise
    time, size = blocks.time, np.abs(smooth)
    firsts, lasts = _pulls(blocks, smooth, threshold, min(CLEAR * noise, threshold / 2))
    stretch, sign = blocks.owner[firsts], np.sign(smooth[firsts])
    before = np.maximum(firsts - 1, blocks.bounds[stretch])
    after = np.minimum(lasts + 1, blocks.bounds[stretch + 1] - 1)
    start = _crossing(time, smooth, firsts, before, sign * threshold)
    end = _crossing(time, smooth, lasts, after, sign * threshold)
    peak = np.maximum.reduceat(np.append(size, 0), np.ravel([firsts, lasts + 1], "F"))[::2]
    plateaus = np.full((len(firsts), 3), math.nan)
    min_stall *= 1 - 1e-9
    for k in np.flatnonzero(time[lasts] - time[firsts] >= min_stall):
        own = slice(before[k], after[k] + 1)
        pull = np.array([time[own], sign[k] * blocks.values[0, own], sign[k] * smooth[own]])
        if after[k] == lasts[k]:
            # A simulated track ends just before the drop that a measured trace shows. Without it, a
            # sag at the plateau's end would be cut off as the fall.
            pull = np.column_stack([pull, [pull[0, -1] + blocks.interval, 0, 0]])
        plateaus[k] = plateau_of(pull[0], pull[1], pull[2], noise, min_stall)
    return {
        "track": trace.forces.owner[firsts],
        "start": start,
        "duration": end - start,
        "peak_force": sign * peak,
        "stalled": np.isfinite(plateaus[:, 0]),
        "stall_force": sign * plateaus[:, 0],
        "stall_time": plateaus[:, 1],
        "stall_start": plateaus[:, 2],
        "unfinished": after == lasts,
        "throughout": (before == firsts) & (after == lasts),
    }


def smoothed(forces: Series, threshold: float, min_stall: float) -> Smooth:
    stretches = forces.split_at_gaps(max(min_stall, _BRIDGED * forces.interval))
    blocks = stretches.averaged(forces.frames_in(min(_FINEST, min_stall / 10)))
    widest = min(max(blocks.frames_in(min_stall), 3), _WIDEST) // 2
    reach = min(blocks.frames_in(min(_SMOOTHING, min_stall / 2)) // 2, widest)
    smooth = _running_median(blocks, reach)
    # Over longer times the motors' own steps would pass for noise, so it is measured only here.
    measured = _noise(blocks, smooth, 2 * reach + 1) * (1 if reach else _OF_MEDIAN)
    wanted = (2 * reach + 1) * min(measured / threshold / _QUIET, _WIDEST) ** 2
    wider = int(np.clip(wanted / 2, reach, widest))
    if wider > reach:
        smooth = _running_median(blocks, wider)
    noise = measured * math.sqrt((2 * reach + 1) / (2 * wider + 1))
    bounds = blocks.bounds[np.searchsorted(stretches.bounds, forces.bounds)]
    return Smooth(blocks, Series(bounds, blocks.time, smooth[None]), noise)


def _running_median(blocks: Series, reach: int) -> Floats:
    """Each track is mirrored at its ends."""
    if not reach or not len(blocks):
        return np.asarray(blocks.values[0])
    padded = blocks.counts + 2 * reach
    last = np.repeat(blocks.counts - 1, padded)
    place = ranges(0 * padded - reach, blocks.counts + reach) % np.maximum(2 * last, 1)
    index = np.repeat(blocks.bounds[:-1], padded) + np.minimum(place, 2 * last - place)
    starts = bounds_of(padded)[:-1] + reach
    smooth = median_filter(blocks.values[0, index], 2 * reach + 1)
    return np.asarray(smooth[ranges(starts, starts + blocks.counts)])


def _noise(blocks: Series, smooth: Floats, lag: int) -> float:
    """From second differences, which a steady rise does not enter."""
    within = blocks.owner[2 * lag :] == blocks.owner[: -2 * lag]
    bends = (smooth[2 * lag :] - 2 * smooth[lag:-lag] + smooth[: -2 * lag])[within]
    return float(np.median(np.abs(bends))) / (0.6745 * math.sqrt(6)) if len(bends) else 0.0


def _pulls(
    blocks: Series, smooth: Floats, threshold: float, margin: float
) -> tuple[Integers, Integers]:
    """The first and last frame of each. Noise about the threshold neither makes nor splits one."""
    size = np.abs(smooth)
    side = np.sign(smooth) * (size > threshold - margin)
    stretch = np.cumsum((np.diff(side, prepend=0) != 0) | (np.diff(blocks.owner, prepend=0) != 0))
    above = np.flatnonzero(
        (size > threshold) & np.isin(stretch, stretch[size > threshold + margin])
    )
    own = stretch[above]
    return above[np.diff(own, prepend=-1) != 0], above[np.diff(own, append=-1) != 0]


def _crossing(
    time: Floats, force: Floats, inside: Integers, outside: Integers, level: Floats
) -> Floats:
    fall = np.where(inside == outside, np.inf, force[inside] - force[outside])
    return time[inside] + (force[inside] - level) / fall * (time[outside] - time[inside])
