"""The bead, its motors and the tracks, as a camera sees them that follows the bead."""

import math

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from ..._analysis.scene import Scene
from ..._base.arrays import Floats
from ..._job import geometry
from ..style import colour

_TURN = np.linspace(0, 2 * math.pi, 181)
_RING = np.column_stack([np.cos(_TURN), np.sin(_TURN), 0 * _TURN])
#: Three great circles that are fixed in the bead, and show how it turns.
_SEAMS = np.concatenate([np.vstack([np.roll(_RING, k, 1), [[math.nan] * 3]]) for k in range(3)])
TRACK_COLOURS = ("#4d7c5f", "#a08450", "#6f6f9f")


def round_length(limit: float) -> float:
    power = 10.0 ** math.floor(math.log10(limit))
    return max(step * power for step in (1, 2, 5) if step * power <= limit * 1.001)


def add_scale_bar(axes: Axes, width: float) -> None:
    """Below the picture, where it hides nothing."""
    length = round_length(width / 3.5)
    start, y = 1 - length / width, -8 / axes.bbox.height
    axes.plot(
        [start, 1], [y, y], color="black", linewidth=2, solid_capstyle="butt",
        transform=axes.transAxes, clip_on=False,
    )  # fmt: skip
    words = f"{length:g} nm " if length < 1000 else f"{length / 1000:g} µm "
    axes.text(start, y, words, ha="right", va="center", size=7, transform=axes.transAxes)


