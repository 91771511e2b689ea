"""The result file's /camera, which is written, checked and read a portion at a time."""

import io
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from .._base.arrays import Array, Floats, Integers
from .._base.errors import InputError
from .._base.records import FRAME_BYTES
from .._job.columns import CAMERA_COLUMNS
from .._job.plan import Plan
from .datasets import label, put, put_scale, room_for
from .files import read_at, write_at
from .film import Film, Reel
from .watching import Watched


class _Overlay(io.RawIOBase, Watched):
    """A file as the HDF5 library sees it. What it writes stays in memory, clear of a full disk."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor, self._position = descriptor, 0
        self.size = self._size_on_disk = os.fstat(descriptor).st_size
        self.patches: list[tuple[int, bytes]] = []

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self.size)[whence]
        return self._position

    def truncate(self, size: int | None = None) -> int:
        self.size = self._position if size is None else size
        return self.size

    def write(self, data: Any) -> int:
        self.patches.append((self._position, content := bytes(data)))
        self._position += len(content)
        self.size = max(self.size, self._position)
        return len(content)

    def readinto(self, buffer: Any) -> int:
        view, start = memoryview(buffer).cast("B"), self._position
        on_disk = min(len(view), max(self._size_on_disk - start, 0))
        try:
            read_at(self._descriptor, view[:on_disk], start)
        except OSError as error:
            self.failure = error
            raise
        view[on_disk:] = bytes(len(view) - on_disk)
        for place, patch in self.patches:
            low, high = max(place, start), min(place + len(patch), start + len(view))
            if low < high:
                view[low - start : high - start] = patch[low - place : high - place]
        self._position += len(view)
        return len(view)


def append_camera(path: Path, plan: Plan, film: Film, rows: Array) -> None:
    """Add the group to a file that has all else."""
    with path.open("r+b", buffering=0) as file:
        overlay = _Overlay(file.fileno())
        try:
            with h5py.File(overlay, "r+") as hdf5:
                places = _lay_out(hdf5.create_group("camera"), plan, int(film.counts(rows).sum()))
        finally:
            overlay.raise_any_failure()
        file.truncate(overlay.size)
        for place, patch in overlay.patches:
            write_at(file.fileno(), memoryview(patch), place)
        for columns in _portions_of_columns(film, rows):
            for name, values in columns.items():
                write_at(file.fileno(), values.view(np.uint8).data, places[name])
                places[name] += values.nbytes


def _lay_out(group: Any, plan: Plan, frames: int) -> dict[str, int]:
    """Empty columns, and where in the file each begins."""
    camera, places = plan.settings.observe.camera, {}
    group.attrs.update(
        interval=camera.interval,
        exposure=camera.exposure_time,
        noise=camera.noise,
        duration=camera.duration,
    )
    for name, column in CAMERA_COLUMNS.items():
        room = room_for((frames,), np.dtype(column.dtype))
        if name == "point":
            dataset = scale = put_scale(group, name, None, **room)
        else:
            dataset = put(group, name, None, column.unit, scale, **room)
        label(dataset, "long_name", column.meaning)
        places[name] = dataset.get_offset() if frames else 0
    return places


def _portions_of_columns(film: Film, rows: Array) -> Iterator[dict[str, Array]]:
    for portion in film.portions(rows):
        x, y = np.ascontiguousarray(film.positions(portion).T)
        yield film.labels(portion) | {"x": x, "y": y}


def holds_film(file: Any, film: Film, rows: Array) -> bool:
    datasets, start = {name: file["camera"][name] for name in CAMERA_COLUMNS}, 0
    for columns in _portions_of_columns(film, rows):
        stop = start + len(columns["x"])
        for name, values in columns.items():
            bits = f"u{values.itemsize}"
            if not np.array_equal(datasets[name][start:stop].view(bits), values.view(bits)):
                return False
        start = stop
    return True


class ResultReel(Reel):
    """Its places count as if x and y lay side by side, as they do in a journal."""

    def read(self, starts: Integers, sizes: Integers) -> Floats:
        if self.has_changed():
            raise InputError(f"{self.path} has changed since it was loaded; load it again")
        overlay = _Overlay(self.descriptor)
        stretches = list(zip(starts // FRAME_BYTES, (starts + sizes) // FRAME_BYTES, strict=True))
        columns = np.empty((2, sizes.sum() // FRAME_BYTES))
        try:
            with h5py.File(overlay, "r") as file:
                for column, name in zip(columns, "xy", strict=True):
                    dataset, done = file["camera"][name], 0
                    for start, stop in stretches:
                        dataset.read_direct(column[done : done + stop - start], np.s_[start:stop])
                        done += stop - start
        except (OSError, RuntimeError, ValueError, KeyError):
            raise InputError(f"{self.path}: its /camera is damaged") from None
        finally:
            overlay.raise_any_failure()
        return columns.T


def film_in(file: Any, plan: Plan, rows: Array, reel: ResultReel) -> Film:
    """`rows` are all of the file's. No frame is read."""
    film = Film(plan, reel)
    frames = film.note(rows, 0) // FRAME_BYTES
    if any(file["camera"][name].shape != (frames,) for name in CAMERA_COLUMNS):
        raise ValueError("the frames do not match the runs")
    return film
