"""An observable's counts, kept apart by batch of runs so that they have errors."""

import numpy as np

from .._base.arrays import Floats, Integers
from .._base.wording import counted
from .._job.histograms import Layout
from .statistics import ratio_of_sums


class Histogram:
    """How often an observable had each value, as in ``results.histograms["height"]``.

    Its arrays have the axes (point, bin). Some observables are counted apart for each number of
    bound motors or each species, and have the axes (point, row, bin).
    """

    def __init__(self, layout: Layout, cells: Integers) -> None:
        self._batches = batches_in(layout, cells)
        total = self._batches.sum(axis=0)
        #: The bins' edges, in :attr:`unit`.
        self.edges: Floats = layout.edges
        #: The unit of the observable.
        self.unit: str = layout.unit
        #: What each row stands for, such as a number of bound motors. Empty without rows.
        self.rows: tuple[int, ...] = layout.row_labels if layout.row_name else ()
        #: The counts in the bins.
        self.counts: Integers = total[..., 1:-2]
        #: The counts below the first edge.
        self.below: Integers = total[..., 0]
        #: The counts above the last edge.
        self.above: Integers = total[..., -2]

    @property
    def centres(self) -> Floats:
        """The bins' midpoints, in :attr:`unit`."""
        return (self.edges[:-1] + self.edges[1:]) / 2

    def density(self) -> tuple[Floats, Floats]:
        """Two arrays: the probability density in each bin, per :attr:`unit`, and its standard error.

        Values outside the bins count toward the total, so the area under it may be less than 1.
        For whole numbers, such as bound motors, it is the probability.
        """
        totals = self._batches[..., :-1].sum(axis=-1, keepdims=True)
        share, error = ratio_of_sums(self._batches[..., 1:-2], totals)
        return share / np.diff(self.edges), error / np.diff(self.edges)

    def mean(self) -> tuple[Floats, Floats]:
        """Two arrays: the mean in :attr:`unit`, and its standard error.

        It is exact for velocities. Otherwise it is taken over the bins' midpoints, and is NaN
        where values fell outside the bins.
        """
        if self.unit == "nm/s":
            return ratio_of_sums(
                self._batches[..., -1] / 1000, self._batches[..., :-1].sum(axis=-1)
            )
        inside = self._batches[..., 1:-2]
        mean, error = ratio_of_sums(inside @ self.centres, inside.sum(axis=-1))
        unknown = np.where(self.below + self.above > 0, np.nan, 0)
        return mean + unknown, error + unknown

    def __repr__(self) -> str:
        axes = ["point", *["row"] * (self.counts.ndim > 2), "bin"]
        sizes = " x ".join(map(counted, self.counts.shape, axes))
        unit = f" {self.unit}" * (self.unit != "1")
        return f"<amdhpc.Histogram: {sizes}, from {self.edges[0]:g} to {self.edges[-1]:g}{unit}>"


def share_outside(histogram: Histogram) -> Floats:
    outside = histogram.below + histogram.above
    return np.asarray(outside / np.maximum(outside + histogram.counts.sum(axis=-1), 1))


def batches_in(layout: Layout, cells: Integers) -> Integers:
    """One histogram's counts, with the axes (batch, point, [row], cell). Layout lists the cells."""
    rows = layout.rows_in(cells).swapaxes(0, 1)
    return rows if layout.row_name else rows[:, :, 0]
