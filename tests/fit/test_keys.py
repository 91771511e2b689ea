"""The swept keys of a fit, their scales, and the points that are used."""

import re
from types import SimpleNamespace

import numpy as np
import pytest

from amdhpc import InputError
from amdhpc._analysis.fitting.model.keys import keys_of, points_at
from amdhpc._analysis.fitting.observation.simulated import SimulatedPoint

from ..helpers import job_of, plan_of
from .pieces import key_of
from .sweeps import COUNT, RATE, SPEED


def points_in(sweep, motor=None, **sections):
    plan = plan_of(job_of(motor, sweep=sweep, **sections))
    analysis = SimpleNamespace(plan=plan, settings_at=lambda at: plan.points[at].settings)
    return [SimulatedPoint(analysis, at, np.zeros(0)) for at in range(len(plan.points))]


def keys_in(sweep, motor=None):
    return keys_of(points_in(sweep, motor))


def indices_at(points, fixed):
    return [point.index for point in points_at(points, fixed)]


@pytest.mark.parametrize(
    ("logarithmic", "values"), [(False, [3, 14.25, 25.5, 48]), (True, [3, 6, 12, 48])]
)
def test_places_run_from_minus_one_to_one(logarithmic, values):
    key, places = key_of([48, 3, 10], logarithmic=logarithmic), np.array([-1, -0.5, 0, 1])
    assert key.place_of(np.array(values)) == pytest.approx(places)
    assert key.value_at(places) == pytest.approx(values)


@pytest.mark.parametrize("logarithmic", [False, True])
def test_the_edges_are_swept_values_to_the_last_bit(logarithmic):
    for ends in np.sort(np.random.default_rng(1).random((50, 2))):
        key = key_of(ends, logarithmic=logarithmic)
        assert key.value_at(np.array([-1, 1])).tolist() == ends.tolist()


@pytest.mark.parametrize(("shape", "multiple"), [("sphere", 2), ("point", 1)])
def test_only_a_sphere_has_its_motors_in_whole_clusters(shape, multiple):
    points = points_in({COUNT: [2, 4]}, {"cluster_size": 2}, bead={"shape": shape})
    assert keys_of(points)[0].multiple == multiple


def test_names_units_and_words():
    count, rate = keys_in({COUNT: [1, 2], SPEED: ["1 um/s"], RATE: ["1 /s", "3 /s"]})
    assert (count.name, count.unit, count.words(1234.5)) == (COUNT, "1", "1230")
    assert (rate.name, rate.unit, rate.words(0.12345, 2)) == (RATE, "1/s", "0.12 /s")
    assert (count.values.tolist(), rate.values.tolist()) == ([1, 1, 2, 2], [1, 3, 1, 3])
    assert not rate.logarithmic
    assert key_of([1, 2]).unit == "nm"


@pytest.mark.parametrize(
    ("sweep", "motor", "multiple"),
    [
        ({COUNT: [3, 6]}, {}, 1),
        ({COUNT: [3, 6]}, {"cluster_size": 3}, 3),
        ({COUNT: [3, 6]}, {"count_distribution": "poisson"}, 0),
        ({"motors.kinesin.cluster_size": [2, 4]}, {"count": 8}, 1),
        ({RATE: ["1 /s", "2 /s"]}, {}, 0),
    ],
)
def test_which_keys_take_only_whole_numbers(sweep, motor, multiple):
    assert keys_in(sweep, motor)[0].multiple == multiple


def test_at_picks_the_points_with_every_given_value():
    points = points_in({COUNT: [1, 2, 3], SPEED: ["1 um/s", "2 um/s"]})
    assert indices_at(points, {}) == [0, 1, 2, 3, 4, 5]
    assert indices_at(points, {SPEED: "2000 nm/s"}) == [1, 3, 5]
    assert indices_at(points, {SPEED: "1 um/s", COUNT: "3"}) == [4]
    for fixed, words in [
        ({COUNT: 4}, "no point has 4; use one of 1, 2, 3$"),
        ({SPEED: "1 pN"}, f"--at {SPEED}: .*pN"),
        ({RATE: 0}, f"the swept keys are {COUNT}, {SPEED}$"),
    ]:
        with pytest.raises(InputError, match=words):
            indices_at(points, fixed)


def test_the_advice_on_a_fourth_key_works_as_typed():
    sweep = {"load.force": [0, "1 pN"], COUNT: [1, 2], SPEED: ["1 um/s", "2 um/s"]}
    sweep[RATE] = ["0.123456789 /s", "1 /s"]
    with pytest.raises(InputError, match=f"{COUNT}, {SPEED}, {RATE} are swept") as refusal:
        keys_in(sweep)
    name, value = re.search("--at '(.*)=(.*)'", str(refusal.value)).groups()
    assert indices_at(points_in(sweep), {name: value}) == list(range(0, 16, 2))
