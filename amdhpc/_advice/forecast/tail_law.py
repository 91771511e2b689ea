"""How long the runs would have lasted that a pilot left unfinished."""

from typing import NamedTuple

import numpy as np

from ..._base.arrays import Array, Floats

_LONGEST = 40  # runs, to which the law is fitted
_SHAPES = np.geomspace(0.15, 4, 60)
# One motor has a shape of 1, teams of varying size about a half, and a cargo in a trap over 1.
_USUAL_SHAPE, _SHAPE_SPREAD = 0.8, 0.45


class TailLaw(NamedTuple):
    """Draws of Weibull's law for the ages beyond `start`. Each draw is a row."""

    start: float
    share: float  # of the runs, that get there
    endings: int  # that it rests on
    shape: Floats
    rate: Floats

    def onward(self, ages: Floats | float, hazard: Floats) -> Floats:
        """The ages at which so much more hazard has added up."""
        with np.errstate(divide="ignore", over="ignore"):
            return np.asarray((ages**self.shape + hazard / self.rate) ** (1 / self.shape))


def fitted_tail(
    ages: Floats, ended: Array, more_endings: float, draws: int, random: np.random.Generator
) -> TailLaw:
    """As in the limits of a Poisson count, one more ending gives the short side of the doubt."""
    falling = np.sort(ages)[::-1]
    start = falling[min(7, len(ages) - 1)] / 10  # the earliest endings say little of the late ones
    if len(ages) > _LONGEST and falling[_LONGEST] > start:
        start = min(falling[_LONGEST], 0.8 * falling[0])  # many may be as old as the oldest
    old = ages > start
    endings = ages[old & ended]
    exposure = (ages[old, None] ** _SHAPES - start**_SHAPES).sum(axis=0) + 1e-100
    belief = len(endings) * np.log(_SHAPES / exposure) + _SHAPES * np.log(endings).sum()
    belief -= (np.log(_SHAPES / _USUAL_SHAPE) / _SHAPE_SPREAD) ** 2 / 2
    chances = np.exp(belief - belief.max())
    chosen = random.choice(len(_SHAPES), (draws, 1), p=chances / chances.sum())
    rate = random.gamma(len(endings) + more_endings, size=(draws, 1)) / exposure[chosen]
    return TailLaw(float(start), float(old.mean()), len(endings), _SHAPES[chosen], rate)


def final_ages(
    ages: Floats, finished: Array, law: TailLaw, easing: float, random: np.random.Generator
) -> Floats:
    """A row for each draw. A run too young for the law ends as one of the older runs does.

    With `easing`, the hazard falls further at ages that no run has reached.
    """
    draws, rising = len(law.rate), np.argsort(ages)
    final = np.tile(ages, (draws, 1))
    for place in np.flatnonzero(~finished[rising])[::-1]:
        run, older = rising[place], rising[place + 1 :]
        if ages[run] >= law.start:
            hazard = random.exponential(size=(draws, 1))
            hazard *= 1 + easing * hazard
            final[:, run] = law.onward(ages[run], hazard)[:, 0]
        else:
            final[:, run] = final[np.arange(draws), random.choice(older, draws)]
    return final
