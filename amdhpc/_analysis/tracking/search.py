"""Where the velocity of a track changes, for a known scatter.

Frame by frame, each of a few guesses at where the present piece began has a Kalman filter of the
position and the velocity. A new guess goes on from the best one, and replaces the worst. Many tracks
take each step together, so the time grows only with the number of frames.
"""

import numpy as np

from ..._base.arrays import Floats, Integers
from .noise import Model
from .series import Series, ranges

# In -2 log likelihood, a piece pays for its unknown velocity, and this over its number of frames:
# chance offers far more short pieces than long ones.
_PRICE_OF_BREVITY = 24.0
_WIDE = (
    12.0  # a velocity costs as if its variance were at least so many times the walk's in a frame
)
_CORNER = 0.4  # of a step: a change is put halfway between two frames, but may be anywhere there
_GUESSES = 20
_TOGETHER = 256  # tracks; their filters fit into the cache
_WINDOW, _MARGIN = 384, 128  # frames; a long track is searched in windows that overlap


def find_changes(
    tracks: Series, model: Model, shortest: int, discount: float = 0
) -> tuple[Integers, float]:
    """The first frame of every piece, and the cost of them all. No track is under `shortest`."""
    margin = max(_MARGIN, 4 * shortest)
    windows = np.maximum((tracks.counts - margin) // max(_WINDOW, 3 * margin), 1)
    owner, place = np.repeat(np.arange(len(tracks)), windows), ranges(0 * windows, windows)
    counts, first = tracks.counts[owner], tracks.bounds[owner]
    starts = first + np.maximum(counts * place // windows[owner] - margin, 0)
    stops = first + np.minimum(counts * (place + 1) // windows[owner] + margin, counts)
    changes: list[list[int]] = [[] for _ in owner]
    order, cost = np.argsort(starts - stops, kind="stable"), 0.0
    for group in np.array_split(order, -(-len(order) // _TOGETHER)):
        own = Model(*(part[:, owner[group]] for part in model))
        lengths = stops[group] - starts[group]
        previous, costs = _filter(tracks, starts[group], lengths, own, shortest, discount)
        cost += costs.sum()
        for window, earlier, frame in zip(group, previous, lengths, strict=True):
            while frame := earlier[frame]:
                changes[window].append(starts[window] + frame)
    for window in np.flatnonzero(place).tolist():
        _stitch(changes, window, starts[window] + margin, margin, shortest)
    found = np.array([frame for own in changes for frame in own], np.int64)
    return np.union1d(tracks.bounds[:-1], found), cost


def _stitch(changes: list[list[int]], window: int, middle: int, margin: int, shortest: int) -> None:
    """Hands over from the window before, as far as can be from the changes that either found."""
    before, after = changes[window - 1], changes[window]
    if not before and not after:
        return
    places = np.arange(middle - margin // 2, middle + margin // 2)
    seam = places[np.abs(places[:, None] - np.array(before + after)).min(axis=1).argmax()]
    changes[window - 1] = [frame for frame in before if frame < seam]
    earliest = max(seam, max(changes[window - 1], default=0) + shortest)
    changes[window] = [frame for frame in after if frame >= earliest]


def _filter(
    tracks: Series,
    starts: Integers,
    lengths: Integers,
    model: Model,
    shortest: int,
    discount: float,
) -> tuple[Integers, Floats]:
    """For each window and frame, where the last piece before it began. The longest comes first."""
    white, walk, speed, _ = (part[..., None] for part in model)
    price = np.log1p(_WIDE * model.walk / (model.interval * model.speed)).sum(axis=0) - discount
    # Position and velocity, their variances and their covariance, by (axis, window, guess).
    states = np.zeros((5, 2, len(starts), _GUESSES))
    states[0], states[2], states[3] = tracks.values[:, starts, None], white, speed
    costs = np.full((len(starts), _GUESSES), np.inf)
    costs[:, 0] = 0
    began = np.zeros(costs.shape, np.int64)
    previous = np.zeros((len(starts), lengths[0] + 1), np.int64)
    for frame in range(1, lengths[0]):
        n = np.count_nonzero(lengths > frame)
        now, cost = starts[:n] + frame, costs[:n]
        gap = tracks.time[now] - tracks.time[now - 1]
        if frame >= shortest and (m := np.count_nonzero(lengths >= frame + shortest)):
            rows = np.arange(m)
            ended = _if_ended(cost[:m], frame - began[:m], shortest)
            best = ended.argmin(axis=1)
            worst = np.where(np.arange(_GUESSES) == best[:, None], -np.inf, cost[:m]).argmax(axis=1)
            previous[:m, frame] = began[rows, best]
            cost[rows, worst], began[rows, worst] = ended[rows, best] + price[:m], frame
            states[:, :, rows, worst] = _turned(states[:, :, rows, best], gap[:m], speed[:, :m, 0])
        seen = tracks.values[:, now, None]
        cost += _advance(states[:, :, :n], gap[:, None], seen, white[:, :n], walk[:, :n])
    rows, ended = np.arange(len(starts)), _if_ended(costs, lengths[:, None] - began, shortest)
    previous[rows, lengths] = began[rows, ended.argmin(axis=1)]
    return previous, ended.min(axis=1)


def _if_ended(costs: Floats, frames: Integers, shortest: int) -> Floats:
    return np.where(frames >= shortest, costs + _PRICE_OF_BREVITY / frames, np.inf)


def _turned(state: Floats, gap: Floats, speed: Floats) -> list[Floats]:
    """The state at the last frame of a piece that will take over halfway to the next."""
    x, v, xx, vv, xv = state
    half = gap / 2
    xx = xx + gap * xv + half**2 * (vv + speed) + (_CORNER * gap) ** 2 * speed
    return [x + half * v, 0 * v, xx, speed, -half * speed]


def _advance(state: Floats, gap: Floats, seen: Floats, white: Floats, walk: Floats) -> Floats:
    """Takes in a frame, and gives -2 log of its likelihood."""
    x, v, xx, vv, xv = state
    x += gap * v
    xx += gap * (xv + walk)
    xv += gap * vv
    xx += gap * xv
    weight = 1 / (xx + white)
    miss = seen - x
    pull = miss * weight
    x += xx * pull
    v += xv * pull
    vv -= xv * xv * weight
    kept = white * weight
    xx *= kept
    xv *= kept
    miss *= pull
    return np.asarray(miss[0] + miss[1] - np.log(weight[0] * weight[1]))
