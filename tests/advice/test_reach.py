"""The hint for a few motors on a large bead."""

import re

import numpy as np
import pytest

import amdhpc
from amdhpc._advice.reach import others_in_reach

from ..helpers import job_of, plan_of

BEAD = {"radius": "250 nm"}
FAST = {"time_step": "fast", "max_time": "10 s"}


def hints(motor=None, **sections):
    job = job_of(motor, **{"bead": BEAD, "simulation": FAST} | sections)
    return [text for text in job.warnings if "within reach of the track" in text]


@pytest.mark.parametrize(
    ("motor", "sections"),
    [
        ({"count": 2}, {}),
        ({"count": 5}, {}),
        ({"count": 8}, {"bead": {}}),
        ({"count": 3}, {"simulation": {"start": "all_bound"}}),
        ({"count": 3}, {"simulation": {"start": "free"}}),
        ({"count": 3}, {"track": {"shape": "cylinder"}}),
        ({"count": 3, "anchor_diffusion": "0.001 um^2/s"}, {}),
        ({}, {"sweep": {"motors.kinesin.count": [1, 2, 3]}}),
    ],
)
def test_a_few_scattered_motors_get_it(motor, sections):
    (hint,) = hints(motor, **sections)
    assert re.match(r"motors.kinesin.count: .*bead.shape: point.*cluster_size: \d+", hint)


@pytest.mark.parametrize(
    ("motor", "sections"),
    [
        ({"count": 1}, {}),
        ({"count": 8}, {}),
        ({"count": 20}, {"bead": {}}),
        ({"count": 3}, {"bead": {"radius": "50 nm"}}),
        ({"count": 3}, {"bead": {"shape": "point"}}),
        ({"count": 3, "cluster_size": 3}, {}),
        ({"anchors": [["0 nm", "0 nm"], ["50 nm", "0 nm"]]}, {}),
        ({"count": 3, "anchor_diffusion": "1 um^2/s"}, {}),
        ({"count": 3, "count_distribution": "poisson"}, {}),
        ({"count": 3, "binding_rate": "100 /s"}, {}),
        ({"count": 3, "binding_rate": 0}, {}),
        ({"count": 3, "unbinding_rate": 0}, {}),
        ({}, {"sweep": {"motors.kinesin.count": [1, 3, 50]}}),
    ],
)
def test_sound_jobs_do_not(motor, sections):
    assert hints(motor, **sections) == []


@pytest.mark.parametrize("kinesins", [1, 100])
def test_a_rival_that_stays_away_gets_it(kinesins):
    (hint,) = hints(motors={"kinesin": {"count": kinesins}, "dynein": {"count": 1}})
    assert re.match(r"motors.dynein.count: .*none of them binds.*with anchors", hint)


def runs_with_a_team(job):
    return np.mean(amdhpc.run(job, quiet=True).runs["max_bound"] > 1)


@pytest.mark.slow
def test_simulation_bears_out_the_hint_and_its_cures():
    job = job_of({"count": 3}, bead=BEAD, runs=300, simulation=FAST)
    in_reach = others_in_reach(plan_of(job).settings, "kinesin")
    assert 0.5 < runs_with_a_team(job) / in_reach < 2  # the rule is meant to be no finer
    more = int(re.search(r"raise count to about (\d+)", job.warnings[0])[1])
    brief = job.replace({"simulation.runs": 50, "simulation.max_time": "1 s"})
    for cure in (
        {"bead.shape": "point"},
        {"motors.kinesin.cluster_size": 3},
        {"motors.kinesin.count": more},
    ):
        assert runs_with_a_team(brief.replace(cure)) > 0.5, cure
