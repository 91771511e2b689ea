"""Measured and simulated values in one form, as the experiment would have seen them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...._base.arrays import Array, Floats
from ...statistics import survival

_TAIL_RUNS = 30


class Sample(NamedTuple):
    values: Floats
    censored: Array
    weights: Floats

    @classmethod
    def of(cls, values: Floats, censored: Array) -> "Sample":
        return cls(values, censored, np.ones(len(values)))

    def part(self, chosen: Array) -> "Sample":
        return Sample(*(column[chosen] for column in self))


class Runs(NamedTuple):
    """Several quantities of the same runs."""

    values: Mapping[str, Floats]
    censored: Array

    def part(self, chosen: Array) -> "Runs":
        return Runs({name: own[chosen] for name, own in self.values.items()}, self.censored[chosen])

    def with_column(self, name: str, values: Floats) -> "Runs":
        return Runs({**self.values, name: values}, self.censored)

    def sample(self, name: str) -> Sample:
        return Sample.of(self.values[name], self.censored)


@dataclass(frozen=True)
class Window:
    """What the experiment could detect."""

    least: float = -math.inf
    most: float = math.inf
    both_ways: bool = False  # the limits bound the size, whatever the sign

    def too_small(self, values: Floats) -> Array:
        return (np.abs(values) if self.both_ways else values) < self.least

    def too_large(self, values: Floats) -> Array:
        return (np.abs(values) if self.both_ways else values) > self.most

    def holds(self, values: Floats) -> Array:
        return ~self.too_small(values) & ~self.too_large(values)

    def seen(self, sample: Sample) -> Sample:
        sample = sample.part(self.holds(sample.values))
        # A run that was cut short on its way back has no lower bound.
        return sample._replace(censored=sample.censored & (sample.values >= 0))

    def weighted(self, point: Sample) -> Sample:
        """A censored run counts with the chance that it would have ended below the upper limit."""
        if math.isinf(self.most) or not point.censored.any():
            return point
        lengths, share, _ = survival(point.values, point.censored)
        at_limit = np.interp(self.most, lengths, share, left=1)
        if self.most > lengths[-1] and at_limit > 0:  # go on at the rate of the last to end
            start = np.append(lengths[0], np.sort(point.values[~point.censored]))[-_TAIL_RUNS:][0]
            tail = point.part(point.values > start)
            rate = np.sum(~tail.censored) / max(np.sum(tail.values - start), 1e-300)
            at_limit *= math.exp(-rate * (self.most - lengths[-1]))
        reached = np.maximum(np.interp(point.values, lengths, share), 1e-300)
        return point._replace(weights=1 - point.censored * np.minimum(at_limit / reached, 1))
