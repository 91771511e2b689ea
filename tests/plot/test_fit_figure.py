"""The figure of a fit, against exact curves."""

import numpy as np
import pytest
from scipy import stats

from amdhpc._plot.fit import _least_along

from ..helpers import simulate

RATE = "motors.kinesin.unbinding_rate"


def test_the_tail_allows_for_censoring_and_the_limit():
    """A lone motor's durations beyond a limit are exponential, whatever was lost from view."""
    sweep = {RATE: ["0.5 /s", "1 /s", "2 /s"]}
    results = simulate({"count": 1}, runs=4000, bead={"shape": "point"}, sweep=sweep)
    times, lost = np.random.default_rng(2).exponential([[1], [2]], (2, 3000))
    values = 1000 * np.minimum(times, lost)
    fit = results.fit(values, "duration", unit="ms", min="0.3 s", censored=lost < times)
    data, profile = fit.figure().axes
    assert (data.get_yscale(), data.get_xlabel()) == ("log", "Duration (ms)")
    for line in data.lines:
        x, share = line.get_data()
        # About 30 runs get as far as 3 s, which fixes the share there to 14%.
        assert np.interp([300, 3000], x, share) == pytest.approx([1, np.exp(-2.7)], rel=4 * 0.14)
        assert x[0] >= 300
    rates, cost = profile.lines[-1].get_data()
    assert np.interp(fit.interval[RATE], rates, cost) == pytest.approx(
        stats.chi2.ppf(0.95, 1), 0.02
    )


def test_a_third_key_is_taken_at_its_best_between_the_grid_s_places():
    x, z = np.meshgrid(np.linspace(-1, 1, 9), np.linspace(-1, 1, 7), indexing="ij")
    assert _least_along(x**2 + 400 * (z - 0.7 * x) ** 2, 1) == pytest.approx(x[:, 0] ** 2)


def test_a_heavy_tail_is_drawn_as_it_was_simulated():
    motor = {"count": 2, "count_distribution": "poisson", "binding_rate": "4 /s", "velocity": 0}
    sweep = {RATE: ["0.99 /s", "1.01 /s"]}
    runs = simulate(motor, runs=3000, bead={"shape": "point"}, sweep=sweep)
    times = runs.runs["duration"]
    data = runs.fit(times[:400], "duration").figure().axes[0]
    assert data.get_xscale() == "log"
    x, share = data.lines[0].get_data()
    for level in (0.05, 0.02):
        drawn = np.interp(np.quantile(times, 1 - level), x, share)
        assert drawn == pytest.approx(level, rel=4 / np.sqrt(level * len(times)))


def test_every_text_is_in_words_and_a_share_is_in_percent():
    sweep = {"track.roadblocks": ["0.5 %", "1 %", "2 %"], "load.force": ["0 pN", "2 pN"]}
    results = simulate({"count": 1}, runs=300, bead={"shape": "point"}, sweep=sweep)
    own = np.isin(results.runs["point"], (2, 3))
    rows = np.column_stack([results.runs["run_length"][own] / 1000, np.repeat([0, 2], 300)])
    np.savetxt("beads.csv", rows, "%g", ",", header="run_length (um),f_load (pN)", comments="")
    fit = results.fit("beads.csv", column="run_length", by="f_load=load.force")
    free, loaded, profile = fit.figure().axes
    assert (free.get_xlabel(), loaded.get_title()) == ("Run length (µm)", "300 runs, load 2 pN")
    assert profile.get_xlabel() == "Blocked sites (%)"
    best = 100 * fit.estimate["track.roadblocks"]
    assert profile.get_title().startswith(f"Best: {best:.3g} (")
    places, cost = profile.lines[-1].get_data()
    assert places[np.argmin(cost)] == pytest.approx(best, rel=0.02)
