"""Where the tracks lie, and the runs among them as seen from above."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..._analysis.analysis import Analysis
from ..._base.arrays import Floats
from ..._job.geometry import axes_of, track_radius
from ..._job.schema.settings import Settings
from ..style import add_legend, colour, look, plain

_MOST_ENDS, _MOST_PATHS = 2000, 20


class Placement(NamedTuple):
    name: str
    middle: Floats  # on the axis
    along: Floats


def placements(settings: Settings) -> list[Placement]:
    return [
        Placement(
            plain(name),
            np.array([axis.middle, 0, axis.top - track_radius(settings)]),
            np.array([axis.along_x, axis.along_y, 0]),
        )
        for name, axis in zip(["main track", *settings.crossings], axes_of(settings), strict=True)
    ]


def draw_tracks(axes: Axes, settings: Settings, labelled: bool = True) -> None:
    """In µm, once the data are drawn. The view grows to hold every crossing's middle."""
    laid = placements(settings)
    axes.update_datalim([track.middle[:2] / 1000 for track in laid])
    axes.autoscale_view()
    half = (settings.track.length or 0) / 2000
    for number, track in enumerate(laid):
        middle, along = track.middle[:2] / 1000, track.along[:2]
        angle = math.degrees(math.atan2(along[1], along[0]))
        label = f"{track.name}, plus end at {angle:.3g}°" if labelled else None
        style: dict[str, Any] = {
            "color": colour(number),
            "linewidth": 3,
            "alpha": 0.35,
            "zorder": 1,
            "label": label,
        }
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


def draw_paths(axes: Axes, analysis: Analysis, point: int) -> None:
    settings, runs = analysis.settings_at(point), analysis.runs_at(point)[:_MOST_ENDS]
    finals = runs["final_track"] if settings.crossings else np.zeros(len(runs), dtype=int)
    recorded = [
        analysis.trajectories[point, run]
        for run in runs["run"].tolist()
        if (point, run) in analysis.traces
    ][:_MOST_PATHS]
    for path in recorded:
        axes.plot(
            path.x / 1000, path.y / 1000, color="0.25", linewidth=0.4, zorder=3, rasterized=True
        )
    for track in np.unique(finals).tolist():
        own = runs[finals == track]
        axes.plot(
            own["run_length"] / 1000,
            own["final_y"] / 1000,
            linestyle="none",
            ms=2,
            alpha=0.6,
            **look(track),
        )
    draw_tracks(axes, settings)
    remarks = [
        f"dots: where {len(runs)} runs ended" + ", by final track" * bool(settings.crossings)
    ]
    remarks += ["lines: the bead's centre in recorded runs"] * bool(recorded)
    remarks += ["dots count from where the bead had settled or landed"] * bool(
        settings.simulation.settle_time or settings.simulation.starts_free
    )
    add_legend(axes, "\n".join(remarks))
