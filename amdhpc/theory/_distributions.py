"""The distributions of motors in range, escape rates and velocities."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats
from .._base.constants import BOLTZMANN
from ._arguments import floats, with_units
from ._master_equation import poisson_terms


@with_units(mean="")
def conditional_poisson(motors: ArrayLike, mean: float) -> Floats:
    """The chance of n motors by Poisson's law, given at least one: μⁿ / (n! [exp(μ) − 1]).

    :param motors: The number n.
    :param mean: The mean μ of Poisson's law, with the cases of no motor included.
    """
    n = floats(motors)
    law = np.exp(poisson_terms(mean, n).reshape(n.shape) - mean) / -math.expm1(-mean)
    return np.where(n >= 1, law, 0.0)


@with_units()
def escape_rate_density(
    rate: ArrayLike,
    effective_stiffness: float,
    typical_rate: float,
    *,
    unbinding_rate: float = 1,
    detachment_force: float = 3,
    temperature: float = 293,
) -> Floats:
    """The probability density, in s, of the rate at which a motor under tension lets go (Eq. 24).

        exp(−F_d² ln²(ε/ε_t) / (2 kT κ*)) / (b ε)

    F_d is the ``detachment_force``. This log-normal law is zero below ``unbinding_rate``, and b
    makes its area 1. The paper prints the exponent without its minus sign.

    :param rate: The rate ε at which to take the density, in 1/s.
    :param effective_stiffness: The stiffness κ* that sets how much the tension varies, in pN/nm.
    :param typical_rate: The rate ε_t at the typical tension, in 1/s.
    """
    from scipy.stats import truncnorm

    rates = floats(rate)
    width = math.sqrt(BOLTZMANN * temperature * effective_stiffness) / detachment_force
    lowest = math.log(unbinding_rate / typical_rate) / width
    return floats(truncnorm.pdf(np.log(rates / typical_rate), lowest, np.inf, scale=width) / rates)


@with_units(mean="nm/s")
def velocity_density(
    velocity: ArrayLike,
    mean: float,
    bead_mobility: float,
    *,
    window: float = 0.02,
    temperature: float = 293,
) -> Floats:
    """The Gaussian probability density, in s/nm, of a diffusing bead's measured velocity (Eq. 25).

    :param velocity: The velocity at which to take the density, in nm/s.
    :param mean: The bead's mean velocity, in nm/s.
    :param window: The time over which a velocity is measured, in s.
    """
    variance = 2 * BOLTZMANN * temperature * bead_mobility / window
    peak = 1 / math.sqrt(2 * math.pi * variance)
    return floats(peak * np.exp(-((floats(velocity) - mean) ** 2) / (2 * variance)))
