"""How well hazards that are themselves uncertain explain the measured runs."""

from typing import NamedTuple

import numpy as np
from scipy import special, stats

from ...._base.arrays import Array, Floats
from ..model.hazards import Tally


class Misfit(NamedTuple):
    deviance: Floats  # with the hazards moved as far as their uncertainty makes best
    cost: Floats  # -2 log likelihood, with that uncertainty integrated out


def misfit(measured: Tally, log_hazards: Floats, covariance: Floats) -> Misfit:
    """Laplace's approximation, at every place at once."""
    ended, exposure = measured
    unit = np.eye(len(ended))
    best = np.broadcast_to(np.log(ended / exposure), log_hazards.shape)
    for _ in range(50):  # Newton's method, in a form that needs no inverse of the covariance
        expected = exposure * np.exp(best)
        matrix = unit + expected[:, :, None] * covariance
        slope = ended - expected + expected * (best - log_hazards)
        pull = np.linalg.solve(matrix, slope[:, :, None])
        shift = (covariance @ pull)[:, :, 0]
        step = log_hazards + shift - best
        best = best + np.minimum(step, 2)
        if np.abs(step).max() < 1e-3:
            break
    expected = exposure * np.exp(np.clip(log_hazards + shift, -200, 200))
    deviance = np.sum(2 * special.kl_div(ended, expected) + shift * pull[:, :, 0], axis=1)
    # With the measured counts as weights, a model gains nothing here by expecting few.
    return Misfit(deviance, deviance + np.linalg.slogdet(unit + ended[:, None] * covariance)[1])


def reached(covariance: Floats) -> Array:
    """The bins of which the simulation says anything."""
    return np.diag(covariance) < 4


def p_value(deviance: float, tested: Array, keys: int) -> float:
    """A bin that the simulation does not reach tests nothing, unless it misses nearly all."""
    bins = tested.sum() if tested.sum() > keys else len(tested)
    return float(stats.chi2.sf(deviance, bins - keys)) if bins > keys else np.nan
