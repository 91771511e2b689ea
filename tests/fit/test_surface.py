"""The smoothed hazards, against the same model written out plainly, and against closed forms."""

import itertools

import numpy as np
import pytest
from scipy import optimize, stats

from amdhpc._analysis.fitting.model.hazards import Tally
from amdhpc._analysis.fitting.model.surface import Surface

CENTRE = np.log([0.5, 0.2, 1.5])
LINE = np.linspace(-1, 1, 4)[:, None]
SQUARE = np.array(list(itertools.product([-1, 0.2, 1], [-1, 1])))


def degrees_for(places):
    """Two more terms than a key has values, up to degree 12 for one key and 6 for two."""
    each = [range(len(set(key)) + 2) for key in places.T]
    return [own for own in itertools.product(*each) if sum(own) <= 12 // len(each)]


def prior(first, second, degrees, shared, own, fall):
    """The covariance of the log hazards at two sets of places, with a row for each place and bin."""
    bins = np.arange(3)
    total = 0
    for degree in degrees:
        left, right = (np.cos(degree * np.arccos(at)).prod(axis=1) for at in (first, second))
        alike = shared**2 + own**2 * np.exp(-np.abs(bins[:, None] - bins))
        size = fall ** (2 * sum(degree) - 2) * alike if any(degree) else 100 * np.eye(3)
        total = total + np.kron(np.outer(left, right), size)
    return total


def drawn_tallies(places, runs):
    x, y = places[:, :1], places[:, -1:]
    exposure = runs * np.linspace(1, 2, 3 * len(places)).reshape(-1, 3)
    hazards = np.exp(CENTRE + 0.3 + x * [1, 0.6, -0.2] + 0.4 * x * y)
    return Tally(np.random.default_rng(1).poisson(exposure * hazards) * 1.0, exposure)


@pytest.mark.parametrize("places", [LINE, SQUARE])
def test_with_a_given_prior_it_is_a_gaussian_process_with_poisson_counts(places, monkeypatch):
    numbers, degrees, tallies = (0.8, 0.5, 0.4), degrees_for(places), drawn_tallies(places, 30)
    monkeypatch.setattr(Surface, "_likeliest", lambda *_: np.log(numbers))
    surface = Surface(places, tallies, CENTRE)

    ended, usual = tallies.ended.ravel(), (tallies.exposure * np.exp(CENTRE)).ravel()
    known = prior(places, places, degrees, *numbers)
    inverse = np.linalg.inv(known)
    logs = optimize.root(lambda f: ended - usual * np.exp(f) - inverse @ f, 0 * ended).x
    expected = usual * np.exp(logs)
    for place in np.array([[-0.7, 0.4], [1, 1], [0.1, -0.9]])[:, None, : places.shape[1]]:
        cross = prior(place, places, degrees, *numbers)
        explained = cross @ np.linalg.solve(known + np.diag(1 / expected), cross.T)
        mean, covariance = surface.at(place)
        assert mean[0] == pytest.approx(CENTRE + cross @ inverse @ logs, abs=1e-3)
        left = prior(place, place, degrees, *numbers) - explained
        assert covariance[0] == pytest.approx(left, rel=2e-3, abs=1e-6)
    volume = np.linalg.slogdet(np.eye(len(ended)) + known * expected)[1]
    laplace = ended @ logs - expected.sum() - logs @ inverse @ logs / 2 - volume / 2
    assert surface.evidence == pytest.approx(laplace, abs=2e-3)


@pytest.mark.parametrize("places", [LINE, SQUARE])
def test_the_priors_numbers_maximise_the_marginal_likelihood(places, monkeypatch):
    """With so many runs, the logarithm of a count is normal."""
    tallies, searches, minimize = drawn_tallies(places, 1e6), [], optimize.minimize
    logs = (np.log(tallies.ended / tallies.exposure) - CENTRE).ravel()

    def cost(numbers):
        spread = prior(places, places, degrees_for(places), *np.exp(numbers))
        spread += np.diag(1 / tallies.ended.ravel())
        belief = stats.norm.logpdf(numbers, np.log([1, 0.3, 0.3]), [1.5, 1.5, 0.5]).sum()
        return logs @ np.linalg.solve(spread, logs) + np.linalg.slogdet(spread)[1] - 2 * belief

    def watched(own_cost, *rest, **options):
        searches.append((own_cost, minimize(own_cost, *rest, **options)))
        return searches[-1][1]

    monkeypatch.setattr(optimize, "minimize", watched)
    Surface(places, tallies, CENTRE)
    own_cost, found = searches[-1]
    other = np.log([2, 0.7, 0.5])
    assert own_cost(other) - found.fun == pytest.approx(cost(other) - cost(found.x), abs=0.01)
    best = minimize(cost, found.x, bounds=np.log([(0.1, 30), (0.02, 30), (0.1, 0.95)]), tol=1e-3)
    assert cost(found.x) < best.fun + 0.4  # twice the search's tolerance


@pytest.mark.parametrize("keys", [1, 2])
def test_a_smooth_law_is_found_between_the_points(keys):
    def law(places):
        return CENTRE + np.sin(places[:, :1] * [1, 2, 0.5]) + 0.3 * places[:, -1:] ** 2

    places = np.array(list(itertools.product(np.linspace(-1, 1, 14 // keys), repeat=keys)))
    exposure = np.full((len(places), 3), 1e4)
    surface = Surface(places, Tally(exposure * np.exp(law(places)), exposure), CENTRE)
    between = np.random.default_rng(1).uniform(-1, 1, (20, keys))
    means, covariances = surface.at(between)
    errors = np.sqrt(np.einsum("pbb->pb", covariances))
    assert np.all(np.abs(means - law(between)) < 1.96 * errors)  # the 95% band holds the bias
    assert errors.max() < 1 / np.sqrt(1e4 * np.exp(law(places).min()))  # the worst point's own


@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_hazards_far_from_the_measured_ones_are_reached(factor):
    ended = np.full((4, 3), 1e4)
    surface = Surface(LINE, Tally(ended, ended / factor), np.zeros(3))
    assert surface.at(LINE)[0] == pytest.approx(np.log(factor), abs=1e-3)


def repeated_points(scatter, repeats, empty=0):
    """The variance at one of two places, over that of all its counts pooled."""
    ended = 1e4 + np.sqrt(1e4 * scatter / (2 * repeats)) * np.resize([1, -1], 2 * repeats)
    exposure = np.append(np.full(2 * repeats, 1e4), np.ones(empty))
    places = np.append(np.repeat([-1.0, 1], repeats), np.ones(empty))[:, None]
    tallies = Tally(np.append(ended, np.zeros(empty))[:, None], exposure[:, None])
    return Surface(places, tallies, np.zeros(1)).at(places[:1])[1].item() * 1e4 * repeats


@pytest.mark.parametrize(
    ("p", "widens"), [(0.9, False), (0.012, False), (0.008, True), (1e-30, True)]
)
def test_points_that_stray_widen_the_doubt_by_pearsons_dispersion(p, widens):
    scatter = stats.chi2.isf(p, 18)  # of twenty counts about two means
    assert repeated_points(scatter, 10) == pytest.approx(scatter / 18 if widens else 1, rel=1e-3)


def test_scatter_is_judged_only_from_enough_counts_of_some_size():
    assert repeated_points(180, 10, empty=30) == pytest.approx(180 / 18, rel=1e-3)
    assert repeated_points(180, 2) == pytest.approx(1, rel=1e-3)
