"""A kymograph, a few tracks with their pieces, and the distributions over all tracks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from ..._analysis.statistics import survival
from ..._analysis.tracking.cutting import aligned
from ..._analysis.tracking.findings import Motion
from ..._analysis.tracking.motion import pause_durations, reversals_of
from ..._analysis.tracking.msd import msd_columns
from ..._base.arrays import Array, Floats
from ..style import ink, styled
from .panels import (
    colours_for,
    draw_histograms,
    mark_empty,
    name_series,
    shown_series,
    stacked_rows,
    titled,
)

_IN_KYMOGRAPH, _WITH_PIECES = 12, 4  # tracks
_MOST_DOTS, _MOST_PIECES = 1500, 20  # of a track
_PIXELS = 400
_LAGS = np.unique(np.geomspace(1, 1000, 20).astype(int)).tolist()


class _Example(NamedTuple):
    """In s and µm, along the track and from its start."""

    time: Floats
    place: Floats
    lines: Floats  # (piece, time or place, end)
    paused: Array
    reverses: Array


class MotionSketch(NamedTuple):
    """All that is drawn of one series, so that its frames need not be kept."""

    label: str
    examples: list[_Example]
    columns: dict[str, Array]
    censored: Array
    pauses: Floats
    msd: dict[str, Array]


def motion_sketch(motion: Motion, label: str) -> MotionSketch:
    """The examples are spread evenly over the longer half of the tracks."""
    counts = motion.positions.counts
    longer = np.argsort(-counts, kind="stable")[: max(len(counts) // 2, _IN_KYMOGRAPH)]
    longer = longer[counts[longer] > 1]
    places = ((np.arange(_IN_KYMOGRAPH) + 0.5) * len(longer) / _IN_KYMOGRAPH).astype(int)
    reverses = np.zeros(len(motion.pieces.track), bool)
    reverses[reversals_of(motion.pieces)] = True
    chosen = longer[np.unique(places)] if len(longer) else longer
    examples = [_example(motion, track, reverses) for track in chosen]
    pauses, msd = pause_durations(motion.pieces), msd_columns(motion.positions, _LAGS)
    return MotionSketch(label, examples, motion.columns, motion.frames.censored, pauses, msd)


def _example(motion: Motion, track: int, reverses: Array) -> _Example:
    """Only the start of a track with many pieces, as all of them would blur into each other."""
    pieces, whole = motion.pieces, motion.positions.chosen(np.array([track]))
    own = np.flatnonzero(pieces.track == track)[:_MOST_PIECES]
    stop = np.searchsorted(whole.time, pieces.end[own[-1]] if len(own) else np.inf, "right")
    frames, (axis,) = aligned(whole.cut(np.array([0]), np.array([stop])))
    time, place = frames.time, frames.values[0] - frames.values[0, 0]
    lines = []
    slopes = axis.real * pieces.velocity[0, own] + axis.imag * pieces.velocity[1, own]
    for start, end, slope in zip(pieces.start[own], pieces.end[own], slopes, strict=True):
        inside = slice(np.searchsorted(time, start), np.searchsorted(time, end, "right"))
        ends = np.array([start, end])
        fitted = place[inside].mean() + slope * (ends - time[inside].mean())
        lines.append([ends - time[0], fitted / 1000])
    every = -(-len(time) // _MOST_DOTS)
    dots = (time - time[0])[::every], place[::every] / 1000
    return _Example(*dots, np.reshape(lines, (-1, 2, 2)), pieces.paused[own], reverses[own])


def motion_figure(sketches: Sequence[MotionSketch]) -> Figure:
    shown, shades = shown_series(len(sketches)), colours_for(len(sketches))
    with styled():
        widths = [2] if len(shown) == 1 else [len(shown)] * 2
        pauses = [own.pauses for own in sketches]
        reversals = [own.columns["reversals"] for own in sketches]
        paused, reversed_ = any(map(len, pauses)), any((own > 0).any() for own in reversals)
        figure, rows = stacked_rows(*widths, *([3], [2, 2], [3, 2])[paused + reversed_])
        examples = [axes for row in rows[: len(widths)] for axes in row]
        lengths, speeds, msd, *events = (axes for row in rows[len(widths) :] for axes in row)
        for k, above, below in zip(shown, examples, examples[len(shown) :], strict=False):
            _draw_kymograph(above, sketches[k].examples)
            _draw_pieces(below, sketches[k].examples, shades[k])
            above.set_title(titled(sketches[k].label or "Kymograph"))
        _draw_lengths(lengths, sketches, shades)
        draw_histograms(
            speeds,
            [own.columns["speed"] for own in sketches],
            "Speed while moving (nm/s)",
            "tracks",
        )
        _draw_msd(msd, sketches, shades)
        if paused:
            draw_histograms(events[0], pauses, "Pause duration (s)", "pauses")
        if reversed_:
            draw_histograms(events[-1], reversals, "Reversals in a track", "tracks", whole=True)
        name_series(figure, [own.label for own in sketches])
    return figure


def _draw_kymograph(axes: Axes, examples: Sequence[_Example]) -> None:
    """As if the tracks lay on one filament, each with a place and a time of its own."""
    axes.set(xlabel="Position (µm)", ylabel="Time (s)")
    if not examples:
        return mark_empty(axes, "No tracks")
    duration = 1.5 * max(own.time[-1] for own in examples)
    width = max(2.5 * max(np.ptp(own.place) for own in examples), 5)
    times, places = np.linspace(0, duration, _PIXELS), np.linspace(0, width, _PIXELS)
    image = np.zeros((_PIXELS, _PIXELS))
    for k, own in enumerate(examples):
        time = times - (k * 0.618 % 1) * (duration - own.time[-1])
        offset = (k + 0.5) / len(examples) * (width - np.ptp(own.place)) - own.place.min()
        nearest = np.interp(time, own.time, np.arange(len(own.time))).round().astype(int)
        lit = np.abs(own.time[nearest] - time) <= 0.51 * np.median(np.diff(own.time))
        spots = places - offset - own.place[nearest[lit], None]
        image[lit] += np.exp(-0.5 * (spots / (0.006 * width)) ** 2)
    axes.imshow(image, "gray", vmin=0, vmax=1, aspect="auto", extent=(0, width, duration, 0))


def _draw_pieces(axes: Axes, examples: Sequence[_Example], shade: Any) -> None:
    axes.set(xlabel="Time (s)", ylabel="Position (µm)")
    if not examples:
        return mark_empty(axes, "No tracks")
    chosen = [examples[k] for k in shown_series(len(examples), _WITH_PIECES)]
    key = {}
    for own, lift in zip(chosen, _lifts(chosen), strict=True):
        (key["Frames"],) = axes.plot(
            own.time, own.place + lift, ".", color=ink(0.3), markersize=3, zorder=1
        )
        times, places = own.lines[:, 0], own.lines[:, 1] + lift
        for name, which, look in (
            ("Moving", ~own.paused, {"color": shade}),
            ("Paused", own.paused, {"color": ink(), "linewidth": 2.2}),
        ):
            if which.any():
                broken = (
                    np.pad(part[which], ((0, 0), (0, 1)), constant_values=np.nan)
                    for part in (times, places)
                )
                (key[name],) = axes.plot(*(part.ravel() for part in broken), **look)
        if own.reverses.any():
            turns = times[own.reverses, 0], places[own.reverses, 0]
            (key["Reversal"],) = axes.plot(*turns, "o", color=ink(), fillstyle="none", markersize=6)
    axes.legend(key.values(), key, loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0,
                columnspacing=0.8, handlelength=1.2, handletextpad=0.4)  # fmt: skip


def _lifts(examples: Sequence[_Example]) -> list[float]:
    """Each track is raised just enough to cross none of those before it."""
    gap, lifts = 0.12 * max(np.ptp(own.place) for own in examples), list[float]()
    for own in examples:
        needed = [
            lift
            + gap
            + np.nanmax(np.interp(own.time, below.time, below.place, right=np.nan) - own.place)
            for below, lift in zip(examples, lifts, strict=False)
        ]
        lifts.append(max(needed, default=0))
    return lifts


def _draw_lengths(axes: Axes, sketches: Sequence[MotionSketch], shades: Sequence[Any]) -> None:
    axes.set(xlabel="Run length (µm)", ylabel="Share of runs that go farther", yscale="log")
    axes.yaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    for own, shade in zip(sketches, shades, strict=True):
        seen = own.columns["frames"] > 1
        lengths, share, _ = survival(own.columns["displacement"][seen] / 1000, own.censored[seen])
        axes.step(np.r_[0, lengths], np.r_[1, share], where="post", color=shade)


def _draw_msd(axes: Axes, sketches: Sequence[MotionSketch], shades: Sequence[Any]) -> None:
    axes.set(xlabel="Time lag (s)", ylabel="Mean square\ndisplacement (µm²)")
    if not any(own.msd["msd"].any() for own in sketches):
        return mark_empty(axes, "No motion")
    axes.set(xscale="log", yscale="log")
    axes.xaxis.set_major_formatter("{x:g}")
    for own, shade in zip(sketches, shades, strict=True):
        known = ~(own.msd["msd_error"] > own.msd["msd"] / 2)
        lag, msd, error = (own.msd[name][known] for name in ("lag", "msd", "msd_error"))
        axes.errorbar(lag, msd / 1e6, np.nan_to_num(error) / 1e6, color=shade, marker=".")
