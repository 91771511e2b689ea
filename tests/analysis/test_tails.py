"""The flag heavy_tail, on runs drawn from laws whose means are known."""

import re

import numpy as np
import pytest

from amdhpc._analysis.means import terms_of
from amdhpc._analysis.statistics import ratio_of_sums
from amdhpc._analysis.tails import _demand, advice, is_heavy, round_up
from amdhpc._job.columns import row_type

from ..helpers import job_of, plan_of
from .made_up import ENDS, FREE_START, OPPOSED, analysed

PLAN = plan_of(job_of())
ROW, SETTINGS = row_type(PLAN), PLAN.settings


def drawn(random, runs, crowding, max_time=np.inf):
    """Each of a Poisson number of helpers makes a run 2.5 times as long."""
    rows = np.zeros(runs, ROW)
    helpers = random.poisson(crowding, runs)
    rows["duration"] = np.minimum(random.exponential(2.5**helpers), max_time)
    rows["censored"] = rows["duration"] == max_time
    rows["run_length"] = 800 * rows["duration"]
    rows["mean_bound"] = 1 + helpers
    return rows


def is_flagged(rows, settings=SETTINGS):
    return is_heavy(settings, terms_of(settings, rows), rows)


def test_points_whose_errors_fail_are_flagged_and_tame_ones_seldom_are():
    random, flagged, covered = np.random.default_rng(1), {}, {}
    for crowding in (0, 0.5, 1.5):
        truths = {"duration": np.exp(1.5 * crowding), "mean_bound": 1 + 2.5 * crowding}
        for runs in (100, 1000):
            replicas = [drawn(random, runs, crowding) for _ in range(200)]
            flagged[crowding, runs] = np.array([is_flagged(rows) for rows in replicas])
            name = "mean_bound" if crowding else "duration"
            means, errors = np.transpose(
                [ratio_of_sums(*terms_of(SETTINGS, rows)[name]) for rows in replicas]
            )
            covered[crowding, runs] = np.abs(means - truths[name]) <= 2 * errors
    assert covered[1.5, 100].mean() < 0.75 < 0.95 < flagged[1.5, 100].mean()
    assert max(flagged[0, 100].mean(), flagged[0, 1000].mean()) < 0.1
    assert min(flagged[key].mean() for key in flagged if covered[key].mean() < 0.85) > 0.85


def test_following_the_advice_clears_the_flag():
    random = np.random.default_rng(1)
    rows = drawn(random, 200, 0.7)
    assert is_flagged(rows)
    runs, max_time = re.search(
        r"use (\d+) runs.*max_time to (\S+) s", advice(SETTINGS, rows)
    ).groups()
    for cure in ({"runs": int(runs)}, {"runs": 200, "max_time": float(max_time)}):
        again = [is_flagged(drawn(random, crowding=0.7, **cure)) for _ in range(20)]
        assert np.mean(again) < 0.5, cure


def uneven(size, pairs, base=5):
    """So many pairs of runs pull on the mean, and the others do not: sqrt(size / (2 * pairs))."""
    return base + np.append([1, -1] * pairs, np.zeros(size - 2 * pairs))


def demand(sections=None, **columns):
    analysis = analysed(sections, duration=np.ones(100), **columns)
    settings, rows = analysis.settings_at(0), analysis.rows
    return _demand(settings, terms_of(settings, rows), rows)


def first(count):
    return np.arange(100) < count


def test_the_runs_that_an_uneven_mean_needs():
    assert demand(run_length=uneven(100, 8))[0] == pytest.approx(600 * (2.5 - 1.6) ** 2)
    assert demand(mean_height=uneven(100, 2)) == (pytest.approx(600 * 3.4**2), "mean_height")
    assert demand(run_length=uneven(100, 20))[0] == 30
    assert demand(run_length=uneven(100, 2, base=1e5))[0] == 30  # as good as equal
    assert demand(run_length=uneven(100, 2, base=3e4))[0] > 30


@pytest.mark.parametrize(("censored", "even"), [(0, 1.4), (2, 1.4), (3, 1.6), (79, 1.6)])
def test_the_bound_motors_are_judged_more_strictly_unless_the_tail_is_cut(censored, even):
    found = demand(mean_bound=uneven(100, 8), censored=first(censored))
    assert found == (pytest.approx(600 * (2.5 - even) ** 2), "mean_bound")


