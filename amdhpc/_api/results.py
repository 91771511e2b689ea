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
from .._base.errors import InputError
from .._base.records import RunKey, Trace
from .._store.failures import reading
from .._store.ledger import Ledger, Stored
from .._store.reading import read_output
from .job import Job

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

    from .._input.lab.request import Paths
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
            _unbiased_traces(ledger),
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

    def figure(
        self, name: str = "overview", ax: "Axes | None" = None, *, label: str | None = None
    ) -> "Figure":
        """One figure, such as ``"survival"``. Needs the extra ``plot``.

        What you should know about it comes as a warning, and is not drawn.

        :param name: As ``amdhpc plot --list`` gives it.
        :param ax: Axes to draw into. Results that share them get different colours and one legend.
        :param label: This result's name in the legend. By default, what tells it from the others.
        :raises InputError: There is no such figure, or it has several panels and ``ax`` is given.
        """
        from .figures import one_figure

        return one_figure(self._analysis, name, ax, label)

    def figures(self) -> "dict[str, Figure]":
        """Every figure that there are data for, by name. Needs the extra ``plot``."""
        from .figures import all_figures

        return all_figures(self._analysis)

    def tracks(self, point: int = 0) -> "Tracks":
        """What the camera saw at one point, to analyse like a measured file.

        :raises InputError: The job has no ``observe.camera``, or there is no such point.
        """
        from .tracks import simulated_tracks

        return simulated_tracks(self._analysis, point)

    def fit(
        self,
        values: "ArrayLike | Mapping[str, ArrayLike] | Paths",
        quantity: str | Sequence[str] | None = None,
        *,
        unit: str | Sequence[str | None] | None = None,
        min: str | float | None = None,
        max: str | float | None = None,
        detect: str | Sequence[str] = (),
        censored: "ArrayLike | str | None" = None,
        observed: "ArrayLike | str | None" = None,
        weights: "ArrayLike | str | None" = None,
        by: str | Sequence[str] | Mapping[str, str] = (),
        scaled: str | Sequence[str] | Mapping[str, str] = (),
        at: Mapping[str, Any] | None = None,
        column: str | Sequence[str] | None = None,
        where: str | Sequence[str] = (),
        sheet: str | Sequence[str] | None = None,
        decimal: str | None = None,
        **options: Any,
    ) -> "Fit":
        """Estimate up to three swept keys from measured values, as ``amdhpc fit`` does.

        :param values: A number for each measured run, or such a list for each quantity; a dict or
            data frame of columns; or the path of a table, or several paths to pool.
        :param quantity: What they are: ``run_length``, ``velocity``, another column of :attr:`runs`,
            or with a camera one of the tracks or pulls. By default the one that the column is named
            after, or else ``run_length``. Several are fitted together.
        :param unit: That of each. By default the one in the header, or else nm, s and pN.
        :param min: The least that the experiment could detect: text such as ``"0.4 um"``, or a
            number in the values' unit.
        :param max: The most that it could detect.
        :param detect: Limits on any quantity, such as ``"run_length>0.4 um"``.
        :param censored: True for each run that was cut short, or the name of such a column.
        :param observed: The opposite: true for each run whose end was seen.
        :param weights: How many runs each value stands for, or the name of such a column.
        :param by: The column that gives each row's value of a key: ``"force=load.force"`` or
            ``{"force": "load.force"}``.
        :param scaled: Likewise, for a key that is an unknown factor times the column.
        :param at: Swept keys to hold at one of their values, such as ``{"load.force": "1 pN"}``.
        :param column: The column to fit, or several.
        :param where: Conditions on the file's rows, such as ``"force=0.8..1.2"``.
        :param sheet: The workbook's sheet, or several.
        :param decimal: ``"point"`` or ``"comma"``, where the file leaves it open.
        :param options: ``table``, ``header``, ``pixel``, ``interval``, ``track``, ``time``, ``x``, ``y``,
            ``force``, ``pause_speed``, ``min_segment``, ``threshold`` and ``min_stall``, as the
            command's flags.
        :raises InputError: The values cannot be read, or this result cannot be fitted to them.
        """
        from .fit import fit_sweep
        from .flags import in_python_words

        with in_python_words():
            return fit_sweep(
                self._analysis, at, values=values, quantity=quantity, unit=unit, min=min, max=max,
                detect=detect, censored=censored, observed=observed, weights=weights, by=by,
                scaled=scaled, column=column, where=where, sheet=sheet, decimal=decimal, **options,
            )  # fmt: skip

    def replay(
        self,
        point: int = 0,
        run: int | str = "median",
        *,
        frames: int = 1001,
        movie: str | os.PathLike[str] | None = None,
        seconds: float = 10,
        size: str | tuple[int, int] | None = None,
        views: str | Sequence[str] | None = None,
        quiet: bool = False,
    ) -> Trajectory:
        """Compute a run again from its seed, from its start to its very end.

        :param point: Its point.
        :param run: Its number; or ``"shortest"``, ``"median"`` or ``"longest"``, by the size of the
            run length; or what happened in it, such as ``"switched"`` or ``"longest,backward"``.
        :param frames: The most frames to keep. They are evenly spaced, but for the last.
        :param movie: Also write this ``.gif`` or ``.mp4`` file. Needs the extra ``plot``.
        :param seconds: How long the movie plays.
        :param size: The movie's width and height in pixels, as ``(1280, 720)`` or ``"1280x720"``.
        :param views: What the movie shows, such as ``["side", "top"]`` or ``"side,top"``.
        :param quiet: Show no progress.
        :raises InputError: There is no such run.
        :raises Error: The run does not come out as it is stored.
        """
        from .replay import filmed, scene_of
        from .run_choice import stored_row

        stored, row = Stored(self._ledger, self.provenance), stored_row(self._ledger, point, run)
        if movie is not None:
            path = Path(movie).expanduser()
            return filmed(stored, row, path, seconds, size, views, quiet, frames).path
        if size is not None or views is not None:
            raise InputError("size and views are for a movie; name its file, as movie='run.gif'")
        return scene_of(stored, row, frames, quiet).path

    def __repr__(self) -> str:
        state = "" if self.complete else ", partial"
        return f"<amdhpc.Results: {self._analysis.plan.size}, seed {self.seed}{state}>"


def _unbiased_traces(ledger: Ledger) -> dict[RunKey, Trace]:
    """Short runs finish first, so of all runs only each point's unbroken first ones are shown."""
    if ledger.complete or not ledger.plan.settings.observe.trajectories.records_all:
        return ledger.traces
    return {key: ledger.traces[key] for key in ledger.unbroken_rows()[["point", "run"]].tolist()}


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
