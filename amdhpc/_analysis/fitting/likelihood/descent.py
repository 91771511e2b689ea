"""Many minima at once, within the box from -1 to 1.

SciPy's minimisers ask for one place at a time, and a likelihood costs little more at a hundred.
"""

import itertools
from collections.abc import Callable, Sequence

import numpy as np

from ...._base.arrays import Floats

#: From a row for each place to a number for each.
Cost = Callable[[Floats], Floats]

_PROBE = 1e-4
_LENGTHS = np.array([1, 0.3, 0.05])  # of Newton's step, all tried at once
_LEAST_GAIN = 1e-3
_MOST_STEPS = 40


def descend(cost: Cost, starts: Floats, free: Sequence[int]) -> tuple[Floats, Floats]:
    """Move the `free` coordinates of each start downhill. Gives the places and their costs."""
    places, costs = starts.astype(float), cost(starts)
    moving = np.arange(len(places) if free else 0)
    directions = np.eye(places.shape[1])[list(free)]
    for _ in range(_MOST_STEPS):
        if not len(moving):
            break
        steps = _newton_steps(cost, places[moving], directions)
        tried = np.clip(places[moving, None] + _LENGTHS[:, None] * steps[:, None], -1, 1)
        found = _each(cost, tried)
        rows, best = np.arange(len(moving)), found.argmin(axis=1)
        gain = costs[moving] - found[rows, best]
        places[moving[gain > 0]] = tried[rows, best][gain > 0]
        costs[moving] -= np.maximum(gain, 0)
        moving = moving[gain > _LEAST_GAIN]
    return places, costs


def _each(cost: Cost, places: Floats) -> Floats:
    return cost(places.reshape(-1, places.shape[-1])).reshape(places.shape[:-1])


def _newton_steps(cost: Cost, places: Floats, directions: Floats) -> Floats:
    size = len(directions)
    pairs = list(itertools.combinations(range(size), 2))
    offsets = [0 * directions[0], *directions, *-directions]
    offsets += [directions[i] + directions[j] for i, j in pairs]
    own = places @ directions.T
    inward = np.clip(own, _PROBE - 1, 1 - _PROBE) - own  # the probes stay within the box
    found = _each(cost, (places + inward @ directions)[:, None] + _PROBE * np.array(offsets))
    middle, up, down, across = np.split(found, [1, 1 + size, 1 + 2 * size], axis=1)
    bend = np.eye(size) * (up + down - 2 * middle)[:, None]
    for n, (i, j) in enumerate(pairs):
        bend[:, i, j] = bend[:, j, i] = across[:, n] - up[:, i] - up[:, j] + middle[:, 0]
    bend /= _PROBE**2
    slope = (up - down) / (2 * _PROBE) - np.einsum("pij,pj->pi", bend, inward)
    loose = (np.abs(own) < 1) | (slope * own > 0)
    sizes, axes = np.linalg.eigh(bend * loose[:, None] * loose[:, :, None])
    along = np.einsum("pij,pi->pj", axes, slope * loose)
    # Downhill on a crest too, and no farther than half the box.
    along /= np.maximum(np.maximum(np.abs(sizes), np.abs(along)), 1e-12)
    return np.asarray(-np.einsum("pij,pj->pi", axes, along) @ directions)
