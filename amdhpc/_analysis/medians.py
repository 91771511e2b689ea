"""The median run length and duration, with 95% intervals that hold whatever the law and its tail.

docs/methods/statistics.md has the method, and benchmarks/coverage.py measures it.
"""

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array, Floats, chosen_rows
from .._job.schema.settings import Settings
from .bounds import heading
from .statistics import survival

_ROUNDING = 1e-9  # of a product of shares that is exactly a half


class Median(NamedTuple):
    value: float  # NaN unless most runs ended
    low: float
    high: float


def medians_of(settings: Settings, runs: Array) -> dict[str, Median]:
    """From one point's runs, without beads that never landed."""
    if not len(runs):
        return dict.fromkeys(("run_length", "duration"), Median(math.nan, math.nan, math.nan))
    lengths, cut = runs["run_length"].copy(), runs["censored"].copy()
    if way := heading(settings, chosen_rows(runs, cut)) if cut.any() else 0:
        # A run that lies behind its start, or may have turned off x, is not like those that went on.
        onward = cut & (way * lengths >= 0) & (not settings.crossings)
        value, low, high = (way * x + 0.0 for x in censored_median(way * lengths, cut, onward))
        length = Median(value, min(low, high), max(low, high))
    else:
        length = censored_median(lengths, cut, np.zeros_like(cut))
        length = length._replace(low=_lower_limit(np.where(cut, -math.inf, lengths)))
    duration = censored_median(runs["duration"].copy(), cut, cut)
    return {"run_length": length, "duration": duration._replace(low=max(duration.low, 0))}


def censored_median(values: Floats, cut: Array, onward: Array) -> Median:
    """The estimate takes the `onward` runs to go on as others did.

    The interval does not, since max_time cuts slow runs at shorter lengths than fast ones. For its
    low end every cut run ended on the spot, and for its high end none ever did.
    """
    value = _kaplan_meier(values, onward) if 2 * np.count_nonzero(cut) < len(cut) else math.nan
    return Median(value, _lower_limit(values), -_lower_limit(-np.where(cut, math.inf, values)))


def _kaplan_meier(values: Floats, censored: Array) -> float:
    """Where the curve passes a half, or the middle of a level at exactly that share."""
    plain = _middle(values)
    if not (values[censored] <= plain).any():  # the same, without the cost of sorting
        return plain
    at, share, _ = survival(values, censored)
    return (
        float(at[np.argmax(share < 0.5 + _ROUNDING)] + at[np.argmax(share < 0.5 - _ROUNDING)]) / 2
    )


def _middle(values: Floats) -> float:
    """As np.median, which takes five times as long."""
    half = len(values) // 2
    parted = np.partition(values, half)
    return float(parted[half] if len(values) % 2 else (parted[:half].max() + parted[half]) / 2)


def _lower_limit(values: Floats) -> float:
    """The value that lies above the true median at most 2.5% of the time, by the binomial law."""
    rank = math.floor((len(values) + 1 - 1.96 * math.sqrt(len(values))) / 2)
    return float(np.partition(values, rank - 1)[rank - 1]) if rank > 0 else -math.inf
