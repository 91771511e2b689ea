"""One term of the log likelihood: one quantity of some runs, against the points for them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...._base.arrays import Array, Floats
from ..model.blur import blurred, evenly_blurred
from ..model.designs import Design
from ..model.hazards import MOST_BINS, Tally, bin_edges, dispersion, tallies_of, tally
from ..model.overshoot import Overshoot
from ..model.sliding import Slide, SlidingSurface, is_continuous, is_narrow, slide_of
from ..model.surface import Surface
from ..observation.experiment import FEWEST
from ..observation.quantities import Quantity
from ..observation.rounding import steps_in
from ..observation.samples import Sample, Window
from .misfit import Misfit, misfit


class Part(NamedTuple):
    """What a term compares."""

    quantity: Quantity
    measured: Sample  # within the window
    points: list[Sample]
    window: Window
    bins: tuple[int, int] = (1, MOST_BINS)  # the fewest and the most
    is_further: bool = False  # than the first quantity

    @property
    def is_bounded_by_censoring(self) -> bool:
        return self.quantity.grows and not self.is_further


@dataclass(frozen=True, eq=False)
class Term:
    quantity: str
    design: Design
    measured: Sample
    points: list[Sample]
    edges: Floats
    worth: Floats  # of a run in each bin: over 1 where counts scatter less than Poisson's
    counts: Tally
    surface: Surface | SlidingSurface
    overshoot: Overshoot | None = None
    widening: float = 1  # of the covariance, as other terms rest on the same simulated runs

    def model(self, values: Floats) -> tuple[Floats, Floats]:
        """The log hazards and their covariance, for each row of the fitted keys' values."""
        log_hazards, covariance = self.surface.at(self.design.places_of(values))
        return log_hazards, covariance * self.widening

    def misfit(self, values: Floats) -> Misfit:
        counts, places = self.counts, self.design.places_of(values)
        if self.overshoot:
            counts = counts._replace(exposure=self.overshoot.counts(places).exposure * self.worth)
        log_hazards, covariance = self.surface.at(places)
        found = misfit(counts, log_hazards, covariance * self.widening)
        more = self.surface.overreach(places) if isinstance(self.surface, SlidingSurface) else 0
        return Misfit(found.deviance + more, found.cost + more)

    @property
    def sighted(self) -> Array:
        """For each point, whether enough of its runs end within the limits to say anything."""
        return np.array([np.sum(~own.censored) >= FEWEST for own in self.points])

    def interpolated(self, amounts: Sequence[float] | Floats, values: Floats) -> float:
        """From an amount for each point to that at one set of values, by the nearest points."""
        place = self.design.places_of(values[None])
        distances = np.linalg.norm(self.design.places - place, axis=1) + 1e-9
        nearest = np.argsort(distances)[: 2 ** place.shape[1]]
        return float(np.average(np.asarray(amounts)[nearest], weights=1 / distances[nearest]))


def term_of(part: Part, design: Design) -> Term:
    slide = slide_for(part, design)
    blur = slide.blur if slide else 0
    measured = blurred(part.measured, blur)
    edges = bin_edges(measured, *part.bins)
    worth = 1 / dispersion(measured, edges)
    counts = Tally(*(own * worth for own in tally(measured, edges)))
    centre = np.log(counts.ended / counts.exposure)
    surface = surface_of(part, design, slide, edges, centre, worth, blur)
    points = [*map(part.window.seen, part.points)]
    return Term(part.quantity.name, design, part.measured, points, edges, worth, counts, surface)


def slide_for(part: Part, design: Design) -> Slide | None:
    can_move = not part.is_bounded_by_censoring or is_narrow(part.measured)
    return slide_of(design, part.measured, part.points) if can_move else None


def surface_of(
    part: Part,
    design: Design,
    slide: Slide | None,
    edges: Floats,
    centre: Floats,
    worth: Floats | float = 1,
    blur: float = 0,
) -> Surface | SlidingSurface:
    """`centre` has log hazards near the measured ones."""
    is_rounded = part.is_bounded_by_censoring or not is_continuous(part.points)
    steps = None if is_rounded else steps_in(part.measured.values)

    def seen(sample: Sample) -> Sample:
        sample = part.window.seen(sample)
        return sample._replace(values=steps.rounded(sample.values)) if steps else sample

    def smoothed(places: Floats, samples: list[Sample]) -> Surface:
        tallies = tallies_of([evenly_blurred(seen(own), blur) for own in samples], edges)
        return Surface(places, Tally(*(own * worth for own in tallies)), centre)

    if slide:
        return SlidingSurface(slide, design, part.measured, part.points, seen, smoothed)
    return smoothed(design.places, part.points)


def smoothest(part: Part, design: Design, open_axes: Sequence[int]) -> Term:
    """Each of these keys in turn on its other scale, if that explains the points better."""
    term = term_of(part, design)
    for at in open_axes:
        scales = [axis.logarithmic != (k == at) for k, axis in enumerate(term.design.axes)]
        other = term_of(part, design.on_scales(scales))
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
