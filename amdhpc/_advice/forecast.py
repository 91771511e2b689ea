"""From a pilot's runs to a job's cost. It reads no clock; docs/clusters.rst has the method.

Whatever is in doubt is drawn many times over, and each draw gives one cost.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats, Integers
from .estimates import RunSize
from .stopping import FEWEST_RUNS, runs_and_looks, typical_runs
from .tail_law import TailLaw, final_ages, fitted_tail

WIDEST = 3.8  # of a range, so that it stays within a factor of four when it is rounded
_DRAWS = 600
# The share of the draws beyond an end of a range. Those for each end lean outward already.
_MISSES = (0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.13)
_LAST_RUNS = 256  # of a job, which are dealt out to the lanes one by one
_FEW_ENDINGS, _FEW_LENGTHS, _MOST_LENGTHS = 3, 30, 4000
# Spreads of logarithms: a CPU's speed, the work around the runs, and a point's expected steps.
_SPEED_DOUBT, _OVERHEAD_DOUBT, _POINT_DOUBT = 0.2, 0.25, 0.9
_RUNS_DOUBT = 0.15  # the same for the runs that a target takes
_EASING = 0.15  # of the tail's hazard, except on the short side
_FARTHEST = 3  # the longest run of a team over the law's, as measured with 190 motors
_TARGET_DRAWS = 20  # each of which serves for many
_SLOWEST = 2  # a step's cost over that in the pilot, for the most that a job can cost


class Candidate(NamedTuple):
    """A point. A run of a point cargo is too brief to time, so here it stands for `bundle` runs."""

    point: int
    runs: float
    target: float
    size: RunSize
    bundle: int = 1
    stands_for: float = 1  # so many points of a long sweep

    @property
    def steps(self) -> float:
        return self.size.certain + self.size.likely

    @property
    def likely_runs(self) -> float:
        wanted = typical_runs(self.target) / self.bundle if self.target else math.inf
        return min(self.runs, wanted)

    @property
    def attention(self) -> float:
        """Its share of a pilot's runs. The root gives the least error for the time spent."""
        return self.stands_for * self.likely_runs * math.sqrt(self.steps)


class Trial(NamedTuple):
    """One run of a pilot."""

    candidate: int
    steps: float
    finished: bool
    timed_out: bool = False  # it finished at max_time
    lengths: Sequence[float] = ()  # nm; NaN for a bead that never landed
    durations: Sequence[float] = ()  # s


class Pilot(NamedTuple):
    """Of points whose runs can share a vector. Costs are in CPU seconds."""

    candidates: Sequence[Candidate]
    trials: Sequence[Trial]
    lanes: int
    full_step: float  # of all lanes
    lone_step: float  # of the only run on a rank
    start: float  # of a run, with its collection
    stuck: bool = False  # a single step or start outlasted it, so these are lower bounds

    def simulated_second(self, candidate: Candidate) -> float:
        return self.full_step / self.lanes / candidate.size.step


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


class _Draws(NamedTuple):
    stepping: Floats
    starting: Floats
    busy: Floats  # the same two at full lanes
    longest_run: Floats
    runs: Floats
    shares: Floats  # of the candidates in the cost
    endings: int


def forecast(pilots: Sequence[Pilot], overhead: Overhead) -> Forecast:
    random = np.random.default_rng(0)
    speed, around = _doubt(_SPEED_DOUBT, random), _doubt(_OVERHEAD_DOUBT, random)

    def totals(parts: Sequence[_Draws]) -> Floats:
        serial = overhead.fixed + overhead.per_run * sum(part.runs for part in parts)
        return np.asarray(speed * (sum(p.stepping + p.starting for p in parts) + around * serial))

    short, long = ([_draws(pilot, side, random) for pilot in pilots] for side in (-1, 1))
    middle = [_draws(pilot, 0, random) for pilot in pilots]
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


def _doubt(spread: float | Floats, random: np.random.Generator) -> Floats:
    return np.exp(spread * random.normal(size=(_DRAWS, *np.shape(spread))))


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


