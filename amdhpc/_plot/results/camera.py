"""The first runs of a point, as its camera saw them."""

import numpy as np

from ..._base.arrays import Array
from ..style import line_width, stroke
from ..words import column_words
from .cases import Case
from .panel import Panel

_MOST_RUNS = 6
_MOST_DOTS = 150  # with more frames than this, a track is a plain line


def filmed_runs(case: Case) -> Array:
    """The first that have two frames or more."""
    frames = case.settings.observe.camera.frames_in(case.runs["duration"])
    return case.runs[np.flatnonzero(frames > 1)[:_MOST_RUNS]]


def draw_film(panel: Panel, case: Case) -> None:
    camera, film = case.settings.observe.camera, case.analysis.film
    assert film is not None
    runs = filmed_runs(case)
    frames = film.frames(runs)
    time = frames.frame * camera.interval
    if case.settings.trap.stiffness:  # where all pulls would cover one another
        starts = np.cumsum(np.minimum(np.append(0, runs["duration"]), camera.duration))
        time += starts[np.searchsorted(runs["run"], frames.run)]
    x = panel.axis("x", column_words("time"), time)
    y = panel.axis("y", column_words("x"), frames.x)
    dense = frames.frame.max(initial=0) > _MOST_DOTS
    for run, number in zip(runs["run"], panel.numbers(len(runs)), strict=True):
        own = np.flatnonzero(frames.run == run)
        (line,) = panel.axes.plot(
            time[own] / x.size, frames.x[own] / y.size, marker="" if dense else ".",
            linewidth=line_width() / 2, **stroke(number),
        )  # fmt: skip
        panel.name(line, f"Run {run}")
