"""Keeps a kernel's lanes filled from a queue of runs, and collects what they yield."""

import pickle
import time
from collections import deque
from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.records import BATCHES, Harvest, RunKey, Trace
from . import chosen, load

if TYPE_CHECKING:
    from . import generic

_BLOCKS_PER_CALL = 256  # about a millisecond, between looks at the clock
_EFFORT_PER_CALL = 1 << 20  # likewise, for point cargoes
_FILM_OF_A_HARVEST = 2**20  # bytes, beyond which no more frames should pile up
_PATIENCE = 1.0  # s beyond its time, after which a stop does not wait for the end of a step


class Work(NamedTuple):
    """All that a rank needs to know of a job."""

    models: list[bytes]  # pickled, so that a long sweep stays small on every rank
    table: bytes
    row_type: np.dtype[Any]
    cells: int
    traced: frozenset[int]
    copies: dict[int, tuple[int, int, int]]  # run -> (from, to, cells) for its own histogram


class Span(NamedTuple):
    """Consecutive runs of one point."""

    point: int
    start: int
    stop: int


class RunFailed(Exception):
    """A run gave no result. The arguments are its point, its index and the kernel's reason."""


class _Abandoned(Exception):
    pass


class Engine:
    def __init__(
        self, work: Work, kernel: str | None = None, must_stop: Callable[[], object] = bool
    ) -> None:
        self._work, self._must_stop = work, must_stop
        self._name = kernel or chosen()
        self._kernel = load(self._name)
        self._watch = self._kernel.Watch(self._look)
        self._deadline = 0.0
        self._batches: dict[object, generic.Batch] = {}  # by family; most jobs have just one
        self._model = lru_cache(maxsize=4)(
            lambda point: self._kernel.Model(pickle.loads(work.models[point]), work.table)
        )
        self._queue: deque[Span] = deque()  # with the point cargo that is in flight
        self._queued = 0
        self._snapshots: dict[RunKey, bytes] = {}
        self._rows: list[tuple[Any, ...]] = []
        self._tables: list[Array] = []  # of point cargoes' rows
        self._film_of_rows = bytearray()
        self._film_of_tables: list[bytes] = []
        self._film_bytes = 0
        self._counts: dict[int, bytearray] = {}
        self._traces: dict[RunKey, Trace] = {}
        self._traveller = self._new_traveller()
        self._steps_reported = 0
        self._cpu_reported = time.process_time()
        self.width: int = self._kernel.WIDTH
        #: Runs that wait to be harvested.
        self.finished = 0

    @property
    def held(self) -> int:
        """Runs in flight or queued."""
        return sum(map(len, self._batches.values())) + self._queued

    @property
    def is_laden(self) -> bool:
        """It holds so many frames that it should be harvested before it goes on."""
        return self._film_bytes >= _FILM_OF_A_HARVEST

    def accept(self, spans: Iterable[Span], snapshots: dict[RunKey, bytes]) -> None:
        for span in spans:
            if span.stop > span.start:
                self._queue.append(span)
                self._queued += span.stop - span.start
        self._snapshots.update(snapshots)

    def advance(self, seconds: float) -> None:
        self._deadline = time.perf_counter() + seconds
        try:
            while self.held:
                self._take_a_turn()
                if self.is_laden or time.perf_counter() >= self._deadline:
                    break
        except _Abandoned:  # the runs in flight go back to their last snapshots
            self._keep_point_rows()
            self._steps_reported -= self._steps
            self._batches.clear()
            self._queue.clear()
            self._queued, self._traveller = 0, self._new_traveller()

    def _take_a_turn(self) -> None:
        while self._queue:
            point, start, stop = self._queue[0]
            if (model := self._model(point)).is_point:
                start, runs = self._traveller.advance(model, point, start, stop, _EFFORT_PER_CALL)
                self._keep_point_rows()
                self._move_queue_to(start)
                for run in runs:
                    self._collect(run)
                break
            if len(batch := self._batch_for(model)) == self.width:
                break
            self._move_queue_to(start + 1)
            batch.add(self._start(point, start))
        for batch in self._batches.values():
            for run in batch.advance(_BLOCKS_PER_CALL):
                self._collect(run)

    def _move_queue_to(self, start: int) -> None:
        span = self._queue.popleft()
        self._queued -= start - span.start
        if start < span.stop:
            self._queue.appendleft(Span(span.point, start, span.stop))

    def _look(self) -> None:
        """The kernel calls this during long work. Python handles its signals here too."""
        if time.perf_counter() > self._deadline + _PATIENCE and self._must_stop():
            raise _Abandoned

    def harvest(self, with_snapshots: bool = False) -> Harvest:
        """All that is new since the last harvest."""
        rows = np.concatenate([np.array(self._rows, dtype=self._work.row_type), *self._tables])
        harvest = Harvest(rows, traces=self._traces)
        if self._film_bytes:
            harvest.film = [bytes(self._film_of_rows), *self._film_of_tables]
            self._drop_film()
        if self._counts:
            counts = {group: np.frombuffer(own, np.int64) for group, own in self._counts.items()}
            filled = {group: np.flatnonzero(own) for group, own in counts.items()}
            harvest.cells = np.concatenate([g * self._work.cells + at for g, at in filled.items()])
            harvest.counts = np.concatenate([counts[g][at] for g, at in filled.items()])
        for carrier in self._carriers if with_snapshots else ():
            harvest.snapshots |= carrier.snapshots()
        steps, cpu_time = self._steps, time.process_time()
        harvest.steps = steps - self._steps_reported
        harvest.cpu_time = cpu_time - self._cpu_reported
        harvest.kernels = {self._name}
        self._steps_reported, self._cpu_reported = steps, cpu_time
        self._rows, self._tables, self._traces, self.finished = [], [], {}, 0
        self._counts.clear()
        return harvest

    def _drop_film(self) -> None:
        self._film_of_rows, self._film_of_tables, self._film_bytes = bytearray(), [], 0

    @property
    def _carriers(self) -> list["generic.Batch | generic.Traveller"]:
        return [*self._batches.values(), self._traveller]

    @property
    def _steps(self) -> int:
        return sum(carrier.steps for carrier in self._carriers)

    def _new_traveller(self) -> "generic.Traveller":
        traced, chosen = self._work.traced, {*self._work.traced, *self._work.copies}
        traveller: generic.Traveller = self._kernel.Traveller(
            self._watch, traced, chosen, self._snapshots, self._counts, BATCHES
        )
        return traveller

    def _keep_point_rows(self) -> None:
        if doubles := self._traveller.take_rows():
            table = np.frombuffer(doubles, self._point_row_type)
            self._tables.append(table.astype(self._work.row_type))
            self.finished += len(table)
            if film := self._traveller.take_film():
                self._film_of_tables.append(film)
                self._film_bytes += len(film)

    @cached_property
    def _point_row_type(self) -> np.dtype[Any]:
        """Picks the job's own columns out of all that a point cargo has."""
        every = np.dtype([(name, float) for name in self._kernel.POINT_COLUMNS])
        return every[list(self._work.row_type.names or ())]

    def _batch_for(self, model: "generic.Model") -> "generic.Batch":
        if model.family not in self._batches:
            self._batches[model.family] = self._kernel.Batch(model.family, self._watch)
        return self._batches[model.family]

    def _start(self, point: int, index: int) -> "generic.Run":
        snapshot = self._snapshots.pop((point, index), None)
        traced = index in self._work.traced
        run: generic.Run = self._kernel.Run(
            self._model(point), self._watch, point, index, traced, snapshot
        )
        if run.fault:
            raise RunFailed(point, index, run.fault)
        return run

    def _collect(self, run: "generic.Run") -> None:
        if run.fault:
            raise RunFailed(run.point, run.index, run.fault)
        outcome = run.outcome()
        self._rows.append(tuple([outcome[name] for name in self._work.row_type.names or ()]))
        self.finished += 1
        self._film_of_rows += (film := run.film())
        self._film_bytes += len(film)
        if run.index in self._work.copies:
            run.copy_cells(*self._work.copies[run.index])
        if self._work.cells:
            run.add_counts(self._counts, run.point * BATCHES + run.index % BATCHES)
        if run.index in self._work.traced:
            self._traces[run.point, run.index] = _trace_of(run)


def _trace_of(run: "generic.Run") -> Trace:
    frames, bonds, sliding = (np.frombuffer(tape).reshape(-1, width) for tape, width in run.tapes())
    if len(sliding):
        return Trace(frames, bonds, sliding.reshape(len(frames), -1, 3))
    return Trace(frames, bonds, np.array(run.anchors()).reshape(-1, 3))
