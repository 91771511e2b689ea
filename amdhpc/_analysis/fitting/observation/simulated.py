"""A simulated point's runs, tracks or pulls, as rows like the measured ones."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...._base.arrays import Array
from ...._base.endings import Ending, endings
from ...._input.section import KeyPath
from ...._job.schema.settings import Settings
from ...analysis import Analysis
from ...tracking.simulated import filmed
from .film import Film, Rules
from .quantities import Quantity
from .samples import Runs


@dataclass(frozen=True, eq=False)
class SimulatedPoint:
    analysis: Analysis
    index: int
    rows: Array  # the runs from the first on, without a gap
    _films: dict[Rules, Film] = field(default_factory=dict)

    @property
    def values(self) -> dict[KeyPath, Any]:
        return self.analysis.plan.points[self.index].values

    @property
    def settings(self) -> Settings:
        return self.analysis.settings_at(self.index)

    def runs(self, quantities: Sequence[Quantity], rules: Rules) -> Runs:
        """A row for each pull or track if one is asked about, or else for each run."""
        rows, seen, first = self.rows, Runs({}, self.rows["censored"]), quantities[0]
        if of_camera := [own for own in quantities if own.source != "runs"]:
            if rules not in self._films:
                self._films[rules] = Film(filmed(self.analysis, self.index), rules)
            film = self._films[rules]
            track, seen = film.rows(of_camera)
            run = film.frames.labels[track]
            known = np.isin(run, rows["run"])
            rows, seen = rows[np.searchsorted(rows["run"], run[known])], seen.part(known)
        waiting = endings(rows) == Ending.NEVER_LANDED
        for name in (own.name for own in quantities if own.source == "runs"):
            has_none = waiting & (name != "landing_time")
            seen = seen.with_column(name, np.where(has_none, np.nan, _of_runs(rows, name)))
        of_runs = waiting if first.name == "landing_time" else rows["censored"]
        cut = of_runs if first.source == "runs" else seen.censored
        return Runs(seen.values, cut & first.grows)


def _of_runs(rows: Array, name: str) -> Array:
    with np.errstate(all="ignore"):
        return np.asarray(
            rows["run_length"] / rows["duration"] if name == "velocity" else rows[name]
        )


def points_of(analysis: Analysis) -> list[SimulatedPoint]:
    """Those that have any runs."""
    starts = np.searchsorted(analysis.rows["point"], np.arange(len(analysis.plan.points) + 1))
    return [
        SimulatedPoint(analysis, index, analysis.rows[start:stop])
        for index, (start, stop) in enumerate(itertools.pairwise(starts))
        if start < stop
    ]
