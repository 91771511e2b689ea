"""The tracks, and the runs among them, as seen from above."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..._job.schema.settings import Settings
from ..placements import placements
from ..style import colour, ink, look
from .cases import Case
from .panel import Panel

_MOST_ENDS, _MOST_PATHS = 2000, 20


def draw_tracks(axes: Axes, settings: Settings, first_colour: int = 0) -> None:
    """In µm, once the data are drawn. The view grows to hold every crossing's middle."""
    laid = placements(settings)
    axes.update_datalim([track.middle[:2] / 1000 for track in laid])
    axes.autoscale_view()
    half = (settings.track.length or 0) / 2000
    for number, track in enumerate(laid, first_colour):
        middle, along = track.middle[:2] / 1000, track.along[:2]
        style: dict[str, Any] = {"color": colour(number), "lw": 3, "alpha": 0.35, "zorder": 1}
        if half:
            axes.plot(
                *np.transpose([middle - half * along, middle + half * along]),
                scalex=False,
                scaley=False,
                **style,
            )
        else:
            axes.axline(tuple(middle), tuple(middle + 1e-6 * along), **style)
    axes.set(xlabel="x (µm)", ylabel="y (µm)")
    if settings.crossings:
        axes.set_aspect("equal", adjustable="datalim")


def draw_paths(panel: Panel, case: Case) -> None:
    axes, analysis, settings = panel.axes, case.analysis, case.settings
    runs = case.runs[:_MOST_ENDS]
    finals = runs["final_track"] if settings.crossings else np.zeros(len(runs), dtype=int)
    recorded = [run for run in runs["run"].tolist() if (case.point, run) in analysis.traces]
    thin: dict[str, Any] = {"color": ink(0.75), "linewidth": 0.4}
    for run in recorded[:_MOST_PATHS]:
        path = analysis.trajectories[case.point, run]
        axes.plot(path.x / 1000, path.y / 1000, zorder=3, rasterized=True, **thin)
        panel.key("Path of the bead's centre", **thin)
    laid = placements(settings)
    numbers = panel.numbers(len(laid))
    for index, (track, number) in enumerate(zip(laid, numbers, strict=True)):
        own = runs[finals == index]
        (dots,) = axes.plot(
            own["run_length"] / 1000, own["final_y"] / 1000,
            linestyle="none", ms=2.5, alpha=0.7, **look(number),
        )  # fmt: skip
        panel.name(dots, f"Ended on {track.name}" if settings.crossings else "End of a run")
    draw_tracks(axes, settings, numbers[0])
    panel.key("Track", linewidth=3, alpha=0.35)
    if len(runs) < case["runs"]:
        panel.notes.add(f"only the first {_MOST_ENDS} runs are drawn", case.source)
    if settings.simulation.settle_time or settings.simulation.starts_free:
        panel.notes.add("the dots count from where the bead had settled or landed", case.source)
