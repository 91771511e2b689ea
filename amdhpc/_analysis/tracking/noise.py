"""How a track scatters about its straight pieces: by the camera's noise, and by a random walk.

The steps from frame to frame then have a tridiagonal covariance, also across missing frames.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpttrf, dpttrs

from ..._base.arrays import Array, Floats, Integers
from .series import Series, sums

# The walk's share of the scatter from one frame to the next. Even a small one rules long pieces.
FINE_SHARES = np.r_[0, 1 / (1 + np.geomspace(3000, 0.03, 26)), 1]
COARSE_SHARES = np.r_[0, 1 / (1 + np.geomspace(300, 0.3, 7)), 1]
LEAST_NOISE = 4.0  # nm, half a motor's step: a few steps in quick succession are no piece
_ROUNDED_CORNER = 0.06  # of a step: blur rounds a sharp turn, which must not count as a piece
_WEIGHTED_NOISE = 10.0  # times its variance: noise gives weighted squares of steps of about 6
_LEAST_ACROSS = 0.1  # the share that is left; with less, long tracks get pieces that are not there
_AS_LIKELY = 1.0  # in -2 log likelihood; of such walks the largest invents the fewest pieces
_FEW = 6  # degrees of freedom, at which a variance is doubled for being uncertain


@dataclass(frozen=True, eq=False)
class Scatter:
    """With the axes (axis, track), or (axis, 1) for all tracks alike."""

    noise: Floats  # nm^2
    walk: Floats  # nm^2/s


class Model(NamedTuple):
    """All that the search assumes, with the axes (axis, track)."""

    white: Floats  # the noise, less what blur takes from the walk; it may be negative
    walk: Floats
    speed: Floats  # the square of the size that velocities have
    interval: Floats  # the same for both axes, so there is one row


class Lines(NamedTuple):
    """The best straight line through each piece, with the axes (axis, piece)."""

    velocity: Floats
    variance: Floats  # of the velocity
    misfit: Floats  # chi-square
    spread: Floats  # the rest of -2 log likelihood, with the velocity integrated out


def model_of(tracks: Series, scatter: Scatter) -> Model:
    gaps, owner = np.diff(tracks.time)[tracks.linked], tracks.owner[1:][tracks.linked]
    exposure = _exposures(tracks)
    # Two frames that are stamped at almost one time tell no speed.
    gaps, interval = (np.maximum(own, 0.8 * tracks.interval) for own in (gaps, exposure))
    squares = (np.diff(tracks.values)[:, tracks.linked] / gaps) ** 2
    # Weighted by itself, so that long pauses do not lower it.
    speed = sums(owner, squares**2, len(tracks)) / (sums(owner, squares, len(tracks)) + 1e-100)
    speed += (LEAST_NOISE / interval) ** 2
    # Across a straight track all of that is noise, and a piece should not pay for a velocity there.
    noisy = _WEIGHTED_NOISE * np.maximum(scatter.noise[1], LEAST_NOISE**2) / interval**2
    speed[1] = np.maximum(speed[1] - noisy, _LEAST_ACROSS * speed[1])
    noise = np.maximum(scatter.noise, LEAST_NOISE**2 + speed * (_ROUNDED_CORNER * interval) ** 2)
    white = noise - scatter.walk * exposure / 6
    return Model(white, scatter.walk + 0 * noise, speed, interval[None])


def _exposures(tracks: Series) -> Floats:
    """The longest that each track allows. A shorter one looks just like more noise."""
    gaps = np.append(np.where(tracks.linked, np.diff(tracks.time), np.inf), np.inf)
    return np.asarray(np.minimum.reduceat(gaps, tracks.bounds[:-1]))


def lines_through(pieces: Series, white: Floats, walk: Floats) -> Lines:
    """By generalised least squares. `white` and `walk` have the axes (axis or 1, piece)."""
    gaps, owner = np.diff(pieces.time)[pieces.linked], pieces.owner[1:][pieces.linked]
    steps = np.diff(pieces.values)[:, pieces.linked]
    starts = pieces.bounds[:-1] - np.arange(len(pieces))
    mean = np.add.reduceat(steps, starts, 1) / pieces.durations
    steps -= mean[:, owner] * gaps  # or a clean track's misfit would drown in rounding
    # A spare step at the end, as LAPACK's wrapper takes no matrix of one row.
    joined = np.diff(owner, append=-1) == 0
    parts = []
    for axes, own_white, own_walk in zip(np.split(steps, len(white)), white, walk, strict=True):
        variances = np.append(2 * own_white[owner] + own_walk[owner] * gaps, 1)
        pivots, factors, _ = dpttrf(variances, -own_white[owner] * joined)
        known = np.pad(np.vstack([gaps, axes]), ((0, 0), (0, 1)))
        solved = dpttrs(pivots, factors, known.T)[0].T[:, :-1]
        weight = np.add.reduceat(gaps * solved[0], starts)
        pull = np.add.reduceat(axes * solved[0], starts, 1)
        misfit = np.add.reduceat(axes * solved[1:], starts, 1) - pull**2 / weight
        spread = np.add.reduceat(np.log(pivots[:-1]), starts) + np.log(weight)
        parts.append(np.broadcast_arrays(pull / weight, 1 / weight, np.maximum(misfit, 0), spread))
    velocity, variance, misfit, spread = np.concatenate(parts, axis=1)
    return Lines(mean + velocity, variance, misfit, spread)


def likeliest_scatter(
    pieces: Series, groups: Integers, count: int, shares: Floats, interval: float
) -> Scatter:
    """For each group of pieces."""
    freedom = np.maximum(sums(groups, pieces.counts - 2, count), 1)
    exposure = _exposures(pieces)[None] / interval
    sizes, costs = np.empty((2, len(shares), 2, count))
    for k, share in enumerate(shares):
        walk = np.full(exposure.shape, share / interval)
        lines = lines_through(pieces, 1 - share - share * exposure / 6, walk)
        misfit = sums(groups, lines.misfit, count)
        sizes[k] = np.maximum(misfit / freedom, 1e-3 * LEAST_NOISE**2)
        costs[k] = misfit / sizes[k] + freedom * np.log(sizes[k])
        costs[k] += sums(groups, lines.spread, count)
    plausible: Array = costs <= costs.min(axis=0) + _AS_LIKELY
    best = len(shares) - 1 - np.argmax(plausible[::-1], axis=0)
    size = np.take_along_axis(sizes, best[None], 0)[0] * (1 + _FEW / freedom)
    return Scatter(size * (1 - shares[best]), size * shares[best] / interval)
