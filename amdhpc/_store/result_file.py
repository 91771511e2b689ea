"""The HDF5 result file, to and from a ledger. docs/reference/result_files.md gives the format."""

import errno
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import h5py
import numpy as np

from .._base.about import CITATION, VERSION
from .._base.arrays import Array, Integers
from .._base.constants import GRAM_PER_CM3, MILLIPASCAL_SECOND
from .._base.errors import Error, InputError
from .._base.records import BATCHES, TableColumn, Trace
from .._input.section import dotted
from .._job.build import restored_plan
from .._job.columns import columns_of
from .._job.histograms import Layout
from .._job.laws import Table, formula_tables
from .._job.plan import FIRST_REVISION, REVISION, Plan
from .camera_group import ResultReel, film_in, holds_film
from .datasets import label, put, put_scale, room_for
from .failures import NewerFile, is_lack_of_memory, reading
from .ledger import Ledger, Stored
from .watching import Watched

FORMAT_VERSION = 3

_FILE_UNITS = {
    "mPa s": ("pN s/nm^2", MILLIPASCAL_SECOND),
    "g/cm^3": ("pN s^2/nm^4", GRAM_PER_CM3),
}
_ROW_PARTS: dict[str, Any] = {"below": 0, "counts": slice(1, -2), "above": -2, "velocity_sum": -1}
_FRAME_PARTS: dict[str, tuple[Any, str]] = {
    "time": (0, "s"),
    "x": (1, "nm"),
    "y": (2, "nm"),
    "height": (3, "nm"),
    "orientation": (slice(4, 8), "1"),
    "bound": (8, "1"),
    "z": (9, "nm"),  # this and the last two of the bonds' columns are there only among cylinders
}
_BOND_UNITS = {
    "frame": "1", "species": "1", "motor": "1", "site": "1", "tension": "pN", "force_x": "pN",
    "track": "1", "protofilament": "1",
}  # fmt: skip


class Image(NamedTuple):
    """A whole file, built in memory, so that a full disk never meets the HDF5 library."""

    content: memoryview
    holes: list[tuple[int, int]]  # the start and end of each stretch that is left to the ranks


def file_image(
    ledger: Ledger, points: Mapping[str, TableColumn], provenance: Mapping[str, Any], blank: bool
) -> Image:
    """With `blank`, the columns of /runs are holes."""
    buffer = io.BytesIO()
    try:
        with h5py.File(buffer, "w") as file:
            _write_job(file, ledger, provenance)
            holes = _write_runs(file.create_group("runs"), ledger, blank)
            _write_points(file.create_group("points"), points)
            _write_laws(file, ledger.plan)
            _write_observations(file, ledger)
    except Exception as error:
        if is_lack_of_memory(error):
            raise MemoryError from None
        raise
    return Image(buffer.getbuffer(), holes)


def _write_job(file: Any, ledger: Ledger, provenance: Mapping[str, Any]) -> None:
    file.attrs.update(
        format_version=FORMAT_VERSION,
        rules_revision=ledger.plan.revision,
        amdhpc_version=VERSION,
        complete=ledger.complete,
        seed=ledger.plan.seed,
        citation=CITATION,
    )
    file.create_group("provenance").attrs.update(provenance)
    put(file, "job/text", ledger.plan.text, "")
    put(file, "job/resolved", json.dumps(ledger.plan.resolved(), indent=1), "")
    if presets := ledger.plan.preset_values():
        put(file, "job/presets", json.dumps(presets, indent=1), "")


def _write_observations(file: Any, ledger: Ledger) -> None:
    histograms, trajectories = file.create_group("histograms"), file.create_group("trajectories")
    for name, layout in ledger.plan.layouts.items():
        _write_histogram(histograms.create_group(name), layout, ledger.counts)
    for (point, run), trace in sorted(ledger.traces.items()):
        group = trajectories.create_group(f"point_{point}_run_{run}")
        group.attrs.update(point=point, run=run)
        _write_trace(group, trace)


