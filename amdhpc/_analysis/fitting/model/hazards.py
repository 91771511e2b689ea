"""A distribution as a rate of ending in each of a few bins, which censoring leaves unbiased."""

from typing import NamedTuple

import numpy as np

from ...._base.arrays import Floats
from ..observation.samples import Sample

MOST_BINS, _RUNS_PER_BIN = 12, 10
_OPEN_TAIL = 50  # one run in so many counts only as long, so that no outlier has much weight


class Tally(NamedTuple):
    """The last axis is the bin. A hazard is `ended` over `exposure`."""

    ended: Floats
    exposure: Floats  # the way that runs went within the bin, in its widths


def bin_edges(measured: Sample, fewest: int = 1, most: int = MOST_BINS) -> Floats:
    """Equal shares of the runs that ended. Edges lie between values, which may be rounded."""
    ended = np.sort(measured.values[~measured.censored])
    distinct = np.unique(ended)
    after = np.append((distinct[:-1] + distinct[1:]) / 2, 1.5 * distinct[-1] - 0.5 * distinct[-2])
    bins = int(np.clip(len(ended) // _RUNS_PER_BIN, min(fewest, len(ended) // 2), most))
    inside = len(ended) - len(ended) // _OPEN_TAIL
    lasts = ended[np.arange(1, bins + 1) * inside // bins - 1]
    start = min(measured.values.min(), 1.5 * distinct[0] - 0.5 * distinct[1])
    uppers = np.unique(after[np.searchsorted(distinct, lasts)])
    if uppers[-1] == after[-1] and (len(uppers) == 1 or uppers[-2] == after[-2]):
        # The largest value alone, or all values together: that every run ends there says nothing.
        is_tied = len(uppers) > 1 or ended[-1] == ended[len(ended) // 2]
        uppers = np.union1d(uppers[:-1], after[-2]) if is_tied else uppers
    return np.append(start, uppers)


def _places(sample: Sample, edges: Floats) -> Floats:
    places = np.interp(sample.values, edges, np.arange(len(edges), dtype=float))
    # The first bin takes all that is smaller too, so places within it mean nothing.
    places[(places < 1) & ~sample.censored] = 0.5
    return np.asarray(places)


def tally(sample: Sample, edges: Floats) -> Tally:
    bins, place = len(edges) - 1, _places(sample, edges)
    index = place.astype(np.int64)

    def sums(weights: Floats) -> Floats:
        return np.bincount(index, weights, bins + 1).astype(float)

    passed = np.cumsum(sums(sample.weights)[::-1])[::-1][1:]
    within = sums(sample.weights * (place - index))[:-1]
    return Tally(sums(sample.weights * ~sample.censored)[:-1], passed + within)


def tallies_of(samples: list[Sample], edges: Floats) -> Tally:
    """A row for each sample."""
    return Tally(*np.array([tally(sample, edges) for sample in samples]).transpose(1, 0, 2))


def dispersion(measured: Sample, edges: Floats) -> Floats:
    """Each bin's variance over Poisson's. It is less where many runs end at one value, such as 0."""
    counts, places = tally(measured, edges), _places(measured, edges)
    found = np.ones(len(edges) - 1)
    for at, hazard in enumerate(counts.ended / counts.exposure):
        ends = (places.astype(int) == at) & ~measured.censored
        if np.unique(measured.values[ends], return_counts=True)[1].max() > max(ends.sum() / 2, 4):
            surprise = ends - hazard * np.clip(places - at, 0, 1)
            found[at] = max(surprise @ surprise / ends.sum(), 0.05)
    return found


def share_beyond(log_hazards: Floats) -> Floats:
    """At each bin's upper edge."""
    hazards = np.exp(log_hazards)
    passing = np.exp(-hazards)
    passing[..., 0] = np.maximum(2 - hazards[..., 0], 0) / (2 + hazards[..., 0])
    return np.asarray(np.cumprod(passing, axis=-1), float)
