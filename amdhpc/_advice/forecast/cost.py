"""A job's likely cost, its range, and the ranks that it can use."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from .chance import doubt
from .draws import Draws, draws_of
from .pilots import Pilot

WIDEST = 3.8  # of a range, so that it stays within a factor of four when it is rounded
# The share of the draws beyond an end of a range. Those for each end lean outward already.
_MISSES = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.13)
_FEW_ENDINGS = 3
# Spreads of logarithms: a CPU's speed, and the work around the runs.
_SPEED_DOUBT, _OVERHEAD_DOUBT = 0.2, 0.25
_SLOWEST = 2  # a step's cost over that in the pilot, for the most that a job can cost


class Overhead(NamedTuple):
    """CPU seconds besides the runs, which more ranks do not shorten."""

    fixed: float
    per_run: float


class Forecast(NamedTuple):
    """CPU seconds on one core."""

    likely: float
    low: float
    high: float | None  # None if nothing but `most` bounds it
    most: float
    stepping: float  # the part of `likely` that another time step would change
    by_point: dict[int, float]  # for the candidates
    ranks: int  # that it can use well
    is_short_of_runs: bool  # to fill the lanes of more
    longest_run: float  # alone on a rank
    overhead: float
    runs: float

    @property
    def is_range(self) -> bool:
        return self.high is not None and self.high <= WIDEST * self.low


def forecast(pilots: Sequence[Pilot], overhead: Overhead) -> Forecast:
    random = np.random.default_rng(0)
    speed, around = doubt(_SPEED_DOUBT, random), doubt(_OVERHEAD_DOUBT, random)

    def totals(parts: Sequence[Draws]) -> Floats:
        serial = overhead.fixed + overhead.per_run * sum(part.runs for part in parts)
        return np.asarray(speed * (sum(p.stepping + p.starting for p in parts) + around * serial))

    short, long = ([draws_of(pilot, side, random) for pilot in pilots] for side in (-1, 1))
    middle = [draws_of(pilot, 0, random) for pilot in pilots]
    lows, highs = np.quantile(totals(short), _MISSES), -np.quantile(-totals(long), _MISSES)
    stuck = any(pilot.stuck for pilot in pilots)
    narrow = np.flatnonzero((highs <= WIDEST * lows) & (not stuck))
    low, high = (lows[narrow[0]], highs[narrow[0]]) if len(narrow) else (lows[0], highs[2])
    bounded = len(narrow) or all(part.endings >= _FEW_ENDINGS for part in long)
    runs = float(np.median(sum(part.runs for part in middle)))
    serial = overhead.fixed + overhead.per_run * runs
    longest = float(np.median(np.max([part.longest_run for part in middle], axis=0)))
    vectors = sum(np.median(p.runs) / pilot.lanes for p, pilot in zip(middle, pilots, strict=True))
    ranks = np.median(sum(part.busy for part in middle)) / (longest + serial)
    return Forecast(
        likely=float(np.clip(np.median(totals(middle)), low, high)),
        low=float(low),
        high=float(high) if bounded and not stuck else None,
        most=math.inf if stuck else _most(pilots, overhead),
        stepping=float(np.median(sum(part.stepping for part in middle))),
        by_point={
            one.point: float(share * np.median(part.stepping + part.starting) / one.stands_for)
            for pilot, part in zip(pilots, middle, strict=True)
            for one, share in zip(pilot.candidates, part.shares, strict=True)
        },
        ranks=max(int(min(ranks, vectors) + 0.01), 1),
        is_short_of_runs=bool(vectors < ranks),
        longest_run=longest,
        overhead=serial,
        runs=runs,
    )


def at_other_speed(cost: Forecast, own: Sequence[Pilot], other: Sequence[Pilot]) -> float:
    """The factor on a job's cost, if some points took the steps of other pilots.

    Their runs last as long as before, so even a pilot in which none ends can tell.
    """
    before, after = (
        {one.point: pilot.simulated_second(one) for pilot in pilots for one in pilot.candidates}
        for pilots in (own, other)
    )
    parts = {
        one.point: one.stands_for * cost.by_point[one.point]
        for pilot in own
        for one in pilot.candidates
    }
    changed = sum(part * after.get(at, before[at]) / before[at] for at, part in parts.items())
    share = min(cost.stepping / cost.likely, 1)
    return 1 - share + share * changed / sum(parts.values())


def _most(pilots: Sequence[Pilot], overhead: Overhead) -> float:
    """Every run lasts until max_time, and no target is met."""
    seconds = overhead.fixed
    for pilot in pilots:
        longest = max(one.size.most for one in pilot.candidates)
        seconds += longest * pilot.full_step * (pilot.lanes > 1)
        for one in pilot.candidates:
            each = one.size.most * pilot.full_step / pilot.lanes + pilot.start
            seconds += one.stands_for * one.runs * (each + overhead.per_run * one.bundle)
    return _SLOWEST * seconds
