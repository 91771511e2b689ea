"""The columns of /runs and /camera, and which of them a job has."""

from typing import Any, NamedTuple

import numpy as np

from .._input.section import KeyPath
from .plan import Plan


class Column(NamedTuple):
    dtype: str
    unit: str
    meaning: str


_ALWAYS = {
    "point": Column("<i4", "1", "index of the point"),
    "run": Column("<i4", "1", "index of the run within its point"),
    "run_length": Column("<f8", "nm", "displacement of the bead's centre in x"),
    "duration": Column("<f8", "s", "time until no motor was bound, or max_time"),
    "censored": Column("?", "1", "the run ended other than by its last motor letting go"),
    "mean_bound": Column("<f8", "1", "time average of bound motors"),
    "mean_in_range": Column("<f8", "1", "time average of motors that are bound or could bind"),
    "mean_height": Column("<f8", "nm", "time average of the height above the track"),
    "max_bound": Column("<i4", "1", "the most motors bound at once"),
}
CAMERA_COLUMNS = {
    "point": _ALWAYS["point"],
    "run": _ALWAYS["run"],
    "frame": Column("<i4", "1", "its exposure begins so many intervals after the run's start"),
    "x": Column("<f8", "nm", "mean of the cargo's x over the exposure, plus noise"),
    "y": Column("<f8", "nm", "mean of the cargo's y over the exposure, plus noise"),
}
_PLAIN_TRACK: dict[KeyPath, Any] = {
    ("track", "shape"): "line",
    ("track", "length"): None,
    ("track", "roadblocks"): 0,
    ("fluid", "wall"): True,
}


def columns_of(plan: Plan) -> dict[str, Column]:
    def may_use(path: KeyPath, off: Any) -> bool:
        # A swept key counts whatever its values, so that adding one never adds a column.
        return path in plan.swept or plan.points[0].values[path] != off

    columns = dict(_ALWAYS)
    observe, species = plan.settings.observe, list(plan.settings.motors)
    for s, name in enumerate(species):
        if len(species) > 1:
            columns[f"mean_bound_{s}"] = Column("<f8", "1", f"time average of bound {name}")
        if may_use(("motors", name, "count_distribution"), "fixed"):
            columns[f"motor_count_{s}"] = Column("<i4", "1", f"number of {name} on the bead")
    if may_use(("trap", "stiffness"), 0):
        columns["final_trap_force"] = Column("<f8", "pN", "the trap's pull toward -x at the end")
        columns["max_trap_force"] = Column(
            "<f8", "pN", "the trap's pull toward -x at its largest size"
        )
    if observe.head_velocity.enabled:
        columns["head_velocity"] = Column("<f8", "nm/s", "mean velocity of bound heads in x")
    if observe.angle.enabled:
        columns["mean_angle"] = Column("<f8", "degree", "mean angle of bound linkers to their way")
    crossed = bool(plan.settings.crossings)
    free = ("simulation", "start") in plan.swept or plan.points[0].settings.simulation.starts_free
    rebinds = may_use(("simulation", "rebinding_time"), 0)
    shaped = any(may_use(path, off) for path, off in _PLAIN_TRACK.items())
    if shaped or free or rebinds:
        columns["ending"] = Column(
            "<i4", "1", "0 the last motor let go; 1 max_time; 2 a track's end; 3 never landed"
        )
        columns["final_y"] = Column("<f8", "nm", "displacement of the bead's centre in y")
    if crossed:
        columns["final_track"] = Column("<i4", "1", "0 the main track, then the crossings in order")
        columns["time_on_two_tracks"] = Column("<f8", "s", "time with motors on several tracks")
    if free:
        columns["landing_time"] = Column("<f8", "s", "wait for the first binding, or max_time")
    if rebinds:
        columns["rebindings"] = Column("<i4", "1", "how often the bead was caught again")
    return columns


def row_type(plan: Plan) -> np.dtype[Any]:
    return np.dtype([(name, column.dtype) for name, column in columns_of(plan).items()])