def _write_runs(group: Any, ledger: Ledger, blank: bool) -> list[tuple[int, int]]:
    group.attrs["species"] = list(ledger.plan.settings.motors)
    if crossings := list(ledger.plan.settings.crossings):
        group.attrs["crossings"] = crossings
    rows, holes = ledger.unbroken_rows(), []
    for name, column in columns_of(ledger.plan).items():
        options = room_for(rows.shape, rows[name].dtype) if blank else {}
        values = None if blank else rows[name]
        if name == "point":
            dataset = scale = put_scale(group, name, values, **options)
        else:
            dataset = put(group, name, values, column.unit, scale, **options)
        label(dataset, "long_name", column.meaning)
        if blank:
            holes.append((start := dataset.get_offset(), start + rows[name].nbytes))
    return holes


def _write_points(group: Any, points: Mapping[str, TableColumn]) -> None:
    scale = put_scale(group, "point", points["point"].values)
    for key, (values, unit, *_) in points.items():
        if key != "point":
            if unit in _FILE_UNITS:
                unit, values = _FILE_UNITS[unit][0], values * _FILE_UNITS[unit][1]
            if values.dtype.kind == "U":
                values = values.astype(h5py.string_dtype())
            label(put(group, _name_for(key), values, unit, scale), "long_name", key)


def _name_for(key: str) -> str:
    return "".join(quote(letter, safe="") if letter in "/%" else letter for letter in key)


def _write_laws(file: Any, plan: Plan) -> None:
    """Only a record: they are never read, since the job gives the same bits again."""
    by_key: dict[str, dict[int, Table]] = {}
    for index, point in enumerate(plan.points):
        for path, table in formula_tables(point.settings).items():
            by_key.setdefault(dotted(path), {})[index] = table
    for key, tables in by_key.items():
        group = file.create_group(f"laws/{_name_for(key)}")
        group.attrs["long_name"] = key
        _write_tables(group, tables, len(plan.points))


def _write_tables(group: Any, by_point: Mapping[int, Table], points: int) -> None:
    """Each once, as most points of a sweep share theirs."""
    numbers: dict[bytes, int] = {}
    used = np.full(points, -1)
    for point, table in by_point.items():
        used[point] = numbers.setdefault(table.rows.tobytes(), len(numbers))
    tables = [np.frombuffer(content).reshape(-1, 2) for content in numbers]
    rows, (across, unit) = np.concatenate(tables), next(iter(by_point.values())).units
    put(group, "table_of_point", used, "1", put_scale(group, "point", np.arange(points)))
    scale = put_scale(group, "table", np.repeat(np.arange(len(tables)), list(map(len, tables))))
    put(group, "force" if across == "pN" else "extension", rows[:, 0], across, scale)
    put(group, "value", rows[:, 1], unit, scale)


def _parts_of(layout: Layout, counts: Integers) -> dict[str, Integers]:
    """Views of the ledger's counts, in the shape (point, batch, [row], [bin])."""
    rows = layout.rows_in(counts)
    rows = rows if layout.row_name else rows[:, :, 0]
    names = [name for name in _ROW_PARTS if name != "velocity_sum" or layout.unit == "nm/s"]
    return {name: rows[..., _ROW_PARTS[name]] for name in names}


def _write_histogram(group: Any, layout: Layout, counts: Integers) -> None:
    point = put_scale(group, "point", np.arange(len(counts)))
    batch = put_scale(group, "batch", np.arange(BATCHES))
    rows = [put_scale(group, layout.row_name, layout.row_labels)] if layout.row_name else []
    put_scale(group, "edges", layout.edges, layout.unit)
    bins = put_scale(group, "left_edges", layout.edges[:-1], layout.unit)
    for name, values in _parts_of(layout, counts).items():
        unit = "pm/s" if name == "velocity_sum" else "1"
        inner = [*rows, bins] if name == "counts" else rows
        put(group, name, values.sum(axis=1), unit, point, *inner)
        put(group, f"batch_{name}", values, unit, point, batch, *inner, compression="gzip")


