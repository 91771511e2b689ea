"""What the views share: colours, the camera's motion, the trap and the scale bar."""

import math
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from scipy.ndimage import gaussian_filter1d

from ..._base.arrays import Floats
from ..style import ink

_TRACK_COLOURS = ("#7fae8f", "#c2a468", "#9494c4", "#c48f9f", "#6fb0b8")
TRAP_COLOUR = "#e5484d"
ROADBLOCK: dict[str, Any] = {"marker": "X", "color": "#b00020", "mew": 0, "linestyle": "none"}


class View(Protocol):
    @property
    def artists(self) -> Sequence[Artist]:
        """All that changes from frame to frame. They are drawn by their zorder."""

    def show(self, frame: int) -> None: ...


def track_colour(track: int) -> str:
    return _TRACK_COLOURS[track and 1 + (track - 1) % (len(_TRACK_COLOURS) - 1)]


def followed(places: Floats, slack: float) -> Floats:
    """The camera glides after the cargo, so that the cargo jitters and the track does not."""
    reach = len(places) // 10
    padded = np.pad(places, reach, "reflect", reflect_type="odd")
    smooth = gaussian_filter1d(padded, len(places) / 40)[reach : reach + len(places)]
    return np.asarray(np.clip(smooth, places - slack, places + slack))


def beam(waist: float, depth: float) -> Floats:
    """The outline of a focused beam about its focus, as a sign for the trap: (corner, x or z)."""
    z = depth * np.sinh(np.linspace(-5, 5, 41)) / math.sinh(5)
    x = np.hypot(waist, 0.4 * z)
    return np.column_stack([np.r_[x, -x], np.r_[z, z[::-1]]])


def round_length(limit: float) -> float:
    power = 10.0 ** math.floor(math.log10(limit))
    return max(step * power for step in (1, 2, 5) if step * power <= limit * 1.001)


def frame_picture(axes: Axes, title: str, low: Floats, high: Floats) -> None:
    """A plain frame about these corners, with a scale bar below, where it hides nothing."""
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[])
    axes.set_title(title, loc="left")
    axes.spines[:].set(visible=True, color=ink(0.2))
    length = round_length((high[0] - low[0]) / 3.5)
    start, y = 1 - length / (high[0] - low[0]), -0.1 * axes.figure.dpi / axes.bbox.height
    axes.plot(
        [start, 1], [y, y], color=ink(), linewidth=2, solid_capstyle="butt",
        transform=axes.transAxes, clip_on=False,
    )  # fmt: skip
    words = f"{length:g} nm " if length < 1000 else f"{length / 1000:g} µm "
    axes.text(start, y, words, ha="right", va="center", size="small", transform=axes.transAxes)


def points_per_nm(axes: Axes) -> float:
    return float(axes.bbox.width * 72 / axes.figure.dpi / np.ptp(axes.get_xlim()))
