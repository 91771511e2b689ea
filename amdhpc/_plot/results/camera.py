"""The first runs of a point, as its camera saw them."""

import numpy as np

from ..style import line_width, stroke
from ..words import column_words
from .cases import Case
from .panel import Panel

_MOST_RUNS = 6
_MOST_DOTS = 150  # with more frames than this, a track is a plain line


def draw_film(panel: Panel, case: Case) -> None:
    camera, film = case.settings.observe.camera, case.analysis.film
    assert film is not None
    runs = case.runs[camera.frames_in(case.runs["duration"]) > 1][:_MOST_RUNS]
    frames = film.frames(runs)
    time = frames.frame * camera.interval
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
