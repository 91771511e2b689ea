"""Bins that all histograms of one axes share."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._analysis.statistics import ratio_of_sums
from ..._base.arrays import Floats, Integers
from .panel import Panel

_MOST_CHOSEN_BINS, _MOST_BINS, _MOST_STORED_BINS = 60, 400, 4000
_SMOOTH_COUNT = 1000
_ROUNDING = 1e-6  # of a bin's width


def edges_for(panel: Panel, samples: Sequence[Floats], name: str) -> Floats:
    """At round numbers. A few far values do not squeeze all others into one bin."""
    ranges = []
    for own in samples:
        first, last = np.quantile(own, [0.1, 0.9])
        reach = 1.5 * (last - first) or math.inf
        near = own[(first - reach <= own) & (own <= last + reach)]
        ranges.append((near.min(), near.max()))
    low, high = float(np.min(ranges)), float(np.max(ranges))
    fitting = _round_width(_fitting_width(samples, high - low) or abs(high) / 10 or 1)
    _, width = panel.history.grids.setdefault(name, (0, fitting))
    width *= math.ceil((high - low) / width / _MOST_BINS) or 1
    spare = 2 * (low == high)  # or one bin would fill the axes
    return width * np.arange(
        math.floor(low / width) - spare, math.floor(high / width) + spare + 2.0
    )


def _fitting_width(samples: Sequence[Floats], span: float) -> float:
    """Fine enough for the typical sample, by Freedman and Diaconis's rule, however wide others are."""
    root = float(np.median([len(own) for own in samples])) ** (1 / 3)
    spread = float(np.median([np.ptp(np.quantile(own, [0.25, 0.75])) for own in samples]))
    widest, narrowest = span / max(2.5 * root, 4), span / min(12 * root, _MOST_CHOSEN_BINS)
    return max(min(2 * spread / root or widest, widest), narrowest)


def _round_width(width: float) -> float:
    decade = 10.0 ** math.floor(math.log10(width))
    return decade * min((1, 2, 2.5, 5, 10), key=lambda step: abs(math.log(step * decade / width)))


class Stored(NamedTuple):
    """One row of a histogram in a result."""

    edges: Floats  # evenly spaced, so the logarithms of logarithmic ones
    batches: Integers  # (batch, cell), with the cells below, the bins, above, and a sum

    @property
    def width(self) -> float:
        return float(self.edges[-1] - self.edges[0]) / (len(self.edges) - 1)

    def counts_in(self, edges: Floats) -> Floats:
        """For each batch. A bin that these edges cut is shared out in proportion."""
        sums = np.cumsum(np.insert(self.batches[:, 1:-2], 0, 0, axis=1), axis=1)
        places = (edges - self.edges[0]) / self.width
        places = np.where(abs(places - places.round()) < _ROUNDING, places.round(), places)
        return np.diff([np.interp(places, np.arange(len(self.edges)), own) for own in sums])

    def shares_in(self, edges: Floats) -> tuple[Floats, Floats]:
        """With their errors. NaN where values outside the stored bins may lie."""
        totals = self.batches[:, :-1].sum(axis=1, keepdims=True)
        share, error = ratio_of_sums(self.counts_in(edges), totals)
        slack = _ROUNDING * self.width
        unknown = (edges[:-1] < self.edges[0] - slack) & self.batches[:, 0].any()
        unknown |= (edges[1:] > self.edges[-1] + slack) & self.batches[:, -2].any()
        return np.where(unknown, np.nan, share), np.where(unknown, np.nan, error)

    def fits(self, start: float, width: float) -> bool:
        """Whether no bin is cut by edges that lie so."""
        steps = np.array([start - self.edges[0], width]) / self.width
        return bool(np.all(abs(steps - steps.round()) < _ROUNDING))


def shared_edges(panel: Panel, rows: Sequence[Stored], name: str, whole: bool) -> Floats:
    """Made of whole stored bins of all rows if that can be, and joined where counts are sparse."""
    coarsest = max(rows, key=lambda row: row.width)
    start = float(coarsest.edges[0])
    widths = (factor * coarsest.width for factor in range(1, 6))
    width = next((w for w in widths if all(row.fits(start, w) for row in rows)), coarsest.width)
    if not whole:
        counts = (row.counts_in(_covering([row], start, width)).sum(axis=0) for row in rows)
        width *= bins_to_join(*counts)
    start, width = panel.history.grids.setdefault(name, (start, width))
    edges = _covering(rows, start, width)
    if not all(row.fits(start, edges[1] - edges[0]) for row in rows):
        panel.notes.add(
            "the results have bins that do not line up, so counts were shared out between "
            "neighbouring bins; give the jobs the same bins under observe to avoid this"
        )
    return edges


def _covering(rows: Sequence[Stored], start: float, width: float) -> Floats:
    low, high = min(row.edges[0] for row in rows), max(row.edges[-1] for row in rows)
    width *= math.ceil((high - low) / width / _MOST_STORED_BINS)
    first, last = (low - start) / width + _ROUNDING, (high - start) / width - _ROUNDING
    return np.asarray(start + width * np.arange(math.floor(first), math.ceil(last) + 1))


def bins_to_join(*rows: Floats) -> int:
    """Enough to smooth the sparsest counts, but not so many that a narrow peak loses its shape."""
    filled = [counts for counts in rows if counts.any()]
    wanted = max((1 + _SMOOTH_COUNT // (1 + counts.max()) for counts in filled), default=1)
    allowed = (1 + counts.sum() // (8 * (1 + counts.max())) for counts in filled)
    return int(min(wanted, 8, *allowed))
