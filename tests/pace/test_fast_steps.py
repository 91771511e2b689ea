"""time_step: fast slows a tethered cargo, and nothing else."""

import numpy as np
import pytest

import amdhpc
from amdhpc._advice.step_report import step_in_words
from amdhpc._kernel.parameters import work_for
from amdhpc._pace.braking import slip_share
from amdhpc._pace.choice import choose
from amdhpc._pace.slowing import NO_SLOWING, slowing_of
from amdhpc._store.ledger import Ledger

from ..helpers import (
    KT,
    TETHER,
    assert_agrees,
    assert_same_bits,
    job_of,
    mean_of,
    plan_of,
    sample_mean,
)
from ..kernel.boltzmann import tethered_means
from ..kernel.random_jobs import job_from, restless_job
from ..kernel.test_combinations import in_pieces

physics = pytest.mark.physics
CABLE = {"linker": "cable", "rest_length": "45 nm", "stiffness": "0.3 pN/nm"}
NUMB = {"stall_force": "1e9 pN", "detachment_force": "1e9 pN"}


def small(motor, runs=1, step="fast", simulation=None, **sections):
    sections = {"bead": {"radius": "20 nm"}} | sections
    simulation = {"time_step": step} | (simulation or {})
    return job_of(CABLE | motor, runs=runs, simulation=simulation, **sections)


def slowing(job):
    return slowing_of(plan_of(job).points[0].settings)


def slip_of(job, bound):
    settings = plan_of(job).points[0].settings
    steps, _, unbraked = choose(settings)
    return slip_share(steps, unbraked, [bound] * len(settings.motors))


def lag_of(results):
    runs = results.runs
    return sample_mean(runs["head_velocity"] * runs["duration"] - runs["run_length"])


def run_slowed(job):
    assert slowing(job).friction > 5
    return amdhpc.run(job, quiet=True)


@physics
@pytest.mark.parametrize("diffusion", [0, "1 um^2/s"])
def test_a_slowed_cargo_keeps_boltzmanns_law(diffusion):
    """Its anchor may point any way, so the centre's weight is a mean over the bead's surface."""
    job = small(TETHER | {"anchor_diffusion": diffusion}, 16, simulation={"max_time": "4 s"})
    random = np.random.default_rng(1)
    centres = random.uniform([-85, -85, 20], [85, 85, 85], (16, 30_000, 3))
    arms = random.normal(size=centres.shape)
    arms *= 20 / np.linalg.norm(arms, axis=2, keepdims=True)
    stretch = np.maximum(np.linalg.norm(centres + arms, axis=2) - 45, 0)
    weights = np.exp(-0.15 * stretch**2 / KT)
    exact = sample_mean((weights * (centres[..., 2] - 20)).sum(1) / weights.sum(1))
    assert_agrees(mean_of(run_slowed(job), "mean_height"), exact, bias=0.03)


@physics
@pytest.mark.parametrize("cylinder", [False, True])
def test_a_braked_bead_keeps_boltzmanns_law(cylinder):
    track = {"shape": "cylinder" if cylinder else "line"}
    times = {"settle_time": "0.2 s", "max_time": "8 s"}
    job = small(TETHER, 16, simulation=times, bead={"radius": "1 um"}, track=track)
    assert slip_of(job, 1) < 0.4
    exact, _ = tethered_means(lambda r: 0.3 * np.maximum(r - 45, 0), 1000, cylinder=cylinder)
    assert_agrees(mean_of(amdhpc.run(job, quiet=True), "mean_height"), (exact, 0), bias=0.03)


@physics
def test_a_braked_bead_trails_its_motor_as_a_free_one_does(monkeypatch):
    """The motor is so fast that the drag of the braking, or a tow without its torque, would show."""
    monkeypatch.setattr("amdhpc._pace.slowing._JOLTS", 10)
    motor = NUMB | {"count": 1, "unbinding_rate": 0, "velocity": "5 um/s"}
    sections = {"bead": {"radius": "250 nm"}, "observe": ["head_velocity"]}
    jobs = [
        small(motor, 3000, step, {"max_time": "0.15 s"}, **sections) for step in ("fast", "auto")
    ]
    assert slip_of(jobs[0], 1) < 0.25
    assert_agrees(*(lag_of(amdhpc.run(job, quiet=True)) for job in jobs))


def test_a_team_is_braked_so_as_to_keep_its_step():
    def steps_of(step, **simulation):
        job = job_of({"count": 200}, simulation={"time_step": step} | simulation)
        steps = choose(plan_of(job).points[0].settings).steps
        return [steps.step([bound]).step for bound in (1, 4)]

    (alone, team), (_, unbraked) = steps_of("fast", max_time="20 s"), steps_of("auto")
    assert alone == team > 4 * unbraked
    assert unbraked < steps_of("fast", max_time="2000 s")[1] < team


