"""Whole experiments: several quantities, several conditions, and narrow distributions."""

import csv
import io
import pickle
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import amdhpc
from amdhpc._analysis.fitting.curves import curves_of
from amdhpc._analysis.fitting.observation.conditions import gathered

from ..helpers import analysis_of
from .sweeps import COUNT, RATE, SPEED, assert_near, drawn, team

LOAD, LINKER, DETACH = "load.force", "motors.kinesin.linker", "motors.kinesin.detachment_force"
RATES = {RATE: ["0.5 /s", "1 /s", "2 /s"]}
FINE = {RATE: ["0.7 /s", "1 /s", "1.3 /s", "1.6 /s", "2 /s"]}  # so that interpolating adds no doubt
SPEEDS = {SPEED: ["600 nm/s", "900 nm/s", "1200 nm/s"]}
LOADS = {LOAD: ["0 pN", "1 pN", "2 pN", "3 pN"]}


@pytest.fixture
def random():
    return np.random.default_rng(1)


def walk(random, runs, rate, speed=900):
    """Lengths and durations, whose ratio scatters by 5%."""
    durations = random.exponential(1 / rate, runs)
    return durations * speed * random.normal(1, 0.05, runs), durations


def loaded(random, runs, rate, load, detachment=2):
    return random.exponential(800 / rate * np.exp(-load / detachment), runs)


def error_of(fit, key):
    return np.ptp(fit.interval[key]) / 3.92 / fit.estimate[key]


def test_length_and_duration_together_fix_two_keys_as_well_as_theory_allows(random):
    results, (lengths, durations) = (
        drawn(RATES | SPEEDS, walk, random, 3000),
        walk(random, 200, 1.3, 760),
    )
    fit = results.fit([lengths, durations], ["run_length", "duration"])
    assert_near(fit, RATE, 1.3)
    assert_near(fit, SPEED, 760)
    # Bins, blurring and the simulation's noise each cost a few percent.
    assert 1 < error_of(fit, RATE) * 200**0.5 < 1.25
    assert 1 < error_of(fit, SPEED) * 200**0.5 / 0.05 < 1.4
    assert fit.warnings == []

    table = pickle.loads(pickle.dumps(fit)).likelihood
    assert list(table) == [RATE, SPEED, "likelihood", "minus_2_log_ratio"]
    for key in (RATE, SPEED):
        allowed = table[key][table["minus_2_log_ratio"] < 3.84]
        cell = np.diff(np.unique(table[key])).max()
        assert [allowed.min(), allowed.max()] == pytest.approx(fit.interval[key], abs=1.1 * cell)
    assert 0.98 < table["likelihood"].max() <= 1

    for curve in curves_of(fit._answer):
        values, share = curve.model[:2]
        measured = np.interp(values, *curve.measured)
        assert values[-1] == pytest.approx(curve.measured[0][-1])
        assert np.abs(share - measured).max() < stats.kstwo.isf(1e-4, 200)


def test_what_two_quantities_share_counts_once(random):
    results, (lengths, durations) = drawn(FINE, walk, random, 1800), walk(random, 400, 1.3)
    analysis_of(results).rows["mean_bound"] = results.runs["duration"] + random.normal(
        0, 0.02, 9000
    )
    twin = durations + random.normal(0, 0.02, 400)
    alone = error_of(results.fit(durations, "duration"), RATE)
    fit = results.fit({"duration": durations, "run_length": lengths, "mean_bound": twin})
    assert error_of(fit, RATE) == pytest.approx(alone, rel=0.06)  # counted thrice, 0.58 of it
    assert fit.p_value > 1e-3


def test_quantities_that_fit_one_by_one_but_not_together_are_rejected(random):
    results, (lengths, durations) = drawn(RATES, walk, random), walk(random, 200, 1.3)
    fit = results.fit({"run_length": lengths, "duration": random.permutation(durations)})
    assert fit.p_value < 1e-6
    assert "most of all in duration" in fit.warnings[0]


def test_censoring_does_not_bias_a_further_quantity(random):
    """Long runs are slow here, and the experiment sees few of them end."""

    def tiring(random, runs, speed):
        lengths, durations = walk(random, runs, 1, speed)
        return lengths * np.exp(-((durations / 3) ** 2)), durations

    (lengths, durations), lost = tiring(random, 3000, 800), random.exponential(0.8, 3000)
    seen = np.minimum(durations, lost)
    table = {"duration": seen, "velocity": lengths / durations, "cut": lost < durations}
    fit = drawn(SPEEDS, tiring, random, 10_000).fit(table, censored="cut")
    assert_near(fit, SPEED, 800)
    assert fit.p_value > 1e-3


@pytest.mark.parametrize("step", [0, 5])
def test_a_narrow_distribution_is_found_between_points_that_do_not_overlap(random, step):
    def narrow(random, runs, speed):
        return speed * random.normal(1, 0.01, runs), np.ones(runs)

    velocities = narrow(random, 400, 745)[0]
    velocities = np.round(velocities / step) * step if step else velocities
    fit = drawn(SPEEDS, narrow, random, 3000).fit(velocities, "velocity")
    assert_near(fit, SPEED, 745)
    assert error_of(fit, SPEED) < 2 * 0.01 / 400**0.5
    assert fit.warnings == []
    again = drawn(SPEEDS, narrow, np.random.default_rng(2), 100)
    assert (
        again.fit(velocities, "velocity").interval
        == again.fit(velocities[::-1], "velocity").interval
    )


