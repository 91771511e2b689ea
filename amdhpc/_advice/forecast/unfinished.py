"""The steps of the runs that a pilot left unfinished, and of a job's longest run."""

import math

import numpy as np

from ..._base.arrays import Floats, Integers
from .chance import DRAWS, doubt
from .pilots import Pilot
from .tail_law import TailLaw, final_ages, fitted_tail

_POINT_DOUBT = 0.9  # the spread of the logarithm of a point's expected steps
_EASING = 0.15  # of the tail's hazard, except on the short side
_FARTHEST = 3  # the longest run of a team over the law's, as measured with 190 motors


def completed(
    pilot: Pilot, side: int, random: np.random.Generator
) -> tuple[Integers, Floats, TailLaw]:
    """The trials' candidates, and their steps if all had gone on to their ends."""
    owners, steps, finished, timed_out = (np.array([t[i] for t in pilot.trials]) for i in range(4))
    certain = np.array([one.size.certain for one in pilot.candidates])[owners]
    likely = np.array([one.size.likely for one in pilot.candidates])[owners]
    ages = np.maximum(steps - certain, 0) / likely  # so that points can be compared
    law = fitted_tail(ages, finished & ~timed_out, (1 - side) / 2, DRAWS, random)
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
        more *= doubt(_POINT_DOUBT / np.sqrt(1 + seen), random)[:, owners[going]]
    if side < 0:  # other points' endings must not promise more than these runs have shown
        shown = (ages * likely)[going].sum() / random.exponential(size=(DRAWS, 1))
        more = np.minimum(more, shown * random.exponential(size=more.shape))
    final = np.tile(steps.astype(float), (DRAWS, 1))
    reached = np.minimum(
        np.maximum(steps, certain)[going] + more, _limits(pilot, side)[owners[going]]
    )
    final[:, going] = np.maximum(reached, steps[going])
    return owners, np.maximum(final, 1), law


def longest_steps(
    pilot: Pilot, law: TailLaw, runs: Floats, side: int, random: np.random.Generator
) -> Floats:
    """The steps of a job's longest run, which comes from a point like the dearest.

    The first row follows the law. In the second, a hazard that falls among the pilot's runs goes on
    to fall faster, as that of teams does. Its median is truer, but its far end would swamp a range.
    """
    expected = np.array([one.steps for one in pilot.candidates])
    dearest = int(expected.argmax())
    rivals = law.share * (runs @ (expected / expected[dearest]) ** 2)
    hazard = np.maximum(np.log(rivals + 1) + random.gumbel(size=DRAWS), 1e-9)[:, None]
    beyond = np.maximum(hazard - math.log1p(law.share * len(pilot.trials)), 0)
    hazards = np.hstack([hazard, hazard * (1 + np.maximum(1 - law.shape, 0) * beyond)])
    size = pilot.candidates[dearest].size
    ages = law.onward(law.start, hazards).T
    steps = size.certain + size.likely * np.minimum(ages, _FARTHEST * ages[0])
    return np.asarray(np.minimum(steps, _limits(pilot, side)[dearest]))


def _limits(pilot: Pilot, side: int) -> Floats:
    """Until a run has ended, the length of a long step is an estimate too."""
    sizes = [one.size for one in pilot.candidates]
    if side > 0 and not any(trial.finished for trial in pilot.trials):
        return np.array([size.most for size in sizes])
    return np.array([size.to_track_end if side < 0 else size.to_max_time for size in sizes])
