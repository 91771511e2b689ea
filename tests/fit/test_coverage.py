"""A seeded part of benchmarks/fit_coverage.py."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.fit_coverage import trial

pytestmark = pytest.mark.physics


@pytest.mark.parametrize(
    ("kinds", "count"),
    [
        (["limits", "histogram", "joint one", "scaled"], 1),
        pytest.param(
            ["limits", "rounded", "velocity", "trap", "two keys", "joint two", "by", "between", "scaled"],
            4, marks=pytest.mark.slow,
        ),
    ],
)  # fmt: skip
def test_errors_are_as_large_as_the_intervals_say(kinds, count):
    outcomes = [own for kind in kinds for own in trial(kind, count, seed=7)]
    scores = np.array([1.96 * own.errors[0] / own.half_widths[0] for own in outcomes])
    assert 1e-4 < stats.chi2.sf(scores @ scores, len(scores)) < 1 - 1e-4
    assert stats.combine_pvalues([own.p_value for own in outcomes]).pvalue > 1e-4


def test_a_wrong_model_is_rejected():
    assert trial("joint one", 1, seed=7, is_wrong=True)[0].p_value < 1e-4
