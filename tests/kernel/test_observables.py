"""Every observable, worked out again from trajectories that have a frame for each time step."""

from functools import cache
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from amdhpc._job.schema.observe import ALL

from ..helpers import simulate

RUNS, STRIDE = 3, 512
MOTOR = {"count": 400, "binding_rate": "100 /s", "unbinding_rate": "8 /s", "velocity": "3 um/s"}


@cache
def recorded():
    observe = dict.fromkeys(ALL, True) | {
        "trajectories": {"runs": list(range(RUNS)), "interval": "1e-5 s"},
        "motors_in_range": {"runs": list(range(RUNS))},
        "velocity": {"window": "2 ms", "max_bound": 3},
        "height": {"from": "5 nm", "to": "40 nm", "bins": 7},
    }
    results = simulate(
        MOTOR, runs=RUNS, observe=observe, trap={"stiffness": "0.002 pN/nm"},
        simulation={"settle_time": "10 ms", "max_time": "0.2 s"},
    )  # fmt: skip
    return results, [geometry(results, run) for run in range(RUNS)]


def anchors_at(path, frames, motors):
    turned = Rotation.from_quat(np.roll(path.orientation[frames], -1, axis=-1)).apply(
        path.anchors[motors]
    )
    return turned + np.stack([path.x[frames], path.y[frames], path.height[frames] + 1000], axis=-1)


def in_range_at(path, frame):
    now = path.bonds["frame"] == frame
    free = np.setdiff1d(np.arange(-60, 60) + int(path.x[frame] / 8), path.bonds["site"][now])
    unbound = np.setdiff1d(np.arange(400), path.bonds["motor"][now])
    sites = np.outer(free, [8, 0, 0])
    distances = np.linalg.norm(anchors_at(path, frame, unbound)[:, None] - sites, axis=2)
    return now.sum() + (np.abs(distances - 80) < 4).any(axis=1).sum()


def geometry(results, run):
    path = results.trajectories[0, run]
    spans = np.outer(path.bonds["site"], [8, 0, 0]) - anchors_at(
        path, path.bonds["frame"], path.bonds["motor"]
    )
    lengths = np.linalg.norm(spans, axis=1)
    # The phase of sampling is random. Find it as the one that gives this run's mean angle.
    angles = np.degrees(np.arccos(spans[:, 0] / lengths))
    phases = np.where(path.bonds["frame"] > 0, (path.bonds["frame"] - 1) % STRIDE, STRIDE)
    misses = np.abs(
        np.bincount(phases, angles) / np.bincount(phases) - results.runs["mean_angle"][run]
    )
    phase = np.argmin(misses)
    return SimpleNamespace(
        path=path, lengths=lengths, spans=spans, angle_miss=misses[phase], sampled=phases == phase,
        frames=np.arange(phase + 1, len(path.time), STRIDE),
    )  # fmt: skip


def assert_counts(histogram, index, values):
    expected = np.histogram(values, [-np.inf, *histogram.edges, np.inf])[0]
    found = [histogram.below[index], *histogram.counts[index], histogram.above[index]]
    assert expected.sum() > 0
    assert found == expected.tolist()


def test_recorded_forces_follow_from_the_recorded_geometry():
    for run in recorded()[1]:
        tension = 0.1 * (run.lengths - 80)
        np.testing.assert_allclose(run.path.bonds["tension"], tension, atol=1e-4)
        np.testing.assert_allclose(
            run.path.bonds["force_x"], tension * run.spans[:, 0] / run.lengths, atol=1e-4
        )
        assert run.angle_miss < 1e-4


def test_motors_bind_within_the_shell_and_never_share_a_site():
    bindings = 0
    for run in recorded()[1]:
        frame, motor, site = (run.path.bonds[name] for name in ("frame", "motor", "site"))
        assert len(np.unique([frame, site], axis=1).T) == len(frame)
        new = (frame > 0) & ~np.isin((frame - 1) * 400 + motor, frame * 400 + motor)
        assert np.all(np.abs(run.lengths[new] - 80) < 4.001)
        bindings += new.sum()
    assert bindings > 10


def test_columns_are_the_averages_of_the_frames():
    results, runs = recorded()
    for index, run in enumerate(runs):
        row, path = {name: values[index] for name, values in results.runs.items()}, run.path
        assert row["duration"] == pytest.approx(path.time[-1])
        assert row["run_length"] == pytest.approx(path.x[-1] - path.x[0])
        assert row["mean_height"] == pytest.approx(path.height[1:].mean(), 1e-5)
        assert row["max_bound"] == path.bound.max()
        assert row["final_trap_force"] == pytest.approx(0.002 * path.x[-1])
        assert row["max_trap_force"] == pytest.approx(0.002 * path.x[np.abs(path.x).argmax()], 1e-5)
        # A frame comes before its step's unbinding, so it may hold a motor that then lets go.
        assert row["mean_bound"] == pytest.approx(path.bound[:-1].mean(), 2e-3)
        order = np.lexsort((path.bonds["frame"], path.bonds["motor"]))
        stayed = np.diff(path.bonds["frame"][order]) == 1
        walked = 8 * np.diff(path.bonds["site"][order])[stayed].sum()
        assert row["head_velocity"] == pytest.approx(walked / (row["mean_bound"] * row["duration"]))
        free = [in_range_at(path, frame) - path.bound[frame] for frame in run.frames]
        assert row["mean_in_range"] == pytest.approx(row["mean_bound"] + np.mean(free))


