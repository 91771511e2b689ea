"""How the middle of a distribution moves with the keys, as a stiff polynomial."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...._base.arrays import Floats, Integers
from .keys import Key

_HIGHEST_DEGREE = {1: 4, 2: 3}  # by the number of keys; 2 for more


@dataclass(frozen=True, eq=False)
class Trend:
    axes: Sequence[Key]
    powers: Integers  # a row for each term
    coefficients: Floats
    sign: float  # if not 0, the polynomial gives the logarithm of the size

    def at(self, values: Floats) -> Floats:
        """For each row of the axes' values."""
        own = _basis(self.axes, self.powers, values) @ self.coefficients
        return np.asarray(self.sign * np.exp(np.minimum(own, 100)) if self.sign else own)


def trend_of(axes: Sequence[Key], values: Floats, middles: Floats, errors: Floats) -> Trend:
    """The best by Schwarz's criterion. It leaves a point to spare, so that any kink still shows."""
    sign = float(np.sign(middles[0])) if np.all(middles * middles[0] > 0) else 0.0
    limits = [max(len(np.unique(own)) - 2, 1) for own in values.T]
    found = []
    for logarithmic, own_sign in dict.fromkeys([(False, 0.0), (True, 0.0), (True, sign)]):
        scaled = [replace(axis, logarithmic=logarithmic and axis.low > 0) for axis in axes]
        wanted = np.log(own_sign * middles) if own_sign else middles
        weights = (np.abs(middles) if own_sign else 1) / errors
        for degree in range(1, _HIGHEST_DEGREE.get(len(axes), 2) + 1):
            every = itertools.product(*(range(limit + 1) for limit in limits))
            powers = np.array([own for own in every if sum(own) <= degree])
            if degree > 1 and len(powers) >= len(middles):
                break
            basis = _basis(scaled, powers, values) * weights[:, None]
            coefficients = np.linalg.lstsq(basis, wanted * weights, rcond=None)[0].astype(float)
            trend = Trend(scaled, powers, coefficients, own_sign)
            misfit = np.sum(((trend.at(values) - middles) / errors) ** 2)
            found.append((misfit + len(powers) * max(np.log(len(middles)), 2), trend))
    return min(found, key=lambda pair: pair[0])[1]


def _basis(axes: Sequence[Key], powers: Integers, values: Floats) -> Floats:
    places = np.column_stack([axis.place_of(x) for axis, x in zip(axes, values.T, strict=True)])
    return np.asarray(np.prod(places[:, None] ** powers, axis=2))
