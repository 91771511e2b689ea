"""Cylinders, lanes, roadblocks, ends and crossings, each where the outcome is known exactly."""

import numpy as np
import pytest
import yaml

import amdhpc
from amdhpc import theory

from ..helpers import DATA, FREE, KT, TETHER, assert_agrees, mean_of, sample_mean, simulate
from .boltzmann import tethered_means
from .means import assert_means

pytestmark = pytest.mark.physics
both_steps = pytest.mark.parametrize("step", ["auto", "1e-5 s"])
CYLINDER = {"shape": "cylinder"}
#: It walks at 8 um/s whatever the force.
HEEDLESS = TETHER | {
    "force_velocity": [[0, "8 um/s"], ["1 pN", "8 um/s"]],
    "detachment_force": "1e9 pN",
}


def recording(runs, interval):
    return {"trajectories": {"runs": list(range(runs)), "interval": interval}}


@pytest.mark.slow
@both_steps
@pytest.mark.parametrize(
    ("wall", "force", "diffusion"),
    [(True, (0, 0), 0), (False, (0, 0), 0), (True, (-1, -3), 0), (False, (-2, 0), 1e5)],
)
def test_a_tether_on_a_cylinder_obeys_boltzmanns_law(step, wall, force, diffusion):
    results = simulate(
        TETHER | {"rest_length": "60 nm", "anchor_diffusion": f"{diffusion} nm^2/s"},
        bead={"radius": "100 nm"},
        fluid={"wall": wall, "viscosity": "20 mPa s"},
        track=CYLINDER,
        load={"force": f"{-force[0]} pN", "vertical_force": f"{force[1]} pN"},
        simulation={"time_step": step, "settle_time": "0.5 s", "max_time": "4 s"},
        observe=recording(32, "2 ms"),
        runs=32,
    )
    height, bell = tethered_means(
        lambda r: 0.1 * (r - 60), 100, cylinder=True, wall=wall, force=force
    )
    # Euler's method heats the linker by half of its 0.1 x 71,000 x 1e-5, which adds 0.2% to `bell`.
    assert_agrees(mean_of(results, "mean_height"), height, max(0.01, 0.4 / height))
    paths = results.trajectories.values()
    measured = [np.exp(np.maximum(path.bonds["tension"], 0) / 3).mean() for path in paths]
    assert_agrees(sample_mean(measured), bell, 0.005)
    if force[1]:
        assert min(path.z.min() for path in paths) == pytest.approx(101, abs=0.01)


@both_steps
def test_without_a_wall_a_free_bead_diffuses_as_stokes_says(step):
    results = simulate(
        FREE | {"binding_rate": 0, "rest_length": "5 um"},
        fluid={"wall": False},
        track=CYLINDER,
        simulation={"time_step": step, "max_time": "1 s"},
        observe=recording(32, "50 ms"),
        runs=32,
    )
    squares = [
        np.diff([path.x, path.y, path.z]).ravel() ** 2 for path in results.trajectories.values()
    ]
    expected = 2 * 0.05 * KT / (6 * np.pi * 1e-9 * 1000)
    # Long steps lose half a step of the 100 in a frame.
    assert_agrees(sample_mean(np.ravel(squares)), expected, 0.005)


@both_steps
@pytest.mark.parametrize("exclusion", [True, False])
def test_runs_between_roadblocks_are_geometric(step, exclusion):
    results = simulate(
        HEEDLESS | {"unbinding_rate": "50 /s"},
        track={"roadblocks": "10 %", "site_exclusion": exclusion},
        simulation={"time_step": step},
        observe=["head_velocity"],
        runs=4000,
    )
    steps = np.round(results.runs["head_velocity"] * results.runs["duration"] / 8)
    onward = 0.9 * 1000 / 1050  # the next site is free, and the step comes before the release
    assert_agrees(sample_mean(steps), onward / (1 - onward), 0.005)
    for count in (0, 5):
        assert_agrees(sample_mean(steps == count), (1 - onward) * onward**count, 0.005)


