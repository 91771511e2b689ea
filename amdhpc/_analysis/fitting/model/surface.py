"""The simulated hazards as smooth functions of the swept keys, with their uncertainty.

Each bin's log hazard is a Chebyshev series, fitted to all points by Poisson regression. A Gaussian
prior lets the terms fall off with their degree, and be alike in neighbouring bins; its three
numbers maximise the marginal likelihood. The series has more terms than a short sweep can fix, so
its covariance holds the doubt of interpolating as well as the simulation's noise.
"""

import itertools
from collections.abc import Sequence

import numpy as np
from numpy.polynomial.chebyshev import chebvander
from scipy import linalg, optimize, stats

from ...._base.arrays import Floats
from .hazards import Tally

_HIGHEST_DEGREE = {1: 12, 2: 6, 3: 5, 4: 4}  # by the number of keys; 3 for more
_LEVEL_SPREAD = 10.0  # of a bin's log hazard about the measured one: as good as free
# The logarithms of: the size of what all bins share, that of the rest, and the fall per degree.
_USUAL = np.log([1.0, 0.3, 0.3])
_USUAL_SPREAD = np.array([1.5, 1.5, 0.5])
_BOUNDS = np.log([(0.1, 30), (0.02, 30), (0.1, 0.95)])


def _solved(matrix: Floats, right: Floats) -> Floats:
    """Cholesky's method does not mind that the terms differ in size by many orders."""
    return np.asarray(linalg.cho_solve(linalg.cho_factor(matrix), right))


