"""A run as a series of pictures: its views, under a title and a clock, and above their key."""

import textwrap
from collections.abc import Generator
from typing import Any, cast

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler
from matplotlib.ticker import MaxNLocator

from ..._analysis.scene import Scene
from ..._base.arrays import Array
from ..._base.endings import Ending
from ..style import colour, ink, palette, paper, styled
from ..words import plain
from .graphs import Graph
from .layout import GRAPHS, Box, arranged, type_scale
from .point_views import ForceView, LineView
from .props import ROADBLOCK, TRAP_COLOUR, View, track_colour
from .request import Request
from .sphere_views import ANGLES, BeadView, PathView

_DPI = 100  # where the type has its usual size
_MARGIN, _LINE = 10, 18
_COLOUR_BAR = 270  # its width, with its label
_TIME_AXIS = 30  # the height of its numbers and its label
#: Width over height.
_SHAPES = {"side": 1.0, "top": 1.0, "end": 1.0, "close": 2.2, "path": 1.3}
_SHAPES_OF_A_POINT = {"side": 2.3, "forces": 2.6}
_ENDINGS = {
    Ending.LET_GO: "the last motor lets go",
    Ending.MAX_TIME: "the run is cut off",
    Ending.TRACK_END: "the track ends",
}
# The picture's size decides these. Fonts and colours are the user's.
_TYPE: Any = {
    "font.size": 9,
    **dict.fromkeys(("figure.autolayout", "figure.constrained_layout.use"), False),
    **dict.fromkeys(("axes.titlesize", "axes.labelsize", "legend.fontsize"), "medium"),
    **dict.fromkeys(("xtick.labelsize", "ytick.labelsize"), "small"),
    **dict.fromkeys(("xtick.major.pad", "ytick.major.pad", "axes.labelpad"), 2),
    **dict.fromkeys(("xtick.major.size", "ytick.major.size", "axes.titlepad"), 3),
}


def pictures(scene: Scene, request: Request, count: int) -> Generator[Array, None, None]:
    """At even times from the start to the end, as (row, column, rgb)."""
    time = scene.path.time
    frames = np.rint(np.interp(np.linspace(0, time[-1], count), time, np.arange(len(time))))
    # A movie cannot be transparent, and a style's dashes would break up its tracks and linkers.
    solid: Any = {"figure.facecolor": paper(), "axes.prop_cycle": cycler("color", palette())}
    with styled(), mpl.rc_context(_TYPE | solid):
        stage = Stage(scene, request)
        for frame in frames.astype(int):
            yield stage.picture(frame)