@both_steps
@pytest.mark.parametrize("direction", ["plus", "minus"])
def test_side_steps_go_to_the_motors_own_left_and_right(step, direction):
    sign = 1 if direction == "plus" else -1
    results = simulate(
        HEEDLESS | {"left_step_share": 0.3, "right_step_share": "10 %", "direction": direction},
        track=CYLINDER,
        fluid={"wall": False},
        bead={"radius": "500 nm"},
        simulation={"time_step": step, "max_time": "0.1 s"},
        observe=recording(40, "0.5 ms"),
        runs=40,
    )
    shares = []
    for path in results.trajectories.values():
        lanes = np.unwrap(path.bonds["protofilament"], period=13)
        shares.append(lanes[-1] / path.bonds["site"][-1])
        # The tension fits a head that is so far round toward +y, the left of the plus end.
        turn = 2 * np.pi * lanes / 13
        head = np.array([8 * path.bonds["site"], 12 * np.sin(turn), 12 + 12 * np.cos(turn)]).T
        w, vector = path.orientation[:, :1], path.orientation[:, 1:]
        arm = path.anchors[0] + 2 * np.cross(
            vector, np.cross(vector, path.anchors[0]) + w * path.anchors[0]
        )
        length = np.linalg.norm(head - arm - np.array([path.x, path.y, path.z]).T, axis=1)
        np.testing.assert_allclose(path.bonds["tension"], 0.1 * (length - 80), atol=1e-3)
        assert sign * path.bonds["site"][-1] > 0
    assert_agrees(sample_mean(shares), 0.2)


@both_steps
def test_a_motor_that_passes_an_end_censors_its_run(step):
    results = simulate(
        HEEDLESS | {"unbinding_rate": "40 /s"},
        track={"length": "170 nm"},
        simulation={"time_step": step},
        runs=4000,
    )
    runs = results.runs
    assert set(runs["ending"]) == {0, 2}
    assert np.array_equal(runs["censored"], runs["ending"] == 2)
    assert_agrees(sample_mean(runs["censored"]), (1000 / 1040) ** 11, 0.003)  # sites 0 to 10


@both_steps
def test_mirror_images_of_a_crossing_give_the_same_odds(step):
    runs = simulate(
        {"count": 12, "binding_rate": "100 /s", "unbinding_rate": "30 /s", "velocity": "4 um/s"},
        bead={"radius": "100 nm"},
        fluid={"viscosity": "20 mPa s"},
        track=CYLINDER,
        crossings={"over": {"position": "150 nm", "height": "90 nm"}},
        simulation={"time_step": step, "max_time": "0.1 s"},
        sweep={"crossings.over.angle": ["60 deg", "-60°"]},
        runs=1000,
    ).runs
    left, right = ({k: v[runs["point"] == point] for k, v in runs.items()} for point in (0, 1))
    assert left["final_y"].mean() > 30
    assert_agrees(sample_mean(left["final_y"]), np.array(sample_mean(-right["final_y"])))
    for name in ("final_track", "run_length", "time_on_two_tracks"):
        assert_agrees(sample_mean(left[name]), np.array(sample_mean(right[name])))


def test_shared_sites_end_the_jam_of_a_tug_of_war():
    team = {"anchors": [[0, 0], ["10 nm", 0]], "linker": "cable", "capture": "reach"}
    dynein = team | {
        "direction": "minus", "stall_force": "1.1 pN", "detachment_force": "0.75 pN",
        "unbinding_rate": "0.27 /s", "binding_rate": "1.6 /s", "velocity": "650 nm/s",
    }  # fmt: skip
    results = simulate(
        motors={"kinesin": team, "dynein": dynein},
        simulation={"time_step": "auto", "max_time": "5 s"},
        sweep={"track.site_exclusion": [True, False]},
        runs=150,
    )
    (jammed, error), (free, _) = (mean_of(results, "velocity", point) for point in (0, 1))
    assert jammed + 10 * error < free < theory.motor_velocity(0, theory.bead_mobility(1))


@pytest.mark.slow
@both_steps
@pytest.mark.parametrize("case", yaml.safe_load((DATA / "tracks_and_cargo.yaml").read_text()))
def test_reference_ensemble(case, step):
    simulation = case["job"]["simulation"] | {"runs": 1000, "seed": 1, "time_step": step}
    results = amdhpc.run(amdhpc.Job.from_dict(case["job"] | {"simulation": simulation}), quiet=True)
    # The other program's heights are up to 0.2 nm too large, and its other biases about 1%.
    assert_means(results.runs, case["expected"], 0.01, 0.2)
