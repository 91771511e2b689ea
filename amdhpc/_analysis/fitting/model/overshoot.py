"""Measured runs that were censored below an upper limit, which they might have passed."""

from dataclasses import replace

import numpy as np

from ...._base.arrays import Floats
from ..observation.samples import Sample, Window
from .hazards import Tally, share_beyond, tallies_of, tally
from .surface import Surface


class Overshoot:
    """Had they ended there, they would not have been seen. The chance of it depends on the keys."""

    def __init__(
        self, measured: Sample, points: list[Sample], window: Window, edges: Floats, places: Floats
    ) -> None:
        self._measured, self._counts = measured, tally(measured, edges)
        self._edges = np.append(edges[edges < window.most], window.most)
        unlimited = replace(window, most=np.inf)
        tallies = tallies_of([unlimited.seen(point) for point in points], self._edges)
        pooled = (tallies.ended.sum(axis=0) + 1) / (tallies.exposure.sum(axis=0) + 1)
        self._surface = Surface(places, tallies, np.log(pooled))
        censored = measured.part(measured.censored)
        order = np.argsort(censored.values)
        groups = [censored.part(own) for own in np.array_split(order, min(len(order), 50))]
        self._middles = np.array([group.values.mean() for group in groups])
        self._exposures = tallies_of(groups, edges).exposure

    def counts(self, places: Floats) -> Tally:
        """With a row of exposures for each place."""
        unseen = self._chances(places, self._middles) @ self._exposures
        return Tally(self._counts.ended, self._counts.exposure - unseen)

    def sample(self, place: Floats) -> Sample:
        chances = self._chances(place[None], self._measured.values)[0]
        return self._measured._replace(weights=1 - self._measured.censored * chances)

    def _chances(self, places: Floats, values: Floats) -> Floats:
        shares = share_beyond(np.minimum(self._surface.at(places)[0], 3))
        logs = np.pad(np.log(np.maximum(shares, 1e-100)), ((0, 0), (1, 0)))
        between = [np.interp(values, self._edges, row) for row in np.eye(len(self._edges))]
        return np.asarray(np.exp(logs[:, -1:] - logs @ np.array(between)))
