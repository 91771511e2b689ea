"""Simulated and measured tracks, as users meet them in Python."""

import math
import numbers
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._analysis.analysis import Analysis
from .._analysis.table import Records, Table, with_units
from .._analysis.tracking.findings import Motion, Pulls
from .._analysis.tracking.frames import Footage, frames_of
from .._analysis.tracking.motion import TRACK_UNITS
from .._analysis.tracking.msd import MSD_UNITS, msd_columns
from .._analysis.tracking.series import Series
from .._analysis.tracking.simulated import filmed
from .._analysis.tracking.stalls import PULL_UNITS
from .._analysis.tracking.summaries import table_of
from .._base.errors import InputError
from .._base.quantities import magnitude
from .._base.records import TableColumn
from .._base.tracking_defaults import MIN_SEGMENT, MIN_STALL, PAUSE_SPEED, THRESHOLD
from .._base.wording import counted, worded
from .._input.lab.formats import is_result
from .._input.lab.frames import MeasuredFrames, read_frames
from .._input.lab.request import FrameColumns, Paths, Reading
from .._input.units import parse_quantity, shortened
from .._plot.instruments import figure_of, sketch_of
from .public import Speaker, path_of, public

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LARGEST = 1e15
_FRAME_UNITS = {"track": "", "time": "s", "x": "nm", "y": "nm", "force": "pN"}
_NO_TRAP = "this result has no trap; give the job a trap.stiffness, and run it again"
_NO_FORCE = "this file has no forces; name their column with force="
_NO_POSITION = "this file has no positions; name their column with x="


