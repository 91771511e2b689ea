"""What the frames show, against trajectories and exact results."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import amdhpc
from amdhpc._job.schema.observe import Camera

from ..helpers import FREE, KT, TETHER, analysis_of, assert_agrees, sample_mean, simulate
from ..kernel.random_jobs import job_from, random_job

POINT = {"shape": "point"}
WALKER = TETHER | {"velocity": "800 nm/s"}
SMALL_CARGO = {
    "bead": {"radius": 25},
    "motors": {"a": {"count": 3, "rest_length": 30, "velocity": 4000, "binding_rate": 20}},
    "simulation": {"max_time": 0.08},
}
POINT_TEAM = {
    "bead": POINT,
    "motors": {"a": {"count": 2, "velocity": 4000, "unbinding_rate": 60, "binding_rate": 60}},
    "trap": {"stiffness": 0.01},
    "simulation": {"max_time": 0.08, "rebinding_time": 0.01},
}


def frames_of(results, point=0):
    return analysis_of(results).frames(point)


def mean_along(times, values, start, stop):
    """Of a path that is always at its nearest sample."""
    edges = np.concatenate([times[:1], (times[1:] + times[:-1]) / 2, times[-1:]])
    return values @ np.diff(np.clip(edges, start, stop)) / (stop - start)


def with_simulation(numbers, **keys):
    return numbers | {"simulation": numbers["simulation"] | keys}


@pytest.mark.parametrize(
    ("numbers", "step", "exposure"),
    [
        (random_job(100), "auto", 0.00731),
        (random_job(101), "auto", 0.00213),
        (random_job(103), "auto", 0.00731),
        (random_job(104), "auto", 0.00001),
        (random_job(100), "2e-5 s", 0.00213),
        (random_job(102), "2e-5 s", 0.00731),
        (SMALL_CARGO, "fast", 0.00213),
        (with_simulation(POINT_TEAM, start="free"), "auto", 0.00731),
        (with_simulation(POINT_TEAM, settle_time=0.02), "auto", 0.00213),
    ],
)
def test_a_frame_is_the_mean_of_the_path(numbers, step, exposure):
    """A trajectory has a point's jumps to within its sampling. It has every step of a sphere,
    but may miss the first one after they have shortened."""
    sampling = 2e-5 if step == "2e-5 s" else 1e-6
    interval, runs = 0.00731, 3
    observe = {
        "camera": {"interval": f"{interval} s", "exposure": f"{exposure} s"},
        "trajectories": {"runs": list(range(runs)), "interval": f"{sampling} s"},
    }
    results = amdhpc.run(job_from(numbers, observe, runs=runs, time_step=step), quiet=True)
    frames, compared = frames_of(results), 0
    for run, duration in enumerate(results.runs["duration"]):
        whole = [i for i in range(20) if i * interval + exposure <= duration]
        assert frames.frame[frames.run == run].tolist() == whole
    for run, frame, *position in zip(*frames, strict=True):
        path, start = results.trajectories[0, run], frame * interval
        if start + exposure <= path.time[-1]:
            compared += 1
            margin = 2 * np.diff(path.time).max()
            during = np.abs(path.time - start - exposure / 2) < exposure / 2 + margin
            allowed = 0.1 if (np.diff(path.time[during], 2) < -1e-12).any() else 0.002  # nm
            if numbers["bead"] == POINT:
                allowed = np.abs(np.diff(path.x[during])).sum() * sampling / exposure + 1e-9
            expected = [mean_along(path.time, v, start, start + exposure) for v in (path.x, path.y)]
            assert position == pytest.approx(expected, abs=allowed)
    assert compared >= 3


@pytest.mark.parametrize("bead", [POINT, {}], ids=["point", "sphere"])
def test_a_flash_shows_the_cargo_where_it_is_and_exposures_add_up(bead):
    def filmed(**camera):
        observe = {"camera": camera, "trajectories": {"interval": "10 ms"}}
        simulation = {"max_time": "0.3 s", "time_step": "auto"}
        return simulate(WALKER, bead=bead, runs=1, observe=observe, simulation=simulation)

    flashes = filmed(interval="10 ms", exposure=0)
    assert frames_of(flashes).x == pytest.approx(flashes.trajectories[0, 0].x, abs=1e-9)
    fine, coarse = (frames_of(filmed(interval=f"{ms} ms")).x for ms in (10, 100))
    assert len(coarse) == 3
    assert fine.reshape(3, 10).mean(axis=1) == pytest.approx(coarse, abs=1e-4 * (not bead) + 1e-9)


def squared_steps(values, lag):
    """With its error, from the scatter between runs."""
    return sample_mean(((values[:, lag:] - values[:, :-lag]) ** 2).mean(axis=1))


@pytest.mark.physics
@pytest.mark.parametrize("step", ["1e-4 s", "auto"])
@pytest.mark.parametrize(("exposure", "noise"), [(0.01, 0), (0.005, 30)])
def test_a_free_bead_has_the_exact_mean_square_displacement(step, exposure, noise):
    """Berglund's law. Steps add a blur of their own, which is under 0.1% here."""
    camera = {"interval": "10 ms", "exposure": f"{exposure} s", "noise": f"{noise} nm"}
    results = simulate(
        FREE, runs=1600, bead={"radius": "500 nm"}, fluid={"wall": False}, observe={"camera": camera},
        simulation={"max_time": "0.2 s", "time_step": step},
    )  # fmt: skip
    diffusion = KT / (6 * np.pi * 1e-9 * 500)
    for values in frames_of(results)[2:]:
        for lag in (1, 2, 4):
            exact = 2 * diffusion * (lag * 0.01 - exposure / 3) + 2 * noise**2
            assert_agrees(squared_steps(values.reshape(-1, 20), lag), exact, bias=0.001)


