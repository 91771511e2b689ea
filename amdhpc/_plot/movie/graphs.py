"""The run against time, with a cursor at the moment that is shown."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..._analysis.scene import Scene
from ..style import colour, ink
from ..words import Words
from .props import TRAP_COLOUR, track_colour


class Graph:
    def __init__(self, axes: Axes, scene: Scene, name: str, labelled: bool) -> None:
        self._time = scene.path.time
        axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5], integer=name == "bound"))
        {"position": _position, "bound": _bound, "trap": _trap}[name](axes, scene)
        axes.set(xlim=(0, self._time[-1] or 1), xlabel="Time (s)" * labelled)
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5]))
        axes.tick_params(labelbottom=labelled)
        axes.ticklabel_format(useOffset=False)
        self._cursor = axes.axvline(0, color=ink(0.6), linewidth=1)
        self.artists: list[Artist] = [self._cursor]

    def show(self, frame: int) -> None:
        self._cursor.set_xdata([self._time[frame]] * 2)


def _position(axes: Axes, scene: Scene) -> None:
    path, crossed = scene.path, bool(scene.settings.crossings)
    words = Words("position", "nm").sized_for([path.x, path.y * crossed])
    axes.plot(path.time, path.x / words.size, color=ink(), linewidth=0.9, label="x")
    if crossed:
        axes.plot(path.time, path.y / words.size, color=track_colour(1), linewidth=0.9, label="y")
        axes.legend(loc="best", ncols=2, handlelength=1, columnspacing=1)
    axes.set_ylabel(words.label)


def _bound(axes: Axes, scene: Scene) -> None:
    path, species = scene.path, len(scene.settings.motors)
    for s, width in enumerate(np.linspace(0.9, 1.8, species)[::-1]):  # so that none hides another
        if s not in scene.species:
            continue
        own = path.bonds["frame"][path.bonds["species"] == s]
        counts = np.bincount(own, minlength=len(path.time))
        axes.step(path.time, counts, where="post", color=colour(s), linewidth=width)
    axes.set(ylim=(0, 1.08 * max(axes.dataLim.y1, 1)), ylabel="Bound motors")


def _trap(axes: Axes, scene: Scene) -> None:
    axes.plot(scene.path.time, scene.trap_force, color=TRAP_COLOUR, lw=0.9)
    axes.set_ylabel("Trap force (pN)")
