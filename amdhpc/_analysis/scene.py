"""A trajectory as things in the laboratory's space, in nm: the bead, its anchors and the heads."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.spatial.transform import Rotation

from .._base.arrays import Array, Floats, Integers
from .._base.endings import endings
from .._base.records import Roadblocks
from .._job import geometry
from .._job.schema.settings import Settings
from .trajectory import Trajectory

_MOST_SITES = 20_000  # that are searched for roadblocks, far more than a picture can tell apart


@dataclass(frozen=True, eq=False)
class Scene:
    path: Trajectory
    settings: Settings
    row: Array  # the run's
    title: str
    #: Only a run that was computed again knows them.
    roadblocks: Roadblocks = field(default=lambda *_: [], repr=False)

    @property
    def ending(self) -> int:
        """As the column of that name, which a plain job lacks."""
        return int(endings(self.row))

    @cached_property
    def centres(self) -> Floats:
        path, settings = self.path, self.settings
        z = path.height + settings.bead.radius + settings.track.height if path.z is None else path.z
        return np.column_stack([path.x, path.y, z])

    @cached_property
    def turns(self) -> Floats:
        """For each frame, the matrix from the body's axes to the laboratory's."""
        return np.asarray(Rotation.from_quat(np.roll(self.path.orientation, -1, 1)).as_matrix())

    @cached_property
    def species(self) -> Integers:
        """Of each motor."""
        columns = self.row.dtype.names or ()
        counts = [
            int(self.row[f"motor_count_{s}"] if f"motor_count_{s}" in columns else species.count)
            for s, species in enumerate(self.settings.motors.values())
        ]
        return np.repeat(np.arange(len(counts)), counts)

    def anchors(self, frame: int) -> Floats:
        """Of every motor, from the bead's centre."""
        anchors = self.path.anchors
        return np.asarray((anchors[frame] if anchors.ndim == 3 else anchors) @ self.turns[frame].T)

    @property
    def trap_force(self) -> Floats:
        trap = self.settings.trap
        return trap.stiffness * (self.path.x - trap.position)

    @cached_property
    def trap_centre(self) -> Floats:
        """A trap that does not pull vertically is put at the bead's usual height."""
        settings = self.settings
        z = settings.track.height + geometry.trap_height(settings) + settings.bead.radius
        usual = np.median(self.centres[:, 2])
        return np.array(
            [settings.trap.position, 0, z if settings.trap.vertical_stiffness else usual]
        )

    def bonds_in(self, frame: int) -> slice:
        return slice(*np.searchsorted(self.path.bonds["frame"], [frame, frame + 1]))

    def places(self, tracks: Array, protofilaments: Array, sites: Array) -> Floats:
        """Of binding sites: (site, xyz)."""
        settings = self.settings
        middle, along_x, along_y, top = np.array(geometry.axes_of(settings))[tracks].T
        radius = geometry.track_radius(settings)
        left, up = radius * np.array(geometry.protofilament_normals(settings))[protofilaments].T
        way = sites * settings.track.site_spacing
        x, y = middle + way * along_x - left * along_y, way * along_y + left * along_x
        return np.column_stack([x, y, top - radius + up])

    def roadblocks_between(
        self, track: int, start: float, stop: float
    ) -> tuple[Integers, Integers]:
        """The site and protofilament of each, on this stretch of a track, counted from its middle."""
        spacing = self.settings.track.site_spacing
        first, last = math.ceil(start / spacing), math.floor(stop / spacing)
        excess = max(last - first - _MOST_SITES, 0) // 2
        found = [
            (site, protofilament)
            for protofilament in range(len(geometry.protofilament_normals(self.settings)))
            for site in self.roadblocks(track, protofilament, first + excess, last + 1 - excess)
        ]
        sites, protofilaments = np.array(found, np.int64).reshape(-1, 2).T
        return sites, protofilaments

    @cached_property
    def linkers(self) -> Floats:
        """For each bond, its head and its anchor: (bond, 2, xyz)."""
        bonds, anchors = self.path.bonds, self.path.anchors
        heads = self.places(bonds["track"], bonds["protofilament"], bonds["site"])
        frame, motor = bonds["frame"], bonds["motor"]
        body = anchors[frame, motor] if anchors.ndim == 3 else anchors[motor]
        feet = self.centres[frame] + np.einsum("bij,bj->bi", self.turns[frame], body)
        return np.stack([heads, feet], axis=1)
