"""A job's results, as users meet them in Python."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._analysis.analysis import Analysis
from .._analysis.histogram import Histogram
from .._analysis.table import Records, Table, with_units
from .._analysis.trajectory import Trajectories, Trajectory
from .._base.errors import InputError
from .._base.records import RunKey, Trace
from .._job.columns import columns_of
from .._store.failures import reading
from .._store.ledger import Ledger, Stored
from .._store.reading import read_output
from .job import Job
from .public import Speaker, path_of, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

    from .._input.lab.request import Paths
    from .fit import Fit
    from .tracks import Tracks


class Results(Speaker):
    """A job's runs, and all that follows from them. :func:`run` and :func:`load` return it.

    A *point* is one combination of a sweep's values. A job with no sweep has only point 0.
    """

    def __init__(self, ledger: Ledger, provenance: dict[str, Any]) -> None:
        super().__init__()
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
        #: False while the job is unfinished. Each point then has only its runs up to the first
        #: unfinished one, and there are no histograms.
        self.complete: bool = ledger.complete
        #: How the result was made: the computer, the libraries' versions, and ``cpu_time`` in s.
        self.provenance: dict[str, Any] = provenance

    @property
    def seed(self) -> int:
        """The seed of the random numbers, which the job gave or amdhpc drew."""
        assert self._analysis.plan.seed is not None
        return self._analysis.plan.seed

    @cached_property
    def runs(self) -> Table:
        """A row for each run, sorted by ``point`` and then by ``run``, in nm, s and pN."""
        units = {name: column.unit for name, column in columns_of(self._analysis.plan).items()}
        return Records(with_units({name: self._analysis.rows[name] for name in units}, units))

    @public
    def summary(self) -> Table:
        """A row for each point: its swept values, and its medians and means with their errors."""
        return self._analysis.summary()

    @cached_property
    @public
    def points(self) -> Table:
        """As :meth:`summary`, with a column for every key of the model, swept or not."""
        return Table(self._analysis.columns, self._analysis.notes, self._analysis.bounds)

    @cached_property
    def histograms(self) -> dict[str, Histogram]:
        """Each :class:`Histogram` that the job's ``observe`` asked for, by name."""
        return self._analysis.histograms

    @cached_property
    def trajectories(self) -> dict[tuple[int, int], Trajectory]:
        """Each :class:`Trajectory` that ``observe.trajectories`` asked for, by (point, run)."""
        return Trajectories(self._analysis.trajectories)

    @public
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

    @public
    def figures(self) -> "dict[str, Figure]":
        """Every figure that there are data for, by name. Needs the extra ``plot``."""
        from .figures import all_figures

        return all_figures(self._analysis)

    @public
    def tracks(self, point: int = 0) -> "Tracks":
        """The :class:`Tracks` that the camera saw, to analyse like measured ones.

        :param point: The number of the point, counted from 0.
        :raises InputError: The job has no ``observe.camera``, or there is no such point.
        """
        from .tracks import simulated_tracks

        return simulated_tracks(self._analysis, point)

    @public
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
        """Estimate up to three swept keys from measurements, and return the :class:`Fit`.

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
        :param decimal: The decimal mark, ``"point"`` or ``"comma"``, if the file is ambiguous.
        :param options: ``table``, ``header``, ``pixel``, ``interval``, ``track``, ``time``, ``x``,
            ``y`` and ``force``, as for :func:`read_tracks`; ``pause_speed`` and ``min_segment``, as
            for :meth:`Tracks.table`; ``threshold`` and ``min_stall``, as for :meth:`Tracks.stalls`.
        :raises InputError: The values cannot be read, or this result cannot be fitted to them.
        """
        from .fit import fit_sweep

        return fit_sweep(
            self._analysis, at, values=values, quantity=quantity, unit=unit, min=min, max=max,
            detect=detect, censored=censored, observed=observed, weights=weights, by=by,
            scaled=scaled, column=column, where=where, sheet=sheet, decimal=decimal, **options,
        )  # fmt: skip

    @public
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


@public
def load(path: str | os.PathLike[str]) -> Results:
    """Open a result file, and return its :class:`Results`.

    While the job is unfinished you get the runs that it has saved so far. That holds also where the
    file is an older result which the job is extending or overwriting.

    :param path: The ``.h5`` file.
    :raises InputError: There is no such file, or it is damaged or no result.
    :raises Error: It cannot be read at present, as for want of memory or permission.
    """
    stored = read_output(path_of(path))
    with reading(Path(path)):
        return Results(*stored)


def analysis_of(results: Results) -> Analysis:
    return results._analysis  # noqa: SLF001