class View:
    """Looks along +y, or from above. `close` shows only the bound motors' surroundings."""

    def __init__(
        self, axes: Axes, scene: Scene, tensions: ScalarMappable, above: bool, close: bool = False
    ) -> None:
        self._scene, self._tensions = scene, tensions
        self._plane = [0, 1] if above else [0, 2]
        self._toward_camera = np.array([0, 0, 1] if above else [0, -1, 0])
        self._cameras = scene.centres * [1, 1, 0]
        self._linkers = scene.linkers - self._cameras[scene.path.bonds["frame"], None]
        self._width = self._frame_the_action(axes, close)
        settings = scene.settings
        thickness = 2 * geometry.track_radius(settings) / self._width * axes.bbox.width
        self._above = above

        def line(style: str, **look: object) -> Line2D:
            return axes.plot([], [], style, **look)[0]  # type: ignore[arg-type]

        self._tracks = [
            line(
                "-", color=TRACK_COLOURS[min(t, 2 - t % 2)], solid_capstyle="round",
                linewidth=max(thickness * 72 / axes.figure.dpi, 2),
            )
            for t in range(1 + len(settings.crossings))
        ]  # fmt: skip
        self._marks = line("o", color="white", markersize=1.6, markeredgewidth=0)
        self._bead = Circle((0, 0), settings.bead.radius, facecolor="#dde3ea", edgecolor="0.45")
        self._bead.set(alpha=0.6 if above else 0.9, linewidth=0.8)
        axes.add_patch(self._bead)
        self._seams = line("-", color="0.62", linewidth=0.6)
        size = 3.6 if close else 2.4
        self._far = line("o", color="0.72", markersize=size, markeredgewidth=0)
        self._near = [
            line("o", color=colour(s), markersize=size, markeredgewidth=0)
            for s in range(len(settings.motors))
        ]
        self._bonds = LineCollection([], linewidths=2.6 if close else 1.5, capstyle="round")
        axes.add_collection(self._bonds, autolim=False)
        self._ends = [
            line("o", color=colour(s), markersize=1.5 * size, markeredgecolor="black", mew=0.6)
            for s in range(len(settings.motors))
        ]
        if settings.fluid.wall and not above:
            axes.axhspan(axes.get_ylim()[0], 0, color="0.85", linewidth=0)
        self.artists: list[Artist] = [
            *self._tracks, self._marks, self._bead, self._far, self._seams, *self._near,
            self._bonds, *self._ends,
        ]  # fmt: skip
        add_scale_bar(axes, self._width)

    def _frame_the_action(self, axes: Axes, close: bool) -> float:
        """Set limits that hold for every frame, and return their width."""
        settings, radius = self._scene.settings, self._scene.settings.bead.radius
        centres = self._scene.centres - self._cameras
        tops = [(0, 0, axis.top) for axis in geometry.axes_of(settings)]
        things: list[ArrayLike] = [self._linkers.reshape(-1, 3), tops, [(0, 0, 0)]]
        if close:
            reach = min(max(one.rest_length for one in settings.motors.values()), 2 * radius)
            things.append([(0, 0, settings.track.height + 1.5 * reach)])
        else:
            things += [centres - radius, centres + radius]
        seen = np.concatenate(things)[:, self._plane]
        low, high = seen.min(axis=0), seen.max(axis=0)
        shape = np.array([1, axes.bbox.height / axes.bbox.width])
        width = 1.12 * float(np.max((high - low) / shape))
        start = (low + high) / 2 - shape * width / 2
        if close and settings.fluid.wall:  # spare height goes to the bead, not to the wall
            start[1] = -0.05 * shape[1] * width
        stop = start + shape * width
        axes.set(xlim=(start[0], stop[0]), ylim=(start[1], stop[1]), xticks=[], yticks=[])
        axes.spines[:].set(visible=True, color="0.8")
        return width

    def show(self, frame: int) -> None:
        scene, plane = self._scene, self._plane
        centre = scene.centres[frame] - self._cameras[frame]
        self._bead.set_center(centre[plane])
        seams = scene.settings.bead.radius * _SEAMS @ scene.turns[frame].T
        seams[seams @ self._toward_camera < 0] = math.nan
        self._seams.set_data((centre + seams)[:, plane].T)

        anchors = scene.anchors(frame)
        facing, spots = anchors @ self._toward_camera >= 0, (centre + anchors)[:, plane]
        self._far.set_data(spots[~facing].T)
        bonds = scene.path.bonds
        now = slice(*np.searchsorted(bonds["frame"], [frame, frame + 1]))
        linkers = self._linkers[now][:, :, plane]
        for s, (near, ends) in enumerate(zip(self._near, self._ends, strict=True)):
            near.set_data(spots[facing & (scene.species == s)].T)
            ends.set_data(linkers[bonds["species"][now] == s].reshape(-1, 2).T)
        self._bonds.set_segments(list(linkers))
        self._bonds.set_color(list(map(tuple, self._tensions.to_rgba(bonds["tension"][now]))))
        self._show_tracks(self._cameras[frame])

    def _show_tracks(self, camera: Floats) -> None:
        settings, marks = self._scene.settings, []
        radius, spacing = geometry.track_radius(settings), round_length(self._width / 8)
        half = (settings.track.length or math.inf) / 2
        for line, axis in zip(self._tracks, geometry.axes_of(settings), strict=True):
            middle = np.array([axis.middle, 0, axis.top - radius]) - camera
            along = np.array([axis.along_x, axis.along_y, 0])
            nearest, reach = -middle @ along, 2 * self._width
            if not self._above and axis.along_y:
                # Seen from the side, only the stretch that the motors use would not hide the rest.
                reach = max(np.abs(self._linkers[:, 0] @ along).max(initial=0), radius)
            start, stop = max(nearest - reach, -half), min(nearest + reach, half)
            # A line that points at the camera must keep some length to be drawn.
            ends = middle + np.outer([start, stop], along) + [(0, 0, 0), (1e-3 * self._width, 0, 0)]
            line.set_data(ends[:, self._plane].T if start <= stop else [[], []])
            if self._above or not axis.along_y:  # marks that stand still show the bead's way
                ways = np.arange(math.ceil(start / spacing), math.floor(stop / spacing) + 1)
                marks.append(middle + np.outer(ways * spacing, along))
        self._marks.set_data(np.concatenate(marks)[:, self._plane].T)
