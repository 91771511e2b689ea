"""A recorded run, with names for the kernel's columns."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from .._base.arrays import Array, Floats, Integers
from .._base.records import RunKey, Trace
from .._base.wording import counted
from .table import Records, with_units

_MOST_SHOWN = 5


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory:
    """One run, frame by frame, from :attr:`Results.trajectories` or :meth:`Results.replay`."""

    #: The time of each frame, in s.
    time: Floats
    #: The position of the cargo's centre along the main track, in nm.
    x: Floats
    #: Its position across that track, in nm.
    y: Floats
    #: The height of the bead's surface above the track, in nm.
    height: Floats
    #: How the bead is turned: unit quaternions (w, x, y, z) from its own axes to the laboratory's.
    orientation: Floats
    #: The number of bound motors.
    bound: Integers
    #: Where each motor is attached, in nm along the bead's own axes. The array's axes are
    #: (motor, 3), or (frame, motor, 3) if anchors slide. A free motor's sliding anchor is shown
    #: where its position was last calculated.
    anchors: Floats
    #: A :class:`Table` with a row for each bound motor in each frame: ``frame``, ``species``,
    #: ``motor``, ``site``, ``tension`` (pN), ``force_x`` (pN), ``track`` and ``protofilament``.
    bonds: dict[str, Array]
    #: With cylinders for tracks, the height of the bead's centre above the wall, in nm. Over a line
    #: it is None, as it is just ``height`` plus the bead's radius and the track's height.
    z: Floats | None = None

    def __repr__(self) -> str:
        facts = [counted(len(self.time), "frame")]
        if len(self.time):
            facts[0] += f" over {self.time[-1] - self.time[0]:.3g} s"
            facts += [f"x from {self.x[0]:.0f} to {self.x[-1]:.0f} nm"]
            facts += [f"up to {counted(int(self.bound.max()), 'motor')} bound"]
        return f"<amdhpc.Trajectory: {', '.join(facts)}>"


class Trajectories(dict[RunKey, Trajectory]):
    """A dict that shows only its first few."""

    def __missing__(self, key: object) -> Trajectory:
        if not self:
            raise KeyError("no trajectory was recorded; set observe.trajectories, or use replay()")
        raise KeyError(f"no trajectory {key!r}; give a recorded (point, run), such as {min(self)}")

    def __repr__(self) -> str:
        lines = [f"{key}: {path!r}" for key, path in islice(self.items(), _MOST_SHOWN)]
        lines += [f"... and {len(self) - _MOST_SHOWN} more"] * (len(self) > _MOST_SHOWN)
        return "{" + ",\n ".join(lines) + "}"


def trajectory_of(trace: Trace) -> Trajectory:
    frames, bonds, anchors = trace
    whole = dict(zip(("frame", "species", "motor", "site"), bonds.T.astype(np.int64), strict=False))
    time, x, y, height = frames[:, :4].T
    among_cylinders = frames.shape[1] > 9
    places = bonds[:, 6:].T if among_cylinders else np.zeros((2, len(bonds)))
    lanes = dict(zip(("track", "protofilament"), places.astype(np.int64), strict=True))
    columns = whole | {"tension": bonds[:, 4], "force_x": bonds[:, 5]} | lanes
    units = dict.fromkeys(columns, "1") | {"tension": "pN", "force_x": "pN"}
    return Trajectory(
        time, x, y, height, frames[:, 4:8], frames[:, 8].astype(np.int64), anchors,
        Records(with_units(columns, units)), frames[:, 9] if among_cylinders else None,
    )  # fmt: skip
