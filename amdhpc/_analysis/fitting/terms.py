"""One term of the log likelihood: one quantity of some runs, against the points for them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..._base.arrays import Floats
from .designs import Design
from .hazards import Tally, dispersion, tallies_of, tally
from .likelihood import Misfit, misfit
from .overshoot import Overshoot
from .samples import Sample
from .surface import Surface


@dataclass(frozen=True, eq=False)
class Term:
    quantity: str
    design: Design
    measured: Sample
    points: list[Sample]
    edges: Floats
    worth: Floats  # of a run in each bin: over 1 where counts scatter less than Poisson's
    counts: Tally
    surface: Surface
    overshoot: Overshoot | None = None
    widening: float = 1  # of the covariance, as other terms rest on the same simulated runs

    def model(self, values: Floats) -> tuple[Floats, Floats]:
        """The log hazards and their covariance, for each row of the fitted keys' values."""
        log_hazards, covariance = self.surface.at(self.design.places_of(values))
        return log_hazards, covariance * self.widening

    def misfit(self, values: Floats) -> Misfit:
        counts = self.counts
        if self.overshoot:
            exposure = self.overshoot.counts(self.design.places_of(values)).exposure
            counts = counts._replace(exposure=exposure * self.worth)
        return misfit(counts, *self.model(values))

    def neighbours(self, values: Floats) -> dict[int, float]:
        """The points nearest to one set of values, with weights that interpolate between them."""
        place = self.design.places_of(values[None])
        distances = np.linalg.norm(self.design.places - place, axis=1) + 1e-9
        nearest = np.argsort(distances)[: 2 ** place.shape[1]]
        weights = 1 / distances[nearest]
        return dict(zip(nearest.tolist(), (weights / weights.sum()).tolist(), strict=True))


def term_of(
    quantity: str, design: Design, measured: Sample, points: list[Sample], edges: Floats
) -> Term:
    worth = 1 / dispersion(measured, edges)
    counts = Tally(*(own * worth for own in tally(measured, edges)))
    tallies = Tally(*(own * worth for own in tallies_of(points, edges)))
    surface = Surface(design.places, tallies, np.log(counts.ended / counts.exposure))
    return Term(quantity, design, measured, points, edges, worth, counts, surface)


def smoothest(term: Term, open_axes: Sequence[int]) -> Term:
    """Each of these keys in turn on its other scale, if that explains the points better."""
    for at in open_axes:
        scales = [axis.logarithmic != (k == at) for k, axis in enumerate(term.design.axes)]
        other = term_of(
            term.quantity, term.design.on_scales(scales), term.measured, term.points, term.edges
        )
        term = max(term, other, key=lambda own: own.surface.evidence)
    return term


def widened(groups: Sequence[Sequence[Term]], values: Floats, points: int) -> list[list[Term]]:
    """Groups that interpolate between the same points share their noise, which then adds up.

    Each group's variance is multiplied by the sum of its correlations with all groups. That is
    right for an error that moves all of them alike, and too much for any other.
    """
    sources = np.zeros((len(groups), points))
    for row, (first, *_) in zip(sources, groups, strict=True):
        own = first.surface.sources(first.design.places_of(values[None])[0])
        row[first.design.points] = own / max(float(np.linalg.norm(own)), 1e-300)
    factors = np.maximum(np.maximum(sources @ sources.T, 0).sum(axis=1), 1)
    return [
        [replace(term, widening=float(factor)) for term in terms]
        for terms, factor in zip(groups, factors, strict=True)
    ]
