"""The likelihood over the keys' ranges: its peak, and the intervals that it gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import stats

from ...._base.arrays import Floats
from .descent import Cost, descend

THRESHOLD = float(stats.chi2.ppf(0.95, 1))
# Places along each key, by the number of keys: for a first look, a profile, and the whole grid.
_SURVEY = {1: 101, 2: 15, 3: 9}
_PROFILE = {1: 201, 2: 25, 3: 21}
_GRID = {1: 201, 2: 61, 3: 21}
_NEGLIGIBLE = 25.0
_MOST_ZOOMS = 5


class Profile(NamedTuple):
    """Along one key, with the others at their best."""

    axis: Floats  # places from -1 to 1
    cost: Floats
    path: Floats  # a row of all keys' places for each

    def within(self, cost: float) -> Floats:
        """From the first to the last place below this cost."""
        first, last = np.flatnonzero(self.cost <= cost)[[0, -1]]
        pairs = [first, max(first - 1, 0)], [last, min(last + 1, len(self.axis) - 1)]
        return np.array([np.interp(cost**0.5, self.cost[p] ** 0.5, self.axis[p]) for p in pairs])

    def path_at(self, axis: Floats) -> Floats:
        return np.column_stack([np.interp(axis, self.axis, own) for own in self.path.T])


class Grid(NamedTuple):
    axes: list[Floats]
    cost: Floats  # with a dimension for each key


@dataclass(frozen=True, eq=False)
class Landscape:
    """A cost is -2 log likelihood, above its least."""

    whole_cost: Cost  # of which `least` is the least
    least: float
    best: Floats
    profiles: list[Profile]

    def cost(self, places: Floats) -> Floats:
        return self.whole_cost(places) - self.least

    def interval(self, key: int) -> Floats:
        return self.profiles[key].within(THRESHOLD)

    def has_gap(self, key: int) -> bool:
        cost = self.profiles[key].cost
        first, last = np.flatnonzero(cost <= THRESHOLD)[[0, -1]]
        return bool(cost[first : last + 1].max() > THRESHOLD + 1)

    def correlation(self, key: int) -> float:
        """With all the other keys together: from how much narrower they would make it, if known."""
        low, high = self.interval(key)
        axis = np.union1d(np.linspace(low, high, 81), self.best[key])
        path = np.tile(self.best, (len(axis), 1))
        path[:, key] = axis
        cost = self.cost(path)
        alone = Profile(axis, cost - cost.min(), path).within(THRESHOLD)
        return float(np.sqrt(max(1 - (np.ptp(alone) / max(high - low, 1e-300)) ** 2, 0)))

    def followers(self, key: int) -> Floats:
        """How far each key moves as this one crosses its interval, as a share of its own."""
        start, end = self.profiles[key].path_at(self.interval(key))
        widths = [np.ptp(self.interval(other)) for other in range(len(self.best))]
        return np.asarray((end - start) / np.maximum(widths, 1e-300))

    @cached_property
    def grid(self) -> Grid:
        """Over the part of the ranges that matters."""
        size = _GRID[len(self.best)]
        axes = [np.linspace(own.axis[0], own.axis[-1], size) for own in self.profiles]
        cost = np.maximum(self.cost(crossed(axes)), 0)
        return Grid(axes, cost.reshape([len(axis) for axis in axes]))


def crossed(axes: Sequence[Floats]) -> Floats:
    """A row for each combination. The last axis changes fastest."""
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def rough_best(cost: Cost, keys: int) -> Floats:
    places = crossed([np.linspace(-1, 1, _SURVEY[keys])] * keys)
    return np.asarray(descend(cost, places[[np.argmin(cost(places))]], range(keys))[0][0])


def landscape_of(cost: Cost, keys: int) -> Landscape:
    """Each profile closes in on the part that matters, which a survey of the whole box finds."""

    def profile(key: int, starts: Floats) -> Profile:
        path, costs = descend(cost, starts, [other for other in range(keys) if other != key])
        return Profile(starts[:, key], costs, path)

    def lowest(places: Floats, costs: Floats) -> tuple[Floats, float]:
        found, least = descend(cost, places[[np.argmin(costs)]], range(keys))
        return found[0], float(least[0])

    axis = np.linspace(-1, 1, _SURVEY[keys])
    places = crossed([axis] * keys)
    order = np.argsort(cost(places))
    profiles = [
        profile(key, places[order][np.unique(places[order, key], return_index=True)[1]])
        for key in range(keys)
    ]
    best, least = np.zeros(keys), np.inf
    for zoom in range(_MOST_ZOOMS + 1):
        costs = np.concatenate([own.cost for own in profiles])
        if costs.min() < least:
            best, least = lowest(np.vstack([own.path for own in profiles]), costs)
        before = profiles = [_through(own, key, best, least) for key, own in enumerate(profiles)]
        for key, own in enumerate(before if zoom < _MOST_ZOOMS else ()):
            first, last = np.flatnonzero(own.cost < least + _NEGLIGIBLE)[[0, -1]]
            low, high = own.axis[[max(first - 1, 0), min(last + 1, len(own.axis) - 1)]]
            if not zoom or high - low < 0.6 * np.ptp(own.axis):
                closer = profile(key, own.path_at(np.linspace(low, high, _PROFILE[keys])))
                profiles = [*profiles[:key], closer, *profiles[key + 1 :]]
        if profiles is before:
            break
    profiles = [own._replace(cost=np.maximum(own.cost - least, 0)) for own in profiles]
    return Landscape(cost, least, best, profiles)


def _through(profile: Profile, key: int, best: Floats, least: float) -> Profile:
    """With the peak as one of its places."""
    axis, kept = np.unique(np.append(best[key], profile.axis), return_index=True)
    return Profile(
        axis, np.append(least, profile.cost)[kept], np.vstack([best, profile.path])[kept]
    )
