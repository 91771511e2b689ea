"""The bead, its motors, the tracks and the trap, as a camera sees them that follows the bead."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, Polygon
from numpy.typing import ArrayLike

from ..._analysis.scene import Scene
from ..._base.arrays import Floats
from ..._job import geometry
from ..placements import placements
from ..style import colour, ink
from .props import (
    ROADBLOCK,
    TRAP_COLOUR,
    beam,
    followed,
    frame_picture,
    points_per_nm,
    round_length,
    track_colour,
)

_TURN = np.linspace(0, 2 * math.pi, 181)
_RING = np.column_stack([np.cos(_TURN), np.sin(_TURN), 0 * _TURN])
#: Three great circles that are fixed in the bead, and show how it turns.
_SEAMS = np.concatenate([np.vstack([np.roll(_RING, k, 1), [[math.nan] * 3]]) for k in range(3)])
_END_ON = 0.1  # a track whose direction has less than this in the picture points at the camera
# The layers. What lies on a track is just above that track.
_BEHIND, _BEAD, _IN_FRONT, _MOTORS = 1, 2, 3, 4


class Angle(NamedTuple):
    title: str
    right: tuple[int, int, int]
    up: tuple[int, int, int]


ANGLES = {
    "side": Angle("From the side", (1, 0, 0), (0, 0, 1)),
    "top": Angle("From above", (1, 0, 0), (0, 1, 0)),
    "end": Angle("Along the track", (0, -1, 0), (0, 0, 1)),
    "close": Angle("Close-up from the side", (1, 0, 0), (0, 0, 1)),
}


class _Track(NamedTuple):
    middle: Floats  # on the axis
    along: Floats
    tube: Line2D
    marks: Line2D
    roadblocks: Line2D  # on protofilaments that a motor is on
    faint_roadblocks: Line2D  # on the others that face the camera


def _line(axes: Axes, *style: str, **look: Any) -> Line2D:
    return axes.plot([], [], *style, **look)[0]


def _fitted(axes: Axes, seen: Floats) -> tuple[Floats, Floats]:
    """The corners of a picture that holds all these places, to one scale in both directions."""
    low, high = seen.min(axis=0), seen.max(axis=0)
    shape = np.array([1, axes.bbox.height / axes.bbox.width])
    span = 1.12 * np.max((high - low) / shape) * shape
    return (low + high - span) / 2, (low + high + span) / 2


class BeadView:
    def __init__(self, axes: Axes, scene: Scene, tensions: ScalarMappable, name: str) -> None:
        self._scene, self._tensions, self._close = scene, tensions, name == "close"
        title, right, up = ANGLES[name]
        self._plane, self._toward_camera = np.transpose([right, up]), np.cross(right, up)
        self._upright = name != "top"
        self._cameras = self._camera_path()
        self._linkers = scene.linkers - self._cameras[scene.path.bonds["frame"], None]
        low, high = self._corners(axes)
        frame_picture(axes, title, low, high)
        self._reach = float(np.abs([low, high]).max() + np.max(high - low))
        self._mark_spacing = round_length((high[0] - low[0]) / 8)
        if scene.settings.fluid.wall and self._upright:
            axes.axhspan(low[1], 0, color=ink(0.15), linewidth=0)
        self.artists: list[Artist] = []
        self._add_tracks(axes)
        self._add_bead(axes)
        self._add_trap(axes)

    def _camera_path(self) -> Floats:
        """It stands still in each direction in which the bead stays near, as it does in a trap."""
        settings, centres = self._scene.settings, self._scene.centres
        near = settings.bead.radius + max(one.rest_length for one in settings.motors.values())
        trapped = settings.trap.stiffness > 0 and not self._close
        cameras = np.zeros_like(centres)
        for k, home in enumerate([settings.trap.position if trapped else centres[0, 0], 0]):
            if np.abs(centres[:, k] - home).max() <= near * (4 if trapped else 1.5 * k):
                cameras[:, k] = home
            else:
                cameras[:, k] = followed(centres[:, k], near / 4)
        self._holds_trap = trapped and bool(np.all(cameras[:, 0] == settings.trap.position))
        return cameras

    def _corners(self, axes: Axes) -> tuple[Floats, Floats]:
        """They hold for every frame."""
        settings, radius = self._scene.settings, self._scene.settings.bead.radius
        centres, tube = self._scene.centres - self._cameras, geometry.track_radius(settings)
        laid = geometry.axes_of(settings)
        used = np.unique(self._scene.path.bonds["track"]).tolist() or [0]
        things: list[ArrayLike] = [self._linkers.reshape(-1, 3)]
        for track in used if self._close else range(len(laid)):
            things.append([(0, 0, laid[track].top), (0, 0, laid[track].top - 2 * tube)])
        if settings.fluid.wall:
            things.append([(0, 0, 0)])
        if self._close:
            reach = min(max(one.rest_length for one in settings.motors.values()), 2 * radius)
            things.append([(0, 0, laid[used[0]].top + 1.5 * reach)])
        else:
            things += [centres - radius, centres + radius]
        if self._holds_trap and settings.trap.vertical_stiffness:
            things.append([(0, 0, self._scene.trap_centre[2])])
        low, high = _fitted(axes, np.concatenate(things) @ self._plane)
        if settings.fluid.wall and self._upright:  # spare height goes to the bead, not to the wall
            lift = np.array([0, max(-0.05 * (high[1] - low[1]) - low[1], 0)])
            return low + lift, high + lift
        return low, high

    def _add_tracks(self, axes: Axes) -> None:
        settings, scale = self._scene.settings, points_per_nm(axes)
        width = max(2 * geometry.track_radius(settings) * scale, 3)
        size = float(np.clip(1.2 * settings.track.site_spacing * scale, 4.5, 9))
        self._tracks = [
            _Track(
                middle, along,
                _line(axes, "-o", color=track_colour(t), lw=width, mew=0),
                _line(axes, "o", color="white", markersize=1.8, markeredgewidth=0),
                _line(axes, markersize=size, **ROADBLOCK),
                _line(axes, markersize=0.7 * size, alpha=0.4, **ROADBLOCK),
            )
            for t, (_, middle, along) in enumerate(placements(settings))
        ]  # fmt: skip
        for track in self._tracks:
            # Seen end on it is a disc, which must not vanish behind a head.
            end_on = np.linalg.norm(track.along @ self._plane) < _END_ON
            track.tube.set_markersize(max(width, 8) if end_on else width)
            self.artists += [track.tube, track.marks]
            if settings.track.roadblocks:
                self.artists += [track.faint_roadblocks, track.roadblocks]

    def _add_bead(self, axes: Axes) -> None:
        settings, size = self._scene.settings, 4 if self._close else 3
        self._bead = Circle(
            (0, 0), settings.bead.radius, facecolor=ink(0.11), edgecolor=ink(0.6), alpha=0.7,
            linewidth=0.8, zorder=_BEAD,
        )  # fmt: skip
        axes.add_patch(self._bead)
        self._seams = _line(axes, "-", color=ink(0.35), linewidth=0.6, zorder=_BEAD)
        looks: list[dict[str, Any]] = [
            {"ms": size, "mew": 0, "alpha": 0.25, "zorder": _BEAD},
            {"ms": size, "mew": 0, "zorder": _BEAD},
            {"ms": 1.5 * size, "mew": 0.6, "mec": ink(), "zorder": _MOTORS},
        ]
        self._far, self._near, self._ends = (
            [_line(axes, "o", color=colour(s), **look) for s in range(len(settings.motors))]
            for look in looks
        )
        width = 2.8 if self._close else 1.8
        self._bonds = LineCollection([], linewidths=width, capstyle="round", zorder=_MOTORS)
        axes.add_collection(self._bonds, autolim=False)
        self.artists += [self._bead, *self._far, self._seams, *self._near, self._bonds, *self._ends]

    def _add_trap(self, axes: Axes) -> None:
        trap, radius = self._scene.settings.trap, self._scene.settings.bead.radius
        outline = beam(0.3 * radius, 20 * radius) if self._upright else 0.3 * radius * _RING[:, :2]
        self._beam_outline = outline
        self._beam = Polygon(outline, color=TRAP_COLOUR, alpha=0.14, linewidth=0, zorder=_BEAD)
        self._focus = _line(axes, "+", color=TRAP_COLOUR, ms=9, mew=1.4, zorder=_MOTORS)
        self._spring = _line(
            axes, ".-", color=TRAP_COLOUR, ms=5, lw=1, markevery=[1], zorder=_MOTORS
        )
        if trap.stiffness and not self._close:
            self.artists += [axes.add_patch(self._beam), self._spring, self._focus]
        elif trap.vertical_stiffness and self._upright and not self._close:
            height = self._scene.trap_centre[2]
            self.artists.append(axes.axhline(height, color=TRAP_COLOUR, ls="--", zorder=_MOTORS))

    def show(self, frame: int) -> None:
        scene, plane = self._scene, self._plane
        centre = scene.centres[frame] - self._cameras[frame]
        self._bead.set_center(centre @ plane)
        seams = scene.settings.bead.radius * _SEAMS @ scene.turns[frame].T
        seams[seams @ self._toward_camera < 0] = math.nan
        self._seams.set_data(((centre + seams) @ plane).T)

        anchors = scene.anchors(frame)
        facing, spots = anchors @ self._toward_camera >= 0, (centre + anchors) @ plane
        bonds, now = scene.path.bonds, scene.bonds_in(frame)
        linkers = self._linkers[now] @ plane
        for s, (far, near, ends) in enumerate(zip(self._far, self._near, self._ends, strict=True)):
            far.set_data(spots[~facing & (scene.species == s)].T)
            near.set_data(spots[facing & (scene.species == s)].T)
            ends.set_data(linkers[bonds["species"][now] == s].reshape(-1, 2).T)
        self._bonds.set_segments(list(linkers))
        self._bonds.set_color(list(map(tuple, self._tensions.to_rgba(bonds["tension"][now]))))

        focus = (scene.trap_centre - self._cameras[frame]) @ plane
        self._beam.set_xy(self._beam_outline + focus)
        self._focus.set_data(focus[:, None])
        self._spring.set_data(np.transpose([focus, centre @ plane]))
        for number in range(len(self._tracks)):
            self._show_track(number, frame)

    def _show_track(self, number: int, frame: int) -> None:
        scene, track, camera = self._scene, self._tracks[number], self._cameras[frame]
        nearest = (scene.centres[frame] - track.middle) @ track.along
        offset = track.middle + nearest * track.along - scene.centres[frame]
        for artist in track[2:]:
            artist.set_zorder(_IN_FRONT if offset @ self._toward_camera > 0 else _BEHIND)

        shown = float(np.linalg.norm(track.along @ self._plane))
        half = (scene.settings.track.length or math.inf) / 2
        reach = self._reach / max(shown, _END_ON)
        start, stop = max(nearest - reach, -half), min(nearest + reach, half)
        if start > stop:
            start = stop = float(np.clip(nearest, -half, half))

        def seen(ways: Floats) -> Floats:
            return np.asarray((track.middle + np.outer(ways, track.along) - camera) @ self._plane)

        track.tube.set_data(seen(np.array([start, stop])).T)
        if shown < _END_ON:
            return
        spacing = self._mark_spacing  # marks that stand still show the bead's way
        marks = np.arange(math.ceil(start / spacing), math.floor(stop / spacing) + 1)
        track.marks.set_data(seen(marks * spacing).T)
        if scene.settings.track.roadblocks:
            self._show_roadblocks(number, frame, start, stop)

    def _show_roadblocks(self, number: int, frame: int, start: float, stop: float) -> None:
        scene, track = self._scene, self._tracks[number]
        sites, protofilaments = scene.roadblocks_between(number, start, stop)
        places = scene.places(np.full_like(sites, number), protofilaments, sites)
        outward = places - track.middle
        outward -= np.outer(outward @ track.along, track.along)
        facing = outward @ self._toward_camera > -1e-6
        bonds, now = scene.path.bonds, scene.bonds_in(frame)
        walked = bonds["protofilament"][now][bonds["track"][now] == number]
        in_the_way = np.isin(protofilaments, walked) | (not scene.settings.track.is_cylinder)
        spots = (places - self._cameras[frame]) @ self._plane
        track.roadblocks.set_data(spots[in_the_way].T)
        track.faint_roadblocks.set_data(spots[facing & ~in_the_way].T)


class PathView:
    """The whole run from above, with the way that the bead has come."""

    def __init__(self, axes: Axes, scene: Scene) -> None:
        settings, self._centres = scene.settings, scene.centres[:, :2]
        radius, laid = settings.bead.radius, placements(settings)
        middles = np.array([track.middle[:2] for track in laid])
        things = [self._centres - radius, self._centres + radius, middles]
        low, high = _fitted(axes, np.concatenate(things))
        frame_picture(axes, "Whole run, from above", low, high)
        half = min((settings.track.length or math.inf) / 2, 4 * np.abs([low, high]).max())
        width = max(2 * geometry.track_radius(settings) * points_per_nm(axes), 3)
        for t, (_, middle, along) in enumerate(laid):
            ends = middle + np.outer([-half, half], along)
            axes.plot(
                *ends.T[:2], color=track_colour(t), linewidth=width, zorder=2 + middle[2] / 1e9
            )
        if settings.trap.stiffness:
            axes.plot(*scene.trap_centre[:2], "+", color=TRAP_COLOUR, ms=9, mew=1.4, zorder=3)
        self._trail = _line(axes, "-", color=ink(), linewidth=0.6)
        self._bead = Circle((0, 0), radius, facecolor=ink(0.11), edgecolor=ink(0.6), alpha=0.7)
        self._centre = _line(axes, "o", color=ink(), markersize=4)
        self.artists: list[Artist] = [axes.add_patch(self._bead), self._trail, self._centre]

    def show(self, frame: int) -> None:
        self._trail.set_data(self._centres[: frame + 1].T)
        self._centre.set_data(self._centres[frame][:, None])
        self._bead.set_center(self._centres[frame])