class Surface:
    def __init__(self, places: Floats, tallies: Tally, centre: Floats) -> None:
        """`places` has a row for each point, with each key scaled to lie from -1 to 1."""
        highest = _HIGHEST_DEGREE.get(places.shape[1], 3)
        degrees = [range(min(len(np.unique(key)) + 1, highest) + 1) for key in places.T]
        self._terms = np.array([t for t in itertools.product(*degrees) if sum(t) <= highest])
        self._design, self._centre = self._basis(places), centre
        self._tallies = Tally(tallies.ended, tallies.exposure * np.exp(centre))
        self._shape = len(self._terms), len(centre)
        self._series = np.zeros(self._shape)
        shape = _USUAL
        for _ in range(2):
            self._regress(self._precision(shape))
            shape = self._likeliest(shape)
        precision = self._precision(shape)
        self._regress(precision)
        information = self._information()
        covariance = _solved(information + precision, np.eye(len(precision)))
        #: The log marginal likelihood, by which scales of the keys are compared.
        self.evidence: float = self._penalised(self._series, precision) + 0.5 * float(
            np.linalg.slogdet(precision)[1] + np.linalg.slogdet(covariance)[1]
        )
        covariance *= self._excess_scatter(float(np.sum(covariance * information)))
        self._covariance = covariance.reshape(self._shape * 2).transpose(0, 2, 1, 3).copy()
        self._level_precision = self._blocks(shape).sum(axis=(1, 2))

    def at(self, places: Floats) -> tuple[Floats, Floats]:
        """The log hazards (place, bin), and their covariance (place, bin, bin)."""
        basis = self._basis(places)
        pairs = basis[:, :, None] * basis[:, None, :]
        return self._centre + basis @ self._series, np.tensordot(pairs, self._covariance, 2)

    def log_hazards(self, places: Floats) -> Floats:
        return self._centre + self._basis(places) @ self._series

    def sources(self, place: Floats) -> Floats:
        """How much of each point's noise reaches the overall level of the hazards at one place."""
        ended = self._expected(self._series).sum(axis=1)
        information = self._design.T * ended @ self._design + np.diag(self._level_precision)
        weights = self._design @ _solved(information, self._basis(place[None])[0])
        return np.asarray(weights * np.sqrt(ended))

    def _basis(self, places: Floats) -> Floats:
        keys = zip(places.T, self._terms.T, strict=True)
        return np.asarray(np.prod([chebvander(x, n.max())[:, n] for x, n in keys], axis=0))

    def _blocks(self, shape: Floats) -> Floats:
        """The prior's precision between the bins, for each term."""
        shared, own, fall = np.exp(shape)
        bins = np.arange(self._shape[1])
        alike = np.exp(-3 * np.abs(bins[:, None] - bins) / len(bins))
        sizes = fall ** (2.0 - 2 * self._terms.sum(axis=1))
        blocks = sizes[:, None, None] * np.linalg.inv(shared**2 + own**2 * alike)
        blocks[0] = np.eye(len(bins)) / _LEVEL_SPREAD**2
        return np.asarray(blocks)

    def _plus(self, matrix: Floats, blocks: Floats) -> Floats:
        total, terms = matrix.copy(), np.arange(self._shape[0])
        total.reshape(self._shape * 2)[terms, :, terms, :] += blocks
        return total

    def _precision(self, shape: Floats) -> Floats:
        return self._plus(np.zeros((self._series.size,) * 2), self._blocks(shape))

    def _expected(self, series: Floats) -> Floats:
        return np.asarray(self._tallies.exposure * np.exp(np.minimum(self._design @ series, 50)))

    def _penalised(self, series: Floats, precision: Floats) -> float:
        fit = np.sum(self._tallies.ended * (self._design @ series) - self._expected(series))
        return float(fit - 0.5 * series.ravel() @ precision @ series.ravel())

    def _information(self) -> Floats:
        information = np.zeros(self._shape * 2)
        for at, expected in enumerate(self._expected(self._series).T):
            information[:, at, :, at] = self._design.T * expected @ self._design
        return information.reshape(self._series.size, -1)

    def _score(self) -> Floats:
        return (self._design.T @ (self._tallies.ended - self._expected(self._series))).ravel()

    def _regress(self, precision: Floats) -> None:
        """Newton's method, with steps halved until they gain."""
        for _ in range(100):
            slope = self._score() - precision @ self._series.ravel()
            step = _solved(self._information() + precision, slope).reshape(self._shape)
            if slope @ step.ravel() < 1e-6:
                return
            before = self._penalised(self._series, precision)
            while self._penalised(self._series + step, precision) < before:
                step /= 2
            self._series = self._series + step

    def _likeliest(self, start: Floats) -> Floats:
        """The prior's numbers, with the likelihood taken as Gaussian about the present series."""
        information = self._information()
        pull = self._score() + information @ self._series.ravel()

        def cost(shape: Sequence[float]) -> float:
            blocks = self._blocks(np.asarray(shape))
            matrix = self._plus(information, blocks).T  # the same, in the order that LAPACK uses
            root, _ = linalg.cho_factor(matrix, lower=True, overwrite_a=True, check_finite=False)
            gain = np.sum(linalg.solve_triangular(root, pull, lower=True, check_finite=False) ** 2)
            volume = 2 * np.log(np.diag(root)).sum() - np.linalg.slogdet(blocks)[1].sum()
            return float(volume - gain + np.sum(((shape - _USUAL) / _USUAL_SPREAD) ** 2))

        simplex = start + np.vstack([np.zeros(3), 0.5 * np.eye(3)])
        options = {"initial_simplex": simplex, "xatol": 0.2, "fatol": 0.2}
        found = optimize.minimize(
            cost, start, method="Nelder-Mead", bounds=_BOUNDS, options=options
        )
        return np.asarray(found.x)

    def _excess_scatter(self, fitted: float) -> float:
        """Above 1 where the points stray from the series by more than their noise."""
        expected = self._expected(self._series)
        used = expected > 2
        scatter = np.sum((self._tallies.ended - expected)[used] ** 2 / expected[used])
        freedom = used.sum() - fitted
        strays = freedom > 3 and stats.chi2.sf(scatter, freedom) < 0.01
        return float(scatter / freedom) if strays else 1.0
