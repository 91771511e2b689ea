"""Which simulated points stand for each group of rows, and where among them its model lies."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...._base.arrays import Array, Floats, Integers
from ...._base.errors import InputError
from ..observation.conditions import Condition
from ..observation.simulated import SimulatedPoint
from .keys import Key, key_over

_NEIGHBOURS = 2  # swept values on each side of what is needed, to interpolate between


@dataclass(frozen=True, eq=False)
class Design:
    points: Integers
    axes: list[Key]  # over those points: the fitted keys, then conditions to interpolate
    factors: Floats  # from the value of each fitted key to that of its axis
    levels: Floats  # on the other axes

    @property
    def places(self) -> Floats:
        return np.column_stack([axis.place_of(axis.values) for axis in self.axes])

    def places_of(self, values: Floats) -> Floats:
        """From a row of the fitted keys' values for each."""
        own = [*(values * self.factors).T, *(np.full(len(values), x) for x in self.levels)]
        return np.column_stack([axis.place_of(x) for axis, x in zip(self.axes, own, strict=True)])

    def on_scales(self, logarithmic: Sequence[bool]) -> "Design":
        axes = [
            replace(axis, logarithmic=wanted and axis.low > 0)
            for axis, wanted in zip(self.axes, logarithmic, strict=False)
        ]
        return replace(self, axes=[*axes, *self.axes[len(axes) :]])


def swept_range(points: Sequence[SimulatedPoint], condition: Condition) -> Key:
    """Slightly wide, as a file may give fewer digits."""
    key = key_over(points, condition.path)
    return replace(key, bounds=(key.low - 1e-4 * abs(key.low), key.high + 1e-4 * abs(key.high)))


def points_for(
    points: Sequence[SimulatedPoint], conditions: Sequence[Condition], level: Sequence[Any]
) -> tuple[Integers, list[tuple[Condition, float]]]:
    """Those at the level of each --by, or else around it; and the levels to interpolate."""
    chosen, between = np.arange(len(points)), []
    for condition, value in zip(conditions, level, strict=True):
        if condition.scaled:
            continue
        swept = [points[p].values[condition.path] for p in chosen.tolist()]
        if not condition.is_numeric:
            chosen = chosen[np.array([own == value for own in swept], bool)]
            continue
        numbers = np.array(swept, float)
        same = np.isclose(numbers, value, rtol=1e-4, atol=0)
        if same.any() or not np.any(numbers < value) or not np.any(numbers > value):
            chosen = chosen[same]
        else:
            chosen = chosen[_around(numbers, value, value)]
            between.append((condition, value))
    return chosen, between


def _around(values: Floats, low: float, high: float) -> Array:
    distinct = np.unique(values)
    first = max(int(np.searchsorted(distinct, low)) - _NEIGHBOURS, 0)
    last = min(int(np.searchsorted(distinct, high, "right")) + _NEIGHBOURS, len(distinct)) - 1
    return np.asarray((values >= distinct[first]) & (values <= distinct[last]))


def designs_of(
    keys: Sequence[Key],
    points: Sequence[SimulatedPoint],
    conditions: Sequence[Condition],
    levels: Sequence[Sequence[Any]],
    box: Mapping[str, tuple[float, float]],
) -> tuple[list[Key], list[Design]]:
    """The keys, each within the `box` or else as far as all groups have points; and the designs."""
    scaled = {own.path: at for at, own in enumerate(conditions) if own.scaled}
    keys = [replace(k, per=conditions[scaled[k.path]]) if k.path in scaled else k for k in keys]
    factors = np.array([[own[scaled[k.path]] if k.per else 1.0 for k in keys] for own in levels])
    found = [points_for(points, conditions, level) for level in levels]
    for k, key in enumerate(keys):
        bounds = box.get(key.name) or _covered(key, [own for own, _ in found], factors[:, k])
        keys[k] = replace(key, bounds=bounds)
    designs = []
    for (chosen, between), own in zip(found, factors, strict=True):
        reaches = [sorted((key.low * x, key.high * x)) for key, x in zip(keys, own, strict=True)]
        for key, (low, high) in zip(keys, reaches, strict=True):
            chosen = chosen[_around(key.values[chosen], low, high)] if key.per else chosen
        axes = [_axis(key, chosen, reach) for key, reach in zip(keys, reaches, strict=True)]
        for condition, _ in between:
            axis = key_over([points[p] for p in chosen], condition.path)
            axes.append(replace(axis, logarithmic=0 < 5 * axis.low < axis.high))
        designs.append(Design(chosen, axes, own, np.array([value for _, value in between])))
    return list(keys), designs


def _axis(key: Key, chosen: Integers, reach: Sequence[float]) -> Key:
    values = key.values[chosen]
    low, high = min(values.min(), reach[0]), max(values.max(), reach[1])
    return replace(key, values=values, bounds=(low, high if high > low else low + 1), per=None)


def _covered(key: Key, groups: Sequence[Integers], factors: Floats) -> tuple[float, float]:
    low, high = -math.inf, math.inf
    for chosen, factor in zip(groups, factors, strict=True):
        ends = np.array([key.values[chosen].min(), key.values[chosen].max()])
        if factor:
            low, high = max(low, min(ends / factor)), min(high, max(ends / factor))
        elif not ends[0] <= 0 <= ends[1]:
            assert key.per
            raise InputError(
                f"--scaled: where {key.per.column} is 0, so is {key.per.key}, and the sweep does not "
                f"reach 0; leave those rows out with --where '{key.per.column}!=0'"
            )
    if -math.inf < low < high:
        return float(low), float(high)
    if key.per:
        raise InputError(
            f"--scaled: {key.per.column} goes from {factors.min():g} to {factors.max():g}, and no "
            f"factor brings all of that within the sweep of {key.per.key}, from {key.low:g} to "
            f"{key.high:g}; widen the sweep, or leave rows out with --where"
        )
    raise InputError(
        f"--by: the conditions have no range of {key.name} in common; sweep it at each of them"
    )
