"""Fits to sweeps whose truth is known."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import amdhpc

from ..helpers import job_of
from .sweeps import COUNT, COUNTS, RATE, SPEED, assert_near, drawn, team

RATES = {RATE: ["0.25 /s", "0.5 /s", "1 /s", "2 /s", "4 /s"]}
FOUR = {COUNT: [1, 2], RATE: [0, "1/s"], SPEED: [0, "1 nm/s"], "load.force": [0, "1 pN"]}


def lone(random, runs, rate, speed=1000):
    return random.exponential(speed / rate, runs)


@pytest.fixture
def random():
    return np.random.default_rng(1)


def test_the_interval_is_that_of_an_exponential_sample(random):
    lengths = lone(random, 400, 0.7)
    fit = drawn(RATES, lone, random, runs=50_000).fit(lengths)
    exact = stats.chi2.ppf([0.025, 0.975], 800) / 2 / lengths.sum() * 1000
    # The open tail costs 2% of the runs, which moves the estimate by 1/sqrt(50) of its error.
    assert fit.interval[RATE] == pytest.approx(exact, rel=4 * 0.05 / 50**0.5)
    assert np.ptp(fit.interval[RATE]) == pytest.approx(np.ptp(exact), rel=0.05)
    assert fit.warnings == []


def test_the_interval_includes_the_simulations_noise(random):
    """With ten times the runs measured, the measurement's own error is a small part."""
    scores = []
    for truth in random.uniform(0.6, 1.8, 25):
        fit = drawn({RATE: ["0.5 /s", "2 /s"]}, lone, random, 100).fit(lone(random, 2000, truth))
        scores.append(
            np.log(fit.estimate[RATE] / truth) / np.ptp(np.log(fit.interval[RATE])) * 3.92
        )
    assert any("too few runs in the measured range" in warning for warning in fit.warnings)
    assert stats.chi2.ppf(1e-4, 25) < np.sum(np.square(scores)) < stats.chi2.isf(1e-4, 25)


def test_limits_and_censoring_on_both_sides(random):
    lengths, lost = team(random, 60_000, 120), random.exponential(4000, 60_000)
    seen = np.minimum(lengths, lost)
    kept = (seen >= 400) & (seen <= 5000)

    results = drawn(COUNTS, team, random, runs=30_000, cut=6000)
    fit = results.fit(seen / 1000, unit="um", min=0.4, max="5 um", censored=lost < lengths)
    assert_near(fit, COUNT, 120)
    assert fit.p_value > 1e-3
    assert fit.used == kept.sum()
    assert fit.left_out == {"below --min": np.sum(seen < 400), "above --max": np.sum(seen > 5000)}
    assert "give min=" in results.fit(lengths[lengths > 400]).warnings[0]


def test_simulated_runs_that_were_cut_short(random):
    fit = drawn(COUNTS, team, random, runs=5000, cut=3000).fit(team(random, 2000, 120))
    assert_near(fit, COUNT, 120)
    assert fit.p_value > 1e-3
    assert "were censored within the measured range" in fit.warnings[0]


def test_runs_that_are_censored_at_the_upper_limit_were_not_missed(random):
    lengths = team(random, 2000, 120)
    fit = drawn(COUNTS, team, random, runs=5000).fit(
        np.minimum(lengths, 3000), max=3000, censored=lengths > 3000
    )
    assert_near(fit, COUNT, 120)
    assert fit.used == 2000


def test_a_limit_among_rounded_values(random):
    lengths = np.round(lone(random, 20_000, 0.7) / 250) * 250
    fit = drawn(RATES, lone, random, runs=20_000).fit(lengths, min=750)
    assert_near(fit, RATE, 0.7)
    assert fit.p_value > 1e-3
    assert "come in steps of 250 nm" in repr(fit)


def test_minus_end_cargo_fits_as_its_mirror_image(random):
    lengths = team(random, 300, 90)
    plus = drawn(COUNTS, team, np.random.default_rng(2), cut=9000).fit(lengths, min=200)
    minus = drawn(COUNTS, lambda *a: -team(*a), np.random.default_rng(2), cut=9000)
    assert minus.fit(lengths, min=200).interval == plus.interval
    assert minus.fit(-lengths, min=200).interval == plus.interval
    assert minus.fit(-lengths, max=-200).interval == plus.interval


def test_runs_both_ways(random):
    def tug(random, runs, count):
        return team(random, runs, count) * np.where(random.random(runs) < count / 250, 1, -1)

    lengths = tug(random, 1000, 120)
    fit = drawn(COUNTS, tug, random).fit(lengths, min=300)
    assert_near(fit, COUNT, 120)
    assert fit.used == np.sum(np.abs(lengths) >= 300)


@pytest.mark.parametrize(("truth", "edge", "side"), [(230, 200, "upper"), (12, 25, "lower")])
def test_a_value_beyond_the_sweep(random, truth, edge, side):
    fit = drawn(COUNTS, team, random).fit(team(random, 500, truth))
    assert fit.estimate[COUNT] == edge
    assert any(f"lies at the sweep's {side} edge" in warning for warning in fit.warnings)
    counts = job_of(sweep=fit.next_sweep).to_dict()["sweep"][COUNT]
    assert min(counts) < truth < max(counts)


