"""Teams of motors without load: the master equation, and its averages over beads."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats
from ._arguments import floats, with_units


@with_units()
def bound_distribution(
    motors: int, *, binding_rate: float = 5, unbinding_rate: float = 1
) -> Floats:
    """The chances that 0, 1, 2, ... motors are bound, for a cargo that stays in range (Eq. 15).

    :param motors: The number of motors in range. It cannot be an array.
    """
    from scipy.stats import binom

    duty = binding_rate / (binding_rate + unbinding_rate)
    return floats(binom.pmf(np.arange(motors + 1), motors, duty))


@with_units()
def mean_bound(motors: ArrayLike, *, binding_rate: float = 5, unbinding_rate: float = 1) -> Floats:
    """The mean number of bound motors during a run without load (Eq. 16).

    :param motors: The number of motors in range.
    """
    n, ratio = floats(motors), binding_rate / unbinding_rate
    return floats(n * ratio / (1 + ratio) / -np.expm1(-n * math.log1p(ratio)))


@with_units()
def mean_run_length(
    motors: ArrayLike, *, velocity: float = 1000, binding_rate: float = 5, unbinding_rate: float = 1
) -> Floats:
    """The mean run length, in nm, of a team without load (Eq. 17).

        U / (N π₀) · [(1 + π₀/ε)^N − 1]

    U is the ``velocity``, π₀ the ``binding_rate`` and ε the ``unbinding_rate``.

    :param motors: The number N of motors in range.
    """
    n = floats(motors)
    return floats(
        velocity / (n * binding_rate) * np.expm1(n * math.log1p(binding_rate / unbinding_rate))
    )


def poisson_terms(mean: ArrayLike, counts: Floats) -> Floats:
    """ln(mean**k / k!), with k along a new last axis."""
    from scipy.special import gammaln, xlogy

    return floats(xlogy(counts, floats(mean)[..., None]) - gammaln(counts + 1))


def _normalised(logarithms: Floats) -> Floats:
    weights = np.exp(logarithms - logarithms.max(axis=-1, keepdims=True))
    return floats(weights / weights.sum(axis=-1, keepdims=True))


@with_units()
def poisson_run_length(
    mean_in_area: ArrayLike,
    *,
    max_motors: int | None = None,
    velocity: float = 1000,
    binding_rate: float = 5,
    unbinding_rate: float = 1,
) -> Floats:
    """The mean run length, in nm, of beads whose number of motors in range varies (Eq. 19).

    It averages :func:`mean_run_length` over one motor plus a Poisson number of others. Their mean,
    ``mean_in_area``, is n_b = a_b N_tot: the share in range times the motors on the bead.
    With no ``max_motors`` the result is U [exp(n_b π₀/ε) − 1] / (n_b π₀).
    """
    from scipy.special import exprel

    if max_motors is None:
        growth = exprel(floats(mean_in_area) * binding_rate / unbinding_rate)
        return floats(velocity / unbinding_rate * growth)
    motors = np.arange(1.0, max_motors + 1)
    lengths = mean_run_length(
        motors, velocity=velocity, binding_rate=binding_rate, unbinding_rate=unbinding_rate
    )
    return _normalised(poisson_terms(mean_in_area, motors - 1)) @ lengths


@with_units()
def in_range_distribution(
    mean_in_area: ArrayLike, max_motors: int, *, binding_rate: float = 5, unbinding_rate: float = 1
) -> Floats:
    """The share of the time in runs with 1, 2, ... ``max_motors`` motors in range (Eq. 21)."""
    motors = np.arange(1.0, max_motors + 1)
    exponent = motors * math.log1p(binding_rate / unbinding_rate)
    lifetimes = exponent + np.log(-np.expm1(-exponent) / motors)
    return _normalised(poisson_terms(mean_in_area, motors - 1) + lifetimes)


@with_units()
def poisson_mean_bound(
    mean_in_area: ArrayLike,
    *,
    max_motors: int | None = None,
    binding_rate: float = 5,
    unbinding_rate: float = 1,
) -> Floats:
    """The mean number of bound motors, over time and over beads whose motors vary (Eq. 20).

    The beads are those of :func:`poisson_run_length`. With no ``max_motors`` the result is
    x / [1 − exp(−x)], with x = n_b π₀/ε.
    """
    from scipy.special import exprel

    if max_motors is None:
        return floats(1 / exprel(-floats(mean_in_area) * binding_rate / unbinding_rate))
    rates = {"binding_rate": binding_rate, "unbinding_rate": unbinding_rate}
    shares = in_range_distribution(mean_in_area, max_motors, **rates)
    return shares @ mean_bound(np.arange(1, max_motors + 1), **rates)
