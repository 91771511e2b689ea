"""The sweep that would narrow an estimate, or reach past an edge."""

import numpy as np

from ..._base.arrays import Floats
from ..._input.section import dotted
from .likelihood.solution import Solution
from .model.keys import Key


def next_sweep(solution: Solution) -> dict[str, list[str]]:
    """Five values of each key: round the interval, and past any edge that it reaches."""
    sweep = {}
    for k, key in enumerate(solution.keys):
        low, high = solution.landscape.interval(k)
        margin = max((high - low) / 2, 0.1)
        start = -2.5 if low == -1 else max(low - margin, -1)
        stop = 2.5 if high == 1 else min(high + margin, 1)
        ends, count = key.value_at(np.array([start, stop])), 5
        if ends[0] <= 0 < key.low:
            ends[0] = key.low / 4
        if key.per:  # the key itself is swept, and must serve every condition
            reach = np.outer(ends, [terms[0].design.factors[k] for terms in solution.groups])
            ends, count = np.array([reach.min(), reach.max()]), 8
        if key.values.min() == 0:
            ends[0] = max(ends[0], 0)
        ends = np.clip(ends, getattr(key.kind, "least", None), getattr(key.kind, "most", None))
        spaced = np.geomspace if key.logarithmic and ends[0] > 0 else np.linspace
        values = spaced(ends[0], ends[1], count)
        plain = Key(key.path, key.kind, values, key.multiple)
        sweep[dotted(key.path)] = list(dict.fromkeys(_written(plain, values)))
    return sweep


def _written(key: Key, values: Floats) -> list[str]:
    if key.multiple:
        counts = [max(round(value / key.multiple), 1) for value in values]
        if counts[0] == counts[-1]:  # a sweep of one value could not be fitted
            counts = [max(counts[0] - 1, 1), counts[0], counts[0] + 1]
        return [str(count * key.multiple) for count in counts]
    digits = 2 + int(np.log10(np.abs(values).max() / max(np.ptp(values), 1e-300)) + 0.5)
    return [key.words(value, min(digits, 6)) for value in values]