def test_when_nearly_all_runs_are_cut_short_none_is_too_long():
    assert demand(mean_bound=uneven(100, 2), censored=first(80))[0] == 30
    assert demand(ENDS, run_length=uneven(100, 2), ending=2 * first(80))[1] == "velocity"
    assert demand(ENDS, mean_bound=uneven(100, 2), ending=2 * first(80))[0] > 30
    steady = {"run_length": uneven(100, 2), "duration": uneven(100, 2)}
    for cut in (79, 80):
        assert analysed(ENDS, ending=2 * first(cut), **steady).summary()["heavy_tail"] == (cut < 80)


@pytest.mark.parametrize(
    ("motor", "sections", "patchy"),
    [
        ({}, {}, True),
        ({"anchor_diffusion": "1 um^2/s"}, {}, False),
        ({"anchor_diffusion": "1 um^2/s", "count_distribution": "poisson"}, {}, True),
        ({"anchors": [[0, 0]]}, {}, False),
        ({}, {"bead": {"radius": "79 nm"}}, False),
        ({}, {"bead": {"radius": "80 nm"}}, True),
        ({}, {"motors": {"a": {"anchors": [[0, 0]]}, "b": {}}}, True),
        ({}, {"motors": {"a": {}, "b": {"count": 0}}}, False),
    ],
)
def test_species_in_random_patches_need_more_runs(motor, sections, patchy):
    job = {"motors": {"a": motor, "b": motor}, "simulation": {"time_step": "auto"}} | sections
    found = demand(job, mean_bound_1=uneven(100, 8))
    assert found[0] == pytest.approx(3000 * 1.2**2 if patchy else 600 * 0.9**2)


def test_the_demand_for_patches_has_its_limits():
    assert demand(OPPOSED, mean_bound_0=uneven(100, 2))[0] == 10_000
    assert demand(OPPOSED, mean_bound_0=uneven(100, 1))[0] == pytest.approx(
        600 * (50**0.5 - 1.6) ** 2
    )
    for columns in (
        {"mean_bound_0": uneven(100, 8), "censored": first(3)},
        {"mean_height": uneven(100, 8)},
    ):
        assert demand(OPPOSED, **columns)[0] == pytest.approx(600 * 0.9**2)


def test_a_tug_of_war_whose_sample_lacks_the_long_runs_is_flagged():
    """Its unflagged replicas would be just those whose errors fail."""
    random, analysis = np.random.default_rng(1), analysed(OPPOSED, duration=np.ones(300))
    rows, flagged, covered = analysis.rows, [], []
    for _ in range(300):
        plain = drawn(random, 300, 0.5)
        rows["duration"], rows["mean_bound_0"] = plain["duration"], plain["mean_bound"]
        flagged.append(is_flagged(rows, analysis.settings_at(0)))
        mean, error = ratio_of_sums(*terms_of(SETTINGS, rows)["mean_bound_0"])
        covered.append(abs(mean - (1 + 2.5 * 0.5)) <= 2 * error)
    assert np.mean(covered) < 0.85
    assert all(flagged)


def test_thirty_runs_are_the_fewest():
    flags = [is_flagged(np.zeros(runs, ROW)) for runs in (0, 1, 29, 30)]
    assert flags == [False, True, True, False]


def test_advice_allows_for_more_tail_and_for_beads_that_never_land():
    """An unevenness of 2.5 is taken to grow to e/2 + 6 (2.5 - e/2), which needs 26,171 runs."""
    for beads, wanted in ((100, 30_000), (114, 30_000), (115, 40_000)):
        missed = np.zeros(beads - 100)
        analysis = analysed(
            FREE_START, duration=np.append(np.ones(100), missed), ending=3 * (np.arange(beads) >= 100),
            mean_height=np.append(uneven(100, 8), missed),
        )  # fmt: skip
        expected = f"use {wanted} runs or more (mean_height needs the most)"
        assert advice(analysis.settings_at(0), analysis.rows) == expected


def test_the_advised_max_time_is_the_longest_that_tames():
    time = np.append(np.linspace(0.02, 1.94, 96), [300, 400, 500, 600])
    rows = analysed(duration=time, run_length=800 * time).rows
    assert advice(SETTINGS, rows).endswith(", or set max_time to 2 s for the means up to that time")


def test_rounding_up_to_one_digit():
    assert [round_up(value) for value in (1, 7.2, 100, 101, 950)] == [1, 8, 100, 200, 1000]
    assert round_up(0.031) == pytest.approx(0.04)


def test_the_demand_does_not_depend_on_the_scale_of_time():
    rows = drawn(np.random.default_rng(1), 300, 1)
    brief = rows.copy()
    brief["duration"] /= 2**30
    usual, scaled = (_demand(SETTINGS, terms_of(SETTINGS, own), own) for own in (rows, brief))
    assert usual == scaled
    assert usual[1] == "mean_bound"
