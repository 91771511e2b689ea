"""A run as a series of pictures: views of the cargo, beside its position and bound motors."""

from collections.abc import Iterator

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..._analysis.scene import Scene
from ..._base.arrays import Array
from ..._base.endings import Ending
from ..style import colour, plain, styled
from .point_views import ForceView, LineView
from .views import View

_WIDTH, _HEIGHT, _DPI = 800, 448, 100  # whole blocks of 16 pixels, as video encoders like
_ENDINGS = ("the last motor lets go", "max_time is reached", "the track ends", "it never landed")


def _box(left: int, bottom: int, width: int, height: int) -> tuple[float, float, float, float]:
    return left / _WIDTH, bottom / _HEIGHT, width / _WIDTH, height / _HEIGHT


def pictures(scene: Scene, count: int) -> Iterator[Array]:
    """At even times from the start to the end, as (row, column, rgb)."""
    time = scene.path.time
    frames = np.rint(np.interp(np.linspace(0, time[-1], count), time, np.arange(len(time))))
    with styled(), mpl.rc_context({"font.size": 8, "axes.titlesize": 8, "axes.titlepad": 3}):
        stage = _Stage(scene)
        for frame in frames.astype(int):
            yield stage.picture(frame)


class _Stage:
    """What never changes is drawn once, and each picture starts from a copy of it."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        figure = self._figure = Figure((_WIDTH / _DPI, _HEIGHT / _DPI), _DPI, facecolor="white")
        self._canvas = FigureCanvasAgg(figure)
        self._views = self._add_views(self._add_colour_bar())
        self._add_traces()
        figure.text(10 / _WIDTH, 0.955, plain(scene.title[:72]))
        self._clock = figure.text(535 / _WIDTH, 0.955, "")
        self._moving: list[Artist] = [artist for view in self._views for artist in view.artists]
        self._moving += [*self._cursors, self._clock]
        for artist in self._moving:
            artist.set_visible(False)
        self._canvas.draw()  # type: ignore[no-untyped-call]
        self._background = self._canvas.copy_from_bbox(figure.bbox)  # type: ignore[no-untyped-call]
        for artist in self._moving:
            artist.set_visible(True)

    def _add_views(self, tensions: ScalarMappable) -> list[View | LineView | ForceView]:
        def panel(title: str, *box: int) -> Axes:
            axes = self._figure.add_axes(_box(*box))
            axes.set_title(title, loc="left")
            return axes

        scene = self._scene
        if scene.settings.bead.is_point:
            line = panel(
                "the cargo, drawn above its track; rings are free motors", 10, 220, 462, 180
            )
            forces = panel("forces on the cargo toward +x (pN)", 72, 30, 400, 150)
            return [LineView(line, scene, tensions), ForceView(forces, scene)]
        close = panel("the bound motors, from the side", 10, 20, 462, 150)
        return [
            View(panel("from the side", 10, 204, 226, 196), scene, tensions, above=False),
            View(panel("from above", 246, 204, 226, 196), scene, tensions, above=True),
            View(close, scene, tensions, above=False, close=True),
        ]

    def _add_colour_bar(self) -> ScalarMappable:
        values = self._scene.path.bonds["tension"]
        low, high = np.quantile(values, [0.005, 0.995]) if len(values) else (0, 1)
        shades = ListedColormap(mpl.colormaps["plasma"](np.linspace(0, 0.88, 24)))
        tensions = ScalarMappable(Normalize(min(low, 0), max(high, 0.01)), shades)
        axes = self._figure.add_axes(_box(535, 36, 250, 9))
        self._figure.colorbar(tensions, axes, orientation="horizontal", extend="both")
        axes.set_xlabel("linker tension (pN)", labelpad=1)
        return tensions

    def _add_traces(self) -> None:
        path, settings = self._scene.path, self._scene.settings
        position = self._figure.add_axes(_box(535, 262, 250, 138))
        bound = self._figure.add_axes(_box(535, 92, 250, 138), sharex=position)
        position.plot(path.time, path.x / 1000, color="black", linewidth=0.9, label="x")
        if settings.crossings:
            position.plot(path.time, path.y / 1000, color="0.55", linewidth=0.9, label="y")
            position.legend(ncols=2, loc="lower right", bbox_to_anchor=(1, 0.95), borderpad=0)
        position.set_ylabel("position (µm)" if settings.crossings else "x (µm)", labelpad=2)
        position.tick_params(labelbottom=False)
        for s, name in enumerate(settings.motors):
            own = path.bonds["frame"][path.bonds["species"] == s]
            counts = np.bincount(own, minlength=len(path.time))
            bound.step(
                path.time, counts, where="post", color=colour(s), linewidth=0.9,
                label=plain(name[:16]),
            )  # fmt: skip
        bound.legend(
            ncols=3, loc="lower right", bbox_to_anchor=(1, 0.95), borderpad=0, handlelength=1
        )
        bound.set(xlim=(0, path.time[-1] or 1), ylim=(0, 1.08 * max(bound.dataLim.y1, 1)))
        bound.set_xlabel("time (s)", labelpad=1)
        bound.set_ylabel("bound motors")
        bound.xaxis.set_major_locator(MaxNLocator(4))
        bound.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        self._cursors = [axes.axvline(0, color="0.3", linewidth=0.8) for axes in (position, bound)]

    def _clock_at(self, frame: int) -> str:
        path, ending = self._scene.path, self._scene.ending
        if ending == Ending.NEVER_LANDED:
            return f"{_ENDINGS[ending]} in {self._scene.row['landing_time']:.4g} s"
        decimals = max(2 - int(np.floor(np.log10(path.time[-1] or 1))), 0)
        clock = f"t = {path.time[frame]:.{decimals}f} s"
        if frame == len(path.time) - 1:
            return f"{clock}: {_ENDINGS[ending]}"
        return clock if path.bound[frame] else f"{clock}: no motor is bound"

    def picture(self, frame: int) -> Array:
        for view in self._views:
            view.show(frame)
        for cursor in self._cursors:
            cursor.set_xdata([self._scene.path.time[frame]] * 2)
        self._clock.set_text(self._clock_at(frame))
        self._canvas.restore_region(self._background)  # type: ignore[no-untyped-call]
        for artist in self._moving:
            self._figure.draw_artist(artist)
        return np.array(self._canvas.buffer_rgba())[:, :, :3]  # type: ignore[no-untyped-call]
