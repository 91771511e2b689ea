"""A point cargo in a movie: on its line with its motors, and the forces that balance on it."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator

from ..._analysis.scene import Scene
from ..._base.arrays import Floats
from ..style import colour, plain
from .views import TRACK_COLOURS, add_scale_bar, round_length

_CARGO, _FREE = 0.6, 0.8  # heights in the picture, where the track is at 0
_MOST_SITES, _MOST_NAMES = 80, 10


def _frame_box(axes: Axes) -> None:
    axes.spines[:].set(visible=True, color="0.8")


class LineView:
    """Only x is to scale. The camera follows the cargo, unless that stays within the picture."""

    def __init__(self, axes: Axes, scene: Scene, tensions: ScalarMappable) -> None:
        self._scene, self._tensions = scene, tensions
        path, settings = scene.path, scene.settings
        self._heads = path.bonds["site"] * settings.track.site_spacing
        reach = np.abs(self._heads - path.x[path.bonds["frame"]]).max(initial=0)
        reach = max(reach, 5 * settings.track.site_spacing)
        stays = np.ptp(path.x) <= 6 * reach
        middle = (path.x.min() + path.x.max()) / 2
        self._cameras = np.full_like(path.x, middle) if stays else path.x
        self._half = 1.15 * float(reach + stays * np.ptp(path.x) / 2)
        axes.set(xlim=(-self._half, self._half), ylim=(-0.2, 1), xticks=[], yticks=[])
        _frame_box(axes)
        add_scale_bar(axes, 2 * self._half)

        (self._track,) = axes.plot([], [], color=TRACK_COLOURS[0], linewidth=7)
        (self._marks,) = axes.plot([], [], "o", color="white", markersize=2.4, markeredgewidth=0)
        (self._trap,) = axes.plot([], [], ":", color="0.45")
        self._trap_name = axes.text(0, -0.16, " trap", color="0.45", size=7, clip_on=True)
        self._linkers = LineCollection([], linewidths=2.4, capstyle="round")
        axes.add_collection(self._linkers, autolim=False)
        looks: list[dict[str, Any]] = [
            {"ms": 7, "mec": "black", "mew": 0.6},
            {"ms": 5, "mfc": "white"},
        ]
        self._bound, self._free = (
            [
                axes.plot([], [], "o", color=colour(s), **look)[0]
                for s in range(len(settings.motors))
            ]
            for look in looks
        )
        (self._cargo,) = axes.plot([], [], "o", color="black", markersize=9)
        trap = [self._trap, self._trap_name] * bool(settings.trap.stiffness)
        self._trap_name.set_visible(False)
        self.artists: list[Artist] = [
            self._track, self._marks, *trap, self._linkers, *self._bound, *self._free, self._cargo,
        ]  # fmt: skip

    def show(self, frame: int) -> None:
        scene, camera = self._scene, self._cameras[frame]
        bonds, x = scene.path.bonds, scene.path.x[frame] - camera
        now = slice(*np.searchsorted(bonds["frame"], [frame, frame + 1]))
        heads = self._heads[now] - camera
        self._cargo.set_data([x], [_CARGO])
        self._linkers.set_segments([[(head, 0), (x, _CARGO)] for head in heads])
        self._linkers.set_color(list(map(tuple, self._tensions.to_rgba(bonds["tension"][now]))))
        free = np.delete(scene.species, bonds["motor"][now])
        gap = self._half * min(0.04, 0.8 / max(len(free), 1))
        places = x + gap * (np.arange(len(free)) - (len(free) - 1) / 2)
        for s, (bound, waiting) in enumerate(zip(self._bound, self._free, strict=True)):
            bound.set_data(_level(heads[bonds["species"][now] == s], 0))
            waiting.set_data(_level(places[free == s], _FREE))
        centre = scene.settings.trap.position - camera
        self._trap.set_data([centre, centre], [-0.2, 1])
        self._trap_name.set_x(centre)
        self._show_track(camera)

    def _show_track(self, camera: float) -> None:
        track = self._scene.settings.track
        end, spacing = (track.length or math.inf) / 2, track.site_spacing
        start, stop = max(camera - self._half, -end), min(camera + self._half, end)
        self._track.set_data(_level(np.array([start, stop] * bool(start <= stop)) - camera, 0))
        if 2 * self._half > _MOST_SITES * spacing:  # marks that stand still show the cargo's way
            spacing = round_length(self._half / 4)
        marks = np.arange(math.ceil(start / spacing), math.floor(stop / spacing) + 1) * spacing
        self._marks.set_data(_level(marks - camera, 0))


def _level(x: Floats, height: float) -> Floats:
    return np.array([x, np.full(len(x), height)])


class ForceView:
    """A bar for each motor, and one for the load and the trap. Together they come to zero."""

    def __init__(self, axes: Axes, scene: Scene) -> None:
        path, settings, species = scene.path, scene.settings, scene.species
        self._bonds, trap = path.bonds, settings.trap
        self._outside = -settings.load.force - trap.stiffness * (path.x - trap.position)
        kinds = list(settings.motors)
        names = [plain(kinds[s][:9]) for s in species]
        shades = [colour(s) for s in species]
        sources = ["load"] * bool(settings.load.force) + ["trap"] * bool(trap.stiffness)
        if sources:
            names, shades = [*names, ", ".join(sources)], [*shades, "0.45"]
        self._rows, self._motors = max(len(names), 1), len(species)
        most = 1.08 * np.abs([*path.bonds["force_x"], *self._outside, 0.1]).max()
        axes.set(xlim=(-most, most), ylim=(self._rows - 0.5, -0.5))
        named = names if len(names) <= _MOST_NAMES else []
        axes.set_yticks(range(len(named)), named, size=7)
        axes.tick_params(axis="y", length=0)
        axes.xaxis.set_major_locator(MaxNLocator(6, symmetric=True))
        axes.axvline(0, color="0.6", linewidth=0.6)
        _frame_box(axes)
        width = min(0.6 * axes.bbox.height * 72 / axes.figure.dpi / self._rows, 14)
        self._bars = LineCollection([], linewidths=width, colors=shades, capstyle="butt")
        axes.add_collection(self._bars, autolim=False)
        self.artists: list[Artist] = [self._bars]

    def show(self, frame: int) -> None:
        now = slice(*np.searchsorted(self._bonds["frame"], [frame, frame + 1]))
        forces = np.append(np.zeros(self._motors), self._outside[frame])
        forces[self._bonds["motor"][now]] = self._bonds["force_x"][now]
        self._bars.set_segments([[(0, row), (forces[row], row)] for row in range(self._rows)])
