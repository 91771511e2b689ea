"""The frames of many tracks, end to end in flat arrays."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._base.arrays import Array, Floats, Integers


@dataclass(frozen=True, eq=False)
class Series:
    bounds: Integers  # track k has the frames from bounds[k] up to bounds[k + 1], at least one
    time: Floats  # rises within a track
    values: Floats  # (axis, frame)

    def __len__(self) -> int:
        return len(self.bounds) - 1

    @cached_property
    def counts(self) -> Integers:
        return np.diff(self.bounds)

    @cached_property
    def owner(self) -> Integers:
        """Each frame's track."""
        return np.repeat(np.arange(len(self)), self.counts)

    @cached_property
    def linked(self) -> Array:
        """For each frame but the last, whether the next one belongs to the same track."""
        return np.asarray(np.diff(self.owner) == 0)

    @cached_property
    def durations(self) -> Floats:
        return self.time[self.bounds[1:] - 1] - self.time[self.bounds[:-1]]

    @cached_property
    def interval(self) -> float:
        """The time from frame to frame, though many be missing and their times be rounded."""
        gaps = np.diff(self.time)[self.linked]
        if not len(gaps):
            return math.nan
        short = np.partition(gaps, len(gaps) // 10)[len(gaps) // 10]
        return float(gaps[(gaps > short / 2) & (gaps < 1.6 * short)].mean())

    def frame_numbers(self) -> Integers:
        """Counted from each track's start, missing frames included."""
        steps = np.ones(len(self.time), np.int64)
        gaps = np.diff(self.time)[self.linked] / self.interval
        steps[1:][self.linked] = np.clip(np.rint(gaps), 1, 2**31)
        numbers = np.cumsum(steps)
        return numbers - numbers[self.bounds[:-1]][self.owner]

    def cut(self, starts: Integers, stops: Integers) -> "Series":
        """These stretches of frames, each as a track."""
        index = ranges(starts, stops)
        return Series(bounds_of(stops - starts), self.time[index], self.values[:, index])

    def chosen(self, tracks: Integers) -> "Series":
        return self.cut(self.bounds[tracks], self.bounds[tracks + 1])

    def split_at_gaps(self, longest: float) -> "Series":
        """The stretches between longer gaps, each as a track."""
        breaks = np.flatnonzero(self.linked & (np.diff(self.time) > longest)) + 1
        if not len(breaks):
            return self
        return Series(np.union1d(self.bounds, breaks), self.time, self.values)

    def batches(self, frames: int) -> Iterator[tuple[int, "Series"]]:
        """Whole tracks with about so many frames at a time, and the index of the first."""
        firsts = np.unique(self.bounds[:-1] // frames, return_index=True)[1].tolist()
        for first, stop in zip(firsts, [*firsts[1:], len(self)], strict=False):
            own = slice(self.bounds[first], self.bounds[stop])
            bounds = self.bounds[first : stop + 1] - own.start
            yield first, Series(bounds, self.time[own], self.values[:, own])

    def averaged(self, size: int) -> "Series":
        """The means of blocks of frames. A track's last block takes those that are left over."""
        if size == 1:
            return self
        blocks = np.maximum(self.counts // size, 1)
        starts = np.repeat(self.bounds[:-1], blocks) + size * ranges(0 * blocks, blocks)
        sizes = np.diff(starts, append=len(self.time))
        time, values = (np.add.reduceat(a, starts, -1) / sizes for a in (self.time, self.values))
        return Series(bounds_of(blocks), time, values)

    def frames_in(self, duration: float) -> int:
        """At least one."""
        return int(np.clip(duration / self.interval + 1e-6, 1, 2**40)) if self.interval > 0 else 1


def bounds_of(counts: Integers) -> Integers:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.int64)


def ranges(starts: Integers, stops: Integers) -> Integers:
    """The integers of each range, end to end."""
    bounds = bounds_of(stops - starts)
    return np.arange(bounds[-1]) + np.repeat(starts - bounds[:-1], stops - starts)


def sums(groups: Integers, values: Array, count: int) -> Floats:
    """For each group, over the last axis."""
    if values.ndim > 1:
        return np.array([sums(groups, row, count) for row in values])
    return np.bincount(groups, values, count).astype(float)
