"""Bins, and the ends and the way in each, against known counts."""

import numpy as np
import pytest

from amdhpc._analysis.fitting.model.hazards import (
    bin_edges,
    dispersion,
    share_beyond,
    tallies_of,
    tally,
)
from amdhpc._analysis.fitting.observation.samples import Sample

from .pieces import sample_of


@pytest.mark.parametrize(
    ("runs", "edges"),
    [
        (5, [0.5, 5.5]),
        (19, [0.5, 19.5]),
        (20, [0.5, 10.5, 20.5]),
        (49, [0.5, 12.5, 24.5, 36.5, 49.5]),
        (50, [0.5, 9.5, 19.5, 29.5, 39.5, 49.5]),  # the longest 2% lie beyond the last edge
        (600, 0.5 + 49 * np.arange(13)),
    ],
)
def test_up_to_twelve_bins_hold_equal_shares_of_ten_runs_or_more(runs, edges):
    values = np.random.default_rng(1).permutation(runs) + 1
    assert bin_edges(sample_of(values)) == pytest.approx(edges)


def test_edges_lie_between_rounded_values_and_no_bin_is_empty():
    values = [10] * 25 + [14] * 10 + [20] * 3 + [22] * 2
    assert bin_edges(sample_of(values)) == pytest.approx([8, 12, 17, 23])


def test_the_largest_value_gets_no_bin_of_its_own():
    assert bin_edges(sample_of([10] * 25 + [14] * 10 + [20] * 5)) == pytest.approx([8, 12, 17])
    assert bin_edges(sample_of([0] * 5 + [1] * 45)) == pytest.approx([-0.5, 0.5])


def test_few_runs_still_get_the_bins_that_a_test_needs():
    assert bin_edges(sample_of([1, 2, 3, 4, 5]), fewest=3) == pytest.approx([0.5, 2.5, 5.5])


def test_runs_that_end_at_one_value_scatter_as_a_binomial_count():
    random, edges = np.random.default_rng(1), np.array([-0.5, 0.5])
    counts = tallies_of([sample_of(random.random(200) > 0.8) for _ in range(2000)], edges)
    scatter = np.var(np.log(counts.ended / counts.exposure)) * 160  # Poisson's would be 1
    found = dispersion(sample_of([0] * 160 + [1] * 40), edges)
    assert found == pytest.approx([scatter], rel=4 * (2 / 2000) ** 0.5)
    assert dispersion(sample_of(np.linspace(-0.4, 1, 50)), edges).tolist() == [1]


def test_censored_runs_move_only_the_first_edge():
    assert bin_edges(sample_of([4, 6, 9], cut=[1] + [50] * 30)) == pytest.approx([1, 10.5])


def test_a_tally_by_hand():
    edges = np.array([0.0, 10, 20, 40])
    # A run that ends in the first bin goes half of it, wherever it ends.
    counts = tally(sample_of([-5, 9, 10, 12, 35, 99], cut=[2, 25, 99]), edges)
    assert counts.ended.tolist() == [2, 2, 1]
    assert counts.exposure == pytest.approx([0.5 + 0.5 + 0.2 + 6, 0.2 + 4, 0.75 + 0.25 + 2])


def test_a_weight_counts_as_so_many_runs():
    random, edges = np.random.default_rng(1), np.array([0, 0.3, 1, 2])
    values, censored = random.exponential(1, 40), random.random(40) < 0.3
    copies = random.integers(0, 4, 40)
    repeated = Sample.of(np.repeat(values, copies), np.repeat(censored, copies))
    both = tallies_of([Sample(values, censored, copies * 1.0), repeated, sample_of([])], edges)
    for rows in both:
        assert rows[0] == pytest.approx(rows[1])
        assert rows[2].tolist() == [0, 0, 0]


def test_hazards_give_back_an_exponential_distribution():
    values, edges = -np.log((np.arange(20_000) + 0.5) / 20_000), np.array([0, 0.5, 0.7, 1.5, 3])
    counts = tally(sample_of(values), edges)
    shares = share_beyond(np.log(counts.ended / counts.exposure))
    assert shares == pytest.approx(np.exp(-edges[1:]), abs=2 / 20_000)


def test_no_share_is_negative():
    assert share_beyond(np.log([[3, 1], [1, 1]])) == pytest.approx(
        np.array([[0, 0], [1 / 3, 1 / 3 / np.e]])
    )
