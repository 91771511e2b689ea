"""The measured and the best model's distributions, as plain numbers to draw."""

from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from .factors import ended_alike
from .fit import Answer
from .hazards import bin_edges, share_beyond, tallies_of
from .likelihood import reached
from .samples import Sample
from .solution import Comparison
from .surface import Surface
from .terms import Term


class Curve(NamedTuple):
    """Shares of the runs that lie beyond each value. Values are in the measured unit."""

    quantity: str
    heading: str
    unit: str
    mirrored: bool
    condition: str
    runs: int
    measured: tuple[Floats, Floats]  # values, and the share from each up to the next
    model: tuple[Floats, Floats, Floats, Floats]  # values, share, and the ends of its 95% band


def curves_of(answer: Answer) -> list[Curve]:
    """One for each condition and quantity."""
    return [
        _curve(answer, comparison, terms, quantity.name)
        for comparison, terms in zip(answer.comparisons, answer.solution.groups, strict=True)
        for quantity in answer.experiment.quantities
    ]


def _curve(answer: Answer, comparison: Comparison, terms: list[Term], name: str) -> Curve:
    first, best = terms[0], answer.solution.best[None]
    design = next((term for term in terms if term.quantity == name), first).design
    place = design.places_of(best)
    if name == first.quantity:
        measured = first.overshoot.sample(place[0]) if first.overshoot else first.measured
        points = first.points
    else:
        measured, *points = (
            Sample(runs.values[name], runs.censored, runs.values["weight"])
            for runs in ended_alike(first.quantity, *comparison[1:3], answer.window)
        )
    written = answer.experiment.written[name]
    values, share = _kaplan_meier(measured)
    edges, *model = _model(measured, points, design.places, place)
    return Curve(
        name, written.heading, written.unit, name in answer.mirrored, comparison.condition,
        len(measured.values), (values / written.factor, share),
        (edges / written.factor, model[0], model[1], model[2]),
    )  # fmt: skip


def _kaplan_meier(sample: Sample) -> tuple[Floats, Floats]:
    sample = sample.part(np.lexsort((sample.censored, sample.values)))
    at_risk = np.maximum(np.cumsum(sample.weights[::-1])[::-1], 1)
    share = np.cumprod(1 - ~sample.censored / at_risk)
    return np.append(sample.values[0], sample.values), np.append(1, share)


def _model(measured: Sample, points: list[Sample], places: Floats, best: Floats) -> list[Floats]:
    """The fit's bins end before the longest runs, so finer ones that go on are smoothed afresh."""
    distinct = np.unique(measured.values[~measured.censored])
    if len(distinct) < 2:
        return [np.zeros(0)] * 4
    edges = bin_edges(measured, 3)
    tail = np.linspace(edges[-2], measured.values.max(), 6)
    edges = np.unique(np.append(edges[:-1], np.maximum(tail, edges[-2])))
    tallies = tallies_of(points, edges)
    pooled = (tallies.ended.sum(axis=0) + 1) / (tallies.exposure.sum(axis=0) + 1)
    (log_hazards,), (covariance,) = Surface(places, tallies, np.log(pooled)).at(best)
    known = np.append(True, np.cumprod(reached(covariance)).astype(bool))
    draws = np.random.default_rng(0).multivariate_normal(log_hazards, covariance, 400)
    band = np.quantile(share_beyond(np.minimum(draws, 20)), [0.025, 0.975], axis=0)
    shares = np.pad([share_beyond(log_hazards), *band], ((0, 0), (1, 0)), constant_values=1)
    edges[0] = measured.values.min()
    return [edges[known], *shares[:, known]]
