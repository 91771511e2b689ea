"""Where a round's points go: over a box of the unknowns, and mostly where the data allow."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.stats import qmc

from .._analysis.fitting.likelihood.solution import Solution
from .._base.arrays import Floats
from .unknowns import Range, Unknown

Box = list[Range]

_POINTS = {1: 7, 2: 18, 3: 40}  # of a round, by the number of unknowns
_PLAUSIBLE = 14.0  # of -2 log likelihood above its least: 3.7 standard deviations
_TEMPERING = 3.0  # the points' variance over the likelihood's, so that they fix its slopes too
_MARGIN = 0.1  # of a box's width
_MOST_NARROWING = 10  # in one round
_LIGHT = 0.25  # the runs of a point that only frames the others
_BATCH, _BATCHES = 300, 12  # of candidates for the points


class Spot(NamedTuple):
    values: Floats  # of the unknowns
    weight: float  # the round's runs are shared out by it


def first_spots(box: Box) -> list[Spot]:
    if len(box) == 1:
        shares = np.linspace(0, 1, 9)[:, None]
    else:
        inner = _evenly(len(box), _POINTS[len(box)], 0)
        shares = np.vstack([_corners(len(box)), inner])
    return [Spot(values, 1.0) for values in _values(box, shares)]


def next_spots(box: Box, solution: Solution, number: int) -> list[Spot]:
    """A draw from the widened likelihood, and a few light points that keep the box in sight."""
    keys, wanted = len(box), _POINTS[len(box)]
    tempering = _TEMPERING * _plausible(solution) / _PLAUSIBLE
    draws = _evenly(keys + 1, _BATCHES * _BATCH, number)
    candidates, scores = _values(box, draws[:, :keys]), np.zeros(0)
    while len(scores) < len(draws) and np.sum(scores < 0) < wanted:  # a score below 0 is accepted
        batch = slice(len(scores), len(scores) + _BATCH)
        own = cost_at(solution, candidates[batch]) / (2 * tempering) + np.log(draws[batch, keys])
        scores = np.append(scores, own)
    chosen = np.argsort(np.maximum(scores, 0), kind="stable")[:wanted]
    frame = np.vstack([_corners(keys), _evenly(keys, wanted // 4, number)])
    spots = [Spot(values, _LIGHT) for values in _values(box, frame)]
    return spots + [Spot(values, 1.0) for values in candidates[chosen]]


def _corners(keys: int) -> Floats:
    return np.array(list(itertools.product((0.0, 1.0), repeat=keys)))


def _evenly(dimensions: int, count: int, number: int) -> Floats:
    """Halton's sequence, from another place in each round."""
    sequence = qmc.Halton(dimensions, scramble=False).fast_forward(1 + 101 * number)
    return np.asarray(sequence.random(count))


def _values(box: Box, shares: Floats) -> Floats:
    return np.column_stack([own.at(column) for own, column in zip(box, shares.T, strict=True)])


def cost_at(solution: Solution, values: Floats) -> Floats:
    """-2 log likelihood above its least. The last box's edge stands for what lies beyond it."""
    pairs = zip(solution.keys, values.T, strict=True)
    places = [key.place_of(np.clip(own, key.low, key.high)) for key, own in pairs]
    return solution.landscape.cost(np.column_stack(places))


def next_box(unknowns: Sequence[Unknown], box: Box, solution: Solution) -> Box:
    """Round all that is plausible, and on past any side of the last box that cuts it off."""
    plausible, following = solution.ranges(_plausible(solution)), []
    for k, (unknown, last) in enumerate(zip(unknowns, box, strict=True)):
        low, high = (last.share_of(value) for value in plausible[k])
        margin = max(_MARGIN * (high - low), (1 / _MOST_NARROWING - (high - low)) / 2)
        below, above = open_sides(unknown, last, solution.estimates[k][1:])
        shares = [low - margin, high + margin]
        if below or above:
            shares = [-1 * below, 1 + above]
        rounded = _outward(Range(*last.at(shares).tolist())).within(unknown.allowed)
        following.append(rounded if unknown.column else unknown.span(rounded))
    return following


def _plausible(solution: Solution) -> float:
    """A model that does not fit gains from the simulation's noise, which can explain a misfit away.

    So its box stays wide enough for the keys' own effect to outweigh that.
    """
    deviance = sum(term.misfit(solution.best[None]).deviance[0] for term in solution.terms)
    bins = sum(len(term.edges) - 1 for term in solution.terms)
    return _PLAUSIBLE + max(float(deviance) - bins - 3 * (2 * bins) ** 0.5, 0)


def open_sides(unknown: Unknown, box: Range, interval: Floats) -> tuple[bool, bool]:
    """Where the search's own box cuts the interval off, and not the range that was given."""
    return (
        box.share_of(interval[0]) < 0.01 and box.low > unknown.allowed.low,
        box.share_of(interval[1]) > 0.99 and box.high < unknown.allowed.high,
    )


def _outward(exact: Range) -> Range:
    """To few digits, so that the last bits of a fit have no say in the next round."""
    size = exact.high - exact.low
    steps = [min(size, end) if exact.logarithmic else size for end in (exact.low, exact.high)]
    low, high = (10.0 ** (np.floor(np.log10(step)) - 1) for step in steps)
    ends = np.floor(exact.low / low) * low, np.ceil(exact.high / high) * high
    return Range(*(float(f"{end:.12g}") for end in ends))


def surroundings(unknown: Unknown, box: Range) -> Range:
    """Earlier points up to here still help with the box."""
    return Range(*box.at([-0.25, 1.25]).tolist()).within(unknown.allowed)
