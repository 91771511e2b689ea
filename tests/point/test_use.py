"""A point cargo from its job to its summary, figures, movie and fit."""

import signal
from pathlib import Path

import numpy as np
import pytest

import amdhpc
from amdhpc import InputError
from amdhpc._advice.estimates import likely_steps
from amdhpc._analysis.scene import Scene
from amdhpc._plot.movie.request import request_of
from amdhpc._plot.movie.stage import Stage

from ..commands import killed_in
from ..helpers import (
    analysis_of,
    assert_agrees,
    assert_same_bits,
    call,
    job_of,
    mean_of,
    plan_of,
    simulate,
    write_job,
)
from ..plot.drawn import axes_of, drawn, legend_of, names_in
from .random_jobs import random_job

POINT = {"shape": "point"}


@pytest.mark.parametrize("seed", range(200, 208))
def test_any_job_is_stored_summed_up_and_replayed(seed):
    job = random_job(seed, "all", runs=200)
    results = amdhpc.run(job, output="job.h5", quiet=True)
    assert_same_bits(amdhpc.load("job.h5"), results)
    text = str(results.summary())
    assert not any(word in text for word in ("nan", "mean_height", "final_y"))
    assert not any("height" in name for name in names_in(results))
    settings = plan_of(job).points[0].settings
    assert 0.1 < likely_steps(settings) / (2 + results.provenance["steps"] / 200) < 10

    run = int(np.argmax(results.runs["duration"]))
    path = results.replay(0, run)
    assert path.x[-1] - path.x[0] == pytest.approx(results.runs["run_length"][run], abs=1e-6)


@pytest.mark.parametrize("seed", [pytest.param(s, marks=pytest.mark.slow) for s in (202, 205)])
def test_every_figure_is_drawn(seed):
    with pytest.warns(UserWarning, match="cut short|outside the bins") as notes:
        figures = amdhpc.run(random_job(seed, "all", runs=200), quiet=True).figures()
    assert not any("theory" in str(note.message) for note in notes)
    assert {"survival", "bound_motors", "velocity", "trajectory_point_0_run_0"} <= figures.keys()
    for figure in figures.values():
        figure.set_layout_engine("none")  # which takes most of the time
        assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_movie_shows_heads_on_their_sites_and_forces_that_balance():
    motors = {
        "kinesin": {"count": 2},
        "dynein": {"count": 2, "direction": "minus", "linker": "cable", "rest_length": "20 nm"},
    }
    results = simulate(
        motors=motors, bead=POINT, track={"site_exclusion": False}, runs=1, load={"force": "1 pN"},
        trap={"stiffness": "0.02 pN/nm"}, simulation={"start": "all_bound", "max_time": "0.5 s"},
    )  # fmt: skip
    analysis, path = analysis_of(results), results.replay(0, 0)
    scene = Scene(path, analysis.settings_at(0), analysis.rows[0], "a title")
    stage = Stage(scene, request_of(scene.settings))
    line, forces = stage.views["side"], stage.views["forces"]
    for frame in (0, 300, 700):
        assert stage.picture(frame).std() > 0
        bars = np.array([bar[1, 0] for bar in forces._bars.get_segments()])
        assert len(bars) == 5
        assert bars.sum() == pytest.approx(0, abs=1e-5)
        assert bars[-1] == pytest.approx(-1 - 0.02 * path.x[frame])
        spans = [head[0] - cargo[0] for head, cargo in line._linkers.get_segments()]
        sites = path.bonds["site"][path.bonds["frame"] == frame]
        np.testing.assert_allclose(spans, 8 * sites - path.x[frame], atol=1e-9)
        assert sum(len(rings.get_xdata()) for rings in line._free) == 4 - len(sites)


def test_a_cargo_without_motors_gives_one_picture(cli):
    motor = {"count": 0.2, "count_distribution": "poisson"}
    job = job_of(motor, bead=POINT, runs=20, simulation={"start": "free"}, observe="trajectories")
    results = amdhpc.run(job, output="job.h5", quiet=True)
    assert results.runs["motor_count_0"][0] == 0
    assert "never landed" in axes_of(results, "trajectory_point_0_run_0").get_title()
    assert cli("replay", "job.h5", "--run", 0, "-o", "run.gif").returncode == 0
    assert Path("run.gif").read_bytes().startswith(b"GIF")