def _write_trace(group: Any, trace: Trace) -> None:
    def typed(values: Array, unit: str) -> Array:
        return values.astype(np.int64) if unit == "1" and values.ndim == 1 else values

    time = put_scale(group, "time", trace.frames[:, 0], "s")
    quaternion = put_scale(group, "wxyz", np.arange(4))
    for name, (where, unit) in list(_FRAME_PARTS.items())[1:]:
        scales = (time, quaternion) if name == "orientation" else (time,)
        if where != trace.frames.shape[1]:
            put(group, name, typed(trace.frames[:, where], unit), unit, *scales)
    motor = put_scale(group, "motor", np.arange(trace.anchors.shape[-2]))
    axes = (time, motor, put_scale(group, "xyz", np.arange(3)))[-trace.anchors.ndim :]
    put(group, "anchors", trace.anchors, "nm", *axes)
    bonds = group.create_group("bonds")
    frame = put_scale(bonds, "frame", trace.bonds[:, 0].astype(np.int64))
    for values, (name, unit) in list(zip(trace.bonds.T, _BOND_UNITS.items(), strict=False))[1:]:
        put(bonds, name, typed(values, unit), unit, frame)


class _WatchedFile(Watched):
    def __init__(self, file: io.BufferedReader) -> None:
        self._file = file
        self.read, self.seek, self.tell = file.read, file.seek, file.tell

    def readinto(self, buffer: memoryview) -> int:
        try:
            return self._file.readinto(buffer)
        except (OSError, MemoryError) as error:
            if getattr(error, "errno", None) != errno.EINVAL:  # an address that no file can have
                self.failure = self.failure or error
            raise


def read_result(path: Path, source: Ledger | None = None) -> Stored:
    """With the `source` that it was written from, it counts as damaged if any frame differs."""
    # A result file never changes, and HDF5's locks fail on some network file systems.
    with reading(path), path.open("rb") as raw:
        watched = _WatchedFile(raw)
        try:
            with h5py.File(watched, "r") as file:
                ledger, _ = stored = _read(file, _revision_of(file, path))
                if ledger.plan.has_camera:
                    reel = ResultReel(path, raw.fileno())
                    ledger.film = film_in(file, ledger.plan, ledger.unbroken_rows(), reel)
                if (
                    source
                    and source.film
                    and not holds_film(file, source.film, source.unbroken_rows())
                ):
                    raise ValueError("a frame differs")
                return stored
        except (Error, ImportError):
            raise
        except Exception as error:
            if is_lack_of_memory(error):
                raise MemoryError from None
            if getattr(error, "errno", None) not in (None, errno.EINVAL):
                raise
            raise InputError(
                f"{path} is not an amdhpc result file, or it is cut short or damaged"
            ) from None
        finally:
            watched.raise_any_failure()


def _revision_of(file: Any, path: Path) -> int:
    if "amdhpc_version" not in file.attrs:
        raise InputError(f"{path} is an HDF5 file, but not a result of amdhpc")
    revision = int(file.attrs.get("rules_revision", FIRST_REVISION))
    if file.attrs["format_version"] > FORMAT_VERSION or revision > REVISION:
        raise NewerFile(f"{path} is from a newer amdhpc; upgrade to read it")
    return revision


def _read(file: Any, revision: int) -> Stored:
    resolved, text = (file[f"job/{name}"].asstr()[()] for name in ("resolved", "text"))
    presets = json.loads(file["job/presets"].asstr()[()]) if "job/presets" in file else None
    ledger = Ledger(restored_plan(json.loads(resolved), text, revision, presets))
    if (count := len(file["runs/run"])) > ledger.plan.runs:
        raise ValueError("more runs than the job has")
    rows = np.zeros(count, ledger.row_type)
    for name in columns_of(ledger.plan):
        rows[name] = file["runs"][name][:]
    ledger.restore(rows)
    for name, layout in ledger.plan.layouts.items():
        for part, view in _parts_of(layout, ledger.counts).items():
            view[...] = file["histograms"][name][f"batch_{part}"][:]
    for group in file["trajectories"].values():
        bonds = group["bonds"]
        ledger.traces[int(group.attrs["point"]), int(group.attrs["run"])] = Trace(
            frames=np.column_stack([group[name][:] for name in _FRAME_PARTS if name in group]),
            bonds=np.column_stack([bonds[name][:] for name in _BOND_UNITS if name in bonds]),
            anchors=group["anchors"][:],
        )
    provenance = {
        name: value.item() if isinstance(value, np.generic) else value
        for name, value in file["provenance"].attrs.items()
    }
    ledger.steps, ledger.cpu_time = provenance["steps"], provenance["cpu_time"]
    ledger.kernels = set(provenance["kernel"].split(","))
    return Stored(ledger, provenance)
