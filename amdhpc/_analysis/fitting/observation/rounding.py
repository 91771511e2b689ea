"""The steps or bins in which values were recorded, so that simulated ones can be rounded alike."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...._base.arrays import Floats
from .samples import Window

_MOST_STEPS = 100_000
# Of a step, as 1/30 s is written 0.033 or even 0.03. A few values could pass the wider one by chance.
_SLACK, _WIDER_SLACK, _MANY = 0.02, 0.15, 10


class Steps(NamedTuple):
    centres: Floats
    edges: Floats  # one more

    def rounded(self, values: Floats) -> Floats:
        """Beyond the ends, the steps go on as wide as the last."""
        at = np.clip(np.searchsorted(self.edges, values, "right") - 1, 0, len(self.centres) - 1)
        width = np.diff(self.edges)[at]
        return np.asarray(self.centres[at] + width * np.floor((values - self.edges[at]) / width))

    def widened(self, window: Window) -> Window:
        """To all that rounds to a value within the limits."""
        first = np.searchsorted(self.centres, window.least)
        last = np.searchsorted(self.centres, window.most, "right")
        return Window(
            float(self.edges[first]) if window.least >= self.edges[0] else window.least,
            float(self.edges[last]) if window.most <= self.edges[-1] else window.most,
            window.both_ways,
        )


def steps_in(values: Floats) -> Steps | None:
    """Of values that come in whole frames or pixels, which shows in how often they repeat."""
    distinct = np.unique(values)
    return _even(distinct) if 1 < len(distinct) < 0.75 * len(values) else None


def bins_of(centres: Floats) -> Steps | None:
    """A histogram's, if these distinct values can be the centres of bins that leave no gap."""
    if len(centres) < 3:
        return None
    if (steps := _even(centres)) and len(steps.centres) == len(centres):
        return steps
    if centres[0] > 0 and (steps := _even(np.log(centres))) and len(steps.centres) == len(centres):
        return Steps(centres, np.exp(steps.edges))
    edges = [1.5 * centres[0] - 0.5 * centres[1]]
    for centre in centres:
        edges.append(2 * centre - edges[-1])
    widths = np.diff(edges)
    return Steps(centres, np.array(edges)) if np.all(widths[1:] > 0.99 * widths[:-1]) else None


def _even(distinct: Floats) -> Steps | None:
    gaps = np.diff(distinct)
    step = gaps[gaps < 1.5 * gaps.min()].mean()
    if np.ptp(distinct) > _MOST_STEPS * step:
        return None
    counts = np.append(0, np.cumsum(np.rint(gaps / step))).astype(int)
    line: Callable[[Floats], Floats] = np.polynomial.Polynomial.fit(counts, distinct, 1)
    if np.abs(line(counts) - distinct).max() > step * (
        _WIDER_SLACK if len(distinct) >= _MANY else _SLACK
    ):
        return None
    centres = line(np.arange(counts[-1] + 1.0))
    centres[counts] = distinct
    edges = line(np.arange(counts[-1] + 2.0) - 0.5)
    return Steps(centres, np.round(edges, 9 - int(np.log10(step))))
