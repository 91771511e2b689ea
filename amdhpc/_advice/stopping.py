"""How many runs a point with a target_error takes, from its first runs alone.

docs/methods/statistics.md has the method, and benchmarks/target_error.py measures it. A tighter target
never wants fewer runs, and simulation.runs has no say. So a stored result is always the beginning
of a more demanding job's.
"""

import math
from bisect import bisect_left

import numpy as np

from .._base.arrays import Array, Floats
from .._base.endings import Ending, endings
from .._job.limits import RUNS

FEWEST_RUNS = 96
_LANES = 16
EVEN, _RUNS_PER_SQUARE = 1.6, 600
_CLEAR_OF_ZERO = 4  # errors; at fewer, one of the many looks would take a mean of zero for another
_SURE_SHARE, _LONGEST_LEAP = 0.8, 4


def _checkpoints() -> list[int]:
    counts = [FEWEST_RUNS]
    while counts[-1] <= _LONGEST_LEAP * RUNS:
        counts.append(counts[-1] + _LANES * max(counts[-1] // (8 * _LANES), 1))
    return counts


_CHECKPOINTS = _checkpoints()


def checkpoint_from(runs: float) -> int:
    """The first number of runs, from this one on, at which a point is looked at."""
    return _CHECKPOINTS[bisect_left(_CHECKPOINTS, runs)]


def typical_runs(target: float) -> int:
    """For an exponential law."""
    return checkpoint_from(1 / target**2)


def lengths_of(rows: Array) -> Floats:
    """Beads that never landed are no runs."""
    lengths: Floats = rows["run_length"][endings(rows) != Ending.NEVER_LANDED]
    return lengths


def unevenness(pulls: Floats) -> float:
    """The root mean square of the runs' pulls on a mean, over their mean size: 1.25 if Gaussian.

    Unlike the skewness, it is large also in a sample that happens to lack the longest runs.
    """
    return math.sqrt(len(pulls) * float((pulls * pulls).sum())) / float(np.abs(pulls).sum())


def runs_for_tail(unevenness: float, even: float = EVEN) -> float:
    """With fewer, the error of so uneven a mean cannot be trusted."""
    return _RUNS_PER_SQUARE * max(unevenness - even, 0) ** 2


def runs_wanted(rows: Array, target: float) -> int:
    """For a point's first rows: their own number if they are enough, or else a later checkpoint.

    That leaps to most of what is surely needed, because lanes idle while a point waits for a look.
    """
    lengths, onward = lengths_of(rows), checkpoint_from(len(rows) + 1)
    count = len(lengths)
    if count < FEWEST_RUNS:
        return onward
    mean = float(lengths.sum()) / count
    size, pulls = abs(mean), lengths - mean
    squares = pulls * pulls
    variance = float(squares.sum()) / (count - 1)
    if not variance:
        return len(rows) if size else onward
    # A sample without its share of long runs has too small a variance, so allow for that one's error.
    allowed = count * (size * min(target, 1 / _CLEAR_OF_ZERO)) ** 2
    precise = variance <= allowed and variance + squares.std() / math.sqrt(count) <= allowed
    if precise and count >= runs_for_tail(unevenness(pulls)):
        return len(rows)
    return _next_look(len(rows), count, size, variance, target)


def _next_look(runs: int, landed: int, size: float, variance: float, target: float) -> int:
    least = variance / (target * (size + 2 * math.sqrt(variance / landed))) ** 2
    leap = min(_SURE_SHARE * least / landed, _LONGEST_LEAP)
    return max(checkpoint_from(runs + 1), checkpoint_from(leap * runs))


def runs_and_looks(lengths: Floats, target: float, most: float) -> tuple[float, int]:
    """What the rule comes to, if every look finds the same spread as in these lengths."""
    size, pulls = abs(float(lengths.mean())), lengths - lengths.mean()
    if not (variance := float(pulls.var())):
        return (FEWEST_RUNS if size else most), 1
    allowed, doubt = (size * min(target, 1 / _CLEAR_OF_ZERO)) ** 2, float((pulls * pulls).std())
    runs, looks, fewest = FEWEST_RUNS, 1, runs_for_tail(unevenness(pulls))
    while runs < min(most, RUNS) and (
        runs < fewest or variance + doubt / math.sqrt(runs) > runs * allowed
    ):
        runs, looks = _next_look(runs, runs, size, variance, target), looks + 1
    return runs, looks
