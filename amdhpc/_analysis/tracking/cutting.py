"""Cuts tracks into straight pieces, and learns their scatter from them as it goes."""

from typing import NamedTuple

import numpy as np

from ..._base.arrays import Array, Floats, Integers
from .noise import (
    COARSE_SHARES,
    FINE_SHARES,
    Model,
    Scatter,
    likeliest_scatter,
    lines_through,
    model_of,
)
from .search import find_changes
from .series import Series, ranges, sums
from .strays import without_strays

_BATCH = 100_000  # frames
_SAMPLE, _STRETCH = 12_000, 300  # frames that tell the common scatter, and the most in one stretch
_SAMPLE_ROUNDS, _ROUNDS = 7, 4
# The search is set to be sparing with pieces. This much of their price is returned when many pieces
# compete with a large walk. Those that a real walk gives lose more.
_REFUND = 3.0
_DISCOUNT = 1.5  # the part that is returned at once, as each missed change would enlarge the walk
_ENOUGH = 8  # degrees of freedom, to tell a scatter
_UNLIKE = 18.0  # in -2 log likelihood, for four parameters: chance gives it to 1 track in 800


class Cuts(NamedTuple):
    """A value for each piece."""

    track: Integers
    start: Floats  # has no meaning for a track's first piece
    velocity: Floats  # along and across the track
    variance: Floats
    axis: Array  # of the track, as x + iy


def cut_tracks(tracks: Series, shortest: int, pause_speed: float) -> Cuts:
    """No track is under `shortest` frames."""
    common = _common_scatter(_sample(tracks, shortest), shortest, pause_speed)
    parts = []
    for first, batch in tracks.batches(_BATCH):
        batch, axes = aligned(without_strays(batch, shortest))
        starts, model = _cut_batch(batch, common, shortest, pause_speed, tracks.interval)
        pieces, owner = _pieces(batch, starts)
        lines = lines_through(pieces, model.white[:, owner], model.walk[:, owner])
        start = np.append(0, _turning_times(pieces, lines.velocity))
        parts.append((first + owner, start, lines.velocity, lines.variance, axes[owner]))
    return Cuts(*map(np.hstack, zip(*parts, strict=True)))


def aligned(tracks: Series) -> tuple[Series, Array]:
    """Along and across each track's main axis, as motors step only along it, and that axis."""
    values = tracks.values - tracks.values[:, tracks.bounds[:-1]][:, tracks.owner]
    values -= (sums(tracks.owner, values, len(tracks)) / tracks.counts)[:, tracks.owner]
    places = values[0] + 1j * values[1]
    axes = np.exp(0.5j * np.angle(np.add.reduceat(places**2, tracks.bounds[:-1])))
    places *= axes.conj()[tracks.owner]
    return Series(tracks.bounds, tracks.time, np.array([places.real, places.imag])), axes


