"""The plain records that pass between the kernel, the ranks, the store and the analysis."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np

from .arrays import Array, Floats, Integers

RunKey = tuple[int, int]  # point, run
#: Given a track, a protofilament and a range of sites, those of them that are blocked in one run.
Roadblocks = Callable[[int, int, int, int], list[int]]

# Histograms are kept apart by run index modulo this, which gives them errors over runs.
BATCHES = 16

FRAME_BYTES = 16  # the camera's x and y


class Trace(NamedTuple):
    """One run's trajectory, in the kernel's rows."""

    frames: Floats  # 9 columns, and z too among cylinders
    bonds: Floats  # 6 columns, and track and protofilament too among cylinders
    anchors: Floats  # (motor, xyz), or (frame, motor, xyz) on a fluid cargo


class Frames(NamedTuple):
    """The camera's frames of whole runs of one point, sorted by run and then by frame."""

    run: Array
    frame: Array
    x: Floats  # nm
    y: Floats


class FilmReader(Protocol):
    """Reads the frames of given rows of /runs from the disk."""

    def frames(self, rows: Array) -> Frames: ...

    def portions(self, rows: Array) -> Iterator[Array]: ...


class TableColumn(NamedTuple):
    """A value for each point."""

    values: Array
    unit: str
    heading: str
    in_percent: bool = False  # only in print; the values are fractions


def _no_integers() -> Integers:
    return np.zeros(0, dtype=np.int64)


@dataclass
class Harvest:
    """Runs together with their share of the histograms, so that both are kept or lost as one."""

    rows: Array
    cells: Integers = field(default_factory=_no_integers)  # flat indices into (point, batch, cell)
    counts: Integers = field(default_factory=_no_integers)
    traces: dict[RunKey, Trace] = field(default_factory=dict)
    snapshots: dict[RunKey, bytes] = field(default_factory=dict)  # of runs still in flight
    steps: int = 0
    cpu_time: float = 0.0
    kernels: set[str] = field(default_factory=set)
    film: list[bytes] = field(default_factory=list)  # joined, the frames of each row in turn
