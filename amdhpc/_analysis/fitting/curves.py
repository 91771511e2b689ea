"""The measured and the best model's distributions, as plain numbers to draw."""

from typing import Any, NamedTuple

import numpy as np

from ..._base.arrays import Floats
from .fit import Answer
from .likelihood.factors import ended_alike
from .likelihood.misfit import reached
from .likelihood.terms import Part, slide_for, surface_of
from .model.designs import Design
from .model.hazards import bin_edges, share_beyond, tally
from .observation.quantities import Quantity
from .observation.rounding import steps_in
from .observation.samples import Sample, Window

_MOST_STAIRS = 500


class Curve(NamedTuple):
    """Shares of the runs that lie beyond each value. Values are in the measured unit."""

    quantity: str
    unit: str
    mirrored: bool
    level: tuple[Any, ...]  # the value of each condition
    runs: int
    only_ended: bool  # censored runs were left out
    measured: tuple[Floats, Floats]  # values, and the share from each up to the next
    model: tuple[Floats, Floats, Floats, Floats]  # values, share, and the ends of its 95% band


def curves_of(answer: Answer) -> list[Curve]:
    """One for each condition and quantity."""
    return [
        _curve(answer, group, quantity)
        for group in range(len(answer.comparisons))
        for quantity in answer.experiment.quantities
    ]


def _curve(answer: Answer, group: int, quantity: Quantity) -> Curve:
    comparison, terms = answer.comparisons[group], answer.solution.groups[group]
    first, name, window = terms[0], quantity.name, answer.window
    design = next((term for term in terms if term.quantity == name), first).design
    place = design.places_of(answer.solution.best[None])
    if name == first.quantity:
        measured = first.overshoot.sample(place[0]) if first.overshoot else first.measured
        points = [window.weighted(own.sample(name)) for own in comparison.points]
    else:
        tables = ended_alike(first.quantity, comparison.measured, comparison.points, window)
        measured, *points = (Sample(x.values[name], x.censored, x.values["weight"]) for x in tables)
        window = Window()
    only_ended = name != first.quantity and bool(comparison.measured.censored.any())
    written = answer.experiment.written[name]
    values, share = _kaplan_meier(measured)
    edges, *model = _model(Part(quantity, measured, points, window), design, place)
    if quantity.unit == "1" and len(edges) and not np.any(values % 1):
        edges, *model = _stairs(edges, model)
    return Curve(
        name, written.unit, name in answer.mirrored, answer.levels[group],
        len(measured.values), only_ended, (values / written.factor, share),
        (edges / written.factor, model[0], model[1], model[2]),
    )  # fmt: skip


def _kaplan_meier(sample: Sample) -> tuple[Floats, Floats]:
    sample = sample.part(np.lexsort((sample.censored, sample.values)))
    at_risk = np.maximum(np.cumsum(sample.weights[::-1])[::-1], 1)
    share = np.cumprod(1 - ~sample.censored / at_risk)
    return np.append(sample.values[0], sample.values), np.append(1, share)


def _stairs(edges: Floats, shares: list[Floats]) -> list[Floats]:
    """Of a count, the share beyond n holds until n + 1."""
    whole = np.unique(np.rint(np.linspace(edges[0], edges[-1], _MOST_STAIRS)))
    logs = [np.interp(whole[:-1] + 0.5, edges, np.log(np.maximum(own, 1e-300))) for own in shares]
    return [np.repeat(whole, 2)[:-1], *(np.append(1, np.repeat(np.exp(own), 2)) for own in logs)]


def _model(part: Part, design: Design, place: Floats) -> list[Floats]:
    """The fit's bins end before the longest runs, so finer ones that go on are smoothed afresh."""
    measured = part.measured
    if len(np.unique(measured.values[~measured.censored])) < 2:
        return [np.zeros(0)] * 4
    edges = bin_edges(measured, 3)
    # Growing bins: one rate over a wide bin would make a heavy tail fall too fast.
    start = edges[max(len(edges) - 2, 1)] - edges[0]
    tail = edges[0] + np.geomspace(start, measured.values.max() - edges[0], 9)
    if steps := steps_in(measured.values[~measured.censored]):  # keep between the values
        tail = steps.edges[np.minimum(np.searchsorted(steps.edges, tail), len(steps.centres))]
    edges = np.union1d(
        edges[: max(len(edges) - 1, 2)], tail[tail > edges[-2] + 1e-6 * np.ptp(edges)]
    )
    counts = tally(measured, edges)
    centre = np.log((counts.ended + 1) / (counts.exposure + 1))
    surface = surface_of(part, design, slide_for(part, design), edges, centre)
    (log_hazards,), (covariance,) = surface.at(place)
    known = np.append(True, np.cumprod(reached(covariance)).astype(bool))
    draws = np.random.default_rng(0).multivariate_normal(log_hazards, covariance, 400)
    band = np.quantile(share_beyond(np.minimum(draws, 20)), [0.025, 0.975], axis=0)
    shares = np.pad([share_beyond(log_hazards), *band], ((0, 0), (1, 0)), constant_values=1)
    edges[0] = measured.values.min()
    return [edges[known], *shares[:, known]]
