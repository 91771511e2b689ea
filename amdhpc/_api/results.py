"""A job's results, as users meet them in Python."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._analysis.analysis import Analysis
from .._analysis.histogram import Histogram
from .._analysis.table import Table
from .._analysis.trajectory import Trajectory
from .._base.arrays import Array
from .._store.failures import reading
from .._store.ledger import Ledger, Stored
from .._store.reading import read_output
from .job import Job

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

    from .fit import Fit
    from .tracks import Tracks


class Results:
    """What :func:`run` and :func:`load` return."""

    def __init__(self, ledger: Ledger, provenance: dict[str, Any]) -> None:
        self._ledger = ledger
        self._analysis = Analysis(
            ledger.plan,
            ledger.unbroken_rows(),
            ledger.counts,
            ledger.traces,
            ledger.finished,
            ledger.wanted,
            ledger.table,
            ledger.film,
        )
        #: The job, with the seed that was used.
        self.job: Job = Job(ledger.plan)
        #: False for an unfinished job. It has only each point's unbroken first runs, and no histograms.
        self.complete: bool = ledger.complete
        #: The kernel, ranks, library versions and CPU time.
        self.provenance: dict[str, Any] = provenance

    @property
    def seed(self) -> int:
        """The seed that was given or drawn."""
        assert self._analysis.plan.seed is not None
        return self._analysis.plan.seed

    @cached_property
    def runs(self) -> dict[str, Array]:
        """The columns of ``/runs``, sorted by point and then by run."""
        return self._analysis.runs

    def summary(self) -> Table:
        """A row per point: its swept values, and its means with their standard errors."""
        return self._analysis.summary()

    @cached_property
    def points(self) -> Table:
        """As :meth:`summary`, with every parameter."""
        return self._analysis.points

    @cached_property
    def histograms(self) -> dict[str, Histogram]:
        """What ``observe`` asked for, by the names of the result file."""
        return self._analysis.histograms

    @cached_property
    def trajectories(self) -> dict[tuple[int, int], Trajectory]:
        """The recorded runs, by (point, run)."""
        return self._analysis.trajectories

    def figures(self) -> "dict[str, Figure]":
        """Every figure that there are data for, by name. Needs the extra ``plot``."""
        from .._plot import all_figures

        return dict(all_figures(self._analysis))

    def tracks(self, point: int = 0) -> "Tracks":
        """What the camera saw at one point, to analyse like a measured file.

        :raises InputError: The job has no ``observe.camera``, or there is no such point.
        """
        from .tracks import simulated_tracks

        return simulated_tracks(self._analysis, point)

    def fit(
        self,
        values: "ArrayLike | str | os.PathLike[str]",
        quantity: str | None = None,
        *,
        unit: str | None = None,
        min: str | float | None = None,
        max: str | float | None = None,
        censored: "ArrayLike | str | None" = None,
        at: Mapping[str, Any] | None = None,
        column: str | None = None,
        where: str | Sequence[str] = (),
        sheet: str | None = None,
        decimal: str | None = None,
    ) -> "Fit":
        """Estimate the one or two swept keys from measured values, as ``amdhpc fit`` does.

        :param values: A number for each measured run, or the path of a table.
        :param quantity: What they are: ``run_length``, ``velocity``, or another column of
            :attr:`runs`. By default the one that the file's column is named after, or else
            ``run_length``.
        :param unit: Theirs. By default the one in the file's header, or else nm, s and pN.
        :param min: The least that the experiment could detect: text such as ``"0.4 um"``, or a
            number in the values' unit.
        :param max: The most that it could detect.
        :param censored: True for each run that was cut short. For a file, the name of a column.
        :param at: Swept keys to hold at one of their values, such as ``{"load.force": "1 pN"}``.
        :param column: The file's column.
        :param where: Conditions on the file's rows, such as ``"force=0.8..1.2"``.
        :param sheet: The workbook's sheet.
        :param decimal: ``"point"`` or ``"comma"``, where the file leaves it open.
        :raises InputError: The values cannot be read, or this result cannot be fitted to them.
        """
        from .._analysis.fitting.fit import Question, fit
        from .._input.measurements import Choice
        from .fit import Fit, measurements_of

        flags = censored if isinstance(censored, str) else None
        conditions = (where,) if isinstance(where, str) else tuple(where)
        choice = Choice(column, flags, conditions, sheet, decimal)
        data = measurements_of(values, censored, choice, quantity or "run_length")
        from_file = isinstance(values, str | os.PathLike)
        question = Question(quantity, unit, min, max, at, unit_is_known=not from_file)
        return Fit(fit(self._analysis, data, question))

    def replay(
        self,
        point: int = 0,
        run: int | str = "median",
        *,
        frames: int = 1001,
        movie: str | os.PathLike[str] | None = None,
        seconds: float = 10,
        quiet: bool = False,
    ) -> Trajectory:
        """Compute a run again from its seed, from its start to its very end.

        :param point: Its point.
        :param run: Its index, or ``"longest"`` or ``"median"``, by the size of the run length.
        :param frames: The most frames to keep. They are evenly spaced, but for the last.
        :param movie: Also write this ``.gif`` or ``.mp4`` file. Needs the extra ``plot``.
        :param seconds: How long the movie plays.
        :param quiet: Show no progress.
        :raises InputError: There is no such run.
        :raises Error: The run does not come out as it is stored.
        """
        from .replay import filmed, scene_of, stored_row

        stored, row = Stored(self._ledger, self.provenance), stored_row(self._ledger, point, run)
        if movie is None:
            return scene_of(stored, row, frames, quiet).path
        return filmed(stored, row, Path(movie).expanduser(), seconds, quiet, frames).path

    def __repr__(self) -> str:
        state = "" if self.complete else ", partial"
        return f"<amdhpc.Results: {self._analysis.plan.size}, seed {self.seed}{state}>"


def load(path: str | os.PathLike[str]) -> Results:
    """Open a job's results, as ``amdhpc summary`` does.

    While the job is unfinished they come from its journal, and are partial. That holds also where
    the file is an older result which the job is extending or overwriting.

    :raises InputError: There is no such file, or it is damaged or no result.
    :raises Error: It cannot be read at present, as for want of memory or permission.
    """
    stored = read_output(path)
    with reading(Path(path)):
        return Results(*stored)


def analysis_of(results: Results) -> Analysis:
    return results._analysis  # noqa: SLF001
