"""The journal: checksummed records, appended as runs finish. See docs/reference/result_files.md."""

import contextlib
import errno
import io
import json
import os
import struct
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import BadZipFile, ZipFile

import numpy as np
from numpy.lib import format as npy

from .._base.arrays import Array
from .._base.errors import Error, InputError
from .._base.records import Harvest, Trace
from .._job.build import restored_plan
from .._job.plan import FIRST_REVISION, REVISION, Plan
from .failures import NewerFile, reading, writing
from .files import beside, is_same_file, replacing
from .film import Film, Reel
from .ledger import Ledger

FORMAT_VERSION = 3
_MARK = b"\x89AMDJRN\n"
_HEAD = struct.Struct("<8sQII")  # mark, payload bytes, payload CRC-32, CRC-32 of these three
_FILM_MARK = b"FILM"
_FILM_HEAD = struct.Struct("<4sI")  # mark, runs
_FILMED_RUN = np.dtype([("point", "<i4"), ("run", "<i4"), ("duration", "<f8")])
_SEARCHED_AT_ONCE = 2**20  # bytes
_WRITTEN_ALONE = 2**18  # bytes


def journal_path(output: Path) -> Path:
    return beside(output, ".journal")


def is_journal(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_MARK)) == _MARK


class Journal:
    """Starts as one record of all that the ledger holds, which replaces any earlier journal.

    So a torn tail is never appended to, and the journal alone tells the whole story. The camera's
    frames have records of their own, ahead of their runs, and the ledger's film moves to these.
    """

    def __init__(self, path: Path, ledger: Ledger, like: Path | None = None) -> None:
        """It gets the permissions of `like`, the result that it adds to, if there is one."""
        self._path = path
        self._film: Film | None = None
        header = {
            "format_version": FORMAT_VERSION,
            "rules_revision": ledger.plan.revision,
            "resolved": ledger.plan.resolved(),
            "text": ledger.plan.text,
            "presets": ledger.plan.preset_values(),
        }
        with writing(path), contextlib.ExitStack() as cleanup:
            with replacing(path, like) as scratch:
                self._file = scratch.open("w+b", buffering=0)
                cleanup.callback(self.close)
                self._write([json.dumps(header).encode()])
                known = ledger.as_harvest()
                if ledger.plan.has_camera:
                    self._film = Film(ledger.plan, Reel(path, self._file.fileno()))
                if earlier := ledger.film:
                    for rows in earlier.portions(known.rows):
                        positions = np.ascontiguousarray(earlier.positions(rows))
                        self._write_film(rows, [positions.reshape(-1).view(np.uint8).data])
                self._write(_encoded(known))
            cleanup.pop_all()
        ledger.film = self._film

    def append(self, harvest: Harvest) -> None:
        with writing(self._path):
            self._check_ownership()
            self._write_film(harvest.rows, harvest.film)
            self._write(_encoded(harvest))
            os.fsync(self._file.fileno())

    def remove(self) -> None:
        with writing(self._path, "remove"):
            self._check_ownership()
            self._path.unlink()

    def close(self) -> None:
        with contextlib.suppress(OSError):  # all that counts has been synced
            self._file.close()
        if self._film:
            self._film.reel.close()

    def _check_ownership(self) -> None:
        if not is_same_file(self._file.fileno(), self._path):
            raise Error(
                f"{self._path} was removed, or taken over by another job with the same output, "
                "so this one has stopped; run one job on an output at a time"
            )

    def _write_film(self, rows: Array, positions: Sequence[bytes | memoryview]) -> None:
        if self._film is None or not len(rows):
            return
        runs = rows[list(_FILMED_RUN.names or ())].astype(_FILMED_RUN)
        preface = _FILM_HEAD.pack(_FILM_MARK, len(runs)) + runs.tobytes()
        end = self._film.note(runs, self._file.tell() + _HEAD.size + len(preface))
        self._write([preface, *positions])
        assert end == self._file.tell(), "the kernel's frames do not match its runs"

    def _write(self, payload: Sequence[bytes | memoryview]) -> None:
        checksum = 0
        for piece in payload:
            checksum = zlib.crc32(piece, checksum)
        head = _HEAD.pack(_MARK, sum(map(len, payload)), checksum, 0)[:-4]
        for piece in (head + struct.pack("<I", zlib.crc32(head)), *payload):
            remaining = memoryview(piece)
            while remaining:
                remaining = remaining[self._file.write(remaining) :]


def read_journal(path: Path) -> Ledger:
    """All that the sound records hold. The runs of a damaged record are simply still to do.

    Only the checksums can show damage. The file is not mapped, where a failed read would kill us.
    """
    with reading(path), path.open("rb") as file:
        payloads = _payloads(file)
        if not (first := next(payloads, (0, b""))[1]).startswith(b"{"):
            raise InputError(f"{path} is not an amdhpc journal, or its beginning is damaged")
        try:
            ledger = Ledger(_plan_in(json.loads(first)))
            if ledger.plan.has_camera:
                ledger.film = Film(ledger.plan, Reel(path, file.fileno()))
            for start, payload in payloads:
                _enter(ledger, start, payload)
        except (ValueError, LookupError, TypeError, BadZipFile):
            raise NewerFile(f"{path} is from a newer amdhpc; upgrade to read it") from None
        return ledger


