"""The force in a trap over time, and the distributions of pulls and stalls."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._analysis.tracking.findings import Pulls
from ..._analysis.tracking.series import Series
from ..._base.arrays import Array, Floats
from ..style import ink, styled
from .panels import (
    colours_for,
    draw_histograms,
    mark_empty,
    name_series,
    shown_series,
    stacked_rows,
)

_PULLS, _MOST_TRACKS = 10, 30  # in a trace
_MOST_DOTS = 6000
_HISTOGRAMS = (
    ("peak_force", "Peak force (pN)", "pulls"),
    ("stall_force", "Stall force (pN)", "stalls"),
    ("stall_time", "Stall time (s)", "stalls"),
)


class PullSketch(NamedTuple):
    """All that is drawn of one series, so that its frames need not be kept."""

    label: str
    frames: Floats  # (time or force, frame), with NaN between tracks
    smooth: Floats
    plateaus: Floats  # (force, start or end; plateau)
    threshold: float
    columns: dict[str, Array]


def pull_sketch(pulls: Pulls, label: str) -> PullSketch:
    """The trace has the first few pulls. Their tracks are set end to end."""
    columns, forces = pulls.columns, pulls.forces
    shown = min(_PULLS, len(columns["track"]))
    tracks = np.unique(columns["track"][:shown]) if shown else np.arange(len(forces))[:_MOST_TRACKS]
    starts, ends = forces.time[forces.bounds[tracks]], forces.time[forces.bounds[tracks + 1] - 1]
    if shown < len(columns["track"]) and columns["track"][shown] == tracks[-1]:
        last_end = columns["start"][shown - 1] + columns["duration"][shown - 1]
        ends[-1] = (last_end + columns["start"][shown]) / 2
    spans = ends - starts + 0.02 * np.sum(ends - starts)
    shifts = np.cumsum(spans) - spans - starts + starts[:1].sum()
    stalled = np.flatnonzero(columns["stalled"][:shown])
    began = (
        columns["stall_start"][stalled] + shifts[np.searchsorted(tracks, columns["track"][stalled])]
    )
    plateaus = [columns["stall_force"][stalled], began, began + columns["stall_time"][stalled]]
    raw, smooth = (_end_to_end(own, tracks, ends, shifts) for own in (forces, pulls.smooth.forces))
    return PullSketch(label, raw, smooth, np.array(plateaus), pulls.threshold, columns)


def _end_to_end(forces: Series, tracks: Array, ends: Floats, shifts: Floats) -> Floats:
    parts = []
    for track, end, shift in zip(tracks, ends, shifts, strict=True):
        own = slice(*forces.bounds[track : track + 2])
        time, force = forces.time[own], forces.values[0, own]
        parts.append(np.array([time + shift, force])[:, time <= end])
    every = 1 + sum(part.shape[1] for part in parts) // _MOST_DOTS
    gap = np.full((2, 1), np.nan)
    return np.hstack([gap, *(own for part in parts for own in (part[:, ::every], gap))])


def pull_figure(sketches: Sequence[PullSketch]) -> Figure:
    shown, shades = shown_series(len(sketches), 4), colours_for(len(sketches))
    with styled():
        figure, (*traces, histograms) = stacked_rows(*[1] * len(shown), 3)
        for k, (axes,) in zip(shown, traces, strict=True):
            _draw_trace(axes, sketches[k], shades[k])
        for axes, (column, name, counted) in zip(histograms, _HISTOGRAMS, strict=True):
            draw_histograms(axes, [own.columns[column] for own in sketches], name, counted)
        name_series(figure, [own.label for own in sketches])
    return figure


def _draw_trace(axes: Axes, sketch: PullSketch, shade: Any) -> None:
    axes.set(xlabel="Time (s)", ylabel="Force (pN)")
    axes.set_title(sketch.label, loc="left")
    if np.isnan(sketch.frames).all():
        return mark_empty(axes, "No tracks")
    axes.plot(*sketch.frames, color=ink(0.2), linewidth=0.5, label="Frames")
    axes.plot(*sketch.smooth, color=shade, label="Smoothed")
    if sketch.plateaus.size:
        axes.hlines(*sketch.plateaus, color=ink(), linewidth=2.2, zorder=3, label="Stall")
    sides = np.unique(np.sign(sketch.columns["peak_force"])).tolist() or [1]
    for side in sides:
        label = "Threshold" if side == sides[0] else None
        axes.axhline(
            side * sketch.threshold, color=ink(0.6), linewidth=1, linestyle=":", label=label
        )
    axes.margins(x=0.01)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
