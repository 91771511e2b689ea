"""From measured and simulated runs to the best values of the keys."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...._base.arrays import Floats
from ..model.designs import Design
from ..model.hazards import MOST_BINS
from ..model.keys import Key
from ..model.overshoot import Overshoot
from ..observation.quantities import Quantity
from ..observation.samples import Runs, Window
from .factors import ended_alike, further_factors
from .landscape import Landscape, landscape_of, rough_best
from .misfit import p_value, reached
from .terms import Part, Term, smoothest, widened

_FURTHER_BINS = 2, 8
_PLACES_AT_ONCE = 2000


class Comparison(NamedTuple):
    """The runs of one condition, and those of the points that stand for it."""

    condition: str  # in words
    measured: Runs
    points: list[Runs]
    design: Design


@dataclass(frozen=True, eq=False)
class Solution:
    keys: list[Key]
    groups: list[list[Term]]  # for each comparison; the first is that of the first quantity
    landscape: Landscape

    @property
    def terms(self) -> list[Term]:
        return [term for terms in self.groups for term in terms]

    @cached_property
    def estimates(self) -> Floats:
        """A row for each key: the best value, and the ends of its interval."""
        places = [
            np.append(best, self.landscape.interval(k))
            for k, best in enumerate(self.landscape.best)
        ]
        return np.array([key.value_at(own) for key, own in zip(self.keys, places, strict=True)])

    @property
    def best(self) -> Floats:
        return self.estimates[:, 0]

    def ranges(self, cost: float) -> Floats:
        """A row for each key: between which values -2 log L is within `cost` of its least."""
        pairs = zip(self.keys, self.landscape.profiles, strict=True)
        return np.array([key.value_at(profile.within(cost)) for key, profile in pairs])

    def model(self, term: Term) -> tuple[Floats, Floats]:
        """The best log hazards, and their covariance."""
        log_hazards, covariance = term.model(self.best[None])
        return log_hazards[0], covariance[0]

    def p_value_of(self, terms: Sequence[Term], keys: int = 0) -> float:
        deviance = sum(term.misfit(self.best[None]).deviance[0] for term in terms)
        return p_value(deviance, np.concatenate([reached(self.model(t)[1]) for t in terms]), keys)

    @cached_property
    def p_value(self) -> float:
        return self.p_value_of(self.terms, len(self.keys))

    @cached_property
    def simulation_share(self) -> float:
        """Of the variance in the overall rate of ending, which most keys act on."""
        alone = both = 0.0
        for term in self.terms:
            covariance = self.model(term)[1]
            used = reached(covariance)
            ended = term.counts.ended[used]
            both += np.linalg.inv(covariance[np.ix_(used, used)] + np.diag(1 / ended)).sum()
            alone += ended.sum()
        return float(1 - both / alone) if alone else 1.0


def solve(
    keys: Sequence[Key],
    quantities: Sequence[Quantity],
    comparisons: Sequence[Comparison],
    window: Window,
    logarithmic: Mapping[str, bool],
) -> Solution:
    """`window` is that of the first quantity. A key that `logarithmic` omits finds its own scale."""
    start = [logarithmic.get(key.name, _usual_scale(key)) for key in keys]
    open_axes = [k for k, key in enumerate(keys) if key.name not in logarithmic and _can_tell(key)]
    scales: dict[Quantity, list[bool]] = {}

    def terms_of(comparison: Comparison) -> list[Term]:
        terms = []
        for part in _parts(quantities, comparison, window, fewest):
            design = comparison.design.on_scales(scales.get(part.quantity, start))
            term = smoothest(part, design, () if part.quantity in scales else open_axes)
            scales[part.quantity] = scales.get(part.quantity) or [
                axis.logarithmic for axis in term.design.axes[: len(keys)]
            ]
            terms.append(term)
        first = terms[0]
        if np.isfinite(window.most) and first.measured.censored.any():
            whole = [point.sample(first.quantity) for point in comparison.points]
            overshoot = Overshoot(first.measured, whole, window, first.edges, first.design.places)
            terms[0] = replace(first, overshoot=overshoot)
        return terms

    fewest = 1 + -(-len(keys) // len(comparisons))  # bins, so that one is left to test the fit
    largest_first = np.argsort([-len(own.measured.censored) for own in comparisons], kind="stable")
    found = {at: terms_of(comparisons[at]) for at in largest_first}
    groups = [found[at] for at in range(len(comparisons))]
    keys = [
        replace(key, logarithmic=wanted and key.low > 0)
        for key, wanted in zip(keys, scales[quantities[0]], strict=True)
    ]
    used = np.concatenate([own.design.points for own in comparisons])
    if len(np.unique(used)) < len(used):
        best = rough_best(partial(_cost, keys, groups), len(keys))
        groups = widened(groups, _values(keys, best[None])[0], used.max() + 1)
    return Solution(keys, groups, landscape_of(partial(_cost, keys, groups), len(keys)))


def _parts(
    quantities: Sequence[Quantity], comparison: Comparison, window: Window, fewest: int
) -> list[Part]:
    by_name, first = {own.name: own for own in quantities}, quantities[0].name
    measured = window.seen(comparison.measured.sample(first))
    points = [window.weighted(own.sample(first)) for own in comparison.points]
    parts = [Part(quantities[0], measured, points, window, (fewest, MOST_BINS))]
    if len(quantities) > 1:
        tables = ended_alike(first, comparison.measured, comparison.points, window)
        for name, measured, points in further_factors(list(by_name), tables):
            parts.append(Part(by_name[name], measured, points, Window(), _FURTHER_BINS, True))
    return parts


def _usual_scale(key: Key) -> bool:
    return _is_wide(key) and (key.path[-1] != "count" or _can_tell(key))


def _is_wide(key: Key) -> bool:
    return bool(0 < 1.5 * key.values.min() <= key.values.max())


def _can_tell(key: Key) -> bool:
    """Whether the scale matters, and the points can show which is better."""
    return _is_wide(key) and len(np.unique(key.values)) > 2


def _values(keys: Sequence[Key], places: Floats) -> Floats:
    return np.column_stack([key.value_at(own) for key, own in zip(keys, places.T, strict=True)])


def _cost(keys: Sequence[Key], groups: Sequence[Sequence[Term]], places: Floats) -> Floats:
    portions = np.array_split(_values(keys, places), 1 + len(places) // _PLACES_AT_ONCE)
    costs = [[term.misfit(own).cost for terms in groups for term in terms] for own in portions]
    return np.concatenate([np.sum(own, axis=0) for own in costs])