def test_a_point_beside_spheres_has_no_radius_and_no_height(cli):
    sweep = [{"bead.shape": "point"}, {"bead.radius": ["400 nm", "600 nm"]}]
    simulation = {"time_step": "auto", "max_time": "0.05 s"}
    results = simulate({"count": 1}, runs=8, simulation=simulation, sweep=sweep, observe="height")
    first_row = str(results.summary()).splitlines()[2]
    assert first_row.split()[:3] == ["0", "point", "-"]
    heights = results.summary()["mean_height"]
    assert np.isnan(heights).tolist() == [True, False, False]
    assert legend_of(axes_of(results, "height")) == [
        f"Sphere, bead radius {radius} nm" for radius in (400, 600)
    ]
    assert legend_of(axes_of(results, "survival"))[:2] == [
        "Point cargo",
        "Sphere, bead radius 400 nm",
    ]
    axes = axes_of(results, "sweep_velocity")
    assert axes.get_xlim()[1] < 700
    (level,) = (line for line in axes.lines if line.get_label() == "Point cargo")
    assert list(level.get_ydata()) == [results.summary()["velocity"][0]] * 2

    checked = cli("check", write_job(results.job.to_dict()))
    assert checked.stderr == ""
    assert checked.stdout.count("no time step") == 1
    assert checked.stdout.count("; time step") == 2


@pytest.mark.physics
def test_the_curve_of_one_motor_goes_through_its_means():
    motor = {
        "count": 1, "direction": "minus", "linker": "cable", "velocity": "200 nm/s",
        "velocity_exponent": 2, "catch_rate": "3 /s", "back_step_rate": "5 /s", "atp_km": "50 uM",
    }  # fmt: skip
    loads = [-4, 0, 2]
    sweep = {"load.force": [f"{load} pN" for load in loads]}
    results = simulate(motor, bead=POINT, fluid={"atp": "100 uM"}, runs=4000, sweep=sweep)
    for column in ("velocity", "run_length"):
        curve = axes_of(results, f"sweep_{column}").lines[0].get_xydata().T
        assert curve.shape[1] > len(loads)
        for point in (0, 2):  # the curve's ends
            assert_agrees(mean_of(results, column, point), np.interp(loads[point], *curve))
    pausing = simulate(motor | {"pause_rate": "1 /s"}, bead=POINT, runs=2, sweep=sweep)
    assert "pause_rate" in drawn("sweep_velocity", pausing)[1]


@pytest.mark.physics
def test_a_fit_finds_the_load_from_lengths_that_are_whole_sites():
    measured = simulate({"count": 1}, bead=POINT, load={"force": "3.4 pN"}, runs=500, seed=2)
    sweep = {"load.force": ["2.5 pN", "3 pN", "3.5 pN", "4 pN"]}
    results = simulate({"count": 1}, bead=POINT, runs=3000, sweep=sweep)
    fit = results.fit(measured.runs["run_length"])
    low, high = fit.interval["load.force"]
    assert high - low < 0.5
    assert_agrees((fit.estimate["load.force"], (high - low) / 3.92), 3.4)
    with pytest.raises(InputError, match="a point cargo has no height"):
        results.fit(measured.runs["run_length"], "mean_height")


def test_a_result_grows_by_runs_a_target_and_a_shape_with_the_same_bits():
    def job(shapes, runs, **simulation):
        simulation |= {"time_step": "auto", "max_time": "20 ms"}
        sweep = [{"bead.shape": shape, "simulation.runs": runs[shape]} for shape in shapes]
        return job_of({"count": 2}, simulation=simulation, sweep=sweep, observe="all")

    last = job(["sphere", "point"], {"point": 10**5, "sphere": 4}, target_error="2 %")
    amdhpc.run(job(["point"], {"point": 50}), output="job.h5", quiet=True)
    grown = amdhpc.run(last, output="job.h5", quiet=True)
    assert_same_bits(grown, amdhpc.run(last, quiet=True))
    length, error = mean_of(grown, "run_length", 1)
    assert 0.01 < error / length <= 0.02


@pytest.mark.slow
def test_a_killed_job_goes_on_with_the_same_bits():
    motor = {"count": 4, "pause_rate": "1 /s", "resume_rate": "9 /s"}
    job = job_of(motor, bead=POINT, runs=3000, observe=["bound_motors", "trajectories"])
    dying = killed_in("amdhpc._store.journal:Journal._write", 6)
    assert call([*dying, write_job(job.to_dict()), "--quiet"]).returncode == -signal.SIGKILL
    assert 0 < len(amdhpc.load("job.h5").runs["run"]) < 3000
    assert_same_bits(amdhpc.run(job, output="job.h5", quiet=True), amdhpc.run(job, quiet=True))
