"""A point cargo's bits depend on the seed, its swept values and its index, and on nothing else."""

import numpy as np
import pytest

import amdhpc
from amdhpc import _kernel
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for

from ..helpers import assert_same_bits, call, ledger_of, on_ranks, plan_of, simulate, write_job
from ..kernel.harvests import merged, results_of

BUSY = {
    "detachment_force": "20 pN",
    "back_step_rate": "3000 /s",
    "pause_rate": "5 /s",
    "resume_rate": "30 /s",
}
#: A sphere stands between its points.
EVERYTHING = {
    "bead": {"shape": "point"},
    "motors": {
        "a": BUSY | {"count": 4, "contour_length": "200 nm", "persistence_length": "10 nm"},
        "b": BUSY | {
            "count": 3, "direction": "minus", "count_distribution": "poisson",
            "activation_rate": "30 /s", "inactivation_rate": "10 /s",
        },
    },
    "track": {"roadblocks": 0.02},
    "trap": {"stiffness": "0.01 pN/nm"},
    "simulation": {
        "runs": 6, "seed": 7, "max_time": "0.3 s", "settle_time": "10 ms", "rebinding_time": "0.1 s",
    },
    "observe": {
        "bound_motors": True, "motors_in_range": {"runs": [2]}, "escape_rate": True, "velocity": True,
        "load_share": True, "head_velocity": True, "angle": True, "trajectories": {"runs": [0, 3]},
        "camera": {"interval": "7 ms", "exposure": "5 ms", "noise": "2 nm"},
    },
    "sweep": [
        {"motors.a.linker": ["spring", "worm_like_chain"]},
        {"bead.shape": "sphere", "simulation.max_time": "20 ms"},
        {"simulation.start": ["free", "all_bound"], "motors.a.linker": "cable"},
    ],
}  # fmt: skip


@pytest.fixture(scope="module")
def reference():
    return amdhpc.run(amdhpc.Job.from_dict(EVERYTHING), quiet=True)


def test_two_ranks_give_the_same_bits(reference):
    done = call([*on_ranks(2), write_job(EVERYTHING)])
    assert done.returncode == 0, done.stderr
    assert_same_bits(amdhpc.load("job.h5"), reference)


def test_runs_may_move_between_kernels_in_flight(reference, monkeypatch):
    monkeypatch.setattr("amdhpc._kernel.engine._EFFORT_PER_CALL", 30_000)
    plan, kernels = plan_of(reference.job), _kernel.available()
    work, harvests, snapshots, moves = work_for(plan), [], {}, 0
    for point in reversed(range(len(plan.points))):
        waiting = set(range(6))
        while waiting:
            engine = Engine(work, kernels[len(harvests) % len(kernels)])
            engine.accept([Span(point, run, run + 1) for run in sorted(waiting)], snapshots)
            engine.advance(0)
            harvests.append(engine.harvest(with_snapshots=True))
            snapshots |= harvests[-1].snapshots
            moves += len(harvests[-1].snapshots) * plan.points[point].settings.bead.is_point
            waiting -= set(harvests[-1].rows["run"].tolist())
    moved = results_of(plan, merged(harvests))
    assert moves > 40
    assert ledger_of(moved).steps == ledger_of(reference).steps
    assert_same_bits(moved, reference)


def test_observers_change_no_run(reference):
    bare = amdhpc.run(amdhpc.Job.from_dict(EVERYTHING | {"observe": None}), quiet=True)
    for name, values in bare.runs.items():
        assert values.tobytes() == reference.runs[name].tobytes(), name


def test_seeds_points_and_neighbouring_runs_are_independent():
    sweep = {"fluid.density": ["1 g/cm^3", "2 g/cm^3"]}  # physically the same point twice
    motor, runs = {"count": 1, "velocity": 0}, 50_000  # its duration is its stream's first number
    first, second = (
        simulate(motor, bead={"shape": "point"}, runs=runs, seed=seed, sweep=sweep).runs["duration"]
        for seed in (1, 2)
    )
    series = [first[:runs], first[runs:], second[:runs], np.roll(first[:runs], 1)]
    assert np.abs(np.corrcoef(series) - np.eye(4)).max() < 4 / np.sqrt(runs)
    spread = np.sort(np.exp(-first)) - (np.arange(2 * runs) + 0.5) / (2 * runs)
    assert np.abs(spread).max() < 2.2 / np.sqrt(2 * runs)  # Kolmogorov's bound, for p = 0.0001
