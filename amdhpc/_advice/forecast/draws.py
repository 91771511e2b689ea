"""The possible costs of the points that one pilot stands for."""

import math
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Integers
from .chance import DRAWS, bootstrap_weights
from .pilots import Pilot
from .targets import runs_needed
from .unfinished import completed, longest_steps

_LAST_RUNS = 256  # of a job, which are dealt out to the lanes one by one


class Draws(NamedTuple):
    stepping: Floats
    starting: Floats
    busy: Floats  # the same two at full lanes
    longest_run: Floats
    runs: Floats
    shares: Floats  # of the candidates in the cost
    endings: int


def draws_of(pilot: Pilot, side: int, random: np.random.Generator) -> Draws:
    """`side` leans what the pilot cannot tell toward short runs (-1) or long ones (1)."""
    owners, steps, law = completed(pilot, side, random)
    expected = np.array([one.steps for one in pilot.candidates])
    runs, looks = runs_needed(pilot, owners, steps, random)
    stand_for = np.array([one.stands_for for one in pilot.candidates])
    runs = runs * stand_for
    usual_runs = np.median(runs, axis=0)
    count = runs.sum(axis=1)
    runs = runs * bootstrap_weights(1 - 1 / stand_for, len(expected), random)
    runs *= (count / runs.sum(axis=1))[:, None]

    # Each trial stands for its share of the job's runs, and corrects the steps that were expected.
    attention = np.array([one.attention for one in pilot.candidates])
    fair = (usual_runs / attention)[owners]
    unseen = 1 - (attention / stand_for)[np.unique(owners)].sum() / attention.sum()
    weights = fair * bootstrap_weights(1, len(owners), random)
    weights *= bootstrap_weights(unseen, len(expected), random)[:, owners]
    surprise = (weights * steps).sum(axis=1) / (weights * expected[owners]).sum(axis=1)
    total = surprise * (runs @ expected)

    # The job's own runs are a matter of chance too, and its last ones leave lanes idle.
    usual = float(np.median(count))
    last = max(min(round(usual), _LAST_RUNS), 1)
    picked = np.take_along_axis(
        steps, random.choice(len(owners), (DRAWS, last), p=fair / fair.sum()), 1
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
        longest, rarest = np.maximum(longest, longest_steps(pilot, law, runs, side, random))
        drain *= min(expected.min() * usual / np.median(runs @ expected), 1)  # cheap points go last
    ticks = np.max([total / pilot.lanes + drain, rounds, np.minimum(longest, total)], axis=0)

    per_lane = (pilot.full_step - pilot.lone_step) / max(pilot.lanes - 1, 1)
    return Draws(
        stepping=ticks * (pilot.lone_step - per_lane) + total * per_lane,
        starting=count * pilot.start,
        busy=total * pilot.full_step / pilot.lanes + count * pilot.start,
        longest_run=rarest * pilot.lone_step,
        runs=runs @ np.array([one.bundle for one in pilot.candidates]),
        shares=shares,
        endings=law.endings,
    )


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