def test_three_keys_from_two_quantities_at_two_loads(random):
    def law(random, runs, rate, speed, detachment, load):
        return walk(random, runs, rate * np.exp(load / detachment), speed)

    sweep = RATES | SPEEDS | {DETACH: ["1.5 pN", "2.5 pN", "4 pN"], LOAD: ["0 pN", "3 pN"]}
    loads = np.repeat([0.0, 3], 45)
    lengths, durations = law(random, 90, 1.1, 800, 2.4, loads)
    table = {"run_length": lengths, "duration": durations, "F": loads}
    fit = drawn(sweep, law, random, 150).fit(table, by={"F": LOAD})
    for key, truth in {RATE: 1.1, SPEED: 800, DETACH: 2.4}.items():
        assert_near(fit, key, truth)
    assert error_of(fit, RATE) == pytest.approx(45**-0.5, rel=0.25)  # from the unloaded runs alone


def test_conditions_share_the_other_keys_and_those_not_simulated_are_left_out(random):
    loads = np.repeat([0, 1.4, 3, 5, 2], [150, 150, 150, 20, 3])
    rows = zip(loaded(random, 473, 1.3, loads) / 1000, loads * 1000, strict=True)
    lines = [f"{length:.5f},{load:g}" for length, load in rows]
    for day in (0, 1):
        Path(f"{day}.csv").write_text("\n".join(["Length (um),F (fN)", *lines[day::2]]))
    fit = drawn(FINE | LOADS, loaded, random, 3000).fit(
        ["0.csv", "1.csv"], column="length", by=f"F={LOAD}"
    )
    assert_near(fit, RATE, 1.3)
    assert error_of(fit, RATE) == pytest.approx(450**-0.5, rel=0.15)
    assert fit.left_out == {
        "under a condition that was not simulated": 20,
        "at F = 2 pN, which has too few runs": 3,
    }
    assert "F has 0 to 5 pN, and load.force has 0 to 3 pN" in fit.warnings[0]
    assert "Conditions: 150 at F = 0 pN; 150 at F = 1.4 pN; 150 at F = 3 pN." in repr(fit)


def test_a_condition_that_varies_from_row_to_row(random):
    loads = random.uniform(0, 3, 150)
    table = {"run_length": loaded(random, 150, 1.3, loads), "F": loads}
    fit = drawn(RATES | LOADS, loaded, random).fit(table, by={"F": LOAD})
    assert_near(fit, RATE, 1.3)
    assert (fit.used, "varies from row to row" in repr(fit)) == (150, True)


def test_rows_are_gathered_with_near_ones_and_never_across_a_gap(random):
    values = np.append(random.uniform(-3, -1, 250), random.uniform(1, 3, 700))
    means = gathered(values)
    assert len(np.unique(means)) <= 12
    assert np.unique(means, return_counts=True)[1].min() >= 30
    assert np.abs(means - values).max() < 0.4
    assert means.mean() == pytest.approx(values.mean())


def test_a_condition_may_be_a_word_or_have_its_unit_in_each_cell(random):
    def law(random, runs, rate, linker, load):
        return loaded(random, runs, rate * (3 if linker == "cable" else 1), load)

    results = drawn(RATES | {LINKER: ["spring", "cable"], LOAD: ["0 pN", "3 pN"]}, law, random)
    lines = [f"{x:.1f},Cable,3 pN" for x in law(random, 99, 1.3, "cable", 3)]
    lines += [f"{x:.1f},spring,0 pN" for x in law(random, 99, 1.3, "spring", 0)]
    Path("data.csv").write_text("\n".join(["run_length (nm),kind,F", *lines]))
    fit = results.fit("data.csv", by=[f"kind={LINKER}", f"F={LOAD}"])
    assert_near(fit, RATE, 1.3)
    assert fit.used == 198


def test_a_count_that_is_a_factor_times_a_concentration(random):
    results = drawn({COUNT: [10, 25, 50, 100, 150, 200]}, team, random)
    levels = np.repeat([2, 4, 8], 150)
    table = {"run_length": team(random, 450, 14 * levels), "c (nM)": levels}
    fit = results.fit(table, scaled=f"c={COUNT}")
    (row,) = csv.DictReader(io.StringIO(fit.table().to_csv()))
    assert (row["key"], row["unit"]) == (f"{COUNT}/c", "1/nM")
    assert_near(fit, f"{COUNT}/c", 14)
    counts = [int(own) for own in fit.next_sweep[COUNT]]
    assert counts[0] < 2 * 14 < 8 * 14 < counts[-1]
    for factors, words in ([1, 1, 40], "no factor brings"), ([0, 1, 1], 'where="c!=0"'):
        with pytest.raises(amdhpc.InputError, match=words):
            results.fit(table | {"c (nM)": np.repeat(factors, 150)}, scaled=f"c={COUNT}")


def test_conditions_that_rest_on_the_same_simulated_runs_do_not_average_their_noise_away(random):
    results = drawn(
        RATES | {LOAD: ["0 pN", "3 pN"]}, lambda r, n, k, _: loaded(r, n, k, 0), random, 60
    )
    lengths = loaded(random, 4000, 1, 0)
    one, four = (
        results.fit({"run_length": lengths, "F": np.resize(loads, 4000)}, by={"F": LOAD})
        for loads in ([1.5], [1.4, 1.45, 1.55, 1.6])
    )
    assert error_of(four, RATE) == pytest.approx(error_of(one, RATE), rel=0.15)  # or else half


def test_data_beyond_every_point_get_no_advice_on_a_side(random):
    fit = drawn(RATES, walk, random).fit(20_000 + random.exponential(40_000, 100))
    assert "larger than the simulated ones" in fit.warnings[0]
    assert not any("edge" in warning for warning in fit.warnings)