@pytest.mark.parametrize(
    ("motor", "sections"),
    [
        ({"velocity": "5 um/s"}, {}),
        ({"back_step_rate": "200 /s"}, {}),
        ({"binding_rate": "100 /s"}, {}),
        ({}, {"track": {"shape": "cylinder"}, "fluid": {"wall": False}}),
        ({}, {"track": {"shape": "cylinder"}, "crossings": {"over": {"position": "3 um"}}}),
    ],
    ids=str,
)
def test_a_slip_stays_free_where_braking_would_show(motor, sections):
    simulation = {"time_step": "fast"}
    assert slip_of(job_of({"count": 200}, simulation=simulation), 4) < 0.3
    assert slip_of(job_of({"count": 200} | motor, simulation=simulation, **sections), 4) == 1


@physics
def test_a_towed_cargo_does_not_lag():
    motor = NUMB | {"count": 1, "velocity": "40 um/s", "unbinding_rate": "10 /s"}
    job = small(motor, 400, observe=["head_velocity"])
    # Its true drag of 0.02 pN holds it back by 3 nm, and the slowed one would by over 20 nm.
    lag, error = lag_of(run_slowed(job))
    assert abs(lag - 3) < 4 * error < 8


@physics
@pytest.mark.slow
def test_a_cargo_that_has_let_go_leaves_at_its_true_rate():
    """A slowed one would stay in reach, and be caught again ten times as often."""
    motor = {"count": 1, "capture": "reach", "binding_rate": "100 /s", "unbinding_rate": "20 /s"}
    jobs = [
        small(motor, runs, step, {"rebinding_time": "1 ms", "max_time": "30 ms"})
        for step, runs in (("fast", 6000), ("auto", 3000))
    ]
    fast, auto = run_slowed(jobs[0]), amdhpc.run(jobs[1], quiet=True)
    assert_agrees(mean_of(fast, "rebindings"), mean_of(auto, "rebindings"), bias=0.03)


@physics
def test_a_flow_exerts_its_true_force():
    fluid, simulation = {"shear_rate": "1e4 /s"}, {"max_time": "0.5 s"}
    fast = run_slowed(small(TETHER, 400, simulation=simulation, fluid=fluid))
    auto = amdhpc.run(small(TETHER, 400, "auto", {"max_time": "3 ms"}, fluid=fluid), quiet=True)
    assert mean_of(auto, "run_length")[0] > 20
    assert_agrees(mean_of(fast, "run_length"), mean_of(auto, "run_length"))


@pytest.mark.parametrize(
    "change",
    [
        {"trap": {"stiffness": "0.01 pN/nm"}},
        {"bead": {"radius": "10 um"}},
        {"fluid": {"viscosity": "1 Pa s"}},
        {"simulation": {"step_scale": 0.001}},
        {"simulation": {"max_time": "1 ms"}},
        {"load": {"force": "20 pN"}},
    ],
    ids=str,
)
def test_it_falls_back_where_slowing_would_show(change):
    assert slowing(small({"count": 2})).friction > 100
    assert slowing(small({"count": 2}, **change)) == NO_SLOWING


def test_where_nothing_is_slowed_it_is_auto():
    fast, auto = (
        amdhpc.run(job_of(runs=8, simulation={"time_step": step, "max_time": "0.1 s"}), quiet=True)
        for step in ("fast", "auto")
    )
    assert_same_bits(fast, auto)


def test_check_says_what_is_slowed():
    job = small({"count": 2, "anchor_diffusion": "1 um^2/s"})
    words = step_in_words(plan_of(job).points[0].settings)
    assert f"moves and turns {slowing(job).friction:g} times more slowly" in words
    assert f"anchors of kinesin slide {1e6 / slowing(job).fastest_anchor:.3g} times more" in words
    large = job_of({"count": 1}, simulation={"time_step": "fast", "max_time": "20 s"})
    words = step_in_words(plan_of(large).points[0].settings)
    assert f"slips over the track {1 / slip_of(large, 1):.2g} times more slowly" in words


@pytest.mark.parametrize(
    "seed", [0, 4, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3, 5, 6))]
)
def test_the_bits_depend_on_no_kernel_lane_or_stop(seed, monkeypatch):
    braked = seed > 3
    monkeypatch.setattr("amdhpc._kernel.engine._BLOCKS_PER_CALL", 12)
    numbers = restless_job(200 + seed)
    monkeypatch.setattr("amdhpc._pace.slowing._MIXING", 1000)
    numbers["trap"].pop("stiffness", None)
    numbers["simulation"] |= {"max_time": 0.3, "rebinding_time": 0.02}
    if braked:
        monkeypatch.setattr("amdhpc._pace.slowing._JOLTS", 1000)
        monkeypatch.setattr("amdhpc._pace.slowing._MOST", 1)
        numbers |= {
            "bead": {"radius": 400},
            "fluid": {"viscosity": 0.5, "wall": True},
            "crossings": {},
        }
        numbers["motors"]["a"]["count"] = 60
    job = job_from(numbers, "all", runs=10, time_step="fast")
    assert slip_of(job, 3) < 0.8 if braked else slowing(job).friction > 5
    whole, (harvest, stops) = amdhpc.run(job, quiet=True), in_pieces(work_for(plan_of(job)), 10)
    ledger = Ledger(plan_of(job))
    ledger.add(harvest)
    assert stops > 3
    assert_same_bits(amdhpc.Results(ledger, {}), whole)