def _draws(pilot: Pilot, side: int, random: np.random.Generator) -> _Draws:
    """`side` leans what the pilot cannot tell toward short runs (-1) or long ones (1)."""
    owners, steps, law = _completed(pilot, side, random)
    expected = np.array([one.steps for one in pilot.candidates])
    runs, looks = _runs_needed(pilot, owners, steps, random)
    stand_for = np.array([one.stands_for for one in pilot.candidates])
    runs = runs * stand_for
    usual_runs = np.median(runs, axis=0)
    count = runs.sum(axis=1)
    runs = runs * _weights(1 - 1 / stand_for, len(expected), random)
    runs *= (count / runs.sum(axis=1))[:, None]

    # Each trial stands for its share of the job's runs, and corrects the steps that were expected.
    attention = np.array([one.attention for one in pilot.candidates])
    fair = (usual_runs / attention)[owners]
    unseen = 1 - (attention / stand_for)[np.unique(owners)].sum() / attention.sum()
    weights = fair * _weights(1, len(owners), random)
    weights *= _weights(unseen, len(expected), random)[:, owners]
    surprise = (weights * steps).sum(axis=1) / (weights * expected[owners]).sum(axis=1)
    total = surprise * (runs @ expected)

    # The job's own runs are a matter of chance too, and its last ones leave lanes idle.
    usual = float(np.median(count))
    last = max(min(round(usual), _LAST_RUNS), 1)
    picked = np.take_along_axis(
        steps, random.choice(len(owners), (_DRAWS, last), p=fair / fair.sum()), 1
    )
    luck = picked.mean(axis=1) / (steps @ fair / fair.sum())
    idle = _time_on_lanes(picked, pilot.lanes) / picked.sum(axis=1) - 1 / pilot.lanes
    total = total * (1 + (luck - 1) * math.sqrt(min(last / usual, 1)))
    drain = idle * total / count * last
    shares = _shares(pilot, owners, np.median(steps, axis=0), usual_runs)
    dearest = int(shares.argmax())
    longest = rarest = picked.max(axis=1)
    rounds = total * shares[dearest] / stand_for[dearest] / pilot.lanes
    rounds += (looks[:, dearest] > 1) * looks[:, dearest] * drain
    if usual > _LAST_RUNS:
        longest, rarest = np.maximum(longest, _longest(pilot, law, runs, side, random))
        drain *= min(expected.min() * usual / np.median(runs @ expected), 1)  # cheap points go last
    ticks = np.max([total / pilot.lanes + drain, rounds, np.minimum(longest, total)], axis=0)

    per_lane = (pilot.full_step - pilot.lone_step) / max(pilot.lanes - 1, 1)
    return _Draws(
        stepping=ticks * (pilot.lone_step - per_lane) + total * per_lane,
        starting=count * pilot.start,
        busy=total * pilot.full_step / pilot.lanes + count * pilot.start,
        longest_run=rarest * pilot.lone_step,
        runs=runs @ np.array([one.bundle for one in pilot.candidates]),
        shares=shares,
        endings=law.endings,
    )


def _weights(variance: float | Floats, count: int, random: np.random.Generator) -> Floats:
    """Of the Bayesian bootstrap, which has a variance of 1."""
    variance = np.maximum(variance, 1e-9)
    return random.gamma(1 / variance, variance, (_DRAWS, count))


def _limits(pilot: Pilot, side: int) -> Floats:
    """Until a run has ended, the length of a long step is an estimate too."""
    sizes = [one.size for one in pilot.candidates]
    if side > 0 and not any(trial.finished for trial in pilot.trials):
        return np.array([size.most for size in sizes])
    return np.array([size.to_track_end if side < 0 else size.to_max_time for size in sizes])


def _completed(
    pilot: Pilot, side: int, random: np.random.Generator
) -> tuple[Integers, Floats, TailLaw]:
    """The trials' candidates, and their steps if all had gone on to their ends."""
    owners, steps, finished, timed_out = (np.array([t[i] for t in pilot.trials]) for i in range(4))
    certain = np.array([one.size.certain for one in pilot.candidates])[owners]
    likely = np.array([one.size.likely for one in pilot.candidates])[owners]
    ages = np.maximum(steps - certain, 0) / likely  # so that points can be compared
    law = fitted_tail(ages, finished & ~timed_out, (1 - side) / 2, _DRAWS, random)
    if not side and not finished.any():  # the formulas guess, unless the runs have outlasted them
        ones = np.ones_like(law.rate)
        law = law._replace(shape=ones, rate=ones / max(ages.sum(), 1))
    if side > 0 and finished.any():  # the longest runs of a job are rarer than a pilot can show
        own = np.append(np.arange(len(ages)), ages.argmax())
        owners, steps, certain, likely, ages = (
            x[own] for x in (owners, steps, certain, likely, ages)
        )
        finished = np.append(finished, False)
    going = np.flatnonzero(~finished)
    more = (final_ages(ages, finished, law, _EASING * (side >= 0), random) - ages)[
        :, going
    ] * likely[going]
    if len(pilot.candidates) > 1:
        seen = np.bincount(owners, finished, len(pilot.candidates))
        more *= _doubt(_POINT_DOUBT / np.sqrt(1 + seen), random)[:, owners[going]]
    if side < 0:  # other points' endings must not promise more than these runs have shown
        shown = (ages * likely)[going].sum() / random.exponential(size=(_DRAWS, 1))
        more = np.minimum(more, shown * random.exponential(size=more.shape))
    final = np.tile(steps.astype(float), (_DRAWS, 1))
    reached = np.minimum(
        np.maximum(steps, certain)[going] + more, _limits(pilot, side)[owners[going]]
    )
    final[:, going] = np.maximum(reached, steps[going])
    return owners, np.maximum(final, 1), law