class Stage:
    """What never changes is drawn once, and each picture starts from a copy of it."""

    def __init__(self, scene: Scene, request: Request) -> None:
        self._scene, self._names = scene, request.views
        self._scale = type_scale(request.size, len(request.views))
        self._width, self._height = (side / self._scale for side in request.size)
        # A little more, as the canvas rounds its size down.
        inches = [(side + 0.01) / (_DPI * self._scale) for side in request.size]
        self.figure = Figure((inches[0], inches[1]), _DPI * self._scale)
        self._canvas = cast(Any, FigureCanvasAgg(self.figure))  # its methods have no types
        self._tensions = _tension_colours(scene)
        top, bottom = self._add_heading(scene.title), self._add_key()
        room = Box(_MARGIN / 2, bottom, self._width - _MARGIN, max(top - bottom, 2 * _LINE))
        self.views = self._add_views(room)
        self._moving = [self._clock, *(own for view in self.views.values() for own in view.artists)]
        for artist in self._moving:
            artist.set_visible(False)
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        for artist in self._moving:
            artist.set_visible(True)

    def _axes(self, box: Box) -> Axes:
        width, height = self._width, self._height
        return self.figure.add_axes(
            (box.left / width, box.bottom / height, box.width / width, box.height / height)
        )

    def _extent(self, artist: Artist) -> tuple[float, float]:
        box = artist.get_window_extent(self._canvas.get_renderer())
        return box.width / self._scale, box.height / self._scale

    def _add_heading(self, title: str) -> float:
        """Return where it ends. The clock shares the title's line if there is room."""
        x, y = _MARGIN / self._width, 1 - 0.7 * _MARGIN / self._height
        heading = self.figure.text(x, y, title, va="top", weight="bold")
        self._clock = self.figure.text(1 - x, y, self._clock_at(-1), va="top")
        spare, clock = self._width - 2 * _MARGIN, self._extent(self._clock)[0] + _MARGIN
        if (width := self._extent(heading)[0]) + clock + 2 * _MARGIN <= spare:
            self._clock.set_x(1 - x - clock / self._width)
            return self._height - _MARGIN - _LINE
        letters = max(int(0.95 * len(title) * spare / max(width, 1)), 8)
        heading.set_text(textwrap.fill(title, letters, max_lines=2, placeholder=" …"))
        drop = self._extent(heading)[1] + 3
        self._clock.set_position((x, y - drop / self._height))
        return self._height - _MARGIN - _LINE - drop

    def _add_key(self) -> float:
        """The names of things and the colours of tension, side by side if they fit. Return its top."""
        has_bar = any(name in ANGLES for name in self._names)
        spare, top = self._width - 2 * _MARGIN, 0.0
        beside = has_bar and spare >= 2 * _COLOUR_BAR
        if has_bar:
            axes = self._axes(Box(self._width - _MARGIN - 135, 20, 130, 8))
            self.figure.colorbar(
                self._tensions, axes, orientation="horizontal", extend="both",
                ticks=MaxNLocator(4, steps=[1, 2, 5]),
            )  # fmt: skip
            axes.text(
                -0.1, 0.5, "Linker tension (pN)", ha="right", va="center", transform=axes.transAxes
            )
            top = 32
        handles, bottom = _key(self._scene, self._names), 10 if beside else top + 2
        for columns in range(len(handles), 0, -1):
            self.figure.legends.clear()
            legend = self.figure.legend(
                handles=handles, ncols=columns, loc="lower left", frameon=False, borderaxespad=0,
                bbox_to_anchor=(_MARGIN / self._width, bottom / self._height), handlelength=1.2,
                handletextpad=0.4, columnspacing=1.2, labelspacing=0.2, borderpad=0.3,
            )  # fmt: skip
            width, height = self._extent(legend)
            if width <= spare - beside * _COLOUR_BAR or columns == 1:
                return max(top, bottom + height) + 2
        return top + 2

    def _add_views(self, room: Box) -> dict[str, View]:
        scene, views = self._scene, dict[str, View]()
        shapes = _SHAPES_OF_A_POINT if scene.settings.bead.is_point else _SHAPES
        boxes = arranged(room, self._names, shapes)
        for name in self._names:
            if name == "forces":
                views[name] = ForceView(self._axes(boxes[name].inset(68, 38, 5, 4)), scene)
            elif name not in GRAPHS:
                views[name] = self._picture_of(name, self._axes(boxes[name].inset(5, 20, 5, 18)))
        return views | self._add_graphs({k: box for k, box in boxes.items() if k in GRAPHS})

    def _picture_of(self, name: str, axes: Axes) -> View:
        if self._scene.settings.bead.is_point:
            return LineView(axes, self._scene, self._tensions)
        if name == "path":
            return PathView(axes, self._scene)
        return BeadView(axes, self._scene, self._tensions, name)

    def _add_graphs(self, boxes: dict[str, Box]) -> dict[str, View]:
        """In a column they share one time axis."""
        cells = list(boxes.values())
        stacked = len({box.left for box in cells}) == 1
        if stacked:
            column = cells[-1]._replace(height=sum(box.height for box in cells))
            cells = column.inset(56, _TIME_AXIS, 12, 10).rows([1] * len(cells))
        else:
            cells = [box.inset(56, _TIME_AXIS, 12, 10) for box in cells]
        all_axes = [self._axes(box.inset(1, 8, 0, 6)) for box in cells]
        graphs: dict[str, View] = {
            name: Graph(axes, self._scene, name, labelled=not stacked or axes is all_axes[-1])
            for name, axes in zip(boxes, all_axes, strict=True)
        }
        for axes in all_axes:
            axes.yaxis.set_label_coords(-36 * self._scale / axes.bbox.width, 0.5)
            if (length := self._extent(axes.yaxis.label)[1] * self._scale) > 1.1 * axes.bbox.height:
                axes.yaxis.label.set_fontsize(_TYPE["font.size"] * 1.1 * axes.bbox.height / length)
        return graphs

    def _clock_at(self, frame: int) -> str:
        path, ending = self._scene.path, Ending(self._scene.ending)
        if ending == Ending.NEVER_LANDED:
            return f"No motor bound in {self._scene.row['landing_time']:.4g} s"
        decimals = max(2 - int(np.floor(np.log10(path.time[-1] or 1))), 0)
        clock = f"{path.time[frame]:.{decimals}f} s"
        if frame in (-1, len(path.time) - 1):
            return f"{clock}: {_ENDINGS[ending]}"
        return clock if path.bound[frame] else f"{clock}: none is bound"

    def picture(self, frame: int) -> Array:
        for view in self.views.values():
            view.show(frame)
        self._clock.set_text(self._clock_at(frame))
        self._canvas.restore_region(self._background)
        for artist in sorted(self._moving, key=Artist.get_zorder):
            self.figure.draw_artist(artist)
        return np.array(self._canvas.buffer_rgba())[:, :, :3]


def _tension_colours(scene: Scene) -> ScalarMappable:
    values = scene.path.bonds["tension"]
    low, high = np.quantile(values, [0.005, 0.995]) if len(values) else (0, 1)
    shades = ListedColormap(mpl.colormaps["plasma"](np.linspace(0, 0.88, 24)))
    return ScalarMappable(Normalize(min(low, 0), max(high, 0.1)), shades)


def _key(scene: Scene, views: tuple[str, ...]) -> list[Line2D]:
    """Only of what these views show."""
    settings, key = scene.settings, []
    has_motors = any(name in ANGLES for name in views)

    def add(label: str, **look: Any) -> None:
        key.append(Line2D([], [], label=plain(label[:24]), **{"linestyle": "none", **look}))

    for s, name in enumerate(settings.motors if has_motors or "bound" in views else ()):
        if s in scene.species:
            add(name, marker="o", color=colour(s), ms=6)
    if not (has_motors or "path" in views):
        return key
    if settings.bead.is_point:
        add("unbound", marker="o", color=ink(0.6), mfc=ink(0), ms=5)
    for t, name in enumerate(["main track", *settings.crossings] if settings.crossings else ()):
        add(name, linestyle="-", linewidth=4, color=track_colour(t))
    if settings.track.roadblocks and has_motors:
        add("roadblock", ms=7, **ROADBLOCK)
    if settings.trap.stiffness:
        add("trap centre", marker="+", color=TRAP_COLOUR, ms=9, mew=1.4)
    elif settings.trap.vertical_stiffness and not settings.bead.is_point:
        add("trap height", linestyle="--", color=TRAP_COLOUR)
    return key
