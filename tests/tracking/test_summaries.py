"""The mean square displacement, and the medians and means over tracks."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from amdhpc._analysis.tracking.summaries import decay_length

from ..helpers import assert_agrees
from .made_up import through, tracks_of


@settings(max_examples=20)
@given(st.lists(st.sets(st.integers(2, 14)), min_size=1, max_size=3), st.floats(1e-3, 10))
def test_the_msd_is_the_mean_over_all_pairs_of_frames(kept, interval):
    random = np.random.default_rng(1)
    frames = [np.array([*range(-8, 2), *sorted(own)]) for own in kept]
    paths = [np.vstack([own * interval, random.normal(0, 50, (2, len(own)))]) for own in frames]
    squares = {}
    for own, path in zip(frames, paths, strict=True):
        for i, k in itertools.combinations(range(len(own)), 2):
            squares.setdefault(own[k] - own[i], []).append((path[1:, k] - path[1:, i]) ** 2)
    lags, msd = sorted(lag for lag in squares if lag <= 18), tracks_of(*paths).msd(18)
    assert msd["lag"] == pytest.approx(np.array(lags) * interval)
    assert msd["pairs"].tolist() == [len(squares[lag]) for lag in lags]
    x, y = np.transpose([np.mean(squares[lag], axis=0) for lag in lags])
    assert np.array([msd["msd_x"], msd["msd_y"], msd["msd"]]) == pytest.approx(
        np.array([x, y, x + y])
    )


def test_the_error_of_the_msd_is_its_scatter():
    random, time = np.random.default_rng(1), np.arange(20.0)
    tables = [
        tracks_of(
            *(np.vstack([time, walk]) for walk in random.normal(size=(30, 2, 20)).cumsum(2))
        ).msd(4)
        for _ in range(100)
    ]
    values, errors = np.array([(table["msd"][3], table["msd_error"][3]) for table in tables]).T
    assert_agrees((values.std(ddof=1), values.std() / math.sqrt(200)), np.sqrt(np.mean(errors**2)))


def test_the_decay_length_allows_for_cut_and_for_missed_runs():
    lengths = np.random.default_rng(1).exponential(1000, (200, 500))
    seen = (own[own > 300] for own in lengths)
    values, errors = np.transpose([decay_length(np.minimum(own, 1500), own > 1500) for own in seen])
    # A ratio of sums is too large by about one part in its 170 ended runs.
    assert_agrees((values.mean(), values.std() / math.sqrt(200)), 1000, bias=0.006)
    assert_agrees((values.std(), values.std() / math.sqrt(400)), errors.mean())


def test_the_summary_of_three_clean_tracks():
    paths = (
        through((0, 0, 0), (2, 1000, 0)),
        through((0, 0, 0), (2, 2000, 0), (3, 2000, 0), (4, 3000, 0), (6, 3000, 0)),
        through((0, 0, 0), (3, 0, 3000), (4, 0, 2000)),
        through((0, 0, 0)),
    )
    row = tracks_of(*paths).summary()
    expected = {"tracks": 4, "median_run_length": 2000, "median_duration": 4, "speed": 8000 / 9}
    expected |= {"pause_frequency": 2 / 12, "pause_duration": 1.5, "reversal_frequency": 1 / 12}
    expected |= {"share_of_time_paused": 0.25, "share_pausing": 1 / 3, "decay_length": 1000}
    assert {name: row[name][0] for name in expected} == pytest.approx(expected)
    cut = tracks_of(*paths, censored=np.array([True, False, False, False])).summary()
    assert (cut["censored"][0], cut["median_run_length"][0]) == (1, 2500)


def test_a_lone_track_gets_its_errors_from_its_runs_and_pauses():
    speeds, pauses = np.array([500, 900, 600, 800, 700, 400]), np.array([1, 3, 2, 1, 4, 2])
    times = np.cumsum([0, *np.ravel([np.full(6, 2), pauses], "F")])
    places = np.r_[0, np.repeat(np.cumsum(2 * speeds), 2)]
    row = tracks_of(through(*zip(times, places, 0 * places, strict=True))).summary()
    for name, own in (("speed", speeds), ("pause_duration", pauses)):
        expected = own.mean(), own.std(ddof=1) / math.sqrt(6)
        assert (row[name][0], row[f"{name}_error"][0]) == pytest.approx(expected, rel=0.01)
    assert np.isnan(
        tracks_of(through((0, 0, 0), (2, 900, 0), (4, 0, 0))).summary()["speed_error"][0]
    )
