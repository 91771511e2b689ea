"""A job's finished runs, and all that is derived from them. Fits and plots take this."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._advice.outdated import correction_warnings, range_warnings
from .._base.arrays import Array, Integers
from .._base.endings import landed
from .._base.errors import InputError
from .._base.records import FilmReader, Frames, RunKey, TableColumn, Trace
from .._input.section import dotted
from .._job.plan import Plan
from .._job.schema.settings import Settings
from .._job.sphere_keys import ignored_keys
from .bounds import bounds_at
from .histogram import Histogram, batches_in
from .notes import bin_notes, censoring_notes, max_time_notes, partial_notes, pull_notes, tail_notes
from .summary import all_parameters, parameter_columns, split_by_point, statistic_columns
from .table import Table
from .targets import target_notes
from .trajectory import Trajectory, trajectory_of
from .verdict import verdict


@dataclass(frozen=True, eq=False)
class Analysis:
    plan: Plan
    rows: Array  # each point's unbroken first runs, sorted by point and then by run
    counts: Integers  # of all histograms, with the axes (point, batch, cell)
    traces: Mapping[RunKey, Trace]
    finished: int  # runs, including those after a gap
    wanted: Integers  # runs of each point, which a target_error makes fewer than it may take
    table: Mapping[str, TableColumn] | None = None  # `columns`, where they are known already
    film: FilmReader | None = None

    @property
    def complete(self) -> bool:
        return self.finished == int(self.wanted.sum())

    def settings_at(self, point: int) -> Settings:
        return self.plan.points[point].settings

    @cached_property
    def by_point(self) -> list[Array]:
        """Each point's rows, those of beads that never landed included."""
        return split_by_point(self.plan, self.rows)

    @cached_property
    def partial(self) -> list[bool]:
        return [len(rows) < int(n) for rows, n in zip(self.by_point, self.wanted, strict=True)]

    def runs_at(self, point: int) -> Array:
        """One point's rows, without beads that never landed."""
        return landed(self.by_point[point])

    @cached_property
    def statistics(self) -> dict[str, TableColumn]:
        if self.table is None:
            return statistic_columns(self.plan, self.by_point, self.partial)
        parameters = {"point", *map(dotted, all_parameters(self.plan))}
        return {name: column for name, column in self.table.items() if name not in parameters}

    @cached_property
    def bounds(self) -> dict[str, Integers]:
        """For each column and point: 1 for a lower bound, -1 for an upper one, or else 0."""
        signs = list(map(bounds_at, self.plan.points, self.by_point, self.partial))
        return {name: np.array([own.get(name, 0) for own in signs]) for name in self.statistics}

    @cached_property
    def notes(self) -> list[str]:
        return [
            *censoring_notes(self.rows, self.statistics["censored"].values, self.bounds),
            *pull_notes(self.plan, self.by_point),
            *bin_notes(self.plan, self.histograms),
            *partial_notes(self.plan, self.finished, int(self.wanted.sum())),
            verdict(self.statistics),
            *correction_warnings(self.plan),
            *range_warnings(self.plan, self.rows),
            *max_time_notes(self.plan, self.by_point),
            *tail_notes(self.plan, self.by_point, self.statistics["heavy_tail"].values),
            *target_notes(self.plan, self.by_point, self.partial),
        ]

    def summary(self) -> Table:
        """A new table, with the swept parameters."""
        columns = parameter_columns(self.plan, self.plan.swept) | self.statistics
        ignored = [
            (dotted(path), row)
            for row, point in enumerate(self.plan.points)
            for path in set(ignored_keys(point.settings)).intersection(self.plan.swept)
        ]
        return Table(columns, self.notes, self.bounds, ignored)

    @cached_property
    def columns(self) -> dict[str, TableColumn]:
        """Those of `points`, with their headings."""
        return parameter_columns(self.plan, all_parameters(self.plan)) | self.statistics

    @cached_property
    def points(self) -> Table:
        """As `summary`, with every parameter."""
        return Table(self.columns, self.notes, self.bounds)

    @cached_property
    def histograms(self) -> dict[str, Histogram]:
        layouts = self.plan.layouts if self.complete else {}
        return {name: Histogram(layout, self.counts) for name, layout in layouts.items()}

    def batches(self, histogram: str) -> Integers:
        return batches_in(self.plan.layouts[histogram], self.counts)

    def frames(self, point: int) -> Frames:
        """The camera's, read from the file. Frame i begins i intervals after its run's start."""
        return self._film().frames(self.by_point[point])

    def frame_portions(self, point: int) -> Iterator[Frames]:
        """The same a few whole runs at a time, so that they need not fit into memory."""
        film = self._film()
        return map(film.frames, film.portions(self.by_point[point]))

    def censored_tracks(self, point: int) -> Array:
        """For each run, whether it is censored or outlasted the camera's duration."""
        rows, camera = self.by_point[point], self.plan.settings.observe.camera
        return np.asarray(rows["censored"] | (rows["duration"] > camera.duration))

    def _film(self) -> FilmReader:
        if self.film is None:
            raise InputError(
                "observe.camera: this result has no frames; add 'camera: {interval: 100 ms}' "
                "under the job's observe, and run it again with another output"
            )
        return self.film

    @cached_property
    def trajectories(self) -> dict[RunKey, Trajectory]:
        return {key: trajectory_of(trace) for key, trace in sorted(self.traces.items())}
