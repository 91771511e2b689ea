"""The features in random combinations, with both kinds of step."""

import numpy as np
import pytest

import amdhpc
from amdhpc import _kernel
from amdhpc._job.schema.observe import ALL
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for

from .. import reference
from ..helpers import assert_same_bits, plan_of
from .harvests import merged, results_of
from .means import assert_means, column_mean
from .random_jobs import job_from, random_job, restless_job

STEPS = ["auto", "2e-5 s"]


@pytest.mark.physics
@pytest.mark.parametrize(
    ("draw", "seed"),
    [
        *((random_job, seed) for seed in range(6)),
        (restless_job, 6),
        *(pytest.param(restless_job, seed, marks=pytest.mark.slow) for seed in (7, 8, 9)),
    ],
)
def test_the_kernel_agrees_with_the_plain_reference(draw, seed):
    numbers = draw(seed)
    numbers["simulation"]["time_step"] = 2e-5
    plain = reference.simulate(numbers, 800, seed)
    for step in STEPS:
        runs = amdhpc.run(job_from(numbers, runs=2000, time_step=step), quiet=True).runs
        names = [name for name in plain if name in runs and name != "ending"]
        # The reference's mirror lifts the bead, and its events are late by half a step.
        assert_means(runs, {name: column_mean(plain, name) for name in names}, 0.01, 0.4)


def in_pieces(work, runs):
    """Each piece takes another kernel, and so other lanes, from the last one's snapshots."""
    harvests, snapshots, waiting = [], {}, set(range(runs))
    while waiting:
        engine = Engine(work, _kernel.available()[len(harvests) % len(_kernel.available())])
        engine.accept([Span(0, run, run + 1) for run in sorted(waiting)[:3]], snapshots)
        engine.advance(0)
        harvests.append(engine.harvest(with_snapshots=True))
        snapshots |= harvests[-1].snapshots
        waiting -= set(harvests[-1].rows["run"].tolist())
    return merged(harvests), len(snapshots)


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("seed", range(100, 111))
def test_the_bits_depend_on_no_kernel_lane_stop_or_observer(seed, step, monkeypatch):
    monkeypatch.setattr("amdhpc._kernel.engine._BLOCKS_PER_CALL", 12)
    numbers = random_job(seed) if seed < 108 else restless_job(seed)
    camera = {"interval": "3.3 ms", "exposure": f"{1.1 * (1 + seed % 3):.1f} ms", "noise": "2 nm"}
    job = job_from(numbers, dict.fromkeys(ALL, True) | {"camera": camera}, runs=20, time_step=step)
    whole = amdhpc.run(job, quiet=True)
    harvest, stops = in_pieces(work_for(plan_of(job)), 20)
    assert stops > 3
    assert_same_bits(results_of(plan_of(job), harvest), whole)

    alone = Engine(work_for(plan_of(job_from(numbers, runs=20, time_step=step))))
    for run in range(20):
        alone.accept([Span(0, run, run + 1)], {})
        alone.advance(60)
    rows = alone.harvest().rows
    for name in rows.dtype.names:
        assert np.array_equal(rows[name], whole.runs[name]), name


def test_the_points_of_a_sweep_may_need_different_loops():
    keys = {
        "simulation.time_step": STEPS,
        "track.shape": ["line", "cylinder"],
        "motors.kinesin.anchor_diffusion": [0, "0.1 um^2/s"],
    }

    def swept(sweep):
        simulation = {"runs": 5, "seed": 1, "max_time": "30 ms"}
        job = amdhpc.Job.from_dict({"simulation": simulation, "sweep": sweep})
        return amdhpc.run(job, quiet=True).runs["run_length"]

    together = swept(keys).reshape(2, 2, 2, 5)
    for place in np.ndindex(2, 2, 2):
        one = {key: [values[i]] for (key, values), i in zip(keys.items(), place, strict=True)}
        assert np.array_equal(swept(one), together[place])


@pytest.mark.parametrize("step", STEPS)
@pytest.mark.parametrize("seed", range(8))
def test_a_wedged_bead_stays_outside_every_track_and_the_wall(seed, step):
    random, radius = np.random.default_rng(seed), 100
    # One track leaves a gap just too narrow for the bead, and the load drives it in.
    heights = [24 + 24 + 2 * radius - random.uniform(0, 10), *random.uniform(24, 260, 3)]
    crossings = {
        f"c{i}": {
            "position": round(random.uniform(220, 300), 3),
            "angle": round(random.uniform(35, 145), 3),
            "height": round(height, 3),
        }
        for i, height in enumerate(heights[: 1 + seed % 4])
    }
    numbers = {
        "bead": {"radius": radius},
        "fluid": {"viscosity": 20, "wall": seed % 3 > 0},
        "track": {"shape": "cylinder"},
        "crossings": crossings,
        "motors": {"a": {"count": 10, "unbinding_rate": 0, "binding_rate": 100, "velocity": 4000}},
        "load": {"force": -random.uniform(2, 30), "vertical_force": -random.uniform(0, 20)},
    }
    observe = {"trajectories": {"runs": list(range(8)), "interval": "0.2 ms"}}
    job = job_from(numbers, observe, runs=8, time_step=step, max_time="0.1 s")
    results = amdhpc.run(job, quiet=True)
    assert all(np.isfinite(values).all() for values in results.runs.values())
    tracks, touched = [{"position": 0, "angle": 0, "height": 24}, *crossings.values()], 0
    for path in results.trajectories.values():
        assert not numbers["fluid"]["wall"] or path.z.min() > radius + 1 - 1e-3
        for number, track in enumerate(tracks):
            angle = np.radians(track["angle"])
            aside = path.y * np.cos(angle) - (path.x - track["position"]) * np.sin(angle)
            around = aside + 1j * (path.z - (track["height"] - 12))
            assert np.abs(around).min() > radius + 12 - 1e-3
            assert np.abs(np.diff(np.unwrap(np.angle(around)))).max() < 1  # no jump through it
            touched += number > 0 and np.abs(around).min() < radius + 13
    assert touched
