"""Made-up tracks and force traces whose pieces and plateaus are known."""

import math
from typing import NamedTuple

import numpy as np

from amdhpc._analysis.tracking.frames import Footage, frames_of
from amdhpc._base.arrays import Floats, Integers

_MOMENTS = 8  # of an exposure


class Known(NamedTuple):
    frames: Footage
    pauses: Integers
    reversals: Integers
    pause_time: Floats
    path_length: Floats


def tracks_with_pieces(
    seed: int,
    count: int,
    noise: float = 20,
    *,
    interval: float = 0.1,
    pieces: tuple[int, int] = (1, 5),
    durations: tuple[float, float] = (1, 3),
    speeds: tuple[float, float] = (400, 1000),
    step: float = 0,
    missing: float = 0,
    unevenness: float = 1,
    strays: float = 0,
) -> Known:
    """Runs, pauses and reversals along a line at any angle, filmed with full blur.

    With a `step`, runs are made of such steps at random times. Tracks' noises lie between
    noise / unevenness and noise * unevenness. The share `strays` of the frames is off by 500 nm.
    """
    random = np.random.default_rng(seed)
    columns, truths = [], []
    for track in range(count):
        ways = [int(random.choice([1, 1, 0]))]
        for _ in range(random.integers(pieces[0], pieces[1] + 1) - 1):
            ways.append(int(random.choice([way for way in (-1, 0, 1) if way != ways[-1]])))
        way = np.array(ways)
        times = random.uniform(*durations, len(way))
        lengths = way * times * random.uniform(*speeds, len(way))
        frames = int(times.sum() / interval)
        moments = (np.arange(frames * _MOMENTS) + 0.5) * interval / _MOMENTS
        along = np.interp(moments, np.r_[0, np.cumsum(times)], np.r_[0, np.cumsum(lengths)])
        if step:
            moves = np.diff(along, prepend=0)
            along = np.cumsum(np.sign(moves) * step * random.poisson(np.abs(moves) / step))
        angle = random.uniform(0, 2 * math.pi)
        place = np.outer([math.cos(angle), math.sin(angle)], along.reshape(frames, -1).mean(axis=1))
        place += random.normal(0, noise * unevenness ** random.uniform(-1, 1), place.shape)
        if strays:
            place += random.normal(0, 500 / math.sqrt(2), place.shape) * (
                random.random(frames) < strays
            )
        place += random.uniform(0, 50_000, (2, 1))
        own = np.vstack([np.full(frames, track), np.arange(frames) * interval, place])
        columns.append(own[:, random.random(frames) >= missing])
        turns = np.count_nonzero(np.diff(way[way != 0]))
        truths.append((np.sum(way == 0), turns, times[way == 0].sum(), np.abs(lengths).sum()))
    track, time, x, y = np.hstack(columns)
    return Known(
        frames_of(track.astype(int), time, x, y), *map(np.array, zip(*truths, strict=True))
    )


class KnownPulls(NamedTuple):
    frames: Footage
    start: Floats
    force: Floats  # at the top of each pull
    plateau: Floats  # its duration; 0 where the motor let go while the force still rose


def trace_with_plateaus(
    seed: int,
    count: int,
    noise: float = 0.4,
    rate: float = 1000,
    ramps: tuple[float, float] = (5, 30),
) -> KnownPulls:
    """One trace of pulls that rise straight, of which two in three hold, and that end at once."""
    random = np.random.default_rng(seed)
    force = random.uniform(3, 8, count)
    plateau = random.uniform(0.2, 1.5, count) * (random.random(count) < 2 / 3)
    rest, rise = random.uniform(0.2, 0.6, count), force / random.uniform(*ramps, count)
    corners = np.cumsum(np.ravel([rest, rise, plateau, np.full(count, 1e-4)], "F"))
    time = np.arange(0, corners[-1] + 0.3, 1 / rate)
    trace = np.interp(time, corners, np.ravel([0 * force, force, force, 0 * force], "F"))
    trace += random.normal(0, noise, len(time))
    return KnownPulls(
        frames_of(np.zeros(len(time), int), time, force=trace), corners[::4], force, plateau
    )