def _longest(
    pilot: Pilot, law: TailLaw, runs: Floats, side: int, random: np.random.Generator
) -> Floats:
    """The steps of a job's longest run, which comes from a point like the dearest.

    The first row follows the law. In the second, a hazard that falls among the pilot's runs goes on
    to fall faster, as that of teams does. Its median is truer, but its far end would swamp a range.
    """
    expected = np.array([one.steps for one in pilot.candidates])
    dearest = int(expected.argmax())
    rivals = law.share * (runs @ (expected / expected[dearest]) ** 2)
    hazard = np.maximum(np.log(rivals + 1) + random.gumbel(size=_DRAWS), 1e-9)[:, None]
    beyond = np.maximum(hazard - math.log1p(law.share * len(pilot.trials)), 0)
    hazards = np.hstack([hazard, hazard * (1 + np.maximum(1 - law.shape, 0) * beyond)])
    size = pilot.candidates[dearest].size
    ages = law.onward(law.start, hazards).T
    steps = size.certain + size.likely * np.minimum(ages, _FARTHEST * ages[0])
    return np.asarray(np.minimum(steps, _limits(pilot, side)[dearest]))


def _time_on_lanes(steps: Floats, lanes: int) -> Floats:
    """Each run of a row takes the first lane that is free."""
    busy, rows = np.zeros((len(steps), lanes)), np.arange(len(steps))
    for run in steps.T:
        busy[rows, busy.argmin(axis=1)] += run
    return np.asarray(busy.max(axis=1))


def _shares(pilot: Pilot, owners: Integers, steps: Floats, runs: Floats) -> Floats:
    """A point goes by its own trials, and by the formulas as if they were two more."""
    expected = np.array([one.steps for one in pilot.candidates])
    surprises = steps / expected[owners]
    own = np.bincount(owners, surprises, len(expected)) + 2 * surprises.mean()
    costs = runs * expected * own / (np.bincount(owners, minlength=len(expected)) + 2)
    return np.asarray(costs / costs.sum())


def _runs_needed(
    pilot: Pilot, owners: Integers, steps: Floats, random: np.random.Generator
) -> tuple[Floats, Floats]:
    """Draws of each candidate's runs, and of the looks at its target, before which lanes idle."""
    most = np.array([one.runs for one in pilot.candidates], float)
    runs, looks = np.tile(most, (_DRAWS, 1)), np.ones((_DRAWS, len(most)))
    if not any(one.target for one in pilot.candidates):
        return runs, looks
    for draw, samples in enumerate(_lengths(pilot, owners, steps[:_TARGET_DRAWS])):
        own = slice(draw, None, _TARGET_DRAWS)
        runs[own], looks[own], spreads = _to_targets(pilot.candidates, samples, random)
        runs[own] *= np.exp(random.normal(size=(len(runs[own]), 1)) * spreads)
    fewest = FEWEST_RUNS / np.array([one.bundle for one in pilot.candidates])
    return np.minimum(np.maximum(runs, fewest), most), looks


def _to_targets(
    candidates: Sequence[Candidate], samples: Sequence[Floats], random: np.random.Generator
) -> Floats:
    """Rows of runs, looks and the doubt of the runs. A point with few trials is like the others."""
    landed = [own[~np.isnan(own)] for own in samples]
    scaled = [own / np.abs(own).mean() for own in landed if len(own) > 3 and own.any()]
    pooled = np.concatenate([[], *(own * (1 if own.sum() > 0 else -1) for own in scaled)])
    if blind := len(pooled) < _FEW_LENGTHS / 3:
        pooled = random.exponential(size=_FEW_LENGTHS)
    pooled = random.choice(pooled, min(len(pooled), _MOST_LENGTHS))
    landing = (sum(map(len, landed)) + 0.5) / (sum(map(len, samples)) + 0.5)
    found = []
    for one, tried, own in zip(candidates, samples, landed, strict=True):
        if not one.target:
            found.append((one.runs, 1, 0.0))
            continue
        share = (len(own) + 0.5) / (len(tried) + 0.5) if len(tried) >= _FEW_LENGTHS else landing
        known = len(own) >= _FEW_LENGTHS
        lengths = random.choice(own, min(len(own), _MOST_LENGTHS)) if known else pooled
        runs, looks = runs_and_looks(lengths, one.target, one.runs * one.bundle * share)
        doubt = _RUNS_DOUBT * (1 if known else 6 if blind else 2)
        found.append((runs / share / one.bundle, looks, doubt))
    return np.array(found).T


def _lengths(pilot: Pilot, owners: Integers, steps: Floats) -> Iterator[list[Floats]]:
    """For each draw and candidate. An unfinished run goes as far in a step as the finished ones."""
    done: list[list[Trial]] = [[] for _ in pilot.candidates]
    going = np.ones(len(owners), bool)
    for index, trial in enumerate(pilot.trials):
        if trial.finished:
            done[trial.candidate].append(trial)
            going[index] = False
    known = []
    for index, (one, trials) in enumerate(zip(pilot.candidates, done, strict=True)):
        lengths = np.concatenate([[], *(trial.lengths for trial in trials)])[:_MOST_LENGTHS]
        pace = np.nansum(lengths) / max(sum(trial.steps for trial in trials), 1)
        known.append((lengths, pace, going & (owners == index) & bool(pace and one.bundle == 1)))
    for final in steps:
        yield [np.append(lengths, pace * final[own]) for lengths, pace, own in known]