def _enter(ledger: Ledger, start: int, payload: bytes) -> None:
    """Runs whose frames were in a damaged record are lost with them."""
    film = ledger.film
    if film and payload.startswith(_FILM_MARK):
        _, count = _FILM_HEAD.unpack_from(payload)
        runs = np.frombuffer(payload, _FILMED_RUN, count, _FILM_HEAD.size)
        film.note(runs, start + _FILM_HEAD.size + runs.nbytes)
        return
    harvest = _decoded(payload)
    if film is None or film.has(harvest.rows):
        ledger.add(harvest)


def _plan_in(header: dict[str, Any]) -> Plan:
    revision = header.get("rules_revision", FIRST_REVISION)
    if header["format_version"] > FORMAT_VERSION or revision > REVISION:
        raise ValueError("an unknown format")
    return restored_plan(header["resolved"], header["text"], revision, header.get("presets"))


def _payloads(file: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """Each with its place in the file."""
    position, end = 0, os.fstat(file.fileno()).st_size
    while (start := position + _HEAD.size) <= end:
        head = _read(file, position, _HEAD.size)
        _, size, checksum, head_checksum = _HEAD.unpack(head)
        whole = zlib.crc32(head[:-4]) == head_checksum and start + size <= end
        if whole and zlib.crc32(payload := _read(file, start, size)) == checksum:
            yield start, payload
            position = start + size
        else:
            position = _next_mark(file, position + 1, end)


def _next_mark(file: BinaryIO, position: int, end: int) -> int:
    for start in range(position, end, _SEARCHED_AT_ONCE):
        size = min(_SEARCHED_AT_ONCE + len(_MARK), end - start)
        if (found := _read(file, start, size).find(_MARK)) >= 0:
            return start + found
    return end


def _read(file: BinaryIO, start: int, size: int) -> bytes:
    """A journal never shrinks, so to get less than its size promises is a failure to read."""
    file.seek(start)
    if len(data := file.read(size)) < size:
        raise OSError(errno.EIO, os.strerror(errno.EIO))
    return data


def _encoded(harvest: Harvest) -> list[bytes | memoryview]:
    arrays: dict[str, Any] = {
        "rows": harvest.rows,
        "cells": harvest.cells,
        "counts": harvest.counts,
        "steps": harvest.steps,
        "cpu_time": harvest.cpu_time,
        "kernels": np.array(sorted(harvest.kernels), dtype=str),
        "snapshot_keys": np.array([(*k, len(s)) for k, s in harvest.snapshots.items()], np.int64),
        "snapshots": np.frombuffer(b"".join(harvest.snapshots.values()), np.uint8),
        "trace_keys": np.array(list(harvest.traces), np.int64),
    }
    for number, trace in enumerate(harvest.traces.values()):
        arrays |= {f"{name}_{number}": values for name, values in trace._asdict().items()}
    return _archived({name: np.asarray(values, order="C") for name, values in arrays.items()})


class _Pieces(io.RawIOBase):
    """A stream that keeps large data where they are, and joins the small bits between them."""

    def __init__(self) -> None:
        self.pieces: list[Any] = [bytearray()]

    def write(self, data: Any) -> int:
        if len(data) < _WRITTEN_ALONE:
            self.pieces[-1] += data
        else:
            self.pieces += [data, bytearray()]
        return len(data)


def _archived(arrays: Mapping[str, Array]) -> list[bytes | memoryview]:
    """As np.savez, which copies each array twice, and ends in a ValueError if memory is short."""
    stream: Any = _Pieces()
    with ZipFile(stream, "w") as archive:
        for name, values in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                npy.write_array_header_1_0(member, npy.header_data_from_array_1_0(values))
                member.write(values.reshape(-1).view(np.uint8).data)
    return list(stream.pieces)


def _decoded(payload: bytes) -> Harvest:
    with np.load(io.BytesIO(payload), allow_pickle=False) as arrays:
        states = io.BytesIO(arrays["snapshots"].tobytes())
        return Harvest(
            rows=arrays["rows"],
            cells=arrays["cells"],
            counts=arrays["counts"],
            traces={
                (point, run): Trace(*(arrays[f"{name}_{number}"] for name in Trace._fields))
                for number, (point, run) in enumerate(arrays["trace_keys"].tolist())
            },
            snapshots={
                (p, r): states.read(size) for p, r, size in arrays["snapshot_keys"].tolist()
            },
            steps=int(arrays["steps"]),
            cpu_time=float(arrays["cpu_time"]),
            kernels=set(arrays["kernels"].tolist()),
        )
