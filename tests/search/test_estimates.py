"""What a search finds, and what it spends."""

import numpy as np
import pytest
from scipy import stats

import amdhpc
from benchmarks.search_coverage import KINDS, experiment

from .studies import COUNT, MOTOR, RATE, assert_finds, job_with, lengths, measured, stored_rounds


def search(job, values, free, **options):
    return amdhpc.fit(job, values, free=free, quiet=True, **options)


def test_a_wide_range_gives_the_interval_of_an_exponential_law():
    """A lone motor's durations are exponential, so the best interval is known."""
    times = np.random.default_rng(1).exponential(1 / 1.3, 400)
    fit = search(job_with(), times, {RATE: "1e-3..1e3 /s"}, quantity="duration", output="job")
    exact = stats.chi2.ppf([0.025, 0.975], 2 * len(times)) / (2 * times.sum())
    error = np.ptp(exact) / 3.92
    # The simulation may add 15% of the variance: 0.42 standard errors, and 8% of the width.
    assert abs(fit.estimate[RATE] - 1 / times.mean()) < 4 * 0.42 * error
    assert 0.95 < np.ptp(fit.interval[RATE]) / np.ptp(exact) < 1.2
    assert fit.warnings == []
    rounds = [amdhpc.load(path).runs for path in stored_rounds()]
    assert sum(len(runs["run"]) for runs in rounds) < 30 * len(times)
    assert max(runs["duration"].max() for runs in rounds) < 2 * times.max()  # and not 1000 s


def test_a_count_is_whole_and_its_endless_runs_get_little():
    job = job_with(binding_rate="2 /s")
    runs = measured(job, **{COUNT: 3})
    assert_finds(search(job, runs["run_length"], {COUNT: (1, 60)}, output="job"), {COUNT: 3})
    first, *later = (amdhpc.load(path).points for path in stored_rounds())
    assert first["runs"][-1] <= first["runs"][0] / 10
    assert max(points[COUNT].max() for points in later) < 8


def test_runs_go_farther_if_they_are_slower_than_was_guessed():
    """Pauses make the cargo ten times slower than its motor's velocity."""
    job = job_with(pause_rate="90 /s", resume_rate="10 /s")
    fit = search(job, measured(job)["run_length"], {RATE: "0.2..8 /s"}, output="job")
    assert_finds(fit, {RATE: 1})
    first, *_, last = (amdhpc.load(path).points["simulation.max_time"] for path in stored_rounds())
    assert last.min() > 3 * first.max()
    assert fit.warnings == []


def test_a_truth_beyond_the_range_is_reported_at_its_bound():
    fit = search(job_with(), lengths(), {RATE: ("2 /s", "9 /s")})
    assert fit.estimate[RATE] == 2
    assert any("lies at the range's lower bound, 2 /s" in text for text in fit.warnings)


def test_two_keys_that_act_alike_are_reported():
    fit = search(job_with(), lengths(), {RATE: "0.3..3 /s", MOTOR + "velocity": "0.3..3 um/s"})
    assert any("cannot tell" in text for text in fit.warnings)
    assert fit.estimate[MOTOR + "velocity"] / fit.estimate[RATE] == pytest.approx(
        lengths().mean(), rel=4 * 0.42 / np.sqrt(len(lengths()))
    )


def test_a_formula_is_fitted_by_condition():
    job = job_with(force_unbinding={"formula": "exp(F / Fd)", "Fd": 4})
    runs = measured(job, 100, **{"sweep.load.force": ["1 pN", "4 pN"]})
    table = {"duration": runs["duration"], "load": np.array([1.0, 4.0])[runs["point"]]}
    name = MOTOR + "force_unbinding.Fd"
    fit = search(job, table, {name: (1, 30)}, column="duration", by="load=load.force", output="job")
    assert_finds(fit, {name: 4})
    assert set(amdhpc.load(stored_rounds()[-1]).points["load.force"]) == {1, 4}


@pytest.mark.slow
@pytest.mark.parametrize("free", [{COUNT: (0.1, 8)}, {COUNT + "/nM": (0.1, 2)}])
def test_a_scaled_key_takes_its_own_range_or_the_factor_s(free):
    job = job_with(count_distribution="poisson", binding_rate="2 /s")
    runs = measured(job, 150, **{"sweep." + COUNT: [0.6, 2.4]})
    table = {"run_length": runs["run_length"], "nM": np.array([1.0, 4.0])[runs["point"]]}
    fit = search(job, table, free, column="run_length", scaled={"nM": COUNT})
    assert_finds(fit, {COUNT + "/nM": 0.6})


@pytest.mark.slow
def test_a_control_without_the_scaled_motor_is_simulated_without_it():
    key, job = "motors.helper.count", job_with(unbinding_rate="3 /s")
    job["motors"]["helper"] = {"count": 1, "unbinding_rate": "3 /s", "binding_rate": "1 /s"}
    runs = measured(job, 150, **{"sweep." + key: [0, 4]})
    table = {"run_length": runs["run_length"], "nM": 2.0 * runs["point"]}
    options = {"column": "run_length", "scaled": {"nM": key}, "output": "job"}
    assert_finds(search(job, table, {key + "/nM": (0.5, 4)}, **options), {key + "/nM": 2})
    assert min(amdhpc.load(stored_rounds()[0]).summary()[key]) == 0


@pytest.mark.slow
def test_a_preset_s_key_is_fitted_through_a_camera():
    job = job_with(preset="kinesin-1") | {"observe": {"camera": {"noise": "10 nm"}, "height": True}}
    true_job = amdhpc.Job.from_dict(job).replace({RATE: "2 /s", "simulation.runs": 150})
    tracks = amdhpc.run(true_job, quiet=True).tracks().table()
    table = {name: tracks[name] for name in ("displacement", "frames")}
    options = {"column": "displacement", "detect": "frames>=3", "output": "job"}
    assert_finds(search(job, table, {RATE: "0.5..8 /s"}, **options), {RATE: 2})
    assert list(amdhpc.load(stored_rounds()[0]).job.to_dict()["observe"]) == ["camera"]


@pytest.mark.slow
def test_three_keys_and_their_figure():
    truth, fit = experiment(KINDS["three"]._replace(measured=300), 1)
    assert_finds(fit, truth)
    labels = [(axes.get_xlabel(), axes.get_ylabel()) for axes in fit.figure().axes]
    assert labels[-3:] == [
        ("Unbinding rate (1/s)", "Unloaded velocity (nm/s)"),
        ("Unbinding rate (1/s)", "Detachment force (pN)"),
        ("Unloaded velocity (nm/s)", "Detachment force (pN)"),
    ]
    assert len(labels) == 4 + 3 + 3


def test_a_wrong_model_is_rejected():
    """Though at the highest rates no run passes the limit, so that nothing contradicts the data."""
    fit = experiment(KINDS["wrong"], 1000)[1]
    assert fit.p_value < 1e-3
    assert fit.estimate[RATE] < 5
    assert "that part was left out" in fit.warnings[-1]


@pytest.mark.slow
def test_errors_are_as_large_as_the_intervals_say():
    scores = []
    for seed in range(8):
        truth, fit = experiment(KINDS["one"], seed)
        low, high = np.log(fit.interval[RATE])
        scores.append(np.log(fit.estimate[RATE] / truth[RATE]) / ((high - low) / 3.92))
    assert abs(np.mean(scores)) < 4 / np.sqrt(len(scores))
    assert 1e-4 < stats.chi2.sf(np.sum(np.square(scores)), len(scores)) < 1 - 1e-4
