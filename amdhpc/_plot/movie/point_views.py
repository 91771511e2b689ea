"""A point cargo in a movie: on its line with its motors, and the forces that balance on it."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator

from ..._analysis.scene import Scene
from ..._base.arrays import Floats
from ..style import colour, ink
from ..words import plain
from .props import (
    ROADBLOCK,
    TRAP_COLOUR,
    beam,
    followed,
    frame_picture,
    round_length,
    track_colour,
)

_CARGO, _FREE = 0.6, 0.8  # heights in the picture, where the track is at 0
_MOST_SITES = 80
_ROW = 9  # points that a motor's name needs


class LineView:
    """Only x is to scale. The camera follows the cargo, unless that stays within the picture."""

    def __init__(self, axes: Axes, scene: Scene, tensions: ScalarMappable) -> None:
        self._scene, self._tensions = scene, tensions
        settings = scene.settings
        self._heads = scene.path.bonds["site"] * settings.track.site_spacing
        self._cameras, self._half = self._camera_path()
        frame_picture(axes, "From the side", *np.array([[-self._half, -0.2], [self._half, 1]]))

        (self._track,) = axes.plot([], [], color=track_colour(0), linewidth=8)
        (self._marks,) = axes.plot([], [], "o", color="white", markersize=2.4, markeredgewidth=0)
        (self._roadblocks,) = axes.plot([], [], markersize=8, **ROADBLOCK)
        self._beam_outline = beam(0.12, 1) * [0.4 * self._half, 1]
        self._beam = Polygon(self._beam_outline, color=TRAP_COLOUR, alpha=0.14, linewidth=0)
        (self._focus,) = axes.plot([], [], "+", color=TRAP_COLOUR, ms=9, mew=1.4)
        trap = [axes.add_patch(self._beam), self._focus] if settings.trap.stiffness else []
        self._linkers = LineCollection([], linewidths=2.4, capstyle="round")
        axes.add_collection(self._linkers, autolim=False)
        looks: list[dict[str, Any]] = [
            {"ms": 7, "mec": ink(), "mew": 0.6},
            {"ms": 5, "mfc": ink(0)},
        ]
        self._bound, self._free = (
            [
                axes.plot([], [], "o", color=colour(s), **look)[0]
                for s in range(len(settings.motors))
            ]
            for look in looks
        )
        (self._cargo,) = axes.plot([], [], "o", color=ink(), markersize=10)
        self.artists: list[Artist] = [
            self._track, self._marks, self._roadblocks, *trap, self._linkers, *self._bound,
            *self._free, self._cargo,
        ]  # fmt: skip

    def _camera_path(self) -> tuple[Floats, float]:
        """Where it is in each frame, and how far it sees to each side."""
        path, settings = self._scene.path, self._scene.settings
        reach = np.abs(self._heads - path.x[path.bonds["frame"]]).max(initial=0)
        reach = max(reach, 5 * settings.track.site_spacing)
        trapped = settings.trap.stiffness > 0
        places = np.append(path.x, [settings.trap.position] * trapped)
        if np.ptp(places) > (20 if trapped else 6) * reach:
            return followed(path.x, reach / 2), 1.65 * float(reach)
        middle = (places.min() + places.max()) / 2
        return np.full_like(path.x, middle), 1.15 * float(reach + np.ptp(places) / 2)

    def show(self, frame: int) -> None:
        scene, camera = self._scene, self._cameras[frame]
        bonds, now, x = scene.path.bonds, scene.bonds_in(frame), scene.path.x[frame] - camera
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
        focus = np.array([scene.settings.trap.position - camera, _CARGO])
        self._beam.set_xy(self._beam_outline + focus)
        self._focus.set_data(focus[:, None])
        self._show_track(camera)

    def _show_track(self, camera: float) -> None:
        track = self._scene.settings.track
        end, spacing = (track.length or math.inf) / 2, track.site_spacing
        start, stop = max(camera - self._half, -end), min(camera + self._half, end)
        self._track.set_data(_level(np.array([start, stop] * bool(start <= stop)) - camera, 0))
        blocked, _ = self._scene.roadblocks_between(0, start, stop)
        self._roadblocks.set_data(_level(blocked * spacing - camera, 0))
        if 2 * self._half > _MOST_SITES * spacing:  # marks that stand still show the cargo's way
            spacing = round_length(self._half / 4)
        marks = np.arange(math.ceil(start / spacing), math.floor(stop / spacing) + 1) * spacing
        self._marks.set_data(_level(marks - camera, 0))


def _level(x: Floats, height: float) -> Floats:
    return np.array([x, np.full(len(x), height)])


class ForceView:
    """A bar for each motor, and one for the load and the trap. Together they come to zero."""

    def __init__(self, axes: Axes, scene: Scene) -> None:
        self._scene = scene
        path, settings, species = scene.path, scene.settings, scene.species
        trap = settings.trap
        self._outside = -settings.load.force - scene.trap_force
        kinds = [plain(name if len(name) <= 10 else name[:9] + "…") for name in settings.motors]
        names, shades = [kinds[s] for s in species], [colour(s) for s in species]
        sources = ["load"] * bool(settings.load.force) + ["trap"] * bool(trap.stiffness)
        if sources:
            names.append(", ".join(sources))
            shades.append(TRAP_COLOUR if trap.stiffness else ink(0.55))
        self._rows, self._motors = max(len(names), 1), len(species)
        most = 1.08 * np.abs([*path.bonds["force_x"], *self._outside, 0.1]).max()
        axes.set(xlim=(-most, most), ylim=(self._rows - 0.5, -0.5))
        axes.set_xlabel("Force on the cargo along x (pN)")
        row = axes.bbox.height * 72 / axes.figure.dpi / self._rows
        named = range(len(names)) if row >= _ROW else _middles(names)
        axes.set_yticks(named, [names[k] for k in named], size="small")
        axes.tick_params(axis="y", length=0)
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5], symmetric=True))
        axes.axvline(0, color=ink(0.4), linewidth=0.6)
        axes.spines[:].set(visible=True, color=ink(0.2))
        self._bars = LineCollection(
            [], linewidths=min(0.6 * row, 14), colors=shades, capstyle="butt"
        )
        axes.add_collection(self._bars, autolim=False)
        self.artists: list[Artist] = [self._bars]

    def show(self, frame: int) -> None:
        bonds, now = self._scene.path.bonds, self._scene.bonds_in(frame)
        forces = np.append(np.zeros(self._motors), self._outside[frame])
        forces[bonds["motor"][now]] = bonds["force_x"][now]
        self._bars.set_segments([[(0, row), (forces[row], row)] for row in range(self._rows)])


def _middles(names: list[str]) -> list[int]:
    """Of each stretch of equal names."""
    return [names.index(name) + names.count(name) // 2 for name in dict.fromkeys(names)]