def _sample(tracks: Series, shortest: int) -> Series:
    parts = np.maximum(tracks.counts // max(_STRETCH // 2, 4 * shortest), 1)
    parts[tracks.counts <= _STRETCH] = 1
    owner, place = np.repeat(np.arange(len(tracks)), parts), ranges(0 * parts, parts)
    starts = tracks.bounds[owner] + tracks.counts[owner] * place // parts[owner]
    stops = np.append(starts[1:], len(tracks.time))
    every = -(-len(tracks.time) // _SAMPLE)
    return aligned(without_strays(tracks.cut(starts[::every], stops[::every]), shortest))[0]


def _pieces(tracks: Series, starts: Integers) -> tuple[Series, Integers]:
    bounds = np.append(starts, len(tracks.time))
    return Series(bounds, tracks.time, tracks.values), tracks.owner[starts]


def _telling(pieces: Series, groups: Integers, count: int, pause_speed: float) -> Array:
    """Those that move, where there are enough: a paused motor does not step at random."""
    ends = pieces.values[:, pieces.bounds[1:] - 1] - pieces.values[:, pieces.bounds[:-1]]
    moving = np.hypot(*ends) >= pause_speed * pieces.durations
    enough = sums(groups, moving * (pieces.counts - 2), count) >= 2 * _ENOUGH
    return np.flatnonzero(moving | ~enough[groups])


def _common_scatter(sample: Series, shortest: int, pause_speed: float) -> Scatter:
    """Pieces and scatter are found in turns, once from no changes and once from no walk.

    Either start alone may stay where it is: many changes pass for a walk, and a walk for many changes.
    """

    def scatter_about(pieces: Series) -> Scatter:
        groups = np.zeros(len(pieces), np.int64)
        return likeliest_scatter(pieces, groups, 1, FINE_SHARES, sample.interval)

    def settled(scatter: Scatter) -> tuple[float, Series]:
        starts = sample.bounds[:0]
        for _ in range(_SAMPLE_ROUNDS):
            before = starts
            starts, cost = find_changes(sample, model_of(sample, scatter), shortest, _DISCOUNT)
            pieces = _pieces(sample, starts)[0]
            if abs(len(starts) - len(before)) <= 0.02 * len(starts):
                break
            scatter = scatter_about(pieces)
        return cost - (_REFUND - _DISCOUNT) * len(pieces), pieces

    outcomes = [settled(scatter_about(sample))]
    bends = np.diff(sample.values, 2)[:, sample.linked[1:] & sample.linked[:-1]]
    if bends.size:
        noise = np.median(bends**2, axis=1, keepdims=True) / (6 * 0.455)  # chi-square's median
        outcomes.append(settled(Scatter(noise, 0 * noise)))
    pieces = min(outcomes, key=lambda outcome: outcome[0])[1]
    return scatter_about(pieces.chosen(_telling(pieces, 0 * pieces.counts, 1, pause_speed)))


def _cut_batch(
    tracks: Series, common: Scatter, shortest: int, pause_speed: float, interval: float
) -> tuple[Integers, Model]:
    """A track that clearly scatters otherwise, as a dim one does, is cut again by its own scatter."""
    model = model_of(tracks, common)
    is_start = np.zeros(len(tracks.time), bool)
    chosen, some = np.arange(len(tracks)), tracks
    for round_ in range(_ROUNDS):
        own = Model(*(part[:, chosen] for part in model))
        starts, _ = find_changes(some, own, shortest)
        frames = ranges(tracks.bounds[chosen], tracks.bounds[chosen + 1])
        is_start[frames] = False
        is_start[frames[starts]] = True
        if round_ == _ROUNDS - 1:
            break
        unlike, better = _unlike(some, starts, own, pause_speed, interval)
        if not unlike.any():
            break
        chosen = chosen[unlike]
        some = tracks.chosen(chosen)
        for part, new in zip(model, better, strict=True):
            part[:, chosen] = new[:, unlike]
    return np.flatnonzero(is_start), model


def _unlike(
    tracks: Series, starts: Integers, model: Model, pause_speed: float, interval: float
) -> tuple[Array, Model]:
    pieces, owner = _pieces(tracks, starts)
    telling = _telling(pieces, owner, len(tracks), pause_speed)
    pieces, owner = pieces.chosen(telling), owner[telling]
    better = model_of(
        tracks, likeliest_scatter(pieces, owner, len(tracks), COARSE_SHARES, interval)
    )

    def cost(model: Model) -> Floats:
        lines = lines_through(pieces, model.white[:, owner], model.walk[:, owner])
        return sums(owner, (lines.misfit + lines.spread).sum(axis=0), len(tracks))

    enough = sums(owner, pieces.counts - 2, len(tracks)) >= _ENOUGH
    return enough & (cost(model) - cost(better) > _UNLIKE), better


def _turning_times(pieces: Series, velocity: Floats) -> Floats:
    """When each piece but the first takes over, by the step that it shares with the one before."""
    first = pieces.bounds[1:-1]
    gap = pieces.time[first] - pieces.time[first - 1]
    step = pieces.values[:, first] - pieces.values[:, first - 1]
    change = np.diff(velocity)
    share = ((step - velocity[:, :-1] * gap) * change).sum(0) / ((change**2).sum(0) + 1e-100)
    return np.asarray(pieces.time[first] - np.clip(share, 0, np.abs(gap)))
