"""A table with a row for each frame, to tracks in nm, s and pN."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._base.arrays import Array, Floats, Integers
from .columns import read_columns
from .request import FrameColumns, Paths, Reading, Wanted
from .sizes import unit_factor


@dataclass(frozen=True, eq=False)
class MeasuredFrames:
    """Sorted by track and then by time. Missing frames have no row."""

    labels: Array  # of the tracks: integers if the file's are, or else text
    track: Integers  # for each frame, an index into the labels
    time: Floats
    x: Floats | None
    y: Floats | None  # None for a kymograph
    force: Floats | None
    interval: float  # as stated, or else the usual time between frames
    report: list[str]
    warnings: list[str]


def read_frames(
    paths: Paths,
    names: FrameColumns,
    reading: Reading,
    need: Literal["x", "force", "either"] = "either",
) -> MeasuredFrames:
    kinds = {
        "track": "1",
        "time": "s",
        **({"force": "pN"} if need == "force" else {"x": "nm", "y": "nm"}),
    }
    data = read_columns(paths, [Wanted(f"--{k}", getattr(names, k) or k) for k in kinds], reading)
    own = {
        kind: column.values * unit_factor(column.unit or unit, unit, reading)
        for (kind, unit), column in zip(kinds.items(), data.columns, strict=True)
        if column
    }
    order = np.lexsort((own["time"], own["track"]))
    own = {kind: values[order] for kind, values in own.items()}
    labels, track = np.unique(own["track"].astype(int), return_inverse=True)
    interval = float(np.median(np.diff(own["time"])[np.diff(track) == 0]))
    x, y, force = (own.get(kind) for kind in ("x", "y", "force"))
    return MeasuredFrames(labels, track, own["time"], x, y, force, interval, data.report, [])
