"""A row for each pull in a trap, with the plateau at which it stalled."""

import math
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from ..._base.arrays import Array, Floats, Integers
from .series import Series, bounds_of, ranges

THRESHOLD = 1.0  # pN
MIN_STALL = 0.1  # s
PULL_UNITS = {
    "start": "s",
    "duration": "s",
    "peak_force": "pN",
    "stalled": "",
    "stall_force": "pN",
    "stall_time": "s",
}
FEWEST_FRAMES = 3  # of a plateau
_FINEST = 0.002  # s; faster frames are averaged
_SMOOTHING = 0.02  # s, at the least, unless stalls are to be shorter
_WIDEST = 201  # frames
_QUIET = 1 / 8  # of the threshold: smoothing widens until the noise is below this
_OF_MEDIAN = 1.25  # its noise over that of a mean
_CLEAR = 3.0  # standard deviations
_NEAR_PEAK, _RISE = 0.85, 0.7  # of the peak: a plateau lies above one, and is fitted from the other
_NO_PLATEAU = math.nan, math.nan, math.nan
_ROUNDS = 6
_LINGERING = 3.0  # crossings of the band near the peak; a summit takes two
_BENT = 12.0  # the chi-square by which a rise that levels off must beat one that goes on


class Smooth(NamedTuple):
    blocks: Series  # the frames, averaged if they are very fast
    forces: Series  # their running median, which keeps a sudden drop sharp
    noise: float  # of that


def pull_columns(
    forces: Series, threshold: float = THRESHOLD, min_stall: float = MIN_STALL
) -> dict[str, Array]:
    """Those of PULL_UNITS, after `track`, an index. Forces keep their sign.

    `stall_start` is when the plateau began, and `unfinished` marks a pull at the end of its track.
    """
    return pulls_in(smoothed(forces, threshold, min_stall), threshold, min_stall)


def pulls_in(trace: Smooth, threshold: float, min_stall: float) -> dict[str, Array]:
    blocks, smooth, noise = trace.blocks, trace.forces.values[0], trace.noise
    time, size = blocks.time, np.abs(smooth)
    firsts, lasts = _pulls(blocks, smooth, threshold, min(_CLEAR * noise, threshold / 2))
    track, sign = blocks.owner[firsts], np.sign(smooth[firsts])
    before = np.maximum(firsts - 1, blocks.bounds[track])
    after = np.minimum(lasts + 1, blocks.bounds[track + 1] - 1)
    start = _crossing(time, smooth, firsts, before, sign * threshold)
    end = _crossing(time, smooth, lasts, after, sign * threshold)
    peak = np.maximum.reduceat(np.append(size, 0), np.ravel([firsts, lasts + 1], "F"))[::2]
    plateaus = np.full((len(track), 3), math.nan)
    min_stall *= 1 - 1e-9
    for k in np.flatnonzero(time[lasts] - time[firsts] >= min_stall):
        own = slice(before[k], after[k] + 1)
        raw = sign[k] * blocks.values[0, own]
        plateaus[k] = _plateau(time[own], raw, sign[k] * smooth[own], noise, min_stall)
    return {
        "track": track,
        "start": start,
        "duration": end - start,
        "peak_force": sign * peak,
        "stalled": np.isfinite(plateaus[:, 0]),
        "stall_force": sign * plateaus[:, 0],
        "stall_time": plateaus[:, 1],
        "stall_start": plateaus[:, 2],
        "unfinished": after == lasts,
    }


