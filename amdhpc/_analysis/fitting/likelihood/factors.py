"""Several quantities of the same runs, as factors of one likelihood.

The first quantity is compared as it is. Each further one is compared among runs that are alike in
the earlier ones, and less its trend with them, so that what they share is counted only once.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

from ...._base.arrays import Array, Floats
from ...statistics import survival
from ..observation.experiment import FEWEST
from ..observation.quantities import LENGTHS, TIMES
from ..observation.samples import Runs, Sample, Window

_MOST_STRATA, _RUNS_PER_STRATUM = 4, 50
_RELATED = 0.25  # a rank correlation
_LEAST_UNCUT = 0.1  # share of simulated runs, below which they stand for no more


class Factor(NamedTuple):
    quantity: str
    measured: Sample
    points: list[Sample]


def ended_alike(first: str, measured: Runs, points: list[Runs], window: Window) -> list[Runs]:
    """The measured runs that ended within the window, and then each point's, with a `weight`.

    Censoring removes long runs, so a simulated run weighs as much as it had the chance to be seen
    to its end in the experiment, over that chance in the simulation.
    """

    def uncut(runs: Runs, values: Floats) -> Floats:
        if not runs.censored.any():
            return np.ones(len(values))
        lengths, share, _ = survival(runs.values[first], ~runs.censored)
        return np.asarray(np.append(1, share)[np.searchsorted(lengths, values)])

    def seen(runs: Runs) -> Runs:
        runs = runs.part(window.holds(runs.values[first]))
        return runs._replace(censored=runs.censored & (runs.values[first] >= 0))

    measured = seen(measured)
    found: list[Runs] = []
    for runs in (measured, *map(seen, points)):
        ended = runs.part(~runs.censored)
        values = ended.values[first]
        weights = uncut(measured, values) / np.maximum(uncut(runs, values), _LEAST_UNCUT)
        found.append(ended.with_column("weight", weights if found else np.ones(len(values))))
    return found


def further_factors(names: Sequence[str], tables: list[Runs]) -> Iterator[Factor]:
    """For all quantities but the first. `tables` is what `ended_alike` gives."""
    columns = [[runs.values[names[0]]] for runs in tables]
    for at, name in enumerate(names[1:], 1):
        values = [_as_compared(runs, name, names[:at]) for runs in tables]
        strata = _strata(columns)
        for stratum in np.unique(strata[0]):
            inside = [own == stratum for own in strata]
            for earlier in range(at):
                slope = _slope(columns[0][earlier][inside[0]], values[0][inside[0]])
                for own, rows, known in zip(values, inside, columns, strict=True):
                    own[rows] -= slope * known[earlier][rows]
            measured, *points = (
                Sample(own[rows], runs.censored[rows], runs.values["weight"][rows])
                for own, rows, runs in zip(values, inside, tables, strict=True)
            )
            size = np.abs(measured.values).max() + np.abs(tables[0].values[name]).mean()
            if len(measured.values) >= FEWEST and np.ptp(measured.values) > 1e-7 * size:
                yield Factor(name, measured, points)
        for known, own in zip(columns, values, strict=True):
            known.append(own)


def _as_compared(runs: Runs, name: str, earlier: Sequence[str]) -> Floats:
    """A length and a duration say the same but for their ratio."""
    for other in earlier:
        length, time = (name, other) if name in LENGTHS else (other, name)
        if length in LENGTHS and time in TIMES:
            lengths, times = runs.values[length], runs.values[time]
            return np.asarray(np.divide(lengths, times, out=0 * lengths, where=times > 0))
    return runs.values[name].copy()


def _strata(columns: list[list[Floats]]) -> list[Array]:
    """Equal shares of the measured runs by the first quantity, or halves by each of the first two."""
    count = int(np.clip(len(columns[0][0]) // _RUNS_PER_STRATUM, 1, _MOST_STRATA))
    if len(columns[0]) == 1 or count < 4:
        cuts = _cuts(columns[0][0], count)
        return [np.searchsorted(cuts, own[0]) for own in columns]
    first, second = (_cuts(own, 2) for own in columns[0][:2])
    return [2 * np.searchsorted(first, own[0]) + np.searchsorted(second, own[1]) for own in columns]


def _cuts(values: Floats, parts: int) -> Floats:
    """Between values, which may be rounded."""
    distinct = np.unique(values)
    lasts = np.searchsorted(distinct, np.sort(values)[np.arange(1, parts) * len(values) // parts])
    lasts = np.unique(np.minimum(lasts, len(distinct) - 2))
    return np.asarray((distinct[lasts] + distinct[lasts + 1]) / 2)


def _slope(x: Floats, y: Floats) -> float:
    """Through the medians of the outer thirds, and then by least squares without the outliers.

    Values that mostly repeat are better left whole.
    """
    if len(y) < 4 * FEWEST or np.unique(y, return_counts=True)[1].max() > len(y) / 4:
        return 0
    if np.ptp(x) == 0 or abs(np.corrcoef(stats.rankdata([x, y], axis=1))[0, 1]) < _RELATED:
        return 0
    low, _, high = np.array_split(np.argsort(x, kind="stable"), 3)
    run = np.median(x[high]) - np.median(x[low])
    slope = (np.median(y[high]) - np.median(y[low])) / run if run else 0
    rest = y - slope * x
    rest = np.clip(rest, *np.quantile(rest, [0.05, 0.95]))
    return float(slope + np.cov(x, rest)[0, 1] / np.var(x, ddof=1))