def test_sampled_histograms_count_the_sampled_frames():
    results, runs = recorded()
    histograms = results.histograms
    assert_counts(histograms["height"], 0, np.concatenate([r.path.height[r.frames] for r in runs]))
    assert histograms["height"].below[0] > 0 < histograms["height"].above[0]
    assert np.isnan(histograms["height"].mean()).all()
    assert histograms["bound_motors"].mean()[0] == pytest.approx(results.summary()["mean_bound"])
    in_range = [[in_range_at(run.path, frame) for frame in run.frames] for run in runs]
    assert_counts(histograms["motors_in_range"], 0, np.concatenate(in_range))
    for index in range(RUNS):
        assert_counts(histograms["single_run_in_range"], (0, index), in_range[index])
    tension = np.concatenate([run.path.bonds["tension"][run.sampled] for run in runs])
    assert_counts(histograms["escape_rate"], (0, 1), 8 * np.exp(tension[tension > 0] / 3))
    assert_counts(histograms["escape_rate"], (0, 0), np.full((tension <= 0).sum(), 8))

    shares, bound = [], []
    for run in runs:
        frame, force = run.path.bonds["frame"], run.path.bonds["force_x"]
        shares += list((force / np.bincount(frame, force)[frame])[run.sampled])
        bound += list(run.path.bound[frame][run.sampled])
    for count in set(bound):
        assert_counts(
            histograms["load_share"], (0, count - 1), np.array(shares)[np.equal(bound, count)]
        )


def test_bound_motors_are_counted_at_every_step():
    results, _ = recorded()
    counts = results.histograms["bound_motors"].counts[0]
    steps = np.round(results.runs["duration"] / 1e-5)
    assert counts.sum() == steps.sum()
    assert counts @ np.arange(len(counts)) == pytest.approx(steps @ results.runs["mean_bound"])


def test_velocities_over_windows_and_intervals():
    results, runs = recorded()
    windows, steady, intervals = [], {1: [], 2: [], 3: []}, {1: [], 2: [], 3: []}
    for index, run in enumerate(runs):
        path = run.path
        rises = np.flatnonzero(np.diff(path.bound) > 0) + 1
        falls = np.flatnonzero(np.diff(path.bound) < 0)
        last = [] if results.runs["censored"][index] else [len(path.x) - 1]
        changes = np.unique([0, *rises, *falls, *last])
        for start in range(0, len(path.x) - 200, 200):
            windows.append((path.x[start + 200] - path.x[start]) / 0.002)
            changed = np.any((rises > start) & (rises <= start + 200)) or np.any(
                (falls > start) & (falls < start + 200)
            )
            if not changed:
                steady[min(path.bound[start + 1], 3)].append(windows[-1])
        for start, end in pairwise(changes):
            speed = (path.x[end] - path.x[start]) / (path.time[end] - path.time[start])
            intervals[min(path.bound[start + 1], 3)].append(speed)
    assert_counts(results.histograms["velocity"], 0, windows)
    assert results.histograms["velocity"].mean()[0][0] == pytest.approx(np.mean(windows), abs=1e-3)
    for bound in (1, 2, 3):
        assert_counts(results.histograms["velocity_by_bound"], (0, bound - 1), steady[bound])
        assert_counts(results.histograms["interval_velocity"], (0, bound - 1), intervals[bound])


def test_observing_never_changes_a_trajectory():
    options = {"runs": 40, "simulation": {"max_time": "0.3 s", "settle_time": "1 ms"}}
    plain, observed = simulate(MOTOR, **options), simulate(MOTOR, observe="all", **options)
    for name, values in plain.runs.items():
        assert values.tobytes() == observed.runs[name].tobytes()


def test_recording_stops_after_its_duration():
    observe = {"trajectories": {"interval": "1 ms", "duration": "10 ms"}}
    results = simulate(
        {"unbinding_rate": 0}, runs=2, simulation={"max_time": "30 ms"}, observe=observe
    )
    assert list(results.trajectories) == [(0, 0)]
    np.testing.assert_allclose(results.trajectories[0, 0].time, np.arange(11) * 1e-3)
