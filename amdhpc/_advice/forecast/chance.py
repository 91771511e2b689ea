"""Random factors, with a row for each draw."""

import numpy as np

from ..._base.arrays import Floats

DRAWS = 600


def doubt(spread: float | Floats, random: np.random.Generator) -> Floats:
    return np.exp(spread * random.normal(size=(DRAWS, *np.shape(spread))))


def bootstrap_weights(variance: float | Floats, count: int, random: np.random.Generator) -> Floats:
    """Of the Bayesian bootstrap, which has a variance of 1."""
    variance = np.maximum(variance, 1e-9)
    return random.gamma(1 / variance, variance, (DRAWS, count))
