"""How many runs each condition needs, for the simulation to add little to the intervals."""

from dataclasses import replace

import numpy as np

from .._analysis.fitting.fit import Answer
from .._base.arrays import Floats
from .._job import limits
from .study import Study

_SHARE = 0.15  # of the variance, which widens an interval by 8%
_SHARE_OF_ONE = 0.25  # a small condition may be all that fixes a key, so none may have more
_OVERSHOOT = 1.35  # aiming past the goal saves a round
_GROWTH = 4  # in one round
_USUAL_EFFORT, _MOST_EFFORT = 12, 300  # simulated runs for a measured one


def is_enough(study: Study, answer: Answer, runs: Floats) -> bool:
    """`runs` are those in the box, for each group."""
    share, shares = answer.solution.simulation_share, _shares(study, answer)
    most = _MOST_EFFORT * len(study.unknowns) * max(study.experiment.size, 100)
    is_precise = share <= _SHARE and shares.max() <= _SHARE_OF_ONE
    return bool(is_precise or runs.sum() >= min(most, limits.RUNS // 4))


def next_runs(study: Study, answer: Answer, used: Floats, kept: Floats, last: Floats) -> Floats:
    """For each group, from its runs in the last box, in the next one, and in the last round.

    The simulation's variance falls as one over its runs.
    """
    shares = _shares(study, answer)
    odds = shares / np.maximum(1 - shares, 1e-3) / (_SHARE / (1 - _SHARE))
    wanted = np.maximum(_OVERSHOOT * odds * used - kept, 0.2 * used)
    usual = _USUAL_EFFORT * np.array([group.size for group in study.groups])
    # While the box is wide, most of the doubt is about the curve between the points.
    most = np.minimum(_GROWTH * np.maximum(kept, last), np.maximum(usual, 2 * kept))
    return np.asarray(np.minimum(wanted, most))


def _shares(study: Study, answer: Answer) -> Floats:
    """The simulation's, of each group's variance. A group that the fit leaves out has none."""
    found = {
        comparison.condition: replace(answer.solution, groups=[terms]).simulation_share
        for comparison, terms in zip(answer.comparisons, answer.solution.groups, strict=True)
    }
    return np.array([found.get(group.words, 0.0) for group in study.groups])
