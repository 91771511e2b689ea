"""The results of the paper's jobs, and the fits that figures and tables share."""

from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

import amdhpc
from amdhpc import theory
from amdhpc._analysis import comparison
from amdhpc._analysis.analysis import Analysis
from amdhpc._api.results import analysis_of

LINKERS = [(length, linker) for length in (50, 65, 80) for linker in ("spring", "cable")]


def points(analysis: Analysis, **wanted: Any) -> list[int]:
    """The points whose swept keys, named by their last part, have these values."""
    keys = {key.rpartition(".")[2]: key for key in analysis.summary() if "." in key}
    matches = [analysis.points[keys[name]] == value for name, value in wanted.items()]
    return np.flatnonzero(np.all(matches, axis=0)).tolist()


class Paper:
    def __init__(self, folder: Path) -> None:
        self.single = analysis_of(amdhpc.load(folder / "fig04-05_single_motor.h5"))
        self.teams = analysis_of(amdhpc.load(folder / "fig06-11_run_length.h5"))
        self.viscous = analysis_of(amdhpc.load(folder / "fig12-13_viscosity.h5"))
        self.crowded = analysis_of(amdhpc.load(folder / "heights.h5"))
        self.time_step = analysis_of(amdhpc.load(folder / "time_step.h5"))

    def series(self, length: int, linker: str) -> list[int]:
        return points(self.teams, rest_length=length, linker=linker)

    def cutoffs(self, series: list[int]) -> list[int]:
        """As in the paper, the sums end at the most motors that were ever bound at once."""
        runs = self.teams.rows
        return [int(runs["max_bound"][runs["point"] == point].max()) for point in series]

    @cached_property
    def area_fractions(self) -> dict[tuple[int, str], theory.Fit]:
        return {
            kind: comparison.fit_area_fraction(
                self.teams, self.series(*kind), self.cutoffs(self.series(*kind))
            )
            for kind in LINKERS
        }

    def in_range_per_motor(self, linker: str) -> theory.Fit:
        return comparison.fit_in_range(self.teams, self.series(50, linker))
