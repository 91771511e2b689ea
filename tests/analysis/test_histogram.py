"""Histograms of counts that are written down. A row holds: below, the bins, above, and a sum."""

import numpy as np
from numpy.testing import assert_allclose, assert_equal

from amdhpc._analysis.histogram import Histogram, share_outside
from amdhpc._job.histograms import Layout

from .made_up import analysed

HEIGHTS = Layout(0, "", (0,), 10, 16, 3, "nm")


def histogram_of(layout, *batches):
    return Histogram(layout, np.array([batches]))


def test_counts_density_and_mean():
    histogram = histogram_of(HEIGHTS, [0, 1, 2, 1, 0, 99], [0, 3, 0, 1, 0, 99])
    assert (histogram.unit, histogram.rows) == ("nm", ())
    assert_equal([histogram.edges, histogram.centres], [[10, 12, 14, 16], [11, 13, 15]])
    assert_equal(histogram.counts, [[4, 2, 2]])
    assert_allclose(histogram.density(), [[[1 / 4, 1 / 8, 1 / 8]], [[1 / 8, 1 / 8, 0]]])
    assert_allclose(histogram.mean(), [[12.5], [0.5]])


def test_what_lies_outside_counts_toward_the_norm_and_hides_the_mean():
    histogram = histogram_of(HEIGHTS, [1, 1, 2, 1, 0, 99], [0, 3, 0, 0, 2, 99])
    assert (histogram.below, histogram.above, share_outside(histogram)) == (1, 2, 0.3)
    assert_allclose(histogram.density()[0], [[0.2, 0.1, 0.05]])
    for row in ([1, 1, 1, 1, 0, 0], [0, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 0]):
        assert np.isnan(histogram_of(HEIGHTS, row, [0, 1, 0, 0, 0, 0]).mean()).all()
    assert share_outside(histogram_of(HEIGHTS, [0] * 6)) == 0
    assert share_outside(histogram_of(HEIGHTS, [1] + [0] * 5)) == 1


def test_a_mean_velocity_comes_from_the_exact_sums():
    layout = HEIGHTS._replace(unit="nm/s")
    histogram = histogram_of(layout, [1, 1, 0, 0, 2, 40_000], [0, 4, 0, 0, 0, 56_000])
    assert_allclose(histogram.mean(), [[12], [2]])


def test_rows_lie_after_the_offset():
    layout = Layout(2, "bound", (1, 2), 0, 1, 1, "1")
    histogram = histogram_of(layout, [9, 9, 1, 2, 3, 0, 4, 5, 6, 0])
    assert histogram.rows == (1, 2)
    assert_equal(
        [histogram.below, histogram.counts, histogram.above], [[[1, 4]], [[[2], [5]]], [[3, 6]]]
    )


def test_only_a_finished_job_has_histograms():
    job, counts = {"observe": {"height": {"bins": 1}}}, {"height": [0, 2, 0, 0]}
    analysis = analysed(job, counts, run=[0])
    assert analysis.histograms["height"].counts == 32
    assert analysis.batches("height").tolist() == [[[0, 2, 0, 0]]] * 16
    assert analysed(job | {"runs": 2}, counts, run=[0]).histograms == {}
