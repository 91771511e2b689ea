"""Where the force of one pull holds still near its peak."""

import math

import numpy as np

from ..._base.arrays import Floats, Integers

FEWEST_FRAMES = 3  # of a plateau
CLEAR = 3.0  # standard deviations
_NEAR_PEAK, _RISE = 0.85, 0.7  # of the peak: a plateau lies above one, and is fitted from the other
_NO_PLATEAU = math.nan, math.nan, math.nan
_ROUNDS = 6
_LINGERING = 3.0  # crossings of the band near the peak; a summit takes two
_BENT = 12.0  # the chi-square by which a rise that levels off must beat one that goes on


def plateau_of(
    time: Floats, raw: Floats, smooth: Floats, noise: float, min_stall: float
) -> tuple[float, float, float]:
    """Its force, duration and start. It is the longest stay near the peak, less the rise and fall."""

    def lasts(first: int, last: int) -> bool:
        return last - first + 1 >= FEWEST_FRAMES and bool(time[last] - time[first] >= min_stall)

    peak, slack = smooth.max(), 2 * CLEAR * noise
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
        if slope + CLEAR * error > _slope(time, force)[0] / 2:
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