def test_data_of_another_shape_fit_nowhere(random):
    fit = drawn(COUNTS, team, random).fit(random.normal(2000, 300, 200))
    assert fit.p_value < 1e-6
    assert fit.warnings[0].startswith("no point fits")


def test_a_point_whose_runs_are_all_missed_does_not_pass_for_a_fit(random):
    sweep = {RATE: ["0.3 /s", "1 /s", "3 /s", "100 /s"]}
    results = drawn(sweep, lambda r, n, rate: r.exponential(800 / rate, n), random)
    mixed = random.exponential(random.choice([300, 6000], 1000))
    (*_, warning) = results.fit(mixed, min=200).warnings
    assert "the estimate and p mean nothing" in warning
    assert not results.fit(random.exponential(800, 200), min=200).warnings


def test_a_key_that_changes_nothing(random):
    fit = drawn(RATES, lambda r, n, _: lone(r, n, 1), random, 5000).fit(lone(random, 100, 1))
    assert "do not fix" in fit.warnings[0]


def test_two_keys(random):
    sweep = {RATE: ["0.5 /s", "1 /s", "2 /s"], SPEED: ["500 nm/s", "1 um/s", "2 um/s"]}
    results, lengths = drawn(sweep, lone, random), lone(random, 80, 0.8)
    fit = results.fit(lengths)
    assert any("cannot tell" in warning for warning in fit.warnings)
    assert len(fit.figure().axes) == 4
    assert_near(results.fit(lengths, at={SPEED: "1000 nm/s"}), RATE, 0.8)

    def shaped(random, runs, rate, speed):
        return random.gamma(speed / 500, 500**2 / speed / rate, runs)

    fit = drawn(sweep, shaped, random).fit(shaped(random, 80, 0.8, 1300))
    assert_near(fit, RATE, 0.8)
    assert_near(fit, SPEED, 1300)
    assert not any("cannot tell" in warning for warning in fit.warnings)


@pytest.mark.parametrize(
    ("sweep", "options", "words"),
    [
        ({COUNT: [100]}, {}, "run a job with a sweep"),
        (
            {"motors.kinesin.linker": ["spring", "cable"]},
            {},
            'at={"motors.kinesin.linker": "spring"}',
        ),
        (FOUR, {}, "up to three keys"),
        (COUNTS, {"at": {COUNT: 60}}, "no point has 60"),
        (COUNTS, {"at": {RATE: 0}}, "is not swept"),
        (COUNTS, {"unit": "um"}, "unit="),
        (COUNTS, {"unit": "s"}, "wrong kind of unit"),
        (COUNTS, {"quantity": "size"}, "use one of run_length"),
        (COUNTS, {"min": "0.4"}, "^min: 0.4 has no unit"),
        (COUNTS, {"min": 2, "max": 1}, "smaller than max="),
        (COUNTS, {"min": "1 mm"}, "Left out: 50 below min="),
        (COUNTS, {"min": 15_000}, "too few runs in the measured range"),
        (COUNTS, {"censored": [True]}, "one true or false for each"),
        (COUNTS, {"column": "x"}, "only in a file"),
    ],
)
def test_what_cannot_be_fitted_is_refused(random, sweep, options, words):
    results = drawn(sweep, lambda r, n, *_: lone(r, n, 1), random, runs=50)
    with pytest.raises(amdhpc.InputError, match=words):
        results.fit(np.linspace(100, 20_000, 50), **options)


def test_the_command_on_simulated_runs(cli):
    def job(seed, runs, rates):
        sweep = {RATE: [f"{rate} /s" for rate in rates]}
        return job_of({"count": 1}, seed=seed, runs=runs, sweep=sweep)

    amdhpc.run(job(1, 300, [20, 40, 80]), output="sweep.h5", quiet=True)
    times = amdhpc.run(job(2, 200, [55]), quiet=True).runs["duration"] * 1000
    lines = ["Beads", "id;=$\\x{$ (ms)", "0;NaN", *(f"1;{t:.2f}".replace(".", ",") for t in times)]
    Path("times.csv").write_text("\r\n".join(lines), "utf-16")
    words = "fit", "sweep.h5", "times.csv", "--column", "=$\\X{$", "--min", "3 ms"

    done = cli(*words, "--as", "duration", "--csv", "-o", "fit.svg")
    (row,) = csv.DictReader(io.StringIO(done.stdout))
    assert list(row) == ["key", "estimate", "low", "high", "unit", "p_value"]
    assert (row["key"], row["unit"]) == (RATE, "1/s")
    fit = amdhpc.load("sweep.h5").fit(times.round(2), "duration", unit="ms", min=3)
    assert float(row["estimate"]) == fit.estimate[RATE]
    assert_near(fit, RATE, 55)
    assert f"Used {fit.used} of 201 rows" in done.stderr
    assert "1 no value" in done.stderr
    assert "Duration (ms)" in Path("fit.svg").read_text()

    refused = cli(*words)
    assert refused.returncode == 2
    assert "--as" in refused.stderr
