"""From samples without noise to estimates, and what the reader is told of them."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from amdhpc._analysis.fitting.likelihood.solution import Comparison, Solution, solve
from amdhpc._analysis.fitting.likelihood.terms import Term
from amdhpc._analysis.fitting.model.hazards import Tally
from amdhpc._analysis.fitting.model.sliding import slide_of
from amdhpc._analysis.fitting.next_sweep import next_sweep
from amdhpc._analysis.fitting.observation.quantities import Quantity
from amdhpc._analysis.fitting.observation.samples import Runs, Window
from amdhpc._analysis.fitting.verdict import warnings_on

from .pieces import design_of, exponential, key_of, landscape, sample_of, surface_of

LENGTH = Quantity("run_length", "nm")
Z = stats.norm.isf(0.025)
RUNS = np.linspace(1, 4, 200)
ENDED = np.array([20.0, 30, 50])


def between(low, high):
    """A normal likelihood with this interval."""
    return landscape(lambda x: (Z * (2 * x - low - high) / (high - low)) ** 2)


def solution(log_hazards=(0, 0, 0), covariance=((0,) * 3,) * 3, **changes):
    """As it stands, a perfect fit at the middle one of three points."""
    surface = surface_of(lambda x, *_: [own + 0 * x for own in log_hazards], np.array(covariance))
    keys = changes.get("keys", [key_of([100, 200, 300])])
    counts = changes.get("counts", Tally(ENDED, ENDED))
    term = Term(
        "run_length", design_of(*keys), sample_of(RUNS[::2]),
        changes.get("points", [sample_of(RUNS)] * len(keys[0].values)), np.array([1.0, 2, 3, 4]),
        np.ones(len(counts.ended)), counts, surface,
    )  # fmt: skip
    return Solution(keys, [[term]], changes.get("landscape") or between(-0.2, 0.2))


def warning(found, window=None, searched=False):
    """The only one, if any."""
    experiment = SimpleNamespace(limits=[window or Window()], quantities=[LENGTH])
    comparisons, unmarked = [SimpleNamespace(condition="")], np.zeros(len(found.keys[0].values))
    (only,) = warnings_on(found, experiment, comparisons, unmarked, searched) or [None]
    return only


def two_keys(cost):
    keys = [key_of(np.repeat([100, 200, 300], 3)), key_of([1, 2, 3] * 3, "gap")]
    return solution(keys=keys, landscape=landscape(cost, keys=2))


def solved(key, measured, points, window):
    measured, *points = (
        Runs({LENGTH.name: own.values}, own.censored) for own in (measured, *points)
    )
    return solve([key], [LENGTH], [Comparison("", measured, points, design_of(key))], window, {})


def test_estimates_are_in_the_keys_own_values():
    found = two_keys(lambda x, y: ((x - 0.2) / 0.1) ** 2 + ((y + 0.5) / 0.2) ** 2)
    assert found.estimates[0] == pytest.approx([220, 220 - 10 * Z, 220 + 10 * Z])
    assert found.estimates[1] == pytest.approx([1.5, 1.5 - 0.2 * Z, 1.5 + 0.2 * Z])
    near = [at for at in range(9) if found.terms[0].interpolated(np.eye(9)[at], found.best)]
    assert near == [3, 4, 6, 7]


@pytest.mark.parametrize(("runs", "slides"), [(30, False), (3000, True)])
def test_runs_are_moved_only_along_a_trend_that_is_beyond_the_noise(runs, slides):
    shape = stats.norm.ppf((np.arange(runs) + 0.5) / runs)
    points = [sample_of(shape + middle) for middle in (10.8, 9.6, 10.1, 10.2, 10)]
    assert bool(slide_of(design_of(key_of(range(5))), points[-1], points)) == slides


def test_two_neighbours_interpolate_linearly():
    assert solution().terms[0].interpolated([50, 8, 4], np.array([225])) == pytest.approx(7)


@pytest.mark.parametrize(
    ("covariance", "share"),
    [
        (np.zeros((3, 3)), 0),
        (np.diag(1 / ENDED / 4), 1 / 5),  # from four times as many runs
        (np.full((3, 3), 0.03), 0.03 / (0.03 + 1 / 100)),  # an error that all bins share
        (np.diag([1 / 20, 1 / 30, 100]), 1 / 2),  # a bin that is not reached
        (100 * np.eye(3), 1),
    ],
)
def test_the_simulations_share_of_the_variance(covariance, share):
    assert solution(covariance=covariance).simulation_share == pytest.approx(share)


@pytest.mark.parametrize(
    ("name", "values", "mean", "logarithmic"),
    [
        ("size", [1, 2, 4, 8, 16], lambda v: v, True),
        ("size", [1, 2, 4, 8, 16], lambda v: np.exp(v / 6), False),
        ("size", [0, 2, 4, 8], lambda v: 1 + v, False),
        ("size", [10, 12, 14], lambda v: v**5, False),  # so narrow that the scale cannot matter
        ("size", [2, 3], lambda v: v, True),
        ("kinesin.count", [2, 3], lambda v: v, False),
    ],
)
def test_a_key_takes_the_scale_on_which_the_hazards_are_straight(name, values, mean, logarithmic):
    points = [sample_of(exponential(mean(value), 2000)) for value in values]
    measured = sample_of(exponential(mean(values[1]), 40))
    found = solved(key_of(values, name), measured, points, Window())
    assert found.keys[0].logarithmic is logarithmic


@pytest.mark.parametrize("window", [Window(), Window(0.3), Window(0.3, 4)])
def test_limits_and_censoring_leave_no_bias(window):
    def cut_at(limits, lengths):
        limits = np.resize(limits, len(lengths))
        return sample_of(lengths[lengths <= limits], limits[lengths > limits])

    means = [1, 1.5, 2.2, 3.3]
    points = [cut_at([2, 9, 9], exponential(mean, 30_000)) for mean in means]
    found = solved(key_of(means), cut_at([1, 2.5, 50], exponential(1.8, 6000)), points, window)
    best, low, high = found.estimates[0]
    assert abs(best - 1.8) < (high - low) / 20  # a fifth of a standard error
    assert found.p_value > 0.999


@pytest.mark.parametrize(
    ("p", "bin_", "window", "cure"),
    [
        (0.011, 0, Window(), None),
        (0.009, 1, Window(), "Check the unit and the limits, or sweep another key"),
        (0.009, 0, Window(), "if the experiment missed those, give --min"),
        (0.009, 0, Window(1), "Check the unit and the limits, or sweep another key"),
    ],
)
def test_a_poor_fit_begins_at_one_in_a_hundred(p, bin_, window, cure):
    # Twice the hazard in one bin, whose count is chosen to give this p.
    ended = np.full(3, stats.chi2.isf(p, 2) / (2 * (1 - np.log(2))))
    model = np.log(0.1 * (1 + (np.arange(3) == bin_)))
    found = solution(model, counts=Tally(ended, 10 * ended))
    assert found.p_value == pytest.approx(p)
    if cure is None:
        assert warning(found, window) is None
    else:
        assert "(p = 0.009), so do not trust" in warning(found, window)
        assert warning(found, window).endswith(cure)


def test_a_single_bin_tests_nothing():
    found = solution([0], [[0]], counts=Tally(ENDED[:1], ENDED[:1]))
    assert warning(found) == "there are too few different values to test the goodness of fit"


@pytest.mark.parametrize(("r", "words"), [(0.89, None), (0.91, "+0.91"), (-0.95, "-0.95")])
def test_keys_are_entangled_above_a_correlation_of_nine_tenths(r, words):
    told = warning(two_keys(lambda x, y: (x * x - 2 * r * x * y + y * y) / (1 - r * r) / 0.01))
    if words is None:
        assert told is None
    else:
        assert told.startswith("the data cannot tell bead.size and bead.gap apart")
        assert f"(correlation {words})" in told


@pytest.mark.parametrize(
    ("cost", "names"),
    [
        (lambda x, y, z: 1e4 * (x - z) ** 2 + 9 * x**2 + 100 * y**2, "bead.a and bead.c"),
        # No two of these are correlated by more than a half.
        (
            lambda x, y, z: 1e4 * (x + y + z) ** 2 + 30 * (x**2 + y**2 + z**2),
            "bead.a, bead.b and bead.c",
        ),
    ],
)
def test_of_three_keys_those_are_named_that_make_up_for_each_other(cost, names):
    keys = [key_of([1, 2, 3], name) for name in "abc"]
    told = warning(solution(keys=keys, landscape=landscape(cost, 3), log_hazards=[0] * 4,
                            covariance=np.zeros((4, 4)), counts=Tally(*np.full((2, 4), 30.0))))  # fmt: skip
    assert told.startswith(f"the data cannot tell {names} apart")


def test_nothing_is_asked_for_below_the_least_value_that_a_key_can_have():
    keys = [key_of([1, 2, 3], multiple=1)]
    assert warning(solution(keys=keys, landscape=between(-1.2, 0))) is None
    assert warning(solution(keys=keys, landscape=between(-2, -0.5))).endswith(
        ", the least that it can be"
    )


def test_a_search_is_told_to_widen_its_range():
    told = warning(solution(landscape=between(0.8, 1.6)), searched=True)
    assert told.endswith("upper bound, 300 nm, so the true value may be larger; widen --free")


@pytest.mark.parametrize(
    ("interval", "words"),
    [
        ((-2, 2), "the data do not fix bead.size: its interval spans the sweep from edge to edge, "
                  "and may go on beyond"
 "; extend the sweep, or fit a quantity that depends more on this key"),
        ((-1.2, 0), "the interval of bead.size is cut off by the sweep's lower edge, 100 nm, so the "
                    "true value may be smaller; extend the sweep"),
        ((0.8, 1.6), "the best value of bead.size lies at the sweep's upper edge, 300 nm, so the "
                     "true value may be larger; extend the sweep"),
        ((-0.99, 0.99), None),
    ],
)  # fmt: skip
def test_an_interval_that_reaches_an_edge(interval, words):
    assert warning(solution(landscape=between(*interval))) == words


def test_each_key_is_judged_by_its_own_interval():
    told = warning(two_keys(lambda x, y: 100 * x**2 + 100 * (np.abs(y) - 0.5) ** 2))
    assert told.startswith("separate ranges of bead.gap fit the data")


def test_two_values_cannot_show_a_curve():
    told = warning(solution(keys=[key_of([100, 100, 300])]))
    assert told.startswith("bead.size has only two swept values")


def test_too_few_runs_are_counted_near_the_estimate_and_within_the_measured_range():
    def with_runs(*inside):
        points = [sample_of([0.5, *np.linspace(1, RUNS[-2], n), 7]) for n in inside]
        return solution(points=points, landscape=between(0.1, 0.4))

    assert warning(with_runs(5, 101, 101)) is None
    assert "about 95 per point near the estimate, for 100 measured" in warning(
        with_runs(900, 80, 140)
    )
    assert warning(solution(covariance=np.diag(0.9 / ENDED))) is None
    assert "makes up 60% of the variance" in warning(solution(covariance=np.diag(1.5 / ENDED)))


def test_runs_that_were_cut_short_matter_from_a_tenth_within_the_measured_range():
    def with_cut(*early):
        points = [sample_of(RUNS[: 180 - n], cut=[3.5] * n + [4] * 20) for n in early]
        return solution(points=points, landscape=between(0.1, 0.4))

    assert warning(with_cut(100, 19, 19)) is None
    told = warning(with_cut(0, 16, 40))
    assert told.startswith("11% of the simulated runs near the estimate")
    assert told.endswith("simulation.max_time or track.length")


@pytest.mark.parametrize(
    ("key", "interval", "values"),
    [
        # Half the interval's width on each side, or a twentieth of the sweep, within the sweep.
        (key_of([100, 300]), (0, 0.4), [180, 200, 220, 240, 260]),
        (key_of([100, 300]), (-0.02, 0.02), [188, 194, 200, 206, 212]),
        (key_of([100, 300]), (-0.9, 0.9), [100, 150, 200, 250, 300]),
        (key_of([1, 256], logarithmic=True), (-0.25, 0.25), [4, 8, 16, 32, 64]),
        # Three quarters of the sweep past an edge, as far as the key can go.
        (key_of([400, 560]), (-2, 2), [280, 380, 480, 580, 680]),
        (key_of([400, 560], least=360, most=600), (-2, 2), [360, 420, 480, 540, 600]),
        (key_of([-40, 120]), (-2, 2), [-160, -60, 40, 140, 240]),
        (key_of([0, 160]), (-2, 2), [0, 70, 140, 210, 280]),
        (key_of([16, 80], most=100), (-2, 2), [4, 28, 52, 76, 100]),
        (key_of([0.4, 1.2], most=1.3), (-2, 2), [0.1, 0.4, 0.7, 1, 1.3]),
        # No more digits than tell the values apart.
        (key_of([111, 999]), (-0.9, 0.9), [110, 330, 560, 780, 1000]),
    ],
)
def test_the_next_sweep(key, interval, values):
    sweep = next_sweep(solution(keys=[key], landscape=between(*interval)))
    assert sweep == {"bead.size": [f"{value} nm" for value in values]}


def test_the_next_sweep_of_a_count_has_whole_clusters_and_none_twice():
    found = solution(keys=[key_of([3, 6], multiple=3)], landscape=between(-2, 2))
    assert next_sweep(found) == {"bead.size": ["3", "6", "9"]}


def test_the_next_sweep_of_a_sure_count_has_its_neighbours():
    for interval, counts in (((-0.05, 0.05), ["1", "2", "3"]), ((-0.95, -0.9), ["1", "2"])):
        found = solution(keys=[key_of([1, 2, 3], multiple=1)], landscape=between(*interval))
        assert next_sweep(found) == {"bead.size": counts}
