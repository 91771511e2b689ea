"""Hazards of a narrow distribution that the keys move by more than its width, as a velocity's.

Neighbouring points then have runs in different bins, and hazards cannot be interpolated. So every
point's runs are first moved to the measured ones, by the trend of the medians. What differs among
the points after that is smoothed as usual, and the effect of moving them back is added to it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...._base.arrays import Floats
from ..observation.experiment import FEWEST
from ..observation.samples import Sample
from .designs import Design
from .surface import Surface
from .trend import Trend, trend_of

_BLUR = 0.3  # of the standard deviation
_FEWEST_VALUES = 8
_FAR = 1.0  # standard deviations between the extreme medians, from which runs are moved
_DOUBT = 2  # standard errors of a median, which do not count toward that
_SHIFTS = np.linspace(-1, 1, 7)
_POOLED = 20  # simulated runs for each measured one, to show what a shift does


class Slide(NamedTuple):
    trend: Trend
    stretches: bool  # the width grows with the size, so runs move by a factor
    blur: float  # hides fine structure that stays in place, such as a track's sites

    def moved(self, sample: Sample, start: float, end: float) -> Sample:
        values = sample.values * end / start if self.stretches else sample.values + end - start
        return sample._replace(values=values)


def _middle_and_width(values: Floats) -> tuple[float, float]:
    low, middle, high = np.quantile(values, [0.25, 0.5, 0.75])
    return middle, (high - low) / 1.349


def slide_of(design: Design, measured: Sample, points: Sequence[Sample]) -> Slide | None:
    """None where the distributions overlap well, or are not of a kind that can be moved."""
    known = [at for at, own in enumerate(points) if len(own.values) >= FEWEST]
    if len(known) <= len(design.axes) or len(np.unique(measured.values)) < _FEWEST_VALUES:
        return None
    middles, widths = np.array([_middle_and_width(points[at].values) for at in known]).T
    middle, width = _middle_and_width(measured.values)
    errors = 1.25 * widths / np.sqrt([len(points[at].values) for at in known])
    # The medians of few runs differ by chance, and a trend through that would pass for knowledge.
    apart = np.max(middles - _DOUBT * errors) - np.min(middles + _DOUBT * errors)
    if not (width and widths.all()) or apart < _FAR * np.median(widths):
        return None
    values = np.column_stack([axis.values for axis in design.axes])
    trend = trend_of(design.axes, values[known], middles, errors)
    stretches = bool(np.all(np.append(trend.at(values), middles) * middle > 0))
    stretches = stretches and np.std(np.log(widths / np.abs(middles))) < np.std(np.log(widths))
    return Slide(trend, bool(stretches), _BLUR * width)


def is_narrow(measured: Sample) -> bool:
    """For its size. An exponential distribution's ratio is 1.2."""
    middle, width = _middle_and_width(measured.values)
    return width < 0.35 * abs(middle) and not measured.censored.any()


def is_continuous(points: Sequence[Sample]) -> bool:
    largest = max(points, key=lambda own: len(own.values)).values[:200]
    return len(np.unique(largest)) > len(largest) / 2


class SlidingSurface:
    def __init__(
        self,
        slide: Slide,
        design: Design,
        measured: Sample,
        points: Sequence[Sample],
        seen: Callable[[Sample], Sample],
        smoothed: Callable[[Floats, list[Sample]], Surface],
    ) -> None:
        """`seen` applies the limits, and `smoothed` fits the hazards of samples at their places."""
        self._trend, self._axes, self._runs = slide.trend, design.axes, len(measured.values)
        middle, self._width = _middle_and_width(measured.values)
        starts = self._middles(design.places)
        order = np.argsort(np.abs(starts - middle))
        sizes = np.cumsum([len(points[at].values) for at in order])
        near = order[: max(int(np.searchsorted(sizes, _POOLED * self._runs)) + 1, 2)]
        parts = [slide.moved(points[at], starts[at], middle) for at in near]
        pool = Sample(*map(np.concatenate, zip(*parts, strict=True)))
        self._middle = middle
        for _ in range(3):  # limits move the median of what is seen
            if len(inside := seen(slide.moved(pool, middle, self._middle)).values):
                miss = middle - float(np.median(inside))
                self._middle += float(np.clip(miss, -self._width, self._width))
        # Eight standard errors of the median hold all of the likelihood.
        self._reach = self._width * float(np.clip(10 / self._runs**0.5, 0.3, 2))
        if slide.stretches:
            self._middle = middle * float(np.clip(self._middle / middle, 0.5, 2))
            self._reach = min(self._reach, 0.8 * abs(self._middle))
        moved = [slide.moved(own, x, self._middle) for own, x in zip(points, starts, strict=True)]
        self._rest = smoothed(design.places, moved)
        shifted = [slide.moved(pool, middle, self._middle + x * self._reach) for x in _SHIFTS]
        self._shift = smoothed(_SHIFTS[:, None], shifted)
        self._unshifted = self._shift.log_hazards(np.zeros((1, 1)))
        self.evidence = self._rest.evidence

    def at(self, places: Floats) -> tuple[Floats, Floats]:
        log_hazards, covariance = self._rest.at(places)
        shifts = np.clip((self._middles(places) - self._middle) / self._reach, -1, 1)
        return log_hazards + self._shift.log_hazards(shifts[:, None]) - self._unshifted, covariance

    def overreach(self, places: Floats) -> Floats:
        """The further cost of a shift too large to work out, as if the values were normal."""
        beyond = np.maximum(np.abs(self._middles(places) - self._middle) - self._reach, 0)
        return np.asarray(self._runs * beyond * (beyond + 2 * self._reach) / self._width**2)

    def sources(self, place: Floats) -> Floats:
        return self._rest.sources(place)

    def _middles(self, places: Floats) -> Floats:
        pairs = zip(self._axes, places.T, strict=True)
        return self._trend.at(np.column_stack([axis.value_at(own) for axis, own in pairs]))
