"""Harvests on their way to the journal. As bytes, they cost rank 0 far less than as arrays."""

from typing import Any, NamedTuple

import numpy as np

from ..._base.records import Harvest, RunKey, Trace

_FILM_OF_A_RECORD = 2**23  # bytes


class Parcel(NamedTuple):
    runs: int
    rows: bytes
    cells: bytes
    counts: bytes
    traces: dict[RunKey, Trace]
    snapshots: dict[RunKey, bytes]
    steps: int
    cpu_time: float
    kernels: set[str]
    film: list[bytes]


def packed(harvest: Harvest) -> Parcel:
    return Parcel(
        len(harvest.rows),
        harvest.rows.tobytes(),
        harvest.cells.astype(np.int64).tobytes(),
        harvest.counts.tobytes(),
        harvest.traces,
        harvest.snapshots,
        harvest.steps,
        harvest.cpu_time,
        harvest.kernels,
        harvest.film,
    )


class Pile:
    """The parcels that have come since the journal's last record."""

    def __init__(self, row_type: np.dtype[Any], cells: int) -> None:
        self._row_type = row_type
        self._parcels: list[Parcel] = []
        self._counts = np.zeros(cells, np.int64)
        self._film_bytes = 0

    def __bool__(self) -> bool:
        return bool(self._parcels)

    @property
    def is_laden(self) -> bool:
        """It holds so many frames that they should go to the journal at once."""
        return self._film_bytes >= _FILM_OF_A_RECORD

    def add(self, parcel: Parcel) -> None:
        self._parcels.append(parcel)
        self._film_bytes += sum(map(len, parcel.film))

    def emptied(self) -> Harvest:
        """All of them as one."""
        parcels, self._parcels, self._film_bytes = self._parcels, [], 0
        rows = bytearray().join(parcel.rows for parcel in parcels)
        whole = Harvest(np.frombuffer(rows, self._row_type))
        first, last = len(self._counts), 0
        for parcel in parcels:
            if parcel.cells:
                cells = np.frombuffer(parcel.cells, np.int64)
                self._counts[cells] += np.frombuffer(parcel.counts, np.int64)
                first, last = min(first, cells.min()), max(last, cells.max())
            whole.traces |= parcel.traces
            whole.snapshots |= parcel.snapshots
            whole.steps += parcel.steps
            whole.cpu_time += parcel.cpu_time
            whole.kernels |= parcel.kernels
            whole.film += parcel.film
        whole.cells = first + np.flatnonzero(self._counts[first : last + 1])
        whole.counts = self._counts[whole.cells]
        self._counts[whole.cells] = 0
        return whole
