"""Least-squares fits of the theory's free parameters."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._base.arrays import Floats
from ._arguments import floats, with_units
from ._distributions import conditional_poisson, escape_rate_density
from ._master_equation import poisson_run_length


class Fit(NamedTuple):
    """A parameter that was fitted by least squares."""

    #: The best value.
    value: float
    #: Its standard error, times the square root of ``reduced_chi_square`` if that is over 1.
    error: float
    #: Near 1 if the formula fits the data within their errors.
    reduced_chi_square: float


def _levenberg_marquardt(
    model: Callable[..., Floats], data: ArrayLike, errors: ArrayLike, guess: Sequence[float]
) -> list[Fit]:
    """Fit positive parameters, through their logarithms. Data without a positive error are left out."""
    from scipy.optimize import least_squares

    data, errors = np.broadcast_arrays(floats(data), floats(errors))
    usable = np.isfinite(data) & (errors > 0)
    freedom = int(usable.sum()) - len(guess)
    if freedom < 0:
        raise ValueError("too few data with a positive error to fit")

    def residuals(logarithms: Floats) -> Floats:
        return floats((model(*np.exp(logarithms)) - data)[usable] / errors[usable])

    solution = least_squares(residuals, np.log(guess), method="lm")
    if not solution.success:
        raise ValueError(f"the fit did not converge: {solution.message}")
    misfit = 2 * solution.cost / freedom if freedom else math.nan
    variances = np.diag(np.linalg.pinv(solution.jac.T @ solution.jac)) * max(1, misfit)
    return [
        Fit(float(value), float(value * math.sqrt(variance)), float(misfit))
        for value, variance in zip(np.exp(solution.x), variances, strict=True)
    ]


@with_units(errors="nm")
def fit_area_fraction(
    total_motors: ArrayLike,
    run_lengths: ArrayLike,
    errors: ArrayLike,
    *,
    velocity: ArrayLike = 1000,
    max_motors: int | Sequence[int] | None = None,
    binding_rate: float = 5,
    unbinding_rate: float = 1,
) -> Fit:
    """Fit the share of a bead's motors that are in range to its run lengths.

    This is a_b in :func:`poisson_run_length`, and comes as a :class:`theory.Fit`. ``velocity`` and
    ``max_motors`` may be lists, with a value for each of ``total_motors``.

    :param total_motors: The numbers of motors on the whole bead.
    :param run_lengths: The mean run length at each, in nm.
    :param errors: Their standard errors, in nm.
    """
    totals = np.atleast_1d(floats(total_motors))
    cutoffs = np.broadcast_to(np.array(max_motors, dtype=object), totals.shape)

    def model(area: float) -> Floats:
        rates = {"binding_rate": binding_rate, "unbinding_rate": unbinding_rate}
        times = [
            poisson_run_length(area * total, max_motors=cutoff, velocity=1, **rates)
            for total, cutoff in zip(totals, cutoffs, strict=True)
        ]
        return floats(velocity) * floats(times)

    guess = 2 * unbinding_rate / (binding_rate * totals.max())
    return _levenberg_marquardt(model, np.atleast_1d(run_lengths), errors, [guess])[0]


@with_units(errors="")
def fit_in_range(
    total_motors: ArrayLike, motors: ArrayLike, frequencies: ArrayLike, errors: ArrayLike
) -> Fit:
    """Fit :func:`conditional_poisson` to how often each number of motors is in range.

    The law's mean is μ₀ times the motors on the bead, and μ₀ comes as a :class:`theory.Fit`.

    :param total_motors: The numbers of motors on the whole bead.
    :param motors: The numbers of motors in range.
    :param frequencies: Shares of time, with a row for each of ``total_motors`` and a column for
        each of ``motors``.
    :param errors: Their standard errors.
    """
    totals = np.atleast_1d(floats(total_motors))
    shares = np.atleast_2d(floats(frequencies))

    def model(per_motor: float) -> Floats:
        return np.array([conditional_poisson(motors, per_motor * total) for total in totals])

    guess = float(shares[-1] @ floats(motors) / totals[-1])
    return _levenberg_marquardt(model, shares, errors, [guess])[0]


@with_units(densities="s", errors="s")
def fit_effective_stiffness(
    rates: ArrayLike,
    densities: ArrayLike,
    errors: ArrayLike,
    *,
    unbinding_rate: float = 1,
    detachment_force: float = 3,
    temperature: float = 293,
) -> tuple[Fit, Fit]:
    """Fit :func:`escape_rate_density` to a histogram of the rates at which motors let go.

    :param rates: The bins' centres, in 1/s.
    :param densities: The probability density in each bin, in s.
    :param errors: Their standard errors, in s.
    :returns: A :class:`theory.Fit` of the stiffness in pN/nm, and one of the typical rate in 1/s.
    """

    def model(stiffness: float, typical: float) -> Floats:
        return escape_rate_density(
            rates,
            stiffness,
            typical * unbinding_rate,
            unbinding_rate=unbinding_rate,
            detachment_force=detachment_force,
            temperature=temperature,
        )

    stiffness, typical = _levenberg_marquardt(model, densities, errors, [0.2, 1.1])
    scaled = Fit(typical.value * unbinding_rate, typical.error * unbinding_rate, typical[2])
    return stiffness, scaled
