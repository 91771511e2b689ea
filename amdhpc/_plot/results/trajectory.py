"""One run with its motors: over time, and a sphere from the side at one moment."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator

from ..._analysis.scene import Scene
from ..._base.arrays import Floats
from ..._job.geometry import track_radius
from ..placements import placements
from ..style import blank_figure, colour, fix_fonts, ink, new_figure
from ..words import capital, column_words, plain
from .cases import Case
from .legends import arranged
from .tracks import draw_tracks
from .wrapping import wrapped

_ROW_HEIGHT = 1.7  # inches


def trajectory_figure(case: Case, run: int, point_title: str) -> Figure:
    analysis, settings = case.analysis, case.settings
    path = analysis.trajectories[case.point, run]
    title = f"{point_title}, run {run}" if point_title else f"Run {run}"
    # A partial result may lack the run's row, and these views need nothing of it.
    scene = Scene(path, settings, analysis.rows[:0], title)
    if not path.bound.any() and settings.simulation.starts_free:
        figure, (side,) = new_figure()
        if settings.bead.is_point:
            side.set_axis_off()
        else:
            _draw_view(side, scene, 0, 0)
        side.set_title(f"{title}: the {_cargo(scene)} never landed")
        return figure
    trapped, is_point = settings.trap.stiffness > 0, settings.bead.is_point
    in_time = ["position", *["trap"] * trapped, "bound", *["forces"] * is_point]
    rows = [[name, name] for name in in_time]
    if not is_point:
        rows += (
            [["above", "above"], ["end", "side"]] if settings.track.is_cylinder else [["side"] * 2]
        )
    figure = blank_figure(len(rows), height=_ROW_HEIGHT)
    panels = figure.subplot_mosaic(rows)  # type: ignore[arg-type]
    for axes in panels.values():
        fix_fonts(axes)
    for earlier in in_time[:-1]:
        panels[earlier].sharex(panels[in_time[-1]])
        panels[earlier].tick_params(labelbottom=False)
    clock = column_words("time").sized_for(path.time)
    time, width = path.time / clock.size, 0.9 * figure.get_figwidth()
    panels[in_time[-1]].set_xlabel(clock.label)
    _draw_progress(panels["position"], panels["bound"], scene, time)
    lines, labels = panels["position"].get_legend_handles_labels()
    labels, columns = arranged(labels, figure.get_figwidth())
    panels["position"].legend(
        lines, labels, ncols=columns, loc="lower center", bbox_to_anchor=(0.5, 1), borderaxespad=0,
        markerscale=5, title=wrapped(title, width, "legend.title_fontsize"),
    )  # fmt: skip
    if trapped:
        panels["trap"].plot(time, scene.trap_force, color=ink(), linewidth=0.5)
        panels["trap"].set_ylabel("Trap force (pN)")
    if is_point:
        _draw_forces(panels["forces"], scene, time)
    if "above" in panels:
        panels["above"].plot(path.x / 1000, path.y / 1000, color=ink(), linewidth=0.5)
        panels["above"].set_title("From above")
        draw_tracks(panels["above"], settings)
    fullest = np.flatnonzero(path.bound == path.bound.max())  # the first may be the bare start
    for name in panels.keys() & {"side", "end"}:
        _draw_view(panels[name], scene, int(fullest[len(fullest) // 2]), int(name == "end"))
    for axes in map(panels.__getitem__, in_time):
        room = 0.8 * figure.get_figheight() / len(rows)
        axes.set_ylabel(wrapped(axes.get_ylabel(), room, "axes.labelsize"))
        for line in axes.lines if len(time) == 1 else ():  # one frame makes no line
            line.set_marker(".")
    figure.align_ylabels([panels[name] for name in in_time])
    return figure


def _cargo(scene: Scene) -> str:
    return "cargo" if scene.settings.bead.is_point else "bead"


def _draw_forces(axes: Axes, scene: Scene, time: Floats) -> None:
    bonds = scene.path.bonds
    for s in range(len(scene.settings.motors)):
        own = bonds["species"] == s
        axes.plot(
            time[bonds["frame"][own]], bonds["force_x"][own], ".", ms=1.2, color=colour(s),
            rasterized=True,
        )  # fmt: skip
    axes.set_ylabel("Each motor's pull (pN)")


def _draw_progress(position: Axes, bound: Axes, scene: Scene, time: Floats) -> None:
    path, settings, bonds, heads = scene.path, scene.settings, scene.path.bonds, scene.linkers[:, 0]
    x = column_words("x").sized_for(path.x)
    for s, (name, species) in enumerate(settings.motors.items()):
        if not species.count:
            continue
        own = bonds["species"] == s
        position.plot(
            time[bonds["frame"][own]], heads[own, 0] / x.size, ".", ms=1.2, color=colour(s),
            label=f"Heads of {plain(name)}", rasterized=True,
        )  # fmt: skip
        counts = np.bincount(bonds["frame"][own], minlength=len(path.time))
        bound.step(time, counts, where="post", color=colour(s), linewidth=0.8)
    position.plot(time, path.x / x.size, color=ink(), linewidth=0.7, label=capital(_cargo(scene)))
    position.set_ylabel(x.label)
    bound.set(ylabel="Bound motors", ylim=(0, None))
    bound.yaxis.set_major_locator(MaxNLocator(4, integer=True))


def _draw_view(axes: Axes, scene: Scene, frame: int, across: int) -> None:
    """With z up, and x (0) or y (1) across."""
    path, settings, centre = scene.path, scene.settings, scene.centres[frame]
    radius, anchors = settings.bead.radius, centre + scene.anchors(frame)

    def seen(places: Floats) -> Floats:
        return np.array([places[..., across] - centre[across], places[..., 2]])

    axes.add_patch(
        Circle((0, centre[2]), radius, facecolor=ink(0.08), edgecolor=ink(0.5), linewidth=0.8)
    )
    axes.plot(*seen(anchors), ".", color=ink(0.45), ms=2.5)
    now = path.bonds["frame"] == frame
    ends = scene.linkers[now]
    for linker, s in zip(ends, path.bonds["species"][now], strict=True):
        axes.plot(*seen(linker), "-o", ms=2.5, color=colour(s))
    nearest = [t.middle + t.along * ((centre - t.middle) @ t.along) for t in placements(settings)]
    for track, place in zip(placements(settings), nearest, strict=True):
        if abs(track.along[across]) > 0.05:
            thickness = max(track_radius(settings), 3)
            axes.axhspan(
                place[2] - thickness, place[2] + thickness, color=ink(0.7), alpha=0.5, linewidth=0
            )
        else:
            axes.add_patch(
                Circle(tuple(seen(place)), track_radius(settings), color=ink(0.7), zorder=1.5)
            )
    if settings.fluid.wall:
        axes.axhline(0, color=ink(), linewidth=1)
    # Enough of the bead to show its linkers, and the track that is nearest.
    closest = min(nearest, key=lambda place: float(np.linalg.norm(place - centre)))
    toward = (closest - centre) / np.linalg.norm(closest - centre)
    shown = seen(np.vstack([*ends, closest, centre + radius * toward]))
    if radius <= 300:
        shown = np.hstack([shown, [[-radius, radius], [centre[2] - radius, centre[2] + radius]]])
    low, high = shown.min(axis=1) - 60, shown.max(axis=1) + 60
    bottom = max(low[1], -5) if settings.fluid.wall else low[1]
    half = max(-low[0], high[0], min(350, 2 * radius), 0.7 * (high[1] - bottom))
    axes.set(
        xlim=(-half, half), ylim=(bottom, max(high[1], bottom + 0.65 * half)), aspect="equal",
        xlabel=f"{'xy'[across]} from the centre (nm)", ylabel="Height z (nm)",
        title=f"{('Side', 'End')[across]} view at {path.time[frame]:.3g} s",
    )  # fmt: skip
