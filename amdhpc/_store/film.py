"""The camera's frames stay on disk, in a journal or a result file. Memory holds only where."""

import os
import weakref
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from .._base.arrays import Array, Floats, Integers
from .._base.errors import InputError
from .._base.records import FRAME_BYTES, Frames
from .._job.plan import Plan
from .failures import reading
from .files import read_at

_FRAMES_AT_ONCE = 2**17
_ROWS_AT_ONCE = 2**16


class Reel:
    """A journal's frames. The file is held open, so they last when it is replaced or removed."""

    def __init__(self, path: Path, descriptor: int) -> None:
        self.path = path.absolute()
        self._hold(os.dup(descriptor))

    def _hold(self, descriptor: int) -> None:
        self._descriptor: int | None = descriptor
        self._identity = _identity_of(descriptor)
        self._release = weakref.finalize(self, os.close, descriptor)

    def close(self) -> None:
        """A removed file takes up its space until then, or until this object is collected."""
        self._descriptor = None
        self._release()

    def __getstate__(self) -> tuple[Path, tuple[int, ...]]:
        return self.path, self._identity

    def __setstate__(self, state: tuple[Path, tuple[int, ...]]) -> None:
        """The rest of a result is of use even where its file is out of reach."""
        path, identity = state
        try:
            self._hold(os.open(path, os.O_RDONLY))
        except OSError:
            self._identity = ()
        if self._identity != identity:
            self._descriptor = None
        self.path, self._identity = state

    @property
    def descriptor(self) -> int:
        if self._descriptor is None:
            raise InputError(
                f"the camera's frames were in {self.path}, which has changed or is out of this "
                "process's reach; give the job an output that it can see, and load that again"
            )
        return self._descriptor

    def has_changed(self) -> bool:
        return _identity_of(self.descriptor) != self._identity

    def read(self, starts: Integers, sizes: Integers) -> Floats:
        """The x and y of the frames in these stretches of bytes."""
        content = np.empty(sizes.sum(), np.uint8)
        rest = content.data
        for start, size in zip(starts.tolist(), sizes.tolist(), strict=True):
            read_at(self.descriptor, rest[:size], start)
            rest = rest[size:]
        return content.view("<f8").reshape(-1, 2)


def _identity_of(descriptor: int) -> tuple[int, ...]:
    state = os.fstat(descriptor)
    return state.st_ino, state.st_size, state.st_mtime_ns


class Film:
    """Where on the reel each run's frames begin. Their number follows from the run's duration."""

    def __init__(self, plan: Plan, reel: Reel) -> None:
        self.reel, self._camera = reel, plan.settings.observe.camera
        self._places = [np.zeros(0, np.int64)] * len(plan.points)  # in bytes, by run; or -1

    def counts(self, rows: Array) -> Integers:
        return self._camera.frames_in(rows["duration"])

    def note(self, rows: Array, start: int) -> int:
        """The frames of these runs follow each other from `start`. Return where they end."""
        ends = start + FRAME_BYTES * np.cumsum(np.append(0, self.counts(rows)))
        for point, own in _by_point(rows):
            places, runs = self._places[point], rows["run"][own]
            if (end := runs.max() + 1) > len(places):  # growth by a factor keeps the copying linear
                places = np.append(places, np.full(max(end - len(places), len(places)), -1))
            places[runs] = ends[own]
            self._places[point] = places
        return int(ends[-1])

    def has(self, rows: Array) -> bool:
        return bool((self._places_of(rows) >= 0).all())

    def _places_of(self, rows: Array) -> Integers:
        found = np.full(len(rows), -1)
        for point, own in _by_point(rows):
            if (runs := rows["run"][own]).max() < len(self._places[point]):
                found[own] = self._places[point][runs]
        return found

    def carried_into(self, plan: Plan, successors: Mapping[int, int]) -> "Film":
        film = Film(plan, self.reel)
        for old, new in successors.items():
            film._places[new] = self._places[old]
        return film

    def portions(self, rows: Array) -> Iterator[Array]:
        """The rows, cut so that each portion's frames are few, or those of a single run."""
        for first in range(0, len(rows), _ROWS_AT_ONCE):
            some = rows[first : first + _ROWS_AT_ONCE]
            portion_of = np.cumsum(counts := self.counts(some)) // _FRAMES_AT_ONCE
            breaks = (np.diff(portion_of) > 0) | (counts[:-1] > _FRAMES_AT_ONCE)
            yield from np.split(some, np.flatnonzero(breaks) + 1)

    def positions(self, rows: Array) -> Floats:
        """The x and y of these runs' frames. Neighbours on the reel are read as one."""
        sizes = FRAME_BYTES * self.counts(rows)
        starts, sizes = self._places_of(rows)[sizes > 0], sizes[sizes > 0]
        if not len(starts):
            return np.zeros((0, 2))
        firsts = np.flatnonzero(starts != np.append(-1, (starts + sizes)[:-1]))
        with reading(self.reel.path):
            return self.reel.read(starts[firsts], np.add.reduceat(sizes, firsts))

    def labels(self, rows: Array) -> dict[str, Array]:
        """The point, the run and the number of each frame."""
        counts = self.counts(rows)
        labels: dict[str, Any] = {name: np.repeat(rows[name], counts) for name in ("point", "run")}
        labels["frame"] = np.arange(counts.sum(), dtype="<i4")
        labels["frame"] -= np.repeat((np.cumsum(counts) - counts).astype("<i4"), counts)
        return labels

    def frames(self, rows: Array) -> Frames:
        labels, (x, y) = self.labels(rows), np.ascontiguousarray(self.positions(rows).T)
        return Frames(labels["run"], labels["frame"], x, y)


def _by_point(rows: Array) -> Iterator[tuple[int, Integers]]:
    order = np.argsort(points := rows["point"], kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(points[order])) + 1) if len(rows) else ():
        yield int(points[own[0]]), own