class Tracks(Speaker):
    """Cargoes' positions or forces frame by frame, from :func:`read_tracks` or :meth:`Results.tracks`.

    Measured and simulated tracks are analysed alike, and ``len(tracks)`` counts them. An argument
    with a unit is text such as ``"0.2 um/s"``, or a number in nm, s and pN.
    """

    def __init__(
        self, frames: Footage, report: Sequence[str] = (), warnings: Sequence[str] = ()
    ) -> None:
        if not isinstance(frames, Footage):
            raise TypeError("get tracks from amdhpc.read_tracks(path) or results.tracks()")
        super().__init__()
        self._frames = frames
        self._last_motion: Motion | None = None
        #: What was taken from a measured file: its columns, their units, and the rows left out.
        self.report: list[str] = list(map(worded, report))
        #: Reasons to doubt how a measured file was read.
        self.warnings: list[str] = list(map(worded, warnings))

    def __len__(self) -> int:
        return len(self._frames.labels)

    @cached_property
    def frames(self) -> Table:
        """A row for each frame: ``track``, ``time`` (s), and ``x`` and ``y`` (nm), ``force`` (pN) or both.

        They are sorted by track and then by time. A missing frame has no row.
        """
        positions, forces, series = self._frames.positions, self._frames.forces, self._series
        columns = {"track": self._frames.labels[series.owner], "time": series.time}
        if positions is not None:
            columns["x"], columns["y"] = positions.values
        if forces is not None:
            columns["force"] = forces.values[0]
        return Records(with_units(columns, {name: _FRAME_UNITS[name] for name in columns}))

    @public
    def table(
        self, pause_speed: str | float = PAUSE_SPEED, min_segment: int = MIN_SEGMENT
    ) -> Table:
        """A row for each track, with its duration, length, speed, pauses and reversals.

        Each track is cut into straight pieces of constant velocity, which give these.

        :param pause_speed: A piece that is slower than this (nm/s) is a pause.
        :param min_segment: The fewest frames that a piece may have.
        """
        return Records(track_rows(self._motion(pause_speed, min_segment)))

    @public
    def summary(
        self, pause_speed: str | float = PAUSE_SPEED, min_segment: int = MIN_SEGMENT
    ) -> Table:
        """One row of medians and means over all tracks. The arguments are those of :meth:`table`."""
        return table_of([self._motion(pause_speed, min_segment).summary()])

    @public
    def msd(self, max_lag: int = 100) -> Table:
        """The mean square displacement, with a row for each time ``lag`` (s).

        ``msd`` (nm²) is that in the plane, the sum of ``msd_x`` and ``msd_y``. Each has its
        ``_error``. ``pairs`` and ``tracks`` count what it rests on.

        :param max_lag: The longest lag, in frames.
        """
        lags = range(1, _whole(max_lag, 1, "max_lag") + 1)
        return Records(with_units(msd_columns(self._positions, lags), MSD_UNITS))

    @public
    def stalls(
        self, threshold: str | float = THRESHOLD, min_stall: str | float = MIN_STALL
    ) -> Table:
        """A row for each pull against the trap, with its duration, peak force and stall.

        ``stall_force`` and ``stall_time`` are NaN for a pull that reached no plateau.

        :param threshold: A pull lasts while the force is larger than this (pN).
        :param min_stall: The shortest plateau (s) that counts as a stall.
        """
        return Records(pull_rows(self._pulls(threshold, min_stall)))

    @public
    def stall_summary(
        self, threshold: str | float = THRESHOLD, min_stall: str | float = MIN_STALL
    ) -> Table:
        """One row of means over all pulls. The arguments are those of :meth:`stalls`."""
        return table_of([self._pulls(threshold, min_stall).summary()])

    @public
    def figure(
        self, pause_speed: str | float = PAUSE_SPEED, min_segment: int = MIN_SEGMENT
    ) -> "Figure":
        """A figure of the tracks and their statistics. The arguments are those of :meth:`table`."""
        return figure_of([sketch_of(self._motion(pause_speed, min_segment))])

    @public
    def stall_figure(
        self, threshold: str | float = THRESHOLD, min_stall: str | float = MIN_STALL
    ) -> "Figure":
        """A figure of the pulls and their statistics. The arguments are those of :meth:`stalls`."""
        return figure_of([sketch_of(self._pulls(threshold, min_stall))])

    def __repr__(self) -> str:
        frames = counted(len(self._series.time), "frame")
        return f"<amdhpc.Tracks: {counted(len(self), 'track')}, {frames}>"

    @property
    def _series(self) -> Series:
        return self._positions if self._frames.forces is None else self._frames.forces

    @property
    def _positions(self) -> Series:
        if self._frames.positions is None:
            raise InputError(_NO_POSITION)
        return self._frames.positions

    def _motion(self, pause_speed: Any, min_segment: Any) -> Motion:
        options, last = motion_options(pause_speed, min_segment), self._last_motion
        if last is None or options != (last.pause_speed, last.min_segment):
            last = self._last_motion = Motion(self._frames, self._positions, *options)
        return last

    def _pulls(self, threshold: Any, min_stall: Any) -> Pulls:
        if self._frames.forces is None:
            raise InputError(_NO_FORCE if self._frames.measured else _NO_TRAP)
        return Pulls(self._frames, self._frames.forces, *pull_options(threshold, min_stall))


