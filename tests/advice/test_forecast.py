"""A job's cost from made-up pilots, whose answers are known. No clock has a say."""

import math

import numpy as np
import pytest

from amdhpc._advice.forecast.cost import Overhead, at_other_speed, forecast
from amdhpc._advice.stopping import runs_and_looks

from .made_up_pilots import (
    LANES,
    LAWS,
    MEAN,
    NO_OVERHEAD,
    STEP,
    candidate,
    forecast_of,
    pilot_of,
    seconds_of,
    seconds_to_target,
)

RUN = MEAN * STEP  # s


def alike(index):
    return MEAN


def endless(index):
    return math.inf


def drawing(law):
    random = np.random.default_rng(1)
    return lambda index=0: MEAN * LAWS[law](random)


@pytest.mark.parametrize("law", ["exponential", "heavy", "lognormal"])
def test_ranges_hold_though_the_formulas_are_thirty_times_too_low(law):
    draw, held = drawing(law), 0
    for _ in range(10):
        cost = forecast_of([candidate(2000, MEAN / 30)], draw, 15 * MEAN)
        truth = seconds_of(draw() for _ in range(2000))
        held += cost.is_range and cost.low < truth < cost.high <= 4 * cost.low
    assert held >= 9


@pytest.mark.parametrize("formulas", [0.01, 100])
def test_at_least_is_true_and_beyond_the_pilots_own_reach(formulas):
    draw = drawing("exponential")
    for _ in range(4):
        cost = forecast_of([candidate(1600, formulas * MEAN)], draw, MEAN / 50)
        assert not cost.is_range
        assert 100 * RUN / 50 < cost.low < 100 * RUN


def test_max_time_bounds_runs_that_never_end():
    cost = forecast_of([candidate(160, limit=MEAN)], endless, MEAN / 1000)
    assert cost.high is None
    assert cost.low < 10 * RUN < cost.most < 25 * RUN


def test_runs_that_must_last_need_no_ending_for_a_range():
    cost = forecast_of([candidate(160, certain=MEAN, limit=MEAN)], endless, MEAN / 1000)
    assert cost.is_range
    assert cost.likely == pytest.approx(10 * RUN, rel=0.05)


def test_nothing_bounds_a_step_that_outlasts_the_pilot():
    pilot = pilot_of([candidate(160, certain=MEAN, limit=MEAN)], endless, 10)
    cost = forecast([pilot._replace(stuck=True)], NO_OVERHEAD)
    assert (cost.high, cost.most) == (None, math.inf)


@pytest.mark.parametrize(("runs", "rounds"), [(1, 1), (16, 1), (17, 2), (1600, 100)])
def test_idle_lanes_are_paid_for(runs, rounds):
    cost = forecast_of([candidate(runs)], alike, 5 * MEAN)
    assert cost.likely == pytest.approx(rounds * RUN, rel=0.05)


def test_a_lone_run_takes_its_own_cheaper_steps():
    pilot = pilot_of([candidate(1)], alike, 5 * MEAN)._replace(lone_step=STEP / 4)
    assert forecast([pilot], NO_OVERHEAD).likely == pytest.approx(RUN / 4, rel=0.05)


def test_starting_and_writing_count():
    pilot = pilot_of([candidate(1600)], alike, 5 * MEAN)._replace(start=0.1)
    cost = forecast([pilot], Overhead(fixed=50, per_run=0.2))
    assert cost.likely == pytest.approx(100 * RUN + 160 + 50 + 320, rel=0.05)


def test_a_sweep_is_summed_from_the_points_that_stand_for_it():
    means = MEAN * np.geomspace(0.01, 1, 12)
    points = [candidate(160, mean / 7, point=i, stands_for=50) for i, mean in enumerate(means)]
    cost = forecast_of(points, means.__getitem__, 10 * MEAN)
    each = 160 * means * STEP / LANES
    assert cost.likely == pytest.approx(50 * each.sum(), rel=0.1)
    assert list(cost.by_point.values()) == pytest.approx(each, rel=0.15)


def test_cheap_points_do_not_vouch_for_one_whose_runs_never_end():
    points = [candidate(1600, limit=1000 * MEAN, point=i) for i in range(4)]
    cost = forecast_of(points, lambda index: MEAN if index else math.inf, 20 * MEAN)
    assert not cost.is_range
    assert 100 * 20 * RUN < cost.low < 100 * 1000 * RUN < cost.most


def test_a_target_costs_its_runs_and_its_waits_for_each_look():
    draw = drawing("exponential")
    cost = forecast_of([candidate(10**6, target=0.05)], draw, 100 * MEAN)
    truth = np.mean([seconds_to_target(draw, 0.05) for _ in range(20)])
    assert 400 < cost.runs < 600
    assert truth > 1.5 * cost.runs * RUN / LANES
    assert cost.likely == pytest.approx(truth, rel=0.25)


def test_a_mean_of_zero_takes_all_runs():
    assert runs_and_looks(np.array([-1.0, 1.0] * 50), 0.1, 5000)[0] >= 5000
    assert runs_and_looks(np.zeros(100), 0.1, 5000)[0] == 5000


def test_ranks_are_bounded_by_lanes_by_the_longest_run_and_by_the_writing():
    def ranks(draw, overhead=NO_OVERHEAD):
        pilot = pilot_of([candidate(16_000)], draw, 100 * MEAN)._replace(lone_step=STEP / 2)
        return forecast([pilot], overhead).ranks

    assert ranks(alike) == 16_000 / LANES
    longest = (math.log(16_000) + 0.37) * RUN / 2  # the median of the largest exponential
    assert ranks(drawing("exponential")) == pytest.approx(1000 * RUN / longest, rel=0.3)
    assert ranks(alike, Overhead(99.5 * RUN, 0)) in (9, 10)


@pytest.mark.parametrize("law", ["heavy", "lognormal"])
def test_the_longest_run_of_a_heavy_tail_is_right_within_a_factor_of_three(law):
    draw = drawing(law)
    truth = np.median([max(draw() for _ in range(10**4)) for _ in range(9)]) * STEP
    found = [forecast_of([candidate(10**4)], draw, 30 * MEAN).longest_run for _ in range(5)]
    assert 1 / 3 < np.median(found) / truth < 3


def test_another_step_changes_only_the_stepping_of_its_own_points():
    points = [candidate(1600, point=i) for i in range(2)]
    own = pilot_of(points, alike, 5 * MEAN)
    longer = points[1]._replace(size=points[1].size._replace(step=10 * points[1].size.step))
    other = pilot_of([longer], endless, 10)._replace(full_step=2 * STEP)
    cost = forecast([own], Overhead(100 * RUN, 0))
    assert at_other_speed(cost, [own], [other]) == pytest.approx((100 + 100 + 20) / 300, rel=0.03)
