"""Pilots and whole jobs on 16 imagined lanes, whose runs' steps follow a known law."""

import heapq
import itertools

import numpy as np

from amdhpc._advice.estimates import RunSize
from amdhpc._advice.forecast.cost import Overhead, forecast
from amdhpc._advice.forecast.pilots import Candidate, Pilot, Trial
from amdhpc._advice.stopping import FEWEST_RUNS, checkpoint_from, runs_wanted
from amdhpc._kernel.pilot import round_of

LANES, MEAN, NEVER = 16, 1e6, 1e13
STEP = 1e-6  # s, whether one lane is busy or all
NO_OVERHEAD = Overhead(0, 0)
#: Each has a mean of 1.
LAWS = {
    "alike": lambda random: 1.0,
    "exponential": lambda random: random.exponential(),
    "heavy": lambda random: random.weibull(0.5) / 2,
    "lognormal": lambda random: random.lognormal(-1.125, 1.5),
}


def candidate(runs, likely=MEAN, limit=NEVER, certain=0, point=0, **more):
    size = RunSize(1e-5, certain, likely, limit, limit, limit)
    return Candidate(point, runs, more.pop("target", 0), size, **more)


def pilot_of(candidates, steps_of, ticks):
    """`steps_of` draws a run of a candidate. A run goes 1 nm in a step."""
    free, trials = [0.0] * LANES, []
    for index in itertools.cycle(round_of(candidates)):
        if (start := heapq.heappop(free)) >= ticks:
            return Pilot(candidates, trials, LANES, STEP, STEP, 0)
        limit = candidates[index].size.to_max_time
        steps = min(steps_of(index), limit)
        heapq.heappush(free, start + steps)
        if start + steps > ticks:
            trials.append(Trial(index, ticks - start, False))
        else:
            trials.append(Trial(index, steps, True, steps == limit, [steps]))


def forecast_of(candidates, steps_of, ticks, overhead=NO_OVERHEAD):
    return forecast([pilot_of(candidates, steps_of, ticks)], overhead)


def seconds_of(steps):
    free = [0.0] * LANES
    for own in steps:
        heapq.heapreplace(free, free[0] + own)
    return max(free) * STEP


def seconds_to_target(draw, target):
    """By the real rule, with the lanes emptied before each look."""
    rows = np.zeros(0, [("run_length", float), ("censored", bool)])
    seconds, judged, wanted = 0.0, 0, FEWEST_RUNS
    while judged < wanted:
        more = np.array([(draw(), False) for _ in range(wanted - len(rows))], rows.dtype)
        rows, seconds = np.append(rows, more), seconds + seconds_of(more["run_length"])
        judged = checkpoint_from(judged + 1)
        wanted = max(wanted, runs_wanted(rows[:judged], target))
    return seconds
