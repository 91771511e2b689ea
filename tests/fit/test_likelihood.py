"""The deviance, the intervals and p, against closed forms and direct minimisation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from amdhpc._analysis.fitting.likelihood.landscape import Profile
from amdhpc._analysis.fitting.likelihood.misfit import misfit, p_value, reached
from amdhpc._analysis.fitting.model.hazards import Tally

from .pieces import landscape

Z = stats.norm.isf(0.025)
COUNTS = Tally(np.array([12.0, 30, 7, 21]), np.array([80.0, 55, 20, 16]))
MODEL = np.log([0.2, 0.4, 0.6, 1.1])
DOUBT = 0.03 * 0.6 ** np.abs(np.arange(4)[:, None] - np.arange(4)) * np.outer(*[[1, 2, 3, 1]] * 2)


def poisson_deviance(log_hazards, counts=COUNTS):
    ended, chance = counts.ended, stats.poisson.logpmf
    return 2 * np.sum(chance(ended, ended) - chance(ended, counts.exposure * np.exp(log_hazards)))


def test_a_certain_model_has_the_poisson_deviance():
    models = MODEL + np.array([[0], [0.5], [-3]])
    found = misfit(COUNTS, models, np.zeros((3, 4, 4)))
    assert found.deviance == pytest.approx([poisson_deviance(model) for model in models])
    assert found.cost == pytest.approx(found.deviance)


@pytest.mark.parametrize("offset", [0, 1, -2, 9, -30])
def test_an_uncertain_model_moves_as_far_as_is_best(offset):
    model, precision = MODEL + offset, np.linalg.inv(DOUBT)
    best = optimize.minimize(
        lambda moved: poisson_deviance(moved) + (moved - model) @ precision @ (moved - model), MODEL
    )
    assert misfit(COUNTS, model[None], DOUBT[None]).deviance[0] == pytest.approx(best.fun, rel=1e-5)


@pytest.mark.parametrize(("offset", "spread"), [(0, 0.02), (0.05, 0.05), (-0.1, 0.3)])
def test_the_cost_is_the_likelihood_averaged_over_the_models_doubt(offset, spread):
    counts = Tally(np.array([900.0]), np.array([900.0]))
    logs = np.linspace(-0.3, 0.3, 2001)
    likelihood = stats.poisson.pmf(900, 900 * np.exp(logs)) / stats.poisson.pmf(900, 900)
    mean = integrate.trapezoid(likelihood * stats.norm.pdf(logs, offset, spread), logs)
    cost = misfit(counts, np.array([[offset]]), np.array([[[spread**2]]])).cost[0]
    # The weights are the measured counts, which the best hazard misses by up to 2% here.
    assert cost == pytest.approx(-2 * np.log(mean), abs=0.02)


def test_the_cost_of_doubt_in_several_bins_is_that_of_normal_variables():
    measured, noise = np.log(COUNTS.ended / COUNTS.exposure), np.diag(1 / COUNTS.ended)
    sure, unsure = (stats.multivariate_normal(cov=noise + own) for own in (0, DOUBT))
    cost = misfit(COUNTS, measured[None], DOUBT[None]).cost[0]
    assert cost == pytest.approx(2 * (sure.logpdf(np.zeros(4)) - unsure.logpdf(np.zeros(4))))


@pytest.mark.parametrize(
    ("variances", "keys", "freedom"),
    [([0] * 4, 1, 3), ([0] * 4, 3, 1), ([0, 0, 3.5, 4.5], 1, 2), ([0, 0, 100, 100], 2, 2)],
)
def test_p_has_a_degree_of_freedom_for_each_bin_that_is_reached_less_the_keys(
    variances, keys, freedom
):
    """If that leaves none, all bins count, so that a model which misses them all is still refused."""
    assert p_value(7, reached(np.diag(variances)), keys) == pytest.approx(stats.chi2.sf(7, freedom))


def test_as_many_bins_as_keys_test_nothing():
    assert np.isnan(p_value(0, np.ones(2, bool), 2))


@pytest.mark.parametrize(
    ("middle", "error", "ends"),
    [
        (0.2, 0.1, [0.2 - 0.1 * Z, 0.2 + 0.1 * Z]),
        (-0.9, 0.2, [-1, -0.9 + 0.2 * Z]),
        (0.9, 0.2, [0.9 - 0.2 * Z, 1]),
        (0, 0.995 / Z, [-0.995, 0.995]),
        (0, 5, [-1, 1]),
    ],
)
def test_the_interval_of_a_normal_likelihood(middle, error, ends):
    found = landscape(lambda x: ((x - middle) / error) ** 2)
    assert found.best == pytest.approx([middle], abs=1e-6)
    assert found.interval(0) == pytest.approx(ends)
    assert not found.has_gap(0)


@settings(max_examples=12, deadline=None)
@given(st.integers(2, 3), st.integers(0, 2**32), st.sampled_from([0.1, 0.003]))
def test_each_key_has_the_interval_and_correlation_of_a_normal_likelihood(keys, seed, size):
    random = np.random.default_rng(seed)
    mixing = random.normal(size=(keys, keys)) + 0.1 * np.eye(keys)
    covariance = mixing @ mixing.T * size**2 / np.max(np.sum(mixing**2, axis=1))
    middles, errors = random.uniform(-0.5, 0.5, keys), np.sqrt(np.diag(covariance))
    precision = np.linalg.inv(covariance)

    def cost(*places):
        away = np.column_stack(places) - middles
        return np.einsum("pi,ij,pj->p", away, precision, away)

    found = landscape(cost, keys)
    for key in range(keys):
        scores = (np.append(found.best[key], found.interval(key)) - middles[key]) / errors[key]
        assert scores == pytest.approx([0, -Z, Z], abs=0.01)
        explained = 1 - 1 / (precision[key, key] * covariance[key, key])
        assert found.correlation(key) ** 2 == pytest.approx(explained, abs=0.01)


def test_a_thin_curved_valley_is_followed_to_the_edge_of_the_box():
    found = landscape(lambda x, y: ((y - x * x + 0.5) / 0.01) ** 2 + ((x - 0.8) / 0.3) ** 2, 2)
    assert found.best == pytest.approx([0.8, 0.14], abs=0.01)
    assert found.interval(0) == pytest.approx([0.8 - 0.3 * Z, 1], abs=0.005)


@pytest.mark.parametrize(("ridge", "has_gap"), [(4.7, False), (5, True)])
def test_an_interval_spans_two_valleys_and_knows_of_a_high_ridge(ridge, has_gap):
    found = landscape(lambda x: ridge * (2 * np.abs(x) - 1) ** 2)
    assert found.interval(0) == pytest.approx(np.array([-1, 1]) * (1 + Z / ridge**0.5) / 2)
    assert found.has_gap(0) is has_gap


def exact_interval(ended):
    """Of the logarithm of a Poisson mean about its best value, by the likelihood ratio."""

    def excess(log):
        return 2 * ended * (np.expm1(log) - log) - Z**2

    return np.array([optimize.brentq(excess, 0, side) for side in (-5, 5)])


def landscape_for(ended, log_hazards, keys=1):
    counts = Tally(np.array(ended), np.array(ended))

    def cost(*places):
        sure = np.zeros((len(places[0]), len(ended), len(ended)))
        return misfit(counts, np.column_stack(log_hazards(*places)), sure).cost

    return landscape(cost, keys)


@pytest.mark.parametrize(("ended", "within"), [(10, 2e-3), (400, 1e-3), (1e6, 3e-5)])
def test_the_profile_closes_in_on_a_narrow_likelihood(ended, within):
    found = landscape_for([ended], lambda x: [x - 0.1234])
    assert found.interval(0) == pytest.approx(0.1234 + exact_interval(ended), abs=within)
    assert found.best == pytest.approx([0.1234], abs=2 * within)
    assert found.profiles[0].cost.min() == 0


def test_a_key_is_less_certain_if_another_must_be_fitted_too():
    """The bins measure x + y and y, so x is the difference of two independent estimates."""
    found = landscape_for([4e3, 1e3], lambda x, y: [x + y - 0.1, y + 0.3], 2)
    assert np.ptp(found.interval(0)) == pytest.approx(2 * Z * (1 / 4e3 + 1 / 1e3) ** 0.5, rel=0.01)
    assert np.mean(found.interval(0)) == pytest.approx(0.4, abs=2e-3)
    assert found.interval(1) == pytest.approx(exact_interval(1e3) - 0.3, abs=1e-3)
    assert found.correlation(0) == pytest.approx(0.8**0.5, abs=2e-3)
    assert found.followers(0) == pytest.approx([1, -(0.8**0.5)], abs=0.01)


@pytest.mark.parametrize("edge", [-1, 1])
def test_the_profile_stops_at_the_sweeps_edge(edge):
    found = landscape_for([400.0], lambda x: [x - edge])
    assert found.best == [edge]
    assert found.interval(0) == pytest.approx(np.clip(edge + exact_interval(400), -1, 1), abs=1e-4)


def test_an_end_of_the_interval_lies_between_the_two_nearest_places():
    axis = np.array([-0.12, -0.11, -0.1, 0, 0.1, 0.11, 0.12])
    profile = Profile(axis, np.array([900, 9, 1, 0, 1, 9, 900]), axis[:, None])
    end = 0.1 + 0.01 * (Z - 1) / (3 - 1)  # linear in the root of the cost
    assert profile.within(Z**2) == pytest.approx([-end, end])
