"""Keeps a search out of places where no simulated run passes the experiment's limits.

Nothing there contradicts the data, so a model that fits badly everywhere else would settle there.
"""

from collections.abc import Sequence

import numpy as np

from .._analysis.fitting.fit import Answer
from .._base.arrays import Floats
from .design import Box
from .unknowns import Range, Unknown

_KEPT = 0.25  # of the way from the nearest point with runs to the blind spot


def retreat(unknowns: Sequence[Unknown], box: Box, answer: Answer, spots: Floats) -> Box:
    """The box without the best values, if they lie in a blind spot. `spots` are the points'."""

    def shares(values: Floats) -> list[float]:
        return [own.share_of(value) for own, value in zip(box, values, strict=True)]

    best = np.array(shares(answer.solution.best))
    offsets = np.array([shares(spot) for spot in spots]) - best
    distances = np.linalg.norm(offsets, axis=1)
    sighted: list[int] = []
    for first, *_ in answer.solution.groups:
        has_runs, points = first.sighted, first.design.points
        if has_runs[np.argmin(distances[points])]:
            return box
        sighted += points[has_runs].tolist()
    if not sighted:
        return box
    offset = offsets[min(sighted, key=distances.__getitem__)]
    k = int(np.argmax(np.abs(offset)))
    if not 0.01 < (cut := best[k] + (1 - _KEPT) * offset[k]) < 0.99:
        return box
    edge = float(box[k].at([round(cut, 3)])[0])
    rest = Range(box[k].low, edge) if offset[k] < 0 else Range(edge, box[k].high)
    rest = rest if unknowns[k].column else unknowns[k].span(rest)
    return [*box[:k], rest, *box[k + 1 :]]