@pytest.mark.physics
def test_a_stepping_point_has_it_too_about_its_drift():
    camera = {"interval": "50 ms", "exposure": "40 ms", "noise": "5 nm"}
    results = simulate(
        WALKER, bead=POINT, runs=5000, observe={"camera": camera}, simulation={"max_time": "1 s"}
    )
    frames = frames_of(results)
    ahead = (frames.x - 800 * (frames.frame * 0.05 + 0.02)).reshape(-1, 20)
    assert_agrees(sample_mean(ahead[:, 0]), 0)
    for lag in (1, 2, 4):
        assert_agrees(squared_steps(ahead, lag), 800 * 8 * (lag * 0.05 - 0.04 / 3) + 2 * 5**2)


@pytest.mark.physics
def test_the_noise_is_gaussian_and_independent():
    def noise(seed):
        results = simulate(
            TETHER, bead=POINT, runs=500, seed=seed, observe={"camera": {"noise": "7 nm"}},
            simulation={"max_time": "10 s"}, sweep={"track.roadblocks": [0, 0.1]},
        )  # fmt: skip
        return [values / 7 for point in (0, 1) for values in frames_of(results, point)[2:]]

    series = [*noise(1), noise(2)[0]]
    x = series[0]
    series += [np.roll(x, 1), np.roll(x, 8), np.roll(x, 100), np.roll(x, 1) ** 2, series[1] ** 2]
    assert np.abs(np.corrcoef(series) - np.eye(len(series))).max() < 4 / np.sqrt(len(x))
    for values in series[:2]:
        for power, moment in enumerate((0, 1, 0, 3), 1):
            assert_agrees(sample_mean(values**power), moment)


@pytest.mark.parametrize("bead", [POINT, {}], ids=["point", "sphere"])
def test_a_track_that_is_cut_is_censored(bead):
    results = simulate(
        {"count": 1, "unbinding_rate": "10 /s"}, bead=bead, runs=40, simulation={"time_step": "auto"},
        observe={"camera": {"interval": "20 ms", "duration": "0.1 s"}},
    )  # fmt: skip
    lengths = np.bincount(frames_of(results).run, minlength=40)
    cut = analysis_of(results).censored_tracks(0)
    assert not results.runs["censored"].any()
    assert 5 < cut.sum() < 35
    assert (lengths[cut] == 5).all()
    assert (lengths[results.runs["duration"] < 0.1] < 5).all()
    assert np.array_equal(cut, results.runs["duration"] > 0.1)


@pytest.mark.parametrize("bead", [POINT, {}], ids=["point", "sphere"])
def test_a_cargo_that_never_lands_has_no_frames(bead):
    results = simulate(
        {"count": 1, "binding_rate": 0}, bead=bead, runs=2, observe={"camera": {"exposure": 0}},
        simulation={"start": "free", "max_time": "10 ms"},
    )  # fmt: skip
    assert [len(column) for column in frames_of(results)] == [0] * 4


@given(st.integers(1, 1000), st.integers(0, 1000), st.integers(1, 60_000), st.integers(1, 60_000))
def test_only_whole_exposures_count_however_the_times_round(interval, exposure, most, lasts):
    exposure = min(exposure, interval)
    camera = Camera(interval=f"{interval} ms", exposure=f"{exposure} ms", duration=f"{most} ms")
    for time in (lasts, interval * (lasts // interval) + exposure or 1):
        exact = max(Fraction(min(time, most) - exposure, interval) // 1 + 1, 0)
        assert camera.frames_in(time / 1000) == exact