def smoothed(forces: Series, threshold: float, min_stall: float) -> Smooth:
    blocks = forces.averaged(forces.frames_in(min(_FINEST, min_stall / 10)))
    widest = min(max(blocks.frames_in(min_stall), 3), _WIDEST) // 2
    reach = min(blocks.frames_in(min(_SMOOTHING, min_stall / 2)) // 2, widest)
    smooth = _running_median(blocks, reach)
    # Over longer times the motors' own steps would pass for noise, so it is measured only here.
    measured = _noise(blocks, smooth, 2 * reach + 1) * (1 if reach else _OF_MEDIAN)
    wanted = (2 * reach + 1) * (measured / (_QUIET * threshold)) ** 2
    wider = int(np.clip(wanted / 2, reach, widest))
    if wider > reach:
        smooth = _running_median(blocks, wider)
    noise = measured * math.sqrt((2 * reach + 1) / (2 * wider + 1))
    return Smooth(blocks, Series(blocks.bounds, blocks.time, smooth[None]), noise)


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


def _plateau(
    time: Floats, raw: Floats, smooth: Floats, noise: float, min_stall: float
) -> tuple[float, float, float]:
    """Its force, duration and start. It is the longest stay near the peak, less the rise and fall."""

    def lasts(first: int, last: int) -> bool:
        return last - first + 1 >= FEWEST_FRAMES and bool(time[last] - time[first] >= min_stall)

    peak, slack = smooth.max(), 2 * _CLEAR * noise
    band = (1 - _NEAR_PEAK) * peak + slack
    edges = np.flatnonzero(np.diff(np.r_[False, smooth >= peak - band, False]))
    longest = np.argmax(time[edges[1::2] - 1] - time[edges[::2]])
    entry, leaving = edges[2 * longest], edges[2 * longest + 1] - 1
    if not lasts(entry, leaving):
        return _NO_PLATEAU
    low = np.flatnonzero(smooth < _RISE * peak - slack)
    foot, heel = low[low < entry].max(initial=0), low[low > leaving].min(initial=len(time) - 1)
    own = slice(foot, heel + 1)
    first, last = foot + _level_part(time[own], raw[own], entry - foot, leaving - foot)
    hardly_level = _LINGERING * (last - first) < leaving - entry
    if hardly_level and _lingers(time, smooth, slice(entry, leaving + 1), band):
        first, last = entry, leaving
    if not lasts(first, last):
        return _NO_PLATEAU
    return float(raw[first : last + 1].mean()), time[last] - time[first], time[first]


def _level_part(time: Floats, force: Floats, entry: int, leaving: int) -> Integers:
    """Its first and last frame. Each end is fitted without the other, so a mere summit shrinks away."""
    first, last = entry, leaving
    for _ in range(_ROUNDS):
        frames = last - first
        first = entry + _rising_frames(time[: last + 1], force[: last + 1], entry)
        backward = -time[first:][::-1], force[first:][::-1]
        last = leaving - _rising_frames(*backward, len(time) - 1 - leaving)
        if last - first + 1 < FEWEST_FRAMES or last - first >= 0.8 * frames:
            break
    return np.array([first, last])


def _lingers(time: Floats, force: Floats, stay: slice, band: float) -> bool:
    """A team's force wanders and is nowhere level, but stays far longer than its rise would take."""
    halfway = np.argmax(force >= (force[0] + force.max()) / 2)
    duration = np.ptp(time[stay])
    long = duration * (force[halfway] - force[0]) > _LINGERING * band * (time[halfway] - time[0])
    return bool(long and abs(_slope(time[stay], force[stay])[0]) * duration < band / 2)


def _rising_frames(time: Floats, force: Floats, stay: int) -> int:
    """How many from `stay` on still belong to the rise.

    The earlier frames show the rise better, but may hold a lower plateau. So they count only if
    the later ones show a rise too, or if all may lie on one slope.
    """
    rest = len(time) - stay
    if rest < FEWEST_FRAMES:
        return rest - 1
    whole = max(_levels_off(time, force) - stay, 0)
    if whole == rest - 1:
        slope, error = _slope(time[stay:], force[stay:])
        if slope + _CLEAR * error > _slope(time, force)[0] / 2:
            return whole
    return whole and min(whole, _levels_off(time[stay:], force[stay:], 0.25))


def _slope(time: Floats, force: Floats) -> tuple[float, float]:
    time, force = time - time.mean(), force - force.mean()
    slope = time @ force / (time @ time)
    return slope, math.sqrt(np.sum((force - slope * time) ** 2) / (len(time) - 2) / (time @ time))


def _levels_off(time: Floats, force: Floats, strictness: float = 1) -> int:
    """The frame at which a straight rise turns level: the first if it never rose, or else the last."""
    count, time, force = len(time), time - time[0], force - force.mean()
    earlier, total = np.arange(1, count + 1), np.cumsum(time)
    # For a turn at each frame, the force is regressed on min(time - turn, 0).
    first = total - earlier * time
    second = np.cumsum(time**2) - 2 * time * total + earlier * time**2 - first**2 / count
    overlap = np.cumsum(time * force) - time * np.cumsum(force)
    explained = np.append(0, np.maximum(overlap[1:], 0) ** 2 / second[1:])
    best, squares = int(explained.argmax()), force @ force
    clear = strictness * _BENT * (squares - explained[best] + 1e-9 * squares) / max(count - 3, 1)
    if explained[best] <= clear:
        return 0
    return best if explained[best] - explained[-1] > clear else count - 1