@public
def read_tracks(
    path: Paths,
    *,
    track: str | None = None,
    time: str | None = None,
    x: str | None = None,
    y: str | None = None,
    force: str | None = None,
    pixel: str | None = None,
    interval: str | None = None,
    where: str | Sequence[str] | None = None,
    sheet: str | Sequence[str] | None = None,
    table: str | int | Sequence[str | int] | None = None,
    header: int | None = None,
    decimal: str | None = None,
) -> Tracks:
    """Read measured :class:`Tracks` from a table with a row for each frame.

    Columns are found by their usual names. Look at ``tracks.report`` to see which were taken.

    :param path: The file, or a list of files to pool.
    :param track: The column of the track's number or name, if its name is unusual.
    :param time: The column of the time, or of the frame's number.
    :param x: The column of x. A unit may follow its name, as in ``"x (um)"``.
    :param y: The column of y.
    :param force: The column of the force.
    :param pixel: The size of a pixel, such as ``"160 nm"``.
    :param interval: The time from frame to frame, such as ``"0.1 s"``.
    :param where: Conditions on the rows, such as ``"construct=K560"``.
    :param sheet: A workbook's sheet.
    :param table: One of several tables on a sheet.
    :param header: The number of the line with the columns' names, or 0 if there is none.
    :param decimal: The decimal mark, ``"point"`` or ``"comma"``, if the file is ambiguous.
    :raises InputError: The file cannot be read, or is ambiguous.
    """
    several = path if isinstance(path, Iterable) and not isinstance(path, str) else [path]
    files = [path_of(file) for file in several]
    for file in files:
        if is_result(file.expanduser()):
            raise InputError(f"{file} is a result; use amdhpc.load(path).tracks()")
    pixel, interval = (None if size is None else str(size) for size in (pixel, interval))
    reading = Reading(
        sheet=sheet,
        table=table,
        header=header,
        where=where,
        decimal=decimal,
        pixel=pixel,
        interval=interval,
    )
    measured = read_frames(files, FrameColumns(track, time, x, y, force), reading)
    return Tracks(measured_frames(measured), measured.report, measured.warnings)


def measured_frames(own: MeasuredFrames) -> Footage:
    for name in ("time", "x", "y", "force"):
        values = getattr(own, name)
        if values is not None and (largest := np.abs(values).max(initial=0)) > _LARGEST:
            raise InputError(
                f"the {name} of a frame is {largest:.3g} in nm, s or pN; check its unit, and "
                "leave out rows in which such a number stands for no value"
            )
    if own.interval < 1 / _LARGEST:
        raise InputError(f"the frames are {own.interval:.3g} s apart; check the unit of the time")
    return frames_of(own.labels[own.track], own.time, own.x, own.y, own.force)


def simulated_tracks(analysis: Analysis, point: Any) -> Tracks:
    points = len(analysis.plan.points)
    if _whole(point, 0, "point") >= points:
        raise InputError(f"point: this result has no point {point}; give one up to {points - 1}")
    return Tracks(filmed(analysis, point))


def track_rows(motion: Motion) -> dict[str, TableColumn]:
    return with_units(
        {"track": motion.frames.labels, **motion.columns}, {"track": "", **TRACK_UNITS}
    )


def pull_rows(pulls: Pulls) -> dict[str, TableColumn]:
    labelled = pulls.columns | {"track": pulls.frames.labels[pulls.columns["track"]]}
    return with_units(labelled, {"track": "", **PULL_UNITS})


def motion_options(
    pause_speed: Any, min_segment: Any, names: Sequence[str] = ("pause_speed", "min_segment")
) -> tuple[float, int]:
    speed = _quantity(pause_speed, "nm/s", names[0])
    if speed < 0:
        raise InputError(f"{names[0]}: a speed is not negative; give one such as '100 nm/s'")
    return speed, min(_whole(min_segment, 2, names[1]), 2**40)


def pull_options(
    threshold: Any, min_stall: Any, names: Sequence[str] = ("threshold", "min_stall")
) -> tuple[float, float]:
    force, time = _quantity(threshold, "pN", names[0]), _quantity(min_stall, "s", names[1])
    if force <= 0:
        raise InputError(f"{names[0]}: give a size above zero, such as '1 pN'; it holds both ways")
    if time <= 0:
        raise InputError(f"{names[1]}: give a time above zero, such as '0.1 s'")
    return force, time


def _quantity(value: Any, unit: str, name: str) -> float:
    if isinstance(value, str):
        try:
            return parse_quantity(value, unit)
        except ValueError as error:
            raise InputError(f"{name}: {error}") from None
    number = magnitude(value, unit, name)
    if (
        isinstance(number, bool)
        or not isinstance(number, numbers.Real)
        or not math.isfinite(number)
    ):
        raise InputError(
            f"{name} is {shortened(value)}; give a number in {unit}, or text with a unit"
        )
    return float(number)


def _whole(value: Any, least: int, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{name} is {shortened(value)}; give a whole number from {least} up")
    return int(value)
