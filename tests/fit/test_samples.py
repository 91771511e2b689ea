"""What an experiment would have seen of the runs."""

import numpy as np
import pytest

from amdhpc._analysis.fitting.model.hazards import tally
from amdhpc._analysis.fitting.model.overshoot import Overshoot
from amdhpc._analysis.fitting.observation.film import Rules
from amdhpc._analysis.fitting.observation.quantities import Quantity, quantities_of
from amdhpc._analysis.fitting.observation.samples import Window
from amdhpc._analysis.fitting.observation.simulated import SimulatedPoint

from ..analysis.made_up import crossed
from ..helpers import job_of, plan_of
from .pieces import exponential, sample_of

ROWS = np.rec.fromrecords(
    [(100, 2, False, 0, 0.1, 7), (-90, 3, True, 1, 0.2, 8), (0, 0, False, 0, 0.3, np.nan),
     (0, 0, True, 3, 5.0, 9)],
    names="run_length,duration,censored,ending,landing_time,max_trap_force",
)  # fmt: skip


def simulated(rows, name):
    runs = SimulatedPoint(None, 0, rows).runs([Quantity(name, "")], Rules())
    runs = runs.part(np.isfinite(runs.values[name]))
    return runs.values[name].tolist(), runs.censored.tolist()


@pytest.mark.parametrize(
    ("quantity", "values", "censored"),
    [
        ("run_length", [100, -90, 0], [False, True, False]),
        ("duration", [2, 3, 0], [False, True, False]),
        ("velocity", [50, -30], [False, False]),
        ("max_trap_force", [7, 8], [False, False]),
        ("landing_time", [0.1, 0.2, 0.3, 5], [False, False, False, True]),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_bead_that_never_landed_counts_only_for_the_wait(quantity, values, censored):
    assert simulated(ROWS, quantity) == (values, censored)


def test_without_endings_every_row_is_a_run():
    assert len(simulated(ROWS[["run_length", "censored"]], "run_length")[0]) == 4


def test_labels_cannot_be_fitted():
    units = {
        name: unit for name, unit, _ in quantities_of(plan_of(job_of(observe="all", **crossed())))
    }
    assert {"run_length": "nm", "duration": "s", "velocity": "nm/s"}.items() <= units.items()
    assert not units.keys() & {"point", "run", "censored", "ending", "final_track"}


@pytest.mark.parametrize(
    ("window", "ended", "cut"),
    [
        (Window(), [-9, -2, 1, 2, 5, 6, -3], [0, 3]),
        (Window(2, 5), [2, 5], [3]),
        (Window(2, 5, both_ways=True), [-2, 2, 5, -3], [3]),
    ],
)
def test_a_window_includes_its_limits_and_a_backward_run_has_no_bound(window, ended, cut):
    seen = window.seen(sample_of([-9, -2, 1, 2, 5, 6], cut=[-3, 0, 3]))
    assert seen.values[~seen.censored].tolist() == ended
    assert seen.values[seen.censored].tolist() == cut


def test_a_censored_run_weighs_the_share_of_longer_runs_that_end_within_the_limit():
    point = sample_of([1, 3, 4, 6, 7, 8], cut=[2, 9])
    assert Window(most=6).weighted(point).weights == pytest.approx([1] * 6 + [3 / 6, 0])
    assert Window(most=8.5).weighted(point).weights == pytest.approx([1] * 6 + [5 / 6, 0])
    assert Window(most=0.5).weighted(point).weights == pytest.approx([1] * 6 + [0, 0])
    assert Window(most=9).weighted(sample_of([1, 3], cut=[2])).weights.tolist() == [1, 1, 1]
    assert Window().weighted(point).weights.tolist() == [1] * 8


@pytest.mark.parametrize(
    ("ended", "rate"),
    [
        ([1, 3, 4], 2 / (2 + 3 + 2 * 49)),
        (range(1, 41), 29 / (sum(range(30)) + 2 * 39)),  # from the thirtieth last, at 11
    ],
)
def test_beyond_the_longest_run_they_go_on_ending_at_the_last_rate(ended, rate):
    weights = Window(most=70).weighted(sample_of(ended, cut=[50, 50])).weights
    assert weights == pytest.approx([1] * len(ended) + [1 - np.exp(-20 * rate)] * 2)


@pytest.mark.parametrize("cut", [[1.7, 1.0, 2.9], np.linspace(1, 2.9, 200)])
def test_a_measured_censored_run_counts_with_its_chance_to_end_within_the_limit(cut):
    """An exponential run has no memory, so one cut at x passes 3 with the chance exp(-(3 - x)/mean)."""
    places, edges = np.linspace(-1, 1, 5)[:, None], np.array([0.5, 0.8, 1.5, 2.2, 3.1])
    points = [sample_of(exponential(mean, 20_000)) for mean in 2 * 2 ** places[:, 0]]
    measured = sample_of([0.6, 1.2, 2, 2.8], cut)
    overshoot = Overshoot(measured, points, Window(0.5, 3), edges, places)
    asked = np.array([[-0.8], [0.3]])
    counts = overshoot.counts(asked)
    for place, exposure in zip(asked, counts.exposure, strict=True):
        weights = np.append([1] * 4, 1 - np.exp((np.array(cut) - 3) / (2 * 2 ** place[0])))
        assert overshoot.sample(place).weights == pytest.approx(weights, abs=2e-3)
        expected = tally(measured._replace(weights=weights), edges)
        assert exposure == pytest.approx(expected.exposure, rel=5e-3)
        assert counts.ended.tolist() == [1, 1, 1, 1]


def test_where_no_simulated_run_ends_a_censored_one_would_have_passed_the_limit():
    points, edges = [sample_of([9] * 1000)] * 2, np.array([0.5, 2])
    overshoot = Overshoot(sample_of([1], [1]), points, Window(most=3), edges, np.array([[-1], [1]]))
    assert overshoot.sample(np.zeros(1)).weights == pytest.approx([1, 0], abs=1e-3)
